#include <algorithm>

#include "lab/parts.hpp"
#include "lab/rate_effects.hpp"
#include "models/closed_forms/radial.hpp"

namespace oedo::lab {
namespace {

/// A reading counts once the steady-state factor has passed 0.4, after ASTM D4186. Far above 1 it is only noise.
constexpr Range steady_factor{0.4, 1.05};
/// Nothing in a phase of a CRS test goes in steps but a gauge, however coarse they are.
constexpr double any_division = 1;
constexpr double least_logged_stress = 0.01;  ///< Keeps a logarithm finite [kPa].

/// The noise of a series. That of the logarithm of a stress grows as the stress falls.
struct Scatter {
  double usual = 0;
  double of_stress = 0;  ///< [kPa]

  [[nodiscard]] double at(double value) const {
    return of_stress > 0 ? std::max(usual, of_stress / std::exp(value)) : usual;
  }
};

enum class Want { slope, value };

/// The slope or the smoothed value at each reading of a phase, from a line through as few neighbours as bring its noise
/// down. Where such a line would straddle a corner, as at yield, the better side alone is used.
Series smooth(Numbers time, Numbers values, Want want, std::optional<std::size_t> window, const Scatter& scatters) {
  constexpr double value_error = 0.005;
  constexpr double slope_error = 0.01;
  constexpr double dozen_divisions = 42;  // 12 √12 deviations. Rounding does not average out over fewer.
  constexpr double corner_variance = 3;   // Over that of the noise.
  const RunningFit fits(time, values);
  const std::size_t last = time.size() - 1;
  const std::size_t widest = last / (want == Want::value ? 20 : 6);  // A line reaches over only this much of a phase.
  Series result(time.size());
  std::size_t reach = 1;
  // A line through hundreds of readings hardly changes from one to the next, so those between are interpolated.
  const std::size_t lines_in_reach = last < 100'000 ? 64 : 16;
  for (std::size_t i = 0, known = 0;; known = i, i = std::min(i + 1 + reach / lines_in_reach, last)) {
    const double scatter = scatters.at(values[i]);
    const auto before = [&](std::size_t count) { return i - std::min(i, count); };
    const auto after = [&](std::size_t count) { return std::min(i + count, last); };
    const auto quiet = [&](const RunningFit::Fit& fit, std::size_t count) {
      if (want == Want::value) return scatter <= value_error * std::abs(fit.value) * std::sqrt(2 * count + 1);
      return scatter <= slope_error * std::abs(fit.slope) * std::sqrt(fit.spread) &&
             dozen_divisions * scatter <= std::abs(fit.slope) * (time[after(count)] - time[before(count)]);
    };
    reach = window.value_or(std::max<std::size_t>(reach / 2, 1));  // Neighbours need much the same reach.
    RunningFit::Fit fit = fits.over(before(reach), after(reach), i);
    while (!window && reach <= widest && !quiet(fit, reach)) {
      reach += (reach + 1) / 2;
      fit = fits.over(before(reach), after(reach), i);
    }
    if (!window && reach >= 3 && fit.variance > corner_variance * square(scatter)) {
      for (const auto& [from, to] : {std::pair(before(2 * reach), i), std::pair(i, after(2 * reach))}) {
        const RunningFit::Fit side = fits.over(from, to, i);
        if (to - from >= reach && side.variance < 0.5 * fit.variance) fit = side;
      }
    }
    result[i] = want == Want::slope ? fit.slope : (reach == 1 && !window ? values[i] : fit.value);
    for (std::size_t j = known + 1; j < i; ++j)
      result[j] = result[known] + (result[i] - result[known]) * (time[j] - time[known]) / (time[i] - time[known]);
    if (i == last) break;
  }
  // A line lags behind a value that changes fast, as at the start of a phase, so it is kept near each reading.
  for (std::size_t i = 0; want == Want::value && !window && i <= last; ++i)
    result[i] =
        std::clamp(result[i], values[i] - within_noise * scatters.usual, values[i] + within_noise * scatters.usual);
  return result;
}

class PhaseReducer {
 public:
  PhaseReducer(const Test& test, const Choices& choices, Crs& crs)
      : specimen_(test.specimen), r_(test.readings), choices_(choices), crs_(crs) {
    if (specimen_.drainage != Drainage::radial) return;
    if (specimen_.drains_at_rim) {
      // The pressure is a paraboloid, and is read on the axis: u = rate gamma_w (R^2 - r^2) / (4 k).
      mean_over_base_ = 0.5;
      radial_factor_ = square(*specimen_.diameter / 2) / 4;
      return;
    }
    const closed_form::RadialCrs cell{*specimen_.diameter / *specimen_.drain_diameter};
    mean_over_base_ = cell.beta();
    radial_factor_ = cell.alpha() * square(*specimen_.diameter / 2);
  }

