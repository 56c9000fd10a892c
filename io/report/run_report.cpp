#include "io/report/run_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "io/format.hpp"
#include "io/report/page.hpp"

namespace oedo {
namespace {

using report::Axis;
using report::Figure;
using report::Plot;
using report::Series;
using Rows = std::span<const Row>;

// A longer run is thinned evenly to these.
constexpr std::size_t most_stages = 60;
constexpr std::size_t most_points = 4000;
constexpr std::size_t most_isochrones = 9;

/// Up to `most` of the places 0 to count - 1, evenly spread, with the first and the last.
std::vector<std::size_t> spread(std::size_t count, std::size_t most) {
  std::vector<std::size_t> places;
  const std::size_t taken = std::min(count, most);
  for (std::size_t i = 0; i < taken; ++i) places.push_back(taken == 1 ? 0 : i * (count - 1) / (taken - 1));
  return places;
}

template <class Item>
std::span<const Item> of_stage(const std::vector<Item>& items, std::size_t stage) {
  const auto before = [](std::size_t number) { return [number](const Item& item) { return item.stage < number; }; };
  return {std::partition_point(items.begin(), items.end(), before(stage)),
          std::partition_point(items.begin(), items.end(), before(stage + 1))};
}

template <class X, class Y>
Series series(std::string name, Rows rows, X x, Y y, Series::Style style = Series::Style::line) {
  Series result{.name = std::move(name), .style = style};
  for (const std::size_t i : spread(rows.size(), most_points)) {
    result.x.push_back(std::invoke(x, rows[i]));
    result.y.push_back(std::invoke(y, rows[i]));
  }
  return result;
}

std::string with_unit(std::string_view name, const DisplayUnit& unit) {
  return fmt::format("{} ({})", name, unit.name);
}

class RunFigures {
 public:
  explicit RunFigures(const Run& run)
      : run_(run),
        problem_(run.input.problem),
        solution_(run.solution),
        rows_(run.solution.dense_rows()),
        length_(length_unit(problem_.height())),
        time_(time_unit(solution_.stages.back().end.time)) {
    for (const std::size_t i : spread(solution_.stages.size(), most_stages)) {
      if (of_stage(rows_, i + 1).empty()) continue;
      stages_.push_back(i + 1);
      (problem_.stages[i].is_load_step() ? load_steps_ : continuous_).push_back(i + 1);
    }
  }

  [[nodiscard]] std::vector<Figure> all() const {
    return {compression_curve(), base_pressure(),  pressure_ratio(),     step_settlement(false), step_settlement(true),
            isochrones(false),   isochrones(true), settlement_history(), stress_history()};
  }

 private:
  [[nodiscard]] std::string stage_name(std::size_t stage) const {
    return fmt::format("{}: {}", stage, describe_loading(problem_.stages[stage - 1]));
  }
  [[nodiscard]] const Row& start_of(std::size_t stage) const {
    return stage == 1 ? solution_.initial : solution_.stages[stage - 2].end;
  }
  [[nodiscard]] auto time() const {
    return [size = time_.size](const Row& row) { return row.time / size; };
  }
  [[nodiscard]] Axis time_axis() const { return {.label = with_unit("Time", time_), .from_zero = true}; }

  [[nodiscard]] Figure compression_curve() const {
    std::vector<Row> ends{solution_.initial};
    for (const StageResult& stage : solution_.stages) ends.push_back(stage.end);
    const auto plot = [&](std::string name, Axis axis, auto y) {
      const auto style = continuous_.empty() ? Series::Style::line_and_points : Series::Style::points;
      Series path = series("Mean state", rows_, &Row::effective_stress, y);
      Series points = series("End of stage", ends, &Row::effective_stress, y, style);
      if (continuous_.empty()) {
        path.style = Series::Style::dashed;
        std::swap(path, points);
      }
      return Plot{.name = std::move(name),
                  .x = {.label = "Effective stress σ′ (kPa)", .logarithmic = true},
                  .y = std::move(axis),
                  .series = {std::move(path), std::move(points)}};
    };
    return {
        "Compression curve",
        "Means over the initial volume.",
        {plot("Void ratio", {.label = "Void ratio e"}, &Row::void_ratio),
         plot("Strain", {.label = "Strain (%)", .downward = true}, [](const Row& row) { return 100 * row.strain; })}};
  }

