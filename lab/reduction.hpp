#pragma once

#include <array>

#include "lab/crs.hpp"
#include "lab/thresholds.hpp"

// Soil properties, in m, s and kPa. Strain is over the initial height.
namespace oedo::lab {

/// A construction, in the axes of its method.
struct Sketch {
  enum class Role {
    // On a time curve.
    readings,
    straight_part,
    straight_start,
    widened_line,
    degree_90,
    corrected_zero,
    tangent,
    secondary_line,
    degree_50,
    fit,
    without_creep,
    end_of_consolidation,
    predicted,
    // On a compression curve.
    first_loading,
    virgin_line,
    unloading,
    yield,
    before_yield,
    after_yield,
    horizontal,
    bisector,
    down_and_across
  };
  /// A member of StepChoices or of Choices.
  enum class Choice { root_time, hyperbola, zero, tangent, secondary, virgin, recompression, casagrande };
  struct Line {
    Role role = Role::readings;
    Series x{};
    Series y{};
  };
  /// Where a part of it was made: the time or the stress, or their range, that would choose the same again.
  struct Place {
    Choice choice;
    Series at;
  };
  Line data{};
  std::vector<Line> lines{};  ///< One of a single point marks a result.
  std::vector<Place> places{};
};

/// One way to the coefficient of consolidation.
struct Method {
  Found rate{};          ///< cv over the square of the drainage path; for radial flow, that of the decay [1/s]
  double primary = NAN;  ///< The movement of primary consolidation, in the step's own measure.
  Found cv{};
  Found permeability{};  ///< From cv and that movement.
  Sketch sketch{};
};

namespace cv_method {
enum : std::size_t { root_time, log_time, hyperbola, zeevaert, rajasekhar, count };
}

/// Settlements are in the step's own measure: m if that is known, and else strain.
struct ZeevaertParts {
  double xi = NAN;
  double immediate = NAN;
  double consolidation = NAN;  ///< By the end of consolidation, at a time factor of 2.
  double creep_at_end_of_consolidation = NAN;
  double creep_at_end = NAN;
  double creep_per_decade = NAN;
  double end_of_consolidation = NAN;  ///< [s]
  double relative_rms = NAN;
};

struct RajasekharParts {
  double variation = NAN;    ///< Of the root of C'v over the readings.
  double worst_error = NAN;  ///< Of the predicted settlement, relative to the reading.
  Found velocity{};          ///< V_R [m4/(kN s)]
};

struct Step {
  Found stress{};
  Found previous_stress{};
  bool swells = false;
  bool in_metres = false;
  double start_strain = 0;
  Found strain{};  ///< At its end.
  Found void_ratio{};
  Found mv{};                ///< On the height at its start.
  double mv_rounding = NAN;  ///< The most that the rounding of the void ratios can have changed it.
  Found flooding{};  ///< The collapse, or if negative the swell, over the height at its start; if it was flooded.
  Found permeability{};
  std::size_t permeability_method = cv_method::root_time;
  Found calpha{};
  Found calpha_strain{};
  Found t50{};
  Found t90{};
  Found end_of_primary{};
  Found end_of_primary_rate{};
  double duration = NAN;
  Method root_time{};
  Method log_time{};
  Method hyperbola{};
  Method zeevaert{};
  Method rajasekhar{};
  ZeevaertParts split{};
  RajasekharParts fit{};
  Reported reported{};

  /// In the order of cv_method.
  [[nodiscard]] std::array<const Method*, 5> methods() const {
    return {&root_time, &log_time, &hyperbola, &zeevaert, &rajasekhar};
  }
  [[nodiscard]] std::array<Method*, 5> methods() { return {&root_time, &log_time, &hyperbola, &zeevaert, &rajasekhar}; }
  /// k = cv mv γw, from the laboratory's own cv of vertical flow.
  [[nodiscard]] Found reported_permeability() const {
    return mv.times({reported.is_radial ? NAN : reported.any_cv() * water_unit_weight});
  }
  void take_permeability_from(std::size_t method) {
    permeability = methods()[method]->permeability;
    permeability_method = method;
  }
};

namespace yield_method {
enum : std::size_t { casagrande, pacheco_silva, butterfield, onitsuka, becker, janbu, pressure_ratio, count };
}

struct Yield {
  Found stress{};
  Sketch sketch{};
};

/// Beyond yield, M = max(least, number (σ' − reference_stress)).
struct Moduli {
  Found initial{};   ///< M0
  Found least{};     ///< M_L
  Found sallfors{};  ///< σ'c
  Found number{};    ///< Janbu's m, which is M'.
  Found reference_stress{};
  Found limit_stress{};  ///< σ'L, at which M begins to rise.
};

struct Curve {
  Sketch sketch{};  ///< Strain against stress, with the virgin line and the swelling lines.
  Found cc_strain{};
  Found cr_strain{};
  Found cc{};
  Found cr{};
  Found ck{};
  Found calpha_over_cc{};
  Notes cc_basis{};
  Notes cr_basis{};
  bool cr_is_from_loading = false;
  bool rebounds_by_half = false;      ///< The first unloading gives back over half of the strain.
  double virgin_from = NAN;           ///< [kPa]
  bool ends_at_its_steepest = false;  ///< No load confirms the slope of the last step.
  Range yield_bracket{NAN, NAN};      ///< The loads between which a curve of load steps yields.
  Series loads{};                     ///< Of first loading, for a curve of load steps.
  std::array<Yield, yield_method::count> yields{};
  Moduli moduli{};  ///< All are empty if there is no yield.

  void doubt_yields(const Note& why) {
    for (Yield& yield : yields) yield.stress.cast_doubt(why);
  }
};

enum class Quality { unknown, very_good, good, poor, very_poor };

/// Beside the effective stress in the ground.
struct InSitu {
  double stress = NAN;
  Found ocr{};
  double void_ratio_change = NAN;  ///< Δe / e0, on loading to that stress.
  Quality quality = Quality::unknown;
};

struct Reduction {
  std::string name{};
  Note error{};  ///< If it could not be reduced at all.
  Kind kind = Kind::curve;
  Specimen specimen{};
  std::size_t readings = 0;
  std::size_t left_out = 0;
  Notes assumptions{};
  Notes needs{};  ///< What else it would take to find the rest.
  std::vector<Step> steps{};
  Curve curve{};
  Note check{};  ///< What a replay of the test showed.
  Crs crs{};
  Identity identity{};
  InSitu in_situ{};  ///< If that stress is known.
};

}  // namespace oedo::lab
