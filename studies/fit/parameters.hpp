#pragma once

#include "studies/fit/calibration.hpp"
#include "studies/fit/specimen.hpp"

// Which numbers of a case are fitted, and within what bounds.
namespace oedo::studies {

struct Bound {
  std::string name{};
  Range range{};
  std::string text{};  ///< As the user gave it, for messages.
};

struct Freedom {
  std::optional<std::vector<std::string>> names{};  ///< If there are none, those that the tests can show.
  std::vector<Bound> bounds{};
  /// With no creep, Hypothesis B would pass for A in any CRS test. So a comparison keeps Calpha above 0.005 Cc.
  bool must_creep = false;
  bool initial_stress_is_assumed = false;
  std::function<double(const Key&)> typical_value{};
};

/// Throws Refusal.
std::vector<Parameter> free_parameters(const Freedom& freedom, const GivenCase& input,
                                       const std::vector<lab::Prepared>& prepared, const std::vector<Replay>& tests);

/// Those of these numbers that are not fitted, yet bear on the fit, each with the range that soils have.
std::vector<Parameter> assumed_parameters(const KeyedNumbers& guessed, const std::vector<Parameter>& free,
                                          const GivenCase& input, const std::vector<Replay>& tests);

}  // namespace oedo::studies
