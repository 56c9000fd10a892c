#include "studies/check/check.hpp"

#include "studies/check/twin.hpp"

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
constexpr std::string_view too_soon = "primary-over-too-soon";
constexpr std::string_view no_yield = "yield-not-reached";

/// What is true of a twin's load step.
struct TrueStep {
  double permeability = NAN;
  double cv = NAN;
  double creep = NAN;        ///< If it lies on the virgin line.
  std::string_view cause{};  ///< The code of the cause of any fault in its constructions.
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
  const double middle = (start.strain + end.strain) / 2;
  TrueStep truth{twin.soil.vertical_permeability * std::pow(10, -middle / twin.soil.permeability_slope.value())};
  truth.cv = truth.permeability / (mv * lab::water_unit_weight);
  double yield = twin.soil.preconsolidation;
  for (std::size_t n = 0; n < stage; ++n) yield = std::max(yield, solution.stages[n].end.total_stress);
  if (end.total_stress > lab::new_stress * yield) truth.creep = twin.soil.creep;

  if (found == solution.history.end()) {
    truth.cause = "step-unfinished";
  } else if (primary.stage_time < 20 * first_reading) {
    truth.cause = too_soon;
  } else if (increment > 0 && start.total_stress < 0.98 * yield && end.total_stress > yield) {
    truth.cause = "yields-within-step";
  } else if (primary.stage_time > end.stage_time / 6) {
    truth.cause = "step-ends-soon-after-primary";
  } else if (increment > 0 && increment < 0.6 * step.previous_stress.value) {
    truth.cause = "small-increment";
  } else {
    truth.cause = "step-departs-from-theory";
  }
  return truth;
}

/// Sets the values of `judged` against the twin's soil, and casts the doubts on `result`. Those two are the same if the
/// twin explains the readings. If it is only like them, `judged` is its own reduction, which shows the constructions'
/// bias and owes nothing to the soil being right.
class Judge {
 public:
  Judge(const Twin& twin, Reduction& judged, Reduction& result) : twin_(twin), judged_(judged), result_(result) {}

  /// cv, k and Ck.
  void flow() {
    each_step([&](const TrueStep& truth, Step& own, Step& step) {
      choose_construction(truth, own, step);
      for (std::size_t i = 0; i < lab::cv_method::rajasekhar; ++i)
        weigh(own.methods()[i]->cv.value / truth.cv, flow_limit, truth.cause, step.methods()[i]->cv);
      weigh(own.permeability.value / truth.permeability, flow_limit, truth.cause, step.permeability);
      own.permeability.doubt = step.permeability.doubt;
    });
    const double slope = judged_.curve.ck.value / (1 + result_.specimen.void_ratio.value_or(NAN));
    weigh(slope / twin_.soil.permeability_slope.value(), index_limit,
          curve_cause(yield_stress()) == no_yield ? no_yield : "permeabilities-biased", result_.curve.ck);
  }

  /// The indices of compression and creep, and σ'p. The twin must be of the isotache law, which has them.
  void indices() {
    each_step([&](const TrueStep& truth, Step& own, Step& step) {
      if (step.previous_stress.value >= lab::same_stress * result_.curve.virgin_from && !step.swells)
        cause_ = truth.cause;
      for (Found* creep : {&step.calpha, &step.calpha_strain})
        weigh(own.calpha_strain.value / truth.creep, index_limit, truth.cause, *creep);
      own.calpha_strain.doubt = step.calpha_strain.doubt;
    });
    curve();
  }

 private:
  /// What depends on the steps is then found again.
  template <class Visit>
  void each_step(Visit visit) {
    for (std::size_t n = 0; n < twin_.steps.size(); ++n) {
      Step& step = result_.steps[twin_.steps[n]];
      if (step.log_time.sketch.data.x.empty()) continue;
      visit(true_step(twin_, twin_.steps[n], step), &judged_ == &result_ ? step : judged_.steps[n], step);
    }
    if (result_.kind != lab::Kind::incremental) return;
    lab::set_indices(judged_);
    lab::set_indices(result_);
  }

  void curve() {
    const SoilEstimate& soil = twin_.soil;
    const lab::Curve& own = judged_.curve;
    lab::Curve& curve = result_.curve;
    const double yield = yield_stress();
    const std::string_view cause = curve_cause(yield);
    weigh(own.cc_strain.value / soil.virgin, cc_limit, cause, curve.cc_strain);
    weigh(own.cr_strain.value / soil.swelling, index_limit, cause, curve.cr_strain);
    for (std::size_t i = 0; i < curve.yields.size(); ++i)
      weigh(own.yields[i].stress.value / yield, yield_limit, cause, curve.yields[i].stress);
    if (!twin_.shows_creep) return;
    const bool is_crs = result_.kind == lab::Kind::crs;
    const double creep_bias = own.calpha_over_cc.value * soil.virgin / soil.creep;
    // The replay of a CRS test follows the measured strain, with its creep, even if its own soil has little.
    if (is_crs && !twin_.explains && creep_bias > 2)
      return curve.calpha_over_cc.cast_doubt(Note::warning("replay-disagrees"));
    weigh(creep_bias, index_limit, is_crs || !curve.cc_strain.is_sure() ? cause : cause_, curve.calpha_over_cc);
  }

