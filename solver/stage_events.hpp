#pragma once

#include <variant>

#include "solver/stepper.hpp"

namespace oedo {

/// What an event means for the stage: a breakdown, or its end.
using Meaning = std::variant<Failure::Cause, StageEnd>;

/// The events of one phase of a stage, and their meanings.
class StageEvents {
 public:
  /// Gives the phase the events of every breakdown, and of the stress and strain that end the stage. They refer to
  /// the stage and the solution.
  StageEvents(const Problem& problem, const Stage& stage, const Solution& solution, double start_stress,
              double start_strain, Phase& phase);

  void add(Meaning meaning, Event event);
  [[nodiscard]] Meaning meaning(std::size_t event) const { return meanings_[event]; }

 private:
  Phase& phase_;
  std::vector<Meaning> meanings_;
};

/// The margin among the readings that is spent in this breakdown, if it has one.
std::optional<std::size_t> margin_of(Failure::Cause cause);

/// Whether a stage with no duration has only receded from what would end it, so that a breakdown is the fault of that.
bool moved_away_from_end(const Stage& stage, double start_stress, double start_strain, ConstValues readings);

}  // namespace oedo
