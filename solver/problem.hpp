#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"
#include "models/unit_cell.hpp"

// What is to be solved, in m, s and kPa. Depth is that of a particle at t = 0, and compression is positive.
namespace oedo {

/// Times that differ by this fraction are the same time, written in other units or summed in another order.
inline constexpr double same_time = 1e-13;

/// Primary consolidation ends when the mean excess pressure has fallen to 1 % of the increment.
inline constexpr double end_of_primary_degree = 0.99;

/// The initial preconsolidation pressure.
struct Preconsolidation {
  enum class Kind { ratio, pressure, margin };  ///< A margin is added to the initial stress.
  Kind kind = Kind::ratio;
  double value = 1;
};

struct Weight {
  enum class Kind { none, unit_weight, specific_gravity };
  Kind kind = Kind::none;
  double value = 0;
};

enum class VoidRatioSource {
  absent,  ///< The soil is described in strain alone, and its void ratio is taken as zero.
  uniform,
  virgin_line,  ///< Layer::void_ratio is that of the virgin line at Layer::virgin_stress.
  law
};

struct Layer {
  double thickness = 0;
  Weight weight{};
  VoidRatioSource void_ratio_source = VoidRatioSource::uniform;
  double void_ratio = 0;
  double virgin_stress = 0;
  Preconsolidation preconsolidation{};
  std::shared_ptr<const compression::Law> compression{};
  std::shared_ptr<const permeability::Law> vertical_permeability{};
  std::shared_ptr<const permeability::Law> horizontal_permeability{};

  [[nodiscard]] bool has_void_ratio() const { return void_ratio_source != VoidRatioSource::absent; }
  [[nodiscard]] bool void_ratio_varies() const {
    return has_void_ratio() && void_ratio_source != VoidRatioSource::uniform;
  }
};

/// The open faces.
enum class Drainage { top, bottom, both, none };

enum class RadialStrain { equal, free };

struct Drain {
  UnitCell cell{};
  RadialStrain strain = RadialStrain::equal;
  double length = infinity;              ///< From the top; infinite if it reaches the base.
  double discharge_capacity = infinity;  ///< The flow along it at unit gradient [m3/s].
};

enum class Ring { fixed, floating };

struct WallFriction {
  Ring ring = Ring::fixed;
  double decay = 0;  ///< The loss of vertical stress per depth when all friction acts, over the effective stress [1/m].
  double slip = 0;   ///< The movement along the wall that brings all friction into play [m].
};

/// What ends a stage, if its duration does not come first.
struct Until {
  std::optional<double> stress{};
  std::optional<double> strain{};
  std::optional<double> consolidation{};

  [[nodiscard]] bool any() const { return stress || strain || consolidation; }
};

enum class Control {
  stress,         ///< The total stress on the top face goes to `value`.
  hold,           ///< The total stress stays as it is.
  strain_rate,    ///< The piston moves by `value` times the initial height per second.
  stress_rate,    ///< The total stress grows by `value` per second.
  base_pressure,  ///< The base excess pressure is kept at `value`.
  pressure_ratio  ///< The base excess pressure is kept at `value` times the total stress.
};

struct Stage {
  Control control = Control::stress;
  double value = 0;
  double vacuum = 0;  ///< Suction in the drain and at an open top face, in a load step.
  double ramp = 0;    ///< The time taken to reach a new stress and vacuum; part of the duration.
  double duration = infinity;
  Until until{};

  [[nodiscard]] bool is_load_step() const { return control == Control::stress || control == Control::hold; }
};

/// A place where results are wanted. With no radius, they are means over the cross-section.
struct Probe {
  double depth = 0;
  std::optional<double> radius{};
};

enum class Kinematics { finite, small };

enum class Engine { column, axisymmetric };

struct Problem {
  std::vector<Layer> layers{};  ///< From the top.
  std::optional<double> diameter{};
  Drainage drainage = Drainage::both;
  std::optional<Drain> drain{};
  double initial_stress = 0;  ///< On the top face.
  double water_unit_weight = 9.81;
  double water_table = 0;  ///< Its depth.
  std::optional<WallFriction> friction{};
  double compliance = 0;  ///< Of the frame: the piston's extra movement per total stress [m/kPa].
  std::vector<Stage> stages{};
  Kinematics kinematics = Kinematics::finite;
  Engine engine = Engine::column;
  int degree = 2;  ///< Of the finite elements.
  std::string petsc_options{};
  double tolerance = 1e-4;
  std::vector<double> output_times{};  ///< Increasing. If empty, the solver chooses.
  std::vector<Probe> probes{};

  [[nodiscard]] double height() const {
    double sum = 0;
    for (const Layer& layer : layers) sum += layer.thickness;
    return sum;
  }
  /// The radius at which a section through the soil ends. If the case has no diameter, any would do.
  [[nodiscard]] double section_radius() const { return diameter.value_or(height()) / 2; }
  [[nodiscard]] bool top_drains() const { return drainage == Drainage::top || drainage == Drainage::both; }
  [[nodiscard]] bool bottom_drains() const { return drainage == Drainage::bottom || drainage == Drainage::both; }
  [[nodiscard]] bool free_strain() const { return drain && drain->strain == RadialStrain::free; }
  [[nodiscard]] bool well_resistance() const { return drain && drain->discharge_capacity < infinity; }
  /// Whether every depth is like every other but for its distance from the faces.
  [[nodiscard]] bool uniform_in_depth() const {
    return layers.size() == 1 && layers.front().weight.kind == Weight::Kind::none && !friction && !well_resistance() &&
           !(drain && drain->length < infinity);
  }
  [[nodiscard]] bool has_void_ratio() const {
    return std::all_of(layers.begin(), layers.end(), std::mem_fn(&Layer::has_void_ratio));
  }
  /// Where the base pressure is read: at the sealed face, or at mid-height if both drain, and furthest from any drain.
  [[nodiscard]] Probe transducer() const {
    Probe probe{.depth = height()};
    if (drainage == Drainage::both) probe.depth /= 2;
    if (drainage == Drainage::bottom) probe.depth = 0;
    if (drain) probe.radius = drain->cell.drains_at_rim() ? 0 : drain->cell.outer_radius;
    return probe;
  }
  /// The most numbers that a point of any layer remembers.
  [[nodiscard]] std::size_t law_states() const {
    std::size_t most = 1;
    for (const Layer& layer : layers) most = std::max(most, layer.compression->states());
    return most;
  }
  [[nodiscard]] bool any_law(bool compression::Traits::*trait) const {
    bool found = false;
    for (const Layer& layer : layers) found = found || layer.compression->traits().*trait;
    return found;
  }
};

}  // namespace oedo
