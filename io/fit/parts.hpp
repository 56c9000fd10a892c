#pragma once

#include "io/fit/setup.hpp"

// The parts of set_up_fit().
namespace oedo {

/// As a case file names them.
inline std::string_view open_faces(lab::Drainage drainage) {
  constexpr std::array<std::string_view, 3> faces{"top", "both", "none"};
  return faces.at(static_cast<std::size_t>(drainage));
}

/// Prepares a test, taking from the case what its file does not say. With `must_agree`, refuses one that says
/// otherwise.
lab::Prepared prepare_for_case(lab::Test test, const Case& input, bool must_agree, const lab::Choices& choices);

/// The stress that a replay starts from: the test's own if it shows one, or else the case's.
std::optional<double> initial_stress_of(lab::Prepared& prepared, std::optional<double> of_case);
/// A small load, since a logarithmic soil cannot start from none.
double assume_initial_stress(lab::Prepared& prepared);

/// What turns the case's specimen into this one.
Settings specimen_settings(const lab::Specimen& specimen, const Case& input);

/// A case with the first test's specimen and a soil from the reductions, and no stages.
std::string starting_case(const std::string& model, const std::vector<lab::Prepared>& prepared,
                          const std::vector<lab::Test>& readings_to_fit, const lab::Choices& choices);

/// Throws InputError.
std::vector<studies::Parameter> free_parameters(const FitRequest& request, const Case& input,
                                                const std::vector<lab::Prepared>& prepared,
                                                const std::vector<studies::Replay>& tests,
                                                bool initial_stress_is_assumed);

}  // namespace oedo
