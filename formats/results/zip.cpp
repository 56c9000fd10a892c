#include "formats/results/zip.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <memory>

#include "text/errors.hpp"

namespace oedo {
namespace {

using Source = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;
using Archive = std::unique_ptr<zip_t, void (*)(zip_t*)>;

constexpr zip_uint16_t first_dos_date = (1 << 5) | 1;  // 1 January 1980
constexpr zip_uint32_t quick_level = 2;

OutputError failure(std::string_view reason) {
  return OutputError(fmt::format("a zip file cannot be made: {}.", reason));
}

void add(zip_t* archive, const OutputFile& file) {
  zip_source_t* content = zip_source_buffer(archive, file.content.data(), file.content.size(), 0);
  const zip_int64_t added = zip_file_add(archive, file.name.c_str(), content, ZIP_FL_ENC_UTF_8);
  if (added < 0) zip_source_free(content);
  const auto index = static_cast<zip_uint64_t>(added);
  if (added < 0 || zip_file_set_dostime(archive, index, 0, first_dos_date, 0) != 0 ||
      zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, quick_level) != 0)
    throw failure(fmt::format("{}: {}", file.name, zip_strerror(archive)));
}

std::string bytes_of(zip_source_t* source) {
  zip_stat_t stat;
  if (zip_source_stat(source, &stat) != 0 || zip_source_open(source) != 0)
    throw failure(zip_error_strerror(zip_source_error(source)));
  std::string bytes(static_cast<std::size_t>(stat.size), '\0');
  const zip_int64_t count = zip_source_read(source, bytes.data(), bytes.size());
  zip_source_close(source);
  if (count != std::ssize(bytes)) throw failure("it was cut short");
  return bytes;
}

}  // namespace

std::string zip_of(const std::vector<OutputFile>& files) {
  // libzip writes nothing for no files, though the format has a record for that.
  if (files.empty()) return "PK\x05\x06" + std::string(18, '\0');
  const Source memory(zip_source_buffer_create(nullptr, 0, 0, nullptr), &zip_source_free);
  Archive archive(memory ? zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr) : nullptr, &zip_discard);
  if (!archive) throw std::bad_alloc();
  zip_source_keep(memory.get());  // The archive frees it too.
  for (const OutputFile& file : files) add(archive.get(), file);
  zip_t* const closing = archive.release();
  if (zip_close(closing) != 0) {
    archive.reset(closing);  // Only success frees it.
    throw failure(zip_strerror(closing));
  }
  return bytes_of(memory.get());
}

}  // namespace oedo
