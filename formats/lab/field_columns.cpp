#include "formats/lab/field_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using Kind = FieldRole::Kind;
using Columns = std::vector<FieldColumn>;
constexpr std::array<std::string_view, 6> kind_names{"time", "displacement", "level", "offset", "pressure", "fill"};

constexpr std::string_view fills =
    "fill|surcharge|embankment|preload|ophoging|ophoogdikte|voorbelasting|schuttung|schutthohe|dammhohe|auflast|"
    "remblai|relleno|terraplen|填土|填筑|堆载";
constexpr std::string_view levels = "level|elevation|elev|rl|nap|aod|niveau|cota|高程|标高";
constexpr std::string_view settlements = "settle|settlements|settlment|sett|subsidence";
constexpr std::string_view derived =
    "rate|daily|weekly|monthly|increment|incremental|predicted|calculated|computed|forecast|design|residual|horizontal|"
    "lateral|ratio";

/// A length among the words of a heading, as in "u at 4 m (kPa)".
std::optional<double> place_in(std::string_view text) {
  for (std::size_t at = text.find_first_of("0123456789"); at != npos; at = text.find_first_of("0123456789", at)) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789.,", at), text.size());
    const std::size_t from = std::min(text.find_first_not_of(' ', end), text.size());
    const std::string_view unit = text.substr(from, text.find_first_of(" _,;()[]", from) - from);
    const std::string_view number = text.substr(at, end - at);
    // That of "SP-1 m" is part of a name, and that of "(0.01 m)" is part of a unit.
    const bool apart = at > 0 && std::string_view(" _@=").find(text[at - 1]) != npos;
    const double value = number_in(number, number.find(',') == npos ? '.' : ',');
    if (apart && is_one_of(unit, "m|ft") && value >= 0) return value * parse_unit(unit).value_or(Unit{}).size;
    at = end;
  }
  return std::nullopt;
}

bool has(const Columns& columns, Kind kind) {
  return std::any_of(columns.begin(), columns.end(),
                     [&](const FieldColumn& column) { return column.role && column.role->kind == kind; });
}

bool has_plate(const Columns& columns) {
  return std::any_of(columns.begin(), columns.end(),
                     [](const FieldColumn& column) { return column.role && column.role->is_plate(); });
}

bool has_values(const FieldColumn& column) {
  return std::any_of(column.text.cells.begin(), column.text.cells.end(),
                     [](std::string_view cell) { return looks_numeric(cell) || is_worded_stamp(cell); });
}

bool has_dates(const FieldColumn& column) {
  const Fields& cells = column.text.cells;
  const auto first = std::find_if_not(cells.begin(), cells.end(), is_missing);
  return first != cells.end() && (date_in(*first, false) > 0 || date_in(*first, true) > 0);
}

std::string names_of(const Columns& columns, bool only_unused) {
  std::string names;
  for (const FieldColumn& column : columns) {
    const bool blank = std::all_of(column.text.cells.begin(), column.text.cells.end(), is_missing);
    if (!(only_unused && column.role) && !(blank && column.heading.text.empty()) && names.size() < 600)
      names += fmt::format(R"({}"{}")", names.empty() ? "" : ", ", column.text.name);
  }
  return names;
}

void take_choice(Columns& columns, const FieldChoice& choice) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    FieldColumn& column = columns[i];
    if (!choice.column.names(column.heading, i)) continue;
    if (column.role)
      throw InputError(fmt::format(R"(the column "{}" is chosen twice. Give it one ⟦--column⟧.)", column.text.name));
    if ((choice.role.kind == Kind::time || choice.role.kind == Kind::fill) && has(columns, choice.role.kind))
      throw InputError(fmt::format("two columns are chosen for the {}. Give one ⟦--column⟧.", choice.role.name()));
    column.role = choice.role;
    column.chosen = true;
    if (!choice.column.unit.empty()) {
      column.heading.unit_text = choice.column.unit;
      column.heading.unit = read_unit(choice.column.unit);
    }
    return;
  }
  throw InputError(fmt::format(R"(there is no column "{}". Choose among {}, by name or number.)", choice.column.name,
                               names_of(columns, false)));
}

