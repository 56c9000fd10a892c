#pragma once

#include "io/case/case.hpp"
#include "studies/fit/fit.hpp"

// From a case file and laboratory tests to a calibration, and from its result back to a case file.
namespace oedo {

using Settings = std::vector<std::string>;

struct FitRequest {
  std::optional<Text> text{};  ///< The case, if one is given.
  Settings settings{};
  std::string model = "isotache";                  ///< To start from, if there is no case.
  std::optional<std::vector<std::string>> free{};  ///< A usual set if there is none.
  std::vector<std::string> bounds{};               ///< Each "key=low..high".
  std::vector<std::size_t> steps{};
  lab::Choices choices{};
  /// With no creep, Hypothesis B would pass for A in any CRS test. So a comparison keeps Calpha above 0.005 Cc.
  bool must_creep = false;
};

/// One soil, and the tests that it is fitted to.
struct FitSetup {
  Text text{};
  std::vector<Settings> settings{};  ///< For each test, what turns the text into its specimen.
  std::vector<std::string> names{};
  std::vector<std::vector<std::string>> assumptions{};
  std::vector<std::string> held{};  ///< The numbers of the soil that are not fitted, as "key = value".
  bool has_case = false;
  std::vector<std::string> warnings{};
  studies::Calibration calibration{};
};

/// Throws InputError if the case is at fault, and lab::BadReadings if the tests are.
FitSetup set_up_fit(const FitRequest& request, const std::vector<lab::Test>& tests);

/// A test's specimen and stages, with these values of the parameters.
Case fitted_case(const FitSetup& setup, std::size_t test, const studies::Series& values);

/// "key=value", to seven digits.
std::string setting_of(std::string_view key, double value, const Dimension& dimension = {});

}  // namespace oedo
