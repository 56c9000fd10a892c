#pragma once

#include "lab/field/record.hpp"
#include "solver/solve.hpp"

// The readings of a site beside what a case computes for them. Nothing is fitted.
namespace oedo::studies {

struct GaugeOverlay {
  lab::Gauge gauge{};
  double zero = 0;                 ///< What had settled when a late plate was set. It is added to the readings.
  std::vector<double> times{};     ///< Of the readings within the run.
  std::vector<double> measured{};  ///< With the zero.
  std::vector<double> computed{};
  std::vector<double> curve_times{};
  std::vector<double> curve{};

  [[nodiscard]] double root_mean_square() const;
  /// Of computed less measured.
  [[nodiscard]] double mean_difference() const;
};

struct Overlay {
  lab::FieldRecord record{};  ///< Its notes include those of the comparison.
  std::vector<GaugeOverlay> gauges{};
};

/// Solves again, for the times and places of the readings. `solution` is that of `problem`, and is complete.
Overlay overlay(const Problem& problem, const Solution& solution, lab::FieldRecord record, const SolveOptions& options);

}  // namespace oedo::studies
