#pragma once

#include <algorithm>
#include <cmath>

#include "solver/axisymmetric/equations.hpp"
#include "solver/axisymmetric/petsc.hpp"
#include "solver/axisymmetric/sampler.hpp"

namespace oedo::axisymmetric {

/// Solves one implicit step with PETSc's SNES.
class Newton final : private BorderedNewton {
 public:
  /// Throws EngineUnavailable if PETSc refuses the problem's options.
  Newton(const Problem& problem, const Mesh& mesh, const SoilPoints& soil, Equations& equations, const Site& base)
      : problem_(problem),
        mesh_(mesh),
        soil_(soil),
        equations_(equations),
        base_(base),
        change_(mesh.size()),
        per_load_(mesh.size()) {
    make_vectors();
    make_matrix();
    make_solver();
  }

  /// The state must already have its vacuum, and its load if that is prescribed.
  bool solve(const ImplicitStep& step, const State<double>& state, Effort& effort) {
    step_ = &step;
    state_ = &state;
    last_change_ = infinity;
    scatter_.to_shared(state.pressure, pressure_, INSERT_VALUES);
    const bool converged = iterate(pressure_, effort);
    state.expelled = ConstState(mesh_, step.base).expelled + combined(equations_.outflow) / step.rate_factor;
    return converged;
  }

 private:
  static constexpr int iteration_limit = 15;
  static constexpr int exact_iteration_limit = 40;

  /// Up to this many unknowns, factorising is quicker than multigrid.
  static constexpr std::size_t direct_limit = 8000;

  void make_vectors() {
    check(VecCreateMPI(communicator, static_cast<PetscInt>(mesh_.partition.owned), PETSC_DETERMINE, pressure_.out()));
    for (Vector* vector : {&excess_, &work_, &solution_}) check(VecDuplicate(pressure_, vector->out()));
    scatter_.make(pressure_, mesh_.partition.unknowns);
  }

