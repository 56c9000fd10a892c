#pragma once

#include "models/plasticity.hpp"

namespace oedo::compression {

inline constexpr Key delayed_share_key{.name = "delayed_share",
                                       .allowed = {0, 0.99},
                                       .fallback = "0.7",
                                       .meaning = "The share of swelling and recompression that comes with time",
                                       .role = KeyRole::delayed_share};
inline constexpr Key delay_time_key{.name = "delay_time",
                                    .dimension = dimension::time,
                                    .allowed = positive,
                                    .usual = {minute, 1e3 * year},
                                    .fallback = "20 d",
                                    .meaning = "The time in which the last of that share comes"};
inline constexpr Key delay_spread_key{
    .name = "delay_spread",
    .allowed = {0.002, 1},
    .fallback = "0.07",
    .meaning = "The further change of ln σ' that makes that share start e times sooner. A small one acts as friction"};

/// A share of the elastic compression, y, lags behind its value at rest, and is drawn to it at the rate
///     dy/dt = sign(x) * spacing / time * (exp|x| - 1),   x = (value at rest - y) / spacing.
/// So it goes as the logarithm of time until it is nearly there. A cycle of stress makes a loop, and a large unloading
/// swells further in a day, for each unit of ln(stress), than a small one.
struct DelayedRecovery {
  double share = 0;
  double log_time = 0;
  double spread = 1;  ///< The spacing, as the change of ln(stress) that makes as much at rest.

  [[nodiscard]] double curvature() const { return share > 0 ? 1 / spread : 0; }

  /// `elastic` is the whole elastic compression at rest, and `index` its usual slope.
  [[nodiscard]] Sloped follow(const Sloped& elastic, double index, double base, const Step& step) const {
    const double spacing = larger(spread * share * index, 1e-100);
    const double lag = share * elastic.value - base;
    // The step is |x| + g (exp|x| - 1) = |lag| / spacing, with g = dt / time, and g exp|x| is an omega.
    const double log_g = -log_time - step.log_rate_factor;
    const double g = std::exp(log_g);
    const double omega = wright_omega(std::abs(lag) / spacing + g + log_g);
    const double moved = g < 1 ? spacing * (omega - g) : std::abs(lag) - spacing * (std::log(omega) - log_g);
    return {base + (lag < 0 ? -moved : moved), share * elastic.slope * omega / (1 + omega)};
  }
};

inline DelayedRecovery read_delayed_recovery(Parameters& parameters, const Key& share) {
  return {parameters.number(share), std::log(parameters.number(delay_time_key)), parameters.number(delay_spread_key)};
}

}  // namespace oedo::compression