  void reduce(std::size_t n) {
    const Phase& phase = phase_ = crs_.phases[n];
    const Numbers time = part(r_.time);
    const Noise of_strain(time, part(r_.strain));
    const double strain_noise =
        std::max(of_strain.usual(any_division), phase.kind == Phase::Kind::hold ? 0 : of_strain.rare());
    keep(smooth(time, part(r_.strain), Want::slope, choices_.window, {strain_noise}), crs_.strain_rate);
    const bool has_pressure = !r_.pore_pressure.empty();
    const Numbers read = has_pressure ? part(r_.pore_pressure) : Numbers();
    const Noise of_pressure(time, read);
    stress_noise_ = Noise(time, part(r_.stress)).usual(any_division);
    pressure_noise_ = of_pressure.usual(any_division);
    const Series pressures =
        has_pressure ? smooth(time, read, Want::value, choices_.window, {pressure_noise_}) : Series(time.size());
    const double unresolved = 2 * of_pressure.usual();
    for (std::size_t i = phase_.own_first(); i <= phase.last; ++i) {
      crs_.pressure_ratio[i] = has_pressure && r_.stress[i] > 0 ? pressures[i - phase.first] / r_.stress[i] : NAN;
    }
    apply(crs_.linear, pressures, false);
    if (!crs_.nonlinear.mv.empty()) apply(crs_.nonlinear, pressures, true);

    // The steady-state factor is for a start from rest. After a change of rate the stress may even go the other way.
    const bool changes_rate = n > 0 && phase.kind != Phase::Kind::hold && crs_.phases[n - 1].kind == phase.kind;
    const std::size_t settled = changes_rate ? settled_from(crs_, n) : 0;
    bool steady = false;
    for (std::size_t i = phase_.own_first(); i <= phase.last; ++i) {
      const double factor = crs_.leading().steady_state_factor[i];
      const double next = crs_.leading().steady_state_factor[std::min(i + 1, phase.last)];
      steady = changes_rate ? i >= settled : steady || (steady_factor.contains(factor) && next > steady_factor.low);
      const double pressure = pressures[i - phase.first] * (phase.strain_rate < 0 ? -1 : 1);
      crs_.flags[i] = pressure > unresolved ? Crs::Flag::valid : Crs::Flag::unresolved;
      if (!steady) crs_.flags[i] = Crs::Flag::transient;
      if (!has_pressure) crs_.flags[i] = Crs::Flag::no_pressure;
      if (phase.kind == Phase::Kind::hold) crs_.flags[i] = Crs::Flag::hold;
    }
  }

 private:
  [[nodiscard]] Numbers part(const Series& values) const { return slice(values, phase_); }
  void keep(const Series& of_phase, Series& all) const {
    for (std::size_t i = phase_.own_first(); i <= phase_.last; ++i) all[i] = of_phase[i - phase_.first];
  }
  [[nodiscard]] double base(std::size_t i) const { return r_.pore_pressure.empty() ? 0 : r_.pore_pressure[i]; }

