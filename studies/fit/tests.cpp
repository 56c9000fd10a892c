#include "studies/fit/tests.hpp"

namespace oedo::studies {
namespace {

/// A file of times and settlements alone takes its loads from the case.
void borrow_loads(const TestSetting& setting, lab::Prepared& prepared) {
  const std::vector<Stage> stages = setting.input ? setting.stages_of_case() : std::vector<Stage>();
  const auto is_load = [](const Stage& stage) { return stage.control == Control::stress; };
  if (stages.size() != prepared.steps.size() || !std::ranges::all_of(stages, is_load) || !setting.input) {
    throw lab::BadReadings(Note::error("steps-without-stress",
                                       {{"steps", prepared.steps.size()}, {"has_case", setting.input.has_value()}}));
  }
  Series& stress = prepared.test.readings.stress;
  stress.resize(prepared.test.readings.size());
  for (std::size_t n = 0; n < stages.size(); ++n)
    std::fill(stress.begin() + static_cast<long>(prepared.steps[n].first), stress.end(), stages[n].value);
  prepared.test.assumptions.push_back(Note::info("loads-from-case"));
}

lab::Prepared prepare_test(const TestSetting& setting, const lab::Test& test, bool is_first) {
  if (test.error) throw lab::BadReadings(test.error);
  const std::optional<GivenCase>& input = setting.input;
  lab::Prepared prepared =
      input ? prepare_for_case(test, *input, is_first, setting.choices) : lab::prepare(test, setting.choices);
  lab::Specimen& specimen = prepared.test.specimen;
  if (!specimen.height && prepared.kind != lab::Kind::curve) throw lab::BadReadings(Note::error("fit-needs-height"));
  if (!specimen.height) {
    specimen.height = usual_test_height;
    prepared.test.assumptions.push_back(
        Note::info("fit-height-assumed", {{"height", usual_test_height, Measure::length}}));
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
    own.test.assumptions.push_back(Note::info("fit-starts-from-no-stress"));
  }
  ready.initial_stress_is_assumed = !initial_stress && ready.prepared.size() == 1;
  if (!initial_stress) initial_stress = assume_initial_stress(own);
  const Replay& replay = ready.replays.emplace_back(make_replay(own, setting.choices, *initial_stress));
  if (replay.time.empty()) throw lab::BadReadings(Note::error("test-has-no-load"));
  if (!setting.input) ready.readings_to_fit.push_back(up_to_last_fitted_step(test, replay, {.steps = setting.steps}));
  if (own.kind == lab::Kind::crs && own.test.specimen.drainage == lab::Drainage::two_way && !test.specimen.drainage &&
      !replay.measured[channel::pressure].empty()) {
    own.test.assumptions.push_back(Note::warning("pressure-at-mid-height"));
  }
  append(ready.notes.emplace_back(own.test.assumptions), replay.notes);
}

}  // namespace

ReadyTests make_ready(const std::vector<lab::Test>& tests, const TestSetting& setting) {
  ReadyTests ready;
  std::size_t most_steps = 0;
  for (const lab::Test& test : tests) {
    try {
      add_test(test, setting, ready);
    } catch (const Refusal& error) {
      throw lab::BadReadings(error.note.about(test.name));
    }
    most_steps = std::max(most_steps, ready.replays.back().step_count);
  }
  const auto last = std::max_element(setting.steps.begin(), setting.steps.end());
  if (last != setting.steps.end() && *last >= most_steps) {
    throw lab::BadReadings(
        Note::error("fit-step-beyond-test", {{"step", *last + 1}, {"steps", most_steps}}).about(tests.front().name));
  }
  return ready;
}

}  // namespace oedo::studies
