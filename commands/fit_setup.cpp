#include <fmt/format.h>

#include "commands/fit.hpp"
#include "formats/case/of_specimen.hpp"
#include "formats/case/restate.hpp"
#include "formats/units.hpp"
#include "lab/reduce.hpp"
#include "studies/fit/tests.hpp"

namespace oedo::commands {
namespace {

using studies::Calibration;
using studies::Fitted;
using studies::GivenCase;
using studies::Parameter;
using studies::Series;

Settings with_values(Settings settings, const std::vector<Parameter>& parameters, const Series& values) {
  const bool has_lost_drain = std::count(settings.begin(), settings.end(), "drain=") > 0;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const Parameter& parameter = parameters[j];
    if (parameter.handles == nullptr && !(has_lost_drain && parameter.name.starts_with("drain.")))
      settings.push_back(setting_of(parameter.name, values[j], parameter.dimension));
  }
  return settings;
}

std::string_view key_of(std::string_view setting) {
  return trim(setting.substr(0, setting.find('=')));
}

/// With no case, each test's own specimen would silently overrule them.
void refuse_specimen_settings(const Settings& settings) {
  for (const std::string& setting : settings) {
    const std::string_view key = key_of(setting);
    const bool of_test = (key.starts_with("specimen") && key != "specimen.water_unit_weight") || key == "drain" ||
                         key == "drain.diameter" || key == "drain.position" || key == "soil.void_ratio";
    if (of_test) {
      throw InputError(fmt::format(
          "⟦--set {}⟧: with no case, the specimen is the data's. Use ⟦--height⟧, ⟦--diameter⟧, ⟦--drainage⟧, "
          "⟦--drain-diameter⟧, ⟦--void-ratio⟧ or ⟦--initial-stress⟧.",
          key));
    }
  }
}

GivenCase read_given(const Text& text, const Settings& settings) {
  Case input = read_case(text, settings);
  if (input.is_ground)
    throw InputError(text.name + ": is a [ground]. A laboratory test is fitted with a [specimen] and a [soil].");
  return {std::move(input.problem), std::move(input.numbers)};
}

studies::Bound read_bound(const std::string& text, const KeyedNumbers& numbers) {
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("⟦--bound {}⟧: {}", printable(text), reason));
  };
  const std::size_t equals = text.find('=');
  const std::size_t dots = text.find("..", equals);
  if (dots == std::string::npos) throw refusal("write it as soil.Cc=0.5..2, with any unit on both ends.");
  studies::Bound bound{.name = std::string(trim(text.substr(0, equals))), .text = text};
  const auto number = numbers.find(bound.name);
  const bool is_time = bound.name.starts_with("load_time");
  if (number == numbers.end() && !is_time && !bound.name.starts_with("seating")) return bound;  // It will be refused.
  Dimension dimension = is_time ? dimension::time : Dimension{};
  if (number != numbers.end()) dimension = number->second.key->dimension;
  try {
    bound.range = {parse_quantity(text.substr(equals + 1, dots - equals - 1), dimension),
                   parse_quantity(text.substr(dots + 2), dimension)};
  } catch (const QuantityError& error) {
    throw refusal(fmt::format("an end {}", error.what()));
  }
  return bound;
}

KeyedNumbers held_numbers(KeyedNumbers numbers, const std::vector<Parameter>& parameters) {
  for (const Parameter& parameter : parameters) numbers.erase(parameter.name);
  std::erase_if(numbers, [](const auto& entry) {
    return !entry.first.starts_with("soil.") || entry.first.find(".curve.") != std::string::npos;
  });
  return numbers;
}

/// The numbers that nobody has vouched for. With a case that is only its creep, and only if the keys to fit were not
/// named, for then the rest of it is no more than a start too.
KeyedNumbers guessed_numbers(const FitRequest& request, KeyedNumbers numbers, bool initial_stress_is_assumed) {
  std::erase_if(numbers, [&](const auto& entry) {
    const std::string& name = entry.first;
    const auto sets_it = [&](const std::string& setting) { return key_of(setting) == name; };
    if (std::any_of(request.settings.begin(), request.settings.end(), sets_it)) return true;
    if (request.text) return request.free || entry.second.key->role != KeyRole::creep;
    return name == "specimen.initial_stress" && !initial_stress_is_assumed;
  });
  return numbers;
}

