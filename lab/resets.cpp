#include "lab/preparation.hpp"

// The one rule for a gauge that was reset between two load steps. A step that has a clock of its own, and opens much
// nearer to the gauge's origin than to the end of the step before, counts from that origin again. Failing that, a step
// that opens by jumping back under a greater load counts from its own first reading.
namespace oedo::lab {
namespace {

constexpr double much_nearer = 2;
constexpr double at_origin = 0.1;      ///< Of the distance back to the origin, for a reading at time zero.
constexpr double greater_load = 1.05;  ///< Over the stress before.
constexpr double jump_of_step = 0.25;  ///< A jump back is more than this share of the movement in its step,
constexpr double jump_of_test = 0.03;  ///< and this share of the range of the gauge.

const Series& step_clock(const Readings& r) {
  return r.step_time.empty() ? r.time : r.step_time;
}

bool has_own_clock(const Readings& r, const StepSpan& step) {
  return step.first > 0 && step_clock(r)[step.first] < step_clock(r)[step.first - 1];
}

/// How a step begins.
struct Opening {
  Opening(const Readings& r, const Series& y, const StepSpan& before, const StepSpan& step)
      : has_placeholder(has_own_clock(r, step) && step.last > step.first && y[step.first] == 0 &&
                        step_clock(r)[step.first] == 0),
        first(step.first + (has_placeholder ? 1 : 0)),
        from_before(std::abs(y[first] - y[before.last])) {
    const bool is_size = &y == &r.height || &y == &r.void_ratio;
    if (is_size || (r.time[0] == 0 && std::abs(y[first] - y[0]) < std::abs(y[first]))) origin = y[0];
    from_origin = std::abs(y[first] - origin);
  }

  bool has_placeholder;  ///< A zero at time zero, which may not have been read, and so tells nothing.
  std::size_t first;     ///< Its first reading after that.
  double from_before;
  double origin = 0;  ///< Zero, or the first reading of the test.
  double from_origin = 0;
};

/// Adds to `dropped` the placeholders of the steps that carry on.
void undo_resets_in(Test& test, Series& column, const std::vector<StepSpan>& steps, std::vector<bool>& dropped) {
  const Readings& r = test.readings;
  const auto load_ratio = [&](std::size_t n) {
    return r.stress.empty() ? NAN : step_stress(r, steps[n]) / step_stress(r, steps[n - 1]);
  };
  // A step that follows a small movement cannot tell by itself, so all vote: on restarting, and on the gauge's sign.
  std::vector<Opening> openings;
  Series votes;
  double rises = 0;
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const Opening& own = openings.emplace_back(r, column, steps[n - 1], steps[n]);
    if (has_own_clock(r, steps[n]))
      votes.push_back((own.from_before - own.from_origin) / (own.from_before + own.from_origin));
    if (load_ratio(n) >= greater_load) rises += std::copysign(1, column[steps[n].last] - column[own.first]);
  }
  const bool most_restart = votes.size() > 1 && median(votes) > 0;
  const bool leads = &column == &movement(r);
  const double sign = (leads ? test.instruments.compression_rises : std::nullopt).value_or(rises >= 0) ? 1 : -1;

  const Series y = column;
  const double least_jump = jump_of_test * extent(y);
  bool has_restarted = false;
  double offset = 0;
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const auto& [has_placeholder, first, from_before, origin, from_origin] = openings[n - 1];
    const std::size_t end = steps[n - 1].last;
    const double moved = std::abs(y[steps[n].last] - y[first]);
    const bool carries_on = from_origin > std::max(much_nearer * from_before, moved);
    const bool is_off_origin = step_clock(r)[first] == 0 && from_origin > at_origin * std::abs(y[end] - origin);
    const bool restarts = (much_nearer * from_origin < from_before && (has_restarted || !is_off_origin)) ||
                          (most_restart && !carries_on) || (has_placeholder && (has_restarted || most_restart));
    if (has_own_clock(r, steps[n]) && restarts && y[end] != origin) {
      has_restarted = true;
      offset += y[end] - origin;
    } else {
      if (has_placeholder && y[end] != 0) dropped[steps[n].first] = true;
      // Two readings on each side, since one may be an outlier.
      const double back = end == 0 || steps[n].last < first + 2 ? 0
                                                                : std::min(sign * y[end], sign * y[end - 1]) -
                                                                      std::max(sign * y[first], sign * y[first + 1]);
      if (load_ratio(n) >= greater_load && back > std::max(jump_of_step * moved, least_jump)) {
        const Measure measure = &column == &r.strain
                                    ? Measure::fraction
                                    : (&column == &r.void_ratio ? Measure::number : Measure::settlement);
        if (leads) test.assume("gauge-reset", {{"step", n + 1}, {"jump", std::abs(y[end] - y[first]), measure}});
        offset += y[end] - y[first];
      }
    }
    for (std::size_t i = steps[n].first; i < (n + 1 < steps.size() ? steps[n + 1].first : y.size()); ++i)
      column[i] += offset;
  }
  if (has_restarted && leads) test.assume("steps-added-up");
}

}  // namespace

void undo_gauge_resets(Test& test) {
  Readings& r = test.readings;
  std::vector<StepSpan> steps = split_at_loads(r);
  // These were read while a load was going on.
  const auto is_passing = [&](const StepSpan& run) { return run.last < run.first + 2 && !has_own_clock(r, run); };
  steps.erase(std::remove_if(steps.begin() + 1, steps.end(), is_passing), steps.end());
  std::vector<bool> dropped(r.size());
  for (Series* column : {&r.displacement, &r.height, &r.strain, &r.void_ratio}) {
    if (!column->empty() && steps.size() > 1) undo_resets_in(test, *column, steps, dropped);
  }
  if (std::ranges::count(dropped, true) > 0) test.assume("false-zeros-left-out");
  test.leave_out(dropped);
}

}  // namespace oedo::lab
