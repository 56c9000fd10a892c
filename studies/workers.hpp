#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>

#include "models/note.hpp"
#include "solver/solve.hpp"

namespace oedo::studies {

/// The case cannot be studied as asked.
struct Unsuitable : Refusal {
  using Refusal::Refusal;
};

/// The user asked the work to stop.
struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted.") {}
};

/// One in a build without threads. A batch system may have granted only some of the machine's cores.
std::size_t available_cores();

struct Workers {
  std::size_t jobs = 1;
  /// Asked often, by any thread, and at least every twentieth of a second by the one that called each().
  std::function<bool()> stop_asked{};
  /// Called by one thread at a time.
  std::function<void(std::size_t done, std::size_t count)> progress{};

  /// Calls `task` with each index, in any order. One job uses only the calling thread, as does a call from a task that
  /// shares the cores with others. An exception stops the rest,
  /// and is thrown again here. Throws Interrupted.
  void each(std::size_t count, const std::function<void(std::size_t)>& task) const;

  /// Throws Interrupted if that was asked for.
  void check() const {
    if (stop_asked && stop_asked()) throw Interrupted();
  }
  /// As oedo::solve(), but it too can be interrupted, and its further verticals are shared out.
  [[nodiscard]] Solution solve(const Problem& problem, SolveOptions options = {}) const;

  /// For work within a task, which has one thread.
  [[nodiscard]] Workers alone() const { return {1, stop_asked}; }
  /// For work that is not to count as progress.
  [[nodiscard]] Workers quiet() const { return {jobs, stop_asked}; }
};

}  // namespace oedo::studies
