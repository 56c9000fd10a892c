#include "formats/lab/field_record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <set>

#include "formats/lab/field_readings.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/words.hpp"
#include "lab/fitting.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::FieldRecord;

/// The tables of some files, and their values.
class SiteFiles {
 public:
  SiteFiles(const FieldOptions& options, bool each_plate)
      : options_(options), choices_(read_column_choices(options.columns, Origin::site)), each_plate_(each_plate) {}

  /// The bytes must outlive this.
  void add(const std::string& name, std::string_view bytes) try {
    Book& book = books_.emplace_back(name, bytes);
    append(notes, book.notes);
    if (is_ags(book.text)) {
      for (const Sheet& sheet : made_.emplace_back(ags_monitoring_sheets(book.text, store_, notes)))
        add(name, sheet, true);
      return;
    }
    refuse_unread_text(trim(book.text), choices_.size());
    const std::vector<const Sheet*> sheets = site_sheets(book.sheets(options_.first_row), choices_, each_plate_, notes);
    for (const Sheet* sheet : sheets) add(name, *sheet, sheets.size() > 1);
  } catch (const InputError& error) {
    throw in_file(name, error);
  }

  void add_unreadable(const std::string& file, const InputError& error) {
    sources_.push_back({.file = file, .readings = {}, .error = unreadable(error)});
    if (!first_error_) first_error_ = error;
  }

  /// A plate that cannot be read has an error, unless none can.
  std::vector<lab::Station> stations() {
    const double start = find_start();
    std::vector<lab::Station> all;
    for (Source& source : sources_) {
      lab::Station& station = all.emplace_back(lab::Station{.name = source.readings.plate, .error = source.error});
      try {
        if (!source.error) station = make_station(std::move(source.readings), start);
      } catch (const InputError& error) {
        if (!first_error_) first_error_ = in_file(source.file, error);
        station.error = unreadable(error);
      }
      station.record.name = source.file;
      station.record.notes = concatenated(std::move(source.notes), std::move(station.record.notes));
    }
    if (std::ranges::all_of(all, [](const lab::Station& one) { return !!one.error; })) throw first_error_.value();
    return all;
  }

  Notes notes;

 private:
  struct Source {
    std::string file;
    FieldReadings readings;
    Notes notes{};
    Note error{};
  };

  void add(const std::string& file, const Sheet& sheet, bool is_one_of_many) {
    Notes own;
    const std::size_t before = sources_.size();
    try {
      FieldTable& table =
          tables_.emplace_back(read_field_table(sheet, choices_, {options_.has_case, each_plate_}, own));
      for (FieldReadings& whole : read_field_values(table, options_.decimal_mark, own)) {
        for (FieldReadings& one : each_plate_ ? split_by_plate(whole) : std::vector{whole})
          sources_.push_back({file, std::move(one)});
      }
    } catch (const InputError& error) {
      if (!is_one_of_many) throw;
      add_unreadable(file, error);
    }
    if (sources_.size() > before + 1 || !(is_one_of_many || each_plate_)) return append(notes, own);
    if (is_one_of_many) sources_.back().readings.plate = tidy_label(sheet.name);
    sources_.back().notes = own;
  }

  /// The start of the works, on the clock of the readings.
  double find_start() {
    const auto is_dated = [](const Source& source) { return source.readings.are_dated; };
    const bool has_dates = std::ranges::any_of(sources_, is_dated);
    double first = infinity;
    for (Source& source : sources_) {
      if (has_dates && !is_dated(source) && !source.error) source.error = Note::error("plate-not-dated");
      for (const auto& [run, times] : source.readings.times) {
        for (const double time : times) first = is_dated(source) ? std::fmin(first, time) : first;
      }
    }
    const std::string& given = options_.start;
    if (given.empty()) {
      if (has_dates) notes.push_back(Note::info("start-at-first-date", {{"date", format_date(first)}}));
      return has_dates ? first : 0;
    }
    if (const auto [one, other] = dates_in(trim(given)); has_dates && std::isnan(one) && std::isnan(other)) {
      throw in_file(sources_.front().file,
                    InputError(fmt::format(
                        "its readings are dated, so ⟦--start {}⟧ must be a date, such as 2024-01-31.", given)));
    }
    return read_field_time("start", given, {.epoch = has_dates ? std::optional(0.0) : std::nullopt});
  }

