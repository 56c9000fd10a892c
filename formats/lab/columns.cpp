#include "formats/lab/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"
#include "models/constants.hpp"

namespace oedo {
namespace {

class Filler {
 public:
  Filler(std::vector<Assigned> columns, std::vector<std::size_t> rows, char mark, lab::Test& test)
      : columns_(std::move(columns)), rows_(std::move(rows)), mark_(mark), test_(test) {}

  void fill() {
    take_date_as_time();
    drop_what_is_not_needed();
    take_mass_as_hanger();
    // A column may not show its decimal mark itself, as when all its numbers are whole or have three decimals.
    std::vector<char> marks;
    for (const Assigned& column : columns_) {
      const bool shows =
          column.role->column != nullptr && column.role->name != "step" && !holds_stamps(column.text.cells);
      marks.push_back(mark_ != 0 || !shows ? mark_ : decimal_mark_in(column.text.cells));
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      if (columns_[i].role->column == nullptr) continue;
      test_.readings.*columns_[i].role->column =
          read(columns_[i], marks[i] != 0 ? marks[i] : decimal_mark_among(marks));
      describe(columns_[i]);
      if (columns_[i].role->moves() || columns_[i].role->name.ends_with("pressure")) columns_[i].text.cells = Fields();
    }
    leave_out_gaps();
    const Assigned* pressure = find("pore_pressure");
    test_.pressure_is_excess = pressure != nullptr && is_excess(all_words(*pressure));
  }

 private:
  [[nodiscard]] const Assigned* find(std::string_view role) const {
    const auto found = std::find_if(columns_.begin(), columns_.end(),
                                    [&](const Assigned& column) { return column.role->name == role; });
    return found == columns_.end() ? nullptr : &*found;
  }
  static const std::string& all_words(const Assigned& column) {
    return column.heading.qualified.empty() ? column.heading.words : column.heading.qualified;
  }
  static bool mentions(const Assigned& column, std::string_view word) {
    return column.heading.words.find(word) != std::string::npos;
  }
  void change_role(std::string_view from, std::string_view to) {
    for (Assigned& column : columns_) {
      if (column.role->name == from) column.role = &role_named(to);
    }
  }
  void drop(std::string_view role) {
    std::erase_if(columns_, [&](const Assigned& column) { return column.role->name == role && !column.chosen; });
  }
  void drop_even_if_chosen(std::string_view role) {
    std::erase_if(columns_, [&](const Assigned& column) { return column.role->name == role; });
  }

  /// A log may keep its whole stamp under "Date". A curve may have one too, but has no use for it.
  void take_date_as_time() {
    const Assigned* date = find("date");
    if (date == nullptr || find("time") != nullptr || find("step_time") != nullptr) return;
    const bool loaded = find("stress") != nullptr || find("force") != nullptr || find("hanger") != nullptr;
    const std::string_view last = date->text.cells.back();
    if ((!loaded || rows_.size() >= 60) && looks_numeric(last) &&
        (last.find(':') != std::string_view::npos || !holds_stamps(date->text.cells)))
      change_role("date", "time");
  }

  /// A load in kg or lb is what hangs on the lever, unless its name shows that it was measured on the specimen.
  void take_mass_as_hanger() {
    const Assigned* load = find("force");
    if (load != nullptr && !load->chosen && is_mass(load->heading.unit_text) && !is_measured_force(load->heading.words))
      change_role("force", "hanger");
  }

  /// Says what was taken for granted in a column.
  void describe(const Assigned& column) {
    const std::string_view role = column.role->name;
    const Fields& cells = column.text.cells;
    if (const auto error = std::find_if(cells.begin(), cells.end(), is_error); error != cells.end() && role != "step") {
      test_.assumptions.push_back(
          fmt::format(R"(Readings with an error in the column "{}" are left out: {} in all, the first in row {} ({}).)",
                      column.text.name, std::count_if(error, cells.end(), is_error),
                      rows_[static_cast<std::size_t>(error - cells.begin())], field_text(*error)));
    }
    if (role != "stress") return;
    if (const std::string ton = ton_assumption(column.heading.unit_text); !ton.empty()) {
      test_.assumptions.push_back(
          fmt::format(R"({}; for the long ton, give ⟦--column "stress={}:107.25 kPa"⟧.)", ton, column.text.name));
    }
    if (!column.chosen && is_target(column.heading.words)) {
      test_.assumptions.push_back(
          fmt::format(R"(No stress was measured, so the frame is taken to have reached that of the column "{}".)",
                      column.text.name));
    }
  }

