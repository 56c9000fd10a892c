#pragma once

#include "solver/initial_state.hpp"
#include "solver/loading/load_stress.hpp"

namespace oedo {

/// What a Burden has added to the overburden since t = 0, at some depths on the problem's vertical: the stress of the
/// loads, less that of the soil that has been dug out, and the change in the buoyancy of the soil above. The wide
/// stress of the stages is not in it.
class AddedStress {
 public:
  /// The depths must rise.
  AddedStress(const Problem& problem, const InitialState& initial, std::vector<double> depths);

  /// Gives each depth's stress, and its derivative by the settlement. Neither has a meaning above Burden::floor.
  void find(const Burden& burden, std::span<double> stress, std::span<double> by_settlement);

 private:
  void add_floor_layer(double floor, std::span<double> stress) const;

  const Problem* problem_;
  const InitialState* initial_;
  std::vector<double> depths_;
  LoadStress loads_;
  std::size_t influenced_;  ///< How many depths are within the depth of influence.
  double first_dry_;        ///< InitialState::buoyancy() of the first water table.
  std::vector<double> buoyancy_;
  std::vector<double> existing_;
  std::vector<Burden::Part> parts_;
};

/// The same for one depth.
double added_stress_at(const Problem& problem, const InitialState& initial, const Burden& burden, double depth);

/// The depths at which the added stress may jump, on the problem's vertical.
std::vector<double> depths_of_jumps(const Problem& problem);

}  // namespace oedo
