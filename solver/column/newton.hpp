#pragma once

#include <vector>

#include "solver/column/linear_system.hpp"
#include "solver/column/state.hpp"

namespace oedo::column {

/// Solves one implicit step of the column by Newton's method.
class Newton {
 public:
  Newton(const Problem& problem, const Mesh& mesh, SoilPoints& soil);

  void begin_stage(ConstValues state);
  bool solve(const ImplicitStep& step, Values state, Effort& effort);

  /// The time in which the quickest cell responds, at the last iterate.
  [[nodiscard]] double response_time() const;

 private:
  void prepare_guess(const ImplicitStep& step, const State<double>& state);
  [[nodiscard]] double load_correction(const ImplicitStep& step, std::size_t level) const;

  const Problem& problem_;
  const Mesh& mesh_;
  SoilPoints& soil_;
  Flow flow_;
  LinearSystem system_;
  std::vector<double> start_load_;
};

/// Sets soil.stress from a state.
void find_effective_stress(const Mesh& mesh, const ConstState& state, SoilPoints& soil);

}  // namespace oedo::column
