#pragma once

#include <functional>
#include <string>
#include <vector>

namespace oedo::speed {

/// The median time [s] of each piece of work. Google Benchmark runs them in turn, several times in shuffled order, so
/// that a change in the machine's load falls on all alike.
std::vector<double> time_together(const std::vector<std::function<void()>>& works, double seconds_each = 0.05);

/// The peak resident memory [MiB] of a child process that does the work.
double peak_memory(const std::function<void()>& work);

// Each prints a table.
void against_cvode();
void laws();
void finite_elements();

/// What finite_elements() runs in each process that it starts.
void finite_element_worker(std::size_t cells);

}  // namespace oedo::speed
