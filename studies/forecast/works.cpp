#include "studies/forecast/works.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lab/douglas_peucker.hpp"
#include "lab/field/lifts.hpp"
#include "lab/percentile.hpp"
#include "models/lists.hpp"

namespace oedo::studies {
namespace {

constexpr std::size_t most_lifts = 24;

/// Less than this is the scatter of a survey [m], or this share of the greatest thickness.
constexpr double least_lift = 0.08;
constexpr double least_share = 0.025;

using Survey = std::vector<std::array<double, 2>>;

std::vector<DatedLift> lifts_within(const Survey& survey, double tolerance) {
  std::vector<DatedLift> lifts{{0, survey.front()[1]}};
  if (survey.size() == 1) return lifts;
  const auto from_chord = [&](std::size_t first, std::size_t i, std::size_t last) {
    const double share = (survey[i][0] - survey[first][0]) / (survey[last][0] - survey[first][0]);
    return std::abs(survey[i][1] - std::lerp(survey[first][1], survey[last][1], share));
  };
  const std::vector<std::size_t> corners = lab::douglas_peucker({0, survey.size() - 1}, tolerance, from_chord);
  for (std::size_t k = 1; k < corners.size(); ++k) {
    const std::size_t from = corners[k - 1];
    const std::size_t to = corners[k];
    if (std::abs(survey[to][1] - lifts.back().thickness) > 1.5 * tolerance) {
      lifts.push_back({survey[from][0], survey[to][1], survey[to][0] - survey[from][0]});
      continue;
    }
    // The readings of a pause tell the thickness better than its first does.
    std::vector<double> pause;
    for (std::size_t i = from; i <= to; ++i) pause.push_back(survey[i][1]);
    if (lifts.back().time + lifts.back().ramp >= survey[from][0]) lifts.back().thickness = lab::percentile(pause, 50);
  }
  return lifts;
}

}  // namespace

std::vector<DatedLift> changes_in(const std::vector<double>& times, const std::vector<double>& values,
                                  double tolerance) {
  Survey survey;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isnan(values[i])) survey.push_back({times[i], values[i]});
  }
  if (survey.empty()) return {};
  for (;; tolerance *= 1.3) {
    if (std::vector<DatedLift> lifts = lifts_within(survey, tolerance); lifts.size() <= most_lifts) return lifts;
  }
}

std::vector<DatedLift> lifts_of(const lab::FieldRecord& record) {
  double greatest = 0;
  for (const double fill : record.fill) greatest = std::fmax(greatest, fill);
  return changes_in(record.times, transformed(record.fill, [](double fill) { return fill < 0 ? 0 : fill; }),
                    std::max(least_lift, least_share * greatest));
}

std::vector<DatedLift> lifts_from_readings(const lab::FieldRecord& record, double start, std::optional<double> last,
                                           double until) {
  constexpr double whole = 3;         // [m]
  constexpr double overburden = 1.6;  // The initial stress, as a thickness of fill. Settlement goes as ln(stress).
  std::vector<DatedLift> lifts;
  if (start > 0) lifts.push_back({0, 0});
  double share = 0;
  for (const lab::FoundLift& lift : lab::find_lifts(record, start, last, until)) {
    share += lift.share;
    lifts.push_back({lift.time, overburden * (std::pow(1 + whole / overburden, share) - 1)});
  }
  return lifts;
}

void end_at(std::vector<Stage>& stages, double time) {
  double start = 0;
  std::size_t last = 0;
  while (last + 1 < stages.size() && start + stages[last].duration < time * (1 - 1e-9))
    start += stages[last++].duration;
  stages.resize(last + 1);
  stages.back().duration = std::max(time - start, 1e-6);
}

void add_lift(std::vector<Stage>& stages, const DatedLift& lift) {
  FillMaterial material;
  double start = 0;
  for (const Stage& stage : stages) {
    if (stage.lift && (start <= lift.time || material.unit_weight == 0)) material = stage.lift->material;
    start += stage.duration;
  }
  end_at(stages, lift.time);
  stages.push_back({.control = Control::hold,
                    .vacuum = stages.back().vacuum,
                    .ramp = lift.ramp,
                    .duration = lift.ramp + day,
                    .lift = Lift{lift.thickness, false, material}});
}

std::vector<LoadChange> load_changes(const Problem& problem, const std::vector<double>& fills) {
  // A metre of fill is some 20 kPa, and less than this is no change [kPa].
  constexpr double fill_weight = 20;
  constexpr double slight = 0.2;
  std::vector<LoadChange> changes;
  double start = 0;
  double stress = problem.initial_stress;
  double before = stress;
  std::vector<double> amounts = transformed(problem.loads, &Load::existing);
  double of_loads = 0;
  double floor = 0;
  for (std::size_t i = 0; i < problem.stages.size(); start += problem.stages[i++].duration) {
    const Stage& stage = problem.stages[i];
    if (stage.control == Control::stress) stress = stage.value;
    floor = stage.excavation.value_or(floor);
    bool of_plan = false;
    for (const auto& [which, amount] : stage.loads) {
      const Load& own = problem.loads[which];
      const double weight = own.kind == Load::Kind::pressure
                                ? 1
                                : (own.kind == Load::Kind::fill ? fill_weight : -fill_weight * own.floor);
      const double change = weight * (amount - std::exchange(amounts[which], amount));
      of_loads += change;
      of_plan = of_plan || std::abs(change) > slight;
    }
    const double load = stress + stage.vacuum + fill_weight * (fills[i] - floor) + of_loads;
    const bool of_water = stage.water_table || !stage.heads.empty() || stage.deposit;
    const double released = (i > 0 ? problem.stages[i - 1].vacuum : 0) - stage.vacuum;
    if (std::abs(load - before) > slight || of_water || of_plan)
      changes.push_back({i, start, start + std::min(stage.ramp, stage.duration), load<before - slight, released> slight,
                         load + released < before - slight});
    before = load;
  }
  return changes;
}

}  // namespace oedo::studies
