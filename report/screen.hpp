#pragma once

#include "report/phrase.hpp"
#include "text/wording.hpp"

namespace oedo::report {

/// A result as a terminal tells it. Text that is given here cannot hold a control character.
class Screen {
 public:
  struct Line {
    enum class Kind { plain, warning, error };
    Kind kind;
    std::string text;
  };

  Screen(Wording wording, Units units) : wording_(std::move(wording)), units_(units) {}

  void line(const Phrase& text, Line::Kind kind = Line::Kind::plain);
  void warning(const Phrase& text) { line(text, Line::Kind::warning); }
  void error(const Phrase& text) { line(text, Line::Kind::error); }
  /// Aligns the columns: the first `left_columns` to the left, and the rest to the right.
  void table(TextTable rows, std::size_t left_columns);
  /// Says where the files are, unless the folder is empty.
  void files_in(const std::string& folder, std::string_view what = "Results");

  std::vector<Line> lines;

 private:
  Wording wording_;
  Units units_;
};

}  // namespace oedo::report
