#include "studies/profile/profile.hpp"

namespace oedo::studies {
namespace {

/// Gives each test that has a depth its location, which is added if it is new.
void place_specimens(Profile& profile) {
  ProfileRequest& request = profile.request;
  std::vector<std::size_t> without_depth;
  std::vector<std::size_t> repeated;
  for (std::size_t i = 0; i < request.tests.size(); ++i) {
    const lab::Reduction& test = request.tests[i];
    const lab::Identity& own = test.identity;
    const double depth = own.specimen_depth.value_or(0) > 0 ? *own.specimen_depth : own.sample_top.value_or(NAN);
    if (test.error) profile.notes.push_back(Note::warning("specimen-not-reduced").because(test.error).about(test.name));
    if (!test.error && !(depth > 0)) without_depth.push_back(i + 1);
    if (test.error || !(depth > 0)) continue;
    if (!test.curve.cc_strain) {
      profile.notes.push_back(Note::warning("specimen-not-reduced")
                                  .because(test.needs.empty() ? test.curve.cc_strain.reason : test.needs.front())
                                  .about(test.name));
      continue;
    }
    const auto is_same = [&](const ProfileSpecimen& one) {
      return one.depth == depth && request.tests[one.test].name == test.name &&
             request.tests[one.test].identity.location == own.location;
    };
    if (std::erase_if(profile.specimens, is_same) > 0) repeated.push_back(i + 1);
    const std::string name = own.location.empty() ? "site" : own.location;
    auto location = std::ranges::find(request.locations, name, &lab::Location::name);
    if (location == request.locations.end()) location = request.locations.insert(location, {name});
    profile.specimens.push_back({.test = i,
                                 .location = static_cast<std::size_t>(location - request.locations.begin()),
                                 .depth = depth,
                                 .kind = request.described_kinds.at(i),
                                 .is_excluded = std::ranges::count(request.excluded, i) > 0});
  }
  if (profile.specimens.empty())
    throw Refusal(without_depth.empty() && !profile.notes.empty() ? profile.notes.front()
                                                                  : Note::error("no-specimen-has-depth"));
  if (!repeated.empty()) profile.notes.push_back(Note::warning("specimens-repeated", {{"numbers", repeated}}));
  if (!without_depth.empty())
    profile.notes.push_back(Note::warning("specimens-without-depth", {{"numbers", without_depth}}));
}

/// The specimen's own description may show organic soil that the log does not.
void find_kind(const SoilColumn& column, const lab::Specimen& measured, ProfileSpecimen& specimen) {
  const ProfileLayer& stratum = column.layers[column.layer_at(specimen.depth)];
  const bool is_organic = specimen.kind == lab::SoilKind::peat || specimen.kind == lab::SoilKind::organic_clay;
  if (stratum.kind == lab::SoilKind::peat || (!is_organic && !stratum.is_drained() && specimen.depth <= stratum.base))
    specimen.kind = stratum.kind;
  if (measured.void_ratio > void_ratio_of_peat && specimen.kind != lab::SoilKind::organic_clay)
    specimen.kind = lab::SoilKind::peat;
}

/// The nearest layer that consolidates. From another location it must be of the same kind of soil.
std::optional<std::size_t> layer_for(const SoilColumn& ground, std::size_t location, const ProfileSpecimen& specimen) {
  const bool is_own = specimen.location == location;
  double least = is_own ? 0.5 : 2;  // [m]
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < ground.layers.size() && !specimen.is_excluded; ++i) {
    const ProfileLayer& layer = ground.layers[i];
    const double distance = std::max(layer.top - specimen.depth, specimen.depth - layer.base);
    // The depths of a log are rough, so peat belongs to any peat close by.
    if (specimen.kind == lab::SoilKind::peat && !may_be_peat(layer.kind)) continue;
    if (layer.is_drained() || distance > least || !(is_own || layer.kind == specimen.kind)) continue;
    least = distance;
    found = i;
  }
  return found;
}

/// The one that is named; or else that which has a log, and whose layers take the most compressible specimens.
std::size_t choose_location(const Profile& profile, const std::vector<SoilColumn>& columns) {
  const std::vector<lab::Location>& locations = profile.request.locations;
  std::vector<std::size_t> usable = indices_below(locations.size());
  std::erase_if(usable, [&](std::size_t i) { return columns[i].layers.empty(); });
  if (profile.request.location.empty()) {
    return std::ranges::max(usable, {}, [&](std::size_t i) {
      double compression = 0;
      for (const ProfileSpecimen& specimen : profile.specimens) {
        if (layer_for(columns[i], i, specimen))
          compression += std::fmax(profile.request.tests[specimen.test].curve.cc_strain.value, 0.01);
      }
      const auto own = std::ranges::count(profile.specimens, i, &ProfileSpecimen::location);
      return std::tuple(own > 0, !locations[i].strata.empty(), compression, own);
    });
  }
  const std::vector<std::string> names = transformed(usable, [&](std::size_t i) { return locations[i].name; });
  const auto named = std::ranges::find(names, profile.request.location);
  if (named == names.end())
    throw Refusal(Note::error("location-unknown", {{"name", profile.request.location}, {"known", names}}));
  return usable[static_cast<std::size_t>(named - names.begin())];
}

void note_layers(Profile& profile) {
  constexpr double mixed = 0.6;  // The scatter of ln CR.
  std::vector<std::size_t> untested;
  std::vector<std::size_t> scattered;
  std::vector<std::size_t> doubted;
  for (std::size_t i = 0; i < profile.ground.layers.size(); ++i) {
    const LayerValue& virgin = profile.ground.layers[i].values[property::virgin];
    if (!profile.ground.layers[i].is_drained() && virgin.is_assumed()) untested.push_back(i + 1);
    if (virgin.in_doubt) doubted.push_back(i + 1);
    if (virgin.scatter > mixed) scattered.push_back(i + 1);
  }
  if (!untested.empty()) profile.notes.push_back(Note::warning("layers-untested", {{"layers", untested}}));
  if (!doubted.empty()) profile.notes.push_back(Note::warning("layers-in-doubt", {{"layers", doubted}}));
  const double base = profile.ground.layers.back().base;
  const auto is_rock_below = [&](const lab::Stratum& one) {
    return one.kind == lab::SoilKind::rock && one.base > base;
  };
  profile.notes.push_back(Note::info(
      "site-base",
      {{"depth", base, Measure::length},
       {"is_rock", std::ranges::any_of(profile.request.locations[profile.location].strata, is_rock_below)}}));
  if (!scattered.empty()) profile.notes.push_back(Note::warning("layers-mixed", {{"layers", scattered}}));
}

void note_specimens(Profile& profile) {
  std::vector<std::size_t> unused;
  std::vector<std::size_t> against_log;
  std::vector<std::size_t> underconsolidated;
  double softest = 0;
  for (const ProfileLayer& layer : profile.ground.layers)
    softest = std::fmax(softest, layer.values[property::virgin].value);
  bool misses_soft_soil = false;
  for (const ProfileSpecimen& specimen : profile.specimens) {
    if (!specimen.layer && !specimen.is_excluded && specimen.location == profile.location) {
      against_log.push_back(specimen.test + 1);
    } else if (!specimen.layer && !specimen.is_excluded) {
      unused.push_back(specimen.test + 1);
      misses_soft_soil = misses_soft_soil || specimen.values[property::virgin].value > 1.5 * softest;
    }
    if (specimen.layer && specimen.in_situ.ocr.value < 0.9) underconsolidated.push_back(specimen.test + 1);
    const lab::Reduction& test = profile.request.tests[specimen.test];
    for (const Note& note : test.assumptions) {
      if (specimen.layer && note.severity == Severity::warning) profile.notes.push_back(note.about(test.name));
    }
  }
  if (!against_log.empty()) profile.notes.push_back(Note::warning("specimens-against-log", {{"numbers", against_log}}));
  if (!unused.empty())
    profile.notes.push_back((misses_soft_soil ? Note::warning : Note::info)(
        "specimens-in-no-layer", {{"numbers", unused}, {"is_softer", misses_soft_soil}}));
  if (!underconsolidated.empty())
    profile.notes.push_back(Note::warning("yield-below-overburden", {{"numbers", underconsolidated}}));
}

}  // namespace

Profile make_profile(ProfileRequest request) {
  Profile profile{std::move(request)};
  place_specimens(profile);
  // The location is chosen on the strata as logged, and only its strata are then changed as the request asks.
  Notes repeated;
  std::vector<SoilColumn> columns = make_columns(profile, std::nullopt, repeated);
  for (ProfileSpecimen& specimen : profile.specimens)
    find_kind(columns[specimen.location], profile.request.tests[specimen.test].specimen, specimen);
  profile.location = choose_location(profile, columns);
  columns = make_columns(profile, profile.location, profile.notes);
  profile.ground = columns[profile.location];
  for (ProfileSpecimen& specimen : profile.specimens) {
    describe_specimen(profile.request.tests[specimen.test], columns[specimen.location].effective_stress(specimen.depth),
                      profile.request.load, specimen);
    specimen.layer = layer_for(profile.ground, profile.location, specimen);
  }
  find_layer_values(profile);
  note_layers(profile);
  note_specimens(profile);
  return profile;
}

}  // namespace oedo::studies
