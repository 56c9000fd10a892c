#pragma once

#include <memory>

#include "solver/axisymmetric/equations.hpp"
#include "solver/axisymmetric/sampler.hpp"

namespace oedo::axisymmetric {

/// Solves one implicit step with PETSc's SNES.
class Newton {
 public:
  virtual ~Newton() = default;
  /// The state must already have its vacuum, and its load if that is prescribed.
  virtual bool solve(const ImplicitStep& step, const State<double>& state, Effort& effort) = 0;
};

/// Throws EngineUnavailable if PETSc refuses the problem's options.
std::unique_ptr<Newton> make_newton(const Problem& problem, const Mesh& mesh, const SoilPoints& soil,
                                    Equations& equations, const Site& base);

}  // namespace oedo::axisymmetric