  /// The root-time plot opens on the primary consolidation, which creep would otherwise squeeze against the axis.
  [[nodiscard]] double primary_time(std::size_t stage) const {
    const StageResult& result = solution_.stages[stage - 1];
    return std::min(result.end.stage_time, 1.5 * result.end_of_primary.value_or(infinity));
  }

  [[nodiscard]] Plot step_plot(std::string name, const std::vector<std::size_t>& stages, bool root) const {
    const DisplayUnit unit = problem_.height() < 0.5 ? DisplayUnit{"min", minute} : DisplayUnit{"d", day};
    Plot plot{.name = std::move(name),
              .x = {.label = root ? fmt::format("√time (√{})", unit.name) : with_unit("Time into the step", unit),
                    .logarithmic = !root},
              .y = {.label = with_unit("Settlement in the step", length_), .downward = true, .from_zero = true},
              .ordered = true};
    for (const std::size_t stage : stages) {
      Series line = series(
          stage_name(stage), of_stage(rows_, stage),
          [&](const Row& row) { return root ? std::sqrt(row.stage_time / unit.size) : row.stage_time / unit.size; },
          [&](const Row& row) { return (row.settlement - start_of(stage).settlement) / length_.size; });
      if (root) {
        line.x.insert(line.x.begin(), 0);
        line.y.insert(line.y.begin(), 0);
        plot.x.limit = std::max(plot.x.limit.value_or(0), std::sqrt(primary_time(stage) / unit.size));
      }
      plot.series.push_back(std::move(line));
    }
    return plot;
  }

  [[nodiscard]] Figure step_settlement(bool root) const {
    Figure figure{root ? "Settlement against root time" : "Settlement against log time",
                  root ? "Opens on the primary consolidation; Autoscale shows the whole step."
                       : "Both count from the start of the step."};
    if (load_steps_.size() == 1) figure.caption = "Stage " + stage_name(load_steps_.front()) + ". " + figure.caption;
    if (load_steps_.size() > 1) figure.plots.push_back(step_plot("All steps", load_steps_, root));
    for (const std::size_t stage : load_steps_)
      figure.plots.push_back(step_plot("Stage " + stage_name(stage), {stage}, root));
    return figure;
  }

  /// A figure of the stages under continuous loading, against strain, time or stress as the reader chooses.
  template <class Y>
  [[nodiscard]] Figure continuous_figure(std::string title, std::string caption, const Axis& axis, Y y) const {
    Figure figure{std::move(title), std::move(caption)};
    const auto add = [&](std::string name, Axis x_axis, auto x) {
      Plot& plot = figure.plots.emplace_back(Plot{.name = std::move(name), .x = std::move(x_axis), .y = axis});
      for (const std::size_t stage : continuous_)
        plot.series.push_back(series(stage_name(stage), of_stage(rows_, stage), x, y));
    };
    if (continuous_.empty()) return figure;
    add("Against strain", {.label = "Strain (%)"}, [](const Row& row) { return 100 * row.strain; });
    add("Against time", time_axis(), time());
    add("Against stress", {.label = "Effective stress σ′ (kPa)", .logarithmic = true}, &Row::effective_stress);
    return figure;
  }

  [[nodiscard]] Figure base_pressure() const {
    const char* place = problem_.drainage == Drainage::both ? "At mid-height" : "At the sealed face";
    return continuous_figure("Base excess pressure",
                             fmt::format("{}{}.", place, problem_.drain ? ", furthest from the drain" : ""),
                             {.label = "u_{b} (kPa)", .from_zero = true}, &Row::base_excess_pressure);
  }

  [[nodiscard]] Figure pressure_ratio() const {
    Figure figure = continuous_figure("Pore-pressure ratio",
                                      "After ASTM D4186, the ratio should lie in the band at the end of loading.",
                                      {.label = "u_{b} / σ_{v} (%)", .from_zero = true},
                                      [](const Row& row) { return 100 * row.base_excess_pressure / row.total_stress; });
    for (Plot& plot : figure.plots) plot.band = {3, 15, "3 to 15 %"};
    return figure;
  }

