#include "lab/doubts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/reduce.hpp"
#include "lab/time_curve.hpp"
#include "text/format.hpp"

namespace oedo::lab {
namespace {

void doubt_yields(Curve& curve, const std::string& why) {
  for (Yield& yield : curve.yields) yield.stress.cast_doubt(why);
}

void doubt_times(Step& step, const std::string& why) {
  for (Method* method : {&step.root_time, &step.log_time, &step.hyperbola, &step.zeevaert}) method->cv.cast_doubt(why);
  step.permeability.cast_doubt(why);
}

void doubt_creep(Step& step, const std::string& why) {
  step.calpha.cast_doubt(why);
  step.calpha_strain.cast_doubt(why);
}

/// It was still falling steeply against log time at its end.
bool is_unfinished(const Step& step) {
  return step.log_time.rate.reason == no_end_of_primary && !(step.t90.value < step.duration / 2);
}

void judge_step(Step& step) {
  const Series& times = step.log_time.sketch.data.x;
  if (times.empty()) return;
  const Series& moved = step.log_time.sketch.data.y;
  const double end = std::fmax(step.end_of_primary.value, step.t90.value);
  if (step.duration < 5 * end)
    doubt_creep(step, "the step ends too soon after primary consolidation to show creep alone");
  if (is_unfinished(step)) doubt_times(step, "primary consolidation has no visible end");
  if (moved.front() > 0.5 * std::fmin(moved.back(), step.split.immediate + step.split.consolidation) ||
      std::fmin(step.t50.value, step.t90.value / 4) < 2 * times.front())
    doubt_times(step, "primary consolidation was half over by about the first reading");
  if (step.t90.value < 20 || 1 / step.zeevaert.rate.value < 20)
    doubt_times(step, "primary consolidation is over within seconds of the first reading, and a load takes as long");
  // Measured soil creeps below its yield stress too.
  if (Range{1, 1.45}.contains(step.stress.value / step.previous_stress.value))
    doubt_times(step, "creep may swamp the primary consolidation of this small increment");
  const double apart = step.root_time.rate.value / step.log_time.rate.value;
  if (apart > 3 || apart < 1.0 / 3) doubt_times(step, "root time and log time differ more than threefold");
}

/// The first unloading gives back over half of the strain. Its chord may still be flat, if it ends at next to no load.
bool springs_back(const Curve& curve) {
  for (const auto& line : curve.sketch.lines) {
    if (line.name == "Unloading") return line.y.back() < 0.5 * line.y.front();
  }
  return false;
}

/// Whether anything shows that a straight curve is the virgin line, and not recompression.
bool is_surely_virgin(const Curve& curve) {
  if (curve.cr_strain && !(curve.cr_strain.value < 0.5 * curve.cc_strain.value)) return false;
  if (curve.cr_strain && !springs_back(curve)) return true;
  return curve.cc_strain.value > 0.1 || (curve.calpha_over_cc.is_sure() && curve.calpha_over_cc.value > 0.012);
}

std::string bracket_text(const Curve& curve) {
  return fmt::format("between {} and {} kPa", format_number(curve.yield_bracket.low),
                     format_number(curve.yield_bracket.high));
}

void judge_loads(Curve& curve) {
  if (std::isnan(curve.yield_bracket.low)) return;
  if (curve.ends_at_its_steepest)
    doubt_yields(curve, "too few loads follow yield to place it: they only put it " + bracket_text(curve));
  for (const double load : curve.loads) {
    const auto is_at = [&](const Yield& yield) { return std::abs(yield.stress.value / load - 1) < 0.02; };
    // Butterfield's and Onitsuka's are one construction, but a reader sees two.
    if (std::count_if(curve.yields.begin(), curve.yields.end(), is_at) < 2) continue;
    for (Yield& yield : curve.yields) {
      if (is_at(yield))
        yield.stress.cast_doubt("the construction returns an applied load: the loads only put yield " +
                                bracket_text(curve));
    }
  }
}

/// One construction that strays is in doubt alone; if the others are as far apart, all are.
void judge_agreement(Curve& curve) {
  Series stresses;
  for (const Yield& yield : curve.yields) {
    if (yield.stress) stresses.push_back(yield.stress.value);
  }
  const double middle = median(stresses);
  const auto strays = [&](double stress) { return std::abs(std::log(stress / middle)) > std::log(1.4); };
  const bool are_scattered = std::count_if(stresses.begin(), stresses.end(), strays) > 1;
  const Range spread = yield_spread(curve);
  for (Yield& yield : curve.yields) {
    if (are_scattered || strays(yield.stress.value))
      yield.stress.cast_doubt(fmt::format("the constructions disagree, from {} to {} kPa", format_number(spread.low, 3),
                                          format_number(spread.high, 3)));
  }
}

void judge_curve(Reduction& result) {
  Curve& curve = result.curve;
  const Range spread = yield_spread(curve);
  for (const Step& step : result.steps) {
    if (!is_unfinished(step) || !(step.previous_stress.value >= 0.99 * curve.virgin_from) || step.swells) continue;
    const std::string why = fmt::format("primary consolidation is not over at the end of the step to {} kPa",
                                        format_number(step.stress.value));
    curve.cc_strain.cast_doubt(why);
    doubt_yields(curve, why);
  }
  if (result.crs.ratio_at_end_of_loading.value > 0.3) {
    const std::string why = fmt::format("the rate is too fast: the pore pressure reaches {:.0f} % of the stress",
                                        100 * result.crs.ratio_at_end_of_loading.value);
    for (Found* found : {&curve.cc_strain, &curve.cr_strain, &curve.ck}) found->cast_doubt(why);
    doubt_yields(curve, why);
  }
  if (curve.ends_at_its_steepest && !std::isnan(spread.low))
    curve.cc_strain.cast_doubt("the curve is steepest at its very end, so the virgin line may be steeper still");
  if (curve.cr_basis.starts_with("first loading") && curve.cr_strain.value > 0.3 * curve.cc_strain.value)
    curve.cr_strain.cast_doubt("first loading is this steep only where seating, disturbance or yield adds to it");
  judge_loads(curve);
  judge_agreement(curve);
}

}  // namespace

void cast_doubts(const Prepared& prepared, bool is_explained, Reduction& result) {
  Curve& curve = result.curve;
  for (Step& step : result.steps) {
    if (!is_explained) judge_step(step);
    if (step.flooding) doubt_creep(step, "the specimen was flooded");
    if (step.mv.value < 0) step.mv.cast_doubt("the soil moved against the change of load");
    if (step.mv_rounding > 0.5 * std::abs(step.mv.value))
      step.mv.cast_doubt("the rounding of the void ratios is half of it or more");
  }
  if (!is_explained) {
    set_indices(result);
    judge_curve(result);
  }
  if (std::isnan(yield_spread(curve).low) && !is_surely_virgin(curve))
    curve.cc_strain.cast_doubt("no yield was reached, or none is seen, so this may be recompression");
  if (std::isnan(yield_spread(curve).low) && curve.cc_strain.is_sure() && curve.cr_strain)
    curve.cc_basis += "; taken as virgin, being over twice as steep as Cr";
  if (!curve.cc_strain.doubt.empty()) curve.cc.cast_doubt(curve.cc_strain.doubt);
  if (!curve.cr_strain.doubt.empty()) curve.cr.cast_doubt(curve.cr_strain.doubt);
  if (!curve.cc_strain.doubt.empty() && result.kind != Kind::crs &&
      (!is_explained || std::isnan(yield_spread(curve).low)))
    curve.calpha_over_cc.cast_doubt("Cc is in doubt");

  if (prepared.stress_doubt.empty()) return;
  doubt_yields(curve, prepared.stress_doubt);
  for (Step& step : result.steps) {
    for (Found* found : {&step.stress, &step.mv, &step.permeability}) found->cast_doubt(prepared.stress_doubt);
  }
}

}  // namespace oedo::lab
