#include "studies/hypotheses.hpp"

#include <fmt/core.h>

#include "models/reference_curve.hpp"
#include "solver/initial_state.hpp"
#include "solver/lost_creep.hpp"
#include "studies/rates.hpp"
#include "studies/roots.hpp"
#include "text/format.hpp"

namespace oedo::studies {
namespace {

constexpr double laboratory_height = 0.02;

/// Enough for a curve that is only drawn: it is less than a pixel.
constexpr double plot_tolerance = 1e-3;

/// Stages that only keep the last load become one with it.
void check_and_trim(Problem& problem) {
  if (!problem.any_law(&compression::Traits::creeps))
    throw Unsuitable(
        R"(the soil does not creep, so both hypotheses are the same. Use a model that does, such as "isotache" or "gradual".)");
  std::vector<Stage>& stages = problem.stages;
  if (!stages.back().is_load_step())
    throw Unsuitable(R"(the last stage must be a load that can be held. End with a stage such as stress = "200 kPa".)");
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
  problem.offsets.clear();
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
  return {solution.stages.back().end.stage_time, solution.stages.back().end.strain};
}

/// The stages before the last, as far as they can be solved. There are none if none of them has an `until`.
std::vector<StageResult> earlier_stages(Problem problem, const Workers& workers) {
  problem.stages.pop_back();
  if (std::none_of(problem.stages.begin(), problem.stages.end(), [](const Stage& stage) { return stage.until.any(); }))
    return {};
  Solution solution = solve_for_ends(problem, workers);
  if (solution.failure && !solution.stages.empty()) solution.stages.pop_back();
  return std::move(solution.stages);
}

/// Holds each load for as long as its `until` takes in this soil. Under any other control, the `until` says how far the
/// loading goes, and so it stays.
void fix_dates(Problem& problem, const Workers& workers) {
  const std::vector<StageResult> ends = earlier_stages(problem, workers);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    Stage& stage = problem.stages[i];
    if (!stage.is_load_step() || !stage.until.any()) continue;
    stage.duration = std::max(ends[i].end.stage_time, 1e-6);
    stage.until = {};
  }
}

std::vector<StageDate> stage_dates(const std::array<Problem, 2>& pair, const std::vector<Stage>& given,
                                   const Workers& workers) {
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
  for (Layer& layer : problem.layers) layer.thickness *= scale;
  problem.water_table *= scale;
  for (Layer& layer : problem.layers) {
    layer.head *= scale;
    for (double& pressure : layer.unrest.pressure) pressure *= scale;
  }
  for (Stage& stage : problem.stages) {
    if (stage.water_table) *stage.water_table *= scale;
    if (stage.deposit) *stage.deposit *= scale;
  }
  if (problem.drain) problem.drain->length *= scale;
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
      throw Unsuitable("at one of ⟦--heights⟧, layer." + std::to_string(i + 1) +
                       " weighs more than its preconsolidation pressure or its voids allow. Give an OCR or a POP, or "
                       "lesser heights.");
    }
  }
  return problem;
}

/// A sample from the middle of a layer.
Problem sample_of(const Problem& ground, std::size_t index) {
  const InitialState initial(ground);
  Layer layer = ground.layers[index];
  const InitialPoint middle = initial.at(index, initial.top(index) + layer.thickness / 2);
  layer.thickness = laboratory_height;
  layer.weight = {};
  layer.unrest = {};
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
         std::all_of(specimen.stages.begin(), specimen.stages.end(),
                     [&](const Stage& stage) { return stage.is_load_step() && stage.value <= last.value; });
}

void put_under_a(Layer& layer, double shift) {
  layer.compression = compression::reference_curve(layer.compression, shift, true);
}

/// The shift at which A has B's strain at the end of primary consolidation.
double matching_shift(const Problem& specimen, const Workers& workers) {
  const double target = to_end_of_primary(specimen, workers).strain;
  const auto shortfall = [&](double shift) {
    Problem problem = specimen;
    put_under_a(problem.layers.front(), shift);
    return target - to_end_of_primary(problem, workers).strain;
  };
  const double shift = std::isnan(target) ? NAN : rising_root(shortfall, 1.1, 1.15);
  if (std::isnan(shift)) {
    throw Unsuitable(
        "no end-of-primary curve gives the strain of Hypothesis B in this specimen. Check that ⟦oedo run⟧ can load the "
        "soil well past yield, and give the case a laboratory's height or a higher OCR.");
  }
  return shift;
}

/// Leroueil's test, at rates slow enough for the pore pressure not to hide the answer.
void compare_rates(const Problem& specimen, double shift, const Workers& workers, Comparison& result) {
  Problem under_a = specimen;
  put_under_a(under_a.layers.front(), shift);
  try {
    const double stress = past_yield(specimen, 6);
    const std::array benches{CrsBench(under_a, stress, workers), CrsBench(specimen, stress, workers)};
    for (const double factor : {1e-3, 1e-2, 1e-1, 1.0}) result.rates.push_back({factor * benches[1].likely_rate()});
    workers.each(2 * result.rates.size(), [&](std::size_t task) {
      AtRate& row = result.rates[task / 2];
      const CrsBench& bench = benches.at(task % 2);
      row.preconsolidation.at(task % 2) = apparent_preconsolidation(bench.reduce(bench.run(row.rate, true)));
    });
  } catch (const Unsuitable&) {
    result.warnings.emplace_back(
        "There is no CRS comparison: this specimen cannot be loaded to six times its preconsolidation pressure and "
        "reduced.");
  }
}

