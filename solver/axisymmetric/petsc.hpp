#pragma once

#include <petscsnes.h>

#include <exception>
#include <span>
#include <utility>

#include "solver/axisymmetric/parallel.hpp"
#include "solver/engine.hpp"

// What both finite-element engines need of PETSc.
namespace oedo::axisymmetric {

inline void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  char* specific = nullptr;
  PetscErrorMessage(code, nullptr, &specific);
  throw EngineUnavailable(Note::error("petsc-stopped", {{"error", specific != nullptr ? specific : ""}}));
}

/// Owns a PETSc object.
template <class Object, PetscErrorCode (*Destroy)(Object*)>
class Owned {
 public:
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { Destroy(&object_); }
  operator Object() const { return object_; }
  Object* out() { return &object_; }

 private:
  Object object_ = nullptr;
};
using Vector = Owned<Vec, VecDestroy>;

/// Between a vector that the processes share and the values that one of them has.
class Scatter {
 public:
  void make(Vec shared, std::span<const PetscInt> numbers) {
    const auto count = static_cast<PetscInt>(numbers.size());
    check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, nullptr, own_.out()));
    Owned<IS, ISDestroy> places;
    check(ISCreateGeneral(PETSC_COMM_SELF, count, numbers.data(), PETSC_COPY_VALUES, places.out()));
    check(VecScatterCreate(shared, places, own_, nullptr, scatter_.out()));
  }
  void to_own(Vec shared, std::span<double> values) { transfer(values, shared, own_, INSERT_VALUES, SCATTER_FORWARD); }
  void to_shared(std::span<double> values, Vec shared, InsertMode mode) {
    check(VecZeroEntries(shared));
    transfer(values, own_, shared, mode, SCATTER_REVERSE);
  }

 private:
  void transfer(std::span<double> values, Vec from, Vec to, InsertMode mode, ScatterMode direction) {
    check(VecPlaceArray(own_, values.data()));
    check(VecScatterBegin(scatter_, from, to, mode, direction));
    check(VecScatterEnd(scatter_, from, to, mode, direction));
    check(VecResetArray(own_));
  }

  Vector own_;
  Owned<VecScatter, VecScatterDestroy> scatter_;
};

/// PETSc's Newton method, for equations that are bordered by a load: that is found beside each correction.
class BorderedNewton {
 public:
  BorderedNewton() = default;
  BorderedNewton(const BorderedNewton&) = delete;
  BorderedNewton& operator=(const BorderedNewton&) = delete;
  virtual ~BorderedNewton() = default;

 protected:
  /// Gives false if the residual is not finite.
  virtual bool evaluate(Vec unknowns, Vec residual) = 0;
  virtual void fill_matrix(PetscInt iteration) = 0;
  /// SNES is about to subtract `correction` from the unknowns.
  virtual void adjust(Vec correction) = 0;
  /// It alone limits the iterations.
  virtual SNESConvergedReason judge(PetscInt iteration) = 0;

  /// `choose` sets the linear solver, which the user's options then overrule.
  void set_up(Vec residual, Mat matrix, Mat approximation, const std::string& options,
              const std::function<void(KSP, PC)>& choose);
  static void choose_direct(KSP solver, PC preconditioner);
  bool iterate(Vec unknowns, Effort& effort);
  /// With the present matrix. If that fails, so does the step.
  void solve_again(Vec right, Vec solution);

 private:
  /// An exception must not pass through PETSc's frames, so it waits here until they have returned.
  template <class Work>
  static PetscErrorCode guarded(void* self, Work work) {
    auto& newton = *static_cast<BorderedNewton*>(self);
    try {
      work(newton);
      return 0;
    } catch (...) {
      newton.fault_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  Owned<SNES, SNESDestroy> snes_;
  KSP linear_ = nullptr;
  std::exception_ptr fault_;
  bool second_solve_failed_ = false;
};

}  // namespace oedo::axisymmetric
