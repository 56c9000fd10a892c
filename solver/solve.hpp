#pragma once

#include "solver/problem.hpp"
#include "solver/solution.hpp"

namespace oedo {

/// Of the finite elements, for each process. A case whose first mesh would have more is refused.
inline constexpr std::size_t most_unknowns = 5'000'000;

struct Progress {
  std::size_t stage = 0;  ///< Counted from 1; 0 in a further vertical, which any thread may be solving.
  double stage_time = 0;
  std::size_t unknowns = 0;
};

/// Calls the task with each index below `count`, by any thread or process. Each fills its own equal part of `results`,
/// which must be whole in every process afterwards. A task that is left out leaves its part as it was.
using Distribute =
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task, std::span<double> results)>;

struct SolveOptions {
  bool curves = false;  ///< Keep closely spaced rows for plots, even if the problem has output times.
  bool fields = false;
  bool dense_output = false;  ///< Keep the settlement and the fill of each stage as functions of time.
  /// For convergence studies: if above zero, use this many cells a segment, with no extrapolation or refinement.
  std::size_t fixed_cells = 0;
  double shortest_interest = 0;  ///< What follows a change of loading more quickly than this is not resolved [s].
  double work_factor = 1;        ///< On the work that a finer mesh may cost, for a run that checks another.
  /// For manufactured solutions on finite elements: water added per volume and time, at a time into the stage.
  std::function<double(double radius, double depth, double time)> water_source{};
  /// The same on the coupled engine: a force per volume, outward and downward.
  std::function<std::array<double, 2>(double radius, double depth, double time)> body_force{};
  /// For De Leeuw's problem on the coupled engine: the load is on the rim, and the height is held.
  bool loads_rim = false;
  /// Called after every step. Returning false interrupts the run.
  std::function<bool(const Progress&)> monitor{};
  /// Shares out the further verticals. If it is empty, the caller solves them in turn.
  Distribute distribute{};
};

/// Solves a valid problem. A run that cannot go on returns what it has, with `failure` set.
Solution solve(const Problem& problem, const SolveOptions& options = {});

}  // namespace oedo
