#pragma once

#include "lab/fitting.hpp"
#include "lab/prepare.hpp"
#include "lab/reduction.hpp"

// The parts of reduce().
namespace oedo::lab {

/// 1 + e0, which turns a slope in strain into one in void ratio.
inline Found specific_volume(const Specimen& specimen) {
  return specimen.void_ratio ? Found{1 + *specimen.void_ratio} : missing("void-ratio-unknown");
}

/// The load steps of an incremental test, or of a curve.
std::vector<Step> reduce_steps(Prepared& prepared, const Choices& choices);

std::vector<Phase> find_phases(const Readings& readings, const Series& chosen_times);
/// Whether it keeps the load, and not the height.
bool holds_load(const Readings& readings, const Phase& phase);
Crs reduce_crs(const std::shared_ptr<const Test>& shared, const Choices& choices);

/// A point of the compression curve. Slopes are taken only between points of one branch.
struct CurvePoint {
  double stress = 0;
  double strain = 0;
  std::size_t branch = 0;
  double pressure_ratio = NAN;
};

std::vector<CurvePoint> crs_curve(const Crs& crs);
/// Calpha / Cc.
Found crs_creep_ratio(const Crs& crs, const Curve& curve);

/// The points of first loading, as columns.
struct Envelope {
  Series stress{};
  Series log_stress{};  ///< To base ten.
  Series strain{};
  Series pressure_ratio{};
  std::vector<std::size_t> branch{};
};

inline Sketch::Place place_of(Sketch::Choice choice, const Envelope& envelope, Stretch part) {
  return {choice, {envelope.stress[part.first], envelope.stress[part.last]}};
}

/// One after another, each just long enough to show a modulus.
std::vector<Stretch> modulus_chords(const Envelope& e);
double modulus_of(const Envelope& e, Stretch chord);
Moduli find_moduli(const Envelope& e, double preconsolidation);

/// All of Curve that needs only stress and strain, with the indices per strain.
Curve reduce_curve(const std::vector<CurvePoint>& points, const Choices& choices);

void find_yields(const Envelope& envelope, Stretch recompression, Stretch virgin, const Choices& choices, Curve& curve);
Yield least_pressure_ratio(const Envelope& envelope);

/// Marks what the readings cannot support. The rules of thumb are left out if a replay has explained the readings, and
/// so has judged the values already.
void cast_doubts(const Prepared& prepared, bool is_explained, Reduction& result);

}  // namespace oedo::lab
