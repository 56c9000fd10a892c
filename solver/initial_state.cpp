#include "solver/initial_state.hpp"

#include <algorithm>
#include <cmath>

#include "solver/loading/load_stress.hpp"
#include "solver/loading/loading.hpp"
#include "solver/surface_layer.hpp"

namespace oedo {
namespace {

/// The steps through a layer whose unit weight changes with stress.
constexpr int weight_steps = 48;

double preconsolidation_at(const Layer& layer, double stress) {
  const auto [kind, value] = layer.preconsolidation;
  switch (kind) {
    case Preconsolidation::Kind::ratio:
      return value * stress;
    case Preconsolidation::Kind::pressure:
      return value;
    case Preconsolidation::Kind::margin:
      return stress + value;
  }
  return stress;
}

/// The initial void ratio from which loading joins the layer's virgin line. Under every law the void ratio that is
/// reached is linear in the initial one, so two trials find it.
double void_ratio_below_virgin_line(const Layer& layer, InitialPoint point) {
  const InitialPoint anchor{layer.virgin_stress, layer.void_ratio, layer.virgin_stress, point.stress_offset};
  const double meeting = std::max(anchor.stress, point.preconsolidation);
  const auto reached = [&](const InitialPoint& from) {
    return from.void_ratio - layer.given_law().first_loading(from.loaded_to(meeting)).compression;
  };
  point.void_ratio = 0;
  const double from_zero = reached(point);
  point.void_ratio = 1;
  return (reached(anchor) - from_zero) / (reached(point) - from_zero);
}

InitialPoint point_with(const Layer& layer, double stress, double preconsolidation) {
  InitialPoint point{stress, layer.void_ratio, preconsolidation, layer.compression->traits().stress_offset};
  if (layer.void_ratio_source == VoidRatioSource::virgin_line)
    point.void_ratio = void_ratio_below_virgin_line(layer, point);
  if (layer.void_ratio_source == VoidRatioSource::law)
    point.void_ratio = layer.given_law().own_void_ratio(stress, point.preconsolidation);
  return point;
}

/// A point that has borne `load` for `age`, where it would else be as `bare`. Soil that creeps has aged under the load:
///     OCR >= (age / reference time)^(Calpha / (Cc - Cr)),
/// but by this no more than the bare ground has.
InitialPoint under_existing_load(const Layer& layer, const InitialPoint& bare, double load, double age) {
  const double offset = bare.stress_offset;
  double ratio = 1;
  if (const auto creep = layer.past_creep ? layer.past_creep : layer.given_law().creep()) {
    ratio = std::clamp(std::pow(age / creep->reference_time(bare.void_ratio), creep->spacing()), 1.0,
                       std::max(std::exp(bare.loaded_to(0).log_ocr), 1.0));
  }
  const double stress = bare.stress + load;
  return point_with(layer, stress, std::max(bare.preconsolidation, ratio * (stress + offset) - offset));
}

}  // namespace

compression::Point InitialPoint::loaded_to(double new_stress) const {
  const double from = stress + stress_offset;
  return {void_ratio, stress, from > 0 ? std::log((preconsolidation + stress_offset) / from) : 0, new_stress};
}

compression::Response InitialPoint::drained(const Layer& layer, double load, double duration) const {
  return soil(layer).compression->respond(loaded_to(stress + load), compression::Step(1 / (duration + 1)));
}

PointValues InitialPoint::values(bool has_void_ratio, double load, double excess_pressure, double strain,
                                 double settlement) const {
  return {excess_pressure, stress - stress_supplement + load - excess_pressure, strain,
          has_void_ratio ? void_ratio - (1 + void_ratio) * strain : NAN, settlement};
}

InitialPoint point_under(const Layer& layer, double stress) {
  return point_with(layer, stress, preconsolidation_at(layer, stress));
}

double permeability_at(const Problem& problem, const Layer& layer, permeability::Direction direction,
                       const InitialPoint& start, double stress, double void_ratio) {
  const Layer& soil = start.soil(layer);
  const permeability::Law& law = soil.permeability_law(direction);
  const std::optional<permeability::Coefficients> constant = law.coefficients();
  if (!constant) return law.respond(start.void_ratio, void_ratio).permeability;
  const double loaded = stress * (1 + 1e-9);  // At the yield stress, the soil goes on along its virgin line.
  return (loaded >= start.preconsolidation ? constant->virgin : constant->recompression) * problem.water_unit_weight *
         soil.given_law().first_loading(start.loaded_to(loaded)).tangent /
         (1 + (problem.kinematics == Kinematics::finite ? void_ratio : start.void_ratio));
}

double yield_stress(const Layer& layer, const InitialPoint& start) {
  const compression::Law& law = start.soil(layer).given_law();
  // A soil that has never borne any stress has only its offset for a scale.
  const double first = std::max(start.preconsolidation, start.stress_offset);
  const auto stress = [&](int step) { return first * (1 + 1e-9) * std::pow(1.05, step); };
  const auto slope = [&](int step) {
    return (stress(step) + start.stress_offset) * law.first_loading(start.loaded_to(stress(step))).tangent;
  };
  const double last = law.traits().preconsolidations.high;
  double greatest = 0;
  for (int step = 0; step < 150 && stress(step) < last; ++step) greatest = std::max(greatest, slope(step));
  int step = 0;
  while (slope(step) < greatest / 2) ++step;
  return step == 0 ? first : stress(step);
}

InitialState::InitialState(const Problem& problem) : problem_(problem), tops_{0}, strata_(problem.layers.size()) {
  for (const Layer& layer : problem.layers) tops_.push_back(tops_.back() + layer.thickness);
  double above = 0;
  for (std::size_t i = 0; i < strata_.size(); ++i) {
    const Layer& layer = problem.layers[i];
    for (const std::size_t end : {0, 1}) {
      const Weight weight =
          layer.varying && layer.weight.moist ? layer.at(static_cast<double>(end)).weight : layer.weight;
      strata_[i].buoyancy[end] = problem.water_unit_weight - (weight.moist ? weight.value - *weight.moist : 0);
    }
    strata_[i].buoyancy_above = above;
    above += layer.thickness * (strata_[i].buoyancy[0] + strata_[i].buoyancy[1]) / 2;
  }
  weigh();
  if (problem.has_heads()) {
    find_seepage();
    weigh();
  }
  find_surface_layers();
  for (const Load& load : problem.loads)
    existing_age_ = std::min(existing_age_, load.existing > 0 ? load.age : infinity);
  if (existing_age_ < infinity) existing_ = Loading(problem).at({});
}

void InitialState::weigh() {
  double depth = 0;
  double overburden = problem_.initial_stress;
  double slurry_weight = 0;
  for (std::size_t i = 0; i < strata_.size(); ++i) {
    const Layer& layer = problem_.layers[i];
    const bool varies =
        layer.weight.kind == Weight::Kind::specific_gravity && (layer.void_ratio_varies() || layer.varying);
    const int steps = varies ? weight_steps : 1;
    Stratum& stratum = strata_[i];
    stratum.spans.clear();
    stratum.top_overburden = overburden;
    stratum.slurry_weight = slurry_weight;
    for (const double end : {std::clamp(problem_.water_table, tops_[i], tops_[i + 1]), tops_[i + 1]}) {
      const double start = depth;
      for (int step = 1; step <= steps && end > start; ++step) {
        // The steps are shortest at the top, where a small stress makes the void ratio change fastest.
        const double bottom = std::lerp(start, end, std::pow(static_cast<double>(step) / steps, 3));
        stratum.spans.push_back(weigh_span(i, depth, bottom, overburden));
        overburden += (bottom - depth) * stratum.spans.back().mean_weight;
        depth = bottom;
      }
    }
    if (layer.initial_excess.slurry) slurry_weight += overburden - stratum.top_overburden;
  }
}

/// Each layer resists the flow with the permeability of its middle, as it would be in still water.
void InitialState::find_seepage() {
  std::vector<double> resistances;
  for (const Layer& layer : problem_.layers) {
    const InitialPoint start = middle(resistances.size());
    const double k = layer.vertical_permeability
                         ? initial_permeability(problem_, layer, permeability::Direction::vertical, start)
                         : 1;
    resistances.push_back(layer.thickness / k);
  }
  const std::vector<std::array<double, 2>> ends = initial_seepage(problem_, resistances);
  for (std::size_t i = 0; i < ends.size(); ++i) strata_[i].seepage = ends[i];
}

void InitialState::find_surface_layers() {
  for (std::size_t i = 0; i < strata_.size(); ++i) strata_[i].surface_layer_bottom = tops_[i];
  if (!problem_.is_ground()) return;
  const auto stress_at = [&](std::size_t layer, double depth) {
    return effective_stress(layer, depth, overburden_at(layer, depth));
  };
  // Under a fresh slurry, the old surface is as bare as it was.
  std::size_t first = 0;
  while (first < strata_.size() && problem_.layers[first].initial_excess.slurry) ++first;
  if (first == strata_.size()) return;
  const double deep = std::lerp(tops_[first], tops_.back(), deepest_surface_layer);
  const std::size_t last = layer_at(deep);
  LoadBound loading(problem_);
  loading.load += strata_[first].slurry_weight;
  for (std::size_t i = first; i <= last; ++i) {
    Stratum& stratum = strata_[i];
    stratum.surface_layer_stress =
        problem_.surface_layer_factor * surface_layer_stress(problem_, problem_.layers[i].at(0), loading,
                                                             stress_at(i, tops_[i]), stress_at(last, deep));
    double below = tops_[i + 1];
    for (int halving = 0; halving < 60 && stratum.surface_layer_stress > 0; ++halving) {
      const double middle = (stratum.surface_layer_bottom + below) / 2;
      (stress_at(i, middle) < stratum.surface_layer_stress ? stratum.surface_layer_bottom : below) = middle;
    }
  }
}

std::size_t InitialState::layer_at(double depth) const {
  return static_cast<std::size_t>(std::lower_bound(tops_.begin() + 1, tops_.end() - 1, depth) - tops_.begin()) - 1;
}

std::pair<double, double> InitialState::buoyancy(double depth) const {
  const double within = std::clamp(depth, 0.0, tops_.back());
  const std::size_t layer = layer_at(within);
  const auto [top, bottom] = strata_[layer].buoyancy;
  const double slope = std::lerp(top, bottom, share(layer, within));
  return {strata_[layer].buoyancy_above + (top + slope) / 2 * (within - tops_[layer]),
          depth > 0 && depth < tops_.back() ? slope : 0};
}

double InitialState::seepage(std::size_t layer, double depth) const {
  const auto [above, below] = strata_[layer].seepage;
  return std::lerp(above, below, (depth - tops_[layer]) / problem_.layers[layer].thickness);
}

double InitialState::effective_stress(std::size_t layer, double depth, double overburden) const {
  const InitialExcessPressure& initial_excess = problem_.layers[layer].initial_excess;
  const Stratum& stratum = strata_[layer];
  // What is left of a difference between equal weights is rounding.
  const auto less_slurry = [&](double whole) {
    return std::abs(whole - stratum.slurry_weight) < 1e-12 * stratum.slurry_weight ? 0 : whole - stratum.slurry_weight;
  };
  if (initial_excess.slurry) return less_slurry(stratum.top_overburden) - stratum.seepage[0];
  const double part = (depth - tops_[layer]) / problem_.layers[layer].thickness;
  return (1 - initial_excess.share) * (less_slurry(overburden) - seepage(layer, depth)) -
         std::lerp(initial_excess.pressure[0], initial_excess.pressure[1], part);
}

/// By one step of Runge and Kutta's, if the weight changes with the stress.
InitialState::Span InitialState::weigh_span(std::size_t layer, double top, double bottom, double overburden) const {
  const Layer& whole = problem_.layers[layer];
  const double water = problem_.water_unit_weight;
  const double buoyancy = top >= problem_.water_table ? water : 0;
  const double step = bottom - top;
  const auto weight = [&](double part, double slope) {
    std::optional<Layer> own;
    const Layer& soil = whole.varying ? own.emplace(whole.at(share(layer, top + part * step))) : whole;
    if (soil.weight.kind == Weight::Kind::none) return 0.0;
    if (buoyancy == 0 && soil.weight.moist) return *soil.weight.moist;
    if (soil.weight.kind == Weight::Kind::unit_weight) return soil.weight.value - buoyancy;
    const double stress = effective_stress(layer, top + part * step, overburden + part * step * slope);
    const double e = point_under(soil, stress > 0 ? stress : 1e-6).void_ratio;
    return (soil.weight.value + e) * water / (1 + e) - buoyancy;
  };
  const double k1 = weight(0, 0);
  const double k2 = weight(0.5, k1);
  const double k3 = weight(0.5, k2);
  const double k4 = weight(1, k3);
  const double mean = k1 + (2 * (k2 - k1) + 2 * (k3 - k1) + (k4 - k1)) / 6;
  return {{top, bottom}, overburden, {k1, k4}, mean};
}

double InitialState::overburden_at(std::size_t layer, double depth) const {
  const std::vector<Span>& spans = strata_[layer].spans;
  const Span& span =
      *std::partition_point(spans.begin(), spans.end() - 1, [&](const Span& above) { return above.depth[1] <= depth; });
  const double below = depth - span.depth[0];
  const double x = span.depth[1] > span.depth[0] ? below / (span.depth[1] - span.depth[0]) : 0;
  const double bend =
      (1 - x) * ((1 - x) * (span.weight[0] - span.mean_weight) - x * (span.weight[1] - span.mean_weight));
  return span.overburden + below * (span.mean_weight + bend);
}

InitialPoint InitialState::at(std::size_t layer, double depth) const {
  const double overburden = overburden_at(layer, depth);
  const double stress = effective_stress(layer, depth, overburden);
  const double least = strata_[layer].surface_layer_stress;
  const Layer& whole = problem_.layers[layer];
  auto own = whole.varying ? std::make_shared<const Layer>(whole.at(share(layer, depth))) : nullptr;
  InitialPoint point = point_under(own ? *own : whole, least > 0 ? std::max(stress, least) : stress);
  const double supplement = point.stress - stress;
  if (const double load = load_stress_at(problem_, existing_, depth); load > 0)
    point = under_existing_load(own ? *own : whole, point, load, existing_age_);
  point.own_soil = std::move(own);
  point.pressure = overburden - stress;
  point.stress_supplement = supplement;
  return point;
}

}  // namespace oedo
