#include "studies/strength.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/initial_state.hpp"
#include "solver/loading/loading.hpp"

namespace oedo::studies {
namespace {

constexpr double usual_strength_exponent = 0.8;
/// tan 35 degrees: the strength of a drained layer over its effective stress.
constexpr double drained_strength_ratio = 0.7;
/// A slip that is shallower than this only displaces the topsoil [m].
constexpr double least_slip_depth = 2;
/// The load over its bound from which there is a warning. The strength of the fill itself is left out of the bound.
constexpr double clear_overload = 1.1;

/// Peat, organic soil and clay are told apart by their saturated unit weight.
double usual_strength_ratio(const Problem& problem, const Layer& layer, double void_ratio) {
  const double weight = layer.weight.kind == Weight::Kind::unit_weight
                            ? layer.weight.value
                            : (layer.weight.value + void_ratio) * problem.water_unit_weight / (1 + void_ratio);
  return weight < 12 ? 0.45 : (weight < 14 ? 0.25 : 0.22);
}

/// Its first value holds up to the surface. It is NaN below its last.
double measured_at(const Pairs& profile, double depth) {
  const auto below = std::ranges::find_if(profile, [&](const auto& pair) { return pair[0] >= depth; });
  if (below == profile.end()) return NAN;
  if (below == profile.begin()) return profile.front()[1];
  const auto& above = below[-1];
  return std::lerp(above[1], (*below)[1], (depth - above[0]) / ((*below)[0] - above[0]));
}

/// s_u = S (effective stress) OCR^m, and what a measurement has beyond that at the start.
struct SliceStrength {
  double initial_stress = 0;
  double greatest_stress = 0;
  double ratio = NAN;
  double exponent = 0;
  double measured_surplus = 0;

  [[nodiscard]] double at(double gain) const {
    const double stress = std::max(initial_stress + gain, 0.0);
    const double strength =
        ratio * std::pow(stress, 1 - exponent) * std::pow(std::max(greatest_stress, stress), exponent);
    return std::max(strength + measured_surplus, 0.0);
  }
};

std::vector<SliceStrength> slice_strengths(const Problem& problem, const Solution& solution,
                                           std::vector<double>& assumed) {
  const InitialState initial(problem);
  return transformed(solution.slices, [&](const Slice& slice) {
    const Layer& layer = problem.layers[slice.layer];
    const InitialPoint start = initial.at(slice.layer, slice.depth);
    const double stress = start.stress - start.stress_supplement;
    if (layer.drained) return SliceStrength{stress, 0, drained_strength_ratio};
    const auto given = [&](const std::vector<double>& ends, double otherwise) {
      return ends.empty()
                 ? otherwise
                 : std::lerp(ends.front(), ends.back(), (slice.depth - initial.top(slice.layer)) / layer.thickness);
    };
    const double measured = given(layer.strength.measured, measured_at(problem.strength_profile, slice.depth));
    // A linear law says nothing of the soil's past, so it might be of any strength.
    const bool is_known = layer.compression->traits().logarithmic || !std::isnan(measured);
    if (layer.strength.ratio.empty() && is_known && std::isnan(assumed[slice.layer]))
      assumed[slice.layer] = usual_strength_ratio(problem, layer, initial.middle(slice.layer).void_ratio);
    const double yield =
        layer.void_ratio_source == VoidRatioSource::law ? yield_stress(layer, start) : start.preconsolidation;
    SliceStrength found{stress, yield - start.stress_supplement,
                        given(layer.strength.ratio, is_known ? assumed[slice.layer] : NAN),
                        given(layer.strength.exponent, usual_strength_exponent)};
    if (!std::isnan(measured)) found.measured_surplus = measured - found.at(0);
    return found;
  });
}

std::optional<BearingCheck> check_bearing(const Problem& problem, const Solution& solution, const Row& placed,
                                          const std::vector<double>& under, const std::vector<double>& beside) {
  const Footprint& footprint = problem.fill->footprint;
  const double slope = problem.has_finite_fill() ? footprint.side_slope : assumed_side_slope;
  const double factor = (2 + pi) * (footprint.shape == Footprint::Shape::circle ? 1.2 : 1);
  const double weight = placed.total_stress - problem.initial_stress;
  const double deepest = std::min(problem.height(), std::numbers::sqrt2 * footprint.half_width);
  std::optional<BearingCheck> worst;
  double depth = 0;
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < under.size() && depth < deepest && !std::isnan(under[i]); ++i) {
    const double thickness = solution.slices[i].thickness;
    depth += thickness;
    sums = {sums[0] + thickness * under[i], sums[1] + thickness * beside[i]};
    if (depth < std::min(least_slip_depth, deepest) * (1 - 1e-9)) continue;
    const double share = std::min(1.0, std::numbers::sqrt2 * depth / (slope * placed.fill));
    const BearingCheck check{placed.stage,
                             placed.time,
                             depth,
                             sums[0] / depth,
                             sums[1] / depth,
                             share * weight,
                             factor * (sums[0] + sums[1]) / (2 * depth)};
    if (!worst || check.load * worst->bound > worst->load * check.bound) worst = check;
  }
  return worst;
}

}  // namespace

