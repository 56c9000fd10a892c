#include "formats/lab/stamps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>

#include "formats/lab/words.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Words in a date that add nothing to it.
constexpr std::string_view fillers =
    "年|日|st|nd|rd|th|er|of|at|de|del|a|las|um|om|uhr|uur|t|z|utc|gmt|mon|tue|wed|thu|fri|sat|sun|monday|tuesday|"
    "wednesday|thursday|friday|saturday|sunday|ma|di|wo|do|vr|za|zo|maandag|dinsdag|woensdag|donderdag|vrijdag|"
    "zaterdag|zondag|mo|mi|fr|sa|so|montag|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag|lun|mer|jeu|ven|sam|"
    "dim|lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche|mie|jue|vie|sab|dom|lunes|martes|miercoles|jueves|"
    "viernes|sabado|domingo";

struct Stamp {
  std::array<int, 3> date{};
  char date_mark = 0;  ///< Zero if there is no date.
  double seconds = 0;
  bool on_a_clock = false;  ///< It can only be a time of day.
};

/// Takes digits from the front; -1 if there are none, or too many.
int take_integer(std::string_view& text) {
  int value = -1;
  if (text.empty() || !is_digit(text[0])) return -1;
  text.remove_prefix(
      static_cast<std::size_t>(std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data()));
  return value > 99999 ? -1 : value;
}

bool take(std::string_view& text, std::string_view any_of) {
  const bool there = !text.empty() && any_of.find(text[0]) != npos;
  if (there) text.remove_prefix(1);
  return there;
}

std::optional<Stamp> parse_figures(std::string_view text) {
  Stamp stamp;
  const std::size_t mark = text.find_first_not_of("0123456789");
  if (mark != npos && text[mark] != ':') {
    stamp.date_mark = text[mark];
    for (std::size_t i = 0; i < 3; ++i) {
      stamp.date[i] = take_integer(text);
      if (stamp.date[i] < 0 || (i < 2 && !take(text, "-/."))) return std::nullopt;
    }
    while (take(text, " T,")) continue;
    if (text.empty()) return stamp;
  }
  int hours = take_integer(text);
  const int minutes = take(text, ":") ? take_integer(text) : -1;
  const bool has_seconds = take(text, ":");
  double seconds = has_seconds ? take_integer(text) : 0;
  // Alone, 1:30 might be minutes and seconds.
  if (hours < 0 || minutes < 0 || minutes > 59 || seconds < 0 || seconds > 60 || (!has_seconds && stamp.date_mark == 0))
    return std::nullopt;
  for (double place = take(text, ".,") ? 0.1 : 0; place > 0 && !text.empty() && is_digit(text[0]); place /= 10) {
    seconds += place * (text[0] - '0');
    text.remove_prefix(1);
  }
  take(text, " Z");
  if (text == "AM" || text == "PM" || text == "am" || text == "pm") {
    hours = hours % 12 + (text[0] == 'P' || text[0] == 'p' ? 12 : 0);
    stamp.on_a_clock = true;
  } else if (const int east = text.starts_with('-') ? -1 : 1; take(text, "+-")) {
    const int offset = take_integer(text);
    const int zone = take(text, ":") ? 60 * offset + take_integer(text)
                                     : (offset >= 100 ? offset / 100 * 60 + offset % 100 : 60 * offset);
    if (offset < 0 || !text.empty()) return std::nullopt;
    seconds -= east * zone * minute;
  } else if (!text.empty()) {
    return std::nullopt;
  }
  stamp.seconds = hours * hour + minutes * minute + seconds;
  return stamp;
}

/// In English, Dutch, German, French and Spanish. From 1, or zero if it is none.
int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> names{"jan|january|januari|januar|janv|janvier|ene|enero",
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
  const auto* found =
      std::find_if(names.begin(), names.end(), [&](std::string_view all) { return is_one_of(word, all); });
  return found == names.end() ? 0 : static_cast<int>(found - names.begin()) + 1;
}

/// The time of day within a stamp, with any offset that follows it.
std::string_view clock_in(std::string_view text) {
  for (std::size_t colon = text.find(':'); colon != npos; colon = text.find(':', colon + 1)) {
    std::size_t from = colon;
    while (from > 0 && is_digit(text[from - 1])) --from;
    if (from == colon || colon - from > 2) continue;
    std::size_t to = std::min(text.find_first_not_of("0123456789:.+-", colon), text.size());
    if (text.substr(to).starts_with(" +") || text.substr(to).starts_with(" -"))
      to = std::min(text.find_first_not_of("0123456789:", to + 2), text.size());
    return text.substr(from, to - from);
  }
  return text.substr(text.size());
}

/// A stamp with words in it, written as 2024-3-12 09:00:00. Empty if it is not one.
std::string in_figures(std::string_view text) {
  if (text.size() > 64) return "";
  const std::string_view clock = clock_in(text);
  const auto before = static_cast<std::size_t>(clock.data() - text.data());
  const std::string words = words_of(fmt::format("{} {}", text.substr(0, before), text.substr(before + clock.size())));
  std::vector<int> numbers;
  int month = 0;
  std::string_view half_day;
  for (std::string_view rest = words; !rest.empty();) {
    if (take(rest, " ")) continue;
    if (is_digit(rest[0])) {
      numbers.push_back(take_integer(rest));
      continue;
    }
    const std::string_view word = rest.substr(0, rest.find_first_of(" 0123456789"));
    rest.remove_prefix(word.size());
    if (word == "月" && numbers.size() == 2) {
      month = numbers.back();
      numbers.pop_back();
    } else if (const int named = month_named(word)) {
      month = named;  // The last, since "mar" is also a Tuesday.
    } else if (is_one_of(word, "am|上午|pm|下午")) {
      half_day = is_one_of(word, "am|上午") ? " AM" : " PM";
    } else if (!is_one_of(word, fillers)) {
      return "";
    }
  }
  if (month <= 0 || numbers.size() != 2) return "";
  if (numbers[0] > 31) std::swap(numbers[0], numbers[1]);
  return fmt::format("{}-{}-{} {}{}", numbers[1] + (numbers[1] < 100 ? 2000 : 0), month, numbers[0], clock, half_day);
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  const std::optional<Stamp> stamp = parse_figures(text);
  return stamp ? stamp : parse_figures(in_figures(text));
}

