#include "solver/column/newton.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::column {
namespace {

constexpr int iteration_limit = 12;
constexpr int exact_iteration_limit = 40;

/// The error that may be left in a step, as a fraction of its accuracy.
constexpr double newton_tolerance = 0.03;
constexpr double exact_newton_tolerance = 1e-4;

/// The error bound uses each law's greatest curvature, d2e/d(ln stress)2. Counting this share of it saves a third of
/// the iterations, and changes no error that the random cases can measure.
constexpr double typical_curvature_share = 0.05;

OEDO_VECTORISED void guard_guess(const SoilPoints& soil, Cells cells, double load, double shift, double previous_load,
                                 ConstValues previous_pressure, Values pressure) {
  OEDO_INDEPENDENT
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) {
    const double previous_stress = soil.initial_stress[i] + previous_load - previous_pressure[i];
    pressure[i] = soil.guard_pressure(i, pressure[i] + shift, load, previous_stress);
  }
}

OEDO_VECTORISED void add_multiple(Values sum, double factor, ConstValues values, Cells cells) {
  OEDO_INDEPENDENT
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) sum[i] += factor * values[i];
}

OEDO_VECTORISED double sum_of_products(ConstValues first, ConstValues second, Cells cells) {
  double sum = 0;
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) sum += first[i] * second[i];
  return sum;
}

void follow_load(LinearSystem& system, const Mesh& mesh, Cells cells, double load) {
  const auto follow = [&](Array Change::*part) {
    add_multiple(system.correction.*part, load, system.per_load.*part, cells);
  };
  follow(&Change::pressure);
  if (mesh.has_well) follow(&Change::well);
  if (!mesh.has_friction) return;
  follow(&Change::stress_reduction);
  follow(&Change::slip);
}

/// Returns the mean square of the correction.
OEDO_VECTORISED double apply_to_well(const Mesh& mesh, Cells cells, ConstValues change, Values well) {
  double sum = 0;
  OEDO_INDEPENDENT
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) {
    well[i] += change[i];
    sum += mesh.volume[i] * square(change[i]);
  }
  return sum;
}

struct Correction {
  double square = 0;         ///< The mean square of the correction, in units of the accuracy.
  double nonlinearity4 = 0;  ///< The sum of the fourth powers of its relative changes to the cells' coefficients.
};

/// Applies the correction. Strain and plastic compression move along their tangents, so that the water balance holds
/// exactly and the soil laws need not be called again.
OEDO_VECTORISED Correction apply(const Mesh& mesh, const SoilPoints& soil, const Flow& flow, Cells cells,
                                 const Change& change, double load_change, double highest_rise,
                                 const Accuracy& accuracy, const State<double>& state) {
  const double per_strain = 1 / accuracy.strain;
  const double per_stress = 1 / accuracy.stress;
  double sum = 0;
  double nonlinearity4 = 0;
  OEDO_INDEPENDENT
  for (std::size_t i = cells.first; i < cells.first + cells.count; ++i) {
    const bool logarithmic = soil.curvature[i] > 0;
    const double old_stress = soil.stress[i] + soil.stress_offset[i];
    const double pressure_change = change.pressure[i];
    const double wanted = load_change - pressure_change - change.stress_reduction[i];
    const double lowest = logarithmic ? (deepest_fall - 1) * old_stress : -infinity;
    const double stress = smaller(larger(wanted, lowest), logarithmic ? highest_rise * old_stress : infinity);
    const double strain = soil.compressibility[i] * stress;
    state.pressure[i] += pressure_change + (wanted - stress);
    state.strain[i] = soil.strain[i] + strain;
    state.plastic[i] = soil.plastic[i] + soil.plastic_tangent[i] * stress;
    sum += mesh.norm_weight[i] * (square(strain * per_strain) + square(pressure_change * per_stress));
    const double bend = soil.curvature[i] / larger(old_stress, 1e-30) + soil.curvature_per_stress[i] +
                        std::abs(flow.resistivity_slope[i]);
    nonlinearity4 += stress == wanted ? square(square(wanted * bend)) : 1e9;
  }
  return {sum, nonlinearity4};
}

/// The further states of the laws follow the change of stress that the strain has just made.
OEDO_VECTORISED void apply_to_further_states(const SoilPoints& soil, const State<double>& state) {
  for (std::size_t first = soil.size(); first < state.plastic.size(); first += soil.size()) {
    OEDO_INDEPENDENT
    for (std::size_t i = 0; i < soil.size(); ++i) {
      const double stress = (state.strain[i] - soil.strain[i]) / soil.compressibility[i];
      state.plastic[first + i] = soil.plastic[first + i] + soil.plastic_tangent[first + i] * stress;
    }
  }
}

