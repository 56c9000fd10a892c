#pragma once

#include <functional>
#include <string>

#include "models/footprint.hpp"

// What a site is loaded with. Depths are below the first ground surface.
namespace oedo {

struct FillMaterial {
  double unit_weight = 0;
  double saturated_unit_weight = 0;
  friend bool operator==(const FillMaterial&, const FillMaterial&) = default;
};

/// The one load that may be built of several materials, and be topped up to a level.
struct Fill {
  Footprint footprint{};
};

/// What a stage does to the Fill.
struct Lift {
  double height = 0;      ///< The thickness that it brings the fill to, or else the level.
  bool to_level = false;  ///< It keeps the crest at `height` above the first ground surface.
  FillMaterial material{};
  /// If set, the thickness at a time into the stage, as another vertical has found it.
  std::function<double(double time)> thickness{};
};

/// Its amount is a pressure [kPa], the height to which a fill has been built [m], or 1 for a pit that has been dug.
struct Load {
  enum class Kind { pressure, fill, pit };
  Kind kind = Kind::pressure;
  std::string name{};
  Footprint footprint{};
  double depth = 0;  ///< At which it acts, or from which a pit is dug. It allows for what has been dug or filled there.
  double floor = 0;  ///< The depth of a pit.
  FillMaterial material{};
  double existing = 0;  ///< The amount that the ground has long borne.
  double age = 0;       ///< For how long [s].
};

/// What a stage brings one load to.
struct Placement {
  std::size_t load = 0;
  double amount = 0;
};

}  // namespace oedo
