#pragma once

#include "solver/column/newton.hpp"
#include "solver/column/sampler.hpp"
#include "solver/limits.hpp"

namespace oedo::column {

/// The column engine: cell-centred finite volumes along one direction, with excess pressure as the unknown.
class Column final : public Discretisation {
 public:
  Column(const Problem& problem, std::size_t cells, const MeshTarget& target, bool extrapolate);
  Column(const Column&) = delete;
  Column& operator=(const Column&) = delete;

  [[nodiscard]] Array initial_state() const override { return newton_.initial_state(); }
  void begin_stage(ConstValues state, const Stage& stage) override { newton_.begin_stage(state, stage); }
  StageEffect predict_stage(const ImplicitStep& step, double duration) override;
  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    return newton_.solve(step, state, effort);
  }
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override;
  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override;
  [[nodiscard]] double response_time() const override { return newton_.response_time(); }
  double drained_strain(ConstValues state, double total_stress, double duration) override;
  void read(ConstValues state, Values readings) const override;
  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override;
  [[nodiscard]] double water_imbalance(ConstValues state) const override;
  [[nodiscard]] Grid grid() const override;
  [[nodiscard]] GridValues field(ConstValues state) override;
  [[nodiscard]] MeshSize size() const override {
    return {mesh_.levels.back().cells.count, mesh_.levels.back().cells.count};
  }

  // In degrees.cpp.
  std::vector<double> final_settlements(const ImplicitStep& step) override;
  [[nodiscard]] std::vector<Slice> slices() const override;
  [[nodiscard]] std::vector<double> stress_gains(ConstValues state) const override;

 private:
  /// The readings before those of the probes.
  void read_totals(ConstValues state, Values readings) const;
  void read_layers(const ConstState& state, Values readings) const;
  void read_degrees(const ConstState& state, Values readings) const;
  /// Whether the pressure tends to a steady flow that the state does not hold.
  [[nodiscard]] bool vacuum_leaks(const ConstState& state) const;
  [[nodiscard]] double strain_below(double depth, const ConstState& state) const;
  [[nodiscard]] Margins margins(const ConstState& state) const;
  void read_probes(const ConstState& state, Values readings) const;
  /// Soil that has been dug out has no values.
  [[nodiscard]] PointValues unless_dug(double depth, const PointValues& values) const;

  const Problem& problem_;
  InitialState initial_;
  Mesh mesh_;
  SoilPoints soil_;
  Limits limits_;
  Sampler sampler_;
  Sampler::Site base_;
  std::vector<Sampler::Site> probes_;
  Newton newton_;
  bool has_void_ratio_;
  double final_floor_;
  ReadingPlaces places_;
  bool at_start_ = true;  ///< No stage has been predicted.
  std::vector<Sampler::Site> grid_sites_;
  std::vector<double> radial_factors_;  ///< At the grid's radii, in equal strain.
};

}  // namespace oedo::column
