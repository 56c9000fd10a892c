#pragma once

#include <cstddef>
#include <vector>

#include "solver/loading/burden.hpp"
#include "solver/solution.hpp"

namespace oedo {

struct InitialPoint {
  double stress = 0;  ///< Effective, as the law takes it [kPa]
  double void_ratio = 0;
  double preconsolidation = 0;   ///< [kPa]
  double stress_offset = 0;      ///< Of its law.
  double pressure = 0;           ///< Excess [kPa]
  double stress_supplement = 0;  ///< In a surface layer, the part of `stress` that the point does not really bear.
  std::shared_ptr<const Layer> own_soil{};  ///< Null unless its layer varies with depth.

  [[nodiscard]] const Layer& soil(const Layer& layer) const { return own_soil ? *own_soil : layer; }
  /// The point as a law sees it, at a new stress and with no past but this.
  [[nodiscard]] compression::Point loaded_to(double new_stress) const;
  /// What its law gives after `duration` under an added load, if it drains at once.
  [[nodiscard]] compression::Response drained(const Layer& layer, double load, double duration) const;
  /// The point later on, under this load and pressure. The load includes the initial excess pressure.
  [[nodiscard]] PointValues values(bool has_void_ratio, double load, double excess_pressure, double strain,
                                   double settlement) const;
};

/// The state of a soil that bears this effective stress.
InitialPoint point_under(const Layer& layer, double stress);

/// k of a point of this layer that has been loaded for the first time to this stress and void ratio.
double permeability_at(const Problem& problem, const Layer& layer, permeability::Direction direction,
                       const InitialPoint& start, double stress, double void_ratio);
inline double initial_permeability(const Problem& problem, const Layer& layer, permeability::Direction direction,
                                   const InitialPoint& start) {
  return permeability_at(problem, layer, direction, start, start.stress, start.void_ratio);
}

/// The preconsolidation pressure or, on a measured curve, the stress at which it has half of its greatest slope.
double yield_stress(const Layer& layer, const InitialPoint& start);

/// The ground at t = 0, under its own weight and the existing loads. It needs only the layers' compression laws, and
/// allows for their permeabilities and the stages if they are known.
class InitialState {
 public:
  explicit InitialState(const Problem& problem);

  /// `depth` is from the top of the ground and lies in `layer`.
  [[nodiscard]] InitialPoint at(std::size_t layer, double depth) const;

  [[nodiscard]] InitialPoint middle(std::size_t layer) const {
    return at(layer, tops_[layer] + problem_.layers[layer].thickness / 2);
  }

  /// The depth of a layer's top; one past the last layer gives the base.
  [[nodiscard]] double top(std::size_t layer) const { return tops_[layer]; }

  /// The layer that holds a depth; the upper one on a border.
  [[nodiscard]] std::size_t layer_at(double depth) const;

  /// The excess pressure of the steady flow between drained layers; part of InitialPoint::pressure.
  [[nodiscard]] double seepage(std::size_t layer, double depth) const;

  /// The total stress less the pressure of still water, without the existing loads.
  [[nodiscard]] double overburden(double depth) const { return overburden_at(layer_at(depth), depth); }
  [[nodiscard]] const Burden& existing() const { return existing_; }

  /// What the soil down to this depth would lose in effective weight by passing under water, and its slope.
  [[nodiscard]] std::pair<double, double> buoyancy(double depth) const;

  /// Where a layer's surface layer ends; see surface_layer_stress(). It is the layer's top if it has none.
  [[nodiscard]] double surface_layer_bottom(std::size_t layer) const { return strata_[layer].surface_layer_bottom; }

 private:
  /// Between two depths the overburden is a cubic, whose slope is the unit weight at each.
  /// The overburden is the total stress less the pressure of still water.
  struct Span {
    std::array<double, 2> depth;
    double overburden;  ///< At the top.
    std::array<double, 2> weight;
    double mean_weight;
  };

  struct Stratum {
    std::vector<Span> spans{};
    std::array<double, 2> seepage{};  ///< At the top and the bottom.
    double slurry_weight = 0;         ///< Of the slurry above, which the water still carries.
    double top_overburden = 0;
    std::array<double, 2> buoyancy{};  ///< For each unit of depth, at the top and the bottom.
    double buoyancy_above = 0;
    double surface_layer_stress = 0;
    double surface_layer_bottom = 0;
  };

  /// How far a depth is from the top of a layer to its bottom.
  [[nodiscard]] double share(std::size_t layer, double depth) const {
    return std::clamp((depth - tops_[layer]) / problem_.layers[layer].thickness, 0.0, 1.0);
  }
  void weigh();
  void find_seepage();
  void find_surface_layers();
  [[nodiscard]] Span weigh_span(std::size_t layer, double top, double bottom, double overburden) const;
  [[nodiscard]] double overburden_at(std::size_t layer, double depth) const;
  [[nodiscard]] double effective_stress(std::size_t layer, double depth, double overburden) const;

  const Problem& problem_;
  std::vector<double> tops_;
  std::vector<Stratum> strata_;
  Burden existing_;
  double existing_age_ = infinity;  ///< Of the youngest existing load.
};

}  // namespace oedo
