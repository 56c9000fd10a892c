#include "solver/site_settings.hpp"

#include <cmath>
#include <utility>

namespace oedo {

bool SiteSettings::take(const Stage& stage, const std::vector<StageResult>& done, double fill, double deposit) {
  const bool cut_short =
      !done.empty() && done.back().end.stage_time < problem_.stages[done.size() - 1].ramp * (1 - 1e-9);
  bool changes = cut_short && stage.changes_site();
  const std::optional<double> last_level = std::exchange(level_, std::nullopt);
  if (stage.lift && stage.lift->to_level) level_ = stage.lift->height;
  if (stage.lift) changes |= level_ ? level_ != last_level : std::abs(stage.lift->height - fill) > 1e-9;
  if (stage.water_table) changes |= std::exchange(water_table_, *stage.water_table) != *stage.water_table;
  for (const auto& [layer, rise] : stage.heads) changes |= std::exchange(rises_[layer], rise) != rise;
  return changes || stage.deposit.value_or(0) > deposit + 1e-9;
}

}  // namespace oedo
