#pragma once

#include "solver/soil_points.hpp"

namespace oedo {

/// Hypothesis A: creep waits for the end of primary consolidation, and then goes as the logarithm of time, at a rate
/// that is fixed for each point. Each function takes what Discretisation::soils() gives for the present state.
class SecondaryCreep {
 public:
  void begin_load_step(const std::vector<SoilState>& soils);
  /// Primary consolidation has just ended.
  void begin(const std::vector<SoilState>& soils) const;
  /// The load is about to change, so the creep becomes part of the soil's past, and raises its yield stress to match.
  static void end(const std::vector<SoilState>& soils, double log_time);

 private:
  std::vector<Array> plastic_before_step_;
};

}  // namespace oedo
