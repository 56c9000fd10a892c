#pragma once

#include <string>
#include <vector>

#include "text/format.hpp"

// Numbers that stand one below another. What is not finite is a dash.
namespace oedo::report {

/// To so many decimals, and never "-0.0".
std::string fixed(double value, int decimals);

/// To the millimetre, without the unit.
std::string metres(double length);

/// Adds a column to a table that has its rows. Its numbers share their decimals, of which the largest has `digits`,
/// unless that would leave another with fewer than two.
void add_column(TextTable& table, std::string header, const std::vector<double>& values, int digits = 4);

/// The unit that suits the middle of these times. On a site it is no less than a day.
DisplayUnit common_time_unit(const std::vector<double>& seconds, bool site = false);

void add_column(TextTable& table, std::string_view name, const DisplayUnit& unit, std::vector<double> values);

}  // namespace oedo::report
