#include "studies/forecast/measured_loading.hpp"

#include <map>
#include <utility>

#include "lab/field/survey.hpp"
#include "studies/forecast/calendar.hpp"

namespace oedo::studies {
namespace {

/// Less than this is scatter, and is no difference from the plan: of fill [m], vacuum [kPa] and the water table [m].
constexpr std::array<double, 3> slight_difference{0.3, 6, 0.3};

/// What a stage brings the fill, the vacuum and the water table to.
std::array<std::optional<double>, 3> targets_of(const Stage& stage) {
  return {stage.lift ? std::optional(stage.lift->height) : std::nullopt, stage.vacuum, stage.water_table};
}

History planned_history(const Problem& problem, std::size_t which) {
  History plan{{0}, {which == 2 ? problem.water_table : 0}};
  double start = 0;
  for (const Stage& stage : problem.stages) {
    if (const auto target = targets_of(stage)[which]; target && *target != plan.values.back()) {
      if (start > plan.times.back()) plan.add(start, plan.values.back());
      plan.add(start + std::min(stage.ramp, stage.duration), *target);
    }
    start += stage.duration;
  }
  return plan;
}

History measured_history(const std::vector<double>& times, const std::vector<double>& values,
                         const std::vector<DatedLift>& changes) {
  History history;
  double last = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!lab::is_known(values[i])) continue;
    if (history.empty()) history.add(times[i], changes.front().thickness);
    last = times[i];
  }
  for (std::size_t i = 1; i < changes.size(); ++i) {
    if (changes[i].time > history.times.back()) history.add(changes[i].time, history.values.back());
    history.add(changes[i].time + changes[i].ramp, changes[i].thickness);
  }
  if (!history.empty() && last > history.times.back()) history.add(last, history.values.back());
  return history;
}

/// When it first comes above a value. Infinite if it never does.
double first_above(const History& history, double value) {
  const auto i = static_cast<std::size_t>(
      std::ranges::find_if(history.values, [&](double own) { return own > value; }) - history.values.begin());
  if (i == history.values.size() || i == 0) return i == 0 ? history.times[0] : infinity;
  return std::lerp(history.times[i - 1], history.times[i],
                   (value - history.values[i - 1]) / (history.values[i] - history.values[i - 1]));
}

/// Cuts the ramps of stages into parts, and remembers how far each control has come.
class RampCutter {
 public:
  explicit RampCutter(const Problem& problem) : problem_(problem) {}

  /// The stage as far as this share of what is left of its ramp.
  Stage part_of(Stage stage, double share) {
    const auto advance = [&](char kind, std::size_t index, double initial, double& target) {
      double& value = reached_.try_emplace({kind, index}, initial).first->second;
      target = value = std::lerp(value, target, share);
    };
    advance('v', 0, 0, stage.vacuum);
    if (stage.control == Control::stress) advance('s', 0, problem_.initial_stress, stage.value);
    if (stage.lift) advance('f', 0, 0, stage.lift->height);
    if (stage.water_table) advance('w', 0, problem_.water_table, *stage.water_table);
    if (stage.deposit) advance('d', 0, 0, *stage.deposit);
    if (stage.excavation) advance('e', 0, 0, *stage.excavation);
    for (HeadChange& head : stage.heads) advance('h', head.layer, 0, head.rise);
    for (Placement& one : stage.loads) advance('l', one.load, problem_.loads[one.load].existing, one.amount);
    return stage;
  }

 private:
  const Problem& problem_;
  std::map<std::pair<char, std::size_t>, double> reached_;
};

}  // namespace

double History::at(double time) const {
  const std::size_t i = place_of(times, time);
  if (i == 0 || i == times.size()) return i == 0 ? values.front() : values.back();
  return std::lerp(values[i - 1], values[i], (time - times[i - 1]) / (times[i] - times[i - 1]));
}

void History::add(double time, double value) {
  times.push_back(empty() || time > times.back() ? time : times.back() + minute);
  values.push_back(value);
}

