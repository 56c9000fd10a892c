#include "lab/reduce.hpp"

#include <algorithm>

#include "lab/parts.hpp"

namespace oedo::lab {
namespace {

/// The ends of the steps, after the start if its stress and strain are known.
std::vector<CurvePoint> points_of(std::span<const Step> steps, double start_strain) {
  std::vector<CurvePoint> points;
  for (const Step& step : steps) {
    if (!step.stress || !step.strain) continue;
    if (points.empty() && !std::isnan(start_strain) && step.previous_stress.value > 0)
      points.push_back({step.previous_stress.value, start_strain});
    points.push_back({step.stress.value, step.strain.value});
  }
  return points;
}

/// A movement under an unchanged load that is not the creep of the step before.
void find_flooding(std::vector<Step>& steps, Test& test) {
  constexpr double creep_decades = 1.5;  // Creep would have to go on for thirty times as long again to make so much.
  constexpr double least_strain = 0.005;
  constexpr double least_swell = 0.001;  // After a loading, when nothing else makes soil swell.
  for (std::size_t n = 0; n < steps.size(); ++n) {
    Step& step = steps[n];
    const double change = (step.strain.value - step.start_strain) / (1 - step.start_strain);
    const bool unchanged = std::abs(step.stress.value - step.previous_stress.value) <= no_increment * step.stress.value;
    const double creep = n > 0 ? creep_decades * std::abs(steps[n - 1].calpha_strain.value) : NAN;
    const bool after_unloading = n > 0 && steps[n - 1].stress.value < steps[n - 1].previous_stress.value;
    if (!unchanged || steps.size() == 1 ||
        !(std::abs(change) > std::fmax(creep, change < 0 && !after_unloading ? least_swell : least_strain)))
      continue;
    step.flooding = {change};
    test.assume("flooded", {{"step", n + 1},
                            {"stress", step.stress.value, Measure::stress},
                            {"is_collapse", change > 0},
                            {"strain", std::abs(change), Measure::fraction}});
  }
}

/// That of the flooded soil; or of the soil before flooding, if it is not loaded further.
Curve curve_of(const std::vector<Step>& steps, double start_strain, const Choices& choices) {
  constexpr double further_load = 1.2;  // Over the stress at flooding.
  const auto is_flooded = [](const Step& step) { return static_cast<bool>(step.flooding); };
  const auto after = std::find_if(steps.rbegin(), steps.rend(), is_flooded).base();
  const auto loads_further = [&](const Step& step) {
    return step.stress.value > further_load * after[-1].stress.value;
  };
  if (after == steps.begin() || std::none_of(after, steps.end(), loads_further))
    return reduce_curve(points_of(steps, start_strain), choices);
  Curve curve = reduce_curve(points_of(std::vector(after - 1, steps.end()), NAN), choices);
  curve.yields[yield_method::pacheco_silva] = {missing("flooding-changed-void-ratio")};
  curve.cc_basis.push_back(Note::info("cc-after-flooding"));
  return curve;
}

void note_picks(const Choices& choices, Test& test) {
  std::vector<std::string> names;
  const auto add = [&](bool is_picked, std::string name) {
    if (is_picked) names.push_back(std::move(name));
  };
  add(choices.virgin.has_value(), "virgin");
  add(choices.recompression.has_value(), "recompression");
  add(choices.casagrande.has_value(), "casagrande");
  add(!choices.phases.empty(), "phases");
  for (const auto& [number, step] : choices.steps) {
    for (const auto& [name, is_picked] : {std::pair{"root_time", step.root_time.has_value()},
                                          {"zero", step.zero.has_value()},
                                          {"tangent", step.tangent.has_value()},
                                          {"secondary", step.secondary.has_value()},
                                          {"hyperbola", step.hyperbola.has_value()}})
      add(is_picked, "step." + std::to_string(number) + "." + name);
  }
  if (!names.empty()) test.assume("picked-by-hand", {{"picks", names}});
}

void reduce_prepared(const std::shared_ptr<Prepared>& shared, const Choices& choices, Reduction& result) {
  Prepared& prepared = *shared;
  result.kind = prepared.kind;
  if (prepared.kind == Kind::crs) {
    result.crs = reduce_crs({shared, &prepared.test}, choices);
  } else {
    result.steps = reduce_steps(prepared, choices);
  }
  if (!choices.steps.empty() &&
      (prepared.kind != Kind::incremental || choices.steps.rbegin()->first > result.steps.size()))
    throw BadReadings(Note::error("picked-step-missing"));
  note_picks(choices, prepared.test);
  if (choices.flooding) find_flooding(result.steps, prepared.test);
  const bool is_crs = prepared.kind == Kind::crs;
  const std::vector<CurvePoint> points =
      is_crs ? crs_curve(result.crs) : points_of(result.steps, prepared.start_strain);
  Curve& curve = result.curve =
      is_crs ? reduce_curve(points, choices) : curve_of(result.steps, prepared.start_strain, choices);
  if (is_crs) {
    curve.yield_bracket = {NAN, NAN};
    curve.loads.clear();
    if (!result.crs.isotaches.empty())
      curve.cc_basis.push_back(Note::info("cc-at-rate", {{"rate", result.crs.reference_rate, Measure::strain_rate}}));
  }
  for (const CurvePoint& point : points) {
    if (!(point.stress > 0)) continue;
    curve.sketch.data.x.push_back(point.stress);
    curve.sketch.data.y.push_back(point.strain);
  }
  result.specimen = prepared.test.specimen;
  result.readings = prepared.test.readings.size();
  result.left_out = prepared.test.left_out;
  set_indices(result);
}

}  // namespace

Reduction reduce(Test test, const Choices& choices, const Check& check) {
  Reduction result{.name = test.name, .error = test.error, .identity = test.identity};
  if (result.error) return result;
  try {
    const auto shared = std::make_shared<Prepared>(prepare(std::move(test), choices));
    Prepared& prepared = *shared;
    reduce_prepared(shared, choices, result);
    const bool is_explained = check && check(prepared, result);
    cast_doubts(prepared, is_explained, result);
    if (Curve& curve = result.curve; curve.sketch.data.x.empty() && !curve.cc_strain) {
      for (Found* found : {&curve.ck, &curve.calpha_over_cc}) {
        if (!*found) *found = curve.cc_strain;
      }
    }
    result.assumptions = std::move(prepared.test.assumptions);
    result.needs = std::move(prepared.needs);
  } catch (const BadReadings& error) {
    return {.name = result.name, .error = error.note, .identity = result.identity};
  }
  return result;
}

bool leaves_out_a_yield(const Curve& curve) {
  return std::ranges::any_of(curve.yields, [](const Yield& yield) { return yield.stress.is_sure(); }) &&
         std::ranges::any_of(curve.yields, [](const Yield& yield) { return yield.stress && yield.stress.doubt; });
}

Range yield_spread(const Curve& curve) {
  Range spread{NAN, NAN};
  const bool only_sure = leaves_out_a_yield(curve);
  for (const Yield& yield : curve.yields) {
    if (!only_sure || yield.stress.is_sure()) spread = joined(spread, {yield.stress.value, yield.stress.value});
  }
  // One steep step gives too flat a virgin line, and so too low a stress.
  if (const double least = curve.yield_bracket.low; curve.ends_at_its_steepest && spread.low < least)
    return {least, std::max(spread.high, least)};
  return spread;
}

}  // namespace oedo::lab
