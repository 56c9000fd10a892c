#include "formats/lab/dates.hpp"

#define ONLY_C_LOCALE 1  // The library then reads the same on every system.
#include <date/date.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "formats/lab/words.hpp"
#include "models/key.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

constexpr std::array<std::string_view, 3> date_orders{"dmy", "mdy", "ymd"};
enum DateOrder : std::uint8_t { day_first, month_first, year_first };

struct DateFormat {
  const char* pattern;
  std::string_view orders = "dmy|mdy|ymd";  ///< Under which it applies.
  std::size_t length = 0;                   ///< If it is compact, and so has no marks between its fields.
};

/// Whatever separates the fields of a date has been made a hyphen.
constexpr auto date_formats = std::to_array<DateFormat>({
    {"%Y-%m-%d"},
    {"%d-%m-%Y", "dmy"},
    {"%m-%d-%Y", "mdy"},
    {"%d-%m-%y", "dmy"},
    {"%m-%d-%y", "mdy"},
    {"%y-%m-%d", "ymd"},
    {"%Y-%b-%d"},
    {"%d-%b-%Y"},
    {"%b-%d-%Y"},
    {"%d-%b-%y", "dmy|mdy"},
    {"%b-%d-%y"},
    {"%y-%b-%d", "ymd"},
    {"%Y%m%d", "dmy|mdy|ymd", 8},
    {"%Y%m%d-0", "dmy|mdy|ymd", 10},
    {"%d%m%Y", "dmy", 8},
    {"%m%d%Y", "mdy", 8},
    {"%d%m%y", "dmy", 6},
    {"%m%d%y", "mdy", 6},
    {"%y%m%d", "ymd", 6},
    {"%Y%m%d%H%M", "dmy|mdy|ymd", 12},
    {"%Y%m%d%H%M%2S", "dmy|mdy|ymd", 14},
    {"%Y%m%d-%H%M", "dmy|mdy|ymd", 13},
    {"%Y%m%d-%H%M%2S", "dmy|mdy|ymd", 15},
});
constexpr std::array clock_formats{"%5H:%M:%12S", "%5H:%M:%12S %Ez", "%H:%M", "%H:%M %Ez"};
constexpr Range calendar_years{1800, 2200};
constexpr int last_short_year = 2049;  ///< So 50 is 1950.

/// Words in a date that add nothing to it.
constexpr std::string_view fillers =
    "年|月|日|년|월|일|st|nd|rd|th|er|of|at|de|del|a|las|um|om|uhr|uur|t|z|utc|gmt|mon|tue|wed|thu|fri|sat|sun|monday|"
    "tuesday|"
    "wednesday|thursday|friday|saturday|sunday|ma|di|wo|do|vr|za|zo|maandag|dinsdag|woensdag|donderdag|vrijdag|"
    "zaterdag|zondag|mo|mi|fr|sa|so|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag|lun|mer|jeu|ven|sam|"
    "dim|lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche|mie|jue|vie|sab|dom|lunes|martes|miercoles|jueves|"
    "viernes|sabado|domingo";

/// In English, Dutch, German, French and Spanish. The first of each is the library's.
constexpr std::array<std::string_view, 12> month_names{"jan|january|januari|januar|janv|janvier|ene|enero",
                                                       "feb|february|februari|februar|fev|fevr|fevrier|febrero",
                                                       "mar|march|mrt|maart|mrz|marz|maerz|mars|marzo",
                                                       "apr|april|avr|avril|abr|abril",
                                                       "may|mei|mai|mayo",
                                                       "jun|june|juni|juin|junio",
                                                       "jul|july|juli|juil|juillet|julio",
                                                       "aug|august|augustus|aou|aout|ago|agosto",
                                                       "sep|sept|september|septembre|septiembre",
                                                       "oct|october|okt|oktober|octobre|octubre",
                                                       "nov|november|novembre|noviembre",
                                                       "dec|december|dez|dezember|decembre|dic|diciembre"};

/// The time of day within a text, with any offset that follows it.
std::string_view clock_in(std::string_view text) {
  for (std::size_t colon = text.find(':'); colon != npos; colon = text.find(':', colon + 1)) {
    std::size_t from = colon;
    while (from > 0 && is_digit(text[from - 1])) --from;
    if (from == colon || (colon - from > 2 && from > 0)) continue;
    std::size_t to = std::min(text.find_first_not_of("0123456789:.,+-", colon), text.size());
    if (text.substr(to).starts_with(" +") || text.substr(to).starts_with(" -"))
      to = std::min(text.find_first_not_of("0123456789:", to + 2), text.size());
    return text.substr(from, to - from - (text[to - 1] == ',' ? 1 : 0));
  }
  return text.substr(text.size());
}

