#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "report/page/page.hpp"
#include "report/run/run.hpp"
#include "text/format.hpp"

// What the figures of a run share.
namespace oedo::report {

/// A longer run is thinned evenly to this many stages, in the plots of single stages.
inline constexpr std::size_t most_stages = 60;

// More than these are thinned evenly.
inline constexpr std::size_t most_rows = 4000;
inline constexpr std::size_t most_probes = 4;

template <class X, class Y>
Series series(Phrase name, std::span<const Row> rows, const X& x, const Y& y,
              Series::Style style = Series::Style::line) {
  Series result{.name = std::move(name), .style = style};
  for (const std::size_t i : spread(rows.size(), most_rows)) {
    result.x.push_back(std::invoke(x, rows[i]));
    result.y.push_back(std::invoke(y, rows[i]));
  }
  return result;
}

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

}  // namespace oedo::report
