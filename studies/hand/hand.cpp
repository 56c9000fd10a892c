#include "studies/hand/hand.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "models/closed_forms/radial.hpp"
#include "models/closed_forms/vertical.hpp"
#include "solver/limits.hpp"
#include "solver/loading/added_stress.hpp"

namespace oedo::studies {
namespace {

/// A load that falls before its peak, or rises after it, by more than this share of the peak is a cycle.
constexpr double least_cycle = 0.1;

/// The degree of consolidation at which primary consolidation is taken to end.
constexpr double classical_end_of_primary = 0.95;

std::vector<Zone> zones_of(const Problem& problem, const InitialState& initial) {
  const double tip = problem.drain ? problem.drain->length : 0;
  std::vector<double> jumps = concatenated(depths_of_jumps(problem), transformed(problem.loads, &Load::depth));
  std::vector<Zone> zones;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const Layer& layer = problem.layers[i];
    const double margin = 1e-9 * layer.thickness;
    std::vector<double> ends = concatenated(jumps, {layer.drained ? 0 : tip});
    std::erase_if(ends, [&](double end) { return end > initial.top(i + 1) - margin; });
    std::ranges::sort(ends);
    double top = initial.top(i);
    for (const double end : concatenated(ends, {initial.top(i + 1)})) {
      if (end <= top + margin) continue;
      const bool is_whole = top == initial.top(i) && end == initial.top(i + 1);
      zones.push_back(
          {i, top, is_whole ? layer.thickness : end - top, layer.drained, !layer.drained && (top + end) / 2 < tip});
      top = end;
    }
  }
  return zones;
}

/// Its settlement is NaN if the soil cannot reach the stress.
Sublayer sublayer_of(const Problem& problem, const Layer& layer, const InitialPoint& start, double thickness,
                     double added) {
  const Layer& soil = start.soil(layer);
  const compression::Law& law = soil.given_law();
  const double volume = 1 + start.void_ratio;
  const auto response = [&](double stress) { return law.first_loading(start.loaded_to(stress)); };
  const double stress = start.stress + added;
  const double strain = response(stress).compression / volume;
  const double e = start.void_ratio - volume * strain;
  const bool is_reached = e > (layer.has_void_ratio() ? 0 : -1) && known_void_ratios(problem, soil).contains(e);
  Sublayer found{.thickness = thickness,
                 .initial_stress = start.stress,
                 .added_stress = added,
                 .settlement = is_reached ? thickness * strain : NAN};
  if (!law.traits().logarithmic) {
    found.mv = added != 0 ? strain / added : NAN;
    return found;
  }
  const double yield = found.preconsolidation = start.preconsolidation;
  const double bend = std::min(stress, yield);
  const double bend_strain = response(bend).compression / volume;
  if (bend != start.stress) found.recompression_ratio = bend_strain / std::log10(bend / start.stress);
  if (stress > yield) found.compression_ratio = (strain - bend_strain) / std::log10(stress / yield);
  if (!law.creep()) return found;
  // Below yield, creep is less in the same ratio as the compressibility (Mesri's constant Calpha / Cc).
  const double virgin = std::max(stress, yield * (1 + 1e-9));
  found.creep_ratio = ln10 * law.creep()->secondary_slope(start.loaded_to(virgin)) / volume *
                      (stress * response(stress).tangent) / (virgin * response(virgin).tangent);
  return found;
}

void find_coefficients(const Problem& problem, const InitialState& initial, std::size_t greatest, Zone& zone) {
  const InitialPoint middle = initial.at(zone.layer, zone.top + zone.thickness / 2);
  const Layer& soil = middle.soil(problem.layers[zone.layer]);
  double load = 0;
  for (const Sublayer& one : zone.sublayers[0]) load += one.thickness * one.added_stress;
  const double volume = 1 + middle.void_ratio;
  zone.mv = load != 0 ? zone.settlement[0] / load
                      : soil.given_law().first_loading(middle.loaded_to(middle.stress)).tangent / volume;
  if (zone.is_drained) return;
  const double e = middle.void_ratio - volume * zone.settlement[0] / zone.thickness / 2;
  for (const std::size_t way : {0, 1}) {
    const permeability::Law& law = soil.permeability_law(static_cast<permeability::Direction>(way));
    zone.cv[way] = soil.stated_cv[way];
    if (const auto constant = law.coefficients();
        constant && middle.stress + zone.loads[greatest] <= middle.preconsolidation)
      zone.cv[way] = constant->recompression;
    if (!std::isnan(zone.cv[way])) continue;
    zone.initial_k[way] = law.respond(middle.void_ratio, middle.void_ratio).permeability;
    zone.k[way] = law.respond(middle.void_ratio, e).permeability;
    zone.cv[way] = zone.k[way] / (zone.mv * problem.water_unit_weight);
  }
}

/// Zones between two drainage boundaries consolidate as one: H / sqrt(cv) is the sum of theirs. The tips of the drains
/// are such a boundary for the soil below them, and a sealed one for the soil above.
void find_paths(const Problem& problem, std::vector<Zone>& zones) {
  for (std::size_t first = 0, end = 1; first < zones.size(); first = end++) {
    if (zones[first].is_drained) continue;
    while (end < zones.size() && !zones[end].is_drained && zones[end].has_drain == zones[first].has_drain) ++end;
    const std::span<Zone> unit = std::span(zones).subspan(first, end - first);
    double thickness = 0;
    double delay = 0;
    for (const Zone& zone : unit) {
      thickness += zone.thickness;
      delay += zone.thickness / std::sqrt(zone.cv[0]);
    }
    const bool base_is_open = end < zones.size() ? zones[end].is_drained : problem.bottom_drains();
    const int faces = (first > 0 || problem.top_drains() ? 1 : 0) + (base_is_open ? 1 : 0);
    for (Zone& zone : unit) {
      zone.equivalent_cv = square(thickness / delay);
      zone.drainage_path = faces > 0 ? thickness / faces : infinity;
      zone.decay_rate = square(pi / 2 / zone.drainage_path) * zone.equivalent_cv;
      if (!zone.has_drain) continue;
      const UnitCell& cell = problem.drain->cell;
      if (problem.well_resistance()) {
        // Hansbo's term, as its mean over the length.
        zone.well_length = thickness / (base_is_open ? 2 : 1);
        zone.well_mu = 2 * pi * square(zone.well_length) * zone.cv[1] * zone.mv * problem.water_unit_weight /
                       (3 * problem.drain->discharge_capacity);
      }
      zone.decay_rate += 2 * zone.cv[1] / (square(cell.outer_radius) * (classical_mu(cell) + zone.well_mu));
    }
  }
}

/// Whether the load only rises to its peak, and then only falls, but no further than to zero.
bool has_one_peak(const std::vector<double>& totals, std::size_t peak) {
  double turn = 0;
  for (std::size_t i = 0; i < totals.size(); ++i) {
    const double share = totals[i] / totals[peak];
    turn = i <= peak ? std::max(turn, share) : std::min(turn, share);
    if (std::abs(share - turn) > least_cycle || share < -least_cycle) return false;
  }
  return true;
}

}  // namespace

