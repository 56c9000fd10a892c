#include "models/solid/biot.hpp"

#include <algorithm>

#include "models/solid/dual.hpp"

namespace oedo::solid {
namespace {

/// With derivatives by the five parts of the deformation. The terms are linear in the other quantities.
constexpr int parts = local::downward;
using Number = Dual<parts>;
using Pair = std::array<Number, 2>;
using Matrix = std::array<Pair, 2>;

struct Deformation {
  std::array<Number, 4> strain;  ///< Logarithmic, in axes that turn with the soil.
  Number cosine = 1.0;           ///< Of that turn.
  Number sine = 0.0;
  Matrix area{{{1.0, 0.0}, {0.0, 1.0}}};  ///< J F^-T, which takes an initial area to the present one.
  Number hoop_area = 1.0;
  Number volume = 1.0;  ///< J
  Number compression = 0.0;
};

Deformation deform_slightly(const std::array<Number, parts>& h) {
  Deformation small{.strain = {-h[local::outward_by_r], -h[local::downward_by_z], -h[local::outward_over_r],
                               -(h[local::outward_by_z] + h[local::downward_by_r]) / 2}};
  small.compression = small.strain[radial] + small.strain[vertical] + small.strain[hoop];
  return small;
}

/// F = R U, and the strain is -ln U. In the plane, U = m (I + D) with no trace in D, and ln(I + D) is a multiple of I
/// plus atanh(x) / x times D, where x² = -det D.
Deformation deform(const std::array<Number, parts>& h) {
  const Matrix f{
      {{1 + h[local::outward_by_r], h[local::outward_by_z]}, {h[local::downward_by_r], 1 + h[local::downward_by_z]}}};
  const Number ring = 1 + h[local::outward_over_r];
  const Number plane = f[0][0] * f[1][1] - f[0][1] * f[1][0];
  const Number trace = f[0][0] + f[1][1];
  const Number twist = f[1][0] - f[0][1];
  const Number twice_mean = sqrt(trace * trace + twist * twist);
  const Number cosine = trace / twice_mean;
  const Number sine = twist / twice_mean;
  const Number stretch = (cosine * (f[0][0] - f[1][1]) + sine * (f[1][0] + f[0][1])) / twice_mean;
  const Number slide = 2 * (cosine * f[0][1] + sine * f[1][1]) / twice_mean;
  const Number x2 = stretch * stretch + slide * slide;
  Number factor = 1 + x2 * (1.0 / 3 + x2 * (1.0 / 5 + x2 / 7));
  if (x2 > 1e-4) {
    const Number x = sqrt(x2);
    factor = log((1 + x) / (1 - x)) / (2 * x);
  }
  const Number mean = -log(plane) / 2;
  return {{mean - factor * stretch, mean + factor * stretch, -log(ring), -factor * slide},
          cosine,
          sine,
          {{{ring * f[1][1], -ring * f[1][0]}, {-ring * f[0][1], ring * f[0][0]}}},
          plane,
          ring * plane,
          1 - ring * plane};
}

/// The factor that gives the strain the trace in which a law is written: the loss of volume, or the natural strain.
/// With it, one-dimensional compression follows the one-dimensional law at any strain.
Number to_measure(const Deformation& deformation, bool natural, bool finite) {
  if (natural == finite) return 1.0;
  const Number& v = deformation.compression;
  const Number natural_over_v = abs(v) < 1e-3 ? Number(1 + v * (0.5 + v * (1.0 / 3 + v / 4))) : Number(-log(1 - v) / v);
  return natural ? natural_over_v : Number(1 / natural_over_v);
}

/// The effective stress, in the axes of the cell.
std::array<Number, 4> stress_of(const Place& place, const Conditions& conditions, const Deformation& deformation,
                                const State& base, State& now) {
  const Number factor = to_measure(deformation, place.material.is_natural(), conditions.finite) / place.softness;
  std::array<Number, 4> strain;
  Tensor values{};
  for (std::size_t i = 0; i < strain.size(); ++i) values[i] = (strain[i] = factor * deformation.strain[i]).value();
  const Response response = place.material.respond(values, base, conditions.log_rate_factor);
  now = response.state;
  std::array<Number, 4> own;
  for (std::size_t i = 0; i < own.size(); ++i) {
    own[i] = now.stress(static_cast<Component>(i));
    for (std::size_t j = 0; j < own.size(); ++j)
      own[i].derivatives() += response.tangent[i][j] * strain[j].derivatives();
  }
  const Number cosine = 1 - 2 * deformation.sine * deformation.sine;
  const Number sine = 2 * deformation.sine * deformation.cosine;
  const Number mean = (own[radial] + own[vertical]) / 2;
  const Number half = (own[radial] - own[vertical]) / 2;
  const Number turned = half * cosine - own[shear] * sine;
  return {mean + turned, mean - turned, own[hoop], half * sine + own[shear] * cosine};
}

Number permeability_of(const permeability::Law& law, double void_ratio, const Number& compression) {
  const auto [value, log_slope] = law.respond(void_ratio, void_ratio - (1 + void_ratio) * compression.value());
  return {value, -value * log_slope * (1 + void_ratio) * compression.derivatives()};
}

void set(Balance& balance, std::size_t term, const Number& value) {
  balance.terms[term] = value.value();
  std::copy_n(value.derivatives().data(), parts, balance.tangent[term].begin());
}

/// The nominal stress, in tension, less the initial one. Gives the effective push on the wall.
Number add_forces(const Deformation& deformation, const std::array<Number, 4>& stress, const State& initial,
                  double pressure, Balance& balance) {
  const Matrix effective{{{stress[radial], stress[shear]}, {stress[shear], stress[vertical]}}};
  const Matrix& area = deformation.area;
  const auto nominal = [&](std::size_t i, std::size_t j) -> Number {
    return effective[i][0] * area[0][j] + effective[i][1] * area[1][j];
  };
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j) {
      const double at_first = i == j ? initial.stress(i == 0 ? radial : vertical) : 0;
      set(balance, 2 * i + j, at_first - nominal(i, j) - pressure * area[i][j]);
      balance.tangent[2 * i + j][local::pressure] = -area[i][j].value();
    }
  }
  set(balance, local::outward_over_r, initial.stress(hoop) - (stress[hoop] + pressure) * deformation.hoop_area);
  balance.tangent[local::outward_over_r][local::pressure] = -deformation.hoop_area.value();
  return nominal(0, 0);
}

