#include <nlohmann/json.hpp>

#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using lab::Crs;
using lab::Series;
using lab::Theory;

struct Reading {
  const lab::Reduction* test;
  std::size_t index;
  lab::Phase::Kind phase;

  [[nodiscard]] double of(const Series& values) const { return values.empty() ? NAN : values[index]; }
  [[nodiscard]] bool is_valid() const { return test->crs.flags[index] == Crs::Flag::valid; }
};

auto measured(Series Crs::*values) {
  return [values](const Reading& at) { return at.of(at.test->crs.*values); };
}

auto by_theory(Series Theory::*values, bool leading = true) {
  return [values, leading](const Reading& at) {
    const Crs& crs = at.test->crs;
    return at.of((crs.nonlinear_leads == leading ? crs.nonlinear : crs.linear).*values);
  };
}

std::string_view note_of(const Reading& at) {
  constexpr std::array<std::string_view, 5> notes{"", "transient", "hold", "pressure too small", "no pore pressure"};
  if (at.is_valid() && std::isnan(by_theory(&Theory::cv)(at)))
    return "stress and strain move apart, or a size is not known";
  return notes.at(static_cast<std::size_t>(at.test->crs.flags[at.index]));
}

}  // namespace

std::string_view name_of(lab::Phase::Kind kind) {
  return std::array<std::string_view, 3>{"loading", "hold", "unloading"}.at(static_cast<std::size_t>(kind));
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

TextTable phase_table(const lab::Reduction& test) {
  const lab::Crs& crs = test.crs;
  TextTable table{{"Phase", "Ends at", "Rate %/h", "Stress kPa", "Strain %"}};
  for (const lab::Phase& phase : crs.phases) {
    table.push_back({std::string(name_of(phase.kind)), format_time(crs.time[phase.last]),
                     number_or_dash(phase.strain_rate * 100 * hour), number_or_dash(crs.total_stress[phase.last]),
                     number_or_dash(100 * crs.strain[phase.last])});
  }
  return table;
}

Table crs_readings(const Reductions& tests) {
  std::vector<Reading> readings;
  for (const lab::Reduction& test : tests) {
    for (const lab::Phase& phase : test.crs.phases) {
      for (std::size_t i = phase.first > 0 ? phase.first + 1 : 0; i <= phase.last; ++i)
        readings.push_back({&test, i, phase.kind});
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
  add.numbers("void_ratio", [](const Reading& at) {
    const double e0 = at.test->specimen.void_ratio.value_or(NAN);
    return e0 - (1 + e0) * at.of(at.test->crs.strain);
  });
  add.numbers("total_stress_kPa", measured(&Crs::total_stress));
  add.numbers("excess_pressure_kPa", measured(&Crs::excess_pressure));
  add.numbers("strain_rate_per_s", measured(&Crs::strain_rate));
  add.numbers("steady_state_factor", by_theory(&Theory::steady_state_factor));
  add.numbers("other_effective_stress_kPa", by_theory(&Theory::effective_stress, false));
  add.numbers("other_k_m_per_s", by_theory(&Theory::permeability, false));
  add.numbers("other_cv_m2_per_s", by_theory(&Theory::cv, false));
  add.numbers("port_pressure_ratio", measured(&Crs::port_ratio));
  add.numbers("ratio_in_band", [](const Reading& at) {
    return Range{0.03, 0.15}.contains(at.of(at.test->crs.pressure_ratio));
  });
  add.numbers("valid", &Reading::is_valid);
  add.numbers("test", [first = tests.data()](const Reading& at) { return at.test - first + 1; });
  add.text("phase", [](const Reading& at) { return name_of(at.phase); });
  add.text("note", note_of);
  return std::move(add.table);
}

}  // namespace oedo
