#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/lab/dates.hpp"
#include "formats/lab/field_table.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

// The roles of the columns in a site's table.
namespace oedo {
namespace {

/// Words that mark a column as worked out from the readings.
constexpr std::string_view derived =
    "rate|daily|weekly|monthly|increment|incremental|predicted|calculated|computed|forecast|design|residual|horizontal|"
    "lateral|ratio|root|sqrt|√t|allowable|allowed|permissible|limit|trigger|target|expected|estimated|previous";

/// One that is the whole name of a column of times, or a word of it, as in "Weeks" or "Elapsed days".
std::optional<Unit> unit_of_times(const Heading& heading) {
  if (heading.unit || !heading.unit_text.empty()) return heading.unit;
  for (const std::string& word : split(heading.words, ' ')) {
    const std::optional<Unit> unit = word.size() > 2 ? read_unit(word) : std::nullopt;
    if (unit && unit->powers == dimension::time.powers) return unit;
  }
  return std::nullopt;
}

constexpr std::string_view rods = "rod|pipe|riser|buis|stange|tige|管顶|杆顶";

bool names_a_level(const Heading& heading) {
  return heading.has_datum() || fit(heading, role_named("level")) > 0 ||
         (holds(heading.words, "top") && !holds_any(heading.words, role_named("displacement").phrases));
}

/// The role of what a surveyor books beside the gauges, if the heading shows one.
const Role* survey_role(const Heading& heading) {
  const std::string& words = heading.words;
  const auto is = [&](std::string_view name) { return fit(heading, role_named(name)) > 0; };
  if (holds_any(words, derived) || holds_any(words, "settlement|original|initial|natural")) return nullptr;
  for (const char* name : {"easting", "northing"}) {
    if (is(name) && is_one_of(words, role_named(name).phrases)) return &role_named(name);
  }
  for (const char* name : {"vacuum", "soft_ground", "rod_extension", "rod_length", "water_depth"}) {
    if (is(name)) return &role_named(name);
  }
  if (is("water_level") && holds_any(words, "depth|below|bgl")) return &role_named("water_depth");
  if (is("water_level") && (names_a_level(heading) || !holds(words, "table"))) return &role_named("water_level");
  return is("fill_level") && names_a_level(heading) ? &role_named("fill_level") : nullptr;
}

/// What is not called an excess may hold the hydrostatic pressure too, unless it has the usual symbol.
const Role& piezometer_role(const Heading& heading) {
  const std::string& words = heading.words;
  if (is_excess(words)) return role_named("pressure");
  if (heading.has_datum() || (fit(heading, role_named("head")) > 0 && !holds_any(words, "pressure|tip")))
    return role_named("head");
  return role_named(holds(words, "u") && !holds(words, "total") ? "pressure" : "total_pressure");
}

/// The role that a heading shows, other than a time.
const Role* measured_role(const Heading& heading) {
  const std::string& words = heading.words;
  if (fit(heading, role_named("change")) > 0) return &role_named("change");
  if (holds_any(words, derived) || (holds(words, "reading") && holds_any(words, "no|nr|number|id|rod|staff")))
    return nullptr;
  for (const char* name : {"pressure", "head", "fill", "level", "displacement"}) {
    if (fit(heading, role_named(name)) > 0) return &role_named(name);
  }
  if (holds_any(words, rods) && holds(words, "top")) return &role_named("level");
  // A plate may be known only by its name, as in "SP-12 (mm)".
  const bool is_named = heading.unit && heading.unit->powers == dimension::length.powers &&
                        is_one_of(words.substr(0, words.find_first_of(" 0123456789")), "plate|sp|s|zakbaak|zb") &&
                        !holds_any(words, "rod|length|depth");
  return is_named || words == "s" ? &role_named("displacement") : nullptr;
}

bool is_constant(const DataColumn& column) {
  return std::ranges::all_of(column.cells, [&](Cell cell) { return is_missing(cell) || cell == column.first_cell(); });
}

/// The lower the better: a settlement, a total with no other name, a level, that of a rod, and a change or a constant.
/// But the level of the fill needs that of the plate.
int rank_of_plate(const DataColumn& column, const DataColumns& columns) {
  if (column.chosen) return 0;
  if (is_constant(column) || column.is("change")) return 7;
  if (column.is("displacement")) return is_running_total(column.heading.words) ? 4 : 3;
  const bool is_needed = column_for(columns, "fill_level") != nullptr;
  if (!holds_any(column.heading.words, rods)) return is_needed ? 1 : 5;
  return is_needed && column_for(columns, "rod_length") != nullptr ? 2 : 6;
}

void keep_best_plates(DataColumns& columns, bool keeps_still_plates) {
  const bool has_fill = column_for(columns, "fill") != nullptr;
  for (DataColumn& column : columns) {
    if (column.is("fill_level") && !column.chosen && (has_fill || is_constant(column))) column.role = nullptr;
  }
  const auto ranks =
      transformed(columns, [&](const DataColumn& one) { return is_plate(one) ? rank_of_plate(one, columns) : 7; });
  const int best = std::ranges::min(ranks);
  for (DataColumn& column : columns) {
    // A plate that is new, or stuck, has a constant settlement.
    const bool is_still = keeps_still_plates && column.is("displacement") && best == 3 && ranks[column.index] == 7;
    if (is_plate(column) && ranks[column.index] > best && !is_still) column.role = nullptr;
  }
  const bool has_levels = column_for(columns, "level") != nullptr;
  for (DataColumn& column : columns) {
    if ((column.is("rod_length") || column.is("rod_extension")) && !has_levels) column.role = nullptr;
  }
}

bool is_between_plates(const DataColumns& columns, std::size_t i) {
  return i > 0 && i + 1 < columns.size() && is_plate(columns[i - 1]) && is_plate(columns[i + 1]);
}

/// Dates are preferred to elapsed times, unless the user chooses these. Each run of time columns keeps one of either,
/// and with a date its time of day.
void keep_best_times(DataColumns& columns) {
  const auto is_dated = [](const DataColumn& one) {
    return one.is(Role::Kind::date_part) || one.holds_dates(Origin::site);
  };
  const auto is_clock = [&](const DataColumn& one) {
    return !is_dated(one) &&
           std::ranges::all_of(one.cells, [](Cell cell) { return has_clock(cell) || is_missing(cell); });
  };
  const auto any_time = [&](const auto& test) {
    return std::ranges::any_of(columns, [&](const DataColumn& one) { return one.tells_time() && test(one); });
  };
  const bool has_dates = any_time(is_dated) && !any_time([&](const DataColumn& one) {
                           return one.chosen && !is_dated(one) && !is_clock(one);
                         });
  const bool has_elapsed = !has_dates && any_time([&](const DataColumn& one) { return !is_clock(one); });
  for (DataColumn& column : columns) {
    if (!column.tells_time()) continue;
    if (has_dates && column.is("time") && is_dated(column)) column.role = &role_named("date");
    if (is_clock(column) ? !has_elapsed : is_dated(column) == has_dates) continue;
    if (is_between_plates(columns, column.index)) {
      throw InputError(
          fmt::format(R"(the column "{}" seems to time the plate beside it, but not in the form of the other )"
                      R"(times. Give all plates dates, or all elapsed times; or add ⟦--column "unused={}"⟧.)",
                      column.name, column.key));
    }
    column.role = nullptr;
  }
  find_time_runs(columns);
  const auto is_idle = [&](const DataColumn& time) {
    return std::ranges::none_of(columns, [&](const DataColumn& one) {
      return one.run == time.run && one.role != nullptr && !one.tells_time();
    });
  };
  const bool has_one_run = any_time([&](const DataColumn& one) { return one.chosen && is_idle(one); });
  for (DataColumn& column : columns) column.run = has_one_run ? 0 : column.run;
  for (DataColumn& column : columns) {
    const auto is_better = [&](const DataColumn& other) {
      const bool is_rival = other.role == column.role || (other.is("date") && column.is(Role::Kind::date_part));
      return is_rival && other.run == column.run && &other != &column &&
             (other.chosen != column.chosen ? other.chosen : other.role != column.role || other.index < column.index);
    };
    if (column.tells_time() && (is_idle(column) || std::ranges::any_of(columns, is_better))) column.role = nullptr;
  }
}

/// Whether it is such as the fill, of which a plate has one column.
bool describes_a_plate(const DataColumn& column) {
  return column.role != nullptr && !column.role->is_gauge() && !column.tells_time() && !column.is("unused");
}

void keep_one_of_each_series(DataColumns& columns) {
  for (DataColumn& column : columns) {
    if (!describes_a_plate(column)) continue;
    const bool is_chosen =
        std::ranges::any_of(columns, [&](const DataColumn& one) { return one.chosen && one.role == column.role; });
    const DataColumn* rival = first_where(columns, [&](const DataColumn& other) {
      return other.index < column.index && other.role == column.role && other.plate == column.plate;
    });
    if (rival != nullptr && (column.chosen || (column.is("fill") && !is_chosen))) {
      throw InputError(
          fmt::format(R"(the columns "{}" and "{}" could both be the {}. Choose one, as in ⟦--column "{}"⟧.)",
                      rival->name, column.name, column.role->name, column.option()));
    }
    if (!column.chosen && (is_chosen || rival != nullptr)) column.role = nullptr;
  }
}

/// Of two or three columns that do not say what they hold.
void take_by_order(DataColumns& columns, Notes& notes) {
  const auto has_values = [](const DataColumn& column) { return !column.first_cell().empty(); };
  const auto is_part = [](const DataColumn& column) {
    return column.tells_time() && !is_one_of(column.role->name, "time|date|month");
  };
  if (std::ranges::count_if(columns, has_values) - std::ranges::count_if(columns, is_part) > 3) return;
  const DataColumns before = columns;
  for (DataColumn& column : columns) {
    if (column.role != nullptr || !has_values(column)) continue;
    DataColumn named = column;
    take_site_heading(named);
    if (std::ranges::none_of(columns, &DataColumn::tells_time)) {
      column.role = &role_named("time");
    } else if (std::ranges::none_of(columns, is_plate) && named.role == nullptr && !is_date(column.first_cell()) &&
               !has_clock(column.first_cell()) && !holds_any(column.heading.words, derived) &&
               !holds_any(column.heading.words, role_named("fill").phrases)) {
      column.role = &role_named(column.heading.has_datum() ? "level" : "displacement");
    } else if (column_for(columns, "fill") == nullptr && column.heading.text.empty()) {
      column.role = &role_named("fill");
    }
  }
  prefer_totals(columns);
  std::vector<std::string> taken;
  for (const DataColumn& column : columns) {
    if (column.role != nullptr && column.role != before[column.index].role) taken.push_back(column.option());
  }
  if (!taken.empty()) notes.push_back(Note::info("columns-by-order", {{"columns", taken}}));
}

/// The column that names the plate of each row, where several stand one below another.
void find_plate_names(DataColumns& columns) {
  for (DataColumn& column : columns) {
    if (column.role != nullptr || column.heading.unit || column_for(columns, "plate") != nullptr ||
        !holds_any(column.heading.words, "plate|point|marker|instrument|gauge|id|name|location|station|zakbaak|测点"))
      continue;
    std::multiset<std::string> all;
    for (const Cell cell : column.cells) {
      if (!is_missing(cell)) all.insert(field_text(cell));
    }
    const std::set<std::string> labels(all.begin(), all.end());
    // A name may stand only in the first of its rows, and the sample of a long table may hold each name once.
    const bool are_words =
        !all.empty() && column.first_cell().empty() && holds_any(column.heading.words, "plate|zakbaak");
    if (are_words || (labels.size() >= 2 && 2 * labels.size() <= all.size())) column.role = &role_named("plate");
  }
}

/// The first word of a heading that has a digit, with the word before it if it has no letter: "SP01" or "Plate 3".
std::string plate_name_in(const Heading& heading) {
  const std::vector<std::string> words =
      split(tidy_label(heading.text.substr(0, heading.text.find_first_of("(["))), ' ');
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (std::ranges::none_of(words[i], is_digit)) continue;
    return i > 0 && std::ranges::all_of(words[i], is_digit) ? words[i - 1] + " " + words[i] : words[i];
  }
  return "";
}

/// A column belongs to the plate that its heading names. If each plate has one in some role, they go in their order.
void find_owners(DataColumns& columns) {
  std::vector<DataColumn*> plates;
  std::multiset<std::string> names;
  for (DataColumn& column : columns) {
    if (!is_plate(column)) continue;
    plates.push_back(&column);
    names.insert(column.plate = plate_name_in(column.heading));
  }
  if (plates.size() < 2) return;
  // A name above a group of columns stands only in the first, if the cells were merged.
  std::vector<std::string> groups;
  for (const DataColumn& column : columns)
    groups.push_back(column.heading.above.empty() && !groups.empty() ? groups.back()
                                                                     : tidy_label(column.heading.above));
  for (DataColumn* plate : plates) {
    if (!plate->plate.empty() && names.count(plate->plate) == 1) continue;
    const auto is_in_group = [&](const DataColumn* one) { return groups[one->index] == groups[plate->index]; };
    const bool has_group = !groups[plate->index].empty() && std::ranges::count_if(plates, is_in_group) == 1;
    plate->plate =
        has_group ? groups[plate->index] : (plate->key == plate->heading.text ? plate->key : "Column " + plate->key);
    if (has_group) plate->name = plate->plate + " " + plate->name;
  }
  std::map<const Role*, std::vector<DataColumn*>> unowned;
  for (DataColumn& column : columns) {
    if (column.role == nullptr || column.tells_time() || is_plate(column)) continue;
    const std::string words = words_of(column.heading.text);
    for (const DataColumn* plate : plates) {
      if (holds(words, words_of(plate->plate)) || groups[column.index] == plate->plate) column.plate = plate->plate;
    }
    if (column.plate.empty() && describes_a_plate(column)) unowned[column.role].push_back(&column);
  }
  for (const auto& [role, own] : unowned) {
    for (std::size_t i = 0; i < own.size() && own.size() == plates.size(); ++i) own[i]->plate = plates[i]->plate;
  }
}

}  // namespace

