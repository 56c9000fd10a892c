#include "solver/coupled/newton.hpp"

#include <algorithm>

namespace oedo::coupled {
namespace {

using axisymmetric::check;
using axisymmetric::combined;
namespace local = solid::local;

constexpr int iteration_limit = 12;
constexpr int exact_iteration_limit = 60;

/// Up to this many unknowns, factorising is quicker than multigrid.
constexpr std::size_t direct_limit = 60'000;

}  // namespace

Newton::Newton(const Problem& problem, const SolveOptions& options, Body& body)
    : problem_(problem),
      options_(options),
      body_(body),
      elements_(*body.elements),
      is_direct_(elements_.total <= direct_limit && problem.petsc_options.find("fieldsplit") == std::string::npos),
      balances_(elements_.points.size()),
      storage_(balances_.size()),
      change_(elements_.unknowns.size()) {
  Mat matrix = elements_.matrix();
  for (axisymmetric::Vector* vector : {&unknowns_, &residual_, &unit_load_, &fill_load_, &per_load_, &work_})
    check(MatCreateVecs(matrix, vector->out(), nullptr));
  scatter_.make(unknowns_, elements_.unknowns);
  elements_.integrate_load([](double /*radius*/) { return 1.0; }, unit_load_);
  if (is_direct_) {
    set_up(residual_, matrix, matrix, problem.petsc_options, choose_direct);
    return;
  }
  check(MatDuplicate(matrix, MAT_DO_NOT_COPY_VALUES, approximation_.out()));
  set_up(residual_, matrix, approximation_, problem.petsc_options,
         [this](KSP solver, PC own) { choose_blocks(solver, own); });
}

/// Block Gauss-Seidel, with a cycle of algebraic multigrid for each of the three fields. The pressures' Schur
/// complement is taken to be their own block and the storage of a soil that is compressed in one dimension.
void Newton::choose_blocks(KSP solver, PC preconditioner) {
  check(KSPSetType(solver, KSPGMRES));
  check(KSPGMRESSetRestart(solver, 100));
  check(KSPSetTolerances(solver, 1e-6, 0, PETSC_DEFAULT, 500));
  check(PCSetType(preconditioner, PCFIELDSPLIT));
  check(PCFieldSplitSetType(preconditioner, PC_COMPOSITE_MULTIPLICATIVE));
  constexpr std::array names{"outward", "downward", "pressure"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::vector<PetscInt>& own = elements_.owned.at(i);
    axisymmetric::Owned<IS, ISDestroy> field;
    check(ISCreateGeneral(axisymmetric::communicator, static_cast<PetscInt>(own.size()), own.data(), PETSC_COPY_VALUES,
                          field.out()));
    check(PCFieldSplitSetIS(preconditioner, names.at(i), field));
    for (const char* option : {"_pc_type hypre", "_pc_hypre_boomeramg_strong_threshold 0.6"})
      check(PetscOptionsInsertString(nullptr, std::string("-fieldsplit_").append(names.at(i)).append(option).c_str()));
  }
}

bool Newton::solve(const ImplicitStep& step, const State<double>& state, const std::function<double(double)>& fill,
                   Effort& effort) {
  step_ = &step;
  state_ = &state;
  last_change_ = infinity;
  // The guess is as smooth in time as the solution, so this costs the steps no order, and is no unknown.
  for (std::size_t i = 0; i < storage_.size(); ++i)
    storage_[i] = body_.places[i].softness * body_.places[i].material.compressibility(state.particles[i].soil);
  if (problem_.fill) elements_.integrate_load(fill, fill_load_);
  if (!step.constraint.fixes_load()) {
    const ConstValues base = ConstState(elements_, step.base).nodes;
    change_.assign(base.begin(), base.end());
    scatter_.to_shared(change_, work_, INSERT_VALUES);
    base_travel_ = travel(work_);
  }
  scatter_.to_shared(state.nodes, unknowns_, INSERT_VALUES);
  return iterate(unknowns_, effort);
}

double Newton::travel(Vec unknowns) const {
  double work = 0;
  check(VecDot(unit_load_, unknowns, &work));
  return work / body_.area;
}

void Newton::add_sources(std::size_t point) {
  const GaussPoint& at = elements_.points[point];
  solid::Local& terms = balances_[point].terms;
  if (options_.water_source)
    terms[local::pressure] -= options_.water_source(at.radius, at.depth, step_->time) / step_->rate_factor;
  if (!options_.body_force) return;
  const auto [outward, downward] = options_.body_force(at.radius, at.depth, step_->time);
  terms[local::outward_over_r] -= outward * at.radius;
  terms[local::downward] -= downward;
}

bool Newton::evaluate(Vec unknowns, Vec residual) {
  const State<double>& now = *state_;
  const ConstState base(elements_, step_->base);
  const ConstState previous(elements_, step_->previous);
  const solid::Conditions conditions{problem_.kinematics == Kinematics::finite, step_->rate_factor,
                                     std::log(step_->rate_factor), problem_.water_unit_weight,
                                     problem_.friction ? problem_.friction->slip : 0};
  scatter_.to_own(unknowns, now.nodes);
  elements_.constrain(now.nodes, step_->vacuum);
  double gained = 0;
  elements_.interpolate(now.nodes, [&](std::size_t i, const solid::Local& here) {
    now.particles[i].local = here;
    balances_[i] = solid::balance(body_.places[i], conditions, storage_[i], base.particles[i], previous.particles[i],
                                  now.particles[i]);
    add_sources(i);
    gained += elements_.points[i].volume * balances_[i].terms[local::pressure];
  });
  std::array<double, 2> water{elements_.integrate(balances_, residual), gained};
  axisymmetric::combine(water);
  now.expelled = base.expelled + water[0] / body_.volume;
  imbalance_ = std::abs(water[0] + water[1]) / body_.volume;
  check(VecAXPBYPCZ(residual, -now.load, -1, 1, unit_load_, fill_load_));
  double size = 0;
  check(VecNorm(residual, NORM_1, &size));
  return std::isfinite(size);
}

/// A matrix and its factors serve for as long as the corrections die away fast.
void Newton::fill_matrix(PetscInt iteration) {
  is_new_matrix_ = iteration == 0 || contraction_ > 0.1 || last_change_ > 100;
  if (!is_new_matrix_) return;
  Mat matrix = elements_.integrate_tangent(balances_);
  if (is_direct_) return;
  check(MatCopy(matrix, approximation_, SAME_NONZERO_PATTERN));
  elements_.integrate_storage(storage_, work_);
  check(MatDiagonalSet(approximation_, work_, ADD_VALUES));
}

/// If the load is unknown, the same matrix gives the response to it. The whole correction is then shortened, so that no
/// point's stiffness changes much in one go.
void Newton::adjust(Vec correction) {
  double load = 0;
  if (!step_->constraint.fixes_load()) {
    if (is_new_matrix_) solve_again(unit_load_, per_load_);
    const double frame =
        problem_.compliance * (state_->load - axisymmetric::agreed(ConstState(elements_, step_->base).load));
    const double miss = travel(unknowns_) - travel(correction) - base_travel_ + frame -
                        step_->constraint.value * body_.height / step_->rate_factor;
    load = -miss / (travel(per_load_) + problem_.compliance);
    check(VecAXPY(correction, -load, per_load_));
  }
  scatter_.to_own(correction, change_);
  elements_.constrain(change_, 0);
  const Accuracy& accuracy = step_->accuracy;
  double share = 1;
  double sum = 0;
  elements_.interpolate(change_, [&](std::size_t i, const solid::Local& here) {
    const double swelling = here[local::outward_by_r] + here[local::downward_by_z] + here[local::outward_over_r];
    const double strain = std::abs(here[local::outward_by_r]) + std::abs(here[local::downward_by_z]) +
                          std::abs(here[local::outward_by_z] + here[local::downward_by_r]);
    share = std::min({share, 1.5 * body_.places[i].material.stiffening_strain() / std::abs(swelling), 0.3 / strain});
    sum += elements_.points[i].volume *
           (square(strain / accuracy.strain) + square(here[local::pressure] / accuracy.stress));
  });
  share = combined(share, MPI_MIN);
  const double change = std::sqrt(combined(sum) / body_.volume + square(load / accuracy.stress));
  contraction_ = change / last_change_;
  last_change_ = change;
  state_->load += share * load;
  check(VecScale(correction, share));
}

/// Converged when what is left to correct is well within the accuracy, and so little water is unaccounted for that
/// thousands of steps would not show it.
SNESConvergedReason Newton::judge(PetscInt iteration) {
  if (iteration == 0) return SNES_CONVERGED_ITERATING;
  const double left = last_change_ * (iteration > 1 ? std::min(2 * contraction_, 1.0) : 1);
  const bool keeps_water = imbalance_ <= step_->accuracy.strain * 2e-8 / problem_.tolerance || last_change_ <= 1e-5;
  if (left <= (step_->exact ? 1e-4 : 0.1) && keeps_water) return SNES_CONVERGED_SNORM_RELATIVE;
  return iteration < (step_->exact ? exact_iteration_limit : iteration_limit) ? SNES_CONVERGED_ITERATING
                                                                              : SNES_DIVERGED_MAX_IT;
}

}  // namespace oedo::coupled