double classical_mu(const UnitCell& cell) {
  constexpr double close_enough = 0.02;
  if (cell.drains_at_rim()) return cell.mu();
  const double simple = std::log(cell.outer_radius / cell.smear_radius) +
                        cell.smear_ratio * std::log(cell.smear_radius / cell.drain_radius) - 0.75;
  return std::abs(simple / cell.mu() - 1) <= close_enough ? simple : cell.mu();
}

HandCalculation::HandCalculation(const Problem& problem, const Solution& solution, std::size_t sublayers)
    : obstacle(classical_obstacle(problem, solution)), drain(problem.drain) {
  if (obstacle) return;
  const InitialState initial(problem);
  loads = load_states(as_built(problem, solution));
  std::vector<Zone> found = zones_of(problem, initial);
  std::vector<double> totals(loads.size());
  for (Zone& zone : found) {
    zone.loads = transformed(loads, [&](const LoadState& load) {
      return load.at(problem, initial, zone.layer, zone.top + zone.thickness / 2);
    });
    for (std::size_t i = 0; i < loads.size(); ++i) totals[i] += zone.thickness * zone.loads[i];
  }
  greatest = static_cast<std::size_t>(
      std::ranges::max_element(totals, {}, [](double total) { return std::abs(total); }) - totals.begin());
  if (loads.empty() || totals[greatest] == 0) obstacle = Note::info("no-hand-method-for-no-load");
  if (!obstacle && !has_one_peak(totals, greatest)) obstacle = Note::info("no-hand-method-for-cycles");
  if (obstacle) return;
  if (greatest + 1 < loads.size()) removal = loads[greatest + 1].start;

  for (Zone& zone : found) {
    const double thickness = zone.thickness / static_cast<double>(sublayers);
    for (std::size_t i = 0; i < sublayers; ++i) {
      const double depth = zone.top + (static_cast<double>(i) + 0.5) * thickness;
      const InitialPoint start = initial.at(zone.layer, depth);
      for (const std::size_t which : {0, 1}) {
        const double added = (which == 0 ? loads[greatest] : loads.back()).at(problem, initial, zone.layer, depth);
        Sublayer& one = zone.sublayers[which].emplace_back(
            sublayer_of(problem, problem.layers[zone.layer], start, thickness, added));
        one.depth = depth;
        zone.settlement[which] += one.settlement;
      }
      zone.creep_per_decade += thickness * zone.sublayers[1].back().creep_ratio;
    }
    if (std::isnan(zone.settlement[0] + zone.settlement[1])) {
      obstacle = Note::info("no-hand-method-for-lost-stress", {{"layer", zone.layer + 1}});
      return;
    }
    find_coefficients(problem, initial, greatest, zone);
  }
  find_paths(problem, found);
  for (Zone& zone : found) {
    const double loaded =
        std::max(loads[greatest].start + loads[greatest].ramp / 2, zone.has_drain ? drain->installed : 0);
    const double lasts = std::log(8 / square(pi) / (1 - classical_end_of_primary)) / zone.decay_rate;
    zone.primary_time = std::max(loaded + lasts - loads.front().start, day);
  }
  zones = std::move(found);
}

