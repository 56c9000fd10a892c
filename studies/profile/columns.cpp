#include <map>
#include <set>

#include "lab/percentile.hpp"
#include "studies/profile/profile.hpp"

namespace oedo::studies {
namespace {

using lab::SoilKind;
using lab::Stratum;
using WeightFrom = ProfileLayer::WeightFrom;

/// With no log, each specimen's own description holds midway to the next.
std::vector<Stratum> strata_of_specimens(const Profile& profile, std::size_t location) {
  constexpr double below_last = 1;  // [m]
  std::vector<ProfileSpecimen> own = profile.specimens;
  std::erase_if(own, [&](const ProfileSpecimen& one) { return one.location != location; });
  std::ranges::stable_sort(own, {}, &ProfileSpecimen::depth);
  std::vector<Stratum> strata;
  for (std::size_t i = 0; i < own.size(); ++i) {
    // What was tested in an oedometer is to consolidate, whatever it is called.
    const SoilKind kind = own[i].kind < SoilKind::sand ? own[i].kind : SoilKind::unknown;
    strata.push_back({i == 0 ? 0 : strata.back().base,
                      i + 1 < own.size() ? (own[i].depth + own[i + 1].depth) / 2 : own[i].depth + below_last, kind});
  }
  return strata;
}

/// A gap belongs to the stratum above it. Rock ends the column, unless it is thin and has soil below it.
std::vector<ProfileLayer> without_gaps(const std::vector<Stratum>& strata) {
  std::set<double> depths{0};
  for (const Stratum& stratum : strata) depths.insert({stratum.top, stratum.base});
  std::vector<ProfileLayer> layers;
  for (auto top = depths.begin(), base = std::next(top); base != depths.end(); top = base++) {
    const auto own = std::find_if(strata.rbegin(), strata.rend(),
                                  [&](const Stratum& one) { return one.top <= *top && *base <= one.base; });
    if (own == strata.rend() && layers.empty()) continue;
    const bool goes_on =
        !layers.empty() &&
        (own == strata.rend() || (own->kind == layers.back().kind &&
                                  (own->kind >= SoilKind::sand || own->description == layers.back().description)));
    if (!goes_on) layers.push_back({{layers.empty() ? 0 : *top, *base, own->kind, own->description}});
    layers.back().base = *base;
  }
  const auto rock = std::ranges::find_if(layers, [](const ProfileLayer& layer) {
    constexpr double boulder = 1.5;  // [m]
    return layer.kind == SoilKind::rock && layer.base - layer.top > boulder;
  });
  layers.erase(rock, layers.end());
  while (!layers.empty() && layers.back().kind == SoilKind::rock) layers.pop_back();
  for (ProfileLayer& layer : layers) layer.kind = std::min(layer.kind, SoilKind::sand);
  return layers;
}

void change_boundary(double from, double to, SoilColumn& column) {
  constexpr double near = 0.026;  // [m]
  std::vector<ProfileLayer>& layers = column.layers;
  const auto above =
      std::ranges::find_if(layers, [&](const ProfileLayer& one) { return std::abs(one.base - from) < near; });
  if (from == to && above == layers.end() && to < layers.back().base) {
    const auto place = static_cast<std::ptrdiff_t>(column.layer_at(to));
    const auto upper = layers.insert(layers.begin() + place, ProfileLayer(layers[place]));
    upper[0].base = upper[1].top = to;
    return;
  }
  const bool is_last = above != layers.end() && above + 1 == layers.end();
  if (above == layers.end() || to <= above->top || (!is_last && to >= above[1].base)) {
    throw Refusal(Note::error(
        "boundary-cannot-move",
        {{"to", to, Measure::length}, {"depths", transformed(layers, &ProfileLayer::base), Measure::length}}));
  }
  above->base = to;
  if (!is_last) above[1].top = to;
}

/// The location's own, and those of its specimens whose data are possible. A void ratio stands for a water content.
std::vector<lab::IndexTest> index_tests_of(const Profile& profile, std::size_t location, const SoilColumn& column) {
  std::vector<lab::IndexTest> tests = profile.request.locations[location].index_tests;
  for (const ProfileSpecimen& one : profile.specimens) {
    const lab::Reduction& test = profile.request.tests[one.test];
    if (one.location != location || one.is_excluded || has_code(test.assumptions, "saturation-impossible")) continue;
    const lab::Specimen& own = test.specimen;
    const SoilKind kind = column.layers[column.layer_at(one.depth)].kind;
    if (own.void_ratio > void_ratio_of_peat && !may_be_peat(kind)) continue;
    const double gravity = own.specific_gravity.value_or(usual_soil(kind).specific_gravity);
    tests.push_back({one.depth, own.water_content.value_or(own.void_ratio.value_or(NAN) / gravity), NAN,
                     own.unit_weight.value_or(NAN)});
  }
  return tests;
}

void measure_layer(const std::vector<lab::IndexTest>& tests, ProfileLayer& layer) {
  const auto median_of = [&](double lab::IndexTest::*member) {
    return lab::median(transformed(tests, [&](const lab::IndexTest& test) {
      return layer.top <= test.depth && test.depth < layer.base ? test.*member : NAN;
    }));
  };
  layer.water_content = median_of(&lab::IndexTest::water_content);
  layer.liquid_limit = median_of(&lab::IndexTest::liquid_limit);
  layer.unit_weight = median_of(&lab::IndexTest::unit_weight);
  layer.weight_from = WeightFrom::densities;
  // A disturbed sample of a coarse soil has lost its water.
  if (lab::is_known(layer.unit_weight) || layer.is_drained()) return;
  const double gravity = usual_soil(layer.kind).specific_gravity;
  layer.unit_weight =
      lab::water_unit_weight * gravity * (1 + layer.water_content) / (1 + gravity * layer.water_content);
  layer.weight_from = WeightFrom::water_contents;
}

void complete_weights(std::vector<SoilColumn>& columns) {
  constexpr double lightest = 10.1;  // Saturated soil is heavier than water, and the logarithmic laws need some stress.
  std::map<SoilKind, lab::Series> measured;
  std::map<SoilKind, lab::Series> water_contents;
  for (const SoilColumn& column : columns) {
    for (const ProfileLayer& layer : column.layers) {
      measured[layer.kind].push_back(layer.unit_weight);
      water_contents[layer.kind].push_back(layer.water_content);
    }
  }
  for (SoilColumn& column : columns) {
    for (ProfileLayer& layer : column.layers) {
      if (!lab::is_known(layer.water_content)) layer.water_content = lab::median(water_contents[layer.kind]);
      if (!lab::is_known(layer.unit_weight)) {
        const double elsewhere = lab::median(measured[layer.kind]);
        layer.weight_from = lab::is_known(elsewhere) ? WeightFrom::other_strata : WeightFrom::assumption;
        layer.unit_weight = lab::is_known(elsewhere) ? elsewhere : usual_soil(layer.kind).unit_weight;
      }
      layer.unit_weight = std::max(std::round(10 * layer.unit_weight) / 10, lightest);
    }
  }
}

}  // namespace

double SoilColumn::effective_stress(double depth) const {
  double stress = -lab::water_unit_weight * std::max(0.0, depth - std::max(water_depth, 0.0));
  for (const ProfileLayer& layer : layers)
    stress +=
        layer.unit_weight * std::max(0.0, (&layer == &layers.back() ? depth : std::min(depth, layer.base)) - layer.top);
  return stress;
}

std::size_t SoilColumn::layer_at(double depth) const {
  const auto found = std::ranges::upper_bound(layers, depth, {}, &ProfileLayer::base);
  return std::min(static_cast<std::size_t>(found - layers.begin()), layers.size() - 1);
}

std::vector<SoilColumn> make_columns(const Profile& profile, std::optional<std::size_t> chosen, Notes& notes) {
  const ProfileRequest& request = profile.request;
  const double usual_water = lab::median(
      transformed(request.locations, [](const lab::Location& one) { return one.water_depth.value_or(NAN); }));
  std::vector<SoilColumn> columns(request.locations.size());
  std::vector<std::string> without_strata;
  std::vector<std::string> without_water;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const lab::Location& location = request.locations[i];
    SoilColumn& column = columns[i];
    column.layers = without_gaps(location.strata);
    const bool is_logged = !column.layers.empty();
    if (!is_logged) column.layers = without_gaps(strata_of_specimens(profile, i));
    if (column.layers.empty()) continue;
    const bool matters = i == chosen || std::ranges::count(profile.specimens, i, &ProfileSpecimen::location) > 0;
    if (!is_logged) without_strata.push_back(location.name);
    if (matters && !request.water_depth && !location.water_depth) without_water.push_back(location.name);
    column.water_depth =
        request.water_depth.value_or(location.water_depth.value_or(lab::is_known(usual_water) ? usual_water : 0));
    for (const auto& [from, to] : i == chosen ? request.boundaries : decltype(request.boundaries)())
      change_boundary(from, to, column);
    const std::vector<lab::IndexTest> tests = index_tests_of(profile, i, column);
    for (ProfileLayer& layer : column.layers) measure_layer(tests, layer);
  }
  complete_weights(columns);
  if (!without_strata.empty()) notes.push_back(Note::warning("strata-unknown", {{"locations", without_strata}}));
  if (!without_water.empty() && lab::is_known(usual_water))
    notes.push_back(
        Note::info("water-from-others", {{"locations", without_water}, {"depth", usual_water, Measure::length}}));
  if (!without_water.empty() && !lab::is_known(usual_water)) notes.push_back(Note::warning("water-unknown"));
  return columns;
}

}  // namespace oedo::studies
