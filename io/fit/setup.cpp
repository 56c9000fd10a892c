#include "io/fit/setup.hpp"

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/fit/parts.hpp"
#include "io/format.hpp"
#include "io/units.hpp"

namespace oedo {
namespace {

using studies::Series;

/// The loading and the times are the test's, so a case need have neither.
const Settings without_loading{R"(stage=[{ stress = "hold", duration = "1 s" }])", "output={}"};

Settings joined(Settings first, const Settings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Settings with_values(Settings settings, const std::vector<studies::Parameter>& parameters, const Series& values) {
  const bool has_lost_drain = std::count(settings.begin(), settings.end(), "drain=") > 0;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const studies::Parameter& parameter = parameters[j];
    if (!parameter.seats && !(has_lost_drain && parameter.name.starts_with("drain.")))
      settings.push_back(setting_of(parameter.name, values[j], parameter.dimension));
  }
  return settings;
}

/// With no case, each test's own specimen would silently overrule them.
void refuse_specimen_settings(const Settings& settings) {
  for (const std::string& setting : settings) {
    const std::string_view key = trim(std::string_view(setting).substr(0, setting.find('=')));
    const bool of_test = (key.starts_with("specimen") && key != "specimen.water_unit_weight") || key == "drain" ||
                         key == "drain.diameter" || key == "soil.void_ratio";
    if (of_test) {
      throw InputError(
          fmt::format("--set {}: with no case, the specimen is the data's. Use --height, --diameter, --drainage, "
                      "--drain-diameter, --void-ratio or --initial-stress.",
                      key));
    }
  }
}

/// A file of times and settlements alone takes its loads from the case.
void borrow_loads(const FitRequest& request, lab::Prepared& prepared) {
  const std::string fault =
      fmt::format("has {} load step{} but no stress. ", prepared.steps.size(), prepared.steps.size() == 1 ? "" : "s");
  if (!request.text) throw lab::BadReadings(fault + "Name its column with --column, or give a case with those stages.");
  const std::vector<Stage> stages = read_case(*request.text, request.settings).problem.stages;
  const auto is_load = [](const Stage& stage) { return stage.control == Control::stress; };
  if (stages.size() != prepared.steps.size() || !std::all_of(stages.begin(), stages.end(), is_load))
    throw lab::BadReadings(fault + "Give the case as many stages, each with a stress.");
  Series& stress = prepared.test.readings.stress;
  stress.resize(prepared.test.readings.size());
  for (std::size_t n = 0; n < stages.size(); ++n)
    std::fill(stress.begin() + static_cast<long>(prepared.steps[n].first), stress.end(), stages[n].value);
  prepared.test.assumptions.emplace_back("The file has no stress, so the loads are those of the case's stages.");
}

lab::Prepared prepare_test(const FitRequest& request, const std::optional<Case>& input, const lab::Test& test,
                           bool is_first) {
  if (!test.error.empty()) throw lab::BadReadings(test.error);
  lab::Prepared prepared =
      input ? prepare_for_case(test, *input, is_first, request.choices) : lab::prepare(test, request.choices);
  lab::Specimen& specimen = prepared.test.specimen;
  if (!specimen.height && prepared.kind != lab::Kind::curve)
    throw lab::BadReadings("the time that the water takes to leave needs the specimen's size. Add --height.");
  if (!specimen.height) {
    specimen.height = 0.02;
    prepared.test.assumptions.emplace_back("The specimen is 20 mm high; if not, give --height.");
  }
  if (prepared.test.readings.stress.empty()) borrow_loads(request, prepared);
  specimen.initial_stress =
      initial_stress_of(prepared, input ? std::optional(input->problem.initial_stress) : std::nullopt);
  return prepared;
}

/// The start must owe nothing to later steps that are to be predicted.
lab::Test up_to_last_fitted_step(lab::Test test, const studies::Replay& replay,
                                 const studies::Calibration& calibration) {
  std::size_t last = 0;
  for (std::size_t i = 0; i < replay.row.size(); ++i)
    last = calibration.fits_step(replay.step[i]) ? replay.row[i] : last;
  lab::Readings& r = test.readings;
  const auto kept = static_cast<std::size_t>(std::find(r.row.rbegin(), r.row.rend(), last).base() - r.row.begin());
  std::vector<bool> later(r.size(), true);
  std::fill_n(later.begin(), kept, false);
  test.leave_out(later);
  return test;
}

std::vector<std::string> held_numbers(const Case& input, const std::vector<studies::Parameter>& parameters) {
  std::vector<std::string> held;
  for (const auto& entry : input.numbers) {
    const std::string& name = entry.first;
    const auto same = [&](const studies::Parameter& parameter) { return parameter.name == name; };
    if (name.starts_with("soil.") && name.find(".curve.") == std::string::npos &&
        std::none_of(parameters.begin(), parameters.end(), same))
      held.push_back(fmt::format("{} = {}", name, format_quantity(entry.second.value, entry.second.key->dimension)));
  }
  return held;
}

std::string stage_text(const Stage& stage) {
  const std::string duration = fmt::format(R"(duration = "{:.10g} s")", stage.duration);
  if (stage.control == Control::hold) return fmt::format(R"({{ stress = "hold", {} }})", duration);
  if (stage.control == Control::stress) return fmt::format(R"({{ stress = "{:.7g} kPa", {} }})", stage.value, duration);
  return fmt::format(R"({{ strain_rate = "{:.7g} 1/s", {} }})", stage.value, duration);
}

}  // namespace

std::string setting_of(std::string_view key, double value, const Dimension& dimension) {
  if (dimension.unit.empty()) return fmt::format("{}={:.7g}", key, value);
  return fmt::format("{}={:.7g} {}", key, value / parse_unit(dimension.unit)->size, dimension.unit);
}

FitSetup set_up_fit(const FitRequest& request, const std::vector<lab::Test>& tests) {
  if (!request.text) refuse_specimen_settings(request.settings);
  const Settings common = joined(request.settings, without_loading);
  std::optional<Case> input;
  if (request.text) input = read_case(*request.text, common);
  if (input && input->is_ground)
    throw InputError(request.text->name +
                     ": is a [ground]. A laboratory test is fitted with a [specimen] and a [soil].");

  FitSetup setup{.calibration = {.steps = request.steps}};
  studies::Calibration& calibration = setup.calibration;
  std::vector<lab::Prepared> prepared;
  std::vector<lab::Test> to_fit;
  std::size_t most_steps = 0;
  bool initial_stress_is_assumed = false;
  for (const lab::Test& test : tests) {
    try {
      lab::Prepared& own = prepared.emplace_back(prepare_test(request, input, test, prepared.empty()));
      std::optional<double>& initial_stress = own.test.specimen.initial_stress;
      initial_stress_is_assumed = !initial_stress && tests.size() == 1;
      if (!initial_stress) initial_stress = assume_initial_stress(own);
      const studies::Replay& replay =
          calibration.tests.emplace_back(studies::make_replay(own, request.choices, *initial_stress));
      if (replay.time.empty()) throw lab::BadReadings("has no reading under a load.");
      if (!input) to_fit.push_back(up_to_last_fitted_step(test, replay, calibration));
      if (own.kind == lab::Kind::crs && own.test.specimen.drainage == lab::Drainage::two_way &&
          !test.specimen.drainage && !replay.measured[studies::channel::pressure].empty()) {
        setup.warnings.push_back(
            test.name +
            ": the case drains at both faces, so the pore pressure is taken to be that at mid-height. If it was read "
            "at a sealed base, k is four times too low: add --set specimen.drainage=top.");
      }
      setup.names.push_back(test.name);
      setup.assumptions.push_back(joined(own.test.assumptions, replay.assumptions));
      most_steps = std::max(most_steps, replay.step_count);
    } catch (const lab::BadReadings& error) {
      throw lab::BadReadings(fmt::format("{}: {}", test.name, error.what()));
    }
  }
  if (!request.steps.empty() && std::ranges::max(request.steps) >= most_steps) {
    throw lab::BadReadings(fmt::format("{}: --fit-steps names step {}, but there are only {}.", tests.front().name,
                                       std::ranges::max(request.steps) + 1, most_steps));
  }

  setup.text =
      input ? *request.text
            : Text{tests.front().name + ".toml", starting_case(request.model, prepared, to_fit, request.choices)};
  if (!input) input = read_case(setup.text, common);
  calibration.parameters = free_parameters(request, *input, prepared, calibration.tests, initial_stress_is_assumed);
  setup.has_case = request.text.has_value();
  setup.held = held_numbers(*input, calibration.parameters);
  const Series start = calibration.values(Series(calibration.parameters.size()));
  for (const lab::Prepared& test : prepared) {
    setup.settings.push_back(joined(common, specimen_settings(test.test.specimen, *input)));
    read_case(setup.text, with_values(setup.settings.back(), calibration.parameters, start));
  }
  calibration.model = [text = setup.text, settings = setup.settings, parameters = calibration.parameters](
                          std::size_t test, const Series& values) -> std::optional<Problem> {
    try {
      return read_case(text, with_values(settings[test], parameters, values)).problem;
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  return setup;
}

Case fitted_case(const FitSetup& setup, std::size_t test, const Series& values) {
  const studies::Calibration& calibration = setup.calibration;
  std::vector<std::string> stages;
  for (const Stage& stage : studies::seated_stages(calibration.tests[test], calibration.seating(test, values)))
    stages.push_back(stage_text(stage));
  Settings settings = with_values(setup.settings[test], calibration.parameters, values);
  settings.push_back(fmt::format("stage=[{}]", fmt::join(stages, ", ")));
  return read_case({"fitted.toml", read_case(setup.text, settings).resolved});
}

}  // namespace oedo
