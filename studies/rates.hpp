#pragma once

#include "studies/crs_bench.hpp"

// Which strain rate a CRS test should have. Rates are in 1/s, and what cannot be had is NaN.
namespace oedo::studies {

/// What a laboratory can measure and run. The defaults are assumed.
struct Laboratory {
  double resolution = 0.1;                     ///< Of the pore-pressure transducer [kPa].
  Range speeds{1e-7 / minute, 1e-3 / minute};  ///< Of the frame [m/s].
  Range durations{hour, 14 * day};             ///< Of the loading.
};

struct Criterion {
  enum class Kind { astm_d4186, transducer, frame, duration, wissa, gorman, smith_wahls, lee };
  Kind kind = Kind::astm_d4186;
  bool binds = false;  ///< The recommendation must meet it.
  double slowest = 0;
  double fastest = infinity;
};

/// Relative to the soil's true response at the same rate.
struct Errors {
  double preconsolidation = NAN;
  double cc = NAN;
  double permeability = NAN;
  double cv = NAN;
};

struct RateTrial {
  double rate = 0;
  double duration = NAN;
  double pressure_ratio = NAN;  ///< At the end.
  double true_preconsolidation = NAN;
  double rate_effect = NAN;  ///< Of the true preconsolidation pressure, over that of the reference curve, less one.
  Errors linear{};
  Errors nonlinear{};
  lab::Series stress{};  ///< Effective, by linear theory.
  lab::Series strain{};
};

struct RateChoice {
  std::vector<Criterion> criteria{};  ///< In the order of their kinds.
  /// The criterion that binds from below. The first binds from above; if they conflict, none is recommended.
  std::size_t floor = 0;
  Range practical{NAN, NAN};  ///< The rates that the frame can drive, and that take a time that can be given.
  /// What decides the recommendation, or rules out any.
  enum class Limit {
    window,        ///< It is the middle of the window.
    practice,      ///< It is the nearest to the middle that can be run, and is still in the window.
    too_pervious,  ///< It is the fastest that can be run, and is below the window.
    transducer,    ///< None: the transducer needs a faster rate than the standard allows.
    too_tight,     ///< None: the slowest that can be run is above the window.
    frame          ///< None: no speed of the frame gives a duration that is allowed.
  };
  Limit limit = Limit::window;
  double recommended = NAN;
  double unloading = NAN;
  double unloading_stress = NAN;
  double matches_day = NAN;
  double matches_end_of_primary = NAN;
  double reference_preconsolidation = NAN;
  std::vector<RateTrial> trials{};
  std::size_t central = 0;             ///< The trial at the recommended rate, if there is one.
  std::optional<RateTrial> coupled{};  ///< The same on the coupled engine, if that was asked for.
};

/// Throws Unsuitable.
RateChoice choose_rate(const CrsBench& bench, const Laboratory& laboratory);

RateTrial try_rate(const CrsBench& bench, double rate);

/// By Butterfield's construction.
double apparent_preconsolidation(const lab::Reduction& reduction);

}  // namespace oedo::studies
