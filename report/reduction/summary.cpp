#include <nlohmann/json.hpp>

#include "lab/reduce.hpp"
#include "models/water.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;
using lab::Found;

Json step_json(const lab::Step& step) {
  Json json{{"notes", Json::array()}};
  for (const auto& [key, member] : step_values) put(json, std::string(key), step.*member);
  for (std::size_t i = 0; i < cv_methods.size(); ++i)
    put(json, "cv_m2_per_s", step.methods()[i]->cv, cv_methods[i].key);
  if (step.permeability) json["k_method"] = cv_methods[step.permeability_method].key;
  if (step.flooding) json[step.flooding.value > 0 ? "collapse_strain" : "swell_strain"] = std::abs(step.flooding.value);
  if (std::isfinite(step.mv_rounding)) json["mv_rounding_per_kPa"] = step.mv_rounding;
  if (step.zeevaert.rate) {
    const lab::ZeevaertParts& split = step.split;
    Json& parts = json["zeevaert"] = {
        {"xi", split.xi}, {"end_of_consolidation_s", split.end_of_consolidation}, {"relative_rms", split.relative_rms}};
    for (const auto& [name, value] : {std::pair{"immediate", split.immediate},
                                      {"consolidation", split.consolidation},
                                      {"creep_at_end_of_consolidation", split.creep_at_end_of_consolidation},
                                      {"creep_at_end", split.creep_at_end},
                                      {"creep_per_decade", split.creep_per_decade}}) {
      parts[std::string(name) + (step.in_metres ? "_m" : "_strain")] = step.swells ? -value : value;
    }
  }
  if (step.rajasekhar.rate) {
    Json& parts = json["rajasekhar"] = {{"coefficient_of_variation", step.fit.variation},
                                        {"worst_relative_error", step.fit.worst_error}};
    put(parts, "root_cv_m_per_root_s", {std::sqrt(step.rajasekhar.cv.value), step.rajasekhar.cv.reason});
    put(parts, "VR_m4_per_kN_s", step.fit.velocity);
  }
  if (const lab::Reported& own = step.reported;
      std::ranges::any_of(std::array{own.mv, own.any_cv(), own.creep}, lab::is_known)) {
    json["reported"] = {
        {"mv_per_kPa", own.mv},
        {"cv_m2_per_s", {{"root_time", own.root_time}, {"log_time", own.log_time}, {"unnamed", own.cv}}},
        {"Calpha_strain", own.creep}};
  }
  return json;
}

Json identity_json(const lab::Identity& identity) {
  const auto text = [](const std::string& given) { return given.empty() ? Json() : Json(given); };
  return {{"project", text(identity.project)},
          {"project_id", text(identity.project_id)},
          {"client", text(identity.client)},
          {"laboratory", text(identity.laboratory)},
          {"date", text(identity.date)},
          {"location", text(identity.location)},
          {"sample", text(identity.sample)},
          {"sample_id", text(identity.sample_id)},
          {"sample_type", text(identity.sample_type)},
          {"sample_top_m", identity.sample_top.value_or(NAN)},
          {"specimen", text(identity.specimen)},
          {"specimen_depth_m", identity.specimen_depth.value_or(NAN)},
          {"description", text(identity.description)}};
}

