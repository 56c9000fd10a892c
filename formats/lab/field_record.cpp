#include "formats/lab/field_record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <numeric>
#include <utility>

#include "formats/lab/field_values.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/stamps.hpp"
#include "formats/lab/words.hpp"
#include "formats/text_file.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::FieldRecord;
using lab::Gauge;

/// The first visible sheet whose header names its readings, or else the one with most. The others are named.
FieldTable table_in(const std::vector<Sheet>& sheets, const std::vector<FieldChoice>& choices, std::size_t first_row,
                    FieldRecord& record) {
  FieldTable best;
  const Sheet* chosen = nullptr;
  const auto merit = [](const FieldTable& table, const Sheet& sheet) {
    return std::tuple(!sheet.hidden, table.is_named, table.is_named ? 0 : table.rows.size());
  };
  for (const Sheet& sheet : sheets) {
    FieldTable table = find_field_table(sheet.text, choices, first_row);
    if (table.rows.empty() || (chosen != nullptr && merit(table, sheet) <= merit(best, *chosen))) continue;
    best = std::move(table);
    chosen = &sheet;
  }
  if (chosen == nullptr) {
    throw InputError(
        "holds no readings that oedo can find. It needs a column of dates or days and one of settlements, with a row "
        "for each reading.");
  }
  std::string others;
  for (const Sheet& sheet : sheets) {
    if (&sheet != chosen && !trim(sheet.text).empty())
      others += fmt::format(R"({}"{}")", others.empty() ? "" : ", ", sheet.name);
  }
  if (!others.empty())
    record.warn(fmt::format(R"(Only the sheet "{}" is read, and not {:.300}.)", chosen->name, others));
  for (const auto& warning : best.warnings) record.warn(warning);
  return best;
}

/// Makes the times count from the start of the works.
void set_start(const std::string& start, FieldRecord& record) {
  double shift = 0;
  if (!start.empty()) {
    if (record.epoch && !lab::is_known(date_in(start, false)) && !lab::is_known(date_in(start, true)))
      throw InputError(
          fmt::format("its readings are dated, so ⟦--start {}⟧ must be a date, such as 2024-01-31.", start));
    shift = read_field_time("start", start, record);
  } else if (record.epoch) {
    shift = std::accumulate(record.times.begin(), record.times.end(), infinity,
                            [](double a, double b) { return std::fmin(a, b); });
    record.notes.push_back(
        fmt::format("The works are taken to have begun at the first date, {}; if not, give ⟦--start DATE⟧.",
                    format_date(*record.epoch + shift)));
  }
  for (double& time : record.times) time -= shift;
  if (record.epoch) *record.epoch += shift;
}

/// Puts the rows in order of time, and makes one of those that share a time.
void order_rows(const std::vector<std::size_t>& rows, FieldRecord& record) {
  std::vector<lab::Series*> columns;
  columns.reserve(record.gauges.size() + 1);
  for (Gauge& gauge : record.gauges) columns.push_back(&gauge.values);
  if (!record.fill.empty()) columns.push_back(&record.fill);
  const lab::Series times = std::exchange(record.times, {});
  std::vector<std::size_t> order, timeless, early, empty, disordered, repeated;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!lab::is_known(times[i]) || times[i] < 0) {
      (times[i] < 0 ? early : timeless).push_back(rows[i]);
    } else if (std::none_of(columns.begin(), columns.end(),
                            [&](const auto* one) { return lab::is_known((*one)[i]); })) {
      empty.push_back(rows[i]);
    } else {
      if (!order.empty() && times[i] < times[order.back()]) disordered.push_back(rows[i]);
      order.push_back(i);
    }
  }
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return times[a] < times[b]; });
  std::vector<lab::Series> sorted(columns.size());
  std::size_t conflicts = 0;
  for (const std::size_t i : order) {
    if (record.times.empty() || times[i] > record.times.back()) {
      record.times.push_back(times[i]);
      for (lab::Series& column : sorted) column.push_back(NAN);
    } else {
      repeated.push_back(rows[i]);
      if (std::abs(sorted[0].back() - (*columns[0])[i]) > 0.005) ++conflicts;
    }
    for (std::size_t j = 0; j < columns.size(); ++j) {
      if (lab::is_known((*columns[j])[i])) sorted[j].back() = (*columns[j])[i];
    }
  }
  if (conflicts > 2 + record.times.size() / 4) {
    throw InputError(
        fmt::format("gives other settlements for the same times again ({}), as if it held several plates "
                    "one below another. Give each plate a column or a file of its own.",
                    name_rows(repeated)));
  }
  for (std::size_t j = 0; j < columns.size(); ++j) *columns[j] = std::move(sorted[j]);
  const auto say = [&](const std::vector<std::size_t>& some, std::string_view what) {
    if (!some.empty()) record.warn(fmt::format("{}: {}.", what, name_rows(some)));
  };
  say(timeless, "Left out for want of a time");
  say(early, "Left out as before the start of the works (see ⟦--start⟧)");
  say(empty, "Left out for want of a reading");
  say(disordered, "The readings are put in order of time. Check those that are earlier than the row above");
  say(repeated, "Where a time is repeated, the last row for it is used");
}

