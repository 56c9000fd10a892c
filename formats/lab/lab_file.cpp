#include "formats/lab/lab_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/lab/formats.hpp"
#include "formats/lab/tables.hpp"
#include "formats/text_file.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::vector<lab::Test> assuming(std::vector<lab::Test> tests, const std::string& assumption) {
  for (lab::Test& test : tests) test.assumptions.push_back(assumption);
  return tests;
}

/// Hidden sheets are templates and workings, unless no other sheet has a table.
std::vector<lab::Test> read_workbook(std::string_view bytes, LabOptions options) {
  if (options.decimal_mark == ',') options.decimal_mark = 0;  // A number cell always comes with a point.
  const std::vector<Sheet> sheets = read_sheets(bytes);
  std::string hidden;
  for (const Sheet& sheet : sheets) {
    if (sheet.hidden) hidden += fmt::format(R"({}"{}")", hidden.empty() ? "" : ", ", sheet.name);
  }
  for (const bool in_hidden : {false, true}) {
    std::vector<Piece> pieces;
    std::string unread;
    for (const Sheet& sheet : sheets) {
      if (sheet.hidden != in_hidden) continue;
      std::vector<Piece> own = read_tables(sheet.text, options);
      if (own.empty() && std::count(sheet.text.begin(), sheet.text.end(), '\t') > 3)
        unread += fmt::format(R"({}"{}")", unread.empty() ? "" : ", ", sheet.name);
      for (Piece& piece : own) pieces.emplace_back(std::move(piece)).sheet = sheet.name;
      if (pieces.size() > most_lab_tests)
        throw InputError(fmt::format("has more than {} tests. Split it.", most_lab_tests));
    }
    if (pieces.empty()) continue;
    std::vector<lab::Test> tests = tests_of(std::move(pieces), options);
    if (!unread.empty())
      tests =
          assuming(std::move(tests), fmt::format("No table of readings was found on these sheets: {:.300}.", unread));
    if (hidden.empty()) return tests;
    return assuming(std::move(tests),
                    in_hidden ? "No visible sheet has readings, so the hidden ones are read."
                              : fmt::format("Hidden sheets are skipped: {:.300}. Unhide one to have it read.", hidden));
  }
  return {};
}

std::vector<lab::Test> read_text(std::string_view text, const LabOptions& options) {
  if (trim(text).empty()) throw InputError("is empty. Is it the right file, and was it saved?");
  refuse_unread_text(trim(text), options);
  if (trim(text).starts_with('<')) return read_bro(trim(text), options);
  if (is_ags(text)) return read_ags(text, options);
  return tests_of(read_tables(text, options), options);
}

/// A code page does not declare itself. One of Chinese shows by the headings that it makes, where Western gives none.
std::vector<lab::Test> read_code_page(const std::string& name, std::string_view bytes, const LabOptions& options) {
  std::vector<lab::Test> refused;
  for (const char* page : {"Windows-1252", "GB18030", "Big5"}) {
    const std::optional<std::string> text = decode_as(bytes, page);
    if (!text) continue;
    std::vector<lab::Test> tests =
        assuming(read_text(*text, options), fmt::format("The file is not UTF-8, and is read as {}.", page));
    if (std::any_of(tests.begin(), tests.end(), [](const lab::Test& test) { return test.error.empty(); })) return tests;
    if (refused.empty()) refused = std::move(tests);
  }
  if (refused.empty()) decode_text(name, bytes);  // Which says so, if it is not text at all.
  return refused;
}

std::vector<lab::Test> read_any(const std::string& name, std::string_view bytes, const LabOptions& options) {
  if (bytes.starts_with("PK\x03\x04")) return read_workbook(bytes, options);
  refuse_unread_bytes(bytes);
  if (is_decoded(bytes)) return read_text(bytes, options);
  return is_in_code_page(bytes) ? read_code_page(name, bytes, options)
                                : read_text(decode_text(name, bytes).content, options);
}

/// Tests that share a name get their numbers too.
void tell_apart(std::vector<lab::Test>& tests) {
  std::map<std::string, int> counts;
  for (const lab::Test& test : tests) ++counts[test.name];
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (counts[tests[i].name] > 1) tests[i].name += fmt::format(" (test {})", i + 1);
  }
}

void overrule(lab::Specimen& specimen, const lab::Specimen& given) {
  using lab::Specimen;
  for (const auto member :
       {&Specimen::height, &Specimen::diameter, &Specimen::void_ratio, &Specimen::drain_diameter, &Specimen::compliance,
        &Specimen::initial_stress, &Specimen::swelling_pressure, &Specimen::lever}) {
    if (given.*member) specimen.*member = given.*member;
  }
  if (given.drainage) specimen.drainage = given.drainage;
  if (given.drainage || given.drain_diameter) specimen.drains_at_rim = given.drains_at_rim;
  if (given.drainage && (given.drainage != lab::Drainage::radial || given.drains_at_rim) && !given.drain_diameter)
    specimen.drain_diameter.reset();
}

void take_simulated(const lab::Specimen& specimen, const std::string& source, const LabOptions& options,
                    lab::Test& test) {
  test.specimen = specimen;
  overrule(test.specimen, options.specimen);
  test.assumptions.push_back("These readings are simulated. The specimen is that of the " + source + ".");
}

}  // namespace

std::vector<lab::Test> read_lab_bytes(const std::string& name, std::string_view bytes, const LabOptions& options) {
  std::vector<lab::Test> tests;
  try {
    tests = read_any(name, bytes, options);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    throw InputError(message.starts_with(name + ":") ? std::string(message) : fmt::format("{}: {}", name, message));
  }
  if (tests.empty()) {
    throw InputError(name +
                     ": holds no oedometer test that oedo can find. It needs a header over columns of numbers: a "
                     "settlement, strain or void ratio, and a time or a stress. Name unclear columns, by name or "
                     "number, as in ⟦--column time=1:min⟧ ⟦--column displacement=Dial:mm⟧.");
  }
  if (tests.size() > most_lab_tests)
    throw InputError(fmt::format("{}: has more than {} tests. Split it.", name, most_lab_tests));
  for (std::size_t i = 0; i < tests.size(); ++i) {
    overrule(tests[i].specimen, options.specimen);
    if (tests[i].name.empty())
      tests[i].name = tests.size() == 1 ? std::filesystem::path(name).stem().string() : fmt::format("Test {}", i + 1);
  }
  tell_apart(tests);
  return tests;
}

std::vector<lab::Test> read_lab_file(const std::filesystem::path& path, const LabOptions& options,
                                     std::vector<std::filesystem::path>& inputs) {
  inputs.push_back(path);
  std::vector<lab::Test> tests =
      read_lab_bytes(is_utf8(path.string()) ? path.string() : "data", read_bytes(path, largest_lab_file), options);
  if (const auto specimen = simulated_specimen(path.parent_path(), tests.front(), inputs))
    take_simulated(*specimen, inputs.back().filename().string() + " beside them", options, tests.front());
  return tests;
}

std::vector<lab::Test> read_history(const std::string& name, std::string_view csv, std::string_view summary,
                                    const LabOptions& options) {
  std::vector<lab::Test> tests = read_lab_bytes(name, csv, options);
  if (const auto specimen = simulated_specimen(summary, tests.front()))
    take_simulated(*specimen, "run", options, tests.front());
  return tests;
}

}  // namespace oedo
