#include "formats/results/hdf5_file.hpp"

#include <hdf5.h>

#include "text/errors.hpp"

namespace oedo {
namespace {

template <class Status>
Status checked(Status status) {
  if (status < 0) throw OutputError("results.h5 could not be built in memory.");
  return status;
}

/// Owns any HDF5 identifier.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  hid_t operator*() const { return id_; }

 private:
  hid_t id_;
};

hid_t text_type() {
  const hid_t type = checked(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

hid_t create_in_memory() {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_fapl_core(*access, std::size_t{1} << 20, false));
  // HDF5 looks for the name on the disk even so, and no file can have this one.
  return checked(H5Fcreate("/dev/null/memory", H5F_ACC_TRUNC, H5P_DEFAULT, *access));
}

std::vector<std::size_t> shape_of(std::size_t size, std::size_t columns) {
  if (columns == 1) return {size};
  return {size / columns, columns};
}

}  // namespace

Hdf5File::Hdf5File() : file_(create_in_memory()) {}

Hdf5File::~Hdf5File() {
  H5Fclose(file_);
}

void Hdf5File::dataset(const std::string& path, hid_t type, const void* data, const std::vector<std::size_t>& shape) {
  const std::vector<hsize_t> sizes(shape.begin(), shape.end());
  const Handle space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr));
  const Handle links(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(*links, 1));
  const Handle set(H5Dcreate2(file_, path.c_str(), type, *space, *links, H5P_DEFAULT, H5P_DEFAULT));
  if (data != nullptr) checked(H5Dwrite(*set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
}

void Hdf5File::write(const std::string& path, std::span<const double> values, const std::string& unit,
                     std::size_t columns) {
  dataset(path, H5T_NATIVE_DOUBLE, values.data(), shape_of(values.size(), columns));
  attribute(path, "units", unit);
}

void Hdf5File::write(const std::string& path, std::span<const std::int32_t> values, std::size_t columns) {
  dataset(path, H5T_NATIVE_INT32, values.data(), shape_of(values.size(), columns));
}

void Hdf5File::write(const std::string& path, const std::string& text) {
  const char* start = text.c_str();
  dataset(path, *Handle(text_type()), static_cast<const void*>(&start), {});
}

void Hdf5File::attribute(const std::string& path, const std::string& name, hid_t type, const void* data) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle made(
      H5Acreate_by_name(file_, path.c_str(), name.c_str(), type, *space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*made, type, data));
}

void Hdf5File::attribute(const std::string& path, const std::string& name, const std::string& text) {
  const char* start = text.c_str();
  attribute(path, name, *Handle(text_type()), static_cast<const void*>(&start));
}

void Hdf5File::attribute(const std::string& path, const std::string& name, double value) {
  attribute(path, name, H5T_NATIVE_DOUBLE, &value);
}

void Hdf5File::attribute(const std::string& path, const std::string& name, int value) {
  attribute(path, name, H5T_NATIVE_INT, &value);
}

std::string Hdf5File::bytes() const {
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  std::string image(static_cast<std::size_t>(checked(H5Fget_file_image(file_, nullptr, 0))), '\0');
  checked(H5Fget_file_image(file_, image.data(), image.size()));
  return image;
}

std::string read_hdf5_text(const std::string& file, const std::string& path) try {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  const Handle set(H5Dopen2(*opened, path.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(*Handle(H5Dget_space(*set))) != 1) return "";
  char* start = nullptr;
  checked(H5Dread(*set, *Handle(text_type()), H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<void*>(&start)));
  std::string text = start != nullptr ? start : "";
  H5free_memory(start);
  return text;
} catch (const OutputError&) {
  return "";
}

}  // namespace oedo
