#pragma once

#include "studies/fit/calibration.hpp"
#include "studies/fit/specimen.hpp"

// Laboratory tests, made ready for a fit.
namespace oedo::studies {

struct TestSetting {
  std::optional<GivenCase> input{};
  std::function<std::vector<Stage>()> stages_of_case{};  ///< Asked for only if a file has no stress.
  lab::Choices choices{};
  std::vector<std::size_t> steps{};  ///< As in Calibration.
  bool needs_no_stress = false;      ///< The law can start from none, so none has to be assumed.
};

/// Each list has an entry for each test.
struct ReadyTests {
  std::vector<lab::Prepared> prepared{};
  std::vector<Replay> replays{};
  std::vector<lab::Test> readings_to_fit{};  ///< Up to the last step that is fitted. Only where there is no case.
  std::vector<Notes> notes{};
  bool initial_stress_is_assumed = false;
};

/// Throws lab::BadReadings, with the name of the test.
ReadyTests make_ready(const std::vector<lab::Test>& tests, const TestSetting& setting);

}  // namespace oedo::studies
