#pragma once

#include <utility>
#include <variant>

#include "formats/results/json.hpp"
#include "report/page/figure.hpp"
#include "text/format.hpp"
#include "text/wording.hpp"

// A report as one offline HTML page. Every string given here is shown as text, never as markup.
namespace oedo::report {

/// Its `name`, and Plotly's `data` and `layout`.
Json to_plotly(const Plot& plot);

class Page {
 public:
  Page(std::string title, Wording wording) : title_(std::move(title)), wording_(std::move(wording)) {}

  void heading(const std::string& text) { divider(heading_ = text); }
  /// A heading that does not enter the names of the plots below it.
  void divider(const std::string& text);
  void paragraph(const Phrase& text) { parts_.emplace_back(Sentences{text}); }
  void warning(const Phrase& text) { parts_.emplace_back(Sentences{text, R"( class="warning")"}); }
  void alarm(const Phrase& text) { parts_.emplace_back(Sentences{text, R"( class="alarm" role="alert")"}); }
  /// The first row is the header.
  void table(const TextTable& rows) { parts_.emplace_back(rows); }
  /// Text that is folded away until it is clicked.
  void listing(const std::string& summary, const std::string& text);
  /// Spaces for the names of those who made and checked it.
  void signatures();
  /// The title of a table.
  void caption(const std::string& text);
  /// The text and tables from here to end_fold() are folded away until the summary is clicked.
  void begin_fold(const std::string& summary);
  void end_fold() { parts_.emplace_back("</details>\n"); }
  /// Side by side, as the width allows. A figure with no plots is left out.
  void figures(std::vector<Figure> figures);

  /// The same, as drawings that need no script and print sharply. Each shows its first plot.
  void drawings(std::vector<Figure> figures);
  /// What follows begins a sheet of paper.
  void new_sheet() {
    parts_.emplace_back(R"(<div class="new-sheet"></div>)"
                        "\n");
  }

  /// Of what is shown, whenever it was added. Titles, headings and listings do not change.
  void show_in(Units units) { units_ = units; }

  [[nodiscard]] std::string html() const;
  /// Its title and its parts as markup, for a page that has the style sheet and the scripts already.
  [[nodiscard]] std::string body() const;
  struct NamedPlot {
    std::string name;  ///< No other plot of the page has it.
    Plot plot;
  };
  [[nodiscard]] std::vector<NamedPlot> named_plots() const;
  /// Every plot as Plotly data, each under a name of its own.
  [[nodiscard]] Json plots() const;

 private:
  struct Figures {
    std::string heading;  ///< The last before them.
    std::vector<Figure> figures;
    bool are_drawn = false;
  };
  struct Sentences {
    Phrase text;
    std::string_view attributes{};
  };

  std::string title_;
  Wording wording_;
  Units units_ = Units::si;
  std::string heading_;
  std::vector<std::variant<std::string, Sentences, TextTable, Figures>> parts_;  ///< A string is markup.
};

}  // namespace oedo::report
