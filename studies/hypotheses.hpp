#pragma once

#include <array>

#include "solver/solve.hpp"
#include "studies/workers.hpp"

// Creep after primary consolidation only (A) against creep at all times (B). Each pair is A, then B.
namespace oedo::studies {

struct Consolidation {
  double end_of_primary = NAN;  ///< From the start of the last load step [s].
  double strain = NAN;          ///< At that time.
  std::optional<Failure> failure{};
  std::vector<Row> rows{};  ///< Of the last load step, held long after that time.
};

struct AtHeight {
  double height = 0;
  std::array<Consolidation, 2> under{};
};

struct AtDate {
  double time = 0;
  std::array<double, 2> settlement{NAN, NAN};
};

struct AtRate {
  double rate = 0;
  std::array<double, 2> preconsolidation{NAN, NAN};
};

/// When a stage with an `until` ends, from the start of the run.
struct StageDate {
  std::size_t stage = 0;  ///< Counted from 1.
  std::array<double, 2> time{NAN, NAN};
};

struct Comparison {
  /// For each layer, the stress of A's virgin line over that of the reference isotache; NaN if it does not creep.
  std::vector<double> shifts{};
  bool own_loading = false;  ///< A was matched under the case's own loading, and not under doubling loads.
  double matched_height = 0;
  bool own_until = false;
  std::vector<StageDate> stage_ends{};  ///< At the case's own height.
  std::vector<AtHeight> heights{};
  std::vector<AtDate> dates{};
  std::array<std::vector<Row>, 2> forecasts{};
  std::vector<AtRate> rates{};
  std::vector<std::string> warnings{};
};

/// The problem's soils are B's. A specimen is matched at its own height, and each layer of a ground in a 20 mm one.
/// The dates rise. A load that is held `until` something is held as long under A as under B, unless `own_until`.
/// Throws Unsuitable.
Comparison compare_hypotheses(Problem problem, bool is_ground, const std::vector<double>& heights,
                              const std::vector<double>& dates, bool own_until, const Workers& workers);

}  // namespace oedo::studies
