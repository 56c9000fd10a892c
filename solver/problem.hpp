#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "models/compression_law.hpp"
#include "models/permeability_law.hpp"
#include "models/unit_cell.hpp"
#include "solver/loading/load.hpp"
#include "solver/plan/survey.hpp"

// What is to be solved, in m, s and kPa. Depth is that of a particle at t = 0, and compression is positive.
namespace oedo {

namespace solid {
struct Soil;
}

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
  std::optional<double> moist{};  ///< The unit weight above the water table, if it is not the saturated one.
};

/// The part of a layer's overburden that its water still carries at t = 0.
struct InitialExcessPressure {
  bool slurry = false;               ///< All its own weight; and so does the water of the layers below.
  double share = 0;                  ///< Of the effective stress that it would have at rest.
  std::array<double, 2> pressure{};  ///< At its top and its bottom [kPa].

  [[nodiscard]] bool any() const { return slurry || share != 0 || pressure[0] != 0 || pressure[1] != 0; }
};

enum class VoidRatioSource {
  absent,  ///< The soil is described in strain alone, and its void ratio is taken as zero.
  uniform,
  virgin_line,  ///< Layer::void_ratio is that of the virgin line at Layer::virgin_stress.
  law
};

enum class Hypothesis { a, b };

inline std::string_view letter_of(Hypothesis hypothesis) {
  return hypothesis == Hypothesis::a ? "A" : "B";
}

/// When the soil reaches the curve that is given for it.
enum class CurveAt { end_of_primary, reference_time };

inline std::string_view name_of(CurveAt curve_at) {
  return curve_at == CurveAt::end_of_primary ? "end-of-primary" : "reference-time";
}

/// The height of the specimen in which one curve is derived from the other, unless the soil says otherwise.
inline constexpr double usual_test_height = 0.02;

/// How a soil that creeps is read. See solver/hypothesis.hpp.
struct LayerCreep {
  std::shared_ptr<const compression::Law> given{};  ///< The law as its keys give it.
  Hypothesis hypothesis = Hypothesis::b;
  CurveAt curve_at = CurveAt::reference_time;
  std::optional<double> test_height{};
  bool curve_follows_hypothesis = false;  ///< Under the other hypothesis, the same keys would give the other curve.
  double sample_stress = 0;               ///< The initial effective stress at the middle of the layer.

  /// Whether the hypothesis needs the other curve than the one that is given.
  [[nodiscard]] bool is_derived() const {
    return (hypothesis == Hypothesis::a) != (curve_at == CurveAt::end_of_primary);
  }
};

/// What is given of a layer's undrained strength. Each list has one value, or those at the top and the bottom.
struct GivenStrength {
  std::vector<double> ratio{};     ///< S, in s_u = S (effective stress) OCR^m.
  std::vector<double> exponent{};  ///< m
  std::vector<double> measured{};  ///< At t = 0 [kPa]
};

/// Its numbers and laws are those of its middle.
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
  std::string_view model{};  ///< The name of its compression law.
  std::string name{};
  bool drained = false;  ///< It drains sideways at once.
  double head = 0;       ///< Of a drained layer at t = 0, above the water table.
  InitialExcessPressure initial_excess{};
  std::shared_ptr<const solid::Soil> solid{};  ///< For the coupled engine.
  std::optional<LayerCreep> creep{};
  /// If a trial has taken the creep away: that by which the soil has aged under existing loads.
  std::shared_ptr<const compression::Creep> past_creep{};
  /// The cv and ch that the case gives; NaN where it gives k.
  std::array<double, 2> stated_cv{NAN, NAN};
  GivenStrength strength{};
  /// The soil at a share of the way from the top to the bottom. Empty if it is the same throughout.
  std::function<Layer(double share)> varying{};

  [[nodiscard]] Layer at(double share) const { return varying ? varying(share) : *this; }
  /// Alters the soil at every depth. `alter` is kept.
  template <class Alter>
  void change(const Alter& alter) {
    alter(*this);
    if (!varying) return;
    varying = [before = std::move(varying), alter](double share) {
      Layer soil = before(share);
      alter(soil);
      return soil;
    };
  }
  [[nodiscard]] const permeability::Law& permeability_law(permeability::Direction direction) const {
    return direction == permeability::Direction::vertical ? *vertical_permeability : *horizontal_permeability;
  }
  [[nodiscard]] bool has_constant_cv() const { return vertical_permeability->coefficients().has_value(); }

  /// The law that fixes the initial state, which is the same under both hypotheses.
  [[nodiscard]] const compression::Law& given_law() const { return creep ? *creep->given : *compression; }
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
  double installed = 0;                  ///< From the start of the run.
  double top = 0;                        ///< It is sealed above this depth, and its vacuum does not reach the surface.
  double vacuum_at_tip = 1;              ///< As a share of that at its top.

  [[nodiscard]] bool has_uneven_vacuum() const { return top > 0 || vacuum_at_tip != 1; }
  /// The share of the vacuum that is lost at a depth, in soil of this height.
  [[nodiscard]] double vacuum_loss(double depth, double height) const {
    return (1 - vacuum_at_tip) * std::clamp((depth - top) / (std::min(length, height) - top), 0.0, 1.0);
  }
};

