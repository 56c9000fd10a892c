#pragma once

#include "solver/coupled/body.hpp"

namespace oedo::coupled {

/// What the outputs need of a particle, as an array that can be summed over the processes.
namespace sampled {
enum : std::size_t { pressure, vertical, radial, hoop, shear, compression, void_ratio, outward, downward, count };
}
using Sample = std::array<double, sampled::count>;

/// A weighted sum over the points of this process. Those of all processes add up to a value or a mean.
class Gauge {
 public:
  /// With no radius it is the mean over the section, or else on the axis of a round fill. With no depth it is the mean
  /// over the height.
  Gauge(const Problem& problem, const Body& body, std::optional<double> radius, std::optional<double> depth);

  /// Of all processes.
  [[nodiscard]] Sample read(const ConstState& state) const;

  std::vector<std::pair<std::size_t, double>> weights;

 private:
  const Body& body_;
};

PointValues point_values(const Sample& sample, bool has_void_ratio);

/// At each corner of the cells, with the radius running fastest: the mean of what the cells around it give.
std::vector<Sample> sample_corners(const Body& body, const ConstState& state);

}  // namespace oedo::coupled
