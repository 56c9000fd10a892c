#include "solver/initial_state.hpp"

namespace oedo {

InitialPoint InitialState::at(std::size_t layer, double /*depth*/) const {
  const Layer& soil = problem_.layers[layer];
  const double stress = problem_.initial_stress;
  const auto [kind, value] = soil.preconsolidation;
  return {stress, soil.void_ratio, kind == Preconsolidation::Kind::ratio ? value * stress : value};
}

}  // namespace oedo