void forecast(const std::array<Problem, 2>& pair, const std::vector<double>& dates, const Workers& workers,
              Comparison& result) {
  for (const double date : dates) result.dates.push_back({date});
  workers.each(2, [&](std::size_t which) {
    Problem problem = with_last_load_for(pair.at(which), dates.back());
    problem.output_times = dates;
    const Solution solution = workers.solve(problem, {.curves = true});
    // Only A can lose creep, so only one thread adds this.
    if (const auto lost = lost_creep(problem, solution)) {
      result.warnings.push_back(fmt::format(
          "Under A a small load slows the creep, and so takes about {} off the settlement by the end of stage {}. Join "
          "that load to the one before.",
          format_length(lost->settlement), lost->stage));
    }
    for (std::size_t i = 0; i < solution.history.size(); ++i)
      result.dates[i].settlement.at(which) = solution.history[i].settlement;
    std::erase_if(result.forecasts.at(which) = solution.curves,
                  [&](const Row& row) { return row.time > 1.2 * dates.back(); });
  });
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

std::string short_stages_warning(const std::vector<std::string>& heights, bool is_ground) {
  return fmt::format(
      "At a height of {}, stages before the last end long before primary consolidation does, since they keep their "
      "durations. The soil does not feel those loads in full, so its strain is not that of the case's loading. Give "
      "{}, "
      "or hold each load with until = {{ consolidation = \"99 %\" }}.",
      either(heights), is_ground ? "the ground's own height" : "⟦--one-step⟧ for one load step to the greatest stress");
}

}  // namespace

Comparison compare_hypotheses(Problem problem, bool is_ground, const std::vector<double>& heights,
                              const std::vector<double>& dates, bool own_until, const Workers& workers) {
  check_and_trim(problem);
  std::vector<Problem> scaled;
  scaled.reserve(heights.size());
  for (const double height : heights) scaled.push_back(at_height(problem, height, is_ground));
  const std::vector<Stage> given = problem.stages;
  workers.each(own_until ? 0 : scaled.size() + 1,
               [&](std::size_t i) { fix_dates(i < scaled.size() ? scaled[i] : problem, workers); });

  Comparison result{.shifts = std::vector<double>(problem.layers.size(), NAN),
                    .own_loading = !is_ground && ends_on_virgin_line(problem),
                    .matched_height = is_ground ? laboratory_height : problem.height(),
                    .own_until = own_until};
  const auto specimen_of = [&](std::size_t layer) { return is_ground ? sample_of(problem, layer) : problem; };
  workers.each(problem.layers.size(), [&](std::size_t layer) {
    if (!problem.layers[layer].compression->traits().creeps) return;
    result.shifts[layer] = 1;  // A drained layer has no primary consolidation to match.
    if (problem.layers[layer].drained) return;
    Problem specimen = specimen_of(layer);
    if (!result.own_loading)
      specimen.stages = doubling_loads(specimen.initial_stress, past_yield(specimen, 3), infinity);
    result.shifts[layer] = matching_shift(specimen, workers);
  });
  const auto pair_of = [&](const Problem& under_b) {
    std::array pair{under_b, under_b};
    for (std::size_t i = 0; i < result.shifts.size(); ++i) {
      if (!std::isnan(result.shifts[i])) put_under_a(pair[0].layers[i], result.shifts[i]);
    }
    return pair;
  };

  for (const double height : heights) result.heights.push_back({height});
  const auto outcome = [&](std::size_t task) -> Consolidation& { return result.heights[task / 2].under.at(task % 2); };
  const std::size_t tasks = 2 * heights.size();
  workers.each(tasks, [&](std::size_t task) {
    outcome(task) = to_end_of_primary(pair_of(scaled[task / 2]).at(task % 2), workers);
  });
  double longest = 0;
  for (std::size_t task = 0; task < tasks; ++task) longest = std::fmax(longest, outcome(task).end_of_primary);
  std::vector<char> is_short(tasks);
  workers.each(longest > 0 ? tasks : 0, [&](std::size_t task) {
    Problem plotted = with_last_load_for(pair_of(scaled[task / 2]).at(task % 2), 30 * longest);
    plotted.tolerance = std::max(plotted.tolerance, plot_tolerance);
    Solution solution = workers.solve(plotted);
    is_short[task] = static_cast<char>(cuts_a_stage_short(solution, problem.initial_stress));
    outcome(task).rows = std::move(solution.history);
    std::erase_if(outcome(task).rows,
                  [&](const Row& row) { return row.stage != problem.stages.size() || row.stage_time <= 0; });
  });
  std::vector<std::string> too_thick;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    // A ground's own stages are as they will be built.
    const bool is_as_built = is_ground && std::abs(heights[i] / problem.height() - 1) < 1e-6;
    if (is_short[2 * i + 1] != 0 && !is_as_built) too_thick.push_back(format_length(heights[i]));
  }
  if (!too_thick.empty()) result.warnings.push_back(short_stages_warning(too_thick, is_ground));
  result.stage_ends = stage_dates(pair_of(problem), given, workers);
  if (!dates.empty()) forecast(pair_of(problem), dates, workers, result);

  std::size_t thickest = 0;
  const auto creeping = [&](std::size_t i) { return std::isnan(result.shifts[i]) ? 0 : problem.layers[i].thickness; };
  for (std::size_t i = 0; i < problem.layers.size(); ++i) thickest = creeping(i) > creeping(thickest) ? i : thickest;
  compare_rates(specimen_of(thickest), result.shifts[thickest], workers, result);
  return result;
}

}  // namespace oedo::studies
