#include "report/profile/profile.hpp"

namespace oedo::report {
namespace {

namespace property = studies::property;
using studies::Profile;
using studies::ProfileLayer;
using studies::ProfileSpecimen;

constexpr const char* model_colour = "#1d2430";

/// Draws a profile against depth, or against level.
class Drawing {
 public:
  Drawing(const Profile& profile, bool by_level) : profile_(profile), by_level_(by_level) {}

  /// With the strata behind it, over the range of its values.
  [[nodiscard]] Plot finish(Plot plot) const {
    // They are drawn over the points.
    constexpr std::array fills{"rgba(128,128,128,0.1)", "rgba(140,81,10,0.2)",  "rgba(120,130,40,0.18)",
                               "rgba(60,140,200,0.12)", "rgba(80,80,190,0.14)", "rgba(40,160,90,0.12)",
                               "rgba(230,190,30,0.18)"};
    plot.name = by_level_ ? "Level" : "Depth";
    plot.y = {.label = with_unit(plot.name, unit::m), .downward = !by_level_};
    Range range{NAN, NAN};
    for (const Series& series : plot.series) {
      for (const double x : series.x) range = joined(range, {x, x});
    }
    for (const Shape& shape : plot.shapes) {
      for (const double x : shape.x) range = joined(range, {x, x});
    }
    range = plot.x.logarithmic ? Range{range.low / 1.5, 5 * range.high} : Range{0, 1.35 * range.high};
    std::vector<Shape> strata;
    for (std::size_t i = 0; i < profile_.ground.layers.size(); ++i) {
      const ProfileLayer& layer = profile_.ground.layers[i];
      const double top = height(profile_.location, layer.top);
      const double base = height(profile_.location, layer.base);
      strata.push_back({.name = name_of_layer(profile_, i),
                        .x = {range.low, range.high, range.high, range.low, range.low},
                        .y = {top, top, base, base, top},
                        .colour = "#c9ced6",
                        .fill = fills.at(static_cast<std::size_t>(layer.kind)),
                        .width = 0.5,
                        .in_legend = false});
      if (layer.base - layer.top > 0.03 * profile_.ground.layers.back().base)
        plot.notes.push_back(
            {name_of_layer(profile_, i), range.high, (top + base) / 2, Annotation::Side::right, false, "#6b7280"});
    }
    plot.shapes.insert(plot.shapes.begin(), strata.begin(), strata.end());
    return plot;
  }

  template <class Value>
  void add_specimens(const Value& value_of, Plot& plot) const {
    std::array<Series, 3> groups{{{.name = "Used", .style = Series::Style::points, .colour = 0},
                                  {.name = "Poor or in doubt", .style = Series::Style::points, .colour = 1},
                                  {.name = "Not used", .style = Series::Style::faint_points, .colour = 2}}};
    for (const ProfileSpecimen& specimen : profile_.specimens) {
      const lab::Found& found = value_of(specimen);
      if (!found || (plot.x.logarithmic && found.value <= 0)) continue;
      Series& group =
          groups.at(!specimen.layer ? 2 : (found.doubt || specimen.in_situ.quality >= lab::Quality::poor ? 1 : 0));
      group.x.push_back(found.value);
      group.y.push_back(height(specimen.location, specimen.depth));
    }
    for (Series& group : groups) {
      if (!group.x.empty()) plot.series.push_back(std::move(group));
    }
  }

  /// `value_of` takes a layer and a depth in it. A value that is assumed is dashed.
  template <class Value>
  void add_layers(std::size_t which, const Value& value_of, Plot& plot) const {
    std::array<Shape, 2> lines{
        {{.name = "The site", .colour = model_colour, .width = 2},
         {.name = "The site, assumed", .colour = model_colour, .width = 2, .dash = Shape::Dash::dashed}}};
    for (const ProfileLayer& layer : profile_.ground.layers) {
      if (layer.is_drained()) continue;
      Shape& line = lines.at(layer.values[which].is_assumed() ? 1 : 0);
      for (const double depth :
           {layer.top, std::clamp(profile_.ground.water_depth, layer.top, layer.base), layer.base}) {
        line.x.push_back(value_of(layer, depth));
        line.y.push_back(height(profile_.location, depth));
      }
      line.x.push_back(NAN);
      line.y.push_back(NAN);
    }
    for (Shape& line : lines) {
      if (!line.x.empty()) plot.shapes.push_back(std::move(line));
    }
  }

