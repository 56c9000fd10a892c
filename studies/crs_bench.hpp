#pragma once

#include "lab/reduction.hpp"
#include "solver/initial_state.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {

/// Simulates CRS tests on one specimen, from its initial state to a total stress. Rates are in 1/s.
class CrsBench {
 public:
  /// The problem's own stages are not used. Throws Unsuitable.
  CrsBench(Problem specimen, double end_stress, Workers workers = {});

  [[nodiscard]] const Problem& specimen() const { return specimen_; }
  [[nodiscard]] const Workers& workers() const { return workers_; }
  [[nodiscard]] double end_stress() const { return end_stress_; }
  /// A rate that gives a pore-pressure ratio of the order of a tenth.
  [[nodiscard]] double likely_rate() const { return likely_rate_; }
  [[nodiscard]] Stage loading(double rate) const;

  /// With `logged`, its history is evenly spaced, as a logger's is.
  [[nodiscard]] Solution run(double rate, bool logged = false) const;
  /// The last row; all NaN if the test breaks down.
  [[nodiscard]] Row end(double rate) const;
  /// The rate at which u_b / total stress ends at this ratio; NaN if there is none.
  [[nodiscard]] double rate_for(double ratio) const;
  /// The rate at which loading takes this long.
  [[nodiscard]] double rate_lasting(double duration) const;
  /// What a laboratory would make of a logged run, with its first reading at the start.
  [[nodiscard]] lab::Reduction reduce(const Solution& run, bool nonlinear = false) const;

  /// The same soil with no pore pressure and no faults of the apparatus, so that it is uniform. Under Hypothesis A it
  /// keeps the specimen's t_p.
  [[nodiscard]] CrsBench drained() const;
  /// The permeability that the test measures.
  [[nodiscard]] double permeability(double strain) const;

 private:
  /// Of the piston, over the height, if the soil kept to its reference curve.
  [[nodiscard]] double travel() const;

  Problem specimen_;
  double end_stress_;
  Workers workers_;
  InitialPoint start_{};
  double end_strain_ = 0;  ///< On the reference curve.
  double likely_rate_ = 0;
  bool drained_ = false;
};

/// Where the reference curve first has half of its greatest slope against log stress. That is the preconsolidation
/// pressure, but for a measured curve, which has its own yield.
double yield_stress(const Problem& specimen);

/// Loads that double up to `stress`, each held for the duration, or to the end of primary consolidation if infinite.
std::vector<Stage> doubling_loads(double initial_stress, double stress, double duration);

}  // namespace oedo::studies
