#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "io/format.hpp"
#include "io/report/page.hpp"
#include "io/results/messages.hpp"

// What the figures of a run share.
namespace oedo::report {

/// A longer run is thinned evenly to this many stages, in the plots of single stages.
inline constexpr std::size_t most_stages = 60;

/// Up to `most` of the places 0 to count - 1, evenly spread, with the first and the last.
inline std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> places;
  const std::size_t taken = std::min(count, most);
  for (std::size_t i = 0; i < taken; ++i) places.push_back(taken == 1 ? 0 : i * (count - 1) / (taken - 1));
  return places;
}

template <class Item>
std::span<const Item> of_stage(const std::vector<Item>& items, std::size_t stage) {
  const auto before = [](std::size_t number) { return [number](const Item& item) { return item.stage < number; }; };
  return {std::partition_point(items.begin(), items.end(), before(stage)),
          std::partition_point(items.begin(), items.end(), before(stage + 1))};
}

inline std::string with_unit(std::string_view name, const DisplayUnit& unit) {
  return fmt::format("{} ({})", name, unit.name);
}

inline std::string stage_name(const Run& run, std::size_t stage) {
  return fmt::format("{}: {}", stage, describe_loading(run.input.problem.stages[stage - 1]));
}

/// The figures drawn from the fields: isochrones, profiles with depth, the settlement bowl and contours.
std::vector<Figure> profile_figures(const Run& run);

}  // namespace oedo::report
