#include <fmt/core.h>

#include "report/reduction/figures.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;

// These keep the page small, whatever the size of the file.
constexpr std::size_t most_drawn_tests = 30;
constexpr std::size_t most_drawn_steps = 60;
constexpr std::size_t most_drawn_logs = 4;
constexpr std::size_t most_listed = 200;

/// The readings as points, under the lines of a construction.
Plot draw(std::string name, const lab::Sketch& sketch, Axis x, Axis y, double x_scale, double y_scale) {
  Plot plot{.name = std::move(name), .x = std::move(x), .y = std::move(y)};
  plot.series.push_back(thinned(sketch.data.name.empty() ? "Readings" : sketch.data.name, sketch.data.x, sketch.data.y,
                                x_scale, y_scale, Series::Style::faint_points));
  for (const lab::Sketch::Line& line : sketch.lines) {
    if (plot.series.size() < 12)
      plot.series.push_back(thinned(line.name, line.x, line.y, x_scale, y_scale,
                                    line.x.size() == 1 ? Series::Style::points : Series::Style::line));
  }
  return plot;
}

std::vector<Figure> curve_figures(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  Figure whole{"Compression curve", "With the lines that give Cc and Cr."};
  if (curve.sketch.data.x.size() < 2) return {};
  whole.plots = {draw("Strain", curve.sketch, log_stress, strain_axis, 1, 100)};
  whole.plots[0].series[0].style =
      test.kind == lab::Kind::crs ? Series::Style::faint_points : Series::Style::faint_line_and_points;
  if (const auto e0 = test.specimen.void_ratio) {
    Plot plot = whole.plots[0];
    plot.name = "Void ratio";
    plot.y = {.label = "Void ratio e"};
    for (Series& line : plot.series) {
      for (double& y : line.y) y = *e0 - (1 + *e0) * y / 100;
    }
    whole.plots.insert(whole.plots.begin(), std::move(plot));
  }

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
  Figure yields{"Preconsolidation pressure",
                "Casagrande's angles are true on a plot whose virgin line falls at 45°. Onitsuka's is Butterfield's "
                "construction."};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const lab::Yield& yield = curve.yields[i];
    if (yield.sketch.data.x.size() < 2 || lab::yield_methods[i] == "onitsuka") continue;
    auto [x, y, scale] = axes[i];
    if (!x.logarithmic && yield.stress) x.limit = std::min(5 * yield.stress.value, 1.05 * yield.sketch.data.x.back());
    yields.plots.push_back(draw(fmt::format("{}: {}", lab::yield_methods[i],
                                            yield.stress ? format_number(yield.stress.value, 3) +
                                                               (yield.stress.is_sure() ? " kPa" : " kPa, in doubt")
                                                         : "none"),
                                yield.sketch, x, y, 1, scale));
  }
  return {whole, yields};
}

std::vector<Figure> step_figures(const lab::Reduction& test, std::size_t& steps_left) {
  std::vector<Figure> figures{{"Root time", "Taylor's construction."},
                              {"Log time", "Casagrande's construction."},
                              {"Rectangular hyperbola", "From the zero that root time gives."},
                              {"Zeevaert's equation", "Consolidation and creep, fitted together."},
                              {"Rajasekhar's equation", "An empirical curve through the final settlement."}};
  for (std::size_t n = 0; n < test.steps.size() && steps_left > 0; ++n) {
    const lab::Step& step = test.steps[n];
    if (step.root_time.sketch.data.x.empty()) continue;
    --steps_left;
    const double scale = step.in_metres ? 1000 : 100;
    const std::string_view unit = step.in_metres ? "mm" : "%";
    const Axis moved{.label = fmt::format("{} in the step ({})", step.swells ? "Swelling" : "Settlement", unit),
                     .downward = !step.swells,
                     .from_zero = true};
    for (std::size_t i = 0; i < figures.size(); ++i) {
      const lab::Method& method = *step.methods()[i];
      if (method.sketch.data.x.empty()) continue;
      const std::string name =
          fmt::format("Step {}{}{}", n + 1, step.stress ? ", " + format_number(step.stress.value) + " kPa" : "",
                      method.rate ? "" : " (no result)");
      if (i == 0) {
        figures[i].plots.push_back(
            draw(name, method.sketch,
                 {.label = "√time (√min)",
                  .limit = step.t90 ? std::optional(2 * std::sqrt(step.t90.value / minute)) : std::nullopt},
                 moved, 1 / std::sqrt(minute), scale));
      } else if (i == 2) {
        figures[i].plots.push_back(draw(name, method.sketch, {.label = "Time (min)", .from_zero = true},
                                        {.label = fmt::format("Time / settlement (min/{})", unit), .from_zero = true},
                                        1 / minute, 1 / minute / scale));
      } else {
        figures[i].plots.push_back(
            draw(name, method.sketch, {.label = "Time (min)", .logarithmic = true}, moved, 1 / minute, scale));
      }
    }
  }
  return figures;
}

TextTable first_rows(TextTable table) {
  table.resize(std::min(table.size(), most_listed + 1));
  return table;
}

}  // namespace

Page reduction_page(const std::string& source, const Reductions& tests, const Wording& wording) {
  Page page("Reduction of " + source, wording);
  std::size_t steps_left = most_drawn_steps;
  std::size_t logs = 0;
  for (std::size_t n = 0; n < std::min(tests.size(), most_listed); ++n) {
    const lab::Reduction& test = tests[n];
    page.heading(fmt::format("{}. {}", n + 1, test.name));
    if (!test.error.empty()) {
      page.alarm("Not reduced: " + test.error);
      continue;
    }
    page.paragraph(describe_test(test));
    for (const std::string& assumption : test.assumptions) page.warning("Assumed: " + assumption);
    for (const std::string& need : test.needs) page.paragraph("Needs " + need + ".");
    page.table(property_table(test));
    page.table(first_rows(test.kind == lab::Kind::crs ? phase_table(test) : step_table(test)));
    for (const std::string& doubt : step_doubts(test)) page.warning(doubt);
    if (!test.check.empty()) page.paragraph(test.check);
    if (n >= most_drawn_tests) continue;
    std::vector<Figure> figures = curve_figures(test);
    const bool draws_log = test.kind == lab::Kind::crs && logs++ < most_drawn_logs;
    for (Figure& figure : draws_log ? crs_figures(test) : step_figures(test, steps_left))
      figures.push_back(std::move(figure));
    page.figures(std::move(figures));
  }
  if (tests.size() > most_drawn_tests || steps_left == 0 || logs > most_drawn_logs) {
    page.paragraph("Not everything is shown here. summary.json has it all, and ⟦--test N⟧ draws any one test.");
  }
  return page;
}

}  // namespace oedo
