#include "models/footprint.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

namespace oedo {
namespace {

struct Share {
  double value;
  double integral;  ///< Over the width.
};

/// Under the edge of a uniform strip of width a.
Share strip_share(Spread spread, double a, double z) {
  const double square_distance = a * a + z * z;
  if (spread == Spread::boussinesq) {
    const double angle = std::atan(a / z);
    return {(angle + a * z / square_distance) / pi, a * angle / pi};
  }
  const double distance = std::sqrt(square_distance);
  const double sine = a / distance;
  return {sine * (3 - sine * sine) / 4, (2 * distance - z * z / distance) / 4};
}

/// On the axis of a uniform circle of radius a, the share is 1 - cos^n.
double axis_share(Spread spread, double square_radius, double z) {
  const double square_sine = square_radius / (square_radius + z * z);
  if (spread == Spread::buisman) return square_sine * (2 - square_sine);
  const double cosine = z / std::sqrt(square_radius + z * z);
  return square_sine * (1 + cosine * cosine / (1 + cosine));
}

double axis_integral(Spread spread, double a, double z) {
  if (spread == Spread::boussinesq) return a - z * a / std::hypot(a, z);
  return a - z / 2 * (std::atan(a / z) + a * z / (a * a + z * z));
}

/// Off the axis, each piece of the rim adds the share of a circle through it, times the angle that it spans. The
/// substitution draws the points toward the nearest piece.
double circle_share(Spread spread, double a, double x, double z) {
  const double scale = std::min(std::hypot(a - x, z) / std::sqrt(a * x + 1e-300), 1.0);
  const auto along_rim = [&](double t) {
    const double bow = 2 * square(std::sin(scale * std::sinh(t) / 2));
    const double square_distance = square(a - x) + 2 * a * x * bow;
    return axis_share(spread, square_distance, z) * a * (a - x + x * bow) / square_distance * scale * std::cosh(t);
  };
  const double end = std::asinh(pi / scale);
  const int parts = 1 + static_cast<int>(end / 2.5);
  double sum = 0;
  for (int i = 0; i < parts; ++i)
    sum += boost::math::quadrature::gauss<double, 10>::integrate(along_rim, end * i / parts, end * (i + 1) / parts);
  return sum / pi;
}

}  // namespace

double Footprint::half_width_at(double above_base) const {
  return std::max(half_width - side_slope * std::min(above_base, height), 0.0);
}

Influence::Influence(const Footprint& footprint, double offset, double depth)
    : footprint_(footprint), offset_(std::abs(offset)), depth_(std::max(depth, 1e-9)) {
  if (footprint.shape == Footprint::Shape::wide) return;
  if (footprint.shape == Footprint::Shape::circle && offset_ > 0) tabulate();
  base_ = uniform(footprint.half_width);
}

/// The share changes fastest as the rim passes over the point, so the radii crowd there.
void Influence::tabulate() {
  const auto share = [&](double radius) { return circle_share(footprint_.spread, radius, offset_, depth_); };
  const auto stretched = [&](double radius) { return std::asinh((radius - offset_) / depth_); };
  const double first = stretched(footprint_.half_width_at(std::min(footprint_.height, 1e9)));
  const double last = stretched(footprint_.half_width);
  const int intervals = last - first > 1e-9 ? std::max(8, static_cast<int>((last - first) / 0.1)) : 0;
  for (int i = 0; i <= intervals; ++i) {
    const double radius =
        std::max(offset_ + depth_ * std::sinh(std::lerp(first, last, i / std::max<double>(intervals, 1))), 0.0);
    Uniform row{radius, share(radius)};
    if (i > 0) {
      const Uniform& before = table_.back();
      const double middle = share((before.half_width + radius) / 2);
      row.integral = before.integral + (radius - before.half_width) * (before.share + 4 * middle + row.share) / 6;
    }
    table_.push_back(row);
  }
}

Influence::Uniform Influence::uniform(double half_width) const {
  const Spread spread = footprint_.spread;
  if (footprint_.shape == Footprint::Shape::strip) {
    const Share near = strip_share(spread, half_width - offset_, depth_);
    const Share far = offset_ == 0 ? near : strip_share(spread, half_width + offset_, depth_);
    return {half_width, near.value + far.value, near.integral + far.integral};
  }
  if (table_.empty())
    return {half_width, axis_share(spread, square(half_width), depth_), axis_integral(spread, half_width, depth_)};
  if (table_.size() == 1) return {half_width, table_.front().share, half_width * table_.front().share};

  // Hermite's cubic for the integral, and its slope.
  const auto right = std::partition_point(table_.begin() + 1, table_.end() - 1,
                                          [&](const Uniform& row) { return row.half_width < half_width; });
  const Uniform& left = *(right - 1);
  const double length = right->half_width - left.half_width;
  const double t = (half_width - left.half_width) / length;
  const double mean = (right->integral - left.integral) / length;
  const double second = 3 * mean - 2 * left.share - right->share;
  const double third = left.share + right->share - 2 * mean;
  return {half_width, left.share + t * (2 * second + 3 * t * third),
          left.integral + length * t * (left.share + t * (second + t * third))};
}

/// A fill is a stack of uniform loads, each narrower than the last.
Influence::Value Influence::operator()(double thickness) const {
  if (footprint_.shape == Footprint::Shape::wide) return {thickness, 1};
  const double sloped = std::min(thickness, footprint_.height);
  if (footprint_.side_slope * sloped <= 1e-8 * footprint_.half_width) return {thickness * base_.share, base_.share};
  const Uniform top = uniform(footprint_.half_width_at(thickness));
  return {(base_.integral - top.integral) / footprint_.side_slope + (thickness - sloped) * top.share, top.share};
}

}  // namespace oedo
