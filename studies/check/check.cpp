#include "studies/check/check.hpp"

#include <fmt/core.h>

#include "lab/fitting.hpp"
#include "studies/check/twin.hpp"
#include "text/format.hpp"

namespace oedo::studies {
namespace {

using lab::Found;
using lab::Reduction;
using lab::Step;

// A value is in doubt if it is off by more than these factors.
constexpr double cc_limit = 1.135;
constexpr double yield_limit = 1.18;
constexpr double index_limit = 1.27;
constexpr double flow_limit = 1.9;

/// A twin that misses the readings by more than this share is not like the test.
constexpr double greatest_misfit = 0.04;

// With these causes the readings do not fix the twin's own value, so the size of the error is not known.
constexpr std::string_view too_soon = "primary consolidation is over too soon after the first reading";
constexpr std::string_view no_yield = "no yield was reached, so the line is that of recompression";

/// What is true of a twin's load step.
struct TrueStep {
  double permeability = NAN;
  double cv = NAN;
  double creep = NAN;   ///< If it lies on the virgin line.
  std::string cause{};  ///< Of any fault in its constructions.
};

/// k is that at the middle of the step. cv is k over the compressibility of its primary consolidation, which lasts
/// until the mean excess pressure has fallen to 5 % of the increment.
TrueStep true_step(const Twin& twin, std::size_t stage, const Step& step) {
  const double first_reading = step.log_time.sketch.data.x.front();
  const Solution& solution = twin.solution;
  const Row& start = stage == 0 ? solution.initial : solution.stages[stage - 1].end;
  const Row& end = solution.stages[stage].end;
  const double increment = end.total_stress - start.total_stress;
  const auto found = std::find_if(solution.history.begin(), solution.history.end(), [&](const Row& row) {
    return row.stage == stage + 1 && std::abs(row.total_stress - end.total_stress) < 1e-6 * end.total_stress &&
           row.mean_excess_pressure / increment < 0.05;
  });
  const Row& primary = found == solution.history.end() ? end : *found;
  const double mv = (primary.strain - start.strain) / (twin.test.specimen.keeps_its_height ? 1 : 1 - start.strain) /
                    (primary.effective_stress - start.effective_stress);
  TrueStep truth{.permeability = twin.soil.permeability_at((start.strain + end.strain) / 2)};
  truth.cv = truth.permeability / (mv * lab::water_unit_weight);
  double yield = twin.soil.preconsolidation;
  for (std::size_t n = 0; n < stage; ++n) yield = std::max(yield, solution.stages[n].end.total_stress);
  if (end.total_stress > 1.02 * yield) truth.creep = twin.soil.creep;

  if (found == solution.history.end()) {
    truth.cause = "primary consolidation is not over at the end of the step";
  } else if (primary.stage_time < 20 * first_reading) {
    truth.cause = too_soon;
  } else if (increment > 0 && start.total_stress < 0.98 * yield && end.total_stress > yield) {
    truth.cause = "the soil yields within the step";
  } else if (primary.stage_time > end.stage_time / 6) {
    truth.cause = "the step ends soon after primary consolidation";
  } else if (increment > 0 && increment < 0.6 * step.previous_stress.value) {
    truth.cause = "creep swamps this small increment";
  } else {
    truth.cause = "the step departs from the construction's theory";
  }
  return truth;
}

/// Sets the values of `judged` against the twin's soil, and casts the doubts on `result`. Those two are the same if the
/// twin explains the readings. If it is only like them, `judged` is its own reduction, which shows the constructions'
/// bias and owes nothing to the soil being right.
class Judge {
 public:
  Judge(const Twin& twin, Reduction& judged, Reduction& result) : twin_(twin), judged_(judged), result_(result) {}

