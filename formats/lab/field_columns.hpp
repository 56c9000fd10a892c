#pragma once

#include "formats/lab/cells.hpp"
#include "formats/lab/headers.hpp"
#include "lab/field/record.hpp"

// What the columns of a site's readings hold. Errors are InputErrors.
namespace oedo {

struct FieldRole {
  enum class Kind { time, displacement, level, offset, pressure, fill };
  Kind kind = Kind::time;
  double place = 0;  ///< A depth, or the distance of an offset.

  /// As --column has it, such as "pressure@4 m".
  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool is_plate() const { return (kind == Kind::displacement || kind == Kind::level) && place == 0; }
};

struct FieldChoice {
  FieldRole role;
  ColumnChoice column;
};

struct FieldColumn {
  Heading heading{};
  TextColumn text{};
  std::optional<FieldRole> role{};
  bool chosen = false;  ///< By the user.

  /// The option that would give it this unit.
  [[nodiscard]] std::string option(std::string_view unit) const;
};

std::vector<FieldChoice> read_field_choices(const std::vector<std::string>& texts);

/// The role that a heading shows by itself.
std::optional<FieldRole> field_role(const Heading& heading);

/// Whether the words name a level, and not a settlement.
bool is_level(std::string_view words);

/// The unit of a column of times: that of its heading, or one that is its name, such as "Weeks".
std::optional<Unit> unit_of_times(const Heading& heading);

/// Gives one column the time, at least one a plate, and at most one the fill. Names those that it gives nothing.
void assign_field_roles(std::vector<FieldColumn>& columns, const std::vector<FieldChoice>& choices,
                        lab::FieldRecord& record);

}  // namespace oedo
