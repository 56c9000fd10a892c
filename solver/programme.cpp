#include "solver/programme.hpp"

#include <algorithm>
#include <cmath>

#include "solver/loading/uplift.hpp"
#include "solver/recorder.hpp"
#include "solver/site_settings.hpp"
#include "solver/stage_events.hpp"
#include "solver/step_accuracy.hpp"

namespace oedo {
namespace {

/// A mean excess pressure below this fraction of the total stress is too small to have a degree of consolidation.
constexpr double negligible_pressure = 1e-6;

/// The response to one change of load. Later stages that keep the load continue it, with its clock.
struct LoadStep {
  double increment = 0;  ///< What the mean excess pressure is measured against.
  double age = 0;        ///< At the start of the present stage [s].
  std::optional<double> end_of_primary{};
  bool unloads_creeping_soil = false;
};

/// `fraction` is how far the stress has come on its way.
Constraint constraint_of(const Stage& stage, double time, double fraction) {
  switch (stage.control) {
    case Control::stress:
      return {Constraint::Kind::stress, stage.value, fraction};
    case Control::hold:
      return {Constraint::Kind::added_stress, 0};
    case Control::strain_rate:
      return {Constraint::Kind::strain_rate, stage.value};
    case Control::stress_rate:
      return {Constraint::Kind::added_stress, stage.value * time};
    case Control::base_pressure:
      return {Constraint::Kind::base_pressure, stage.value};
    case Control::pressure_ratio:
      return {Constraint::Kind::base_pressure, 0, stage.value};
  }
  return {};
}

class Programme {
 public:
  Programme(const Problem& problem, const SolveOptions& options, Discretisation& space, double strain_ceiling)
      : problem_(problem),
        options_(options),
        space_(space),
        is_site_(problem.is_site()),
        accuracy_(problem, solution_, strain_ceiling),
        stepper_(space, ReadingPlaces(problem).end, solution_.effort),
        recorder_(problem, options, space, stepper_, solution_) {}

  Pass run() {
    for (const Stage& stage : problem_.stages) {
      begin_stage(stage);
      const StageEnd reason = run_stage();
      end_stage(reason);
      if (reason == StageEnd::failure) break;
    }
    recorder_.finish(problem_.reports_consolidation && problem_.tracks_consolidation() && !solution_.failure
                         ? final_settlements()
                         : std::vector<double>());
    return {std::move(solution_), accuracy_.expected_strain()};
  }

 private:
  [[nodiscard]] double now(std::size_t which) const { return stepper_.readings()[which]; }

  void begin_stage(const Stage& stage) {
    start_vacuum_ = stage_ != nullptr ? vacuum(stepper_.time()) : 0;
    uplift_.begin_stage(stage, stage_ != nullptr ? ramp_fraction(stepper_.time()) : 1, now(reading::fill),
                        now(reading::strain) * problem_.height());
    stage_ = &stage;
    start_strain_ = now(reading::strain);
    start_stress_ = now(reading::total_stress) - now(reading::fill_weight);
    stress_change_ = stage.control == Control::stress ? stage.value - start_stress_ : 0;
    if (std::abs(stress_change_) <= 1e-9 * start_stress_) stress_change_ = 0;

    space_.begin_stage(stepper_.state(), stage);
    accuracy_.begin_stage(stage, start_stress_ + stress_change_);
    increment_ = std::abs(stress_change_ + stage.vacuum - start_vacuum_);
    const bool changes_site = is_site_ && predict_site();

    if (!stage.is_load_step() || stress_change_ != 0 || stage.vacuum != start_vacuum_ || changes_site)
      load_step_.reset();
    if (stage.is_load_step() && !load_step_) {
      load_step_ = {.increment = increment_,
                    .unloads_creeping_soil = stress_change_ < 0 && problem_.any_law(&compression::Traits::creeps)};
      if (load_step_->increment <= 1e-9 * borne_stress()) measure_from_present_pressure();
    }
    if (load_step_) accuracy_.set_load_increment(std::max(load_step_->increment, effect_.stress));
    predict_strain();
    recorder_.begin_stage(stage);
  }

