#pragma once

#include "solver/initial_state.hpp"

namespace oedo {

/// The permeability that keeps cv constant at one point: k = cv mv gamma_w.
///
/// mv is the tangent of the law. That of a law that creeps depends on the time step, so it is taken on the
/// first-loading curve, at the point's void ratio.
///
/// mv jumps at yield and on unloading, and so does k. So k is given as that of the virgin line, which is smooth, times
/// a factor. Between two points the factor is its mean over the stresses that lie between them, which is Kirchhoff's
/// transformation. The flow is then continuous in the stresses, and a front of yielding need not be resolved.
class ConstantCv {
 public:
  /// A factor on the virgin k, and its derivatives by the effective stresses of two points.
  struct Factor {
    double value = 1;
    double by_first = 0;
    double by_second = 0;
  };

  ConstantCv(const Problem& problem, const Layer& soil, const InitialPoint& start);

  /// Takes the state that the law has just given.
  void follow(double stress, double previous_plastic, double compression, double tangent);

  /// On the virgin line, or on its extension below yield. `softness` multiplies the law's compression.
  [[nodiscard]] permeability::Response virgin(permeability::Direction direction, double void_ratio,
                                              double softness) const;

  /// The point's own k.
  [[nodiscard]] permeability::Response own(permeability::Direction direction, double void_ratio, double softness) const;

  /// On the way to the next point, where the excess pressure is less by `drop`.
  ///
  /// Soil that has been unloaded has a low mv. With a k to match, it would seal off soil that is still consolidating,
  /// which no real soil does. So it keeps the virgin k by `virgin_share`: the share of the column's coming movement
  /// that is virgin.
  [[nodiscard]] Factor toward(const ConstantCv& next, permeability::Direction direction, double drop,
                              double virgin_share) const;

  /// Roughly the virgin and the elastic change in void ratio that losing this excess pressure would bring.
  [[nodiscard]] std::array<double, 2> to_come(double pressure) const;

 private:
  /// Moves point_ to the stress at which the first-loading curve has this compression, and returns its tangent there.
  double find_on_curve(double compression);

  const compression::Law* law_;
  compression::Traits traits_;
  compression::Point point_;
  std::array<permeability::Coefficients, 2> coefficients_;  ///< In the order of Direction.
  double water_unit_weight_;
  bool is_finite_;
  double preconsolidation_;  ///< The initial one.
  double least_way_;         ///< The change of stress over which k passes from one value to the other [kPa].
  double first_ratio_;       ///< The elastic tangent over the virgin one, there.

  double tangent_ = 0;  ///< Of the law, or of its first-loading curve.
  double virgin_tangent_ = 0;
  double virgin_change_ = 0;      ///< The derivative of its logarithm by the stress.
  double tangent_of_change_ = 0;  ///< When that was found.
  double elastic_ratio_ = 1;
  double past_yield_ =
      0;  ///< The greatest stress so far less the initial preconsolidation pressure, once it has passed that.
  double unloading_ = 0;      ///< That stress less the present one.
  double stress_change_ = 1;  ///< Of the stress on the first-loading curve, by the real one.
};

}  // namespace oedo
