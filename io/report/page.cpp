#include "io/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/embedded.hpp"
#include "io/escape.hpp"
#include "io/format.hpp"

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

}  // namespace

void Page::heading(const std::string& text) {
  body_ += element("h2", text) + "\n";
}

void Page::paragraph(const std::string& text) {
  body_ += element("p", text) + "\n";
}

void Page::warning(const std::string& text) {
  body_ += element("p", text, R"( class="warning")") + "\n";
}

void Page::alarm(const std::string& text) {
  body_ += element("p", text, R"( class="alarm" role="alert")") + "\n";
}

void Page::table(const std::vector<std::vector<std::string>>& rows) {
  body_ += "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    body_ += "<tr>";
    for (const std::string& cell : row) body_ += element(&row == &rows.front() ? "th" : "td", cell);
    body_ += "</tr>\n";
  }
  body_ += "</table></div>\n";
}

void Page::listing(const std::string& summary, const std::string& text) {
  body_ += "<details>" + element("summary", summary) + "<pre>";
  for (const std::string& line : split(text, '\n')) body_ += escape_markup(line) + "\n";
  body_ += "</pre></details>\n";
}

void Page::figures(const std::vector<Figure>& figures) {
  body_ += "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    if (figure.plots.empty()) continue;
    Json plots = Json::array();
    for (const Plot& plot : figure.plots) plots.push_back(to_json(plot));
    body_ += fmt::format(
        R"(<figure><header>{}</header><div class="plot"></div>{}<script type="application/json">{}</script></figure>)"
        "\n",
        element("h3", figure.title), element("figcaption", figure.caption), script_data(plots));
  }
  body_ += "</div>\n";
}

std::string Page::html() const {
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
                     escape_markup(title_), asset("report.css"), body_, OEDO_VERSION, asset("plotly-cartesian.min.js"),
                     asset("report.js"));
}

}  // namespace oedo::report
