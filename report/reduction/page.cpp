#include <fmt/core.h>

#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;

// These keep the page small, whatever the size of the file.
constexpr std::size_t most_points = 500;
constexpr std::size_t most_drawn_tests = 30;
constexpr std::size_t most_drawn_steps = 60;
constexpr std::size_t most_drawn_logs = 4;
constexpr std::size_t most_listed = 200;

Series thinned(std::string name, const lab::Series& x, const lab::Series& y, double x_scale, double y_scale,
               Series::Style style) {
  Series line{.name = std::move(name), .style = style};
  for (const std::size_t i : spread(x.size(), most_points)) {
    line.x.push_back(x[i] * x_scale);
    line.y.push_back(y[i] * y_scale);
  }
  return line;
}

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

const Axis log_stress{.label = "Effective stress σ′ (kPa)", .logarithmic = true};
const Axis strain_axis{.label = "Strain (%)", .downward = true};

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
                                            yield.stress ? format_number(yield.stress.value, 3) + " kPa" : "none"),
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

std::vector<Figure> crs_figures(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;
  const auto against_stress = [&](std::string title, std::string caption, const Axis& axis,
                                  lab::Series lab::Theory::*values, double scale) {
    Plot plot{.x = log_stress, .y = axis};
    for (const auto& [name, theory] : {std::pair{"Linear theory", &crs.linear}, {"Nonlinear theory", &crs.nonlinear}}) {
      lab::Series x;
      lab::Series y;
      for (std::size_t i = 0; i < theory->mv.size(); ++i) {
        const bool counts = crs.flags[i] == lab::Crs::Flag::valid || crs.flags[i] == lab::Crs::Flag::no_pressure;
        if (!counts || !((theory->*values)[i] > 0 && theory->effective_stress[i] > 0)) continue;
        x.push_back(theory->effective_stress[i]);
        y.push_back((theory->*values)[i]);
      }
      if (x.size() > 1)
        plot.series.push_back(
            thinned(name, x, y, 1, scale, plot.series.empty() ? Series::Style::faint_points : Series::Style::line));
    }
    Figure figure{std::move(title), std::move(caption)};
    if (!plot.series.empty()) figure.plots.push_back(std::move(plot));
    return figure;
  };

  const DisplayUnit time = time_unit(crs.time.back());
  Plot phases{.x = {.label = with_unit("Time", time)}, .y = strain_axis};
  Plot ratio{.x = {.label = "Strain (%)"},
             .y = {.label = "u_{b} / σ_{v} (%)", .from_zero = true},
             .band = Band{3, 15, "3 to 15 %"}};
  for (const std::size_t n : spread(crs.phases.size(), 12)) {
    const lab::Phase& phase = crs.phases[n];
    const auto part = [&](const lab::Series& values) {
      return lab::Series(values.begin() + static_cast<long>(phase.first),
                         values.begin() + static_cast<long>(phase.last + 1));
    };
    const std::string name = fmt::format("{}: {}", n + 1, name_of(phase.kind));
    phases.series.push_back(thinned(name, part(crs.time), part(crs.strain), 1 / time.size, 100, Series::Style::line));
    ratio.series.push_back(thinned(name, part(crs.strain), part(crs.pressure_ratio), 100, 100, Series::Style::line));
  }
  const bool radial = test.specimen.drainage == lab::Drainage::radial;
  return {
      {"Phases", "As they were found.", {phases}},
      {"Pore-pressure ratio", "After ASTM D4186, it should lie in the band at the end of loading.",
       crs.ratio_at_end_of_loading ? std::vector{ratio} : std::vector<Plot>{}},
      against_stress("Permeability", "Valid readings only.",
                     {.label = radial ? "k_{h} (m/s)" : "k (m/s)", .logarithmic = true}, &lab::Theory::permeability, 1),
      against_stress("Compressibility", "On the initial height.", {.label = "m_{v} (m²/MN)", .logarithmic = true},
                     &lab::Theory::mv, 1000),
      against_stress("Coefficient of consolidation", "Valid readings only.",
                     {.label = radial ? "c_{h} (m²/yr)" : "c_{v} (m²/yr)", .logarithmic = true}, &lab::Theory::cv,
                     year)};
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
