#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"
#include "solver/loading/loading.hpp"
#include "solver/plan/vertical.hpp"

namespace oedo::report {
namespace {

constexpr std::size_t most_dates = 6;
constexpr std::size_t most_line_figures = 12;
constexpr std::size_t most_named_loads = 10;
constexpr std::size_t most_labels = 30;
constexpr std::array<const char*, 5> load_colours{"#b5651d", "#0072b2", "#7b3fa0", "#b0306a", "#5b7f1b"};
constexpr const char* ink = "#1d2430";

/// A plan of the site. Over contours its lines are white, and nothing is filled.
class PlanDrawing {
 public:
  PlanDrawing(const Problem& problem, Phrase name, bool over_contours)
      : problem_(problem),
        over_contours_(over_contours),
        plot_{
            .name = std::move(name), .x = {.label = with_unit("x", unit::m)}, .y = {.label = with_unit("y", unit::m)}} {
    plot_.equal_scales = true;
    const Survey& survey = problem.survey;
    bounds_ = plan_bounds(problem);
    if (over_contours)
      bounds_ = {{{survey.grid_x.front(), survey.grid_y.front()}, {survey.grid_x.back(), survey.grid_y.back()}}};
    if (problem.has_finite_fill()) draw_load({Load::Kind::fill, "fill", problem.fill->footprint});
    std::ranges::for_each(problem.loads, [&](const Load& load) { draw_load(load); });
    if (over_contours) return;
    draw_drains();
    draw_verticals();
    // Unseen, it keeps the outlines off the frame.
    const PlanPoint margin = 0.05 * (bounds_[1] - bounds_[0]);
    plot_.shapes.push_back({.x = {bounds_[0].x - margin.x, NAN, bounds_[1].x + margin.x},
                            .y = {bounds_[0].y - margin.y, NAN, bounds_[1].y + margin.y},
                            .colour = "#ffffff",
                            .width = 0,
                            .in_legend = false});
  }

  [[nodiscard]] Plot plot() const { return plot_; }

 private:
  /// Contours fill their frame, so a line ends where it leaves them.
  void add_side(Shape& shape, PlanPoint from, PlanPoint to) const {
    Range kept{0, 1};
    for (const auto way : {&PlanPoint::x, &PlanPoint::y}) {
      const double run = to.*way - from.*way + 1e-300;
      const auto [low, high] = std::minmax({(bounds_[0].*way - from.*way) / run, (bounds_[1].*way - from.*way) / run});
      kept = {std::max(kept.low, low), std::min(kept.high, high)};
    }
    if (kept.low >= kept.high) return;
    const PlanPoint start = from + kept.low * (to - from);
    const PlanPoint end = from + kept.high * (to - from);
    add_segment(shape, start.x, start.y, end.x, end.y);
  }

  void add_outline(Shape& shape, const Footprint& footprint, double level) const {
    const PlanPoint diagonal = bounds_[1] - bounds_[0];
    const double reach = footprint.angle == 0 && !over_contours_ ? diagonal.y / 2 : diagonal.length() / 2;
    for (const std::vector<PlanPoint>& outline : footprint.outlines(level, bounds_[0] + 0.5 * diagonal, reach)) {
      for (std::size_t i = 1; over_contours_ && i < outline.size(); ++i) add_side(shape, outline[i - 1], outline[i]);
      if (over_contours_) continue;
      if (!shape.x.empty()) add_point(shape, NAN, NAN);
      for (const PlanPoint corner : outline) add_point(shape, corner.x, corner.y);
    }
  }

  void draw_load(const Load& load) {
    const std::size_t index = loads_drawn_++;
    const std::string colour = over_contours_ ? "#ffffff" : load_colours.at(index % load_colours.size());
    const char* kind = load.kind == Load::Kind::pit ? " (pit)" : (load.existing > 0 ? " (existing)" : "");
    Shape base{.name = verbatim(load.name) + kind,
               .colour = colour,
               .width = over_contours_ ? 1.2 : 2,
               .dash = load.kind == Load::Kind::pit ? Shape::Dash::dashed : Shape::Dash::solid,
               .in_legend = !over_contours_ && index < most_named_loads};
    Shape crest{
        .name = "Crest of " + verbatim(load.name), .colour = colour, .dash = Shape::Dash::dotted, .in_legend = false};
    add_outline(base, load.footprint, 0);
    const bool slopes = load.footprint.side_slope > 0 || load.footprint.shape == Footprint::Shape::section;
    if (slopes && !over_contours_) add_outline(crest, load.footprint, load.footprint.height * (1 - 1e-9));
    for (Shape* shape : {&base, &crest}) {
      if (!shape->x.empty()) plot_.shapes.push_back(std::move(*shape));
    }
  }

