#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/columns.hpp"
#include "formats/lab/dates.hpp"
#include "formats/lab/words.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// A date as a count of some unit. No test or site lasts long enough for an elapsed time to begin in its range.
struct DateCount {
  double size;
  Range first;
  double at_1970;
};
constexpr auto date_counts = std::to_array<DateCount>(
    {{day, {25'000, 75'000}, 25'569}, {1, {6e8, 4e9}, 0}, {1e-3, {6e11, 4e12}, 0}, {year, {1900, 2100}, 1970}});

/// Of a column of numbers; null if they are no such count.
const DateCount* date_count_of(const DataColumn& column, Origin origin) {
  const double first = number_in(column.first_cell(), decimal_mark_in(column.cells));
  const std::optional<Unit>& unit = column.heading.unit;
  for (const DateCount& count : date_counts) {
    const bool needs_no_unit =
        count.size <= 1 || (count.size == day && (origin == Origin::site || names_a_date(column.heading.words)));
    if (count.first.contains(first) && (unit ? unit->size == count.size : needs_no_unit)) return &count;
  }
  return nullptr;
}

/// Digits alone, as in 20240325, are a date if they all are. Under a heading that names no date, the year must lead.
bool holds_written_dates(const DataColumn& column) {
  const Cell first = column.first_cell();
  if (is_date(first)) return true;
  const bool is_named = names_a_date(column.heading.words) || is_one_of(column.heading.unit_text, "dmy|mdy|ymd");
  const bool year_leads = first.text().size() >= 8 && is_one_of(first.text().substr(0, 2), "19|20");
  return column.heading.unit.value_or(Unit{day}).size == day && (is_named || year_leads) && is_date(first, true);
}

/// That which the user gives, or a heading such as "Date (mm/dd/yyyy)" shows.
std::string stated_order(const DataColumns& run) {
  for (const DataColumn& column : run) {
    if (is_one_of(column.heading.unit_text, "dmy|mdy|ymd")) return column.heading.unit_text;
  }
  for (const DataColumn& column : run) {
    const std::string text = lower_case(column.heading.text + column.heading.unit_text);
    const auto [d, m, y] = std::tuple(text.find("dd"), text.find("mm"), text.find("yy"));
    if (std::max({d, m, y}) != npos) return y < m ? "ymd" : (d < m ? "dmy" : "mdy");
  }
  return "";
}

/// Under a heading such as "Date", numbers such as 25.03 and 01.04 are dates with no year.
void require_year(const DataColumn& column) {
  if (column.heading.unit || !names_a_date(column.heading.words)) return;
  const char mark = decimal_mark_in(column.cells);
  lab::Series days = transformed(column.cells, [&](Cell cell) { return number_in(cell, mark); });
  std::erase_if(days, std::not_fn(lab::is_known));
  if (std::ranges::is_sorted(days) || std::ranges::is_sorted(days, std::greater())) return;
  throw InputError(fmt::format(
      R"(the column "{}" holds neither whole dates nor days in order. Write each date with its year.)", column.name));
}

}  // namespace

bool DataColumn::holds_dates(Origin origin) const {
  return holds_written_dates(*this) || date_count_of(*this, origin) != nullptr;
}

ValueReader::ValueReader(const Part& part, Origin origin, char mark, Guess guess, Notes& notes)
    : rows_(part.rows), origin_(origin), given_mark_(mark), guess_(std::move(guess)), notes_(notes) {
  // A column may not show its decimal mark itself, as when all its numbers are whole or have three decimals.
  std::vector<char> marks;
  for (const DataColumn& column : part.columns) {
    if (column.is(Role::Kind::label)) continue;
    require_values(column, rows_);
    if (!has_clock(column.first_cell()) && !is_date(column.first_cell()))
      marks.push_back(decimal_mark_in(column.cells));
  }
  shared_mark_ = decimal_mark_among(marks);
}

lab::Series ValueReader::numbers(const NamedCells& column) const {
  const char own = given_mark_ != 0 ? given_mark_ : decimal_mark_in(column.cells);
  return read_numbers(column, rows_, own != 0 ? own : shared_mark_);
}

double ValueReader::unit_size(const DataColumn& column, const lab::Series& values) {
  std::optional<Unit> unit = column.heading.unit;
  if (const std::string_view guess = unit || !column.heading.unit_text.empty() ? "" : guess_(column, values);
      !guess.empty()) {
    unit = read_unit(guess);
    notes_.push_back(Note::info(column.is("strain") ? "strain-unit-assumed" : "unit-assumed",
                                {{"column", column.name}, {"unit", guess}, {"option", column.option()}}));
  }
  if (!unit) wanted_ += fmt::format(R"( ⟦--column "{}:UNIT"⟧)", column.option());
  if (!unit || unit->powers == column.role->dimension.powers) return unit.value_or(Unit{}).size;
  if (column.role->is_piezometer() && unit->powers == dimension::length.powers)
    return unit->size * lab::water_unit_weight;
  throw InputError(fmt::format(R"(the column "{}" is in {}, which does not suit its role. Choose another column, or )"
                               R"(give its unit, as in ⟦--column "{}:{}"⟧.)",
                               column.name, column.heading.unit_text, column.option(),
                               column.role->dimension.unit.empty() ? "%" : column.role->dimension.unit));
}

void ValueReader::require_units() const {
  if (wanted_.empty()) return;
  throw InputError(
      fmt::format("a column has no unit that oedo knows. Add{}, with a unit such as s, min, d, mm, m, ft, 0.002 mm, "
                  "kN, kPa or %.{}",
                  wanted_,
                  origin_ == Origin::site && wanted_.find("displacement") != npos
                      ? " For levels, write level in place of displacement."
                      : ""));
}

lab::Series ValueReader::quantities(DataColumn& column) {
  // A cell may bring its own unit, as "15 s" and "2 h" do. Only strains in per cent speak for the whole column.
  lab::Series sizes;
  for (std::size_t i = 0; i < column.cells.size(); ++i) {
    const std::string_view text = column.cells[i].text();
    const bool is_fraction = column.cells[i].type() == Cell::Type::percent;
    if (!is_fraction && (text.empty() || is_digit(text.back()))) continue;
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::optional<Unit> unit = is_fraction ? Unit{} : (end == 0 ? std::nullopt : read_unit(text.substr(end)));
    if (!unit || unit->powers != column.role->dimension.powers ||
        (column.role->dimension.unit.empty() && !(column.is("strain") && (is_fraction || text.ends_with('%')))))
      continue;
    sizes.resize(column.cells.size(), NAN);
    sizes[i] = unit->size;
    column.cells[i] = {text.substr(0, end), is_fraction ? Cell::Type::number : Cell::Type::text};
  }
  lab::Series values = numbers(column);
  double size = !sizes.empty() && column.is("strain") ? 0.01 : NAN;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i]) || (!sizes.empty() && values[i] == 0)) continue;
    const bool has_own = !sizes.empty() && !std::isnan(sizes[i]);
    if (!has_own && std::isnan(size)) size = unit_size(column, values);
    values[i] *= has_own ? sizes[i] : size;
  }
  return values;
}

