#include "studies/fit/fit.hpp"

#include <numeric>
#include <utility>

#include "lab/fitting.hpp"
#include "models/lists.hpp"
#include "studies/fit/uncertainty.hpp"
#include "studies/sampling.hpp"

namespace oedo::studies {
namespace {

using Accuracy = Misfit::Accuracy;

/// Each further start is the best of this many points, within a factor of four of the first in each parameter.
constexpr std::size_t candidates_per_start = 8;
constexpr std::size_t rough_iterations = 25;

/// Where Huber's loss turns linear: in spreads once they are known, and before that as a share of the readings.
constexpr double knee = 2.5;
constexpr double first_knee = 0.05;

/// A smaller misfit, as a share of the readings, may be no more than the drift of a gauge.
constexpr double least_systematic = 1e-3;
/// Between these shares of the greatest range of a step, a systematic misfit is taken to go as the root of the range.
constexpr Range small_steps{0.03, 0.2};
/// Before the spreads are known, the usual values count as they would beside a misfit of this share of the readings.
constexpr double first_spread = 0.01;

/// Another soil fits as well if the evidence against it is less: chi-squared at 95 %, for the two or three parameters
/// in which such soils differ.
constexpr double as_good = 7;

std::vector<Point> choose_starts(const Misfit& misfit, const Weighting& weighting, const Workers& workers) {
  const Calibration& calibration = misfit.calibration();
  std::vector<Point> points(1 + candidates_per_start * (calibration.starts - 1));
  Random random(1);
  for (const Parameter& parameter : calibration.parameters) {
    const Range limits = parameter.limits();
    const double reach = parameter.step ? 0.5 : std::log(4);
    const std::vector<double> fractions = stratified(points.size(), random);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i].coordinates.push_back(
          i == 0 ? 0 : std::lerp(std::max(-reach, limits.low), std::min(reach, limits.high), fractions[i]));
    }
  }
  workers.each(points.size(), [&](std::size_t i) {
    points[i].residuals = misfit.residuals(points[i].coordinates, Accuracy::rough).value_or(Series{});
  });
  const long own = points.front().residuals.empty() ? 0 : 1;
  std::erase_if(points, [](const Point& point) { return point.residuals.empty(); });
  std::ranges::stable_sort(points.begin() + own, points.end(), {},
                           [&](const Point& point) { return weighting.cost(point.residuals); });
  points.resize(std::min(points.size(), calibration.starts));
  return points;
}

/// The root mean square, with no residual counted as more than `knee` times that.
double robust_spread(lab::Numbers residuals) {
  double spread = infinity;
  for (int round = 0; round < 30; ++round) {
    double sum = 0;
    for (const double residual : residuals) sum += square(std::min(std::abs(residual), knee * spread));
    spread = std::sqrt(sum / static_cast<double>(residuals.size()));
  }
  return spread;
}

/// Their number, over the sum of their correlations at all lags up to the first that has none.
double independent_count(lab::Numbers residuals) {
  const auto product = [&](std::size_t lag) {
    return std::inner_product(residuals.begin() + static_cast<long>(lag), residuals.end(), residuals.begin(), 0.0);
  };
  const double squares = product(0);
  double span = 1;
  for (std::size_t lag = 1; lag < residuals.size(); ++lag) {
    const double shared = product(lag);
    if (!(shared > 0)) break;
    span += 2 * shared / squares;
  }
  return static_cast<double>(residuals.size()) / span;
}

bool is_systematic(const Misfit::Stream& stream, lab::Numbers residuals, double spread, double tolerance) {
  return spread > std::max({3 * stream.noise, 3 * tolerance, least_systematic}) &&
         independent_count(residuals) < static_cast<double>(residuals.size()) / 4;
}

/// Noise is the same in every step, but the error of a law grows with the step. So where that is the greater, a small
/// step is held more tightly.
Series spreads_by_step(const Misfit& misfit, const Misfit::Stream& stream, lab::Numbers residuals) {
  Series spreads;
  Series scaled;
  for (std::size_t i = 0; i < stream.count; ++i) {
    spreads.push_back(std::sqrt(std::clamp(misfit.step_share(stream.first + i), small_steps.low, small_steps.high)));
    scaled.push_back(residuals[i] / spreads.back());
  }
  const double common = robust_spread(scaled);
  for (double& spread : spreads) spread = std::max(spread * common, stream.noise);
  return spreads;
}

