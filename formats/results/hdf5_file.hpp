#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace oedo {

/// An HDF5 file built in memory, so that it reaches the disk whole or not at all, like any other result.
/// Groups are made as paths need them. Throws OutputError.
class Hdf5File {
 public:
  Hdf5File();
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// A list, or a matrix of this many columns, with its unit as the attribute "units".
  void write(const std::string& path, std::span<const double> values, const std::string& unit, std::size_t columns = 1);
  void write(const std::string& path, std::span<const std::int32_t> values, std::size_t columns);
  void write(const std::string& path, const std::string& text);

  void attribute(const std::string& path, const std::string& name, const std::string& text);
  void attribute(const std::string& path, const std::string& name, double value);
  void attribute(const std::string& path, const std::string& name, int value);

  [[nodiscard]] std::string bytes() const;

 private:
  void dataset(const std::string& path, std::int64_t type, const void* data, const std::vector<std::size_t>& shape);
  void attribute(const std::string& path, const std::string& name, std::int64_t type, const void* data);

  std::int64_t file_;
};

/// A dataset of text from a file on the disk. Empty if there is no such thing.
std::string read_hdf5_text(const std::string& file, const std::string& path);

}  // namespace oedo