struct Borehole {
  std::string name{};
  PlanPoint position{};
  std::vector<double> thicknesses{};  ///< Of each layer; zero where it is absent.
};

/// How a site changes from one vertical to another, apart from its loads. See solver/plan/vertical.hpp.
struct GroundPlan {
  std::vector<Borehole> boreholes{};
  std::vector<bool> drained{};  ///< With boreholes: whether each layer is drained where it is present.
  std::optional<Drain> drain{};
  std::vector<Footprint>
      drain_zones{};  ///< Drains and a vacuum act within any of these, or everywhere if there is none.
  /// Where the loads are heaviest, and what they weigh there at the most. The Fill is not among them.
  PlanPoint heaviest_place{};
  double heaviest_load = 0;
};

/// What a further vertical takes from the whole site. Only its settlement is held to the tolerance.
struct FurtherVertical {
  double settlement = 0;  ///< Errors are judged against at least this, and this stress.
  double stress = 0;
  double planned_duration = 0;  ///< As LoadBound::duration.
};

struct HeadChange {
  std::size_t layer = 0;
  double rise = 0;  ///< Since t = 0.
};

enum class Ring { fixed, floating };

struct WallFriction {
  Ring ring = Ring::fixed;
  double decay = 0;  ///< The loss of vertical stress per depth when all friction acts, over the effective stress [1/m].
  double slip = 0;   ///< The movement along the wall that brings all friction into play [m].
  double coefficient = 0;
};

/// What ends a stage, if its duration does not come first.
struct Until {
  std::optional<double> stress{};
  std::optional<double> strain{};
  std::optional<double> consolidation{};  ///< Of the last change of load alone.
  // As in Row::consolidation, of the whole ground or of one layer.
  std::optional<double> by_pressure{};
  std::optional<double> by_settlement{};
  std::optional<std::size_t> layer{};

  [[nodiscard]] bool any_degree() const { return consolidation || by_pressure || by_settlement; }
  [[nodiscard]] bool any() const { return stress || strain || any_degree(); }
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
  // On a site. Each comes over the ramp, and stays until it is changed. They act beside the stress.
  std::optional<Lift> lift{};
  std::optional<double> water_table{};
  std::vector<HeadChange> heads{};
  std::optional<double> deposit{};  ///< How much of the top layer has been laid.
  std::vector<Placement> loads{};
  std::optional<double> excavation{};  ///< The depth to which a wide area is dug.

  [[nodiscard]] bool changes_site() const {
    return lift || water_table || !heads.empty() || deposit || !loads.empty() || excavation;
  }
  [[nodiscard]] bool controls_pressure() const {
    return control == Control::base_pressure || control == Control::pressure_ratio;
  }
  [[nodiscard]] bool is_load_step() const { return control == Control::stress || control == Control::hold; }
};

/// A place where results are wanted. With no radius, they are means over the cross-section.
struct Probe {
  double depth = 0;
  std::optional<double> radius{};
};

