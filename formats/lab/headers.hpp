#pragma once

#include <span>

#include "formats/lab/delimited.hpp"
#include "formats/lab/lab_file.hpp"
#include "formats/units.hpp"

// What the words above the numbers mean.
namespace oedo {

struct Role {
  std::string_view name;
  lab::Series lab::Readings::*column;  ///< Null for one that is not a quantity.
  Dimension dimension;
  std::string_view phrases;  ///< What laboratories call it, the likeliest first, separated by '|'.
  std::string_view vetoes;   ///< Words that make a longer name mean something else.
};

std::span<const Role> roles();

struct Heading {
  std::string text{};   ///< As it stands.
  std::string words{};  ///< In lower case, without the unit or any punctuation.
  std::string unit_text{};
  std::optional<Unit> unit{};
};

/// A unit, which may have a factor, as a dial's "0.002 mm" has.
std::optional<Unit> read_unit(std::string_view text);

/// `unit` is the cell below, in a row of units, or empty.
Heading read_heading(std::string_view name, std::string_view unit = {});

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

/// Throws InputError.
std::vector<ColumnChoice> read_column_choices(const std::vector<std::string>& texts);

/// Takes the specimen's height, diameter and void ratio from a row above the header, if it gives any with its unit.
void read_title_row(const Fields& fields, lab::Test& test);

}  // namespace oedo
