#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/lab/columns.hpp"
#include "formats/lab/dates.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

// Which table of a file holds the readings of a site, and the roles of its columns.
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

/// The role that a heading shows, other than a time.
const Role* measured_role(const Heading& heading) {
  const std::string& words = heading.words;
  if (fit(heading, role_named("change")) > 0) return &role_named("change");
  if (holds_any(words, derived) || (holds(words, "reading") && holds_any(words, "no|nr|number|id|rod|staff")))
    return nullptr;
  for (const Role& role : roles(Origin::site)) {
    if (!role.tells_time() && fit(heading, role) > 0) return &role;
  }
  // A plate may be known only by its name, as in "SP-12 (mm)".
  const bool is_named = heading.unit && heading.unit->powers == dimension::length.powers &&
                        is_one_of(words.substr(0, words.find_first_of(" 0123456789")), "plate|sp|s|zakbaak|zb") &&
                        !holds_any(words, "rod|length|depth");
  return is_named || words == "s" ? &role_named("displacement") : nullptr;
}

/// Gives a column the role and the place that its heading shows, if it shows any.
void take_heading(DataColumn& column) {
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
  if (role == nullptr || (role->name == "fill" && heading.has_datum())) return;
  // That of "(0.01 m)" is part of a unit.
  const std::optional<double> place =
      quantity_in(heading.text.substr(0, heading.text.rfind("(" + heading.unit_text)), dimension::length);
  // What is not called an excess may hold the hydrostatic pressure too, unless it has the usual symbol.
  if (role->name == "pressure" && !(place && (is_excess(words) || holds(words, "u")))) return;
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
  column.place = role->series == nullptr ? place.value_or(0) : 0;
}

/// How many of a time and a plate the headings name.
int roles_named(const std::vector<Heading>& headings, const ColumnChoices& choices) {
  bool time = false;
  bool plate = false;
  for (const Heading& heading : headings) {
    DataColumn column{{}, heading};
    take_heading(column);
    for (const ColumnChoice& choice : choices) column.role = choice.names(heading) ? choice.role : column.role;
    time = time || column.tells_time() || fit(heading, role_named("month")) > 0;
    plate = plate || is_plate(column);
  }
  return (time ? 1 : 0) + (plate ? 1 : 0);
}

/// A header that names a time and a plate is best, then one that names either, then any row of names, and then none.
std::vector<Block> site_blocks(const Sheet& sheet, const ColumnChoices& choices) {
  const auto are_names = [](const std::vector<Heading>& headings) {
    return std::ranges::none_of(headings, [](const Heading& one) { return looks_numeric(one.text); }) &&
           std::ranges::count_if(headings, [](const Heading& one) { return !one.text.empty(); }) >= 2;
  };
  std::vector<Block> blocks;
  for (const int wanted : {2, 1, 0}) {
    blocks = find_blocks(sheet, Origin::site, [&](const std::vector<Heading>& headings) {
      return (wanted == 2 || are_names(headings)) && roles_named(headings, choices) >= wanted;
    });
    if (blocks.empty() || blocks[0].header_row != blocks[0].first) return blocks;
  }
  // With no header, the first rows may lack their last cells.
  while (blocks[0].first > 0 && std::ranges::any_of(sheet.cells(blocks[0].first - 1), looks_numeric)) --blocks[0].first;
  blocks[0].header_row = blocks[0].first;
  return blocks;
}

/// The lower the better: a settlement, a total with no other name, a level, that of a rod, and a change or a constant.
int rank_of_plate(const DataColumn& column) {
  if (column.chosen) return 0;
  if (std::ranges::all_of(column.cells, [&](Cell cell) { return is_missing(cell) || cell == column.first_cell(); }))
    return 5;
  if (column.is("displacement")) return is_running_total(column.heading.words) ? 2 : 1;
  if (column.is("level")) return holds_any(column.heading.words, "rod|pipe|riser") ? 4 : 3;
  return 5;
}