/// The error that the correction has left by passing the kinks that the laws have reported, in units of the accuracy.
OEDO_VECTORISED double error_past_kinks(const Mesh& mesh, const SoilPoints& soil, ConstValues strain,
                                        const Accuracy& accuracy) {
  double sum = 0;
  // A cell that is too thin to count in a mean would otherwise pass to and fro across its kink for ever.
  const double flat = 1 / static_cast<double>(soil.size());
  const double per_strain = 1 / accuracy.strain;
  const double per_stress = 1 / accuracy.stress;
  for (std::size_t i = 0; i < soil.kink_size.size(); ++i) {
    const double change = (strain[i] - soil.strain[i]) / soil.compressibility[i];
    const double beyond = change * soil.kink_distance[i] >= 0 ? std::abs(change) - std::abs(soil.kink_distance[i]) : 0;
    const double missed = larger(beyond, 0) * soil.kink_size[i];
    sum += (mesh.norm_weight[i] + flat) * square(missed) *
           (square(per_stress) + square(soil.compressibility[i] * per_strain));
  }
  return std::sqrt(sum);
}

void find_effective_stress(const Mesh& mesh, const ConstState& state, SoilPoints& soil) {
  for (std::size_t level = 0; level < mesh.levels.size(); ++level) {
    soil.set_stress(mesh.levels[level].cells.first, mesh.levels[level].cells.count, state.load[level], state.pressure);
  }
  for (std::size_t i = 0; i < state.stress_reduction.size(); ++i) soil.stress[i] -= state.stress_reduction[i];
}

}  // namespace

Newton::Newton(const Problem& problem, const InitialState& initial, const Mesh& mesh, SoilPoints& soil,
               const Sampler::Site& base, const std::vector<Sampler::Site>& probes)
    : problem_(problem),
      mesh_(mesh),
      soil_(soil),
      base_(base),
      probes_(probes),
      compliance_(problem.compliance / problem.height()),
      flow_(mesh, problem.kinematics),
      system_(mesh.size(), mesh.levels.back().cells.first) {
  if (mesh.has_site) site_.emplace(problem, initial, mesh, flow_);
  if (mesh.has_well) well_.emplace(problem, mesh);
  if (mesh.has_friction)
    friction_.emplace(problem, mesh, soil, flow_, site_ ? &*site_ : nullptr, well_ ? &*well_ : nullptr);
}

Array Newton::initial_state() const {
  Array state(ConstState::size(mesh_));
  if (site_) site_->set_initial({mesh_, state});
  return state;
}

void Newton::begin_stage(ConstValues state, const Stage& stage) {
  const ConstState parts(mesh_, state);
  start_load_.assign(parts.load.begin(), parts.load.end());
  if (!site_) return;
  site_->begin_stage(parts, stage);
  soil_.dig_out(site_->floor(), mesh_.places);
}

/// A prescribed load is set at once, and the water carries the difference from the guess.
void Newton::prepare_guess(const ImplicitStep& step, const State<double>& state) {
  const ConstState previous(mesh_, step.previous);
  state.vacuum[0] = step.vacuum;
  if (site_) {
    if (step.drain_works && previous.awaits_drain()) soil_.install_drain(previous.plastic);
    site_->begin_step(step, state);
    site_->load(step, state);
  }
  // The guard on effective stress needs pressure + stress reduction, so the pressure holds that sum meanwhile.
  ConstValues previous_pressure = previous.pressure;
  pressure_with_reduction_.resize(state.stress_reduction.size());
  for (std::size_t i = 0; i < state.stress_reduction.size(); ++i) {
    pressure_with_reduction_[i] = previous.pressure[i] + previous.stress_reduction[i];
    state.pressure[i] += state.stress_reduction[i];
  }
  if (!pressure_with_reduction_.empty()) previous_pressure = pressure_with_reduction_;
  for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
    const double guess = state.load[level];
    if (step.constraint.fixes_load())
      state.load[level] = step.constraint.load(start_load_[level], problem_.initial_stress);
    guard_guess(soil_, mesh_.levels[level].cells, state.load[level], state.load[level] - guess, previous.load[level],
                previous_pressure, state.pressure);
  }
  for (std::size_t i = 0; i < state.stress_reduction.size(); ++i) state.pressure[i] -= state.stress_reduction[i];
}

