#include "formats/lab/lab_file.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/lab/formats.hpp"
#include "formats/lab/tables.hpp"
#include "formats/text_file.hpp"
#include "lab/composition.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Hidden sheets are templates and workings, unless no other sheet has a table.
std::vector<lab::Test> tests_in(const std::vector<Sheet>& sheets, const LabOptions& options, Notes& notes) {
  for (const bool in_hidden : {false, true}) {
    std::vector<Piece> pieces;
    DataColumns unread;
    DataColumns hidden;
    for (const Sheet& sheet : sheets) {
      if (sheet.hidden) hidden.push_back({{sheet.name}});
      if (sheet.hidden != in_hidden) continue;
      std::vector<Piece> own = read_tables(sheet, options);
      if (own.empty() && sheet.size() > 1) unread.push_back({{sheet.name}});
      for (Piece& piece : own) pieces.emplace_back(std::move(piece)).sheet = sheet.name;
      check_test_count(pieces.size());
    }
    if (pieces.empty()) continue;
    if (!unread.empty()) notes.push_back(Note::info("sheets-without-readings", {{"sheets", quoted_names(unread)}}));
    if (!hidden.empty())
      notes.push_back(
          Note::info(in_hidden ? "hidden-sheets-read" : "hidden-sheets-skipped", {{"sheets", quoted_names(hidden)}}));
    return tests_of(std::move(pieces), options);
  }
  return {};
}

std::vector<lab::Test> read_any(const std::string& name, std::string_view bytes, const LabOptions& options) {
  Book book(name, bytes);
  const std::string_view text = trim(book.text);
  refuse_unread_text(text, options.columns.size());
  std::vector<lab::Test> tests = text.starts_with('<') ? read_bro(text, options)
                                 : is_ags(book.text)   ? read_ags(book.text, options)
                                                       : tests_in(book.sheets(options.first_row), options, book.notes);
  for (lab::Test& test : tests) append(test.assumptions, book.notes);
  return tests;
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
        &Specimen::initial_stress, &Specimen::swelling_pressure, &Specimen::lever, &Specimen::temperature,
        &Specimen::specific_gravity, &Specimen::dry_weight}) {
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
  test.assume("simulated-readings", {{"source", source}});
}

}  // namespace

void check_test_count(std::size_t count) {
  if (count > most_lab_tests) throw InputError(fmt::format("has more than {} tests. Split it.", most_lab_tests));
}

std::vector<lab::Test> read_lab_bytes(const std::string& name, std::string_view bytes, const LabOptions& options) {
  std::vector<lab::Test> tests;
  try {
    tests = read_any(name, bytes, options);
  } catch (const InputError& error) {
    throw in_file(name, error);
  }
  if (tests.empty()) {
    throw InputError(name +
                     ": holds no oedometer test that oedo can find. It needs a header over columns of numbers: a "
                     "settlement, strain or void ratio, and a time or a stress. Name unclear columns, by name or "
                     "number, as in ⟦--column time=1:min⟧ ⟦--column displacement=Dial:mm⟧." +
                     (is_utf8(bytes) || bytes.starts_with("PK")
                          ? ""
                          : " Its headings may have been read in the wrong encoding: save it as UTF-8."));
  }
  for (std::size_t i = 0; i < tests.size(); ++i) {
    overrule(tests[i].specimen, options.specimen);
    lab::complete_composition(tests[i]);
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
    take_simulated(*specimen, inputs.back().filename().string(), options, tests.front());
  return tests;
}

std::vector<lab::Test> read_history(const std::string& name, std::string_view csv, std::string_view summary,
                                    const LabOptions& options) {
  std::vector<lab::Test> tests = read_lab_bytes(name, csv, options);
  if (const auto specimen = simulated_specimen(summary, tests.front()))
    take_simulated(*specimen, "the run", options, tests.front());
  return tests;
}

}  // namespace oedo
