#include "studies/fit/parameters.hpp"

#include <fmt/core.h>

#include "text/errors.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo::studies {
namespace {

using Names = std::vector<std::string>;

constexpr std::size_t most_parameters = 40;

/// The rest are the loading and the size, which the test gives, and the settings of the solver.
bool can_be_fitted(std::string_view name) {
  return name != "soil.void_ratio" && name != "drain.diameter" &&
         (name.starts_with("soil.") || name.starts_with("apparatus.") || name.starts_with("drain.") ||
          name == "specimen.initial_stress");
}

/// The keys that may have a role, of which a case has one; but it may have a slope for each permeability.
const Names& keys_of(Role role) {
  static const std::map<Role, Names> keys{
      {Role::virgin, {"soil.Cc", "soil.CR", "soil.b"}},
      {Role::swelling, {"soil.Cr", "soil.RR", "soil.a"}},
      {Role::creep, {"soil.Calpha", "soil.Calpha_strain", "soil.c", "soil.Calpha_over_Cc"}},
      {Role::yield, {"soil.preconsolidation", "soil.OCR", "soil.POP"}},
      {Role::permeability_slope,
       {"soil.permeability.Ckh", "soil.permeability.Ckh_strain", "soil.permeability.Ck",
        "soil.permeability.Ck_strain"}}};
  return keys.at(role);
}

Role role_of(const std::string& name) {
  for (const Role role : {Role::virgin, Role::swelling, Role::creep, Role::yield, Role::permeability_slope}) {
    if (std::count(keys_of(role).begin(), keys_of(role).end(), name) > 0) return role;
  }
  return Role::other;
}

/// Those of the case's keys that tests of these kinds can be expected to show.
Names usual_names(const GivenCase& input, const std::vector<lab::Prepared>& prepared,
                  const std::vector<Replay>& tests) {
  bool creep =
      std::count_if(tests.begin(), tests.end(), [](const Replay& test) { return test.kind == lab::Kind::crs; }) > 1;
  bool wide = tests.size() > 1;  // More than one load step.
  bool vertical = false;
  bool radial = false;
  bool seating = false;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const bool incremental = tests[i].kind == lab::Kind::incremental;
    creep = creep || tests[i].shows_creep;
    wide = wide || !incremental || tests[i].step_count > 1;
    seating = seating || tests[i].kind != lab::Kind::curve;
    if (incremental || !tests[i].measured[channel::pressure].empty())
      (prepared[i].test.specimen.drainage == lab::Drainage::radial ? radial : vertical) = true;
  }
  Names names;
  const auto add = [&](bool wanted, std::string_view table, std::initializer_list<std::string_view> alternatives) {
    for (const std::string_view key : alternatives) {
      const std::string name = fmt::format("{}.{}", table, key);
      if (!wanted || !input.numbers.contains(name)) continue;
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
      return;
    }
  };
  add(true, "soil", {"Cc", "CR", "b", "mv"});
  add(wide, "soil", {"Cr", "RR", "a"});
  add(creep, "soil", {"Calpha", "Calpha_strain", "c", "Calpha_over_Cc"});
  add(wide && !input.numbers.contains("soil.curve.1.1"), "soil", {"preconsolidation", "OCR", "POP"});
  add(wide, "soil", {"bend"});
  add(wide, "soil", {"structure"});
  add(wide && creep && input.numbers.contains("soil.bend"), "soil", {"delayed_share"});
  add(wide && input.problem.initial_stress == 0, "soil", {"stress_offset"});
  add(vertical, "soil.permeability", {"kv", "cv"});
  add(vertical && wide, "soil.permeability", {"Ck", "Ck_strain", "exponent"});
  add(radial, "soil.permeability", {"kh", "ch", "kv", "cv"});
  add(radial && wide, "soil.permeability", {"Ckh", "Ckh_strain", "Ck", "Ck_strain", "exponent"});
  // The offset shapes the first step as a seating would, and the two cannot be told apart.
  if (seating && std::count(names.begin(), names.end(), "soil.stress_offset") == 0) names.emplace_back("seating");
  if (std::any_of(tests.begin(), tests.end(), shows_load_time)) names.emplace_back("load_time");
  return names;
}

InputError unknown_key(const std::string& name, const GivenCase& input) {
  Names known;
  std::string guess;
  for (const auto& [key, number] : input.numbers) {
    if (can_be_fitted(key) && key.find(".curve.") == std::string::npos) known.push_back(key);
    if (can_be_fitted(key) && key.ends_with(name.substr(name.find('.') + 1))) guess = key;
  }
  known.insert(known.end(), {"seating", "load_time"});
  for (const std::string& key : keys_of(Role::yield)) {
    if (input.numbers.contains(key) && role_of(name) == Role::yield) guess = key;
  }
  if (guess.empty()) guess = closest(name, known);
  return InputError{fmt::format(
      "⟦--free {}⟧: {}.{} Choose from {}.", printable(name),
      input.numbers.contains(name) ? "that belongs to the test, and cannot be fitted" : "the model has no such number",
      guess.empty() ? "" : " Did you mean " + guess + "?", either(known))};
}

