#pragma once

#include <vector>

#include "solver/problem.hpp"

namespace oedo {

/// All that lies on a site at one moment, and all that has been dug out of it, as one vertical sees it. That vertical
/// takes the whole site to have sunk as far as it has itself.
///
/// A load is known by its place in Problem::loads. After those come the Fill, and then the wide excavation.
struct Burden {
  /// It adds `weight` times the load's Influence of `height`. A pressure has a height of 1.
  struct Part {
    std::size_t load = 0;
    double depth = 0;  ///< At which it acts.
    double height = 0;
    double weight = 0;
    double height_by_settlement = 0;
    friend bool operator==(const Part&, const Part&) = default;
  };
  /// The soil between two depths, of whose weight this share is gone.
  struct Dig {
    std::size_t load = 0;
    double top = 0;
    double floor = 0;
    double share = 0;
  };
  /// A mean pressure on one of the rings of FillOverlap.
  struct Ring {
    double pressure = 0;
    double by_settlement = 0;
  };

  std::vector<Part> parts{};  ///< From the lowest load to the highest, and from the bottom of each.
  std::vector<Dig> digs{};
  std::vector<Ring> rings{};  ///< Empty unless fill that lies on other fill has been taken for buoyant.
  double water = 0;           ///< The initial depth of the soil that is now at the water table.
  double water_by_settlement = 0;
  double fill = 0;        ///< The thickness of the Fill.
  double weight = 0;      ///< Of the loads that stand on this vertical, less their buoyancy [kPa].
  double wide_floor = 0;  ///< The depth of the wide excavation.
  double floor = 0;       ///< The depth to which this vertical has been dug, or is being dug.
};

inline std::size_t fill_index(const Problem& problem) {
  return problem.loads.size();
}

inline std::size_t excavation_index(const Problem& problem) {
  return problem.loads.size() + 1;
}

inline bool is_fill(const Problem& problem, std::size_t load) {
  return load == fill_index(problem) || problem.loads[load].kind == Load::Kind::fill;
}

inline const Footprint& footprint_of(const Problem& problem, std::size_t load) {
  static const Footprint wide;
  if (load < problem.loads.size()) return problem.loads[load].footprint;
  return load == fill_index(problem) && problem.fill ? problem.fill->footprint : wide;
}

}  // namespace oedo
