#include <algorithm>

#include "lab/in_situ.hpp"
#include "lab/parts.hpp"

namespace oedo::lab {
namespace {

constexpr double slope_span = 0.15;          ///< The fewest decades of stress over which a slope is taken.
constexpr double virgin_slope = 0.9;         ///< Of the steepest chord: a neighbour that has as much is virgin too.
constexpr double confirming_span = 0.05;     ///< The decades that must follow the steepest chord to confirm it.
constexpr double least_steepening = 1.5;     ///< Of the curve, if it is to show yield.
constexpr double recompression_rise = 0.25;  ///< Recompression lasts until the slope has made this share of its rise.
constexpr double least_unloading = 1.25;     ///< The ratio of the stresses of an unloading that gives Cr.

Envelope first_loading(const std::vector<CurvePoint>& points) {
  Envelope envelope;
  for (const CurvePoint& point : points) {
    if (!(point.stress > new_stress * (envelope.stress.empty() ? 0 : envelope.stress.back()))) continue;
    envelope.stress.push_back(point.stress);
    envelope.log_stress.push_back(std::log10(point.stress));
    envelope.strain.push_back(point.strain);
    envelope.pressure_ratio.push_back(point.pressure_ratio);
    envelope.branch.push_back(point.branch);
  }
  return envelope;
}

struct Chord {
  Stretch points;
  double slope;
};

std::vector<Chord> chords_of(const Envelope& e) {
  std::vector<Chord> chords;
  for (std::size_t first = 0; first < e.stress.size(); ++first) {
    std::size_t last = first + 1;
    while (last < e.stress.size() && e.log_stress[last] - e.log_stress[first] < slope_span) ++last;
    if (last == e.stress.size() || e.branch[last] != e.branch[first]) continue;
    chords.push_back({{first, last}, (e.strain[last] - e.strain[first]) / (e.log_stress[last] - e.log_stress[first])});
  }
  return chords;
}

Stretch chosen(const Envelope& e, const Range& range, bool is_virgin) {
  constexpr double rounding = 0.01;  // Of the stresses that the user typed.
  const auto first = std::lower_bound(e.stress.begin(), e.stress.end(), range.low * (1 - rounding));
  const auto end = std::upper_bound(e.stress.begin(), e.stress.end(), range.high * (1 + rounding));
  if (end - first < 2) throw BadReadings(Note::error("range-too-narrow", {{"is_virgin", is_virgin}}));
  return {static_cast<std::size_t>(first - e.stress.begin()), static_cast<std::size_t>(end - e.stress.begin()) - 1};
}

Note basis(std::string_view code, double from, double to) {
  return Note::info(code, {{"from", from, Measure::stress}, {"to", to, Measure::stress}});
}

bool unloads(const std::vector<CurvePoint>& points) {
  return std::adjacent_find(points.begin(), points.end(), [](const CurvePoint& a, const CurvePoint& b) {
           return b.stress < same_stress * a.stress && b.stress > 0;
         }) != points.end();
}

/// Such a soil seems to yield on a plot against log stress, wherever the test happens to end.
bool is_linear(const Envelope& e, const std::vector<Chord>& chords) {
  constexpr Range constant_mv{0.75, 1.25};  // Over its median.
  constexpr double least_stress_ratio = 4;
  Series slopes;
  for (const auto& [part, slope] : chords)
    slopes.push_back((e.strain[part.last] - e.strain[part.first]) / (e.stress[part.last] - e.stress[part.first]));
  const double usual = median(slopes);
  return chords.size() >= 3 && e.stress.back() > least_stress_ratio * e.stress.front() &&
         std::ranges::all_of(slopes, [&](double slope) { return constant_mv.contains(slope / usual); });
}

/// One point that is too low makes a steep chord and then a flat one, and one too high the reverse. A true curve that
/// flattens does not steepen again. Returns the place of that point.
std::optional<std::size_t> zigzag_at(const std::vector<Chord>& chords, std::size_t steepest) {
  constexpr double flattening = 0.65;
  constexpr double steepening = 1.25;  // After that, and to at least half of the steepest slope.
  const auto turns_twice = [&](std::size_t flat, std::size_t beyond) {
    return beyond < chords.size() && chords[flat].slope < flattening * chords[steepest].slope &&
           chords[beyond].slope > std::max(steepening * chords[flat].slope, 0.5 * chords[steepest].slope);
  };
  if (turns_twice(steepest + 1, steepest + 2)) return chords[steepest].points.last;
  if (steepest >= 2 && turns_twice(steepest - 1, steepest - 2)) return chords[steepest].points.first;
  return std::nullopt;
}

/// The chord of each unloading, from where it turns to its lowest stress. The first gives Cr.
void add_unloadings(const std::vector<CurvePoint>& points, Curve& curve) {
  curve.cr_strain = missing(unloads(points) ? "no-rebound-or-recompression" : "no-unloading-or-recompression");
  for (std::size_t top = 0; top + 1 < points.size(); ++top) {
    if (!(points[top + 1].stress < same_stress * points[top].stress && points[top + 1].strain < points[top].strain))
      continue;
    std::size_t bottom = top;
    while (bottom + 1 < points.size() && points[bottom + 1].stress < points[bottom].stress &&
           points[bottom + 1].stress > 0)
      ++bottom;
    const CurvePoint& from = points[top];
    const CurvePoint& to = points[bottom];
    top = std::max(top, bottom);
    const double slope = (from.strain - to.strain) / std::log10(from.stress / to.stress);
    if (!(from.stress > least_unloading * to.stress && slope > 0)) continue;
    curve.sketch.lines.push_back({Sketch::Role::unloading, {from.stress, to.stress}, {from.strain, to.strain}});
    if (curve.cr_strain) continue;
    curve.cr_strain = {slope};
    curve.cr_basis = {basis("cr-from-unloading", from.stress, to.stress)};
    curve.rebounds_by_half = to.strain < from.strain / 2;
  }
}

}  // namespace

Curve reduce_curve(const std::vector<CurvePoint>& points, const Choices& choices) {
  Curve curve;
  const auto no_yield = [&](std::string_view reason) {
    for (std::size_t i = 0; i + 1 < curve.yields.size(); ++i) curve.yields[i].stress = missing(reason);
    return curve;
  };
  if (points.empty()) {
    curve.cc_strain = curve.cr_strain = curve.yields.back().stress = missing("no-curve");
    return no_yield("no-curve");
  }
  add_unloadings(points, curve);
  const Envelope envelope = first_loading(points);
  curve.yields.back() = least_pressure_ratio(envelope);

  // The virgin line is the steepest chord, with its neighbours for as long as they are nearly as steep.
  const std::vector<Chord> chords = chords_of(envelope);
  const auto steepest = std::ranges::max_element(chords, {}, &Chord::slope);
  if (chords.empty() || !(steepest->slope > 0)) {
    curve.cc_strain = missing("no-compression");
    return no_yield("no-compression");
  }
  const auto alike = [&](const Chord& chord) {
    return chord.slope >= virgin_slope * steepest->slope &&
           envelope.branch[chord.points.first] == envelope.branch[steepest->points.first];
  };
  auto first = steepest;
  auto last = steepest;
  while (first != chords.begin() && alike(first[-1])) --first;
  while (last + 1 != chords.end() && alike(last[1])) ++last;
  const Stretch virgin =
      choices.virgin ? chosen(envelope, *choices.virgin, true) : Stretch{first->points.first, last->points.last};
  const Line line = fit_line(envelope.log_stress, envelope.strain, virgin);
  curve.cc_strain = {line.slope};
  curve.virgin_from = envelope.stress[virgin.first];
  curve.cc_basis = {basis("cc-range", curve.virgin_from, envelope.stress[virgin.last])};
  curve.ends_at_its_steepest = virgin.first >= first->points.first &&
                               envelope.log_stress.back() - envelope.log_stress[first->points.last] < confirming_span;
  curve.loads = envelope.stress;
  curve.sketch.places = {place_of(Sketch::Choice::virgin, envelope, virgin)};
  auto outlier = first != last ? std::nullopt : zigzag_at(chords, first - chords.begin());
  // A line that was picked does not rest on that point if it leaves it out, or averages over its neighbours.
  if (outlier != virgin.first && outlier != virgin.last) outlier.reset();
  const Note zigzag =
      outlier ? Note::warning("curve-zigzags", {{"stress", envelope.stress[*outlier], Measure::stress}}) : Note();
  curve.cc_strain.cast_doubt(zigzag);
  const double from = envelope.log_stress[virgin.first] - 0.3;
  curve.sketch.lines.insert(curve.sketch.lines.begin(), {Sketch::Role::virgin_line,
                                                         {std::pow(10, from), envelope.stress[virgin.last]},
                                                         {line(from), line(envelope.log_stress[virgin.last])}});

  const Note linear = is_linear(envelope, chords) ? Note::warning("linear-soil") : Note();
  curve.cc_strain.cast_doubt(linear);
  if (linear && !choices.virgin) return no_yield("linear-soil");

  const auto flattest = std::ranges::min_element(chords.begin(), first, {}, &Chord::slope);
  if (!choices.recompression && (flattest == first || flattest->slope > line.slope / least_steepening))
    return no_yield("no-yield");
  Stretch recompression;
  if (choices.recompression) {
    recompression = chosen(envelope, *choices.recompression, false);
  } else {
    const double limit = std::lerp(flattest->slope, line.slope, recompression_rise);
    auto start = flattest;
    auto end = flattest;
    while (start != chords.begin() && start[-1].slope <= limit) --start;
    while (end + 1 != first && end[1].slope <= limit) ++end;
    recompression = {start->points.first, std::max(std::min(end->points.last, virgin.first), start->points.first + 1)};
  }
  if (const double slope = fit_line(envelope.log_stress, envelope.strain, recompression).slope;
      !curve.cr_strain && slope > 0) {
    curve.cr_strain = {slope};
    curve.sketch.places.push_back(place_of(Sketch::Choice::recompression, envelope, recompression));
    curve.cr_is_from_loading = true;
    curve.cr_basis = {basis(unloads(points) ? "cr-without-rebound" : "cr-without-unloading",
                            envelope.stress[recompression.first], envelope.stress[recompression.last])};
  }
  // Yield lies after the last step that is flat, and by the end of the first that is steep; or by its start, if the
  // next is as steep.
  curve.yield_bracket = {
      envelope.stress[recompression.last - (recompression.last == virgin.first && !curve.ends_at_its_steepest ? 1 : 0)],
      envelope.stress[virgin.first + (recompression.last == virgin.first || curve.ends_at_its_steepest ? 1 : 0)]};
  find_yields(envelope, recompression, virgin, choices, curve);
  // A curve that bends gradually may yield in a step that is still called flat.
  const double middle = typical_yield(curve).value;
  curve.moduli = find_moduli(envelope, middle);
  Range& bracket = curve.yield_bracket;
  if (new_stress * middle < bracket.low)
    bracket.low = envelope.stress[std::max<std::size_t>(count_below(envelope.stress, middle), 1) - 1];
  if (middle > new_stress * bracket.high)
    bracket.high = envelope.stress[std::min(count_below(envelope.stress, middle), envelope.stress.size() - 1)];
  curve.doubt_yields(zigzag);
  curve.doubt_yields(linear);
  return curve;
}

}  // namespace oedo::lab