  /// Only the engine can tell what fill and water do at each depth. Returns whether they do anything.
  bool predict_site() {
    ImplicitStep step{.rate_factor = instant_rate_factor, .base = stepper_.state(), .previous = stepper_.state()};
    drain_works_ = drain_date() <= 0;
    describe(stage_->ramp, step);
    step.accuracy = {1e-5, 1e-5 * accuracy_.largest_stress()};
    effect_ = space_.predict_stage(step, std::min(stage_->duration, day));
    const bool changes = settings_.take(*stage_, solution_.stages, now(reading::fill), now(reading::deposit));
    if (!changes && stress_change_ == 0 && stage_->vacuum == start_vacuum_ && !solution_.stages.empty())
      effect_ = {.strain = effect_.strain};
    increment_ = effect_.pressure;
    solution_.largest_stress = std::max(solution_.largest_stress, effect_.stress);
    return changes;
  }

  /// When the drain is installed, from the start of this stage.
  [[nodiscard]] double drain_date() const {
    const double start = solution_.stages.empty() ? 0 : solution_.stages.back().end.time;
    return problem_.drain && problem_.drain->installed > start * (1 + same_time) ? problem_.drain->installed - start
                                                                                 : 0;
  }

  /// With no change of load, or one that cancels the pressure left from before, that pressure stands in for the
  /// increment.
  void measure_from_present_pressure() {
    const double pressure = now(reading::remaining_pressure);
    load_step_->increment = pressure > negligible_pressure * borne_stress() ? pressure : 0;
  }

  /// What a pressure is slight against. A site may bear only fill or water, and no stress.
  [[nodiscard]] double borne_stress() const { return is_site_ ? accuracy_.largest_stress() : start_stress_; }

  void predict_strain() {
    const Stage& stage = *stage_;
    const double duration = std::min(stage.duration, day);
    double change = infinity;
    const auto limit_to = [&](double strain) { change = std::min(change, std::abs(strain - start_strain_)); };
    if (is_site_) {
      limit_to(effect_.strain);
    } else if (stage.is_load_step()) {
      limit_to(space_.drained_strain(stepper_.state(), start_stress_ + stress_change_ + stage.vacuum, duration));
    } else if (std::isfinite(stage.duration) && stage.control == Control::strain_rate) {
      limit_to(start_strain_ + stage.value * stage.duration);
    } else if (std::isfinite(stage.duration) && stage.control == Control::stress_rate && stage.value > 0) {
      limit_to(space_.drained_strain(stepper_.state(), start_stress_ + stage.value * stage.duration, duration));
    }
    if (stage.until.stress) limit_to(space_.drained_strain(stepper_.state(), *stage.until.stress, duration));
    if (stage.until.strain) limit_to(*stage.until.strain);
    strain_change_ = std::isfinite(change) ? change : 0;
    accuracy_.expect_strain(strain_change_);
  }

  [[nodiscard]] double ramp_fraction(double time) const { return time < stage_->ramp ? time / stage_->ramp : 1; }

  [[nodiscard]] double vacuum(double time) const {
    return std::lerp(start_vacuum_, stage_->vacuum, ramp_fraction(time));
  }

  void describe(double time, ImplicitStep& step) const {
    step.constraint = constraint_of(*stage_, time, stress_change_ == 0 ? 0 : ramp_fraction(time));
    step.time = time;
    step.vacuum = vacuum(time);
    step.ramp_fraction = ramp_fraction(time);
    step.drain_works = drain_works_;
    step.accuracy = accuracy_.allowed();
  }

  /// The degree of consolidation is by the size of the pressure: after an early unloading, its mean passes through zero
  /// long before it has gone. The part of a ramp that is still to come counts as not consolidated.
  [[nodiscard]] Event consolidation_event(double degree) const {
    return [this, degree](double time, ConstValues readings) {
      if (load_step_->increment == 0) return 0.0;
      const double to_come = (1 - ramp_fraction(time)) * increment_;
      return (readings[reading::remaining_pressure] + to_come) / load_step_->increment - (1 - degree);
    };
  }

