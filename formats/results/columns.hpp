#pragma once

#include <array>
#include <string>
#include <vector>

#include "formats/case/case.hpp"
#include "formats/results/table.hpp"
#include "solver/solution.hpp"

// The names and units of results, which every output file shares.
namespace oedo {

inline constexpr int format_version = 1;

struct Column {
  std::string name;  ///< Ends in its unit.
  std::string unit;
  std::vector<double> values;
};

std::vector<Column> history_columns(const Case& input, const std::vector<Row>& rows);

/// history.csv
Table history_table(const Case& input, const std::vector<Row>& rows);

struct PointQuantity {
  std::string_view name;
  std::string_view unit;
  double PointValues::*member;
};

inline constexpr std::array<PointQuantity, 5> point_quantities{{
    {"excess_pressure_kPa", "kPa", &PointValues::excess_pressure},
    {"effective_stress_kPa", "kPa", &PointValues::effective_stress},
    {"strain", "1", &PointValues::strain},
    {"void_ratio", "1", &PointValues::void_ratio},
    {"settlement_m", "m", &PointValues::settlement},
}};

/// In the fields of the coupled engine. Its radial displacement is in the vector displacement_m.
inline constexpr std::array<std::pair<std::string_view, double SideValues::*>, 3> side_stresses{{
    {"radial_stress_kPa", &SideValues::radial_stress},
    {"hoop_stress_kPa", &SideValues::hoop_stress},
    {"shear_stress_kPa", &SideValues::shear_stress},
}};

}  // namespace oedo
