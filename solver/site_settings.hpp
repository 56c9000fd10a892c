#pragma once

#include <cmath>
#include <map>
#include <utility>

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// What the stages so far have set on a site. A stage that only repeats that goes on with the same load step.
class SiteSettings {
 public:
  explicit SiteSettings(const Problem& problem) : problem_(problem), water_table_(problem.water_table) {}

  /// Takes note of the stage after those that are `done`, and returns whether it changes anything. `fill` and `deposit`
  /// are the thicknesses as it begins.
  bool take(const Stage& stage, const std::vector<StageResult>& done, double fill, double deposit) {
    const bool cut_short =
        !done.empty() && done.back().end.stage_time < problem_.stages[done.size() - 1].ramp * (1 - 1e-9);
    bool changes = cut_short && stage.changes_site();
    const std::optional<double> last_level = std::exchange(level_, std::nullopt);
    if (stage.lift && stage.lift->to_level) level_ = stage.lift->height;
    if (stage.lift) changes |= level_ ? level_ != last_level : std::abs(stage.lift->height - fill) > 1e-9;
    if (stage.water_table) changes |= std::exchange(water_table_, *stage.water_table) != *stage.water_table;
    for (const auto& [layer, rise] : stage.heads) changes |= std::exchange(rises_[layer], rise) != rise;
    for (const auto& [load, amount] : stage.loads)
      changes |=
          std::exchange(amounts_.try_emplace(load, problem_.loads[load].existing).first->second, amount) != amount;
    if (stage.excavation) changes |= std::exchange(floor_, *stage.excavation) != *stage.excavation;
    return changes || stage.deposit.value_or(0) > deposit + 1e-9;
  }

 private:
  const Problem& problem_;
  double water_table_;
  std::optional<double> level_;  ///< To which the fill is being topped up.
  std::map<std::size_t, double> rises_;
  std::map<std::size_t, double> amounts_;
  double floor_ = 0;
};

}  // namespace oedo
