#include "models/permeability_law.hpp"

namespace oedo::permeability {
namespace {

constexpr Key cv_recompression_key{
    .name = "cv_recompression",
    .dimension = dimension::diffusivity,
    .allowed = positive,
    .usual = cv_key.usual,
    .example = "10 m2/yr",
    .meaning = "Holds until the void ratio passes that at the initial σ'p; `cv` if left out",
    .spread = cv_key.spread};
constexpr Key ch_recompression_key{
    .name = "ch_recompression",
    .dimension = dimension::diffusivity,
    .allowed = positive,
    .usual = cv_key.usual,
    .example = "20 m2/yr",
    .meaning = "The same for `ch`, which it is if left out; or `cv_recompression`, if there is no `ch`",
    .spread = cv_key.spread};

/// k = cv mv gamma_w. Only the solver knows mv.
struct ConstantCv {
  Coefficients coefficients;

  [[nodiscard]] static Response respond(double /*initial_void_ratio*/, double /*void_ratio*/) { return {NAN, 0}; }
};

std::shared_ptr<const Law> make(Parameters& parameters, const Context& context) {
  for (const Key* key : {&kv_key, &kh_key}) {
    if (parameters.has(*key))
      parameters.refuse(
          *key,
          R"(cannot stand with law = "constant-cv", where k follows from cv and ch. Give those, or choose another law.)");
  }
  const auto read = [&](const Key& key, double otherwise) {
    return parameters.has(key) ? parameters.number(key) : otherwise;
  };
  Coefficients found{parameters.number(cv_key)};
  found.recompression = read(cv_recompression_key, found.virgin);
  if (context.direction == Direction::horizontal) {
    found.virgin = read(ch_key, found.virgin);
    found.recompression = read(ch_recompression_key, read(ch_key, found.recompression));
  }
  return make_law(ConstantCv{found});
}

}  // namespace

Entry constant_cv() {
  return {
      .name = "constant-cv",
      .description = "`cv` and `ch` do not change, as in the classical theory: k = cv mv γw at each point and state.",
      .keys = {&cv_recompression_key, &ch_recompression_key},
      .make = make};
}

}  // namespace oedo::permeability
