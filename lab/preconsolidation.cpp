#include <algorithm>

#include "lab/parts.hpp"
#include "models/monotone_curve.hpp"

namespace oedo::lab {
namespace {

using Role = Sketch::Role;
using Choice = Sketch::Choice;

double ten_to(double x) {
  return std::pow(10, x);
}

/// The result of a construction, marked on its sketch, unless it lies outside the readings.
Yield conclude(const Envelope& e, double stress, double y, Sketch sketch) {
  if (!Range{e.stress.front(), e.stress.back()}.contains(stress)) return {missing("yield-outside-test"), sketch};
  sketch.lines.push_back({Role::yield, {stress}, {y}});
  return {Found{stress}, sketch};
}

/// Where the lines before and after yield cross, in some pair of axes. These curves bend at high stress, so the later
/// line is fitted only near the answer, unless the user chose it.
Yield two_lines(const Envelope& e, const Series& y, bool logarithmic, Stretch before, Stretch after, bool chosen) {
  constexpr double furthest = 2.5;  // Over the answer.
  constexpr double shortest = 1.4;  // The ratio of the stresses at its ends.
  const Series& x = logarithmic ? e.log_stress : e.stress;
  const auto stress_at = [&](double value) { return logarithmic ? ten_to(value) : value; };
  const Line early = fit_line(x, y, before);
  const std::size_t end = after.last;
  for (int pass = 0; pass < 4 && !chosen; ++pass) {
    const double limit = furthest * stress_at(early.meets(fit_line(x, y, after)));
    after.last = after.first + 1;
    while (after.last < end &&
           (e.stress[after.last + 1] <= limit || e.stress[after.last] < shortest * e.stress[after.first]))
      ++after.last;
  }
  const Line late = fit_line(x, y, after);
  const double cross = early.meets(late);
  Sketch sketch{{Role::first_loading, e.stress, y}};
  sketch.places = {place_of(Choice::recompression, e, before), place_of(Choice::virgin, e, after)};
  const double beyond = std::lerp(cross, x[after.last], 0.4);
  const double back = std::lerp(cross, x[before.first], 0.15);
  sketch.lines = {
      {Role::before_yield, {e.stress[before.first], stress_at(beyond)}, {early(x[before.first]), early(beyond)}},
      {Role::after_yield, {stress_at(back), e.stress[after.last]}, {late(back), late(x[after.last])}}};
  return conclude(e, stress_at(cross), early(cross), sketch);
}

/// The nearest points on each side that are far enough away to show a slope.
Stretch neighbours(const Envelope& e, std::size_t i) {
  constexpr double decades = 0.05;
  Stretch around{i, i};
  while (around.first > 0 && e.log_stress[i] - e.log_stress[around.first] < decades) --around.first;
  while (around.last + 1 < e.stress.size() && e.log_stress[around.last] - e.log_stress[i] < decades) ++around.last;
  return around;
}

/// The construction depends on the scales of the plot. Here they are such that the virgin line falls at 45 degrees.
Yield casagrande(const Envelope& e, const Line& virgin, std::size_t virgin_first, std::optional<double> chosen) {
  const auto angle = [&](std::size_t from, std::size_t to) {
    return std::atan((e.strain[to] - e.strain[from]) / virgin.slope / (e.log_stress[to] - e.log_stress[from]));
  };
  double sharpest = -infinity;
  std::size_t corner = 0;
  double tangent = NAN;
  for (std::size_t i = 1; i + 1 < e.stress.size() && (chosen || i <= virgin_first); ++i) {
    const Stretch around = neighbours(e, i);
    const double turn =
        (angle(i, around.last) - angle(around.first, i)) / (e.log_stress[around.last] - e.log_stress[around.first]);
    // From a point on the virgin line the construction would return that point, so one before it is preferred.
    const double merit = chosen ? -std::abs(std::log(e.stress[i] / *chosen)) : turn;
    if (merit <= sharpest || (!chosen && i == virgin_first && corner > 0)) continue;
    sharpest = merit;
    corner = i;
    tangent = (angle(around.first, i) + angle(i, around.last)) / 2;
  }
  Sketch sketch{{Role::first_loading, e.stress, e.strain}};
  sketch.places = {{Choice::casagrande, {e.stress[corner]}}};
  const auto through_corner = [&](double at_angle) {
    const double slope = std::tan(at_angle) * virgin.slope;
    return Line{e.strain[corner] - slope * e.log_stress[corner], slope};
  };
  const double cross = through_corner(tangent / 2).meets(virgin);
  const double end = std::max(cross, e.log_stress[corner]) + 0.35;
  for (const auto& [role, share] : {std::pair{Role::horizontal, 0.0}, {Role::bisector, 0.5}, {Role::tangent, 1.0}}) {
    sketch.lines.push_back(
        {role, {e.stress[corner], ten_to(end)}, {e.strain[corner], through_corner(share * tangent)(end)}});
  }
  sketch.lines.push_back(
      {Role::virgin_line, {ten_to(cross - 0.1), e.stress.back()}, {virgin(cross - 0.1), virgin(e.log_stress.back())}});
  return conclude(e, ten_to(cross), virgin(cross), sketch);
}

/// Up the virgin line to the initial void ratio, down to the curve, and across to the virgin line.
Yield pacheco_silva(const Envelope& e, const Line& virgin) {
  const double top = virgin.meets({0, 0});
  const double strain = MonotoneCurve(e.log_stress, e.strain)(top).value;
  const double cross = virgin.meets({strain, 0});
  Sketch sketch{{Role::first_loading, e.stress, e.strain}};
  sketch.lines = {
      {Role::virgin_line, {ten_to(top), e.stress.back()}, {0, virgin(e.log_stress.back())}},
      {Role::down_and_across, {e.stress.front(), ten_to(top), ten_to(top), ten_to(cross)}, {0, 0, strain, strain}}};
  return conclude(e, top >= e.log_stress.front() ? ten_to(cross) : NAN, strain, sketch);
}

/// Where the modulus has made most of its drop to the minimum that follows yield.
Yield janbu(const Envelope& e, std::size_t virgin_first) {
  constexpr double furthest = 3;       // Over the stress at which the virgin line starts.
  constexpr double least_drop = 0.85;  // The minimum over the peak.
  constexpr double share_of_drop = 0.75;
  Sketch::Line data{Role::first_loading};
  for (const Stretch chord : modulus_chords(e)) {
    data.x.push_back(std::sqrt(e.stress[chord.first] * e.stress[chord.last]));
    data.y.push_back(modulus_of(e, chord));
  }
  std::size_t peak = 0;
  Stretch drop;
  for (std::size_t i = 1; i < data.x.size() && data.x[i] < furthest * e.stress[virgin_first]; ++i) {
    if (data.y[i] > data.y[peak]) peak = i;
    if (data.y[i] / data.y[peak] < data.y[drop.last] / data.y[drop.first]) drop = {peak, i};
  }
  if (drop.last == drop.first || data.y[drop.last] > least_drop * data.y[drop.first])
    return {missing("modulus-does-not-drop"), Sketch{data}};
  const double level = std::lerp(data.y[drop.first], data.y[drop.last], share_of_drop);
  std::size_t i = drop.first + 1;
  while (data.y[i] > level) ++i;
  const double share = (data.y[i - 1] - level) / (data.y[i - 1] - data.y[i]);
  return conclude(e, data.x[i - 1] * std::pow(data.x[i] / data.x[i - 1], share), level, Sketch{data});
}

}  // namespace

void find_yields(const Envelope& e, Stretch recompression, Stretch virgin, const Choices& choices, Curve& curve) {
  const Line line = fit_line(e.log_stress, e.strain, virgin);
  // ln(1 + e) differs from minus the natural strain by a constant, so no void ratio is needed.
  const Series natural = transformed(e.strain, [](double strain) { return -std::log1p(-strain); });
  Series work{0};
  for (std::size_t i = 1; i < e.stress.size(); ++i)
    work.push_back(work.back() + (e.stress[i] + e.stress[i - 1]) / 2 * (natural[i] - natural[i - 1]));
  const Yield bilogarithmic = two_lines(e, natural, true, recompression, virgin, choices.virgin.has_value());
  curve.yields = {casagrande(e, line, virgin.first, choices.casagrande),
                  pacheco_silva(e, line),
                  bilogarithmic,
                  bilogarithmic,
                  two_lines(e, work, false, recompression, virgin, choices.virgin.has_value()),
                  janbu(e, virgin.first),
                  curve.yields.back()};
  for (const std::size_t i : {yield_method::casagrande, yield_method::pacheco_silva})
    curve.yields[i].sketch.places.push_back(place_of(Choice::virgin, e, virgin));
}

/// Seah and Juirnarongrit's: the first minimum of u_b / total stress.
Yield least_pressure_ratio(const Envelope& e) {
  constexpr double before = 1.1;  // The ratio on either side must be this much higher.
  constexpr double after = 1.05;
  const Series& ratio = e.pressure_ratio;
  if (e.stress.empty() || std::isnan(ratio.front())) return {missing("needs-crs-pressure")};
  const Sketch sketch{{Role::first_loading, e.stress, ratio}};
  std::size_t peak = 0;
  std::size_t least = 0;
  for (std::size_t i = 1; i < e.stress.size() && e.branch[i] == e.branch[0]; ++i) {
    if (ratio[least] > 0 && ratio[peak] > before * ratio[least] && ratio[i] > after * ratio[least])
      return conclude(e, e.stress[least], ratio[least], sketch);
    if (ratio[i] > ratio[peak]) peak = least = i;
    if (ratio[i] < ratio[least]) least = i;
  }
  return {missing("pressure-ratio-no-minimum"), sketch};
}

}  // namespace oedo::lab
