#pragma once

#include <array>

#include "studies/workers.hpp"

// Where Hypotheses A and B part, in one body under one loading. Each pair is A, then B.
namespace oedo::studies {

inline constexpr std::array both_hypotheses{Hypothesis::a, Hypothesis::b};

using ProblemPair = std::array<Problem, 2>;

/// The errors of the instruments. A reading is within this of the truth.
struct GaugeAccuracy {
  double plate = 0.01;    ///< [m]
  double piezometer = 2;  ///< [kPa]
};

/// What one instrument would show.
struct Separation {
  std::optional<double> depth{};  ///< Of a piezometer; none for a plate on the surface.
  double accuracy = 0;
  double time = NAN;    ///< When the two first differ by twice the accuracy, so that no reading fits both.
  double greatest = 0;  ///< The greatest difference.
};

struct Histories {
  double height = 0;
  std::vector<double> depths{};  ///< Of the rows' probes.
  std::array<std::vector<Row>, 2> rows{};
  std::array<std::vector<Row>, 2> at_dates{};  ///< As many as the solve reached.
  Notes warnings{};                            ///< Of the solve under B.
};

/// Solves both to the end of their stages, with probes in the soil that creeps. The dates are their output times.
Histories follow_both(const ProblemPair& pair, const Workers& workers);

/// For a plate, and then for a piezometer at each depth.
std::vector<Separation> separations(const Histories& histories, const GaugeAccuracy& accuracy);

struct AfterSurcharge {
  double surcharge = 0;  ///< [kPa]
  /// Times and settlements count from its removal. Empty if the solve broke down.
  std::array<std::vector<Row>, 2> rows{};
};

struct SurchargeTrial {
  double held = 0;  ///< How long the last load is held before the surcharge, and with it.
  double followed = 0;
  std::vector<AfterSurcharge> results{};
};

/// Adds wide surcharges of several sizes to the last load, and takes them off. `end_of_primary` is the last row of A's
/// primary consolidation under that load. There are no results if the soil then bears less than it did at first.
SurchargeTrial try_surcharges(const ProblemPair& pair, const Row& end_of_primary, double added_stress,
                              const Workers& workers);

/// Enough for a curve that is only drawn: it is less than a pixel.
inline constexpr double plot_tolerance = 1e-3;

}  // namespace oedo::studies
