#pragma once

#include <span>

#include "report/run/run.hpp"
#include "report/series.hpp"

// What the figures of a run share.
namespace oedo::report {

/// A longer run is thinned evenly to this many stages, in the plots of single stages.
inline constexpr std::size_t most_stages = 60;

/// More than these are thinned evenly.
inline constexpr std::size_t most_probes = 4;

/// The first of the nearest, among places in rising order; 0 if there are none.
inline std::size_t nearest(const std::vector<double>& places, double place) {
  auto found = std::lower_bound(places.begin(), places.end(), place);
  if (found != places.begin() && (found == places.end() || place - found[-1] <= *found - place))
    found = std::lower_bound(places.begin(), found, found[-1]);
  return static_cast<std::size_t>(found - places.begin());
}

template <class Item>
std::span<const Item> of_stage(const std::vector<Item>& items, std::size_t stage) {
  const auto before = [](std::size_t number) { return [number](const Item& item) { return item.stage < number; }; };
  return {std::to_address(std::partition_point(items.begin(), items.end(), before(stage))),
          std::to_address(std::partition_point(items.begin(), items.end(), before(stage + 1)))};
}

inline Phrase stage_name(const Run& run, std::size_t stage) {
  return say("{}: {}", stage, describe_loading(run.input, stage));
}

/// Of the depths and radii of a run, and of its settlements.
inline UnitPair depth_unit(const Run& run) {
  return run.input.is_ground ? unit::m : unit::of_length(run.input.problem.height());
}
inline UnitPair settlement_unit(const Run& run) {
  return run.input.is_ground ? unit::m_of_settlement : unit::of_settlement(run.input.problem.height());
}

/// The figures drawn from the fields: isochrones, profiles with depth, the settlement bowl and contours.
std::vector<Figure> profile_figures(const Run& run);

/// The initial, preconsolidation, greatest and final stresses against depth.
Figure site_stress_profile(const Run& run);

/// Contours in the section; and from the coupled engine, the movement and the horizontal stress.
std::vector<Figure> section_figures(const Run& run);

/// A few fields after the first, in order; or beginning with the middle one, which has the most to show.
std::vector<const Field*> some_fields(const Run& run, bool middle_first);
std::string field_time_name(const Run& run, double seconds);

/// Leaves out the points of its lines that a reader could not miss. It keeps every corner, and enough to point at.
void thin_lines(Plot& plot);

}  // namespace oedo::report
