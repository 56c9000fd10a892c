#include "studies/plan_measures.hpp"

#include "solver/plan/vertical.hpp"

namespace oedo::studies {
namespace {

/// A step that is smaller than this is not reported [m].
constexpr double least_step = 5e-4;

template <auto Member>
double between_points(const Problem& problem, const Solution& solution) {
  const auto measure = [](const PointPair& pair) { return std::abs(std::invoke(Member, pair)); };
  return measure(greatest_pair(problem, solution, measure));
}

template <Peak LineResult::*Measure>
double along_lines(const Problem& /*problem*/, const Solution& solution) {
  return greatest_on_lines(solution, Measure).peak.size;
}

/// Why some of the points or of the grid's verticals differ in kind from each other, if they do.
std::optional<SettlementStep::Cause> false_step_among_verticals(const Problem& problem, const Solution& solution) {
  const std::vector<PlanPoint> places = concatenated(transformed(problem.survey.points, &NamedPoint::position),
                                                     transformed(solution.survey.grid, &Station::position));
  for (std::size_t i = 1; i < places.size(); ++i) {
    const auto cause = step_between(problem, places[i - 1], places[i]);
    if (cause && cause != SettlementStep::Cause::pit_wall) return cause;
  }
  return std::nullopt;
}

void add_step_notes(const Problem& problem, const Solution& solution, Notes& notes) {
  for (std::size_t i = 0; i < solution.survey.lines.size(); ++i) {
    const SurveyLine& line = problem.survey.lines[i];
    for (const auto cause : {SettlementStep::Cause::drains_end, SettlementStep::Cause::drained_layer_ends}) {
      std::vector<double> places;
      std::vector<double> sizes;
      for (const SettlementStep& step : solution.survey.lines[i].steps) {
        if (step.cause != cause || step.size < least_step) continue;
        places.push_back(step.distance + (line.is_of_offsets ? line.from.x - problem.position.x : 0));
        sizes.push_back(step.size);
      }
      if (places.empty()) continue;
      notes.push_back(Note::info("false-step", {{"at_drains", cause == SettlementStep::Cause::drains_end},
                                                {"of_offsets", line.is_of_offsets},
                                                {"distances", places, Measure::length},
                                                {"steps", sizes, Measure::settlement}})
                          .about(line.name));
    }
  }
  if (has_code(notes, "false-step")) return;
  if (const auto cause = false_step_among_verticals(problem, solution))
    notes.push_back(Note::info("false-step-in-plan", {{"at_drains", cause == SettlementStep::Cause::drains_end}}));
}

}  // namespace

std::vector<PlanMeasure> plan_measures(const Problem& problem) {
  const Survey& survey = problem.survey;
  if (!survey.is_in_plan()) return {};
  std::vector<PlanMeasure> measures{{"greatest_settlement_m", [](const Problem& site, const Solution& solution) {
                                       return greatest_settlement(site, solution).settlement;
                                     }}};
  const auto add = [&](bool applies, const char* name, auto value) {
    if (applies) measures.push_back({name, value});
  };
  const bool has_pairs = survey.points.size() > 1;
  const bool has_lines = !survey.lines.empty() && !survey.lines.back().is_of_offsets;
  const bool residual = problem.residual_after.has_value();
  add(has_pairs, "differential_settlement_m", between_points<&PointPair::differential>);
  add(has_pairs, "angular_distortion", between_points<&PointPair::distortion>);
  add(has_pairs && residual, "residual_differential_settlement_m", between_points<&PointPair::residual_differential>);
  add(has_pairs && residual, "residual_angular_distortion", between_points<&PointPair::residual_distortion>);
  add(has_lines, "gradient_change", along_lines<&LineResult::gradient_change>);
  add(has_lines && residual, "residual_slope", along_lines<&LineResult::residual_slope>);
  add(has_lines && residual, "residual_gradient_change", along_lines<&LineResult::residual_gradient_change>);
  return measures;
}

std::string vertical_name(std::size_t offsets, std::size_t which) {
  return which < offsets ? "offset" + std::to_string(which + 1) : "point" + std::to_string(which - offsets + 1);
}

PointPair greatest_pair(const Problem& problem, const Solution& solution, double (*measure)(const PointPair&)) {
  const std::vector<PointPair> pairs = point_pairs(problem, solution);
  return pairs.empty() ? PointPair{} : std::ranges::max(pairs, {}, measure);
}

Notes plan_notes(const Problem& problem, const Solution& solution) {
  Notes notes;
  const auto any_load = [&](const auto& test) { return std::ranges::any_of(problem.loads, test); };
  if (any_load([](const Load& load) { return load.kind != Load::Kind::pit; }))
    notes.push_back(Note::info("loads-are-flexible"));
  if (any_load([](const Load& load) { return load.kind == Load::Kind::fill && load.existing == 0; }))
    notes.push_back(Note::info("loads-without-bearing-check"));
  if (problem.is_dug()) notes.push_back(Note::info("excavation-is-unloading"));
  add_step_notes(problem, solution, notes);
  return notes;
}

}  // namespace oedo::studies
