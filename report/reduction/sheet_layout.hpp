#pragma once

#include "report/page/page.hpp"

namespace oedo::report {

/// Fills A4 pages from the top. It breaks them itself, since only some browsers can number pages that they break.
/// Every string is shown as text.
class Sheets {
 public:
  struct Field {
    std::string name;
    std::string value;  ///< If empty, there is a line to write on.
  };
  /// Three to a row; or one, which has the whole row.
  void fields(const std::vector<Field>& fields);
  /// It stays with what follows, and is left out if nothing does.
  void heading(std::string text) { heading_ = section_ = std::move(text); }
  void paragraph(const std::string& text);
  void answer(const std::string& text);
  void doubt(const std::string& text);
  /// One short line, for which each page has room in reserve.
  void close_with(const std::string& text);
  /// The first row is the header, and is repeated on each page.
  void table(const TextTable& rows);

  struct Row {
    std::size_t columns;
    double height;  ///< Of a drawing, in CSS pixels on the paper.
    double scale;   ///< Of its letters.
  };
  /// Draws as many rows of them as fit by the end of that page, and returns how many plots that is.
  std::size_t figures(const std::vector<Page::NamedPlot>& plots, const Row& row, std::size_t last_page = SIZE_MAX);

  [[nodiscard]] std::size_t pages() const { return pages_.size(); }
  /// The title and the name head each page, and the origin is at its foot.
  [[nodiscard]] std::string markup(const std::string& title, const std::string& name, const std::string& origin) const;

 private:
  [[nodiscard]] bool has_room(double height) const;
  void add(const std::string& markup, double height);

  std::string section_;
  std::string heading_;  ///< That is yet to be written.
  std::vector<std::string> pages_{""};
  double used_ = 0;
};

/// The whole file, round the markup of some sheets.
std::string printable_page(const std::string& title, const std::string& sheets);

}  // namespace oedo::report
