#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

// A report as one offline HTML page. Every string given here is shown as text, never as markup, except that in a
// plot's labels `_{x}` is a subscript.
namespace oedo::report {

struct Axis {
  std::string label{};  ///< With its unit.
  bool logarithmic = false;
  bool downward = false;
  bool from_zero = false;
  std::optional<double> limit{};  ///< The first view ends here; zooming out shows the rest.
};

struct Series {
  enum class Style { line, dashed, points, line_and_points, faint_points, faint_line_and_points };
  std::string name{};
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
};

/// A shaded range of y.
struct Band {
  double low = 0;
  double high = 0;
  std::string label{};
};

/// Filled contours of values on a grid.
struct Surface {
  std::string label{};  ///< With its unit.
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> values{};  ///< With x running fastest.
};

struct Plot {
  std::string name{};  ///< What the figure's menu calls it.
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  std::optional<Band> band{};
  std::optional<Surface> surface{};
  bool ordered = false;  ///< The series are a sequence, such as times, and are coloured along a scale.
};

/// Shows one of its plots at a time.
struct Figure {
  std::string title{};
  std::string caption{};
  std::vector<Plot> plots{};
};

class Page {
 public:
  explicit Page(std::string title) : title_(std::move(title)) {}

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  void warning(const std::string& text);
  void alarm(const std::string& text);
  /// The first row is the header.
  void table(const std::vector<std::vector<std::string>>& rows);
  /// Text that is folded away until it is clicked.
  void listing(const std::string& summary, const std::string& text);
  /// Side by side, as the width allows. A figure with no plots is left out.
  void figures(const std::vector<Figure>& figures);

  [[nodiscard]] std::string html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace oedo::report
