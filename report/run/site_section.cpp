#include <fmt/format.h>

#include <cmath>

#include "report/run/site_figures.hpp"
#include "solver/groundwater.hpp"
#include "solver/site_results.hpp"

namespace oedo::report {
namespace {

using Dash = Shape::Dash;
using Side = Annotation::Side;

constexpr std::array<const char*, 2> soil_colours{"#cfc6b8", "#b9c2b0"};
constexpr std::array<const char*, 4> fill_colours{"#d9a873", "#e8d5c4", "#b98a8a", "#a9b7d1"};
constexpr const char* sand_colour = "#f7e7a3";
constexpr const char* border_colour = "#6f675c";
constexpr const char* water_colour = "#0072b2";
constexpr const char* head_colour = "#7b3fa0";
constexpr const char* sunken_colour = "#c62f00";

constexpr std::size_t drawn_drains = 16;
/// The height of a line of words, as a share of the drawing's.
constexpr double line_height = 0.042;

/// What one stage placed, and is still there.
struct Slab {
  double bottom;
  double top;
  FillMaterial material;
  friend bool operator==(const Slab&, const Slab&) = default;
};

/// The fill at the end of a stage, counted from 0.
std::vector<Slab> slabs_after(const Run& run, std::size_t last) {
  std::vector<Slab> slabs;
  for (std::size_t i = 0; i <= last; ++i) {
    const std::optional<Lift>& lift = run.input.problem.stages[i].lift;
    if (!lift) continue;
    const double thickness = run.solution.stages[i].end.fill;
    std::erase_if(slabs, [&](const Slab& slab) { return slab.bottom >= thickness; });
    const double top = slabs.empty() ? 0 : (slabs.back().top = std::min(slabs.back().top, thickness));
    if (thickness > top * (1 + 1e-9)) slabs.push_back({top, thickness, lift->material});
  }
  return slabs;
}

/// Adds a stroke that is not joined to those before.
void stroke(Shape& shape, const std::vector<double>& x, const std::vector<double>& y) {
  if (!shape.x.empty()) add_point(shape, NAN, NAN);
  shape.x.insert(shape.x.end(), x.begin(), x.end());
  shape.y.insert(shape.y.end(), y.begin(), y.end());
}

/// Its y is the level above the first ground surface. Layers are named in a margin on the left, and water on the right.
class Section {
 public:
  Section(const Run& run, Phrase name, const std::vector<Slab>& slabs)
      : run_(run),
        problem_(run.input.problem),
        footprint_(problem_.fill.value_or(Fill{}).footprint),
        wide_(footprint_.shape == Footprint::Shape::wide),
        reach_(wide_ ? problem_.height()
                     : std::max(footprint_.half_width, problem_.offsets.empty() ? 0 : problem_.offsets.back())),
        edge_(1.5 * reach_),
        span_(problem_.height() + std::max({fill_needed(run.solution), -problem_.water_table, 0.0})),
        plot_{.name = std::move(name),
              .x = {.label =
                        wide_ ? with_unit("Distance", unit::m) : with_unit("Distance from the centre line", unit::m)},
              .y = {.label = with_unit("Level", unit::m)}} {
    draw_layers();
    draw_fill(slabs);
    draw_load(slabs.empty() ? 0 : slabs.back().top);
    if (problem_.drain) draw_drains(*problem_.drain);
    draw_water();
    draw_verticals();
    draw_end();
  }

  [[nodiscard]] const Plot& plot() const { return plot_; }

 private:
  [[nodiscard]] double half_width_at(double level) const { return wide_ ? edge_ : footprint_.half_width_at(level); }

  /// Words that would overlap earlier ones are left out. Pointing at a shape still names it.
  void write(Annotation note) {
    const auto middle = [&](const Annotation& one) { return one.y + (one.above ? line_height * span_ / 2 : 0); };
    const auto overlaps = [&](const Annotation& other) {
      return other.side == note.side && std::abs(middle(other) - middle(note)) < line_height * span_;
    };
    if (std::ranges::none_of(plot_.notes, overlaps)) plot_.notes.push_back(std::move(note));
  }

