#include "lab/in_situ.hpp"

#include "lab/percentile.hpp"
#include "lab/reduce.hpp"

namespace oedo::lab {

Found typical_yield(const Curve& curve) {
  const bool only_sure = leaves_out_a_yield(curve);
  Found typical = curve.yields.front().stress;
  Series stresses;
  for (std::size_t i = 0; i < curve.yields.size(); ++i) {
    const Found& own = curve.yields[i].stress;
    // Onitsuka's construction is Butterfield's.
    if (!own || i == yield_method::onitsuka || (only_sure && own.doubt)) continue;
    stresses.push_back(own.value);
    typical = own;
  }
  typical.value = median(stresses);
  return typical;
}

double strain_under(const Curve& curve, double stress) {
  const Sketch::Line& data = curve.sketch.data;
  const auto after = std::ranges::find_if(data.x, [&](double own) { return own >= stress; });
  if (after == data.x.end()) return NAN;
  const auto i = static_cast<std::size_t>(after - data.x.begin());
  if (i == 0) return data.y[0] * stress / data.x[0];
  return std::lerp(data.y[i - 1], data.y[i], std::log(stress / data.x[i - 1]) / std::log(data.x[i] / data.x[i - 1]));
}

InSitu compare_with_ground(const Reduction& test, double effective_stress) {
  InSitu found{effective_stress, typical_yield(test.curve).times({1 / effective_stress})};
  const double e0 = test.specimen.void_ratio.value_or(NAN);
  found.void_ratio_change = strain_under(test.curve, effective_stress) * (1 + e0) / e0;
  if (!is_known(found.void_ratio_change)) return found;
  const std::array borders = found.ocr.value > 2 ? std::array{0.03, 0.05, 0.10} : std::array{0.04, 0.07, 0.14};
  found.quality =
      static_cast<Quality>(1 + (std::ranges::upper_bound(borders, found.void_ratio_change) - borders.begin()));
  return found;
}

}  // namespace oedo::lab
