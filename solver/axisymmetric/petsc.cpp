#include "solver/axisymmetric/petsc.hpp"

namespace oedo::axisymmetric {

void BorderedNewton::set_up(Vec residual, Mat matrix, Mat approximation, const std::string& options,
                            const std::function<void(KSP, PC)>& choose) {
  check(SNESCreate(communicator, snes_.out()));
  // One case's options are not the next one's.
  check(PetscOptionsClear(nullptr));
  if (const char* given = std::getenv("PETSC_OPTIONS")) check(PetscOptionsInsertString(nullptr, given));
  check(SNESSetFunction(
      snes_, residual,
      [](SNES snes, Vec x, Vec f, void* self) {
        return guarded(self, [&](BorderedNewton& newton) {
          if (!newton.evaluate(x, f)) check(SNESSetFunctionDomainError(snes));
        });
      },
      this));
  check(SNESSetJacobian(
      snes_, matrix, approximation,
      [](SNES snes, Vec /*x*/, Mat /*a*/, Mat /*p*/, void* self) {
        return guarded(self, [&](BorderedNewton& newton) {
          PetscInt iteration = 0;
          check(SNESGetIterationNumber(snes, &iteration));
          newton.fill_matrix(iteration);
        });
      },
      this));
  check(SNESSetConvergenceTest(
      snes_,
      [](SNES /*snes*/, PetscInt iteration, PetscReal /*x*/, PetscReal /*y*/, PetscReal /*f*/,
         SNESConvergedReason* reason, void* self) {
        return guarded(self, [&](BorderedNewton& newton) {
          *reason = newton.second_solve_failed_ ? SNES_DIVERGED_LINEAR_SOLVE : newton.judge(iteration);
        });
      },
      this, nullptr));
  // PETSc would otherwise stop after 50 iterations, whatever judge() allows.
  check(SNESSetTolerances(snes_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_MAX_INT, PETSC_DEFAULT));
  SNESLineSearch search = nullptr;
  check(SNESGetLineSearch(snes_, &search));
  check(SNESLineSearchSetType(search, SNESLINESEARCHBASIC));
  check(SNESLineSearchSetPreCheck(
      search,
      [](SNESLineSearch /*search*/, Vec /*x*/, Vec y, PetscBool* changed, void* self) {
        *changed = PETSC_TRUE;
        return guarded(self, [&](BorderedNewton& newton) { newton.adjust(y); });
      },
      this));

  PC preconditioner = nullptr;
  check(SNESGetKSP(snes_, &linear_));
  check(KSPGetPC(linear_, &preconditioner));
  check(KSPSetTolerances(linear_, 1e-6, 0, PETSC_DEFAULT, 200));
  choose(linear_, preconditioner);
  check(PetscOptionsInsertString(nullptr, options.c_str()));
  check(SNESSetFromOptions(snes_));

  // The load is found just before the line search, and for a whole step.
  PetscBool is_newton = PETSC_FALSE;
  PetscBool is_plain = PETSC_FALSE;
  check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(SNES{snes_}), SNESNEWTONLS, &is_newton));
  check(SNESGetLineSearch(snes_, &search));
  check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(search), SNESLINESEARCHBASIC, &is_plain));
  if (is_newton == PETSC_FALSE || is_plain == PETSC_FALSE) throw EngineUnavailable(Note::error("petsc-not-newton"));
}

void BorderedNewton::choose_direct(KSP solver, PC preconditioner) {
  check(KSPSetType(solver, KSPPREONLY));
  check(PCSetType(preconditioner, process_count() == 1 ? PCLU : PCREDUNDANT));
  if (process_count() > 1) {
    // PCREDUNDANT does not pass the zero pivot on to the factorisation within it.
    check(PCRedundantGetKSP(preconditioner, &solver));
    check(KSPGetPC(solver, &preconditioner));
  }
  check(PCFactorSetZeroPivot(preconditioner, 0));  // The entries may all be tiny.
}

bool BorderedNewton::iterate(Vec unknowns, Effort& effort) {
  second_solve_failed_ = false;
  const PetscErrorCode code = SNESSolve(snes_, nullptr, unknowns);
  if (fault_) std::rethrow_exception(std::exchange(fault_, nullptr));
  check(code);
  SNESConvergedReason reason{};
  PetscInt iterations = 0;
  PetscInt linear_iterations = 0;
  check(SNESGetConvergedReason(snes_, &reason));
  check(SNESGetIterationNumber(snes_, &iterations));
  check(SNESGetLinearSolveIterations(snes_, &linear_iterations));
  effort.iterations += static_cast<std::size_t>(iterations);
  effort.linear_iterations += static_cast<std::size_t>(linear_iterations);
  return reason > 0;
}

void BorderedNewton::solve_again(Vec right, Vec solution) {
  KSPConvergedReason reason{};
  check(KSPSolve(linear_, right, solution));
  check(KSPGetConvergedReason(linear_, &reason));
  if (reason > 0) return;
  second_solve_failed_ = true;
  check(VecSet(solution, 1));  // Any finite value, until the step is judged.
}

}  // namespace oedo::axisymmetric