Json test_json(const lab::Reduction& test) {
  const auto texts = [](const Notes& notes) {
    return transformed(notes, [](const Note& note) { return word(note).text; });
  };
  if (test.error)
    return {{"name", test.name},
            {"kind", nullptr},
            {"error", word(test.error).text},
            {"identity", identity_json(test.identity)},
            {"notes", notes_json({test.error})}};
  Notes notes = test.assumptions;
  append(notes, test.needs);
  if (test.check) notes.push_back(test.check);
  Json json{{"name", test.name},
            {"kind", name_of(test.kind)},
            {"identity", identity_json(test.identity)},
            {"readings", test.readings},
            {"readings_left_out", test.left_out},
            {"assumptions", texts(test.assumptions)},
            {"needs", texts(test.needs)},
            {"notes", notes_json(notes)},
            {"height_m", test.specimen.height.value_or(NAN)},
            {"diameter_m", test.specimen.diameter.value_or(NAN)},
            {"initial_void_ratio", test.specimen.void_ratio.value_or(NAN)},
            {"water_content", test.specimen.water_content.value_or(NAN)},
            {"unit_weight_kN_per_m3", test.specimen.unit_weight.value_or(NAN)},
            {"specific_gravity", test.specimen.specific_gravity.value_or(NAN)},
            {"saturation", test.specimen.saturation.value_or(NAN)},
            {"temperature_degC", test.specimen.temperature.value_or(NAN)},
            {"factor_to_20_degC", temperature_factor(test.specimen.temperature.value_or(NAN), standard_temperature)}};
  const lab::Curve& curve = test.curve;
  for (const auto& [key, found] : {std::pair{"Cc", curve.cc},
                                   {"Cr", curve.cr},
                                   {"CR", curve.cc_strain},
                                   {"RR", curve.cr_strain},
                                   {"Ck", curve.ck},
                                   {"Calpha_over_Cc", curve.calpha_over_cc}}) {
    put(json, key, found);
  }
  json["Cc_basis"] = join(word(curve.cc_basis, Severity::note), " ").text;
  json["Cr_basis"] = join(word(curve.cr_basis, Severity::note), " ").text;
  for (std::size_t i = 0; i < yield_methods.size(); ++i)
    put(json, "preconsolidation_kPa", curve.yields[i].stress, yield_methods[i].key);
  const Range spread = lab::yield_spread(curve);
  json["preconsolidation_spread_kPa"] = {{"least", spread.low}, {"greatest", spread.high}};
  json["preconsolidation_bracket_kPa"] = {{"least", curve.yield_bracket.low}, {"greatest", curve.yield_bracket.high}};
  if (const lab::Moduli& own = curve.moduli; own.initial) {
    for (const auto& [key, found] : {std::pair{"M0_kPa", own.initial},
                                     {"ML_kPa", own.least},
                                     {"sallfors_kPa", own.sallfors},
                                     {"modulus_number", own.number},
                                     {"reference_stress_kPa", own.reference_stress},
                                     {"limit_stress_kPa", own.limit_stress}})
      put(json, key, found);
  }
  if (const lab::InSitu& ground = test.in_situ; lab::is_known(ground.stress)) {
    json.update({{"effective_stress_kPa", ground.stress},
                 {"void_ratio_change", ground.void_ratio_change},
                 {"quality", name_of_quality(ground.quality)}});
    put(json, "OCR", ground.ocr);
  }
  json["check"] = test.check ? Json(word(test.check).text) : Json();
  json["steps"] = transformed(test.steps, step_json);
  if (test.kind == lab::Kind::crs) add_crs(test, json);
  return json;
}

}  // namespace

std::string explain(Json& object, const std::string& key, const Note& note) {
  if (!note) return "";
  Json entry = notes_json({note}).front();
  Json& notes = object["notes"];
  const auto is_same = [&](const Json& other) {
    entry["values"] = other.value("values", Json());
    return entry == other;
  };
  const auto same = std::find_if(notes.begin(), notes.end(), is_same);
  entry["values"] = Json::array();
  (same != notes.end() ? *same : notes.emplace_back(entry))["values"].push_back(key);
  return entry["text"];
}

void put(Json& object, const std::string& key, const Found& found, std::string_view method) {
  const auto entry = [&](const std::string& name) -> Json& {
    return method.empty() ? object[name] : object[name][std::string(method)];
  };
  entry(key) = found.value;  // NaN is written as null.
  if (found.is_sure()) return;
  const std::string path = method.empty() ? key : fmt::format("{}.{}", key, method);
  const std::string text = explain(object, path, found ? found.doubt : found.reason);
  entry(key + (found ? "_doubt" : "_reason")) = text;
}

Json reduction_summary(const std::string& source, const Reductions& tests, const Notes& notes) {
  Json summary = summary_head("reduce");
  summary["source"] = source;
  Json all = notes_json(notes);
  for (const lab::Reduction& test : tests) {
    const Json& own = summary["tests"].emplace_back(test_json(test));
    for (const Json& note : own["notes"]) all.emplace_back(note)["test"] = summary["tests"].size();
  }
  summary["notes"] = std::move(all);
  return summary;
}

}  // namespace oedo
