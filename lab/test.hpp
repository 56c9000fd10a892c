#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "models/lists.hpp"
#include "models/note.hpp"

// A laboratory test as a file gives it, in m, s, kPa and kN. Measured and simulated readings are alike here.
namespace oedo::lab {

using Series = std::vector<double>;

/// A missing reading is NaN.
inline bool is_known(double value) {
  return !std::isnan(value);
}
using Numbers = std::span<const double>;

enum class Kind { crs, incremental, curve };

/// The water leaves by one face, by both, or radially: to a central drain, or to the rim.
enum class Drainage { one_way, two_way, radial };

struct Specimen {
  std::optional<double> height{};
  std::optional<double> diameter{};
  std::optional<double> void_ratio{};
  std::optional<Drainage> drainage{};
  std::optional<double> drain_diameter{};
  std::optional<double> compliance{};         ///< Of the frame [m/kN].
  std::optional<double> initial_stress{};     ///< Before the first step.
  std::optional<double> swelling_pressure{};  ///< That held it at its height when it was flooded.
  std::optional<double> lever{};              ///< The force on the specimen over the weight on the hanger.
  std::optional<double> temperature{};        ///< [°C]

  // At the start. A mass is kept as its weight, and a density as a unit weight.
  std::optional<double> specific_gravity{};
  std::optional<double> dry_weight{};
  std::optional<double> wet_weight{};
  std::optional<double> water_content{};
  std::optional<double> unit_weight{};
  std::optional<double> dry_unit_weight{};
  std::optional<double> saturation{};

  bool drains_at_rim = false;
  bool keeps_its_height = false;  ///< It was simulated in small strain.

  /// NaN if the initial void ratio is not known.
  [[nodiscard]] double void_ratio_at(double strain) const {
    return void_ratio ? *void_ratio - (1 + *void_ratio) * strain : NAN;
  }
};

/// What the laboratory itself made of a step. NaN where it gave nothing.
struct Reported {
  std::string label{};  ///< Its own name for the step.
  double mv = NAN;
  double root_time = NAN;
  double log_time = NAN;
  double cv = NAN;     ///< By a method that it does not name.
  double creep = NAN;  ///< Strain for a tenfold time.
  bool is_radial = false;

  /// The geometric mean of those that it gave.
  [[nodiscard]] double any_cv() const {
    const double both = std::sqrt(root_time * log_time);
    return is_known(both) ? both : (is_known(cv) ? cv : std::fmax(root_time, log_time));
  }
};

/// Columns of equal length; one that the file does not have is empty.
struct Readings {
  std::vector<std::size_t> row{};  ///< In the file, for messages.
  Series time{};
  Series step_time{};
  Series step{};  ///< A number that changes with the load step.
  Series stress{};
  Series force{};
  Series hanger{};  ///< The weight of the masses on a hanger, before any lever.
  Series displacement{};
  Series frame{};  ///< The deflection of the apparatus, which the displacement includes.
  Series height{};
  Series strain{};
  Series void_ratio{};
  Series pore_pressure{};
  Series back_pressure{};
  Series port_pressure{};  ///< At a second port, between the drain and the rim.

  Series rounding{};  ///< Of each void ratio of a curve: half of its last digit.

  std::vector<Reported> reported{};  ///< Of the step that ends at each point of a curve.

  [[nodiscard]] std::size_t size() const { return row.size(); }
};

/// What the user says of the instruments, in place of a guess.
struct Instruments {
  std::optional<bool> compression_rises{};  ///< Whether the gauge reads more as the specimen compresses.
  std::optional<double> gauge_zero{};       ///< What it read at the initial height.
  bool zero_is_strain = false;
  std::optional<double> back_pressure{};
  std::vector<std::array<double, 2>> frame_deflection{};  ///< Against rising stress.
};

/// Whose test it is, as its file or the user says. Any of these may be empty.
struct Identity {
  std::string project{};
  std::string project_id{};
  std::string client{};
  std::string laboratory{};
  std::string location{};  ///< The borehole or pit.
  std::string sample{};
  std::string sample_id{};
  std::string sample_type{};
  std::string specimen{};
  std::string description{};
  std::string date{};                      ///< Of the test, as it was written.
  std::optional<double> sample_top{};      ///< A depth.
  std::optional<double> specimen_depth{};  ///< To its top.
  std::string test_type{};                 ///< As a code of the file's own, as is the next.
  std::string condition{};
  std::map<std::string, std::string> meanings{};  ///< Of its codes, by such as "SAMP_TYPE U".
};

struct Test {
  std::string name{};
  Specimen specimen{};
  Readings readings{};
  bool pressure_is_excess = false;
  bool as_simulated = false;  ///< Compression is positive and counts from zero.
  Notes assumptions{};
  std::size_t left_out = 0;
  Note error{};  ///< Why it could not be read, if it could not.
  Instruments instruments{};
  Note pressure_doubt{};  ///< Why the zero of its excess pressure may be wrong, if it may.
  Identity identity{};

  void assume(std::string_view code, Facts facts = {}) { assumptions.push_back(Note::info(code, std::move(facts))); }
  /// Removes these readings, and counts them.
  void leave_out(const std::vector<bool>& dropped);
};

/// Readings that cannot be reduced.
struct BadReadings : Refusal {
  using Refusal::Refusal;
};

inline constexpr double water_unit_weight = 9.81;

}  // namespace oedo::lab
