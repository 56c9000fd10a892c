#pragma once

#include <map>

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// What the stages so far have set on a site. A stage that only repeats that goes on with the same load step.
class SiteSettings {
 public:
  explicit SiteSettings(const Problem& problem) : problem_(problem), water_table_(problem.water_table) {}

  /// Takes note of the stage after those that are `done`, and returns whether it changes anything. `fill` and `deposit`
  /// are the thicknesses as it begins.
  bool take(const Stage& stage, const std::vector<StageResult>& done, double fill, double deposit);

 private:
  const Problem& problem_;
  double water_table_;
  std::optional<double> level_;  ///< To which the fill is being topped up.
  std::map<std::size_t, double> rises_;
};

}  // namespace oedo
