#include "models/permeability_law.hpp"

namespace oedo::permeability {

double read_directed(Parameters& parameters, Direction direction, const Key& vertical, const Key& horizontal) {
  return parameters.number(direction == Direction::horizontal && parameters.has(horizontal) ? horizontal : vertical);
}

}  // namespace oedo::permeability
