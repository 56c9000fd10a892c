#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/note.hpp"
#include "models/plan_point.hpp"

// What is read on a site, in m, s and kPa. Settlement is positive.
namespace oedo::lab {

struct Gauge {
  enum class Kind { plate, offset_plate, deep_plate, piezometer };
  Kind kind = Kind::plate;
  std::string name{};
  double place = 0;              ///< The offset of an offset plate; the initial depth of a deep one or a piezometer.
  std::vector<double> values{};  ///< One for each time; NaN where there is none. A piezometer's is excess pressure.
  std::optional<PlanPoint> position{};  ///< Set if it is named after one of a case's points.
  // Set by repair_jumps().
  std::vector<double> as_read{};      ///< Empty unless `values` has been changed.
  std::vector<double> jump_errors{};  ///< Empty, or for each time the standard error of a jump removed just before.
};

struct FieldRecord {
  std::string name{};
  std::vector<double> times{};    ///< Rising, from the start of the works.
  std::vector<Gauge> gauges{};    ///< The first is a plate on the centre line, or at a point.
  std::vector<double> fill{};     ///< Its thickness at each time, or NaN. Empty if there is no such column.
  std::optional<double> epoch{};  ///< If the readings are dated: the start of the works, in seconds since 1970.
  Notes notes{};
};

}  // namespace oedo::lab
