#pragma once

#include "solver/axisymmetric/petsc.hpp"
#include "solver/coupled/body.hpp"

namespace oedo::coupled {

/// Solves one implicit step for the displacements, the pressures and, under a strain rate, the load.
class Newton final : private axisymmetric::BorderedNewton {
 public:
  Newton(const Problem& problem, const SolveOptions& options, Body& body);

  /// From the guess in `state`, which has its load if that is known. `fill` is the stress of the fill against radius.
  bool solve(const ImplicitStep& step, const State<double>& state, const std::function<double(double)>& fill,
             Effort& effort);

 private:
  bool evaluate(Vec unknowns, Vec residual) override;
  void fill_matrix(PetscInt iteration) override;
  void adjust(Vec correction) override;
  SNESConvergedReason judge(PetscInt iteration) override;
  void choose_blocks(KSP solver, PC preconditioner);
  void add_sources(std::size_t point);
  /// The mean movement of the loaded face.
  [[nodiscard]] double travel(Vec unknowns) const;

  const Problem& problem_;
  const SolveOptions& options_;
  Body& body_;
  Elements& elements_;
  bool is_direct_;
  std::vector<solid::Balance> balances_;
  std::vector<double> storage_;
  std::vector<double> change_;
  axisymmetric::Vector unknowns_, residual_, unit_load_, fill_load_, per_load_, work_;
  axisymmetric::Owned<Mat, MatDestroy> approximation_;
  axisymmetric::Scatter scatter_;

  const ImplicitStep* step_ = nullptr;
  const State<double>* state_ = nullptr;
  double base_travel_ = 0;
  double imbalance_ = 0;    ///< Of water, as a strain.
  double last_change_ = 0;  ///< In units of the accuracy.
  double contraction_ = 0;
  bool is_new_matrix_ = false;
};

}  // namespace oedo::coupled
