#include "lab/field/lifts.hpp"

#include "lab/douglas_peucker.hpp"
#include "lab/fitting.hpp"
#include "lab/percentile.hpp"
#include "models/constants.hpp"

namespace oedo::lab {
namespace {

constexpr double speeding_up = 1.6;   // The rate after a lift, over that before.
constexpr double least_share = 0.03;  // Of a lift that counts.
constexpr std::size_t most_lifts = 12;

Series accelerations(const Series& times, const Series& settlements) {
  Series smooth = settlements;  // So that one stray reading makes no corner.
  for (std::size_t i = 1; i + 1 < smooth.size(); ++i) smooth[i] = median(settlements, {i - 1, i + 1});
  const auto from_chord = [&](std::size_t first, std::size_t i, std::size_t last) {
    return std::abs(smooth[i] -
                    std::lerp(smooth[first], smooth[last], (times[i] - times[first]) / (times[last] - times[first])));
  };
  for (double tolerance = std::max({0.005, 0.008 * extent(smooth), 3 * noise(times, settlements)});; tolerance *= 1.3) {
    const std::vector<std::size_t> corners = douglas_peucker({0, times.size() - 1}, tolerance, from_chord);
    Series found;
    double before = infinity;
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const double span = times[corners[k]] - times[corners[k - 1]];
      const double rate = (smooth[corners[k]] - smooth[corners[k - 1]]) / span;
      if (rate > speeding_up * before && (rate - before) * span > 2 * tolerance)
        found.push_back((times[corners[k - 1]] + times[corners[k - 1] + 1]) / 2);
      before = std::max(rate, 0.0);
    }
    if (found.size() < most_lifts) return found;
  }
}

/// Each lift adds A t / (t + τ), with one τ for all. The A are those of least squares, with none below zero.
void find_shares(const Series& times, const Series& settlements, std::vector<FoundLift>& lifts) {
  double least = infinity;
  for (int doubling = 0; doubling < 9; ++doubling) {
    const auto shape = [&](const FoundLift& lift, double time) {
      const double age = std::max(time - lift.time, 0.0);
      return age / (age + std::ldexp(4 * day, doubling));
    };
    Series sizes(lifts.size());
    Series left = transformed(settlements, [&](double settlement) { return settlement - settlements.front(); });
    for (std::size_t turn = 0; turn < 100 * lifts.size(); ++turn) {
      const std::size_t k = turn % lifts.size();
      const Series own =
          transformed(times, [&](double time) { return shape(lifts[k], time) - shape(lifts[k], times.front()); });
      const double squares = std::inner_product(own.begin(), own.end(), own.begin(), 1e-12);
      const double step = std::max(std::inner_product(own.begin(), own.end(), left.begin(), 0.0) / squares, -sizes[k]);
      sizes[k] += step;
      for (std::size_t i = 0; i < left.size(); ++i) left[i] -= step * own[i];
    }
    const double misfit = std::inner_product(left.begin(), left.end(), left.begin(), 0.0);
    const double sum = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    if (!(misfit < least && sum > 0)) continue;
    least = misfit;
    for (std::size_t k = 0; k < lifts.size(); ++k) lifts[k].share = sizes[k] / sum;
  }
}

}  // namespace

std::vector<FoundLift> find_lifts(const FieldRecord& record, double start, std::optional<double> last, double until) {
  constexpr std::size_t most_readings = 400;
  const Series& values = record.gauges.front().values;
  std::vector<std::size_t> rows = indices_below(values.size());
  std::erase_if(rows, [&](std::size_t i) { return record.times[i] > until || !is_known(values[i]); });
  Series times;
  Series settlements;
  for (std::size_t n = 0; n < rows.size(); n += 1 + rows.size() / most_readings) {
    times.push_back(record.times[rows[n]]);
    settlements.push_back(values[rows[n]]);
  }
  std::vector<FoundLift> lifts{{start, 1}};
  if (times.size() < 4) return lifts;
  for (const double time : accelerations(times, settlements)) {
    if (time > start && time < last.value_or(infinity) - 7 * day) lifts.push_back({time});
  }
  if (last > start) lifts.push_back({*last});
  find_shares(times, settlements, lifts);
  if (last) lifts.back().share = std::max(lifts.back().share, least_share);
  lifts.erase(
      std::remove_if(lifts.begin() + 1, lifts.end(), [](const FoundLift& lift) { return lift.share < least_share; }),
      lifts.end());
  return lifts;
}

}  // namespace oedo::lab
