#include <fmt/core.h>

#include "report/fit/findings.hpp"
#include "report/series.hpp"

namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::FitGroup;
using studies::Fitted;
using Style = report::Series::Style;
using Coordinate = std::function<double(const studies::Channels& values, std::size_t reading)>;

constexpr std::size_t most_points = 1200;
constexpr std::size_t most_step_plots = 40;
constexpr std::array<double, channel::count> shown_unit{100, 1, 1};
const report::Axis step_time_axis{"Time into the step (min)", true};

Coordinate value_of(std::size_t which) {
  return [which](const studies::Channels& values, std::size_t i) {
    return i < values[which].size() ? shown_unit[which] * values[which][i] : NAN;
  };
}

std::string name_in_legend(const Fitted& fitted) {
  if (!fitted.law.empty()) return fitted.law;
  return fitted.hypothesis.empty() ? "Model" : "Hypothesis " + fitted.hypothesis;
}

class TestPlots {
 public:
  TestPlots(const FitGroup& group, std::size_t test)
      : group_(group),
        test_(test),
        replay_(group.fits.front().calibration.tests[test]),
        unit_(time_unit(replay_.time.back())),
        axes_{{{with_unit("Strain", unit::percent), false, true},
               {with_unit("Total stress", unit::kPa)},
               {with_unit("Excess pressure", unit::kPa)}}} {}

  /// Even in time, but with the early readings of each step.
  [[nodiscard]] std::vector<std::size_t> readings(std::optional<std::size_t> step = {}) const {
    const std::size_t stride = 1 + replay_.time.size() / most_points;
    const double growth = std::pow(10, 0.05 * static_cast<double>(step ? 1 : 1 + replay_.step_count / 20));
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < replay_.time.size(); ++i) {
      if (step && replay_.step[i] != step) continue;
      if (kept.empty() || i % stride == 0 || ends_step(i) || replay_.step[i] != replay_.step[kept.back()] ||
          replay_.step_time[i] > growth * replay_.step_time[kept.back()])
        kept.push_back(i);
    }
    return kept;
  }

  [[nodiscard]] report::Plot curve() const {
    std::vector<std::size_t> chosen = readings();
    if (replay_.kind != lab::Kind::crs) std::erase_if(chosen, [&](std::size_t i) { return !ends_step(i); });
    return overlay({.x = {axes_[channel::stress].label, true}, .y = axes_[channel::strain]}, chosen,
                   value_of(channel::stress), value_of(channel::strain), replay_.kind == lab::Kind::crs);
  }

  [[nodiscard]] report::Plot history(std::size_t which) const {
    return overlay({.name = axes_[which].label, .x = time_axis(), .y = axes_[which]}, readings(), time(),
                   value_of(which), true);
  }

  [[nodiscard]] report::Plot step(std::size_t number) const {
    const std::string key = fmt::format("Step {}", number + 1);
    const Phrase name = say("{}, {}", key, amount(replay_.stages[number].value, unit::kPa));
    return overlay({.name = name, .x = step_time_axis, .y = axes_[0], .key = key}, readings(number), step_time(),
                   value_of(channel::strain), false);
  }

  /// Load steps are laid over each other in log time.
  [[nodiscard]] report::Plot residuals(std::size_t which) const {
    const bool by_step = replay_.kind == lab::Kind::incremental;
    report::Plot plot{.name = axes_[which].label,
                      .x = by_step ? step_time_axis : time_axis(),
                      .y = {with_unit("Computed less measured", axes_[which].label.unit)},
                      .ordered = by_step};
    const studies::Channels& computed = group_.fits.front().fit.tests[test_].values;
    std::optional<std::size_t> current;
    for (const std::size_t i : readings()) {
      if (!replay_.compares(which, i)) continue;
      if (!current || (by_step && replay_.step[i] != current))
        plot.series.push_back({.name = by_step ? fmt::format("Step {}", replay_.step[i] + 1) : "Residual",
                               .style = replay_.kind == lab::Kind::curve ? Style::points : Style::line});
      if (replay_.kind == lab::Kind::crs && current && replay_.step[i] != current)
        add_point(plot.series.back(), NAN, NAN);
      current = replay_.step[i];
      add_point(plot.series.back(), (by_step ? step_time() : time())(computed, i),
                value_of(which)(computed, i) - value_of(which)(replay_.measured, i));
    }
    return plot;
  }

 private:
  [[nodiscard]] bool ends_step(std::size_t i) const {
    return i + 1 == replay_.step.size() || replay_.step[i + 1] != replay_.step[i];
  }
  [[nodiscard]] report::Axis time_axis() const { return {with_unit("Time", unit_)}; }
  [[nodiscard]] Coordinate time() const {
    return [this](const studies::Channels& /*values*/, std::size_t i) { return replay_.time[i] / unit_.size; };
  }
  [[nodiscard]] Coordinate step_time() const {
    return [this](const studies::Channels& /*values*/, std::size_t i) { return replay_.step_time[i] / minute; };
  }

  /// With `by_phase`, no line runs from one step or phase to the next.
  [[nodiscard]] report::Plot overlay(report::Plot plot, const std::vector<std::size_t>& chosen, const Coordinate& x,
                                     const Coordinate& y, bool by_phase) const {
    const auto add = [&](report::Series series, const studies::Channels& values, std::optional<bool> fitted) {
      for (const std::size_t i : chosen) {
        if (fitted && group_.fits.front().calibration.fits_step(replay_.step[i]) != fitted) continue;
        add_point(series, x(values, i), y(values, i));
        if (by_phase && !fitted && ends_step(i) && i != chosen.back()) add_point(series, NAN, NAN);
      }
      if (!series.x.empty()) plot.series.push_back(std::move(series));
    };
    add({.name = "Measured", .style = Style::faint_points}, replay_.measured, true);
    add({.name = "Measured, not fitted", .style = Style::points}, replay_.measured, false);
    for (const Fitted& fitted : group_.fits) {
      add({.name = name_in_legend(fitted), .style = &fitted == &group_.fits.front() ? Style::line : Style::dashed},
          fitted.fit.tests[test_].values, std::nullopt);
    }
    return plot;
  }

  const FitGroup& group_;
  std::size_t test_;
  const studies::Replay& replay_;
  DisplayUnit unit_;
  std::array<report::Axis, channel::count> axes_;
};

}  // namespace

