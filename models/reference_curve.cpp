#include "models/reference_curve.hpp"

#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

struct ReferenceCurve {
  std::shared_ptr<const Law> law;
  double shift;
  bool creeps_after_primary;

  [[nodiscard]] Traits traits() const {
    Traits own = law->traits();
    own.kinked = own.kinked || own.creeps;
    own.creeps = false;
    own.creeps_after_primary = creeps_after_primary;
    return own;
  }

  [[nodiscard]] Response respond(Point point, const Step& /*step*/) const {
    point.stress /= shift;
    point.initial_stress /= shift;
    point.log_ocr = std::max(point.log_ocr + std::log(shift), 0.0);
    Response response = law->first_loading(point);
    response.tangent /= shift;
    response.plastic_tangent /= shift;
    return response;
  }

  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    return law->own_void_ratio(stress, preconsolidation);
  }

  [[nodiscard]] Secondary secondary(const Point& point) const {
    Point yielding = point;
    yielding.previous_plastic = -1e3;
    const Response virgin = respond(yielding, Step(1));
    const double factor = law->traits().creep_ratio * point.stress;
    return {factor * virgin.tangent, factor * (virgin.tangent - virgin.plastic_tangent),
            side_of_virgin_line({virgin.plastic, point.stress * virgin.plastic_tangent}, point)};
  }
};

}  // namespace

std::shared_ptr<const Law> reference_curve(std::shared_ptr<const Law> law, double shift, bool secondary) {
  return make_law(ReferenceCurve{std::move(law), shift, secondary});
}

}  // namespace oedo::compression
