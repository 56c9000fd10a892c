#pragma once

#include <boost/align/aligned_allocator_adaptor.hpp>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "solver/problem.hpp"
#include "solver/solution.hpp"

// The contract between an engine, which owns space, and the stage and step control, which owns time.
namespace oedo {

/// Aligned to a cache line, which a full-width vector load would otherwise straddle.
/// It is cut from a plain allocation, which takes about half as long to get as an aligned one.
using Array = std::vector<double, boost::alignment::aligned_allocator_adaptor<std::allocator<double>, 64>>;
using Values = std::span<double>;
using ConstValues = std::span<const double>;

/// The errors allowed in one step.
struct Accuracy {
  double strain = 0;
  double stress = 0;  ///< [kPa]
};

/// The equation that fixes the total stress on the top face.
struct Constraint {
  enum class Kind {
    stress,         ///< It is `fraction` of the way from its value at the start of the stage to `value`.
    added_stress,   ///< It is `value` above its value at the start of the stage.
    strain_rate,    ///< It is whatever moves the piston by `value` times the height per second.
    base_pressure,  ///< It is whatever makes the base pressure `value`, plus `fraction` of the total stress.
  };
  Kind kind = Kind::stress;
  double value = 0;
  double fraction = 0;

  [[nodiscard]] bool fixes_load() const { return kind == Kind::stress || kind == Kind::added_stress; }
  /// The load that it fixes, from that at the start of the stage. A load is the total stress less the initial one.
  [[nodiscard]] double load(double start_load, double initial_stress) const {
    return kind == Kind::stress ? std::lerp(start_load, value - initial_stress, fraction) : start_load + value;
  }
};

/// A step of 1e-30 s: nothing flows or creeps in it, so it gives the undrained response.
inline constexpr double instant_rate_factor = 1e30;

/// One implicit step, in which the time derivative of each part y of the state is rate_factor * (y - base).
struct ImplicitStep {
  double rate_factor = 0;  ///< [1/s]
  ConstValues base{};
  ConstValues previous{};  ///< The state at the start of the step.
  Constraint constraint{};
  double time = 0;           ///< Into the stage.
  double vacuum = 0;         ///< [kPa]
  double ramp_fraction = 1;  ///< How far the stage has brought its changes to a site.
  bool drain_works = true;
  Accuracy accuracy{};
  bool exact = false;  ///< Iterate far below the accuracy, because the step ends a stage or locates an event.
};

/// The numbers read from a state, as places in an array so that all can be interpolated in time alike.
namespace reading {
enum : std::size_t {
  total_stress,
  strain,
  void_ratio,
  effective_stress,
  mean_pressure,
  base_pressure,
  base_stress,
  remaining_pressure,  ///< The mean size of the excess pressure, measured from that of the vacuum or the steady flow.
  fill,
  fill_weight,  ///< The part of the total stress that is due to the fill.
  deposit,
  floor_strain,  ///< On a site: the part of the strain that is below the depth to which it is dug in the end.
  // Zero unless the soil can move sideways.
  horizontal_stress,
  lateral_movement,
  failure_share,  ///< Reaches 1 as the ground nears failure.
  // Signed estimates of the error due to the mesh.
  strain_error,
  total_stress_error,
  mean_pressure_error,
  base_pressure_error,
  // Margins that reach zero when the run cannot go on.
  void_ratio_margin,
  effective_stress_margin,
  table_margin,
  first_probe
};

/// The places of each probe's readings, after first_probe.
namespace probe {
enum : std::size_t {
  pressure,
  effective_stress,
  strain,
  void_ratio,
  settlement,
  pressure_error,
  settlement_error,
  count
};
}  // namespace probe

/// What a degree of consolidation is made of. Each is a sum over the soil concerned, divided by the ground's height.
namespace degree {
enum : std::size_t { strain, pressure, load, count };
}  // namespace degree
}  // namespace reading

/// After the probes come the compression of each layer, the parts of each degree of consolidation, and on the coupled
/// engine the strain at each offset with its error.
struct ReadingPlaces {
  explicit ReadingPlaces(const Problem& problem)
      : layers(reading::first_probe + reading::probe::count * problem.probes.size()),
        degrees(layers + (problem.reports_layers() ? problem.layers.size() : 0)),
        verticals(degrees +
                  (problem.tracks_consolidation() ? reading::degree::count * (1 + problem.tracked_layers()) : 0)),
        end(verticals + (problem.engine == Engine::coupled ? 2 * problem.survey.offsets.size() : 0)) {}
  std::size_t layers;
  std::size_t degrees;
  std::size_t verticals;
  std::size_t end;
};

/// What a stage would do to a site if it came all at once.
struct StageEffect {
  double pressure = 0;  ///< The mean size of the excess pressure that it raises, and that will drain away.
  double stress = 0;    ///< The greatest change of effective stress, once that has drained.
  double strain = 0;    ///< Roughly the mean strain then.
  std::optional<double> immediate_settlement{};
};

inline void put_probe(const PointValues& values, Values readings) {
  readings[reading::probe::pressure] = values.excess_pressure;
  readings[reading::probe::effective_stress] = values.effective_stress;
  readings[reading::probe::strain] = values.strain;
  readings[reading::probe::void_ratio] = values.void_ratio;
  readings[reading::probe::settlement] = values.settlement;
}

/// A problem made discrete in space. Its state is an array that only it can interpret.
class Discretisation {
 public:
  virtual ~Discretisation() = default;