  const FieldOptions& options_;
  ColumnChoices choices_;
  bool each_plate_;
  // What the readings view.
  std::list<Book> books_;
  std::deque<std::string> store_;
  std::list<std::vector<Sheet>> made_;
  std::list<FieldTable> tables_;
  std::vector<Source> sources_;
  std::optional<InputError> first_error_;
};

/// All the gauges in one record, with the loading of the first plate.
FieldRecord pooled(const std::vector<lab::Station>& stations) {
  FieldRecord all;
  for (const lab::Station& station : stations) {
    if (station.error) all.notes.push_back(Note::warning("plate-left-out").because(station.error).about(station.name));
    for (const Note& note : station.record.notes) {
      if (std::ranges::count(all.notes, note) == 0) all.notes.push_back(note);
    }
    append(all.times, station.record.times);
    if (!station.error) all.epoch = station.record.epoch;
  }

  std::ranges::sort(all.times);
  all.times.erase(std::unique(all.times.begin(), all.times.end()), all.times.end());
  bool loads_differ = false;
  for (const lab::Station& station : stations) {
    const FieldRecord& own = station.record;
    const auto spread = [&](const lab::Series& values) {
      lab::Series on_all(values.empty() ? 0 : all.times.size(), NAN);
      for (std::size_t i = 0; i < values.size(); ++i) on_all[lab::count_below(all.times, own.times[i])] = values[i];
      return on_all;
    };
    for (const auto series : {&FieldRecord::fill, &FieldRecord::vacuum, &FieldRecord::water_level}) {
      if ((all.*series).empty()) all.*series = spread(own.*series);
    }
    const lab::Series fill = spread(own.fill);
    for (std::size_t i = 0; i < fill.size(); ++i) loads_differ = loads_differ || std::abs(fill[i] - all.fill[i]) > 0.3;
    for (lab::Gauge gauge : own.gauges) {
      if (!gauge.has_readings() && stations.size() > 1) continue;
      if (stations.size() > 1) gauge.name = station.name + " " + gauge.name;
      gauge.values = spread(gauge.values);
      all.gauges.push_back(std::move(gauge));
    }
  }
  const std::size_t plates = lead_with_plate(all);
  if (plates > 1) all.notes.push_back(Note::info("plates-on-centre-line", {{"count", plates}}));
  if (std::ranges::any_of(stations, [](const lab::Station& one) { return one.soft_ground.has_value(); }))
    all.notes.push_back(Note::info("soft-ground-unused"));
  if (loads_differ) all.notes.push_back(Note::warning("plates-have-own-loads"));
  return all;
}

}  // namespace

FieldRecord read_field_record(const std::string& name, std::string_view bytes, const FieldOptions& options) {
  SiteFiles survey(options, false);
  survey.add(name, bytes);
  FieldRecord record = pooled(survey.stations());
  record.name = name;
  record.notes = concatenated(survey.notes, record.notes);
  return record;
}

std::vector<lab::Station> read_stations(const std::vector<std::pair<std::string, std::string>>& files,
                                        const FieldOptions& options, Notes& notes) {
  SiteFiles survey(options, true);
  for (const auto& [name, bytes] : files) {
    try {
      survey.add(name, bytes);
    } catch (const InputError& error) {
      if (files.size() == 1) throw;
      survey.add_unreadable(name, error);
    }
  }
  std::vector<lab::Station> stations = survey.stations();
  append(notes, survey.notes);
  std::set<std::string> names;
  for (lab::Station& station : stations) {
    const bool has_plate = station.error || station.record.gauges.front().has_readings();
    if (station.name.empty())
      station.name = has_plate ? std::filesystem::path(station.record.name).stem().string() : "Other gauges";
    while (!names.insert(plate_key(station.name)).second) station.name += "'";
  }
  return stations;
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