/// By Terzaghi's rule, a ramp acts as if all that has been placed had come half-way through the time that it took.
ZoneAtDate HandCalculation::zone_at(const Zone& zone, double date) const {
  ZoneAtDate found;
  for (std::size_t i = 0; i < loads.size() && loads[i].start < date * (1 - same_time); ++i) {
    const double since = date - loads[i].start;
    const double placing = std::min(since, loads[i].ramp);
    StepDegree step{
        i, (zone.loads[i] - (i > 0 ? zone.loads[i - 1] : 0)) * (since < loads[i].ramp ? since / loads[i].ramp : 1),
        since - placing / 2};
    if (!zone.is_drained) {
      step.vertical_time_factor = zone.equivalent_cv * step.time / square(zone.drainage_path);
      step.degree = step.vertical =
          step.vertical_time_factor > 0 ? closed_form::terzaghi_degree(step.vertical_time_factor) : 0;
    }
    if (zone.has_drain) {
      step.radial_time = std::clamp(date - drain->installed, 0.0, step.time);
      step.radial_time_factor = zone.cv[1] * step.radial_time / square(2 * drain->cell.outer_radius);
      step.radial = -std::expm1(-8 * step.radial_time_factor / (classical_mu(drain->cell) + zone.well_mu));
      step.degree = closed_form::carrillo_degree(step.vertical, step.radial);
    }
    found.load += step.load;
    found.pressure += step.load * (1 - step.degree);
    found.steps.push_back(step);
  }
  if (found.load != 0) found.degree = 1 - std::abs(found.pressure / found.load);
  const bool is_removed = removal < date * (1 - same_time);
  const double whole = is_removed ? zone.loads.back() : zone.loads[greatest];
  if (whole != 0)
    found.primary = zone.settlement[is_removed ? 1 : 0] * std::clamp((found.load - found.pressure) / whole, 0.0, 1.0);
  if (is_removed && zone.settlement[0] > 0) found.primary = std::max(found.primary, zone_at(zone, removal).primary);
  found.secondary = zone.creep_per_decade * std::log10(std::max((date - loads.front().start) / zone.primary_time, 1.0));
  return found;
}

HandAtDate HandCalculation::at(double date) const {
  HandAtDate found{transformed(zones, [&](const Zone& zone) { return zone_at(zone, date); })};
  double pressure = 0;
  double load = 0;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    found.primary += found.zones[i].primary;
    found.secondary += found.zones[i].secondary;
    if (zones[i].is_drained) continue;
    pressure += zones[i].thickness * std::abs(found.zones[i].pressure);
    load += zones[i].thickness * std::abs(found.zones[i].load);
  }
  if (load > 0) found.degree = 1 - pressure / load;
  return found;
}

double HandCalculation::time_to(double degree) const {
  const auto is_reached = [&](double date) {
    double surplus = 0;
    for (const Zone& zone : zones) {
      const ZoneAtDate now = zone_at(zone, date);
      if (!zone.is_drained)
        surplus += zone.thickness * (std::abs(now.load - now.pressure) - degree * std::abs(zone.loads[greatest]));
    }
    return surplus > 0;
  };
  Range dates{1, std::min(removal, 1e6 * year)};
  if (!is_reached(dates.high)) return NAN;
  while (dates.high > dates.low * (1 + 1e-9)) {
    const double middle = std::sqrt(dates.low * dates.high);
    (is_reached(middle) ? dates.high : dates.low) = middle;
  }
  return dates.high;
}

double HandCalculation::primary_settlement(std::size_t which) const {
  double sum = 0;
  for (const Zone& zone : zones) sum += zone.settlement[which];
  return sum;
}

}  // namespace oedo::studies
