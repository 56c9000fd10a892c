#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/time_curve.hpp"

// The constructions that an engineer draws on a time curve.
namespace oedo::lab {
namespace {

using Role = Sketch::Role;
using Choice = Sketch::Choice;

// From Terzaghi's solution. Its t / U is straight from 60 to 90 %, as 0.821 T + 0.244, whence the hyperbola's factor.
// The 0.24 that Sridharan and Chandrakaran print gives a cv 19 % too low on exact readings.
constexpr double time_factor_50 = 0.197;
constexpr double time_factor_90 = 0.848;
constexpr double taylors_widening = 1.15;
constexpr double hyperbola_factor = 0.297;

/// Averages the readings that are close in log time, in place.
void thin(Series& time, Series& movement) {
  constexpr double decades = 0.025;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < time.size();) {
    const double end = time[i] * std::pow(10, decades);
    double root = 0;
    double sum = 0;
    double count = 0;
    for (; i < time.size() && time[i] < end; ++i, ++count) {
      root += std::sqrt(time[i]);
      sum += movement[i];
    }
    time[kept] = square(root / count);
    movement[kept++] = sum / count;
  }
  time.resize(kept);
  movement.resize(kept);
}

/// The closest values that never fall: neighbours out of order are pooled.
Series never_falling(const Series& values) {
  std::vector<std::pair<double, std::size_t>> pools;
  for (const double value : values) {
    pools.emplace_back(value, 1);
    const auto mean = [&](std::size_t n) { return pools[n].first / static_cast<double>(pools[n].second); };
    for (std::size_t n = pools.size() - 1; n > 0 && mean(n - 1) > mean(n); --n, pools.pop_back())
      pools[n - 1] = {pools[n - 1].first + pools[n].first, pools[n - 1].second + pools[n].second};
  }
  Series result;
  for (const auto& [sum, count] : pools) result.insert(result.end(), count, sum / static_cast<double>(count));
  return result;
}

MonotoneCurve smooth_curve(Series& time, Series& movement) {
  thin(time, movement);
  if (time.size() < 4) throw BadReadings(Note::info("too-few-times"));
  return MonotoneCurve::accurate(transformed(time, [](double t) { return std::log(t); }), never_falling(movement));
}

/// The first time after `from` at which `gap` is no longer positive; NaN if there is none before `to`.
template <class Gap>
double first_crossing(double from, double to, Gap gap) {
  constexpr double scan_ratio = 1.05;
  double before = from;
  double after = from;
  while (gap(after) > 0) {
    if (after >= to) return NAN;
    before = after;
    after = std::min(after * scan_ratio, to);
  }
  for (int halving = 0; halving < 30; ++halving)
    (gap((before + after) / 2) > 0 ? before : after) = (before + after) / 2;
  return after;
}

/// The line through the readings that `keep` picks, against `scale(time)`.
template <class Scale, class Keep>
Line line_through(const TimeCurve& curve, Scale scale, Keep keep, Range& times) {
  Series x;
  Series y;
  times = {infinity, 0};
  for (std::size_t i = 0; i < curve.time.size(); ++i) {
    if (!keep(curve.time[i])) continue;
    x.push_back(scale(curve.time[i]));
    y.push_back(curve.movement[i]);
    times = {std::min(times.low, curve.time[i]), curve.time[i]};
  }
  return fit_line(x, y);
}

bool within(const Range& range, double time) {
  return time >= range.low * (1 - 1e-6) && time <= range.high * (1 + 1e-6);
}

/// The readings that were used, with a margin for rounding; or, if there were too few for a line, the fallback.
Series place_of(const Range& used, const Range& fallback) {
  constexpr double margin = 1.002;
  if (!(used.low < used.high)) return {fallback.low, fallback.high};
  return {used.low / margin, used.high * margin};
}

void hyperbola(const TimeCurve& curve, double zero, Range times, Method& method) {
  Series x;
  Series y;
  for (int i = 0; i <= 12; ++i) {
    x.push_back(std::lerp(times.low, times.high, i / 12.0));
    y.push_back(x.back() / (curve.at(x.back()) - zero));
  }
  const Line line = fit_line(x, y);
  const bool covered =
      within({curve.time.front(), curve.time.back()}, times.low) && within({0, curve.time.back()}, times.high);
  if (!covered || !(line.intercept > 0 && line.slope > 0)) {
    method.rate = missing("hyperbola-not-straight");
    return;
  }
  method.rate = {hyperbola_factor * line.slope / line.intercept};
  for (std::size_t i = 0; i < curve.time.size() && curve.time[i] < 2.5 * times.high; ++i) {
    if (curve.movement[i] <= zero) continue;
    method.sketch.data.x.push_back(curve.time[i]);
    method.sketch.data.y.push_back(curve.time[i] / (curve.movement[i] - zero));
  }
  method.sketch.places = {{Choice::hyperbola, {times.low, times.high}}};
  method.sketch.lines = {{Role::straight_part, {0, times.high}, {line(0), line(times.high)}},
                         {Role::straight_start, {times.low}, {line(times.low)}}};
}

}  // namespace

