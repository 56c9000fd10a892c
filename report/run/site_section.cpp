#include <fmt/format.h>

#include <cmath>

#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"
#include "solver/groundwater.hpp"
#include "solver/loading/loading.hpp"
#include "solver/plan/vertical.hpp"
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

constexpr const char* existing_colour = "#b5aea3";
constexpr std::array<const char*, 3> pressure_colours{"#1d2430", "#b0306a", "#5b7f1b"};

constexpr std::size_t drawn_intervals = 600;
constexpr std::size_t most_named = 10;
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

/// Adds the area between two lines, wherever the lower is known.
void stroke_area(Shape& shape, const std::vector<double>& x, const std::vector<double>& upper,
                 const std::vector<double>& lower) {
  for (std::size_t first = 0, end = 0; first < x.size(); first = end + 1) {
    std::vector<double> around_x;
    std::vector<double> around_y;
    for (end = first; end < x.size() && !std::isnan(lower[end]); ++end) {
      around_x.push_back(x[end]);
      around_y.push_back(upper[end]);
    }
    for (std::size_t i = end; i-- > first;) {
      around_x.push_back(x[i]);
      around_y.push_back(lower[i]);
    }
    if (end > first) stroke(shape, concatenated(around_x, {x[first]}), concatenated(around_y, {upper[first]}));
  }
}

/// The x of all that is on the site, and of its offsets.
Range shown_range(const Problem& problem) {
  if (!problem.varies_in_plan()) return {-problem.height(), problem.height()};
  const auto [low, high] = plan_bounds(problem);
  Range shown{std::min(low.x, high.x - problem.height()), high.x};
  for (const double offset : problem.survey.offsets)
    shown = joined(shown, {problem.position.x + offset, problem.position.x + offset});
  const double reach = std::max(-shown.low, shown.high);
  return has_symmetrical_trough(problem) ? Range{-reach, reach} : shown;
}

/// It runs along x, through the main vertical. Its y is the level above the first ground surface. Layers are named in a
/// margin on the left, and water on the right.
class Section {
 public:
  Section(const Run& run, Phrase name, const std::vector<Slab>& slabs)
      : run_(run),
        problem_(run.input.problem),
        footprint_(problem_.fill.value_or(Fill{}).footprint),
        wide_(footprint_.shape == Footprint::Shape::wide),
        shown_(shown_range(problem_)),
        middle_((shown_.low + shown_.high) / 2),
        reach_(shown_.high - middle_),
        edge_(1.5 * reach_),
        span_(problem_.height() + std::max({fill_needed(run.solution), -problem_.water_table, 0.0})),
        plot_{
            .name = std::move(name),
            .x = {.label = with_unit(
                      is_plan_site(problem_) ? "x" : (wide_ ? "Distance" : "Distance from the centre line"), unit::m)},
            .y = {.label = with_unit("Level", unit::m)}} {
    draw_layers();
    draw_digging();
    draw_fill(slabs);
    draw_plan_loads(slabs.empty() ? 0 : slabs.back().top);
    draw_load(slabs.empty() ? 0 : slabs.back().top);
    if (problem_.plan.drain) draw_drains(*problem_.plan.drain);
    draw_water();
    draw_verticals();
    draw_end();
  }

  [[nodiscard]] const Plot& plot() const { return plot_; }

 private:
  [[nodiscard]] double half_width_at(double level) const { return wide_ ? edge_ : footprint_.half_width_at(level); }
  [[nodiscard]] PlanPoint place_at(double x) const { return {x, problem_.position.y}; }
  [[nodiscard]] std::vector<double> across(std::size_t intervals) const {
    return transformed(indices_below(intervals + 1), [&](std::size_t i) {
      return std::lerp(middle_ - edge_, middle_ + edge_, static_cast<double>(i) / static_cast<double>(intervals));
    });
  }

  /// Words that would overlap earlier ones are left out. Pointing at a shape still names it.
  void write(Annotation note) {
    const auto middle = [&](const Annotation& one) { return one.y + (one.above ? line_height * span_ / 2 : 0); };
    const auto overlaps = [&](const Annotation& other) {
      return other.side == note.side && std::abs(middle(other) - middle(note)) < line_height * span_;
    };
    if (std::ranges::none_of(plot_.notes, overlaps)) plot_.notes.push_back(std::move(note));
  }

