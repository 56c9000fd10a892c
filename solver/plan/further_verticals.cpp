#include "solver/plan/further_verticals.hpp"

#include <algorithm>

#include "models/lists.hpp"
#include "solver/plan/line.hpp"
#include "solver/plan/vertical.hpp"
#include "solver/surface_layer.hpp"

namespace oedo {
namespace {

constexpr std::size_t most_survey_times = 50;

/// The line of the offsets gives only a slope, to three digits, so its verticals may err by this many tolerances.
constexpr double slope_tolerance_factor = 10;

/// The numbers that a vertical hands back, since it may have been solved by another process. Its settlements follow.
namespace slot {
enum : std::size_t { cause, stage, time, layer, mesh_error, residual, first_settlement };
}
constexpr double no_failure = -1;

/// The ends of the stages, and the output times, in order.
std::vector<const Row*> survey_rows(const Problem& problem, const Solution& solution) {
  std::vector<const Row*> rows = transformed(solution.stages, [](const StageResult& stage) { return &stage.end; });
  for (std::size_t i = 0; !problem.output_times.empty() && i < solution.history.size(); ++i)
    rows.push_back(&solution.history[i]);
  // From the last back, so that of rows at one time the end of the last stage is kept.
  std::ranges::sort(rows, std::greater(), [](const Row* row) { return std::pair(row->stage, row->stage_time); });
  const auto is_same_time = [](const Row* later, const Row* row) { return later->time <= row->time * (1 + 1e-9); };
  rows.erase(std::unique(rows.begin(), rows.end(), is_same_time), rows.end());
  std::vector<const Row*> kept;
  for (std::size_t i = 0; i < rows.size(); i += 1 + (rows.size() - 1) / most_survey_times) kept.push_back(rows[i]);
  std::ranges::reverse(kept);
  return kept;
}

std::vector<Row*> all_rows(Solution& solution) {
  std::vector<Row*> rows{&solution.initial};
  for (std::vector<Row>* some : {&solution.history, &solution.curves})
    append(rows, transformed(indices_below(some->size()), [&](std::size_t i) { return &(*some)[i]; }));
  for (StageResult& stage : solution.stages) append(rows, {&stage.end, &stage.placed});
  return rows;
}

/// The problem as it was built, for a vertical that gives only its settlement.
Problem following(const Problem& problem, const Solution& main) {
  Problem further = problem;
  further.survey = {};
  further.probes.clear();
  further.reports_consolidation = false;
  further.further_vertical = {main.largest_settlement, main.largest_stress, LoadBound(problem).duration};
  for (Layer& layer : further.layers) layer.name.clear();
  further.stages.resize(main.stages.size());
  for (std::size_t i = 0; i < further.stages.size(); ++i) {
    Stage& stage = further.stages[i];
    stage.until = {};
    stage.duration = std::max(main.stages[i].end.stage_time, 1e-9);
    if (stage.lift && stage.lift->to_level)
      stage.lift->thickness = [fill = main.stages[i].fill](double time) { return (*fill)(time); };
  }
  return further;
}

class FurtherVerticals {
 public:
  FurtherVerticals(const Problem& problem, const SolveOptions& options, Solution& solution)
      : problem_(problem), options_(options), solution_(solution), further_(following(problem, solution)) {}

  void add_named() {
    const Survey& survey = problem_.survey;
    const std::vector<PlanPoint> places = transformed(
        indices_below(survey.named()), [&](std::size_t i) { return survey.position(i, problem_.position); });
    const std::vector<Row*> rows = all_rows(solution_);
    std::vector<Failure> failures;
    for (const Station& station : settle(places, {rows.begin(), rows.end()}, 1, failures)) {
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i]->verticals.push_back(station.settlements[i]);
      if (solution_.residual_settlement) solution_.residual_verticals.push_back(station.residual);
    }
    if (!solution_.failure && !failures.empty()) solution_.failure = std::ranges::min(failures, {}, &Failure::time);
  }

  void add_lines_and_grid() {
    const Survey& survey = problem_.survey;
    const std::vector<const Row*> rows = survey_rows(problem_, solution_);
    SurveyResults& results = solution_.survey;
    further_.output_times = results.times = transformed(rows, &Row::time);
    // The main vertical may hardly move, and errors are to be judged against the site's settlement.
    if (problem_.plan.heaviest_load > 0 && !(survey.lines.empty() && survey.grid_x.empty())) {
      std::vector<Failure> unimportant;
      const Station heaviest =
          settle({problem_.plan.heaviest_place}, rows, slope_tolerance_factor, unimportant).front();
      for (const double settlement : heaviest.settlements)
        further_.further_vertical->settlement = std::fmax(further_.further_vertical->settlement, std::abs(settlement));
      further_.further_vertical->stress = std::max(further_.further_vertical->stress, problem_.plan.heaviest_load);
    }
    for (const SurveyLine& line : survey.lines) {
      results.lines.push_back(survey_line(problem_, line, [&](const std::vector<double>& distances) {
        std::vector<Station> stations =
            settle(transformed(distances, [&](double distance) { return line.at(distance); }), rows,
                   line.is_of_offsets ? slope_tolerance_factor : 1, solution_.lost_stations);
        for (std::size_t i = 0; i < stations.size(); ++i) stations[i].distance = distances[i];
        return stations;
      }));
    }
    std::vector<PlanPoint> places;
    for (const double y : survey.grid_y)
      append(places, transformed(survey.grid_x, [&](double x) { return PlanPoint{x, y}; }));
    results.grid = settle(places, rows, 1, solution_.lost_stations);
  }