TimeCurve::TimeCurve(const Series& times, const Series& movements)
    : time(times), movement(movements), smooth_(smooth_curve(time, movement)) {}

double TimeCurve::time_of(double reached) const {
  if (!(at(time.front()) <= reached)) return NAN;
  return first_crossing(time.front(), time.back(), [&](double when) { return reached - at(when); });
}

void root_time_and_hyperbola(const TimeCurve& curve, const StepChoices& choices, Step& step) {
  const auto root = [](double time) { return std::sqrt(time); };
  const auto fail = [&](std::string_view why) { step.root_time.rate = step.hyperbola.rate = step.t90 = missing(why); };
  Method& method = step.root_time;
  method.sketch.data = {Role::readings, transformed(curve.time, root), curve.movement};

  // The straight part ends at about half of the primary movement, which only the construction itself can tell. The
  // wider ranges of U are tried while the readings in one span less than a twofold time.
  constexpr std::array<Range, 3> straight_degrees{{{0.1, 0.53}, {-1, 0.53}, {-1, 0.62}}};
  constexpr int passes = 12;
  double zero = 0;
  double primary = curve.at(curve.time.back());
  double t90 = NAN;
  Line line;
  Range used;
  for (int pass = 0; pass < passes; ++pass) {
    for (const Range degrees : straight_degrees) {
      const auto is_straight = [&](double time) {
        return choices.root_time ? within(*choices.root_time, time)
                                 : degrees.contains((curve.at(time) - zero) / primary);
      };
      line = line_through(curve, root, is_straight, used);
      if (used.high > 2 * used.low) break;
    }
    const Range early{curve.time.front(), curve.time[curve.time.size() / 3]};
    method.sketch.places = {{Choice::root_time, place_of(used, choices.root_time.value_or(early))}};
    if (!(line.slope > 0)) return fail("too-few-early-readings");
    zero = line.intercept;
    t90 = first_crossing(root(used.low * used.high), curve.time.back(), [&](double time) {
      return time < used.high ? 1 : curve.at(time) - zero - line.slope / taylors_widening * root(time);
    });
    if (std::isnan(t90)) break;
    primary = (curve.at(t90) - zero) / 0.9;
  }
  if (!(t90 > used.high * 1.001) || !(primary > 0))
    return fail(std::isnan(t90) ? "ends-before-t90" : "root-time-not-straight");
  step.t90 = {t90};
  method.rate = {time_factor_90 / t90};
  method.primary = step.hyperbola.primary = primary;
  method.sketch.lines = {{Role::straight_part, {0, root(t90)}, {zero, line(root(t90))}},
                         {Role::widened_line, {0, taylors_widening * root(t90)}, {zero, line(root(t90))}},
                         {Role::degree_90, {root(t90)}, {curve.at(t90)}}};
  hyperbola(curve, zero, choices.hyperbola.value_or(Range{curve.time_of(zero + 0.6 * primary), t90}), step.hyperbola);
}