std::string without_clock(std::string_view text, std::string_view clock) {
  const auto before = static_cast<std::size_t>(clock.data() - text.data());
  return std::string(text.substr(0, before)).append(" ").append(text.substr(before + clock.size()));
}

/// What stands beside a clock time.
struct DateWords {
  std::string fields{};  ///< Such as "12-mar-2024". Empty if there is no date, and "?" if a word has no place in one.
  int half_day = -1;     ///< The hour at which it begins, for AM or PM.
};

DateWords date_words(std::string_view text) {
  DateWords found;
  const std::string words = text.size() > 64 ? "?" : words_of(text);
  std::size_t month_at = npos;
  for (std::string_view rest = words; !rest.empty(); rest = trim(rest)) {
    std::string_view word =
        rest.substr(0, is_digit(rest[0]) ? rest.find_first_not_of("0123456789") : rest.find_first_of(" 0123456789"));
    rest.remove_prefix(word.size());
    const auto* month = std::ranges::find_if(month_names, [&](std::string_view all) { return is_one_of(word, all); });
    if (month != month_names.end()) {
      if (month_at != npos) found.fields.erase(month_at, 4);  // "mar" is also a Tuesday.
      month_at = found.fields.size();
      word = month->substr(0, 3);
    }
    if (month != month_names.end() || is_digit(word[0])) {
      found.fields.append(word) += '-';
    } else if (is_one_of(word, "am|上午|pm|下午")) {
      found.half_day = is_one_of(word, "am|上午") ? 0 : 12;
    } else if (!is_one_of(word, fillers)) {
      return {"?"};
    }
  }
  if (!found.fields.empty()) found.fields.pop_back();
  return found;
}

/// Seconds since 1970, or since midnight if the pattern has no date. NaN unless the whole text fits it.
double parse_time(const std::string& text, const char* pattern) {
  thread_local std::istringstream in;  // It is slow to make one.
  in.clear();
  in.str(text);
  date::fields<std::chrono::microseconds> fields;
  fields.has_tod = true;
  std::chrono::minutes offset{0};
  date::from_stream(in, pattern, fields, static_cast<std::string*>(nullptr), &offset);
  if (in.fail() || in.rdbuf()->in_avail() > 0) return NAN;
  const double seconds = std::chrono::duration<double>(fields.tod.to_duration() - offset).count();
  if (std::string_view(pattern).find(':') != npos) return seconds;
  const bool is_short = std::string_view(pattern).find("%y") != npos;
  if (is_short && fields.ymd.year() > date::year(last_short_year)) fields.ymd -= date::years(100);
  if (!fields.ymd.ok() || !calendar_years.contains(static_cast<int>(fields.ymd.year())) || seconds > day) return NAN;
  return date::sys_days(fields.ymd).time_since_epoch().count() * day + seconds;
}

/// Zero if there is no clock, and NaN if it is malformed.
double clock_seconds(std::string_view clock, int half_day) {
  if (clock.empty()) return 0;
  std::string text(clock);
  std::ranges::replace(text, ',', '.');
  // The library would carry 09:75 into the next hour, and does not check that the seconds or an offset have a digit.
  if (const std::size_t sign = text.find_first_of("+-"); sign != npos) {
    if (!is_digit(text[sign + 1])) return NAN;
    if (text.size() == sign + 5 && is_digit(text[sign + 2])) text.insert(sign + 3, ":");  // As in +0100.
  }
  for (std::size_t at = text.find(':'); at != npos; at = text.find(':', at + 1)) {
    if (!is_digit(text[at + 1]) ||
        (is_digit(text[at + 2]) && text.substr(at + 1, 2) > (at == text.find(':') ? "59" : "60")))
      return NAN;
  }
  for (const char* pattern : clock_formats) {
    const double seconds = parse_time(text, pattern);
    if (!std::isnan(seconds)) return half_day < 0 ? seconds : std::fmod(seconds, 12 * hour) + half_day * hour;
  }
  return NAN;
}

/// One date, in seconds since 1970 under each order. NaN under one in which it is no date.
using DateReadings = std::array<double, date_orders.size()>;

DateReadings readings_of(std::string fields) {
  if (fields.size() == 7 && std::ranges::all_of(fields, is_digit)) fields.insert(0, "0");  // A number loses this zero.
  const std::size_t other = fields.find_first_not_of("0123456789");
  const bool is_compact = other == npos || (other == 8 && fields.find_first_not_of("0123456789", 9) == npos);
  DateReadings times{NAN, NAN, NAN};
  for (const auto& [pattern, orders, length] : date_formats) {
    const double time = length == 0 || (is_compact && length == fields.size()) ? parse_time(fields, pattern) : NAN;
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (std::isnan(times[i]) && is_one_of(date_orders[i], orders)) times[i] = time;
    }
  }
  return times;
}

