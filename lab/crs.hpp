#pragma once

#include <memory>

#include "lab/found.hpp"
#include "lab/test.hpp"

// What a CRS log gives, in m, s and kPa.
namespace oedo::lab {

/// A column that keeps its readings alive, since those of a long log are too many to copy.
class SharedSeries : public Numbers {
 public:
  SharedSeries() = default;
  explicit SharedSeries(std::shared_ptr<const Series> values) : Numbers(*values), owner_(std::move(values)) {}

 private:
  std::shared_ptr<const Series> owner_;
};

struct Phase {
  enum class Kind { loading, hold, unloading };
  Kind kind = Kind::loading;
  std::size_t first = 0;  ///< Its readings are first to last; the first is also the last of the phase before.
  std::size_t last = 0;
  double strain_rate = 0;
  bool relaxes = false;  ///< It is a hold in which the piston stands still.

  /// The first reading that is not also of the phase before.
  [[nodiscard]] std::size_t own_first() const { return first > 0 ? first + 1 : 0; }
};

/// The virgin line at one rate, from the readings first to last of a loading phase, when the soil had settled to it.
struct Isotache {
  std::size_t phase = 0;
  std::size_t first = 0;
  std::size_t last = 0;
  double strain_rate = NAN;
  Found stress_ratio{};  ///< Its stress over that at the reference rate, at equal strain.
  Found cc_strain{};
};

/// What a change of rate, or a relaxation, shows of creep.
struct RateEffect {
  std::size_t phase = 0;  ///< That it begins.
  double rate_ratio = NAN;
  double stress_ratio = NAN;  ///< After over before; for a change of rate, at equal strain.
  Found calpha_over_cc{};
};

/// What one theory makes of each reading; NaN where it gives nothing.
struct Theory {
  Series effective_stress{};
  Series steady_state_factor{};  ///< Of the leading theory only.
  Series permeability{};
  Series mv{};  ///< On the initial height.
  Series cv{};
};

struct Crs {
  enum class Flag : char { valid, transient, hold, unresolved, no_pressure };
  std::vector<Phase> phases{};
  SharedSeries time{};
  SharedSeries strain{};
  Series strain_rate{};
  SharedSeries total_stress{};
  SharedSeries excess_pressure{};
  Series pressure_ratio{};
  Series port_ratio{};
  std::vector<Flag> flags{};
  Theory linear{};
  Theory nonlinear{};  ///< Empty for radial flow.
  bool nonlinear_leads = false;
  Found ratio_at_end_of_loading{};
  Found mean_port_ratio{};
  Note pressure_doubt{};  ///< Why the pore pressure cannot be trusted, if it cannot.

  std::vector<Isotache> isotaches{};  ///< None unless the virgin line was followed at several rates.
  double reference_rate = NAN;
  Series reference_stress{};  ///< The effective stress that each reading would have at that rate.
  std::vector<RateEffect> jumps{};
  std::vector<RateEffect> relaxations{};
  Found creep_from_jumps{};  ///< Calpha / Cc
  Found creep_from_relaxation{};

  [[nodiscard]] const Theory& leading() const { return nonlinear_leads ? nonlinear : linear; }
  /// Whether a reading is valid, or would be but for the lack of a pore pressure.
  [[nodiscard]] bool is_steady(std::size_t i) const { return flags[i] == Flag::valid || flags[i] == Flag::no_pressure; }
};

}  // namespace oedo::lab
