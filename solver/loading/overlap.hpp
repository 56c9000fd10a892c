#pragma once

#include <span>

#include "solver/loading/burden.hpp"

namespace oedo {

/// Each fill's buoyancy is first found as if it stood on the ground. Where it lies on another fill it is higher, and
/// less of it is under water. That difference is sampled on rings around the vertical, since a point load spreads alike
/// in all directions.
class FillOverlap {
 public:
  /// One fill at a moment.
  struct Placed {
    double height = 0;
    double depth = 0;     ///< Of its base.
    double buoyancy = 0;  ///< What it loses under water [kN/m3].
  };

  /// `fills` are in the order in which they lie on each other.
  FillOverlap(const Problem& problem, const std::vector<std::size_t>& fills);

  /// Sets the rings of a burden whose water is known. `placed` is in the order of `fills`.
  void find_rings(std::span<const Placed> placed, Burden& burden) const;

  /// The share of a pressure on each ring that arrives at this depth below them.
  static std::vector<double> ring_shares(const Problem& problem, double depth);

 private:
  struct Thickness {
    std::size_t fill;
    double whole;  ///< Once that fill is complete.
    auto operator<=>(const Thickness&) const = default;
  };
  struct Sample {
    std::size_t ring;
    double share;  ///< Of the ring's area.
    std::vector<Thickness> stack;
  };
  std::vector<Sample> samples_;
};

}  // namespace oedo
