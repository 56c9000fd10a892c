#pragma once

#include <span>

#include "models/influence.hpp"
#include "solver/loading/burden.hpp"

namespace oedo {

/// The vertical stress that the parts and the rings of a Burden give, at some depths on the problem's vertical.
class LoadStress {
 public:
  LoadStress(const Problem& problem, std::vector<double> depths);

  /// Gives each depth's stress, and its derivative by the settlement.
  void find(std::span<const Burden::Part> parts, const Burden& burden, std::span<double> stress,
            std::span<double> by_settlement);

 private:
  /// Of one load, at the depths from `first` on. It adds nothing above the depth at which it acts.
  struct Influences {
    double depth = NAN;
    std::size_t first = 0;
    std::vector<Influence> below{};
  };

  void add(const Burden::Part& part, std::span<double> stress, std::span<double> by_settlement);
  void add_rings(const Burden& burden, std::span<double> stress, std::span<double> by_settlement);

  const Problem* problem_;
  std::vector<double> depths_;  ///< Rising.
  std::vector<Influences> influences_;
  // Most parts stay as they are from one call to the next, so their sum is kept.
  std::vector<Burden::Part> fixed_parts_;
  std::vector<double> fixed_stress_;
  double ring_depth_ = NAN;
  std::vector<std::vector<double>> ring_shares_;  ///< For each ring, at each depth.
};

/// The same for one depth.
double load_stress_at(const Problem& problem, const Burden& burden, double depth);

}  // namespace oedo
