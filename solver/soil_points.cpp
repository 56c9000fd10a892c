#include "solver/soil_points.hpp"

#include <algorithm>

namespace oedo {
namespace {

/// Turns a law's compression and tangent, which stand in `strain` and `compressibility`, into what their names say.
OEDO_VECTORISED void to_strain(SoilPoints& soil, ConstValues solids, ConstValues softness, ConstValues secondary_index,
                               double log_time) {
  const double* initial_void_ratio = soil.initial_void_ratio.data();
  double* void_ratio = soil.void_ratio.data();
  double* strain = soil.strain.data();
  double* compressibility = soil.compressibility.data();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < solids.size(); ++i) {
    const double compression = softness[i] * (strain[i] + secondary_index[i] * log_time);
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

SoilPoints::SoilPoints(const Problem& problem, const InitialState& initial, const std::vector<Place>& places)
    : kinked_(problem.any_law(&compression::Traits::kinked)) {
  const std::size_t count = places.size();
  for (auto* array :
       {&initial_void_ratio, &initial_stress, &curvature, &curvature_per_stress, &stress, &void_ratio, &strain,
        &compressibility, &stress_offset, &log_ocr_, &solids_, &softness_, &secondary_index, &remembers_peak_}) {
    array->resize(count);
  }
  plastic = plastic_tangent = Array(problem.law_states() * count);
  const bool both_ways = problem.engine == Engine::axisymmetric;
  if (both_ways || !problem.free_strain()) vertical = {strain, strain};
  if (both_ways || problem.drain) horizontal = {strain, strain};

  compression::Traits traits;
  for (std::size_t i = 0; i < count; ++i) {
    const Layer& layer = problem.layers[places[i].layer];
    if (runs_.empty() || runs_.back().layer != &layer) {
      runs_.push_back({&layer, i, 0});
      traits = layer.compression->traits();
    }
    ++runs_.back().count;
    const InitialPoint point = initial.at(places[i].layer, places[i].depth);
    initial_void_ratio[i] = point.void_ratio;
    initial_stress[i] = point.stress;
    softness_[i] = places[i].softness;
    solids_[i] = 1 / (1 + point.void_ratio);
    remembers_peak_[i] = traits.kinked ? 1 : 0;
    curvature[i] = traits.curvature;
    curvature_per_stress[i] = traits.curvature_per_stress;
    stress_offset[i] = traits.stress_offset;
    log_ocr_[i] = point.loaded_to(0).log_ocr;
  }
}

void SoilPoints::set_stress(std::size_t first, std::size_t count, double load, ConstValues pressure) {
  find_stress(*this, first, count, load, pressure);
}

void SoilPoints::compress(double rate_factor, ConstValues previous_plastic, ConstValues base_plastic,
                          double secondary_log_time) {
  const compression::Step step(rate_factor);
  for (const auto& [layer, i, count] : runs_) {
    layer->compression->respond(
        {count, &initial_void_ratio[i], &initial_stress[i], &log_ocr_[i], &stress[i], &previous_plastic[i],
         &base_plastic[i], &strain[i], &compressibility[i], &plastic[i], &plastic_tangent[i], size()},
        step);
  }
  to_strain(*this, solids_, softness_, secondary_index, secondary_log_time);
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
