#pragma once

#include <array>
#include <vector>

#include "solver/column/state.hpp"

namespace oedo::column {

/// Reads values at any point from the cells around it: cubic interpolation on each level, then extrapolation.
class Sampler {
 public:
  /// A weighted sum of up to four consecutive cells.
  struct Stencil {
    Cells cells{};
    std::array<double, 4> weights{};
    [[nodiscard]] double operator()(ConstValues values) const {
      double sum = 0;
      for (std::size_t j = 0; j < cells.count; ++j) sum += weights[j] * values[cells.first + j];
      return sum;
    }
  };

  /// How one level gives the values at a point.
  struct Stencils {
    Stencil pressure{};
    Stencil strain{};
    std::size_t cell = 0;  ///< The cell that holds the point.
    Stencil part_below{};  ///< Gives the volume times the strain of the part of that cell after the point.
  };

  /// A point, ready to be read from any state.
  struct Site {
    std::vector<Stencils> levels{};
    double depth = 0;
    InitialPoint initial{};
    bool in_mirror = false;
    bool has_void_ratio = true;
    double suction = 0;         ///< On a drained face: 1 if a vacuum acts there.
    double vacuum_loss = 0;     ///< As in the Mesh.
    bool open = false;          ///< On a drained face.
    bool beside_drain = false;  ///< Where the pressure changes with the radius, in equal strain.
    double radial_factor = 1;   ///< Pressure at this radius over the mean pressure, in equal strain.
  };

  /// A value and the estimate of its error.
  struct Estimate {
    double value = 0;
    double error = 0;
  };

  struct Reading {
    PointValues values{};
    double pressure_error = 0;
    double settlement_error = 0;
  };

  Sampler(const Problem& problem, const InitialState& initial, const Mesh& mesh)
      : problem_(problem), initial_(initial), mesh_(mesh), height_(problem.height()) {}

  /// In free strain the probe must have a radius. On the border of two segments, `after` picks the later one.
  [[nodiscard]] Site site(const Probe& probe, bool after = false) const;

  /// The pressure on one level, from the cells' pressures, the drain's (empty if that is -vacuum throughout) and the
  /// vacuum. It is linear in them, so it serves for changes too.
  [[nodiscard]] static double pressure(const Site& site, std::size_t level, ConstValues cells, ConstValues well,
                                       double vacuum) {
    if (site.open) return -site.suction * vacuum;
    return site.radial_factor * site.levels[level].pressure(cells) +
           (1 - site.radial_factor) * drain_pressure(site, level, well, vacuum);
  }
  [[nodiscard]] static double drain_pressure(const Site& site, std::size_t level, ConstValues well, double vacuum) {
    return (well.empty() ? -vacuum : site.levels[level].pressure(well)) + site.vacuum_loss * vacuum;
  }
  [[nodiscard]] Estimate pressure(const Site& site, const ConstState& state) const {
    const bool level_all_round = !site.open && state.awaits_drain();
    return extrapolate([&](std::size_t level) {
      return level_all_round ? site.levels[level].pressure(state.pressure)
                             : pressure(site, level, state.pressure, state.well, state.vacuum[0]);
    });
  }

  [[nodiscard]] double radial_factor(double radius) const {
    return problem_.drain->cell.shape(radius) / problem_.drain->cell.mu();
  }
  /// The mean pressure at the depth of a site less the drain's, or 0 where the pressure is the same at every radius.
  [[nodiscard]] double above_drain(const Site& site, const ConstState& state) const;

  /// For each cell, the sum of volume times strain from that cell to the end of its level. read() needs it.
  [[nodiscard]] std::vector<double> strain_sums(const ConstState& state) const;
  [[nodiscard]] Reading read(const Site& site, const ConstState& state, ConstValues sums) const;

  /// Combines the values of a quantity on each level.
  template <class ValueOnLevel>
  [[nodiscard]] Estimate extrapolate(ValueOnLevel value_on_level) const {
    // The weights add up to one. Differences from the finest level keep a value that all levels share exact.
    const std::size_t finest = mesh_.levels.size() - 1;
    const double finest_value = value_on_level(finest);
    Estimate estimate{finest_value, 0};
    for (std::size_t level = 0; level < finest; ++level) {
      const double difference = value_on_level(level) - finest_value;
      estimate.value += mesh_.levels[level].weight * difference;
      estimate.error += mesh_.levels[level].error_weight * difference;
    }
    return estimate;
  }

 private:
  const Problem& problem_;
  const InitialState& initial_;
  const Mesh& mesh_;
  double height_;
};

}  // namespace oedo::column
