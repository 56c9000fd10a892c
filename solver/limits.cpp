#include "solver/limits.hpp"

#include <algorithm>

#include "solver/loading/load_stress.hpp"

namespace oedo {
namespace {

constexpr double slight_tension = 0.5;  // [kPa]

}  // namespace

Range known_void_ratios(const Problem& problem, const Layer& layer) {
  Range known = layer.compression->traits().void_ratios;
  const auto narrow = [&](const Range& range) {
    known = {std::max(known.low, range.low), std::min(known.high, range.high)};
  };
  narrow(layer.vertical_permeability->void_ratios());
  if (problem.drain || problem.engine == Engine::coupled) narrow(layer.horizontal_permeability->void_ratios());
  return known;
}

Limits::Limits(const Problem& problem, const InitialState& initial) : initial_stress_(initial.at(0, 0).stress) {
  double lowest = problem.initial_stress;
  double highest = problem.initial_stress;
  for (const Stage& stage : problem.stages) {
    for (const double stress :
         {stage.control == Control::stress ? stage.value : lowest, stage.until.stress.value_or(lowest)}) {
      lowest = std::min(lowest, stress);
      highest = std::max(highest, stress + stage.vacuum);
    }
  }
  const bool is_site = problem.is_site();
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const Layer& layer = problem.layers[i];
    // A logarithmic law never quite reaches zero stress, so 1 Pa counts as zero, or less if the case itself goes as
    // low. A linear law may rest at zero, and must then go below it by more than the error of the solution.
    const double planned = initial.at(i, initial.top(i)).stress + lowest - problem.initial_stress -
                           load_stress_at(problem, initial.existing(), initial.top(i));
    double zero = planned > 0 ? 0 : -problem.tolerance * std::max(highest, 1.0);
    const compression::Traits traits = layer.compression->traits();
    // Water that creep or an uneven load drives through soil that bears nothing takes it a little below zero.
    if (planned <= 0 && is_site) zero = std::min(zero, -slight_tension);
    if (planned <= 0 && traits.stress_offset > 0) zero = -traits.stress_offset / 2;
    if (traits.needs_stress()) zero = std::min(1e-3, planned / 100);
    // With no void ratio to go by, the soil is spent when it has almost no height left.
    layers_.push_back({layer.has_void_ratio() ? 0 : -0.99, zero, known_void_ratios(problem, layer)});
  }
}

Margins Limits::at_top_face(double load_and_vacuum) const {
  Margins margins;
  check(0, {.least_stress = initial_stress_ + load_and_vacuum}, margins);
  return margins;
}

void Limits::check(std::size_t layer, const Extremes& extremes, Margins& margins) const {
  const auto narrow = [layer](Margin& margin, double value) {
    if (value < margin.value) margin = {value, layer};
  };
  const OfLayer& limit = layers_[layer];
  narrow(margins.voids, extremes.least_void_ratio - limit.void_ratio);
  narrow(margins.stress, extremes.least_stress - limit.stress);
  narrow(margins.table, extremes.least_void_ratio - limit.table.low);
  narrow(margins.table, limit.table.high - extremes.greatest_void_ratio);
}

}  // namespace oedo
