#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;
using lab::Crs;
using lab::Theory;

struct Reading {
  const lab::Reduction* test;
  std::uint32_t index;
  std::uint32_t phase;

  [[nodiscard]] double of(lab::Numbers values) const { return values.empty() ? NAN : values[index]; }
  [[nodiscard]] bool is_valid() const { return test->crs.flags[index] == Crs::Flag::valid; }
};

template <class Values>
auto measured(Values Crs::*values) {
  return [values](const Reading& at) { return at.of(at.test->crs.*values); };
}

auto by_theory(lab::Series Theory::*values, bool leading = true) {
  return [values, leading](const Reading& at) {
    const Crs& crs = at.test->crs;
    return at.of((crs.nonlinear_leads == leading ? crs.nonlinear : crs.linear).*values);
  };
}

/// `doubt` is that of the pore pressure of its test.
std::string_view note_of(const Reading& at, const std::string& doubt) {
  constexpr std::array<std::string_view, 5> notes{"", "transient", "hold", "pressure too small", "no pore pressure"};
  if (at.is_valid() && std::isnan(by_theory(&Theory::cv)(at)))
    return "stress and strain move apart, or a size is not known";
  if (at.is_valid()) return doubt;
  return notes.at(static_cast<std::size_t>(at.test->crs.flags[at.index]));
}

/// The isotache or the effect of rate that belongs to this phase, if there is one.
template <class Part>
const Part* of_phase(const std::vector<Part>& parts, std::size_t phase) {
  return first_where(parts, [&](const Part& part) { return part.phase == phase; });
}

/// What the change of rate, or the hold, that begins with this phase shows.
const lab::RateEffect* effect_in(const Crs& crs, std::size_t phase) {
  const lab::RateEffect* jump = of_phase(crs.jumps, phase);
  return jump != nullptr ? jump : of_phase(crs.relaxations, phase);
}

Json phase_json(const Crs& crs, std::size_t n) {
  const lab::Phase& phase = crs.phases[n];
  const auto flags = crs.flags.begin() + 1;
  Json json{{"kind", name_of(phase.kind)},
            {"start_s", crs.time[phase.first]},
            {"end_s", crs.time[phase.last]},
            {"strain_rate_per_s", phase.strain_rate},
            {"valid_readings", std::count(flags + static_cast<long>(phase.first), flags + static_cast<long>(phase.last),
                                          Crs::Flag::valid)}};
  if (phase.kind == lab::Phase::Kind::hold) json["holds"] = phase.relaxes ? "height" : "load";
  if (const lab::RateEffect* effect = effect_in(crs, n)) {
    if (std::isfinite(effect->rate_ratio)) json["rate_ratio"] = effect->rate_ratio;
    json["stress_ratio"] = effect->stress_ratio;
    put(json, "Calpha_over_Cc", effect->calpha_over_cc);
  }
  return json;
}

Json isotache_json(const lab::Reduction& test, const lab::Isotache& isotache) {
  const Crs& crs = test.crs;
  const lab::Series& stress = crs.leading().effective_stress;
  Json json{{"phase", isotache.phase + 1},
            {"strain_rate_per_s", isotache.strain_rate},
            {"strain", Json::array({crs.strain[isotache.first], crs.strain[isotache.last]})},
            {"effective_stress_kPa", Json::array({stress[isotache.first], stress[isotache.last]})}};
  put(json, "stress_over_reference", isotache.stress_ratio);
  put(json, "CR", isotache.cc_strain);
  if (test.specimen.void_ratio) put(json, "Cc", isotache.cc_strain.times({1 + *test.specimen.void_ratio}));
  return json;
}

}  // namespace

std::string_view name_of(lab::Phase::Kind kind) {
  return std::array<std::string_view, 3>{"loading", "hold", "unloading"}.at(static_cast<std::size_t>(kind));
}

void add_crs(const lab::Reduction& test, Json& json) {
  const lab::Crs& crs = test.crs;
  json["flow"] = is_radial(test) ? "radial" : "vertical";
  json["theory"] = crs.nonlinear_leads ? "nonlinear" : "linear";
  json["valid_readings"] = std::count(crs.flags.begin(), crs.flags.end(), lab::Crs::Flag::valid);
  put(json, "pore_pressure_ratio_at_end_of_loading", crs.ratio_at_end_of_loading);
  put(json, "port_pressure_ratio", crs.mean_port_ratio);
  if (crs.pressure_doubt) json["pore_pressure_doubt"] = explain(json, "pore_pressure", crs.pressure_doubt);
  put(json, "Calpha_over_Cc_from_rates", crs.creep_from_jumps);
  put(json, "Calpha_over_Cc_from_holds", crs.creep_from_relaxation);
  for (std::size_t n = 0; n < crs.phases.size(); ++n) json["phases"].push_back(phase_json(crs, n));
  if (!crs.isotaches.empty()) json["reference_rate_per_s"] = crs.reference_rate;
  json["isotaches"] = transformed(crs.isotaches, [&](const lab::Isotache& one) { return isotache_json(test, one); });
}

