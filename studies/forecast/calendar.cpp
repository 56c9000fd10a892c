#include "studies/forecast/calendar.hpp"

#include <algorithm>

#include "models/lists.hpp"
#include "studies/gauges.hpp"

namespace oedo::studies {
namespace {

/// More add little, since their errors are correlated.
constexpr std::size_t most_readings = 200;

std::vector<double> thinned(const std::vector<double>& times) {
  if (times.size() <= most_readings) return times;
  return transformed(indices_below(most_readings),
                     [&](std::size_t i) { return times[i * (times.size() - 1) / (most_readings - 1)]; });
}

}  // namespace

std::size_t place_of(const std::vector<double>& times, double time) {
  return static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), time) - times.begin());
}

void sort_unique(std::vector<double>& times) {
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
}

Calendar::Calendar(const Forecast& forecast, std::vector<LoadChange> changes)
    : forecast_(forecast), record_(forecast.record), changes_(std::move(changes)) {
  for (const lab::Gauge& gauge : record_.gauges) {
    std::vector<double> own;
    for (std::size_t i = 0; i < record_.times.size() && record_.times[i] <= forecast.until; ++i) {
      if (!std::isnan(gauge.values[i])) own.push_back(record_.times[i]);
    }
    for (const double time : thinned(own)) used.push_back(time);
  }
  sort_unique(used);

  const double first = record_.times.empty() ? 0 : record_.times.front();
  const double last = std::max(forecast.dates.back(), record_.times.empty() ? 0 : record_.times.back());
  grid = thinned({std::upper_bound(record_.times.begin(), record_.times.end(), forecast.until), record_.times.end()});
  grid.insert(grid.end(), used.begin(), used.end());
  grid.insert(grid.end(), forecast.dates.begin(), forecast.dates.end());
  grid.insert(grid.end(), {first, forecast.residual_after});
  // After each change of load, and after the last reading, ten times to a decade.
  std::vector<double> origins{forecast.until};
  for (const LoadChange& change : changes_) {
    if (change.begin >= first && change.end < last)
      grid.insert(grid.end(), {change.begin, std::max(change.end, change.begin + 1)});
    if (change.end > forecast.until)
      origins.insert(origins.end(), {std::max(change.begin, forecast.until), change.end});
  }
  sort_unique(origins);
  const double factor = origins.size() > 20 ? 2 : 1.26;
  for (std::size_t i = 0; i < origins.size(); ++i) {
    const double next = std::min(i + 1 < origins.size() ? origins[i + 1] : infinity, last);
    for (double wait = 0; origins[i] + wait < next; wait = std::max(wait + day, factor * wait))
      grid.push_back(origins[i] + wait);
  }
  sort_unique(grid);
}

std::vector<Track> Calendar::tracks(const std::vector<double>& times, std::size_t count,
                                    const std::vector<LoadChange>* changes) const {
  Track blank{.times = times,
              .readings = std::vector<double>(times.size(), NAN),
              .leaps = std::vector<double>(times.size()),
              .has_case = forecast_.has_case,
              .model_spread = forecast_.model_spread};
  for (const double time : times) {
    double age = time;
    for (const LoadChange& change : changes != nullptr ? *changes : changes_)
      age = change.begin < time ? time - change.begin : age;
    blank.ages.push_back(age);
  }
  for (const LoadChange& change : changes != nullptr ? *changes : changes_) {
    if (change.lowers) blank.first_unloading = std::min(blank.first_unloading, change.begin);
  }
  if (record_.gauges.empty()) return {blank};

  std::vector<Track> all;
  for (const lab::Gauge& gauge : record_.gauges) {
    Track& track = all.emplace_back(blank);
    track.kind = gauge.kind;
    Range range{infinity, -infinity};
    double first_reading = NAN;
    for (std::size_t k = 0; k < used.size(); ++k) {
      const double reading = gauge.values[place_of(record_.times, used[k])];
      if (std::isnan(reading)) continue;
      if (std::isnan(first_reading)) {
        first_reading = reading;
        track.first = place_of(times, used[k]);
      }
      range = {std::min(range.low, reading), std::max(range.high, reading)};
      if (k < count) track.readings[place_of(times, used[k])] = reading;
    }
    track.range = std::max(range.high - range.low, 0.0);
    track.starts_at_zero = starts_at_zero(gauge, first_reading);
    for (std::size_t i = 0; i < gauge.jump_errors.size() && count > 0 && record_.times[i] <= used[count - 1]; ++i) {
      double& leap = track.leaps[place_of(times, record_.times[i])];
      leap = std::hypot(leap, gauge.jump_errors[i]);
    }
  }
  return all;
}

}  // namespace oedo::studies
