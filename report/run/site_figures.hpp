#pragma once

#include "report/run/run_figures.hpp"

// The report of a [ground] case. Its times are in days and years, and its lengths in metres or feet.
namespace oedo::report {

inline Phrase site_length(double metres) {
  return amount(metres, unit::m, 3);
}

inline Axis settlement_axis() {
  return {.label = with_unit("Settlement", unit::m_of_settlement), .downward = true, .from_zero = true};
}

/// Its own name, or else its number.
inline std::string layer_name(const Problem& problem, std::size_t layer) {
  return problem.layers[layer].name.empty() ? fmt::format("Layer {}", layer + 1) : problem.layers[layer].name;
}

/// The same for a plot, which has little room.
std::string short_name(const Problem& problem, std::size_t layer);

/// The settlement of the surface and of the probes, below the fill or the load.
Figure site_settlement(const Run& run);
Figure site_stresses(const Run& run);

// Each of these has no plots if the case has no such thing.
Figure site_consolidation(const Run& run);
Figure layer_settlements(const Run& run);
Figure point_settlements(const Run& run);
Figure growing_deposit(const Run& run);

/// The drawing.
Figure site_section(const Run& run);

/// The plots of cv and k, and their ranges.
void add_coefficients(const Run& run, Page& page);
/// The undrained strength, and each lift against its bound. It adds nothing if no strength is known.
void add_strength(const Run& run, Page& page);

/// A header, and then a row for each layer.
TextTable soil_table(const Run& run);

}  // namespace oedo::report
