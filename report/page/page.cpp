#include "report/page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "formats/embedded.hpp"
#include "report/page/svg.hpp"
#include "text/escape.hpp"

namespace oedo {
/// The scripts and the style sheet.
std::span<const EmbeddedFile> report_assets();
}  // namespace oedo

namespace oedo::report {
namespace {

std::string_view asset(std::string_view name) {
  const auto files = report_assets();
  return std::ranges::find(files, name, &EmbeddedFile::name)->content;
}

/// JSON that cannot close the script element that holds it.
std::string script_data(const Json& json) {
  return boost::replace_all_copy(json.dump(-1, ' ', false, Json::error_handler_t::replace), "<", "\\u003c");
}

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, escape_markup(text));
}

std::string markup_of(const std::vector<Figure>& figures, Units units) {
  std::string markup = "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    Json plots = Json::array();
    for (const Plot& plot : figure.plots) plots.push_back(to_plotly(in_units(plot, units)));
    markup += fmt::format(
        R"(<figure><header>{}</header><div class="plot{}"></div>{}<script type="application/json">{}</script></figure>)"
        "\n",
        element("h3", figure.title), figure.tall ? " tall" : "", element("figcaption", figure.caption.in(units)),
        script_data(plots));
  }
  return markup + "</div>\n";
}

std::string drawings_of(const std::vector<Figure>& figures, Units units) {
  std::string markup = "<div class=\"figures\">\n";
  for (const Figure& figure : figures) {
    markup +=
        fmt::format("<div class=\"drawing\">{}{}{}</div>\n", element("h3", figure.title),
                    to_svg(in_units(figure.plots.front(), units), figure.title, {520, figure.tall ? 420.0 : 330.0}),
                    element("small", figure.caption.in(units)));
  }
  return markup + "</div>\n";
}

/// Numbers go to the right. Names go to the left, and so does prose, which wraps.
std::string_view class_of_column(const TextTable& rows, std::size_t column, std::size_t longest) {
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (const auto& row : rows) {
    if (column >= row.size()) continue;
    const std::string& cell = row[column].text;
    if (&row == &rows.front() || cell.empty() || cell == "-") continue;
    if (cell.size() > longest) return R"( class="prose")";
    const std::size_t first = std::min(cell.find_first_not_of("+-<>~( "), cell.size() - 1);
    ++(cell[first] >= '0' && cell[first] <= '9' && cell.size() <= 24 ? numbers : words);
  }
  const bool names = words > numbers || (column == 0 && words > 0);
  return names ? R"( class="name")" : "";
}

std::string markup_of(const TextTable& rows, Units units, const Wording& wording) {
  // Shorter cells wrap too, in a table that would otherwise be wider than the page.
  const bool crowded = std::any_of(rows.begin(), rows.end(), [](const auto& row) {
    return std::accumulate(row.begin(), row.end(), Phrase()).text.size() > 100;
  });
  std::vector<std::string_view> classes;
  for (std::size_t i = 0; !rows.empty() && i < rows.front().size(); ++i)
    classes.push_back(class_of_column(rows, i, crowded ? 35 : 60));
  std::string markup = "<div class=\"table\"><table>\n";
  for (const auto& row : rows) {
    const bool heads = &row == &rows.front();
    markup += heads ? "<thead><tr>" : "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      markup += element(heads ? "th" : "td", reword(row[i].in(units), wording), i < classes.size() ? classes[i] : "");
    markup += heads ? "</tr></thead>\n" : "</tr>\n";
  }
  return markup + "</table></div>\n";
}

}  // namespace

void Page::divider(const std::string& text) {
  parts_.emplace_back(element("h2", reword(text, wording_)) + "\n");
}

void Page::listing(const std::string& summary, const std::string& text) {
  std::string markup = "<details>" + element("summary", summary) + "<pre>";
  for (const std::string& line : split(text, '\n')) markup += escape_markup(line) + "\n";
  parts_.emplace_back(markup + "</pre></details>\n");
}

void Page::signatures() {
  parts_.emplace_back(
      R"(<div class="signatures"><span>Calculated by</span><span>Date</span><span>Checked by</span><span>Date</span></div>)"
      "\n");
}

void Page::caption(const std::string& text) {
  parts_.emplace_back(element("h4", reword(text, wording_)) + "\n");
}

void Page::begin_fold(const std::string& summary) {
  parts_.emplace_back("<details>" + element("summary", summary) + "\n");
}

void Page::figures(std::vector<Figure> figures) {
  std::erase_if(figures, [](const Figure& figure) { return figure.plots.empty(); });
  parts_.emplace_back(Figures{heading_, std::move(figures)});
}

void Page::drawings(std::vector<Figure> figures) {
  this->figures(std::move(figures));
  std::get<Figures>(parts_.back()).are_drawn = true;
}

std::vector<Page::NamedPlot> Page::named_plots() const {
  std::vector<const Figures*> groups;
  for (const auto& part : parts_) {
    if (const auto* group = std::get_if<Figures>(&part)) groups.push_back(group);
  }
  std::vector<NamedPlot> all;
  std::set<std::string> names;
  for (const Figures* group : groups) {
    for (const Figure& figure : group->figures) {
      for (const Plot& metric : figure.plots) {
        Plot plot = in_units(metric, units_);
        std::string name = (groups.size() > 1 && !group->heading.empty() ? group->heading + ": " : "") + figure.title;
        if (figure.plots.size() > 1) name += ": " + (plot.key.empty() ? plot.name : plot.key).text;
        while (!names.insert(name).second) name += "'";
        all.push_back({name, std::move(plot)});
      }
    }
  }
  return all;
}

Json Page::plots() const {
  Json all = Json::array();
  for (const auto& [name, plot] : named_plots()) {
    all.push_back(to_plotly(plot));
    all.back()["name"] = name;
  }
  return all;
}

std::string Page::body() const {
  std::string body = element("h1", title_) + "\n";
  for (const auto& part : parts_) {
    if (const auto* markup = std::get_if<std::string>(&part)) body += *markup;
    if (const auto* words = std::get_if<Sentences>(&part))
      body += element("p", reword(words->text.in(units_), wording_), words->attributes) + "\n";
    if (const auto* rows = std::get_if<TextTable>(&part)) body += markup_of(*rows, units_, wording_);
    if (const auto* group = std::get_if<Figures>(&part))
      body += group->are_drawn ? drawings_of(group->figures, units_) : markup_of(group->figures, units_);
  }
  return body;
}

std::string Page::html() const {
  const bool has_plots = std::ranges::any_of(parts_, [](const auto& part) {
    return std::holds_alternative<Figures>(part) && !std::get<Figures>(part).are_drawn;
  });
  const std::string ending = !has_plots ? "</footer>"
                                        : fmt::format(R"( Plots by Plotly.js, under the MIT licence.</footer>
<script>{}</script>
<script>{}</script>)",
                                                      asset("plotly-cartesian.min.js"), asset("report.js"));
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>{1}</style>
</head>
{2}
{3}<footer>Made by oedo {4}.{5}
</body>
</html>
)",
                     escape_markup(title_), asset("report.css"),
                     has_plots ? "<body>\n<noscript><p class=\"warning\">The plots need JavaScript.</p></noscript>"
                               : R"(<body class="sheet">)",
                     body(), OEDO_VERSION, ending);
}

}  // namespace oedo::report
