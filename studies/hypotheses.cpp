#include "studies/hypotheses.hpp"

#include "models/lists.hpp"
#include "solver/hypothesis.hpp"
#include "studies/rates.hpp"
#include "studies/roots.hpp"

namespace oedo::studies {
namespace {

/// The last load is followed for this many times the longest primary consolidation.
constexpr double plotted_times = 30;

/// No laboratory specimen is thicker [m].
constexpr double tallest_test = 0.5;

/// Stages that only keep the last load become one with it.
void check_and_trim(Problem& problem) {
  if (!problem.any_law(&compression::Traits::creeps)) throw Unsuitable(Note::error("soil-does-not-creep"));
  if (problem.engine == Engine::coupled) throw Unsuitable(Note::error("coupled-has-no-hypothesis-a"));
  std::vector<Stage>& stages = problem.stages;
  if (!stages.back().is_load_step()) throw Unsuitable(Note::error("last-stage-not-a-load"));
  while (stages.size() > 1) {
    const Stage& before = stages[stages.size() - 2];
    const Stage& last = stages.back();
    const bool same =
        last.control == Control::hold || (before.control == Control::stress && before.value == last.value);
    const bool stops_topping_up = before.lift && before.lift->to_level;
    if (!before.is_load_step() || !same || stops_topping_up || before.vacuum != last.vacuum || last.changes_site())
      break;
    stages.pop_back();
  }
  problem.friction.reset();
  problem.compliance = 0;
  problem.output_times.clear();
  problem.probes.clear();
  problem.survey = {};
  problem.residual_after.reset();
}

Problem with_last_load_for(Problem problem, double duration) {
  Stage& last = problem.stages.back();
  last.duration = std::max(duration, last.ramp);
  last.until = {};
  if (std::isinf(duration)) last.until.consolidation = end_of_primary_degree;
  return problem;
}

/// With no rows to report, the mesh need not resolve the first instants of each stage.
Solution solve_for_ends(Problem problem, const Workers& workers) {
  problem.output_times = {0};
  return workers.solve(problem);
}

Consolidation to_end_of_primary(const Problem& problem, const Workers& workers) {
  const Solution solution = solve_for_ends(with_last_load_for(problem, infinity), workers);
  if (solution.failure) return {.failure = solution.failure};
  const Row& end = solution.stages.back().end;
  return {end.stage_time, end.strain, std::nullopt, end, end.effective_stress - solution.initial.effective_stress};
}

/// Holds each load for as long as its `until` takes in this soil. Under any other control, the `until` says how far the
/// loading goes, and so it stays.
void fix_dates(Problem& problem, const Workers& workers) {
  Problem earlier = problem;
  earlier.stages.pop_back();
  if (std::ranges::none_of(earlier.stages, [](const Stage& stage) { return stage.until.any(); })) return;
  Solution solution = solve_for_ends(earlier, workers);
  std::vector<StageResult>& ends = solution.stages;
  if (solution.failure && !ends.empty()) ends.pop_back();
  for (std::size_t i = 0; i < ends.size(); ++i) {
    Stage& stage = problem.stages[i];
    if (!stage.is_load_step() || !stage.until.any()) continue;
    stage.duration = std::max(ends[i].end.stage_time, 1e-6);
    stage.until = {};
  }
}

std::vector<StageDate> stage_dates(const ProblemPair& pair, const std::vector<Stage>& given, const Workers& workers) {
  std::vector<StageDate> dates;
  for (std::size_t i = 0; i + 1 < given.size(); ++i) {
    if (given[i].until.any()) dates.push_back({i + 1});
  }
  workers.each(dates.empty() ? 0 : 2, [&](std::size_t which) {
    Problem problem = pair.at(which);
    problem.stages.resize(dates.back().stage);
    const Solution solution = solve_for_ends(problem, workers);
    for (StageDate& date : dates) {
      if (!solution.failure || date.stage < solution.failure->stage)
        date.time.at(which) = solution.stages[date.stage - 1].end.time;
    }
  });
  return dates;
}

/// A specimen keeps its shape, drain and all. In the ground the drains keep their spacing.
Problem at_height(Problem problem, double height, bool is_ground) {
  const double scale = height / problem.height();
  problem.water_table *= scale;
  for (Layer& layer : problem.layers) {
    layer.thickness *= scale;
    layer.head *= scale;
    for (double& pressure : layer.initial_excess.pressure) pressure *= scale;
  }
  for (Stage& stage : problem.stages) {
    if (stage.water_table) *stage.water_table *= scale;
    if (stage.deposit) *stage.deposit *= scale;
    if (stage.excavation) *stage.excavation *= scale;
    for (HeadChange& change : stage.heads) change.rise *= scale;
  }
  problem.influence_depth *= scale;
  for (Load& load : problem.loads) {
    load.depth *= scale;
    load.floor *= scale;
  }
  if (problem.drain) {
    problem.drain->length *= scale;
    problem.drain->top *= scale;
  }
  if (problem.diameter && !is_ground) *problem.diameter *= scale;
  if (problem.drain && !is_ground) {
    UnitCell& cell = problem.drain->cell;
    for (double* radius : {&cell.drain_radius, &cell.outer_radius, &cell.smear_radius}) *radius *= scale;
  }
  const InitialState initial(problem);
  for (std::size_t i = 0; is_ground && i < problem.layers.size(); ++i) {
    const InitialPoint base = initial.at(i, initial.top(i + 1));
    if (base.preconsolidation < base.stress * (1 - 1e-9) ||
        (problem.layers[i].has_void_ratio() && base.void_ratio <= 0)) {
      throw Unsuitable(Note::error("too-heavy-at-height", {{"height", height, Measure::length}, {"layer", i + 1}}));
    }
  }
  return problem;
}

/// A sample from the middle of a layer.
Problem sample_of(const Problem& ground, std::size_t index) {
  const InitialState initial(ground);
  Layer layer = ground.layers[index];
  const InitialPoint middle = initial.at(index, initial.top(index) + layer.thickness / 2);
  layer.thickness = layer.creep->test_height.value_or(usual_test_height);
  layer.varying = nullptr;
  layer.weight = {};
  layer.initial_excess = {};
  layer.drained = false;
  layer.head = 0;
  return {.layers = {layer},
          .initial_stress = middle.stress,
          .water_unit_weight = ground.water_unit_weight,
          .kinematics = ground.kinematics,
          .tolerance = ground.tolerance};
}

/// A multiple of the yield stress, but well within a measured curve.
double past_yield(const Problem& specimen, double factor) {
  return std::min(factor * yield_stress(specimen),
                  0.7 * specimen.layers.front().compression->traits().preconsolidations.high);
}

/// Only a last load that is the greatest, and well past yield, shows where the virgin line is.
bool ends_on_virgin_line(const Problem& specimen) {
  const Stage& last = specimen.stages.back();
  return last.control == Control::stress && last.value >= 1.5 * yield_stress(specimen) &&
         std::ranges::all_of(specimen.stages,
                             [&](const Stage& stage) { return stage.is_load_step() && stage.value <= last.value; });
}

Problem under(std::size_t which, Problem problem) {
  apply_hypothesis(problem, both_hypotheses.at(which));
  return problem;
}

ProblemPair under_both(const Problem& problem) {
  return {under(0, problem), under(1, problem)};
}

/// The test_height with which A has B's strain at the end of primary consolidation, in this specimen.
double matching_test_height(Problem specimen, const Workers& workers) {
  LayerCreep& creep = *specimen.layers.front().creep;
  const CurveShift usual = curve_shift(specimen, specimen.layers.front());
  const std::size_t derived = creep.curve_at == CurveAt::reference_time ? 0 : 1;
  std::array<double, 2> strains{};
  strains.at(1 - derived) = to_end_of_primary(under(1 - derived, specimen), workers).strain;
  const auto shortfall = [&](double shift) {
    creep.test_height = usual.height_for(shift);
    strains.at(derived) = to_end_of_primary(under(derived, specimen), workers).strain;
    return strains[1] - strains[0];
  };
  const double shift = std::isnan(strains.at(1 - derived)) ? NAN : rising_root(shortfall, 1.1, 1.15);
  if (std::isnan(shift)) throw Unsuitable(Note::error("hypotheses-not-matched"));
  return usual.height_for(shift);
}

/// Leroueil's test, at rates slow enough for the pore pressure not to hide the answer.
void compare_rates(const Problem& specimen, const Workers& workers, Comparison& result) {
  const ProblemPair pair = under_both(specimen);
  try {
    const double stress = past_yield(specimen, 6);
    const std::array benches{CrsBench(pair[0], stress, workers), CrsBench(pair[1], stress, workers)};
    for (const double factor : {1e-3, 1e-2, 1e-1, 1.0, 3.0})
      result.rates.push_back({factor * benches[1].likely_rate()});
    workers.each(2 * result.rates.size(), [&](std::size_t task) {
      AtRate& row = result.rates[task / 2];
      const CrsBench& bench = benches.at(task % 2);
      row.preconsolidation.at(task % 2) = apparent_preconsolidation(bench.reduce(bench.run(row.rate, true)));
    });
  } catch (const Unsuitable&) {
    result.notes.push_back(Note::info("no-crs-comparison"));
  }
}

/// The last load is held to the last date, or past it if the date of that load is not known beforehand.
Problem with_dates(Problem problem, const std::vector<double>& dates) {
  problem.stages.back().duration = 0;
  const bool is_dated = std::none_of(problem.stages.begin(), problem.stages.end() - 1,
                                     [](const Stage& stage) { return stage.until.any(); });
  const double left = dates.back() - (is_dated ? problem.longest_run() : 0);
  problem = with_last_load_for(problem, left > 0 ? left : dates.back());
  problem.output_times = dates;
  return problem;
}

/// Whether a stage before the last ends with over half of its change of load still on the pore water.
bool cuts_a_stage_short(const Solution& solution, double stress) {
  for (std::size_t i = 0; i + 1 < solution.stages.size(); ++i) {
    const Row& end = solution.stages[i].end;
    const double change = end.total_stress - stress;
    if (std::abs(change) > 0.01 * stress && end.mean_excess_pressure / change > 0.5) return true;
    stress = end.total_stress;
  }
  return false;
}

/// Returns the longest time of primary consolidation.
double compare_heights(const std::vector<Problem>& scaled, const Problem& own, bool is_ground, const Workers& workers,
                       Comparison& result) {
  const auto outcome = [&](std::size_t task) -> Consolidation& { return result.heights[task / 2].under.at(task % 2); };
  const auto problem_of = [&](std::size_t task) { return under(task % 2, scaled[task / 2]); };
  const std::size_t tasks = 2 * scaled.size();
  workers.each(tasks, [&](std::size_t task) { outcome(task) = to_end_of_primary(problem_of(task), workers); });
  double longest = 0;
  for (std::size_t task = 0; task < tasks; ++task) longest = std::fmax(longest, outcome(task).end_of_primary);
  std::vector<char> is_short(tasks);
  workers.each(longest > 0 ? tasks : 0, [&](std::size_t task) {
    Problem plotted = with_last_load_for(problem_of(task), plotted_times * longest);
    plotted.tolerance = std::max(plotted.tolerance, plot_tolerance);
    Solution solution = workers.solve(plotted);
    is_short[task] = static_cast<char>(cuts_a_stage_short(solution, own.initial_stress));
    outcome(task).rows = std::move(solution.history);
    std::erase_if(outcome(task).rows,
                  [&](const Row& row) { return row.stage != own.stages.size() || row.stage_time <= 0; });
  });
  std::vector<double> too_thick;
  for (std::size_t i = 0; i < scaled.size(); ++i) {
    // A ground's own stages are as they will be built.
    const bool is_as_built = is_ground && std::abs(scaled[i].height() / own.height() - 1) < 1e-6;
    if (is_short[2 * i + 1] != 0 && !is_as_built) too_thick.push_back(scaled[i].height());
  }
  if (!too_thick.empty())
    result.notes.push_back(Note::warning("stages-end-before-primary",
                                         {{"heights", too_thick, Measure::length}, {"is_ground", is_ground}}));
  return longest;
}

std::size_t thickest_creeping_layer(const Problem& problem) {
  const auto creeping = [](const Layer& layer) { return layer.creep ? layer.thickness : 0; };
  const auto thickest = std::ranges::max_element(problem.layers, {}, creeping);
  return static_cast<std::size_t>(thickest - problem.layers.begin());
}

void match_in_specimen(Problem& problem, const Workers& workers, Comparison& result) {
  result.is_matched = true;
  const bool own_loading = ends_on_virgin_line(problem);
  result.notes.push_back(Note::info("matched-in-specimen", {{"own_loading", own_loading}}));
  Problem specimen = problem;
  if (!own_loading) specimen.stages = doubling_loads(specimen.initial_stress, past_yield(specimen, 3), infinity);
  problem.layers.front().creep->test_height = matching_test_height(specimen, workers);
  if (problem.height() > tallest_test)
    result.notes.push_back(Note::warning("matched-in-thick-specimen", {{"height", problem.height(), Measure::length}}));
}

void compare_dates(const std::vector<double>& dates, Comparison& result) {
  for (const double date : dates) result.dates.push_back({date});
  for (std::size_t which = 0; which < 2; ++which) {
    const std::vector<Row>& rows = result.histories.at_dates.at(which);
    for (std::size_t i = 0; i < std::min(rows.size(), dates.size()); ++i)
      result.dates[i].settlement.at(which) = rows[i].settlement;
  }
}

}  // namespace

Comparison compare_hypotheses(Problem problem, const ComparisonPlan& plan, const Workers& workers) {
  Comparison result;
  if (problem.friction || problem.compliance > 0) result.notes.push_back(Note::info("apparatus-left-out"));
  if (problem.stages.size() > 1) result.notes.push_back(Note::info("primary-from-last-load"));
  if (problem.drain && !plan.is_ground) result.notes.push_back(Note::info("drain-scales-with-height"));
  check_and_trim(problem);
  if (!plan.is_ground && !problem.layers.front().creep->test_height) match_in_specimen(problem, workers, result);
  apply_hypothesis(problem, Hypothesis::b);

  std::vector<Problem> scaled =
      transformed(plan.heights, [&](double height) { return at_height(problem, height, plan.is_ground); });
  const std::vector<Stage> given = problem.stages;
  workers.each(plan.own_until ? 0 : scaled.size() + 1,
               [&](std::size_t i) { fix_dates(i < scaled.size() ? scaled[i] : problem, workers); });

  for (const double height : plan.heights) result.heights.push_back({height});
  const double longest = compare_heights(scaled, problem, plan.is_ground, workers, result);
  result.stage_ends = stage_dates(under_both(problem), given, workers);
  if (!result.stage_ends.empty())
    result.notes.push_back(Note::info(plan.own_until ? "own-end-dates" : "shared-end-dates"));

  const bool has_dates = !plan.dates.empty();
  if (!has_dates && result.heights.back().under[1].end_of_primary == 0)
    throw Unsuitable(Note::error("last-stage-adds-no-load"));
  result.cases = under_both(has_dates ? with_dates(problem, plan.dates) : with_last_load_for(problem, infinity));
  const ProblemPair shown =
      has_dates ? result.cases : under_both(with_last_load_for(scaled.back(), plotted_times * std::max(longest, 1.0)));
  result.histories = follow_both(shown, workers);
  append(result.notes, result.histories.warnings);
  compare_dates(plan.dates, result);
  if (plan.is_ground) result.separations = separations(result.histories, plan.accuracy);

  const auto same = std::ranges::find_if(
      result.heights, [&](const AtHeight& at) { return std::abs(at.height / shown[1].height() - 1) < 1e-9; });
  const Consolidation primary = same != result.heights.end() ? same->under[0] : to_end_of_primary(shown[0], workers);
  result.surcharges = try_surcharges(shown, primary.end, primary.added_stress, workers);
  compare_rates(plan.is_ground ? sample_of(problem, thickest_creeping_layer(problem)) : problem, workers, result);
  return result;
}

}  // namespace oedo::studies
