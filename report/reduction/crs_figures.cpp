#include <fmt/core.h>

#include "report/reduction/figures.hpp"
#include "report/reduction/reduction.hpp"
#include "text/format.hpp"

namespace oedo::report {

namespace {

/// Adds the readings first to last that `counts` lets through, and then a gap, so that no line runs on to the next.
template <class Counts>
void add_run(Series& series, const lab::Series& x, const lab::Series& y, double y_scale, std::size_t first,
             std::size_t last, Counts counts) {
  std::vector<std::size_t> kept;
  for (std::size_t i = first; i <= last; ++i) {
    if (counts(i) && x[i] > 0 && std::isfinite(y[i])) kept.push_back(i);
  }
  if (kept.empty()) return;
  if (!series.x.empty()) {
    series.x.push_back(NAN);
    series.y.push_back(NAN);
  }
  for (const std::size_t n : spread(kept.size(), 2 + 500 * kept.size() / x.size())) {
    series.x.push_back(x[kept[n]]);
    series.y.push_back(y[kept[n]] * y_scale);
  }
}

std::string rate_name(double rate) {
  return format_number(100 * hour * rate, 2) + " %/h";
}

std::vector<Plot> isotache_plots(const lab::Crs& crs) {
  if (crs.isotaches.empty()) return {};
  const lab::Series& stress = crs.leading().effective_stress;
  const auto all = [](std::size_t) { return true; };
  Plot measured{.name = "As measured", .x = log_stress, .y = strain_axis};
  Series& readings =
      measured.series.emplace_back(Series{.name = "Other readings", .style = Series::Style::faint_points});
  add_run(readings, stress, crs.strain, 100, 0, stress.size() - 1, [&](std::size_t i) {
    return std::ranges::none_of(crs.isotaches, [&](const lab::Isotache& on) { return i >= on.first && i <= on.last; });
  });
  Plot brought{.name = "At " + rate_name(crs.reference_rate), .x = log_stress, .y = strain_axis};
  Series& early = brought.series.emplace_back(Series{.name = "Before the first", .style = Series::Style::faint_points});
  add_run(early, crs.reference_stress, crs.strain, 100, 0, crs.isotaches.front().first, all);
  Series points{.name = "Isotaches", .style = Series::Style::points};
  for (const lab::Isotache& isotache : crs.isotaches) {
    points.x.push_back(100 * hour * isotache.strain_rate);
    points.y.push_back(isotache.stress_ratio.value);
    const std::string name = rate_name(isotache.strain_rate);
    for (const auto& [plot, values] : {std::pair{&measured, &stress}, {&brought, &crs.reference_stress}}) {
      auto own = std::ranges::find(plot->series, name, &Series::name);
      if (own == plot->series.end() && plot->series.size() == 12) continue;
      if (own == plot->series.end()) own = plot->series.insert(own, {.name = name});
      add_run(*own, *values, crs.strain, 100, isotache.first, isotache.last, all);
    }
  }
  Plot rates{.name = "Stress against rate",
             .x = {.label = "Strain rate (%/h)", .logarithmic = true},
             .y = {.label = "σ′ / σ′_{ref} at equal strain"},
             .series = {points}};
  if (const lab::Found& ratio = crs.creep_from_jumps) {
    const auto [slowest, fastest] = std::ranges::minmax(points.x);
    Series& line = rates.series.emplace_back(
        Series{.name = "C_{α} / C_{c} = " + format_number(ratio.value, 2), .style = Series::Style::dashed});
    for (int n = 0; n <= 20; ++n) {
      line.x.push_back(slowest * std::pow(fastest / slowest, n / 20.0));
      line.y.push_back(std::pow(line.x.back() / (100 * hour * crs.reference_rate), ratio.value));
    }
  }
  return {measured, brought, rates};
}

std::vector<Plot> relaxation_plots(const lab::Crs& crs) {
  std::vector<Plot> plots;
  for (const std::size_t n : spread(crs.relaxations.size(), 8)) {
    const std::size_t number = crs.relaxations[n].phase;
    const lab::Phase& hold = crs.phases[number];
    lab::Series times = crs.time;
    for (double& time : times) time = (time - crs.time[hold.first]) / minute;
    Plot& plot = plots.emplace_back(Plot{.name = fmt::format("Phase {}", number + 1),
                                         .x = {.label = "Time in the hold (min)", .logarithmic = true},
                                         .y = hold.relaxes ? Axis{.label = log_stress.label} : strain_axis,
                                         .series = {{.name = "Readings", .style = Series::Style::points}}});
    // Evenly in log time, so as to keep the early readings.
    double next = 0;
    for (std::size_t i = hold.first + 1; i <= hold.last; ++i) {
      if (times[i] < next && i < hold.last) continue;
      next = 1.1 * times[i];
      plot.series[0].x.push_back(times[i]);
      plot.series[0].y.push_back(hold.relaxes ? crs.linear.effective_stress[i] : 100 * crs.strain[i]);
    }
  }
  return plots;
}

}  // namespace

std::vector<Figure> crs_figures(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;
  const auto against_stress = [&](std::string title, std::string caption, const Axis& axis,
                                  lab::Series lab::Theory::*values, double scale) {
    Plot plot{.x = log_stress, .y = axis};
    for (const auto& [name, theory] : {std::pair{"Linear theory", &crs.linear}, {"Nonlinear theory", &crs.nonlinear}}) {
      if (theory->mv.empty()) continue;
      const lab::Series& y = theory->*values;
      Series series{.name = name, .style = plot.series.empty() ? Series::Style::faint_points : Series::Style::line};
      for (const lab::Phase& phase : crs.phases) {
        add_run(series, theory->effective_stress, y, scale, phase.first + 1, phase.last, [&](std::size_t i) {
          return y[i] > 0 && (crs.flags[i] == lab::Crs::Flag::valid || crs.flags[i] == lab::Crs::Flag::no_pressure);
        });
      }
      if (series.x.size() > 1) plot.series.push_back(std::move(series));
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
    lab::Series ratios = part(crs.pressure_ratio);
    if (n > 0) ratios.front() = NAN;  // That reading is the last of the phase before.
    ratio.series.push_back(thinned(name, part(crs.strain), ratios, 100, 100, Series::Style::line));
  }
  const bool radial = test.specimen.drainage == lab::Drainage::radial;
  return {
      {"Phases", "As they were found.", {phases}},
      {"Isotaches",
       "The virgin line at each rate, once the soil has settled to it. Cc and σ′p are from the curve at the reference "
       "rate.",
       isotache_plots(crs)},
      {"Holds", "Those on the virgin line, which give Cα / Cc.", relaxation_plots(crs)},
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
