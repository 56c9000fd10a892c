#pragma once

#include <array>

#include "studies/hypothesis_curves.hpp"

// Creep after primary consolidation only (A) against creep at all times (B). Each pair is A, then B.
namespace oedo::studies {

struct Consolidation {
  double end_of_primary = NAN;  ///< From the start of the last load step [s].
  double strain = NAN;          ///< At that time.
  std::optional<Failure> failure{};
  Row end{};
  double added_stress = 0;  ///< The rise of the mean effective stress by then.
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

struct ComparisonPlan {
  bool is_ground = false;
  std::vector<double> heights{};  ///< Rising.
  std::vector<double> dates{};    ///< Rising.
  bool own_until = false;         ///< Otherwise a load is held `until` something as long under A as under B.
  GaugeAccuracy accuracy{};
};

struct Comparison {
  /// At the case's own height, with the stages and the output times that gave the results. With no dates, the last
  /// stage ends with primary consolidation.
  ProblemPair cases{};
  bool is_matched = false;              ///< The test_height was found by matching the two in the case's own specimen.
  std::vector<StageDate> stage_ends{};  ///< At the case's own height.
  std::vector<AtHeight> heights{};
  std::vector<AtDate> dates{};
  /// These two are of the case's own height if there are dates, and otherwise of the greatest.
  Histories histories{};
  SurchargeTrial surcharges{};
  std::vector<Separation> separations{};  ///< For a ground.
  std::vector<AtRate> rates{};
  Notes notes{};
};

/// One hypothesis is derived from the other, by each soil's test_height. A specimen that gives none is matched in
/// itself. Throws Unsuitable.
Comparison compare_hypotheses(Problem problem, const ComparisonPlan& plan, const Workers& workers);

}  // namespace oedo::studies
