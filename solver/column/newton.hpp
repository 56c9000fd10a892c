#pragma once

#include <optional>
#include <vector>

#include "solver/column/friction.hpp"
#include "solver/column/sampler.hpp"

namespace oedo::column {

/// Solves one implicit step of the column by Newton's method.
class Newton {
 public:
  Newton(const Problem& problem, const InitialState& initial, const Mesh& mesh, SoilPoints& soil,
         const Sampler::Site& base, const std::vector<Sampler::Site>& probes);

  [[nodiscard]] Array initial_state() const;
  void begin_stage(ConstValues state, const Stage& stage);
  bool solve(const ImplicitStep& step, Values state, Effort& effort);

  /// Gives the state the loads that a site has at this settlement, and the steady flow that the soil would have under
  /// them.
  void load_site(const ImplicitStep& step, double settlement, const State<double>& state);

  /// If the last step had no solution because water lifts the ground: the drained layer that does so.
  [[nodiscard]] std::optional<std::size_t> lifted_layer() const { return lifted_layer_; }

  /// The depth to which the soil has been dug out.
  [[nodiscard]] double floor() const { return site_ ? site_->floor() : 0; }

  /// The time in which the quickest cell responds, at the last iterate.
  [[nodiscard]] double response_time() const;

 private:
  bool iterate(const ImplicitStep& step, Values state, Effort& effort);
  void prepare_guess(const ImplicitStep& step, const State<double>& state);
  void linearise(const ImplicitStep& step, const ConstState& state, bool with_load);
  void follow_settlement(const State<double>& state, std::size_t level);
  [[nodiscard]] double load_correction(const ImplicitStep& step, const ConstState& state, std::size_t level) const;
  [[nodiscard]] double reported_change(std::size_t level) const;
  [[nodiscard]] double outflow_change(Cells cells, const Change& change, double load) const;

  const Problem& problem_;
  const Mesh& mesh_;
  SoilPoints& soil_;
  const Sampler::Site& base_;
  const std::vector<Sampler::Site>& probes_;
  double compliance_;  ///< As strain per stress.
  Flow flow_;
  LinearSystem system_;
  std::optional<Site> site_;
  std::optional<Well> well_;
  std::optional<Friction> friction_;
  std::optional<std::size_t> lifted_layer_;
  std::vector<double> start_load_;
  Array pressure_with_reduction_;
};

}  // namespace oedo::column