  void draw_layers() {
    const std::vector<Borehole>& boreholes = problem_.plan.boreholes;
    const std::vector<double> xs = across(boreholes.empty() ? 1 : 60);
    const auto thicknesses = transformed(xs, [&](double x) {
      return boreholes.empty() ? transformed(problem_.layers, &Layer::thickness)
                               : interpolate_thicknesses(boreholes, place_at(x));
    });
    std::vector<double> tops(xs.size());
    for (std::size_t i = 0; i < problem_.layers.size(); ++i) {
      const bool drained = boreholes.empty() ? problem_.layers[i].drained : problem_.plan.drained[i];
      const std::string remark = drained ? " (drained)" : (problem_.layers[i].initial_excess.slurry ? " (slurry)" : "");
      std::vector<double> bottoms = tops;
      for (std::size_t j = 0; j < xs.size(); ++j) bottoms[j] -= thicknesses[j][i];
      Shape& shape =
          plot_.shapes.emplace_back(Shape{.name = verbatim(layer_name(problem_, i)) + remark,
                                          .colour = border_colour,
                                          .fill = drained ? sand_colour : soil_colours.at(i % soil_colours.size()),
                                          .width = 0.6,
                                          .in_legend = false});
      stroke_area(shape, xs, tops, bottoms);
      const bool is_left = tops.front() - bottoms.front() >= (tops.back() - bottoms.back()) / 3;
      const std::size_t end = is_left ? 0 : xs.size() - 1;
      write({short_name(problem_, i) + remark, middle_ + (is_left ? -0.99 : 0.99) * edge_,
             (tops[end] + bottoms[end]) / 2, is_left ? Side::left : Side::right});
      tops = bottoms;
    }
    write({problem_.bottom_drains() ? "Open base" : "Sealed base", middle_,
           std::ranges::min(tops) - 0.7 * line_height * span_});
  }

  void draw_digging() {
    if (!problem_.is_dug()) return;
    const std::vector<double> xs = across(drawn_intervals);
    Problem there = problem_;
    const std::vector<double> floors = transformed(xs, [&](double x) {
      there.position = place_at(x);
      return -final_floor(there);
    });
    stroke_area(plot_.shapes.emplace_back(
                    Shape{.name = "Dug out", .colour = border_colour, .fill = "#ffffff", .dash = Dash::dashed}),
                xs, std::vector<double>(xs.size()), floors);
  }

  /// Each fill whole, on what lies there already; then each pressure as a bar.
  void draw_plan_loads(double fill) {
    const std::vector<double> xs = across(drawn_intervals);
    std::vector<double> tops = transformed(xs, [&](double x) {
      const double thickness = std::min(fill, footprint_.thickness_at(place_at(x)));
      return thickness > 0 ? thickness - wide_floor() : -infinity;
    });
    std::vector<Load> loads = problem_.loads;
    std::erase_if(loads, [](const Load& load) { return load.kind == Load::Kind::pit; });
    std::ranges::stable_sort(loads, {}, [](const Load& load) {
      return std::tuple(load.kind != Load::Kind::fill, load.existing == 0, -load.depth);
    });
    for (std::size_t i = 0; i < loads.size(); ++i) {
      const Load& load = loads[i];
      const bool is_fill = load.kind == Load::Kind::fill;
      std::vector<double> bottoms(xs.size(), NAN);
      for (std::size_t j = 0; j < xs.size(); ++j) {
        const double thickness = load.footprint.thickness_at(place_at(xs[j]));
        if (thickness == 0) continue;
        bottoms[j] = is_fill || load.depth <= wide_floor() ? std::max(tops[j], -load.depth) : -load.depth;
        if (is_fill) tops[j] = bottoms[j] + std::min(thickness, load.footprint.height);
      }
      Shape shape{.name = verbatim(load.name) + (load.existing > 0 ? " (existing)" : ""),
                  .colour = border_colour,
                  .width = 0.8,
                  .in_legend = i < most_named};
      if (is_fill) {
        shape.fill = load.existing > 0 ? existing_colour : fill_colours.at((i + 1) % fill_colours.size());
        stroke_area(shape, xs, tops, bottoms);
      } else {
        shape = {shape.name, xs, bottoms,     pressure_colours.at(i % pressure_colours.size()),
                 "",         4,  Dash::solid, shape.in_legend};
      }
      if (std::ranges::any_of(bottoms, [](double level) { return !std::isnan(level); }))
        plot_.shapes.push_back(std::move(shape));
    }
  }

  [[nodiscard]] double wide_floor() const {
    double floor = 0;
    for (const Stage& stage : problem_.stages) floor = stage.excavation.value_or(floor);
    return floor;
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
      const auto placed = [](const std::vector<double>& values, double shift) {
        return transformed(values, [&](double value) { return value + shift; });
      };
      stroke(plot_.shapes[first + kind], placed({-low, low, high, high, -high, -high, -low}, wide_ ? middle_ : 0),
             placed({bottom, bottom, knee, top, top, knee, bottom}, -wide_floor()));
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
    write({capitalised(join(parts, ", ")), wide_ ? middle_ : 0, std::max(crest - wide_floor(), 0.0) + 0.01 * span_,
           Side::centre, true});
  }

