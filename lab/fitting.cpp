#include "lab/fitting.hpp"

#include <algorithm>

#include "models/key.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t most_sampled = 50'000;

/// The step of a gauge, or zero. It comes again and again, as the least of a series of loads does not.
double division(Numbers y, double coarsest) {
  constexpr int fewest_repeats = 5;
  Series changes;
  Range all{std::min(y.front(), y.back()), std::max(y.front(), y.back())};
  for (std::size_t i = 1; i + 1 < y.size(); ++i) {
    if (y[i] == y[i - 1]) continue;
    changes.push_back(std::abs(y[i] - y[i - 1]));
    all = {std::min(all.low, y[i]), std::max(all.high, y[i])};
  }
  if (changes.empty()) return 0;
  const double least = std::ranges::min(changes);
  changes.push_back(std::abs(y.back() - y[y.size() - 2]));
  const auto is_least = [&](double change) { return change > 0 && change < 1.5 * least; };  // Not two divisions.
  return least < coarsest * (all.high - all.low) && std::ranges::count_if(changes, is_least) >= fewest_repeats ? least
                                                                                                               : 0;
}

}  // namespace

Line fit_line(Numbers x, Numbers y) {
  if (x.size() < 2) return {};
  const RunningFit::Fit fit = RunningFit(x, y).over(0, x.size() - 1, 0);
  return {fit.value - fit.slope * x[0], fit.slope};
}

/// A long log is sampled in runs of readings, so that no period in them is hit.
Noise::Noise(Numbers x, Numbers y) : y_(y) {
  constexpr std::size_t run = 1000;
  for (std::size_t first = 1; first < y.size(); first += run * (1 + y.size() / most_sampled)) {
    for (std::size_t i = first; i < first + run && i + 1 < y.size(); ++i, ++count_) {
      repeats_ += static_cast<std::size_t>(y[i] == y[i - 1]);
      if (!(x[i + 1] > x[i - 1])) continue;
      residuals_.push_back(std::abs(y[i] - std::lerp(y[i - 1], y[i + 1], (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]))));
    }
  }
}

double Noise::usual(double coarsest) const {
  constexpr std::size_t fewest = 8;
  constexpr double per_median = 1.21;  // 1 / (0.674 √1.5), for normal noise. The median passes over corners and spikes.
  const double scatter = residuals_.size() < fewest ? 0 : per_median * median(residuals_);
  // A reading that mostly repeats shows only its rounding. A long log is searched for that only if it shows no scatter.
  if (repeats_ <= count_ / 4 || (scatter > 0 && y_.size() > most_sampled)) return scatter;
  return std::max(scatter, division(y_, coarsest) / std::sqrt(12));
}

double Noise::rare() const {
  constexpr std::size_t fewest = 500;
  constexpr double per_percentile = 0.317;  // 1 / (2.576 √1.5), for normal noise.
  return residuals_.size() < fewest ? 0 : per_percentile * percentile(residuals_, 99);
}

RunningFit::RunningFit(Numbers x, Numbers y) : x_(x), y_(y), before_(x.size() / block + 1) {
  for (std::size_t n = 1; n < before_.size(); ++n) add((n - 1) * block, n * block, before_[n] = before_[n - 1]);
}

RunningFit::Sums<double> RunningFit::short_sums(std::size_t first, std::size_t end) const {
  Sums<double> sums;
  for (std::size_t i = first + 1; i < end; ++i) {
    const double a = x_[i] - x_[first];
    const double b = y_[i] - y_[first];
    sums = {sums.x + a, sums.y + b, sums.xx + a * a, sums.xy + a * b, sums.yy + b * b};
  }
  return sums;
}

void RunningFit::add(std::size_t first, std::size_t end, Sums<long double>& sums) const {
  if (first == end) return;
  const Sums<double> own = short_sums(first, end);
  const auto count = static_cast<long double>(end - first);
  const long double a = static_cast<long double>(x_[first]) - x_[0];
  const long double b = static_cast<long double>(y_[first]) - y_[0];
  const long double x = own.x + count * a;
  const long double y = own.y + count * b;
  sums = {sums.x + x, sums.y + y, sums.xx + own.xx + a * (own.x + x), sums.xy + own.xy + a * own.y + b * x,
          sums.yy + own.yy + b * (own.y + y)};
}

template <class Number>
RunningFit::Fit RunningFit::line(const Sums<Number>& sums, Number count, std::size_t origin, std::size_t at) const {
  const Number x = sums.x / count;
  const Number y = sums.y / count;
  const Number xx = sums.xx - sums.x * x;
  const Number xy = sums.xy - sums.x * y;
  if (!(xx > 0)) return {};
  const Number slope = xy / xx;
  return {static_cast<double>(y_[origin] + y + slope * (x_[at] - x_[origin] - x)), static_cast<double>(slope),
          static_cast<double>((sums.yy - sums.y * y - slope * xy) / count), static_cast<double>(xx)};
}

RunningFit::Fit RunningFit::over(std::size_t first, std::size_t last, std::size_t at) const {
  if (x_[last] == x_[first]) return {};
  const std::size_t count = last + 1 - first;
  if (count <= 3 * block) return line(short_sums(first, last + 1), static_cast<double>(count), first, at);
  const std::size_t from = (first + block - 1) / block;
  const std::size_t to = (last + 1) / block;
  const Sums<long double>& low = before_[from];
  const Sums<long double>& high = before_[to];
  Sums<long double> sums{high.x - low.x, high.y - low.y, high.xx - low.xx, high.xy - low.xy, high.yy - low.yy};
  add(first, from * block, sums);
  add(to * block, last + 1, sums);
  return line(sums, static_cast<long double>(count), 0, at);
}

}  // namespace oedo::lab
