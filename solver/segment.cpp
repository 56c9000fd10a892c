#include "solver/segment.hpp"

#include <algorithm>
#include <cmath>

#include "models/lists.hpp"
#include "solver/loading/added_stress.hpp"
#include "solver/surface_layer.hpp"

namespace oedo {
namespace {

/// The plain grading serves for a layer of change that is thinner than its segment by up to this.
constexpr double resolved_thinness = 30;
constexpr double most_sharpness = 12;

/// The grading is the cosine of an angle that runs between these. An angle of 0 or pi is a graded end.
std::pair<double, double> angles(const Segment& segment) {
  return {segment.graded_begin ? 0 : pi / 2, segment.graded_end ? pi : pi / 2};
}

/// Draws a cosine toward its ends, by about exp(sharpness).
double sharpened(double cosine, double sharpness) {
  return sharpness > 0 ? std::tanh(sharpness / 2 * cosine) / std::tanh(sharpness / 2) : cosine;
}

double unsharpened(double cosine, double sharpness) {
  return sharpness > 0 ? std::atanh(cosine * std::tanh(sharpness / 2)) / (sharpness / 2) : cosine;
}

/// The layer in which vertical flow is felt grows no thicker than this, since the drain takes the water beyond it.
double steady_boundary_layer(const Problem& problem, const Layer& layer, const InitialPoint& start) {
  using enum permeability::Direction;
  const UnitCell& cell = problem.drain->cell;
  const auto of = [&](permeability::Direction way) { return initial_permeability(problem, layer, way, start); };
  return cell.outer_radius * std::sqrt(cell.mu() / 2 * of(vertical) / of(horizontal));
}

/// The depths within layers at which the solution has a kink or a jump.
std::vector<double> inner_borders(const Problem& problem, double tip) {
  constexpr std::size_t most = 6;
  std::vector<double> borders{tip, problem.water_table};
  for (const Stage& stage : problem.stages) {
    if (stage.water_table && borders.size() < most) borders.push_back(*stage.water_table);
  }
  append(borders, depths_of_jumps(problem));
  if (problem.drain) borders.push_back(problem.drain->top);
  return borders;
}

}  // namespace

std::size_t Segment::elements(std::size_t cells, std::size_t refinement) const {
  // A segment with no share is one along which nothing varies.
  return share > 0 ? refinement * std::max<std::size_t>(std::lround(share * static_cast<double>(cells)), 1) : 1;
}

double Segment::position(double s) const {
  if (s >= 1) return end;
  const auto [first, last] = angles(*this);
  const double fraction = first == last
                              ? s
                              : (std::cos(first) - sharpened(std::cos(first + s * (last - first)), sharpness)) /
                                    (std::cos(first) - std::cos(last));
  return geometric ? begin * std::pow(end / begin, fraction) : begin + fraction * (end - begin);
}

double Segment::coordinate(double position) const {
  const auto [first, last] = angles(*this);
  const double fraction = std::clamp(
      geometric ? std::log(position / begin) / std::log(end / begin) : (position - begin) / (end - begin), 0.0, 1.0);
  if (first == last) return fraction;
  const double cosine = unsharpened(std::cos(first) - fraction * (std::cos(first) - std::cos(last)), sharpness);
  return (std::acos(std::clamp(cosine, -1.0, 1.0)) - first) / (last - first);
}

double Segment::coarseness(double s) const {
  const auto [first, last] = angles(*this);
  return std::sin(std::lerp(first, last, s));
}

LineMesh::LineMesh(const std::vector<Segment>& segments, std::size_t cells, std::size_t refinement)
    : edges{segments.front().begin} {
  for (const Segment& segment : segments) {
    const std::size_t count = segment.elements(cells, refinement);
    of_cell.insert(of_cell.end(), count, segment);
    for (std::size_t i = 1; i <= count; ++i)
      edges.push_back(segment.position(static_cast<double>(i) / static_cast<double>(count)));
  }
}

std::size_t LineMesh::cell_at(double position) const {
  return static_cast<std::size_t>(std::lower_bound(edges.begin() + 1, edges.end() - 1, position) - edges.begin() - 1);
}

void resolve_boundary_layers(std::vector<Segment>& segments, const Problem& problem, const InitialState& initial,
                             const MeshTarget& target) {
  // Beside a drain, vertical flow is a small part of the whole. If its layer is too thin, all meshes agree in missing
  // it.
  const bool beside_drain = problem.drain && !problem.free_strain();
  if (std::isinf(target.time) && !beside_drain) return;
  const double time = beside_drain ? std::min(target.time, LoadBound(problem).duration) : target.time;
  for (Segment& segment : segments) {
    const Layer& layer = problem.layers[segment.layer];
    if (layer.drained) continue;
    const InitialPoint start = initial.at(segment.layer, problem.free_strain() ? 0 : (segment.begin + segment.end) / 2);
    const auto way = problem.free_strain() ? permeability::Direction::horizontal : permeability::Direction::vertical;
    double slowest = infinity;
    for (const double share : {0.0, 0.3, 1.0}) {
      const double stress = start.stress + share * target.load;
      const compression::Response soil = start.soil(layer).compression->first_loading(start.loaded_to(stress));
      const double permeability =
          permeability_at(problem, layer, way, start, stress, start.void_ratio - soil.compression);
      slowest = std::fmin(slowest, permeability * (1 + start.void_ratio) / (problem.water_unit_weight * soil.tangent));
    }
    const double length =
        segment.geometric ? segment.begin * std::log(segment.end / segment.begin) : segment.end - segment.begin;
    double thickness = std::sqrt(slowest * time);
    if (beside_drain && segment.has_drain)
      thickness = std::min(thickness, steady_boundary_layer(problem, layer, start));
    segment.sharpness = std::clamp(std::log(length / thickness / resolved_thinness), 0.0, most_sharpness);
  }
}

bool is_symmetric(const Problem& problem) {
  return problem.drainage == Drainage::both && problem.uniform_in_depth() && !problem.has_vacuum();
}

std::vector<Segment> radial_segments(const UnitCell& cell) {
  if (cell.drains_at_rim()) return {{.end = cell.outer_radius, .graded_end = true}};
  const Segment whole{.begin = cell.drain_radius, .end = cell.outer_radius, .graded_begin = true, .geometric = true};
  Segment smeared = whole;
  smeared.resistance = cell.smear_ratio;
  smeared.softness = cell.smear_softness;
  if (cell.smear_radius <= cell.drain_radius) return {whole};
  if (cell.smear_radius >= cell.outer_radius) return {smeared};
  Segment undisturbed = whole;
  smeared.end = undisturbed.begin = cell.smear_radius;
  smeared.graded_end = true;
  return {smeared, undisturbed};
}

std::vector<Segment> section_segments(const Problem& problem) {
  if (!problem.drain) return {{.end = problem.section_radius(), .share = 0}};
  return radial_segments(problem.drain->cell);
}

std::vector<Segment> vertical_segments(const Problem& problem, const InitialState& initial, bool half) {
  const double height = problem.height();
  if (problem.uniform_in_depth()) {
    return {
        {.end = half ? height / 2 : height,
         .graded_begin = problem.top_drains(),
         .graded_end = problem.bottom_drains() && !half,
         .share = problem.drainage == Drainage::none ? 0.0 : (problem.drainage == Drainage::both && !half ? 2.0 : 1.0),
         .has_drain = problem.drain.has_value()}};
  }

  // Any border may act as a drained face for the tighter soil beside it, so all are graded. A share that goes as the
  // root of the thickness gives every border the same size of cell.
  const double tip = problem.drain ? problem.drain->length : 0;
  const std::vector<double> borders = inner_borders(problem, tip);
  std::vector<Segment> segments;
  for (std::size_t layer = 0; layer < problem.layers.size(); ++layer) {
    double begin = initial.top(layer);
    const double bottom = initial.top(layer + 1);
    const double surface_layer = initial.surface_layer_bottom(layer);
    // Below a surface layer, strain goes as the logarithm of depth.
    const double fading = surface_layer > begin
                              ? std::max(surface_layer, std::min(300 * surface_layer, (4 * begin + bottom) / 5))
                              : begin;
    std::vector<double> ends = borders;
    ends.insert(ends.end(), {surface_layer, fading});
    std::sort(ends.begin(), ends.end());
    ends.push_back(bottom);
    const double sliver = 1e-9 * height;
    for (const double end : ends) {
      if (end != bottom && (end < begin + sliver || end > bottom - sliver)) continue;
      if (end == begin) continue;
      const bool fades = begin >= surface_layer && end <= fading && end > 2 * begin;
      segments.push_back(
          {.begin = begin,
           .end = end,
           .graded_begin = true,
           .graded_end = true,
           .geometric = fades,
           .layer = layer,
           .share = std::max(std::sqrt(2 * (end - begin) / height), fades ? std::log(end / begin) / 5 : 0),
           .has_drain = (begin + end) / 2 < tip && (begin + end) / 2 > problem.drain->top});
      begin = end;
    }
  }
  return segments;
}

}  // namespace oedo