  void draw_drains(const Drain& drain) {
    const bool varies = std::isinf(drain.length) && !problem_.plan.boreholes.empty();
    Shape drains{.name = "Drains to " +
                         (varies ? "the base"
                                 : site_length(std::min(
                                       drain.length, problem_.plan.boreholes.empty() ? problem_.height() : infinity))),
                 .colour = "#00785a",
                 .width = 1.2};
    if (drain.installed > 0) drains.name += ", from " + format_field_time(drain.installed);
    Problem there = problem_;
    for (std::size_t i = 0; i < drawn_drains; ++i) {
      const double x = std::lerp(shown_.low, shown_.high, (static_cast<double>(i) + 0.5) / drawn_drains);
      move_to(there, place_at(x));
      if (there.drain)
        stroke(drains, {x, x}, {-std::max(drain.top, final_floor(there)), -std::min(drain.length, there.height())});
    }
    if (!drains.x.empty()) plot_.shapes.push_back(std::move(drains));
  }

  void draw_water() {
    Groundwater water(problem_);
    std::size_t tables = 0;
    Shape heads{.name = "Head in a drained layer", .colour = head_colour, .width = 1.5};
    const auto add_head = [&](std::size_t layer, const std::string& when) {
      // A standpipe, from the middle of the layer to the level of its water.
      double middle = problem_.layers[layer].thickness / 2;
      for (std::size_t i = 0; i < layer; ++i) middle += problem_.layers[i].thickness;
      const double x = middle_ + edge_ * (0.98 - 0.025 * static_cast<double>(layer % 8));
      const double level = -water.levels[layer];
      stroke(heads, {x, x, shown_.high}, {-middle, level, level});
      write({fmt::format("Head in {}{}", short_name(problem_, layer), when), x, level, Side::right, true, head_colour});
    };
    plot_.shapes.push_back(
        {.name = "Water table", .x = across(1), .y = {-water.table, -water.table}, .colour = water_colour, .width = 2});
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
                              .x = across(1),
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
    if (!problem_.varies_in_plan()) return;
    Shape verticals{.name = "Verticals", .colour = "#1d2430", .dash = Dash::dotted};
    for (const double offset : concatenated({0}, problem_.survey.offsets)) {
      const double x = problem_.position.x + offset;
      stroke(verticals, {x, x}, {0, -problem_.height()});
    }
    plot_.shapes.push_back(std::move(verticals));
  }

  /// Under a fill of finite width the surface is known only at the verticals, and the crest's level on the centre line.
  void draw_end() {
    const Row& end = run_.solution.stages.back().end;
    const double half = problem_.varies_in_plan() ? 0.15 * reach_ : edge_;
    const double unlaid = problem_.grows() ? problem_.layers.front().thickness - end.deposit : 0;
    Series surface = trough_of(run_, run_.solution.survey.times.size() - 1);
    Problem there = problem_;
    if (surface.x.empty())
      surface = {.x = {there.position.x - half, there.position.x + half}, .y = {end.settlement, end.settlement}};
    for (std::size_t i = 0; i < surface.x.size(); ++i) {
      if (surface.x.size() > 2) there.position.x = surface.x[i];
      surface.y[i] = -surface.y[i] - unlaid - final_floor(there);
    }
    plot_.shapes.push_back({.name = "Surface at " + format_field_time(end.time),
                            .x = surface.x,
                            .y = surface.y,
                            .colour = sunken_colour,
                            .width = 2.5});
    if (end.fill <= 0 || is_plan_site(problem_)) return;
    const double crest = end.fill - end.settlement - unlaid - wide_floor();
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
  Range shown_;
  double middle_;
  double reach_;  ///< The margins begin this far from the middle.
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

  if (is_plan_site(problem)) {
    figure.caption = say(
        "Along x, at y = {}. Each load is drawn whole, as if the ground had not sunk, even if it is later taken off. ",
        amount(problem.position.y, unit::m, 9));
  } else if (problem.fill) {
    constexpr std::array<std::string_view, 3> shapes{"wide", "long", "round"};
    figure.caption = fmt::format("The fill is {}; its lifts are drawn as if the ground had not sunk. ",
                                 shapes.at(static_cast<std::size_t>(problem.fill->footprint.shape)));
  }
  if (problem.grows()) figure.caption += "The top layer is drawn whole, as laid. ";
  if (problem.plan.drain) figure.caption += "The spacing of the drains is not to scale. ";
  figure.caption += "The two scales differ.";
  return figure;
}

}  // namespace oedo::report
