#pragma once

#include "lab/prepare.hpp"
#include "solver/problem.hpp"

// Reconciles what a laboratory's file says of a specimen with what a case says.
namespace oedo::studies {

/// The case that a fit starts from.
struct GivenCase {
  Problem problem{};
  KeyedNumbers numbers{};
};

/// A quantity that both a test and a case can give.
struct Size {
  std::string_view key;
  Dimension dimension;
  std::optional<double> lab::Specimen::*member;
};

inline constexpr std::array<Size, 4> sizes{{{"specimen.height", dimension::short_length, &lab::Specimen::height},
                                            {"specimen.diameter", dimension::short_length, &lab::Specimen::diameter},
                                            {"drain.diameter", dimension::short_length, &lab::Specimen::drain_diameter},
                                            {"soil.void_ratio", {}, &lab::Specimen::void_ratio}}};

/// Sizes that differ by less than this fraction are the same size, rounded.
inline constexpr double same_size = 0.005;

lab::Specimen specimen_of(const GivenCase& input);

/// Prepares a test, taking from the case what its file does not say. With `must_agree`, refuses one that says
/// otherwise.
lab::Prepared prepare_for_case(lab::Test test, const GivenCase& input, bool must_agree, const lab::Choices& choices);

/// The stress that a replay starts from: the test's own if it shows one, or else the case's.
std::optional<double> initial_stress_of(lab::Prepared& prepared, std::optional<double> of_case);
/// A small load, since a logarithmic soil cannot start from none.
double assume_initial_stress(lab::Prepared& prepared);

}  // namespace oedo::studies
