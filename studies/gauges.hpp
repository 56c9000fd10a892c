#pragma once

#include <functional>

#include "lab/field/record.hpp"
#include "solver/problem.hpp"
#include "solver/solution.hpp"

// The gauges of a record, in a simulated site.
namespace oedo::studies {

/// Puts each gauge whose heading has the name of one of the site's points at that point, and notes where the plates
/// are. Takes the hydrostatic pressure off the piezometers that read it.
void locate_gauges(const Problem& site, lab::FieldRecord& record);

/// Empty if the site has a place for the gauge.
Note lack_of_place(const lab::Gauge& gauge, const Problem& site);

using GaugeReader = std::function<double(const Row&)>;

/// Has the site, whose survey has only other gauges, report what the gauge reads. A piezometer stands midway between
/// the drains. `if_unsure` is whether the sinking of its tip is included, where the gauge does not say.
GaugeReader place_gauge(const lab::Gauge& gauge, Problem& site, bool if_unsure = false);

/// A forecast is of the first gauge. Where plates stand at several points, that becomes the one with the most to come.
void lead_with_governing_plate(Problem site, lab::FieldRecord& record);

/// Whether a gauge with this first reading was set then, whatever the ground had done before.
bool starts_at_zero(const lab::Gauge& gauge, double first_reading);

}  // namespace oedo::studies
