#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/note.hpp"
#include "models/plan_point.hpp"

// What is read on a site, in m, s and kPa. Settlement is positive.
namespace oedo::lab {

struct Gauge {
  enum class Kind { plate, offset_plate, deep_plate, piezometer };
  /// What a piezometer's values hold, beside the excess pressure. Its tip sinks with the soil, which adds γw times that
  /// settlement. locate_gauges() takes the hydrostatic pressure off those that have it.
  enum class Holds { perhaps_sinking, no_more, sinking, hydrostatic, perhaps_hydrostatic };
  Kind kind = Kind::plate;
  std::string name{};
  double place = 0;              ///< The offset of an offset plate; the initial depth of a deep one or a piezometer.
  std::vector<double> values{};  ///< One for each time; NaN where there is none.
  Holds holds = Holds::perhaps_sinking;
  std::optional<PlanPoint> position{};  ///< Set if it is named after one of a case's points.
  // Set by repair_jumps().
  std::vector<double> as_read{};      ///< Empty unless `values` has been changed.
  std::vector<double> jump_errors{};  ///< Empty, or for each time the standard error of a jump removed just before.

  [[nodiscard]] bool has_readings() const {
    return std::any_of(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
  }
};

struct FieldRecord {
  std::string name{};
  std::vector<double> times{};  ///< Rising, from the start of the works.
  /// The first is a plate on the centre line, or at a point. It has no readings if the file has only other gauges.
  std::vector<Gauge> gauges{};
  // The loading at each time, or NaN. Each is empty if there is no such column.
  std::vector<double> fill{};  ///< Its thickness.
  std::vector<double> vacuum{};
  std::vector<double> water_level{};  ///< Above any datum.
  std::optional<double> epoch{};      ///< If the readings are dated: the start of the works, in seconds since 1970.
  Notes notes{};

  /// The first that has readings. There must be one.
  [[nodiscard]] const Gauge& leading_gauge() const {
    return *std::find_if(gauges.begin(), gauges.end(), std::mem_fn(&Gauge::has_readings));
  }
};

/// One plate of a site, with the gauges and the loading that are its own.
struct Station {
  std::string name{};
  FieldRecord record{};
  std::optional<PlanPoint> coordinates{};
  std::optional<double> soft_ground{};  ///< Its thickness.
  std::optional<double> start{};        ///< When the works began here, if that is stated.
  Note error{};                         ///< Why it has no record, or no forecast.
};

}  // namespace oedo::lab
