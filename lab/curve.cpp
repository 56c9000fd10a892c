#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/parts.hpp"
#include "text/format.hpp"

namespace oedo::lab {
namespace {

/// A slope is taken over at least this many decades of stress.
constexpr double slope_span = 0.15;

Envelope first_loading(const std::vector<CurvePoint>& points) {
  Envelope envelope;
  for (const CurvePoint& point : points) {
    // A reloading to about the old stress is not a new point.
    if (!(point.stress > 1.02 * (envelope.stress.empty() ? 0 : envelope.stress.back()))) continue;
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

Stretch chosen(const Envelope& e, const Range& range, const std::string& name) {
  const auto first = std::lower_bound(e.stress.begin(), e.stress.end(), range.low * 0.99);
  const auto end = std::upper_bound(e.stress.begin(), e.stress.end(), range.high * 1.01);
  if (end - first < 2)
    throw BadReadings("⟦--pick⟧ " + name + " takes in fewer than two points of first loading. Widen it.");
  return {static_cast<std::size_t>(first - e.stress.begin()), static_cast<std::size_t>(end - e.stress.begin()) - 1};
}

Line line_over(const Envelope& e, Stretch part) {
  const std::size_t count = part.last + 1 - part.first;
  return fit_line(Numbers(e.log_stress).subspan(part.first, count), Numbers(e.strain).subspan(part.first, count));
}

std::string kilopascals(double from, double to) {
  return "from " + std::to_string(std::lround(from)) + " to " + std::to_string(std::lround(to)) + " kPa";
}

bool unloads(const std::vector<CurvePoint>& points) {
  return std::adjacent_find(points.begin(), points.end(), [](const CurvePoint& a, const CurvePoint& b) {
           return b.stress < 0.99 * a.stress && b.stress > 0;
         }) != points.end();
}

/// Such a soil seems to yield on a plot against log stress, wherever the test happens to end.
bool is_linear(const Envelope& e, const std::vector<Chord>& chords) {
  Series slopes;
  for (const auto& [part, slope] : chords)
    slopes.push_back((e.strain[part.last] - e.strain[part.first]) / (e.stress[part.last] - e.stress[part.first]));
  const double usual = median(slopes);
  return chords.size() >= 3 && e.stress.back() > 4 * e.stress.front() &&
         std::all_of(slopes.begin(), slopes.end(), [&](double slope) {
           return Range{0.75, 1.25}.contains(slope / usual);
         });
}

/// One point that is too low makes a steep chord and then a flat one, and one too high the reverse. A true curve that
/// flattens does not steepen again. Returns the place of that point.
std::optional<std::size_t> zigzag_at(const std::vector<Chord>& chords, std::size_t steepest) {
  const auto turns_twice = [&](std::size_t flat, std::size_t beyond) {
    return beyond < chords.size() && chords[flat].slope < 0.65 * chords[steepest].slope &&
           chords[beyond].slope > std::max(1.25 * chords[flat].slope, 0.5 * chords[steepest].slope);
  };
  if (turns_twice(steepest + 1, steepest + 2)) return chords[steepest].points.last;
  if (steepest >= 2 && turns_twice(steepest - 1, steepest - 2)) return chords[steepest].points.first;
  return std::nullopt;
}

/// The chord of each unloading, from where it turns to its lowest stress. The first gives Cr.
void add_unloadings(const std::vector<CurvePoint>& points, Curve& curve) {
  curve.cr_strain = wanting(
      unloads(points) ? "the unloading shows no rebound, or is too short, and there is no recompression before yield"
                      : "there is no unloading, and no recompression before yield");
  for (std::size_t top = 0; top + 1 < points.size(); ++top) {
    if (!(points[top + 1].stress < 0.99 * points[top].stress && points[top + 1].strain < points[top].strain)) continue;
    std::size_t bottom = top;
    while (bottom + 1 < points.size() && points[bottom + 1].stress < points[bottom].stress &&
           points[bottom + 1].stress > 0)
      ++bottom;
    const CurvePoint& from = points[top];
    const CurvePoint& to = points[bottom];
    top = std::max(top, bottom);
    const double slope = (from.strain - to.strain) / std::log10(from.stress / to.stress);
    if (!(from.stress > 1.25 * to.stress && slope > 0)) continue;
    curve.sketch.lines.push_back({"Unloading", {from.stress, to.stress}, {from.strain, to.strain}});
    if (curve.cr_strain) continue;
    curve.cr_strain = {slope};
    curve.cr_basis = "the chord of the first unloading, " + kilopascals(from.stress, to.stress);
  }
}

}  // namespace

Curve reduce_curve(const std::vector<CurvePoint>& points, const Choices& choices) {
  Curve curve;
  const auto no_yield = [&](const char* reason) {
    for (std::size_t i = 0; i + 1 < curve.yields.size(); ++i) curve.yields[i].stress = wanting(reason);
    return curve;
  };
  if (points.empty()) {
    curve.cc_strain = curve.cr_strain = wanting("there is no curve without both stress and strain");
    curve.yields.back().stress = curve.cc_strain;
    return no_yield(curve.cc_strain.reason.c_str());
  }
  add_unloadings(points, curve);
  const Envelope envelope = first_loading(points);
  curve.yields.back() = least_pressure_ratio(envelope);

  // The virgin line is the steepest chord, with its neighbours for as long as they are within a tenth of it.
  const std::vector<Chord> chords = chords_of(envelope);
  const auto steepest =
      std::max_element(chords.begin(), chords.end(), [](const Chord& a, const Chord& b) { return a.slope < b.slope; });
  if (chords.empty() || !(steepest->slope > 0)) {
    curve.cc_strain = wanting("first loading does not compress the soil over a wide enough range of stress");
    return no_yield(curve.cc_strain.reason.c_str());
  }
  const auto alike = [&](const Chord& chord) {
    return chord.slope >= 0.9 * steepest->slope &&
           envelope.branch[chord.points.first] == envelope.branch[steepest->points.first];
  };
  auto first = steepest;
  auto last = steepest;
  while (first != chords.begin() && alike(first[-1])) --first;
  while (last + 1 != chords.end() && alike(last[1])) ++last;
  const Stretch virgin =
      choices.virgin ? chosen(envelope, *choices.virgin, "virgin") : Stretch{first->points.first, last->points.last};
  const Line line = line_over(envelope, virgin);
  curve.cc_strain = {line.slope};
  curve.virgin_from = envelope.stress[virgin.first];
  curve.cc_basis = kilopascals(curve.virgin_from, envelope.stress[virgin.last]);
  curve.ends_at_its_steepest =
      !choices.virgin && envelope.log_stress.back() - envelope.log_stress[first->points.last] < 0.05;
  curve.loads = envelope.stress;
  curve.sketch.places = {place_of("virgin", envelope, virgin)};
  const auto stray = choices.virgin || first != last ? std::nullopt : zigzag_at(chords, first - chords.begin());
  const std::string zigzag = stray ? "the curve zigzags, as if its point at " +
                                         format_number(envelope.stress[*stray], 3) + " kPa were in error"
                                   : "";
  curve.cc_strain.cast_doubt(zigzag);
  const double from = envelope.log_stress[virgin.first] - 0.3;
  curve.sketch.lines.insert(curve.sketch.lines.begin(), {"Virgin line",
                                                         {std::pow(10, from), envelope.stress[virgin.last]},
                                                         {line(from), line(envelope.log_stress[virgin.last])}});

  if (!choices.virgin && is_linear(envelope, chords)) {
    curve.cc_strain.cast_doubt("the strain is proportional to the stress, so there is no virgin line");
    return no_yield("the strain is proportional to the stress, so the soil does not yield");
  }

  // Recompression lasts until the slope has made a quarter of its rise to that of the virgin line.
  const auto flattest =
      std::min_element(chords.begin(), first, [](const Chord& a, const Chord& b) { return a.slope < b.slope; });
  if (!choices.recompression && (flattest == first || flattest->slope > line.slope / 1.5)) {
    return no_yield("the curve shows no yield: it is less than 1.5 times as steep at its steepest as before");
  }
  Stretch recompression;
  if (choices.recompression) {
    recompression = chosen(envelope, *choices.recompression, "recompression");
  } else {
    const double limit = std::lerp(flattest->slope, line.slope, 0.25);
    auto start = flattest;
    auto end = flattest;
    while (start != chords.begin() && start[-1].slope <= limit) --start;
    while (end + 1 != first && end[1].slope <= limit) ++end;
    recompression = {start->points.first, std::max(std::min(end->points.last, virgin.first), start->points.first + 1)};
  }
  if (const double slope = line_over(envelope, recompression).slope; !curve.cr_strain && slope > 0) {
    curve.cr_strain = {slope};
    curve.sketch.places.push_back(place_of("recompression", envelope, recompression));
    curve.cr_basis =
        "first loading " + kilopascals(envelope.stress[recompression.first], envelope.stress[recompression.last]) +
        (unloads(points) ? ", as the unloading shows no rebound, or is too short" : ", as there is no unloading");
  }
  // Yield lies after the last step that is flat, and by the end of the first that is steep; or by its start, if the
  // next is as steep.
  curve.yield_bracket = {
      envelope.stress[recompression.last - (recompression.last == virgin.first && !curve.ends_at_its_steepest ? 1 : 0)],
      envelope.stress[virgin.first + (recompression.last == virgin.first || curve.ends_at_its_steepest ? 1 : 0)]};
  find_yields(envelope, recompression, virgin, choices, curve);
  for (Yield& yield : curve.yields) yield.stress.cast_doubt(zigzag);
  return curve;
}

}  // namespace oedo::lab
