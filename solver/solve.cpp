#include "solver/solve.hpp"

#include <chrono>

#include "solver/column/refinement.hpp"

namespace oedo {

Solution solve(const Problem& problem, const SolveOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  Solution solution = column::solve_to_tolerance(problem, options);
  solution.effort.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return solution;
}

}  // namespace oedo
