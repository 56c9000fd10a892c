#include "formats/lab/field_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/lab/columns.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/words.hpp"
#include "lab/percentile.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::FieldRecord;
using lab::Gauge;

/// What loggers write where they have no reading.
constexpr std::string_view no_reading = "-999|-999.0|-999.9|-999.25|-9999|-9999.0|-9999.9|-99999";

/// No plate sinks further, and no record is longer.
constexpr double greatest_settlement = 50;
constexpr double longest_record = 1000 * year;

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

/// With no unit, times are in days, and lengths that stay small are in metres.
std::string_view usual_site_unit(const DataColumn& column, const lab::Series& values, bool may_be_in_metres) {
  const auto stays_under = [&](double most) {
    return std::ranges::none_of(values, [&](double value) { return std::abs(value) >= most; });
  };
  if (column.is("time")) return stays_under(75'000) ? "days" : "";
  const bool is_length = column.role->dimension.powers == dimension::length.powers;
  return is_length && may_be_in_metres && stays_under(column.moves() ? 10 : 30) ? "m" : "";
}

class RecordReader {
 public:
  RecordReader(FieldTable table, FieldRecord& record)
      : table_(std::move(table)), record_(record), notes_(record.notes) {}

  void read(const FieldOptions& options) {
    blank_words();
    read_values(options.decimal_mark);
    order_rows(start_of(options.start));
    for (const bool plates : {true, false}) {
      for (Reading& reading : readings_) {
        if (is_plate(*reading.column) == plates && reading.column->moves()) orient(reading);
      }
    }
    hand_over();
  }

 private:
  struct Reading {
    const DataColumn* column;
    lab::Series values;
  };

  void warn_of_rows(std::string_view code, const std::set<std::size_t>& rows, Facts facts = {}) {
    if (!rows.empty())
      notes_.push_back(note_of_rows(code, Severity::warning, {rows.begin(), rows.end()}, std::move(facts)));
  }

  /// Such as "damaged" or "flooded", where a reading would be.
  void blank_words() {
    std::set<std::size_t> rows;
    std::string example;
    for (DataColumn& column : table_.part.columns) {
      for (std::size_t i = 0; i < column.cells.size() && !column.is("month"); ++i) {
        Cell& cell = column.cells[i];
        if (!is_error(cell) && (is_missing(cell) || has_digit(cell)) && !is_one_of(cell.text(), no_reading)) continue;
        if (rows.empty()) example = field_text(cell);
        rows.insert(table_.part.rows[i]);
        cell = {};
      }
    }
    warn_of_rows("words-for-readings", rows, {{"cell", example}});
  }

  void read_values(char mark) {
    DataColumns& columns = table_.part.columns;
    ValueReader reader(
        table_.part, Origin::site, mark,
        [&](const DataColumn& column, const lab::Series& values) {
          return usual_site_unit(column, values, table_.may_be_in_metres);
        },
        notes_);
    std::map<std::size_t, DataColumns> runs;
    const auto order = std::ranges::find_if(
        columns, [](const DataColumn& one) { return is_one_of(one.heading.unit_text, "dmy|mdy|ymd"); });
    for (DataColumn& column : columns) {
      if (column.is("date") && !column.chosen && order != columns.end())
        column.heading.unit_text = order->heading.unit_text;
      if (column.tells_time()) runs[column.run].push_back(column);
      if (!column.tells_time()) readings_.push_back({&column, reader.quantities(column)});
    }
    for (auto& [run, time_columns] : runs) {
      ValueReader::Times times = reader.times(std::move(time_columns));
      if (times.are_dates) record_.epoch = 0;
      times_[run] = std::move(times.seconds);
    }
    reader.require_units();
  }

  /// The start of the works, on the clock of the readings.
  double start_of(const std::string& given) {
    double start = record_.epoch ? infinity : 0;
    if (!given.empty()) {
      const auto [one, other] = dates_in(trim(given));
      if (record_.epoch && std::isnan(one) && std::isnan(other))
        throw InputError(
            fmt::format("its readings are dated, so ⟦--start {}⟧ must be a date, such as 2024-01-31.", given));
      start = read_field_time("start", given, record_);
    } else if (record_.epoch) {
      for (const auto& [run, times] : times_) {
        for (const double time : times) start = std::fmin(start, time);
      }
      notes_.push_back(Note::info("start-at-first-date", {{"date", format_date(start)}}));
    }
    if (record_.epoch) record_.epoch = start;
    return start;
  }

  /// Puts all readings on one list of rising times. Of those of a gauge that share a time, the last counts.
  void order_rows(double start) {
    std::map<double, lab::Series> at_time;
    std::set<std::size_t> timeless, early, blank, disordered, repeated, conflicts;
    for (const auto& of_run : times_) {
      const std::size_t run = of_run.first;
      std::set<double> seen;
      double last = -infinity;
      for (std::size_t i = 0; i < of_run.second.size(); ++i) {
        const std::size_t row = table_.part.rows[i];
        const double time = of_run.second[i] - start;
        const auto is_read = [&](const Reading& one) { return one.column->run == run && lab::is_known(one.values[i]); };
        const auto is_blank = [&](const Reading& one) { return one.column->run == run && !is_read(one); };
        if (time >= 0 && std::ranges::any_of(readings_, is_blank)) blank.insert(row);
        if (std::ranges::none_of(readings_, is_read)) continue;
        if (!(time >= 0)) {
          (time < 0 ? early : timeless).insert(row);
          continue;
        }
        if (time < std::exchange(last, time)) disordered.insert(row);
        if (!seen.insert(time).second) repeated.insert(row);
        lab::Series& values = at_time.try_emplace(time, readings_.size(), NAN).first->second;
        for (std::size_t j = 0; j < readings_.size(); ++j) {
          if (!is_read(readings_[j])) continue;
          if (is_plate(*readings_[j].column) && std::abs(values[j] - readings_[j].values[i]) > 0.005)
            conflicts.insert(row);
          values[j] = readings_[j].values[i];
        }
      }
    }
    if (!at_time.empty() && at_time.rbegin()->first > longest_record)
      throw InputError("has times of over 1000 years. If they are dates, write each with its day, as in 2024-01-31.");
    if (conflicts.size() > 2 + at_time.size() / 4) {
      throw InputError(
          fmt::format("gives other settlements for the same times again, from row {} on, as if it held several "
                      "plates one below another. Give each plate a column or a file of its own.",
                      *conflicts.begin()));
    }
    for (Reading& reading : readings_) reading.values.clear();
    for (const auto& [time, values] : at_time) {
      record_.times.push_back(time);
      for (std::size_t j = 0; j < values.size(); ++j) readings_[j].values.push_back(values[j]);
    }
    if (!blank.empty()) notes_.push_back(note_of_rows("blank-readings", Severity::note, {blank.begin(), blank.end()}));
    warn_of_rows("rows-without-time", timeless);
    warn_of_rows("rows-before-start", early);
    const bool is_newest_first = times_.size() == 1 && disordered.size() + 1 == at_time.size() && disordered.size() > 1;
    if (is_newest_first) notes_.push_back(Note::info("newest-first"));
    if (!is_newest_first) warn_of_rows("rows-out-of-order", disordered);
    warn_of_rows("times-repeated", repeated);
  }

  /// A sheet that is made ready for later surveys shows zero on their dates. A plate that is reset reads it only once.
  void leave_out_zeros(Reading& reading) {
    constexpr double clear_movement = 0.02;  // [m]
    lab::Series& values = reading.values;
    for (auto zero = values.begin(); (zero = std::search_n(zero, values.end(), 2, 0.0)) != values.end();) {
      const auto end = std::find_if(zero, values.end(), [](double value) { return value != 0; });
      if (zero != values.begin() && std::abs(zero[-1]) > clear_movement) {
        std::fill(zero, end, NAN);
        notes_.push_back(Note::warning("zeros-left-out", {{"column", reading.column->name}, {"count", end - zero}}));
      }
      zero = end;
    }
  }

  /// Makes settlement positive. A gauge at depth or at the side may truly rise, and so follows the first plate.
  void orient(Reading& reading) {
    const DataColumn& column = *reading.column;
    if (column.is("change")) add_up_changes(column, reading.values, notes_);
    leave_out_zeros(reading);
    lab::Series known = reading.values;
    std::erase_if(known, [](double value) { return std::isnan(value); });
    if (known.empty()) return;
    // Quartiles, since a mistyped reading is set aside later.
    if (const double range = 2 * (lab::percentile(known, 75) - lab::percentile(known, 25));
        range > greatest_settlement) {
      throw InputError(
          fmt::format(R"(the column "{}" would move by {:.0f} m. Give its unit, as in ⟦--column "{}:mm"⟧.)",
                      column.name, range, column.option()));
    }
    const auto [least, most] = std::ranges::minmax(known);
    // A level is highest at first. The settlement in each period is highest soon after.
    if (is_plate(column) && column.is("displacement") && least == 0 && known[0] == 0 && known.back() < most / 2 &&
        falls(known)) {
      of_first_ = of_first_.value_or(std::pair(false, false));
      if (column.chosen) return;
      throw InputError(fmt::format(
          R"(the column "{}" rises from zero and then falls. If it is the settlement since the reading before, add ⟦--column "change={}"⟧. If it is the total, choose it as the displacement.)",
          column.name, column.key));
    }
    // Readings that fall from above zero are levels, even if they cross the datum.
    const auto positive = std::ranges::count_if(known, [](double value) { return value > 0; });
    const bool starts_high = 2 * positive > std::ssize(known) || known[0] > 0.05 * (known[0] - known.back());
    const bool own =
        is_plate(column) || !of_first_ || (of_first_->second && column.heading.words.find("settle") != npos);
    auto [negative, level] = own ? std::pair(falls(known), falls(known) && starts_high) : *of_first_;
    level = level || column.is("level") || (negative && column.heading.has_datum()) ||
            fit(column.heading, role_named("level")) > 0;
    if (!of_first_) of_first_ = {negative, level};
    if (!negative && !level) return;
    for (double& value : reading.values) value = (level ? known[0] : 0) - value;
    (level ? levels_ : negatives_).push_back({{column.name}});
    if (is_plate(column) && !level && known[0] < 0.1 * known.back()) {
      notes_.push_back(Note::warning(
          "may-be-a-level", {{"column", column.name}, {"first", known[0], Measure::settlement}, {"key", column.key}}));
    }
  }

  /// Leaves out gauges that have no reading, and puts a plate first.
  void hand_over() {
    using Kind = Gauge::Kind;
    DataColumns unread, deep, unsaid;
    for (auto& [column, values] : readings_) {
      const Kind kind = column->is("pressure") ? Kind::piezometer
                        : column->place == 0   ? Kind::plate
                        : column->is("offset") ? Kind::offset_plate
                                               : Kind::deep_plate;
      if (std::ranges::none_of(values, lab::is_known)) {
        unread.push_back({{column->name}});
      } else if (column->role->series != nullptr) {
        record_.*column->role->series = std::move(values);
      } else {
        record_.gauges.push_back(
            {kind, (column->heading.text.empty() ? "Column " : "") + column->name, column->place, std::move(values)});
        if (kind == Kind::deep_plate) deep.push_back({{column->name}});
        if (kind == Kind::piezometer && !column->chosen && !is_excess(column->heading.words))
          unsaid.push_back({{column->name}});
      }
    }
    const auto plates = std::stable_partition(record_.gauges.begin(), record_.gauges.end(),
                                              [](const Gauge& gauge) { return gauge.kind == Kind::plate; }) -
                        record_.gauges.begin();
    if (plates == 0)
      throw InputError("has no reading of a plate since the start of the works. Check ⟦--column⟧ and ⟦--start⟧.");
    if (plates > 1) notes_.push_back(Note::info("plates-on-centre-line", {{"count", plates}}));
    if (!unread.empty())
      notes_.push_back(Note::warning("gauges-without-readings", {{"columns", quoted_names(unread)}}));
    for (const auto& [code, columns] : {std::pair{"read-as-levels", &levels_},
                                        {"settlement-is-negative", &negatives_},
                                        {"gauges-at-depth", &deep},
                                        {"pressure-is-excess", &unsaid}}) {
      if (!columns->empty()) notes_.push_back(Note::info(code, {{"columns", quoted_names(*columns)}}));
    }
  }

  FieldTable table_;
  FieldRecord& record_;
  Notes& notes_;
  std::map<std::size_t, lab::Series> times_;  ///< For each run of time columns, and each row.
  std::vector<Reading> readings_;
  std::optional<std::pair<bool, bool>> of_first_;  ///< Whether the first plate falls, and whether it is a level.
  DataColumns levels_;
  DataColumns negatives_;
};

}  // namespace