void keep_best_plates(DataColumns& columns) {
  int best = 5;
  for (const DataColumn& column : columns) best = is_plate(column) ? std::min(best, rank_of_plate(column)) : best;
  for (DataColumn& column : columns)
    column.role = is_plate(column) && rank_of_plate(column) > best ? nullptr : column.role;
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

/// A site has one column of fill, and of any other such series.
void keep_one_of_each_series(DataColumns& columns) {
  for (DataColumn& column : columns) {
    if (column.role == nullptr || column.role->series == nullptr) continue;
    const bool is_chosen =
        std::ranges::any_of(columns, [&](const DataColumn& one) { return one.chosen && one.role == column.role; });
    if (is_chosen && !column.chosen) column.role = nullptr;
    const auto rival = std::ranges::find_if(columns, [&](const DataColumn& other) {
      return &other != &column && other.role == column.role && other.chosen == column.chosen;
    });
    if (column.role == nullptr || rival == columns.end()) continue;
    throw InputError(
        fmt::format(R"(the columns "{}" and "{}" could both be the {}. Choose one, as in ⟦--column "{}"⟧.)",
                    column.name, rival->name, column.role->name, rival->option()));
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
    take_heading(named);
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

/// Readings of several plates, one below another, would pass for those of one.
void refuse_labelled_plates(const DataColumns& columns) {
  for (const DataColumn& column : columns) {
    if (column.role != nullptr || column.heading.unit ||
        !holds_any(column.heading.words, "plate|point|marker|instrument|gauge|id|name|zakbaak"))
      continue;
    std::multiset<std::string> all;
    for (const Cell cell : column.cells) {
      if (!is_missing(cell)) all.insert(field_text(cell));
    }
    const std::set<std::string> labels(all.begin(), all.end());
    if (labels.size() < 2 || 2 * labels.size() > all.size()) continue;
    throw InputError(fmt::format(R"(the column "{}" names several plates, such as "{}" and "{}". Give each plate a )"
                                 "column or a file of its own, or rename that column if they are one.",
                                 column.name, *labels.begin(), *labels.rbegin()));
  }
}

void assign_site_roles(DataColumns& columns, const ColumnChoices& choices, bool has_case, Notes& notes) {
  apply_choices(columns, choices, Origin::site);
  find_date_parts(columns, Origin::site);
  for (DataColumn& column : columns) {
    if (column.role == nullptr && std::ranges::any_of(column.cells, has_digit)) take_heading(column);
  }
  // Dates that no heading names serve if there are no other times, or if they may be those of a further plate.
  for (DataColumn& column : columns) {
    const bool is_wanted = column.heading.text.empty() || is_between_plates(columns, column.index) ||
                           std::ranges::none_of(columns, &DataColumn::tells_time);
    if (column.role == nullptr && is_wanted && is_date(column.first_cell())) column.role = &role_named("time");
  }
  prefer_totals(columns);
  keep_best_plates(columns);
  keep_one_of_each_series(columns);
  refuse_labelled_plates(columns);
  take_by_order(columns, notes);
  for (DataColumn& column : columns) {
    if (column.is("unused") || (!has_case && !column.chosen && column.place != 0)) column.role = nullptr;
    if (column.is("time") && !names_a_date(column.heading.words)) column.heading.unit = unit_of_times(column.heading);
  }
  if (std::ranges::any_of(columns, is_plate)) keep_best_times(columns);
  const bool has_time = std::ranges::any_of(columns, &DataColumn::tells_time);
  if (has_time && std::ranges::any_of(columns, is_plate)) return;
  throw InputError(fmt::format(
      "does not show which of its columns ({}) is the {}. Name them, by name or number, as in {}⟦--column "
      "displacement=2:mm⟧ ⟦--column fill=3:m⟧. For levels, write level in place of displacement, and for the "
      "settlement since the reading before, write change.",
      fmt::join(quoted_names(columns), ", "), has_time ? "settlement of a plate on the centre line" : "time",
      has_time ? "" : "⟦--column time=1⟧ "));
}

const Block& longest(const std::vector<Block>& blocks) {
  return *std::ranges::max_element(blocks, {}, [](const Block& block) { return block.end - block.first; });
}

/// The first visible sheet whose header names its readings, or else the one with most. The others are named.
std::pair<const Sheet*, std::vector<Block>> best_sheet(const std::vector<Sheet>& sheets, const ColumnChoices& choices,
                                                       Notes& notes) {
  std::pair<const Sheet*, std::vector<Block>> best;
  std::tuple<bool, bool, std::size_t> most;
  for (const Sheet& sheet : sheets) {
    std::vector<Block> blocks = site_blocks(sheet, choices);
    if (blocks.empty()) continue;
    const Block& main = longest(blocks);
    const bool is_named = roles_named(main.headings, choices) == 2;
    const std::tuple merit(!sheet.hidden, is_named, is_named ? 0 : main.end - main.first);
    if (best.first != nullptr && merit <= most) continue;
    best = {&sheet, std::move(blocks)};
    most = merit;
  }
  if (best.first == nullptr) {
    throw InputError(
        "holds no readings that oedo can find. It needs a column of dates or days and one of settlements, with a row "
        "for each reading. A date needs its year, and a settlement must be a plain number, with its unit in the "
        "heading.");
  }
  note_other_sheets(sheets, *best.first, notes);
  return best;
}

}  // namespace

bool is_plate(const DataColumn& column) {
  return column.moves() && !column.is("offset") && column.place == 0;
}

FieldTable read_field_table(const std::vector<Sheet>& sheets, const ColumnChoices& choices, bool has_case,
                            Notes& notes) {
  const auto [sheet, blocks] = best_sheet(sheets, choices, notes);
  const Block& main = longest(blocks);
  DataColumns columns = columns_of(*sheet, main, Origin::site);
  assign_site_roles(columns, choices, has_case, notes);
  FieldTable table{.may_be_in_metres = !take_stated_units(*sheet, main, columns, notes)};
  note_unused(columns, notes);
  std::vector<std::size_t> titles;
  for (std::size_t row = 0; row < blocks[0].header_row; ++row) {
    if (std::ranges::count_if(sheet->cells(row), looks_numeric) >= 2) titles.push_back(sheet->number(row));
  }
  if (!titles.empty()) notes.push_back(note_of_rows("rows-of-titles", Severity::note, titles));
  const auto is_same = [](const Heading& a, const Heading& b) {
    return a.text == b.text && a.unit_text == b.unit_text;
  };
  for (const Block& block : blocks) {
    if (!std::ranges::equal(block.headings, main.headings, is_same)) {
      notes.push_back(
          Note::warning("other-table", {{"row", sheet->number(block.first)}, {"main", sheet->number(main.first)}}));
      continue;
    }
    std::size_t left_out = 0;
    for (const Part& part : read_rows(*sheet, block, columns, Origin::site, notes, left_out)) {
      Part& all = table.part;
      for (std::size_t i = 0; i < all.columns.size(); ++i) append(all.columns[i].cells, part.columns[i].cells);
      if (all.columns.empty()) all.columns = part.columns;
      append(all.rows, part.rows);
    }
  }
  if (table.part.rows.empty()) throw InputError("has no row with a reading. Check ⟦--column⟧.");
  return table;
}

}  // namespace oedo