lab::Series ValueReader::dates(const DataColumn& column, const DataColumns& run) {
  const DateCount* count = holds_written_dates(column) ? nullptr : date_count_of(column, origin_);
  if (count == nullptr) {
    const std::string order = stated_order(run);
    const std::string option = (run.size() > 1 && column.is("date") ? "date=" : "time=") + column.key;
    return read_dates(column, rows_, {order, option, origin_ == Origin::site}, notes_);
  }
  lab::Series values = numbers(column);
  for (double& value : values) value = std::round((value - count->at_1970) * count->size * 1000) / 1000;
  notes_.push_back(Note::info("dates-as-numbers", {{"column", column.name}, {"count", count - date_counts.data()}}));
  return values;
}

lab::Series ValueReader::dates_from_parts(const DataColumns& run) {
  const DataColumn* days = column_for(run, "day");
  const DataColumn* months = column_for(run, "month");
  const DataColumn* years = column_for(run, "year");
  if (months == nullptr || years == nullptr) {
    throw InputError(
        "has a date in separate columns, but lacks the month or the year. Add that column, or choose a "
        "column of elapsed times with ⟦--column time=NAME⟧.");
  }
  std::vector<std::string> texts(rows_.size());
  NamedCells joined{fmt::format("{}, {} and so on", years->name, months->name)};
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Cell day_cell = days != nullptr ? days->cells[i] : Cell("1");
    if (!is_missing(day_cell) && !is_missing(months->cells[i]) && !is_missing(years->cells[i]))
      texts[i] = fmt::format("{}-{}-{}", years->cells[i].text(), months->cells[i].text(), day_cell.text());
    joined.cells.emplace_back(texts[i]);
  }
  return read_dates(joined, rows_, {"ymd"}, notes_);
}