  void draw_drains() {
    if (!problem_.plan.drain) return;
    bool is_first = true;
    for (const Footprint& zone : problem_.plan.drain_zones) {
      Shape shape{
          .name = "Drains", .colour = "rgba(0, 120, 90, 0.3)", .fill = "rgba(0, 120, 90, 0.13)", .in_legend = is_first};
      add_outline(shape, zone, 0);
      plot_.shapes.insert(plot_.shapes.begin(), std::move(shape));
      is_first = false;
    }
  }

  void label(const std::string& name, PlanPoint place) {
    const double lift = 0.012 * (bounds_[1] - bounds_[0]).length();
    // A name goes above its place, or else below it, or else is left out.
    for (const double y : {place.y + lift, place.y - 4 * lift}) {
      const auto overlaps = [&](const Annotation& other) {
        return std::abs(other.y - y) < 3 * lift &&
               std::abs(other.x - place.x) < 0.8 * lift * static_cast<double>(other.text.text.size() + name.size());
      };
      if (plot_.notes.size() >= most_labels || std::ranges::any_of(plot_.notes, overlaps)) continue;
      plot_.notes.push_back({verbatim(name), place.x, y, Annotation::Side::centre, true});
      return;
    }
  }

  void draw_verticals() {
    const auto add_places = [&](const char* name, const auto& items, std::size_t colour) {
      Series dots{.name = name, .style = Series::Style::points, .colour = colour};
      for (const auto& item : items) {
        add_point(dots, item.position.x, item.position.y);
        if (!item.name.empty()) label(item.name, item.position);
      }
      if (!items.empty()) plot_.series.push_back(std::move(dots));
    };
    add_places("Main vertical", std::vector{NamedPoint{problem_.position}}, 1);
    add_places("Points", problem_.survey.points, 0);
    add_places("Boreholes", problem_.plan.boreholes, 2);
    Shape lines{.name = "Lines", .colour = ink, .dash = Shape::Dash::dashed};
    for (const SurveyLine& line : problem_.survey.lines) {
      add_segment(lines, line.from.x, line.from.y, line.to.x, line.to.y);
      if (!line.is_of_offsets) label(line.name, line.from);
    }
    if (!lines.x.empty()) plot_.shapes.push_back(std::move(lines));
  }