/// Each channel of each test counts by how well it can be fitted.
Weighting weigh(const Misfit& misfit, const Series& residuals, double tolerance, std::vector<Scatter>& scatters) {
  Weighting weighting{.knee = knee};
  scatters.clear();
  const auto size = static_cast<double>(misfit.measured_size());
  const double free_share = 1 - static_cast<double>(misfit.calibration().parameters.size()) / size;
  double independent = 0;
  for (const Misfit::Stream& stream : misfit.streams()) {
    const lab::Numbers own = lab::Numbers(residuals).subspan(stream.first, stream.count);
    const bool timed = misfit.calibration().tests[stream.test].kind != lab::Kind::curve;
    const double spread = std::max(robust_spread(own), tolerance);
    const double count = independent_count(own);
    independent += count;
    scatters.push_back({spread, timed ? free_share * count : 0, is_systematic(stream, own, spread, tolerance)});
    const Series spreads =
        scatters.back().is_systematic ? spreads_by_step(misfit, stream, own) : Series(stream.count, spread);
    weighting.spread.insert(weighting.spread.end(), spreads.begin(), spreads.end());
  }
  // Residuals that move together say less than their number, and the usual values gain by as much.
  weighting.spread.resize(misfit.size(), std::sqrt(std::fmin(independent / size, 1)));
  return weighting;
}

/// Descends from each start with rough solves, and returns the ends, best first.
std::vector<Point> coarse_search(const Misfit& misfit, const Workers& workers, Fit& result) {
  Weighting weighting{Series(misfit.measured_size(), 1), first_knee};
  weighting.spread.resize(misfit.size(), 1 / first_spread);
  std::vector<Point> points = choose_starts(misfit, weighting, workers.quiet());
  workers.each(points.size(), [&](std::size_t i) {
    points[i] = descend(misfit, weighting, points[i], Accuracy::rough,
                        std::min(rough_iterations, misfit.calibration().iterations), workers.alone());
  });
  const auto cost = [&](const Point& point) { return weighting.cost(point.residuals); };
  std::ranges::stable_sort(points, {}, cost);
  result.starts = points.size();
  const double roughness = square(1e-3) * static_cast<double>(misfit.size()) / 2;
  for (const Point& point : points) result.agreeing_starts += cost(point) <= 1.21 * cost(points[0]) + roughness ? 1 : 0;
  return points;
}

/// Descends with full solves, and again for as long as that changes the weights. Returns the last of those.
Weighting refine(const Misfit& misfit, Point& point, const Workers& workers, Fit& result) {
  const Calibration& calibration = misfit.calibration();
  const double tolerance = calibration.model(0, calibration.values(point.coordinates)).value().tolerance;
  Weighting weighting = weigh(misfit, point.residuals, tolerance, result.scatters);
  point.converged = true;
  for (int round = 0; round < 6 && point.converged && !calibration.parameters.empty(); ++round) {
    point = descend(misfit, weighting, point, Accuracy::full, calibration.iterations, workers);
    result.iterations += point.iterations;
    const Weighting next = weigh(misfit, point.residuals, tolerance, result.scatters);
    const bool settled = std::equal(next.spread.begin(), next.spread.end(), weighting.spread.begin(),
                                    [](double a, double b) { return std::abs(a / b - 1) < 0.1; });
    if (settled) break;
    weighting = next;
  }
  return weighting;
}

/// Twice the logarithm of the ratio of the likelihoods, with only as many residuals counted as are independent.
double evidence_against(const Misfit& misfit, const Weighting& weighting, const Point& best, const Point& other) {
  double independent = 0;
  for (const Misfit::Stream& stream : misfit.streams())
    independent += independent_count(lab::Numbers(best.residuals).subspan(stream.first, stream.count));
  const auto size = static_cast<double>(misfit.size());
  // Each parameter takes up one residual, so the spreads understate the errors.
  const double free_share = std::max(1 - static_cast<double>(best.coordinates.size()) / size, 0.0);
  return 2 * (weighting.cost(other.residuals) - weighting.cost(best.residuals)) * free_share *
         std::fmin(independent / size, 1);
}

/// The alternative that should lead in place of the best so far, if there is one: the one that is clearly better, or
/// else one that never yields and is as good. The rival of that is a virgin soil with no creep, which is far rarer.
const Alternative* better_lead(const Misfit& misfit, const Weighting& weighting, const Point& best,
                               const std::vector<Alternative>& alternatives) {
  const auto against = [&](const Alternative& other) { return evidence_against(misfit, weighting, best, other.point); };
  const Alternative* lead = nullptr;
  double least = best.converged ? -1 : as_good;
  for (const Alternative& other : alternatives) {
    const bool is_simpler = other.kind == Rival::Kind::never_yields && misfit.calibration().find(Role::creep);
    const double evidence = against(other) - (is_simpler ? as_good : 0);
    if (evidence >= least || !(other.point.converged || against(other) < -1)) continue;
    least = evidence;
    lead = &other;
  }
  return lead;
}

