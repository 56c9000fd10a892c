#include <fmt/core.h>

#include "report/reduction/figures.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo::report {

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

}  // namespace oedo::report
