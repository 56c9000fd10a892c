#include "solver/column/mesh.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::column {
namespace {

/// The fewest cells in a segment: enough for cubic interpolation.
constexpr std::size_t fewest_cells = 4;

/// The grading is the cosine of an angle that runs between these. An angle of 0 or pi is a graded end.
std::pair<double, double> angles(const Segment& segment) {
  return {segment.graded_begin ? 0 : pi / 2, segment.graded_end ? pi : pi / 2};
}

std::vector<Segment> radial_segments(const Problem& problem) {
  const UnitCell& cell = problem.drain->cell;
  return {{.begin = cell.drain_radius, .end = cell.outer_radius, .graded_begin = true, .geometric = true}};
}

std::vector<Segment> vertical_segments(const Problem& problem, bool mirrored) {
  if (mirrored) return {{.end = problem.height() / 2, .graded_begin = true}};
  return {{.end = problem.height(),
           .graded_begin = problem.top_drains(),
           .graded_end = problem.bottom_drains(),
           .share = problem.drainage == Drainage::none ? 0.0 : 1.0}};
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

Mesh::Mesh(const Problem& problem, std::size_t cells, bool extrapolate)
    : radial(problem.free_strain()),
      mirrored(problem.drainage == Drainage::both),
      segments(radial ? radial_segments(problem) : vertical_segments(problem, mirrored)) {
  add_level(problem, cells, 1);
  if (!extrapolate) return;
  add_level(problem, cells, 2);
  add_level(problem, cells, 4);

  // The result is (4 fine - middle) / 3. It differs from the same formula on the two coarser meshes by 15 times its
  // error where the solution is smooth, and by about 3 times where a yield front makes the error erratic.
  constexpr double divisor = 4;
  levels[0].weight = 0;
  levels[1].weight = -1.0 / 3;
  levels[2].weight = 4.0 / 3;
  levels[0].error_weight = 1.0 / 3 / divisor;
  levels[1].error_weight = -5.0 / 3 / divisor;
  levels[2].error_weight = 4.0 / 3 / divisor;
}

void Mesh::add_level(const Problem& problem, std::size_t cells, std::size_t refinement) {
  // `enclosed(x)` is the volume up to x, and `path(a, b)` the integral of distance over area.
  const auto path = [&](double from, double to) { return radial ? std::log(to / from) : to - from; };
  const auto enclosed = [&](double x) { return radial ? x * x / 2 : x; };
  const double body = enclosed(segments.back().end) - enclosed(segments.front().begin);
  const double scale = problem.water_unit_weight * body;
  const bool equal_strain_drain = problem.drain && !radial;
  const double drain_conductance =
      equal_strain_drain
          ? 2 / (problem.water_unit_weight * square(problem.drain->cell.outer_radius) * problem.drain->cell.mu())
          : 0;

  Level level{.cells = {.first = size()}};
  for (const Segment& segment : segments) {
    const auto share = static_cast<std::size_t>(std::lround(segment.share * static_cast<double>(cells)));
    const std::size_t count = refinement * std::max(share, fewest_cells);
    level.segments.push_back({size(), count});
    const auto [first_angle, last_angle] = angles(segment);
    double before = segment.begin;
    for (std::size_t i = 0; i < count; ++i) {
      const double after = segment.position(static_cast<double>(i + 1) / static_cast<double>(count));
      const double s = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
      const double centre = segment.position(s);
      joined.push_back(size() == level.cells.first ? 0 : 1);
      places.push_back({segment.layer, radial ? 0 : centre});
      volume.push_back((enclosed(after) - enclosed(before)) / body);
      norm_weight.push_back(volume.back() * std::min(1.0, square(4 * std::sin(std::lerp(first_angle, last_angle, s)))));
      resistance_before.push_back(scale * path(before, centre));
      resistance_after.push_back(scale * path(centre, after));
      if (equal_strain_drain) drain.push_back(volume.back() * drain_conductance);
      before = after;
    }
  }
  level.cells.count = size() - level.cells.first;
  outlet.resize(size());
  if (radial || problem.top_drains()) outlet[level.cells.first] = 1 / resistance_before[level.cells.first];
  if (!mirrored && problem.bottom_drains()) outlet.back() = 1 / resistance_after.back();
  levels.push_back(std::move(level));
}

}  // namespace oedo::column
