#include <fmt/format.h>

#include "report/studies/sweep.hpp"

// The plots of a search.
namespace oedo {
namespace {

using studies::Search;
using studies::SweepPlan;
using studies::Trial;
using studies::Verdict;
using Style = report::Series::Style;

report::Axis found_axis(const Search& search, const Range& shown) {
  return {fmt::format("{} ({})", search.key, search.unit.empty() ? "-" : search.unit),
          shown.low > 0 && shown.high > 20 * shown.low};
}

report::Axis result_axis(const studies::Target& target) {
  const std::string& name = target.column.name;
  const bool named_unit = !target.unit.empty() && target.unit != "%";
  return {fmt::format("{} ({})", name.substr(0, named_unit ? name.rfind('_') : name.size()),
                      target.unit.empty() ? "-" : target.unit)};
}

/// The first trials of each case, which are evenly spread, by their side.
void add_sides(report::Plot& plot, const SweepPlan& plan, const Search& search, const std::vector<Verdict>& verdicts) {
  const CaseValue across = key_axis(plan, 0).second;
  report::Series safe{.name = "Meets the target", .style = Style::points};
  report::Series unsafe{.name = "Does not", .style = Style::faint_points};
  for (const std::size_t i : report::spread(verdicts.size(), 50)) {
    for (const Trial& trial : verdicts[i].solved) {
      const auto is_it = [&](double value) { return std::abs(value - trial.value) <= 1e-9 * std::abs(value); };
      if (std::none_of(search.scan.begin(), search.scan.end(), is_it)) continue;
      report::Series& side = search.target.is_safe(trial.result) ? safe : unsafe;
      side.x.push_back(across(i));
      side.y.push_back(trial.value);
    }
  }
  plot.series.insert(plot.series.end(), {safe, unsafe});
}

}  // namespace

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
  report::Plot plot{.y = result_axis(target)};
  Range shown{NAN, NAN};
  for (const std::size_t i : report::spread(rows.size(), most_shown_cases)) {
    report::Series series{.name = plan.keys.empty() ? "Trials" : fmt::format("Case {}", i + 1),
                          .style = Style::line_and_points};
    if (plan.keys.size() == 1) series.name = plan.keys[0] + " = " + plan.value(0, i);
    for (const Trial& trial : rows[i].trials) {
      series.x.push_back(trial.value);
      series.y.push_back(trial.result / target.unit_size);
      if (trial.solved()) shown = {std::fmin(shown.low, trial.value), std::fmax(shown.high, trial.value)};
    }
    plot.series.push_back(std::move(series));
  }
  plot.x = found_axis(search, shown);
  const double goal = target.value / target.unit_size;
  plot.series.push_back({"Target", {shown.low, shown.high}, {goal, goal}, Style::dashed});
  return plot;
}

}  // namespace oedo
