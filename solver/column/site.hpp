#pragma once

#include "solver/column/linear_system.hpp"
#include "solver/loading/added_stress.hpp"
#include "solver/loading/loading.hpp"

namespace oedo::column {

/// What a site adds to one column: the stress of its Loading, and cells whose pressure is held, because they are
/// drained, dug out or not yet laid.
class Site {
 public:
  /// It changes the paths in `flow`.
  Site(const Problem& problem, const InitialState& initial, const Mesh& mesh, Flow& flow);

  void set_initial(const State<double>& state) const;
  void begin_stage(const ConstState& state, const Stage& stage);

  /// Opens the paths and sets the held pressures for a step.
  void begin_step(const ImplicitStep& step, const State<double>& state);
  /// Sets `stress_reduction` for the settlement in `state`. The water carries the change, and the greatest is returned.
  double load(const ImplicitStep& step, const State<double>& state);

  /// Replaces the water balance of the held cells.
  void hold(const ConstState& state, LinearSystem& system) const;
  /// The strain of the held cells, times their volume, is water that has left.
  [[nodiscard]] double held_strain(Cells cells, ConstValues strain) const;

  /// Finds the change of settlement that agrees with the strains, given that the cells follow it by `per_load`.
  [[nodiscard]] double settlement_change(const SoilPoints& soil, const ConstState& state, const LinearSystem& system,
                                         std::size_t level) const;

  /// A drained layer whose water presses harder than all that lies on it, under the loads of the last step.
  [[nodiscard]] std::optional<std::size_t> lifted_layer(const SoilPoints& soil, const ConstState& state) const;

  /// Sets `steady`, from the flows as they were last evaluated. Uses `system` as room to work in.
  void find_steady(const State<double>& state, LinearSystem& system) const;

  [[nodiscard]] double floor() const { return loadings_.front().floor(); }
  [[nodiscard]] bool is_held(std::size_t cell) const { return held_[cell]; }
  /// The derivative of each cell's total stress by the settlement.
  [[nodiscard]] ConstValues by_settlement() const { return by_settlement_; }

 private:
  /// A face between a cell and a drained layer.
  struct DrainedFace {
    std::size_t cell;
    std::size_t layer;
    double depth;
    double conductance;
  };

  void find_drained_faces();
  void lay_deposit();
  void open_floor(double suction);
  [[nodiscard]] double drained_pressure(const ImplicitStep& step, std::size_t layer, double depth) const;

  const Problem& problem_;
  const InitialState& initial_;
  const Mesh& mesh_;
  Flow& flow_;
  bool grows_;
  std::size_t blanket_;
  std::vector<DrainedFace> drained_faces_;
  double deposit_weight_ = 0;  ///< Buoyant [kN/m3]

  // For each cell.
  std::vector<bool> held_;
  Array held_pressure_;
  Array initial_pressure_;
  Array added_;
  Array by_settlement_;

  // For each level, since each has its own settlement.
  std::vector<Loading> loadings_;
  std::vector<AddedStress> stresses_;
  Burden burden_;

  // The stage, and what it started from.
  const Stage* stage_ = nullptr;
  double last_fraction_ = 1;  ///< Of the ramp, in the last step.
  double start_deposit_ = 0;
  double unlaid_ = 0;  ///< In this step, the thickness of the top layer that is still to come.
};

}  // namespace oedo::column
