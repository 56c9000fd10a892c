#include "report/reduction/figures.hpp"

namespace oedo::report {
namespace {

void write_indices(Plot& plot, std::string_view virgin, const lab::Found& cc, std::string_view swelling,
                   const lab::Found& cr) {
  Phrases lines;
  if (cc) lines.push_back(stated(virgin, cc));
  if (cr) lines.push_back(stated(swelling, cr));
  write_in_corner(plot, lines);
}

Figure compression_figure(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  Plot strain = draw_sketch({.name = "Strain", .x = log_stress, .y = strain_axis}, curve.sketch);
  if (test.kind != lab::Kind::crs) {
    strain.series[0].name = "End of step";
    strain.series[0].style = Series::Style::faint_line_and_points;
  }
  Figure figure{"Compression curve", "With the lines that give Cc and Cr."};
  if (test.specimen.void_ratio) {
    Plot& plot = figure.plots.emplace_back(strain);
    plot.name = "Void ratio";
    plot.y = void_ratio_axis;
    for (Series& line : plot.series) {
      for (double& y : line.y) y = state_at(test, y / 100);
    }
    write_indices(plot, "C_{c}", curve.cc, "C_{r}", curve.cr);
  }
  write_indices(strain, "CR", curve.cc_strain, "RR", curve.cr_strain);
  figure.plots.push_back(std::move(strain));
  return figure;
}

Figure yield_figure(const lab::Curve& curve) {
  const Axis stress{.label = log_stress.label, .from_zero = true};
  const Axis natural{.label = with_unit("Natural strain", unit::percent), .downward = true};
  const std::array<Axis, lab::yield_method::count> axes{
      strain_axis,
      strain_axis,
      natural,
      natural,
      Axis{with_unit("Work per volume", unit::kJ_per_m3)},
      Axis{.label = with_unit("Modulus", unit::kPa), .logarithmic = true},
      Axis{pressure_ratio_label}};
  Figure figure{"Preconsolidation pressure",
                "Casagrande's angles are true on a plot whose virgin line falls at 45°. Onitsuka's is Butterfield's "
                "construction."};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const lab::Yield& yield = curve.yields[i];
    if (yield.sketch.data.x.size() < 2 || i == lab::yield_method::onitsuka) continue;
    Axis x = i == lab::yield_method::becker ? stress : log_stress;
    if (!x.logarithmic && yield.stress) x.limit = std::min(5 * yield.stress.value, 1.05 * yield.sketch.data.x.back());
    const Phrase result =
        yield.stress ? amount(yield.stress.value, unit::kPa, 3) + (yield.stress.doubt ? ", in doubt" : "") : "none";
    Plot plot =
        draw_sketch({.name = say("{}: {}", yield_methods[i].words, result), .x = x, .y = axes[i]}, yield.sketch);
    plot.key = say("{}: {}", yield_methods[i].key, result);
    if (yield.stress) write_in_corner(plot, {yield_methods[i].words, stated("σ′_{p}", yield.stress, unit::kPa)});
    figure.plots.push_back(std::move(plot));
  }
  return figure;
}

/// What one construction found in a step.
Phrases results_of(const lab::Step& step, std::size_t method, bool radial) {
  using namespace lab::cv_method;
  Phrases lines;
  if (method == root_time && step.t90) lines.push_back(stated("t_{90}", step.t90, in_minutes));
  if (method == log_time && step.t50) lines.push_back(stated("t_{50}", step.t50, in_minutes));
  if (const lab::Found& cv = step.methods()[method]->cv)
    lines.push_back(stated(method == rajasekhar ? "C′_{v}" : (radial ? "c_{h}" : "c_{v}"), cv, unit::m2_per_year, 2));
  if (method == log_time && step.calpha) lines.push_back(stated("C_{α}", visible_creep(step.calpha), unit::none, 2));
  if (method == log_time && !step.calpha && step.calpha_strain)
    lines.push_back(stated("C_{αε}", visible_creep(step.calpha_strain), unit::percent, 2));
  return lines;
}

Plot step_plot(const lab::Step& step, std::size_t number, std::size_t method) {
  constexpr UnitPair minutes_per_mm{{"min/mm", minute / 1e-3}, {"min/in", minute / unit::inch}};
  constexpr DisplayUnit minutes_per_percent{"min/%", minute / 0.01};
  Phrase load = amount(step.stress.value, unit::kPa);
  load.us = amount(step.stress.value, unit::kPa, 3).us;
  Plot plot{.name = say("Step {}{}{}", number, step.stress ? ", " + load : "",
                        step.methods()[method]->rate ? "" : " (no result)"),
            .x = {.label = with_unit("Time", in_minutes), .logarithmic = true},
            .y = {.label = with_unit(step.swells ? "Swelling in the step" : "Settlement in the step",
                                     step.in_metres ? unit::mm : unit::percent),
                  .downward = !step.swells,
                  .from_zero = true}};
  if (method == lab::cv_method::root_time) {
    plot.x = {with_unit("√time", DisplayUnit{"√min", std::sqrt(minute)})};
    if (step.t90) plot.x.limit = 2 * std::sqrt(step.t90.value / minute);
  } else if (method == lab::cv_method::hyperbola) {
    plot.x = {.label = plot.x.label, .from_zero = true};
    plot.y = {.label = with_unit("Time / settlement", step.in_metres ? minutes_per_mm : minutes_per_percent),
              .from_zero = true};
  }
  return draw_sketch(plot, step.methods()[method]->sketch, number);
}

}  // namespace

std::vector<Figure> curve_figures(const lab::Reduction& test) {
  if (test.curve.sketch.data.x.size() < 2) return {};
  return {compression_figure(test), yield_figure(test.curve)};
}

std::vector<Figure> step_figures(const lab::Reduction& test, std::size_t& steps_left) {
  std::vector<Figure> figures{
      {"Root time", "Taylor's construction."},
      {"Log time", "Casagrande's construction."},
      {"Rectangular hyperbola", "From the zero that root time gives."},
      {"Zeevaert's equation", "Consolidation and creep, fitted together."},
      {"Rajasekhar's equation", "An empirical curve through the final settlement. Its C′v is not Terzaghi's cv."}};
  for (std::size_t n = 0; n < test.steps.size() && steps_left > 0; ++n) {
    const lab::Step& step = test.steps[n];
    if (step.log_time.sketch.data.x.empty()) continue;
    --steps_left;
    for (std::size_t i = 0; i < figures.size(); ++i) {
      if (step.methods()[i]->sketch.data.x.empty()) continue;
      Plot& plot = figures[i].plots.emplace_back(step_plot(step, n + 1, i));
      write_in_corner(plot, results_of(step, i, is_radial(test)));
    }
  }
  return figures;
}

}  // namespace oedo::report
