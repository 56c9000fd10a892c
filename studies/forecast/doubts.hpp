#pragma once

#include "studies/forecast/site_model.hpp"

namespace oedo::studies {

/// Throws Unsuitable for a gauge that the site has no place for.
void check_gauges(const lab::FieldRecord& record, const Problem& site, bool has_case);

/// Says what a finished forecast took for granted, and where its readings are too few or disagree with its site.
/// `times_used` is how many of the record's times the sampler saw.
void add_doubts(const SiteModel& site, std::size_t times_used, Forecast& forecast);

}  // namespace oedo::studies
