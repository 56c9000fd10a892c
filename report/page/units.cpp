#include "report/page/units.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "report/page/us_units.hpp"

// Plots and tables in US units.
namespace oedo::report {
namespace {

/// A label that names a metric unit.
struct Relabelled {
  std::string label;
  std::string metric;
  UsUnit unit;
};

std::optional<Relabelled> relabel(const std::string& label, std::size_t begin, std::size_t end) {
  const std::string metric = label.substr(begin, end - begin);
  const std::optional<UsUnit> unit = us_unit(metric);
  // A root or a logarithm does not scale with its unit.
  if (!unit || label.starts_with("√") || label.starts_with("ln ") || label.starts_with("log ")) return std::nullopt;
  return Relabelled{in_units(label.substr(0, begin), Units::us).append(unit->name) + label.substr(end), metric, *unit};
}

/// By the last thing that it has in brackets.
std::optional<Relabelled> by_brackets(const std::string& label) {
  const std::size_t open = label.rfind('(');
  const std::size_t close = label.find(')', open);
  return close == std::string::npos ? std::nullopt : relabel(label, open + 1, close);
}

/// "Stress (kPa)" or "Stress kPa", but not "At 100 kPa".
std::optional<Relabelled> by_ending(const std::string& label) {
  if (label.ends_with(')')) return by_brackets(label);
  const std::vector<Numeral> numerals = numerals_in(label);
  const std::size_t space = label.rfind(' ');
  if (space == std::string::npos || (!numerals.empty() && numerals.back().end == space)) return std::nullopt;
  return relabel(label, space + 1, label.size());
}

void convert_words(std::string& text) {
  text = in_units(text, Units::us);
}

/// Gives the factor for the values that go with the label.
double convert_label(std::string& label) {
  const std::optional<Relabelled> us = label.ends_with(')') ? by_brackets(label) : std::nullopt;
  label = us ? us->label : in_units(label, Units::us);
  return us ? us->unit.factor : 1;
}

double convert_axis(Axis& axis) {
  const double factor = convert_label(axis.label);
  if (axis.limit) *axis.limit *= factor;
  return factor;
}

void scale(std::vector<double>& values, double factor) {
  for (double& value : values) value *= factor;
}

template <class Line>
void convert_line(Line& line, double across, double up) {
  convert_words(line.name);
  scale(line.x, across);
  scale(line.y, up);
}

/// False if its unit is not that of the axis, so that it could not say where it was put.
bool convert_handle(Handle& handle, double across) {
  convert_words(handle.label);
  if (across == 1) return true;
  const std::optional<UsUnit> unit = us_unit(handle.unit);
  if (!unit || unit->factor != across || handle.power != 1) return false;
  scale(handle.x, across);
  handle.unit = unit->name;
  return true;
}

bool labels_users_text(std::string_view label) {
  constexpr auto labels =
      std::to_array<std::string_view>({"Name", "Layer", "Test", "File", "Title", "Project", "Client", "Location",
                                       "Borehole", "Sample", "Specimen", "Laboratory", "Description", "Date"});
  return std::find(labels.begin(), labels.end(), label) != labels.end();
}

/// "Error (%)" and "Error %" have, but "95 %" has not.
bool has_own_unit(std::string_view header) {
  return header.ends_with(')') || (header.ends_with(" %") && numerals_in(header).empty());
}

/// A column, or a row, of numbers in the unit of its label.
void convert_cells(const std::vector<std::string*>& cells, const Relabelled& us) {
  // Those of a value or a range, with at most a mark or a word beside it.
  const auto values_of = [](std::string_view cell) {
    constexpr auto openings = std::to_array<std::string_view>(
        {"", "<", ">", "≤", "≥", "~", "≈", "±", "(", "?", "about", "over", "under", "above", "below", "from"});
    const std::vector<Numeral> all = numerals_in(cell);
    const bool plain =
        !all.empty() && all.size() <= 2 && all.back().unit.empty() &&
        std::find(openings.begin(), openings.end(), trim(cell.substr(0, all[0].begin))) != openings.end() &&
        (all.size() == 1 || joins_range(cell.substr(all[0].end, all[1].begin - all[0].end))) &&
        cell.find_first_of("0123456789", all.back().end) == std::string_view::npos;
    return plain ? all : std::vector<Numeral>();
  };
  // Numbers that are all written to the same decimals stay so.
  std::vector<int> decimals;
  for (const std::string* cell : cells) {
    for (const Numeral& numeral : values_of(*cell)) decimals.push_back(numeral.decimals);
  }
  const bool fixed = decimals.size() > 1 && decimals[0] > 0 &&
                     std::all_of(decimals.begin(), decimals.end(), [&](int one) { return one == decimals[0]; });
  const int places = fixed ? std::max(0, decimals[0] - static_cast<int>(std::floor(std::log10(us.unit.factor)))) : 0;
  for (std::string* cell : cells) {
    const std::vector<Numeral> values = values_of(*cell);
    for (std::size_t left = values.size(); left > 0; --left) {
      const Numeral& value = values[left - 1];
      cell->replace(value.begin, value.end - value.begin,
                    fixed ? fmt::format("{}{:.{}f}", value.plus ? "+" : "", value.value * us.unit.factor, places)
                          : value.in(us.unit));
    }
    if (!values.empty()) continue;
    const std::vector<Numeral> others = numerals_in(*cell);
    const bool unsure = !others.empty() && others[0].begin == 0 && others[0].unit.empty();
    *cell = unsure ? fmt::format("{} [in {}]", *cell, us.metric) : in_units(*cell, Units::us);
  }
}

}  // namespace

Plot in_units(Plot plot, Units units) {
  if (units == Units::si) return plot;
  const double across = convert_axis(plot.x);
  const double up = convert_axis(plot.y);
  convert_words(plot.name);
  for (Series& series : plot.series) convert_line(series, across, up);
  for (Shape& shape : plot.shapes) convert_line(shape, across, up);
  for (Note& note : plot.notes) {
    convert_words(note.text);
    note.x *= across;
    note.y *= up;
  }
  if (plot.band) plot.band = {plot.band->low * up, plot.band->high * up, in_units(plot.band->label, units)};
  if (plot.mark) plot.mark = {plot.mark->x * across, in_units(plot.mark->label, units)};
  if (plot.above) {
    convert_line(plot.above->series, across, convert_axis(plot.above->y));
    convert_label(plot.above->series.name);
  }
  if (plot.surface) {
    scale(plot.surface->x, across);
    scale(plot.surface->y, up);
    scale(plot.surface->values, convert_label(plot.surface->label));
  }
  for (Handle& handle : std::exchange(plot.handles, {})) {
    if (convert_handle(handle, across)) plot.handles.push_back(std::move(handle));
  }
  return plot;
}

TextTable in_units(TextTable table, Units units) {
  if (units == Units::si || table.empty() || table[0].empty()) return table;
  const std::vector<std::string> header = table.front();
  std::vector<bool> done(header.size());
  for (std::size_t i = 0; i < header.size(); ++i) {
    const bool own = labels_users_text(header[i]);
    const std::optional<Relabelled> us = own ? std::nullopt : by_ending(header[i]);
    done[i] = own || us;
    if (!us) continue;
    std::vector<std::string*> cells;
    for (auto row = table.begin() + 1; row != table.end(); ++row) {
      if (i < row->size()) cells.push_back(&(*row)[i]);
    }
    convert_cells(cells, *us);
    table[0][i] = us->label;
  }
  for (std::vector<std::string>& row : table) {
    const bool heads = &row == &table.front();
    const std::optional<Relabelled> us = heads || row.empty() || done.at(0) ? std::nullopt : by_brackets(row[0]);
    std::vector<std::string*> cells;
    for (std::size_t i = 0; i < std::min(row.size(), header.size()); ++i) {
      if (done[i] || (i > 0 && !heads && labels_users_text(row[i - 1]))) continue;
      if (us && i > 0 && !has_own_unit(header[i])) {
        cells.push_back(&row[i]);
      } else {
        row[i] = us && i == 0 ? us->label : in_units(row[i], units);
      }
    }
    if (us) convert_cells(cells, *us);
  }
  return table;
}

}  // namespace oedo::report
