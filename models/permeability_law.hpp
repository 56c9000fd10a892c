#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "models/key.hpp"
#include "models/vectorise.hpp"
#include "models/void_ratio.hpp"

namespace oedo::permeability {

struct Response {
  double permeability = 0;  ///< k [m/s]
  double log_slope = 0;     ///< d(ln k)/de
};

/// Many points, one array for each argument and result.
struct Batch {
  std::size_t count = 0;
  const double* initial_void_ratio = nullptr;
  const double* void_ratio = nullptr;
  double* permeability = nullptr;
  double* log_slope = nullptr;
};

/// Coefficients of consolidation that stay as they are [m2/s].
struct Coefficients {
  double virgin = 0;
  double recompression = 0;  ///< Until the void ratio passes that at the initial preconsolidation pressure.
};

/// Permeability in one direction.
class Law {
 public:
  virtual ~Law() = default;
  [[nodiscard]] virtual Response respond(double initial_void_ratio, double void_ratio) const = 0;
  virtual void respond(const Batch& batch) const = 0;
  /// Outside these the law is not known, and a run stops.
  [[nodiscard]] virtual Range void_ratios() const = 0;
  /// If there are any, k follows from them and the compression law, and respond() gives NaN. See
  /// solver/constant_cv.hpp.
  [[nodiscard]] virtual std::optional<Coefficients> coefficients() const { return std::nullopt; }
};

template <class Equations>
OEDO_VECTORISED void respond_to_all(const LocalCopy<Equations> equations, const Batch batch) {
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Response response = equations.respond(batch.initial_void_ratio[i], batch.void_ratio[i]);
    batch.permeability[i] = response.permeability;
    batch.log_slope[i] = response.log_slope;
  }
}

/// Makes a Law of a plain struct that has respond(initial_void_ratio, void_ratio), and perhaps void_ratios().
template <class Equations>
std::shared_ptr<const Law> make_law(const Equations& equations) {
  struct Adapter final : Law {
    explicit Adapter(const Equations& given) : law(given) {}
    [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const override {
      return law.respond(initial_void_ratio, void_ratio);
    }
    void respond(const Batch& batch) const override { respond_to_all<Equations>(law, batch); }
    [[nodiscard]] Range void_ratios() const override {
      if constexpr (requires { law.void_ratios(); }) return law.void_ratios();
      return {};
    }
    [[nodiscard]] std::optional<Coefficients> coefficients() const override {
      if constexpr (requires { law.coefficients; }) return law.coefficients;
      return std::nullopt;
    }
    Equations law;
  };
  return std::make_shared<const Adapter>(equations);
}

/// A law that vanishes with the voids takes this as their least, so that a trial step past zero can still be solved.
inline constexpr double least_voids = 1e-3;

enum class Direction { vertical, horizontal };

/// The soil at some stress on first loading.
struct Stiffness {
  bool possible = false;
  bool virgin = false;
  double void_ratio = 0;
  double storage = 0;  ///< mv gamma_w [1/m]
};

/// What a law may know of its soil as it reads its keys.
struct Context {
  Direction direction = Direction::vertical;
  VoidRatio void_ratio{};
  /// With no stress, just past the preconsolidation pressure.
  std::function<Stiffness(std::optional<double> stress)> stiffness{};
};

/// The one known point of a law: this permeability at a stated void ratio, or at each point's initial one.
struct Anchor {
  double permeability = 0;
  double stated_void_ratio = 0;
  double follows_initial = 0;  ///< 1 or 0
  [[nodiscard]] double void_ratio(double initial) const { return stated_void_ratio + follows_initial * initial; }
};

/// Reads the common keys. A law for which permeability never `varies` has no use for a stated void ratio.
Anchor read_anchor(Parameters& parameters, const Context& context, bool varies = true);

inline constexpr Key law_key{.name = "law", .kind = KeyKind::choice, .meaning = "The permeability law"};
inline constexpr Key kv_key{.name = "kv",
                            .dimension = dimension::permeability,
                            .allowed = positive,
                            .usual = {1e-14, 1e-3},
                            .example = "1e-9 m/s",
                            .meaning = "Vertical permeability",
                            .role = KeyRole::permeability};
inline constexpr Key kh_key{.name = "kh",
                            .dimension = dimension::permeability,
                            .allowed = positive,
                            .usual = kv_key.usual,
                            .example = "2e-9 m/s",
                            .meaning = "Horizontal permeability; the vertical one if left out",
                            .role = KeyRole::horizontal_permeability};
inline constexpr Key cv_key{.name = "cv",
                            .dimension = dimension::diffusivity,
                            .allowed = positive,
                            .usual = {1e-11, 10},
                            .example = "2 m2/yr",
                            .meaning =
                                "Coefficient of consolidation, in place of `kv`. Only the law `constant-cv` keeps it. "
                                "Any other takes k = cv mv γw from it at one stress, with mv on the current height",
                            .role = KeyRole::permeability,
                            .in_place_of = kv_key.name};
inline constexpr Key ch_key{.name = "ch",
                            .dimension = dimension::diffusivity,
                            .allowed = positive,
                            .usual = cv_key.usual,
                            .example = "4 m2/yr",
                            .meaning = "The same in place of `kh`",
                            .role = KeyRole::horizontal_permeability,
                            .in_place_of = kh_key.name};
KeyList common_keys();

/// A law as the case file and the reference page know it.
struct Entry {
  std::string_view name;
  std::string_view description;
  KeyList keys;  ///< Besides the common ones.
  std::shared_ptr<const Law> (*make)(Parameters&, const Context&) = nullptr;
};

const std::vector<Entry>& laws();

}  // namespace oedo::permeability