  /// Where two columns tell the same thing, the user's choice wins, and then the one that was measured.
  void drop_what_is_not_needed() {
    const auto chosen = [&](std::string_view role) { return find(role) != nullptr && find(role)->chosen; };
    const auto unitless = [&](std::string_view role) { return find(role) != nullptr && !find(role)->heading.unit; };
    if (chosen("force") || chosen("hanger")) drop("stress");
    if (chosen("hanger")) drop("force");
    if (find("stress") != nullptr || find("force") != nullptr || unitless("hanger")) drop("hanger");
    if (find("force") != nullptr && find("stress") != nullptr) {
      const bool derived = is_effective(all_words(*find("stress"))) || unitless("stress") ||
                           is_target(all_words(*find("stress"))) ||
                           (test_.specimen.diameter && find("back_pressure") != nullptr);
      drop(derived && !unitless("force") && !chosen("stress") ? "stress" : "force");
    }
    if (find("stress") != nullptr && find("pore_pressure") != nullptr && !chosen("stress") &&
        (is_effective(all_words(*find("stress"))) || mentions(*find("stress"), "′"))) {
      throw InputError(fmt::format(
          R"(the column "{}" is an effective stress, but a log with pore pressure needs the total. Name it with ⟦--column stress=NAME⟧.)",
          find("stress")->text.name));
    }
    if (test_.as_simulated) return;
    if (chosen("strain") || chosen("void_ratio") || chosen("height")) drop("displacement");
    if (chosen("void_ratio")) drop("strain");
    if (unitless("displacement") &&
        (find("void_ratio") != nullptr || (find("strain") != nullptr && !unitless("strain"))))
      drop("displacement");
    if (find("displacement") != nullptr) drop("height");
    if (unitless("strain") &&
        (find("void_ratio") != nullptr || (find("displacement") != nullptr && test_.specimen.height)))
      drop("strain");
    if (find("pore_pressure") == nullptr) drop_even_if_chosen("back_pressure");
    if (find("time") != nullptr && unitless("step_time")) drop("step_time");
  }

  [[nodiscard]] double unit_size(const Assigned& column, const lab::Series& values) const {
    const std::string_view role = column.role->name;
    if (column.heading.unit) return column.heading.unit->size;
    if (role == "void_ratio" || role == "step" || test_.as_simulated) return 1;
    // Two units can be guessed with little harm, and are then said aloud. A wrong one of any other would scale every
    // result.
    if (role == "strain" && column.heading.unit_text.empty()) {
      const bool percent = std::any_of(values.begin(), values.end(), [](double value) { return std::abs(value) >= 1; });
      test_.assumptions.push_back(fmt::format(
          R"(The column "{0}" has no unit, and is assumed to be {1}; if not, give ⟦--column "strain={0}:{2}"⟧.)",
          column.text.name, percent ? "in %" : "a fraction", percent ? "1" : "%"));
      return percent ? 0.01 : 1;
    }
    if (role == "stress" && column.heading.unit_text.empty() && find("time") == nullptr &&
        !is_load(column.heading.words)) {
      test_.assumptions.push_back(fmt::format(
          R"(The column "{0}" has no unit, and is assumed to be in kPa; if not, give ⟦--column "stress={0}:UNIT"⟧. Cc and Cr do not depend on it.)",
          column.text.name));
      return 1;
    }
    std::string remedy;
    for (const Assigned& other : columns_) {
      if (other.heading.unit || other.role->dimension.unit.empty() || holds_stamps(other.text.cells)) continue;
      remedy += fmt::format(R"( ⟦--column "{}={}:UNIT"⟧)", other.role->name, other.text.name);
    }
    throw InputError(
        fmt::format(R"(the column "{}" has no unit that oedo knows. Add{}, with units such as {}.)", column.text.name,
                    remedy.empty() ? fmt::format(R"( ⟦--column "{}={}:UNIT"⟧)", role, column.text.name) : remedy,
                    "s, min, kN, kPa, mm, % or 0.002 mm"));
  }