/// Solves for the correction, and for how it follows the load or the settlement.
void Newton::linearise(const ImplicitStep& step, const ConstState& state, bool with_load) {
  const ConstState base(mesh_, step.base);
  const ConstState previous(mesh_, step.previous);
  find_effective_stress(mesh_, state, soil_);
  soil_.compress(step.rate_factor, previous.plastic, base.plastic, step.drain_works);
  soil_.find_permeability();
  flow_.evaluate(mesh_, soil_, state);
  system_.assemble(mesh_, soil_, flow_, step.rate_factor, base.strain);
  if (site_) {
    system_.load_unevenly(flow_, site_->by_settlement());
    site_->hold(state, system_);
  }
  if (well_) well_->assemble(flow_, site_ ? &*site_ : nullptr, state, system_);
  if (friction_) {
    friction_->solve(state, previous, system_);
  } else if (well_) {
    well_->solve(system_, flow_, with_load || site_);
  } else {
    system_.solve(with_load || site_);
  }
}

void Newton::follow_settlement(const State<double>& state, std::size_t level) {
  const Cells cells = mesh_.levels[level].cells;
  const double change = site_->settlement_change(soil_, state, system_, level);
  state.settlement[level] += change;
  follow_load(system_, mesh_, cells, change);
  for (std::size_t i = cells.first; i < cells.end(); ++i) {
    system_.correction.stress_reduction[i] = -change * site_->by_settlement()[i];
    state.stress_reduction[i] += system_.correction.stress_reduction[i];
  }
}

double Newton::outflow_change(Cells cells, const Change& change, double load) const {
  double sum = flow_.outflow_change(soil_, cells, change.pressure, load);
  if (friction_ || site_) sum -= sum_of_products(flow_.sink_by_stress, change.stress_reduction, cells);
  if (well_) sum -= sum_of_products(flow_.drain_conductance, change.well, cells);
  return sum;
}

/// The largest correction to a pressure that is reported. Its cells may be too thin to count in a mean, and yet the
/// steps would shrink without end to follow whatever error was left in them.
double Newton::reported_change(std::size_t level) const {
  const auto at = [&](const Sampler::Site& site) {
    return std::abs(Sampler::pressure(site, level, system_.correction.pressure, system_.correction.well, 0));
  };
  double largest = at(base_);
  for (const Sampler::Site& probe : probes_) largest = std::max(largest, at(probe));
  return largest;
}

/// The change of load that meets the constraint, given that the cells follow it by `per_load`.
double Newton::load_correction(const ImplicitStep& step, const ConstState& state, std::size_t level) const {
  const auto [kind, value, fraction] = step.constraint;
  if (kind == Constraint::Kind::base_pressure) {
    const auto base_change = [&](const Change& change) {
      return Sampler::pressure(base_, level, change.pressure, change.well, 0);
    };
    const double base =
        Sampler::pressure(base_, level, state.pressure, state.well, step.vacuum) + base_change(system_.correction);
    return (value + fraction * (problem_.initial_stress + state.load[level]) - base) /
           (base_change(system_.per_load) - fraction);
  }
  // Strain control is imposed on the outflow, which equals the strain rate and stays well conditioned in a short step.
  const Cells cells = mesh_.levels[level].cells;
  const double frame = compliance_ * step.rate_factor;
  const double rate = flow_.outflow(soil_, cells) + outflow_change(cells, system_.correction, 0) +
                      frame * (state.load[level] - ConstState(mesh_, step.base).load[level]);
  return (value - rate) / (outflow_change(cells, system_.per_load, 1) + frame);
}

bool Newton::solve(const ImplicitStep& step, Values state, Effort& effort) {
  const bool solved = iterate(step, state, effort);
  lifted_layer_ = !solved && site_ ? site_->lifted_layer(soil_, {mesh_, state}) : std::nullopt;
  return solved;
}

