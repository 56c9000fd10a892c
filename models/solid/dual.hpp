#pragma once

#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

namespace oedo::solid {

/// A number with its derivatives by `Count` others, so that a tangent is exact and is not written out by hand.
template <int Count>
using Dual = Eigen::AutoDiffScalar<Eigen::Matrix<double, Count, 1>>;

}  // namespace oedo::solid