enum class Kinematics { finite, small };

enum class Engine { column, axisymmetric, coupled };

inline std::string_view name_of(Engine engine) {
  constexpr std::array<std::string_view, 3> names{"column", "axisymmetric", "coupled"};
  return names.at(static_cast<std::size_t>(engine));
}

/// What the top and the base do to soil that can move sideways.
struct Faces {
  bool are_stated = false;  ///< The case says how they hold the soil, which means nothing to an engine without shear.
  bool rigid_top = false;
  bool rough_top = false;
  bool rough_base = false;
};

struct Problem {
  std::vector<Layer> layers{};  ///< From the top.
  std::optional<double> diameter{};
  Drainage drainage = Drainage::both;
  std::optional<Drain> drain{};
  double initial_stress = 0;  ///< On the top face.
  double water_unit_weight = 9.81;
  double water_table = 0;  ///< Its depth; negative where water stands on the ground.
  std::optional<Fill> fill{};
  std::vector<Load> loads{};
  bool submerging = false;             ///< Fill and soil become buoyant as they sink below the water table.
  Spread spread = Spread::boussinesq;  ///< Of the loads that do not have their own.
  double influence_depth = infinity;   ///< Below it, loads and digging change no stress.
  PlanPoint position{};                ///< Of this vertical. The layers and the drain are those that it has.
  GroundPlan plan{};
  std::optional<FurtherVertical> further_vertical{};
  std::optional<WallFriction> friction{};
  double compliance = 0;  ///< Of the frame: the piston's extra movement per total stress [m/kPa].
  std::vector<Stage> stages{};
  Kinematics kinematics = Kinematics::finite;
  Engine engine = Engine::column;
  Faces faces{};
  int degree = 2;  ///< Of the finite elements.
  std::string petsc_options{};
  double tolerance = 1e-4;
  std::vector<double> output_times{};  ///< Increasing. If empty, the solver chooses.
  std::vector<Probe> probes{};
  Survey survey{};
  std::optional<double> residual_after{};  ///< The time from which the residual settlement counts.
  /// If set, Hypothesis A's t_p at every point, for an added load. A trial that changes the drainage keeps t_p by it.
  std::function<double(double load)> primary_time{};
  double surface_layer_factor = 1;  ///< On the stress of every surface layer, to try how much that matters.
  bool reports_consolidation =
      false;                  ///< The solution is to have its degrees of consolidation and its stress profiles.
  std::size_t sublayers = 5;  ///< Of each layer, in the classical calculation.
  Pairs strength_profile{};   ///< Depths, and the undrained strengths measured there at t = 0.

