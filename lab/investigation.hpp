#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

// What a site investigation records besides its oedometer tests. Depths are from the surface of each location.
namespace oedo::lab {

/// `sand` is any coarse soil.
enum class SoilKind { unknown, peat, organic_clay, clay, stiff_clay, silt, sand, rock };

struct Stratum {
  double top = 0;
  double base = 0;
  SoilKind kind = SoilKind::unknown;
  std::string description{};
};

/// NaN where it measured nothing.
struct IndexTest {
  double depth = 0;
  double water_content = NAN;
  double liquid_limit = NAN;
  double unit_weight = NAN;
};

/// A borehole or a pit.
struct Location {
  std::string name{};
  std::optional<double> level{};
  std::optional<double> water_depth{};
  std::vector<Stratum> strata{};  ///< Where two overlap, the later counts.
  std::vector<IndexTest> index_tests{};
};

}  // namespace oedo::lab
