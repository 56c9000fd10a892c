#pragma once

#include <cmath>

#include "lab/field/record.hpp"
#include "lab/field/trends.hpp"
#include "solver/problem.hpp"

// What a forecast finds, in m, s and kPa. Times are from the start of the works. Settlements are as the first plate
// reads them, and so leave out any that came before it was set.
namespace oedo::studies {

/// The 95 % point of the standard normal distribution.
inline constexpr double upper_point = 1.6448536;

/// The 5, 50 and 95 % points.
struct Bounds {
  double low = NAN;
  double middle = NAN;
  double high = NAN;
};

struct Belief {
  enum class Source { usual, stated, fitted };  ///< Of its spread.
  std::string key{};
  Dimension dimension{};
  Source source = Source::usual;
  double spread = 0;  ///< The standard deviation of its logarithm, before any reading.
  Bounds prior{};
  Bounds posterior{};
};

/// One gauge, at each of Forecast::times.
struct Trace {
  std::vector<Bounds> readings{};  ///< What it would read, with the model's error and its own.
  std::vector<double> model{};     ///< The soil model's median alone, from the gauge's zero.
  double zero = 0;                 ///< What is added to `model`, for a gauge that does not start at zero.
  double misfit = NAN;             ///< The root mean square of the readings used, less `model`.
};

/// The forecast for the last of the dates, as it would have been made at an earlier time.
struct Hindsight {
  double time = 0;
  std::size_t readings = 0;  ///< Zero for the prior.
  Bounds settlement{};
};

/// The residual settlement, if Forecast::milestone were at this time.
struct Wait {
  double time = 0;
  Bounds residual{};
};

/// A reading that is outside the 99 % band which the readings before it gave.
struct Stray {
  double time = 0;
  double excess = 0;  ///< Over the median of that band.
};

/// The forecast under one hypothesis.
struct Outlook {
  std::optional<Hypothesis> hypothesis{};  ///< None if no soil creeps.
  std::vector<Trace> traces{};
  std::vector<Bounds> settlements{};  ///< At each of Forecast::dates.
  Bounds unseen{0, 0, 0};             ///< The settlement before the first plate was set.
  Bounds residual{};
  double chance_of_excess = NAN;  ///< That the residual settlement is above the limit.
  /// The earliest time for Forecast::milestone that leaves no more than the limit. Infinite if none within 100 years
  /// does. So `high` is the time at which that is 95 % sure.
  Bounds earliest{};
  Bounds earliest_error{};     ///< The standard errors of those, from the sampling.
  std::vector<Wait> waits{};   ///< From the soonest that it can be.
  double consolidation = NAN;  ///< The median degree, by pressure, at the last reading.
  double sinking = NAN;  ///< The chance that the piezometers include the sinking of their tips, if that is not known.
  std::vector<Stray> strays{};  ///< Of the first plate.
  std::vector<Belief> beliefs{};
  std::vector<Hindsight> hindsight{};  ///< Only for the outlook that leads. The last is the forecast itself.

  double log_evidence = 0;
  double r_hat = 1;      ///< Gelman and Rubin's, the worst of the forecasts, between independent halves of the members.
  double effective = 0;  ///< The effective sample size.
  bool converged = true;  ///< By both of those.
  std::size_t members = 0;
  std::size_t solves = 0;
};

struct Forecast {
  /// `removal` is of a surcharge that the stages or the lifts take off. If there is none still to come, it is
  /// `handover`: the time after which the ground, under the load that it has, settles no more than the limit.
  enum class Milestone { removal, handover };

  lab::FieldRecord record{};  ///< With its jumps corrected. It has no times and no gauges if there are no readings.
  bool has_case = false;      ///< If not, the ground is an equivalent one.
  double until = 0;           ///< The time of the last reading used.
  std::size_t readings_used = 0;
  std::vector<double> times{};   ///< Every time of the record, and others to the last date. Rising.
  std::vector<double> fill{};    ///< At each of those, as it was simulated. Empty if the load is not a fill.
  std::vector<double> load{};    ///< The same for the total stress on the surface.
  std::vector<double> vacuum{};  ///< And for the vacuum. Empty if there is none.
  std::vector<double> dates{};   ///< Rising. The last is the end of the forecast.
  double residual_after = 0;
  double limit = 0;
  double model_spread = 0;  ///< The standard deviation of the logarithm of the ground's movement over the model's.
  Milestone milestone = Milestone::handover;
  bool stops_pumps = false;  ///< What the removal does: either, or both.
  bool takes_load_off = false;
  double planned_removal = NAN;
  bool has_measured_loading = false;  ///< A vacuum, a water level or a fill that its case does not have.
  double last_lift = 0;               ///< When the load last stopped changing, before `until`.

  /// The first leads; a second is the other hypothesis. There is always a first trace, for the centre line.
  std::vector<Outlook> outlooks{};
  lab::RecentRate rate{};
  lab::Trend asaoka{};
  lab::Trend hyperbola{};
  Notes notes{};  ///< With those of the record.
};

/// Beyond this difference in the logarithm of the evidence, the readings tell the hypotheses apart. It is odds of 100
/// to 1, since the evidence is itself an estimate and neither hypothesis is the whole truth.
inline constexpr double telling_log_evidence = 4.6;

}  // namespace oedo::studies
