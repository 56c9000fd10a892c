#pragma once

#include <string>
#include <vector>

#include "io/case/case.hpp"
#include "solver/solve.hpp"

// A run in words, as the terminal, the summary and the report all tell it.
namespace oedo {

/// A case with its solution.
struct Run {
  Case input;
  Solution solution;
  std::vector<std::string> warnings;  ///< The case's own, and those about the solution.
};

/// Solves the case, with fields and curves. Throws InputError if an end condition proves impossible to meet.
Run run_case(Case input, const std::function<bool(const Progress&)>& monitor = {});

/// The cause, and its remedy.
std::string_view describe(Failure::Cause cause);

/// Names the stage, the time and the cause. Empty if the run is complete.
std::string describe_failure(const Run& run);

/// Such as "200 kPa" or "1 %/h".
std::string describe_loading(const Stage& stage);

std::string_view name_of(StageEnd reason);

/// A header and then a row for each stage.
std::vector<std::vector<std::string>> stage_table(const Run& run);

/// What the keys of a layer come to at its middle, at t = 0. What it does not have is NaN.
struct LayerState {
  double depth;
  double stress;
  double preconsolidation;
  double void_ratio;
  double kv;
  double kh;
};
std::vector<LayerState> layer_states(const Problem& problem);

/// The accuracy and the effort.
std::string describe_solve(const Run& run);

}  // namespace oedo
