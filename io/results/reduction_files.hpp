#pragma once

#include <string>
#include <vector>

#include "lab/reduction.hpp"

// What oedo reduce writes and says.
namespace oedo {

using Reductions = std::vector<lab::Reduction>;
using TextTable = std::vector<std::vector<std::string>>;

std::string write_reduction_summary(const std::string& source, const Reductions& tests);
/// reduced.csv: a row for each reading of each CRS test.
std::string write_crs_csv(const Reductions& tests);
/// steps.csv: a row for each load step.
std::string write_steps_csv(const Reductions& tests);
std::string write_reduction_report(const std::string& source, const Reductions& tests);

std::string_view name_of(lab::Kind kind);
std::string_view name_of(lab::Phase::Kind kind);

// Each has a header. What is wanting is a dash.
std::string describe_test(const lab::Reduction& test);
TextTable step_table(const lab::Reduction& test);
TextTable phase_table(const lab::Reduction& test);
/// A row for each property: its name, its value, and its basis or the reason why it has none.
TextTable property_table(const lab::Reduction& test);

}  // namespace oedo
