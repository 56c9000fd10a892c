#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "models/key.hpp"
#include "models/vectorise.hpp"
#include "models/void_ratio.hpp"

namespace oedo::compression {

/// What a law remembers besides its plastic compression.
using Further = std::array<double, 3>;

inline constexpr double log_day = 11.366742954792148;  ///< ln(86400)

/// Under Hypothesis A, this state of a point is ln(stress / initial stress). The plastic compression is state 0.
inline constexpr std::size_t log_ratio_state = 3;

/// One point of soil at the end of an implicit time step.
///
/// A law remembers one number, its `plastic` compression, which starts at zero and which it measures as it likes.
/// A law without a rate effect builds on `previous_plastic`. A law with one solves
///     step.rate_factor * (plastic - base_plastic) = its rate of plastic compression.
/// One that declares `states` above 1 remembers as many `further` numbers, which start at zero and are solved for
/// alike.
struct Point {
  double initial_void_ratio = 0;
  double initial_stress = 0;  ///< [kPa]
  double log_ocr = 0;  ///< ln(initial preconsolidation pressure / initial stress), with any stress_offset on both
  double stress = 0;   ///< Effective stress [kPa]
  double previous_plastic = 0;
  double base_plastic = 0;
  Further base_further{};
  Further previous_further{};
  double log_primary_time = log_day;  ///< ln(t_p / 1 s) at this stress, for Hypothesis A.
  double log_primary_time_slope = 0;  ///< [1/kPa]
};

/// The time step as a law sees it. For a backward Euler step, rate_factor is 1 / dt.
struct Step {
  explicit Step(double factor) : rate_factor(factor), log_rate_factor(std::log(factor)) {}
  double rate_factor;  ///< [1/s]
  double log_rate_factor;
};

struct Response {
  double compression = 0;  ///< e0 - e
  double tangent = 0;      ///< d(compression)/d(stress) [1/kPa]
  double plastic = 0;
  double plastic_tangent = 0;  ///< d(plastic)/d(stress)
  Further further{};
  Further further_tangent{};
  // Under Hypothesis A the tangent jumps between loading and unloading.
  double kink_distance = 0;  ///< The change of stress that would reach that [kPa].
  double kink_size = 0;      ///< The jump, over the present tangent.
};

/// What a solver must know of a law besides its response.
struct Traits {
  bool logarithmic = false;  ///< Defined only for an effective stress above minus `stress_offset`.
  double stress_offset = 0;  ///< [kPa] Added to the stress in every logarithm.
  bool kinked = false;       ///< The tangent jumps, so a small Newton correction is the only proof of convergence.
  double curvature = 0;      ///< The largest |d ln(tangent) / d ln(stress)| away from any kink.
  double curvature_per_stress = 0;  ///< The largest |d ln(tangent) / d(stress)|, for a law that is not logarithmic.
  bool creeps = false;
  bool is_hypothesis_a = false;  ///< It needs t_p, and tells where its kink is.
  Range void_ratios{};           ///< Outside these the law is not known, and a run stops.
  Range preconsolidations{};     ///< The same for the initial preconsolidation pressure [kPa].

