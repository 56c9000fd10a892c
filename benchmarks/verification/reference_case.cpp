#include "verification/reference_case.hpp"

#include <stdexcept>

#include "formats/embedded.hpp"
#include "text/format.hpp"
#include "verification/check.hpp"

namespace oedo::verification {
namespace {

std::string_view file_content(const std::string& name) {
  for (const EmbeddedFile& file : reference_files()) {
    if (file.name == name) return file.content;
  }
  throw std::logic_error("no reference file " + name);
}

}  // namespace

double history_error(const std::vector<Row>& found, const std::vector<Row>& history, double least_settlement,
                     double least_stress) {
  if (found.size() != history.size()) return infinity;
  const double settlement = std::max(worst(history, [](const Row& row) { return row.settlement; }), least_settlement);
  const double stress = std::max(worst(history, [](const Row& row) { return row.total_stress; }), least_stress);
  return worst(history, [&](const Row& want) {
    const Row& got = found[static_cast<std::size_t>(&want - history.data())];
    const std::array misses{(got.settlement - want.settlement) / settlement,
                            (got.total_stress - want.total_stress) / stress,
                            (got.mean_excess_pressure - want.mean_excess_pressure) / stress,
                            (got.base_excess_pressure - want.base_excess_pressure) / stress};
    return worst(misses, std::identity());
  });
}

ReferenceCase reference_case(const std::string& name) {
  ReferenceCase result{name, std::string(file_content(name + ".toml")), {}};
  const std::vector<std::string> lines = split(trim(file_content(name + ".csv")), '\n');
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> cells = split(lines[i], ',');
    result.history.push_back({.time = std::stod(cells[0]),
                              .total_stress = std::stod(cells[1]),
                              .settlement = std::stod(cells[2]),
                              .mean_excess_pressure = std::stod(cells[3]),
                              .base_excess_pressure = std::stod(cells[4])});
  }
  return result;
}

std::vector<ReferenceCase> reference_cases() {
  std::vector<ReferenceCase> cases;
  for (const EmbeddedFile& file : reference_files()) {
    if (file.name.ends_with(".toml"))
      cases.push_back(reference_case(std::string(file.name.substr(0, file.name.rfind('.')))));
  }
  return cases;
}

}  // namespace oedo::verification
