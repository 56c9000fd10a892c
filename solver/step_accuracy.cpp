#include "solver/step_accuracy.hpp"

namespace oedo {
namespace {

/// The share of the tolerance that one step may use, since the errors of many steps add up.
constexpr double step_share = 0.05;

/// Under control of the pressure an error in the stress grows with time, and so do those of earlier stages.
constexpr double strict_step_share = 0.1 * step_share;

/// A load step is judged against its own increment, down to this share of the largest stress. So a small step after
/// large ones keeps its shape, and so does the slight pressure that drives creep under no step at all.
constexpr double least_increment_share = 1e-3;

/// An error in the stress under a piston becomes a strain under a later load. Below this strain that matters, and the
/// scale of stress falls in proportion, by at most a hundred times.
constexpr double small_strain = 0.01;

}  // namespace

StepAccuracy::StepAccuracy(const Problem& problem, const Solution& solution, double strain_ceiling)
    : solution_(solution),
      tolerance_(problem.tolerance),
      height_(problem.height()),
      strain_ceiling_(strain_ceiling),
      reports_pressures_(!problem.further_vertical) {
  for (std::size_t i = 0; i < problem.stages.size(); ++i) {
    if (problem.stages[i].controls_pressure()) strict_stages_ = i + 1;
  }
}

void StepAccuracy::begin_stage(const Stage& stage, double final_stress) {
  stage_ = &stage;
  final_stress_ = final_stress;
  load_increment_.reset();
}

void StepAccuracy::expect_strain(double change) {
  expected_strain_ = std::max(expected_strain_, std::min(change, strain_ceiling_));
}

double StepAccuracy::strain_scale() const {
  return std::max({expected_strain_, solution_.largest_settlement / height_, negligible_strain});
}

double StepAccuracy::largest_stress() const {
  const double largest = std::max(solution_.largest_stress, judged_stress(final_stress_, stage_->vacuum));
  return std::max(stress_or_one(largest), 1e-6);
}

double StepAccuracy::stress_scale() const {
  const double largest = largest_stress();
  if (!reports_pressures_) return largest;
  if (stage_->control == Control::strain_rate) return largest * std::clamp(strain_scale() / small_strain, 0.01, 1.0);
  return std::clamp(load_increment_.value_or(largest), least_increment_share * largest, largest);
}

Accuracy StepAccuracy::allowed() const {
  const double share = (solution_.stages.size() < strict_stages_ ? strict_step_share : step_share) * tolerance_;
  // An early error grows with the effective stress, which a vacuum may raise far above the total stress.
  const double without_vacuum = largest_stress() / (largest_stress() + stage_->vacuum);
  return {share * without_vacuum * strain_scale(), share * without_vacuum * stress_scale()};
}

}  // namespace oedo