  [[nodiscard]] bool needs_stress() const { return logarithmic && stress_offset == 0; }
};

/// Many points, one array for each member of Point and Response. Each further state is `stride` places after the last,
/// in the arrays of the plastic compression.
struct Batch {
  std::size_t count = 0;
  const double* initial_void_ratio = nullptr;
  const double* initial_stress = nullptr;
  const double* log_ocr = nullptr;
  const double* stress = nullptr;
  const double* previous_plastic = nullptr;
  const double* base_plastic = nullptr;
  double* compression = nullptr;
  double* tangent = nullptr;
  double* plastic = nullptr;
  double* plastic_tangent = nullptr;
  std::size_t stride = 0;
  // For Hypothesis A only.
  const double* log_primary_time = nullptr;
  const double* log_primary_time_slope = nullptr;
  double* kink_distance = nullptr;
  double* kink_size = nullptr;
};

class Law;

/// The forms of a law that creeps. A `shift` is the stress on the end-of-primary curve over that on the curve of the
/// reference time, at the same plastic strain.
class Creep {
 public:
  virtual ~Creep() = default;
  /// Of the isotaches, in ln(stress) per natural logarithm of time: Calpha / (Cc - Cr). Where that differs from point
  /// to point this is a typical value, and a `shift` is that of a point which has it.
  [[nodiscard]] virtual double spacing() const = 0;
  [[nodiscard]] virtual double reference_time(double initial_void_ratio) const = 0;
  /// The fall in void ratio per natural logarithm of time, in secondary compression on the virgin line at the point's
  /// stress. The point's past counts only by its initial state.
  [[nodiscard]] virtual double secondary_slope(const Point& point) const = 0;
  /// The law's curve, with no rate effect.
  [[nodiscard]] virtual std::shared_ptr<const Law> without_creep() const = 0;
  /// Hypothesis A, if the law's curve is that of the reference time. With a shift of 1 it is the end-of-primary curve.
  [[nodiscard]] virtual std::shared_ptr<const Law> under_a(double shift) const = 0;
  /// Hypothesis B, if the law's curve is the end-of-primary curve.
  [[nodiscard]] virtual std::shared_ptr<const Law> under_b(double shift) const = 0;
};

class Law {
 public:
  virtual ~Law() = default;
  [[nodiscard]] virtual Traits traits() const = 0;
  /// How many numbers a point remembers.
  [[nodiscard]] virtual std::size_t states() const = 0;
  [[nodiscard]] virtual Response respond(const Point& point, const Step& step) const = 0;
  virtual void respond(const Batch& batch, const Step& step) const = 0;
  /// The response to a first loading along the law's reference curve, with no rate effect.
  [[nodiscard]] virtual Response first_loading(const Point& point) const = 0;
  /// The initial void ratio, from a law whose Entry has_own_void_ratio.
  [[nodiscard]] virtual double own_void_ratio(double stress, double preconsolidation) const = 0;
  /// Null unless the law was made by make_creeping_law().
  [[nodiscard]] virtual std::shared_ptr<const Creep> creep() const = 0;
};

template <class Equations>
constexpr std::size_t states_of() {
  if constexpr (requires { Equations::states; }) return Equations::states;
  return 1;
}

template <class Equations>
OEDO_VECTORISED void respond_to_all(const LocalCopy<Equations> equations, const Batch batch, const Step step) {
  constexpr std::size_t further = states_of<Equations>() - 1;
  constexpr bool is_hypothesis_a = requires {
    Equations::is_hypothesis_a;
  };
  static_assert(further <= Further{}.size());
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < batch.count; ++i) {
    Point point{batch.initial_void_ratio[i], batch.initial_stress[i], batch.log_ocr[i], batch.stress[i],
                batch.previous_plastic[i],   batch.base_plastic[i]};
    OEDO_UNROLLED
    for (std::size_t k = 0; k != further; ++k) {
      point.base_further[k] = batch.base_plastic[i + (k + 1) * batch.stride];
      point.previous_further[k] = batch.previous_plastic[i + (k + 1) * batch.stride];
    }
    if constexpr (is_hypothesis_a) {
      point.log_primary_time = batch.log_primary_time[i];
      point.log_primary_time_slope = batch.log_primary_time_slope[i];
    }
    const Response response = equations.respond(point, step);
    OEDO_UNROLLED
    for (std::size_t k = 0; k != further; ++k) {
      batch.plastic[i + (k + 1) * batch.stride] = response.further[k];
      batch.plastic_tangent[i + (k + 1) * batch.stride] = response.further_tangent[k];
    }
    if constexpr (is_hypothesis_a) {
      batch.kink_distance[i] = response.kink_distance;
      batch.kink_size[i] = response.kink_size;
    }
    batch.compression[i] = response.compression;
    batch.tangent[i] = response.tangent;
    batch.plastic[i] = response.plastic;
    batch.plastic_tangent[i] = response.plastic_tangent;
  }
}

/// Makes a Law of a plain struct that has traits() and respond(point, step). A law that creeps also has
/// first_loading(point); the other members of Law are optional.
template <class Equations>
std::shared_ptr<const Law> make_law(const Equations& equations, std::shared_ptr<const Creep> creep = nullptr) {
  struct Adapter final : Law {
    Adapter(const Equations& given, std::shared_ptr<const Creep> its_forms) : law(given), forms(std::move(its_forms)) {}
    [[nodiscard]] Traits traits() const override { return law.traits(); }
    [[nodiscard]] std::size_t states() const override { return states_of<Equations>(); }
    [[nodiscard]] Response respond(const Point& point, const Step& step) const override {
      return law.respond(point, step);
    }
    void respond(const Batch& batch, const Step& step) const override { respond_to_all<Equations>(law, batch, step); }
    [[nodiscard]] Response first_loading(const Point& point) const override {
      if constexpr (requires { law.first_loading(point); }) return law.first_loading(point);
      return law.respond(point, Step(1));
    }
    [[nodiscard]] double own_void_ratio([[maybe_unused]] double stress,
                                        [[maybe_unused]] double preconsolidation) const override {
      if constexpr (requires { law.own_void_ratio(stress, preconsolidation); })
        return law.own_void_ratio(stress, preconsolidation);
      return 0;
    }
    [[nodiscard]] std::shared_ptr<const Creep> creep() const override { return forms; }
    Equations law;
    std::shared_ptr<const Creep> forms;
  };
  return std::make_shared<const Adapter>(equations, std::move(creep));
}

/// A law as the case file and the reference page know it.
struct Entry {
  std::string_view name;
  std::string_view description;
  KeyList keys;
  KeyList starting_keys{};  ///< Those that a fit with no case starts from, if not all of them.
  bool has_preconsolidation = false;
  bool has_own_void_ratio = false;
  bool is_end_of_primary = false;  ///< Its curve is the end-of-primary curve, and its hypothesis is A, by default.
  std::shared_ptr<const Law> (*make)(Parameters&, const VoidRatio&) = nullptr;
  /// Any rules of its keys that depend on the initial preconsolidation pressures of a layer. The text is the least of
  /// those, such as "20 kPa at a depth of 1 m".
  void (*check)(Parameters&, const Range& preconsolidations, const std::string& least) = nullptr;
  /// The strain on first loading from σ′0 to σ′f, in plain text, for a check by hand. It may be empty.
  std::string_view strain_formula{};
};

const std::vector<Entry>& laws();

}  // namespace oedo::compression
