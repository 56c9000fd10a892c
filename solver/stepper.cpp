#include "solver/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/constants.hpp"

namespace oedo {
namespace {

/// The first step of a phase, in ticks. A tick is at first the response time of the mesh.
constexpr double first_step = 0.03;

/// The most that a step may grow, by order. Higher orders lose stability on steps that grow fast.
constexpr std::array<double, Bdf::max_order + 1> growth_limit{0, 5, 2.4, 1.7, 1.4, 1.25};

/// The longest step in log time, which keeps a step from passing over an event and its undoing, and the
/// estimate of its error from lagging far behind a change that grows evenly in time.
constexpr double longest_log_step = 0.7;

/// The formula's own factor becomes tiny for a step much shorter than those before it. That holds for a smooth
/// solution, but such a step is often taken at a sharp yield.
constexpr double least_error_factor = 0.06;

/// After this many rejected switches from BDF2 to BDF1 in one phase, BDF1 is disabled. Its error estimate is too low
/// where the pressure is linear in log time and the strain is not, and the two orders would alternate for ever. In root
/// time it stays, since a stress that runs away under a piston needs it.
constexpr std::size_t most_rejected_switches = 20;

constexpr std::size_t attempt_limit = 200'000;
constexpr std::size_t rejection_limit = 60;

/// By how much a step of this order may be multiplied for its error to come to a quarter of what is allowed. More
/// would lose by rejected steps what it gained.
double step_factor(double error, std::size_t order) {
  return std::pow(static_cast<float>(4 * error + 1e-12), -1 / static_cast<float>(order + 1));
}

}  // namespace

Stepper::Stepper(Discretisation& space, std::size_t reading_count, Effort& effort)
    : space_(space),
      effort_(effort),
      state_(space.initial_state()),
      predicted_(state_.size()),
      base_(state_.size()),
      readings_(reading_count),
      bdf_(state_.size()) {
  space_.read(state_, readings_);
}

Stepper::Outcome Stepper::begin(const Phase& phase) {
  phase_ = &phase;
  time_ = phase.start;
  base_ = state_;
  ImplicitStep step{.rate_factor = instant_rate_factor, .base = base_, .previous = base_, .exact = true};
  phase.describe(time_, step);
  const bool solved = space_.solve(step, state_, effort_);
  if (!solved) state_ = base_;
  space_.read(state_, readings_);
  bdf_.restart(0, state_);
  // The floor keeps the first steps apart in floating point when the phase starts late in its stage.
  const double scale = std::max(
      std::min(std::max(space_.response_time(), phase.shortest_interest), phase.end - phase.start), 1e-9 * phase.start);
  clock_ = {.start = phase.start, .scale = scale, .logarithmic = phase.log_time};
  step_ = first_step;
  order_ = last_order_ = 1;
  steps_at_order_ = attempts_ = rejected_switches_ = 0;
  distances_.clear();

  if (!solved) return Outcome::failed;
  if (const auto met = first_event_met(time_)) {
    event_ = *met;
    return Outcome::met_event;
  }
  return phase.end > phase.start ? Outcome::stepped : Outcome::reached_end;
}

bool Stepper::attempt(double tick, double time, bool exact) {
  const double factor = bdf_.predict(tick, order_, predicted_, base_);
  // Whatever grows evenly in time, as strain does under a piston, is a parabola in root time. Every order but the first
  // follows that exactly, so the first is taken in time itself.
  const double rate_factor =
      order_ == 1 && !clock_.logarithmic ? 1 / (time - time_) : factor / clock_.seconds_per_tick(time);
  equations_ = {.rate_factor = rate_factor, .base = base_, .previous = bdf_.state(), .exact = exact};
  phase_->describe(time, equations_);
  state_ = predicted_;
  return space_.solve(equations_, state_, effort_);
}

double Stepper::local_error(double tick) {
  for (std::size_t i = 0; i < state_.size(); ++i) predicted_[i] -= state_[i];
  // The first step has no slope to predict with. Backward Euler misses a root of time by about a tenth of the change.
  const double factor = bdf_.points() == 1 ? 0.1 : std::max(bdf_.error_factor(tick, order_), least_error_factor);
  return std::max(factor * space_.norm(predicted_, equations_.accuracy), space_.missed_peak(equations_, state_));
}

Stepper::Outcome Stepper::advance() {
  for (std::size_t rejections = 0; rejections < rejection_limit && ++attempts_ < attempt_limit; ++rejections) {
    // Two even steps to the end are better than a long one and a sliver.
    const double left = clock_.tick(phase_->end) - bdf_.time();
    const bool last = left <= 1.05 * step_;
    const double taken = last ? left : std::min(step_, left / 2);
    double tick = bdf_.time() + taken;
    double time = last ? phase_->end : clock_.time(tick);
    if (tick == bdf_.time()) break;

    const double error = attempt(tick, time, last) ? local_error(tick) : infinity;
    std::optional<std::size_t> met;
    if (error <= 1) {
      space_.read(state_, readings_);
      met = first_event_met(time);
    }
    if (!(error <= 1) || (met && !locate_event(tick, time))) {
      ++effort_.rejected_steps;
      const bool too_coarse = error > 1 && std::isfinite(error);
      if (too_coarse && rejections == 0 && order_ == 1 && last_order_ == 2) ++rejected_switches_;
      shorten(taken, too_coarse ? std::clamp(step_factor(error, bdf_.points() == 1 ? 0 : order_), 0.1, 0.8) : 0.25);
      if (rejections > 0 && order_ > 1) --order_;
      continue;
    }

    bdf_.accept(tick, state_);
    time_ = time;
    last_order_ = order_;
    ++effort_.steps;
    if (met) return Outcome::met_event;
    if (last) return Outcome::reached_end;
    choose_next_step(taken, error, rejections > 0);
    approach_events(taken);
    return Outcome::stepped;
  }
  std::copy(bdf_.state().begin(), bdf_.state().end(), state_.begin());
  space_.read(state_, readings_);
  return Outcome::failed;
}

/// No step goes far past the time at which an event would be met if it went on as in the last.
void Stepper::approach_events(double taken) {
  for (std::size_t i = phase_->first_transient_event; i < phase_->events.size(); ++i) {
    distances_.resize(phase_->events.size());
    const double distance = phase_->events[i](time_, readings_);
    const double gained = std::exchange(distances_[i], distance) - distance;
    if (gained > 0) step_ = std::min(step_, std::max(1.1 * distance / gained, 0.2) * taken);
  }
}

void Stepper::shorten(double taken, double factor) {
  steps_at_order_ = 0;
  if (bdf_.points() == 1) {
    clock_.scale *= factor * taken / first_step;  // The phase starts faster than the mesh suggested.
  } else {
    step_ = factor * taken;
  }
}

void Stepper::choose_next_step(double taken, double error, bool after_rejection) {
  const auto factor_at = [&](std::size_t order) {
    return step_factor(bdf_.past_error_factor(order) * space_.norm(bdf_.difference(order + 1), equations_.accuracy),
                       order);
  };
  double factor = step_factor(error, order_);
  // Another order is tried once this one has had two steps, and taken if it allows a longer step.
  if (++steps_at_order_ >= 2) {
    const std::size_t least_order = clock_.logarithmic && rejected_switches_ >= most_rejected_switches ? 2 : 1;
    const double lower = order_ > least_order ? factor_at(order_ - 1) : 0;
    const double higher = order_ < Bdf::max_order && bdf_.points() >= order_ + 3 ? factor_at(order_ + 1) : 0;
    if (std::max(lower, higher) > factor) {
      order_ = higher > lower ? order_ + 1 : order_ - 1;
      factor = std::max(lower, higher);
    }
    steps_at_order_ = 0;
  }
  step_ = taken * std::min(factor, after_rejection ? 1 : growth_limit[order_]);
  if (clock_.logarithmic) step_ = std::min(step_, longest_log_step);
}

std::optional<std::size_t> Stepper::first_event_met(double time) const {
  for (std::size_t i = 0; i < phase_->events.size(); ++i) {
    if (phase_->events[i](time, readings_) <= 0) return i;
  }
  return std::nullopt;
}

/// Repeats the step, shorter, until it ends on the earliest event. The search is regula falsi with the Illinois rule,
/// on whichever event is met at the far end of the bracket. It fails if no exact step comes near the event: an ordinary
/// one may leave a very thin cell far from its solution.
bool Stepper::locate_event(double& tick, double& time) {
  event_ = *first_event_met(time);
  double far = tick;
  double far_value = phase_->events[event_](time, readings_);
  double near = bdf_.time();
  double near_time = time_;
  Array near_readings(readings_.size());
  space_.read(bdf_.state(), near_readings);
  double near_value = phase_->events[event_](near_time, near_readings);
  double enough = 1e-10 * (near_value - far_value);

  int last_side = 0;
  bool confirmed = false;
  for (int search = 0; search < 60; ++search) {
    // A step of no length cannot be solved, so an event at the very start is placed just after it.
    tick = std::max(near + (far - near) * near_value / (near_value - far_value), near + 1e-9 * (far - near));
    if (!(tick > near && tick < far)) tick = far;
    time = std::min(clock_.time(tick), phase_->end);
    if (!attempt(tick, time, true)) return false;
    space_.read(state_, readings_);

    const std::optional<std::size_t> met = first_event_met(time);
    if (met && *met != event_) {
      event_ = *met;
      near_value = phase_->events[event_](near_time, near_readings);
      enough = 1e-10 * near_value;
      last_side = 0;
    }
    const double value = phase_->events[event_](time, readings_);
    confirmed = confirmed || value <= 1e7 * enough;
    if (std::abs(value) <= enough || tick == far || far - near <= 1e-12 * far) break;
    if (met) {
      far = tick;
      far_value = value;
      if (last_side == 1) near_value /= 2;
    } else {
      near = tick;
      near_time = time;
      near_readings = readings_;
      near_value = value;
      if (last_side == -1) far_value /= 2;
    }
    last_side = met ? 1 : -1;
  }
  return confirmed;
}

}  // namespace oedo