  /// At rest under the loading of this moment, or at the end of the stage's ramp.
  std::vector<double> final_settlements(std::optional<double> time = std::nullopt) {
    ImplicitStep step{
        .rate_factor = instant_rate_factor, .base = stepper_.state(), .previous = stepper_.state(), .exact = true};
    describe(time.value_or(stepper_.time()), step);
    return space_.final_settlements(step);
  }

  /// These are against all the load, and so are judged only once the stage has placed its own.
  void add_overall_events(StageEvents& events) {
    namespace degree = reading::degree;
    const Until& until = stage_->until;
    const std::size_t which = until.layer ? 1 + *until.layer : 0;
    const std::size_t at = ReadingPlaces(problem_).degrees + degree::count * which;
    if (until.by_pressure || until.by_settlement) {
      events.add(Failure::Cause::end_never_met,
                 [at](double /*time*/, ConstValues readings) { return readings[at + degree::load] - negligible_load; });
    }
    if (until.by_pressure) {
      events.add(StageEnd::consolidation, [at, left = 1 - *until.by_pressure](double /*time*/, ConstValues readings) {
        return readings[at + degree::pressure] - left * readings[at + degree::load];
      });
    }
    if (!until.by_settlement) return;
    const double strain = *until.by_settlement * final_settlements(stage_->ramp)[which] / problem_.height();
    events.add(StageEnd::consolidation, [at, strain](double /*time*/, ConstValues readings) {
      return std::copysign(1, strain) * (strain - readings[at + degree::strain]);
    });
  }

  [[nodiscard]] double uplift_factor(double time, double fill, ConstValues readings) {
    const double added = stage_->control == Control::stress ? stress_change_ * ramp_fraction(time) : 0;
    return uplift_.factor({ramp_fraction(time), time, readings[reading::strain] * problem_.height(), fill},
                          start_stress_ + added - problem_.initial_stress);
  }

  StageEvents add_events(Phase& phase) {
    StageEvents events(problem_, *stage_, solution_, start_stress_, start_strain_, phase);
    if (uplift_.is_possible()) {
      events.add(Failure::Cause::fill_floats, [this](double time, ConstValues readings) {
        return std::min(uplift_factor(time, readings[reading::fill], readings), 2.0) - 1;
      });
    }
    // After an unloading, creep takes the pressure through zero and up again.
    if (is_site_ || (load_step_ && load_step_->unloads_creeping_soil))
      phase.first_transient_event = phase.events.size();
    if (const auto degree = stage_->until.consolidation)
      events.add(StageEnd::consolidation, consolidation_event(*degree));
    if (phase.start >= stage_->ramp) add_overall_events(events);
    return events;
  }

  /// Returns `stepped` if it was interrupted.
  Stepper::Outcome run_phase(const Phase& phase) {
    const auto note = [&](bool starts_phase) {
      const double strain = std::max(strain_change_, std::abs(now(reading::strain) - start_strain_));
      recorder_.note({0.05 * std::max(strain, 0.01 * accuracy_.strain_scale()), 0.05 * accuracy_.stress_scale()},
                     starts_phase);
    };
    Stepper::Outcome outcome = stepper_.begin(phase);
    note(true);
    while (outcome == Stepper::Outcome::stepped) {
      if (options_.monitor && space_.on_any_process(!options_.monitor(
                                  {solution_.stages.size() + 1, stepper_.time(), space_.size().unknowns})))
        break;
      outcome = stepper_.advance();
      if (outcome != Stepper::Outcome::failed) note(false);
    }
    return outcome;
  }