  [[nodiscard]] Plot stresses() const {
    Plot plot{.x = {with_unit("Effective stress", unit::kPa)}};
    const studies::SoilColumn& ground = profile_.ground;
    Series initial{.name = "σ′_{v0}", .colour = 3};
    std::vector<double> depths = concatenated({0.0, std::clamp(ground.water_depth, 0.0, ground.layers.back().base)},
                                              transformed(ground.layers, &ProfileLayer::base));
    std::ranges::sort(depths);
    initial.x = transformed(depths, [&](double depth) { return ground.effective_stress(depth); });
    initial.y = transformed(depths, [&](double depth) { return height(profile_.location, depth); });
    plot.series.push_back(std::move(initial));
    Shape brackets{.name = "Bracket of σ′_{p}", .colour = "#8a93a3"};
    for (const ProfileSpecimen& specimen : profile_.specimens) {
      const Range& loads = profile_.request.tests[specimen.test].curve.yield_bracket;
      if (!lab::is_known(loads.low)) continue;
      append(brackets.x, {loads.low, loads.high, NAN});
      brackets.y.resize(brackets.x.size(), height(specimen.location, specimen.depth));
    }
    if (!brackets.x.empty()) plot.shapes.push_back(std::move(brackets));
    add_specimens(std::mem_fn(&ProfileSpecimen::preconsolidation), plot);
    add_layers(
        property::yield,
        [&](const ProfileLayer& layer, double depth) {
          const double yield = layer.values[property::yield].value;
          return layer.yield_is_margin ? ground.effective_stress(depth) + yield
                                       : ground.effective_stress(depth) * yield;
        },
        plot);
    return plot;
  }

 private:
  [[nodiscard]] double height(std::size_t location, double depth) const {
    return by_level_ ? profile_.request.locations[location].level.value_or(NAN) - depth : depth;
  }

  const Profile& profile_;
  bool by_level_;
};

struct DepthPanel {
  const char* title;
  Axis axis;
  std::function<lab::Found(const ProfileSpecimen&)> value;
  std::optional<std::size_t> property{};
};

std::vector<DepthPanel> panels_of(const Profile& profile) {
  const auto of_property = [](const char* title, Axis axis, std::size_t which, bool with_layers = true) {
    return DepthPanel{title, std::move(axis), [which](const ProfileSpecimen& one) { return one.values[which]; },
                      with_layers ? std::optional(which) : std::nullopt};
  };
  const auto of_specimen = [&profile](std::optional<double> lab::Specimen::*member, double scale) {
    return [&profile, member, scale](const ProfileSpecimen& one) {
      return lab::Found{scale * (profile.request.tests[one.test].specimen.*member).value_or(NAN)};
    };
  };
  return {of_property("Overconsolidation ratio", {"OCR"}, property::yield, false),
          of_property("Compression ratio", {"CR"}, property::virgin),
          of_property("Recompression ratio", {"RR"}, property::swelling),
          of_property("Secondary compression", {"C_{αε}"}, property::creep),
          {"Coefficient of consolidation at 20 °C",
           {with_unit("c_{v}", unit::m2_per_year), true},
           [](const ProfileSpecimen& one) { return one.cv.times({year}); }},
          of_property("Permeability at 20 °C", {with_unit("k_{v}", unit::m_per_s), true}, property::permeability),
          {"Initial void ratio", {"e_{0}"}, of_specimen(&lab::Specimen::void_ratio, 1)},
          {"Water content", {"w (%)"}, of_specimen(&lab::Specimen::water_content, 100)},
          {"Sample disturbance", {"Δe / e_{0}"}, [](const ProfileSpecimen& one) {
             return lab::Found{one.in_situ.void_ratio_change};
           }}};
}

}  // namespace

std::vector<Figure> profile_figures(const Profile& profile) {
  const auto has_level = [&](std::size_t location) { return profile.request.locations[location].level.has_value(); };
  std::vector<Drawing> drawings{{profile, false}};
  if (has_level(profile.location) && std::ranges::all_of(profile.specimens, has_level, &ProfileSpecimen::location))
    drawings.emplace_back(profile, true);
  std::vector<Figure> figures{
      {.title = "Preconsolidation pressure",
       .caption = say("The strata and σ′v0 are those of {}. The points are from every location.",
                      profile.request.locations[profile.location].name),
       .plots = transformed(drawings, [](const Drawing& drawing) { return drawing.finish(drawing.stresses()); }),
       .tall = true}};
  for (const DepthPanel& panel : panels_of(profile)) {
    Figure figure{.title = panel.title, .tall = true};
    for (const Drawing& drawing : drawings) {
      Plot plot{.x = panel.axis};
      drawing.add_specimens(panel.value, plot);
      if (plot.series.empty()) continue;
      if (const std::optional<std::size_t> which = panel.property)
        drawing.add_layers(
            *which, [&](const ProfileLayer& layer, double /*depth*/) { return layer.values[*which].value; }, plot);
      figure.plots.push_back(drawing.finish(std::move(plot)));
    }
    if (!figure.plots.empty()) figures.push_back(std::move(figure));
  }
  return figures;
}

}  // namespace oedo::report
