#include <algorithm>

#include "lab/preparation.hpp"
#include "lab/rate_effects.hpp"

// In a hold the soil falls through its isotaches. With L the slope of strain against ln(stress) on them,
//
//     ln(effective stress) - strain / L = constant - (Calpha / Cc) ln(t + t0)
//
// whether the height is held, or the load, or a piston in a frame that gives.
namespace oedo::lab {
namespace {

/// Means over equal spans of log time, so that a logger's many late readings and their drift do not take over.
struct Decay {
  Series time{};
  Series level{};
};

Decay decay_of(const Crs& crs, const Phase& hold, double from, double slope) {
  constexpr double spans = 30;
  const double widening = std::pow((crs.time[hold.last] - crs.time[hold.first]) / from, 1 / spans);
  Decay decay;
  double start = 0;
  double times = 0;
  double levels = 0;
  double count = 0;
  for (std::size_t i = hold.first + 1; i <= hold.last; ++i) {
    const double time = crs.time[i] - crs.time[hold.first];
    if (time < from || !(crs.linear.effective_stress[i] > 0)) continue;
    if (count++ == 0) start = time;
    times += time;
    levels += std::log(crs.linear.effective_stress[i]) - crs.strain[i] / slope;
    if (i < hold.last && crs.time[i + 1] - crs.time[hold.first] < widening * start) continue;
    decay.time.push_back(times / count);
    decay.level.push_back(levels / count);
    times = levels = count = 0;
  }
  return decay;
}

/// The very last reading alone may be an outlier, or may belong to the next phase.
double final_pressure(const Crs& crs, const Phase& hold) {
  return median(crs.excess_pressure, {hold.last + 1 - std::min<std::size_t>(hold.last - hold.first, 5), hold.last});
}

/// How long the pore pressure takes to come near its final value.
double draining_time(const Crs& crs, const Phase& hold) {
  constexpr double drained = 0.01;  // Of the stress.
  const Numbers u = crs.excess_pressure;
  const double near = std::max(drained * crs.total_stress[hold.last], above_noise * noise(crs.time, u));
  const double end = final_pressure(crs, hold);
  std::size_t i = hold.first;
  while (i < hold.last && std::abs(u[i] - end) > near) ++i;
  return crs.time[i] - crs.time[hold.first];
}

struct Trial {
  double delay = 0;  ///< t0
  double exponent = NAN;
  double variance = NAN;
  double spread = NAN;
};

/// `delays` are those that the loading before the hold makes likely.
Found exponent_of(const Decay& decay, const Range& delays, bool relaxes) {
  constexpr int scan = 300;
  constexpr double as_good = 6;         // Rises of χ²: within the error of the best fit,
  constexpr double clearly_worse = 20;  // and enough to prefer a t0 that is not likely.
  constexpr double shortest_hold = 5;   // Over t0.
  std::vector<Trial> trials;
  const double shortest = decay.time.front() + std::max(delays.low, -decay.time.front() / 2);
  for (int n = 0; n <= scan; ++n) {
    const double delay = shortest * std::pow(4 * decay.time.back() / shortest, 1.0 * n / scan) - decay.time.front();
    const Series logs = transformed(decay.time, [&](double time) { return std::log(time + delay); });
    const RunningFit::Fit fit = RunningFit(logs, decay.level).over(0, logs.size() - 1, 0);
    trials.push_back({delay, -fit.slope, std::max(fit.variance, 0.0), fit.spread});
  }
  const auto count = static_cast<double>(decay.time.size());
  const auto fits_within = [&](double rise, const Trial& trial, const Trial& best) {
    return trial.variance <= best.variance * (1 + rise / (count - 3));
  };
  const auto unlikely = std::ranges::upper_bound(trials.begin() + 1, trials.end(), delays.high, {}, &Trial::delay);
  const Trial likeliest = *std::ranges::min_element(trials.begin(), unlikely, {}, &Trial::variance);
  if (fits_within(clearly_worse, likeliest, std::ranges::min(trials, {}, &Trial::variance)))
    trials.erase(unlikely, trials.end());
  const Trial best = std::ranges::min(trials, {}, &Trial::variance);
  if (!(best.exponent > 0)) return missing("no-creep-in-hold");

  double error = 0;
  for (const Trial& trial : trials) {
    if (fits_within(as_good, trial, best)) error = std::max(error, std::abs(trial.exponent - best.exponent));
  }
  error = std::hypot(error, 2 * std::sqrt(best.variance * count / (count - 3) / best.spread));
  if (best.delay > decay.time.back() / shortest_hold) {
    if (!relaxes) return missing("load-hold-too-short");
    // Too little of the curve is there to tell how much steeper it will grow, so this is only its late slope.
    const std::size_t first = std::min(count_below(decay.time, decay.time.back() / 4), decay.time.size() - 2);
    const Series logs = transformed(Numbers(decay.time).subspan(first), [](double time) { return std::log(time); });
    return {-fit_line(logs, Numbers(decay.level).subspan(first)).slope, {}, Note::warning("relaxation-too-short")};
  }
  Found found{best.exponent};
  found.doubt_if(error > creep_ratio_tolerance * best.exponent, "hold-within-scatter");
  found.doubt_if(best.exponent < least_creep_ratio, "rate-effect-too-small");
  return found;
}

Found creep_in(const Test& test, const Crs& crs, std::size_t n, double slope) {
  constexpr double greatest_creep_ratio = 0.08;  // Calpha / Cc and Cr / Cc, for the longest t0 that is likely.
  constexpr double greatest_cr_over_cc = 0.25;
  constexpr double undrained = 0.02;    // The final pore pressure over the stress.
  constexpr double standstill = 0.005;  // Strain for each unit of ln(stress).
  const Phase& hold = crs.phases[n];
  const double duration = crs.time[hold.last] - crs.time[hold.first];
  const double interval = crs.time[hold.first + 1] - crs.time[hold.first];
  const double draining = draining_time(crs, hold);
  const Range start{duration / 100, duration / 3};  // Of the fit, which skips the drainage and the first reading.
  const double from = std::min(std::max({draining, start.low, 1.5 * interval}), start.high);
  const Decay decay = decay_of(crs, hold, from, slope);
  if (decay.time.size() < 5) return missing("phase-too-few-readings");

  // t0 is the strain of the fall from one isotache to the next, in which the soil swells back and the frame gives,
  // over the rate of loading.
  const Series& stress = crs.linear.effective_stress;
  const double crept = std::max(crs.strain[hold.last] - crs.strain[hold.first], 0.0);
  const double fall = std::max(std::log(stress[hold.first] / stress[hold.last]), 0.0);
  const double delay = n > 0 ? greatest_creep_ratio * slope * (greatest_cr_over_cc * slope * fall + crept) /
                                   (slope * fall + crept) / crs.phases[n - 1].strain_rate
                             : infinity;
  Found found = exponent_of(decay, {n > 0 ? -interval : 0, delay + draining + interval}, hold.relaxes);
  found.doubt_if(draining > start.high || std::abs(final_pressure(crs, hold)) > undrained * stress[hold.last],
                 "hold-not-drained");
  found.doubt_if(n == 0 && crept > standstill * fall, "hold-compresses");
  // A gauge that moves while the piston stands still is on the specimen, and does not read the frame.
  if (!hold.relaxes || crept < 0.1 * unknown_frame_strain(test, stress[hold.first]) * fall)
    doubt_frame(test, stress[hold.first], slope, found);
  return found;
}

}  // namespace

void find_relaxations(const Test& test, Crs& crs) {
  const double usual = usual_slope(crs);
  double furthest = -infinity;
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    const bool is_first_loading = crs.strain[phase.first] >= furthest;
    furthest = std::max(furthest, crs.strain[phase.first]);
    if (phase.kind != Phase::Kind::hold || !is_first_loading) continue;
    // A log may open with a relaxation, whose loading was in an earlier stage.
    const double fall = crs.total_stress[phase.last] / crs.total_stress[phase.first];
    const double slope = n > 0 ? final_slope(crs, crs.phases[n - 1]) : infinity;
    if (n > 0 ? !(slope > virgin_slope_share * usual)
              : !(phase.relaxes && fall < 1 - least_relaxation && std::isnan(usual)))
      continue;
    crs.relaxations.push_back({.phase = n, .stress_ratio = fall, .calpha_over_cc = creep_in(test, crs, n, slope)});
  }
  crs.creep_from_relaxation = pooled(crs.relaxations, "no-hold");
}

}  // namespace oedo::lab
