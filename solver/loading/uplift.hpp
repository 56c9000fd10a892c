#pragma once

#include "solver/loading/loading.hpp"

namespace oedo {

/// The factor of safety of light fill against uplift, on the problem's vertical. At each level in a fill it is the
/// weight of all that lies above, with the wide load that has been added, over the pressure of the water there.
class Uplift {
 public:
  explicit Uplift(const Problem& problem) : problem_(problem) {}

  /// As Loading::begin_stage().
  void begin_stage(const Stage& stage, double last_fraction, double fill, double settlement);

  /// Whether a fill could float in this stage. One that is being dug out does not count.
  [[nodiscard]] bool is_possible() const { return is_possible_; }
  /// The least at any level; infinite if the fill is dry.
  [[nodiscard]] double factor(const Loading::Moment& moment, double wide_load);

 private:
  const Problem& problem_;
  std::optional<Loading> loading_;  ///< Only of a problem that has light fill.
  bool is_first_stage_ = true;
  bool has_light_lift_ = false;
  bool is_possible_ = false;
};

}  // namespace oedo
