#include "studies/fit/tests.hpp"

#include <fmt/core.h>

namespace oedo::studies {
namespace {

/// A file of times and settlements alone takes its loads from the case.
void borrow_loads(const TestSetting& setting, lab::Prepared& prepared) {
  const std::string fault =
      fmt::format("has {} load step{} but no stress. ", prepared.steps.size(), prepared.steps.size() == 1 ? "" : "s");
  if (!setting.input)
    throw lab::BadReadings(fault + "Name its column with ⟦--column⟧, or give a case with those stages.");
  const std::vector<Stage> stages = setting.stages_of_case();
  const auto is_load = [](const Stage& stage) { return stage.control == Control::stress; };
  if (stages.size() != prepared.steps.size() || !std::all_of(stages.begin(), stages.end(), is_load))
    throw lab::BadReadings(fault + "Give the case as many stages, each with a stress.");
  Series& stress = prepared.test.readings.stress;
  stress.resize(prepared.test.readings.size());
  for (std::size_t n = 0; n < stages.size(); ++n)
    std::fill(stress.begin() + static_cast<long>(prepared.steps[n].first), stress.end(), stages[n].value);
  prepared.test.assumptions.emplace_back("The file has no stress, so the loads are those of the case's stages.");
}

lab::Prepared prepare_test(const TestSetting& setting, const lab::Test& test, bool is_first) {
  if (test.error) throw lab::BadReadings(test.error);
  const std::optional<GivenCase>& input = setting.input;
  lab::Prepared prepared =
      input ? prepare_for_case(test, *input, is_first, setting.choices) : lab::prepare(test, setting.choices);
  lab::Specimen& specimen = prepared.test.specimen;
  if (!specimen.height && prepared.kind != lab::Kind::curve)
    throw lab::BadReadings("the time that the water takes to leave needs the specimen's size. Add ⟦--height⟧.");
  if (!specimen.height) {
    specimen.height = 0.02;
    prepared.test.assumptions.emplace_back("The specimen is 20 mm high; if not, give ⟦--height⟧.");
  }
  if (prepared.test.readings.stress.empty()) borrow_loads(setting, prepared);
  specimen.initial_stress =
      initial_stress_of(prepared, input ? std::optional(input->problem.initial_stress) : std::nullopt);
  return prepared;
}

/// The start must owe nothing to later steps that are to be predicted.
lab::Test up_to_last_fitted_step(lab::Test test, const Replay& replay, const Calibration& calibration) {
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

void add_test(const lab::Test& test, const TestSetting& setting, ReadyTests& ready) {
  lab::Prepared& own = ready.prepared.emplace_back(prepare_test(setting, test, ready.prepared.empty()));
  std::optional<double>& initial_stress = own.test.specimen.initial_stress;
  if (!initial_stress && setting.needs_no_stress && own.steps.size() != 1) {
    initial_stress = 0;
    own.test.assumptions.emplace_back("The specimen starts from no stress; if not, give ⟦--initial-stress⟧.");
  }
  ready.initial_stress_is_assumed = !initial_stress && ready.prepared.size() == 1;
  if (!initial_stress) initial_stress = assume_initial_stress(own);
  const Replay& replay = ready.replays.emplace_back(make_replay(own, setting.choices, *initial_stress));
  if (replay.time.empty()) throw lab::BadReadings("has no reading under a load.");
  if (!setting.input) ready.readings_to_fit.push_back(up_to_last_fitted_step(test, replay, {.steps = setting.steps}));
  if (own.kind == lab::Kind::crs && own.test.specimen.drainage == lab::Drainage::two_way && !test.specimen.drainage &&
      !replay.measured[channel::pressure].empty()) {
    ready.warnings.push_back(
        test.name +
        ": the case drains at both faces, so the pore pressure is taken to be that at mid-height. If it was read "
        "at a sealed base, k is four times too low: add ⟦--set specimen.drainage=top⟧.");
  }
  std::vector<std::string>& assumptions = ready.assumptions.emplace_back(own.test.assumptions);
  assumptions.insert(assumptions.end(), replay.assumptions.begin(), replay.assumptions.end());
}

}  // namespace

ReadyTests make_ready(const std::vector<lab::Test>& tests, const TestSetting& setting) {
  ReadyTests ready;
  std::size_t most_steps = 0;
  for (const lab::Test& test : tests) {
    try {
      add_test(test, setting, ready);
    } catch (const lab::BadReadings& error) {
      throw lab::BadReadings(error.note.about(test.name));
    }
    most_steps = std::max(most_steps, ready.replays.back().step_count);
  }
  const auto last = std::max_element(setting.steps.begin(), setting.steps.end());
  if (last != setting.steps.end() && *last >= most_steps) {
    throw lab::BadReadings(fmt::format("{}: ⟦--fit-steps⟧ names step {}, but there are only {}.", tests.front().name,
                                       *last + 1, most_steps));
  }
  return ready;
}

}  // namespace oedo::studies
