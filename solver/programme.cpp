#include "solver/programme.hpp"

#include <algorithm>
#include <cmath>

#include "solver/recorder.hpp"
#include "solver/stepper.hpp"

namespace oedo {
namespace {

/// The share of the tolerance that one step may use, since the errors of many steps add up.
constexpr double step_share = 0.04;

/// Primary consolidation ends when the mean excess pressure has fallen to 1 % of the increment.
constexpr double end_of_primary_degree = 0.99;

/// A mean excess pressure below this fraction of the total stress is too small to have a degree of consolidation.
constexpr double negligible_pressure = 1e-6;

/// The response to one change of load. Later stages that keep the load continue it, with its clock.
struct LoadStep {
  double increment = 0;  ///< What the mean excess pressure is measured against, signed as that pressure starts.
  double age = 0;        ///< At the start of the present stage [s].
  std::optional<double> end_of_primary{};
  bool creeping = false;  ///< Under Hypothesis A.
};

/// What an event means for the stage. Those before `stress` are breakdowns.
enum class Meaning { void_ratio_zero, effective_stress_zero, stress, strain, consolidation, end_of_primary };

class Programme {
 public:
  Programme(const Problem& problem, const SolveOptions& options, Discretisation& space, double strain_ceiling)
      : problem_(problem),
        space_(space),
        strain_ceiling_(strain_ceiling),
        hypothesis_a_(problem.any_law(&compression::Traits::creeps_after_primary)),
        height_(problem.height()),
        stepper_(space, reading::first_probe + reading::probe::count * problem.probes.size(), solution_.effort),
        recorder_(problem, options, space, stepper_, solution_) {}

  Pass run() {
    for (const Stage& stage : problem_.stages) {
      begin_stage(stage);
      const StageEnd reason = run_stage();
      end_stage(reason);
      if (reason == StageEnd::failure) break;
    }
    recorder_.finish();
    return {std::move(solution_), strain_scale_};
  }

 private:
  [[nodiscard]] double now(std::size_t which) const { return stepper_.readings()[which]; }

  void begin_stage(const Stage& stage) {
    stage_ = &stage;
    start_strain_ = now(reading::strain);
    start_stress_ = now(reading::total_stress);
    stress_change_ = stage.control == Control::stress ? stage.value - start_stress_ : 0;
    if (std::abs(stress_change_) <= 1e-9 * start_stress_) stress_change_ = 0;

    if (load_step_ && (!stage.is_load_step() || stress_change_ != 0)) {
      if (load_step_->creeping) space_.end_secondary(secondary_log_time(0), stepper_.state());
      load_step_.reset();
    }
    if (stage.is_load_step() && !load_step_) {
      // With no change of load, or one that the pressure left from before all but cancels, that pressure stands in.
      double pressure = now(reading::mean_pressure) + stress_change_;
      if (std::abs(pressure) < negligible_pressure * start_stress_) pressure = 0;
      const bool cancelled = std::abs(pressure) <= 2 * (1 - end_of_primary_degree) * std::abs(stress_change_);
      load_step_ = {.increment = stress_change_ == 0 || cancelled ? pressure : std::copysign(stress_change_, pressure)};
    }
    forecast_strain();
    space_.begin_stage(stepper_.state());
    recorder_.begin_stage(stage);
  }

  /// Errors are judged against the largest strain, so that must be foreseen. Too small a guess only costs steps.
  void forecast_strain() {
    const Stage& stage = *stage_;
    const double duration = std::min(stage.duration, day);
    double change = infinity;
    const auto limit_to = [&](double strain) { change = std::min(change, std::abs(strain - start_strain_)); };
    if (stage.is_load_step()) {
      limit_to(space_.drained_strain(stepper_.state(), start_stress_ + stress_change_, duration));
    } else if (std::isfinite(stage.duration)) {
      limit_to(start_strain_ + stage.value * stage.duration);
    }
    if (stage.until.stress) limit_to(space_.drained_strain(stepper_.state(), *stage.until.stress, duration));
    if (stage.until.strain) limit_to(*stage.until.strain);
    strain_change_ = std::isfinite(change) ? change : 0;
    strain_scale_ = std::max(strain_scale_, std::min(strain_change_, strain_ceiling_));
  }

