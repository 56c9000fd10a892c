#pragma once

#include "lab/found.hpp"
#include "lab/test.hpp"

// What a CRS log gives, in m, s and kPa.
namespace oedo::lab {

struct Phase {
  enum class Kind { loading, hold, unloading };
  Kind kind = Kind::loading;
  std::size_t first = 0;  ///< Its readings are first to last; the first is also the last of the phase before.
  std::size_t last = 0;
  double strain_rate = 0;
};

/// What one theory makes of each reading; NaN where it gives nothing.
struct Theory {
  Series effective_stress{};
  Series steady_state_factor{};
  Series permeability{};
  Series mv{};  ///< On the initial height.
  Series cv{};
};

struct Crs {
  enum class Flag : char { valid, transient, hold, unresolved, no_pressure };
  std::vector<Phase> phases{};
  Series time{};
  Series strain{};
  Series strain_rate{};
  Series total_stress{};
  Series excess_pressure{};
  Series pressure_ratio{};
  Series port_ratio{};
  std::vector<Flag> flags{};
  Theory linear{};
  Theory nonlinear{};  ///< Empty for radial flow.
  bool nonlinear_leads = false;
  Found ratio_at_end_of_loading{};
  Found mean_port_ratio{};

  [[nodiscard]] const Theory& leading() const { return nonlinear_leads ? nonlinear : linear; }
};

}  // namespace oedo::lab
