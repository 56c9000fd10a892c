#pragma once

#include <cmath>
#include <functional>

#include "lab/field/record.hpp"
#include "lab/fitting.hpp"

// The two constructions by which a plate is usually extrapolated. They know only the readings since the last lift.
namespace oedo::lab {

struct Trend {
  double from = 0;                     ///< The time of the first reading that it uses.
  double ultimate = NAN;               ///< NaN if it gives none.
  std::function<double(double)> at{};  ///< The settlement at a time after `from`. Null if it gives none.
  Notes doubts{};  ///< Warnings of why it should not be relied on, or a note of why it gives nothing.
  // Its plot: each settlement against the one before, or t / s against t.
  Series x{};
  Series y{};
  Line line{};
  double interval = NAN;  ///< Asaoka's.
};

/// The slope of a line through the plate's last readings: at least three, over at least four weeks if there are such.
struct RecentRate {
  double from = NAN;
  double rate = NAN;
  double error = NAN;
};
RecentRate recent_rate(const FieldRecord& record, double until);

/// Both use the plate's readings from `from` to `until`. `load_changes_later` says that more fill comes or goes.
Trend asaoka(const FieldRecord& record, double from, double until, bool load_changes_later);
Trend hyperbola(const FieldRecord& record, double from, double until, bool load_changes_later);

}  // namespace oedo::lab
