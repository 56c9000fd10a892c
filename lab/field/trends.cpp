#include "lab/field/trends.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lab/fitting.hpp"
#include "models/constants.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t fewest_readings = 5;
constexpr std::size_t most_intervals = 12;  // Shorter ones let the noise flatten Asaoka's line.
constexpr double shortest_span = 30 * day;
constexpr double least_degree = 0.6;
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

/// Why neither construction can be made, or nothing.
std::string obstacle(const Plate& readings) {
  if (readings.times.size() < fewest_readings)
    return fmt::format("It needs {} readings since the last lift, and has {}.", fewest_readings, readings.times.size());
  if (readings.settlements.back() <= readings.settlements.front())
    return "The plate has not gone down since the load last changed.";
  return "";
}

/// `later_ultimate` is what the later half of the plot gives.
std::string doubts(const Plate& readings, double ultimate, double later_ultimate, bool load_changes_later) {
  std::string text;
  const auto add = [&](const std::string& doubt) { text += (text.empty() ? "" : " ") + doubt; };
  const double whole = ultimate - readings.settlements.front();
  const double degree = (readings.settlements.back() - readings.settlements.front()) / whole;
  if (load_changes_later) add("It knows nothing of the later change of load.");
  if (readings.span() < shortest_span)
    add(fmt::format("The readings since the last lift span only {:.0f} days.", readings.span() / day));
  if (degree < least_degree)
    add(
        fmt::format("It has seen only {:.0f} % of the settlement that it expects since the last lift, and needs about "
                    "{:.0f} %.",
                    std::floor(100 * degree), 100 * least_degree));
  if (std::isnan(later_ultimate)) {
    add("Its later half gives no end to the settlement.");
  } else if (std::abs(later_ultimate - ultimate) > most_drift * whole) {
    add(fmt::format("Its plot is curved: the later half gives {:.3f} m.", later_ultimate));
  }
  return text;
}

}  // namespace

/// At equal intervals s(i + 1) = intercept + slope s(i), which meets s(i + 1) = s(i) at the ultimate settlement.
Trend asaoka(const FieldRecord& record, double from, double until, bool load_changes_later) {
  const Plate readings = readings_of(record, from, until);
  Trend trend{.from = readings.times.empty() ? from : readings.times.front(), .doubt = obstacle(readings)};
  if (!trend.doubt.empty()) return trend;
  const std::size_t intervals = std::min(readings.times.size() - 1, most_intervals);
  const double interval = readings.span() / static_cast<double>(intervals);
  Series even;
  for (std::size_t i = 0; i <= intervals; ++i)
    even.push_back(readings.at(trend.from + static_cast<double>(i) * interval));
  const auto line_from = [&](std::size_t first) {
    return fit_line(Numbers(even).subspan(first, intervals - first), Numbers(even).subspan(first + 1));
  };
  const auto end_of = [](const Line& line) { return line.slope < 1 ? line.meets({0, 1}) : NAN; };
  const Line line = line_from(0);
  if (!(line.slope > 0 && line.slope < 1)) {
    trend.doubt = line.slope >= 1
                      ? fmt::format("Its slope is {:.3f}, not below 1: the settlement is not yet slowing.", line.slope)
                      : "Its slope is not above 0: the readings scatter more than they move.";
    return trend;
  }
  trend.ultimate = end_of(line);
  trend.at = [ultimate = trend.ultimate, last = readings.times.back(), reached = even.back(), slope = line.slope,
              interval](double time) {
    return ultimate - (ultimate - reached) * std::pow(slope, (time - last) / interval);
  };
  trend.doubt = doubts(readings, trend.ultimate, end_of(line_from(intervals / 2)), load_changes_later);
  return trend;
}

/// With t and s counted from the first reading, t / s = intercept + slope t, and s tends to 1 / slope.
Trend hyperbola(const FieldRecord& record, double from, double until, bool load_changes_later) {
  const Plate readings = readings_of(record, from, until);
  Trend trend{.from = readings.times.empty() ? from : readings.times.front(), .doubt = obstacle(readings)};
  if (!trend.doubt.empty()) return trend;
  const double start = readings.settlements.front();
  Series times;
  Series ratios;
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
  const Line line = line_from(0);
  if (!(line.slope > 0 && line.intercept > 0)) {
    trend.doubt = line.slope <= 0 ? "Its line does not rise: the settlement is not yet slowing."
                                  : "The readings since the last lift follow no hyperbola.";
    return trend;
  }
  trend.ultimate = end_of(line);
  trend.at = [start, line, first = trend.from](double time) { return start + (time - first) / line(time - first); };
  trend.doubt = doubts(readings, trend.ultimate, end_of(line_from((times.size() - 1) / 2)), load_changes_later);
  return trend;
}

}  // namespace oedo::lab
