#include "models/compression_indices.hpp"

#include "models/note.hpp"

namespace oedo::compression {

Slopes read_slopes(Parameters& parameters, const VoidRatio& void_ratio) {
  const double cc = void_ratio.read_index(parameters, cc_key, cc_strain_key);
  const double cr = void_ratio.read_index(parameters, cr_key, cr_strain_key);
  if (cr >= cc) {
    parameters.refuse(given_of(parameters, cr_key, cr_strain_key),
                      "must be below " + parameters.quote(given_of(parameters, cc_key, cc_strain_key)) + ".");
  }
  return {.elastic = cr / ln10, .virgin = cc / ln10};
}

double read_creep_slope(Parameters& parameters, const VoidRatio& void_ratio, const Slopes& slopes) {
  const double creep = void_ratio.read_index(parameters, calpha_key, calpha_strain_key) / ln10;
  const Key& key = given_of(parameters, calpha_key, calpha_strain_key);
  if (creep >= slopes.plastic()) {
    parameters.refuse(key, &key == &calpha_key ? "must be below Cc - Cr. For clays it is about 0.04 Cc."
                                               : "must be below CR - RR. For clays it is about 0.04 CR.");
  }
  if (!usual_creep_ratios.contains(creep / slopes.virgin)) parameters.note(key, Note::warning("unusual-creep-ratio"));
  return creep;
}

std::pair<Slopes, double> read_natural_slopes(Parameters& parameters) {
  const Slopes slopes{parameters.number(a_key), parameters.number(b_key)};
  const double creep = parameters.number(c_key);
  if (slopes.plastic() <= 0) parameters.refuse(a_key, "must be below " + parameters.quote(b_key) + ".");
  if (creep >= slopes.plastic()) parameters.refuse(c_key, "must be below b - a. It is mostly about 0.05 b.");
  return {slopes, creep};
}

}  // namespace oedo::compression