  void draw_layers() {
    double top = 0;
    for (std::size_t i = 0; i < problem_.layers.size(); ++i) {
      const Layer& layer = problem_.layers[i];
      const double bottom = top - layer.thickness;
      const std::string remark = layer.drained ? " (drained)" : (layer.initial_excess.slurry ? " (slurry)" : "");
      plot_.shapes.push_back({.name = verbatim(layer_name(problem_, i)) + remark,
                              .x = {-edge_, edge_, edge_, -edge_, -edge_},
                              .y = {top, top, bottom, bottom, top},
                              .colour = border_colour,
                              .fill = layer.drained ? sand_colour : soil_colours.at(i % soil_colours.size()),
                              .width = 0.6,
                              .in_legend = false});
      write({short_name(problem_, i) + remark, -0.99 * edge_, (top + bottom) / 2, Side::left});
      top = bottom;
    }
    write({problem_.bottom_drains() ? "Open base" : "Sealed base", 0, top - 0.7 * line_height * span_});
  }

  void draw_fill(const std::vector<Slab>& slabs) {
    std::vector<FillMaterial> materials;
    const std::size_t first = plot_.shapes.size();
    for (const auto& [bottom, top, material] : slabs) {
      const auto kind = static_cast<std::size_t>(std::ranges::find(materials, material) - materials.begin());
      if (kind == materials.size()) {
        materials.push_back(material);
        plot_.shapes.push_back({.name = "Fill, " + amount(material.unit_weight, unit::kN_per_m3),
                                .colour = border_colour,
                                .fill = fill_colours.at(kind % fill_colours.size()),
                                .width = 0.8,
                                .in_legend = kind < fill_colours.size()});
      }
      // The sides are upright above the height of the slopes.
      const double knee = std::clamp(footprint_.height, bottom, top);
      const double low = half_width_at(bottom);
      const double high = half_width_at(top);
      stroke(plot_.shapes[first + kind], {-low, low, high, high, -high, -high, -low},
             {bottom, bottom, knee, top, top, knee, bottom});
    }
  }

  void draw_load(double crest) {
    Phrases parts;
    if (crest > 0) parts.push_back(site_length(crest) + " of fill");
    if (crest > 0 && !wide_ && footprint_.side_slope > 0)
      parts.emplace_back("slopes 1 in " + format_number(footprint_.side_slope, 3));
    double stress = problem_.initial_stress;
    double vacuum = 0;
    for (const Stage& stage : problem_.stages) {
      if (stage.control == Control::stress) stress = std::max(stress, stage.value);
      vacuum = std::max(vacuum, stage.vacuum);
    }
    if (stress > 0) parts.push_back("wide load up to " + amount(stress, unit::kPa));
    if (vacuum > 0) parts.push_back("vacuum up to " + amount(vacuum, unit::kPa));
    if (parts.empty()) return;
    write({capitalised(join(parts, ", ")), 0, crest + 0.01 * span_, Side::centre, true});
  }

  void draw_drains(const Drain& drain) {
    const double length = std::min(drain.length, problem_.height());
    Shape drains{.name = "Drains to " + site_length(length), .colour = "#00785a", .width = 1.2};
    if (drain.installed > 0) drains.name += ", from " + format_field_time(drain.installed);
    const double half = wide_ ? reach_ : footprint_.half_width;
    for (std::size_t i = 0; i < drawn_drains; ++i) {
      const double x = std::lerp(-half, half, (static_cast<double>(i) + 0.5) / drawn_drains);
      stroke(drains, {x, x}, {0, -length});
    }
    plot_.shapes.push_back(std::move(drains));
  }

