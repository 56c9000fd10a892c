#pragma once

#include "formats/lab/cells.hpp"
#include "formats/lab/headers.hpp"

namespace oedo {

/// A column that has been given a role.
struct Assigned {
  const Role* role = nullptr;
  Heading heading{};
  std::size_t index = 0;
  bool chosen = false;  ///< By the user.
  TextColumn text{};
};

/// Turns the text of one test's columns into its readings, and leaves out the rows that lack one. Throws InputError.
void fill_readings(std::vector<Assigned> columns, std::vector<std::size_t> rows, char decimal_mark, lab::Test& test);

}  // namespace oedo
