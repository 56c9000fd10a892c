#include "io/results/csv.hpp"

#include <fmt/core.h>

#include <cmath>
#include <iterator>

namespace oedo {

std::string write_csv(const std::vector<Column>& columns) {
  std::string text;
  for (const Column& column : columns) text += column.name + ',';
  text.back() = '\n';
  for (std::size_t row = 0; row < columns.front().values.size(); ++row) {
    for (const Column& column : columns) {
      // Times keep more digits, since a second after a century is still a time of its own.
      const double value = column.values[row] + 0.0;
      if (std::isfinite(value))
        fmt::format_to(std::back_inserter(text), "{:.{}g}", value, column.unit == "s" ? 14 : 10);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace oedo
