#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/page/page.hpp"
#include "report/page/style.hpp"

namespace oedo::report {
namespace {

using Style = Series::Style;

/// Plotly reads a subset of HTML, and "%{...}" in a hover template. Only our own subscripts may pass.
std::string label(const Phrase& phrase) {
  std::string safe;
  for (const char c : phrase.text) {
    const bool special = std::string_view("&<>%").find(c) != std::string_view::npos;
    safe += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  for (std::size_t open = safe.find("_{"); open != std::string::npos; open = safe.find("_{", open)) {
    const std::size_t close = safe.find('}', open);
    if (close == std::string::npos) break;
    safe.replace(close, 1, "</sub>").replace(open, 2, "<sub>");
  }
  return safe;
}

/// Seven digits are more than a plot can show, and half the size of all seventeen.
std::vector<double> rounded(std::vector<double> values, int digits = 7) {
  for (double& value : values) value = round_to_digits(value, digits);
  return values;
}

/// A plan may be in the coordinates of a national grid.
int digits_of(const Plot& plot) {
  return plot.equal_scales ? 10 : 7;
}

Json axis_layout(const Plot& plot, const Axis& axis, std::vector<double> Series::*coordinate) {
  Json layout{{"title", {{"text", label(axis.label)}, {"standoff", 8}}},
              {"type", axis.logarithmic ? "log" : "linear"},
              {"autorange", axis.downward ? Json("reversed") : Json(true)},
              {"rangemode", axis.from_zero ? "tozero" : "normal"},
              {"exponentformat", "power"},
              {"minexponent", 4},
              {"showline", true},
              {"mirror", true},
              {"linecolor", "#444"},
              {"ticks", "outside"},
              {"gridcolor", "#dde2e8"},
              {"zerolinecolor", "#aab2bd"},
              {"automargin", true}};
  Range shown{infinity, -infinity};
  for (const Series& series : plot.series) {
    for (const double value : series.*coordinate) {
      if (!axis.logarithmic || value > 0) shown = {std::fmin(shown.low, value), std::fmax(shown.high, value)};
    }
  }
  if (axis.logarithmic) {
    // Ticks at 1, 2 and 5 on a short axis and at the powers of ten on a long one, written out in full.
    const double decades = std::log10(shown.high / shown.low);
    layout["tickformat"] = shown.low < 1e-5 ? "~e" : "~g";
    if (decades > 0.8) layout["dtick"] = decades > 2.5 ? Json(std::ceil(decades / 9)) : Json("D2");
  }
  if (axis.whole_numbers) layout.update({{"tick0", 1}, {"dtick", 1}, {"zeroline", false}});
  if (axis.limit) {
    const double least = start_before(*axis.limit, shown.low);
    layout["autorange"] = false;
    layout["range"] = axis.downward ? std::array{*axis.limit, least} : std::array{least, *axis.limit};
  }
  return layout;
}

std::string hover_text(const Plot& plot) {
  return label(plot.x.label) + ": %{x:.4~g}<br>" + label(plot.y.label) + ": %{y:.4~g}";
}

Json trace(const Plot& plot, std::size_t index) {
  const Series& series = plot.series[index];
  const bool faint = is_faint(series);
  const std::string colour = colour_of(plot, index);
  return {{"type", "scatter"},
          {"name", label(series.name)},
          {"x", rounded(series.x, digits_of(plot))},
          {"y", rounded(series.y, digits_of(plot))},
          {"mode", !has_points(series) ? "lines" : (has_line(series) ? "lines+markers" : "markers")},
          {"line",
           {{"color", colour}, {"width", faint ? 1 : 2}, {"dash", series.style == Style::dashed ? "dash" : "solid"}}},
          {"marker", {{"color", colour}, {"size", faint ? 5 : (series.x.size() == 1 ? 11 : 7)}}},
          {"hovertemplate", hover_text(plot) + "<extra>%{fullData.name}</extra>"}};
}

Json contours(const Plot& plot, const Surface& surface) {
  Json rows = Json::array();
  const auto width = static_cast<long>(surface.x.size());
  for (auto row = surface.values.begin(); row != surface.values.end(); row += width)
    rows.push_back(rounded({row, row + width}));
  return {{"type", "contour"},
          {"x", surface.x},
          {"y", surface.y},
          {"z", rows},
          {"colorscale", "Viridis"},
          {"line", {{"width", 0.5}, {"smoothing", 0}}},
          {"colorbar", {{"title", {{"text", label(surface.label)}, {"side", "right"}}}, {"thickness", 14}}},
          {"hovertemplate", hover_text(plot) + "<br>" + label(surface.label) + ": %{z:.4~g}<extra></extra>"}};
}

void add_band(const Band& band, Json& layout) {
  layout["shapes"].push_back({{"type", "rect"},
                              {"layer", "above"},
                              {"xref", "paper"},
                              {"x0", 0},
                              {"x1", 1},
                              {"y0", band.low},
                              {"y1", band.high},
                              {"fillcolor", "rgba(0, 158, 115, 0.14)"},
                              {"line", {{"width", 0}}}});
  layout["annotations"].push_back({{"text", label(band.label)},
                                   {"xref", "paper"},
                                   {"x", 1},
                                   {"xanchor", "right"},
                                   {"y", band.high},
                                   {"yanchor", "top"},
                                   {"showarrow", false},
                                   {"font", {{"color", "#00694c"}, {"size", 12}}}});
}

Json outline(const Shape& shape, int digits) {
  constexpr std::array<std::string_view, 3> dashes{"solid", "dash", "dot"};
  Json result{
      {"type", "scatter"},
      {"name", label(shape.name)},
      {"x", rounded(shape.x, digits)},
      {"y", rounded(shape.y, digits)},
      {"mode", "lines"},
      {"line",
       {{"color", shape.colour}, {"width", shape.width}, {"dash", dashes.at(static_cast<std::size_t>(shape.dash))}}},
      {"showlegend", shape.in_legend},
      {"text", label(shape.name)},
      {"hoverinfo", shape.fill.empty() ? "text+x+y" : "text"}};
  if (!shape.fill.empty()) result.update({{"fill", "toself"}, {"fillcolor", shape.fill}, {"hoveron", "fills"}});
  return result;
}

/// On a logarithmic axis, Plotly places a shape by its value but an annotation by its logarithm.
double annotated_at(const Axis& axis, double value) {
  return axis.logarithmic ? std::log10(value) : value;
}

Json annotation(const Plot& plot, const Annotation& note) {
  constexpr std::array<std::string_view, 3> sides{"left", "center", "right"};
  return {{"text", label(note.text)},
          {"x", annotated_at(plot.x, note.x)},
          {"y", annotated_at(plot.y, note.y)},
          {"xanchor", sides.at(static_cast<std::size_t>(note.side))},
          {"yanchor", note.above ? "bottom" : "middle"},
          {"showarrow", false},
          {"borderpad", 0},
          {"bgcolor", "rgba(255, 255, 255, 0.6)"},
          {"font", {{"color", note.colour}, {"size", 12}}}};
}

void add_mark(const Plot& plot, const Mark& mark, Json& layout) {
  layout["shapes"].push_back({{"type", "line"},
                              {"x0", mark.x},
                              {"x1", mark.x},
                              {"yref", "paper"},
                              {"y0", 0},
                              {"y1", 1},
                              {"line", {{"color", "#566070"}, {"width", 1}, {"dash", "dash"}}}});
  layout["annotations"].push_back({{"text", label(mark.label)},
                                   {"x", annotated_at(plot.x, mark.x)},
                                   {"xanchor", "left"},
                                   {"yref", "y domain"},
                                   {"y", 1},
                                   {"yanchor", "top"},
                                   {"textangle", -90},
                                   {"showarrow", false},
                                   {"font", {{"color", "#566070"}, {"size", 12}}}});
}

void add_panel(const Axis& x, const Panel& panel, Json& data, Json& layout) {
  const Plot plot{.x = x, .y = panel.y, .series = {panel.series}};
  Json line = trace(plot, 0);
  line.update({{"yaxis", "y2"}, {"showlegend", false}, {"fill", "tozeroy"}, {"fillcolor", "rgba(140, 109, 70, 0.2)"}});
  line["line"]["color"] = "#8c6d46";
  data.push_back(std::move(line));
  layout["yaxis"]["domain"] = {0, 0.71};
  layout["yaxis2"] = axis_layout(plot, plot.y, &Series::y);
  layout["yaxis2"]["domain"] = {0.74, 1};
}

/// Above the plot if it takes one line, beside it if its names are short, and else below it.
void place_legend(const Plot& plot, Json& layout) {
  std::size_t width = 0;
  std::size_t longest = 0;
  for (const Series& series : plot.series) {
    width += 6 + series.name.text.size();
    longest = std::max(longest, series.name.text.size());
  }
  if (width <= 96 && plot.series.size() <= 5) {
    layout["legend"] = {
        {"orientation", "h"}, {"x", 0}, {"y", 1}, {"yanchor", "bottom"}, {"bgcolor", "rgba(0, 0, 0, 0)"}};
  } else if (longest > 18) {
    layout["legend"] = {{"orientation", "h"}, {"x", 0}, {"y", -0.22}, {"yanchor", "top"}, {"font", {{"size", 12}}}};
  }
}

/// A drawing has no grid, and has its legend below.
void frame_drawing(Json& layout) {
  for (const char* axis : {"xaxis", "yaxis"}) layout[axis].update({{"showgrid", false}, {"zeroline", false}});
  layout["legend"] = {{"orientation", "h"},    {"x", 0}, {"y", -0.15}, {"yanchor", "top"}, {"traceorder", "normal"},
                      {"font", {{"size", 12}}}};
}

}  // namespace

Json to_plotly(const Plot& plot) {
  Json data = Json::array();
  for (std::size_t i = 0; i < plot.series.size(); ++i) data.push_back(trace(plot, i));
  if (plot.surface) data.push_back(contours(plot, *plot.surface));
  Json layout{{"xaxis", axis_layout(plot, plot.x, &Series::x)},
              {"yaxis", axis_layout(plot, plot.y, &Series::y)},
              {"showlegend", plot.series.size() > 1},
              {"hovermode", "closest"},
              {"plot_bgcolor", "#fff"},
              {"margin", {{"l", 60}, {"r", 15}, {"t", 46}, {"b", 50}}},
              {"font", {{"family", "Helvetica, Arial, sans-serif"}, {"size", 13}, {"color", "#1d2430"}}}};
  place_legend(plot, layout);
  if (plot.equal_scales) {
    layout["xaxis"].update({{"constrain", "domain"}, {"minexponent", 9}, {"tickformat", "~f"}});
    layout["yaxis"].update({{"constrain", "domain"}, {"minexponent", 9}, {"tickformat", "~f"}, {"scaleanchor", "x"}});
  }
  if (plot.band) add_band(*plot.band, layout);
  if (plot.mark) add_mark(plot, *plot.mark, layout);
  if (plot.above) add_panel(plot.x, *plot.above, data, layout);
  for (const Shape& shape : plot.shapes) data.push_back(outline(shape, digits_of(plot)));
  if (!plot.shapes.empty()) layout["showlegend"] = true;
  if (!plot.shapes.empty() && (plot.series.empty() || plot.equal_scales)) frame_drawing(layout);
  if (!plot.shapes.empty() && plot.above)
    layout["legend"] = {{"orientation", "h"}, {"x", 0}, {"y", -0.14}, {"yanchor", "top"}, {"font", {{"size", 12}}}};
  for (const Annotation& note : plot.notes) layout["annotations"].push_back(annotation(plot, note));
  for (const Handle& handle : plot.handles) {
    layout["meta"]["handles"].push_back({{"name", handle.name},
                                         {"label", handle.label},
                                         {"x", rounded(handle.x)},
                                         {"unit", handle.unit},
                                         {"power", handle.power}});
  }
  return {{"name", plot.name.text}, {"data", data}, {"layout", layout}};
}

}  // namespace oedo::report
