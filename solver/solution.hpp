#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "solver/dense_output.hpp"
#include "solver/plan/survey.hpp"

// What a solve gives, in m, s and kPa. The void ratio of a soil that has none is NaN.
namespace oedo {

/// Below this strain nothing has happened, so errors are never judged against a smaller one.
inline constexpr double negligible_strain = 1e-6;

/// What is left of a load that has been taken off is rounding [kPa].
inline constexpr double negligible_load = 1e-8;

/// Errors are judged against the total stress, unless that is next to nothing beside a vacuum.
inline double judged_stress(double total_stress, double vacuum) {
  return std::max(total_stress, vacuum / 100);
}

/// A run with no stress at all is judged against 1 kPa: bare ground may still creep under its own weight.
inline double stress_or_one(double stress) {
  return stress > 0 ? stress : 1;
}

struct PointValues {
  double excess_pressure = 0;
  double effective_stress = 0;
  double strain = 0;
  double void_ratio = 0;
  double settlement = 0;
};

/// What only the coupled engine knows of a point. The stresses are effective.
struct SideValues {
  double radial_displacement = 0;  ///< Outward.
  double radial_stress = 0;
  double hoop_stress = 0;
  double shear_stress = 0;
};

/// The degrees of consolidation of the ground, or of a layer. Each is NaN where its divisor is zero.
struct Degrees {
  /// 1 - (excess pressure still to drain) / (load placed so far), each as its size summed over the depth. Drained
  /// layers do not count in the whole.
  double by_pressure = NAN;
  /// The settlement over the final one: that which the loading at the end of the run would give with no creep.
  double by_settlement = NAN;
  double settlement = 0;
};

/// The whole body at one time. Means are over the initial volume.
struct Row {
  double time = 0;
  std::size_t stage = 0;  ///< Counted from 1; 0 is the initial state.
  double stage_time = 0;
  double total_stress = 0;
  double settlement = 0;
  double strain = 0;
  double void_ratio = 0;
  double effective_stress = 0;
  double mean_excess_pressure = 0;
  double base_excess_pressure = 0;
  double base_stress = 0;          ///< The total stress on the top face, less what wall friction takes.
  double piston_displacement = 0;  ///< The settlement, and what the frame gives.
  std::vector<PointValues> probes{};
  double fill = 0;                       ///< Its thickness on the centre line.
  double deposit = 0;                    ///< How much of a top layer that grows has been laid, before it compressed.
  std::vector<double> layers{};          ///< The compression of each, if the problem reports them.
  std::vector<double> verticals{};       ///< The settlement at each offset, and then at each point.
  std::vector<Degrees> consolidation{};  ///< If the problem tracks it: of the whole, then of each tracked layer.
  // From the coupled engine.
  double horizontal_stress = 0;  ///< Effective and radial.
  double lateral_movement = 0;   ///< The greatest anywhere; positive outward.
};

/// The points at which fields are given: every depth at every radius.
struct Grid {
  std::vector<double> depths{};
  std::vector<double> radii{};  ///< Empty if nothing varies with radius.
};

/// The values at the points of a grid, with radius running fastest. In equal strain only the pressure changes with the
/// radius, and always in the same shape, so each depth is kept once.
struct GridValues {
  std::vector<PointValues> kept{};       ///< At every point, or their means at every depth if there is a shape.
  std::vector<double> above_drain{};     ///< At every depth, the mean pressure less the drain's.
  std::vector<double> radial_factors{};  ///< The shape: that difference at each radius, over its mean.

