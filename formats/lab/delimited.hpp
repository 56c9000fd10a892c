#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace oedo {

using Fields = std::vector<std::string_view>;

/// Text in rows and fields, as spreadsheets and loggers write it. The separator is a tab, a semicolon, a bar, a comma
/// or a run of spaces: the one that a first line such as "sep=;" names, or else whichever makes the most numbers. The
/// text must outlive this.
class Delimited {
 public:
  struct Row {
    std::string_view text;
    std::size_t number;  ///< Of its first line, from 1.
  };

  /// Throws InputError past the limit on rows. `separator` is for a caller that knows it.
  explicit Delimited(std::string_view text, std::size_t first_row = 1, char separator = 0);

  /// Without their quotes or the spaces around them. Throws InputError past the limit on columns.
  void split(std::string_view row, Fields& fields) const { split(row, separator_, fields); }
  /// The same for a header, whose names may hold the spaces that separate the numbers below them.
  [[nodiscard]] Fields split_header(std::string_view row, std::size_t columns) const;
  [[nodiscard]] char separator() const { return separator_; }

  std::vector<Row> rows;  ///< Blank ones are left out.

  static void split(std::string_view row, char separator, Fields& fields);

 private:
  void find_separator();

  char separator_ = ',';
};

bool is_comment(std::string_view row);

/// What a spreadsheet shows for a formula that failed, in any language, such as #DIV/0! or #NV.
bool is_error(std::string_view field);

/// Whether it begins like a number or a time, and holds nothing that cannot be part of one.
bool looks_numeric(std::string_view field);

/// A field as a name: doubled quotes made single, and cut to a sensible length.
std::string field_text(std::string_view field, std::size_t longest = 120);

}  // namespace oedo
