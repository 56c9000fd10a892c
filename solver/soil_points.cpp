#include "solver/soil_points.hpp"

#include <algorithm>
#include <cmath>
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
    : kinked_(problem.any_law(&compression::Traits::kinked)), primary_times_(std::move(primary_times)) {
  const std::size_t count = places.size();
  for (auto* array : {&initial_void_ratio, &initial_stress, &curvature, &curvature_per_stress, &stress, &void_ratio,
                      &strain, &compressibility, &stress_offset, &log_ocr_, &solids_, &softness_, &remembers_peak_}) {
    array->resize(count);
  }
  if (primary_times_) {
    kink_distance = kink_size = Array(count);
    primary_ = {kink_size, kink_size, kink_size, kink_size, kink_size};
  }
  plastic = plastic_tangent = Array(problem.law_states() * count);
  const bool both_ways = problem.engine == Engine::axisymmetric;
  if (both_ways || !problem.free_strain()) vertical = {strain, strain};
  if (both_ways || problem.drain) horizontal = {strain, strain};

  compression::Traits traits;
  for (std::size_t i = 0; i < count; ++i) {
    const Layer& layer = problem.layers[places[i].layer];
    if (runs_.empty() || runs_.back().layer != &layer) {
      traits = layer.compression->traits();
      runs_.push_back({&layer, i, 0, traits.is_hypothesis_a});
    }
    ++runs_.back().count;
    const InitialPoint point = initial.at(places[i].layer, places[i].depth);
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

void SoilPoints::find_primary_times(const Run& run) {
  for (std::size_t i = run.first; i < run.first + run.count; ++i) {
    const double added = stress[i] - initial_stress[i];
    if (!(added >= primary_.low[i] && added < primary_.high[i])) {
      const bool is_slight = !(added >= 1);
      const int power = is_slight ? 0 : std::min(std::ilogb(added), highest_power);
      const double load = std::ldexp(1, power);
      const double at_load = primary_times_(power, primary_.drain_works)[i];
      primary_.low[i] = is_slight ? -infinity : load;
      primary_.high[i] = is_slight ? load : 2 * load;
      primary_.slope[i] = is_slight ? 0 : (primary_times_(power + 1, primary_.drain_works)[i] - at_load) / load;
      primary_.intercept[i] = at_load - primary_.slope[i] * load;
    }
    primary_.value[i] = primary_.intercept[i] + primary_.slope[i] * added;
  }
}

void SoilPoints::compress(double rate_factor, ConstValues previous_plastic, ConstValues base_plastic,
                          bool drain_works) {
  if (std::exchange(primary_.drain_works, drain_works) != drain_works) primary_.high = primary_.low;
  const compression::Step step(rate_factor);
  for (const Run& run : runs_) {
    const std::size_t i = run.first;
    compression::Batch batch{run.count,           &initial_void_ratio[i],
                             &initial_stress[i],  &log_ocr_[i],
                             &stress[i],          &previous_plastic[i],
                             &base_plastic[i],    &strain[i],
                             &compressibility[i], &plastic[i],
                             &plastic_tangent[i], size()};
    if (run.is_hypothesis_a) {
      find_primary_times(run);
      batch.log_primary_time = &primary_.value[i];
      batch.log_primary_time_slope = &primary_.slope[i];
      batch.kink_distance = &kink_distance[i];
      batch.kink_size = &kink_size[i];
    }
    run.layer->compression->respond(batch, step);
  }
  to_strain(*this, solids_, softness_);
}

void SoilPoints::find_permeability() {
  for (const Run& run : runs_) {
    const auto find = [&, i = run.first](const permeability::Law& law, Permeability& out) {
      if (out.value.empty()) return;
      law.respond({run.count, &initial_void_ratio[i], &void_ratio[i], &out.value[i], &out.log_slope[i]});
    };
    find(*run.layer->vertical_permeability, vertical);
    find(*run.layer->horizontal_permeability, horizontal);
  }
}

}  // namespace oedo
