#pragma once

#include "report/run/run.hpp"

// A site against its readings. Each of these gives nothing if the run has none.
namespace oedo::report {

/// The difference for each gauge.
Phrases overlay_sentences(const Run& run);
std::vector<Figure> overlay_figures(const Run& run);
void add_overlay_summary(const Run& run, Json& summary);

/// As a summary has it.
std::string_view kind_name(const lab::Gauge& gauge);
/// Of what a gauge reads.
UnitPair gauge_unit(const lab::Gauge& gauge);
Axis gauge_axis(const lab::Gauge& gauge);

}  // namespace oedo::report
