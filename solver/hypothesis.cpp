#include "solver/hypothesis.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// Terzaghi's time factor for 99 % consolidation.
constexpr double end_of_primary_time_factor = 1.781;

/// The soil spends most of primary consolidation close to its final stress. These two weights allow for the rest. They
/// were fitted to the time for 99 % consolidation under loads of 1.3 to 10 times the yield stress.
constexpr double secant_share = 0.2;
constexpr double permeability_load_share = 0.8;

/// The sample is loaded to this multiple of its yield stress.
constexpr double test_load_ratio = 3;

/// Keeps the coefficients finite under a load that would leave the soil no height.
constexpr double least_stretch = 0.01;

}  // namespace

LinearisedSoil linearise_soil(const Problem& problem, const Layer& layer, const InitialPoint& start, double load) {
  const compression::Law& law = *layer.compression;
  const double volume = 1 + start.void_ratio;
  compression::Point loaded = start.loaded_to(start.stress + load);
  const double secant = law.first_loading(loaded).compression / load;
  loaded.previous_plastic = -infinity;  // Gives the slope of the virgin line, below the yield stress too.
  const double compressibility = std::lerp(law.first_loading(loaded).tangent, secant, secant_share);

  const double compression =
      law.first_loading(start.loaded_to(start.stress + permeability_load_share * load)).compression;
  const double stretch = std::max(1 - compression / volume, least_stretch);
  const auto permeability = [&](const permeability::Law& of) {
    return of.respond(start.void_ratio, stretch * volume - 1).permeability;
  };
  const double geometry = problem.kinematics == Kinematics::finite ? stretch : 1;
  return {problem.water_unit_weight * compressibility / volume, permeability(*layer.vertical_permeability) / geometry,
          problem.drain ? permeability(*layer.horizontal_permeability) * geometry : 0};
}

CurveShift curve_shift(const Problem& problem, const Layer& layer) {
  Layer sample = layer;
  sample.compression = layer.creep->given;
  const std::shared_ptr<const compression::Creep> creep = sample.compression->creep();
  const InitialPoint start = point_under(sample, layer.creep->sample_stress);
  CurveShift shift{layer.creep->test_height.value_or(usual_test_height), drained_primary_time,
                   creep->reference_time(start.void_ratio), creep->spacing()};
  if (layer.drained) return shift;
  const double stress = test_load_ratio * yield_stress(sample, start);
  const LinearisedSoil soil = linearise_soil(problem, sample, start, stress - start.stress);
  shift.primary_time = end_of_primary_time_factor * square(shift.test_height / 2) * soil.storage / soil.vertical;
  return shift;
}

void apply_hypothesis(Problem& problem, std::optional<Hypothesis> hypothesis) {
  for (Layer& layer : problem.layers) {
    if (!layer.creep) continue;
    LayerCreep& creep = *layer.creep;
    creep.hypothesis = hypothesis.value_or(creep.hypothesis);
    const double shift = creep.is_derived() ? curve_shift(problem, layer).ratio() : 1;
    if (creep.hypothesis == Hypothesis::a) {
      layer.compression = creep.given->creep()->under_a(shift);
    } else {
      layer.compression = creep.is_derived() ? creep.given->creep()->under_b(shift) : creep.given;
    }
  }
}

bool uses_hypothesis(const Problem& problem, Hypothesis hypothesis) {
  return std::any_of(problem.layers.begin(), problem.layers.end(),
                     [&](const Layer& layer) { return layer.creep && layer.creep->hypothesis == hypothesis; });
}

}  // namespace oedo