/// Headings give a role that the user has not. Dates are preferred to elapsed times, and settlements to levels.
void take_headings(Columns& columns) {
  const bool plate_chosen = has_plate(columns);
  for (const bool first_choice : {true, false}) {
    const bool had_plate = has_plate(columns);
    for (FieldColumn& column : columns) {
      const std::optional<FieldRole> role = column.role ? std::nullopt : field_role(column.heading);
      const Fields& cells = column.text.cells;
      if (!role || std::none_of(cells.begin(), cells.end(),
                                [](std::string_view cell) { return std::any_of(cell.begin(), cell.end(), is_digit); }))
        continue;
      if (role->kind == Kind::time && (has(columns, Kind::time) || (first_choice && !has_dates(column)))) continue;
      if (role->is_plate() && (plate_chosen || had_plate || (first_choice && role->kind == Kind::level))) continue;
      if (role->kind == Kind::fill && has(columns, Kind::fill)) {
        if (std::any_of(columns.begin(), columns.end(),
                        [](const FieldColumn& one) { return one.chosen && one.role->kind == Kind::fill; }))
          continue;
        throw InputError(fmt::format(
            R"(more than one column could be the fill. Choose that of its whole thickness, as in ⟦--column "fill={}"⟧.)",
            column.text.name));
      }
      column.role = role;
    }
  }
}

/// Of two or three columns that do not say what they hold.
void take_by_order(Columns& columns, lab::FieldRecord& record) {
  if (std::count_if(columns.begin(), columns.end(), has_values) > 3) return;
  std::string taken;
  for (FieldColumn& column : columns) {
    if (column.role || !has_values(column)) continue;
    if (!has(columns, Kind::time)) {
      column.role = {Kind::time};
    } else if (!has_plate(columns) && !field_role(column.heading) && !holds_stamps(column.text.cells) &&
               !holds_any(column.heading.words, derived) && !holds_any(column.heading.words, fills)) {
      column.role = {Kind::displacement};
    } else if (!has(columns, Kind::fill) && column.heading.text.empty()) {
      column.role = {Kind::fill};
    } else {
      continue;
    }
    taken += fmt::format(R"({}"{}" as the {})", taken.empty() ? "" : ", ", column.text.name,
                         column.role->is_plate() ? "settlement" : column.role->name());
  }
  if (!taken.empty()) {
    record.notes.push_back(
        fmt::format("No heading says what they hold, so columns are taken by their order: {}. If that is wrong, give "
                    "⟦--column⟧.",
                    taken));
  }
}

/// Readings of several plates, one below another, would pass for those of one.
void refuse_labelled_plates(const Columns& columns) {
  for (const FieldColumn& column : columns) {
    if (column.role || column.heading.unit ||
        !holds_any(column.heading.words, "plate|point|marker|instrument|gauge|id|name|zakbaak"))
      continue;
    Fields cells = column.text.cells;
    std::erase_if(cells, is_missing);
    const std::set<std::string_view> labels(cells.begin(), cells.end());
    if (labels.size() < 2 || 2 * labels.size() > cells.size()) continue;
    throw InputError(fmt::format(R"(the column "{}" names several plates, such as "{}" and "{}". Give each plate a )"
                                 "column or a file of its own, or rename that column if they are one.",
                                 column.text.name, field_text(*labels.begin()), field_text(*labels.rbegin())));
  }
}

FieldRole read_role(std::string_view text) {
  const std::string_view whole = text.substr(0, text.find('='));
  const std::size_t at = whole.find('@');
  const std::string_view name = trim(whole.substr(0, at));
  const auto* found = std::find(kind_names.begin(), kind_names.end(), name == "settlement" ? "displacement" : name);
  FieldRole role{static_cast<Kind>(found - kind_names.begin())};
  const bool needs_place = name == "offset" || name == "pressure";
  if (whole == text || found == kind_names.end() || (at == npos ? needs_place : name == "time" || name == "fill")) {
    throw InputError(
        fmt::format("⟦--column {}⟧: write it as role=NAME:unit, where the role is time, displacement, level, fill, "
                    R"(displacement@DEPTH, pressure@DEPTH or offset@DISTANCE, as in "pressure@4 m=P1:kPa".)",
                    text));
  }
  try {
    if (at != npos) role.place = parse_quantity(trim(whole.substr(at + 1)), dimension::length);
  } catch (const QuantityError& error) {
    throw InputError(fmt::format(R"(⟦--column {}⟧: "{}" {})", text, whole.substr(at + 1), error.what()));
  }
  if (role.place < 0 && role.kind != Kind::offset)
    throw InputError(
        fmt::format("⟦--column {}⟧: give the depth below the original ground, as a positive length.", text));
  return role;
}

}  // namespace

std::string FieldRole::name() const {
  const std::string word(kind_names.at(static_cast<std::size_t>(kind)));
  return place == 0 && kind != Kind::offset && kind != Kind::pressure ? word : fmt::format("{}@{:g} m", word, place);
}

