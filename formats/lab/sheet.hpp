#pragma once

#include <deque>

#include "formats/lab/cells.hpp"

// Rows of cells, from delimited text or from a workbook. Errors are InputErrors that do not yet name the file.
namespace oedo {

/// Only the rows that hold something. What its cells view must outlive it.
class Sheet {
 public:
  struct Placed {
    std::uint32_t row;     ///< As messages number it.
    std::uint32_t column;  ///< From zero.
    Cell cell;
  };

  /// The separator is a tab, a semicolon, a bar, a comma or a run of spaces: the one that is given, or that a first
  /// line such as "sep=;" names, or else whichever makes the most numbers.
  explicit Sheet(std::string_view text, std::size_t first_row = 1, char separator = 0);
  /// In any order. Of two cells in one place, the later counts.
  explicit Sheet(std::vector<Placed> cells);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t number(std::size_t row) const { return rows_[row].number; }
  /// Without their quotes or the spaces around them.
  void read(std::size_t row, CellList& cells) const;
  [[nodiscard]] CellList cells(std::size_t row) const;
  /// The same for a header, whose names may hold the spaces that separate the numbers below them.
  [[nodiscard]] CellList header(std::size_t row, std::size_t columns) const;
  /// The same for a title, which is not split at its spaces.
  [[nodiscard]] CellList title(std::size_t row) const {
    return separator_ == ' ' ? CellList{rows_[row].text} : cells(row);
  }
  [[nodiscard]] bool is_comment(std::size_t row) const;
  [[nodiscard]] bool follows_blank_row(std::size_t row) const;
  /// Zero if it is not from text.
  [[nodiscard]] char separator() const { return separator_; }

  std::string name;
  bool hidden = false;

 private:
  struct Row {
    std::string_view text;     ///< The whole line, or only the first of `cells_`.
    std::uint32_t number;      ///< Of its first line.
    std::uint32_t first_cell;  ///< In `cells_`.
  };

  void find_separator();

  std::vector<Row> rows_;
  std::vector<Placed> cells_;  ///< None for text, which is split when it is read.
  char separator_ = 0;
};

/// A file that may hold tables. The bytes must outlive it.
struct Book {
  /// Throws if they are neither a workbook nor text.
  Book(const std::string& name, std::string_view bytes);
  Book(const Book&) = delete;
  Book& operator=(const Book&) = delete;

  /// Text is one sheet, and the arguments are for that.
  const std::vector<Sheet>& sheets(std::size_t first_row = 1, char separator = 0);

  std::string_view text;  ///< Empty for a workbook.
  Notes notes;

 private:
  std::deque<std::string> store_;
  std::vector<Sheet> sheets_;
};

/// The same error, with the name of the file before it.
InputError in_file(const std::string& name, const InputError& error);

/// The cells view what is added to `store`.
std::vector<Sheet> read_workbook(std::string_view bytes, std::deque<std::string>& store);

}  // namespace oedo
