#pragma once

// The vertical stress in a half-space under a uniform pressure, as a share of that pressure. A point load P gives
//     stress = n P z^n / (2 pi R^(n + 2)),
// with n = 3 for Boussinesq and n = 4 for Buisman, whose soil is stiffer with depth. Westergaard's soil cannot strain
// sideways. For a Poisson's ratio of zero it has n = 1, with z / sqrt(2) in place of z.
namespace oedo {

/// `two_to_one` is a rule for whole shapes, and has no point load. The functions here take it as Boussinesq's.
enum class Spread { boussinesq, buisman, westergaard, two_to_one };

/// At a depth z under the edge of a strip of this width. It has the sign of the width.
double strip_edge_share(Spread spread, double width, double z);

/// On the axis of a circle.
double circle_axis_share(Spread spread, double square_radius, double z);

/// At any distance from the axis of a circle.
double circle_share(Spread spread, double radius, double distance, double z);

/// Under the corner (0, 0) of the right triangle with the further corners (a, 0) and (a, b). It has the sign of a b.
double triangle_share(Spread spread, double a, double b, double z);

}  // namespace oedo