/// Whether the readings fall on the whole. The largest changes count for no more than others, as they may be jumps.
bool falls(const lab::Series& known) {
  const std::size_t stride = 1 + known.size() / 40;
  lab::Series changes, sizes;
  for (std::size_t i = stride; i < known.size(); i += stride) {
    changes.push_back(known[i] - known[i - stride]);
    if (changes.back() != 0) sizes.push_back(std::abs(changes.back()));
  }
  if (sizes.empty()) return known.back() < 0;
  std::sort(sizes.begin(), sizes.end());
  const double most = sizes[(sizes.size() - 1) * 3 / 4];
  double sum = 0;
  for (const double change : changes) sum += std::clamp(change, -most, most);
  return sum < 0;
}

lab::Series known_values(lab::Series values) {
  std::erase_if(values, [](double value) { return !lab::is_known(value); });
  return values;
}

/// Makes settlement positive. A gauge at depth or at the side may truly rise, and so follows the first plate.
void orient(const FieldTable& table, FieldRecord& record) {
  std::vector<const FieldColumn*> columns;
  for (const FieldColumn& column : table.columns) {
    if (column.role && column.role->kind != FieldRole::Kind::time && column.role->kind != FieldRole::Kind::fill)
      columns.push_back(&column);
  }
  std::optional<std::pair<bool, bool>> of_first;
  for (const bool plates : {true, false}) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      Gauge& gauge = record.gauges[i];
      const lab::Series known = known_values(gauge.values);
      if (gauge.kind == Gauge::Kind::piezometer || (gauge.kind == Gauge::Kind::plate) != plates || known.empty())
        continue;
      const Heading& heading = columns[i]->heading;
      const bool down = falls(known);
      const auto positive = std::count_if(known.begin(), known.end(), [](double value) { return value > 0; });
      const bool own = plates || !of_first || (of_first->second && heading.words.find("settle") != std::string::npos);
      auto [negative, level] = own ? std::pair(down, down && 2 * positive > std::ssize(known)) : *of_first;
      level = level || columns[i]->role->kind == FieldRole::Kind::level || is_level(heading.words);
      if (!of_first) of_first = {negative, level};
      if (!negative && !level) continue;
      for (double& value : gauge.values) value = (level ? known[0] : 0) - value;
      record.notes.push_back(
          level ? fmt::format(R"("{}" is taken to be a level, and settlement is its fall from the first reading.)",
                              gauge.name)
                : fmt::format(R"("{}" is taken to give settlement as negative.)", gauge.name));
      if (plates && !level && known[0] < 0.1 * known.back()) {
        record.warn(fmt::format(
            R"("{}" begins at {}, which is taken as settlement before the first reading. If it is a level, give ⟦--column "level={}"⟧.)",
            gauge.name, format_length(known[0]), columns[i]->text.name));
      }
    }
  }
}

