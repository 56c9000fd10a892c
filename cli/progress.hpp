#pragma once

#include <chrono>
#include <vector>

#include "solver/solve.hpp"

namespace oedo::cli {

/// From now on, the first Ctrl-C or SIGTERM asks the work to stop and keep what it has; a later Ctrl-C ends it.
void catch_stop_signals();
bool stop_was_asked();

/// Shows how long work is getting on, on standard error: a bar on a terminal, and elsewhere a line now and then.
class ProgressBar {
 public:
  ProgressBar();
  [[nodiscard]] bool is_due() const;
  void show(double fraction, const std::string& what);
  void clear();

 private:
  [[nodiscard]] double elapsed() const;

  bool terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_ = 2;  ///< When to show it next [s].
};

/// The progress of one run. It catches the signals to stop.
class ProgressMeter : public ProgressBar {
 public:
  explicit ProgressMeter(const Problem& problem);

  /// Returns false once the user has asked to stop.
  bool operator()(const Progress& progress);

 private:
  std::vector<double> durations_;
};

}  // namespace oedo::cli
