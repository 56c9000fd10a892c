#pragma once

#include "solver/groundwater.hpp"
#include "solver/loading/fill.hpp"
#include "solver/loading/overlap.hpp"

namespace oedo {

/// The loads, the digging and the water of a site as they change from stage to stage, at the problem's vertical. It
/// gives the Burden at any moment, and AddedStress turns that into the stress at any depth. It knows no engine.
class Loading {
 public:
  /// As it is at t = 0.
  explicit Loading(const Problem& problem);

  /// `last_fraction` is how far the ramp of the stage before had come, and `fill` and `settlement` are those at its
  /// end. The stage must outlive its use here.
  void begin_stage(const Stage& stage, double last_fraction, double fill, double settlement);

  struct Moment {
    double ramp_fraction = 1;
    double time = 0;  ///< Into the stage.
    double settlement = 0;
    std::optional<double> fill{};  ///< The thickness of the Fill, if that is known already.
  };
  /// It reuses the room that `burden` has.
  void find(const Moment& moment, Burden& burden);
  [[nodiscard]] Burden at(const Moment& moment);

  /// The excess pressure at a depth in a drained layer.
  [[nodiscard]] double water_pressure(double ramp_fraction, std::size_t layer, double depth) const {
    return start_water_.pressure(end_water_, ramp_fraction, layer, depth);
  }
  /// As Burden::floor. It is the same throughout a stage.
  [[nodiscard]] double floor() const { return floor_; }
  /// What this stage brings a load to.
  [[nodiscard]] double final_amount(std::size_t load) const { return loads_[load].end; }

 private:
  struct Progress {
    double start = 0;
    double end = 0;
    double thickness_here = 0;  ///< Of the whole footprint.
    double share_here = 0;      ///< Of its weight: a half on the line of a wall.
    FillStack stack{};
    FillMaterial material{};  ///< The last that was placed.
  };

  [[nodiscard]] FillStack::Height fill_thickness(const Moment& moment) const;
  void add_fills(const Moment& moment, Burden& burden);

  const Problem* problem_;
  const Stage* stage_ = nullptr;
  Groundwater start_water_;
  Groundwater end_water_;
  std::vector<Progress> loads_;         ///< And then the Fill.
  std::vector<std::size_t> fills_;      ///< In the order in which they are first placed.
  std::array<double, 2> wide_floor_{};  ///< Before this stage, and after it.
  double floor_ = 0;
  double start_crest_ = 0;
  std::shared_ptr<std::optional<FillOverlap>> overlap_;  ///< Made when it is first needed, once for all copies.
  std::vector<FillStack::Border> borders_;
  std::vector<FillOverlap::Placed> placed_;
};

/// The depth of the deepest pit at a place, or zero.
double pit_floor_at(const Problem& problem, PlanPoint position);
/// The depth to which the problem's vertical is dug in the end.
double final_floor(const Problem& problem);

}  // namespace oedo