  lab::Series read(Assigned& column, char mark) {
    if (column.role->dimension.powers == dimension::time.powers && holds_stamps(column.text.cells)) {
      const Assigned* date = column.role->name == "time" ? find("date") : nullptr;
      const bool has_own_date = std::any_of(column.text.cells.begin(), column.text.cells.end(),
                                            [](std::string_view cell) { return cell.size() > 13; });
      const std::string& order = column.heading.unit_text;
      return read_stamps(column.text, date != nullptr && !has_own_date ? &date->text : nullptr, rows_,
                         order == "dmy" || order == "mdy" ? order : "", test_.assumptions);
    }
    if (column.role->name == "step") return number_steps(column.text.cells);
    // A cell may bring its own unit, as "15 s" and "2 h" do. Only strains that say % speak for the whole column.
    TextColumn& text = column.text;
    lab::Series sizes;
    for (std::size_t i = 0; i < text.cells.size(); ++i) {
      std::string_view& cell = text.cells[i];
      if (cell.empty() || is_digit(cell.back())) continue;
      const std::size_t end = cell.find_last_of("0123456789") + 1;
      const std::optional<Unit> unit = end == 0 || end == cell.size() ? std::nullopt : read_unit(cell.substr(end));
      if (!unit || unit->powers != column.role->dimension.powers ||
          (column.role->dimension.unit.empty() && (column.role->name != "strain" || !cell.ends_with('%'))))
        continue;
      sizes.resize(text.cells.size(), NAN);
      sizes[i] = unit->size;
      cell = cell.substr(0, end);
    }
    const bool own_units = !sizes.empty();
    if (own_units && mark_ == 0 && decimal_mark_in(text.cells) != 0) mark = decimal_mark_in(text.cells);
    lab::Series values = read_numbers(text, rows_, mark);
    if (column.role->name == "time" && !own_units && count_from_first_date(column, values)) return values;
    double size = own_units && column.role->name == "strain" ? 0.01 : NAN;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (own_units && (values[i] == 0 || std::isnan(values[i]))) continue;
      const bool has_own = own_units && !std::isnan(sizes[i]);
      if (!has_own && std::isnan(size)) size = unit_size(column, values);
      values[i] *= has_own ? sizes[i] : size;
    }
    return values;
  }

  /// A spreadsheet keeps a date as days since 1900, and a computer as seconds since 1970. No test lasts that long.
  bool count_from_first_date(const Assigned& column, lab::Series& values) {
    const auto known = std::find_if(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
    if (known == values.end() || test_.as_simulated) return false;
    const double first = *known;
    const std::optional<Unit>& unit = column.heading.unit;
    const auto counts = [&](double size, Range dates) {
      return dates.contains(first) && (unit ? unit->size == size : is_date(column.heading.words));
    };
    const bool serial = counts(day, {25'000, 75'000});
    if (!serial && !counts(1, {6e8, 4e9})) return false;
    for (double& value : values) value = std::round((value - first) * (serial ? day : 1) * 1000) / 1000;
    test_.assumptions.push_back(
        fmt::format(R"(The column "{}" is taken to hold dates, as {}, and time counts from its first reading.)",
                    column.text.name, serial ? "the days of a spreadsheet" : "seconds since 1970"));
    return true;
  }

  /// A step may have any label, and only its first row need carry it.
  static lab::Series number_steps(const Fields& cells) {
    lab::Series numbers;
    std::string_view label;
    double number = 0;
    for (const std::string_view cell : cells) {
      if (!cell.empty() && !is_error(cell) && cell != label) {
        if (label_key(cell) != label_key(label)) ++number;
        label = cell;
      }
      numbers.push_back(number);
    }
    return numbers;
  }

  void leave_out_gaps() {
    lab::Readings& r = test_.readings;
    // A load that stands only on the first row of each step holds until the next.
    for (const std::string_view role : {"stress", "force", "hanger"}) {
      lab::Series& load = r.*role_named(role).column;
      if (std::count_if(load.begin(), load.end(), [](double value) { return std::isnan(value); }) <=
              static_cast<long>(load.size() * 3 / 4) ||
          (r.time.empty() && r.step_time.empty()))
        continue;
      for (std::size_t i = 1; i < load.size(); ++i) {
        if (std::isnan(load[i]) && !is_error(find(role)->text.cells[i])) load[i] = load[i - 1];
      }
      test_.assumptions.push_back(
          fmt::format("Where the {} is blank, it is that of the row above.", role == "stress" ? "stress" : "load"));
    }
    std::vector<bool> gap(rows_.size());
    for (const Role& role : roles()) {
      for (std::size_t i = 0; role.column != nullptr && i < (r.*role.column).size(); ++i)
        gap[i] = gap[i] || std::isnan((r.*role.column)[i]);
    }
    r.row = std::move(rows_);
    test_.leave_out(gap);
  }

  std::vector<Assigned> columns_;
  std::vector<std::size_t> rows_;
  char mark_;
  lab::Test& test_;
};

}  // namespace

void fill_readings(std::vector<Assigned> columns, std::vector<std::size_t> rows, char decimal_mark, lab::Test& test) {
  Filler(std::move(columns), std::move(rows), decimal_mark, test).fill();
}

}  // namespace oedo