  const Problem& problem_;
  bool over_contours_;
  Plot plot_;
  std::array<PlanPoint, 2> bounds_{};
  std::size_t loads_drawn_ = 0;
};

template <class Value>
Plot contour_plot(const Run& run, Phrase name, const char* quantity, const Value& value) {
  const Survey& survey = run.input.problem.survey;
  Plot plot = PlanDrawing(run.input.problem, std::move(name), true).plot();
  plot.surface = {with_unit(quantity, unit::m_of_settlement), survey.grid_x, survey.grid_y,
                  transformed(run.solution.survey.grid, value)};
  return plot;
}

/// The most that the loads ever weigh at each place along a line, before anything sinks.
Panel load_panel(const Run& run, const SurveyLine& line) {
  constexpr int intervals = 200;
  Panel panel{{.label = with_unit("Load", unit::kPa), .from_zero = true}, {.name = "Greatest load"}};
  Problem there = run.input.problem;
  for (int i = 0; i <= intervals; ++i) {
    const double distance = line.length() * i / intervals;
    there.position = line.at(distance);
    Loading loading(there);
    Burden burden = loading.at({});
    double greatest = burden.weight;
    for (const StageResult& stage : run.solution.stages) {
      loading.begin_stage(there.stages[stage.end.stage - 1], 1, burden.fill, 0);
      loading.find({.fill = stage.end.fill}, burden);
      greatest = std::max(greatest, burden.weight);
    }
    add_point(panel.series, distance, greatest);
  }
  return panel;
}

template <class Value>
Series along(const LineResult& line, Phrase name, double start, const Value& value) {
  Series found{.name = std::move(name)};
  for (const Station& station : line.stations) add_point(found, start + station.distance, std::invoke(value, station));
  return found;
}

/// Draws the chord of the steepest slope on the last of the plot's series.
void mark_steepest(Plot& plot, const Peak& slope, double start, double base) {
  if (!(slope.size > 0)) return;
  const Series& line = plot.series.back();
  Shape chord{.name = "Steepest, " + one_in(slope.size), .colour = "#d55e00", .width = 5};
  for (const double x : {start + slope.distance - base / 2, start + slope.distance + base / 2})
    add_point(chord, x, line.y[nearest(line.x, x)]);
  plot.shapes.push_back(std::move(chord));
}

Figure trough_figure(const Run& run) {
  const Problem& problem = run.input.problem;
  const Survey& survey = problem.survey;
  const bool is_mirrored = has_symmetrical_trough(problem);
  Plot plot{.name = "Trough",
            .x = {.label = with_unit(is_mirrored ? "Distance from the centre line" : "x", unit::m)},
            .y = settlement_axis(),
            .ordered = true};
  for (const std::size_t i : spread(run.solution.survey.times.size(), most_dates))
    plot.series.push_back(trough_of(run, i));
  const Peak& slope = run.solution.survey.lines.front().slope;
  mark_steepest(plot, slope, survey.lines.front().from.x, survey.slope_length);
  Phrase caption = say("On verticals that oedo chose{}.", is_mirrored ? ", mirrored about the centre line" : "");
  if (slope.size > 0)
    caption += say(" At the end its steepest slope is {}, over a base length of {}.", one_in(slope.size),
                   site_length(survey.slope_length));
  return {"Settlement trough", caption, {std::move(plot)}, true};
}

Figure line_figure(const Run& run, std::size_t which) {
  const Survey& survey = run.input.problem.survey;
  const SurveyLine& line = survey.lines[which];
  const LineResult& result = run.solution.survey.lines[which];
  Plot total{.name = "Total", .x = {.label = with_unit("Distance along the line", unit::m)}, .y = settlement_axis()};
  total.above = load_panel(run, line);
  Plot residual = total;
  total.ordered = true;
  const std::vector<double>& times = run.solution.survey.times;
  for (const std::size_t i : spread(times.size(), most_dates))
    total.series.push_back(
        along(result, format_field_time(times[i]), 0, [i](const Station& one) { return one.settlements[i]; }));
  mark_steepest(total, result.slope, 0, survey.slope_length);
  Figure figure{"Section along " + line.name,
                say("From {} to {}. Above it is the greatest weight of the loads at each place.", place_text(line.from),
                    place_text(line.to)),
                {std::move(total)},
                true};
  if (!run.solution.residual_settlement) return figure;
  residual.name = "Residual";
  residual.series = {along(result, "Residual settlement", 0, &Station::residual)};
  residual.series.front().style = Series::Style::line_and_points;
  mark_steepest(residual, result.residual_slope, 0, survey.slope_length);
  figure.plots.push_back(std::move(residual));
  return figure;
}

}  // namespace

Series trough_of(const Run& run, std::size_t time) {
  const Problem& problem = run.input.problem;
  const SurveyResults& results = run.solution.survey;
  if (results.lines.empty() || !problem.survey.lines.front().is_of_offsets) return {};
  Series line =
      along(results.lines.front(), format_field_time(results.times[time]), problem.survey.lines.front().from.x,
            [time](const Station& one) { return one.settlements[time]; });
  if (!has_symmetrical_trough(problem)) return line;
  Series whole{.name = line.name};
  for (std::size_t i = line.x.size(); i-- > 1;) add_point(whole, -line.x[i], line.y[i]);
  append(whole.x, line.x);
  append(whole.y, line.y);
  return whole;
}

Figure plan_of_loads(const Run& run) {
  const Problem& problem = run.input.problem;
  if (!is_plan_site(problem) && !problem.survey.is_in_plan()) return {};
  return {"Plan of the site",
          "The base of each load, with any crest dotted. A long load is cut off.",
          {PlanDrawing(problem, "Plan", false).plot()},
          true};
}

Figure settlement_contours(const Run& run) {
  const SurveyResults& results = run.solution.survey;
  Figure figure{
      "Settlement in plan", "Between the verticals of the grid. White lines are the bases of the loads.", {}, true};
  for (const std::size_t back : spread(results.grid.empty() ? 0 : results.times.size(), most_dates)) {
    const std::size_t i = results.times.size() - 1 - back;
    figure.plots.push_back(contour_plot(run, "At " + format_field_time(results.times[i]), "Settlement",
                                        [i](const Station& one) { return one.settlements[i]; }));
  }
  return figure;
}

Figure residual_contours(const Run& run) {
  if (run.solution.survey.grid.empty() || !run.solution.residual_settlement) return {};
  return {"Residual settlement in plan",
          say("From {} to the end.", format_field_time(*run.input.problem.residual_after)),
          {contour_plot(run, "Residual", "Residual settlement", &Station::residual)},
          true};
}

std::vector<Figure> line_figures(const Run& run) {
  return transformed(spread(run.solution.survey.lines.size(), most_line_figures), [&](std::size_t i) {
    return run.input.problem.survey.lines[i].is_of_offsets ? trough_figure(run) : line_figure(run, i);
  });
}

}  // namespace oedo::report
