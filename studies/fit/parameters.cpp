#include "studies/fit/parameters.hpp"

#include <fmt/core.h>

#include "models/note.hpp"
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

/// The first number of the case that has this role; null if there is none.
const KeyedNumber* number_with(const GivenCase& input, Role role) {
  for (const auto& [name, number] : input.numbers) {
    if (number.key->role == role) return &number;
  }
  return nullptr;
}

/// The virgin slope, measured as a slope or a ratio of this basis is; NaN if the law has none.
double virgin_slope(const GivenCase& input, Basis basis) {
  const KeyedNumber* virgin = number_with(input, Role::virgin);
  if (basis == Basis::ratio || virgin == nullptr) return basis == Basis::ratio ? 1 : NAN;
  const auto size = [&](Basis of) {
    if (of == Basis::void_ratio) return 1 + input.problem.layers.front().void_ratio;
    return of == Basis::natural_strain ? 1 / ln10 : 1;
  };
  return virgin->value * (size(basis) / size(virgin->key->basis));
}

/// Those of the case's keys that tests of these kinds can be expected to show.
Names usual_names(const GivenCase& input, const std::vector<lab::Prepared>& prepared,
                  const std::vector<Replay>& tests) {
  bool creep = std::ranges::count(tests, lab::Kind::crs, &Replay::kind) > 1;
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
  const auto add = [&](bool wanted, Role role) {
    for (const auto& [name, number] : input.numbers) {
      if (wanted && number.key->role == role && number.key->basis != Basis::measured_curve &&
          std::ranges::count(names, name) == 0)
        names.push_back(name);
    }
  };
  const auto has = [&](Role role) { return number_with(input, role) != nullptr; };
  const bool is_measured =
      has(Role::compressibility) && number_with(input, Role::compressibility)->key->basis == Basis::measured_curve;
  const bool fits_offset = wide && input.problem.initial_stress == 0 && has(Role::stress_offset);
  add(true, Role::virgin);
  add(true, Role::compressibility);
  add(wide, Role::swelling);
  add(creep, Role::creep);
  add(wide && !is_measured, Role::yield);  // A measured curve has its yield in it.
  for (const Role role : {Role::yield_width, Role::structure, Role::shape}) add(wide, role);
  add(wide && creep && has(Role::yield_width), Role::delayed_share);
  add(fits_offset, Role::stress_offset);
  add(vertical, Role::permeability);
  add(vertical && wide, Role::permeability_slope);
  add(radial, has(Role::horizontal_permeability) ? Role::horizontal_permeability : Role::permeability);
  add(radial && wide,
      has(Role::horizontal_permeability_slope) ? Role::horizontal_permeability_slope : Role::permeability_slope);
  // The offset shapes the first step as a seating would, and the two cannot be told apart.
  if (seating && !fits_offset) names.emplace_back("seating");
  if (std::ranges::any_of(tests, shows_load_time)) names.emplace_back("load_time");
  return names;
}

Refusal unknown_key(const std::string& name, const GivenCase& input) {
  Names known;
  std::string guess;
  for (const auto& [key, number] : input.numbers) {
    if (can_be_fitted(key) && key.find(".curve.") == std::string::npos) known.push_back(key);
    if (can_be_fitted(key) && key.ends_with(name.substr(name.find('.') + 1))) guess = key;
  }
  known.insert(known.end(), {"seating", "load_time"});
  for (const auto& [key, number] : input.numbers) {
    if (number.key->role == Role::yield &&
        (name == "soil.preconsolidation" || name == "soil.OCR" || name == "soil.POP"))
      guess = key;
  }
  if (guess.empty()) guess = closest(name, known);
  const bool is_of_test = input.numbers.contains(name);
  if (!is_of_test && !guess.empty())
    return Refusal(Note::error("key-misspelt", {{"key", name}, {"guess", guess}, {"known", known}}));
  return Refusal(Note::error("key-not-fitted", {{"key", name}, {"is_of_test", is_of_test}, {"known", known}}));
}

/// It keeps to the usual values of its key, unless it starts outside them.
Parameter parameter_of(const std::string& name, const KeyedNumber& number, const Freedom& freedom) {
  const Key& key = *number.key;
  const double start = number.value;
  Parameter parameter{.name = name, .dimension = key.dimension, .start = start, .role = key.role, .basis = key.basis};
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
  const double steepening = number_with(input, Role::structure) != nullptr ? 1 : 1.4;
  for (Parameter& parameter : parameters) {
    const Role role = parameter.role;
    if (role == Role::virgin) parameter.usual = {steepening * parameter.start, 1.4};
    if (role == Role::swelling) parameter.usual = {0.12, 2, true};
    if (role == Role::creep) parameter.usual = {0.045, 1.5, parameter.basis != Basis::ratio};
    if (role == Role::yield_width) parameter.usual = {0.4, 2};
    if (role == Role::delayed_share) parameter.usual = {0.6, 1.5};
    if (role == Role::stress_offset) parameter.usual = {2, 5};
    if (role == Role::permeability_slope && parameter.basis != Basis::own_unit)
      parameter.usual = {parameter.basis == Basis::strain ? 0.3 : input.problem.layers.front().void_ratio / 2, 1.6};
    if (parameter.handles == &Handling::load_time) parameter.usual = {3, 3};
    // Measured from the offset, and with all its delay, a peat swells more steeply than `a` usually allows.
    if (parameter.role == Role::swelling) parameter.bounds.high *= 2;
  }
}

