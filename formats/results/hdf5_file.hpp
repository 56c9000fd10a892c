#pragma once

#include <hdf5.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "text/errors.hpp"

// HDF5's C interface, as far as results.h5 needs it.
namespace oedo::hdf5 {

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

inline Handle text_type() {
  const hid_t type = checked(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return Handle(type);
}

/// An HDF5 file built in memory, so that it reaches the disk whole or not at all, like any other result.
/// Groups are made as paths need them. Throws OutputError.
class File {
 public:
  /// A list, or a matrix of this many columns, with its unit as the attribute "units".
  void write(const std::string& path, std::span<const double> values, const std::string& unit,
             std::size_t columns = 1) {
    dataset(path, H5T_NATIVE_DOUBLE, values.data(), shape_of(values.size(), columns));
    attribute(path, "units", unit);
  }
  void write(const std::string& path, std::span<const std::int32_t> values, std::size_t columns) {
    dataset(path, H5T_NATIVE_INT32, values.data(), shape_of(values.size(), columns));
  }
  void write(const std::string& path, const std::string& text) {
    const char* start = text.c_str();
    dataset(path, *text_type(), static_cast<const void*>(&start), {});
  }

  void attribute(const std::string& path, const char* name, const std::string& text) {
    const char* start = text.c_str();
    attribute(path, name, *text_type(), static_cast<const void*>(&start));
  }
  void attribute(const std::string& path, const char* name, double value) {
    attribute(path, name, H5T_NATIVE_DOUBLE, &value);
  }
  void attribute(const std::string& path, const char* name, int value) {
    attribute(path, name, H5T_NATIVE_INT, &value);
  }

  [[nodiscard]] std::string bytes() const {
    checked(H5Fflush(*file_, H5F_SCOPE_GLOBAL));
    std::string image(static_cast<std::size_t>(checked(H5Fget_file_image(*file_, nullptr, 0))), '\0');
    checked(H5Fget_file_image(*file_, image.data(), image.size()));
    return image;
  }

 private:
  static Handle create_in_memory() {
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    checked(H5Pset_fapl_core(*access, std::size_t{1} << 20, false));
    // HDF5 looks for the name on the disk even so, and no file can have this one.
    return Handle(H5Fcreate("/dev/null/memory", H5F_ACC_TRUNC, H5P_DEFAULT, *access));
  }

  static std::vector<hsize_t> shape_of(std::size_t size, std::size_t columns) {
    if (columns == 1) return {size};
    return {size / columns, columns};
  }

  void dataset(const std::string& path, hid_t type, const void* data, const std::vector<hsize_t>& shape) {
    const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    const Handle links(H5Pcreate(H5P_LINK_CREATE));
    checked(H5Pset_create_intermediate_group(*links, 1));
    const Handle set(H5Dcreate2(*file_, path.c_str(), type, *space, *links, H5P_DEFAULT, H5P_DEFAULT));
    if (data != nullptr) checked(H5Dwrite(*set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
  }

  void attribute(const std::string& path, const char* name, hid_t type, const void* data) {
    const Handle space(H5Screate(H5S_SCALAR));
    const Handle made(
        H5Acreate_by_name(*file_, path.c_str(), name, type, *space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(*made, type, data));
  }

  Handle file_ = create_in_memory();
};

/// A dataset of text from a file on the disk. Empty if there is no such thing.
inline std::string read_text(const std::string& file, const std::string& path) try {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const Handle opened(H5Fopen(file.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  const Handle set(H5Dopen2(*opened, path.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(*Handle(H5Dget_space(*set))) != 1) return "";
  char* start = nullptr;
  checked(H5Dread(*set, *text_type(), H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<void*>(&start)));
  std::string text = start != nullptr ? start : "";
  H5free_memory(start);
  return text;
} catch (const OutputError&) {
  return "";
}

}  // namespace oedo::hdf5
