#include "solver/loading/load_stress.hpp"

#include <algorithm>

#include "solver/loading/overlap.hpp"

namespace oedo {

LoadStress::LoadStress(const Problem& problem, std::vector<double> depths)
    : problem_(&problem),
      depths_(std::move(depths)),
      influences_(excavation_index(problem) + 1),
      fixed_stress_(depths_.size()) {}

void LoadStress::add(const Burden::Part& part, std::span<double> stress, std::span<double> by_settlement) {
  auto& [depth, first, below] = influences_[part.load];
  if (depth != part.depth) {
    depth = part.depth;
    first = static_cast<std::size_t>(std::ranges::lower_bound(depths_, depth) - depths_.begin());
    below.clear();
    for (std::size_t i = first; i < depths_.size(); ++i)
      below.emplace_back(footprint_of(*problem_, part.load), problem_->position, depths_[i] - depth);
  }
  for (std::size_t i = first; i < depths_.size(); ++i) {
    const Influence::Value value = below[i - first](part.height);
    stress[i] += part.weight * value.stress;
    by_settlement[i] += part.weight * value.share * part.height_by_settlement;
  }
}

void LoadStress::add_rings(const Burden& burden, std::span<double> stress, std::span<double> by_settlement) {
  if (ring_depth_ != burden.wide_floor) {
    ring_depth_ = burden.wide_floor;
    ring_shares_.assign(burden.rings.size(), std::vector<double>(depths_.size()));
    for (std::size_t i = 0; i < depths_.size(); ++i) {
      const std::vector<double> shares = FillOverlap::ring_shares(*problem_, std::max(depths_[i] - ring_depth_, 0.0));
      for (std::size_t ring = 0; ring < shares.size(); ++ring) ring_shares_[ring][i] = shares[ring];
    }
  }
  for (std::size_t ring = 0; ring < burden.rings.size(); ++ring) {
    const auto [pressure, slope] = burden.rings[ring];
    for (std::size_t i = 0; pressure != 0 && i < depths_.size(); ++i) {
      stress[i] += pressure * ring_shares_[ring][i];
      by_settlement[i] += slope * ring_shares_[ring][i];
    }
  }
}

void LoadStress::find(std::span<const Burden::Part> parts, const Burden& burden, std::span<double> stress,
                      std::span<double> by_settlement) {
  const auto is_fixed = [](const Burden::Part& part) { return part.height_by_settlement == 0; };
  std::ranges::fill(by_settlement, 0);
  std::size_t count = 0;
  bool is_same = true;
  for (const Burden::Part& part : parts) {
    if (is_fixed(part)) is_same = is_same && count < fixed_parts_.size() && fixed_parts_[count++] == part;
  }
  if (!is_same || count != fixed_parts_.size()) {
    fixed_parts_.clear();
    std::ranges::copy_if(parts, std::back_inserter(fixed_parts_), is_fixed);
    std::ranges::fill(fixed_stress_, 0);
    for (const Burden::Part& part : fixed_parts_) add(part, fixed_stress_, by_settlement);
  }
  std::ranges::copy(fixed_stress_, stress.begin());
  for (const Burden::Part& part : parts) {
    if (!is_fixed(part)) add(part, stress, by_settlement);
  }
  if (!burden.rings.empty()) add_rings(burden, stress, by_settlement);
}

double load_stress_at(const Problem& problem, const Burden& burden, double depth) {
  if (burden.parts.empty()) return 0;
  double stress = 0;
  double by_settlement = 0;
  LoadStress(problem, {depth}).find(burden.parts, burden, {&stress, 1}, {&by_settlement, 1});
  return stress;
}

}  // namespace oedo
