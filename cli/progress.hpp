#pragma once

#include <chrono>
#include <vector>

#include "solver/solve.hpp"

namespace oedo::cli {

/// Shows how a long run is getting on, on standard error: a bar on a terminal, and elsewhere a line now and then.
/// From its making, the first Ctrl-C or SIGTERM asks the run to stop and keep what it has; a later Ctrl-C ends it.
class ProgressMeter {
 public:
  explicit ProgressMeter(const Problem& problem);

  /// Returns false once the user has asked to stop.
  bool operator()(const Progress& progress);
  void clear();

 private:
  std::vector<double> durations_;
  bool terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_ = 2;  ///< When to show it next [s].
};

}  // namespace oedo::cli
