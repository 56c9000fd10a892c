#include <algorithm>

#include "lab/preparation.hpp"

// Readings that no soil makes: a spike, or a slip of the pen.
namespace oedo::lab {
namespace {

/// An outlier is off by far more than the noise, and by more than this share of the movement or the value.
constexpr double least_departure = 0.03;

/// An outlier, and what it should be.
struct Repair {
  std::size_t reading;
  double value;
};

/// The smaller of two departures, if they are to the same side; or else zero.
double shared(double a, double b) {
  return a * b > 0 ? std::copysign(std::min(std::abs(a), std::abs(b)), a) : 0;
}

/// A reading at time zero may be only a copy of the one before.
std::size_t first_timed(const Prepared& prepared, std::size_t step) {
  const StepSpan& span = prepared.steps[step];
  return std::min(span.first + (prepared.test.readings.time[span.first] <= span.start_time ? 1 : 0), span.last);
}

/// The least change between readings, among the first of them.
double gauge_division(const Series& y) {
  constexpr std::size_t most_searched = 2000;
  double division = infinity;
  for (std::size_t i = 1; i < y.size() && i < most_searched; ++i) {
    if (std::abs(y[i] - y[i - 1]) > 1e-12) division = std::min(division, std::abs(y[i] - y[i - 1]));
  }
  return division;
}

/// Within a load step the gauge moves one way, or turns slowly, and never gains speed.
void find_in_step(const Prepared& prepared, std::size_t n, const Series& y, double division,
                  std::vector<Repair>& repairs) {
  constexpr double residuals = 8;  // Median ones.
  constexpr double divisions = 4;
  constexpr double late_rebound = 0.15;  // Of the movement: more in the last interval is an outlier.
  const StepSpan& span = prepared.steps[n];
  const std::size_t first = first_timed(prepared, n);
  const std::size_t last = span.last;
  if (last < first + 5) return;
  const auto time = [&](std::size_t i) { return prepared.test.readings.time[i] - span.start_time; };
  const auto on_line = [&](std::size_t a, std::size_t b, std::size_t at) {
    const double share = std::log(time(at) / time(a)) / std::log(time(b) / time(a));
    return std::isfinite(share) ? std::lerp(y[a], y[b], share) : y[b];
  };
  Series scatter;
  for (std::size_t i = first + 1; i < last; ++i) scatter.push_back(std::abs(y[i] - on_line(i - 1, i + 1, i)));
  const double movement = median({y[last - 2], y[last - 1], y[last]}) - y[span.first];
  // Early on, the bend of the curve between readings that are far apart would pass for noise.
  const Series late(scatter.end() - std::max<long>(std::ssize(scatter) / 3, 4), scatter.end());
  const double limit = std::max({least_departure * std::abs(movement),
                                 residuals * std::min(median(scatter), median(late)), divisions * division});
  for (std::size_t i = first + 1; i < last; ++i) {
    if (std::abs(shared(y[i] - y[i - 1], y[i] - y[i + 1])) > limit &&
        std::abs(shared(y[i] - y[std::max(i - 2, first)], y[i] - y[std::min(i + 2, last)])) > limit / 2 &&
        (i + 1 < last || std::abs(y[last] - y[i - 1]) < std::abs(y[i] - y[i - 1])))
      repairs.push_back({i, on_line(i - 1, i + 1, i)});
  }
  if (!repairs.empty() && repairs.back().reading + 2 >= last) return;  // Its line would be wrong.
  const double pace = (y[last - 1] - y[last - 2]) / (time(last - 1) - time(last - 2));
  const double gone = y[last] - y[last - 1];
  const double sign = movement < 0 ? -1 : 1;
  const bool leaps = sign * gone > std::abs(pace) * (time(last) - time(last - 1)) + limit;
  if (!leaps && -sign * gone < std::max(limit, late_rebound * std::abs(movement))) return;
  // If the next step goes on from it, it was true.
  const double likely = on_line(last - 2, last - 1, last);
  if (n + 1 < prepared.steps.size()) {
    const double next = y[first_timed(prepared, n + 1)];
    if (std::abs(next - y[last]) < std::abs(next - likely)) return;
  }
  repairs.push_back({last, likely});
  if (last + 1 < y.size() && y[last + 1] == y[last]) repairs.push_back({last + 1, likely});
}

/// In a CRS log a true peak, where the piston turns, lies on the line of the readings before it.
void find_in_log(const Series& time, const Series& y, double share, std::vector<Repair>& repairs) {
  constexpr double resolution = 0.002;  // Of the range.
  const double least = std::max(beyond_any_noise * noise(time, y), resolution * extent(y));
  for (std::size_t i = 2; i + 2 < y.size(); ++i) {
    if (std::abs(y[i] - y[i - 1]) <= least) continue;
    const double off = shared(shared(y[i] - y[i - 1], y[i] - y[i + 1]),
                              shared(y[i] - (2 * y[i - 1] - y[i - 2]), y[i] - (2 * y[i + 1] - y[i + 2])));
    if (std::abs(off) > std::max({least, share * std::abs(y[i - 1]), 2 * std::abs(y[i + 1] - y[i - 1])}))
      repairs.push_back({i, (y[i - 1] + y[i + 1]) / 2});
  }
}

}  // namespace

void repair_outliers(Prepared& prepared) {
  constexpr double pressure_dip = 0.3;  // The pore pressure does dip for a moment at yield.
  Readings& r = prepared.test.readings;
  Series& moved = r.displacement.empty() ? r.strain : r.displacement;
  if (prepared.kind == Kind::curve || moved.empty()) return;
  std::vector<std::size_t> rows;
  std::vector<Repair> repairs;
  if (prepared.kind == Kind::crs) {
    for (Series* column : {&r.stress, &r.pore_pressure}) {
      if (!column->empty()) find_in_log(r.time, *column, column == &r.stress ? least_departure : pressure_dip, repairs);
      for (const auto& [i, value] : repairs) {
        (*column)[i] = value;
        rows.push_back(r.row[i]);
      }
      repairs.clear();
    }
    find_in_log(r.time, moved, least_departure, repairs);
  }
  const double division = gauge_division(moved);
  for (std::size_t n = 0; n < prepared.steps.size(); ++n) find_in_step(prepared, n, moved, division, repairs);
  const bool has_both = !r.displacement.empty() && !r.strain.empty();
  const double strain_per_metre = has_both ? extent(r.strain) / extent(r.displacement) : 0;
  for (const auto& [i, value] : repairs) {
    if (has_both) r.strain[i] += (value - moved[i]) * strain_per_metre;
    moved[i] = value;
    rows.push_back(r.row[i]);
  }
  note_rows(prepared.test, "outliers-repaired", rows);
}

}  // namespace oedo::lab
