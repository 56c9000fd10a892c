#pragma once

#include <map>
#include <optional>

#include "lab/test.hpp"
#include "models/key.hpp"

// What a user may choose in place of the automatic choice. Times count from the start of a step.
namespace oedo::lab {

struct StepChoices {
  std::optional<Range> root_time{};  ///< The readings of the straight part.
  std::optional<double> zero{};      ///< The earlier of the two times, 1 to 4, that give the log-time zero.
  std::optional<double> tangent{};   ///< Where the log-time tangent touches.
  std::optional<Range> secondary{};  ///< The readings of the secondary line.
  std::optional<Range> hyperbola{};
};

struct Choices {
  std::optional<Kind> kind{};
  std::optional<Range> virgin{};  ///< Of stress.
  std::optional<Range> recompression{};
  std::optional<double> casagrande{};          ///< The stress of greatest curvature.
  std::map<std::size_t, StepChoices> steps{};  ///< Counted from 1.
  std::optional<double> xi = 5;                ///< Of Zeevaert's equation; fitted if there is none.
  bool nonlinear = false;                      ///< The theory that leads, for CRS.
  std::optional<std::size_t> window{};         ///< Readings on each side, for CRS derivatives.
  std::optional<double> reference_rate{};      ///< To which the curve of a CRS test of several rates is brought.
  bool flooding = true;                        ///< Take a movement under an unchanged load for swell or collapse.
  bool mend = true;                            ///< Take out spikes, and the jumps of a gauge that was reset.
  bool replay = true;                          ///< Check the values by replaying the test.
  Series phases{};                             ///< The times at which a CRS test's phases change.
};

}  // namespace oedo::lab