/// It keeps to the usual values of its key, unless it starts outside them.
Parameter parameter_of(const std::string& name, const KeyedNumber& number, const Freedom& freedom) {
  const Key& key = *number.key;
  const double start = number.value;
  Parameter parameter{.name = name, .dimension = key.dimension, .start = start, .role = role_of(name)};
  Range& bounds =
      parameter.bounds = {std::max(key.usual.low, key.allowed.low), std::min(key.usual.high, key.allowed.high)};
  if (!bounds.contains(start)) bounds = {std::min(bounds.low, start / 4), std::max(bounds.high, 4 * start)};
  bounds = {std::max(bounds.low, key.allowed.low), std::min(bounds.high, key.allowed.high)};
  if (start > 0 && name == "specimen.initial_stress") {
    bounds = {start / 100, 100 * start};
  } else if (start > 0 && (bounds.low > 0 || key.allowed.open)) {
    bounds = {std::max(bounds.low, 1e-4 * start), std::min(bounds.high, 1e4 * start)};
  } else {
    parameter.step = std::max(std::abs(start), freedom.typical_value(key));
    bounds.high = std::min(bounds.high, 1e3 * *parameter.step);
  }
  return parameter;
}

/// A law that yields gradually has more keys than a few steps can settle, and a wide bend hides its slopes.
void add_usual_values(const GivenCase& input, std::vector<Parameter>& parameters) {
  // A test that ends in the bend has not shown its full slope. But a structured clay is steepest just past yield.
  const double steepening = input.numbers.contains("soil.structure") ? 1 : 1.4;
  const std::map<std::string, Usual> usual{{"soil.b", {steepening * input.numbers.at("soil.b").value, 1.4}},
                                           {"soil.a", {0.12, 2, true}},
                                           {"soil.c", {0.045, 1.5, true}},
                                           {"soil.bend", {0.4, 2}},
                                           {"soil.delayed_share", {0.6, 1.5}},
                                           {"soil.stress_offset", {2, 5}},
                                           {"soil.permeability.Ck", {input.problem.layers.front().void_ratio / 2, 1.6}},
                                           {"soil.permeability.Ck_strain", {0.3, 1.6}}};
  for (Parameter& parameter : parameters) {
    if (usual.contains(parameter.name)) parameter.usual = usual.at(parameter.name);
    if (parameter.handles == &Handling::load_time) parameter.usual = {3, 3};
    // Measured from the offset, and with all its delay, a peat swells more steeply than `a` usually allows.
    if (parameter.role == Role::swelling) parameter.bounds.high *= 2;
  }
}

/// 0.005 Cc, in the measure of this key.
double least_creep(const GivenCase& input, const std::string& key) {
  if (key == "soil.Calpha_over_Cc") return 0.005;
  const double volume = 1 + input.problem.layers.front().void_ratio;
  const double cc = input.numbers.contains("soil.Cc") ? input.numbers.at("soil.Cc").value
                                                      : input.numbers.at("soil.CR").value * volume;
  return 0.005 * cc / (key == "soil.Calpha" ? 1 : volume);
}

/// One for each test; or by default, for each that is timed.
void add_seating(const std::vector<Replay>& tests, bool asked_for, std::vector<Parameter>& parameters) {
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (!asked_for && tests[i].kind == lab::Kind::curve) continue;
    const auto [low, high] = std::ranges::minmax(tests[i].measured[channel::strain]);
    const double largest = std::max({-low, high, 1e-6});
    parameters.push_back({.name = tests.size() > 1 ? fmt::format("seating.{}", i + 1) : "seating",
                          .bounds = {tests[i].kind == lab::Kind::crs ? 0 : -largest / 2, largest / 2},
                          .step = largest / 10,
                          .handles = &Handling::seating,
                          .test = i});
  }
}

/// One for each incremental test; or by default, for each that shows it.
void add_load_time(const std::vector<Replay>& tests, bool asked_for, std::vector<Parameter>& parameters) {
  const std::size_t before = parameters.size();
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (asked_for ? tests[i].kind != lab::Kind::incremental : !shows_load_time(tests[i])) continue;
    parameters.push_back({.name = tests.size() > 1 ? fmt::format("load_time.{}", i + 1) : "load_time",
                          .dimension = dimension::time,
                          .start = 1,
                          .bounds = {0, minute},
                          .step = 3,
                          .handles = &Handling::load_time,
                          .test = i});
  }
  if (parameters.size() == before) throw InputError("⟦--free load_time⟧: no test has timed load steps.");
}