History vacuum_history(const Problem& problem) {
  return planned_history(problem, 1);
}

MeasuredLoading::MeasuredLoading(const lab::FieldRecord& record, Problem planned, bool is_own,
                                 std::optional<double> start) {
  const auto take = [&](std::size_t which, const std::vector<double>& values) {
    histories_[which] =
        measured_history(record.times, values, changes_in(record.times, values, slight_difference[which]));
  };
  const auto places_fill = [](const Stage& stage) { return stage.lift.has_value(); };
  if (is_own && std::ranges::any_of(planned.stages, places_fill))
    histories_[fill] = measured_history(record.times, record.fill, lifts_of(record));
  if (planned.drain || planned.top_drains()) take(vacuum, record.vacuum);
  const double first_level = lab::first_known(record.water_level);
  take(water, transformed(record.water_level, [&](double level) { return planned.water_table + first_level - level; }));
  for (const History& history : histories_) now_ = history.empty() ? now_ : std::max(now_, history.times.back());
  if (now_ > 0) now_ = record.times.back();

  const std::size_t leading = histories_[fill].empty() ? vacuum : fill;
  if (const History& own = histories_[leading]; is_own && !start && !own.empty()) {
    const double next = own.values.front() + slight_difference[leading];
    const double reached = first_above(own, next);
    start = (std::isinf(reached) ? own.times.front() : reached) - first_above(planned_history(planned, leading), next);
    if (!(*start > 10 * day)) start.reset();
  }
  delay_ = std::max(start.value_or(0), 0.0);
  if (delay_ > 0) notes_.push_back(Note::info("works-delayed", {{"delay", delay_, Measure::time}}));
  Problem delayed = planned;
  postpone(delayed);
  for (const std::size_t which : {fill, vacuum}) find_overdue(delayed, which);
  postpone(planned);
  for (const std::size_t which : {fill, vacuum, water}) follow_plan(planned_history(planned, which), which);
}

void MeasuredLoading::postpone(Problem& problem) const {
  if (delay_ > 0) problem.stages.insert(problem.stages.begin(), {.control = Control::hold, .duration = delay_});
  if (problem.drain && problem.drain->installed > 0) problem.drain->installed += delay_;
  problem.stages[held_stage_].duration += overdue_;
}

void MeasuredLoading::find_overdue(const Problem& planned, std::size_t which) {
  const History& own = histories_[which];
  if (own.empty() || overdue_ > 0) return;
  const double fallen = std::ranges::max(own.values) - own.values.back();
  double start = 0;
  double before = 0;
  for (std::size_t i = 0; i < planned.stages.size() && start < now_; start += planned.stages[i++].duration) {
    const double target = targets_of(planned.stages[i])[which].value_or(before);
    if (before - target > std::max(2 * fallen, slight_difference[which])) {
      held_stage_ = i - 1;
      overdue_ = now_ - start + minute;
      notes_.push_back(Note::info("unloading-overdue", {{"date", start, Measure::date}}));
      return;
    }
    before = target;
  }
}

