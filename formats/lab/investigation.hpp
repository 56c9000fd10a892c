#pragma once

#include <map>

#include "lab/investigation.hpp"

namespace oedo {

/// The boreholes of an AGS or a BRO file; none for any other. Throws InputError.
std::vector<lab::Location> read_locations(const std::string& name, std::string_view bytes);

/// A row of a table that lists laboratory files or plates. Each cell has the unit of its column, under the words of its
/// heading.
struct ListedRow {
  std::size_t row = 0;
  std::map<std::string, std::string> cells{};
};
/// None unless it is a table with all these headings. Throws InputError.
std::vector<ListedRow> read_list(const std::string& name, std::string_view bytes,
                                 const std::vector<std::string>& needed);

/// By its principal soil, in English or as BRO names it.
lab::SoilKind soil_kind_of(std::string_view description);

// The parts of read_locations(). Their errors do not yet name the file.
std::vector<lab::Location> read_ags_locations(std::string_view text);
std::vector<lab::Location> read_bro_locations(std::string_view text);

}  // namespace oedo
