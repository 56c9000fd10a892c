#pragma once

#include "studies/forecast/sharing.hpp"
#include "studies/forecast/site_model.hpp"

namespace oedo::studies {

struct ForecastPlan {
  lab::FieldRecord record{};
  bool has_case = false;
  double until = infinity;
  Works works{};
  std::vector<double> dates{};  ///< If empty, usual ones.
  std::optional<double> residual_after{};
  std::optional<double> case_residual_after{};  ///< Stands in for that, if it comes before the last date.
  double limit = 0.1;
  double model_spread = 0.2;
  std::vector<Hypothesis> hypotheses{Hypothesis::b, Hypothesis::a};  ///< The first leads.
  std::vector<SharedPrior> shared{};  ///< Empty, or for each of those what other plates say of the soil.
  bool looks_back = true;
  std::optional<std::size_t> members{};  ///< If not given, as many as it takes to converge.
  std::uint64_t seed = 1;
};

/// Throws Unsuitable.
Forecast forecast(ForecastPlan plan, const SiteMaker& make, const Prior& prior, const Workers& workers);

/// For each of the plan's hypotheses, the soils that fit its readings. Throws Unsuitable.
std::vector<SoilSample> fitting_soils(ForecastPlan plan, const SiteMaker& make, const Prior& prior,
                                      const Workers& workers);

/// Throws Unsuitable for a gauge that the site has no place for.
void check_gauges(const lab::FieldRecord& record, const Problem& site, bool has_case);

/// Says what a finished forecast took for granted, and where its readings are too few or disagree with its site.
/// `times_used` is how many of the record's times the sampler saw.
void add_doubts(const SiteModel& site, std::size_t times_used, Forecast& forecast);

}  // namespace oedo::studies
