#include "lab/preparation.hpp"
#include "models/constants.hpp"

// A gauge that was reset between two load steps. A step that has a clock of its own, and opens much nearer to the
// origin of the gauge than to the end of the step before, counts from that origin again. Failing that, a step that
// opens by jumping back under a greater load counts from its own first reading.
namespace oedo::lab {
namespace {

const Series& step_clock(const Readings& r) {
  return r.step_time.empty() ? r.time : r.step_time;
}

std::vector<Series*> gauge_columns(Readings& r) {
  std::vector<Series*> columns{&r.displacement, &r.height, &r.strain, &r.void_ratio};
  std::erase_if(columns, [](const Series* column) { return column->empty(); });
  return columns;
}

bool has_own_clock(const Readings& r, const StepSpan& step) {
  return step.first > 0 && step_clock(r)[step.first] < step_clock(r)[step.first - 1];
}

/// The first loading of a CRS test. Its gauge is set to zero once the piston touches the soil, so what it read before
/// is no strain.
bool follows_docking(const Readings& r, const StepSpan& step) {
  constexpr double no_load = 0.05;  // Of the range of the stress.
  constexpr double ramp = 1.25;     // The stress at the end of the stage over that at its middle.
  return !r.stress.empty() && r.stress[step.first - 1] < no_load * extent(r.stress) &&
         r.stress[step.last] > no_load * extent(r.stress) &&
         r.stress[step.last] > ramp * r.stress[(step.first + step.last + 1) / 2];
}

/// Without the few readings that were taken while a load was going on.
std::vector<StepSpan> lasting_loads(const Readings& r) {
  std::vector<StepSpan> steps = split_at_loads(r);
  std::erase_if(steps, [&](const StepSpan& run) { return run.last < run.first + 2 && !has_own_clock(r, run); });
  return steps;
}

/// How a step with a clock of its own begins.
struct Opening {
  std::size_t row = 0;
  bool is_placeholder = false;  ///< A zero at time zero may not have been read, so the next reading is judged.
  double way_back = 0;          ///< From the end of the step before to the origin: zero, or the test's first reading.
  double from_before = 0;       ///< These two are by opening_jump().
  double from_origin = 0;
  bool is_clear = false;  ///< It shows by itself that it starts again.
};

/// The size of the jump with which a step would open. One against the step's own movement is less likely, and counts
/// for more, unless that movement is too slight to have a direction.
double opening_jump(double jump, double movement) {
  constexpr double against = 4;
  constexpr double slight = 0.1;  // Of the jump.
  return std::abs(jump) * (jump * movement < -slight * square(jump) ? against : 1);
}

/// Returns whether any step had started again. The placeholders of the others are false readings.
bool add_up_steps(const Readings& r, const std::vector<StepSpan>& steps, Series& y, std::vector<bool>& is_false) {
  constexpr double much_nearer = 2;
  constexpr double at_origin = 0.1;  // Of the way back, for a reading at time zero.
  std::vector<Opening> openings;
  for (const StepSpan& step : steps) {
    if (!has_own_clock(r, step) || follows_docking(r, step)) continue;
    const bool is_placeholder = step.last > step.first && y[step.first] == 0 && step_clock(r)[step.first] == 0;
    const double first = y[step.first + (is_placeholder ? 1 : 0)];
    const double before = y[step.first - 1];
    const bool is_size = &y == &r.height || &y == &r.void_ratio;
    const double origin = is_size || (r.time[0] == 0 && std::abs(first - y[0]) < std::abs(first)) ? y[0] : 0;
    const double movement = y[step.last] - first;
    Opening own{step.first, is_placeholder, before - origin, opening_jump(first - before, movement),
                opening_jump(first - origin, movement)};
    const bool is_elsewhere = step_clock(r)[step.first] == 0 && !is_placeholder &&
                              std::abs(first - origin) > at_origin * std::abs(own.way_back);
    own.is_clear = much_nearer * own.from_origin < own.from_before && !is_elsewhere;
    openings.push_back(own);
  }
  // A step that follows a small movement cannot tell by itself, and is taken to be written as the others are.
  const auto votes =
      std::ranges::count_if(openings, [](const Opening& own) { return own.from_origin < own.from_before; });
  const bool most_restart = votes > 1 && 2 * votes > std::ssize(openings);
  const bool one_restarts = std::ranges::any_of(openings, &Opening::is_clear);
  bool any = false;
  for (const Opening& own : openings) {
    const bool restarts = own.is_clear || (most_restart && own.from_before > 0) || (one_restarts && own.is_placeholder);
    if (own.is_placeholder && !restarts && y[own.row - 1] != y[own.row]) is_false[own.row] = true;
    if (!restarts || own.way_back == 0) continue;
    any = true;
    for (std::size_t i = own.row; i < y.size(); ++i) y[i] += own.way_back;
  }
  return any;
}

void undo_jumps_back(Test& test, const std::vector<StepSpan>& steps, Series& y) {
  constexpr double greater_load = 1.05;  // Over the stress before.
  constexpr double of_step = 0.25;       // A jump is more than these shares of the movement in its step, and in all.
  constexpr double of_test = 0.03;
  const Readings& r = test.readings;
  const bool leads = &y == &movement(r);
  const std::optional<bool> given = leads ? test.instruments.compression_rises : std::nullopt;
  const double sign = given.value_or(rise_with_stress(test, y) >= 0) ? 1 : -1;
  const double least = of_test * extent(y);
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const auto [first, last, start_time] = steps[n];
    const std::size_t end = steps[n - 1].last;
    if (last < first + 2 || end == 0 || step_stress(r, steps[n]) < greater_load * step_stress(r, steps[n - 1]))
      continue;
    if (follows_docking(r, steps[n])) continue;
    // Two readings on each side, since one may be an outlier.
    const double back = std::min(sign * y[end], sign * y[end - 1]) - std::max(sign * y[first], sign * y[first + 1]);
    if (!(back > std::max(of_step * std::abs(y[last] - y[first]), least))) continue;
    const double jump = y[end] - y[first];
    for (std::size_t i = first; i < y.size(); ++i) y[i] += jump;
    const Measure measure = &y == &r.strain ? Measure::fraction : Measure::settlement;
    if (leads)
      test.assume("gauge-reset",
                  {{"step", n + 1}, {"jump", std::abs(jump), &y == &r.void_ratio ? Measure::number : measure}});
  }
}

}  // namespace

void add_up_restarted_steps(Test& test, const std::vector<StepSpan>& steps) {
  Readings& r = test.readings;
  std::vector<bool> is_false(r.size());
  if (std::ranges::count_if(gauge_columns(r), [&](Series* y) { return add_up_steps(r, steps, *y, is_false); }) > 0)
    test.assume("steps-restart-from-zero");
  if (std::ranges::count(is_false, true) == 0) return;
  test.assume("false-zeros-left-out");
  test.leave_out(is_false);
}

void undo_gauge_resets(Test& test) {
  add_up_restarted_steps(test, lasting_loads(test.readings));
  if (test.readings.stress.empty() || test.as_simulated) return;
  const std::vector<StepSpan> steps = lasting_loads(test.readings);
  if (steps.size() < 2) return;
  for (Series* column : gauge_columns(test.readings)) undo_jumps_back(test, steps, *column);
}

}  // namespace oedo::lab