  [[nodiscard]] double height() const {
    double sum = 0;
    for (const Layer& layer : layers) sum += layer.thickness;
    return sum;
  }
  /// Ground has weight, and a specimen has none.
  [[nodiscard]] bool is_ground() const { return layers.front().weight.kind != Weight::Kind::none; }
  /// Null if no soil creeps.
  [[nodiscard]] const Layer* first_creeping_layer() const {
    const auto found =
        std::find_if(layers.begin(), layers.end(), [](const Layer& layer) { return layer.creep.has_value(); });
    return found == layers.end() ? nullptr : &*found;
  }
  /// Infinite if some stage has no duration.
  [[nodiscard]] double longest_run() const {
    double sum = 0;
    for (const Stage& stage : stages) sum += stage.duration;
    return sum;
  }
  /// Whether a fill loads only a part of the surface.
  [[nodiscard]] bool has_finite_fill() const { return fill && fill->footprint.shape != Footprint::Shape::wide; }
  /// Whether one vertical differs from another.
  [[nodiscard]] bool varies_in_plan() const {
    return has_finite_fill() || !loads.empty() || !plan.boreholes.empty() || !plan.drain_zones.empty();
  }
  /// Whether the added stress may grow with depth on this vertical, as it does beside a load or at the base of a
  /// footing.
  [[nodiscard]] bool may_load_from_below() const {
    return !loads.empty() || (has_finite_fill() && position != PlanPoint{});
  }
  [[nodiscard]] bool is_dug() const {
    return std::ranges::any_of(stages, [](const Stage& stage) { return stage.excavation.has_value(); }) ||
           std::ranges::count(loads, Load::Kind::pit, &Load::kind) > 0;
  }
  [[nodiscard]] bool vacuum_reaches_surface() const { return !drain || drain->top == 0; }
  /// The radius at which a section through the soil ends. If the case has no diameter, any would do.
  [[nodiscard]] double section_radius() const { return diameter.value_or(height()) / 2; }
  /// The same for finite elements. Around a round fill it is so far out that the ground might have no end.
  [[nodiscard]] double outer_radius() const {
    if (!has_finite_fill()) return section_radius();
    const std::vector<double>& offsets = survey.offsets;
    return std::max(30 * std::max(fill->footprint.half_width, height()), offsets.empty() ? 0 : 5 * offsets.back());
  }
  [[nodiscard]] bool top_drains() const { return drainage == Drainage::top || drainage == Drainage::both; }
  [[nodiscard]] bool bottom_drains() const { return drainage == Drainage::bottom || drainage == Drainage::both; }
  [[nodiscard]] bool free_strain() const { return drain && drain->strain == RadialStrain::free; }
  [[nodiscard]] bool well_resistance() const { return drain && drain->discharge_capacity < infinity; }
  /// Whether every depth is like every other but for its distance from the faces.
  [[nodiscard]] bool uniform_in_depth() const {
    return layers.size() == 1 && !is_ground() && !friction && !well_resistance() &&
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
  [[nodiscard]] bool has_drained_layer() const {
    return std::any_of(layers.begin(), layers.end(), std::mem_fn(&Layer::drained));
  }
  [[nodiscard]] bool has_heads() const {
    return std::any_of(layers.begin(), layers.end(), [](const Layer& layer) { return layer.head != 0; });
  }
  [[nodiscard]] bool has_vacuum() const {
    return std::any_of(stages.begin(), stages.end(), [](const Stage& stage) { return stage.vacuum > 0; });
  }
  [[nodiscard]] bool starts_at_rest() const {
    return std::none_of(layers.begin(), layers.end(), [](const Layer& layer) { return layer.initial_excess.any(); });
  }
  /// Whether the top layer starts with no thickness, and is laid by the stages.
  [[nodiscard]] bool grows() const {
    return std::any_of(stages.begin(), stages.end(), [](const Stage& stage) { return stage.deposit.has_value(); });
  }
  /// Whether there is more to the loading and the drainage than a wide stress and fixed faces.
  [[nodiscard]] bool is_site() const {
    return fill || has_drained_layer() || !starts_at_rest() || !loads.empty() ||
           (drain && (drain->installed > 0 || drain->has_uneven_vacuum())) ||
           std::any_of(stages.begin(), stages.end(), std::mem_fn(&Stage::changes_site));
  }
  /// Whether rows give the settlement of each layer.
  [[nodiscard]] bool reports_layers() const {
    return engine == Engine::column &&
           std::any_of(layers.begin(), layers.end(), [](const Layer& layer) { return !layer.name.empty(); });
  }
  [[nodiscard]] bool tracks_consolidation() const {
    const auto needs_it = [](const Stage& stage) { return stage.until.by_pressure || stage.until.by_settlement; };
    return engine == Engine::column && is_ground() &&
           (reports_consolidation || std::any_of(stages.begin(), stages.end(), needs_it));
  }
  /// How many layers have degrees of consolidation of their own: all or none.
  [[nodiscard]] std::size_t tracked_layers() const {
    constexpr std::size_t most_unnamed = 100;
    return tracks_consolidation() && (layers.size() <= most_unnamed || reports_layers()) ? layers.size() : 0;
  }
  [[nodiscard]] bool has_constant_cv() const {
    return std::any_of(layers.begin(), layers.end(), std::mem_fn(&Layer::has_constant_cv));
  }
  /// Whether a tangent or a permeability jumps, as in compression::Traits::kinked.
  [[nodiscard]] bool is_kinked() const { return any_law(&compression::Traits::kinked) || has_constant_cv(); }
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