/// Refines the best of the rough descents, and sets it against the others and against soils of other kinds.
void settle(const Misfit& misfit, Point best, const std::vector<Point>& other_ends, const Workers& workers,
            Fit& result) {
  const Calibration& calibration = misfit.calibration();
  Weighting weighting = refine(misfit, best, workers, result);
  std::vector<Alternative> alternatives;
  if (!calibration.parameters.empty() && (best.converged || best.is_stuck))
    alternatives = find_alternatives(misfit, weighting, best, other_ends, workers);
  if (const Alternative* lead = better_lead(misfit, weighting, best, alternatives)) {
    const Point former = std::exchange(best, lead->point);
    weighting = refine(misfit, best, workers, result);
    alternatives = find_alternatives(misfit, weighting, best, {former}, workers);
  }
  std::erase_if(alternatives, [&](const Alternative& other) {
    return evidence_against(misfit, weighting, best, other.point) > as_good;
  });

  result.solved = true;
  result.converged = best.converged;
  result.is_stuck = best.is_stuck;
  result.values = calibration.values(best.coordinates);
  for (std::size_t j = 0; j < result.estimates.size(); ++j) result.estimates[j].value = result.values[j];
  if (result.converged && !calibration.parameters.empty() && calibration.wants_intervals)
    find_intervals(misfit, weighting, best, alternatives, workers, result);
}

/// Intervals suppose that the model is right. One that misses the strain or the stress by 4 %, and by far more than
/// their noise, determines nothing; one that so misses the pore pressure by 8 % determines no permeability.
void withdraw_where_missed(const Calibration& calibration, Fit& fit) {
  for (std::size_t test = 0; test < calibration.tests.size(); ++test) {
    const Replay& replay = calibration.tests[test];
    const auto misses = [&](std::size_t which, double limit) {
      const Series& measured = replay.measured[which];
      if (measured.empty()) return false;
      const double rms =
          relative_rms(replay, fit.tests[test], which, [&](std::size_t step) { return calibration.fits_step(step); });
      return rms > limit && rms * largest(measured) > 3 * lab::noise(replay.time, measured);
    };
    const bool all = misses(replay.leading(), 0.04);
    const bool flow = misses(channel::pressure, 0.08);
    for (std::size_t j = 0; j < fit.estimates.size(); ++j) {
      Estimate::Status& status = fit.estimates[j].status;
      if (status == Estimate::Status::determined &&
          (all || (flow && calibration.parameters[j].name.starts_with("soil.permeability."))))
        status = Estimate::Status::undetermined;
    }
  }
}

}  // namespace

Fit fit(const Calibration& calibration, const Workers& workers) {
  const Misfit misfit(calibration, workers);
  const std::size_t count = calibration.parameters.size();
  if (misfit.measured_size() < std::max<std::size_t>(count, 1)) {
    throw Unsuitable(
        Note::error("fewer-readings-than-parameters", {{"readings", misfit.measured_size()}, {"parameters", count}}));
  }
  Fit result{.values = calibration.values(Series(count)), .correlations = std::vector(count, Series(count, NAN))};
  for (std::size_t j = 0; j < count; ++j) result.estimates.push_back({result.values[j]});
  const std::vector<Point> ends = count > 0 ? coarse_search(misfit, workers, result) : std::vector<Point>(1);
  for (auto end = ends.begin(); end != ends.end(); ++end) {
    std::optional<Series> residuals = misfit.residuals(end->coordinates, Accuracy::full);
    if (!residuals) continue;
    settle(misfit, {end->coordinates, std::move(*residuals)}, {end + 1, ends.end()}, workers.quiet(), result);
    break;
  }
  for (std::size_t test = 0; test < calibration.tests.size(); ++test) {
    const std::vector<std::size_t> all = indices_below(calibration.tests[test].time.size());
    result.tests.push_back(run_replay(calibration.model(test, result.values).value(), calibration.tests[test],
                                      calibration.handling(test, result.values), all, workers));
  }
  withdraw_where_missed(calibration, result);
  return result;
}

bool trade_off(const Fit& fit, std::size_t first, std::size_t second) {
  const auto is_sure = [](const Estimate& one) {
    return one.interval.high - one.interval.low < 0.02 * std::abs(one.value);
  };
  return std::abs(fit.correlations[first][second]) > 0.95 &&
         !(is_sure(fit.estimates[first]) && is_sure(fit.estimates[second]));
}

double relative_rms(const Replay& test, const Replayed& computed, std::size_t which, const Selection& selected) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < test.measured[which].size(); ++i) {
    if (!test.compares(which, i) || !selected(test.step[i])) continue;
    if (i >= computed.values[which].size()) return NAN;
    sum += square(computed.values[which][i] - test.measured[which][i]);
    ++count;
  }
  return std::sqrt(sum / count) / largest(test.measured[which]);
}

double step_misfit(const Replay& test, const Replayed& computed, std::size_t step) {
  const std::size_t which = test.leading();
  const double range = test.step_range(which, step);
  const double rms = relative_rms(test, computed, which, [&](std::size_t own) { return own == step; });
  return range > 0 ? rms * largest(test.measured[which]) / range : NAN;
}

double evidence(const Fit& first, const Fit& second) {
  if (!first.converged || !second.converged) return NAN;
  double sum = 0;
  for (std::size_t i = 0; i < first.scatters.size(); ++i) {
    const Scatter& a = first.scatters[i];
    const Scatter& b = second.scatters[i];
    sum += 2 * (a.spread < b.spread ? a : b).independent * std::log(b.spread / a.spread);
  }
  return sum;
}

}  // namespace oedo::studies
