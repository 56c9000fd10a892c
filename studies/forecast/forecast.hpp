#pragma once

#include "studies/forecast/site_model.hpp"

namespace oedo::studies {

struct ForecastPlan {
  lab::FieldRecord record{};
  bool has_case = false;
  double until = infinity;
  std::vector<DatedLift> lifts{};  ///< Still to come, rising in time.
  std::vector<double> dates{};     ///< If empty, usual ones.
  std::optional<double> residual_after{};
  std::optional<double> case_residual_after{};  ///< Stands in for that, if it comes before the last date.
  double limit = 0.1;
  double model_spread = 0.2;
  std::vector<Hypothesis> hypotheses{Hypothesis::b, Hypothesis::a};  ///< The first leads.
  std::size_t members = 128;
  std::uint64_t seed = 1;
};

/// Throws Unsuitable.
Forecast forecast(ForecastPlan plan, const SiteMaker& make, const Prior& prior, const Workers& workers);

/// Throws Unsuitable for a gauge that the site has no place for.
void check_gauges(const lab::FieldRecord& record, const Problem& site, bool has_case);

/// Says what a finished forecast took for granted, and where its readings are too few or disagree with its site.
/// `times_used` is how many of the record's times the sampler saw.
void add_doubts(const SiteModel& site, std::size_t times_used, Forecast& forecast);

}  // namespace oedo::studies
