#pragma once

#include "formats/lab/lab_file.hpp"

// Tables in delimited text. Errors are InputErrors that do not yet name the file.
namespace oedo {

/// The readings under one header: a whole test, or only one of its steps.
struct Piece {
  lab::Test test{};
  std::optional<double> step_stress{};  ///< That its title or heading gives.
  bool is_step = false;                 ///< Its title says so.
  std::string sheet{};
};

/// Any number of tables, with their readings down the columns. None if no header is found.
std::vector<Piece> read_columns(std::string_view text, const LabOptions& options);

/// One grid of readings, by load and by time. None if there is no such grid.
std::vector<Piece> read_grid(std::string_view text, const LabOptions& options);

/// A cell of tab-separated text, with the tab after it.
std::string quoted_cell(std::string text);

/// Tables down the columns; or else one grid, or one table with its readings across the rows.
std::vector<Piece> read_tables(std::string_view text, const LabOptions& options);

/// Puts together the pieces that are the steps of one test.
std::vector<lab::Test> tests_of(std::vector<Piece> pieces, const LabOptions& options);

}  // namespace oedo
