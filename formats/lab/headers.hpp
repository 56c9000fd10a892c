#pragma once

#include <functional>

#include "formats/lab/roles.hpp"
#include "formats/lab/sheet.hpp"

// What the words above the numbers mean, and where the tables of a sheet begin and end.
namespace oedo {

struct Heading {
  std::string text{};   ///< As it stands.
  std::string words{};  ///< In lower case, without the unit or any punctuation.
  std::string unit_text{};
  std::optional<Unit> unit{};
  std::optional<double> step_stress{};  ///< Of a column that holds one load step, as in "Settlement at 50 kPa".
  std::string qualified{};  ///< The words with those of the other rows, where these leave its role the same.
  std::string above{};      ///< The cell in the row above its own, as it stands.

  [[nodiscard]] const std::string& all_words() const { return qualified.empty() ? words : qualified; }
  /// Whether its unit is counted from a datum, as "m AOD" is.
  [[nodiscard]] bool has_datum() const;
};

/// A unit, which may have a factor, as a dial's "0.002 mm" has, or a datum.
std::optional<Unit> read_unit(std::string_view text);

/// Whether the unit is such as kg or lb, and so is of the weight of that mass.
bool is_mass(std::string_view unit);
bool is_ton_per_square_foot(std::string_view unit);

/// The last quantity of this dimension among some words, such as "Step 3, 50 to 100 kPa".
std::optional<double> quantity_in(std::string_view text, const Dimension& dimension = dimension::stress);

/// `unit` is the cell below, in a row of units, or empty.
Heading read_heading(Cell name, std::string_view unit = {});

/// The heading of a column from its cells in the rows of a header, from the top. `own` is the one that names it.
Heading read_heading(const CellList& cells, std::size_t own);

/// How well a heading fits a role; zero if it does not.
int fit(const Heading& heading, const Role& role);

/// One --column.
struct ColumnChoice {
  const Role* role;
  std::string name;
  std::string unit;
  double place = 0;  ///< A depth, or the distance of an offset.

  /// By its text or its words.
  [[nodiscard]] bool names(const Heading& heading) const;
};
using ColumnChoices = std::vector<ColumnChoice>;

/// Each is ROLE=NAME or ROLE=NAME:UNIT. On a site the role may have a place, as in "pressure@4 m". Throws InputError.
ColumnChoices read_column_choices(const std::vector<std::string>& texts, Origin origin);

/// Takes the specimen's size and void ratio, and the project, the sample and the like, from a row above the header.
/// Returns the stress of the load step that the row announces, if it does.
std::optional<double> read_title_row(const CellList& cells, lab::Test& test);

/// A header, and the rows from `first` up to `end` below it.
struct Block {
  std::vector<Heading> headings{};
  std::size_t header_row = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  lab::Test titles{};                   ///< What the rows above said.
  std::optional<double> step_stress{};  ///< If they announce a load step.
  bool is_step = false;
};

/// With no header, there is one block whose headings are empty and whose `header_row` is its `first`.
std::vector<Block> find_blocks(const Sheet& sheet, Origin origin,
                               const std::function<bool(const std::vector<Heading>&)>& is_header);

}  // namespace oedo
