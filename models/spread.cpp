#include "models/spread.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <numbers>

#include "models/constants.hpp"

namespace oedo {
namespace {

double westergaard_depth(double z) {
  return z / std::numbers::sqrt2;
}

/// The solid angle that the triangle spans, seen from the depth z.
double solid_angle(double a, double b, double z) {
  const double distance = std::sqrt(a * a + b * b + z * z);
  return std::atan(a * b * (a * a + b * b) / ((distance + z) * (a * a * distance + z * b * b)));
}

}  // namespace

double strip_edge_share(Spread spread, double width, double z) {
  if (spread == Spread::westergaard) return std::atan(width / westergaard_depth(z)) / pi;
  const double square_distance = width * width + z * z;
  if (spread != Spread::buisman) return (std::atan(width / z) + width * z / square_distance) / pi;
  const double sine = width / std::sqrt(square_distance);
  return sine * (3 - sine * sine) / 4;
}

/// It is 1 - cos^n of the angle between the axis and the rim, written so that a small circle keeps its digits.
double circle_axis_share(Spread spread, double square_radius, double z) {
  if (spread == Spread::westergaard) z = westergaard_depth(z);
  const double square_sine = square_radius / (square_radius + z * z);
  if (spread == Spread::buisman) return square_sine * (2 - square_sine);
  const double cosine = z / std::sqrt(square_radius + z * z);
  return square_sine * (spread == Spread::westergaard ? 1 / (1 + cosine) : 1 + cosine * cosine / (1 + cosine));
}

/// Each piece of the rim adds the share of a circle through it, times the angle that it spans. The substitution draws
/// the points of the quadrature toward the nearest piece.
double circle_share(Spread spread, double radius, double distance, double z) {
  if (distance == 0) return circle_axis_share(spread, square(radius), z);
  const double gap = radius - distance;
  const double scale = std::min(std::hypot(gap, z) / std::sqrt(radius * distance + 1e-300), 1.0);
  const auto along_rim = [&](double t) {
    const double growth = std::exp(t);
    const double bow = 2 * square(std::sin(scale * (growth - 1 / growth) / 4));
    const double square_distance = square(gap) + 2 * radius * distance * bow;
    return circle_axis_share(spread, square_distance, z) * radius * (gap + distance * bow) / square_distance * scale *
           (growth + 1 / growth) / 2;
  };
  const double end = std::asinh(pi / scale);
  const int parts = 1 + static_cast<int>(end / 2.5);
  double sum = 0;
  for (int i = 0; i < parts; ++i)
    sum += boost::math::quadrature::gauss<double, 10>::integrate(along_rim, end * i / parts, end * (i + 1) / parts);
  return sum / pi;
}

/// The integral of circle_axis_share() over the angle at the corner, divided by 2 pi.
double triangle_share(Spread spread, double a, double b, double z) {
  if (a == 0 || b == 0) return 0;
  if (spread == Spread::westergaard) return solid_angle(a, b, westergaard_depth(z)) / (2 * pi);
  const double square_slant = a * a + z * z;
  if (spread != Spread::buisman)
    return (solid_angle(a, b, z) + a * b * z / (square_slant * std::sqrt(square_slant + b * b))) / (2 * pi);
  const double slant = std::sqrt(square_slant);
  const double half_square_cosine = z * z / (2 * square_slant);
  return a *
         ((1 + half_square_cosine) * std::atan(b / slant) / slant + half_square_cosine * b / (square_slant + b * b)) /
         (2 * pi);
}

}  // namespace oedo