/// Darcy's law, with the permeabilities horizontal and vertical in the present geometry.
void add_flow(const Place& place, const Conditions& conditions, const Deformation& deformation, const Local& now,
              Balance& balance) {
  const Number factor = 1 / (conditions.rate_factor * conditions.water_unit_weight * deformation.volume);
  const Pair k{
      factor / place.resistance * permeability_of(*place.horizontal, place.void_ratio, deformation.compression),
      factor * permeability_of(*place.vertical, place.void_ratio, deformation.compression)};
  const Matrix& area = deformation.area;
  for (std::size_t i = 0; i < 2; ++i) {
    Number flow = 0.0;
    for (std::size_t j = 0; j < 2; ++j) {
      const Number conductance = area[0][i] * k[0] * area[0][j] + area[1][i] * k[1] * area[1][j];
      flow += conductance * now[local::pressure_by_r + j];
      balance.tangent[local::pressure_by_r + i][local::pressure_by_r + j] = conductance.value();
    }
    set(balance, local::pressure_by_r + i, flow);
  }
}

/// The wall is elastic and perfectly plastic: each slip of this step adds to the friction that acts, up to all of it.
void add_friction(const Number& capacity, double slip, const Particle& previous, Particle& now, Balance& balance) {
  const double wanted = previous.mobilised + (now.local[local::downward] - previous.local[local::downward]) / slip;
  now.mobilised = std::clamp(wanted, -1.0, 1.0);
  if (capacity > 0) {
    set(balance, local::downward, capacity * now.mobilised);
    if (std::abs(wanted) <= 1) balance.tangent[local::downward][local::downward] = capacity.value() / slip;
  }
  now.drag = balance.terms[local::downward];
}

}  // namespace

Balance balance(const Place& place, const Conditions& conditions, double storage, const Particle& base,
                const Particle& previous, Particle& now) {
  std::array<Number, parts> gradient;
  for (int i = 0; i < parts; ++i) gradient.at(i) = Number(now.local.at(i), parts, i);
  const Deformation deformation = conditions.finite ? deform(gradient) : deform_slightly(gradient);
  now.compression = deformation.compression.value();

  Balance result;
  const Number push = add_forces(deformation, stress_of(place, conditions, deformation, base.soil, now.soil),
                                 place.material.initial(), now.local[local::pressure], result);
  if (place.wall_friction > 0) add_friction(place.wall_friction * push, conditions.slip, previous, now, result);
  set(result, local::pressure, base.compression - deformation.compression);
  add_flow(place, conditions, deformation, now.local, result);
  for (const std::size_t i : {local::pressure_by_r, local::pressure_by_z}) {
    const double lumping = storage * square(place.cell_size.at(i - local::pressure_by_r)) / 6;
    result.terms[i] += lumping * (now.local[i] - base.local[i]);
    result.tangent[i][i] += lumping;
  }
  return result;
}

}  // namespace oedo::solid
