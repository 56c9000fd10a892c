#pragma once

#include <string>
#include <vector>

#include "formats/embedded.hpp"
#include "solver/solution.hpp"

namespace oedo {
/// The files of reference/.
std::span<const EmbeddedFile> reference_files();
}  // namespace oedo

namespace oedo::verification {

/// The largest miss in settlement over the largest settlement, or in a stress or pressure over the largest total
/// stress.
double history_error(const std::vector<Row>& found, const std::vector<Row>& history, double least_settlement = 0,
                     double least_stress = 0);

/// A case of reference/, with the history that an independent solver found for it.
struct ReferenceCase {
  std::string name;
  std::string case_text;
  std::vector<Row> history;

  [[nodiscard]] double error(const std::vector<Row>& found) const { return history_error(found, history); }
};

std::vector<ReferenceCase> reference_cases();
ReferenceCase reference_case(const std::string& name);

}  // namespace oedo::verification
