#include "solver/hypothesis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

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
  const compression::Law& law = *start.soil(layer).compression;
  const double volume = 1 + start.void_ratio;
  compression::Point loaded = start.loaded_to(start.stress + load);
  const double secant = law.first_loading(loaded).compression / load;
  loaded.previous_plastic = -infinity;  // Gives the slope of the virgin line, below the yield stress too.
  const double compressibility = std::lerp(law.first_loading(loaded).tangent, secant, secant_share);

  const double stress = start.stress + permeability_load_share * load;
  const double compression = law.first_loading(start.loaded_to(stress)).compression;
  const double stretch = std::max(1 - compression / volume, least_stretch);
  using enum permeability::Direction;
  const auto permeability = [&](permeability::Direction way) {
    const double k = permeability_at(problem, layer, way, start, stress, stretch * volume - 1);
    // A constant cv goes with the compressibility above, whatever the tangent at this stress.
    return layer.has_constant_cv()
               ? k * compressibility /
                     start.soil(layer).given_law().first_loading(start.loaded_to(stress * (1 + 1e-9))).tangent
               : k;
  };
  const double geometry = problem.kinematics == Kinematics::finite ? stretch : 1;
  return {problem.water_unit_weight * compressibility / volume, permeability(vertical) / geometry,
          problem.drain ? permeability(horizontal) * geometry : 0};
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
  const Problem setting{
      .drain = problem.drain, .water_unit_weight = problem.water_unit_weight, .kinematics = problem.kinematics};
  for (Layer& layer : problem.layers) {
    if (!layer.creep) continue;
    LayerCreep chosen = *layer.creep;
    chosen.hypothesis = hypothesis.value_or(chosen.hypothesis);
    layer.change([setting, chosen, of_middle = layer.preconsolidation](Layer& soil) {
      const auto given = std::exchange(*soil.creep, chosen).given;
      soil.creep->given = given;
      Layer sample = soil;
      sample.preconsolidation = of_middle;
      const double shift = chosen.is_derived() ? curve_shift(setting, sample).ratio() : 1;
      if (chosen.hypothesis == Hypothesis::a) {
        soil.compression = given->creep()->under_a(shift);
      } else {
        soil.compression = chosen.is_derived() ? given->creep()->under_b(shift) : given;
      }
    });
  }
}

bool uses_hypothesis(const Problem& problem, Hypothesis hypothesis) {
  return std::any_of(problem.layers.begin(), problem.layers.end(),
                     [&](const Layer& layer) { return layer.creep && layer.creep->hypothesis == hypothesis; });
}

}  // namespace oedo
