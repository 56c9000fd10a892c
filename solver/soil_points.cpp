#include "solver/soil_points.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace oedo {
namespace {

/// 2^25 kPa is above any stress that a run may reach.
constexpr int highest_power = 25;

/// Turns a law's compression and tangent, which stand in `strain` and `compressibility`, into what their names say.
OEDO_VECTORISED void to_strain(SoilPoints& soil, ConstValues solids, ConstValues softness) {
  const double* initial_void_ratio = soil.initial_void_ratio.data();
  double* void_ratio = soil.void_ratio.data();
  double* strain = soil.strain.data();
  double* compressibility = soil.compressibility.data();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < solids.size(); ++i) {
    const double compression = softness[i] * strain[i];
    void_ratio[i] = initial_void_ratio[i] - compression;
    strain[i] = compression * solids[i];
    compressibility[i] *= softness[i] * solids[i];
  }
}

OEDO_VECTORISED void find_stress(SoilPoints& soil, std::size_t first, std::size_t count, double load,
                                 ConstValues pressure) {
  OEDO_INDEPENDENT
  for (std::size_t i = first; i < first + count; ++i) soil.stress[i] = soil.initial_stress[i] + (load - pressure[i]);
}

}  // namespace

SoilPoints::SoilPoints(const Problem& problem, const InitialState& initial, const std::vector<Place>& places,
                       PrimaryTimes primary_times)
    : kinked_(problem.is_kinked()), primary_times_(std::move(primary_times)) {
  const std::size_t count = places.size();
  for (auto* array : {&initial_void_ratio, &initial_stress, &curvature, &curvature_per_stress, &stress, &void_ratio,
                      &strain, &compressibility, &stress_offset, &log_ocr_, &solids_, &softness_, &remembers_peak_}) {
    array->resize(count);
  }
  if (primary_times_) {
    kink_distance = kink_size = log_primary_time_ = log_primary_time_slope_ = Array(count);
    primary_lines_.fill(std::vector<PrimaryLine>(count));
  }
  plastic = plastic_tangent = Array(problem.law_states() * count);
  const bool both_ways = problem.engine == Engine::axisymmetric;
  if (both_ways || !problem.free_strain()) vertical = {strain, strain};
  if (both_ways || problem.drain) horizontal = {strain, strain};

  if (problem.engine == Engine::column)
    along_column_ = problem.free_strain() ? permeability::Direction::horizontal : permeability::Direction::vertical;

  compression::Traits traits;
  for (std::size_t i = 0; i < count; ++i) {
    const InitialPoint point = initial.at(places[i].layer, places[i].depth);
    const Layer& layer = point.soil(problem.layers[places[i].layer]);
    if (runs_.empty() || runs_.back().layer != &layer) {
      traits = layer.compression->traits();
      runs_.push_back(
          {&layer, i, 0, traits.is_hypothesis_a ? layer.given_law().creep()->spacing() : 0, point.own_soil});
    }
    ++runs_.back().count;
    if (layer.has_constant_cv()) {
      constant_cv.resize(count);
      constant_cv[i].emplace(problem, layer, point);
    }
    initial_void_ratio[i] = point.void_ratio;
    initial_stress[i] = point.stress;
    softness_[i] = places[i].softness;
    solids_[i] = 1 / (1 + point.void_ratio);
    remembers_peak_[i] = traits.kinked || traits.is_hypothesis_a ? 1 : 0;
    curvature[i] = traits.curvature;
    curvature_per_stress[i] = traits.curvature_per_stress;
    stress_offset[i] = traits.stress_offset;
    log_ocr_[i] = point.loaded_to(0).log_ocr;
  }
}

void SoilPoints::set_stress(std::size_t first, std::size_t count, double load, ConstValues pressure) {
  find_stress(*this, first, count, load, pressure);
}

void SoilPoints::dig_out(double floor, const std::vector<Place>& places) {
  // Their compressibility must stay above zero, since it is a divisor.
  for (std::size_t i = 0; floor > 0 && i < places.size(); ++i) {
    if (places[i].depth < floor) softness_[i] = 1e-12;
  }
}

SoilPoints::PrimaryLine SoilPoints::find_primary_line(std::size_t point, double added, bool drain_works) const {
  if (!(added >= 1)) return {-infinity, 1, primary_times_(0, drain_works)[point], 0};
  const int power = std::min(std::ilogb(added), highest_power);
  const double load = std::ldexp(1, power);
  const double at_load = primary_times_(power, drain_works)[point];
  const double slope = (primary_times_(power + 1, drain_works)[point] - at_load) / load;
  return {load, 2 * load, at_load - slope * load, slope};
}

