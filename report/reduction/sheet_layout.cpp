#include "report/reduction/sheet_layout.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "formats/embedded.hpp"
#include "report/page/svg.hpp"
#include "report/page/svg_text.hpp"

namespace oedo {
std::span<const EmbeddedFile> sheet_style();
}  // namespace oedo

namespace oedo::report {
namespace {

using svg::as_text;

// In CSS pixels, as sheet.css has them.
constexpr double page_width = 700;
constexpr double page_height = 1024 - 36 - 58 - 16;  // Less the header, the footer and a closing line.
constexpr double heading_height = 27;
constexpr double text_line_height = 13;
constexpr double cell_padding = 12;
// The sheet's letters over a drawing's, with a little to spare.
constexpr double plain = 1.02 * 10 / svg::font_size;
constexpr double bold = 1.1 * plain;

double width_of(const std::string& text, double weight) {
  return weight * svg::width_of(svg::letters_of(text));
}

double height_of(const std::string& text, double width, double weight = plain) {
  return text_line_height *
         static_cast<double>(std::max<std::size_t>(1, svg::wrapped(svg::letters_of(text), width / weight).size()));
}

/// As much as fits in this width, for a place that cannot grow.
std::string shortened(const std::string& text, double width) {
  std::string kept;
  for (const svg::Letter& letter : svg::letters_of(text)) {
    width -= width_of(letter.bytes, bold);
    if (width < 0) return kept + "…";
    kept += letter.bytes;
  }
  return kept;
}

struct Columns {
  std::vector<double> widths;
  std::vector<bool> prose;
};

/// Numbers keep to one line. Prose takes the width that is left.
Columns columns_of(const TextTable& rows) {
  Columns columns;
  for (std::size_t i = 0; i < rows[0].size(); ++i) {
    double width = 0;
    bool has_numbers = false;
    for (const std::string& word : split(rows[0][i].text, ' ')) width = std::max(width, width_of(word, bold));
    for (std::size_t n = 1; n < rows.size(); ++n) {
      if (i >= rows[n].size()) continue;
      width = std::max(width, width_of(rows[n][i].text, plain));
      has_numbers = has_numbers || rows[n][i].text.find_first_of("-–0123456789") == 0;
    }
    columns.widths.push_back(width + cell_padding + 1);
    columns.prose.push_back(!has_numbers || width > 130);
  }
  std::vector<double>& widths = columns.widths;
  const auto spare = [&] { return page_width - std::accumulate(widths.begin(), widths.end(), 0.0); };
  while (spare() < 0) *std::max_element(widths.begin(), widths.end()) *= 0.99;
  const double share = spare() / static_cast<double>(widths.size());
  for (double& width : widths) width += share;
  return columns;
}

struct Block {
  std::string markup;
  double height = 0;
};

Block row_of(const Phrases& cells, const Columns& columns, bool is_header) {
  Block row{"<tr>"};
  for (std::size_t i = 0; i < columns.widths.size(); ++i) {
    const std::string cell = i < cells.size() ? cells[i].text : "";
    const std::string_view kind =
        columns.prose[i] ? R"( class="prose")" : (cell.ends_with('?') ? R"( class="marked")" : "");
    row.markup += is_header
                      ? fmt::format(R"(<th{} style="width: {:.1f}px">{}</th>)", kind, columns.widths[i], as_text(cell))
                      : fmt::format("<td{}>{}</td>", kind, as_text(cell));
    row.height = std::max(row.height, 3 + height_of(cell, columns.widths[i] - cell_padding, is_header ? bold : plain));
  }
  row.markup += "</tr>\n";
  return row;
}

}  // namespace

bool Sheets::has_room(double height) const {
  return used_ + (heading_.empty() ? 0 : heading_height) + height <= page_height;
}

void Sheets::add(const std::string& markup, double height) {
  if (!has_room(height) && used_ > 0) {
    pages_.emplace_back();
    used_ = 0;
    if (heading_.empty() && !section_.empty()) heading_ = section_ + " (continued)";
  }
  if (!heading_.empty()) {
    pages_.back() += "<h2>" + as_text(std::exchange(heading_, "")) + "</h2>\n";
    used_ += heading_height;
  }
  pages_.back() += markup;
  used_ += height;
}

void Sheets::fields(const std::vector<Field>& fields) {
  const bool wide = fields.size() == 1;
  const double width = wide ? 620 : 148;
  for (std::size_t first = 0; first < fields.size(); first += 3) {
    Block row;
    for (std::size_t i = first; i < std::min(first + 3, fields.size()); ++i) {
      const std::string value = shortened(fields[i].value, 5 * width);
      row.markup += fmt::format("<dt>{}</dt><dd{}>{}</dd>", as_text(fields[i].name), wide ? R"( class="wide")" : "",
                                as_text(value));
      row.height = std::max({row.height, 6 + height_of(fields[i].name, 74), 6 + height_of(value, width)});
    }
    add("<dl>" + row.markup + "</dl>\n", row.height);
  }
}

void Sheets::paragraph(const std::string& text) {
  add("<p>" + as_text(text) + "</p>\n", 3 + height_of(text, page_width));
}

void Sheets::close_with(const std::string& text) {
  pages_.back() += "<p>" + as_text(text) + "</p>\n";
}

void Sheets::answer(const std::string& text) {
  add("<p class=\"answer\">" + as_text(text) + "</p>\n", 6 + height_of(text, page_width, bold));
}

void Sheets::doubt(const std::string& text) {
  add("<p class=\"doubt\">" + as_text(text) + "</p>\n", 3 + height_of(text, page_width - 9));
}

void Sheets::table(const TextTable& rows) {
  if (rows.size() < 2) return;
  const Columns columns = columns_of(rows);
  const Block header = row_of(rows[0], columns, true);
  std::vector<Block> body;
  double whole = header.height;
  for (std::size_t n = 1; n < rows.size(); ++n) whole += body.emplace_back(row_of(rows[n], columns, false)).height;
  // A short table is not broken.
  const bool in_one = whole < page_height / 3;
  for (std::size_t n = 0; n < body.size();) {
    Block part{"<table><thead>" + header.markup + "</thead><tbody>\n", header.height};
    const bool starts_page = !has_room(header.height + body[n].height);
    const auto fits = [&](double height) {
      return in_one || (starts_page ? height + heading_height <= page_height : has_room(height));
    };
    for (const std::size_t first = n; n < body.size() && (n == first || fits(part.height + body[n].height)); ++n) {
      part.markup += body[n].markup;
      part.height += body[n].height;
    }
    add(part.markup + "</tbody></table>\n", part.height);
    if (n < body.size()) used_ = page_height;
  }
}

std::size_t Sheets::figures(const std::vector<Page::NamedPlot>& plots, const Row& row, std::size_t last_page) {
  const double width = page_width / static_cast<double>(row.columns);
  const SvgSize size{std::round(width / row.scale), std::round(row.height / row.scale)};
  for (std::size_t first = 0; first < plots.size(); first += row.columns) {
    Block block;
    for (std::size_t i = first; i < std::min(first + row.columns, plots.size()); ++i) {
      const auto& [name, plot] = plots[i];
      block.markup += fmt::format(R"(<figure style="width: {:.2f}px"><figcaption>{}</figcaption>{}</figure>)", width,
                                  as_text(name), to_svg(plot, name, size));
      block.height =
          std::max(block.height, 6 + height_of(name, width, bold) + svg_height(plot, size) * width / size.width);
    }
    if (pages() + (has_room(block.height) ? 0 : 1) > last_page) {
      heading_.clear();
      return first;
    }
    add("<div class=\"figures\">" + block.markup + "</div>\n", block.height);
  }
  return plots.size();
}

std::string Sheets::markup(const std::string& title, const std::string& name, const std::string& origin) const {
  std::string markup;
  for (std::size_t n = 0; n < pages_.size(); ++n) {
    markup += fmt::format(R"(<section class="sheet">
<header><h1>{}</h1><p>{}</p></header>
<main>
{}</main>
<footer><div class="signatures"><span>Tested by</span><span>Date</span><span>Checked by</span><span>Date</span></div>
<div><span>{}</span><span>? marks a value in doubt</span><span>Page {} of {}</span></div></footer>
</section>
)",
                          as_text(title), as_text(shortened(name, 500)), pages_[n], as_text(shortened(origin, 540)),
                          n + 1, pages_.size());
  }
  return markup;
}

std::string printable_page(const std::string& title, const std::string& sheets) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<link rel="icon" href="data:,">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}</body>
</html>
)",
                     as_text(title), sheet_style().front().content, sheets);
}

}  // namespace oedo::report
