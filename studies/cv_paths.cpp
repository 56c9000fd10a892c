#include "studies/cv_paths.hpp"

#include <algorithm>
#include <cmath>

#include "solver/initial_state.hpp"

namespace oedo::studies {
namespace {

constexpr std::size_t path_intervals = 40;

/// Times of consolidation that differ from the expected ones by more than this factor would change a design.
constexpr double notable_cv_ratio = 1.25;

double greatest_gain(const Solution& solution, std::size_t layer, double depth) {
  const auto distance = [&](const Slice& slice) {
    return slice.layer == layer ? std::abs(slice.depth - depth) : infinity;
  };
  const auto nearest = std::ranges::min_element(solution.slices, {}, distance) - solution.slices.begin();
  double greatest = 0;
  for (const StageResult& stage : solution.stages) {
    greatest =
        std::max(greatest, stage.end_gains.empty() ? stage.end.effective_stress - solution.initial.effective_stress
                                                   : stage.end_gains[static_cast<std::size_t>(nearest)]);
  }
  return greatest;
}

bool has_constant_k_from_cv(const Layer& layer) {
  return !layer.drained && !layer.has_constant_cv() &&
         !(std::isnan(layer.stated_cv[0]) && std::isnan(layer.stated_cv[1])) &&
         layer.vertical_permeability->respond(1, 1).log_slope == 0 &&
         std::isinf(layer.vertical_permeability->void_ratios().high);
}

}  // namespace

Range CvPath::range(std::size_t way) const {
  const auto [least, greatest] =
      std::ranges::minmax(transformed(points, [way](const Point& one) { return one.cv[way]; }));
  return {least, greatest};
}

double CvPath::mean(std::size_t way) const {
  double sum = 0;
  for (std::size_t i = 1; i < points.size(); ++i)
    sum += (points[i].cv[way] + points[i - 1].cv[way]) / 2 * (points[i].compression - points[i - 1].compression);
  const double whole = points.back().compression - points.front().compression;
  return whole > 0 ? sum / whole : points.front().cv[way];
}

std::vector<CvPath> cv_paths(const Problem& problem, const Solution& solution) {
  const InitialState initial(problem);
  std::vector<CvPath> paths;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const Layer& layer = problem.layers[i];
    if (layer.drained) continue;
    const InitialPoint start = initial.middle(i);
    const double end = start.stress + greatest_gain(solution, i, initial.top(i) + layer.thickness / 2);
    std::vector<double> stresses = transformed(indices_below(path_intervals + 1), [&](std::size_t j) {
      return std::lerp(start.stress, end, square(static_cast<double>(j) / path_intervals));
    });
    if (Range{start.stress, end, true}.contains(start.preconsolidation))
      append(stresses, {start.preconsolidation * (1 - 1e-6), start.preconsolidation});
    std::ranges::sort(stresses);
    CvPath& path = paths.emplace_back(CvPath{i});
    for (const double stress : stresses) {
      const compression::Response soil = layer.given_law().first_loading(start.loaded_to(stress * (1 + 1e-9)));
      const double e = start.void_ratio - soil.compression;
      const double volume = 1 + (problem.kinematics == Kinematics::finite ? e : start.void_ratio);
      CvPath::Point& point = path.points.emplace_back(CvPath::Point{stress, soil.compression});
      for (const std::size_t way : {0, 1}) {
        point.permeability[way] =
            permeability_at(problem, layer, static_cast<permeability::Direction>(way), start, stress, e);
        point.cv[way] = point.permeability[way] * volume / (problem.water_unit_weight * soil.tangent);
      }
    }
  }
  return paths;
}

Note cv_warning(const Problem& problem, const Solution& solution) {
  if (std::ranges::none_of(problem.layers, has_constant_k_from_cv)) return {};
  std::vector<std::size_t> layers;
  std::vector<double> given;
  std::vector<double> means;
  std::vector<double> ends;
  for (const CvPath& path : cv_paths(problem, solution)) {
    const Layer& layer = problem.layers[path.layer];
    const std::size_t way = std::isnan(layer.stated_cv[0]) && problem.drain ? 1 : 0;
    const double ratio = path.mean(way) / layer.stated_cv[way];
    if (!has_constant_k_from_cv(layer) || !(std::max(ratio, 1 / ratio) > notable_cv_ratio)) continue;
    layers.push_back(path.layer + 1);
    given.push_back(layer.stated_cv[way]);
    means.push_back(path.mean(way));
    ends.push_back(path.points.back().cv[way]);
  }
  if (layers.empty()) return {};
  return Note::warning(problem.is_ground() ? "cv-not-constant" : "cv-of-specimen-not-constant",
                       {{"layers", layers},
                        {"given", given, Measure::diffusivity},
                        {"mean", means, Measure::diffusivity},
                        {"last", ends, Measure::diffusivity}});
}

}  // namespace oedo::studies
