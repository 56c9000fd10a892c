#pragma once

#include <functional>
#include <vector>

#include "solver/discretisation.hpp"
#include "solver/initial_state.hpp"

namespace oedo {

/// Under a logarithmic law, no guess or correction may take effective stress below this fraction of what it was.
inline constexpr double deepest_fall = 0.2;

/// The soil at all the points of a mesh, in plain arrays, with one call to each law for a run of points in a layer.
class SoilPoints {
 public:
  struct Place {
    std::size_t layer;
    double depth;
    double softness = 1;  ///< Multiplies all that the law compresses.
  };

  struct Permeability {
    Array value;      ///< [m/s]
    Array log_slope;  ///< d(ln k)/de
  };

  /// ln(t_p / 1 s) at each point under an added load of 2^power kPa. The values last as long as the function does.
  using PrimaryTimes = std::function<ConstValues(int power, bool drain_works)>;

  /// Only Hypothesis A needs `primary_times`.
  SoilPoints(const Problem& problem, const InitialState& initial, const std::vector<Place>& places,
             PrimaryTimes primary_times);

  /// Sets `stress` for some points.
  void set_stress(std::size_t first, std::size_t count, double load, ConstValues pressure);

  /// A guess of a point's pressure, lowered if it would let the effective stress fall too far.
  [[nodiscard]] double guard_pressure(std::size_t point, double pressure, double load, double previous_stress) const {
    const double highest =
        initial_stress[point] + load + stress_offset[point] - deepest_fall * (previous_stress + stress_offset[point]);
    return smaller(pressure, curvature[point] > 0 ? highest : infinity);
  }

  /// Fills in the response to `stress`, permeability aside.
  void compress(double rate_factor, ConstValues previous_plastic, ConstValues base_plastic, bool drain_works = true);
  /// Fills in the permeabilities that the problem uses, at the void ratios that compress() found.
  void find_permeability();

  /// A law with no rate effect remembers the greatest stress at the ends of steps only. A point that yielded in a step
  /// but is swelling at its end had a peak within it, and the curve through it is so smooth that nothing else shows it.
  /// Returns a bound on the strain that was lost.
  [[nodiscard]] double missed_peak(std::size_t point, double plastic_growth, double strain_over_base) const {
    return plastic_growth > 0 ? remembers_peak_[point] * smaller(strain_over_base, 0) : 0;
  }

  [[nodiscard]] std::size_t size() const { return stress.size(); }
  [[nodiscard]] bool kinked() const { return kinked_; }

  // Fixed.
  Array initial_void_ratio;
  Array initial_stress;
  Array curvature;  ///< Of the law; zero if it is not logarithmic.
  Array curvature_per_stress;
  Array stress_offset;

  // To be set before compress().
  Array stress;

  // The response.
  Array void_ratio;
  Array strain;
  Array compressibility;  ///< d(strain)/d(stress) [1/kPa]
  Array plastic;          ///< And then each further state of the laws.
  Array plastic_tangent;
  Array kink_distance;  ///< These two are empty unless a layer is under Hypothesis A.
  Array kink_size;
  Permeability vertical;
  Permeability horizontal;

 private:
  struct Run {
    const Layer* layer;
    std::size_t first;
    std::size_t count;
    bool is_hypothesis_a;
  };

  /// Between two powers of 2 of the added effective stress, ln(t_p) is a straight line against that stress.
  struct PrimaryLines {
    Array low;
    Array high;
    Array intercept;
    Array slope;
    Array value;  ///< At the present stress.
    bool drain_works = true;
  };

  void find_primary_times(const Run& run);

  std::vector<Run> runs_;
  Array log_ocr_;
  Array solids_;  ///< 1 / (1 + e0)
  Array softness_;
  Array remembers_peak_;  ///< 1 or 0
  bool kinked_;
  PrimaryTimes primary_times_;
  PrimaryLines primary_;
};

}  // namespace oedo
