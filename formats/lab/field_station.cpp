#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "formats/lab/field_readings.hpp"
#include "formats/lab/words.hpp"
#include "lab/field/survey.hpp"
#include "lab/percentile.hpp"
#include "text/format.hpp"

// Puts a table's values in order of time, and makes them settlements, pressures and thicknesses.
namespace oedo {
namespace {

using lab::FieldRecord;
using lab::Gauge;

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

Gauge::Holds pressure_held_by(const DataColumn& column) {
  using enum Gauge::Holds;
  const std::string& words = column.heading.words;
  if (column.is("total_pressure"))
    return column.chosen || holds_any(words, "total|head") ? hydrostatic : perhaps_hydrostatic;
  return holds(words, "uncorrected") ? sinking : (holds(words, "corrected") ? no_more : perhaps_sinking);
}

class StationMaker {
 public:
  StationMaker(FieldReadings readings, lab::Station& station)
      : rows_(std::move(readings.rows)),
        times_(std::move(readings.times)),
        readings_(std::move(readings.columns)),
        station_(station),
        record_(station.record),
        notes_(record_.notes) {}

  void make(double start) {
    order_rows(start);
    for (const bool plates : {true, false}) {
      for (Reading& reading : readings_) {
        if (is_plate(*reading.of) != plates || !reading.of->moves()) continue;
        if (plates && reading.of->is("level")) take_off_rod(reading);
        const double level = lab::first_known(reading.values);
        orient(reading);
        if (plates && first_plate_ == nullptr && lab::is_known(level)) take_loading(*(first_plate_ = &reading), level);
      }
    }
    if (first_plate_ == nullptr) take_series("");
    hand_over();
  }

 private:
  using Reading = FieldReadings::Column;

  void warn_of_rows(std::string_view code, const std::set<std::size_t>& rows) {
    if (!rows.empty()) notes_.push_back(note_of_rows(code, Severity::warning, {rows.begin(), rows.end()}));
  }

  /// The column in this role that is a plate's own, or else one for all. Null if there is none with a value.
  [[nodiscard]] const Reading* column_of(const std::string& plate, std::string_view role) const {
    for (const std::string& owner : {plate, std::string()}) {
      const Reading* found = first_where(readings_, [&](const Reading& one) {
        return one.of->is(role) && one.of->plate == owner && std::ranges::any_of(one.values, lab::is_known);
      });
      if (found != nullptr) return found;
    }
    return nullptr;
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
        const std::size_t row = rows_[i];
        const double time = of_run.second[i] - start;
        const auto is_read = [&](const Reading& one) { return one.of->run == run && lab::is_known(one.values[i]); };
        const auto is_blank = [&](const Reading& one) {
          return one.of->run == run && !is_read(one) && (one.of->role->is_gauge() || one.of->role->series != nullptr);
        };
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
          if (is_plate(*readings_[j].of) && std::abs(values[j] - readings_[j].values[i]) > 0.005) conflicts.insert(row);
          values[j] = readings_[j].values[i];
        }
      }
    }
    if (!at_time.empty() && at_time.rbegin()->first > longest_record)
      throw InputError("has times of over 1000 years. If they are dates, write each with its day, as in 2024-01-31.");
    if (conflicts.size() > 2 + at_time.size() / 4) {
      throw InputError(
          fmt::format("gives other settlements for the same times again, from row {} on, as if it held several "
                      "plates one below another. Add a column Plate, with the name of each.",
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
        notes_.push_back(Note::warning("zeros-left-out", {{"column", reading.of->name}, {"count", end - zero}}));
      }
      zero = end;
    }
  }

