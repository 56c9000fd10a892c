#include "report/page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/embedded.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo {
/// The scripts and the style sheet.
std::span<const EmbeddedFile> report_assets();
}  // namespace oedo

namespace oedo::report {
namespace {

using Json = nlohmann::json;

std::string_view asset(std::string_view name) {
  const auto files = report_assets();
  return std::find_if(files.begin(), files.end(), [&](const EmbeddedFile& file) { return file.name == name; })->content;
}

/// Seven digits are more than a plot can show, and half the size of all seventeen.
Json rounded(const std::vector<double>& values) {
  Json list = Json::array();
  for (const double value : values) list.push_back(std::strtod(fmt::format("{:.7g}", value).c_str(), nullptr));
  return list;
}

Json to_json(const Axis& axis) {
  return {{"label", axis.label},
          {"logarithmic", axis.logarithmic},
          {"downward", axis.downward},
          {"fromZero", axis.from_zero},
          {"limit", axis.limit ? Json(*axis.limit) : Json()}};
}

Json to_json(const Plot& plot) {
  constexpr std::array<std::string_view, 6> styles{"line",          "dashed",      "points",
                                                   "lineAndPoints", "faintPoints", "faintLineAndPoints"};
  Json json{{"name", plot.name},
            {"x", to_json(plot.x)},
            {"y", to_json(plot.y)},
            {"ordered", plot.ordered},
            {"series", Json::array()}};
  for (const Series& series : plot.series) {
    json["series"].push_back({{"name", series.name},
                              {"x", rounded(series.x)},
                              {"y", rounded(series.y)},
                              {"style", styles.at(static_cast<std::size_t>(series.style))}});
  }
  if (const auto& surface = plot.surface) {
    json["surface"] = {
        {"label", surface->label}, {"x", surface->x}, {"y", surface->y}, {"values", rounded(surface->values)}};
  }
  if (plot.band) json["band"] = {{"low", plot.band->low}, {"high", plot.band->high}, {"label", plot.band->label}};
  return json;
}

/// JSON that cannot close the script element that holds it.
std::string script_data(const Json& json) {
  std::string text;
  for (const char c : json.dump()) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, escape_markup(text));
}

std::string markup_of(const std::vector<Figure>& figures) {
  std::string markup = "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    Json plots = Json::array();
    for (const Plot& plot : figure.plots) plots.push_back(to_json(plot));
    markup += fmt::format(
        R"(<figure><header>{}</header><div class="plot"></div>{}<script type="application/json">{}</script></figure>)"
        "\n",
        element("h3", figure.title), element("figcaption", figure.caption), script_data(plots));
  }
  return markup + "</div>\n";
}

}  // namespace

void Page::add(std::string_view tag, const std::string& text, std::string_view attributes) {
  parts_.emplace_back(element(tag, reword(text, wording_), attributes) + "\n");
}

void Page::heading(const std::string& text) {
  add("h2", heading_ = text);
}

void Page::paragraph(const std::string& text) {
  add("p", text);
}

void Page::warning(const std::string& text) {
  add("p", text, R"( class="warning")");
}

void Page::alarm(const std::string& text) {
  add("p", text, R"( class="alarm" role="alert")");
}

void Page::table(const TextTable& rows) {
  std::string markup = "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    markup += "<tr>";
    for (const std::string& cell : row) markup += element(&row == &rows.front() ? "th" : "td", reword(cell, wording_));
    markup += "</tr>\n";
  }
  parts_.emplace_back(markup + "</table></div>\n");
}

void Page::listing(const std::string& summary, const std::string& text) {
  std::string markup = "<details>" + element("summary", summary) + "<pre>";
  for (const std::string& line : split(text, '\n')) markup += escape_markup(line) + "\n";
  parts_.emplace_back(markup + "</pre></details>\n");
}

void Page::figures(std::vector<Figure> figures) {
  std::erase_if(figures, [](const Figure& figure) { return figure.plots.empty(); });
  parts_.emplace_back(Figures{heading_, std::move(figures)});
}

std::string Page::html() const {
  std::string body;
  for (const auto& part : parts_) {
    const auto* markup = std::get_if<std::string>(&part);
    body += markup != nullptr ? *markup : markup_of(std::get<Figures>(part).figures);
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
<noscript><p class="warning">The plots need JavaScript.</p></noscript>
{2}<footer>Made by oedo {3}. Plots by Plotly.js, under the MIT licence.</footer>
<script>{4}</script>
<script>{5}</script>
</body>
</html>
)",
                     escape_markup(title_), asset("report.css"), body, OEDO_VERSION, asset("plotly-cartesian.min.js"),
                     asset("report.js"));
}

}  // namespace oedo::report
