#pragma once

#include <ctime>
#include <span>

#include "lab/reduction.hpp"

namespace oedo {

/// AGS 4.1.1, with a row of CONG for each test that was reduced, and a row of CONS for each of its load steps.
std::string results_ags(const std::string& source, std::span<const lab::Reduction> tests, std::time_t now);

/// What that file lacks.
std::vector<std::string> ags_warnings(std::span<const lab::Reduction> tests);

}  // namespace oedo
