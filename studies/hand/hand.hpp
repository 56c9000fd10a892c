#pragma once

#include "studies/hand/loading.hpp"

// The classical calculation of a site, on its centre line: settlement by sublayers, Terzaghi's and Hansbo's degrees of
// consolidation joined by Carrillo's rule, and secondary compression. Every intermediate number is kept, for a checker.
namespace oedo::studies {

/// One sublayer under one load, judged at its middle.
struct Sublayer {
  double depth = 0;
  double thickness = 0;
  double initial_stress = 0;
  double added_stress = 0;
  double preconsolidation = NAN;
  // Strain per tenfold stress, as chords of the first-loading curve. Each is NaN where the stress does not follow it.
  double recompression_ratio = NAN;
  double compression_ratio = NAN;
  double mv = NAN;  ///< In their place, for a law that is not logarithmic.
  double settlement = 0;
  double creep_ratio = 0;  ///< Strain per tenfold time.
};

/// A layer, or its part between the tips of the drains and the depths at which the added stress jumps.
struct Zone {
  std::size_t layer = 0;
  double top = 0;
  double thickness = 0;
  bool is_drained = false;
  bool has_drain = false;
  std::array<std::vector<Sublayer>, 2> sublayers{};  ///< Under the greatest load, and under the last.
  std::array<double, 2> settlement{};                ///< Their sums.
  std::vector<double> loads{};                       ///< At its middle, under each of the load states.

  double mv = 0;                              ///< Its mean strain over its mean added stress, under the greatest load.
  std::array<double, 2> initial_k{NAN, NAN};  ///< These two are vertical and horizontal, and NaN where cv is given.
  std::array<double, 2> k{NAN, NAN};          ///< At half of that strain.
  std::array<double, 2> cv{NAN, NAN};
  double equivalent_cv = NAN;  ///< Of all the zones between two drainage boundaries.
  double drainage_path = NAN;  ///< Infinite if both are sealed.
  double well_length = NAN;    ///< The way of the water along a drain that resists it.
  double well_mu = 0;

  double creep_per_decade = 0;   ///< Settlement per tenfold time.
  double decay_rate = infinity;  ///< Of the slowest part of the excess pressure [1/s].
  double primary_time = 0;       ///< From the start of the loading.
};

/// What one load step has done in one zone by some date.
struct StepDegree {
  std::size_t step = 0;
  double load = 0;  ///< As far as it has been placed.
  double time = 0;  ///< For which it counts as having acted.
  double vertical_time_factor = 0;
  double vertical = 0;
  double radial_time = NAN;
  double radial_time_factor = NAN;
  double radial = NAN;
  double degree = 1;
};

struct ZoneAtDate {
  std::vector<StepDegree> steps{};
  double load = 0;
  double pressure = 0;
  double degree = NAN;
  double primary = 0;
  double secondary = 0;
};

struct HandAtDate {
  std::vector<ZoneAtDate> zones{};
  double degree = NAN;  ///< As Degrees::by_pressure.
  double primary = 0;
  double secondary = 0;

  [[nodiscard]] double settlement() const { return primary + secondary; }
};

struct HandCalculation {
  /// If it does not apply, `obstacle` says why and there are no zones.
  HandCalculation(const Problem& problem, const Solution& solution, std::size_t sublayers);

  [[nodiscard]] HandAtDate at(double date) const;
  /// When this share of the greatest load has become effective stress; NaN if it never does.
  [[nodiscard]] double time_to(double degree) const;
  /// `which` is as in Zone::sublayers.
  [[nodiscard]] double primary_settlement(std::size_t which) const;

  Note obstacle{};
  std::optional<Drain> drain{};
  std::vector<LoadState> loads{};
  std::size_t greatest = 0;   ///< Among them.
  double removal = infinity;  ///< When the load first falls from that.
  std::vector<Zone> zones{};

 private:
  [[nodiscard]] ZoneAtDate zone_at(const Zone& zone, double date) const;
};

/// Hansbo's usual ln(n/s) + kappa ln(s) - 3/4; or UnitCell::mu(), where that differs from it by over 2 %.
double classical_mu(const UnitCell& cell);

}  // namespace oedo::studies