Found log_time(const TimeCurve& curve, Flow flow, const StepChoices& choices, Step& step) {
  constexpr double tangent_decades = 0.2;  // So wide that the rounding of a gauge cannot make the steepest point.
  constexpr double scan_ratio = 1.03;
  constexpr double secondary_span = 6.5;  // The ratio of the times of the secondary line: 0.8 decades.
  constexpr double flattening = 0.7;      // The secondary slope is less than this share of the steepest.
  constexpr double long_after_t90 = 30;
  Method& method = step.log_time;
  method.sketch.data = {Role::readings, curve.time, curve.movement};
  const auto decades = [](double time) { return std::log10(time); };
  const auto fail = [&](std::string_view reason) {
    method.rate = step.t50 = step.end_of_primary = step.end_of_primary_rate = missing(reason);
  };
  const double first = curve.time.front();
  const double last = curve.time.back();

  const double half = std::pow(10, tangent_decades / 2);
  const auto slope = [&](double time) { return (curve.at(time * half) - curve.at(time / half)) / tangent_decades; };
  double steepest = first * half;
  for (int i = 0; first * half * std::pow(scan_ratio, i) < last / half; ++i)
    steepest = std::ranges::max(steepest, first * half * std::pow(scan_ratio, i), {}, slope);
  steepest = choices.tangent.value_or(steepest);
  const Line tangent{curve.at(steepest) - slope(steepest) * decades(steepest), slope(steepest)};

  // Terzaghi's curve is steepest at a time factor of 0.405, and has 0.2 % left to go at six times that.
  constexpr Range end_of_primary{5, 6};  // The lesser is used only to take in a second reading.
  Range used;
  const double second_last = curve.time[curve.time.size() - 2];
  const Range late{std::min(std::max(last / secondary_span, end_of_primary.high * steepest),
                            std::max(second_last, end_of_primary.low * steepest)),
                   last};
  const Line secondary = line_through(
      curve, decades, [&](double time) { return within(choices.secondary.value_or(late), time); }, used);
  const Range final_part{std::min(last / secondary_span, second_last), last};
  method.sketch.places = {{Choice::tangent, {steepest}},
                          {Choice::secondary, place_of(used, choices.secondary.value_or(final_part))}};
  if (!(secondary.slope < flattening * tangent.slope)) {
    fail(no_end_of_primary);
    // Peat creeps as steeply as it consolidates, so only root time shows that primary consolidation is long over.
    if (!(step.t90.value < last / long_after_t90)) return method.rate;
    const Range chosen = choices.secondary.value_or(final_part);
    const Line creep = line_through(
        curve, decades, [&](double time) { return within(chosen, time); }, used);
    if (choices.secondary && !(used.low > 4 * step.t90.value && used.low < used.high)) return method.rate;
    method.sketch.places.back().at = place_of(used, chosen);
    method.sketch.lines = {{Role::secondary_line, {used.low, last}, {creep(decades(used.low)), creep(decades(last))}}};
    return {creep.slope};
  }
  const double t100 = std::pow(10, tangent.meets(secondary));
  const double end = secondary(decades(t100));

  // Early on, the movement from t to 4 t equals that from the start to t; in radial flow it is thrice that.
  const auto zero_from = [&](double time) {
    return curve.at(time) - (curve.at(4 * time) - curve.at(time)) / (flow == Flow::radial ? 3 : 1);
  };
  // These pairs must end before about half of the consolidation. The times are over that of the steepest point.
  const double latest = flow == Flow::radial ? 0.3 : 0.55;
  constexpr double earliest = 1.0 / 80;
  constexpr double last_resort = 0.8;
  Series starts;
  for (const double time : curve.time) {
    if (4 * time <= latest * steepest && time >= earliest * steepest) starts.push_back(time);
  }
  if (starts.empty() && 4 * first <= last_resort * steepest) starts = {first};
  if (choices.zero) starts = {*choices.zero};
  const double zero = median(transformed(starts, zero_from));
  const auto nearest =
      std::ranges::min_element(starts, {}, [&](double time) { return std::abs(zero_from(time) - zero); });
  method.sketch.places.push_back({Choice::zero, {starts.empty() ? first : *nearest}});
  const double t50 = curve.time_of((zero + end) / 2);
  if (!(t50 < t100)) {
    fail("no-corrected-zero");
    return {secondary.slope};
  }
  step.t50 = {t50};
  step.end_of_primary = {t100};
  step.end_of_primary_rate = {curve.rate(t100)};
  method.rate = {(flow == Flow::radial ? std::log(2) : time_factor_50) / t50};
  method.primary = end - zero;
  method.sketch.lines = {
      {Role::corrected_zero, {first, t50}, {zero, zero}},
      {Role::tangent, {steepest / 3, 1.4 * t100}, {tangent(decades(steepest / 3)), tangent(decades(1.4 * t100))}},
      {Role::secondary_line, {t100 / 2, last}, {secondary(decades(t100 / 2)), secondary(decades(last))}},
      {Role::degree_50, {t50}, {(zero + end) / 2}}};
  return {secondary.slope};
}

}  // namespace oedo::lab
