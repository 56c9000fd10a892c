#pragma once

#include <chrono>

#include "commands/call.hpp"

namespace oedo::cli {

/// From now on, the first Ctrl-C or SIGTERM asks the work to stop and keep what it has; a later Ctrl-C ends it.
void catch_stop_signals();

/// Shows how work is getting on and how long it will take, on standard error: a bar on a terminal, and elsewhere a line
/// now and then.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// It shows this bar, and passes on the signals to stop.
  commands::Monitor monitor();

 private:
  void show(double fraction, const std::string& what);
  [[nodiscard]] std::string time_left(double fraction);
  [[nodiscard]] double elapsed() const;

  bool terminal_;
  bool shown_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_ = 2;  ///< When to show it next [s].

  struct Mark {
    double seconds = 0;
    double fraction = 0;
  };
  Mark origin_;  ///< What the pace is measured from.
  double last_fraction_ = 0;
};

}  // namespace oedo::cli
