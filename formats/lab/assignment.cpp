#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/lab/dates.hpp"
#include "formats/lab/tables.hpp"
#include "formats/lab/words.hpp"

// The roles of the columns of a laboratory's table.
namespace oedo {
namespace {

/// Whether a column has anything but blanks and zeros. Loggers write every channel, used or not.
bool is_used(const DataColumn& column) {
  return std::ranges::any_of(column.cells, [](Cell cell) {
    return !is_missing(cell) && cell.text().find_first_not_of("0.,-") != std::string_view::npos;
  });
}

/// Each movement that is headed by a stress, with the nearest time to its left.
std::vector<DataColumns> side_by_side(DataColumns& columns, const ColumnChoices& choices) {
  std::vector<DataColumns> sets;
  std::optional<DataColumn> time;
  for (DataColumn column : columns) {
    for (const std::string_view name : {"time", "displacement", "height", "strain", "void_ratio"}) {
      column.role = &role_named(name);
      if (fit(column.heading, *column.role) == 0 || !is_used(column)) continue;
      for (const ColumnChoice& choice : choices) {
        if (choice.role != column.role) continue;
        if (choice.unit.empty()) return {};  // It picks out one column; with a unit, it gives that to them all.
        column.heading.unit = read_unit(column.heading.unit_text = choice.unit);
      }
      if (name == "time") {
        time = column;
      } else if (time && column.heading.step_stress) {
        if (sets.empty() || sets.back()[1].heading.step_stress != column.heading.step_stress)
          sets.push_back({*time, column});
      }
      break;
    }
  }
  if (sets.size() < 2) return {};
  for (const DataColumns& set : sets) {
    for (const DataColumn& column : set) columns[column.index].role = column.role;
  }
  return sets;
}

/// Whether two columns hold the same readings in different units.
bool agree(const DataColumn& one, const DataColumn& other) {
  if (one.heading.unit_text == other.heading.unit_text || !one.heading.unit || !other.heading.unit) return false;
  const std::array marks{decimal_mark_in(one.cells), decimal_mark_in(other.cells)};
  double largest = 0;
  double gap = 0;
  for (std::size_t i = 0; i < one.cells.size(); ++i) {
    const double a = number_in(one.cells[i], marks[0]) * one.heading.unit->size;
    const double b = number_in(other.cells[i], marks[1]) * other.heading.unit->size;
    largest = std::fmax(largest, std::abs(a + b) / 2);
    gap = std::fmax(gap, std::abs(a - b));
  }
  return gap < 0.005 * largest;
}

bool is_net(const DataColumn* column) {
  return column != nullptr && is_corrected(column->heading.all_words());
}

class Assigner {
 public:
  Assigner(DataColumns& columns, lab::Test& test) : columns_(columns), test_(test) {}

  void assign() {
    find_date_parts(columns_, Origin::laboratory);
    for (const Role& role : roles()) {
      if (!role.is_date_field() && !has(role.name)) take_best(role);
    }
    prefer_totals(columns_);
    change_role("unused", nullptr);
    keep_own_times();
    for (const Role& role : roles()) settle_tie(role);
    choose_time();
    choose_load();
    if (!test_.as_simulated) choose_movement();
    for (DataColumn& column : columns_) {
      const bool needs_none = column.is("void_ratio") || (test_.as_simulated && column.role != nullptr);
      if (needs_none && !column.heading.unit) column.heading.unit = Unit{1, column.role->dimension.powers};
    }
  }

 private:
  [[nodiscard]] const DataColumn* find(std::string_view role) const { return column_for(columns_, role); }
  [[nodiscard]] bool has(std::string_view role) const { return find(role) != nullptr; }
  [[nodiscard]] bool is_chosen(std::string_view role) const { return has(role) && find(role)->chosen; }
  [[nodiscard]] bool is_unitless(std::string_view role) const { return has(role) && !find(role)->heading.unit; }
  void change_role(std::string_view from, const Role* to) {
    for (DataColumn& column : columns_) column.role = column.is(from) ? to : column.role;
  }
  void drop(std::string_view role) {
    if (!is_chosen(role)) change_role(role, nullptr);
  }

