#include "report/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"

namespace oedo::report {
namespace {

/// The least and the greatest size, of those that are finite and not zero. NaN if there are none.
std::pair<double, double> sizes_of(const std::vector<double>& values) {
  std::pair<double, double> sizes{NAN, NAN};
  for (const double value : values) {
    if (std::isfinite(value) && value != 0)
      sizes = {std::fmin(sizes.first, std::abs(value)), std::fmax(sizes.second, std::abs(value))};
  }
  return sizes;
}

}  // namespace

std::string fixed(double value, int decimals) {
  if (!std::isfinite(value)) return "-";
  const std::string text = fmt::format("{:.{}f}", value, decimals);
  return text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos ? text.substr(1) : text;
}

std::string metres(double length) {
  return fixed(length, 3);
}

void add_column(TextTable& table, std::string header, const std::vector<double>& values, int digits) {
  const auto [least, greatest] = sizes_of(values);
  const double decimals = std::fmax(0, digits - 1 - std::floor(std::log10(greatest)));
  const bool shared = decimals <= 5 && greatest < 1e6 && least * std::pow(10, decimals) >= 10;
  table.front().push_back(std::move(header));
  for (std::size_t i = 0; i < values.size(); ++i)
    table.at(i + 1).push_back(shared ? fixed(values[i], static_cast<int>(decimals)) : number_or_dash(values[i], 3));
}

DisplayUnit common_time_unit(const std::vector<double>& seconds, bool site) {
  const auto [least, greatest] = sizes_of(seconds);
  const double middle = std::isnan(least) ? 2 * minute : std::sqrt(least * greatest);
  return site && middle < 2 * year ? DisplayUnit{"d", day} : time_unit(middle);
}

void add_column(TextTable& table, std::string_view name, const DisplayUnit& unit, std::vector<double> values) {
  for (double& value : values) value /= unit.size;
  add_column(table, with_unit(name, unit), values);
}

}  // namespace oedo::report
