#include <fmt/core.h>

#include "models/constants.hpp"
#include "report/reduction/figures.hpp"
#include "report/reduction/words.hpp"
#include "text/format.hpp"

namespace oedo::report {
namespace {

void write_indices(Plot& plot, std::string_view virgin, const lab::Found& cc, std::string_view swelling,
                   const lab::Found& cr) {
  std::vector<std::string> lines;
  if (cc) lines.push_back(stated(virgin, cc));
  if (cr) lines.push_back(stated(swelling, cr));
  write_in_corner(plot, lines);
}

Figure compression_figure(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  Plot strain = draw_sketch({.name = "Strain", .x = log_stress, .y = strain_axis}, curve.sketch, 1, 100);
  if (test.kind != lab::Kind::crs) {
    strain.series[0].name = "End of step";
    strain.series[0].style = Series::Style::faint_line_and_points;
  }
  Figure figure{"Compression curve", "With the lines that give Cc and Cr."};
  if (const auto e0 = test.specimen.void_ratio) {
    Plot& plot = figure.plots.emplace_back(strain);
    plot.name = "Void ratio";
    plot.y = void_ratio_axis;
    for (Series& line : plot.series) {
      for (double& y : line.y) y = *e0 - (1 + *e0) * y / 100;
    }
    write_indices(plot, "C_{c}", curve.cc, "C_{r}", curve.cr);
  }
  write_indices(strain, "CR", curve.cc_strain, "RR", curve.cr_strain);
  figure.plots.push_back(std::move(strain));
  return figure;
}

Figure yield_figure(const lab::Curve& curve) {
  const Axis stress{.label = log_stress.label, .from_zero = true};
  const Axis natural{.label = "Natural strain (%)", .downward = true};
  const std::array<std::tuple<Axis, Axis, double>, 7> axes{
      {{log_stress, strain_axis, 100},
       {log_stress, strain_axis, 100},
       {log_stress, natural, 100},
       {log_stress, natural, 100},
       {stress, {.label = "Work per volume (kJ/m³)"}, 1},
       {log_stress, {.label = "Modulus (kPa)", .logarithmic = true}, 1},
       {log_stress, {.label = "u_{b} / σ_{v} (%)"}, 100}}};
  Figure figure{"Preconsolidation pressure",
                "Casagrande's angles are true on a plot whose virgin line falls at 45°. Onitsuka's is Butterfield's "
                "construction."};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const lab::Yield& yield = curve.yields[i];
    if (yield.sketch.data.x.size() < 2 || lab::yield_methods[i] == "onitsuka") continue;
    auto [x, y, scale] = axes[i];
    if (!x.logarithmic && yield.stress) x.limit = std::min(5 * yield.stress.value, 1.05 * yield.sketch.data.x.back());
    const std::string result =
        yield.stress ? format_number(yield.stress.value, 3) + (yield.stress.is_sure() ? " kPa" : " kPa, in doubt")
                     : "none";
    Plot plot = draw_sketch({.name = fmt::format("{}: {}", yield_method_names[i], result), .x = x, .y = y},
                            yield.sketch, 1, scale);
    plot.key = fmt::format("{}: {}", lab::yield_methods[i], result);
    if (yield.stress)
      write_in_corner(plot, {std::string(yield_method_names[i]), stated("σ′_{p}", yield.stress, "kPa")});
    figure.plots.push_back(std::move(plot));
  }
  return figure;
}

/// What one of lab::cv_methods found in a step.
std::vector<std::string> results_of(const lab::Step& step, std::size_t method, bool is_radial) {
  std::vector<std::string> lines;
  if (method == 0 && step.t90) lines.push_back(stated("t_{90}", step.t90, "min", 1 / minute));
  if (method == 1 && step.t50) lines.push_back(stated("t_{50}", step.t50, "min", 1 / minute));
  if (const lab::Found& cv = step.methods()[method]->cv)
    lines.push_back(stated(method == 4 ? "C′_{v}" : (is_radial ? "c_{h}" : "c_{v}"), cv, "m²/yr", year, 2));
  if (method == 1 && step.calpha) lines.push_back(stated("C_{α}", visible_creep(step.calpha), "", 1, 2));
  if (method == 1 && !step.calpha && step.calpha_strain)
    lines.push_back(stated("C_{αε}", visible_creep(step.calpha_strain), "%", 100, 2));
  return lines;
}

Plot step_plot(const lab::Step& step, std::size_t number, std::size_t method) {
  const lab::Sketch& sketch = step.methods()[method]->sketch;
  const double scale = step.in_metres ? 1000 : 100;
  const std::string_view unit = step.in_metres ? "mm" : "%";
  Plot plot{
      .name = fmt::format("Step {}{}{}", number, step.stress ? ", " + format_number(step.stress.value) + " kPa" : "",
                          step.methods()[method]->rate ? "" : " (no result)"),
      .x = {.label = "Time (min)", .logarithmic = true},
      .y = {.label = fmt::format("{} in the step ({})", step.swells ? "Swelling" : "Settlement", unit),
            .downward = !step.swells,
            .from_zero = true}};
  if (method == 0) {
    plot.x = {.label = "√time (√min)"};
    if (step.t90) plot.x.limit = 2 * std::sqrt(step.t90.value / minute);
    return draw_sketch(plot, sketch, 1 / std::sqrt(minute), scale, number);
  }
  if (method != 2) return draw_sketch(plot, sketch, 1 / minute, scale, number);
  plot.x = {.label = "Time (min)", .from_zero = true};
  plot.y = {.label = fmt::format("Time / settlement (min/{})", unit), .from_zero = true};
  return draw_sketch(plot, sketch, 1 / minute, 1 / minute / scale, number);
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
      write_in_corner(plot, results_of(step, i, test.specimen.drainage == lab::Drainage::radial));
    }
  }
  return figures;
}

}  // namespace oedo::report
