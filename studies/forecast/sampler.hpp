#pragma once

#include <optional>

#include "studies/forecast/errors.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {

/// What each gauge would show, by the soil model alone, at some times.
using Curves = std::vector<std::vector<double>>;

/// One possible ground, with its errors. Its coordinates are standard normal before any reading.
struct Member {
  std::vector<double> coordinates{};
  ErrorSizes sizes{};
  Curves curves{};  ///< At the readings that have been taken in.
  LogLikelihood likelihood{};
};

/// Sequential Monte Carlo. Readings are taken in by degrees; at each degree the members are weighted, resampled, and
/// moved by Metropolis steps. The first half and the second are resampled apart, so that they can check each other.
/// Nothing depends on the number of threads.
class Sampler {
 public:
  /// Gives the curves at the first `count` times of the tracks, or nothing if there is no such ground.
  using Simulate = std::function<std::optional<Curves>(const std::vector<double>& coordinates, std::size_t count)>;

  /// Draws the members from the prior, among grounds that `is_possible`. Throws Unsuitable if too few are.
  Sampler(std::size_t members, std::size_t dimensions, const std::vector<Track>& tracks, Simulate simulate,
          const std::function<bool(const std::vector<double>&)>& is_possible, std::uint64_t seed, Workers workers);

  /// Brings the members to the posterior of the first `count` times. `progress` gets the share that is done.
  void take_in(std::size_t count, const std::function<void(double)>& progress);
  /// One more Metropolis step for each member.
  void move();

  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] double log_evidence() const { return log_evidence_; }
  /// The share of the prior's draws that were no possible ground.
  [[nodiscard]] double impossible_share() const { return impossible_share_; }

 private:
  [[nodiscard]] LogLikelihood likelihood_of(const Curves& curves, const ErrorSizes& sizes) const;
  [[nodiscard]] double tempered(const LogLikelihood& likelihood) const;
  [[nodiscard]] std::vector<double> weights(double rise, double& log_mean) const;
  void resample(const std::vector<double>& weights);
  void move_sizes(Member& member, Random& random) const;

  const std::vector<Track>& tracks_;
  Simulate simulate_;
  Workers workers_;
  Random random_;
  std::vector<Member> members_;
  std::size_t taken_ = 0;  ///< The times that are wholly in.
  std::size_t count_ = 0;  ///< Those, and the ones that are in by `degree_`.
  double degree_ = 1;
  double stride_ = 0.7;  ///< Of a move; at 1 it forgets where it started.
  double accepted_ = 1;  ///< The share of the last moves.
  double log_evidence_ = 0;
  double impossible_share_ = 0;
};

}  // namespace oedo::studies
