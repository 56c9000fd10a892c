#include "studies/fit/uncertainty.hpp"

namespace oedo::studies {
namespace {

using Accuracy = Misfit::Accuracy;
using Status = Estimate::Status;

/// A cause is named if it adds this share to the width of an interval.
constexpr double notable = 0.5;

/// The factor within which a value must be known to be of use. Settlement goes as Cc and hangs on the yield stress,
/// but a permeability is seldom known to better than two.
double useful_factor(Role role) {
  switch (role) {
    case Role::virgin:
    case Role::yield:
      return 1.2;
    case Role::swelling:
    case Role::creep:
    case Role::permeability_slope:
    case Role::horizontal_permeability_slope:
      return 1.5;
    default:
      return 2;
  }
}

/// The coordinates of the least misfit with one assumed value changed. If that makes no soil, the change is halved.
Series refit(Calibration calibration, std::size_t assumed, double value, const Weighting& weighting, const Point& least,
             const Workers& workers) {
  double& held = calibration.assumed[assumed].start;
  const double first = held;
  const Misfit misfit(calibration, workers);
  for (const double share : {1.0, 0.5, 0.25}) {
    held = std::lerp(first, value, share);
    if (std::optional<Series> residuals = misfit.residuals(least.coordinates, Accuracy::full))
      return descend(misfit, weighting, {least.coordinates, std::move(*residuals)}, Accuracy::full, 12, workers)
          .coordinates;
  }
  return least.coordinates;
}

/// How far each coordinate may lie below and above that of the least misfit; infinite if nothing limits it.
using Margins = std::vector<Range>;

double width(const Range& margin) {
  return margin.low + margin.high;
}

double local_margin(const LocalErrors& local, std::size_t j) {
  return std::isnan(local.errors[j]) ? infinity : local.reach * local.errors[j];
}

/// The soil is fitted again with each assumed value at each end of its range. Those changes add as independent errors.
void add_assumptions(const Calibration& calibration, const Weighting& weighting, const Point& least,
                     const Workers& workers, Margins& margins, Fit& fit) {
  const std::optional<std::size_t> virgin = calibration.find(Role::virgin);
  const double steepening = virgin ? fit.values[*virgin] / calibration.parameters[*virgin].start : 1;
  for (const Parameter& assumed : calibration.assumed) {
    const double scale = assumed.role == Role::creep || assumed.role == Role::swelling ? steepening : 1;
    fit.assumed_ranges.push_back(
        {std::min(assumed.start, scale * assumed.bounds.low), std::max(assumed.start, scale * assumed.bounds.high)});
  }
  std::vector<Series> ends(2 * calibration.assumed.size());
  workers.each(ends.size(), [&](std::size_t i) {
    const Range& range = fit.assumed_ranges[i / 2];
    ends[i] = refit(calibration, i / 2, i % 2 == 0 ? range.low : range.high, weighting, least, workers.alone());
  });
  for (std::size_t j = 0; j < margins.size(); ++j) {
    const double own = width(margins[j]);
    const double here = least.coordinates[j];
    for (std::size_t k = 0; k < calibration.assumed.size(); ++k) {
      const auto [low, high] = std::minmax({ends[2 * k][j], here, ends[2 * k + 1][j]});
      margins[j] = {std::hypot(margins[j].low, here - low), std::hypot(margins[j].high, high - here)};
      if (high - low > (1 + notable) * own) fit.estimates[j].rests_on.push_back(k);
    }
  }
}

void add_alternative(const Misfit& misfit, const Weighting& weighting, const Point& least, const Alternative& other,
                     const Workers& workers, Margins& margins, Fit& fit) {
  const Series& there = other.point.coordinates;
  bool is_inside = true;
  for (std::size_t j = 0; j < margins.size(); ++j)
    is_inside = is_inside && Range{-margins[j].low, margins[j].high}.contains(there[j] - least.coordinates[j]);
  if (is_inside && other.kind == Rival::Kind::other_minimum) return;

  const LocalErrors local = find_local_errors(misfit, weighting, other.point, workers);
  Rival rival{other.kind, misfit.calibration().values(there)};
  for (std::size_t j = 0; j < margins.size(); ++j) {
    const double before = width(margins[j]);
    const double offset = there[j] - least.coordinates[j];
    // How fast a load goes on is no part of the soil, and need not be seen in every soil.
    const bool is_soil = misfit.calibration().parameters[j].handles == nullptr;
    const double margin = is_soil || std::isfinite(local.errors[j]) ? local_margin(local, j) : 0;
    margins[j] = {std::max(margins[j].low, margin - offset), std::max(margins[j].high, margin + offset)};
    if (is_soil && width(margins[j]) > (1 + notable) * before) rival.widens.push_back(j);
  }
  if (!rival.widens.empty()) fit.rivals.push_back(std::move(rival));
}

void judge(const Parameter& parameter, double coordinate, const Range& margin, double reach, Estimate& estimate) {
  if (!std::isfinite(width(margin))) return;
  estimate.standard_error = width(margin) / (2 * reach) * parameter.step.value_or(estimate.value);
  estimate.interval = {parameter.unbounded_value(coordinate - margin.low),
                       parameter.unbounded_value(coordinate + margin.high)};
  if (parameter.handles == &Handling::load_time) estimate.interval.low = std::max(estimate.interval.low, 0.0);
  if (std::max(margin.low, margin.high) <= std::log(useful_factor(parameter.role)))
    estimate.status = Status::determined;
}

}  // namespace

void find_intervals(const Misfit& misfit, const Weighting& weighting, const Point& least,
                    const std::vector<Alternative>& alternatives, const Workers& workers, Fit& fit) {
  const std::vector<Parameter>& parameters = misfit.calibration().parameters;
  const LocalErrors local = find_local_errors(misfit, weighting, least, workers);
  fit.correlations = local.correlations;
  Margins margins;
  for (std::size_t j = 0; j < parameters.size(); ++j)
    margins.push_back({local_margin(local, j), local_margin(local, j)});
  add_assumptions(misfit.calibration(), weighting, least, workers, margins, fit);
  for (const Alternative& other : alternatives) add_alternative(misfit, weighting, least, other, workers, margins, fit);

  for (std::size_t j = 0; j < parameters.size(); ++j) {
    Estimate& estimate = fit.estimates[j];
    if (parameters[j].is_at_bound(least.coordinates[j])) {
      estimate.status = Status::at_bound;
    } else if (local.blocked[j]) {
      estimate.status = Status::at_edge;
    } else {
      judge(parameters[j], least.coordinates[j], margins[j], local.reach, estimate);
    }
  }
}

}  // namespace oedo::studies