  [[nodiscard]] double strain_scale() const {
    return std::max({strain_scale_, solution_.largest_settlement / height_, negligible_strain});
  }

  /// A load step is judged against its own increment, down to a thousandth of the largest stress, so that a small step
  /// after large ones keeps its shape.
  [[nodiscard]] double stress_scale() const {
    const double largest = std::max({solution_.largest_stress, start_stress_ + stress_change_, 1e-6});
    return load_step_ && load_step_->increment != 0
               ? std::clamp(std::abs(load_step_->increment), 1e-3 * largest, largest)
               : largest;
  }

  [[nodiscard]] double ramp_fraction(double time) const { return time < stage_->ramp ? time / stage_->ramp : 1; }

  [[nodiscard]] double secondary_log_time(double time) const {
    return load_step_ && load_step_->creeping ? std::log((load_step_->age + time) / *load_step_->end_of_primary) : 0;
  }

  void describe(double time, ImplicitStep& step) const {
    switch (stage_->control) {
      case Control::stress:
        step.constraint = {Constraint::Kind::stress, stage_->value, stress_change_ == 0 ? 0 : ramp_fraction(time)};
        break;
      case Control::hold:
        step.constraint = {Constraint::Kind::stress, 0, 0};
        break;
      case Control::strain_rate:
        step.constraint = {Constraint::Kind::strain_rate, stage_->value};
        break;
    }
    step.secondary_log_time = secondary_log_time(time);
    const double share = step_share * problem_.tolerance;
    step.accuracy = {share * strain_scale(), share * stress_scale()};
  }

  /// The degree of consolidation is by pressure, and counts the part of a ramp that is still to come as not
  /// consolidated.
  [[nodiscard]] Event consolidation_event(double degree) const {
    return [this, degree](double time, ConstValues readings) {
      if (load_step_->increment == 0) return 0.0;
      const double remaining = readings[reading::mean_pressure] + (1 - ramp_fraction(time)) * stress_change_;
      return remaining / load_step_->increment - (1 - degree);
    };
  }

  [[nodiscard]] bool awaits_end_of_primary() const {
    return load_step_ && !load_step_->end_of_primary && load_step_->increment != 0;
  }

  void add_events(Phase& phase, std::vector<Meaning>& meanings) const {
    const auto add = [&](Meaning meaning, Event event) {
      meanings.push_back(meaning);
      phase.events.push_back(std::move(event));
    };
    const auto crossing = [](std::size_t which, double from, double to) -> Event {
      const double sign = to == from ? 0 : std::copysign(1, to - from);
      return [=](double /*time*/, ConstValues readings) { return sign * (to - readings[which]); };
    };
    const Until& until = stage_->until;
    add(Meaning::void_ratio_zero, crossing(reading::void_ratio_margin, 1, 0));
    add(Meaning::effective_stress_zero, crossing(reading::effective_stress_margin, 1, 0));
    if (until.stress) add(Meaning::stress, crossing(reading::total_stress, start_stress_, *until.stress));
    if (until.strain) add(Meaning::strain, crossing(reading::strain, start_strain_, *until.strain));
    if (until.consolidation) add(Meaning::consolidation, consolidation_event(*until.consolidation));
    if (hypothesis_a_ && awaits_end_of_primary() && phase.log_time) {
      add(Meaning::end_of_primary, consolidation_event(end_of_primary_degree));
    }
  }

  Stepper::Outcome run_phase(const Phase& phase) {
    const auto note = [&](bool starts_phase) {
      const double strain = std::max(strain_change_, std::abs(now(reading::strain) - start_strain_));
      recorder_.note({0.05 * std::max(strain, 0.01 * strain_scale()), 0.05 * stress_scale()}, starts_phase);
    };
    Stepper::Outcome outcome = stepper_.begin(phase);
    note(true);
    while (outcome == Stepper::Outcome::stepped) {
      outcome = stepper_.advance();
      if (outcome != Stepper::Outcome::failed) note(false);
    }
    return outcome;
  }

  StageEnd fail(Failure::Cause cause) {
    solution_.failure = {.cause = cause, .stage = solution_.stages.size() + 1};
    return StageEnd::failure;
  }