/// Times that begin near zero are elapsed. Others are those of a clock, which starts again at midnight.
lab::Series ValueReader::since_first(lab::Series clock, bool has_half_days) {
  const auto first = std::ranges::find_if(clock, lab::is_known);
  if (first == clock.end() || (!has_half_days && *first <= 10 * minute)) return clock;
  notes_.push_back(Note::info("clock-times"));
  double added = -*first;
  double last = 0;
  for (double& time : clock) {
    // A small step back is not midnight but a fault, and is left to be found.
    if (time < last - hour) added += day;
    if (lab::is_known(time)) last = time;
    time += added;
  }
  return clock;
}

ValueReader::Times ValueReader::times(DataColumns run) {
  DataColumn* time = first_where(run, [](const DataColumn& column) { return column.is(Role::Kind::time); });
  if (time != nullptr && time->holds_dates(origin_)) return {dates(*time, run), true};
  if (time != nullptr && !has_clock(time->first_cell())) {
    if (origin_ == Origin::site) require_year(*time);
    return {quantities(*time)};
  }
  if (time != nullptr && run.size() == 1) {
    if (origin_ == Origin::site)
      throw bad_cell(*time, rows_, 0, "has no date. Choose dates or days with ⟦--column time=NAME⟧.");
    const std::string_view first = time->first_cell().text();
    return {since_first(read_clock(*time, rows_, false), first.ends_with('M') || first.ends_with('m'))};
  }
  const DataColumn* date = column_for(run, "date");
  const bool is_elapsed = origin_ == Origin::laboratory && date == nullptr && column_for(run, "month") == nullptr &&
                          column_for(run, "hour") != nullptr;
  lab::Series seconds(rows_.size());
  if (!is_elapsed) seconds = date != nullptr ? dates(*date, run) : dates_from_parts(run);
  const auto add = [&](const lab::Series& more, double size) {
    // On a site, a reading whose time of day is blank still has its date.
    for (std::size_t i = 0; i < more.size(); ++i)
      seconds[i] += origin_ == Origin::site && std::isnan(more[i]) ? 0 : more[i] * size;
  };
  if (time != nullptr) {
    // A date may stand only on the first row of its day.
    for (std::size_t i = 0; i < seconds.size(); ++i)
      seconds[i] = i > 0 && std::isnan(seconds[i]) && !time->cells[i].empty() ? seconds[i - 1]
                                                                              : std::floor(seconds[i] / day) * day;
    add(read_clock(*time, rows_, true), 1);
  }
  if (const DataColumn* days = column_for(run, "day"); is_elapsed && days != nullptr) add(numbers(*days), day);
  for (const auto& [part, size] : {std::pair{"hour", hour}, {"minute", minute}, {"second", 1.0}}) {
    const DataColumn* column = column_for(run, part);
    if (column != nullptr && has_clock(column->first_cell())) add(read_clock(*column, rows_, true), 1);
    if (column != nullptr && !has_clock(column->first_cell())) add(numbers(*column), size);
  }
  return {seconds, !is_elapsed};
}

}  // namespace oedo
