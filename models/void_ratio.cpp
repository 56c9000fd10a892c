#include "models/void_ratio.hpp"

namespace oedo {

void VoidRatio::require(const Parameters& parameters, const Key& key, const std::string& alternative) const {
  if (kind == Kind::absent)
    parameters.refuse(key, "needs the soil's void_ratio, which is missing. Add it" + alternative + ".");
}

double VoidRatio::read_index(Parameters& parameters, const Key& per_void_ratio, const Key& per_strain) const {
  if (&given_of(parameters, per_void_ratio, per_strain) == &per_void_ratio) {
    if (kind == Kind::absent && !parameters.has(per_void_ratio)) return parameters.number(per_strain);
    require(parameters, per_void_ratio,
            ", or give " + std::string(per_strain.name) + " in place of " + std::string(per_void_ratio.name));
    return parameters.number(per_void_ratio);
  }
  if (kind == Kind::varying) {
    parameters.refuse(per_strain, "is per strain, but this soil's void ratio varies with depth. Give " +
                                      std::string(per_void_ratio.name) + " instead.");
  }
  return parameters.number(per_strain) * (1 + value);
}

const Key& given_of(const Parameters& parameters, const Key& first, const Key& second) {
  if (parameters.has(first) && parameters.has(second)) {
    parameters.refuse(second, "cannot stand with " + parameters.quote(first) + ". Remove one of them.");
  }
  return parameters.has(second) ? second : first;
}

}  // namespace oedo