  /// Along the depth, at the transducer's radius; or along the radius, at the transducer's depth.
  [[nodiscard]] Series isochrone(const Field& field, bool radial) const {
    const Grid& grid = solution_.grid;
    const std::size_t width = std::max<std::size_t>(grid.radii.size(), 1);
    const Probe transducer = problem_.transducer();
    const auto nearest = [](const std::vector<double>& places, double place) {
      const auto closer = [&](double a, double b) { return std::abs(a - place) < std::abs(b - place); };
      return static_cast<std::size_t>(std::min_element(places.begin(), places.end(), closer) - places.begin());
    };
    const std::size_t first =
        radial ? nearest(grid.depths, transducer.depth) * width : nearest(grid.radii, transducer.radius.value_or(0));
    const std::vector<double>& places = radial ? grid.radii : grid.depths;
    Series line{.name = format_time(field.stage_time)};
    for (std::size_t i = 0; i < places.size(); ++i) {
      line.x.push_back(field.points[first + i * (radial ? 1 : width)].excess_pressure);
      line.y.push_back(places[i] / length_.size);
    }
    if (radial) std::swap(line.x, line.y);
    return line;
  }

  [[nodiscard]] Figure isochrones(bool radial) const {
    Figure figure{radial ? "Isochrones along the radius" : "Isochrones", "Times count from the start of the stage."};
    if (problem_.drain)
      figure.caption += radial ? " At the depth of the base transducer." : " Furthest from the drain.";
    if (radial ? !problem_.drain : problem_.drainage == Drainage::none && problem_.layers.size() == 1) return figure;
    const Axis pressure{.label = "Excess pressure u (kPa)", .from_zero = true};
    for (const std::size_t stage : stages_) {
      const std::span<const Field> fields = of_stage(solution_.fields, stage);
      Plot plot{.name = "Stage " + stage_name(stage),
                .x = radial ? Axis{.label = with_unit("Radius", length_), .from_zero = true} : pressure,
                .y = radial ? pressure : Axis{.label = with_unit("Initial depth", length_), .downward = true},
                .ordered = true};
      for (const std::size_t i : spread(fields.size(), most_isochrones))
        plot.series.push_back(isochrone(fields[i], radial));
      if (!fields.empty()) figure.plots.push_back(std::move(plot));
    }
    return figure;
  }

  [[nodiscard]] Figure settlement_history() const {
    Plot plot{
        .name = "Time",
        .x = time_axis(),
        .y = {.label = with_unit("Settlement", length_), .downward = true, .from_zero = true},
        .series = {series("Settlement", rows_, time(), [&](const Row& row) { return row.settlement / length_.size; })}};
    return {"Settlement history", "The whole run.", {std::move(plot)}};
  }

  [[nodiscard]] Figure stress_history() const {
    Plot plot{.name = "Time",
              .x = time_axis(),
              .y = {.label = "Stress or pressure (kPa)", .from_zero = true},
              .series = {series("Total stress", rows_, time(), &Row::total_stress),
                         series("Mean σ′", rows_, time(), &Row::effective_stress),
                         series("Base u", rows_, time(), &Row::base_excess_pressure)}};
    for (std::size_t i = 0; i < problem_.probes.size(); ++i) {
      plot.series.push_back(series("u at " + run_.input.probe_names[i], rows_, time(),
                                   [i](const Row& row) { return row.probes[i].excess_pressure; }));
    }
    return {"Stress history", "The whole run.", {std::move(plot)}};
  }

  const Run& run_;
  const Problem& problem_;
  const Solution& solution_;
  const std::vector<Row>& rows_;
  DisplayUnit length_;
  DisplayUnit time_;
  std::vector<std::size_t> stages_;  ///< Those that are drawn, counted from 1.
  std::vector<std::size_t> load_steps_;
  std::vector<std::size_t> continuous_;
};

}  // namespace

std::string write_run_report(const Run& run) {
  report::Page page(run.input.title);
  const Row& end = run.solution.stages.back().end;
  if (run.solution.failure) page.alarm("This run is incomplete. " + describe_failure(run.solution));
  page.paragraph(fmt::format("Simulated settlement: {}, a strain of {} %, after {}.", format_length(end.settlement),
                             format_number(100 * end.strain), format_time(end.time)));
  for (const std::string& warning : run.warnings) page.warning(warning);
  page.figures(RunFigures(run).all());
  if (run.solution.stages.size() > most_stages) {
    page.paragraph(fmt::format("The plots of single stages show {} of them, evenly spread.", most_stages));
  }
  page.heading("At the end of each stage");
  page.table(stage_table(run));
  page.heading("How it was solved");
  page.paragraph(describe_solve(run));
  page.listing("The case, with its defaults", run.input.resolved);
  return page.html();
}

}  // namespace oedo
