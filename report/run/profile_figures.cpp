#include <cmath>

#include "report/run/site_figures.hpp"
#include "solver/initial_state.hpp"

namespace oedo::report {
namespace {

constexpr std::size_t most_curves = 9;
constexpr std::size_t most_points = 600;

class Profiles {
 public:
  explicit Profiles(const Run& run)
      : run_(run),
        problem_(run.input.problem),
        grid_(run.solution.grid),
        length_(depth_unit(run)),
        through_(problem_.transducer()) {
    if (problem_.drain && problem_.drain->length < infinity) through_.depth = problem_.drain->length / 2;
  }

  [[nodiscard]] Figure isochrones(bool radial) const {
    Figure figure{radial ? "Isochrones along the radius" : "Isochrones", "Times count from the start of the stage."};
    if (problem_.drain)
      figure.caption +=
          radial ? " At a depth of " + amount(through_.depth, length_, 3) + "." : " Furthest from the drain.";
    if (radial ? !problem_.drain : problem_.drainage == Drainage::none && problem_.uniform_in_depth()) return figure;
    if (std::ranges::all_of(problem_.layers, &Layer::drained)) return figure;
    const Axis pressure{.label = with_unit("Excess pressure u", unit::kPa), .from_zero = true};
    for (const std::size_t i : spread(run_.solution.stages.size(), most_stages)) {
      const std::span<const Field> fields = isochrone_fields(i + 1);
      Plot plot{.name = "Stage " + stage_name(run_, i + 1),
                .x = radial ? radius_axis() : pressure,
                .y = radial ? pressure : depth_axis(),
                .ordered = true};
      for (const std::size_t j : spread(fields.size(), most_curves)) {
        plot.series.push_back(
            profile(field_time_name(run_, fields[j].stage_time), fields[j], &PointValues::excess_pressure, radial));
      }
      if (!fields.empty()) figure.plots.push_back(std::move(plot));
    }
    return figure;
  }

  [[nodiscard]] Figure stress_profile() const {
    Plot plot = stage_ends("Stress", with_unit("Effective stress σ′", unit::kPa), &PointValues::effective_stress);
    if (run_.input.is_ground && problem_.any_law(&compression::Traits::logarithmic))
      plot.series.push_back(preconsolidation());
    return {"Effective stress with depth", at_ends(), {std::move(plot)}};
  }

  [[nodiscard]] Figure site_stresses() const {
    const std::vector<Field>& fields = run_.solution.fields;
    const auto stresses = [&](Phrase name, const Field& field) {
      return profile(std::move(name), field, &PointValues::effective_stress, false);
    };
    const Series first = stresses("Initial σ′_{0}", fields.front());
    const Series last = stresses("Final σ′", fields.back());
    Series greatest = stresses("Greatest σ′", fields.back());
    for (const Field& field : fields) {
      const Series line = stresses("", field);
      for (std::size_t i = 0; i < line.x.size(); ++i) greatest.x[i] = std::max(greatest.x[i], line.x[i]);
    }
    // It is shown only where it can be told from the other two.
    const double visible = 0.03 * std::ranges::max(greatest.x);
    bool unloaded = false;
    for (std::size_t i = 0; i < last.x.size(); ++i)
      unloaded = unloaded || greatest.x[i] > std::max(first.x[i], last.x[i]) + visible;

    Plot plot{.name = "Stresses",
              .x = {.label = with_unit("Effective stress", unit::kPa), .from_zero = true},
              .y = depth_axis(),
              .series = {first, last}};
    std::string caption = fmt::format("At the start, and after {}.", field_time_name(run_, fields.back().time));
    if (problem_.any_law(&compression::Traits::logarithmic)) plot.series.push_back(preconsolidation());
    if (unloaded) {
      greatest.style = Series::Style::dashed;
      plot.series.push_back(std::move(greatest));
      caption += " The greatest is that of any saved time.";
    }
    if (problem_.has_finite_fill()) caption += " On the centre line.";
    if (problem_.drain) caption += " Furthest from the drain.";
    return {"Stresses before and after", caption, {std::move(plot)}, true};
  }

  [[nodiscard]] Figure strain_profile() const {
    Figure figure{"Compression with depth",
                  at_ends(),
                  {stage_ends("Strain", "Strain (%)", &PointValues::strain, 100),
                   stage_ends("Settlement", with_unit("Settlement", settlement_unit(run_)), &PointValues::settlement,
                              1 / length_.si.size)}};
    if (problem_.has_void_ratio())
      figure.plots.push_back(stage_ends("Void ratio", "Void ratio e", &PointValues::void_ratio));
    return figure;
  }