bool is_plate(const DataColumn& column) {
  return column.moves() && !column.is("offset") && column.place == 0;
}

void take_site_heading(DataColumn& column) {
  const Heading& heading = column.heading;
  const std::string& words = heading.words;
  const Role* role = measured_role(heading);
  const std::optional<Unit> unit = unit_of_times(heading);
  const bool names_time =
      unit ? unit->powers == dimension::time.powers : names_a_date(words) || fit(heading, role_named("time")) > 0;
  if (names_time && (role == nullptr || holds(words, "reading") || column.holds_dates(Origin::laboratory))) {
    if (!holds_any(words, derived) &&
        !holds_any(words, "install|installed|installation|report|reported|issued|entered|checked|next|due"))
      column.role = &role_named("time");
    return;
  }
  // That of "(0.01 m)" is part of a unit.
  const std::optional<double> place =
      quantity_in(heading.text.substr(0, heading.text.rfind("(" + heading.unit_text)), dimension::length);
  if (const Role* own = survey_role(heading); own != nullptr && !(place && own->series != nullptr)) {
    column.role = own;
    return;
  }
  if (role == nullptr || (role->name == "fill" && heading.has_datum()) || (role->is_piezometer() && !place)) return;
  if (role->is_piezometer()) role = &piezometer_role(heading);
  if (role->moves() && role->name != "change") {
    if (heading.has_datum()) role = &role_named("level");
    if (role->name == "level" && holds_any(words, "water|ground|groundwater|surface|gw|maaiveld|fill|embankment"))
      return;
    const bool is_aside = holds_any(words, "offset|toe|shoulder|edge|left|right|x") ||
                          (holds(words, "from") && !holds_any(words, "start|datum|baseline|initial"));
    if (is_aside && !place) return;
    if (is_aside) role = &role_named("offset");
  }
  column.role = role;
  column.place = role->is_gauge() ? place.value_or(0) : 0;
}

