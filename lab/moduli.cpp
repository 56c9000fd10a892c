#include "lab/parts.hpp"
#include "lab/reduce.hpp"

// The tangent modulus M = dσ'/dε of first loading, in Janbu's and in the Swedish parameters.
namespace oedo::lab {
namespace {

/// After Sällfors. An isosceles triangle is inscribed between the two straight parts and the curve, on linear axes,
/// and σ'c is where its base meets the first part.
Found sallfors(const Envelope& e, Stretch early, Stretch late) {
  constexpr double scale = 600;  // 1 % of strain is drawn as long as 6 kPa.
  const Series y = transformed(e.strain, [](double strain) { return scale * strain; });
  const Line first = fit_line(e.stress, y, early);
  const Line second = fit_line(e.stress, y, late);
  const double corner = first.meets(second);
  const std::array angles{std::atan(first.slope), std::atan(second.slope)};
  const double middle = (angles[0] + angles[1]) / 2;
  double height = infinity;  // Of the triangle.
  for (std::size_t i = early.first; i <= late.last; ++i)
    height = std::min(height, (y[i] - first(corner)) * std::cos(middle) - (e.stress[i] - corner) * std::sin(middle));
  const double stress = corner - std::max(height, 0.0) / std::sin((angles[1] - angles[0]) / 2) * std::cos(angles[0]);
  return Range{e.stress.front(), e.stress[late.last]}.contains(stress) ? Found{stress} : missing("yield-outside-test");
}

}  // namespace

std::vector<Stretch> modulus_chords(const Envelope& e) {
  constexpr double decades = 0.04;  // The fewest over which a modulus is taken.
  std::vector<Stretch> chords;
  for (std::size_t first = 0, last = 1; last < e.stress.size(); ++last) {
    if (e.log_stress[last] - e.log_stress[first] < decades || !(e.strain[last] > e.strain[first])) continue;
    chords.push_back({first, last});
    first = last;
  }
  return chords;
}

double modulus_of(const Envelope& e, Stretch chord) {
  return (e.stress[chord.last] - e.stress[chord.first]) / (e.strain[chord.last] - e.strain[chord.first]);
}

Moduli find_moduli(const Envelope& e, double preconsolidation) {
  constexpr double risen = 1.2;  // Over M_L, from which the modulus is taken to rise.
  const std::vector<Stretch> chords = modulus_chords(e);
  const auto modulus = [&](Stretch chord) { return modulus_of(e, chord); };
  // The stress at which a modulus that is proportional to it equals the chord's.
  const auto stress = [&](Stretch chord) {
    return (e.stress[chord.last] - e.stress[chord.first]) / std::log(e.stress[chord.last] / e.stress[chord.first]);
  };
  const auto after = std::ranges::find_if(chords, [&](Stretch chord) { return stress(chord) > preconsolidation; });
  const Found none = missing("modulus-does-not-drop");
  Moduli found{none, none, none, none, none, none};
  if (after == chords.begin() || after == chords.end()) return found;
  const auto stiffest = std::ranges::max_element(chords.begin(), after, {}, modulus);
  const auto softest = std::ranges::min_element(after, chords.end(), {}, modulus);
  if (modulus(*softest) >= modulus(*stiffest)) return found;
  found.initial = {modulus(*stiffest)};
  found.least = {modulus(*softest)};
  found.sallfors = sallfors(e, *stiffest, *softest);

  auto rising = std::ranges::find_if(softest, chords.end(),
                                     [&](Stretch one) { return modulus(one) > risen * found.least.value; });
  if (chords.end() - rising < 2) rising = softest;
  const std::vector<Stretch> late(rising, chords.end());
  const Line line = late.size() < 2 ? Line{NAN, NAN} : fit_line(transformed(late, stress), transformed(late, modulus));
  if (!(line.slope > 0)) {
    found.number = found.reference_stress = found.limit_stress = missing("modulus-does-not-rise");
    return found;
  }
  found.number = {line.slope};
  found.reference_stress = {line.meets({0, 0})};
  found.limit_stress = {std::fmax(line.meets({found.least.value, 0}), found.sallfors.value)};
  return found;
}

}  // namespace oedo::lab