  /// The surface, from the drain outward.
  [[nodiscard]] Figure settlement_bowl() const {
    Plot plot{.name = "Bowl",
              .x = radius_axis(),
              .y = {.label = with_unit("Settlement", settlement_unit(run_)), .downward = true, .from_zero = true},
              .ordered = true};
    for (const Field* field : some_fields(run_, false)) {
      Series& line = plot.series.emplace_back(Series{.name = field_time_name(run_, field->time)});
      for (std::size_t i = 0; i < grid_.radii.size(); ++i)
        add_point(line, grid_.radii[i] / length_.si.size, field->points[i].settlement / length_.si.size);
    }
    return {"Settlement bowl", "Of the top face. Times count from the start of the run.", {std::move(plot)}};
  }

 private:
  /// On a site, the first moments of a stage are of no interest.
  [[nodiscard]] std::span<const Field> isochrone_fields(std::size_t stage) const {
    std::span<const Field> fields = of_stage(run_.solution.fields, stage);
    if (!run_.input.is_ground || fields.empty()) return fields;
    const double start = std::min(0.1 * day, fields.back().stage_time / 100);
    while (fields.front().stage_time < start) fields = fields.subspan(1);
    return fields;
  }

  [[nodiscard]] Series preconsolidation() const {
    const InitialState initial(problem_);
    Series yield{.name = "Initial σ′_{p}", .style = Series::Style::dashed};
    for (std::size_t layer = 0; layer < problem_.layers.size(); ++layer) {
      const bool has_yield = problem_.layers[layer].compression->traits().logarithmic;
      const int parts = problem_.layers.size() > 20 ? 1 : 40;
      for (int part = 0; part <= parts; ++part) {
        const double depth = std::lerp(initial.top(layer), initial.top(layer + 1), static_cast<double>(part) / parts);
        add_point(yield, has_yield ? initial.at(layer, depth).preconsolidation : NAN, depth / length_.si.size);
      }
    }
    return yield;
  }

  [[nodiscard]] Axis radius_axis() const { return {.label = with_unit("Radius", length_), .from_zero = true}; }
  [[nodiscard]] std::string at_ends() const {
    return problem_.free_strain() ? "At the ends of stages, furthest from the drain." : "At the ends of stages.";
  }
  [[nodiscard]] Axis depth_axis() const { return {.label = with_unit("Initial depth", length_), .downward = true}; }

  /// One quantity against depth, at the start and at the ends of the stages.
  [[nodiscard]] Plot stage_ends(Phrase name, Label label, double PointValues::*quantity, double scale = 1) const {
    Plot plot{.name = std::move(name), .x = {.label = std::move(label), .from_zero = true}, .y = depth_axis()};
    const auto add = [&](Phrase title, const Field& field) {
      Series& line = plot.series.emplace_back(profile(std::move(title), field, quantity, false));
      for (double& x : line.x) x *= scale;
    };
    add("Initial", run_.solution.fields.front());
    for (const std::size_t i : spread(run_.solution.stages.size(), 5)) {
      const std::span<const Field> fields = of_stage(run_.solution.fields, i + 1);
      if (!fields.empty()) add(field_time_name(run_, fields.back().time), fields.back());
    }
    return plot;
  }

  /// Along the depth or along the radius.
  [[nodiscard]] Series profile(Phrase name, const Field& field, double PointValues::*quantity, bool radial) const {
    const std::size_t width = std::max<std::size_t>(grid_.radii.size(), 1);
    const std::size_t first =
        radial ? nearest(grid_.depths, through_.depth) * width : nearest(grid_.radii, through_.radius.value_or(0));
    const std::vector<double>& places = radial ? grid_.radii : grid_.depths;
    Series line{.name = std::move(name)};
    for (const std::size_t i : spread(places.size(), most_points))
      add_point(line, field.points[first + i * (radial ? 1 : width)].*quantity, places[i] / length_.si.size);
    if (radial) std::swap(line.x, line.y);
    return line;
  }

  const Run& run_;
  const Problem& problem_;
  const Grid& grid_;
  UnitPair length_;
  Probe through_;  ///< The point that profiles pass through.
};

}  // namespace

Figure site_stress_profile(const Run& run) {
  return Profiles(run).site_stresses();
}

std::vector<Figure> profile_figures(const Run& run) {
  const Profiles profiles(run);
  std::vector<Figure> figures{profiles.isochrones(false), profiles.isochrones(true)};
  if (run.input.is_ground || run.input.problem.friction)
    figures.insert(figures.end(), {profiles.stress_profile(), profiles.strain_profile()});
  if (run.input.problem.free_strain()) figures.push_back(profiles.settlement_bowl());
  for (Figure& figure : section_figures(run)) figures.push_back(std::move(figure));
  return figures;
}

}  // namespace oedo::report
