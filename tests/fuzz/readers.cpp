#include <zip.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "formats/case/reference.hpp"
#include "formats/lab/field_record.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/roles.hpp"
#include "formats/sweep/plan.hpp"
#include "formats/text_file.hpp"
#include "text/errors.hpp"

// What scripts/fuzz hands to libFuzzer. Any bytes must be read or refused, and what is read must be whole.
namespace oedo {

#ifdef OEDO_ONLY_READERS
// A stand-in for the keys of a case, which are then not compiled.
std::vector<std::string> tables_with_key(std::string_view name) {
  return std::vector<std::string>(name == "Cc" ? 1 : 0);
}
#endif

namespace {

/// A changed zip file fails its checksum, so a workbook is fuzzed as its parts, each after a form feed.
std::string zipped(std::string_view parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  std::string bytes(parts.size() + 4096, 0);
  for (const char* name :
       {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml", "xl/worksheets/1.xml",
        "xl/worksheets/2.xml", "xl/worksheets/3.xml", "xl/worksheets/4.xml", "_rels/.rels"}) {
    if (parts.empty()) break;
    const std::string_view part = parts.substr(1, parts.find('\f', 1) - 1);
    parts.remove_prefix(part.size() + 1);
    if (part.empty()) continue;
    const zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0);
    zip_set_file_compression(archive, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
  }
  zip_close(archive);
  const bool written = zip_source_open(buffer) == 0;
  bytes.resize(written ? static_cast<std::size_t>(zip_source_read(buffer, bytes.data(), bytes.size())) : 0);
  zip_source_free(buffer);
  return bytes;
}

void require(bool sound) {
  if (!sound) std::abort();
}

void require_text(const Notes& notes) {
  for (const Note& note : notes) {
    for (const Fact& fact : note.facts) {
      if (const auto* text = std::get_if<std::string>(&fact.value)) require(is_utf8(*text));
      const auto* texts = std::get_if<std::vector<std::string>>(&fact.value);
      require(texts == nullptr || std::ranges::all_of(*texts, is_utf8));
    }
  }
}

void read_as_laboratory_file(std::string_view bytes) {
  LabOptions options;
  if (bytes.size() % 2 == 0) options.specimen.height = 0.02;
  if (bytes.size() % 7 == 0) options.columns = {"time=1:min", "displacement=2:mm"};
  if (bytes.size() % 7 == 1) options.columns = {"date=1:mdy", "change=2:mm", "unused=3"};
  for (const lab::Test& test : read_lab_bytes("file", bytes, options)) {
    require(is_utf8(test.name));
    require_text({test.error});
    require_text(test.assumptions);
    for (const Role& role : roles()) {
      if (role.column == nullptr || test.error) continue;
      const lab::Series& column = test.readings.*role.column;
      require(column.empty() || column.size() == test.readings.size());
      for (const double value : column) require(!std::isnan(value));
    }
  }
}

void read_as_plates(std::string_view bytes) {
  FieldOptions options;
  if (bytes.size() % 7 == 0) options.columns = {"time=1:d", "displacement=2:mm"};
  if (bytes.size() % 7 == 1) options.columns = {"month=1", "change=2:mm", "unused=3"};
  if (bytes.size() % 7 == 2) options.columns = {"time=3:ymd", "pressure@4 m=2:m"};
  const lab::FieldRecord record = read_field_record("file", bytes, options);
  require(!record.gauges.empty() && std::ranges::is_sorted(record.times));
  require(!record.epoch || std::isfinite(*record.epoch));
  require(record.fill.empty() || record.fill.size() == record.times.size());
  for (const double time : record.times) require(std::isfinite(time));
  for (const lab::Gauge& gauge : record.gauges)
    require(is_utf8(gauge.name) && gauge.values.size() == record.times.size());

  require_text(record.notes);
}

void read_as_cases(std::string_view bytes) {
  const studies::SweepPlan plan = plan_table("file", bytes);
  require_text(plan.notes);
  for (const auto& values : plan.values) require(values.size() == plan.count);
  for (const auto& remarks : plan.remarks) require(remarks.cells.size() == plan.count);
}

}  // namespace
}  // namespace oedo

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view given(reinterpret_cast<const char*>(data), size);
  const std::string workbook = given.starts_with('\f') ? oedo::zipped(given) : "";
  for (const auto read : {oedo::read_as_laboratory_file, oedo::read_as_plates, oedo::read_as_cases}) {
    try {
      read(workbook.empty() ? given : workbook);
    } catch (const oedo::InputError&) {
      continue;  // A refusal is a sound answer.
    }
  }
  return 0;
}
