#include "report/reduction/figures.hpp"

namespace oedo::report {

namespace {

/// Adds the readings first to last that `counts` lets through, and then a gap, so that no line runs on to the next.
template <class Counts>
void add_run(Series& series, lab::Numbers x, lab::Numbers y, const Axis& y_axis, std::size_t first, std::size_t last,
             Counts counts) {
  std::vector<std::size_t> kept;
  kept.reserve(last + 1 - first);
  for (std::size_t i = first; i <= last; ++i) {
    if (counts(i) && x[i] > 0 && std::isfinite(y[i])) kept.push_back(i);
  }
  if (kept.empty()) return;
  lift_pen(series);
  for (const std::size_t n : spread(kept.size(), 2 + 500 * kept.size() / x.size()))
    add_point(series, x[kept[n]], on(y_axis, y[kept[n]]));
}

/// The series of this legend, which is added if it is new.
Series& series_named(Plot& plot, const Phrase& name) {
  const auto own = std::ranges::find(plot.series, name, &Series::name);
  return own != plot.series.end() ? *own : plot.series.emplace_back(Series{.name = name});
}

std::vector<Plot> isotache_plots(const lab::Crs& crs) {
  if (crs.isotaches.empty()) return {};
  const lab::Series& stress = crs.leading().effective_stress;
  const auto all = [](std::size_t) { return true; };
  Plot measured{.name = "As measured", .x = log_stress, .y = strain_axis};
  Series& readings =
      measured.series.emplace_back(Series{.name = "Other readings", .style = Series::Style::faint_points});
  add_run(readings, stress, crs.strain, strain_axis, 0, stress.size() - 1, [&](std::size_t i) {
    return std::ranges::none_of(crs.isotaches, [&](const lab::Isotache& on) { return i >= on.first && i <= on.last; });
  });
  Plot brought{
      .name = "At " + amount(crs.reference_rate, unit::percent_per_hour, 2), .x = log_stress, .y = strain_axis};
  Series& early = brought.series.emplace_back(Series{.name = "Before the first", .style = Series::Style::faint_points});
  add_run(early, crs.reference_stress, crs.strain, strain_axis, 0, crs.isotaches.front().first, all);
  Series points{.name = "Isotaches", .style = Series::Style::points};
  for (const lab::Isotache& isotache : crs.isotaches) {
    add_point(points, 100 * hour * isotache.strain_rate, isotache.stress_ratio.value);
    const Phrase name = amount(isotache.strain_rate, unit::percent_per_hour, 2);
    for (const auto& [plot, values] : {std::pair{&measured, &stress}, {&brought, &crs.reference_stress}}) {
      add_run(series_named(*plot, name), *values, crs.strain, strain_axis, isotache.first, isotache.last, all);
      if (plot->series.size() > 12) plot->series.pop_back();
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
    Plot& plot = plots.emplace_back(Plot{.name = fmt::format("Phase {}", number + 1),
                                         .x = {.label = "Time in the hold (min)", .logarithmic = true},
                                         .y = hold.relaxes ? Axis{.label = log_stress.label} : strain_axis,
                                         .series = {{.name = "Readings", .style = Series::Style::points}}});
    // Evenly in log time, so as to keep the early readings.
    double next = 0;
    for (std::size_t i = hold.first + 1; i <= hold.last; ++i) {
      const double time = (crs.time[i] - crs.time[hold.first]) / minute;
      if (time < next && i < hold.last) continue;
      next = 1.1 * time;
      add_point(plot.series[0], time, hold.relaxes ? crs.linear.effective_stress[i] : 100 * crs.strain[i]);
    }
  }
  return plots;
}

/// A line for each phase, holds among them. Of many phases, those of a kind share a colour.
Plot by_phase(Plot plot, const lab::Crs& crs, lab::Numbers x, lab::Numbers y) {
  const std::size_t count = crs.phases.size();
  for (std::size_t n = 0; n < count; ++n) {
    const lab::Phase& phase = crs.phases[n];
    Series& own = series_named(plot, (count <= 7 ? say("{}: ", n + 1) : "") + name_of(phase.kind));
    lift_pen(own);
    const std::size_t first = phase.own_first();
    for (const std::size_t i : spread(phase.last + 1 - first, std::clamp<std::size_t>(2000 / count, 2, 500)))
      add_point(own, on(plot.x, x[first + i]), on(plot.y, y[first + i]));
  }
  return plot;
}

/// On a plot of the pore-pressure ratio against strain. A hold has its own colour already.
Plot mark_left_out(Plot plot, const lab::Crs& crs) {
  std::vector<std::size_t> places = indices_below(crs.flags.size());
  std::erase_if(places, [&](std::size_t i) {
    return crs.flags[i] == lab::Crs::Flag::valid || crs.flags[i] == lab::Crs::Flag::hold;
  });
  Series marks{.name = "Left out of k and c_{v}", .style = Series::Style::faint_points};
  for (const std::size_t n : spread(places.size(), 300))
    add_point(marks, on(plot.x, crs.strain[places[n]]), on(plot.y, crs.pressure_ratio[places[n]]));
  if (!marks.x.empty()) plot.series.push_back(std::move(marks));
  return plot;
}

/// What each theory makes of the valid readings. `across` is given the theory.
template <class Across>
Figure by_theory(Figure figure, Plot plot, const lab::Crs& crs, Across across, lab::Series lab::Theory::*values) {
  const bool in_doubt = crs.pressure_doubt && values != &lab::Theory::mv;
  for (const auto& [name, theory] : {std::pair{"Linear theory", &crs.linear}, {"Nonlinear theory", &crs.nonlinear}}) {
    if (theory->mv.empty()) continue;
    const lab::Series& y = theory->*values;
    const Series::Style line = in_doubt ? Series::Style::dashed : Series::Style::line;
    Series series{.name = name, .style = plot.series.empty() ? Series::Style::faint_points : line};
    for (const lab::Phase& phase : crs.phases) {
      add_run(series, across(*theory), y, plot.y, phase.first + 1, phase.last,
              [&](std::size_t i) { return y[i] > 0 && crs.is_steady(i); });
    }
    if (series.x.size() > 1) plot.series.push_back(std::move(series));
  }
  if (in_doubt) figure.caption += " In doubt: " + word(crs.pressure_doubt);
  if (!plot.series.empty()) figure.plots.push_back(std::move(plot));
  return figure;
}

Figure state_against_permeability(const lab::Reduction& test) {
  const lab::Series states = transformed(test.crs.strain, [&](double strain) { return state_at(test, strain); });
  const auto state = [&](const lab::Theory& /*theory*/) -> const lab::Series& { return states; };
  const Plot axes{.x = test.specimen.void_ratio ? void_ratio_axis : strain_axis, .y = permeability_axis(test)};
  return against_permeability(
      test, by_theory({.caption = "Valid readings only."}, axes, test.crs, state, &lab::Theory::permeability));
}

Figure creep_figure(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;
  const lab::Found virgin = test.specimen.void_ratio ? test.curve.cc : test.curve.cc_strain.times({100});
  Plot plot{.x = log_stress,
            .y = creep_axis(test),
            .series = {{.name = "Changes of rate", .style = Series::Style::points, .colour = 0},
                       {.name = "Holds", .style = Series::Style::points, .colour = 1},
                       {.name = "In doubt", .style = Series::Style::faint_points}}};
  for (const std::size_t kind : {0, 1}) {
    for (const lab::RateEffect& effect : kind == 0 ? crs.jumps : crs.relaxations) {
      const lab::Found calpha = visible_creep(effect.calpha_over_cc).times(virgin);
      const double stress = crs.leading().effective_stress[crs.phases[effect.phase].first];
      if (calpha) add_point(plot.series[calpha.is_sure() ? kind : 2], stress, calpha.value);
    }
  }
  Figure figure{"Secondary compression", "The Cα / Cc of each hold or change of rate, times the test's Cc."};
  add_plot(figure, std::move(plot));
  return figure;
}

}  // namespace

std::vector<Figure> crs_figures(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;
  const auto against_stress = [&](Figure figure, const Axis& axis, lab::Series lab::Theory::*values) {
    const auto stress = [](const lab::Theory& theory) -> const lab::Series& { return theory.effective_stress; };
    return by_theory(std::move(figure), {.x = log_stress, .y = axis}, crs, stress, values);
  };
  const Axis time{with_unit("Time", time_unit(crs.time.back()))};
  const auto history = [&](const Phrase& name, const Axis& axis, lab::Numbers values) {
    return by_phase({.name = name, .x = time, .y = axis}, crs, crs.time, values);
  };

  Figure pressures{"Pressures", "Through every phase."};
  Figure ratios{"Pore-pressure ratio", "After ASTM D4186, it should lie in the band at the end of loading."};
  if (std::isfinite(crs.excess_pressure.back()))
    pressures.plots.push_back(
        history("Excess pore pressure", {with_unit("Excess pore pressure", unit::kPa)}, crs.excess_pressure));
  pressures.plots.push_back(history("Total stress", {with_unit("Total stress", unit::kPa)}, crs.total_stress));
  if (crs.ratio_at_end_of_loading) {
    // A relaxation at the greatest strain would otherwise lie hidden on the frame.
    const double greatest = std::ranges::max(lab::Numbers(crs.strain));
    const Plot axes{
        .x = {.label = strain_axis.label, .limit = greatest > 0 ? std::optional(105 * greatest) : std::nullopt},
        .y = {.label = pressure_ratio_label, .from_zero = true},
        .band = Band{3, 15, "3 to 15 %"}};
    pressures.plots.push_back(history("Pore-pressure ratio", axes.y, crs.pressure_ratio));
    ratios.plots.push_back(mark_left_out(by_phase(axes, crs, crs.strain, crs.pressure_ratio), crs));
  }
  return {
      against_stress({"Compressibility", "On the initial height."}, mv_axis, &lab::Theory::mv),
      against_stress({"Coefficient of consolidation", "Valid readings only."}, cv_axis(test), &lab::Theory::cv),
      state_against_permeability(test),
      against_stress({"Permeability", "Valid readings only."}, permeability_axis(test), &lab::Theory::permeability),
      {"Phases", "As they were found.", {history("", strain_axis, crs.strain)}},
      pressures,
      ratios,
      {"Isotaches",
       "The virgin line at each rate, once the soil has settled to it. Cc and σ′p are from the curve at the reference "
       "rate.",
       isotache_plots(crs)},
      {"Holds", "Those on the virgin line, which give Cα / Cc.", relaxation_plots(crs)},
      creep_figure(test)};
}

}  // namespace oedo::report
