#include <fmt/core.h>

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

struct StepOf {
  const lab::Reduction* test;
  const lab::Step* step;
};

std::string reasons_of(const StepOf& at) {
  std::string reasons;
  const auto add = [&](const lab::Found& found) {
    if (!found && reasons.find(found.reason) == std::string::npos)
      reasons += (reasons.empty() ? "" : "; ") + found.reason;
  };
  for (const StepValue& value : step_values) add(at.step->*value.member);
  for (const lab::Method* method : at.step->methods()) add(method->cv);
  return reasons;
}

}  // namespace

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

Table load_steps(const Reductions& tests) {
  std::vector<StepOf> steps;
  for (const lab::Reduction& test : tests) {
    for (const lab::Step& step : test.steps) steps.push_back({&test, &step});
  }
  TableOf add("steps", std::move(steps), 7);
  add.numbers("test", [first = tests.data()](const StepOf& at) { return at.test - first + 1; });
  add.text("name", [](const StepOf& at) { return at.test->name; });
  add.numbers("step", [](const StepOf& at) { return at.step - at.test->steps.data() + 1; });
  for (const StepValue& value : step_values)
    add.numbers(std::string(value.name), [value](const StepOf& at) { return (at.step->*value.member).value; });
  for (std::size_t i = 0; i < lab::cv_methods.size(); ++i) {
    add.numbers(fmt::format("cv_{}_m2_per_s", lab::cv_methods[i]),
                [i](const StepOf& at) { return at.step->methods()[i]->cv.value; });
  }
  add.text("note", reasons_of);
  return std::move(add.table);
}

}  // namespace oedo