  /// A node of fixed pressure has the row and the column of the identity. PETSc skips an entry with a negative index.
  void make_matrix() {
    std::vector<PetscInt> rows;
    std::vector<PetscInt> columns;
    const auto is_free = [&](std::size_t point) { return mesh_.boundary[point] == Mesh::Boundary::none; };
    equations_.for_each_entry([&](std::size_t row, std::size_t column) {
      const bool fixed_diagonal = row == column && !is_free(row);
      if (fixed_diagonal) fixed_entries_.push_back(rows.size());
      const bool kept = fixed_diagonal || (is_free(row) && is_free(column));
      rows.push_back(kept ? mesh_.partition.unknowns[row] : -1);
      columns.push_back(kept ? mesh_.partition.unknowns[column] : -1);
    });
    const auto owned = static_cast<PetscInt>(mesh_.partition.owned);
    check(MatCreate(communicator, matrix_.out()));
    check(MatSetSizes(matrix_, owned, owned, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetType(matrix_, MATAIJ));
    check(MatSetPreallocationCOO(matrix_, static_cast<PetscCount>(rows.size()), rows.data(), columns.data()));
  }

  void make_solver() {
    set_up(excess_, matrix_, matrix_, problem_.petsc_options, [this](KSP solver, PC preconditioner) {
      if (mesh_.partition.total <= direct_limit) return choose_direct(solver, preconditioner);
      check(KSPSetType(solver, KSPGMRES));
      check(PCSetType(preconditioner, PCHYPRE));
    });
  }

  bool evaluate(Vec pressure, Vec excess) override {
    scatter_.to_own(pressure, state_->pressure);
    equations_.evaluate(*step_, *state_);
    scatter_.to_shared(equations_.excess, excess, ADD_VALUES);
    check(VecNorm(excess, NORM_1, &imbalance_));
    return std::isfinite(imbalance_);
  }

  void fill_matrix(PetscInt /*iteration*/) override {
    for (const std::size_t entry : fixed_entries_) equations_.jacobian[entry] = 1;
    check(MatSetValuesCOO(matrix_, equations_.jacobian.data(), INSERT_VALUES));
  }

  /// How far the constraint would be missed after these changes: as a strain or a stress. It is linear in them.
  [[nodiscard]] double constraint_miss(double load_change, double correction_share) const {
    const auto [kind, value, fraction] = step_->constraint;
    const double load = state_->load + load_change;
    if (kind == Constraint::Kind::base_pressure) {
      return combined(base_.value(state_->pressure) - correction_share * base_.value(change_) +
                      load_change * base_.value(per_load_)) -
             value - fraction * (problem_.initial_stress + load);
    }
    const ConstState base(mesh_, step_->base);
    double strain = 0;
    for (std::size_t p = 0; p < mesh_.size(); ++p) {
      const double stress_change = load_change * (1 - per_load_[p]) + correction_share * change_[p];
      strain += mesh_.volume[p] * (state_->strain[p] - base.strain[p] + soil_.compressibility[p] * stress_change);
    }
    return combined(strain) + problem_.compliance / problem_.height() * (load - agreed(base.load)) -
           value / step_->rate_factor;
  }

  /// SNES is about to subtract `correction` from the pressures. If the load is unknown, this is where it is found: the
  /// same matrix gives the pressures' response to it. Then the whole is shortened so that effective stress stays
  /// positive.
  void adjust(Vec correction) override {
    scatter_.to_own(correction, change_);
    double load = 0;
    if (!step_->constraint.fixes_load()) {
      scatter_.to_shared(equations_.by_load, work_, ADD_VALUES);
      solve_again(work_, solution_);
      check(VecScale(solution_, -1));
      scatter_.to_own(solution_, per_load_);
      const double miss = constraint_miss(0, 1);
      load = miss / (miss - constraint_miss(1, 1));
      check(VecAXPY(correction, -load, solution_));
    }
    double share = 1;
    double sum = 0;
    for (std::size_t p = 0; p < mesh_.size(); ++p) {
      const double pressure = load * per_load_[p] - change_[p];
      const double fall = pressure - load;
      if (soil_.curvature[p] > 0 && fall > 0)
        share = std::min(share, (1 - deepest_fall) * (soil_.stress[p] + soil_.stress_offset[p]) / fall);
      sum += mesh_.volume[p] * (square(pressure / step_->accuracy.stress) +
                                square(soil_.compressibility[p] * fall / step_->accuracy.strain));
    }
    share = combined(share, MPI_MIN);
    last_change_ = std::sqrt(combined(sum) + square(load / step_->accuracy.stress));
    state_->load += share * load;
    check(VecScale(correction, share));
  }

  /// Converged when the correction has died away, or when so little water is unaccounted for that neither the pressures
  /// nor, over thousands of steps, the water balance could feel it.
  SNESConvergedReason judge(PetscInt iteration) override {
    if (iteration == 0) return SNES_CONVERGED_ITERATING;
    if (last_change_ <= 1e-4) return SNES_CONVERGED_SNORM_RELATIVE;
    const Accuracy& accuracy = step_->accuracy;
    double storage = 0;
    for (std::size_t p = 0; p < mesh_.size(); ++p) storage += mesh_.volume[p] * soil_.compressibility[p];
    const double allowed = std::min(accuracy.strain * std::min(1e-2, 2e-8 / problem_.tolerance),
                                    1e-2 * accuracy.stress * combined(storage));
    // Under strain control the load answers to a miss through the thin layer at the drain alone, so it must have
    // settled.
    const bool load_settled =
        step_->constraint.fixes_load() || (last_change_ < 1 && std::abs(constraint_miss(0, 0)) <= allowed);
    if (!step_->exact && load_settled && imbalance_ / step_->rate_factor <= allowed) return SNES_CONVERGED_FNORM_ABS;
    return iteration < (step_->exact ? exact_iteration_limit : iteration_limit) ? SNES_CONVERGED_ITERATING
                                                                                : SNES_DIVERGED_MAX_IT;
  }

  const Problem& problem_;
  const Mesh& mesh_;
  const SoilPoints& soil_;
  Equations& equations_;
  const Site& base_;
  Array change_;    ///< SNES's correction, at the points.
  Array per_load_;  ///< The change of pressure per change of load, at the points.
  std::vector<std::size_t> fixed_entries_;

  Vector pressure_;
  Vector excess_;
  Vector work_;
  Vector solution_;
  Scatter scatter_;
  Owned<Mat, MatDestroy> matrix_;

  const ImplicitStep* step_ = nullptr;
  const State<double>* state_ = nullptr;
  double imbalance_ = 0;    ///< The sum of the sizes of the nodes' excesses.
  double last_change_ = 0;  ///< In units of the accuracy.
};

}  // namespace oedo::axisymmetric
