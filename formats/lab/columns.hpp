#pragma once

#include "formats/lab/headers.hpp"

// From a block of a sheet to columns of values, for laboratory logs and for the readings of a site alike. A reader
// takes columns_of() the block, gives some of them roles, has read_rows() fill those, and has a ValueReader convert
// them. Errors are InputErrors that do not yet name the file.
namespace oedo {

struct DataColumn : NamedCells {
  Heading heading{};
  std::size_t index = 0;
  std::string key{};  ///< What --column calls it: its name, or its number if that name would not do.
  const Role* role = nullptr;
  double place = 0;
  std::size_t run = 0;  ///< A reading was taken at the times of the columns in the same run.
  bool chosen = false;  ///< By the user.
  std::string plate{};  ///< On a site: the plate that it is, or belongs to. Empty if it is for all.

  [[nodiscard]] bool is(std::string_view role_name) const { return role != nullptr && role->name == role_name; }
  [[nodiscard]] bool is(Role::Kind kind) const { return role != nullptr && role->kind == kind; }
  [[nodiscard]] bool moves() const { return is(Role::Kind::movement); }
  [[nodiscard]] bool tells_time() const { return is(Role::Kind::time) || is(Role::Kind::date_part); }
  [[nodiscard]] Cell first_cell() const;  ///< That is a number, a date or a time.
  /// In any form. On a site, or under a heading such as "Date", the days of a spreadsheet count too.
  [[nodiscard]] bool holds_dates(Origin origin) const;
  /// Such as "pressure@4 m=P1", which --column takes.
  [[nodiscard]] std::string option() const;
};
using DataColumns = std::vector<DataColumn>;

/// The first in this role, or null.
const DataColumn* column_for(const DataColumns& columns, std::string_view role);

/// Every column of the block, with no role, and with a sample of its cells.
DataColumns columns_of(const Sheet& sheet, const Block& block, Origin origin);

/// A test has one column in each role, which the last choice names. A site may have many.
void apply_choices(DataColumns& columns, const ColumnChoices& choices, Origin origin);

/// Gives the roles day, month, year, hour, minute and second, if a date, or a laboratory's elapsed time, stands in such
/// columns.
void find_date_parts(DataColumns& columns, Origin origin);

/// Where a movement is the change in another column from row to row, gives its role to that other column.
void prefer_totals(DataColumns& columns);

/// Sets the `run` of each column. Where each gauge has its own times, each has its own run; most tables have one.
void find_time_runs(DataColumns& columns);

/// Gives a column with no unit the one that a title or a footnote states for it. Returns whether such a row, or a
/// heading, speaks of feet or inches.
bool take_stated_units(const Sheet& sheet, const Block& block, DataColumns& columns, Notes& notes);

/// Replaces each change from one reading to the next by the sum so far.
void add_up_changes(const DataColumn& column, lab::Series& values, Notes& notes);

/// In quotes, and no more than a message has room for.
std::vector<std::string> quoted_names(const DataColumns& columns);
/// Lists those that have no role, if any of them has a name or a value.
void note_unused(DataColumns columns, Notes& notes);
/// Warns of the sheets that hold something, other than the one that is read.
void note_other_sheets(const std::vector<Sheet>& sheets, const Sheet& read, Notes& notes);
/// With the facts "count", "rows" and "more".
Note note_of_rows(std::string_view code, Severity severity, const std::vector<std::size_t>& rows, Facts facts = {});

/// The rows of a block that have one label in the column "test", or all of them.
struct Part {
  std::string name;
  DataColumns columns;
  std::vector<std::size_t> rows{};  ///< The number of each in the file.
};

/// The cells of those columns that have a role. Remarks and totals are counted in `left_out`.
std::vector<Part> read_rows(const Sheet& sheet, const Block& block, DataColumns columns, Origin origin, Notes& notes,
                            std::size_t& left_out);

/// The cells of a part as values in internal units. A missing one is NaN.
class ValueReader {
 public:
  /// From a column with no unit and its numbers to the unit that may be assumed, or to nothing.
  using Guess = std::function<std::string_view(const DataColumn&, const lab::Series&)>;
  struct Times {
    lab::Series seconds;
    bool are_dates = false;  ///< They then count from 1970.
  };

  /// `mark` is the decimal mark that the user gives, or zero.
  ValueReader(const Part& part, Origin origin, char mark, Guess guess, Notes& notes);

  lab::Series quantities(DataColumn& column);
  /// From a column of elapsed times, or from the columns of one run that together give a date and a clock time.
  Times times(DataColumns run);
  /// Throws if any column that was read lacks a unit, and names them all.
  void require_units() const;

 private:
  [[nodiscard]] lab::Series numbers(const NamedCells& column) const;
  double unit_size(const DataColumn& column, const lab::Series& values);
  lab::Series dates(const DataColumn& column, const DataColumns& run);
  lab::Series dates_from_parts(const DataColumns& run);
  lab::Series since_first(lab::Series clock, bool has_half_days);

  RowNumbers rows_;
  Origin origin_;
  char given_mark_;
  char shared_mark_ = 0;
  Guess guess_;
  Notes& notes_;
  std::string wanted_;  ///< The options that would give the missing units.
};

}  // namespace oedo
