#include "solver/segment.hpp"

#include <algorithm>
#include <cmath>

namespace oedo {
namespace {

/// The grading is the cosine of an angle that runs between these. An angle of 0 or pi is a graded end.
std::pair<double, double> angles(const Segment& segment) {
  return {segment.graded_begin ? 0 : pi / 2, segment.graded_end ? pi : pi / 2};
}

}  // namespace

double Segment::position(double s) const {
  if (s >= 1) return end;
  const auto [first, last] = angles(*this);
  const double fraction =
      first == last ? s : (std::cos(first) - std::cos(first + s * (last - first))) / (std::cos(first) - std::cos(last));
  return geometric ? begin * std::pow(end / begin, fraction) : begin + fraction * (end - begin);
}

double Segment::coordinate(double position) const {
  const auto [first, last] = angles(*this);
  const double fraction = std::clamp(
      geometric ? std::log(position / begin) / std::log(end / begin) : (position - begin) / (end - begin), 0.0, 1.0);
  if (first == last) return fraction;
  const double cosine = std::cos(first) - fraction * (std::cos(first) - std::cos(last));
  return (std::acos(std::clamp(cosine, -1.0, 1.0)) - first) / (last - first);
}

double Segment::coarseness(double s) const {
  const auto [first, last] = angles(*this);
  return std::sin(std::lerp(first, last, s));
}

bool is_symmetric(const Problem& problem) {
  const bool vacuum =
      std::any_of(problem.stages.begin(), problem.stages.end(), [](const Stage& stage) { return stage.vacuum > 0; });
  return problem.drainage == Drainage::both && problem.uniform_in_depth() && !vacuum;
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
  std::vector<Segment> segments;
  for (std::size_t layer = 0; layer < problem.layers.size(); ++layer) {
    double begin = initial.top(layer);
    const double bottom = initial.top(layer + 1);
    const double sliver = 1e-9 * height;
    for (const double end : {std::min(tip, problem.water_table), std::max(tip, problem.water_table), bottom}) {
      if (end != bottom && (end < begin + sliver || end > bottom - sliver)) continue;
      if (end == begin) continue;
      segments.push_back({.begin = begin,
                          .end = end,
                          .graded_begin = true,
                          .graded_end = true,
                          .layer = layer,
                          .share = std::sqrt(2 * (end - begin) / height),
                          .has_drain = (begin + end) / 2 < tip});
      begin = end;
    }
  }
  return segments;
}

}  // namespace oedo
