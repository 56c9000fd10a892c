#pragma once

#include "report/quantities.hpp"

// TEMPORARY
namespace oedo::report {
inline std::string fixed(double value, int decimals) {
  return oedo::fixed(value, unit::none, decimals).text;
}
using oedo::add_column;
using oedo::fixed;
inline std::string metres(double length) {
  return fixed(length, 3);
}
inline void add_column(TextTable& table, const std::string& header, const std::vector<double>& values, int digits = 4) {
  oedo::add_column(table, header, unit::none, values, digits);
}
inline DisplayUnit common_time_unit(const std::vector<double>& seconds, bool site = false) {
  return unit::of_times(seconds, site);
}
}  // namespace oedo::report
