#pragma once

#include "solver/fill.hpp"

namespace oedo {

/// The factor of safety of a light fill against uplift, on the centre line. At each level in the fill it is the weight
/// of all that lies above, with the wide load that has been added, over the pressure of the water there.
class Uplift {
 public:
  explicit Uplift(const Problem& problem);

  /// `fill` is its thickness as the stage begins, and `last_fraction` is how far the ramp before it had come.
  void begin_stage(const Stage& stage, double fill, double last_fraction);

  /// Whether the fill could float in this stage. One that is being dug out does not count.
  [[nodiscard]] bool is_possible() const { return has_light_fill_ && !is_dug_out_; }
  /// The least at any level; infinite if the fill is dry.
  [[nodiscard]] double factor(double ramp_fraction, double fill, double settlement, double wide_load) const;

 private:
  const Problem& problem_;
  FillStack stack_;
  bool has_light_fill_ = false;
  bool is_dug_out_ = false;
  double start_table_;
  double end_table_;
};

}  // namespace oedo
