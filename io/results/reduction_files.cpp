#include "io/results/reduction_files.hpp"

#include <fmt/format.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "io/escape.hpp"
#include "io/results/columns.hpp"
#include "io/results/summary.hpp"
#include "lab/reduce.hpp"

namespace oedo {
namespace {

using Json = nlohmann::ordered_json;
using lab::Found;

void put(Json& object, const std::string& key, const Found& found) {
  object[key] = found.value;  // NaN is written as null.
  if (!found) object[key + "_reason"] = found.reason;
}

/// The values of several methods under `key`, and the reasons for those that are null beside it.
void put_method(Json& object, const std::string& key, std::string_view method, const Found& found) {
  object[key][std::string(method)] = found.value;
  if (!found) object[key + "_reason"][std::string(method)] = found.reason;
}

/// The numbers of a step that both files give.
std::vector<std::pair<std::string, Found>> step_values(const lab::Step& step) {
  return {{"stress_kPa", step.stress},
          {"previous_stress_kPa", step.previous_stress},
          {"strain", step.strain},
          {"void_ratio", step.void_ratio},
          {"mv_per_kPa", step.mv},
          {"k_m_per_s", step.permeability},
          {"Calpha", step.calpha},
          {"Calpha_strain", step.calpha_strain},
          {"t50_s", step.t50},
          {"t90_s", step.t90},
          {"end_of_primary_s", step.end_of_primary},
          {"end_of_primary_strain_rate_per_s", step.end_of_primary_rate}};
}

Json step_json(const lab::Step& step) {
  Json json;
  for (const auto& [key, found] : step_values(step)) put(json, key, found);
  for (std::size_t i = 0; i < lab::cv_methods.size(); ++i)
    put_method(json, "cv_m2_per_s", lab::cv_methods[i], step.methods()[i]->cv);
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
  if (!std::isnan(step.reported[0]) || !std::isnan(step.reported[1]) || !std::isnan(step.reported[2])) {
    json["reported"] = {{"mv_per_kPa", step.reported[0]},
                        {"cv_m2_per_s", {{"root_time", step.reported[1]}, {"log_time", step.reported[2]}}}};
  }
  return json;
}

void add_crs(const lab::Reduction& test, Json& json) {
  const lab::Crs& crs = test.crs;
  json["flow"] = test.specimen.drainage == lab::Drainage::radial ? "radial" : "vertical";
  json["theory"] = crs.nonlinear_leads ? "nonlinear" : "linear";
  json["valid_readings"] = std::count(crs.flags.begin(), crs.flags.end(), lab::Crs::Flag::valid);
  put(json, "pore_pressure_ratio_at_end_of_loading", crs.ratio_at_end_of_loading);
  put(json, "port_pressure_ratio", crs.mean_port_ratio);
  for (const lab::Phase& phase : crs.phases) {
    json["phases"].push_back({{"kind", name_of(phase.kind)},
                              {"start_s", crs.time[phase.first]},
                              {"end_s", crs.time[phase.last]},
                              {"strain_rate_per_s", phase.strain_rate}});
  }
}

Json test_json(const lab::Reduction& test) {
  if (!test.error.empty()) return {{"name", test.name}, {"kind", nullptr}, {"error", test.error}};
  Json json{{"name", test.name},
            {"kind", name_of(test.kind)},
            {"readings", test.readings},
            {"readings_left_out", test.left_out},
            {"assumptions", test.assumptions},
            {"needs", test.needs},
            {"height_m", test.specimen.height.value_or(NAN)},
            {"diameter_m", test.specimen.diameter.value_or(NAN)},
            {"initial_void_ratio", test.specimen.void_ratio.value_or(NAN)}};
  const lab::Curve& curve = test.curve;
  for (const auto& [key, found] : {std::pair{"Cc", curve.cc},
                                   {"Cr", curve.cr},
                                   {"CR", curve.cc_strain},
                                   {"RR", curve.cr_strain},
                                   {"Ck", curve.ck},
                                   {"Calpha_over_Cc", curve.calpha_over_cc}}) {
    put(json, key, found);
  }
  json["Cc_basis"] = curve.cc_basis;
  json["Cr_basis"] = curve.cr_basis;
  for (std::size_t i = 0; i < lab::yield_methods.size(); ++i)
    put_method(json, "preconsolidation_kPa", lab::yield_methods[i], curve.yields[i].stress);
  const Range spread = lab::yield_spread(curve);
  json["preconsolidation_spread_kPa"] = {{"least", spread.low}, {"greatest", spread.high}};
  json["steps"] = Json::array();
  for (const lab::Step& step : test.steps) json["steps"].push_back(step_json(step));
  if (test.kind == lab::Kind::crs) add_crs(test, json);
  return json;
}

void append_cell(std::string& text, double value, int digits = 7) {
  std::array<char, 32>
      cell{};  // A long log has millions of cells, and to_chars is much the quickest way to write them.
  if (std::isfinite(value))
    text.append(cell.data(),
                std::to_chars(cell.begin(), cell.end(), value + 0.0, std::chars_format::general, digits).ptr);
  text += ',';
}

}  // namespace

std::string write_reduction_summary(const std::string& source, const Reductions& tests) {
  Json summary = summary_head("reduce");
  summary["source"] = source;
  for (const lab::Reduction& test : tests) summary["tests"].push_back(test_json(test));
  return summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string write_crs_csv(const Reductions& tests) {
  constexpr std::array<std::string_view, 5> notes{"", "transient", "hold", "pressure too small", "no pore pressure"};
  std::string text =
      "time_s,strain,effective_stress_kPa,pore_pressure_ratio,k_m_per_s,mv_per_kPa,cv_m2_per_s,void_ratio,total_stress_"
      "kPa,excess_pressure_kPa,strain_rate_per_s,steady_state_factor,other_effective_stress_kPa,other_k_m_per_s,other_"
      "cv_m2_per_s,port_pressure_ratio,ratio_in_band,valid,test,phase,note\n";
  for (std::size_t number = 1; number <= tests.size(); ++number) {
    const lab::Crs& crs = tests[number - 1].crs;
    const double e0 = tests[number - 1].specimen.void_ratio.value_or(NAN);
    const lab::Theory& lead = crs.leading();
    const lab::Theory& other = crs.nonlinear_leads ? crs.linear : crs.nonlinear;
    for (const lab::Phase& phase : crs.phases) {
      for (std::size_t i = phase.first > 0 ? phase.first + 1 : 0; i <= phase.last; ++i) {
        const auto at = [i](const lab::Series& values) { return values.empty() ? NAN : values[i]; };
        append_cell(text, crs.time[i], 12);
        for (const double value :
             {crs.strain[i], lead.effective_stress[i], crs.pressure_ratio[i], lead.permeability[i], lead.mv[i],
              lead.cv[i], e0 - (1 + e0) * crs.strain[i], crs.total_stress[i], crs.excess_pressure[i],
              crs.strain_rate[i], lead.steady_state_factor[i], at(other.effective_stress), at(other.permeability),
              at(other.cv), at(crs.port_ratio)}) {
          append_cell(text, value);
        }
        const bool valid = crs.flags[i] == lab::Crs::Flag::valid;
        const std::string_view note = valid && std::isnan(lead.cv[i])
                                          ? "stress and strain move apart, or a size is not known"
                                          : notes.at(static_cast<std::size_t>(crs.flags[i]));
        fmt::format_to(std::back_inserter(text), "{:d},{:d},{},{},{}\n",
                       Range{0.03, 0.15}.contains(crs.pressure_ratio[i]), valid, number, name_of(phase.kind),
                       escape_cell(note));
      }
    }
  }
  return text;
}

std::string write_steps_csv(const Reductions& tests) {
  std::string text = "test,name,step,";
  for (const auto& column : step_values({})) text += column.first + ",";
  text += fmt::format("cv_{}_m2_per_s,note\n", fmt::join(lab::cv_methods, "_m2_per_s,cv_"));
  for (std::size_t number = 1; number <= tests.size(); ++number) {
    std::size_t count = 0;
    for (const lab::Step& step : tests[number - 1].steps) {
      text += fmt::format("{},{},{},", number, escape_cell(tests[number - 1].name), ++count);
      std::string reasons;
      const auto add = [&](const Found& found) {
        append_cell(text, found.value);
        if (!found && reasons.find(found.reason) == std::string::npos)
          reasons += (reasons.empty() ? "" : "; ") + found.reason;
      };
      for (const auto& column : step_values(step)) add(column.second);
      for (const lab::Method* method : step.methods()) add(method->cv);
      text += escape_cell(reasons) + "\n";
    }
  }
  return text;
}

}  // namespace oedo
