#include "solver/loading/overlap.hpp"

#include <map>

#include "models/lists.hpp"

namespace oedo {
namespace {

constexpr std::size_t ring_count = 32;
constexpr std::size_t ring_samples = 24;

/// The first ring is a small disc, and the last has no end.
double inner_radius(const Problem& problem, double ring) {
  return 0.01 * problem.height() * std::pow(1.25, ring - 1);
}

}  // namespace

FillOverlap::FillOverlap(const Problem& problem, const std::vector<std::size_t>& fills) {
  for (std::size_t ring = 0; ring < ring_count; ++ring) {
    const double radius = ring == 0 ? 0 : inner_radius(problem, static_cast<double>(ring) + 0.5);
    std::map<std::vector<Thickness>, double> shares;
    for (std::size_t i = 0; i < ring_samples; ++i) {
      // Every other ring is turned by half a step.
      const double angle = 2 * pi * (static_cast<double>(i) + (ring % 2 == 0 ? 0 : 0.5)) / ring_samples;
      const PlanPoint place = problem.position + PlanPoint{radius}.turned(angle);
      std::vector<Thickness> stack;
      for (std::size_t fill = 0; fill < fills.size(); ++fill) {
        if (footprint_of(problem, fills[fill]).covers(place)) stack.push_back({fill, 0});
      }
      if (stack.size() < 2) continue;
      for (Thickness& one : stack) one.whole = footprint_of(problem, fills[one.fill]).thickness_at(place);
      shares[stack] += 1.0 / ring_samples;
    }
    for (const auto& [stack, share] : shares) samples_.push_back({ring, share, stack});
  }
}

void FillOverlap::find_rings(std::span<const Placed> placed, Burden& burden) const {
  if (samples_.empty()) return;
  burden.rings.assign(ring_count, {});
  for (const Sample& sample : samples_) {
    Burden::Ring& ring = burden.rings[sample.ring];
    double top = infinity;  // The depth of the top of the fill so far.
    for (const auto& [fill, whole] : sample.stack) {
      const auto [height, depth, buoyancy] = placed[fill];
      const double thickness = std::min(whole, height);
      if (thickness <= 0) continue;
      const double base = std::min(top, depth);
      for (const auto [wet, sign] : {std::array{depth - burden.water, 1.0}, std::array{base - burden.water, -1.0}}) {
        ring.pressure += sign * sample.share * buoyancy * std::clamp(wet, 0.0, thickness);
        if (wet > 0 && wet < thickness)
          ring.by_settlement -= sign * sample.share * buoyancy * burden.water_by_settlement;
      }
      top = base - thickness;
    }
  }
}

std::vector<double> FillOverlap::ring_shares(const Problem& problem, double depth) {
  const auto within = [&](std::size_t ring) {
    if (ring == 0 || ring == ring_count) return ring == 0 ? 0.0 : 1.0;
    return circle_axis_share(problem.spread, square(inner_radius(problem, static_cast<double>(ring))), depth);
  };
  return transformed(indices_below(ring_count), [&](std::size_t ring) { return within(ring + 1) - within(ring); });
}

}  // namespace oedo
