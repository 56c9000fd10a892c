#include "formats/lab/field_values.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using Kind = FieldRole::Kind;

double largest(const lab::Series& values) {
  double most = 0;
  for (const double value : values) most = std::fmax(most, std::abs(value));
  return most;
}

class ValueReader {
 public:
  ValueReader(FieldTable& table, char mark, lab::FieldRecord& record) : table_(table), mark_(mark), record_(record) {
    for (FieldColumn& column : table.columns) {
      if (!column.role) continue;
      blank_words(column.text);
      if (!holds_stamps(column.text.cells)) marks_.push_back(decimal_mark_in(column.text.cells));
    }
  }

  void read() {
    for (const FieldColumn& column : table_.columns) {
      if (!column.role) continue;
      const auto [kind, place] = *column.role;
      using GaugeKind = lab::Gauge::Kind;
      if (kind == Kind::time) {
        record_.times = times(column);
      } else if (kind == Kind::fill) {
        record_.fill = lengths(column, 30);
      } else if (kind == Kind::pressure) {
        record_.gauges.push_back({GaugeKind::piezometer, column.text.name, place, pressures(column)});
      } else {
        const GaugeKind gauge =
            place == 0 ? GaugeKind::plate : (kind == Kind::offset ? GaugeKind::offset_plate : GaugeKind::deep_plate);
        record_.gauges.push_back({gauge, column.heading.text.empty() ? "Column " + column.text.name : column.text.name,
                                  place, lengths(column, 10)});
      }
    }
    if (!unitless_.empty()) {
      throw InputError(
          fmt::format("a column has no unit that oedo knows, and its numbers do not show one. Add{}, with "
                      "the right unit, such as mm, cm or m, or kPa for a pressure.",
                      unitless_));
    }
  }

 private:
  /// Such as "damaged" or "flooded", where a reading would be.
  void blank_words(TextColumn& column) {
    std::vector<std::size_t> rows;
    std::vector<std::size_t> blanks;
    std::string first;
    for (std::size_t i = 0; i < column.cells.size(); ++i) {
      std::string_view& cell = column.cells[i];
      if (!is_error(cell) && is_missing(cell)) blanks.push_back(table_.rows[i]);
      if (!is_error(cell) && (is_missing(cell) || std::any_of(cell.begin(), cell.end(), is_digit))) continue;
      if (rows.empty()) first = field_text(cell);
      rows.push_back(table_.rows[i]);
      cell = {};
    }
    if (!blanks.empty())
      record_.notes.push_back(fmt::format(R"(The column "{}" is blank in {}.)", column.name, name_rows(blanks)));
    if (rows.empty()) return;
    record_.warn(fmt::format(R"(The column "{}" has words such as "{}", taken as no reading, in {}.)", column.name,
                             first, name_rows(rows)));
  }

  [[nodiscard]] lab::Series numbers(const FieldColumn& column) const {
    const char own = mark_ != 0 ? mark_ : decimal_mark_in(column.text.cells);
    return read_numbers(column.text, table_.rows, own != 0 ? own : decimal_mark_among(marks_));
  }

  static lab::Series scaled(lab::Series values, double size) {
    for (double& value : values) value *= size;
    return values;
  }

  static double size_of(const FieldColumn& column, const Unit& unit, const Dimension& dimension,
                        std::string_view example) {
    if (unit.powers == dimension.powers) return unit.size;
    throw InputError(fmt::format(R"(the column "{}" is in {}, which does not suit its role. Choose another column, or )"
                                 "give its unit, as in {}.",
                                 column.text.name, column.heading.unit_text, column.option(example)));
  }

  void assume(const FieldColumn& column, std::string_view unit) {
    record_.notes.push_back(fmt::format(R"(The column "{}" has no unit, and is assumed to be in {}; if not, give {}.)",
                                        column.text.name, unit, column.option("UNIT")));
  }

  lab::Series times(const FieldColumn& column) {
    if (holds_stamps(column.text.cells)) {
      const std::string& order = column.heading.unit_text;
      double origin = NAN;
      lab::Series values = read_stamps(column.text, nullptr, table_.rows, is_one_of(order, "dmy|mdy") ? order : "",
                                       record_.notes, &origin);
      if (std::isnan(origin))
        throw bad_cell(column.text, table_.rows, 0, "has no date. Choose dates or days with ⟦--column time=NAME⟧.");
      record_.epoch = origin;
      return values;
    }
    lab::Series values = numbers(column);
    const std::optional<Unit> unit = unit_of_times(column.heading);
    if (unit) return scaled(values, size_of(column, *unit, dimension::time, "d"));
    if (std::none_of(values.begin(), values.end(), [](double value) { return value < 25'000 || value > 75'000; })) {
      record_.epoch = -25'569 * day;  // From which a spreadsheet counts.
      record_.notes.push_back(
          fmt::format(R"(The column "{}" is taken to hold dates, as the days of a spreadsheet.)", column.text.name));
    } else if (!column.heading.unit_text.empty() || largest(values) > 75'000) {
      throw InputError(fmt::format(R"(the column "{}" has no unit that oedo knows. Add {}, with the right unit, or )"
                                   "write dates as 2024-01-31.",
                                   column.text.name, column.option("d")));
    } else {
      assume(column, "days");
    }
    return scaled(values, day);
  }

  /// With no unit, they are in metres if they stay under `most`.
  lab::Series lengths(const FieldColumn& column, double most) {
    lab::Series values = numbers(column);
    const std::optional<Unit> unit =
        is_one_of(column.heading.unit_text, "M|(M)") ? Unit{1, dimension::length.powers} : column.heading.unit;
    if (unit) return scaled(values, size_of(column, *unit, dimension::length, "m"));
    if (largest(values) < most && column.heading.unit_text.empty()) {
      assume(column, "m");
    } else {
      unitless_ += " " + column.option("UNIT");
    }
    return values;
  }

  lab::Series pressures(const FieldColumn& column) {
    const std::optional<Unit>& unit = column.heading.unit;
    if (!unit) {
      unitless_ += " " + column.option("UNIT");
      return {};
    }
    const bool head = unit->powers == dimension::length.powers;
    if (!column.chosen && !is_excess(column.heading.words)) {
      record_.notes.push_back(fmt::format(
          R"(The column "{}" is taken to be the excess pore pressure, over that before the works.)", column.text.name));
    }
    return scaled(numbers(column),
                  head ? unit->size * lab::water_unit_weight : size_of(column, *unit, dimension::stress, "kPa"));
  }

  FieldTable& table_;
  char mark_;
  lab::FieldRecord& record_;
  std::vector<char> marks_;
  std::string unitless_;  ///< The options that are wanted.
};

}  // namespace

void read_field_values(FieldTable& table, char decimal_mark, lab::FieldRecord& record) {
  ValueReader(table, decimal_mark, record).read();
}

}  // namespace oedo