  /// Makes settlement positive. A gauge at depth or at the side may truly rise, and so follows the first plate.
  void orient(Reading& reading) {
    const DataColumn& column = *reading.of;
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

  void take_off_rod(Reading& level) {
    const Reading* whole = column_of(level.of->plate, "rod_length");
    const Reading* rod = whole != nullptr ? whole : column_of(level.of->plate, "rod_extension");
    if (rod == nullptr) return;
    const lab::Series lengths = lab::rod_lengths(rod->values, whole == nullptr);
    const bool is_named_top = rod->of->chosen || holds_any(level.of->heading.words, "top|rod|pipe|riser");
    if (!lab::rises_with_rod(level.values, lengths).value_or(is_named_top)) return;
    for (std::size_t i = 0; i < lengths.size(); ++i) level.values[i] -= lengths[i];
    notes_.push_back(Note::info("rod-taken-off", {{"column", level.of->name}, {"rod", rod->of->name}}));
  }

  void take_series(const std::string& plate) {
    for (const Role& role : roles(Origin::site)) {
      const Reading* own = role.series == nullptr ? nullptr : column_of(plate, role.name);
      if (own != nullptr) record_.*role.series = own->values;
      if (own != nullptr && role.name == "water_depth") {
        for (double& depth : record_.water_level) depth = -depth;
      }
    }
    for (double& vacuum : record_.vacuum) vacuum = std::abs(vacuum);
    const auto constant = [&](std::string_view role) {
      const Reading* own = column_of(plate, role);
      return own == nullptr ? std::nullopt : std::optional(lab::first_known(own->values));
    };
    station_.soft_ground = constant("soft_ground");
    const auto x = constant("easting");
    if (const auto y = constant("northing"); x && y) station_.coordinates = PlanPoint{*x, *y};
  }

  /// `first_level` is the plate's first reading, as it was before it became a settlement.
  void take_loading(const Reading& plate, double first_level) {
    take_series(plate.of->plate);
    const Reading* crest = column_of(plate.of->plate, "fill_level");
    if (crest == nullptr) return;
    const bool is_of_plate = plate.of->is("level") && first_level <= lab::first_known(crest->values) + 0.05;
    record_.fill = lab::fill_thicknesses(record_.times, crest->values, plate.values,
                                         is_of_plate ? first_level : lab::first_known(crest->values));
    const bool is_set_late = !is_of_plate && (record_.times.front() > 0 || std::isnan(plate.values.front()));
    notes_.push_back(
        is_set_late ? Note::warning("fill-under-late-plate", {{"column", crest->of->name}})
                    : Note::info("fill-from-levels", {{"column", crest->of->name}, {"is_from_plate", is_of_plate}}));
  }

  /// Leaves out gauges that have no reading, and puts a plate first.
  void hand_over() {
    using Kind = Gauge::Kind;
    DataColumns unread, deep, excess, heads;
    bool has_other_loads = false;
    for (auto& [column, values] : readings_) {
      const bool is_gauge = column->role->is_gauge();
      if (std::ranges::none_of(values, lab::is_known)) {
        if (is_gauge || column->role->series != nullptr) unread.push_back({{column->name}});
        continue;
      }
      const bool is_load = column->role->series != nullptr || column->is("fill_level");
      if (is_load && !column->plate.empty() && first_plate_ != nullptr && column->plate != first_plate_->of->plate)
        has_other_loads = true;
      if (!is_gauge) continue;
      const Kind kind = column->role->is_piezometer() ? Kind::piezometer
                        : column->place == 0          ? Kind::plate
                        : column->is("offset")        ? Kind::offset_plate
                                                      : Kind::deep_plate;
      if (column->is("head")) {
        const double first = lab::first_known(values);
        for (double& value : values) value = lab::water_unit_weight * (value - first);
        heads.push_back({{column->name}});
      }
      record_.gauges.push_back({kind, (column->heading.text.empty() ? "Column " : "") + column->name, column->place,
                                std::move(values), pressure_held_by(*column)});
      if (kind == Kind::deep_plate) deep.push_back({{column->name}});
      if (column->is("pressure") && !column->chosen && !is_excess(column->heading.words))
        excess.push_back({{column->name}});
    }
    if (record_.gauges.empty())
      throw InputError("has no reading of a plate since the start of the works. Check ⟦--column⟧ and ⟦--start⟧.");
    lead_with_plate(record_);
    if (!unread.empty())
      notes_.push_back(Note::warning("gauges-without-readings", {{"columns", quoted_names(unread)}}));
    if (has_other_loads) notes_.push_back(Note::warning("plates-have-own-loads"));
    for (const auto& [code, columns] : {std::pair{"read-as-levels", &levels_},
                                        {"settlement-is-negative", &negatives_},
                                        {"gauges-at-depth", &deep},
                                        {"pressure-is-excess", &excess},
                                        {"head-from-first-reading", &heads}}) {
      if (!columns->empty()) notes_.push_back(Note::info(code, {{"columns", quoted_names(*columns)}}));
    }
  }

  std::vector<std::size_t> rows_;
  std::map<std::size_t, lab::Series> times_;  ///< For each run of time columns, and each row.
  std::vector<Reading> readings_;
  lab::Station& station_;
  FieldRecord& record_;
  Notes& notes_;
  const Reading* first_plate_ = nullptr;
  std::optional<std::pair<bool, bool>> of_first_;  ///< Whether the first plate falls, and whether it is a level.
  DataColumns levels_;
  DataColumns negatives_;
};

}  // namespace

std::size_t lead_with_plate(FieldRecord& record) {
  const auto is_a_plate = [](const Gauge& gauge) { return gauge.kind == Gauge::Kind::plate; };
  const auto plates =
      std::stable_partition(record.gauges.begin(), record.gauges.end(), is_a_plate) - record.gauges.begin();
  if (plates == 0)
    record.gauges.insert(record.gauges.begin(), {.name = "Surface", .values = lab::Series(record.times.size(), NAN)});
  return static_cast<std::size_t>(plates);
}

lab::Station make_station(FieldReadings readings, double start) {
  lab::Station station{readings.plate};
  if (readings.are_dated) station.record.epoch = start;
  StationMaker(std::move(readings), station).make(start);
  return station;
}

}  // namespace oedo
