#include "solver/lost_creep.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// Of the largest settlement.
constexpr double notable_loss = 0.02;

/// Where the effective stress falls below this share, creep is meant to slow.
constexpr double unloaded = 0.98;

/// The secondary compression of one load step.
struct Creep {
  double start = 0;  ///< Of the step.
  const Row* end = nullptr;
  double rate = 0;  ///< Settlement per unit of ln(time).

  [[nodiscard]] double log_time(double time) const { return std::log((time - start) / (end->time - start)); }
  [[nodiscard]] double settlement_at(double time) const { return end->settlement + rate * log_time(time); }
};

/// None if the rows show too little of it.
std::optional<Creep> creep_of(const StageResult& stage, double start, const std::vector<Row>& rows) {
  if (!stage.end_of_primary) return std::nullopt;
  const auto first = std::partition_point(rows.begin(), rows.end(),
                                          [&](const Row& row) { return row.time < start + *stage.end_of_primary; });
  Creep creep{start, &stage.end};
  if (first == rows.end() || !(creep.log_time(first->time) < -0.1)) return std::nullopt;
  creep.rate = (first->settlement - stage.end.settlement) / creep.log_time(first->time);
  return creep;
}

}  // namespace

std::optional<LostCreep> lost_creep(const Problem& problem, const Solution& solution) {
  if (!problem.any_law(&compression::Traits::creeps_after_primary)) return std::nullopt;
  LostCreep worst{.settlement = notable_loss * solution.largest_settlement};
  std::optional<Creep> former;
  double start = 0;
  for (std::size_t n = 0; n < solution.stages.size(); ++n) {
    const StageResult& stage = solution.stages[n];
    const bool goes_on =
        n == 0 || (stage.end_of_primary && stage.end_of_primary == solution.stages[n - 1].end_of_primary);
    if (!goes_on) start = solution.stages[n - 1].end.time;
    if (former &&
        (!problem.stages[n].is_load_step() || stage.end.effective_stress < unloaded * former->end->effective_stress))
      former.reset();
    if (former && former->start < start) {
      const double loss = former->settlement_at(stage.end.time) - stage.end.settlement;
      if (loss > worst.settlement) worst = {n + 1, loss};
    }
    const std::optional<Creep> own =
        creep_of(stage, start, solution.curves.empty() ? solution.history : solution.curves);
    if (own && (!former || own->rate > former->rate / 2)) former = own;
  }
  return worst.stage > 0 ? std::optional(worst) : std::nullopt;
}

}  // namespace oedo