  void draw_water() {
    Groundwater water(problem_);
    std::size_t tables = 0;
    Shape heads{.name = "Head in a drained layer", .colour = head_colour, .width = 1.5};
    const auto add_head = [&](std::size_t layer, const std::string& when) {
      // A standpipe, from the middle of the layer to the level of its water.
      double middle = problem_.layers[layer].thickness / 2;
      for (std::size_t i = 0; i < layer; ++i) middle += problem_.layers[i].thickness;
      const double x = edge_ * (0.98 - 0.025 * static_cast<double>(layer % 8));
      const double level = -water.levels[layer];
      stroke(heads, {x, x, reach_}, {-middle, level, level});
      write({fmt::format("Head in {}{}", short_name(problem_, layer), when), x, level, Side::right, true, head_colour});
    };
    plot_.shapes.push_back({.name = "Water table",
                            .x = {-edge_, edge_},
                            .y = {-water.table, -water.table},
                            .colour = water_colour,
                            .width = 2});
    for (std::size_t i = 0; i < problem_.layers.size(); ++i) {
      if (problem_.layers[i].head != 0) add_head(i, "");
    }
    double start = 0;
    for (std::size_t i = 0; i < run_.solution.stages.size(); start = run_.solution.stages[i++].end.time) {
      const Stage& stage = problem_.stages[i];
      const std::string when = " from " + format_field_time(start);
      const double before = water.table;
      water = water.after(problem_, stage);
      for (const HeadChange& change : stage.heads) add_head(change.layer, when);
      if (water.table == before) continue;
      plot_.shapes.push_back({.name = "Water table" + when,
                              .x = {-edge_, edge_},
                              .y = {-water.table, -water.table},
                              .colour = water_colour,
                              .width = 1.5,
                              .dash = tables % 2 == 0 ? Dash::dashed : Dash::dotted,
                              .in_legend = tables < 2});
      ++tables;
    }
    if (!heads.x.empty()) plot_.shapes.push_back(std::move(heads));
  }

  void draw_verticals() {
    if (wide_) return;
    Shape verticals{.name = "Verticals", .colour = "#1d2430", .dash = Dash::dotted};
    stroke(verticals, {0, 0}, {0, -problem_.height()});
    for (const double x : problem_.offsets) stroke(verticals, {x, x}, {0, -problem_.height()});
    plot_.shapes.push_back(std::move(verticals));
  }

  /// Under a fill of finite width the surface is known only at the verticals, and the crest's level on the centre line.
  void draw_end() {
    const Row& end = run_.solution.stages.back().end;
    const double half = wide_ ? edge_ : 0.15 * reach_;
    const double unlaid = problem_.grows() ? problem_.layers.front().thickness - end.deposit : 0;
    Series surface{.x = {-half, half}, .y = {end.settlement, end.settlement}};
    if (!end.verticals.empty()) surface = trough_of(problem_, end);
    for (double& y : surface.y) y = -y - unlaid;
    plot_.shapes.push_back({.name = "Surface at " + format_field_time(end.time),
                            .x = surface.x,
                            .y = surface.y,
                            .colour = sunken_colour,
                            .width = 2.5});
    if (end.fill <= 0) return;
    const double crest = end.fill - end.settlement - unlaid;
    plot_.shapes.push_back({.name = "Crest then, at " + site_length(crest),
                            .x = {-half_width_at(end.fill), half_width_at(end.fill)},
                            .y = {crest, crest},
                            .colour = sunken_colour,
                            .width = 2,
                            .dash = Dash::dotted});
  }

  const Run& run_;
  const Problem& problem_;
  Footprint footprint_;
  bool wide_;
  double reach_;  ///< The margins begin this far from the centre line.
  double edge_;
  double span_;  ///< The height of what is drawn.
  Plot plot_;
};

}  // namespace

Figure site_section(const Run& run) {
  const Problem& problem = run.input.problem;
  const std::vector<StageResult>& stages = run.solution.stages;
  const auto thickest = std::ranges::max_element(stages, {}, [](const StageResult& stage) { return stage.end.fill; });
  const std::vector<Slab> most = slabs_after(run, static_cast<std::size_t>(thickest - stages.begin()));
  const std::vector<Slab> last = slabs_after(run, stages.size() - 1);
  Figure figure{"The site", "", {Section(run, "With the most fill", most).plot()}, true};
  if (last != most) figure.plots.push_back(Section(run, "With the last fill", last).plot());

  if (problem.fill) {
    constexpr std::array<std::string_view, 3> shapes{"wide", "long", "round"};
    figure.caption = fmt::format("The fill is {}; its lifts are drawn as if the ground had not sunk. ",
                                 shapes.at(static_cast<std::size_t>(problem.fill->footprint.shape)));
  }
  if (problem.grows()) figure.caption += "The top layer is drawn whole, as laid. ";
  if (problem.drain) figure.caption += "The spacing of the drains is not to scale. ";
  figure.caption += "The two scales differ.";
  return figure;
}

}  // namespace oedo::report