std::string FieldColumn::option(std::string_view unit) const {
  return fmt::format(R"(⟦--column "{}={}:{}"⟧)", role.value_or(FieldRole{}).name(), text.name, unit);
}

std::vector<FieldChoice> read_field_choices(const std::vector<std::string>& texts) {
  std::vector<FieldChoice> choices;
  for (const std::string_view text : texts) {
    const FieldRole role = read_role(text);
    const ColumnChoice column = read_column_choice(nullptr, text.substr(text.find('=') + 1));
    if (!column.unit.empty() && !read_unit(column.unit) &&
        !(role.kind == Kind::time && is_one_of(column.unit, "dmy|mdy"))) {
      throw InputError(
          fmt::format(R"(⟦--column {}⟧: "{}" is not a unit. Use one such as d, mm, cm, m or kPa.)", text, column.unit));
    }
    choices.push_back({role, column});
  }
  return choices;
}

bool is_level(std::string_view words) {
  return holds_any(words, levels) && !holds_any(words, "settlement|change");
}

std::optional<Unit> unit_of_times(const Heading& heading) {
  if (heading.unit || !heading.unit_text.empty()) return heading.unit;
  for (const std::string& word : split(heading.words, ' ')) {
    const std::optional<Unit> unit = word.size() > 2 ? read_unit(word) : std::nullopt;
    if (unit && unit->powers == dimension::time.powers) return unit;
  }
  return std::nullopt;
}

std::optional<FieldRole> field_role(const Heading& heading) {
  const std::string& words = heading.words;
  if (holds_any(words, derived)) return std::nullopt;
  const auto is_in = [&](const Dimension& one) { return !heading.unit || heading.unit->powers == one.powers; };
  const std::optional<double> place = place_in(heading.text);
  if (fit_words(words, role_named("pore_pressure"), true) > 0 || holds_any(words, "u|Δu|piezometer|excess")) {
    // What is not called an excess may hold the hydrostatic pressure too, unless it has the usual symbol.
    if (place && (is_excess(words) || holds(words, "u"))) return FieldRole{Kind::pressure, *place};
    return std::nullopt;
  }
  if (is_in(dimension::length)) {
    const bool level = is_level(words);
    const std::string first_word = words.substr(0, words.find_first_of(" 0123456789"));
    const bool settles =
        holds_any(words, settlements) || words == "s" ||
        (heading.unit && is_one_of(first_word, "plate|sp|s") && !holds_any(words, "rod|length|depth")) ||
        (fit_words(words, role_named("displacement"), true) > 0 && !is_date(words) &&
         (!holds(words, "reading") || words == "reading"));
    if (holds_any(words, fills) && (level || !settles))
      return level ? std::nullopt : std::optional(FieldRole{Kind::fill});
    if (level && holds_any(words, "water|ground|groundwater|surface|gw")) return std::nullopt;
    const bool aside = holds_any(words, "offset|toe|shoulder|edge|left|right|from|x");
    if ((settles || level) && aside) return place ? std::optional(FieldRole{Kind::offset, *place}) : std::nullopt;
    if (settles || level) return FieldRole{level ? Kind::level : Kind::displacement, place.value_or(0)};
  }
  const bool timed = fit_words(words, role_named("time"), true) > 0 || is_date(words) || unit_of_times(heading);
  return timed && is_in(dimension::time) ? std::optional(FieldRole{Kind::time}) : std::nullopt;
}

void assign_field_roles(Columns& columns, const std::vector<FieldChoice>& choices, lab::FieldRecord& record) {
  for (const FieldChoice& choice : choices) take_choice(columns, choice);
  take_headings(columns);
  if (!has(columns, Kind::time) && std::count_if(columns.begin(), columns.end(), has_dates) == 1) {
    FieldColumn& dates = *std::find_if(columns.begin(), columns.end(), has_dates);
    if (!dates.role) dates.role = {Kind::time};
  }
  refuse_labelled_plates(columns);
  take_by_order(columns, record);
  if (!has(columns, Kind::time) || !has_plate(columns)) {
    throw InputError(fmt::format(
        "does not show which of its columns ({}) is the {}. Name them, by name or number, as in {}"
        "⟦--column displacement=2:mm⟧ ⟦--column fill=3:m⟧.",
        names_of(columns, false), has(columns, Kind::time) ? "settlement of a plate on the centre line" : "time",
        has(columns, Kind::time) ? "" : "⟦--column time=1⟧ "));
  }
  if (const std::string unused = names_of(columns, true); !unused.empty())
    record.notes.push_back(fmt::format("These columns are not used: {}. To use one, give ⟦--column⟧.", unused));
}

}  // namespace oedo