FieldRecord read_field_record(const std::string& name, std::string_view bytes, const FieldOptions& options) {
  const ColumnChoices choices = read_column_choices(options.columns, Origin::site);
  try {
    Book book(name, bytes);
    refuse_unread_text(trim(book.text), choices.size());
    FieldRecord record{.name = name, .notes = book.notes};
    RecordReader(read_field_table(book.sheets(options.first_row), choices, options.has_case, record.notes), record)
        .read(options);
    return record;
  } catch (const InputError& error) {
    throw in_file(name, error);
  }
}

double read_field_time(std::string_view option, const std::string& text, const FieldRecord& record) {
  const std::string given = fmt::format("⟦{}{} {}⟧", option.starts_with("--") ? "" : "--", option, text);
  const auto [with_day_first, with_month_first] = dates_in(trim(text));
  if (lab::is_known(with_day_first) || lab::is_known(with_month_first)) {
    if (!record.epoch)
      throw InputError(given + R"( is a date, but the readings have none. Give a time, such as "400 d".)");
    if (std::abs(with_day_first - with_month_first) > 0)
      throw InputError(given + " is ambiguous: the day or the month may come first. Write it as 2024-01-31.");
    return std::fmax(with_day_first, with_month_first) - *record.epoch;
  }
  try {
    return parse_quantity(text, dimension::time);
  } catch (const QuantityError&) {
    throw InputError(fmt::format(R"({} is not a time. Write it with its unit, such as "400 d"{}.)", given,
                                 record.epoch ? ", or as a date, such as 2024-01-31" : ""));
  }
}

}  // namespace oedo
