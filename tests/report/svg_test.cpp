#include "report/page/svg.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <pugixml.hpp>
#include <sstream>

namespace oedo::report {
namespace {

using Style = Series::Style;
using Place = std::pair<double, double>;

std::string text_of(pugi::xml_node node) {
  std::string text = node.value();
  for (const pugi::xml_node child : node.children()) text += text_of(child);
  return text;
}

/// Such as −0.5, or 2×10 with a raised −9.
double value_of(pugi::xml_node label) {
  const auto number = [](const std::string& text) {
    return std::stod(text.starts_with("−") ? "-" + text.substr(3) : text);
  };
  const std::string digits = label.child_value();
  if (label.child("tspan").empty()) return number(digits);
  return (digits == "10" ? 1 : number(digits)) * std::pow(10, number(label.child_value("tspan")));
}

/// A drawing as its reader sees it, who has only the labels of the ticks to go by.
class Drawing {
 public:
  explicit Drawing(const Plot& plot, std::string_view title = "", SvgSize size = {})
      : markup(to_svg(plot, title, size)), logarithmic_{plot.x.logarithmic, plot.y.logarithmic} {
    EXPECT_TRUE(document_.load_string(markup.c_str()));
  }

  [[nodiscard]] pugi::xpath_node_set all(const std::string& path) const { return document_.select_nodes(path.c_str()); }
  [[nodiscard]] double number(const std::string& path) const { return all(path).first().attribute().as_double(NAN); }

  /// The value at a place along an axis, which every tick must agree on.
  [[nodiscard]] double read(const std::string& axis, double place, bool logarithmic = false) const {
    std::vector<Place> ticks;
    for (const auto& label : all(axis + "/text")) {
      const double value = value_of(label.node());
      ticks.emplace_back(
          label.node().previous_sibling().attribute(axis.ends_with("x-axis']") ? "x1" : "y1").as_double(),
          logarithmic ? std::log(value) : value);
    }
    EXPECT_GE(ticks.size(), 2U);
    const Place first = ticks.at(0);
    const double slope = (ticks.back().second - first.second) / (ticks.back().first - first.first);
    for (const Place& tick : ticks) EXPECT_NEAR(tick.first, first.first + (tick.second - first.second) / slope, 0.03);
    const double value = first.second + slope * (place - first.first);
    return logarithmic ? std::exp(value) : value;
  }
  [[nodiscard]] Place read(Place at) const {
    return {read("/svg/g[@class='x-axis']", at.first, logarithmic_[0]),
            read("/svg/g[@class='y-axis']", at.second, logarithmic_[1])};
  }

  [[nodiscard]] std::vector<Place> dots() const {
    std::vector<Place> places;
    for (const auto& dot : all("/svg/g[@class='series']//circle"))
      places.emplace_back(dot.node().attribute("cx").as_double(), dot.node().attribute("cy").as_double());
    return places;
  }

  /// The pieces of the first path that matches.
  [[nodiscard]] std::vector<std::vector<Place>> strokes(const std::string& path) const {
    std::istringstream commands(all(path + "/@d").first().attribute().value());
    std::vector<std::vector<Place>> pieces;
    for (char command = 0; commands >> command;) {
      if (command == 'M') pieces.emplace_back();
      if (Place at; command != 'Z' && commands >> at.first >> at.second) pieces.back().push_back(at);
    }
    return pieces;
  }

  std::string markup;

