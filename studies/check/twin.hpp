#pragma once

#include "studies/fit/replay.hpp"
#include "studies/fit/start.hpp"

// A twin is a simulated test, of a soil that is known, which is loaded and read as a measured one was.
namespace oedo::studies {

struct Twin {
  SoilEstimate soil{};
  double initial_stress = 0;
  lab::Test test{};       ///< Its readings.
  Solution solution{};    ///< With closely spaced rows.
  double misfit = 0;      ///< From the measured readings, as a root mean square over the largest.
  bool explains = false;  ///< It misses them by little more than their noise.
  bool shows_creep = false;
  std::vector<std::size_t> steps{};  ///< For each of its load steps, the measured test's.
};

/// Fits a twin of the isotache law roughly, starting from the values that the reduction found. If `first` is such a
/// twin, fits one of the gradual law, starting from that. Nothing if the test cannot be replayed.
std::optional<Twin> make_twin(const lab::Prepared& prepared, const lab::Reduction& found, const lab::Choices& choices,
                              const Workers& workers, const Twin* first = nullptr);

}  // namespace oedo::studies
