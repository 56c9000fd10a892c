#include "formats/lab/lab_file.hpp"

#include <fmt/core.h>

#include "formats/lab/formats.hpp"
#include "formats/text_file.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::vector<lab::Test> read_workbook(std::string_view bytes, const LabOptions& options) {
  LabOptions in_cells = options;
  if (in_cells.decimal_mark == ',') in_cells.decimal_mark = 0;  // A number cell always comes with a point.
  std::vector<lab::Test> tests;
  for (const auto& [sheet, text] : read_sheets(bytes)) {
    for (lab::Test& test : read_tables(text, in_cells)) {
      test.name = test.name.empty() ? sheet : sheet + ", " + test.name;
      tests.push_back(std::move(test));
    }
  }
  return tests;
}

std::vector<lab::Test> read_any(const std::string& name, std::string_view bytes, const LabOptions& options) {
  if (bytes.starts_with("PK\x03\x04")) return read_workbook(bytes, options);
  if (bytes.starts_with("\xd0\xcf\x11\xe0"))
    throw InputError("is an old or a locked Excel workbook. Save it as .xlsx with no password, or as CSV.");
  const Text text = decode_text(name, bytes);
  const std::string_view content = trim(text.content);
  std::vector<lab::Test> tests;
  if (content.starts_with('<')) {
    tests = read_bro(content);
  } else if (content.substr(0, 1 << 16).find("HEADING") != std::string_view::npos &&
             content.substr(0, 1 << 16).find("GROUP") != std::string_view::npos) {
    tests = read_ags4(text.content);
  } else {
    tests = read_tables(text.content, options);
  }
  for (lab::Test& test : tests) {
    if (!text.assumption.empty()) test.assumptions.emplace_back("The file is not UTF-8, and is read as Windows-1252.");
  }
  return tests;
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
