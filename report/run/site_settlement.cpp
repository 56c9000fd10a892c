#include <cmath>

#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"
#include "solver/site_results.hpp"

namespace oedo::report {
namespace {

constexpr std::size_t most_layers = 7;

struct Curve {
  Label name;
  std::function<double(const Row&)> value;
};

/// What loads the ground: the fill, or else a stress that changes.
std::optional<Curve> loading(const Problem& problem) {
  if (problem.fill && problem.loads.empty()) return Curve{with_unit("Fill", unit::m), &Row::fill};
  if (!problem.loads.empty() ||
      std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.control != Control::hold; }))
    return Curve{with_unit("Load", unit::kPa), &Row::total_stress};
  return std::nullopt;
}

/// A logarithmic axis is in days, and leaves out the first moments, which would take up most of it.
Plot time_plot(const Run& run, bool logarithmic, const Axis& axis, const std::vector<Curve>& curves,
               const std::optional<Curve>& above) {
  const double end = run.solution.stages.back().end.time;
  const DisplayUnit unit = logarithmic ? DisplayUnit{"d", day} : unit::of_times({end}, true);
  const double start = logarithmic ? std::min(0.1 * day, end / 1000) : 0;
  const std::vector<Row>& all = run.solution.dense_rows();
  const std::span<const Row> rows{
      std::to_address(std::partition_point(all.begin(), all.end(), [&](const Row& row) { return row.time < start; })),
      std::to_address(all.end())};
  const auto line = [&](const Curve& curve) {
    return series(
        curve.name, rows, [&](const Row& row) { return row.time / unit.size; }, curve.value);
  };
  Plot plot{.name = logarithmic ? "Log time" : "Time",
            .x = {.label = with_unit("Time", unit), .logarithmic = logarithmic, .from_zero = true},
            .y = axis};
  for (const Curve& curve : curves) plot.series.push_back(line(curve));
  if (above) plot.above = {{.label = above->name, .from_zero = true}, line(*above)};
  return plot;
}

Figure history(const Run& run, std::string title, Phrase caption, const Axis& axis, const std::vector<Curve>& curves,
               const std::optional<Curve>& above = {}) {
  return {std::move(title),
          std::move(caption),
          {time_plot(run, true, axis, curves, above), time_plot(run, false, axis, curves, above)}};
}

Phrase place(const Problem& problem) {
  if (is_plan_site(problem)) return say(" At {}.", place_text(problem.position));
  return problem.has_finite_fill() ? " On the centre line." : "";
}

Phrase probe_name(const Probe& probe) {
  return site_length(probe.depth) + " deep" + (probe.radius ? ", radius " + site_length(*probe.radius) : "");
}

}  // namespace

Figure site_settlement(const Run& run) {
  const Problem& problem = run.input.problem;
  std::vector<Curve> curves{{"Surface", &Row::settlement}};
  for (const std::size_t i : spread(problem.probes.size(), most_probes)) {
    if (problem.probes[i].depth < problem.height())
      curves.push_back({probe_name(problem.probes[i]), [i](const Row& row) { return row.probes[i].settlement; }});
  }
  std::string caption = "The whole run.";
  if (loading(problem))
    caption += problem.fill && problem.loads.empty() ? " Above it is the thickness of the fill."
                                                     : " Above it is the load, without any vacuum.";
  Figure figure =
      history(run, "Settlement history", caption + place(problem), settlement_axis(), curves, loading(problem));
  const double end = run.solution.stages.back().end.time;
  if (const double date = problem.residual_after.value_or(0); date > 0 && date <= end) {
    const std::string label = "Residual from " + format_field_time(date);
    figure.plots[0].mark = {date / day, label};
    figure.plots[1].mark = {date / unit::of_times({end}, true).size, label};
  }
  return figure;
}

Figure site_stresses(const Run& run) {
  const Problem& problem = run.input.problem;
  std::vector<Curve> curves{{"Total stress", &Row::total_stress},
                            {"Mean u", &Row::mean_excess_pressure},
                            {"Base u", &Row::base_excess_pressure}};
  for (const std::size_t i : spread(problem.probes.size(), most_probes)) {
    curves.push_back(
        {"u at " + probe_name(problem.probes[i]), [i](const Row& row) { return row.probes[i].excess_pressure; }});
  }
  return history(run, "Stress history",
                 "The total stress on the surface, and the excess pore pressure u." + place(problem),
                 {.label = with_unit("Stress or pressure", unit::kPa), .from_zero = true}, curves);
}

