#include "models/compression_indices.hpp"

namespace oedo::compression {

Slopes read_slopes(Parameters& parameters) {
  const double cc = parameters.number(cc_key);
  const double cr = parameters.number(cr_key);
  if (cr >= cc) parameters.refuse(cr_key, "must be below " + parameters.quote(cc_key) + ".");
  return {.elastic = cr / ln10, .virgin = cc / ln10};
}

double read_creep_slope(Parameters& parameters, const Slopes& slopes) {
  const double creep = parameters.number(calpha_key) / ln10;
  if (creep >= slopes.plastic()) {
    parameters.refuse(calpha_key, "must be below Cc - Cr. For clays it is about 0.04 Cc.");
  }
  if (!Range{0.005, 0.1}.contains(creep / slopes.virgin)) {
    parameters.warn(calpha_key,
                    "is unusual beside " + parameters.quote(cc_key) + ": their ratio is mostly 0.01 to 0.07.");
  }
  return creep;
}

}  // namespace oedo::compression