 private:
  void solve_one(PlanPoint place, const std::vector<const Row*>& rows, double tolerance_factor,
                 std::span<double> found) const {
    Problem own = further_;
    own.tolerance = std::min(own.tolerance * tolerance_factor, std::max(own.tolerance, 1e-2));
    move_to(own, place);
    SolveOptions options{.dense_output = true,
                         .fixed_cells = options_.fixed_cells,
                         .shortest_interest = options_.shortest_interest,
                         .work_factor = options_.work_factor};
    if (options_.monitor) options.monitor = [this](const Progress& /*now*/) { return options_.monitor({}); };
    const Solution solution = solve(own, options);
    const Failure failure = solution.failure.value_or(Failure{.stage = SIZE_MAX});
    found[slot::cause] = solution.failure ? static_cast<double>(failure.cause) : no_failure;
    found[slot::stage] = static_cast<double>(solution.stages.size());
    found[slot::time] = failure.time;
    found[slot::layer] = static_cast<double>(failure.layer);
    found[slot::mesh_error] = solution.mesh_error * further_.tolerance / own.tolerance;
    found[slot::residual] = solution.residual_settlement.value_or(NAN);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Row& row = *rows[i];
      if (row.stage > failure.stage || (row.stage == failure.stage && row.time >= failure.time)) continue;
      found[slot::first_settlement + i] =
          row.stage == 0 ? 0 : (*solution.stages[row.stage - 1].settlement)(row.stage_time);
    }
  }

  std::vector<Station> settle(const std::vector<PlanPoint>& places, const std::vector<const Row*>& rows,
                              double tolerance_factor, std::vector<Failure>& failures) {
    const std::size_t width = slot::first_settlement + rows.size();
    std::vector<double> numbers(places.size() * width, NAN);
    const auto task = [&](std::size_t i) {
      solve_one(places[i], rows, tolerance_factor, std::span(numbers).subspan(i * width, width));
    };
    if (options_.distribute && !is_stopped()) {
      options_.distribute(places.size(), task, numbers);
    } else {
      for (std::size_t i = 0; i < places.size() && !is_stopped(); ++i) task(i);
    }
    solution_.survey.verticals += places.size();
    return transformed(indices_below(places.size()), [&](std::size_t i) {
      const double* found = &numbers[i * width];
      take_note(found, places[i], failures);
      return Station{places[i], 0, {found + slot::first_settlement, found + width}, found[slot::residual]};
    });
  }

  [[nodiscard]] bool is_stopped() const {
    return solution_.failure && (solution_.failure->cause == Failure::Cause::interrupted ||
                                 solution_.failure->cause == Failure::Cause::interrupted_refinement);
  }

  void take_note(const double* found, PlanPoint place, std::vector<Failure>& failures) {
    using Cause = Failure::Cause;
    if (found[slot::cause] == no_failure) {
      solution_.settlement_error = std::max(solution_.settlement_error, found[slot::mesh_error]);
      solution_.mesh_error = std::max(solution_.mesh_error, found[slot::mesh_error]);
      return;
    }
    const Cause cause =
        std::isnan(found[slot::cause]) ? Cause::interrupted : static_cast<Cause>(static_cast<int>(found[slot::cause]));
    if (cause != Cause::interrupted && cause != Cause::interrupted_refinement) {
      failures.push_back({cause, static_cast<std::size_t>(found[slot::stage]), found[slot::time],
                          static_cast<std::size_t>(found[slot::layer]), NAN, place});
    } else if (!solution_.failure) {
      solution_.failure = {Cause::interrupted, solution_.stages.size(), solution_.stages.back().end.time};
    }
  }

  const Problem& problem_;
  const SolveOptions& options_;
  Solution& solution_;
  Problem further_;
};

/// The surface of finite elements has no steps, and its settlement is known all along it.
void add_line_from_fields(const Problem& problem, Solution& solution) {
  if (problem.survey.lines.empty() || solution.fields.empty()) return;
  std::vector<const Field*> fields;
  for (const Row* row : survey_rows(problem, solution)) {
    const auto field = std::ranges::lower_bound(solution.fields, row->time * (1 - 1e-9), {}, &Field::time);
    if (field != solution.fields.end() && field->time <= row->time * (1 + 1e-9)) fields.push_back(&*field);
  }
  solution.survey.times = transformed(fields, &Field::time);
  const std::vector<double>& radii = solution.grid.radii;
  const auto station_at = [&](double radius) {
    const auto after =
        static_cast<std::size_t>(std::upper_bound(radii.begin() + 1, radii.end() - 1, radius) - radii.begin());
    const double share = (radius - radii[after - 1]) / (radii[after] - radii[after - 1]);
    return Station{{radius}, radius, transformed(fields, [&](const Field* field) {
                     return std::lerp(field->points[after - 1].settlement, field->points[after].settlement, share);
                   })};
  };
  solution.survey.lines = {survey_line(problem, problem.survey.lines.front(),
                                       [&](const auto& distances) { return transformed(distances, station_at); })};
}

}  // namespace

void add_survey(const Problem& problem, const SolveOptions& options, Solution& solution) {
  if (problem.engine == Engine::column) {
    FurtherVerticals verticals(problem, options, solution);
    verticals.add_named();
    if (!solution.failure) verticals.add_lines_and_grid();
  } else if (!solution.failure) {
    add_line_from_fields(problem, solution);
  }
  if (!solution.failure) return;
  solution.survey = {};
  solution.lost_stations.clear();
  solution.residual_settlement.reset();
  solution.residual_verticals.clear();
}

}  // namespace oedo