std::size_t first_bad(const std::vector<DateReadings>& dates, std::size_t order) {
  const auto bad = std::ranges::find_if(dates, [&](const DateReadings& date) { return std::isnan(date[order]); });
  return static_cast<std::size_t>(bad - dates.begin());
}

/// The most by which two orders differ in a date, or in the time since the first date.
double departure(const std::vector<DateReadings>& dates, std::size_t a, std::size_t b, bool in_date) {
  double most = 0;
  const double shift = in_date ? 0 : dates[0][a] - dates[0][b];
  for (const DateReadings& date : dates) most = std::max(most, std::abs(date[a] - date[b] - shift));
  return most;
}

/// Whether most intervals are too long for such readings, and then how many run against the others.
std::pair<bool, std::size_t> strangeness(const std::vector<DateReadings>& dates, const DateRules& rules,
                                         std::size_t order) {
  std::size_t too_long = 0;
  std::size_t backward = 0;
  for (std::size_t i = 1; i < dates.size(); ++i) {
    const double interval = dates[i][order] - dates[i - 1][order];
    too_long += std::abs(interval) > (rules.is_of_site ? 1.5 : 0.5) * year ? 1 : 0;
    backward += interval < 0 ? 1 : 0;
  }
  return {2 * too_long >= dates.size(), std::min(backward, dates.size() - 1 - backward)};
}

/// The orders in which the dates of a column may be written. Each date differs from the one before it. `mark` separates
/// the figures, and is zero if the month is a word.
std::vector<std::size_t> possible_orders(const std::vector<DateReadings>& dates, const DateRules& rules, char mark) {
  std::vector<std::size_t> left;
  for (std::size_t order = 0; order < date_orders.size(); ++order) {
    // Nobody writes the month first with dots.
    const bool allowed = rules.order.empty() ? order != month_first || mark != '.' : rules.order == date_orders[order];
    if (allowed && first_bad(dates, order) == dates.size()) left.push_back(order);
  }
  if (left.size() < 2 || left.back() != year_first) return left;
  // With a year of two digits, the wrong order takes days for years.
  const auto strangeness_of = [&](std::size_t order) { return strangeness(dates, rules, order); };
  std::erase_if(left, [&](std::size_t order) { return strangeness_of(order) > strangeness_of(year_first); });
  if (left.size() < 2) return left;
  const bool is_rival = mark == '-' || (mark == '/' && departure(dates, left[0], year_first, false) > 2 * day);
  if (strangeness_of(left[0]) < strangeness_of(year_first) || !is_rival) left.pop_back();
  return left;
}

constexpr std::string_view not_a_time =
    "is not a time that oedo can be sure of. Write it as 2024-01-31 13:45:00, as hours:minutes:seconds, or as a "
    "number.";

std::size_t choose_order(const std::vector<DateReadings>& dates, const std::vector<std::size_t>& starts,
                         const NamedCells& column, RowNumbers rows, const DateRules& rules, Notes& notes) {
  const auto text = std::ranges::find_if(starts, [&](std::size_t i) { return column.cells[i].is_text(); });
  if (text == starts.end()) return day_first;
  const std::string_view first = column.cells[*text].text();
  const std::size_t mark = first.find_first_of("-/.");
  const std::vector<std::size_t> orders =
      possible_orders(dates, rules, is_worded_date(first) ? '\0' : (mark == npos ? '-' : first[mark]));
  if (orders.empty()) {
    std::size_t bad = 0;
    for (std::size_t order = 0; order < date_orders.size(); ++order) {
      if (const std::size_t own = first_bad(dates, order); own < dates.size()) bad = std::max(bad, own);
    }
    throw bad_cell(column, rows, starts[bad], "is not a date in the calendar, as the others are written. Correct it.");
  }
  std::vector<std::string> rivals;
  for (const std::size_t order : orders) {
    if (departure(dates, orders[0], order, rules.is_of_site) > 0)
      rivals.push_back(fmt::format(":{}", date_orders[order]));
  }
  if (!rivals.empty()) {
    throw bad_cell(column, rows, *text,
                   fmt::format(R"(is an ambiguous date: the order of its day, month and year is not shown. Add )"
                               R"(⟦--column "{}:{}"⟧, or {}.)",
                               rules.option, date_orders[orders[0]], either(rivals)));
  }
  const auto differs = [&](std::size_t order) {
    return first_bad(dates, order) == dates.size() && departure(dates, orders[0], order, rules.is_of_site) > 0;
  };
  if (rules.order.empty() &&
      (orders[0] == year_first ? differs(day_first) || differs(month_first) : differs(year_first))) {
    notes.push_back(Note::info("date-order", {{"cell", field_text(first)},
                                              {"date", format_date(dates[text - starts.begin()][orders[0]])},
                                              {"option", rules.option}}));
  }
  return orders[0];
}

}  // namespace