  /// k times u_b, over the strain rate and gamma_w [m2].
  [[nodiscard]] double shape(std::size_t i) const {
    const double stretch = specimen_.keeps_its_height ? 1 : 1 - r_.strain[i];
    if (specimen_.drainage == Drainage::radial) return radial_factor_ / stretch;
    return square(specimen_.height.value_or(NAN)) * stretch / (specimen_.drainage == Drainage::two_way ? 8 : 2);
  }

  /// Linear theory takes the pressure to be a parabola over the height. Nonlinear theory takes the logarithm of
  /// effective stress to be one, as a constant Cc and cv make it.
  void apply(Theory& theory, const Series& pressures, bool nonlinear) const {
    const auto measure = [&](double stress) { return nonlinear ? std::log(stress) : stress; };
    const double start = r_.stress[phase_.first];
    Series logs;
    logs.reserve(pressures.size());
    for (std::size_t i = phase_.first; i <= phase_.last; ++i) {
      const double stress = r_.stress[i];
      const double effective = nonlinear ? (stress > base(i) ? std::cbrt(stress * square(stress - base(i))) : NAN)
                                         : stress - mean_over_base_ * base(i);
      logs.push_back(std::log(std::fmax(effective, least_logged_stress)));
      if (i < phase_.own_first()) continue;
      theory.effective_stress[i] = effective;
      if (theory.steady_state_factor.empty()) continue;
      theory.steady_state_factor[i] =
          (measure(stress - base(i)) - measure(start - base(phase_.first))) / (measure(stress) - measure(start));
    }
    if (phase_.kind == Phase::Kind::hold) return;

    // The rates of ln(effective stress) and ln(total stress) wait in the columns that they will go into.
    const auto keep_rate = [&](double stress_noise, Series& column) {
      const Numbers time = part(r_.time);
      keep(smooth(time, logs, Want::slope, choices_.window, {noise(time, logs), stress_noise}), column);
    };
    keep_rate(std::hypot(stress_noise_, mean_over_base_ * pressure_noise_), theory.mv);
    if (nonlinear) {
      for (std::size_t j = 0; j < logs.size(); ++j)
        logs[j] = std::log(std::max(r_.stress[phase_.first + j], least_logged_stress));
      keep_rate(stress_noise_, theory.cv);
    }
    const auto if_positive = [](double value) { return value > 0 && std::isfinite(value) ? value : NAN; };
    for (std::size_t i = phase_.own_first(); i <= phase_.last; ++i) {
      const std::size_t j = i - phase_.first;
      const double effective = if_positive(theory.effective_stress[i]);
      const double log_drop = nonlinear ? -std::log1p(-pressures[j] / r_.stress[i]) : 0;
      theory.mv[i] = if_positive(crs_.strain_rate[i] / (effective * theory.mv[i]));
      theory.permeability[i] = if_positive(crs_.strain_rate[i] * water_unit_weight * shape(i) /
                                           (nonlinear ? effective * log_drop : pressures[j]));
      theory.cv[i] = if_positive(nonlinear ? shape(i) * theory.cv[i] / log_drop
                                           : theory.permeability[i] / (theory.mv[i] * water_unit_weight));
    }
  }

