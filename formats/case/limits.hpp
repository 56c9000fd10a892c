#pragma once

#include <cstddef>

// The largest case that is accepted. Each limit is far above real use, and keeps a slip from filling the memory.
namespace oedo {

inline constexpr std::size_t largest_case_file = std::size_t{16} << 20;
inline constexpr std::size_t most_layers = 10'000;
inline constexpr std::size_t most_stages = 100'000;
inline constexpr std::size_t most_output_times = 1'000'000;
inline constexpr std::size_t most_offsets = 100;
inline constexpr std::size_t most_loads = 500;
inline constexpr std::size_t most_corners = 200;  ///< Of a polygon or a section.
inline constexpr std::size_t most_boreholes = 200;
inline constexpr std::size_t most_points = 200;
inline constexpr std::size_t most_lines = 50;
inline constexpr std::size_t most_verticals = 50'000;
inline constexpr std::size_t most_load_verticals = 500'000;  ///< Loads times verticals.
inline constexpr std::size_t most_probes = 1000;
inline constexpr std::size_t most_probe_rows = 5'000'000;     ///< Probes times rows.
inline constexpr std::size_t most_layer_stages = 10'000'000;  ///< Layers times stages.

}  // namespace oedo
