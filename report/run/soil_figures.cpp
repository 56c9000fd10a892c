#include <cmath>
#include <nlohmann/json.hpp>

#include "report/run/site_figures.hpp"
#include "studies/cv_paths.hpp"
#include "studies/strength.hpp"

// What the run made of the soil: its coefficients of consolidation, and its strength.
namespace oedo::report {
namespace {

using studies::CvPath;

constexpr std::size_t most_soil_layers = 12;
constexpr std::size_t most_strength_stages = 8;
constexpr std::size_t most_bearing_rows = 24;

Phrase range_text(const Range& range) {
  const Phrase low = number_in(range.low, unit::m2_per_year, 3);
  const Phrase high = number_in(range.high, unit::m2_per_year, 3);
  return low.text == high.text ? low : say("{} to {}", low, high);
}

Figure path_figure(const Problem& problem, const std::vector<CvPath>& paths, bool of_cv) {
  Figure figure{of_cv ? "Coefficient of consolidation against stress" : "Permeability against stress",
                "At the middle of each layer, on first loading up to the greatest stress of the run."};
  const UnitPair& unit = of_cv ? unit::m2_per_year : unit::m_per_s;
  for (std::size_t way = 0; way < (problem.drain ? 2 : 1) && !paths.empty(); ++way) {
    const std::string symbol = fmt::format("{}_{{{}}}", of_cv ? "c" : "k", way == 0 ? "v" : "h");
    Plot& plot =
        figure.plots.emplace_back(Plot{.name = way == 0 ? "Vertical" : "Horizontal",
                                       .x = {.label = with_unit("Effective stress σ′", unit::kPa), .from_zero = true},
                                       .y = {.label = with_unit(symbol, unit), .logarithmic = true}});
    for (const std::size_t i : spread(paths.size(), most_soil_layers)) {
      plot.series.push_back(series(short_name(problem, paths[i].layer), paths[i].points, &CvPath::Point::stress,
                                   [&](const CvPath::Point& point) {
                                     return round_to_digits((of_cv ? point.cv : point.permeability)[way] / unit.si.size,
                                                            6);
                                   }));
    }
  }
  return figure;
}

Figure strength_figure(const Run& run) {
  const studies::Strength& strength = run.strength;
  Figure figure{"Undrained strength",
                "s_u = S σ′ OCR^m on the centre line, at the start and at the end of each stage.",
                {},
                true};
  const std::vector<Slice>& slices = run.solution.slices;
  if (strength.profiles.empty() ||
      std::ranges::all_of(strength.profiles.front(), [](double value) { return std::isnan(value); }))
    return figure;
  Phrases assumed;
  for (std::size_t i = 0; i < strength.assumed_ratios.size() && assumed.size() < most_soil_layers; ++i) {
    if (!std::isnan(strength.assumed_ratios[i]))
      assumed.push_back(say("{} in {}", strength.assumed_ratios[i], layer_name(run.input.problem, i)));
  }
  if (!assumed.empty()) figure.caption += say(" S is assumed: {}.", join(assumed, ", ", " and "));
  Plot& plot = figure.plots.emplace_back(
      Plot{.name = "Strength",
           .x = {.label = with_unit("s_{u}", unit::kPa), .from_zero = true},
           .y = {.label = with_unit("Initial depth", unit::m), .downward = true, .from_zero = true},
           .ordered = true});
  for (const std::size_t stage : spread(strength.profiles.size(), most_strength_stages)) {
    plot.series.push_back(
        {stage == 0 ? "Start"
                    : fmt::format("Stage {}, {}", stage, format_field_time(run.solution.stages[stage - 1].end.time)),
         strength.profiles[stage], transformed(slices, &Slice::depth)});
  }
  return figure;
}

}  // namespace

void add_coefficients(const Run& run, Page& page) {
  const Problem& problem = run.input.problem;
  const std::vector<CvPath> paths = studies::cv_paths(problem, run.solution);
  if (paths.empty()) return;
  page.figures({path_figure(problem, paths, true), path_figure(problem, paths, false)});
  TextTable table{{"Layer"}};
  for (const CvPath& path : paths) table.push_back({layer_name(problem, path.layer)});
  for (std::size_t way = 0; way < (problem.drain ? 2 : 1); ++way) {
    const std::string symbol = way == 0 ? "cv" : "ch";
    for (const char* what : {" given", " in this run", " on average"})
      table[0].push_back(with_unit(symbol + what, unit::m2_per_year));
    for (std::size_t i = 0; i < paths.size(); ++i) {
      append(table[i + 1], {number_in(problem.layers[paths[i].layer].stated_cv[way], unit::m2_per_year, 3),
                            range_text(paths[i].range(way)), number_in(paths[i].mean(way), unit::m2_per_year, 3)});
    }
  }
  page.table(table);
}

void add_strength(const Run& run, Page& page) {
  const studies::Strength& strength = run.strength;
  Figure figure = strength_figure(run);
  if (figure.plots.empty()) return;
  page.divider("Strength");
  page.figures({std::move(figure)});
  if (strength.checks.empty()) {
    page.paragraph(
        "Stability is not analysed. Only a lift of fill is set against a bound, since a wide stress has no edge.");
    return;
  }
  page.paragraph(
      say("Each lift is set against Prandtl's bound, {}(2 + π) times the mean of the strengths under and beside the "
          "fill, at the depth where it comes closest{}. "
          "A lift above the bound is likely to fail. One below it may fail too: this is no analysis of stability.",
          run.input.problem.fill->footprint.shape == Footprint::Shape::circle ? "1.2 " : "",
          run.input.problem.has_finite_fill() ? "" : ", for an edge with an assumed slope of 1 in 2"));
  TextTable table{{"Stage", with_unit("Date", unit::days), with_unit("Depth", unit::m),
                   with_unit("Strength under", unit::kPa), with_unit("Strength beside", unit::kPa),
                   with_unit("Load", unit::kPa), with_unit("Bound", unit::kPa), "Load over bound"}};
  for (const std::size_t i : spread(strength.checks.size(), most_bearing_rows)) {
    const studies::BearingCheck& check = strength.checks[i];
    table.push_back({std::to_string(check.stage), number_in(check.time, unit::days), fixed(check.depth, unit::m, 1),
                     fixed(check.under, unit::kPa, 1), fixed(check.beside, unit::kPa, 1),
                     fixed(check.load, unit::kPa, 1), fixed(check.bound, unit::kPa, 1),
                     fixed(check.load / check.bound, unit::none, 2)});
  }
  page.table(table);
}

void add_soil_summary(const Run& run, Json& summary) {
  const Problem& problem = run.input.problem;
  for (const CvPath& path : studies::cv_paths(problem, run.solution)) {
    for (std::size_t way = 0; way < (problem.drain ? 2 : 1); ++way) {
      const auto name = [&](const char* which) { return fmt::format("{}_{}_m2_per_s", which, way == 0 ? "cv" : "ch"); };
      summary["layers"][path.layer].update({{name("least"), path.range(way).low},
                                            {name("mean"), path.mean(way)},
                                            {name("greatest"), path.range(way).high}});
    }
  }
  const studies::Strength& strength = run.strength;
  for (std::size_t i = 0; i < strength.assumed_ratios.size(); ++i) {
    if (!std::isnan(strength.assumed_ratios[i]))
      summary["layers"][i]["assumed_strength_ratio"] = strength.assumed_ratios[i];
  }
  for (const studies::BearingCheck& check : strength.checks) {
    summary["bearing"].push_back({{"stage", check.stage},
                                  {"time_s", check.time},
                                  {"depth_m", check.depth},
                                  {"strength_under_kPa", check.under},
                                  {"strength_beside_kPa", check.beside},
                                  {"load_kPa", check.load},
                                  {"bound_kPa", check.bound}});
  }
}

Table strength_table(const Run& run) {
  struct Place {
    std::size_t stage;
    Slice slice;
    double strength;
  };
  constexpr std::size_t most_strength_rows = 100'000;
  const std::vector<Slice>& slices = run.solution.slices;
  const studies::Strength& strength = run.strength;
  std::vector<Place> places;
  for (std::size_t stage = 0; stage < strength.profiles.size(); ++stage) {
    for (const std::size_t i :
         spread(slices.size(), std::max<std::size_t>(most_strength_rows / strength.profiles.size(), 2))) {
      if (!std::isnan(strength.profiles[stage][i])) places.push_back({stage, slices[i], strength.profiles[stage][i]});
    }
  }
  TableOf add("strength", std::move(places), 5);
  add.numbers("stage", &Place::stage, 10);
  add.numbers("layer", [](const Place& place) { return place.slice.layer + 1; });
  add.numbers(
      "depth_m", [](const Place& place) { return place.slice.depth; }, 8);
  add.numbers("undrained_strength_kPa", &Place::strength);
  return std::move(add.table);
}

}  // namespace oedo::report
