#include "models/reference_curve.hpp"

#include <algorithm>

#include "models/plasticity.hpp"

namespace oedo::compression {
namespace {

struct ReferenceCurve {
  std::shared_ptr<const Law> law;
  double shift;
  bool creeps_after_primary;
  double offset = law->traits().stress_offset;
  double log_shift = std::log(shift);
  double per_shift = 1 / shift;

  [[nodiscard]] Traits traits() const {
    Traits own = law->traits();
    own.kinked = own.kinked || own.creeps;
    own.creeps = false;
    own.creeps_after_primary = creeps_after_primary;
    return own;
  }

  [[nodiscard]] Response respond(Point point, const Step& /*step*/) const {
    point.stress = (point.stress + offset) * per_shift - offset;
    point.initial_stress = (point.initial_stress + offset) * per_shift - offset;
    point.log_ocr = std::max(point.log_ocr + log_shift, 0.0);
    Response response = law->first_loading(point);
    response.tangent *= per_shift;
    response.plastic_tangent *= per_shift;
    return response;
  }

  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    return law->own_void_ratio(stress, preconsolidation);
  }

  [[nodiscard]] Secondary secondary(const Point& point) const {
    Point yielding = point;
    yielding.previous_plastic = -1e3;
    const Response virgin = respond(yielding, Step(1));
    Point swollen = point;
    swollen.previous_plastic = virgin.plastic + 1e-12;
    const double stress = point.stress + offset;
    const double factor = law->traits().creep_ratio * stress;
    return {factor * virgin.tangent, factor * respond(swollen, Step(1)).tangent,
            standing_of({virgin.plastic, stress * virgin.plastic_tangent}, point)};
  }

  /// By secants, of which the first is exact if the law's plastic compression is a void ratio.
  [[nodiscard]] double plastic_after(Point point, double creep) const {
    const double wanted = respond(point, Step(1)).compression + creep;
    double miss = creep;
    double change = creep;
    for (int pass = 0; pass < 60 && std::abs(miss) > 1e-12; ++pass) {
      point.previous_plastic += change;
      const double left = wanted - respond(point, Step(1)).compression;
      // Before a gradual yield the curve is almost flat, and a secant would leap far beyond it.
      change = left == miss ? 1 : std::clamp(change * left / (miss - left), -1.0, 1.0);
      miss = left;
    }
    return point.previous_plastic;
  }
};

}  // namespace

std::shared_ptr<const Law> reference_curve(std::shared_ptr<const Law> law, double shift, bool secondary) {
  return make_law(ReferenceCurve{std::move(law), shift, secondary});
}

}  // namespace oedo::compression