/// NaN if there is no such day.
double seconds_of(const Stamp& stamp, bool month_first) {
  if (stamp.date_mark == 0) return stamp.seconds;
  auto [d, m, y] = stamp.date;
  if (d > 31) {
    std::swap(d, y);
  } else if (month_first) {
    std::swap(d, m);
  }
  if (m > 12 || d > 31 || y > 9999) return NAN;
  const std::chrono::year_month_day date{std::chrono::year(y < 100 ? 2000 + y : y), std::chrono::month(m),
                                         std::chrono::day(d)};
  return date.ok() ? static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) * day + stamp.seconds
                   : NAN;
}

/// Elapsed seconds for one reading of the dates; empty if some date does not exist in it.
lab::Series elapsed(const std::vector<std::optional<Stamp>>& stamps, bool month_first, std::size_t& bad) {
  lab::Series times;
  double origin = NAN;
  for (const std::optional<Stamp>& stamp : stamps) {
    const double time = stamp ? seconds_of(*stamp, month_first) : NAN;
    if (stamp && std::isnan(time)) {
      bad = times.size();
      return {};
    }
    if (std::isnan(origin)) origin = time;
    times.push_back(time - origin);
  }
  return times;
}

lab::Series without_dates(const std::vector<std::optional<Stamp>>& stamps, const Stamp& first, Notes& assumptions) {
  const bool clock = first.on_a_clock || first.seconds > 10 * minute;
  if (clock) assumptions.emplace_back("The times are those of a clock, with under a day between readings.");
  lab::Series times;
  double added = clock ? -first.seconds : 0;
  double last = 0;
  for (const std::optional<Stamp>& stamp : stamps) {
    // A small step back is not midnight but a fault, and is left to be found.
    if (stamp && clock && stamp->seconds < last - hour) added += day;
    if (stamp) last = stamp->seconds;
    times.push_back(stamp ? stamp->seconds + added : NAN);
  }
  return times;
}

}  // namespace

bool is_worded_stamp(std::string_view cell) {
  const bool has_words = std::any_of(cell.begin(), cell.end(), [](unsigned char c) { return c >= 'A' && c != 'T'; });
  return has_words && parse_figures(in_figures(cell)).has_value();
}

bool holds_stamps(const Fields& cells) {
  const auto first = std::find_if_not(cells.begin(), cells.end(), is_missing);
  return first != cells.end() && (first->find(':') != npos || parse_stamp(*first));
}

lab::Series read_stamps(const TextColumn& column, const TextColumn* dates, RowNumbers rows, std::string_view order,
                        Notes& assumptions, double* origin) {
  std::vector<std::optional<Stamp>> stamps;
  std::optional<Stamp> first;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool missing = is_missing(column.cells[i]) || (dates != nullptr && is_missing(dates->cells[i]));
    const std::string joined = dates != nullptr ? fmt::format("{} {}", dates->cells[i], column.cells[i]) : "";
    const std::optional<Stamp>& stamp =
        stamps.emplace_back(missing ? std::nullopt : parse_stamp(dates != nullptr ? joined : column.cells[i]));
    if (!first) first = stamp;
    if (!missing && (!stamp || (stamp->date_mark == 0) != (first->date_mark == 0))) {
      throw bad_cell(column, rows, i,
                     "is not a time that oedo can be sure of. Write it as 2024-01-31 13:45:00, as "
                     "hours:minutes:seconds, or as a number.");
    }
  }
  if (!first || first->date_mark == 0) return without_dates(stamps, first.value_or(Stamp{}), assumptions);

  // Nobody writes the month first with dots.
  std::size_t bad = 0;
  lab::Series day_first = order == "mdy" ? lab::Series{} : elapsed(stamps, false, bad);
  lab::Series month_first =
      order == "dmy" || (order.empty() && first->date_mark == '.') ? lab::Series{} : elapsed(stamps, true, bad);
  if (day_first.empty() && month_first.empty())
    throw bad_cell(dates != nullptr ? *dates : column, rows, bad, "is not a date in the calendar. Correct it.");
  for (std::size_t i = 0; i < day_first.size() && !month_first.empty(); ++i) {
    if (!(std::abs(day_first[i] - month_first[i]) > 0)) continue;
    throw bad_cell(
        dates != nullptr ? *dates : column, rows, i,
        fmt::format(
            R"(is an ambiguous date: the day or the month may come first. Add ⟦--column "time={}:dmy"⟧, or :mdy.)",
            column.name));
  }
  if (origin != nullptr) *origin = seconds_of(*first, day_first.empty());
  return day_first.empty() ? month_first : day_first;
}

double date_in(std::string_view text, bool month_first) {
  const std::optional<Stamp> stamp = parse_stamp(text);
  return stamp && stamp->date_mark != 0 ? seconds_of(*stamp, month_first && stamp->date_mark != '.') : NAN;
}

}  // namespace oedo