  void steps() {
    for (std::size_t n = 0; n < twin_.steps.size(); ++n) {
      Step& step = result_.steps[twin_.steps[n]];
      Step& own = &judged_ == &result_ ? step : judged_.steps[n];
      if (step.log_time.sketch.data.x.empty()) continue;
      const TrueStep truth = true_step(twin_, twin_.steps[n], step);
      if (step.previous_stress.value >= 0.99 * result_.curve.virgin_from && !step.swells) cause_ = truth.cause;
      choose_construction(truth, own, step);
      for (std::size_t i = 0; i + 1 < lab::cv_methods.size(); ++i)
        weigh(own.methods()[i]->cv.value / truth.cv, flow_limit, truth.cause, step.methods()[i]->cv);
      weigh(own.permeability.value / truth.permeability, flow_limit, truth.cause, step.permeability);
      for (Found* creep : {&step.calpha, &step.calpha_strain})
        weigh(own.calpha_strain.value / truth.creep, index_limit, truth.cause, *creep);
      own.permeability.doubt = step.permeability.doubt;
      own.calpha_strain.doubt = step.calpha_strain.doubt;
    }
    if (result_.kind != lab::Kind::incremental) return;
    lab::set_indices(judged_);
    lab::set_indices(result_);
  }

  void curve() {
    const TwinSoil& soil = twin_.soil;
    const lab::Curve& own = judged_.curve;
    lab::Curve& curve = result_.curve;
    const double yield = yield_stress();
    const std::string cause = curve_cause(yield);
    weigh(own.cc_strain.value / soil.virgin, cc_limit, cause, curve.cc_strain);
    weigh(own.cr_strain.value / soil.swelling, index_limit, cause, curve.cr_strain);
    for (std::size_t i = 0; i < curve.yields.size(); ++i)
      weigh(own.yields[i].stress.value / yield, yield_limit, cause, curve.yields[i].stress);
    weigh(own.ck.value / (1 + result_.specimen.void_ratio.value_or(NAN)) / soil.permeability_slope, index_limit,
          cause == no_yield ? cause : "the permeabilities are biased unevenly", curve.ck);
    if (!twin_.shows_creep) return;
    const bool is_crs = result_.kind == lab::Kind::crs;
    const double creep_bias = own.calpha_over_cc.value * soil.virgin / soil.creep;
    // The replay of a CRS test follows the measured strain, with its creep, even if its own soil has little.
    if (is_crs && !twin_.explains && creep_bias > 2)
      return curve.calpha_over_cc.cast_doubt("a replay does not bear it out");
    weigh(creep_bias, index_limit, is_crs || !curve.cc_strain.is_sure() ? cause : cause_, curve.calpha_over_cc);
  }

 private:
  void weigh(double ratio, double limit, const std::string& cause, Found& found) const {
    if (std::isnan(ratio) || Range{1 / limit, limit}.contains(ratio)) return;
    if (cause == too_soon || cause == no_yield || ratio <= 0) return found.cast_doubt(cause);
    const bool high = ratio > 1;
    const std::string amount =
        Range{0.5, 2}.contains(ratio)
            ? fmt::format("{:.0f} % too {}", 100 * std::abs(ratio - 1), high ? "high" : "low")
            : fmt::format("{} times too {}", format_number(high ? ratio : 1 / ratio, 2), high ? "high" : "low");
    found.cast_doubt(fmt::format("{}; a replay suggests that this is {}", cause, amount));
  }

  /// The least biased; but one that comes later must be clearly so.
  static void choose_construction(const TrueStep& truth, Step& own, Step& step) {
    double least = infinity;
    for (const std::size_t i : {0, 1, 3}) {
      const double bias = std::abs(std::log(own.methods()[i]->permeability.value / truth.permeability));
      if (!step.methods()[i]->permeability || !(bias < least - 0.02)) continue;
      least = bias;
      own.take_permeability_from(i);
      step.take_permeability_from(i);
    }
  }

