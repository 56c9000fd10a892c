#pragma once

#include <functional>
#include <vector>

#include "solver/constant_cv.hpp"
#include "solver/discretisation.hpp"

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

  /// A stress for an estimate, raised if the point's law could not take it.
  [[nodiscard]] double least_guarded(std::size_t point, double wanted) const {
    return std::max(wanted, 1e-3 * (initial_stress[point] + stress_offset[point]) - stress_offset[point]);
  }

  /// The points above this depth no longer strain.
  void dig_out(double floor, const std::vector<Place>& places);

  /// A late drain begins to work from this state. Under Hypothesis A, t_p depends on the stress at that date.
  void install_drain(ConstValues plastic_then);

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
  /// Empty unless some layer has a constant cv. Along the cells of a column its points then have the virgin k, and the
  /// engine applies ConstantCv::toward() between them.
  std::vector<std::optional<ConstantCv>> constant_cv;

 private:
  struct Run {
    const Layer* layer;
    std::size_t first;
    std::size_t count;
    double spacing;                         ///< Of the isotaches in ln(stress), under Hypothesis A; otherwise zero.
    std::shared_ptr<const Layer> own_soil;  ///< Keeps `layer` for a run of one point, in a layer that varies.
  };

  /// Between two powers of 2 of the added effective stress, ln(t_p) is a straight line against that stress.
  struct PrimaryLine {
    double low = 0;
    double high = 0;
    double intercept = 0;
    double slope = 0;
  };

  [[nodiscard]] PrimaryLine find_primary_line(std::size_t point, double added, bool drain_works) const;
  /// ln(t_p) at a point's present stress, and its slope by that stress.
  [[nodiscard]] std::pair<double, double> primary_time_at(std::size_t point, bool drain_works);
  void find_primary_times(const Run& run, bool drain_works);

  void find_constant_cv(permeability::Direction direction, Permeability& out) const;

  std::vector<Run> runs_;
  std::optional<permeability::Direction> along_column_;
  Array log_ocr_;
  Array solids_;  ///< 1 / (1 + e0)
  Array softness_;
  Array remembers_peak_;  ///< 1 or 0
  bool kinked_;
  PrimaryTimes primary_times_;
  std::array<std::vector<PrimaryLine>, 2> primary_lines_;  ///< Without the drain, and with it.
  Array log_primary_time_;
  Array log_primary_time_slope_;

  Array log_ratio_at_drain_;  ///< L when a late drain began to work; empty until one has.
};

}  // namespace oedo