  const Specimen& specimen_;
  const Readings& r_;
  const Choices& choices_;
  Crs& crs_;
  Phase phase_;
  double stress_noise_ = 0;
  double pressure_noise_ = 0;
  double mean_over_base_ = 2.0 / 3;
  double radial_factor_ = 0;
};

/// The pressure of loading must stand well above the transducer's noise, and above what it reads at rest.
Note doubt_of_pressure(const Crs& crs) {
  constexpr double level = 0.1;             // Of its fall in a hold, the most that comes in the later half.
  constexpr double greatest_offset = 0.25;  // Of the pressure of loading.
  constexpr std::size_t shortest_hold = 8;
  Series driven;
  for (const Phase& phase : crs.phases) {
    for (std::size_t i = phase.first + 1; i <= phase.last && phase.kind == Phase::Kind::loading; ++i) {
      if (crs.flags[i] != Crs::Flag::transient) driven.push_back(crs.excess_pressure[i]);
    }
  }
  const double usual = median(std::move(driven));
  if (std::isnan(usual)) return {};
  const double scatter = noise(crs.time, crs.excess_pressure);
  if (usual <= above_noise * scatter) return Note::warning("pressure-within-noise");
  for (const Phase& phase : crs.phases) {
    if (!phase.relaxes || phase.last < phase.first + shortest_hold) continue;
    const auto around = [&](double share) {
      const Numbers times = slice(crs.time, {phase.first + 3, phase.last - 1});
      const double time = std::lerp(crs.time[phase.first], crs.time[phase.last], share);
      const std::size_t end = phase.first + 3 + count_below(times, time);
      return median(crs.excess_pressure, {end - 2, end});
    };
    const double left = around(1);
    const bool is_level = std::abs(around(0.5) - left) < level * std::abs(crs.excess_pressure[phase.first] - left);
    if (is_level && std::abs(left) > std::max(greatest_offset * usual, within_noise * scatter))
      return Note::warning("pressure-offset", {{"pressure", left, Measure::stress}});
  }
  return {};
}

}  // namespace

Crs reduce_crs(const std::shared_ptr<const Test>& shared, const Choices& choices) {
  const Test& test = *shared;
  const Readings& r = test.readings;
  const bool radial = test.specimen.drainage == Drainage::radial;
  if (choices.nonlinear && radial) throw BadReadings(Note::error("nonlinear-theory-radial"));
  const auto nothing = [&] { return Series(r.size(), NAN); };
  const auto share = [&](const Series& column) {
    return SharedSeries(column.empty() ? std::make_shared<const Series>(nothing())
                                       : std::shared_ptr<const Series>(shared, &column));
  };
  const auto theory = [&](bool leads) {
    return Theory{nothing(), leads ? nothing() : Series(), nothing(), nothing(), nothing()};
  };
  Crs crs{.phases = find_phases(r, choices.phases),
          .time = share(r.time),
          .strain = share(r.strain),
          .strain_rate = nothing(),
          .total_stress = share(r.stress),
          .excess_pressure = share(r.pore_pressure),
          .pressure_ratio = nothing(),
          .flags = std::vector(r.size(), Crs::Flag::valid),
          .linear = theory(!choices.nonlinear),
          .nonlinear = radial ? Theory{} : theory(choices.nonlinear),
          .nonlinear_leads = choices.nonlinear};

  PhaseReducer reducer(test, choices, crs);
  crs.ratio_at_end_of_loading = missing(r.pore_pressure.empty() ? "no-pore-pressure" : "no-loading-phase");
  double greatest = 0;
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const Phase& phase = crs.phases[n];
    reducer.reduce(n);
    if (phase.kind != Phase::Kind::loading || r.stress[phase.last] < greatest || r.pore_pressure.empty()) continue;
    greatest = r.stress[phase.last];
    // The pressure falls within moments of the piston's stopping, so the very last readings may be too late.
    const std::size_t count =
        std::min(std::max<std::size_t>((phase.last - phase.first) / 100, 5), phase.last - phase.first);
    crs.ratio_at_end_of_loading.value = median(crs.pressure_ratio, {phase.last + 1 - count, phase.last});
  }

  crs.pressure_doubt = test.pressure_doubt ? test.pressure_doubt : doubt_of_pressure(crs);
  crs.ratio_at_end_of_loading.cast_doubt(crs.pressure_doubt);
  find_relaxations(test, crs);
  find_isotaches(test, choices, crs);

  crs.mean_port_ratio = missing("no-second-port");
  if (r.port_pressure.empty() || r.pore_pressure.empty()) return crs;
  for (std::size_t i = 0; i < r.size(); ++i)
    crs.port_ratio.push_back(crs.flags[i] == Crs::Flag::valid ? r.port_pressure[i] / r.pore_pressure[i] : NAN);
  crs.mean_port_ratio = {median(crs.port_ratio), Note::info("no-valid-reading")};
  return crs;
}

}  // namespace oedo::lab