/// Leaves out gauges that have no reading, and puts a plate first.
void check_gauges(FieldRecord& record) {
  std::erase_if(record.gauges, [&](const Gauge& gauge) {
    if (std::any_of(gauge.values.begin(), gauge.values.end(), lab::is_known)) return false;
    record.warn(fmt::format(R"("{}" has no readings, and is left out.)", gauge.name));
    return true;
  });
  const auto plates = std::stable_partition(record.gauges.begin(), record.gauges.end(),
                                            [](const Gauge& gauge) { return gauge.kind == Gauge::Kind::plate; });
  if (plates == record.gauges.begin())
    throw InputError("has no reading of a plate since the start of the works. Check ⟦--column⟧ and ⟦--start⟧.");
  if (plates - record.gauges.begin() > 1) {
    record.notes.push_back(
        fmt::format("All {} plates are taken to stand on the centre line; for one that does not, give ⟦--column "
                    "offset@DISTANCE=NAME⟧.",
                    plates - record.gauges.begin()));
  }
  for (const Gauge& gauge : record.gauges) {
    if (gauge.kind == Gauge::Kind::deep_plate) {
      record.notes.push_back(fmt::format(R"("{}" is taken to be on the centre line, {} below the original ground.)",
                                         gauge.name, format_length(gauge.place)));
    }
  }
  if (std::none_of(record.fill.begin(), record.fill.end(), lab::is_known)) record.fill.clear();
}

FieldRecord read_record(const std::string& name, std::string_view bytes, const std::vector<FieldChoice>& choices,
                        const FieldOptions& options) {
  FieldRecord record{.name = name};
  std::vector<Sheet> sheets;
  char mark = options.decimal_mark;
  if (bytes.starts_with("PK\x03\x04")) {
    sheets = read_sheets(bytes);
    if (mark == ',') mark = 0;  // A number cell always comes with a point.
  } else {
    refuse_unread_bytes(bytes);
    Text text = decode_text(name, bytes);
    if (trim(text.content).empty()) throw InputError("is empty. Is it the right file, and was it saved?");
    refuse_unread_text(trim(text.content), {.columns = options.columns});
    if (!text.assumption.empty()) record.notes.push_back(text.assumption);
    sheets.push_back({"", std::move(text.content), false});
  }
  FieldTable table = table_in(sheets, choices, options.first_row, record);
  assign_field_roles(table.columns, choices, record);
  read_field_values(table, mark, record);
  set_start(options.start, record);
  order_rows(table.rows, record);
  orient(table, record);
  check_gauges(record);
  return record;
}

}  // namespace

FieldRecord read_field_record(const std::string& name, std::string_view bytes, const FieldOptions& options) {
  const std::vector<FieldChoice> choices = read_field_choices(options.columns);
  try {
    return read_record(name, bytes, choices, options);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    throw InputError(message.starts_with(name + ":") ? std::string(message) : fmt::format("{}: {}", name, message));
  }
}

double read_field_time(std::string_view option, const std::string& text, const FieldRecord& record) {
  const std::string given = fmt::format("⟦{}{} {}⟧", option.starts_with("--") ? "" : "--", option, text);
  const double day_first = date_in(trim(text), false);
  const double month_first = date_in(trim(text), true);
  if (lab::is_known(day_first) || lab::is_known(month_first)) {
    if (!record.epoch)
      throw InputError(given + R"( is a date, but the readings have none. Give a time, such as "400 d".)");
    if (std::abs(day_first - month_first) > 0)
      throw InputError(given + " is ambiguous: the day or the month may come first. Write it as 2024-01-31.");
    return std::fmax(day_first, month_first) - *record.epoch;
  }
  try {
    return parse_quantity(text, dimension::time);
  } catch (const QuantityError&) {
    throw InputError(fmt::format(R"({} is not a time. Write it with its unit, such as "400 d"{}.)", given,
                                 record.epoch ? ", or as a date, such as 2024-01-31" : ""));
  }
}

std::string format_date(double seconds_since_1970) {
  const double days = std::floor(seconds_since_1970 / day);
  if (!(std::abs(days) < 2.9e6)) return "beyond the calendar";
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(days)))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace oedo
