#include "solver/recorder.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

#include "solver/output_times.hpp"

namespace oedo {
namespace {

/// The most output times that get a field; a longer list is thinned evenly.
constexpr std::size_t output_field_limit = 200;

/// Past either of these, every other field is dropped, and from then on half as many are kept.
constexpr std::size_t most_fields = 2000;
constexpr std::size_t most_field_points = 15'000'000;

/// With more stages than this, each gets fewer rows, and a field at its end only.
constexpr std::size_t detailed_stage_limit = 100;

/// Rows that serve only for plots are thinned to about this many readings.
constexpr std::size_t most_curve_values = 10'000'000;

}  // namespace

Recorder::Recorder(const Problem& problem, const SolveOptions& options, Discretisation& space, Stepper& stepper,
                   Solution& solution)
    : problem_(problem),
      options_(options),
      space_(space),
      stepper_(stepper),
      solution_(solution),
      height_(problem.height()),
      places_(problem),
      width_(stepper.readings().size()),
      steps_(width_),
      interpolated_(width_),
      keeps_profiles_(problem.reports_consolidation && problem.tracks_consolidation()) {
  solution_.history.reserve(problem.output_times.size());
  solution_.initial = make_row(0, stepper.readings());
  if (keeps_profiles_) solution_.slices = space.slices();
  for (Degrees& one : solution_.initial.consolidation) one.by_pressure = 0;
  solution_.largest_stress = solution_.initial.total_stress;
  // Ground may settle with no load on it, so its own weight sets a floor.
  if (problem.is_site() || problem.initial_stress == 0) {
    const double weight = solution_.initial.effective_stress + solution_.initial.mean_excess_pressure;
    solution_.largest_stress = std::max(solution_.largest_stress, weight / 20);
  }
  if (const std::optional<FurtherVertical>& site = problem.further_vertical) {
    solution_.largest_settlement = site->settlement;
    solution_.largest_stress = std::max(solution_.largest_stress, site->stress);
  }
  lasting_stress_ = solution_.largest_stress;
  const std::vector<double>& times = problem.output_times;
  if (!times.empty() && times.front() == 0) next_output_ = next_field_output_ = 1;
  if (times.empty() || times.front() == 0) solution_.history.push_back(solution_.initial);
  if (!times.empty() && options.curves) solution_.curves.push_back(solution_.initial);
  if (options.fields) {
    solution_.grid = space.grid();
    solution_.fields.push_back({.points = space.field(stepper.state()), .sides = space.sides(stepper.state())});
  }
}

void Recorder::begin_stage(const Stage& stage) {
  stage_ = &stage;
  ++stage_number_;
  steps_.clear();
  next_field_time_ = 0;
  result_ = {};
}

void Recorder::note(const Accuracy& change, bool starts_phase) {
  const ConstValues now = stepper_.readings();
  steps_.add({stepper_.time(), stepper_.tick(), stepper_.clock(), starts_phase ? 0 : stepper_.last_order()}, now);
  solution_.largest_settlement = std::max(solution_.largest_settlement, std::abs(now[reading::strain]) * height_);
  solution_.largest_stress =
      std::max(solution_.largest_stress, judged_stress(now[reading::total_stress], stage_->vacuum));
  if (steps_.steps().size() == 1) {
    strain_at_field_ = now[reading::strain];
    pressure_at_field_ = now[reading::mean_pressure];
  }
  if (keeps_profiles_ && result_.placed_gains.empty() && stepper_.time() >= stage_->ramp) {
    result_.placed = make_row(stepper_.time(), now);
    result_.placed_gains = space_.stress_gains(stepper_.state());
  }
  if (options_.fields && !starts_phase) note_fields(change);
}

ConstValues Recorder::readings_at(double stage_time) const {
  steps_.interpolate(stage_time, interpolated_);
  return interpolated_;
}

std::optional<double> Recorder::first_time(const Event& event) const {
  for (std::size_t i = 0; i < steps_.steps().size(); ++i) {
    if (event(steps_.steps()[i].time, steps_.values(i)) > 0) continue;
    if (i == 0 || steps_.steps()[i - 1].time == steps_.steps()[i].time) return steps_.steps()[i].time;
    std::uintmax_t most_trials = 40;
    return boost::math::tools::toms748_solve([&](double time) { return event(time, readings_at(time)); },
                                             steps_.steps()[i - 1].time, steps_.steps()[i].time,
                                             event(steps_.steps()[i - 1].time, steps_.values(i - 1)),
                                             event(steps_.steps()[i].time, steps_.values(i)),
                                             boost::math::tools::eps_tolerance<double>(26), most_trials)
        .second;
  }
  return std::nullopt;
}

Row Recorder::make_row(double stage_time, ConstValues readings) const {
  Row row{.time = stage_start_ + stage_time,
          .stage = stage_number_,
          .stage_time = stage_time,
          .total_stress = readings[reading::total_stress],
          .settlement = readings[reading::strain] * height_,
          .strain = readings[reading::strain],
          .void_ratio = readings[reading::void_ratio],
          .effective_stress = readings[reading::effective_stress],
          .mean_excess_pressure = readings[reading::mean_pressure],
          .base_excess_pressure = readings[reading::base_pressure],
          .base_stress = readings[reading::base_stress]};
  row.piston_displacement = row.settlement + problem_.compliance * (row.total_stress - problem_.initial_stress);
  namespace probe = reading::probe;
  for (std::size_t at = reading::first_probe; at < places_.layers; at += probe::count) {
    row.probes.push_back({readings[at + probe::pressure], readings[at + probe::effective_stress],
                          readings[at + probe::strain], readings[at + probe::void_ratio],
                          readings[at + probe::settlement]});
  }
  row.horizontal_stress = readings[reading::horizontal_stress];
  row.lateral_movement = readings[reading::lateral_movement];
  row.fill = readings[reading::fill];
  row.deposit = readings[reading::deposit];
  for (std::size_t at = places_.layers; at < places_.degrees; ++at) row.layers.push_back(readings[at] * height_);
  namespace degree = reading::degree;
  for (std::size_t at = places_.degrees; at < places_.verticals; at += degree::count) {
    const double load = readings[at + degree::load];
    // Where the loads nearly cancel, a share of what is left of them says nothing.
    const bool has_degree = load > negligible_load && !(readings[at + degree::pressure] > 10 * load);
    row.consolidation.push_back(
        {has_degree ? 1 - readings[at + degree::pressure] / load : NAN, NAN, readings[at + degree::strain] * height_});
  }
  for (std::size_t at = places_.verticals; at < places_.end; at += 2) row.verticals.push_back(readings[at] * height_);
  return row;
}

void Recorder::count_error(double stage_time, ConstValues readings) {
  const auto count = [stage_time](Worst& worst, double error) {
    if (std::abs(error) > worst.error) worst = {std::abs(error), stage_time};
  };
  if (stage_time > 0)
    lasting_stress_ = std::max(lasting_stress_, judged_stress(readings[reading::total_stress], stage_->vacuum));
  count(worst_strain_, readings[reading::strain_error]);
  for (const std::size_t i : {reading::total_stress_error, reading::mean_pressure_error, reading::base_pressure_error})
    count(worst_stress_, readings[i]);
  for (std::size_t at = reading::first_probe; at < places_.layers; at += reading::probe::count) {
    count(worst_strain_, readings[at + reading::probe::settlement_error] / height_);
    count(worst_stress_, readings[at + reading::probe::pressure_error]);
  }
  for (std::size_t at = places_.verticals; at < places_.end; at += 2) count(worst_strain_, readings[at + 1]);
}

void Recorder::add_history_row(double stage_time, bool counts_for_error) {
  const ConstValues readings = readings_at(stage_time);
  solution_.history.push_back(make_row(stage_time, readings));
  if (counts_for_error) count_error(stage_time, readings);
}

std::vector<double> Recorder::chosen_times() const {
  const double duration = steps_.steps().back().time;
  if (duration <= 0) return {};

  // Rows begin once strain or mean pressure has made 1 % of its change in this stage.
  const auto moved = [&](std::size_t sample, std::size_t i) {
    return std::abs(steps_.values(sample)[i] - steps_.values(0)[i]);
  };
  double first = duration / 100;
  for (const auto& [i, noise] : {std::pair{reading::strain, 1e-6 * solution_.largest_settlement / height_},
                                 std::pair{reading::mean_pressure, 1e-4 * solution_.largest_stress}}) {
    double range = 0;
    for (std::size_t sample = 0; sample < steps_.steps().size(); ++sample) range = std::max(range, moved(sample, i));
    std::size_t sample = 0;
    while (moved(sample, i) < 0.01 * range) ++sample;
    if (range > noise) first = std::min(first, steps_.steps()[sample].time);
  }
  first = std::max({first, 1e-9 * stage_start_, 1e-15 * duration});
  first = std::max(first, earliest_row(problem_, *stage_, duration).value_or(0));

  std::vector<double> times = row_times(first, duration, steps_.steps().front().clock.logarithmic ? 20 : 250);
  if (stage_->ramp > 0 && stage_->ramp < duration) {
    // The ramp gets rows of its own, and one at its end, where the pressure peaks.
    std::vector<double> all = row_times(first, stage_->ramp, 20);
    all.push_back(stage_->ramp);
    for (const double time : row_times(stage_->ramp * 1.01, duration, 20)) {
      if (time > stage_->ramp * 1.01) all.push_back(time);
    }
    times = std::move(all);
  }
  std::size_t stride = 1 + problem_.stages.size() / (detailed_stage_limit + 1);
  if (!problem_.output_times.empty())
    stride *= 1 + width_ * times.size() * std::min(problem_.stages.size(), detailed_stage_limit) / most_curve_values;
  std::vector<double> kept;
  for (std::size_t i = stride - 1; i < times.size(); i += stride) kept.push_back(times[i]);
  kept.push_back(duration);
  return kept;
}

void Recorder::end_stage(StageEnd reason) {
  const double duration = steps_.steps().back().time;
  // Close to a breakdown the solution is singular, and no mesh would meet the tolerance.
  const double reliable_until = reason == StageEnd::failure ? 0.9 * duration : infinity;

  const std::vector<double>& times = problem_.output_times;
  if (times.empty()) {
    for (const double time : chosen_times()) add_history_row(time, time < reliable_until);
  } else if (options_.curves) {
    for (const double time : chosen_times()) solution_.curves.push_back(make_row(time, readings_at(time)));
  }
  for (; next_output_ < times.size() && times[next_output_] <= (stage_start_ + duration) * (1 + same_time);
       ++next_output_) {
    const double time = std::min(times[next_output_] - stage_start_, duration);
    add_history_row(time, time < reliable_until);
    solution_.history.back().time = times[next_output_];
  }

  const double residual_from = problem_.residual_after.value_or(infinity);
  if (!before_residual_ && residual_from <= (stage_start_ + duration) * (1 + same_time)) {
    const double time = std::min(residual_from - stage_start_, duration);
    before_residual_ = make_row(time, readings_at(time));
    floor_strain_before_residual_ = readings_at(time)[reading::floor_strain];
    count_error(time, readings_at(time));
  }

  result_.end = make_row(duration, stepper_.readings());
  result_.reason = reason;
  if (keeps_profiles_) result_.end_gains = space_.stress_gains(stepper_.state());
  if (result_.placed_gains.empty()) {
    result_.placed = result_.end;
    result_.placed_gains = result_.end_gains;
  }
  if (options_.dense_output) {
    result_.settlement = std::make_shared<const DenseOutput>(steps_.only(reading::strain, height_));
    result_.fill = std::make_shared<const DenseOutput>(steps_.only(reading::fill, 1));
  }
  solution_.stages.push_back(std::move(result_));
  if (reason != StageEnd::failure) count_error(duration, stepper_.readings());
  water_imbalance_ = std::max(water_imbalance_, std::abs(space_.water_imbalance(stepper_.state())));
  if (options_.fields) add_field(duration);
  stage_start_ += duration;
}

void Recorder::finish(const std::vector<double>& final_settlements) {
  const auto relate = [&](Row& row) {
    for (std::size_t i = 0; i < final_settlements.size(); ++i) {
      if (std::abs(final_settlements[i]) >
          1e-3 * std::max(negligible_strain * height_, i == 0 ? solution_.largest_settlement : 0))
        row.consolidation[i].by_settlement = row.consolidation[i].settlement / final_settlements[i];
    }
  };
  if (!final_settlements.empty()) solution_.final_settlement = final_settlements.front();
  relate(solution_.initial);
  for (std::vector<Row>* rows : {&solution_.history, &solution_.curves}) std::ranges::for_each(*rows, relate);
  for (StageResult& stage : solution_.stages) relate(stage.end);
  if (before_residual_ && !solution_.failure) {
    const Row& end = solution_.stages.back().end;
    // Ground that is dug later has the floor for its surface at both dates.
    solution_.residual_settlement =
        end.settlement - (problem_.is_dug() ? floor_strain_before_residual_ * height_ : before_residual_->settlement);
    for (std::size_t i = 0; i < end.verticals.size(); ++i)
      solution_.residual_verticals.push_back(end.verticals[i] - before_residual_->verticals[i]);
  }
  const double largest_strain = std::max(solution_.largest_settlement / height_, negligible_strain);
  const double of_strain = worst_strain_.error / largest_strain;
  const double stress = problem_.is_site() || lasting_stress_ <= 0 ? solution_.largest_stress : lasting_stress_;
  const double of_stress = problem_.further_vertical ? 0 : worst_stress_.error / stress_or_one(stress);
  solution_.settlement_error = of_strain;
  solution_.mesh_error = std::max(of_strain, of_stress);
  solution_.mesh_error_time = (of_strain > of_stress ? worst_strain_ : worst_stress_).stage_time;
  solution_.water_balance_error = water_imbalance_ / largest_strain;
}

/// Fields are kept at the output times, and at round times by which enough has changed since the last one.
void Recorder::note_fields(const Accuracy& change) {
  const double now = stepper_.time();
  const std::vector<double>& outputs = problem_.output_times;
  const std::size_t stride = 1 + outputs.size() / (output_field_limit + 1);
  if (next_field_time_ == 0)
    next_field_time_ = problem_.stages.size() > detailed_stage_limit ? infinity : next_round_time(now, false);
  for (;;) {
    const double output = next_field_output_ < outputs.size() ? outputs[next_field_output_] - stage_start_ : infinity;
    const double time = std::min(output, next_field_time_);
    if (time > now) return;
    bool wanted = time == output;
    if (wanted) {
      next_field_output_ += stride;
    } else {
      next_field_time_ = next_round_time(time, !stepper_.clock().logarithmic);
    }
    const ConstValues then = readings_at(time);
    wanted = wanted || std::abs(then[reading::strain] - strain_at_field_) > change.strain ||
             std::abs(then[reading::mean_pressure] - pressure_at_field_) > change.stress;
    if (wanted) {
      strain_at_field_ = then[reading::strain];
      pressure_at_field_ = then[reading::mean_pressure];
      add_field(time);
    }
  }
}

void Recorder::add_field(double stage_time) {
  std::vector<Field>& fields = solution_.fields;
  if (stage_start_ + stage_time <= fields.back().time * (1 + same_time)) return;
  // The latest is kept for as long as it is the latest.
  if (fields_made_++ % field_stride_ != 0) fields.pop_back();
  if (fields.size() >= std::clamp<std::size_t>(most_field_points / fields.front().points.size(), 2, most_fields)) {
    for (std::size_t i = 2; i < fields.size(); i += 2) fields[i / 2] = std::move(fields[i]);
    fields.resize((fields.size() + 1) / 2);
    field_stride_ *= 2;
  }
  std::vector<double> state(stepper_.state().begin(), stepper_.state().end());
  if (stage_time < stepper_.time()) stepper_.interpolate(stage_time, state);
  fields.push_back({stage_start_ + stage_time, stage_number_, stage_time, space_.field(state), space_.sides(state)});
}

}  // namespace oedo
