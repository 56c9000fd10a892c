#pragma once

#include <functional>

#include "formats/lab/headers.hpp"

// Where the tables of a text begin and end.
namespace oedo {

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

/// The last of the choices for this role, or null.
const ColumnChoice* choice_for(const std::vector<ColumnChoice>& choices, const Role& role);

/// Whether the row is mostly numbers.
bool is_data(const Fields& fields);

std::vector<Block> find_blocks(const Delimited& text, const std::vector<ColumnChoice>& choices);

/// How to know a table of something other than a test.
struct TableSigns {
  std::function<bool(const Fields&)> is_data{};
  std::function<bool(const std::vector<Heading>&)> is_header{};
};

/// With no header, there is one block whose headings are empty.
std::vector<Block> find_blocks(const Delimited& text, const TableSigns& signs);

}  // namespace oedo