void MeasuredLoading::follow_plan(const History& plan, std::size_t which) {
  const History own = std::exchange(histories_[which], {});
  if (own.empty()) return;
  History& whole = histories_[which];
  for (std::size_t i = 0; i < plan.times.size() && plan.times[i] < own.times.front(); ++i)
    whole.add(plan.times[i], plan.values[i]);
  if (whole.empty() || whole.times.back() < own.times.front()) whole.add(own.times.front(), plan.at(own.times.front()));
  for (std::size_t i = 0; i < own.times.size(); ++i) whole.add(own.times[i], own.values[i]);
  double last = own.values.back();
  const double planned = plan.at(now_);
  if (now_ > whole.times.back()) whole.add(now_, last);
  const double peak = std::ranges::max(own.values);
  const double before = peak > slight_difference[which] ? std::min(peak, planned) : planned;
  if (which == vacuum && last < before / 2 - 1) {
    notes_.push_back(Note::warning("vacuum-taken-to-return",
                                   {{"measured", last, Measure::stress}, {"usual", before, Measure::stress}}));
    whole.add(now_ + day, last = before);
  }
  for (std::size_t i = place_of(plan.times, now_ + 1); i < plan.times.size(); ++i) {
    const double change = plan.values[i] - planned;
    double value = which == vacuum && planned > 0 ? last * plan.values[i] / planned : last + change;
    // Fill that has come off early does not come off again.
    if (which == fill && change < 0) value = std::min(last, std::min(peak, std::max(last, planned)) + change);
    whole.add(plan.times[i], which == water ? value : std::max(value, 0.0));
  }
  notes_.push_back(Note::info("loading-as-measured", {{"what", which}}));
  if (which == fill && std::abs(last - planned) > std::max(slight_difference[fill], 0.1 * planned))
    notes_.push_back(
        Note::warning("fill-off-plan", {{"measured", last, Measure::length}, {"planned", planned, Measure::length}}));
}

void MeasuredLoading::apply(Problem& problem) const {
  postpone(problem);
  if (std::ranges::all_of(histories_, &History::empty)) return;
  std::vector<Stage>& planned = problem.stages;
  planned.back().duration += std::max(now_ + day - problem.longest_run(), 0.0);
  std::vector<double> corners;
  for (const History& history : histories_) append(corners, history.times);
  sort_unique(corners);
  const Stage* first_lift = first_where(planned, [](const Stage& stage) { return stage.lift.has_value(); });
  FillMaterial material = first_lift != nullptr ? first_lift->lift->material : FillMaterial{};

  std::vector<Stage> stages;
  RampCutter cutter(problem);
  double time = 0;
  for (const Stage& stage : planned) {
    if (stage.lift) material = stage.lift->material;
    const double end = time + stage.duration;
    const double ramp_end = std::min(time + std::max(stage.ramp, minute), end);
    for (double vacuum_now = 0; time < end;) {
      const auto corner = std::ranges::upper_bound(corners, time + 1);
      const double limit = time < ramp_end ? ramp_end : end;
      const double next = corner != corners.end() && *corner < limit - 1 ? *corner : limit;
      Stage part = time < ramp_end ? cutter.part_of(stage, (next - time) / (ramp_end - time))
                                   : Stage{.control = Control::hold, .vacuum = vacuum_now};
      vacuum_now = part.vacuum;
      const auto changed = [&](std::size_t which) {
        const double value = histories_[which].at(next);
        return std::abs(value - histories_[which].at(time)) > 1e-9 ? std::optional(value) : std::nullopt;
      };
      if (!histories_[fill].empty()) part.lift.reset();
      if (!histories_[fill].empty() && changed(fill)) part.lift = Lift{histories_[fill].at(next), false, material};
      if (!histories_[vacuum].empty()) part.vacuum = histories_[vacuum].at(next);
      if (!histories_[water].empty()) part.water_table = changed(water);
      part.ramp = part.duration = next - time;
      if (!stages.empty() && part.control == Control::hold && !part.changes_site() &&
          part.vacuum == stages.back().vacuum) {
        stages.back().duration += part.duration;
      } else {
        stages.push_back(std::move(part));
      }
      time = next;
    }
  }
  planned = std::move(stages);
}

void MeasuredLoading::stop_pumps(std::vector<Stage>& stages) const {
  if (histories_[vacuum].empty() || stages.back().vacuum < slight_difference[vacuum]) return;
  double start = 0;
  for (std::size_t i = 0; i + 1 < stages.size(); ++i) start += stages[i].duration;
  const double end = start + stages.back().duration;
  const double stop = std::max(now_, start + stages.back().ramp) + minute;
  end_at(stages, stop);
  stages.push_back({.control = Control::hold, .ramp = day, .duration = std::max(end - stop, 2 * day)});
}

}  // namespace oedo::studies
