#pragma once

#include "studies/fit/calibration.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {

/// What a fit makes small. Readings are gathered into groups that are evenly spread in the logarithm of time within
/// each step, and each group has one residual, however densely it was logged. After those, each parameter that
/// has a usual value has one for its distance from that.
class Misfit {
 public:
  /// The residuals of one channel of one test, in the order of time.
  struct Stream {
    std::size_t test = 0;
    std::size_t channel = 0;
    std::size_t first = 0;
    std::size_t count = 0;
    double noise = 0;  ///< The root mean square that the noise of the readings would give them.
  };
  enum class Accuracy { rough, full, fine };

  struct Slopes {
    std::vector<Series> columns{};  ///< One for each parameter.
    std::vector<bool> blocked{};    ///< The model has no solution a little to one side.
    bool is_hemmed_in = false;      ///< For some parameter it has none on any side that the bounds allow.
  };

  /// Residuals in a row, in one step of one stream.
  struct Run {
    std::size_t first = 0;
    std::size_t count = 0;
    double division = 0;  ///< Of the gauge. That of a plateau is in the measure of the residuals.
  };

  /// Its solves stop when the workers are asked to.
  Misfit(const Calibration& calibration, const Workers& workers);

  /// Computed less measured, over a scale that depends on the readings alone. Nothing if a solve fails.
  [[nodiscard]] std::optional<Series> residuals(const Series& coordinates, Accuracy accuracy) const;
  /// By differences: to one side if rough, and else to both. `here` is the residuals at the point.
  [[nodiscard]] Slopes slopes(const Series& coordinates, const Series& here, Accuracy accuracy, double step,
                              const Workers& workers, std::optional<std::size_t> held = {}) const;

  [[nodiscard]] const Calibration& calibration() const { return calibration_; }
  [[nodiscard]] const std::vector<Stream>& streams() const { return streams_; }
  [[nodiscard]] std::size_t size() const { return groups_.size() + drawn_.size(); }
  /// The number of residuals that come from readings.
  [[nodiscard]] std::size_t measured_size() const { return groups_.size(); }
  /// The range of a residual's load step, as a share of the greatest that is fitted; 1 if it is no step's strain.
  [[nodiscard]] double step_share(std::size_t residual) const { return groups_[residual].step_share; }
  /// The residuals of each step, or each phase.
  [[nodiscard]] const std::vector<Run>& steps() const { return steps_; }
  /// Where the gauge stays on one division, so that all its readings share their rounding.
  [[nodiscard]] std::vector<Run> plateaus() const;
  /// The variance of a residual, if each reading has an independent error of variance 1.
  [[nodiscard]] double white_variance(std::size_t residual) const;

 private:
  struct Group {
    std::size_t first = 0;  ///< Among the sampled readings of its test.
    std::size_t count = 0;
    double measured = 0;
    double scale = 1;
    double step_share = 1;
  };
  void add_stream(std::size_t test, std::size_t which, const std::vector<Group>& groups);

  const Calibration& calibration_;
  Workers solver_;
  std::vector<std::vector<std::size_t>> sampled_;  ///< For each test.
  std::vector<Group> groups_;
  std::vector<Stream> streams_;
  std::vector<Run> steps_;
  std::vector<std::size_t> drawn_;  ///< The parameters that have a usual value.
};

/// Huber's loss is quadratic up to `knee` times a residual's spread, and linear beyond.
struct Weighting {
  Series spread{};  ///< Of each residual.
  double knee = 0;

  /// The share of a residual that pulls on the fit.
  [[nodiscard]] double share(const Series& residuals, std::size_t i) const {
    return std::min(1.0, knee * spread[i] / std::abs(residuals[i]));
  }
  [[nodiscard]] double cost(const Series& residuals) const;
};

}  // namespace oedo::studies
