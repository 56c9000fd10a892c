#include <algorithm>

#include "lab/preparation.hpp"

// Where the load steps are, and when each load went on.
namespace oedo::lab {
namespace {

constexpr double restarted_clock = 0.1;  ///< Of the length of a step: a clock that reads less has started with it.

/// Whether a reading comes about one interval after time zero, or sooner.
bool is_first_tick(const Readings& r, std::size_t i) {
  return i + 1 < r.size() && r.time[i] <= 1.5 * (r.time[i + 1] - r.time[i]);
}

/// The runs of readings in which most of the movement happens under a constant stress.
std::vector<StepSpan> constant_loads(const Readings& r, double& share) {
  constexpr double reached = 0.03;  // The load is on once the stress is within this share of the step's,
  constexpr double kept = 0.05;     // and it must end within this.
  const Series& moved = movement(r);
  const double scatter = r.stress.empty() ? 0 : above_noise * noise(r.time, r.stress);
  std::vector<StepSpan> spans;
  double in_steps = 0;
  double in_all = 0;
  for (const auto& [first, last, start_time] : split_at_loads(r)) {
    const double change = std::abs(moved[last] - moved[first > 0 ? first - 1 : 0]);
    in_all += change;
    const bool own_clock = first > 0 && r.time[first] < r.time[first - 1];
    if (last - first < (own_clock ? 1 : 2)) continue;
    std::size_t steady = first;
    if (!r.stress.empty()) {
      const double stress = step_stress(r, {first, last});
      while (steady < last && std::abs(r.stress[steady] - stress) > std::max(scatter, reached * stress)) ++steady;
      if (std::abs(r.stress[last] - stress) > std::max(2 * scatter, kept * stress)) continue;
    }
    if (steady > first && std::abs(moved[last] - moved[steady]) < 0.5 * change) continue;
    spans.push_back({first, last});
    in_steps += change;
  }
  share = in_all > 0 ? in_steps / in_all : 1;
  return spans;
}

/// Whether the first reading of a step has moved as far as it would have if the load had gone on at the reading before
/// it. A load moves the gauge as the root of time, and noise does not.
bool has_moved_at_once(const Readings& r, const StepSpan& span, const StepSpan& before) {
  constexpr Range least_share{0.1, 0.5};  // Of that movement. Between these the noise decides.
  const Series& moved = movement(r);
  const std::size_t i = span.first;
  const std::size_t later = std::min(i + 2, span.last);
  const double sign = moved[span.last] < moved[i - 1] ? -1 : 1;
  const double gap = std::sqrt(r.time[i] - r.time[i - 1]);
  const double expected =
      std::fmax(0, sign * (moved[later] - moved[i]) * gap / (std::sqrt(r.time[later] - r.time[i - 1]) - gap));
  const double scatter = above_noise * noise(slice(r.time, before), slice(moved, before));
  return sign * (moved[i] - moved[i - 1]) >
         std::clamp(scatter, least_share.low * expected, least_share.high * expected);
}

void time_steps(const Readings& r, std::vector<StepSpan>& spans) {
  constexpr double long_gap = 10;  // Before the first reading of a step, over the interval after it.
  for (std::size_t n = 0; n < spans.size(); ++n) {
    StepSpan& span = spans[n];
    const std::size_t i = span.first;
    // Readings taken while the load was going on are not part of either step.
    const std::size_t before = n > 0 ? spans[n - 1].last : 0;
    if (!r.step_time.empty()) {
      span.start_time = r.time[span.last] - r.step_time[span.last];
    } else if (i == 0 || r.time[i] < r.time[before]) {
      span.start_time = r.time[i] > restarted_clock * r.time[span.last] && !is_first_tick(r, i) ? r.time[i] : 0;
    } else {
      const bool follows_on = r.time[i] - r.time[i - 1] <= long_gap * (r.time[i + 1] - r.time[i]);
      span.start_time = follows_on && has_moved_at_once(r, span, n > 0 ? spans[n - 1] : StepSpan{0, i - 1})
                            ? r.time[i - 1]
                            : r.time[i];
    }
  }
}

/// A few readings, each under a much greater or smaller stress than the last.
bool has_one_reading_a_step(const Readings& r) {
  constexpr std::size_t most_loads = 60;
  constexpr double least_increment = 0.25;  // Of the greater stress.
  Series jumps;
  for (std::size_t i = 1; i < r.size(); ++i)
    jumps.push_back(std::abs(r.stress[i] - r.stress[i - 1]) / std::max(r.stress[i], r.stress[i - 1]));
  return r.size() < most_loads && r.pore_pressure.empty() && median(jumps) > least_increment;
}

}  // namespace

double step_stress(const Readings& r, const StepSpan& span) {
  return median(r.stress, {(span.first + span.last + 1) / 2, span.last});
}

/// A logger that adds a reading at a change of control may file it a little out of turn. Two rows that have changed
/// places go back by a whole interval, and are left for split_at_loads() to refuse.
void leave_out_overlaps(Test& test) {
  constexpr double greatest_overlap = 0.45;  // Of an interval.
  const Readings& r = test.readings;
  std::vector<bool> dropped(r.size());
  std::vector<std::size_t> rows;
  for (std::size_t i = 3; i + 1 < r.size(); ++i) {
    const double back = r.time[i - 1] - r.time[i];
    const double interval = std::min(r.time[i + 1] - r.time[i], r.time[i - 2] - r.time[i - 3]);
    dropped[i] = back > 0 && r.time[i] >= r.time[i - 2] && back < greatest_overlap * interval;
    if (dropped[i]) rows.push_back(r.row[i]);
  }
  note_rows(test, "overlaps-left-out", rows);
  test.leave_out(dropped);
}

std::vector<StepSpan> split_at_loads(const Readings& r) {
  constexpr double least_jump = 0.04;  // Of the stress.
  const double scatter = r.stress.empty() ? 0 : far_above_noise * noise(r.time, r.stress);
  const bool numbered = !r.step.empty() && r.step.front() != r.step.back();
  std::vector<StepSpan> runs(1);
  for (std::size_t i = 1; i < r.size(); runs.back().last = i++) {
    const bool jumps = !r.stress.empty() && std::abs(r.stress[i] - r.stress[i - 1]) >
                                                std::max(scatter, least_jump * std::max(r.stress[i], r.stress[i - 1]));
    const bool changes = numbered ? r.step[i] != r.step[i - 1] : jumps;
    const bool backward = r.time[i] < r.time[i - 1];
    // A new step may start its clock again. The row before it may carry the old stress, or the new.
    const bool restarts = backward && (changes ? r.time[i] <= restarted_clock * r.time[i - 1] || is_first_tick(r, i)
                                               : r.time[i] == 0 && i - runs.back().first >= 4);
    if (backward && !restarts) throw BadReadings(Note::error("time-runs-backward", {{"row", r.row[i]}}));
    if (changes || restarts) runs.push_back({i});
  }
  return runs;
}

bool only_relaxes(const Test& test) {
  constexpr double greatest_rise = 0.1;  // These three are shares of the fall of the stress.
  constexpr double late_jump = 0.25;
  constexpr double least_late_fall = 0.02;
  constexpr double slowing = 0.6;        // The rate of the gauge in the later half, over its mean.
  constexpr double frame_strain = 0.05;  // For each unit of ln(stress); or, if the gauge does not slow, the next.
  constexpr double drift_strain = 0.0005;
  const Readings& r = test.readings;
  if (r.stress.empty() || r.time.empty() || !std::ranges::is_sorted(r.time)) return false;
  const double fall = r.stress.front() - r.stress.back();
  const double scatter = noise(r.time, r.stress);
  if (!(r.stress.back() > 0) || fall < std::max(least_relaxation * r.stress.front(), far_above_noise * scatter) ||
      std::ranges::max(r.stress) > r.stress.front() + greatest_rise * fall)
    return false;
  // Unloading by steps has jumps, and a stress that stands still between them.
  const auto share = [&](std::size_t i) { return (r.time[i] - r.time.front()) / (r.time.back() - r.time.front()); };
  std::size_t halfway = 0;
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (share(i) <= 0.5) halfway = i;
    if (share(i - 1) > 0.1 && r.stress[i - 1] - r.stress[i] > late_jump * fall) return false;
  }
  if (r.stress[halfway] - r.stress.back() < least_late_fall * fall) return false;
  // What the frame gives back is little, and dies away with the stress, where a piston that unloads keeps its pace.
  const Series& moved = movement(r);
  const double height =
      &moved == &r.displacement || &moved == &r.height ? test.specimen.height.value_or(usual_height) : 1;
  const double whole = std::abs(moved.back() - moved.front());
  const bool slows = std::abs(moved.back() - moved[halfway]) < slowing * (1 - share(halfway)) * whole;
  return whole <= well_above_noise * noise(r.time, moved) ||
         whole < (slows ? frame_strain : drift_strain) * height * std::log(r.stress.front() / r.stress.back());
}

void find_steps(Prepared& prepared, const Choices& choices) {
  const Readings& r = prepared.test.readings;
  if (r.time.empty()) return;
  constexpr double least_share = 0.8;  // Of the movement of an incremental test, under constant loads.
  double share = 0;
  prepared.steps = constant_loads(r, share);
  const bool stepped = !prepared.steps.empty() && share > least_share && !only_relaxes(prepared.test);
  const bool sparse = !r.stress.empty() && has_one_reading_a_step(r);
  prepared.kind = choices.kind.value_or(stepped ? Kind::incremental : (sparse ? Kind::curve : Kind::crs));
  if (prepared.kind != Kind::incremental) prepared.steps.clear();
  time_steps(r, prepared.steps);
}

void note_step_times(Prepared& prepared) {
  const Readings& r = prepared.test.readings;
  const auto guessed = [&](const StepSpan& span) {
    return span.first > 0 && span.start_time > 0 && r.time[span.first] > r.time[span.first - 1];
  };
  if (r.step_time.empty() && std::ranges::any_of(prepared.steps, guessed)) prepared.test.assume("load-times-guessed");
}

}  // namespace oedo::lab
