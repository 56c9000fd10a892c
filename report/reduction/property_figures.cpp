#include <functional>
#include <utility>

#include "report/reduction/figures.hpp"

namespace oedo::report {
namespace {

using lab::Found;
using lab::Step;
using Style = Series::Style;

/// A point for each step that has a value, told apart by how the step loads the soil, and by doubt. `across` is given
/// the step's place.
template <class Across, class Value>
Plot by_step(Plot plot, const std::vector<Step>& steps, Across across, Value value) {
  plot.series = {{.name = "First loading", .style = Style::line_and_points, .colour = 0},
                 {.name = "Unloading", .style = Style::points, .colour = 1},
                 {.name = "Reloading", .style = Style::points, .colour = 2},
                 {.name = "In doubt", .style = Style::faint_points}};
  double greatest = 0;
  std::size_t last_drawn = 0;
  for (std::size_t n = 0; n < steps.size(); ++n) {
    const Step& step = steps[n];
    const Found found = std::invoke(value, step);
    const bool is_new = step.stress.value > lab::new_stress * greatest;
    greatest = std::fmax(greatest, step.stress.value);
    const double x = across(n);
    if (!found || !std::isfinite(x) || (plot.y.logarithmic && found.value <= 0) || (plot.x.logarithmic && x <= 0))
      continue;
    const bool unloads = step.stress.value < step.previous_stress.value;
    Series& series = plot.series[found.is_sure() ? (unloads ? 1 : (is_new ? 0 : 2)) : 3];
    if (series.style == Style::line_and_points) {
      if (n > last_drawn + 1) lift_pen(series);
      last_drawn = n;
    }
    add_point(series, x, on(plot.y, found.value));
  }
  return plot;
}

Figure permeability_figure(const lab::Reduction& test) {
  const std::vector<Step>& steps = test.steps;
  const auto state = [&](std::size_t n) { return state_at(test, (steps[n].start_strain + steps[n].strain.value) / 2); };
  const Plot axes{.x = test.specimen.void_ratio ? void_ratio_axis : strain_axis, .y = permeability_axis(test)};
  Figure figure{.caption = "At the middle of each step."};
  add_plot(figure, by_step(axes, steps, state, &Step::permeability));
  return against_permeability(test, std::move(figure));
}

}  // namespace

void add_plot(Figure& figure, Plot plot) {
  std::erase_if(plot.series, [](const Series& series) { return series.x.empty(); });
  if (plot.series.empty()) return;
  // A legend of one entry is not shown.
  if (plot.series.front().style == Style::faint_points) write_in_corner(plot, {"All of these are in doubt"});
  figure.plots.push_back(std::move(plot));
}

Axis permeability_axis(const lab::Reduction& test) {
  return {.label = with_unit(is_radial(test) ? "k_{h}" : "k", unit::m_per_s), .logarithmic = true};
}

Axis cv_axis(const lab::Reduction& test) {
  return {.label = with_unit(is_radial(test) ? "c_{h}" : "c_{v}", unit::m2_per_year), .logarithmic = true};
}

Figure against_permeability(const lab::Reduction& test, Figure figure) {
  figure.title = test.specimen.void_ratio ? "Void ratio against permeability" : "Strain against permeability";
  for (Plot& plot : figure.plots) {
    std::swap(plot.x, plot.y);
    for (Series& series : plot.series) std::swap(series.x, series.y);
    Phrases lines = transformed(std::exchange(plot.notes, {}), &Annotation::text);
    if (lines.empty() && test.curve.ck) lines = {stated(is_radial(test) ? "C_{kh}" : "C_{k}", test.curve.ck)};
    write_in_corner(plot, lines);
  }
  return figure;
}

std::vector<Figure> property_figures(const lab::Reduction& test) {
  const std::vector<Step>& steps = test.steps;
  if (steps.size() < 2) return {};
  const Axis mean_axis{.label = with_unit("Mean stress of the step", unit::kPa), .logarithmic = true};
  const auto mean = [&](std::size_t n) { return (steps[n].previous_stress.value + steps[n].stress.value) / 2; };
  const auto add = [&](Figure& figure, const Phrase& name, const Axis& axis, auto value) {
    add_plot(figure, by_step({.name = name, .x = mean_axis, .y = axis}, steps, mean, value));
  };

  Figure mv{"Compressibility", "On the height at the start of each step."};
  add(mv, "From the readings", mv_axis, &Step::mv);
  add(mv, "As reported", mv_axis, [](const Step& step) { return Found{step.reported.mv}; });

  Figure cv{"Coefficient of consolidation"};
  for (std::size_t i = 0; i < lab::cv_method::rajasekhar; ++i)
    add(cv, cv_methods[i].words, cv_axis(test), [i](const Step& step) { return step.methods()[i]->cv; });
  for (const std::size_t i : {0, 1}) {
    add(cv, say("{}, as reported", cv_methods[i].words), cv_axis(test),
        [i](const Step& step) { return Found{i == 0 ? step.reported.root_time : step.reported.log_time}; });
  }
  if (cv.plots.size() == 1) cv.caption = cv.plots[0].name + ".";

  Figure creep{"Secondary compression", "For each tenfold of time, under the stress of the step."};
  const bool has_voids = test.specimen.void_ratio.has_value();
  add_plot(creep,
           by_step(
               {.x = log_stress, .y = creep_axis(test)}, steps, [&](std::size_t n) { return steps[n].stress.value; },
               [&](const Step& step) { return visible_creep(has_voids ? step.calpha : step.calpha_strain); }));
  return {mv, cv, creep, permeability_figure(test)};
}

Axis creep_axis(const lab::Reduction& test) {
  return {.label = test.specimen.void_ratio ? Label("C_{α}") : with_unit("C_{αε}", unit::percent), .from_zero = true};
}

}  // namespace oedo::report
