#include "studies/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>

namespace oedo::studies {

double rising_root(const std::function<double(double)>& function, double guess, double factor) {
  const auto at = [&](double x) { return function(std::exp(x)); };
  double low = std::log(guess);
  double high = low;
  double below = at(low);
  double above = below;
  for (int step = 0; !(below <= 0) || above <= 0; ++step) {
    if (step == 12) return NAN;
    if (above <= 0) {
      low = high;
      below = above;
      high += std::log(factor);
      above = at(high);
    } else {
      high = low;
      above = below;
      low -= std::log(factor);
      below = at(low);
    }
  }
  for (int halving = 0; !std::isfinite(above); ++halving) {
    if (halving == 6) return NAN;
    const double middle = (low + high) / 2;
    const double value = at(middle);
    (value <= 0 ? low : high) = middle;
    (value <= 0 ? below : above) = value;
  }
  bool broken = false;
  const auto finite = [&](double x) {
    const double value = at(x);
    broken = broken || !std::isfinite(value);
    return broken ? 0 : value;
  };
  std::uintmax_t calls = 40;
  const auto bracket = boost::math::tools::toms748_solve(
      finite, low, high, below, above, [](double a, double b) { return b - a < 4e-4; }, calls);
  return broken ? NAN : std::exp((bracket.first + bracket.second) / 2);
}

}  // namespace oedo::studies