bool is_yield_stress(const Parameter& parameter) {
  return parameter.role == Role::yield && parameter.basis == Basis::own_unit;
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
  if (parameters.size() == before) throw Refusal(Note::error("no-load-time-to-fit"));
}

void set_bound(const Bound& bound, std::vector<Parameter>& parameters) {
  const auto refusal = [&](std::string_view code) { return Refusal(Note::error(code, {{"bound", bound.text}})); };
  const auto found = std::ranges::find(parameters, bound.name, &Parameter::name);
  if (found == parameters.end()) throw refusal("bound-not-fitted");
  found->bounds = bound.range;
  if (!(found->bounds.low < found->bounds.high)) throw refusal("bound-reversed");
  if (!found->step && found->bounds.low <= 0) throw refusal("bound-not-positive");
}

}  // namespace

std::vector<Parameter> free_parameters(const Freedom& freedom, const GivenCase& input,
                                       const std::vector<lab::Prepared>& prepared, const std::vector<Replay>& tests) {
  Names names = freedom.names.value_or(usual_names(input, prepared, tests));
  // The swelling index would otherwise be whatever takes the first step from that assumed stress.
  if (!freedom.names && freedom.initial_stress_is_assumed && tests.front().time.size() > names.size() + 1)
    names.emplace_back("specimen.initial_stress");
  if (names.size() > most_parameters) throw Refusal(Note::error("too-many-free-keys", {{"most", most_parameters}}));
  std::vector<Parameter> parameters;
  for (const std::string& name : names) {
    if (std::ranges::count(names, name) > 1) throw Refusal(Note::error("key-freed-twice", {{"key", name}}));
    if (name == "seating" || name == "load_time") {
      (name == "seating" ? add_seating : add_load_time)(tests, freedom.names.has_value(), parameters);
      continue;
    }
    if (!can_be_fitted(name) || !input.numbers.contains(name)) throw unknown_key(name, input);
    parameters.push_back(parameter_of(name, input.numbers.at(name), freedom));
  }
  if (!freedom.names && number_with(input, Role::virgin) != nullptr &&
      std::ranges::count(parameters, Role::yield_width, &Parameter::role) > 0)
    add_usual_values(input, parameters);
  for (Parameter& parameter : parameters) {
    if (const double least = 0.005 * virgin_slope(input, parameter.basis);
        freedom.must_creep && parameter.role == Role::creep && least > 0)
      parameter.bounds.low = std::min(least, parameter.start);
    const auto differs = [&](const lab::Prepared& test) {
      return std::abs(*test.test.specimen.initial_stress / *prepared.front().test.specimen.initial_stress - 1) > 0.01;
    };
    if (parameter.name == "specimen.initial_stress" && std::ranges::any_of(prepared, differs))
      throw Refusal(Note::error("initial-stresses-differ"));
  }
  for (const Bound& bound : freedom.bounds) set_bound(bound, parameters);
  for (Parameter& parameter : parameters) {
    for (std::size_t i = 0; is_yield_stress(parameter) && i < prepared.size(); ++i)
      parameter.bounds.low =
          std::max(parameter.bounds.low, prepared[i].test.specimen.initial_stress.value() * (1 + 2e-6));
    if (parameter.bounds.low >= parameter.bounds.high)
      throw Refusal(Note::error("bound-below-initial-stress", {{"key", parameter.name}}));
    parameter.start = std::clamp(parameter.start, parameter.bounds.low, parameter.bounds.high);
  }
  return parameters;
}

std::vector<Parameter> assumed_parameters(const KeyedNumbers& guessed, const std::vector<Parameter>& free,
                                          const GivenCase& input, const std::vector<Replay>& tests) {
  const double first = input.problem.initial_stress;
  std::vector<Parameter> assumed;
  for (const auto& [name, number] : guessed) {
    if (std::ranges::count(free, name, &Parameter::name) > 0) continue;
    Parameter own{.name = name,
                  .dimension = number.key->dimension,
                  .start = number.value,
                  .bounds = {NAN, NAN},
                  .role = number.key->role,
                  .basis = number.key->basis};
    const double cc = virgin_slope(input, own.basis);
    // Calpha / Cc runs from sands to peats, and Cr / Cc from structured clays to stiff ones.
    if (own.role == Role::creep) own.bounds = {0.01 * cc, 0.07 * cc};
    if (own.role == Role::swelling) own.bounds = {0.03 * cc, 0.3 * cc};
    if (own.role == Role::permeability_slope || own.role == Role::horizontal_permeability_slope)
      own.bounds = {own.start / 2.5, 2.5 * own.start};
    if (own.role == Role::delayed_share) own.bounds = {0.3, 0.9};
    if (name == "specimen.initial_stress") own.bounds = {own.start / 4, 4 * own.start};
    // One step may yield anywhere in its first half, and look much the same.
    if (is_yield_stress(own) && tests.front().step_count == 1)
      own.bounds = {own.start,
                    std::max(own.start, std::sqrt(first * largest(tests.front().measured[channel::stress])))};
    if (own.bounds.low < own.bounds.high) assumed.push_back(own);
  }
  return assumed;
}

}  // namespace oedo::studies
