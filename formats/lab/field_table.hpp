#pragma once

#include "formats/lab/columns.hpp"

// The tables that hold the readings of a site. Errors are InputErrors that do not yet name the file.
namespace oedo {

struct FieldTable {
  Part part{};
  bool may_be_in_metres = false;  ///< Nothing in the file speaks against that, for a length with no unit.
};

/// What the readings are wanted for.
struct SiteUse {
  bool has_case = true;
  bool each_plate = false;
};

/// Whether it is of a plate on the centre line.
bool is_plate(const DataColumn& column);

/// The role and the place that a column's heading shows, if it shows any.
void take_site_heading(DataColumn& column);
/// Gives roles to the columns, among them a time and at least one gauge.
void assign_site_roles(DataColumns& columns, const ColumnChoices& choices, SiteUse use, Notes& notes);

/// The first visible sheet whose header names its readings, or else the one with most. With `all`, every other such
/// sheet too. Those that are left out are named in a note.
std::vector<const Sheet*> site_sheets(const std::vector<Sheet>& sheets, const ColumnChoices& choices, bool all,
                                      Notes& notes);
FieldTable read_field_table(const Sheet& sheet, const ColumnChoices& choices, SiteUse use, Notes& notes);

/// MONG and MOND as a sheet for each location that has a gauge. The cells view what is added to `store`.
std::vector<Sheet> ags_monitoring_sheets(std::string_view text, std::deque<std::string>& store, Notes& notes);

}  // namespace oedo
