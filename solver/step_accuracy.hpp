#pragma once

#include "solver/discretisation.hpp"

namespace oedo {

/// The errors that one time step may make, from the tolerance and the scales of strain and stress:
///     allowed error = share * tolerance * scale * stress / (stress + vacuum)
/// The scales follow the solution so far, which must outlive this.
class StepAccuracy {
 public:
  /// No predicted strain counts for more than `strain_ceiling`.
  StepAccuracy(const Problem& problem, const Solution& solution, double strain_ceiling);

  /// `final_stress` is the total stress that the stage sets, or else that at its start.
  void begin_stage(const Stage& stage, double final_stress);
  /// Under a constant or a ramped load, the greatest change of stress or pressure that it brings.
  void set_load_increment(double increment) { load_increment_ = increment; }
  /// Errors are judged against the largest strain of the run, so that must be predicted. Too small a prediction only
  /// costs steps.
  void expect_strain(double change);

  [[nodiscard]] Accuracy allowed() const;

  [[nodiscard]] double strain_scale() const;
  [[nodiscard]] double stress_scale() const;
  [[nodiscard]] double largest_stress() const;
  [[nodiscard]] double expected_strain() const { return expected_strain_; }

 private:
  const Solution& solution_;
  double tolerance_;
  double height_;
  double strain_ceiling_;
  bool reports_pressures_;
  std::size_t strict_stages_ = 0;  ///< Up to and with the last that controls the pressure.
  const Stage* stage_ = nullptr;
  double final_stress_ = 0;
  std::optional<double> load_increment_;
  double expected_strain_ = 0;
};

}  // namespace oedo
