#pragma once

#include "io/results/messages.hpp"

namespace oedo {

/// report.html for a run.
std::string write_run_report(const Run& run);

}  // namespace oedo