inline std::pair<double, double> SoilPoints::primary_time_at(std::size_t point, bool drain_works) {
  PrimaryLine& line = primary_lines_[drain_works ? 1 : 0][point];
  const double added = stress[point] - initial_stress[point];
  if (!(added >= line.low && added < line.high)) [[unlikely]]
    line = find_primary_line(point, added, drain_works);
  return {line.intercept + line.slope * added, line.slope};
}

/// A drain that comes late shortens t_p only as far as the soil has primary consolidation left to make:
///     1 / t_p = (1 - share) / (t_p without it) + share / (t_p with it)
///     share = (1 - (stress at its date / stress)^(1 / spacing))^2
void SoilPoints::find_primary_times(const Run& run, bool drain_works) {
  for (std::size_t i = run.first; i < run.first + run.count; ++i)
    std::tie(log_primary_time_[i], log_primary_time_slope_[i]) = primary_time_at(i, drain_works);
  if (!drain_works || log_ratio_at_drain_.empty()) return;
  for (std::size_t i = run.first; i < run.first + run.count; ++i) {
    const double borne = stress[i] + stress_offset[i];
    const double risen = std::log(borne / (initial_stress[i] + stress_offset[i])) - log_ratio_at_drain_[i];
    const double made = std::exp(-std::max(risen, 0.0) / run.spacing);
    const double share = square(1 - made);
    const auto [log_without, slope_without] = primary_time_at(i, false);
    const double quicker = std::exp(log_without - log_primary_time_[i]);
    const double rate = 1 + share * (quicker - 1);
    const double rate_slope = 2 * (1 - made) * made / (run.spacing * borne) * (quicker - 1) +
                              share * quicker * (slope_without - log_primary_time_slope_[i]);
    log_primary_time_[i] = log_without - std::log(rate);
    log_primary_time_slope_[i] = slope_without - rate_slope / rate;
  }
}

void SoilPoints::install_drain(ConstValues plastic_then) {
  if (!primary_times_) return;
  const ConstValues log_ratios = plastic_then.subspan(compression::log_ratio_state * size(), size());
  log_ratio_at_drain_.assign(log_ratios.begin(), log_ratios.end());
}

void SoilPoints::compress(double rate_factor, ConstValues previous_plastic, ConstValues base_plastic,
                          bool drain_works) {
  const compression::Step step(rate_factor);
  for (const Run& run : runs_) {
    const std::size_t i = run.first;
    compression::Batch batch{run.count,           &initial_void_ratio[i],
                             &initial_stress[i],  &log_ocr_[i],
                             &stress[i],          &previous_plastic[i],
                             &base_plastic[i],    &strain[i],
                             &compressibility[i], &plastic[i],
                             &plastic_tangent[i], size()};
    if (run.spacing > 0) {
      find_primary_times(run, drain_works);
      batch.log_primary_time = &log_primary_time_[i];
      batch.log_primary_time_slope = &log_primary_time_slope_[i];
      batch.kink_distance = &kink_distance[i];
      batch.kink_size = &kink_size[i];
    }
    run.layer->compression->respond(batch, step);
  }
  for (std::size_t i = 0; i < constant_cv.size(); ++i) {
    if (std::optional<ConstantCv>& point = constant_cv[i])
      point->follow(stress[i], previous_plastic[i], strain[i], compressibility[i]);
  }
  to_strain(*this, solids_, softness_);
}

void SoilPoints::find_permeability() {
  for (const auto& [way, out] :
       {std::pair{permeability::Direction::vertical, &vertical}, {permeability::Direction::horizontal, &horizontal}}) {
    if (out->value.empty()) continue;
    for (const Run& run : runs_) {
      const std::size_t i = run.first;
      run.layer->permeability_law(way).respond(
          {run.count, &initial_void_ratio[i], &void_ratio[i], &out->value[i], &out->log_slope[i]});
    }
    find_constant_cv(way, *out);
  }
}

void SoilPoints::find_constant_cv(permeability::Direction direction, Permeability& out) const {
  for (std::size_t i = 0; i < constant_cv.size(); ++i) {
    const std::optional<ConstantCv>& point = constant_cv[i];
    if (!point) continue;
    const permeability::Response found = direction == along_column_
                                             ? point->virgin(direction, void_ratio[i], softness_[i])
                                             : point->own(direction, void_ratio[i], softness_[i]);
    out.value[i] = found.permeability;
    out.log_slope[i] = found.log_slope;
  }
}

}  // namespace oedo
