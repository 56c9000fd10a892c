#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/preparation.hpp"

// Where the load steps are, and when each load went on.
namespace oedo::lab {
namespace {

/// A logger that adds a reading at a change of control may file it a little out of turn. Two rows that have changed
/// places go back by a whole interval, and are left for find_starts() to refuse.
void leave_out_overlaps(Test& test) {
  const Readings& r = test.readings;
  std::vector<bool> dropped(r.size());
  std::string rows;
  for (std::size_t i = 3; i + 1 < r.size(); ++i) {
    const double back = r.time[i - 1] - r.time[i];
    const double interval = std::min(r.time[i + 1] - r.time[i], r.time[i - 2] - r.time[i - 3]);
    if (back <= 0 || r.time[i] < r.time[i - 2] || back >= 0.45 * interval) continue;
    dropped[i] = true;
    if (rows.size() < 60) rows += (rows.empty() ? "" : ", ") + std::to_string(r.row[i]);
  }
  if (rows.empty()) return;
  test.assumptions.push_back(
      "Readings timed just before the one above, by less than half an interval, are left out, as in rows " + rows +
      ".");
  test.leave_out(dropped);
}

/// Whether a reading comes about one interval after time zero, or sooner.
bool is_first_tick(const Readings& r, std::size_t i) {
  return i + 1 < r.size() && r.time[i] <= 1.5 * (r.time[i + 1] - r.time[i]);
}

/// The readings at which the step's number changes, the clock starts again or the stress jumps.
std::vector<std::size_t> find_starts(const Readings& r) {
  const double jump = r.stress.empty() ? 0 : 8 * noise(r.time, r.stress);
  const bool numbered = !r.step.empty() && r.step.front() != r.step.back();
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 1; i < r.size(); ++i) {
    const bool jumps = !r.stress.empty() && std::abs(r.stress[i] - r.stress[i - 1]) >
                                                std::max(jump, 0.04 * std::max(r.stress[i], r.stress[i - 1]));
    const bool changes = numbered ? r.step[i] != r.step[i - 1] : jumps;
    const bool backward = r.time[i] < r.time[i - 1];
    // A new step may start its clock again. The row before it may carry the old stress, or the new.
    const bool restarts = backward && (changes ? r.time[i] <= 0.1 * r.time[i - 1] || is_first_tick(r, i)
                                               : r.time[i] == 0 && i - starts.back() >= 4);
    if (backward && !restarts)
      throw BadReadings(at_row(r, i) + "time runs backward. Correct or remove that row, or sort the readings.");
    if (changes || restarts) starts.push_back(i);
  }
  return starts;
}

/// The runs of readings in which most of the movement happens under a constant stress.
std::vector<StepSpan> constant_loads(const Readings& r, const std::vector<std::size_t>& starts, double& share) {
  const Series& moved = movement(r);
  const double scatter = r.stress.empty() ? 0 : 4 * noise(r.time, r.stress);
  std::vector<StepSpan> spans;
  double in_steps = 0;
  double in_all = 0;
  for (std::size_t n = 0; n < starts.size(); ++n) {
    const std::size_t first = starts[n];
    const std::size_t last = (n + 1 < starts.size() ? starts[n + 1] : r.size()) - 1;
    const double change = std::abs(moved[last] - moved[first > 0 ? first - 1 : 0]);
    in_all += change;
    const bool own_clock = first > 0 && r.time[first] < r.time[first - 1];
    if (last - first < (own_clock ? 1 : 2)) continue;
    std::size_t steady = first;
    if (!r.stress.empty()) {
      const double stress = step_stress(r, {first, last});
      while (steady < last && std::abs(r.stress[steady] - stress) > std::max(scatter, 0.03 * stress)) ++steady;
      if (std::abs(r.stress[last] - stress) > std::max(2 * scatter, 0.05 * stress)) continue;
    }
    if (steady > first && std::abs(moved[last] - moved[steady]) < 0.5 * change) continue;
    spans.push_back({first, last});
    in_steps += change;
  }
  share = in_all > 0 ? in_steps / in_all : 1;
  return spans;
}

void time_steps(const Readings& r, std::vector<StepSpan>& spans) {
  const Series& moved = movement(r);
  for (std::size_t n = 0; n < spans.size(); ++n) {
    StepSpan& span = spans[n];
    const std::size_t i = span.first;
    // Readings taken while the load was going on are not part of either step.
    const std::size_t before = n > 0 ? spans[n - 1].last : 0;
    if (!r.step_time.empty()) {
      span.start_time = r.time[span.last] - r.step_time[span.last];
    } else if (i == 0 || r.time[i] < r.time[before]) {
      span.start_time = r.time[i] > 0.1 * r.time[span.last] && !is_first_tick(r, i) ? r.time[i] : 0;
    } else {
      const bool follows_on = r.time[i] - r.time[i - 1] <= 10 * (r.time[i + 1] - r.time[i]);
      span.start_time = moved[i] != moved[i - 1] && follows_on ? r.time[i - 1] : r.time[i];
    }
  }
}

/// A few readings, each under a much greater or smaller stress than the last.
bool has_one_reading_a_step(const Readings& r) {
  Series jumps;
  for (std::size_t i = 1; i < r.size(); ++i)
    jumps.push_back(std::abs(r.stress[i] - r.stress[i - 1]) / std::max(r.stress[i], r.stress[i - 1]));
  return r.size() < 60 && r.pore_pressure.empty() && median(jumps) > 0.25;
}

}  // namespace

