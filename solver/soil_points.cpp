#include "solver/soil_points.hpp"

namespace oedo {
namespace {

/// Turns a law's compression and tangent, which stand in `strain` and `compressibility`, into what their names say.
OEDO_VECTORISED void to_strain(SoilPoints& soil, ConstValues solids, ConstValues secondary_index, double log_time) {
  const double* initial_void_ratio = soil.initial_void_ratio.data();
  double* void_ratio = soil.void_ratio.data();
  double* strain = soil.strain.data();
  double* compressibility = soil.compressibility.data();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < solids.size(); ++i) {
    const double compression = strain[i] + secondary_index[i] * log_time;
    void_ratio[i] = initial_void_ratio[i] - compression;
    strain[i] = compression * solids[i];
    compressibility[i] *= solids[i];
  }
}

}  // namespace

SoilPoints::SoilPoints(const Problem& problem, const InitialState& initial, const std::vector<Place>& places)
    : kinked_(problem.any_law(&compression::Traits::kinked)) {
  const std::size_t count = places.size();
  for (auto* array : {&initial_void_ratio, &initial_stress, &curvature, &stress, &void_ratio, &strain, &compressibility,
                      &plastic, &plastic_tangent, &log_ocr_, &solids_, &secondary_index_, &remembers_peak_}) {
    array->resize(count);
  }
  if (!problem.free_strain()) vertical = {strain, strain};
  if (problem.drain) horizontal = {strain, strain};

  for (std::size_t i = 0; i < count; ++i) {
    const Layer& layer = problem.layers[places[i].layer];
    if (runs_.empty() || runs_.back().layer != &layer) runs_.push_back({&layer, i, 0});
    ++runs_.back().count;
    const InitialPoint point = initial.at(places[i].layer, places[i].depth);
    const compression::Traits traits = layer.compression->traits();
    initial_void_ratio[i] = point.void_ratio;
    initial_stress[i] = point.stress;
    solids_[i] = 1 / (1 + point.void_ratio);
    remembers_peak_[i] = traits.kinked ? 1 : 0;
    if (traits.logarithmic) {
      curvature[i] = traits.curvature;
      log_ocr_[i] = std::log(point.preconsolidation / point.stress);
    }
  }
}

void SoilPoints::compress(double rate_factor, ConstValues previous_plastic, ConstValues base_plastic,
                          double secondary_log_time) {
  const compression::Step step(rate_factor);
  for (const auto& [layer, i, count] : runs_) {
    layer->compression->respond(
        {count, &initial_void_ratio[i], &initial_stress[i], &log_ocr_[i], &stress[i], &previous_plastic[i],
         &base_plastic[i], &strain[i], &compressibility[i], &plastic[i], &plastic_tangent[i]},
        step);
  }
  to_strain(*this, solids_, secondary_index_, secondary_log_time);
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

void SoilPoints::begin_secondary(ConstValues plastic_now) {
  for (const auto& [layer, first, count] : runs_) {
    for (std::size_t i = first; i < first + count; ++i) {
      secondary_index_[i] = layer->compression->secondary_index(
          {initial_void_ratio[i], initial_stress[i], log_ocr_[i], stress[i], plastic_now[i], plastic_now[i]});
    }
  }
}

void SoilPoints::end_secondary(double log_time, Values plastic_now) {
  for (std::size_t i = 0; i < size(); ++i) {
    plastic_now[i] += secondary_index_[i] * log_time;
    secondary_index_[i] = 0;
  }
}

}  // namespace oedo
