#pragma once

#include "commands/command.hpp"
#include "studies/fit/groups.hpp"
#include "studies/fit/parameters.hpp"

namespace oedo::commands {

struct FitRequest {
  std::optional<Text> text{};  ///< The case, if one is given.
  Settings settings{};
  std::vector<studies::DataFile> files{};
  std::string model = "isotache";                  ///< To start from, if there is no case.
  std::optional<std::vector<std::string>> free{};  ///< A usual set if there is none.
  std::vector<std::string> bounds{};               ///< Each "key=low..high", in the units of its key.
  std::vector<std::size_t> steps{};                ///< Counted from 0.
  lab::Choices choices{};
  bool compare = false;  ///< Fit under Hypotheses B and A.
  std::optional<std::size_t> starts{};
  std::optional<std::size_t> iterations{};
  std::optional<std::size_t> jobs{};
};

/// The fits that the request asks for on these tests, ready to be made. Throws InputError if the case is at fault, and
/// lab::BadReadings if the tests are.
std::vector<studies::Fitted> set_up_fits(const FitRequest& request, const studies::Tests& tests);

}  // namespace oedo::commands