void set_bound(const Bound& bound, std::vector<Parameter>& parameters) {
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("⟦--bound {}⟧: {}", printable(bound.text), reason));
  };
  const auto found =
      std::find_if(parameters.begin(), parameters.end(), [&](const Parameter& one) { return one.name == bound.name; });
  if (found == parameters.end()) throw refusal("that key is not being fitted. Add it to ⟦--free⟧.");
  found->bounds = bound.range;
  if (!(found->bounds.low < found->bounds.high)) throw refusal("the first end must be below the second.");
  if (!found->step && found->bounds.low <= 0)
    throw refusal("this key is fitted by its logarithm, so both ends must be above 0.");
}

}  // namespace

std::vector<Parameter> free_parameters(const Freedom& freedom, const GivenCase& input,
                                       const std::vector<lab::Prepared>& prepared, const std::vector<Replay>& tests) {
  Names names = freedom.names.value_or(usual_names(input, prepared, tests));
  // The swelling index would otherwise be whatever takes the first step from that assumed stress.
  if (!freedom.names && freedom.initial_stress_is_assumed && tests.front().time.size() > names.size() + 1)
    names.emplace_back("specimen.initial_stress");
  if (names.size() > most_parameters) throw InputError(fmt::format("⟦--free⟧ takes at most {} keys.", most_parameters));
  std::vector<Parameter> parameters;
  for (const std::string& name : names) {
    if (std::count(names.begin(), names.end(), name) > 1)
      throw InputError(fmt::format("⟦--free⟧ names {} twice.", printable(name)));
    if (name == "seating" || name == "load_time") {
      (name == "seating" ? add_seating : add_load_time)(tests, freedom.names.has_value(), parameters);
      continue;
    }
    if (!can_be_fitted(name) || !input.numbers.contains(name)) throw unknown_key(name, input);
    parameters.push_back(parameter_of(name, input.numbers.at(name), freedom));
  }
  if (!freedom.names && input.numbers.contains("soil.b") && std::count(names.begin(), names.end(), "soil.bend") > 0)
    add_usual_values(input, parameters);
  for (Parameter& parameter : parameters) {
    if (freedom.must_creep && parameter.name.starts_with("soil.Calpha"))
      parameter.bounds.low = std::min(least_creep(input, parameter.name), parameter.start);
    const auto differs = [&](const lab::Prepared& test) {
      return std::abs(*test.test.specimen.initial_stress / *prepared.front().test.specimen.initial_stress - 1) > 0.01;
    };
    if (parameter.name == "specimen.initial_stress" && std::any_of(prepared.begin(), prepared.end(), differs))
      throw InputError(
          "⟦--free specimen.initial_stress⟧: the tests start from different stresses, and this would give them one.");
  }
  for (const Bound& bound : freedom.bounds) set_bound(bound, parameters);
  for (Parameter& parameter : parameters) {
    for (std::size_t i = 0; parameter.name == "soil.preconsolidation" && i < prepared.size(); ++i)
      parameter.bounds.low =
          std::max(parameter.bounds.low, prepared[i].test.specimen.initial_stress.value() * (1 + 2e-6));
    if (parameter.bounds.low >= parameter.bounds.high)
      throw InputError(fmt::format("⟦--bound {}⟧: it cannot be below the initial stress.", parameter.name));
    parameter.start = std::clamp(parameter.start, parameter.bounds.low, parameter.bounds.high);
  }
  return parameters;
}

std::vector<Parameter> assumed_parameters(const KeyedNumbers& guessed, const std::vector<Parameter>& free,
                                          const GivenCase& input, const std::vector<Replay>& tests) {
  double cc = NAN;
  for (const std::string& key : keys_of(Role::virgin)) {
    if (input.numbers.contains(key)) cc = input.numbers.at(key).value;
  }
  const double first = input.problem.initial_stress;
  std::vector<Parameter> assumed;
  for (const auto& [name, number] : guessed) {
    const auto is_it = [&, key = name](const Parameter& one) { return one.name == key; };
    if (std::any_of(free.begin(), free.end(), is_it)) continue;
    Parameter own{.name = name,
                  .dimension = number.key->dimension,
                  .start = number.value,
                  .bounds = {NAN, NAN},
                  .role = role_of(name)};
    // Calpha / Cc runs from sands to peats, and Cr / Cc from structured clays to stiff ones.
    if (own.role == Role::creep && name != "soil.Calpha_over_Cc") own.bounds = {0.01 * cc, 0.07 * cc};
    if (own.role == Role::swelling) own.bounds = {0.03 * cc, 0.3 * cc};
    if (own.role == Role::permeability_slope) own.bounds = {own.start / 2.5, 2.5 * own.start};
    if (name == "soil.delayed_share") own.bounds = {0.3, 0.9};
    if (name == "specimen.initial_stress") own.bounds = {own.start / 4, 4 * own.start};
    // One step may yield anywhere in its first half, and look much the same.
    if (name == "soil.preconsolidation" && tests.front().step_count == 1)
      own.bounds = {own.start,
                    std::max(own.start, std::sqrt(first * largest(tests.front().measured[channel::stress])))};
    if (own.bounds.low < own.bounds.high) assumed.push_back(own);
  }
  return assumed;
}

}  // namespace oedo::studies
