#pragma once

#include "lab/reduction.hpp"
#include "studies/fit/replay.hpp"

// A twin is a simulated test, of a soil that is known, which is loaded and read as a measured one was.
namespace oedo::studies {

/// An isotache soil. Its slopes are in strain, for a tenfold change.
struct TwinSoil {
  double virgin = 0;
  double swelling = 0;
  double creep = 0;
  double preconsolidation = 0;
  double permeability = 0;  ///< At no strain.
  double permeability_slope = 0;
  double initial_stress = 0;

  [[nodiscard]] double permeability_at(double strain) const {
    return permeability * std::pow(10, -strain / permeability_slope);
  }
};

struct Twin {
  TwinSoil soil{};
  lab::Test test{};       ///< Its readings.
  Solution solution{};    ///< With closely spaced rows.
  double misfit = 0;      ///< From the measured readings, as a root mean square over the largest.
  bool explains = false;  ///< It misses them by little more than their noise.
  bool shows_creep = false;
  std::vector<std::size_t> steps{};  ///< For each of its load steps, the measured test's.
};

/// Fits a twin roughly, starting from the values that the reduction found. Nothing if the test cannot be replayed.
std::optional<Twin> make_twin(const lab::Prepared& prepared, const lab::Reduction& found, const lab::Choices& choices,
                              const Workers& workers);

}  // namespace oedo::studies
