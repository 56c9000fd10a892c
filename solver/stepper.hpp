#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "solver/bdf.hpp"
#include "solver/clock.hpp"
#include "solver/discretisation.hpp"

namespace oedo {

/// A function of time and the readings that is positive until something happens.
using Event = std::function<double(double time, ConstValues readings)>;

/// A part of a stage in which the loading is smooth. Times are from the start of the stage.
struct Phase {
  double start = 0;
  double end = 0;
  bool log_time = false;
  double shortest_interest = 0;  ///< The first step is tried as if nothing responded sooner than this.
  /// Fills in the constraint and the accuracy for a step that ends at `time`.
  std::function<void(double time, ImplicitStep& step)> describe{};
  std::vector<Event> events{};
  /// The events from this one on may be met and undone within one step, so the steps approach them with care.
  std::size_t first_transient_event = SIZE_MAX;
};

/// Takes adaptive implicit steps through a phase, and stops exactly at its end or at its first event.
class Stepper {
 public:
  enum class Outcome { stepped, reached_end, met_event, failed };

  Stepper(Discretisation& space, std::size_t reading_count, Effort& effort);

  /// Starts a phase from state(), with the instant response to any jump in the loading.
  /// Returns `stepped` if there is more to do. The phase must outlive its steps.
  Outcome begin(const Phase& phase);
  Outcome advance();

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] Values state() { return state_; }
  [[nodiscard]] ConstValues readings() const { return readings_; }
  /// Which of the phase's events was met.
  [[nodiscard]] std::size_t event() const { return event_; }

  // The last step, for dense output.
  [[nodiscard]] const Clock& clock() const { return clock_; }
  [[nodiscard]] double tick() const { return bdf_.time(); }
  [[nodiscard]] std::size_t last_order() const { return last_order_; }
  void interpolate(double time, Values state) const { bdf_.interpolate(clock_.tick(time), last_order_, state); }

 private:
  bool attempt(double tick, double time, bool exact);
  [[nodiscard]] double local_error(double tick);
  [[nodiscard]] std::optional<std::size_t> first_event_met(double time) const;
  bool locate_event(double& tick, double& time);
  void choose_next_step(double taken, double error, bool after_rejection);
  void approach_events(double taken);
  void shorten(double taken, double factor);

  Discretisation& space_;
  Effort& effort_;
  const Phase* phase_ = nullptr;
  Array state_;
  Array predicted_;
  Array base_;
  Array readings_;
  Bdf bdf_;
  Clock clock_{};
  ImplicitStep equations_{};  ///< Of the last attempt.
  double time_ = 0;
  double step_ = 0;  ///< In ticks of the clock.
  std::size_t order_ = 1;
  std::size_t last_order_ = 1;
  std::size_t steps_at_order_ = 0;
  std::size_t attempts_ = 0;
  std::size_t rejected_switches_ = 0;  ///< Of the first order, in this phase.
  std::size_t event_ = 0;
  std::vector<double> distances_;  ///< The last values of the transient events.
};

}  // namespace oedo