double step_stress(const Readings& r, const StepSpan& span) {
  const auto begin = r.stress.begin();
  return median(
      {begin + static_cast<long>((span.first + span.last + 1) / 2), begin + static_cast<long>(span.last + 1)});
}

void join_steps(Test& test, const Choices& choices) {
  leave_out_overlaps(test);
  if (!choices.mend) return;
  Readings& r = test.readings;
  const std::vector<std::size_t> starts = find_starts(r);
  Series& values = movement(r);
  std::vector<bool> dropped(r.size());
  bool zeroed = false;
  for (std::size_t n = 1; n < starts.size(); ++n) {
    const std::size_t first = starts[n];
    const std::size_t end = n + 1 < starts.size() ? starts[n + 1] : r.size();
    const double before = values[first - 1];
    if (r.time[first] >= r.time[first - 1] || end - first < 2 || before == 0) continue;
    const double second = values[first + 1];
    const bool was_set_back = !zeroed && r.time[first] == 0 && std::abs(values[first]) > 0.1 * std::abs(before);
    if ((std::abs(second) < 0.5 * std::abs(second - before) && !was_set_back) || (zeroed && values[first] == 0)) {
      zeroed = true;
      for (std::size_t i = first; i < end; ++i) values[i] += before;
    } else if (values[first] == 0 && r.time[first] == 0) {
      dropped[first] = true;
    }
  }
  if (zeroed)
    test.assumptions.emplace_back(
        "The settlement starts again from zero in each step, and is added up; if not, give ⟦--pick mend=none⟧.");
  if (std::find(dropped.begin(), dropped.end(), true) == dropped.end()) return;
  test.assumptions.emplace_back("Steps that open with a false reading of zero have it left out.");
  test.leave_out(dropped);
}

bool only_relaxes(const Test& test) {
  const Readings& r = test.readings;
  if (r.stress.empty() || r.time.empty() || !std::ranges::is_sorted(r.time)) return false;
  const double fall = r.stress.front() - r.stress.back();
  const double scatter = noise(r.time, r.stress);
  if (!(r.stress.back() > 0) || fall < std::max(0.02 * r.stress.front(), 8 * scatter) ||
      std::ranges::max(r.stress) > r.stress.front() + 0.1 * fall)
    return false;
  // Unloading by steps has jumps, and a stress that stands still between them.
  const auto share = [&](std::size_t i) { return (r.time[i] - r.time.front()) / (r.time.back() - r.time.front()); };
  std::size_t halfway = 0;
  for (std::size_t i = 1; i < r.size(); ++i) {
    if (share(i) <= 0.5) halfway = i;
    if (share(i - 1) > 0.1 && r.stress[i - 1] - r.stress[i] > 0.25 * fall) return false;
  }
  if (r.stress[halfway] - r.stress.back() < 0.02 * fall) return false;
  // What the frame gives back is little, and dies away with the stress, where a piston that unloads keeps its pace.
  const Series& moved = movement(r);
  const double height = &moved == &r.displacement || &moved == &r.height ? test.specimen.height.value_or(0.02) : 1;
  const double whole = std::abs(moved.back() - moved.front());
  const bool slows = std::abs(moved.back() - moved[halfway]) < 0.6 * (1 - share(halfway)) * whole;
  return whole <= 6 * noise(r.time, moved) ||
         whole < (slows ? 0.05 : 0.0005) * height * std::log(r.stress.front() / r.stress.back());
}

void find_steps(Prepared& prepared, const Choices& choices) {
  const Readings& r = prepared.test.readings;
  if (r.time.empty()) return;
  double share = 0;
  prepared.steps = constant_loads(r, find_starts(r), share);
  const bool stepped = !prepared.steps.empty() && share > 0.8 && !only_relaxes(prepared.test);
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
  if (!r.step_time.empty() || std::ranges::none_of(prepared.steps, guessed)) return;
  prepared.test.assumptions.emplace_back(
      "Each load is taken to have gone on at the last reading before it, or at its own first reading if that comes "
      "long after or shows no movement.");
}

}  // namespace oedo::lab
