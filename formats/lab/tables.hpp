#pragma once

#include "formats/lab/columns.hpp"
#include "formats/lab/lab_file.hpp"

// The tests in the tables of a sheet. Errors are InputErrors that do not yet name the file.
namespace oedo {

/// The readings under one header: a whole test, or only one of its steps.
struct Piece {
  lab::Test test{};
  std::optional<double> step_stress{};  ///< That its title or heading gives.
  bool is_step = false;                 ///< Its title says so.
  std::string sheet{};
};

/// Any number of tables, with their readings down the columns. None if no header is found.
std::vector<Piece> read_columns(const Sheet& sheet, const LabOptions& options);

/// Gives the columns of a table their roles. There is one set of columns, or one for each load step where the steps
/// stand side by side. Throws if two columns could have one role.
std::vector<DataColumns> assign_roles(const Sheet& sheet, const Block& block, const ColumnChoices& choices,
                                      lab::Test& test);

/// Tables down the columns; or else one grid, or one table with its readings across the rows.
std::vector<Piece> read_tables(const Sheet& sheet, const LabOptions& options);

/// Puts together the pieces that are the steps of one test.
std::vector<lab::Test> tests_of(std::vector<Piece> pieces, const LabOptions& options);

/// Makes one record of steps that were written apart, each of which has times and the same columns. Its time runs
/// on, its steps are numbered, and its movement adds up, whether or not each step began again from zero.
void join_steps(std::vector<lab::Readings> steps, lab::Test& test);

}  // namespace oedo