  /// On the 24-hour curve; or for CRS, where recompression meets the isotache of the test's rate.
  [[nodiscard]] double yield_stress() const {
    const TwinSoil& soil = twin_.soil;
    double rate = result_.crs.reference_rate;
    for (const lab::Phase& phase : result_.crs.phases) {
      if (std::isnan(rate) && phase.kind == lab::Phase::Kind::loading &&
          result_.crs.total_stress[phase.last] > soil.preconsolidation)
        rate = phase.strain_rate;
    }
    if (std::isnan(rate)) return soil.preconsolidation;
    const double plastic = soil.virgin - soil.swelling;
    return soil.preconsolidation *
           std::pow(rate * plastic / soil.virgin * ln10 * day / soil.creep, soil.creep / plastic);
  }

  [[nodiscard]] std::string curve_cause(double yield) const {
    double greatest = 0;
    double ratio = 0;
    for (const Row& row : twin_.solution.history) {
      greatest = std::max(greatest, row.effective_stress);
      if (row.effective_stress > yield / 2) ratio = std::max(ratio, row.base_excess_pressure / row.total_stress);
    }
    if (greatest < yield) return std::string(no_yield);
    if (result_.kind == lab::Kind::crs && ratio > 0.25) return "the rate is too fast for the steady-state theory";
    for (const StageResult& stage : twin_.solution.stages) {
      if (result_.kind == lab::Kind::crs || stage.end.total_stress < yield) continue;
      if (std::abs(stage.end.mean_excess_pressure) > 0.03 * stage.end.total_stress)
        return "primary consolidation is not over at the ends of the steps";
      if (stage.end.stage_time < day / 4) return "the steps are far shorter than 24 hours";
    }
    if (greatest < 4 * yield) return "the test ends too soon after yield";
    return yield < 2.5 * twin_.soil.initial_stress ? "the test begins too near yield"
                                                   : "the construction does not suit this curve";
  }

  const Twin& twin_;
  Reduction& judged_;
  Reduction& result_;
  std::string cause_ = "no step shows creep alone";  ///< In the last step on the virgin line.
};

bool check(const lab::Prepared& prepared, const lab::Choices& choices, const Workers& workers, Reduction& result) {
  const std::optional<Twin> twin = make_twin(prepared, result, choices, workers);
  if (!twin) return false;
  const std::string misfit = format_number(100 * twin->misfit, 2);
  Reduction own;
  if (!twin->explains && twin->misfit < greatest_misfit) {
    lab::Choices same{.kind = result.kind,
                      .virgin = choices.virgin,
                      .recompression = choices.recompression,
                      .casagrande = choices.casagrande,
                      .steps = choices.steps,
                      .xi = choices.xi,
                      .nonlinear = choices.nonlinear,
                      .reference_rate = choices.reference_rate};
    own = lab::reduce(twin->test, same, [](const lab::Prepared& /*prepared*/, Reduction& /*result*/) { return true; });
  }
  if (!twin->explains && (own.readings == 0 || own.steps.size() != twin->steps.size())) {
    result.check = fmt::format(
        "An isotache soil misses these readings by {} %, so the values are judged only by rules of thumb.", misfit);
    return false;
  }
  result.check =
      twin->explains
          ? fmt::format("An isotache soil replays these readings within {} %, and each value is set against it.",
                        misfit)
          : fmt::format(
                "An isotache soil misses these readings by {} %, which is more than their noise, so it shows just the "
                "constructions' bias.",
                misfit);
  Judge judge(*twin, twin->explains ? result : own, result);
  judge.steps();
  judge.curve();
  return twin->explains;
}

}  // namespace

Reduction reduce_and_check(lab::Test test, const lab::Choices& choices, const Workers& workers) {
  return lab::reduce(std::move(test), choices, [&](const lab::Prepared& prepared, Reduction& result) {
    try {
      return choices.replay && check(prepared, choices, workers, result);
    } catch (const lab::BadReadings&) {
      return false;  // They can be reduced, but not replayed.
    }
  });
}

}  // namespace oedo::studies
