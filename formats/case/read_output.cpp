#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

bool places_fill(const Stage& stage, const Problem& problem) {
  return std::ranges::any_of(stage.loads,
                             [&](const Placement& one) { return problem.loads[one.load].kind == Load::Kind::fill; });
}

void read_residual(Section& output, Problem& problem) {
  problem.residual_after = output.number(key::residual_after);
  if (*problem.residual_after >= problem.longest_run() * (1 - same_time)) {
    output.refuse(key::residual_after, fmt::format("must be before the last stage ends, at {}. Lengthen that stage.",
                                                   format_time(problem.longest_run())));
  }
  double start = 0;
  for (std::size_t i = 0; i < problem.stages.size() && std::isfinite(start); start += problem.stages[i++].duration) {
    const Stage& stage = problem.stages[i];
    if (!(stage.lift || places_fill(stage, problem)) || start + stage.ramp <= *problem.residual_after * (1 + 1e-9))
      continue;
    output.note(key::residual_after, Note::warning("residual-includes-fill", {{"stage", i + 1}}));
    return;
  }
}

void read_output_times(Section& output, Problem& problem) {
  output.limit(key::times, most_output_times);
  problem.output_times = output.numbers(key::times);
  const std::vector<double>& times = problem.output_times;
  if (const auto at = std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()); at != times.end()) {
    output.refuse(key::times,
                  fmt::format("must rise, but {} follows {}. Times count from the start of the run, not of a stage.",
                              format_time(at[1]), format_time(at[0])));
  }
  const double longest = problem.longest_run();
  if (times.back() > longest * (1 + same_time)) {
    output.refuse(key::times, fmt::format("goes on to {}, but the last stage ends at {}. Remove the later times (or "
                                          "all of them, with ⟦--set output.times=⟧), or lengthen a stage.",
                                          format_time(times.back()), format_time(longest)));
  }
}

/// Depths or radii, which must lie in the soil.
std::vector<double> read_places(Section& output, const Key& key, double low, double high) {
  output.limit(key, most_probes);
  std::vector<double> places = output.numbers(key);
  for (double& place : places) {
    if (!Range{low * (1 - 1e-9), high * (1 + 1e-9)}.contains(place)) {
      output.refuse(key, fmt::format("must lie in the soil, from {} to {}.", format_length(low), format_length(high)));
    }
    place = std::clamp(place, low, high);
  }
  return places;
}

}  // namespace

void read_output(Section& root, Case& result) {
  Section output = root.optional_section(key::output, key::of_output);
  Problem& problem = result.problem;
  if (output.has(key::times)) read_output_times(output, problem);
  read_survey(root, output, problem);
  if (output.has(key::residual_after)) read_residual(output, problem);
  if (const std::optional<double> count = output.optional_number(key::sublayers)) {
    if (!result.is_ground) output.refuse(key::sublayers, "is for a [ground]. Remove it.");
    if (*count != std::floor(*count)) output.refuse(key::sublayers, "must be a whole number.");
    problem.sublayers = static_cast<std::size_t>(*count);
  }

  std::vector<double> radii;
  const bool has_section = (problem.diameter && problem.engine != Engine::column) ||
                           (problem.has_finite_fill() && problem.engine == Engine::coupled);
  if ((problem.drain || has_section) && output.has(key::radii)) {
    radii =
        read_places(output, key::radii, problem.drain ? problem.drain->cell.drain_radius : 0, problem.outer_radius());
  }
  const bool has_depths = output.has(key::depths);
  if (has_depths && radii.empty() && problem.free_strain() && problem.engine == Engine::column)
    output.refuse(key::depths, "needs radii too, in free strain.");
  for (const double depth :
       has_depths ? read_places(output, key::depths, 0, problem.height()) : std::vector{problem.transducer().depth}) {
    if (problem.probes.size() + radii.size() > most_probes)
      output.refuse_section(
          fmt::format("has a probe at each depth and radius, and may have at most {}. Use fewer.", most_probes));
    const std::string at_depth = has_depths ? "z = " + format_length(depth) : "";
    if (has_depths && radii.empty()) {
      problem.probes.push_back({depth});
      result.probe_names.push_back(at_depth);
    }
    for (const double radius : radii) {
      problem.probes.push_back({depth, radius});
      result.probe_names.push_back(at_depth + (has_depths ? ", r = " : "r = ") + format_length(radius));
    }
  }
  output.finish(output.unread(key::slope_length) ? "under a wide load" : "without a [drain]");
  // Left to choose, a run has some 300 rows to a stage, and fewer once there are many stages.
  const std::size_t stages = problem.stages.size();
  const std::size_t rows = problem.output_times.empty() ? 300 * std::min<std::size_t>(stages, 100) + stages
                                                        : std::max(problem.output_times.size(), stages);
  if (problem.reports_layers() && problem.layers.size() * rows > 5 * most_probe_rows) {
    output.refuse_section(
        fmt::format("would give {} layers in about {} rows, which may be at most {} values. Leave the "
                    "layers unnamed, or use fewer times or stages.",
                    problem.layers.size(), rows, 5 * most_probe_rows));
  }
  if (problem.survey.points.size() * rows > 5 * most_probe_rows) {
    output.refuse(
        key::points,
        fmt::format("would give about {} rows, and points times rows may be at most {}. Use fewer points or times.",
                    rows, 5 * most_probe_rows));
  }
  if (problem.probes.size() * rows > most_probe_rows) {
    output.refuse_section(fmt::format(
        "has {} probes and about {} rows, and probes times rows may be at most {}. Use fewer probes, times or stages.",
        problem.probes.size(), rows, most_probe_rows));
  }
}

}  // namespace oedo
