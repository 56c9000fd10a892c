#pragma once

#include "solver/initial_state.hpp"

// A soil that creeps has two curves: the one that it reaches at the end of primary consolidation, which Hypothesis A
// needs, and the one that it reaches at its reference time, which B needs. One is given. The other is derived from it,
// so that both hypotheses give the same strain at the reference time in a laboratory specimen.
namespace oedo {

/// The coefficients of the linear problem that takes as long to consolidate as the soil does under a load.
struct LinearisedSoil {
  double storage = 0;     ///< m_v gamma_w, on the initial height [1/m]
  double vertical = 0;    ///< k_v / stretch [m/s]
  double horizontal = 0;  ///< k_h * stretch [m/s]; zero if the problem has no drain.
};

/// For `load` added at once to the initial stress.
LinearisedSoil linearise_soil(const Problem& problem, const Layer& layer, const InitialPoint& start, double load);

/// t_p of a layer that is `drained`, which has none of its own.
inline constexpr double drained_primary_time = day;

/// How the two curves of a layer that creeps are related, in a sample from its middle.
struct CurveShift {
  double test_height = 0;
  double primary_time = 0;  ///< Of that specimen, drained at both faces, at three times the yield stress.
  double reference_time = 0;
  double spacing = 0;  ///< Calpha / (Cc - Cr)

  /// The stress on the end-of-primary curve over that on the curve of the reference time, at equal plastic strain.
  [[nodiscard]] double ratio() const { return std::pow(reference_time / primary_time, spacing); }
  /// The test height that would give another ratio.
  [[nodiscard]] double height_for(double other) const { return test_height * std::pow(ratio() / other, 0.5 / spacing); }
};

CurveShift curve_shift(const Problem& problem, const Layer& layer);

/// Sets the law of every layer that creeps from its LayerCreep, after giving that this hypothesis, if there is one.
void apply_hypothesis(Problem& problem, std::optional<Hypothesis> hypothesis = std::nullopt);

/// Whether any soil creeps under this hypothesis.
bool uses_hypothesis(const Problem& problem, Hypothesis hypothesis);

}  // namespace oedo
