#include <fmt/format.h>

#include <map>

#include "report/studies/sweep.hpp"

// The plots of a grid, and of a search.
namespace oedo {
namespace {

using studies::Search;
using studies::SweepPlan;
using studies::Trial;
using studies::Verdict;
using Style = report::Series::Style;

constexpr std::size_t most_contour_points = 50;  ///< Each way.

report::Axis found_axis(const Search& search, const Range& shown) {
  return {with_typed_unit(search.key, search.unit), shown.low > 0 && shown.high > 20 * shown.low};
}

/// A result against a key, with a line for each of a few values of the other keys.
report::Plot lines_against(const SweepPlan& plan, std::size_t key, report::Axis axis, const CaseValue& result) {
  using Point = std::pair<double, double>;
  const auto across = key_axis(plan, key);
  report::Plot plot{plan.keys[key], across.axis, std::move(axis)};
  const std::size_t along = plan.values[key].size();
  plot.ordered = plan.count / along > 7;
  std::size_t stride = 1;
  for (std::size_t later = key + 1; later < plan.keys.size(); ++later) stride *= plan.values[later].size();
  for (const std::size_t line : report::spread(plan.count / along, most_shown_cases)) {
    const std::size_t first = line / stride * stride * along + line % stride;
    std::vector<Point> points;
    for (const std::size_t step : report::spread(along, 200)) {
      const std::size_t index = first + step * stride;
      if (!std::isnan(across.value(index))) points.emplace_back(across.value(index), result(index));
    }
    if (points.empty()) continue;
    std::ranges::stable_sort(points, {}, &Point::first);
    std::vector<std::string> others;
    for (std::size_t other = 0; other < plan.keys.size(); ++other) {
      if (other != key) others.push_back(plan.keys[other] + " = " + plan.value(other, first));
    }
    plot.series.push_back(report::series(fmt::format("{}", fmt::join(others, ", ")), points, &Point::first,
                                         &Point::second, report::Series::Style::line_and_points));
  }
  return plot;
}

/// The values of a grid's key, rising, each with its step from the first case. None if any is a word.
std::map<double, std::size_t> grid_steps(const SweepPlan& plan, std::size_t key) {
  const CaseValue value = key_axis(plan, key).value;
  const std::size_t stride = key == 0 ? plan.values[1].size() : 1;
  std::map<double, std::size_t> steps;
  for (const std::size_t i : report::spread(plan.values[key].size(), most_contour_points)) {
    if (std::isnan(value(i * stride))) return {};
    steps.emplace(value(i * stride), i * stride);
  }
  return steps;
}

/// None if the grid is too small for contours, or if a case has no result.
std::optional<report::Surface> surface_of(const SweepPlan& plan, const Label& label, const CaseValue& value) {
  const std::map<double, std::size_t> across = grid_steps(plan, 0);
  const std::map<double, std::size_t> up = grid_steps(plan, 1);
  if (across.size() < 3 || up.size() < 3) return std::nullopt;
  report::Surface surface{.label = label};
  for (const auto& column : across) surface.x.push_back(column.first);
  for (const auto& [y, row] : up) {
    surface.y.push_back(y);
    for (const auto& column : across) surface.values.push_back(value(row + column.second));
  }
  if (std::ranges::any_of(surface.values, [](double one) { return std::isnan(one); })) return std::nullopt;
  return surface;
}

/// The first trials of each case, which are evenly spread, by their side.
void add_sides(report::Plot& plot, const SweepPlan& plan, const Search& search, const std::vector<Verdict>& verdicts) {
  const CaseValue across = key_axis(plan, 0).value;
  report::Series safe{.name = "Meets the target", .style = Style::points};
  report::Series unsafe{.name = "Does not", .style = Style::faint_points};
  for (const std::size_t i : report::spread(verdicts.size(), 50)) {
    for (const Trial& trial : verdicts[i].solved) {
      const auto is_it = [&](double value) { return std::abs(value - trial.value) <= 1e-9 * std::abs(value); };
      if (std::ranges::none_of(search.scan, is_it)) continue;
      add_point(search.target.is_safe(trial.result) ? safe : unsafe, across(i), trial.value);
    }
  }
  plot.series.insert(plot.series.end(), {safe, unsafe});
}

}  // namespace

Label result_label(const studies::Target& target) {
  Label label = with_typed_unit(capitalised(result_name(target.column.name)), target.unit);
  if (target.column.name.ends_with("settlement_m") && !target.unit.empty()) {
    label.us = capitalised(result_name(target.column.name)).us + " (in)";
    label.unit.us = unit::mm.us;
  }
  return label;
}

void add_grid_figures(const SweepResults& results, const UnitPair& length, Findings& findings) {
  const SweepPlan& plan = results.plan;
  report::Figure lines{"Results over the grid", "A line for each value of the other key"};
  lines.caption +=
      std::max(plan.values[0].size(), plan.values[1].size()) > most_shown_cases ? ", or for twelve of them." : ".";
  report::Figure contours{"Contours over the grid", "They are interpolated between the cases."};
  for (const studies::SweepColumn& column : main_results(results.layout)) {
    if (column.name.ends_with("_s")) continue;  // Only lengths and ratios are drawn.
    const UnitPair shown =
        column.name == "fill_needed_m" ? unit::m : (column.name.ends_with("_m") ? length : unit::none);
    const Phrase name = capitalised(result_name(column.name));
    const CaseValue value = [&](std::size_t i) { return results.rows[i].value(column.place) / shown.si.size; };
    for (std::size_t key = 0; key < 2; ++key) {
      report::Plot plot = lines_against(plan, key, {with_unit(name, shown)}, value);
      plot.name = say("{} against {}", name, plot.name);
      if (!plot.series.empty()) lines.plots.push_back(std::move(plot));
    }
    if (const auto surface = surface_of(plan, with_unit(name, shown), value))
      contours.plots.push_back(
          {.name = name, .x = key_axis(plan, 0).axis, .y = key_axis(plan, 1).axis, .surface = surface});
  }
  findings.leading_figures.push_back(std::move(lines));
  findings.figures.push_back(std::move(contours));
}

std::vector<report::Plot> design_charts(const SweepPlan& plan, const Search& search,
                                        const std::vector<Verdict>& verdicts) {
  std::vector<report::Plot> plots;
  for (std::size_t key = 0; key < plan.keys.size() && plan.kind == SweepPlan::Kind::grid; ++key) {
    report::Plot plot =
        lines_against(plan, key, found_axis(search, {search.scan.front(), search.scan.back()}), [&](std::size_t i) {
          const std::optional<studies::Crossing>& answer = verdicts[i].answer;
          return answer ? answer->safe.value : NAN;
        });
    if (plot.series.empty()) continue;
    if (plan.keys.size() == 1) {
      plot.series[0].name = "Limit";
      add_sides(plot, plan, search, verdicts);
    }
    plots.push_back(std::move(plot));
  }
  return plots;
}

report::Plot trial_plot(const SweepPlan& plan, const Search& search, const std::vector<studies::SweepRow>& rows) {
  const studies::Target& target = search.target;
  report::Plot plot{.y = {result_label(target)}};
  Range shown{NAN, NAN};
  for (const std::size_t i : report::spread(rows.size(), most_shown_cases)) {
    report::Series series{.name = plan.keys.empty() ? "Trials" : case_name(plan, i), .style = Style::line_and_points};
    for (const Trial& trial : rows[i].trials) {
      add_point(series, trial.value, trial.result / target.unit_size);
      if (trial.solved()) shown = joined(shown, {trial.value, trial.value});
    }
    plot.series.push_back(std::move(series));
  }
  plot.x = found_axis(search, shown);
  const double goal = target.value / target.unit_size;
  plot.series.push_back({"Target", {shown.low, shown.high}, {goal, goal}, Style::dashed});
  return plot;
}

}  // namespace oedo