std::vector<report::Figure> fit_figures(const FitGroup& group, std::size_t test, const std::string& label) {
  const TestPlots plots(group, test);
  const studies::Replay& replay = group.fits.front().calibration.tests[test];
  report::Figure curve{label + "Strain against stress",
                       replay.kind == lab::Kind::crs ? "" : "At the end of each step.",
                       {plots.curve()}};
  report::Figure history{label + "Against time"};
  report::Figure steps{label + "Each step"};
  report::Figure residuals{label + "Residuals"};
  for (const std::size_t which :
       {replay.leading(), std::size_t{channel::pressure}, channel::stress - replay.leading()}) {
    report::Plot misses = plots.residuals(which);
    if (misses.series.empty()) continue;
    if (replay.kind != lab::Kind::curve) history.plots.push_back(plots.history(which));
    residuals.plots.push_back(std::move(misses));
  }
  if (replay.kind == lab::Kind::incremental) {
    for (std::size_t step = 0; step < std::min(replay.step_count, most_step_plots); ++step)
      steps.plots.push_back(plots.step(step));
  }
  std::vector figures{curve, history, steps, residuals};
  // The curve of one load step is a single point.
  if (replay.kind == lab::Kind::incremental && replay.step_count == 1) figures = {steps, residuals, history, curve};
  std::erase_if(figures, [](const report::Figure& figure) { return figure.plots.empty(); });
  return figures;
}

}  // namespace oedo