  /// Gives the role to all the columns that fit it best.
  void take_best(const Role& role) {
    std::map<int, std::vector<DataColumn*>, std::greater<>> candidates;
    for (DataColumn& column : columns_) {
      const int score = column.role != nullptr ? 0 : fit(column.heading, role);
      // Of a clock and an elapsed time, the one with a unit is the better; of two movements, the corrected one.
      const bool is_better = role.name == "time" ? column.heading.unit.has_value() : role.moves() && is_net(&column);
      if (score > 0 && is_used(column)) candidates[score + (is_better ? 5000 : 0)].push_back(&column);
    }
    if (candidates.empty() || (role.name == "hanger" && candidates.begin()->second.size() > 1))
      return;  // Masses of soil.
    for (DataColumn* column : candidates.begin()->second) column->role = &role;
  }

  /// Where each gauge has its own times, only those of the chosen gauge count.
  void keep_own_times() {
    const auto gauge = std::ranges::find_if(columns_, [](const DataColumn& one) { return one.chosen && one.moves(); });
    if (gauge == columns_.end()) return;
    find_time_runs(columns_);
    for (DataColumn& column : columns_) {
      const auto is_own = [&](const DataColumn& other) { return other.role == column.role && other.run == gauge->run; };
      if (!column.chosen && column.run != gauge->run && std::ranges::any_of(columns_, is_own)) column.role = nullptr;
    }
  }

  /// Of columns with equal claims, keeps the one that has a unit; or the finest, if they tell the same.
  void settle_tie(const Role& role) {
    std::vector<DataColumn*> tied;
    for (DataColumn& column : columns_) {
      if (column.role == &role) tied.push_back(&column);
    }
    if (tied.size() < 2) return;
    const auto gauge = std::ranges::find_if(columns_, &DataColumn::moves);
    if (role.tells_time() && gauge != columns_.end())
      settle_tie(*gauge->role);  // The choice of a gauge may settle both.
    change_role(role.name, nullptr);
    const auto unitless = [](const DataColumn* column) { return !column->heading.unit; };
    if (!std::ranges::all_of(tied, unitless)) std::erase_if(tied, unitless);
    const auto fineness = [](const DataColumn* column) {
      std::set<std::string_view> values;
      for (const Cell cell : column->cells) values.insert(cell.text());
      return std::pair(values.size(), -column->heading.unit.value_or(Unit{}).size);
    };
    DataColumn* best = tied.front();
    for (DataColumn* other : std::span(tied).subspan(1)) {
      if (!agree(*best, *other)) {
        throw InputError(fmt::format(
            R"(the columns "{0}" and "{1}" could both be the {2}. Choose one, by name or number, with ⟦--column {2}={3}⟧.)",
            best->name, other->name, role.name, best->index + 1));
      }
      if (fineness(other) > fineness(best)) best = other;
    }
    best->role = &role;
  }

  /// A log may keep its whole time under "Date". A curve may have a date too, but has no use for it.
  void choose_time() {
    const DataColumn* time = find("time");
    bool needs_date = time != nullptr && has_clock(time->first_cell()) && !time->holds_dates(Origin::laboratory);
    if (time == nullptr && !has("step_time") &&
        (has("month") || has("hour") || (has("date") && find("date")->holds_dates(Origin::laboratory)))) {
      const auto load =
          std::ranges::find_if(columns_, [](const DataColumn& column) { return column.is(Role::Kind::load); });
      const auto is_timed = [](const DataColumn& column) {
        return column.is("hour") || (column.is("date") && std::ranges::any_of(column.cells, [](Cell cell) {
                                       return has_clock(cell) || (cell.type() != Cell::Type::date &&
                                                                  !is_date(cell, true) && number_in(cell) > 0);
                                     }));
      };
      needs_date = load == columns_.end() || (is_log(*load) && std::ranges::any_of(columns_, is_timed));
    }
    for (DataColumn& column : columns_) {
      if (column.is(Role::Kind::date_part) && !needs_date) column.role = nullptr;
    }
    if (has("time") && is_unitless("step_time") && !test_.as_simulated) drop("step_time");
  }