Strength strength_of(const Problem& problem, const Solution& solution) {
  Strength result{.assumed_ratios = std::vector<double>(problem.layers.size(), NAN)};
  if (solution.slices.empty() || problem.grows()) return result;
  std::vector<SliceStrength> slices = slice_strengths(problem, solution, result.assumed_ratios);
  const auto after = [&](const std::vector<double>& gains) {
    return transformed(indices_below(slices.size()), [&](std::size_t i) {
      slices[i].greatest_stress = std::max(slices[i].greatest_stress, slices[i].initial_stress + gains[i]);
      return slices[i].at(gains[i]);
    });
  };
  result.profiles = {after(std::vector<double>(slices.size()))};
  double fill = 0;
  const double floor = final_floor(problem);
  for (const StageResult& stage : solution.stages) {
    const std::vector<double> under = after(stage.placed_gains);
    if (stage.placed.fill > fill * (1 + 1e-9) && floor == 0 &&
        std::isinf(problem.fill->footprint.thickness_at(problem.position))) {
      if (const auto check = check_bearing(problem, solution, stage.placed, under, result.profiles.front()))
        result.checks.push_back(*check);
    }
    fill = stage.end.fill;
    result.profiles.push_back(after(stage.end_gains));
  }
  const auto unknown = std::ranges::find_if(slices, [](const SliceStrength& one) { return std::isnan(one.ratio); });
  if (unknown != slices.end())
    result.first_unknown = solution.slices[static_cast<std::size_t>(unknown - slices.begin())];
  for (std::vector<double>& profile : result.profiles) {
    for (std::size_t i = 0; i < profile.size(); ++i) {
      if (problem.layers[solution.slices[i].layer].drained || solution.slices[i].depth < floor) profile[i] = NAN;
    }
  }
  return result;
}

Note unknown_strength_note(const Problem& problem, const Solution& solution) {
  const auto places_fill = [](const Stage& stage) { return stage.lift.has_value(); };
  if (std::ranges::none_of(problem.stages, places_fill)) return {};
  const std::optional<Slice> unknown = strength_of(problem, solution).first_unknown;
  return unknown ? Note::info("strength-unknown", {{"layer", unknown->layer + 1}}) : Note();
}

Note bearing_warning(const Problem& problem, const Solution& solution) {
  if (!problem.fill) return {};
  Strength strength = strength_of(problem, solution);
  std::vector<BearingCheck>& checks = strength.checks;
  std::erase_if(checks, [](const BearingCheck& check) { return !(check.load > clear_overload * check.bound); });
  if (checks.empty()) return {};
  const BearingCheck worst = std::ranges::max(checks, {}, [](const BearingCheck& one) { return one.load / one.bound; });
  const bool is_assumed = std::ranges::any_of(strength.assumed_ratios, [](double ratio) { return !std::isnan(ratio); });
  return Note::warning("lift-exceeds-bearing", {{"stages", transformed(checks, &BearingCheck::stage)},
                                                {"date", worst.time, Measure::date},
                                                {"load", worst.load, Measure::stress},
                                                {"bound", worst.bound, Measure::stress},
                                                {"depth", worst.depth, Measure::length},
                                                {"is_assumed", is_assumed},
                                                {"is_wide", !problem.has_finite_fill()}});
}

}  // namespace oedo::studies
