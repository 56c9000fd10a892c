#include <fmt/format.h>

#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/preparation.hpp"
#include "text/format.hpp"

// Readings that no soil makes: a spike, a slip of the pen, and a gauge that was set back between two steps.
namespace oedo::lab {
namespace {

/// A reading strays by far more than the noise, and more than this share of the movement or the value.
constexpr double least_share = 0.03;

/// A stray reading, and what it should be.
struct Mend {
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
  double division = infinity;
  for (std::size_t i = 1; i < y.size() && i < 2000; ++i) {
    if (std::abs(y[i] - y[i - 1]) > 1e-12) division = std::min(division, std::abs(y[i] - y[i - 1]));
  }
  return division;
}

/// Within a load step the gauge moves one way, or turns slowly, and never gains speed.
void find_in_step(const Prepared& prepared, std::size_t n, const Series& y, double division, std::vector<Mend>& mends) {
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
  const double limit =
      std::max({least_share * std::abs(movement), 8 * std::min(median(scatter), median(late)), 4 * division});
  for (std::size_t i = first + 1; i < last; ++i) {
    if (std::abs(shared(y[i] - y[i - 1], y[i] - y[i + 1])) > limit &&
        std::abs(shared(y[i] - y[std::max(i - 2, first)], y[i] - y[std::min(i + 2, last)])) > limit / 2 &&
        (i + 1 < last || std::abs(y[last] - y[i - 1]) < std::abs(y[i] - y[i - 1])))
      mends.push_back({i, on_line(i - 1, i + 1, i)});
  }
  if (!mends.empty() && mends.back().reading + 2 >= last) return;  // Its line would be wrong.
  const double pace = (y[last - 1] - y[last - 2]) / (time(last - 1) - time(last - 2));
  const double gone = y[last] - y[last - 1];
  const double sign = movement < 0 ? -1 : 1;
  const bool leaps = sign * gone > std::abs(pace) * (time(last) - time(last - 1)) + limit;
  if (!leaps && -sign * gone < std::max(limit, 0.15 * std::abs(movement))) return;
  // If the next step goes on from it, it was true.
  const double likely = on_line(last - 2, last - 1, last);
  if (n + 1 < prepared.steps.size()) {
    const double next = y[first_timed(prepared, n + 1)];
    if (std::abs(next - y[last]) < std::abs(next - likely)) return;
  }
  mends.push_back({last, likely});
  if (last + 1 < y.size() && y[last + 1] == y[last]) mends.push_back({last + 1, likely});
}

/// In a CRS log a true peak, where the piston turns, lies on the line of the readings before it.
void find_in_log(const Series& time, const Series& y, double share, std::vector<Mend>& mends) {
  const double scatter = noise(time, y);
  const double least = std::max(10 * scatter, 0.002 * (std::ranges::max(y) - std::ranges::min(y)));
  for (std::size_t i = 2; i + 2 < y.size(); ++i) {
    if (std::abs(y[i] - y[i - 1]) <= least) continue;
    const double off = shared(shared(y[i] - y[i - 1], y[i] - y[i + 1]),
                              shared(y[i] - (2 * y[i - 1] - y[i - 2]), y[i] - (2 * y[i + 1] - y[i + 2])));
    if (std::abs(off) > std::max({least, share * std::abs(y[i - 1]), 2 * std::abs(y[i + 1] - y[i - 1])}))
      mends.push_back({i, (y[i - 1] + y[i + 1]) / 2});
  }
}

/// 1 if the readings have only one of the two.
double strain_per_metre(const Readings& r) {
  if (r.displacement.empty() || r.strain.empty()) return 1;
  return (std::ranges::max(r.strain) - std::ranges::min(r.strain)) /
         (std::ranges::max(r.displacement) - std::ranges::min(r.displacement));
}

/// The displacement and the strain stay in proportion.
void shift_gauge(Readings& r, std::size_t first, std::size_t end, double change, double per_metre) {
  for (std::size_t i = first; i < end; ++i) {
    if (!r.displacement.empty()) r.displacement[i] += change;
    if (!r.strain.empty()) r.strain[i] += change * per_metre;
  }
}

/// A step of loading cannot open by jumping back, and then go on from there.
void undo_resets(Prepared& prepared, const Series& y, double per_metre) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  for (std::size_t n = 1; n < prepared.steps.size() && !r.stress.empty(); ++n) {
    const StepSpan& span = prepared.steps[n];
    const std::size_t end = prepared.steps[n - 1].last;
    if (span.last < span.first + 2 || step_stress(r, span) < 1.05 * step_stress(r, prepared.steps[n - 1])) continue;
    const double back = std::min(y[end], y[end - 1]) - std::max(y[span.first], y[span.first + 1]);
    if (!(back > 0.25 * std::abs(y[span.last] - y[span.first]) && back > 0.03 * std::ranges::max(y))) continue;
    const double jump = y[end] - y[span.first];
    test.assumptions.push_back(fmt::format(
        "The gauge jumps back by {} as the load of step {} goes on, so it is taken to have been reset; if not, give "
        "⟦--pick mend=none⟧.",
        r.displacement.empty() ? format_number(100 * jump, 3) + " %" : format_length(jump), n + 1));
    shift_gauge(r, span.first, r.size(), jump, per_metre);
  }
}

}  // namespace

void mend_strays(Prepared& prepared) {
  Test& test = prepared.test;
  Readings& r = test.readings;
  const Series& moved = r.displacement.empty() ? r.strain : r.displacement;
  if (prepared.kind == Kind::curve || moved.empty()) return;
  std::vector<std::size_t> rows;
  std::vector<Mend> mends;
  if (prepared.kind == Kind::crs) {
    for (Series* column : {&r.stress, &r.pore_pressure}) {
      // The pore pressure does dip for a moment at yield.
      if (!column->empty()) find_in_log(r.time, *column, column == &r.stress ? least_share : 0.3, mends);
      for (const auto& [i, value] : mends) {
        (*column)[i] = value;
        rows.push_back(r.row[i]);
      }
      mends.clear();
    }
    find_in_log(r.time, moved, least_share, mends);
  }
  const double division = gauge_division(moved);
  for (std::size_t n = 0; n < prepared.steps.size(); ++n) find_in_step(prepared, n, moved, division, mends);
  const double per_metre = strain_per_metre(r);
  for (const auto& [i, value] : mends) {
    shift_gauge(r, i, i + 1, value - moved[i], per_metre);
    rows.push_back(r.row[i]);
  }
  undo_resets(prepared, moved, per_metre);
  if (rows.empty()) return;
  const std::size_t count = rows.size();
  std::ranges::sort(rows);
  rows.resize(std::min<std::size_t>(count, 8));
  test.assumptions.push_back(fmt::format(
      "{} from the readings on either side, in row{} {}{}, and {} put on their line; if not, give ⟦--pick mend=none⟧.",
      count == 1 ? "One value strays" : fmt::format("{} values stray", count), count == 1 ? "" : "s",
      fmt::join(rows, ", "), count > rows.size() ? " and more" : "", count == 1 ? "is" : "are"));
}

}  // namespace oedo::lab