bool is_worded_date(std::string_view text) {
  const auto digits = std::ranges::count_if(text, is_digit);
  if (digits < 3 || text.size() > 64 ||
      std::ranges::none_of(text, [](unsigned char c) { return c >= 'A' && c != 'T'; }))
    return false;
  const std::string fields = date_words(without_clock(text, clock_in(text))).fields;
  return std::ranges::count(fields, '-') == 2;
}

bool is_date(Cell cell, bool compact) {
  if (cell.type() == Cell::Type::date) return true;
  if (cell.is_time() || !looks_numeric(cell) || (!compact && !std::isnan(number_in(cell)))) return false;
  const std::string fields = date_words(without_clock(cell.text(), clock_in(cell.text()))).fields;
  return std::ranges::any_of(readings_of(fields), lab::is_known);
}

bool has_clock(Cell cell) {
  if (cell.type() == Cell::Type::date) return std::fmod(number_in(cell), day) != 0;
  return cell.type() == Cell::Type::duration || cell.text().find(':') != npos;
}

lab::Series read_dates(const NamedCells& column, RowNumbers rows, const DateRules& rules, Notes& notes) {
  // A long log has each date many times over, and it is parsed once.
  std::vector<DateReadings> dates;
  std::vector<std::size_t> starts;
  lab::Series times(rows.size(), NAN);
  std::string last;
  DateWords words;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Cell cell = column.cells[i];
    if (is_missing(cell)) continue;
    DateReadings date = dates.empty() ? DateReadings{} : dates.back();
    if (cell.type() == Cell::Type::date) {
      date.fill(std::floor(number_in(cell) / day) * day);
      times[i] = number_in(cell) - date[0];
      last.clear();
    } else {
      const std::string_view clock = clock_in(cell.text());
      if (std::string rest = without_clock(cell.text(), clock); rest != last) {
        words = date_words(last = std::move(rest));
        date = readings_of(words.fields);
      }
      times[i] = clock_seconds(clock, words.half_day);
      if (std::isnan(times[i]) || words.fields.size() < 5 || cell.is_time())
        throw bad_cell(column, rows, i, not_a_time);
    }
    const auto is_same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    if (!dates.empty() && std::ranges::equal(date, dates.back(), is_same)) continue;
    dates.push_back(date);
    starts.push_back(i);
  }
  const std::size_t order = choose_order(dates, starts, column, rows, rules, notes);
  starts.push_back(rows.size());
  for (std::size_t n = 0; n < dates.size(); ++n) {
    for (std::size_t i = starts[n]; i < starts[n + 1]; ++i) times[i] += dates[n][order];
  }
  return times;
}

lab::Series read_clock(const NamedCells& column, RowNumbers rows, bool has_dates) {
  lab::Series times(rows.size(), NAN);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Cell cell = column.cells[i];
    if (is_missing(cell)) continue;
    const std::string_view clock = clock_in(cell.text());
    const DateWords words = clock == cell.text() ? DateWords() : date_words(without_clock(cell.text(), clock));
    if (cell.type() == Cell::Type::duration) times[i] = number_in(cell);
    if (words.fields.empty() && std::ranges::count(clock, ':') >= (has_dates || words.half_day >= 0 ? 1 : 2))
      times[i] = clock_seconds(clock, words.half_day);
    if (std::isnan(times[i])) throw bad_cell(column, rows, i, not_a_time);
  }
  return times;
}

std::pair<double, double> dates_in(std::string_view text) {
  const std::string_view clock = clock_in(text);
  const DateWords words = date_words(without_clock(text, clock));
  const DateReadings date = is_date(text, text.size() == 8) ? readings_of(words.fields) : DateReadings{NAN, NAN, NAN};
  const double seconds = clock_seconds(clock, words.half_day);
  const bool has_dots = text.substr(0, 3).find('.') != npos;
  return {date[day_first] + seconds, date[has_dots ? day_first : month_first] + seconds};
}

std::string format_date(double seconds_since_1970) {
  const double days = std::floor(seconds_since_1970 / day);
  if (!(std::abs(days) < 2.9e6)) return "beyond the calendar";
  const date::year_month_day date{date::sys_days(date::days(static_cast<int>(days)))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace oedo
