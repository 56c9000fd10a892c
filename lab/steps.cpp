#include "lab/parts.hpp"
#include "lab/time_curve.hpp"
#include "models/unit_cell.hpp"

namespace oedo::lab {
namespace {

void set_no_time_results(Step& step, const Found& why) {
  for (Method* method : step.methods()) method->rate = method->cv = method->permeability = why;
  step.calpha = step.calpha_strain = step.t50 = step.t90 = step.end_of_primary = step.end_of_primary_rate =
      step.permeability = step.fit.velocity = why;
}

/// What needs only the two ends of a step.
void set_ends(Step& step, const Specimen& specimen, double start_strain) {
  step.start_strain = start_strain;
  const Found known = step.strain.times(specific_volume(specimen));
  step.void_ratio = known ? Found{specimen.void_ratio_at(step.strain.value)} : known;
  step.mv = step.strain.times(step.stress).times(step.previous_stress);
  if (!step.mv) return;
  const double increment = step.stress.value - step.previous_stress.value;
  constexpr double round_off = 1e-12;
  const double change = step.strain.value - start_strain;
  step.mv = std::abs(increment) > no_increment * step.stress.value
                ? Found{std::abs(change) < round_off ? 0 : change / (1 - start_strain) / increment}
                : missing("stress-unchanged");
}

/// What turns the rate of a construction into cv, over the mean height of the step or the radius [m2].
Found path_squared(const Specimen& specimen, const Found& height2) {
  if (specimen.drainage != Drainage::radial) return height2.times({specimen.drainage == Drainage::two_way ? 0.25 : 1});
  const UnitCell cell{specimen.drain_diameter.value_or(0) / 2, *specimen.diameter / 2};
  return {square(cell.outer_radius) * cell.mu() / 2};
}

/// Creep after primary consolidation moves no water that matters, so each construction has its own mv.
void set_permeabilities(Step& step, const Found& per_movement, double stretch) {
  const Found per_stress = step.mv ? Found{1 / (step.stress.value - step.previous_stress.value)} : step.mv;
  for (Method* method : {&step.root_time, &step.log_time, &step.hyperbola, &step.zeevaert}) {
    const double primary = (step.swells ? -1 : 1) * method->primary / stretch;
    method->permeability = method->cv.times(per_stress).times(per_movement).times({primary * water_unit_weight});
    if (method->permeability.value <= 0) method->permeability = missing("moved-against-load");
  }
  // A load that takes a while to go on spoils the early readings, and with them root time.
  const bool apart =
      step.log_time.rate && !methods_agree.contains(step.root_time.rate.value / step.log_time.rate.value);
  const std::size_t other = step.log_time.cv ? cv_method::log_time : cv_method::zeevaert;
  step.take_permeability_from((!step.root_time.cv || apart) && step.methods()[other]->cv ? other
                                                                                         : cv_method::root_time);
}

void set_times(Step& step, const Specimen& specimen, const TimeCurve& curve, double total, double start_strain,
               const StepChoices& own, const Choices& choices) {
  const Flow flow = specimen.drainage == Drainage::radial ? Flow::radial : Flow::vertical;
  if (flow == Flow::radial) {
    set_no_time_results(step, missing("method-is-for-vertical-flow"));
  } else {
    root_time_and_hyperbola(curve, own, step);
    rajasekhar(curve, total, step);
  }
  const Found secondary = log_time(curve, flow, own, step);
  zeevaert(curve, flow, choices.xi, step);

  const Found height = specimen.height ? Found{*specimen.height} : missing("height-unknown");
  const Found per_movement = !step.in_metres ? Found{1} : (height ? Found{1 / height.value} : height);
  const Found sign{step.swells ? -1.0 : 1.0};
  step.calpha_strain = secondary.times(per_movement).times(sign);
  step.calpha = step.calpha_strain.times(specific_volume(specimen));
  step.end_of_primary_rate = step.end_of_primary_rate.times(per_movement).times(sign);

  // The height is the mean over the step.
  const Found height2 = height.times(height).times(
      {specimen.keeps_its_height || !height ? 1 : square(1 - (start_strain + step.strain.value) / 2)});
  const double faces2 = specimen.drainage == Drainage::two_way ? 4 : 1;
  for (Method* method : {&step.root_time, &step.log_time, &step.hyperbola, &step.zeevaert})
    method->cv = method->rate.times(path_squared(specimen, height2));
  step.rajasekhar.cv = step.rajasekhar.rate.times(height2);
  set_permeabilities(step, per_movement, specimen.keeps_its_height ? 1 : 1 - start_strain);

  // C'v = V_R (1 + e) D_R A_R, with A_R the increment over the change in log stress.
  step.fit.velocity = step.rajasekhar.cv.times(step.mv).times(step.void_ratio);
  if (!step.fit.velocity) return;
  const double load_factor =
      (step.stress.value - step.previous_stress.value) / std::log10(step.stress.value / step.previous_stress.value);
  step.fit.velocity =
      load_factor > 0
          ? Found{step.rajasekhar.cv.value / ((1 + *specimen.void_ratio) * (1 - start_strain) * faces2 * load_factor)}
          : missing("step-at-zero-stress");
}

std::vector<Step> steps_of_curve(Test& test) {
  const Readings& r = test.readings;
  std::vector<Step> steps;
  const bool from_nothing = starts_with_a_step(r);
  if (from_nothing && !test.specimen.initial_stress) test.assume("starts-at-no-stress");
  for (std::size_t i = from_nothing ? 0 : 1; i < r.size(); ++i) {
    Step& step = steps.emplace_back();
    step.stress = {r.stress[i]};
    step.previous_stress = {i > 0 ? r.stress[i - 1] : test.specimen.initial_stress.value_or(0)};
    step.strain = {r.strain[i]};
    set_ends(step, test.specimen, i > 0 ? r.strain[i - 1] : 0);
    set_no_time_results(step, missing("no-time-readings"));
    if (!r.rounding.empty() && i > 0)
      step.mv_rounding =
          (r.rounding[i] + r.rounding[i - 1]) / (1 + r.void_ratio[i - 1]) / std::abs(r.stress[i] - r.stress[i - 1]);
    if (!r.reported.empty()) step.reported = r.reported[i];
  }
  return steps;
}

Found stress_before_first_step(Prepared& prepared) {
  Test& test = prepared.test;
  if (test.specimen.initial_stress) return {*test.specimen.initial_stress};
  if (!test.readings.stress.empty() && prepared.steps.front().first > 0) return {test.readings.stress.front()};
  if (prepared.steps.size() > 1) {
    test.assume("starts-at-no-stress");
    return {0};
  }
  if (!test.readings.stress.empty()) prepared.needs.push_back(Note::info("needs-initial-stress"));
  return missing("previous-stress-unknown");
}

}  // namespace

std::vector<Step> reduce_steps(Prepared& prepared, const Choices& choices) {
  if (prepared.kind == Kind::curve) return steps_of_curve(prepared.test);
  const Readings& r = prepared.test.readings;
  const Series& moved = r.displacement.empty() ? r.strain : r.displacement;
  std::vector<Step> steps;
  for (const StepSpan& span : prepared.steps) {
    const std::size_t n = steps.size();
    Step step{.stress = missing("stress-unknown"),
              .previous_stress = n > 0 ? steps.back().stress : stress_before_first_step(prepared),
              .in_metres = !r.displacement.empty()};
    if (!r.stress.empty()) step.stress = {step_stress(r, span)};
    step.strain = r.strain.empty() ? missing("height-unknown") : Found{r.strain[span.last]};

    // The step starts from its own reading at time zero, or else from the last one before it.
    const bool own_zero = r.time[span.first] <= span.start_time;
    const std::optional<std::size_t> zero =
        own_zero ? span.first : (n > 0 ? std::optional(prepared.steps[n - 1].last) : std::nullopt);
    const double start =
        zero ? moved[*zero] : (r.displacement.empty() ? prepared.start_strain : prepared.start_displacement);
    const double start_strain = r.strain.empty() ? 0
                                                 : (n > 0 ? r.strain[prepared.steps[n - 1].last]
                                                          : (zero ? r.strain[*zero] : prepared.start_strain));
    set_ends(step, prepared.test.specimen, start_strain);

    const double total = moved[span.last] - start;
    step.swells = total < 0;
    step.duration = r.time[span.last] - span.start_time;
    Series times;
    Series movements;
    for (std::size_t i = span.first; i <= span.last; ++i) {
      if (r.time[i] <= span.start_time) continue;
      times.push_back(r.time[i] - span.start_time);
      movements.push_back((step.swells ? -1 : 1) * (moved[i] - start));
    }
    try {
      if (!(std::abs(total) > beyond_any_noise * noise(times, movements)) || times.empty())
        throw BadReadings(Note::info("movement-within-noise"));
      const auto own = choices.steps.find(n + 1);
      set_times(step, prepared.test.specimen, TimeCurve(times, movements), std::abs(total), start_strain,
                own == choices.steps.end() ? StepChoices{} : own->second, choices);
    } catch (const BadReadings& error) {
      set_no_time_results(step, {NAN, error.note});
    }
    steps.push_back(std::move(step));
  }
  return steps;
}

}  // namespace oedo::lab
