#include "lab/field/trends.hpp"

#include <algorithm>

#include "lab/fitting.hpp"
#include "models/constants.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t fewest_readings = 5;
constexpr std::size_t most_intervals = 12;  // Shorter ones let the noise flatten Asaoka's line.
constexpr double shortest_span = 30 * day;
constexpr double least_degree = 0.6;  ///< Of the settlement since the lift, that must have been seen.
/// A plot is curved if its later half gives an end that differs by this share of the settlement since the lift.
constexpr double most_drift = 0.1;

struct Plate {
  Series times{};
  Series settlements{};

  [[nodiscard]] double span() const { return times.back() - times.front(); }
  [[nodiscard]] double at(double time) const {
    const auto i = static_cast<std::size_t>(std::upper_bound(times.begin() + 1, times.end() - 1, time) - times.begin());
    return std::lerp(settlements[i - 1], settlements[i], (time - times[i - 1]) / (times[i] - times[i - 1]));
  }
};

Plate readings_of(const FieldRecord& record, double from, double until) {
  Plate readings;
  for (std::size_t i = 0; i < record.times.size(); ++i) {
    const double value = record.gauges.front().values[i];
    if (record.times[i] < from || record.times[i] > until || std::isnan(value)) continue;
    readings.times.push_back(record.times[i]);
    readings.settlements.push_back(value);
  }
  return readings;
}

/// With the reason, if neither construction can be made.
Trend start_trend(const Plate& readings, double from) {
  const std::size_t count = readings.times.size();
  Trend trend{.from = count == 0 ? from : readings.times.front()};
  if (count < fewest_readings) {
    trend.doubts = {Note::info("trend-too-few-readings", {{"needed", fewest_readings}, {"readings", count}})};
  } else if (readings.settlements.back() <= readings.settlements.front()) {
    trend.doubts = {Note::info("trend-no-settlement")};
  }
  return trend;
}

/// `later_ultimate` is what the later half of the plot gives.
Notes trend_doubts(const Plate& readings, double ultimate, double later_ultimate, bool load_changes_later) {
  Notes doubts;
  const double whole = ultimate - readings.settlements.front();
  const double degree = (readings.settlements.back() - readings.settlements.front()) / whole;
  if (load_changes_later) doubts.push_back(Note::warning("trend-later-load"));
  if (readings.span() < shortest_span)
    doubts.push_back(Note::warning("trend-short-record", {{"span", readings.span(), Measure::time}}));
  if (degree < least_degree)
    doubts.push_back(Note::warning(
        "trend-too-early", {{"degree", degree, Measure::fraction}, {"needed", least_degree, Measure::fraction}}));
  if (std::isnan(later_ultimate)) doubts.push_back(Note::warning("trend-later-half-unbounded"));
  if (std::abs(later_ultimate - ultimate) > most_drift * whole)
    doubts.push_back(Note::warning("trend-curved", {{"later_ultimate", later_ultimate, Measure::settlement}}));
  return doubts;
}

}  // namespace

RecentRate recent_rate(const FieldRecord& record, double until) {
  const Plate all = readings_of(record, 0, until);
  if (all.times.size() < 2) return {};
  const std::size_t last = all.times.size() - 1;
  std::size_t first = last;
  while (first > 0 && (last - first < 2 || all.times[last] - all.times[first] < 28 * day)) --first;
  const double scatter = all.times.size() < fewest_readings ? NAN : noise(all.times, all.settlements);
  return {all.times[first], fit_line(all.times, all.settlements, {first, last}).slope,
          scatter * std::sqrt(12.0 / static_cast<double>(last - first + 3)) / (all.times[last] - all.times[first])};
}

/// At equal intervals s(i + 1) = intercept + slope s(i), which meets s(i + 1) = s(i) at the ultimate settlement.
Trend asaoka(const FieldRecord& record, double from, double until, bool load_changes_later) {
  const Plate readings = readings_of(record, from, until);
  Trend trend = start_trend(readings, from);
  if (!trend.doubts.empty()) return trend;
  const std::size_t intervals = std::min(readings.times.size() - 1, most_intervals);
  const double interval = readings.span() / static_cast<double>(intervals);
  Series even;
  for (std::size_t i = 0; i <= intervals; ++i)
    even.push_back(readings.at(trend.from + static_cast<double>(i) * interval));
  const auto line_from = [&](std::size_t first) {
    return fit_line(Numbers(even).subspan(first, intervals - first), Numbers(even).subspan(first + 1));
  };
  const auto end_of = [](const Line& line) { return line.slope < 1 ? line.meets({0, 1}) : NAN; };
  const Line line = trend.line = line_from(0);
  trend.x.assign(even.begin(), even.end() - 1);
  trend.y.assign(even.begin() + 1, even.end());
  trend.interval = interval;
  if (!(line.slope > 0 && line.slope < 1)) {
    trend.doubts = {Note::info(line.slope >= 1 ? "asaoka-not-slowing" : "asaoka-scatter", {{"slope", line.slope}})};
    return trend;
  }
  trend.ultimate = end_of(line);
  trend.at = [ultimate = trend.ultimate, last = readings.times.back(), reached = even.back(), slope = line.slope,
              interval](double time) {
    return ultimate - (ultimate - reached) * std::pow(slope, (time - last) / interval);
  };
  trend.doubts = trend_doubts(readings, trend.ultimate, end_of(line_from(intervals / 2)), load_changes_later);
  return trend;
}

/// With t and s counted from the first reading, t / s = intercept + slope t, and s tends to 1 / slope.
Trend hyperbola(const FieldRecord& record, double from, double until, bool load_changes_later) {
  const Plate readings = readings_of(record, from, until);
  Trend trend = start_trend(readings, from);
  if (!trend.doubts.empty()) return trend;
  const double start = readings.settlements.front();
  Series& times = trend.x;
  Series& ratios = trend.y;
  for (std::size_t i = 1; i < readings.times.size(); ++i) {
    const double time = readings.times[i] - trend.from;
    // The early ratios are mostly noise, and lie off the line.
    const bool early = time < readings.span() / 4 && i + fewest_readings <= readings.times.size();
    if (early || readings.settlements[i] <= start) continue;
    times.push_back(time);
    ratios.push_back(time / (readings.settlements[i] - start));
  }
  const auto line_from = [&](std::size_t first) {
    return fit_line(Numbers(times).subspan(first), Numbers(ratios).subspan(first));
  };
  const auto end_of = [&](const Line& line) { return line.slope > 0 ? start + 1 / line.slope : NAN; };
  const Line line = trend.line = line_from(0);
  if (!(line.slope > 0 && line.intercept > 0)) {
    trend.doubts = {Note::info(line.slope <= 0 ? "hyperbola-not-slowing" : "hyperbola-no-fit")};
    return trend;
  }
  trend.ultimate = end_of(line);
  trend.at = [start, line, first = trend.from](double time) { return start + (time - first) / line(time - first); };
  trend.doubts = trend_doubts(readings, trend.ultimate, end_of(line_from((times.size() - 1) / 2)), load_changes_later);
  return trend;
}

}  // namespace oedo::lab
