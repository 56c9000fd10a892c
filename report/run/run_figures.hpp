#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "report/page/page.hpp"
#include "report/run/run.hpp"
#include "text/format.hpp"

// What the figures of a run share.
namespace oedo::report {

/// A longer run is thinned evenly to this many stages, in the plots of single stages.
inline constexpr std::size_t most_stages = 60;

template <class Item>
std::span<const Item> of_stage(const std::vector<Item>& items, std::size_t stage) {
  const auto before = [](std::size_t number) { return [number](const Item& item) { return item.stage < number; }; };
  return {std::partition_point(items.begin(), items.end(), before(stage)),
          std::partition_point(items.begin(), items.end(), before(stage + 1))};
}

inline std::string stage_name(const Run& run, std::size_t stage) {
  return fmt::format("{}: {}", stage, describe_loading(run.input.problem.stages[stage - 1]));
}

/// The figures drawn from the fields: isochrones, profiles with depth, the settlement bowl and contours.
std::vector<Figure> profile_figures(const Run& run);

}  // namespace oedo::report