  /// A log has many rows, or holds its load over most of them.
  static bool is_log(const DataColumn& load) {
    std::size_t held = 0;
    for (std::size_t i = 1; i < load.cells.size(); ++i) held += load.cells[i] == load.cells[i - 1] ? 1 : 0;
    return load.cells.size() >= 60 || 2 * held > load.cells.size();
  }

  /// Where two columns tell the same thing, the user's choice wins, and then the one that was measured.
  void choose_load() {
    if (is_chosen("force") || is_chosen("hanger")) drop("stress");
    if (is_chosen("hanger")) drop("force");
    if (has("stress") || has("force") || is_unitless("hanger")) drop("hanger");
    if (has("force") && has("stress")) {
      const std::string& words = find("stress")->heading.all_words();
      const bool derived = is_effective(words) || is_unitless("stress") || is_target(words) ||
                           (test_.specimen.diameter && has("back_pressure"));
      drop(derived && !is_unitless("force") && !is_chosen("stress") ? "stress" : "force");
    }
    if (const DataColumn* stress = find("stress");
        stress != nullptr && has("pore_pressure") && !stress->chosen &&
        (is_effective(stress->heading.all_words()) || stress->heading.words.find("′") != std::string::npos)) {
      throw InputError(fmt::format(R"(the column "{}" is an effective stress, but a log with pore pressure needs the )"
                                   "total. Name it with ⟦--column stress=NAME⟧.",
                                   stress->name));
    }
    // A load in kg or lb is what hangs on the lever, unless its name shows that it was measured on the specimen.
    const DataColumn* load = find("force");
    if (load != nullptr && !load->chosen && is_mass(load->heading.unit_text) && !is_measured_force(load->heading.words))
      change_role("force", &role_named("hanger"));
    if (!has("pore_pressure") && !test_.as_simulated) change_role("back_pressure", nullptr);
  }

  void choose_movement() {
    const std::array movements{"displacement", "height", "strain", "void_ratio"};
    if (std::ranges::any_of(movements, [&](const char* role) { return is_net(find(role)); })) {
      for (const char* role : {"displacement", "height", "strain"}) {
        if (!is_net(find(role))) drop(role);
      }
    }
    if (is_chosen("strain") || is_chosen("void_ratio") || is_chosen("height") || is_chosen("change"))
      drop("displacement");
    if (is_chosen("void_ratio")) drop("strain");
    if (is_unitless("displacement") && (has("void_ratio") || (has("strain") && !is_unitless("strain"))))
      drop("displacement");
    if (has("displacement") || is_chosen("change")) drop("height");
    if (is_unitless("strain") && (has("void_ratio") || (has("displacement") && test_.specimen.height))) drop("strain");
    if (has("displacement") || has("height") || has("strain") || has("void_ratio")) drop("change");
    const DataColumn* gauge = find(has("displacement") ? "displacement" : (has("height") ? "height" : "change"));
    if (gauge == nullptr || is_net(gauge)) drop("frame");
  }

  DataColumns& columns_;
  lab::Test& test_;
};

}  // namespace

std::vector<DataColumns> assign_roles(const Sheet& sheet, const Block& block, const ColumnChoices& choices,
                                      lab::Test& test) {
  DataColumns columns = columns_of(sheet, block, Origin::laboratory);
  std::vector<DataColumns> sets = side_by_side(columns, choices);
  if (sets.empty()) {
    apply_choices(columns, choices, Origin::laboratory);
    Assigner(columns, test).assign();
    sets = {columns};
  }
  for (DataColumns& set : sets) take_stated_units(sheet, block, set, test.assumptions);
  note_unused(std::move(columns), test.assumptions);
  return sets;
}

}  // namespace oedo
