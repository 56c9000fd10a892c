#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/profile/profile.hpp"
#include "report/reduction/words.hpp"

namespace oedo::report {
namespace {

namespace property = studies::property;
using studies::Profile;
using studies::ProfileLayer;
using studies::ProfileSpecimen;

std::string use_of(const Profile& profile, const ProfileSpecimen& specimen) {
  return specimen.layer ? name_of_layer(profile, *specimen.layer) : (specimen.is_excluded ? "excluded" : "");
}

Table specimen_rows(const Profile& profile) {
  TableOf<ProfileSpecimen> rows("profile", profile.specimens, 6);
  const auto test = [&profile](const ProfileSpecimen& one) -> const lab::Reduction& {
    return profile.request.tests[one.test];
  };
  const auto place = [&profile](const ProfileSpecimen& one) -> const lab::Location& {
    return profile.request.locations[one.location];
  };
  const auto add_value = [&](const char* name, std::size_t which) {
    rows.numbers(name, [which](const ProfileSpecimen& one) { return one.values[which].value; });
  };
  rows.numbers("specimen", [](const ProfileSpecimen& one) { return one.test + 1; });
  rows.text("name", [test](const ProfileSpecimen& one) { return test(one).name; });
  rows.text("location", [place](const ProfileSpecimen& one) { return place(one).name; });
  rows.numbers("depth_m", &ProfileSpecimen::depth);
  rows.numbers("level_m", [place](const ProfileSpecimen& one) { return place(one).level.value_or(NAN) - one.depth; });
  rows.numbers("effective_stress_kPa", [](const ProfileSpecimen& one) { return one.in_situ.stress; });
  rows.numbers("preconsolidation_kPa", [](const ProfileSpecimen& one) { return one.preconsolidation.value; });
  rows.numbers("bracket_low_kPa", [test](const ProfileSpecimen& one) { return test(one).curve.yield_bracket.low; });
  rows.numbers("bracket_high_kPa", [test](const ProfileSpecimen& one) { return test(one).curve.yield_bracket.high; });
  add_value("OCR", property::yield);
  add_value("CR", property::virgin);
  add_value("RR", property::swelling);
  add_value("Calpha_strain", property::creep);
  rows.numbers("cv_m2_per_s", [](const ProfileSpecimen& one) { return one.cv.value; });
  add_value("permeability_m_per_s", property::permeability);
  add_value("Ck_strain", property::permeability_slope);
  rows.numbers("void_ratio",
               [test](const ProfileSpecimen& one) { return test(one).specimen.void_ratio.value_or(NAN); });
  rows.numbers("water_content",
               [test](const ProfileSpecimen& one) { return test(one).specimen.water_content.value_or(NAN); });
  rows.numbers("void_ratio_change", [](const ProfileSpecimen& one) { return one.in_situ.void_ratio_change; });
  rows.text("quality", [](const ProfileSpecimen& one) { return name_of_quality(one.in_situ.quality); });
  rows.text("layer", [&profile](const ProfileSpecimen& one) { return use_of(profile, one); });
  rows.numbers("weight", [](const ProfileSpecimen& one) { return one.layer ? one.weight : 0; });
  rows.text("in_doubt", [](const ProfileSpecimen& one) {
    std::vector<std::string_view> names;
    for (std::size_t which = 0; which < property::count; ++which) {
      if (one.values[which] && one.values[which].doubt) names.push_back(key_of({}, which).name);
    }
    return fmt::format("{}", fmt::join(names, " "));
  });
  return rows.table;
}

TextTable specimen_text(const Profile& profile) {
  TextTable table{{"No.", "Location", "Layer", with_unit("Depth", unit::m), with_unit("σ′v0", unit::kPa),
                   with_unit("σ′p", unit::kPa), "OCR", "CR", "RR", with_unit("cv", unit::m2_per_year), "Δe/e0",
                   "Quality"}};
  for (const ProfileSpecimen& one : profile.specimens) {
    table.push_back({std::to_string(one.test + 1), profile.request.locations[one.location].name, use_of(profile, one),
                     fixed(one.depth, unit::m, 2), number_in(one.in_situ.stress, unit::kPa, 3),
                     cell(one.preconsolidation, unit::kPa), cell(one.in_situ.ocr, unit::none, 2),
                     cell(one.values[property::virgin]), cell(one.values[property::swelling], unit::none, 2),
                     cell(one.cv, unit::m2_per_year, 2), fixed(one.in_situ.void_ratio_change, unit::none, 3),
                     name_of_quality(one.in_situ.quality)});
  }
  return table;
}

TextTable layer_table(const Profile& profile) {
  TextTable table{{"Layer", with_unit("Base", unit::m), with_unit("γ", unit::kN_per_m3), "CR", "RR", "Cαε",
                   "OCR or POP", with_unit("kv", unit::m_per_s), "Specimens"}};
  for (std::size_t i = 0; i < profile.ground.layers.size(); ++i) {
    const ProfileLayer& layer = profile.ground.layers[i];
    const auto value = [&](std::size_t which, const UnitPair& unit, int digits) {
      const studies::LayerValue& own = layer.values[which];
      return layer.is_drained()
                 ? "-"
                 : (&unit == &unit::kPa ? amount(own.value, unit, digits) : number_in(own.value, unit, digits)) +
                       (own.is_assumed() ? "*" : (own.in_doubt ? "?" : ""));
    };
    table.push_back({name_of_layer(profile, i), fixed(layer.base, unit::m, 2),
                     fixed(layer.unit_weight, unit::kN_per_m3, 1) +
                         (layer.weight_from == ProfileLayer::WeightFrom::assumption ? "*" : ""),
                     value(property::virgin, unit::none, 3), value(property::swelling, unit::none, 2),
                     value(property::creep, unit::none, 2),
                     value(property::yield, layer.yield_is_margin ? unit::kPa : unit::none, 3),
                     value(property::permeability, unit::m_per_s, 2),
                     std::to_string(std::ranges::count(profile.specimens, std::optional(i), &ProfileSpecimen::layer))});
  }
  return table;
}

Json layer_json(const Profile& profile, std::size_t place) {
  const ProfileLayer& layer = profile.ground.layers[place];
  Json json{{"name", name_of_layer(profile, place)},
            {"description", layer.description},
            {"top_m", layer.top},
            {"base_m", layer.base},
            {"drained", layer.is_drained()},
            {"unit_weight_kN_per_m3", layer.unit_weight},
            {"unit_weight_source", source_of_weight(layer)}};
  for (std::size_t which = 0; which < property::count && !layer.is_drained(); ++which) {
    const studies::LayerValue& own = layer.values[which];
    json["values"][std::string(key_of(layer, which).name)] = {
        {"value", own.value},
        {"assumed", own.is_assumed()},
        {"scatter", own.scatter},
        {"spread", own.spread},
        {"source", source_of(layer, which)},
        {"specimens", transformed(own.specimens, [](std::size_t test) { return test + 1; })}};
  }
  return json;
}

}  // namespace

Findings profile_findings(const Profile& profile, const Case& site, const std::string& text) {
  const studies::SoilColumn& ground = profile.ground;
  const std::string& location = profile.request.locations[profile.location].name;
  const auto used =
      std::ranges::count_if(profile.specimens, [](const ProfileSpecimen& one) { return one.layer.has_value(); });
  Findings findings{.notes = profile.notes, .data = {specimen_rows(profile)}, .cases = {{"site.toml", text}}};
  findings.answer =
      say("site.toml has the strata of {} down to {}, with the water table at {}. Its values are from {} of the {} "
          "specimens.",
          location, amount(ground.layers.back().base, unit::m), amount(ground.water_depth, unit::m), used,
          profile.request.tests.size());
  findings.tables = {{"Layers; * marks what is assumed, and ? what is in doubt", layer_table(profile)},
                     {"Specimens; ? marks what is in doubt", specimen_text(profile), 3}};
  for (Figure& figure : profile_figures(profile)) findings.add_figure(std::move(figure));
  Case quiet{.title = site.title, .resolved = text};
  // The table of layers says what is assumed, and a run tells the rest.
  std::ranges::copy_if(site.notes, std::back_inserter(quiet.notes),
                       [](const Note& note) { return note.severity != Severity::note; });
  findings.finish("profile", quiet,
                  {{"location", location},
                   {"water_table_m", ground.water_depth},
                   {"load_kPa", profile.request.load},
                   {"layers", transformed(indices_below(ground.layers.size()),
                                          [&](std::size_t i) { return layer_json(profile, i); })}});
  return findings;
}

}  // namespace oedo::report
