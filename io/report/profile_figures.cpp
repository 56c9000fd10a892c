#include <cmath>

#include "io/report/run_figures.hpp"
#include "solver/initial_state.hpp"

namespace oedo::report {
namespace {

constexpr std::size_t most_curves = 9;
constexpr std::size_t most_points = 600;

std::size_t nearest(const std::vector<double>& places, double place) {
  const auto closer = [&](double a, double b) { return std::abs(a - place) < std::abs(b - place); };
  return static_cast<std::size_t>(std::min_element(places.begin(), places.end(), closer) - places.begin());
}

class Profiles {
 public:
  explicit Profiles(const Run& run)
      : run_(run),
        problem_(run.input.problem),
        grid_(run.solution.grid),
        length_(length_unit(problem_.height())),
        through_(problem_.transducer()) {
    if (problem_.drain && problem_.drain->length < infinity) through_.depth = problem_.drain->length / 2;
  }

  [[nodiscard]] Figure isochrones(bool radial) const {
    Figure figure{radial ? "Isochrones along the radius" : "Isochrones", "Times count from the start of the stage."};
    if (problem_.drain)
      figure.caption += radial ? " At a depth of " + format_length(through_.depth) + "." : " Furthest from the drain.";
    if (radial ? !problem_.drain : problem_.drainage == Drainage::none && problem_.uniform_in_depth()) return figure;
    const Axis pressure{.label = "Excess pressure u (kPa)", .from_zero = true};
    for (const std::size_t i : spread(run_.solution.stages.size(), most_stages)) {
      const std::span<const Field> fields = of_stage(run_.solution.fields, i + 1);
      Plot plot{.name = "Stage " + stage_name(run_, i + 1),
                .x = radial ? Axis{.label = with_unit("Radius", length_), .from_zero = true} : pressure,
                .y = radial ? pressure : depth_axis(),
                .ordered = true};
      for (const std::size_t j : spread(fields.size(), most_curves)) {
        plot.series.push_back(
            profile(format_time(fields[j].stage_time), fields[j], &PointValues::excess_pressure, radial));
      }
      if (!fields.empty()) figure.plots.push_back(std::move(plot));
    }
    return figure;
  }

  [[nodiscard]] Figure stress_profile() const {
    Plot plot = stage_ends("Stress", "Effective stress σ′ (kPa)", &PointValues::effective_stress);
    const InitialState initial(problem_);
    Series yield{.name = "Initial σ′_{p}", .style = Series::Style::dashed};
    for (std::size_t layer = 0; layer < problem_.layers.size(); ++layer) {
      const int parts = problem_.layers.size() > 20 ? 1 : 40;
      for (int part = 0; part <= parts; ++part) {
        const double depth = std::lerp(initial.top(layer), initial.top(layer + 1), static_cast<double>(part) / parts);
        yield.x.push_back(
            problem_.layers[layer].compression->traits().logarithmic ? initial.at(layer, depth).preconsolidation : NAN);
        yield.y.push_back(depth / length_.size);
      }
    }
    if (run_.input.is_ground && problem_.any_law(&compression::Traits::logarithmic))
      plot.series.push_back(std::move(yield));
    return {"Effective stress with depth", "At the ends of stages.", {std::move(plot)}};
  }

  [[nodiscard]] Figure strain_profile() const {
    Figure figure{
        "Compression with depth",
        "At the ends of stages.",
        {stage_ends("Strain", "Strain (%)", &PointValues::strain, 100),
         stage_ends("Settlement", with_unit("Settlement", length_), &PointValues::settlement, 1 / length_.size)}};
    if (problem_.has_void_ratio())
      figure.plots.push_back(stage_ends("Void ratio", "Void ratio e", &PointValues::void_ratio));
    return figure;
  }

 private:
  [[nodiscard]] Axis depth_axis() const { return {.label = with_unit("Initial depth", length_), .downward = true}; }

  /// One quantity against depth, at the start and at the ends of the stages.
  [[nodiscard]] Plot stage_ends(std::string name, std::string label, double PointValues::*quantity,
                                double scale = 1) const {
    Plot plot{.name = std::move(name), .x = {.label = std::move(label), .from_zero = true}, .y = depth_axis()};
    const auto add = [&](std::string title, const Field& field) {
      Series& line = plot.series.emplace_back(profile(std::move(title), field, quantity, false));
      for (double& x : line.x) x *= scale;
    };
    add("Initial", run_.solution.fields.front());
    for (const std::size_t i : spread(run_.solution.stages.size(), 5)) {
      const std::span<const Field> fields = of_stage(run_.solution.fields, i + 1);
      if (!fields.empty()) add(format_time(fields.back().time), fields.back());
    }
    return plot;
  }

  /// Along the depth or along the radius.
  [[nodiscard]] Series profile(std::string name, const Field& field, double PointValues::*quantity, bool radial) const {
    const std::size_t width = std::max<std::size_t>(grid_.radii.size(), 1);
    const std::size_t first =
        radial ? nearest(grid_.depths, through_.depth) * width : nearest(grid_.radii, through_.radius.value_or(0));
    const std::vector<double>& places = radial ? grid_.radii : grid_.depths;
    Series line{.name = std::move(name)};
    for (const std::size_t i : spread(places.size(), most_points)) {
      line.x.push_back(field.points[first + i * (radial ? 1 : width)].*quantity);
      line.y.push_back(places[i] / length_.size);
    }
    if (radial) std::swap(line.x, line.y);
    return line;
  }

  const Run& run_;
  const Problem& problem_;
  const Grid& grid_;
  DisplayUnit length_;
  Probe through_;  ///< The point that profiles pass through.
};

}  // namespace

std::vector<Figure> profile_figures(const Run& run) {
  const Profiles profiles(run);
  std::vector<Figure> figures{profiles.isochrones(false), profiles.isochrones(true)};
  if (run.input.is_ground || run.input.problem.friction)
    figures.insert(figures.end(), {profiles.stress_profile(), profiles.strain_profile()});
  return figures;
}

}  // namespace oedo::report