  void weigh(double ratio, double limit, std::string_view cause, Found& found) const {
    if (std::isnan(ratio) || Range{1 / limit, limit}.contains(ratio)) return;
    if (cause == too_soon || cause == no_yield || ratio <= 0) return found.cast_doubt(Note::warning(cause));
    found.cast_doubt(Note::warning(lab::replay_bias, {{"is_high", ratio > 1}, {"factor", std::max(ratio, 1 / ratio)}})
                         .because(Note::warning(cause)));
  }

  /// The least biased; but one that comes later must be clearly so.
  static void choose_construction(const TrueStep& truth, Step& own, Step& step) {
    double least = infinity;
    for (const std::size_t i : {lab::cv_method::root_time, lab::cv_method::log_time, lab::cv_method::zeevaert}) {
      const double bias = std::abs(std::log(own.methods()[i]->permeability.value / truth.permeability));
      if (!step.methods()[i]->permeability || !(bias < least - 0.02)) continue;
      least = bias;
      own.take_permeability_from(i);
      step.take_permeability_from(i);
    }
  }

  /// On the 24-hour curve; or for CRS, where recompression meets the isotache of the test's rate.
  [[nodiscard]] double yield_stress() const {
    const SoilEstimate& soil = twin_.soil;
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

  [[nodiscard]] std::string_view curve_cause(double yield) const {
    double greatest = 0;
    double ratio = 0;
    for (const Row& row : twin_.solution.history) {
      greatest = std::max(greatest, row.effective_stress);
      if (row.effective_stress > yield / 2) ratio = std::max(ratio, row.base_excess_pressure / row.total_stress);
    }
    if (greatest < yield) return no_yield;
    if (result_.kind == lab::Kind::crs && ratio > 0.25) return "rate-too-fast-for-theory";
    for (const StageResult& stage : twin_.solution.stages) {
      if (result_.kind == lab::Kind::crs || stage.end.total_stress < yield) continue;
      if (std::abs(stage.end.mean_excess_pressure) > 0.03 * stage.end.total_stress) return "steps-unfinished";
      if (stage.end.stage_time < day / 4) return "steps-too-short";
    }
    if (greatest < 4 * yield) return "ends-soon-after-yield";
    return yield < 2.5 * twin_.initial_stress ? "begins-near-yield" : "construction-unsuited";
  }

  const Twin& twin_;
  Reduction& judged_;
  Reduction& result_;
  std::string_view cause_ = "no-step-shows-creep";  ///< In the last step on the virgin line.
};

/// Has a Judge give its verdicts. False if the twin is not like the test.
bool judge(const Twin& twin, lab::Choices choices, Reduction& result,
           std::initializer_list<void (Judge::*)()> verdicts) {
  Reduction own;
  if (!twin.explains) {
    if (twin.misfit >= greatest_misfit) return false;
    choices.kind = result.kind;
    choices.window.reset();  // Its readings are fewer, and its clock may differ.
    choices.phases.clear();
    choices.flooding = true;
    choices.mend = false;
    own =
        lab::reduce(twin.test, choices, [](const lab::Prepared& /*prepared*/, Reduction& /*result*/) { return true; });
    if (own.readings == 0 || own.steps.size() != twin.steps.size()) return false;
  }
  Judge judge(twin, twin.explains ? result : own, result);
  for (const auto verdict : verdicts) (judge.*verdict)();
  return true;
}

/// Creep below yield and delayed swelling bias the constructions for cv, and an isotache soil has neither. So the flow
/// in load steps is judged by a soil of the gradual law, if that is closer to the readings.
bool check(const lab::Prepared& prepared, const lab::Choices& choices, const Workers& workers, Reduction& result) {
  const std::optional<Twin> twin = make_twin(prepared, result, choices, workers);
  if (!twin) return false;
  const std::optional<Twin> gradual =
      result.kind == lab::Kind::incremental ? make_twin(prepared, result, choices, workers, &*twin) : std::nullopt;
  const bool flow_is_judged =
      gradual && gradual->misfit < twin->misfit && judge(*gradual, choices, result, {&Judge::flow});
  const bool is_like = flow_is_judged ? judge(*twin, choices, result, {&Judge::indices})
                                      : judge(*twin, choices, result, {&Judge::flow, &Judge::indices});
  result.check = Note::info(!is_like ? "replay-misses" : (twin->explains ? "replay-explains" : "replay-resembles"),
                            {{"misfit", twin->misfit, Measure::fraction}});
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
