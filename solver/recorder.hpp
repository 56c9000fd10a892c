#pragma once

#include <vector>

#include "solver/solve.hpp"
#include "solver/stepper.hpp"

namespace oedo {

/// Turns the steps of a run into the rows and fields of its Solution. It never alters a step.
class Recorder {
 public:
  Recorder(const Problem& problem, const SolveOptions& options, Discretisation& space, Stepper& stepper,
           Solution& solution);

  void begin_stage(const Stage& stage);
  /// Takes note of the stepper's latest point. `change` is the size of change that deserves a new field.
  void note(const Accuracy& change, bool starts_phase);
  void end_stage(StageEnd reason);
  /// Puts the estimates of error in the measure of the tolerance, and settlements in that of the final ones, if there
  /// are any.
  void finish(const std::vector<double>& final_settlements);

  /// When, into the stage, the event was first met, by interpolation between the steps.
  [[nodiscard]] std::optional<double> first_time(const Event& event) const;

 private:
  ConstValues readings_at(double stage_time) const;
  [[nodiscard]] Row make_row(double stage_time, ConstValues readings) const;
  void add_history_row(double stage_time, bool counts_for_error);
  void count_error(double stage_time, ConstValues readings);
  [[nodiscard]] std::vector<double> chosen_times() const;
  void note_fields(const Accuracy& change);
  void add_field(double stage_time);

  const Problem& problem_;
  const SolveOptions& options_;
  Discretisation& space_;
  Stepper& stepper_;
  Solution& solution_;
  double height_;
  ReadingPlaces places_;
  std::size_t width_;

  const Stage* stage_ = nullptr;
  std::size_t stage_number_ = 0;
  double stage_start_ = 0;
  DenseOutput steps_;  ///< The readings of this stage.
  mutable std::vector<double> interpolated_;
  std::size_t next_output_ = 0;
  std::optional<Row> before_residual_;
  double floor_strain_before_residual_ = 0;
  bool keeps_profiles_;
  StageResult result_;  ///< Of this stage.

  std::size_t next_field_output_ = 0;
  std::size_t fields_made_ = 0;
  std::size_t field_stride_ = 1;
  double next_field_time_ = 0;
  double strain_at_field_ = 0;
  double pressure_at_field_ = 0;

  struct Worst {
    double error = 0;
    double stage_time = 0;
  };
  Worst worst_strain_{};  ///< Of the estimates of the error due to the mesh.
  Worst worst_stress_{};
  double lasting_stress_ = 0;  ///< The largest of any row. A peak of an instant, which none shows, excuses no error.
  double water_imbalance_ = 0;
};

}  // namespace oedo