  StageEnd fail(Failure::Cause cause) {
    const bool lost = cause != Failure::Cause::stress_unbounded && cause != Failure::Cause::interrupted &&
                      moved_away_from_end(*stage_, start_stress_, start_strain_, stepper_.readings());
    solution_.failure = {.cause = lost ? Failure::Cause::end_never_met : cause, .stage = solution_.stages.size() + 1};
    if (const auto margin = margin_of(cause))
      solution_.failure->layer = space_.critical_layer(stepper_.state(), *margin) + 1;
    if (!uplift_.is_possible() || cause == Failure::Cause::interrupted) return StageEnd::failure;
    // A fill that floats takes its weight off the ground, which may be the first to show it.
    const std::optional<Lift>& lift = stage_->lift;
    const double last =
        uplift_factor(stage_->ramp, lift && !lift->to_level ? lift->height : now(reading::fill), stepper_.readings());
    const double present =
        stage_->ramp == 0 ? last : uplift_factor(stepper_.time(), now(reading::fill), stepper_.readings());
    if (cause == Failure::Cause::fill_floats || present < 1.01)
      solution_.failure = {Failure::Cause::fill_floats, solution_.failure->stage, 0, 0, std::min(last, present)};
    return StageEnd::failure;
  }

  StageEnd run_stage() {
    const Stage& stage = *stage_;
    const double end = std::isfinite(stage.duration) ? stage.duration : longest_stage;
    for (double start = 0;; start = stepper_.time()) {
      const bool ramping = start < stage.ramp;
      const double smooth_until = ramping ? std::min(stage.ramp, end) : end;
      drain_works_ = drain_date() <= start * (1 + same_time);
      Phase phase{.start = start,
                  .end = drain_works_ || drain_date() > smooth_until * (1 - same_time) ? smooth_until : drain_date(),
                  .log_time = stage.is_load_step() ? !ramping : stage.value == 0,
                  .shortest_interest = options_.shortest_interest,
                  .describe = [this](double time, ImplicitStep& step) { describe(time, step); }};
      const StageEvents events = add_events(phase);

      const Stepper::Outcome outcome = run_phase(phase);
      if (outcome == Stepper::Outcome::stepped) return fail(Failure::Cause::interrupted);
      if (outcome == Stepper::Outcome::failed) {
        const bool lifts = is_site_ && now(reading::effective_stress_margin) < 0;
        return fail(lifts ? Failure::Cause::effective_stress_zero : Failure::Cause::no_convergence);
      }
      if (outcome == Stepper::Outcome::reached_end) {
        if (phase.end < end) continue;
        return std::isfinite(stage.duration) ? StageEnd::duration : fail(Failure::Cause::end_never_met);
      }
      const Meaning meaning = events.meaning(stepper_.event());
      if (const auto* cause = std::get_if<Failure::Cause>(&meaning)) return fail(*cause);
      return std::get<StageEnd>(meaning);
    }
  }

  void end_stage(StageEnd reason) {
    if (load_step_ && !load_step_->end_of_primary && load_step_->increment != 0) {
      const auto time = recorder_.first_time(consolidation_event(end_of_primary_degree - 1e-9));
      if (time && load_step_->age + *time > 0) load_step_->end_of_primary = load_step_->age + *time;
    }
    recorder_.end_stage(reason);
    solution_.stages.back().immediate_settlement = effect_.immediate_settlement;
    if (solution_.failure) solution_.failure->time = solution_.stages.back().end.time;
    if (load_step_) {
      solution_.stages.back().end_of_primary = load_step_->end_of_primary;
      load_step_->age += stepper_.time();
    }
  }

  const Problem& problem_;
  const SolveOptions& options_;
  Discretisation& space_;
  bool is_site_;
  Solution solution_;
  StepAccuracy accuracy_;
  Stepper stepper_;
  Recorder recorder_;

  const Stage* stage_ = nullptr;
  std::optional<LoadStep> load_step_;
  double start_strain_ = 0;
  double start_stress_ = 0;
  double start_vacuum_ = 0;
  double stress_change_ = 0;
  double increment_ = 0;  ///< The size of the excess pressure that this stage raises.
  StageEffect effect_;
  SiteSettings settings_{problem_};
  Uplift uplift_{problem_};

  bool drain_works_ = true;
  double strain_change_ = 0;  ///< Predicted for this stage.
};

}  // namespace

Pass run_programme(const Problem& problem, const SolveOptions& options, Discretisation& space, double strain_ceiling) {
  return Programme(problem, options, space, strain_ceiling).run();
}

}  // namespace oedo
