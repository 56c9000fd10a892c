#pragma once

#include "lab/choices.hpp"
#include "lab/reduction.hpp"
#include "models/monotone_curve.hpp"

namespace oedo::lab {

/// The movement in one load step against time, made positive even if it is a swelling.
class TimeCurve {
 public:
  /// The times are above zero and never fall, and at least four differ.
  TimeCurve(const Series& times, const Series& movements);

  /// Between the readings, smoothly and never falling.
  [[nodiscard]] double at(double when) const { return smooth_(std::log(when)).value; }
  [[nodiscard]] double rate(double when) const { return smooth_(std::log(when)).slope / when; }
  /// When it first reaches this; NaN if that is not between the readings.
  [[nodiscard]] double time_of(double reached) const;

  // Readings closer than a fortieth of a decade are averaged, so that dense logging does not swamp the early ones.
  Series time;
  Series movement;

 private:
  MonotoneCurve smooth_;
};

/// Radial flow is under equal strain, in which the degree of consolidation is 1 - exp(-rate t).
enum class Flow { vertical, radial };

/// The code of the reason why log time gives nothing on a curve that does not flatten.
inline constexpr std::string_view no_end_of_primary = "no-end-of-primary";

// Each fills in its Method, and what else it finds on the way. The hyperbola needs what root time found.
void root_time_and_hyperbola(const TimeCurve& curve, const StepChoices& choices, Step& step);
/// Returns the secondary movement per decade.
Found log_time(const TimeCurve& curve, Flow flow, const StepChoices& choices, Step& step);
void zeevaert(const TimeCurve& curve, Flow flow, std::optional<double> xi, Step& step);
/// Its rate is C'v over the square of the whole height.
void rajasekhar(const TimeCurve& curve, double final_movement, Step& step);

}  // namespace oedo::lab