void assign_site_roles(DataColumns& columns, const ColumnChoices& choices, SiteUse use, Notes& notes) {
  apply_choices(columns, choices, Origin::site);
  find_date_parts(columns, Origin::site);
  for (DataColumn& column : columns) {
    if (column.role == nullptr && std::ranges::any_of(column.cells, has_digit)) take_site_heading(column);
  }
  // Dates that no heading names serve if there are no other times, or if they may be those of a further plate.
  for (DataColumn& column : columns) {
    const bool is_wanted = column.heading.text.empty() || is_between_plates(columns, column.index) ||
                           std::ranges::none_of(columns, &DataColumn::tells_time);
    if (column.role == nullptr && is_wanted && is_date(column.first_cell())) column.role = &role_named("time");
  }
  prefer_totals(columns);
  keep_best_plates(columns, use.each_plate);
  find_owners(columns);
  keep_one_of_each_series(columns);
  find_plate_names(columns);
  take_by_order(columns, notes);
  for (DataColumn& column : columns) {
    if (column.is("unused") || (!use.has_case && !column.chosen && column.place != 0)) column.role = nullptr;
    if (column.is("time") && !names_a_date(column.heading.words)) column.heading.unit = unit_of_times(column.heading);
  }
  const bool has_gauge = std::ranges::any_of(columns, [&](const DataColumn& one) {
    return use.has_case ? one.role != nullptr && one.role->is_gauge() : is_plate(one);
  });
  if (has_gauge) keep_best_times(columns);
  const bool has_time = std::ranges::any_of(columns, &DataColumn::tells_time);
  if (has_time && has_gauge) return;
  throw InputError(fmt::format(
      "does not show which of its columns ({}) is the {}. Name them, by name or number, as in {}⟦--column "
      "displacement=2:mm⟧ ⟦--column fill=3:m⟧. For levels, write level in place of displacement, and for the "
      "settlement since the reading before, write change.",
      fmt::join(quoted_names(columns), ", "), has_time ? "settlement of a plate on the centre line" : "time",
      has_time ? "" : "⟦--column time=1⟧ "));
}

}  // namespace oedo
