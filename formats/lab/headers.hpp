#pragma once

#include "formats/lab/delimited.hpp"
#include "formats/lab/lab_file.hpp"
#include "formats/lab/roles.hpp"

// What the words above the numbers mean.
namespace oedo {

struct Heading {
  std::string text{};   ///< As it stands.
  std::string words{};  ///< In lower case, without the unit or any punctuation.
  std::string unit_text{};
  std::optional<Unit> unit{};
  std::optional<double> step_stress{};  ///< Of a column that holds one load step, as in "Settlement at 50 kPa".
  std::string qualified{};  ///< The words with those of the other rows, where these leave its role the same.
};

/// A unit, which may have a factor, as a dial's "0.002 mm" has.
std::optional<Unit> read_unit(std::string_view text);

/// Whether the unit is such as kg or lb, and so is of the weight of that mass.
bool is_mass(std::string_view unit);

/// What has to be said of a unit that holds a ton per square foot, or nothing.
std::string ton_assumption(std::string_view unit);

/// The last stress among some words, such as "Step 3, 50 to 100 kPa".
std::optional<double> stress_in(std::string_view text);

/// `unit` is the cell below, in a row of units, or empty.
Heading read_heading(std::string_view name, std::string_view unit = {});

/// The heading of a column from its cells in the rows of a header, from the top. `own` is the one that names it.
Heading read_heading(const Fields& cells, std::size_t own);

/// How well a heading fits a role; zero if it does not.
int fit(const Heading& heading, const Role& role);

/// One --column.
struct ColumnChoice {
  const Role* role;
  std::string name;
  std::string unit;

  /// By its text, its words or its number.
  [[nodiscard]] bool names(const Heading& heading, std::size_t index) const;
};

/// From what follows the role: NAME or NAME:unit.
ColumnChoice read_column_choice(const Role* role, std::string_view value);

/// Throws InputError.
std::vector<ColumnChoice> read_column_choices(const std::vector<std::string>& texts);

/// Takes the specimen's height, diameter and void ratio from a row above the header, if it gives any with its unit.
void read_title_row(const Fields& fields, lab::Test& test);

/// The stress of the load step that such a row announces, if it does.
std::optional<double> title_stress(const Fields& fields);

}  // namespace oedo
