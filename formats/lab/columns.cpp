#include "formats/lab/columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text/errors.hpp"

namespace oedo {
namespace {

class Filler {
 public:
  Filler(std::vector<Assigned> columns, std::vector<std::size_t> rows, char mark, lab::Test& test)
      : columns_(std::move(columns)), rows_(std::move(rows)), mark_(mark), test_(test) {}

  void fill() {
    drop_what_is_not_needed();
    // A column may not show its decimal mark itself, as when all its numbers are whole or have three decimals.
    char shared_mark = mark_;
    for (const Assigned& column : columns_) {
      if (shared_mark == 0 && column.role->column != nullptr && !holds_stamps(column.text.cells))
        shared_mark = decimal_mark_in(column.text.cells);
    }
    for (const Assigned& column : columns_) {
      if (column.role->column == nullptr) continue;
      const char own_mark = mark_ != 0 ? mark_ : decimal_mark_in(column.text.cells);
      test_.readings.*column.role->column = read(column, own_mark != 0 ? own_mark : shared_mark);
    }
    leave_out_gaps();
    const Assigned* pressure = find("pore_pressure");
    test_.pressure_is_excess = pressure != nullptr && (mentions(*pressure, "excess") || mentions(*pressure, "Δ"));
  }

 private:
  [[nodiscard]] const Assigned* find(std::string_view role) const {
    const auto found = std::find_if(columns_.begin(), columns_.end(),
                                    [&](const Assigned& column) { return column.role->name == role; });
    return found == columns_.end() ? nullptr : &*found;
  }
  static bool mentions(const Assigned& column, std::string_view word) {
    return column.heading.words.find(word) != std::string::npos;
  }
  void drop(std::string_view role) {
    std::erase_if(columns_, [&](const Assigned& column) { return column.role->name == role && !column.chosen; });
  }
  void drop_even_if_chosen(std::string_view role) {
    std::erase_if(columns_, [&](const Assigned& column) { return column.role->name == role; });
  }

  /// Where two columns tell the same thing, the user's choice wins, and then the one that was measured.
  void drop_what_is_not_needed() {
    const auto chosen = [&](std::string_view role) { return find(role) != nullptr && find(role)->chosen; };
    const auto unitless = [&](std::string_view role) { return find(role) != nullptr && !find(role)->heading.unit; };
    if (chosen("force")) drop("stress");
    if (find("force") != nullptr && find("stress") != nullptr) {
      const bool derived = mentions(*find("stress"), "eff") || unitless("stress") ||
                           (test_.specimen.diameter && find("back_pressure") != nullptr);
      drop(derived && !unitless("force") && !chosen("stress") ? "stress" : "force");
    }
    if (find("stress") != nullptr && find("pore_pressure") != nullptr && !chosen("stress") &&
        (mentions(*find("stress"), "eff") || mentions(*find("stress"), "′"))) {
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
    if (role == "stress" && column.heading.unit_text.empty() && find("time") == nullptr && !mentions(column, "load")) {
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

  lab::Series read(const Assigned& column, char mark) {
    if (column.role->dimension.powers == dimension::time.powers && holds_stamps(column.text.cells)) {
      const Assigned* date = column.role->name == "time" ? find("date") : nullptr;
      const bool has_own_date = std::any_of(column.text.cells.begin(), column.text.cells.end(),
                                            [](std::string_view cell) { return cell.size() > 13; });
      const std::string& order = column.heading.unit_text;
      return read_stamps(column.text, date != nullptr && !has_own_date ? &date->text : nullptr, rows_,
                         order == "dmy" || order == "mdy" ? order : "", test_.assumptions);
    }
    if (column.role->name == "step") return number_steps(column.text.cells);
    TextColumn text = column.text;
    bool percent = false;
    for (std::string_view& cell : text.cells) {
      if (!cell.ends_with('%') || column.role->name != "strain") continue;
      cell = cell.substr(0, cell.find_last_not_of(" %") + 1);
      percent = true;
    }
    lab::Series values = read_numbers(text, rows_, mark);
    const double size = percent ? 0.01 : unit_size(column, values);
    for (double& value : values) value *= size;
    return values;
  }

  /// A step may have any label, and only its first row need carry it.
  static lab::Series number_steps(const Fields& cells) {
    lab::Series numbers;
    std::string_view label;
    double number = 0;
    for (const std::string_view cell : cells) {
      if (!cell.empty() && cell != label) ++number;
      if (!cell.empty()) label = cell;
      numbers.push_back(number);
    }
    return numbers;
  }

  void leave_out_gaps() {
    lab::Readings& r = test_.readings;
    // A stress that stands only on the first row of each step holds until the next.
    if (std::count_if(r.stress.begin(), r.stress.end(), [](double value) { return std::isnan(value); }) >
            static_cast<long>(r.stress.size() * 3 / 4) &&
        !r.time.empty()) {
      for (std::size_t i = 1; i < r.stress.size(); ++i)
        r.stress[i] = std::isnan(r.stress[i]) ? r.stress[i - 1] : r.stress[i];
      test_.assumptions.emplace_back("Where the stress is blank, it is that of the row above.");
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