/// Why `oedo reduce` finds no yield stress in any of these tests; empty if it finds one.
Note no_yield_reason(const studies::Tests& tests, const lab::Choices& choices) {
  Note reason;
  for (const lab::Test& test : tests) {
    const lab::Reduction reduction = lab::reduce(test, choices);
    if (!std::isnan(lab::yield_spread(reduction.curve).low)) return {};
    if (!reason) reason = reduction.curve.yields.front().stress.reason;
  }
  return reason;
}

/// A soil to begin a search from, by the reductions of the readings that are to be fitted.
studies::SoilEstimate soil_from_tests(const FitRequest& request, const studies::ReadyTests& ready) {
  const auto reduced = [&](const lab::Test& test) { return lab::reduce(test, request.choices); };
  return studies::starting_soil(ready.prepared, transformed(ready.readings_to_fit, reduced));
}

/// Marks the numbers of the soil that are not fitted, and that neither the user nor the laboratory gave.
Settings mark_assumed(const KeyedNumbers& unvouched, Fitted& fitted, const std::vector<KeyRole>& reported) {
  Words assumed;
  Words from_laboratory;
  for (const auto& [name, number] : unvouched) {
    if (!fitted.held.contains(name)) continue;
    const bool is_reported = std::ranges::count(reported, number.key->role) > 0;
    (is_reported ? from_laboratory : assumed).emplace_back(number.key->name);
  }
  if (!from_laboratory.empty())
    fitted.notes.front().push_back(Note::info("values-as-reported", {{"keys", from_laboratory}}));
  // A key can be removed only if it is there.
  if (assumed.empty()) return {"soil.assumed=none", "soil.assumed="};
  return {fmt::format(R"(soil.assumed="{}")", fmt::join(assumed, ", "))};
}

/// Gives the fit a case for each test, whose numbers it can vary.
void attach_cases(const Text& text, const std::vector<Settings>& settings, Fitted& fitted) {
  const std::vector<Parameter>& parameters = fitted.calibration.parameters;
  std::vector<CaseModel> models;
  for (const Settings& own : settings) {
    // A start that makes no soil is the user's to hear of, in the terms of the file.
    read_case(text, with_values(own, parameters, fitted.calibration.values(Series(parameters.size()))));
    models.emplace_back(text, own);
  }
  const std::vector<Parameter> varied = concatenated(parameters, fitted.calibration.assumed);
  fitted.calibration.model = [models, varied](std::size_t test, const Series& values) {
    CaseModel::Values named;
    for (std::size_t j = 0; j < varied.size(); ++j) named[varied[j].name] = values[j];
    return models[test].with(named);
  };
  fitted.case_text = [text, settings](const Calibration& calibration, std::size_t test, const Series& values) {
    Settings own = with_values(settings[test], calibration.parameters, values);
    own.push_back(stages_setting(studies::handled_stages(calibration.tests[test], calibration.handling(test, values))));
    const Case specimen = read_case(text, own);
    return read_case({"fitted.toml", specimen.resolved}, sample_settings(specimen)).resolved;
  };
}

