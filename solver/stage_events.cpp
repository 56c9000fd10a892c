#include "solver/stage_events.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// Total stress past this [kPa] is running away.
constexpr double unbounded_stress = 2e7;

/// The margins among the readings, and what it means when they are spent.
constexpr std::array<std::pair<std::size_t, Failure::Cause>, 3> margins{
    {{reading::void_ratio_margin, Failure::Cause::void_ratio_zero},
     {reading::effective_stress_margin, Failure::Cause::effective_stress_zero},
     {reading::table_margin, Failure::Cause::table_left}}};

Event crossing(std::size_t which, double from, double to) {
  const double sign = to == from ? 0 : std::copysign(1, to - from);
  return [=](double /*time*/, ConstValues readings) { return sign * (to - readings[which]); };
}

}  // namespace

StageEvents::StageEvents(const Problem& problem, const Stage& stage, const Solution& solution, double start_stress,
                         double start_strain, Phase& phase)
    : phase_(phase) {
  for (const auto& [margin, cause] : margins) add(cause, crossing(margin, 1, 0));
  if (problem.engine == Engine::coupled) add(Failure::Cause::near_failure, crossing(reading::failure_share, 0, 1));
  // An unbounded stress shows first as a difference between the meshes, since the coarsest is the first to seal.
  add(Failure::Cause::stress_unbounded, [&stage, &solution](double /*time*/, ConstValues readings) {
    const double scale = std::max(solution.largest_stress + stage.vacuum, 1.0);
    return std::min(unbounded_stress - readings[reading::total_stress],
                    scale - 4 * std::abs(readings[reading::total_stress_error]));
  });
  if (stage.until.stress) add(StageEnd::stress, crossing(reading::total_stress, start_stress, *stage.until.stress));
  if (stage.until.strain) add(StageEnd::strain, crossing(reading::strain, start_strain, *stage.until.strain));
}

void StageEvents::add(Meaning meaning, Event event) {
  meanings_.push_back(meaning);
  phase_.events.push_back(std::move(event));
}

std::optional<std::size_t> margin_of(Failure::Cause cause) {
  for (const auto& [margin, spent] : margins) {
    if (cause == spent) return margin;
  }
  return std::nullopt;
}

bool moved_away_from_end(const Stage& stage, double start_stress, double start_strain, ConstValues readings) {
  const auto receded = [&](const std::optional<double>& target, double start, std::size_t which) {
    return !target || (*target - start) * (readings[which] - start) < 0;
  };
  return std::isinf(stage.duration) && !stage.until.any_degree() &&
         receded(stage.until.stress, start_stress, reading::total_stress) &&
         receded(stage.until.strain, start_strain, reading::strain);
}

}  // namespace oedo
