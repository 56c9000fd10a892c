#pragma once

#include "commands/call.hpp"

namespace oedo::cli {

/// From now on, the first Ctrl-C or SIGTERM asks the work to stop and keep what it has; a later Ctrl-C ends it.
void catch_stop_signals();

/// Shows how work is getting on and how long it will take, on standard error: a bar on a terminal, and elsewhere a line
/// now and then. The bar is erased when the monitor is destroyed. It also passes on the signals to stop.
commands::Monitor terminal_monitor();

}  // namespace oedo::cli
