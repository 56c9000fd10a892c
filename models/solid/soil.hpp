#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "models/compression_indices.hpp"

// Soil in three dimensions, with an axis of symmetry: linear elasticity, or Soft Soil Creep (Vermeer and Neher, 1999).
// docs/coupled.md has the equations. Compression is positive.
namespace oedo::solid {

/// The radial, vertical, hoop and shear components of a symmetric tensor.
using Tensor = std::array<double, 4>;
enum Component : std::size_t { radial, vertical, hoop, shear };

template <class Number, class Other>
Number contracted(const std::array<Number, 4>& a, const std::array<Other, 4>& b) {
  return a[radial] * b[radial] + a[vertical] * b[vertical] + a[hoop] * b[hoop] + 2 * a[shear] * b[shear];
}

/// From 0 to 1.
inline double ramp(double value, double from, double to) {
  return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

inline constexpr Key poisson_ratio_key{
    .name = "poisson_ratio",
    .allowed = {0, 0.49},
    .usual = {0, 0.45},
    .fallback = "0.15",
    .meaning = "Of the drained soil, in unloading if it creeps. Only the `coupled` engine depends on it"};
inline constexpr Key k0_key{
    .name = "K0",
    .allowed = {0, 1, true},
    .usual = {0.25, 0.85},
    .fallback = "0.55",
    .meaning =
        "Horizontal over vertical effective stress in normal consolidation, or at the start for "
        "a `linear` soil. It sets the strength too. Only the `coupled` engine depends on it"};

/// Whether a compression model has a form in three dimensions.
inline bool has_form(std::string_view model) {
  return model == "linear" || model == "isotache" || model == "abc";
}

struct Soil {
  bool creeps = false;
  bool natural = false;  ///< Its slopes are in natural strain; or else in void ratio.
  double mv = 0;
  compression::Slopes slopes{};
  double creep_slope = 0;
  double log_reference_time = 0;
  double poisson_ratio = 0;
  double k0 = 0;
};

/// For a `model` that has_form().
Soil read_soil(std::string_view model, Parameters& parameters, const VoidRatio& void_ratio);

/// M, the stress ratio at the critical state, for which one-dimensional compression keeps to K0.
double critical_ratio(const Soil& soil);

/// What a point remembers, and what follows from that.
struct State {
  Tensor strain{};
  Tensor deviator{};  ///< Of the effective stress [kPa].
  double creep = 0;   ///< Volumetric strain.
  double mean_stress = 0;
  double failing = 0;  ///< From 0 to 1, as the point comes to flow at the critical state.

  [[nodiscard]] double stress(Component which) const { return deviator[which] + (which == shear ? 0 : mean_stress); }
};

struct Response {
  State state{};
  std::array<Tensor, 4> tangent{};  ///< [i][j] is the derivative of stress i by strain j.
};

/// A soil at one point of its initial state.
class Material {
 public:
  /// The stress and the preconsolidation pressure are vertical.
  Material(const Soil& soil, double void_ratio, double stress, double preconsolidation);

  [[nodiscard]] const State& initial() const { return initial_; }
  [[nodiscard]] bool is_natural() const { return natural_; }
  /// The strain in which its stiffness changes e-fold.
  [[nodiscard]] double stiffening_strain() const { return creeps_ ? kappa_ : infinity; }
  /// Roughly mv for loading from this state: elastic well inside the yield surface, and virgin near it.
  [[nodiscard]] double compressibility(const State& state) const;

  /// The end of an implicit step, in which the rate of each part y of the state is exp(log_rate_factor) (y - base).
  /// It is NaN if the strain is too wild to be followed.
  [[nodiscard]] Response respond(const Tensor& strain, const State& base, double log_rate_factor) const;

 private:
  class Creep;
  [[nodiscard]] Response respond_linearly(const Tensor& strain) const;

  bool creeps_;
  bool natural_;
  double bulk_ = 0;   ///< Of a linear soil [kPa].
  double shear_ = 0;  ///< Twice the shear modulus; over the mean stress, for a soil that creeps.
  double kappa_ = 0;
  double lambda_ = 0;
  double mu_ = 0;
  double log_reference_time_ = 0;
  double critical_square_ = 0;  ///< M²
  double least_normal_ = 0;     ///< See Creep.
  double log_mean_stress_ = 0;  ///< At the start.
  double log_yield_stress_ = 0;
  State initial_{};
};

}  // namespace oedo::solid
