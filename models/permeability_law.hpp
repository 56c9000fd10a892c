#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

#include "models/key.hpp"
#include "models/vectorise.hpp"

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

/// Permeability in one direction.
class Law {
 public:
  virtual ~Law() = default;
  [[nodiscard]] virtual Response respond(double initial_void_ratio, double void_ratio) const = 0;
  virtual void respond(const Batch& batch) const = 0;
};

template <class Equations>
OEDO_VECTORISED void respond_to_all(const Equations equations, const Batch batch) {
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < batch.count; ++i) {
    const Response response = equations.respond(batch.initial_void_ratio[i], batch.void_ratio[i]);
    batch.permeability[i] = response.permeability;
    batch.log_slope[i] = response.log_slope;
  }
}

/// Makes a Law of a plain struct that has respond(initial_void_ratio, void_ratio).
template <class Equations>
std::shared_ptr<const Law> make_law(const Equations& equations) {
  struct Adapter final : Law {
    explicit Adapter(const Equations& given) : law(given) {}
    [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const override {
      return law.respond(initial_void_ratio, void_ratio);
    }
    void respond(const Batch& batch) const override { respond_to_all(law, batch); }
    Equations law;
  };
  return std::make_shared<const Adapter>(equations);
}

enum class Direction { vertical, horizontal };

inline constexpr Key kv_key{.name = "kv",
                            .dimension = dimension::permeability,
                            .allowed = positive,
                            .usual = {1e-14, 1e-3},
                            .example = "1e-9 m/s",
                            .meaning = "Vertical permeability at the initial void ratio"};
inline constexpr Key kh_key{.name = "kh",
                            .dimension = dimension::permeability,
                            .allowed = positive,
                            .usual = kv_key.usual,
                            .example = "2e-9 m/s",
                            .meaning = "Horizontal permeability at the initial void ratio; `kv` if left out"};

/// The value of the key for this direction. The vertical key stands in for a horizontal one that is left out.
double read_directed(Parameters& parameters, Direction direction, const Key& vertical, const Key& horizontal);

/// A law as the case file and the reference page know it.
struct Entry {
  std::string_view name;
  std::string_view description;
  KeyList keys;
  std::shared_ptr<const Law> (*make)(Parameters&, Direction) = nullptr;
};

const std::vector<Entry>& laws();

}  // namespace oedo::permeability