  /// Whether a stage with no duration has only receded from what would end it, so that a breakdown is the fault of
  /// that.
  [[nodiscard]] bool moved_away_from_end() const {
    const Until& until = stage_->until;
    const auto receded = [&](const std::optional<double>& target, double start, std::size_t which) {
      return !target || (*target - start) * (now(which) - start) < 0;
    };
    return std::isinf(stage_->duration) && !until.consolidation &&
           receded(until.stress, start_stress_, reading::total_stress) &&
           receded(until.strain, start_strain_, reading::strain);
  }

  StageEnd run_stage() {
    const Stage& stage = *stage_;
    const double end = std::isfinite(stage.duration) ? stage.duration : longest_stage;
    for (double start = 0;; start = stepper_.time()) {
      const bool ramping = start < stage.ramp;
      Phase phase{.start = start,
                  .end = ramping ? std::min(stage.ramp, end) : end,
                  .log_time = stage.is_load_step() ? !ramping : stage.value == 0,
                  .describe = [this](double time, ImplicitStep& step) { describe(time, step); }};
      std::vector<Meaning> meanings;
      add_events(phase, meanings);

      const Stepper::Outcome outcome = run_phase(phase);
      const bool broke_down = outcome == Stepper::Outcome::failed ||
                              (outcome == Stepper::Outcome::met_event && meanings[stepper_.event()] < Meaning::stress);
      if (broke_down && moved_away_from_end()) return fail(Failure::Cause::end_never_met);
      if (outcome == Stepper::Outcome::failed) return fail(Failure::Cause::no_convergence);
      if (outcome == Stepper::Outcome::reached_end) {
        if (phase.end < end) continue;
        return std::isfinite(stage.duration) ? StageEnd::duration : fail(Failure::Cause::end_never_met);
      }
      switch (meanings[stepper_.event()]) {
        case Meaning::void_ratio_zero:
          return fail(Failure::Cause::void_ratio_zero);
        case Meaning::effective_stress_zero:
          return fail(Failure::Cause::effective_stress_zero);
        case Meaning::stress:
          return StageEnd::stress;
        case Meaning::strain:
          return StageEnd::strain;
        case Meaning::consolidation:
          return StageEnd::consolidation;
        case Meaning::end_of_primary:
          load_step_->end_of_primary = load_step_->age + stepper_.time();
          load_step_->creeping = true;
          space_.begin_secondary(stepper_.state());
          // Creep raises the pressure again, so a stage that ends on this very degree must not miss it by rounding.
          if (stage.until.consolidation.value_or(1) <= end_of_primary_degree + 1e-9) return StageEnd::consolidation;
          break;
      }
    }
  }

  void end_stage(StageEnd reason) {
    if (awaits_end_of_primary() && (!hypothesis_a_ || reason == StageEnd::consolidation)) {
      const auto time = recorder_.first_time(consolidation_event(end_of_primary_degree - 1e-9));
      if (time) load_step_->end_of_primary = load_step_->age + *time;
      if (time && hypothesis_a_) {
        load_step_->creeping = true;
        space_.begin_secondary(stepper_.state());
      }
    }
    recorder_.end_stage(reason);
    if (solution_.failure) solution_.failure->time = solution_.stages.back().end.time;
    if (load_step_) {
      solution_.stages.back().end_of_primary = load_step_->end_of_primary;
      load_step_->age += stepper_.time();
    }
  }

  const Problem& problem_;
  Discretisation& space_;
  double strain_ceiling_;
  bool hypothesis_a_;
  double height_;
  Solution solution_;
  Stepper stepper_;
  Recorder recorder_;

  const Stage* stage_ = nullptr;
  std::optional<LoadStep> load_step_;
  double start_strain_ = 0;
  double start_stress_ = 0;
  double stress_change_ = 0;
  double strain_change_ = 0;  ///< Foreseen for this stage.
  double strain_scale_ = 0;
};

}  // namespace

Pass run_programme(const Problem& problem, const SolveOptions& options, Discretisation& space, double strain_ceiling) {
  return Programme(problem, options, space, strain_ceiling).run();
}

}  // namespace oedo
