#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"
#include "models/unit_cell.hpp"

// What is to be solved, in m, s and kPa. Depth is that of a particle at t = 0, and compression is positive.
namespace oedo {

/// Times that differ by this fraction are the same time, written in other units or summed in another order.
inline constexpr double same_time = 1e-13;

/// The initial preconsolidation pressure.
struct Preconsolidation {
  enum class Kind { ratio, pressure };
  Kind kind = Kind::ratio;
  double value = 1;
};

struct Layer {
  double thickness = 0;
  double void_ratio = 0;
  Preconsolidation preconsolidation{};
  std::shared_ptr<const compression::Law> compression{};
  std::shared_ptr<const permeability::Law> vertical_permeability{};
  std::shared_ptr<const permeability::Law> horizontal_permeability{};
};

/// The open faces.
enum class Drainage { top, bottom, both, none };

enum class RadialStrain { equal, free };

struct Drain {
  UnitCell cell{};
  RadialStrain strain = RadialStrain::equal;
};

/// What ends a stage, if its duration does not come first.
struct Until {
  std::optional<double> stress{};
  std::optional<double> strain{};
  std::optional<double> consolidation{};

  [[nodiscard]] bool any() const { return stress || strain || consolidation; }
};

enum class Control {
  stress,      ///< The total stress on the top face goes to `value`.
  hold,        ///< The total stress stays as it is.
  strain_rate  ///< Settlement grows by `value` times the initial height per second.
};

struct Stage {
  Control control = Control::stress;
  double value = 0;
  double ramp = 0;  ///< The time taken to reach a new stress; part of the duration.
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

struct Problem {
  std::vector<Layer> layers{};  ///< From the top.
  Drainage drainage = Drainage::both;
  std::optional<Drain> drain{};
  double initial_stress = 0;  ///< On the top face.
  double water_unit_weight = 9.81;
  std::vector<Stage> stages{};
  Kinematics kinematics = Kinematics::finite;
  double tolerance = 1e-4;
  std::vector<double> output_times{};  ///< Increasing. If empty, the solver chooses.
  std::vector<Probe> probes{};

  [[nodiscard]] double height() const {
    double sum = 0;
    for (const Layer& layer : layers) sum += layer.thickness;
    return sum;
  }
  [[nodiscard]] bool top_drains() const { return drainage == Drainage::top || drainage == Drainage::both; }
  [[nodiscard]] bool bottom_drains() const { return drainage == Drainage::bottom || drainage == Drainage::both; }
  [[nodiscard]] bool free_strain() const { return drain && drain->strain == RadialStrain::free; }
  /// Where the base pressure is read: at the sealed face, at mid-height if both drain, and at the rim if there is a
  /// drain.
  [[nodiscard]] Probe transducer() const {
    Probe probe{.depth = height()};
    if (drainage == Drainage::both) probe.depth /= 2;
    if (drainage == Drainage::bottom) probe.depth = 0;
    if (drain) probe.radius = drain->cell.outer_radius;
    return probe;
  }
  [[nodiscard]] bool any_law(bool compression::Traits::*trait) const {
    bool found = false;
    for (const Layer& layer : layers) found = found || layer.compression->traits().*trait;
    return found;
  }
};

}  // namespace oedo
