#pragma once

#include "solver/engine.hpp"
#include "studies/workers.hpp"

namespace oedo::commands {

/// The processes of an MPI launcher, each of which takes its own cases or verticals.
class Team {
 public:
  /// This process alone.
  Team() = default;
  explicit Team(Engine engine);

  void wait() const;
  /// Shares verticals among the processes, and among the workers of each. Once it is asked to stop, it leaves the rest
  /// out.
  [[nodiscard]] Distribute distribute(const studies::Workers& workers) const;

  std::size_t rank = 0;
  std::size_t size = 1;

 private:
  Module* module_ = nullptr;
};

}  // namespace oedo::commands