  [[nodiscard]] std::size_t size() const { return kept.size() * std::max<std::size_t>(radial_factors.size(), 1); }
  [[nodiscard]] PointValues operator[](std::size_t point) const {
    return radial_factors.empty() ? kept[point] : at(point / radial_factors.size(), point % radial_factors.size());
  }
  [[nodiscard]] std::vector<PointValues> all() const {
    if (radial_factors.empty()) return kept;
    std::vector<PointValues> values;
    values.reserve(size());
    for (std::size_t depth = 0; depth < kept.size(); ++depth) {
      for (std::size_t radius = 0; radius < radial_factors.size(); ++radius) values.push_back(at(depth, radius));
    }
    return values;
  }
  [[nodiscard]] PointValues at(std::size_t depth, std::size_t radius) const {
    PointValues values = kept[depth];
    values.excess_pressure += (radial_factors[radius] - 1) * above_drain[depth];
    return values;
  }
};

struct Field {
  double time = 0;
  std::size_t stage = 0;
  double stage_time = 0;
  GridValues points{};
  std::vector<SideValues> sides{};  ///< At the same points, from the coupled engine.
};

enum class StageEnd { duration, stress, strain, consolidation, failure };

struct StageResult {
  Row end{};
  StageEnd reason = StageEnd::duration;
  /// When, into a load step, the mean excess pressure fell to 1 % of the increment.
  std::optional<double> end_of_primary{};
  /// On the coupled engine, what a stage that changes the fill would settle, undrained, if it came all at once.
  std::optional<double> immediate_settlement{};
  // If the problem reports consolidation. The stage's load has been placed at the end of its ramp.
  Row placed{};
  std::vector<double> placed_gains{};  ///< The rise in effective stress since t = 0, in each of Solution::slices.
  std::vector<double> end_gains{};
  // Against the time into the stage, if SolveOptions::dense_output asks for them.
  std::shared_ptr<const DenseOutput> settlement{};
  std::shared_ptr<const DenseOutput> fill{};
};

/// A thin part of a layer, as it is at t = 0.
struct Slice {
  std::size_t layer = 0;
  double depth = 0;  ///< Of a point near its middle.
  double thickness = 0;
};

struct Failure {
  enum class Cause {
    void_ratio_zero,
    effective_stress_zero,
    table_left,
    stress_unbounded,
    near_failure,
    no_convergence,
    end_never_met,
    interrupted,
    interrupted_refinement,
    fill_floats
  };
  Cause cause = Cause::no_convergence;
  std::size_t stage = 0;
  double time = 0;
  std::size_t layer = 0;       ///< Counted from 1; 0 if the cause lies in no one layer.
  double uplift_factor = NAN;  ///< Of a fill that floats: its factor of safety once the stage's ramp is complete.
  std::optional<PlanPoint> position{};  ///< Of the vertical, if it is not the main one.
};

/// What happens at a face itself, in a layer too thin for the cells to show. The run goes on.
enum class Breakdown { no_voids, lifts_at_top, hangs_in_ring };

/// The work done, over every pass.
struct Effort {
  std::size_t steps = 0;
  std::size_t rejected_steps = 0;
  std::size_t iterations = 0;
  std::size_t linear_iterations = 0;  ///< Of the finite elements.
  std::size_t passes = 0;
  double seconds = 0;
};

/// Of the finest mesh.
struct MeshSize {
  std::size_t cells = 0;
  std::size_t unknowns = 0;
};

struct Solution {
  Row initial{};
  std::vector<Row> history{};  ///< At the output times, or at times the solver chose if there are none.
  std::vector<Row> curves{};   ///< At times the solver chose, if they were asked for beside the output times.
  std::vector<StageResult> stages{};
  Grid grid{};
  std::vector<Field> fields{};
  std::optional<Failure> failure{};
  std::optional<Breakdown> breakdown{};         ///< Of a run that did not fail.
  std::optional<double> residual_settlement{};  ///< If the problem has a date for it, and the run went past that.
  std::vector<double> residual_verticals{};     ///< The same for each of Row::verticals.
  SurveyResults survey{};                       ///< Empty if the run failed.
  std::vector<Failure> lost_stations{};         ///< Those of the survey that broke down.
  std::vector<Slice> slices{};
  double final_settlement = NAN;  ///< As in Degrees::by_settlement.

  double largest_settlement = 0;
  double largest_stress = 0;       ///< See judged_stress().
  double mesh_error = 0;           ///< Estimated, in the measure of the tolerance.
  double settlement_error = 0;     ///< The part of it that is in the settlements.
  double mesh_error_time = 0;      ///< How far into its stage that error is greatest.
  double water_balance_error = 0;  ///< Settlement less the water expelled, over the largest settlement.
  MeshSize size{};
  Effort effort{};

  /// The closest-spaced rows there are.
  [[nodiscard]] const std::vector<Row>& dense_rows() const { return curves.empty() ? history : curves; }
};

}  // namespace oedo