 private:
  std::array<bool, 2> logarithmic_;
  pugi::xml_document document_;
};

TEST(Svg, PointsLandWhereTheLabelsSayOnEveryKindOfAxis) {
  const std::vector<std::vector<double>> ranges{{3, 47, 820},    {1.2e-10, 4e-10, 7e-9}, {101, 101.2, 101.9},
                                                {2e6, 5e7, 9e7}, {1e-12, 1, 1e14},       {1.1, 3, 8.9}};
  for (int kind = 0; kind < 4; ++kind) {
    for (const auto& values : ranges) {
      const Axis axis{.logarithmic = kind % 2 == 1, .downward = kind / 2 == 1};
      const Drawing drawing({.x = axis, .y = axis, .series = {{"", values, values, Style::points}}});
      const std::vector<Place> dots = drawing.dots();
      ASSERT_EQ(dots.size(), 3U);
      EXPECT_EQ(dots[2].second > dots[0].second, axis.downward);
      for (std::size_t i = 0; i < 3; ++i) {
        const double tolerance =
            axis.logarithmic ? 2e-4 * values[i] * std::log(values[2] / values[0]) : 2e-4 * (values[2] - values[0]);
        EXPECT_NEAR(drawing.read(dots[i]).first, values[i], tolerance);
        EXPECT_NEAR(drawing.read(dots[i]).second, values[i], tolerance);
      }
    }
  }
}

TEST(Svg, AValueWithNoPlaceLiftsThePen) {
  for (const double gap : std::vector<double>{NAN, INFINITY, 0, -1}) {
    const Drawing drawing({.x = {.logarithmic = true}, .series = {{"", {1, 2, gap, 4, 5}, {-1, -2, 3, 4, 5}}}});
    const auto pieces = drawing.strokes("//g[@class='series']/path");
    ASSERT_EQ(pieces.size(), 2U);
    EXPECT_NEAR(drawing.read(pieces[0].back()).second, -2, 1e-3);
    EXPECT_NEAR(drawing.read(pieces[1].front()).first, 4, 1e-3);
  }
}

TEST(Svg, ALineIsCutAtTheLimit) {
  const Drawing drawing({.x = {.limit = 4}, .series = {{"", {0, 2, 100}, {0, 6, 300}}}});
  const Place end = drawing.read(drawing.strokes("//g[@class='series']/path").at(0).back());
  EXPECT_NEAR(end.first, 4, 1e-3);
  EXPECT_NEAR(end.second, 12, 1e-2);
}

TEST(Svg, OddDataDrawSanely) {
  const std::vector<std::vector<double>> cases{
      {}, {0}, {5}, {5, 5}, {1, 1 + 1e-15}, {NAN, NAN}, {-1e308, 1e308}, {1e-320, 2e-320}, {1e-149, 1e149}, {-3, -3}};
  for (const auto& values : cases) {
    for (const bool logarithmic : {false, true}) {
      const Drawing drawing({.x = {.logarithmic = logarithmic},
                             .y = {.logarithmic = logarithmic, .from_zero = true},
                             .series = {{"", values, values, Style::line_and_points}},
                             .band = Band{NAN, NAN},
                             .surface = Surface{"", values, {1}, values},
                             .notes = {{"lost", NAN, NAN}},
                             .mark = Mark{NAN},
                             .above = Panel{{}, {"", values, values}}});
      EXPECT_EQ(drawing.markup.find("nan"), std::string::npos) << drawing.markup;
      EXPECT_EQ(drawing.markup.find("inf"), std::string::npos);
      EXPECT_GE(drawing.all("/svg/g[@class='x-axis']/text").size(), 2U);
    }
  }
  const Drawing lone({.series = {{"", {5}, {-7}}}});
  EXPECT_NEAR(lone.read(lone.dots().at(0)).second, -7, 1e-3);
}

TEST(Svg, TextStaysText) {
  const std::string words = "<script>&\"']]>\x01\xff\xed\xa0\x80é";
  const std::string shown = "<script>&\"']]> \ufffd\ufffd\ufffd\ufffdé";
  const Drawing drawing({.x = {words},
                         .y = {"c_{v} " + verbatim("a_{b}")},
                         .shapes = {{.name = words, .x = {0, 1}, .y = {0, 1}, .colour = "red\" onload=\"x"}},
                         .notes = {{words, 0.5, 0.5}}},
                        words);
  for (const char* path :
       {"/svg/title", "//g[@class='x-axis']/g/text", "//g[@class='legend']/text", "//g[@class='notes']/text"})
    EXPECT_EQ(text_of(drawing.all(path).first().node()), shown);
  EXPECT_TRUE(drawing.all("//script | //@onload").empty());
  const auto lowered = drawing.all("//tspan[@dy > 0]");
  ASSERT_EQ(lowered.size(), 1U);
  EXPECT_EQ(text_of(lowered.first().node()), "v");
}

TEST(Svg, ALongLegendIsWholeAndBelowTheData) {
  Plot plot;
  for (int n = 0; n < 60; ++n) plot.series.push_back({std::string(n == 7 ? 200 : 20, 'W'), {0, 1}, {0, 1}});
  const Drawing drawing(plot);
  const std::string moved = drawing.all("//g[@class='legend']/@transform").first().attribute().value();
  const double left = std::stod(moved.substr(moved.find('(') + 1));
  const double top = std::stod(moved.substr(moved.find(' ')));
  EXPECT_GT(top, drawing.number("//g[@class='frame']/rect/@y") + drawing.number("//g[@class='frame']/rect/@height"));
  std::size_t letters = 0;
  for (const auto& line : drawing.all("//g[@class='legend']/text")) {
    const std::size_t count = text_of(line.node()).size();
    letters += count;
    // Helvetica's W is 0.944 of its size wide.
    EXPECT_LT(left + line.node().attribute("x").as_double() + 0.944 * 12 * static_cast<double>(count), 640);
    EXPECT_LT(top + line.node().attribute("y").as_double(), drawing.number("/svg/@height"));
  }
  EXPECT_EQ(letters, 59U * 20 + 200);
}

TEST(Svg, ABandAMarkAndAPanelAreAtTheirValues) {
  const Drawing drawing({.series = {{"", {0, 10}, {0, 20}}},
                         .band = Band{3, 15},
                         .mark = Mark{6, "now"},
                         .above = Panel{{}, {"", {0, 8}, {1, 2.5}}}});
  const double top = drawing.number("//g[@class='band']/rect/@y");
  EXPECT_NEAR(drawing.read({0, top}).second, 15, 1e-2);
  EXPECT_NEAR(drawing.read({0, top + drawing.number("//g[@class='band']/rect/@height")}).second, 3, 1e-2);
  EXPECT_NEAR(drawing.read(drawing.strokes("//g[@class='mark']/path").at(0).at(0)).first, 6, 1e-2);
  const Place end = drawing.strokes("//g[@class='panel']/g/path[@stroke]").at(0).back();
  EXPECT_NEAR(drawing.read(end).first, 8, 1e-2);
  EXPECT_NEAR(drawing.read("//g[@class='panel']/g[@class='y-axis']", end.second), 2.5, 1e-2);
}

TEST(Svg, EachColourOfASurfaceBeginsAtTheValueOnItsBar) {
  Surface plane{"u", {0, 1, 4, 5}, {0, 2, 3}};
  for (const double y : plane.y) {
    for (const double x : plane.x) plane.values.push_back(3 * x + 2 * y);
  }
  const Drawing drawing({.y = {.downward = true}, .surface = plane});
  const auto keys = drawing.all("//g[@class='colour-bar']/rect[not(@stroke)]");
  EXPECT_GE(keys.size(), 6U);
  for (const auto& key : keys) {
    const pugi::xml_node box = key.node();
    const double level =
        drawing.read("//g[@class='colour-bar']", box.attribute("y").as_double() + box.attribute("height").as_double());
    double least = INFINITY;
    for (const auto& piece :
         drawing.strokes(std::string("//g[@class='surface']/path[@fill='") + box.attribute("fill").value() + "']")) {
      for (const Place& corner : piece)
        least = std::min(least, 3 * drawing.read(corner).first + 2 * drawing.read(corner).second);
    }
    EXPECT_NEAR(least, level, 1e-2);
  }
}

}  // namespace
}  // namespace oedo::report
