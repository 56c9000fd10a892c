#pragma once

#include <memory>

#include "models/note.hpp"
#include "solver/discretisation.hpp"
#include "solver/solve.hpp"

// The axisymmetric engine is a module that is loaded when a case asks for it, because merely to load and start deal.II,
// PETSc and MPI takes a thousand times as long as a column solve.
namespace oedo {

/// The module is missing, does not fit this program, or refuses its options or the size of a mesh.
struct EngineUnavailable : Refusal {
  using Refusal::Refusal;
};

class Module {
 public:
  virtual ~Module() = default;
  /// One mesh, with `refinement` times the cells of that whose full segments have `cells`. Every process must call it.
  virtual std::unique_ptr<Discretisation> discretise(const Problem& problem, const SolveOptions& options,
                                                     std::size_t cells, std::size_t refinement) = 0;
  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int ranks() const = 0;
  /// From now on each process solves problems of its own.
  virtual void solve_alone() = 0;
  virtual void wait_for_all() = 0;
  /// Replaces each number by its sum over all the processes.
  virtual void sum_over_all(std::span<double> numbers) = 0;
  /// Ends all processes at once.
  virtual void abort() = 0;
};

/// What the module exports as "oedo_module". It returns null if it was built for another version.
using ModuleEntry = Module* (*)(const char* version);

[[nodiscard]] bool axisymmetric_is_installed();
/// Loads and starts it on the first call. Throws EngineUnavailable.
Module& axisymmetric_module();

/// False on all but one of the processes that share a solve. Only that one should print or write.
[[nodiscard]] bool is_lead_process();
/// Call when this process must stop alone, so that no other waits for it for ever.
void abandon_other_processes();

}  // namespace oedo