bool Newton::iterate(const ImplicitStep& step, Values state, Effort& effort) {
  const State<double> now(mesh_, state);
  const ConstState base(mesh_, step.base);
  const bool load_unknown = !step.constraint.fixes_load();
  const ConstState current(mesh_, state);
  const bool kinked = soil_.kinked();
  prepare_guess(step, now);
  double last_error = infinity;
  double error_before = infinity;
  double cautious_rise = 0.05;

  for (int iteration = 0; iteration < (step.exact ? exact_iteration_limit : iteration_limit); ++iteration) {
    ++effort.iterations;
    linearise(step, current, load_unknown);

    // From the stiff side of a kink a correction overshoots, and may be thrown back for ever.
    const double highest_rise = (kinked || !soil_.kink_size.empty()) && iteration >= 3 ? cautious_rise : infinity;
    Correction total;
    double linearisation_error = 0;
    for (std::size_t level = 0; level < mesh_.levels.size(); ++level) {
      const Cells cells = mesh_.levels[level].cells;
      const double load = load_unknown ? load_correction(step, current, level) : 0;
      if (load_unknown) follow_load(system_, mesh_, cells, load);
      if (site_) follow_settlement(now, level);
      const auto wall = friction_ ? friction_->apply(level, system_.correction, load, now) : Friction::Applied{};
      const double added = wall.square + (well_ ? apply_to_well(mesh_, cells, system_.correction.well, now.well) : 0);
      linearisation_error = std::max(linearisation_error, wall.linearisation_error);
      const Correction part =
          apply(mesh_, soil_, flow_, cells, system_.correction, load, highest_rise, step.accuracy, now);
      now.load[level] += load;
      const double outflow = flow_.outflow(soil_, cells) + outflow_change(cells, system_.correction, load);
      now.expelled[level] = base.expelled[level] + outflow / step.rate_factor;
      if (site_) now.expelled[level] += site_->held_strain(cells, now.strain) - site_->held_strain(cells, base.strain);
      const double reported = std::max(std::abs(load), kinked || friction_ ? reported_change(level) : 0);
      total.square += (part.square + (added + square(reported)) / square(step.accuracy.stress)) /
                      static_cast<double>(mesh_.levels.size());
      total.nonlinearity4 += part.nonlinearity4;
    }
    if (!std::isfinite(total.square)) return false;
    if (mesh_.law_states > 1) apply_to_further_states(soil_, now);

    // Newton's method leaves an error of about the correction times its nonlinearity, unless the correction crossed a
    // kink.
    const double nonlinearity = std::sqrt(std::sqrt(total.nonlinearity4));
    // Friction has kinks too, as has the load where fill meets water. They show in how far each departs from its
    // tangent.
    if (site_) linearisation_error += site_->load(step, now);
    const double error = std::sqrt(total.square) * (kinked ? 1 : typical_curvature_share * nonlinearity) +
                         linearisation_error / step.accuracy.stress +
                         error_past_kinks(mesh_, soil_, now.strain, step.accuracy);
    // An exact step may ask for more digits than there are, and is then done when it stops gaining.
    const bool stalled = iteration >= iteration_limit && error > last_error / 2 && error <= 1;
    if (nonlinearity < (kinked ? 0.3 : 1) &&
        (stalled || error <= (step.exact ? exact_newton_tolerance : newton_tolerance))) {
      if (mesh_.seeps) {
        flow_.evaluate(mesh_, soil_, now);
        site_->find_steady(now, system_);
      }
      return true;
    }
    const bool rebounds = error > 10 * last_error || (error > last_error && error > 0.9 * error_before);
    if (iteration >= 4 && rebounds) cautious_rise /= 4;
    error_before = last_error;
    last_error = error;
  }
  return false;
}

/// The flow depends on the permeabilities, and they on the stress that it leaves. So the two are found in turn.
void Newton::load_site(const ImplicitStep& step, double settlement, const State<double>& state) {
  if (!site_) return;
  std::ranges::fill(state.settlement, settlement);
  site_->load(step, state);
  const Array untouched(state.plastic.size());
  std::ranges::copy(state.steady, state.pressure.begin());
  for (int iteration = 0; mesh_.seeps && iteration < 200; ++iteration) {
    find_effective_stress(mesh_, state, soil_);
    for (std::size_t i = 0; i < mesh_.size(); ++i) soil_.stress[i] = soil_.least_guarded(i, soil_.stress[i]);
    soil_.compress(1 / day, untouched, untouched, step.drain_works);
    soil_.find_permeability();
    flow_.evaluate(mesh_, soil_, state);
    site_->find_steady(state, system_);
    double change = 0;
    for (std::size_t i = 0; i < mesh_.size(); ++i) {
      change = std::max(change, std::abs(state.steady[i] - state.pressure[i]));
      state.pressure[i] = (state.pressure[i] + state.steady[i]) / 2;
    }
    if (!(change > step.accuracy.stress)) break;
  }
}

double Newton::response_time() const {
  double fastest = 0;
  for (std::size_t i = 0; i < mesh_.size(); ++i) {
    const double conductance = flow_.conductance[i] + flow_.conductance[i + 1] + flow_.sink_conductance[i];
    fastest = std::max(fastest, conductance / (mesh_.volume[i] * soil_.compressibility[i]));
  }
  return 1 / fastest;
}

}  // namespace oedo::column
