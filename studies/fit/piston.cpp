#include "lab/fitting.hpp"
#include "studies/fit/replay.hpp"

namespace oedo::studies {
namespace {

using lab::Readings;
using lab::slice;

constexpr std::size_t most_piston_rates = 60;
/// A change of control is placed between readings only if there are this many on each side of it.
constexpr std::size_t beside_corner = 6;

/// The control seldom changes just at a reading, and a stiff soil feels the travel of a part of an interval.
double near_reading(const Readings& r, std::size_t i, double time) {
  const Range around{r.time[i - 1], r.time[i + 1]};
  if (!(std::abs(time - r.time[i]) > 0.02 * (around.high - around.low))) return r.time[i];
  return std::clamp(time, around.low, around.high);
}

/// When the stress came to that which was then held.
double hold_start(const Readings& r, const lab::Phase& hold) {
  const std::size_t i = hold.first;
  const double held = lab::median(r.stress, {i + 1, i + beside_corner});
  const double growth = std::log(r.stress[i - 1] / r.stress[i - 2]) / (r.time[i - 1] - r.time[i - 2]);
  return near_reading(r, i, r.time[i - 1] + std::log(held / r.stress[i - 1]) / growth);
}

/// When the piston's path left that of the specimen under the held load.
double hold_end(const Readings& r, const lab::Phase& hold, const lab::Polyline& path) {
  const std::size_t i = hold.last;
  const double scatter = lab::noise(slice(r.time, {hold.first + 1, i - 1}), slice(r.stress, {hold.first + 1, i - 1}));
  const bool still_held = std::abs(r.stress[i] - r.stress[i - 1]) <= 3 * scatter + 1e-6 * r.stress[i];
  const std::size_t last = still_held ? i : i - 1;
  const lab::Line before = lab::fit_line(r.time, r.strain, {last - 3, last});
  const double corner = near_reading(r, i, before.meets(lab::fit_line(path.x, path.y, {0, 1})));
  return std::max(corner, r.time[last]);
}

}  // namespace

std::vector<Stage> piston_stages(const Readings& r, const std::vector<lab::Phase>& holds) {
  std::vector<Stage> stages;
  double time = r.time.front();
  const auto add_until = [&](double end, Control control, double rate = 0) {
    if (end <= time) return;
    stages.push_back({.control = control, .value = rate, .duration = end - time});
    time = end;
  };
  // The piston is driven from the end of one hold to the start of the next; either may be wanting.
  for (std::size_t next = 0; next <= holds.size(); ++next) {
    const lab::Phase* after = next > 0 ? &holds[next - 1] : nullptr;
    const lab::Phase* before = next < holds.size() ? &holds[next] : nullptr;
    const std::size_t first = after != nullptr ? after->last : 0;
    const std::size_t last = before != nullptr ? before->first : r.size() - 1;
    if (first == last) {
      add_until(r.time[first], Control::hold);
      continue;
    }
    const auto has_corner = [&](const lab::Phase* hold) {
      return hold != nullptr && hold->last - hold->first > beside_corner && last - first > beside_corner;
    };
    const lab::Stretch driven{first + (has_corner(after) ? 1 : 0), last - (has_corner(before) ? 1 : 0)};
    // The noise of the gauge must not reach the solver, where it would be a violent shaking of the piston.
    const lab::Polyline path = lab::fit_polyline(slice(r.time, driven), slice(r.strain, driven), most_piston_rates);
    add_until(has_corner(after) ? hold_end(r, *after, path) : r.time[first], Control::hold);
    const double end = has_corner(before) ? hold_start(r, *before) : r.time[last];
    for (std::size_t n = 1; n < path.x.size(); ++n) {
      const double rate = (path.y[n] - path.y[n - 1]) / (path.x[n] - path.x[n - 1]);
      add_until(n + 1 < path.x.size() ? path.x[n] : end, Control::strain_rate, rate);
    }
  }
  return stages;
}

}  // namespace oedo::studies
