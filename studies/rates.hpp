#pragma once

#include "studies/crs_bench.hpp"

// Which strain rate a CRS test should have. Rates are in 1/s, and what cannot be had is NaN.
namespace oedo::studies {

struct Criterion {
  std::string_view key;
  std::string_view name;
  std::string rule;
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
  std::vector<Criterion> criteria{};
  /// The criterion that binds from below. The first binds from above; if they conflict, none is recommended.
  std::size_t floor = 0;
  double recommended = NAN;
  double unloading = NAN;
  double unloading_stress = NAN;
  double matches_day = NAN;
  double matches_end_of_primary = NAN;
  double reference_preconsolidation = NAN;
  std::vector<RateTrial> trials{};
  std::size_t central = 0;  ///< The trial at the recommended rate, if there is one.
};

/// `resolution` is that of the pore-pressure transducer [kPa]. Throws Unsuitable.
RateChoice choose_rate(const CrsBench& bench, double resolution);

/// By Butterfield's construction.
double apparent_preconsolidation(const lab::Reduction& reduction);

}  // namespace oedo::studies
