#pragma once

#include <array>

#include "lab/investigation.hpp"
#include "lab/reduction.hpp"

// From the specimens of a site investigation to a ground model, in m, s and kPa.
namespace oedo::studies {

/// What a layer takes from its specimens. Slopes are in strain.
namespace property {
enum : std::size_t { virgin, swelling, creep, yield, permeability, permeability_slope, count };
}

struct ProfileRequest {
  std::vector<lab::Location> locations{};
  std::vector<lab::Reduction> tests{};
  std::vector<lab::SoilKind> described_kinds{};  ///< Of each test, by its own description.
  std::vector<std::size_t> excluded{};           ///< Places among the tests.
  std::string location{};                        ///< That gives the strata. If it is empty, one is chosen.
  std::optional<double> water_depth{};
  /// A boundary moves from the first depth to the second. If they are the same, one is added there.
  std::vector<std::array<double, 2>> boundaries{};
  double load = 0;
  std::optional<double> ground_temperature{};
};

struct ProfileSpecimen {
  std::size_t test = 0;
  std::size_t location = 0;
  double depth = NAN;
  lab::SoilKind kind = lab::SoilKind::unknown;
  lab::InSitu in_situ{};
  lab::Found preconsolidation{};
  lab::Found cv{};  ///< At 20 °C, from the stress in the ground to that under the load.
  /// The yield is the OCR. The permeability is at 20 °C and under the stress in the ground.
  std::array<lab::Found, property::count> values{};
  double weight = 1;                   ///< By its quality.
  std::optional<std::size_t> layer{};  ///< To which it contributes.
  bool is_excluded = false;
};

struct LayerValue {
  double value = NAN;
  std::vector<std::size_t> specimens{};  ///< From which it comes, as places among the tests. None if it is assumed.
  double scatter = NAN;                  ///< The standard deviation of their logarithms.
  double spread = NAN;                   ///< That of the logarithm of the layer's own value.
  bool in_doubt = false;                 ///< As all those specimens are.
  std::optional<std::size_t> like{};     ///< The layer from which it is assumed, if not from a correlation.

  [[nodiscard]] bool is_assumed() const { return specimens.empty(); }
};

struct ProfileLayer : lab::Stratum {
  enum class WeightFrom { densities, water_contents, other_strata, assumption };
  double unit_weight = NAN;
  WeightFrom weight_from = WeightFrom::assumption;
  double water_content = NAN;  ///< The median of its index tests, or else of those in that kind of soil.
  double liquid_limit = NAN;
  bool yield_is_margin = false;  ///< The yield is σ'p − σ'v0, and not the OCR.
  std::array<LayerValue, property::count> values{};

  [[nodiscard]] bool is_drained() const { return kind == lab::SoilKind::sand; }
};

/// The ground at one location.
struct SoilColumn {
  std::vector<ProfileLayer> layers{};
  double water_depth = 0;

  /// The last layer goes on below its base.
  [[nodiscard]] double effective_stress(double depth) const;
  [[nodiscard]] std::size_t layer_at(double depth) const;
};

struct Profile {
  ProfileRequest request{};  ///< With a location for every specimen.
  std::vector<ProfileSpecimen> specimens{};
  std::size_t location = 0;  ///< That gives the strata.
  SoilColumn ground{};
  Notes notes{};
};

/// Throws a Refusal if no specimen can be placed.
Profile make_profile(ProfileRequest request);

// Its parts.

/// No clay has so great a void ratio, whatever the log says.
inline constexpr double void_ratio_of_peat = 4;
inline bool may_be_peat(lab::SoilKind kind) {
  return kind <= lab::SoilKind::organic_clay;
}

/// What is assumed of a soil that has not been tested.
struct UsualSoil {
  std::string_view name;
  double unit_weight, specific_gravity, water_content, liquid_limit, creep_ratio, ocr;
};
const UsualSoil& usual_soil(lab::SoilKind kind);

/// For each location: strata without gaps, down to any rock, with their weights and index properties. The
/// request changes the boundaries of the one that is chosen.
std::vector<SoilColumn> make_columns(const Profile& profile, std::optional<std::size_t> chosen, Notes& notes);
/// All but its place and its layer.
void describe_specimen(const lab::Reduction& test, double effective_stress, double load, ProfileSpecimen& specimen);
/// Each from the specimens that contribute to it, or else from a like layer, or else from correlations.
void find_layer_values(Profile& profile);

}  // namespace oedo::studies