Figure layer_settlements(const Run& run) {
  const Problem& problem = run.input.problem;
  const std::vector<double>& last = run.solution.stages.back().end.layers;
  if (last.size() < 2) return {};
  std::vector<std::size_t> shown = indices_below(last.size());
  std::ranges::stable_sort(shown, std::greater(), [&](std::size_t i) { return std::abs(last[i]); });
  shown.resize(std::min(shown.size(), most_layers));
  std::sort(shown.begin(), shown.end());
  std::vector<Curve> curves;
  curves.reserve(shown.size());
  for (const std::size_t i : shown)
    curves.push_back({short_name(problem, i), [i](const Row& row) { return row.layers[i]; }});
  Phrase caption = "How much thinner each has become." + place(problem);
  if (shown.size() < last.size())
    caption += fmt::format(" These are the {} that move most; the table of the soils has all.", shown.size());
  return history(run, "Settlement of each layer", caption, settlement_axis(), curves, loading(problem));
}

Figure site_consolidation(const Run& run) {
  const Problem& problem = run.input.problem;
  if (run.solution.initial.consolidation.empty()) return {};
  const Axis axis{.label = "Degree of consolidation (%)", .downward = true, .from_zero = true};
  const auto degree = [](std::size_t which, double Degrees::*kind) {
    return [=](const Row& row) { return 100 * row.consolidation[which].*kind; };
  };
  std::vector<Curve> curves{{"By pressure", degree(0, &Degrees::by_pressure)},
                            {"By settlement", degree(0, &Degrees::by_settlement)}};
  const studies::HandCalculation& hand = run.sheet.value().hand;
  constexpr std::size_t most_hand_terms = 1000;
  if (!hand.obstacle && hand.zones.size() * hand.loads.size() <= most_hand_terms)
    curves.push_back({"By hand", [&](const Row& row) { return 100 * hand.at(row.time).degree; }});
  Figure figure = history(run, "Degree of consolidation",
                          "By pressure it is against the load placed so far, and by settlement against the final "
                          "settlement with no creep." +
                              place(problem),
                          axis, curves, loading(problem));
  for (const auto& [name, kind] : {std::pair{"Each layer, by pressure", &Degrees::by_pressure},
                                   {"Each layer, by settlement", &Degrees::by_settlement}}) {
    curves.clear();
    for (const std::size_t i : spread(problem.tracked_layers(), most_layers)) {
      if (!problem.layers[i].drained) curves.push_back({short_name(problem, i), degree(1 + i, kind)});
    }
    if (curves.size() > 1) figure.plots.emplace_back(time_plot(run, true, axis, curves, loading(problem))).name = name;
  }
  return figure;
}

Figure point_settlements(const Run& run) {
  const Survey& survey = run.input.problem.survey;
  if (survey.points.empty()) return {};
  const std::vector<Curve> curves = transformed(spread(survey.points.size(), most_layers), [&](std::size_t i) {
    return Curve{verbatim(survey.points[i].name),
                 [which = survey.offsets.size() + i](const Row& row) { return row.verticals[which]; }};
  });
  return history(run, "Settlement at the points",
                 curves.size() < survey.points.size() ? fmt::format("{} of them; history.csv has all.", curves.size())
                                                      : "The whole run.",
                 settlement_axis(), curves);
}

Figure growing_deposit(const Run& run) {
  const Problem& problem = run.input.problem;
  if (!problem.grows()) return {};
  // With ground below it, the deposit's own compression is known only if the layers are reported.
  const bool own = problem.layers.size() == 1 || problem.reports_layers();
  const Curve now{own ? "Thickness" : "Surface",
                  [](const Row& row) { return row.deposit - (row.layers.empty() ? row.settlement : row.layers[0]); }};
  Figure figure =
      history(run, "Thickness of the deposit",
              own ? "As laid, before any compression, and as it stands."
                  : "As laid, before any compression; and its surface, above where its base began.",
              {.label = with_unit("Thickness", unit::m), .from_zero = true}, {{"As laid", &Row::deposit}, now});
  std::swap(figure.plots[0], figure.plots[1]);
  return figure;
}

}  // namespace oedo::report
