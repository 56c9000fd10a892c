#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

constexpr Key a_key{.name = "a",
                    .allowed = positive,
                    .usual = {2e-4, 0.1},
                    .example = "0.013",
                    .meaning = "Natural strain per natural logarithm of stress, in recompression"};
constexpr Key b_key{
    .name = "b", .allowed = positive, .usual = {0.003, 0.6}, .example = "0.15", .meaning = "The same on an isotache"};
constexpr Key c_key{.name = "c",
                    .allowed = positive,
                    .usual = {5e-5, 0.05},
                    .example = "0.007",
                    .meaning = "Natural strain per natural logarithm of time, in creep"};

/// The isotache law, in natural strain in place of void ratio.
struct Abc {
  Isotaches isotaches;

  [[nodiscard]] Traits traits() const {
    Traits own = isotaches.traits();
    own.creep_ratio = 0;
    return own;
  }
  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    return from_natural_strain(isotaches.respond(point, step), point);
  }
  [[nodiscard]] Response first_loading(const Point& point) const {
    return from_natural_strain(isotaches.first_loading(point), point);
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& /*void_ratio*/) {
  const Slopes slopes{parameters.number(a_key), parameters.number(b_key)};
  const double creep = parameters.number(c_key);
  if (slopes.plastic() <= 0) parameters.refuse(a_key, "must be below " + parameters.quote(b_key) + ".");
  if (creep >= slopes.plastic()) parameters.refuse(c_key, "must be below b - a. It is mostly about 0.05 b.");
  return make_law(Abc{{slopes, creep, std::log(parameters.number(reference_time_key))}});
}

}  // namespace

Entry abc() {
  return {.name = "abc",
          .description = "Den Haan's isotache law in natural strain, which suits the large strains of peat.",
          .keys = {&a_key, &b_key, &c_key, &reference_time_key},
          .has_preconsolidation = true,
          .make = make};
}

}  // namespace oedo::compression
