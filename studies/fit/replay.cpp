#include "studies/fit/replay.hpp"

#include <algorithm>

#include "lab/parts.hpp"

namespace oedo::studies {
namespace {

using lab::Readings;

void add_reading(Replay& replay, const Readings& r, std::size_t i, double step_start, double step_time, bool driven) {
  replay.time.push_back(step_start + step_time);
  replay.step_time.push_back(step_time);
  replay.step.push_back(replay.step_count);
  replay.row.push_back(r.row[i]);
  replay.driven.push_back(driven);
  replay.measured[channel::strain].push_back(r.strain[i]);
  replay.measured[channel::stress].push_back(r.stress[i]);
  if (!r.pore_pressure.empty()) replay.measured[channel::pressure].push_back(r.pore_pressure[i]);
}

/// Returns whether the step's readings can be compared.
bool add_load(Replay& replay, double stress, double duration, double least_stress) {
  const bool loaded = stress > 1e-3 * least_stress || least_stress == 0;
  replay.stages.push_back({.value = loaded ? std::max(stress, 0.0) : least_stress, .duration = duration});
  if (!loaded) replay.notes.push_back(Note::info("step-without-load", {{"step", replay.step_count + 1}}));
  return loaded;
}

void replay_steps(const lab::Prepared& prepared, double least_stress, Replay& replay) {
  const Readings& r = prepared.test.readings;
  double start = 0;
  for (const lab::StepSpan& span : prepared.steps) {
    // The load stays until the next goes on, unless the clock starts again and does not tell when that was.
    const bool last = &span == &prepared.steps.back();
    const double end = last ? r.time[span.last] : std::max(r.time[span.last], (&span + 1)->start_time);
    const double duration = std::max(end - span.start_time, 1e-6);
    const bool compared = add_load(replay, lab::step_stress(r, span), duration, least_stress);
    for (std::size_t i = span.first; compared && i <= span.last; ++i) {
      if (r.time[i] > span.start_time) add_reading(replay, r, i, start, r.time[i] - span.start_time, false);
    }
    start += duration;
    ++replay.step_count;
  }
  replay.shows_creep = true;
  Series& pressure = replay.measured[channel::pressure];
  if (!pressure.empty() && largest(pressure) < 0.02 * largest(r.stress)) {
    pressure.clear();
    replay.notes.push_back(Note::info("pressure-not-compared"));
  }
}

void replay_curve(const Readings& r, double least_stress, Replay& replay) {
  for (std::size_t i = lab::starts_with_a_step(r) ? 0 : 1; i < r.size(); ++i) {
    if (add_load(replay, r.stress[i], day, least_stress))
      add_reading(replay, r, i, static_cast<double>(replay.step_count) * day, day, false);
    ++replay.step_count;
  }
  replay.measured[channel::pressure].clear();
  replay.notes.push_back(Note::info("step-duration-assumed"));
}

void replay_crs(const Readings& r, const lab::Choices& choices, Replay& replay) {
  std::vector<lab::Phase> holds;
  Range rates{infinity, 0};  // Of loading.
  for (const lab::Phase& phase : lab::find_phases(r, choices.phases)) {
    const bool held = lab::holds_load(r, phase);
    if (held) holds.push_back(phase);
    for (std::size_t i = phase.first + 1; i <= phase.last; ++i)
      add_reading(replay, r, i, r.time[phase.first] - r.time.front(), r.time[i] - r.time[phase.first], !held);
    ++replay.step_count;
    if (phase.kind == lab::Phase::Kind::loading)
      rates = {std::min(rates.low, phase.strain_rate), std::max(rates.high, phase.strain_rate)};
    replay.shows_creep =
        replay.shows_creep || rates.high > 1.5 * rates.low || (rates.high > 0 && phase.kind == lab::Phase::Kind::hold);
  }
  replay.stages = piston_stages(r, holds);
  if (largest(replay.measured[channel::pressure]) == 0) replay.measured[channel::pressure].clear();
}

}  // namespace

double largest(const Series& values) {
  double most = 0;
  for (const double value : values) most = std::max(most, std::abs(value));
  return most;
}

double Replay::step_range(std::size_t which, std::size_t number) const {
  const auto [first, last] = std::equal_range(step.begin(), step.end(), number);
  if (first == last) return 0;
  const auto values = measured[which].begin();
  const auto [low, high] = std::minmax_element(values + (first - step.begin()), values + (last - step.begin()));
  const double start = which == channel::strain ? 0 : *values;
  const double before = first == step.begin() ? start : values[first - step.begin() - 1];
  return std::max(*high, before) - std::min(*low, before);
}

Replay make_replay(const lab::Prepared& prepared, const lab::Choices& choices, double least_stress) {
  Replay replay{.kind = prepared.kind};
  if (prepared.kind == lab::Kind::incremental) replay_steps(prepared, least_stress, replay);
  if (prepared.kind == lab::Kind::curve) replay_curve(prepared.test.readings, least_stress, replay);
  if (prepared.kind == lab::Kind::crs) replay_crs(prepared.test.readings, choices, replay);
  return replay;
}

std::vector<Stage> handled_stages(const Replay& replay, const Handling& handling) {
  std::vector<Stage> stages;
  double seating = handling.seating;
  for (Stage stage : replay.stages) {
    if (replay.kind == lab::Kind::incremental && handling.load_time >= 1e-3)
      stage.ramp = std::min(handling.load_time, stage.duration / 2);
    if (seating > 0 && stage.control == Control::strain_rate) {
      const double travel = stage.value * stage.duration;
      const double idle = travel > seating ? seating / stage.value : stage.duration;
      seating = travel > seating ? 0 : seating - travel;
      if (idle >= 1e-6) stages.push_back({.control = Control::strain_rate, .duration = idle});
      if (idle >= 1e-6) stage.duration -= idle;
    }
    if (stage.duration >= 1e-6) stages.push_back(stage);
  }
  return stages;
}

bool shows_load_time(const Replay& replay) {
  if (replay.kind != lab::Kind::incremental) return false;
  constexpr double few_seconds = 5;
  const Series& strain = replay.measured[channel::strain];
  const double visible = 3e-4 * largest(strain);
  for (std::size_t i = 1; i < strain.size(); ++i) {
    // The curve is late by half of the load's time, and early on it goes as the root of time.
    const double lost = std::min(1.0, few_seconds / (4 * replay.step_time[i]));
    if (replay.step[i] != replay.step[i - 1] && lost * std::abs(strain[i] - strain[i - 1]) > visible) return true;
  }
  return !strain.empty() && replay.step_time.front() < 2 * few_seconds && replay.step_count == 1;
}

Replayed run_replay(Problem problem, const Replay& replay, const Handling& handling,
                    const std::vector<std::size_t>& readings, const Workers& workers, const SolveOptions& options) {
  if (readings.empty()) return {};
  problem.output_times.clear();
  for (const std::size_t i : readings) problem.output_times.push_back(replay.time[i]);
  problem.stages.clear();
  double start = 0;
  for (const Stage& stage : handled_stages(replay, handling)) {
    if (start * (1 + same_time) < problem.output_times.back()) problem.stages.push_back(stage);
    start += stage.duration;
  }
  problem.stages.back().duration += 1e-9 * start;  // Rounding must not lose the last reading.

  const Solution solution = workers.solve(problem, options);
  Replayed result{.failure = solution.failure};
  for (const Row& row : solution.history) {
    result.values[channel::strain].push_back(handling.seating + row.piston_displacement / problem.height());
    result.values[channel::stress].push_back(row.total_stress);
    result.values[channel::pressure].push_back(row.base_excess_pressure);
  }
  return result;
}

}  // namespace oedo::studies