TextTable phase_table(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;

  const DisplayUnit time = time_unit(crs.time.back());
  TextTable table{
      {"Phase", "Kind", with_unit("Ends at", time), "Rate (%/h)", with_unit("Total stress", unit::kPa), "Strain (%)"}};
  const bool creeps = !crs.jumps.empty() || !crs.relaxations.empty();
  if (!crs.isotaches.empty())
    table[0].emplace_back("σ′ over that at " + amount(crs.reference_rate, unit::percent_per_hour, 2));
  if (creeps) table[0].emplace_back("Cα / Cc");
  for (std::size_t n = 0; n < crs.phases.size(); ++n) {
    const lab::Phase& phase = crs.phases[n];
    table.push_back({std::to_string(n + 1), std::string(name_of(phase.kind)) + (phase.relaxes ? " (relaxation)" : ""),
                     fixed(crs.time[phase.last], time, 2),
                     phase.relaxes ? "0" : cell({phase.strain_rate}, unit::percent_per_hour),
                     cell({crs.total_stress[phase.last]}, unit::kPa), fixed(crs.strain[phase.last], unit::percent, 2)});
    const lab::Isotache* isotache = of_phase(crs.isotaches, n);
    const lab::RateEffect* effect = effect_in(crs, n);
    if (!crs.isotaches.empty()) table.back().push_back(isotache == nullptr ? "-" : cell(isotache->stress_ratio));
    if (creeps)
      table.back().push_back(effect == nullptr ? "-" : cell(visible_creep(effect->calpha_over_cc), unit::none, 2));
  }
  return table;
}

Table crs_readings(const Reductions& tests) {
  std::vector<Reading> readings;
  readings.reserve(tests.empty() ? 0 : tests.front().crs.time.size());
  std::vector<std::string> doubts;
  for (const lab::Reduction& test : tests) {
    doubts.push_back(word(test.crs.pressure_doubt).text);
    for (std::size_t n = 0; n < test.crs.phases.size(); ++n) {
      const lab::Phase& phase = test.crs.phases[n];
      for (std::size_t i = phase.own_first(); i <= phase.last; ++i)
        readings.push_back({&test, static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(n)});
    }
  }
  TableOf add("reduced", std::move(readings), 7);
  add.numbers("time_s", measured(&Crs::time), 12);
  add.numbers("strain", measured(&Crs::strain));
  add.numbers("effective_stress_kPa", by_theory(&Theory::effective_stress));
  add.numbers("pore_pressure_ratio", measured(&Crs::pressure_ratio));
  add.numbers("k_m_per_s", by_theory(&Theory::permeability));
  add.numbers("mv_per_kPa", by_theory(&Theory::mv));
  add.numbers("cv_m2_per_s", by_theory(&Theory::cv));
  add.numbers("void_ratio",
              [](const Reading& at) { return at.test->specimen.void_ratio_at(at.of(at.test->crs.strain)); });
  add.numbers("total_stress_kPa", measured(&Crs::total_stress));
  add.numbers("excess_pressure_kPa", measured(&Crs::excess_pressure));
  add.numbers("strain_rate_per_s", measured(&Crs::strain_rate));
  add.numbers("steady_state_factor", by_theory(&Theory::steady_state_factor));
  add.numbers("other_effective_stress_kPa", by_theory(&Theory::effective_stress, false));
  add.numbers("other_k_m_per_s", by_theory(&Theory::permeability, false));
  add.numbers("other_cv_m2_per_s", by_theory(&Theory::cv, false));
  add.numbers("port_pressure_ratio", measured(&Crs::port_ratio));
  add.numbers("ratio_in_band",
              [](const Reading& at) { return lab::pressure_ratio_band.contains(at.of(at.test->crs.pressure_ratio)); });
  add.numbers("valid", &Reading::is_valid);
  add.numbers("test", [first = tests.data()](const Reading& at) { return at.test - first + 1; });
  add.text("phase", [](const Reading& at) { return name_of(at.test->crs.phases[at.phase].kind); });
  add.text("note", [doubts, first = tests.data()](const Reading& at) { return note_of(at, doubts[at.test - first]); });
  add.numbers("phase_number", [](const Reading& at) { return at.phase + 1; });
  add.numbers("isotache_rate_per_s", [](const Reading& at) {
    const lab::Isotache* own = of_phase(at.test->crs.isotaches, at.phase);
    return own != nullptr && at.index >= own->first ? own->strain_rate : NAN;
  });
  add.numbers("reference_stress_kPa", [](const Reading& at) {
    return at.test->crs.isotaches.empty() ? NAN : at.of(at.test->crs.reference_stress);
  });
  return std::move(add.table);
}

}  // namespace oedo