/// `hypothesis` names one of two fits that are compared, and `law` then holds the settings that put the soil under it.
Fitted set_up_fit(const FitRequest& request, const studies::Tests& tests, const std::string& hypothesis = "",
                  const Settings& law = {}) {
  if (!request.text) refuse_specimen_settings(request.settings);
  const Settings common = concatenated(concatenated(request.settings, law), without_loading);
  studies::TestSetting setting{
      .stages_of_case = [&] { return read_case(*request.text, concatenated(request.settings, law)).problem.stages; },
      .choices = request.choices,
      .steps = request.steps,
      .needs_no_stress = !request.text && yields_gradually(request.model)};
  if (request.text) setting.input = read_given(*request.text, common);
  studies::ReadyTests ready = studies::make_ready(tests, setting);

  const studies::SoilEstimate soil = request.text ? studies::SoilEstimate() : soil_from_tests(request, ready);
  const Text text = request.text ? *request.text
                                 : Text{tests.front().name + ".toml",
                                        starting_case(ready.prepared.front().test.specimen, soil, request.model)};
  const GivenCase input = setting.input ? *setting.input : read_given(text, common);
  studies::Freedom freedom{.names = request.free,
                           .must_creep = !hypothesis.empty(),
                           .initial_stress_is_assumed = ready.initial_stress_is_assumed,
                           .typical_value = [](const Key& key) {
                             return parse_quantity(key.example.empty() ? key.fallback : key.example, key.dimension);
                           }};
  for (const std::string& bound : request.bounds) freedom.bounds.push_back(read_bound(bound, input.numbers));

  Fitted fitted{.notes = std::move(ready.notes), .has_case = request.text.has_value(), .hypothesis = hypothesis};
  Calibration& calibration = fitted.calibration;
  calibration.parameters = studies::free_parameters(freedom, input, ready.prepared, ready.replays);
  // The usual virgin slope is reckoned from that of the readings, which a case's is not.
  if (const auto virgin = calibration.find(studies::Role::virgin); virgin && request.text)
    calibration.parameters[*virgin].usual.reset();
  calibration.assumed =
      studies::assumed_parameters(guessed_numbers(request, input.numbers, ready.initial_stress_is_assumed),
                                  calibration.parameters, input, ready.replays);
  if (calibration.find(studies::Role::yield)) fitted.no_yield_reason = no_yield_reason(tests, request.choices);
  calibration.tests = std::move(ready.replays);
  calibration.steps = request.steps;
  calibration.starts = request.starts.value_or(calibration.starts);
  calibration.iterations = request.iterations.value_or(calibration.iterations);
  fitted.held = held_numbers(input.numbers, calibration.parameters);
  KeyedNumbers unvouched =
      request.text ? read_case(text, common).assumed : guessed_numbers(request, input.numbers, false);
  std::erase_if(unvouched, [&](const auto& entry) { return !request.text && entry.second.key->spread == 0; });
  const Settings marks = mark_assumed(unvouched, fitted, soil.reported);
  std::vector<Settings> settings;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    fitted.names.push_back(tests[i].name);
    settings.push_back(
        concatenated(concatenated(common, marks), specimen_settings(ready.prepared[i].test.specimen, input)));
  }
  attach_cases(text, settings, fitted);
  return fitted;
}

}  // namespace

std::vector<Fitted> set_up_fits(const FitRequest& request, const studies::Tests& tests) {
  Fitted given = set_up_fit(request, tests);
  if (!request.compare) return {std::move(given)};
  const Problem problem =
      given.calibration.model(0, given.calibration.values(Series(given.calibration.parameters.size()))).value();
  const std::optional<LayerCreep>& creep = problem.layers.front().creep;
  if (!creep)
    throw InputError(R"(⟦--compare⟧ needs a soil that creeps, such as one whose model is "isotache" or "gradual".)");
  // A free yield stress lets each hypothesis find its own curve. Otherwise one curve is derived from the other.
  const bool keeps_curve = request.text && !given.calibration.find(studies::Role::yield);
  if (keeps_curve || creep->is_derived() || creep->test_height) {
    return {set_up_fit(request, tests, "B", hypothesis_settings(problem, false, Hypothesis::b)),
            set_up_fit(request, tests, "A", hypothesis_settings(problem, false, Hypothesis::a))};
  }
  if (const std::string_view model = problem.layers.front().model; model != "isotache" && model != "end-of-primary")
    return {set_up_fit(request, tests, "B", {"soil.hypothesis=B"}),
            set_up_fit(request, tests, "A", {"soil.hypothesis=A"})};
  // A key can be removed only if it is there.
  const Settings plain{"soil.hypothesis=B", "soil.hypothesis=", "soil.curve_at=reference-time", "soil.curve_at="};
  return {set_up_fit(request, tests, "B", concatenated({"soil.model=isotache"}, plain)),
          set_up_fit(request, tests, "A", concatenated({"soil.model=end-of-primary"}, plain))};
}

}  // namespace oedo::commands