  [[nodiscard]] virtual Array initial_state() const = 0;
  virtual void begin_stage(ConstValues state, const Stage& stage) = 0;
  /// For a site. `step` is instant, and brings the whole of the stage that has begun.
  virtual StageEffect predict_stage(const ImplicitStep& /*step*/, double /*duration*/) { return {}; }

  /// Solves a step from the guess in `state`. Returns false if that does not converge.
  virtual bool solve(const ImplicitStep& step, Values state, Effort& effort) = 0;

  /// The size of a change of state; 1 is as large as the accuracy allows.
  [[nodiscard]] virtual double norm(ConstValues change, const Accuracy& accuracy) const = 0;

  /// The norm of what the step may have lost by passing over a peak of stress; see SoilPoints::missed_peak.
  [[nodiscard]] virtual double missed_peak(const ImplicitStep& step, ConstValues state) const = 0;

  /// The time [s] in which the quickest part of the mesh responds, in the state last solved.
  [[nodiscard]] virtual double response_time() const = 0;

  /// Roughly the mean strain after `duration` under this total stress, if the soil drained at once.
  virtual double drained_strain(ConstValues state, double total_stress, double duration) = 0;

  virtual void read(ConstValues state, Values readings) const = 0;
  /// The layer, counted from 0, that sets one of the margins among the readings.
  [[nodiscard]] virtual std::size_t critical_layer(ConstValues state, std::size_t margin) const = 0;
  /// Mean strain less the water expelled per unit volume.
  [[nodiscard]] virtual double water_imbalance(ConstValues state) const = 0;
  [[nodiscard]] virtual Grid grid() const = 0;
  [[nodiscard]] virtual GridValues field(ConstValues state) = 0;
  [[nodiscard]] virtual std::vector<SideValues> sides(ConstValues /*state*/) const { return {}; }
  [[nodiscard]] virtual MeshSize size() const = 0;

  // These three are for a problem that tracks consolidation.
  /// The settlement of the whole and of each tracked layer, at rest under the loading of this instant step, with no
  /// creep.
  virtual std::vector<double> final_settlements(const ImplicitStep& /*step*/) { return {}; }
  [[nodiscard]] virtual std::vector<Slice> slices() const { return {}; }
  /// The rise in effective stress in each slice.
  [[nodiscard]] virtual std::vector<double> stress_gains(ConstValues /*state*/) const { return {}; }

  /// Whether this is true on any of the processes that share the mesh.
  [[nodiscard]] virtual bool on_any_process(bool here) const { return here; }
};

}  // namespace oedo
