#include <cmath>

#include "report/run/run_figures.hpp"

// The plots of what only finite elements know.
namespace oedo::report {
namespace {

constexpr std::size_t most_fields = 9;
constexpr std::size_t most_contour_points = 64;  ///< Each way.
constexpr int arrows_across = 14;
constexpr int arrows_down = 9;

class Sections {
 public:
  explicit Sections(const Run& run)
      : run_(run),
        problem_(run.input.problem),
        grid_(run.solution.grid),
        length_(depth_unit(run)),
        shown_radii_(grid_.radii) {
    if (!problem_.has_finite_fill()) return;
    const double radius = problem_.fill->footprint.half_width;
    const double reach = radius + std::max(radius, 1.5 * problem_.height());
    shown_radii_.erase(std::upper_bound(shown_radii_.begin(), shown_radii_.end() - 1, reach) + 1, shown_radii_.end());
  }

  /// `value` takes a field and a place on its grid.
  template <class Value>
  [[nodiscard]] Figure contours(std::string title, const Label& label, Value value) const {
    // Contours need rising coordinates, so the second side of a border is moved a hair's breadth.
    const auto thin = [&](const std::vector<double>& places, std::vector<double>& shown) {
      std::vector<std::size_t> chosen = spread(places.size(), most_contour_points);
      for (const std::size_t i : chosen) {
        const double place = places[i] / length_.si.size;
        shown.push_back(shown.empty() ? place : std::max(place, shown.back() + 1e-7 * places.back() / length_.si.size));
      }
      return chosen;
    };
    Figure figure{std::move(title), "On the section as it was at the start. The two scales differ."};
    for (const Field* field : some_fields(run_, true)) {
      Surface surface{.label = label};
      const std::vector<std::size_t> columns = thin(shown_radii_, surface.x);
      for (const std::size_t row : thin(grid_.depths, surface.y)) {
        for (const std::size_t column : columns)
          surface.values.push_back(value(*field, row * grid_.radii.size() + column));
      }
      figure.plots.push_back(frame(*field));
      figure.plots.back().surface = std::move(surface);
    }
    return figure;
  }

  [[nodiscard]] Figure movement() const {
    Figure figure{"Displacement vectors",
                  "Each stroke runs from where the soil was, at its dot. The two scales differ."};
    for (const Field* field : some_fields(run_, false)) figure.plots.insert(figure.plots.begin(), strokes(*field));
    return figure;
  }

  [[nodiscard]] Figure lateral_profile() const {
    const bool at_toe = problem_.has_finite_fill();
    const UnitPair fine = unit::mm;
    const Axis outward{.label = with_unit("Outward movement", fine), .from_zero = true};
    const Plot axes = frame(run_.solution.fields.front());
    Plot plot{.name = "Movement", .x = at_toe ? outward : axes.x, .y = at_toe ? axes.y : outward, .ordered = true};
    const std::size_t width = grid_.radii.size();
    const std::size_t first = at_toe ? nearest(grid_.radii, problem_.fill->footprint.half_width)
                                     : nearest(grid_.depths, problem_.height() / 2) * width;
    for (const Field* field : some_fields(run_, false)) {
      Series& line = plot.series.emplace_back(Series{.name = field_time_name(run_, field->time)});
      for (const double place : at_toe ? grid_.depths : grid_.radii) {
        line.y.push_back(field->sides[first + line.x.size() * (at_toe ? width : 1)].radial_displacement / fine.si.size);
        line.x.push_back(place / length_.si.size);
      }
      if (at_toe) std::swap(line.x, line.y);
    }
    return {"Lateral movement",
            at_toe ? "Under the toe of the fill." : "Near the middle of the height.",
            {std::move(plot)}};
  }

  [[nodiscard]] Figure lateral_ratio() const {
    Series line{.name = "K0"};
    const std::vector<Row>& rows = run_.solution.dense_rows();
    for (const std::size_t i : spread(rows.size(), 600))
      add_point(line, rows[i].effective_stress, rows[i].horizontal_stress / rows[i].effective_stress);
    return {"Horizontal stress",
            problem_.has_finite_fill() ? "Means on the axis." : "Means over the initial volume.",
            {{.name = "K0",
              .x = {.label = with_unit("Effective stress σ′_{v}", unit::kPa)},
              .y = {.label = "K_{0} (σ′_{r} / σ′_{v})", .from_zero = true},
              .series = {std::move(line)}}}};
  }

 private:
  [[nodiscard]] Plot frame(const Field& field) const {
    return {.name = "At " + field_time_name(run_, field.time),
            .x = {.label = with_unit("Radius", length_), .from_zero = true},
            .y = {.label = with_unit("Initial depth", length_), .downward = true}};
  }

  /// On an even lattice, between the points of the grid. The longest stroke is about as long as the lattice's step.
  [[nodiscard]] Plot strokes(const Field& field) const {
    const auto between = [](const std::vector<double>& places, double at) {
      const auto i =
          static_cast<std::size_t>(std::upper_bound(places.begin() + 1, places.end() - 1, at) - places.begin() - 1);
      return std::pair(i, (at - places[i]) / (places[i + 1] - places[i]));
    };
    std::vector<std::array<double, 4>> arrows;
    double longest = 0;
    for (int j = 0; j < arrows_down; ++j) {
      for (int i = 0; i <= arrows_across; ++i) {
        auto& arrow = arrows.emplace_back(
            std::array<double, 4>{std::lerp(shown_radii_.front(), shown_radii_.back(), 1.0 * i / arrows_across),
                                  problem_.height() * j / arrows_down});
        const auto [column, across] = between(grid_.radii, arrow[0]);
        const auto [row, down] = between(grid_.depths, arrow[1]);
        for (std::size_t corner = 0; corner < 4; ++corner) {
          const double weight = (corner % 2 == 1 ? across : 1 - across) * (corner / 2 == 1 ? down : 1 - down);
          const std::size_t point = (row + corner / 2) * grid_.radii.size() + column + corner % 2;
          arrow[2] += weight * field.sides[point].radial_displacement;
          arrow[3] += weight * field.points[point].settlement;
        }
        longest = std::max(longest, std::hypot(arrow[2], arrow[3]));
      }
    }
    const double scale = longest > 0 ? round_to_digits(0.8 * problem_.height() / arrows_down / longest, 1) : 1;
    Series dots{.name = "At the start", .style = Series::Style::faint_points};
    Series lines{.name = "Movement × " + format_number(scale)};
    for (const auto& [radius, depth, outward, downward] : arrows) {
      add_point(dots, radius / length_.si.size, depth / length_.si.size);
      add_segment(lines, dots.x.back(), dots.y.back(), (radius + scale * outward) / length_.si.size,
                  (depth + scale * downward) / length_.si.size);
    }
    Plot plot = frame(field);
    plot.series = {std::move(lines), std::move(dots)};
    return plot;
  }

  const Run& run_;
  const Problem& problem_;
  const Grid& grid_;
  UnitPair length_;
  std::vector<double> shown_radii_;  ///< The ground around a fill is shown only as far as it moves much.
};

}  // namespace

std::vector<const Field*> some_fields(const Run& run, bool middle_first) {
  auto chosen = transformed(spread(run.solution.fields.size() - 1, most_fields),
                            [&](std::size_t i) { return &run.solution.fields[i + 1]; });
  if (middle_first) std::rotate(chosen.begin(), chosen.begin() + static_cast<long>(chosen.size() / 2), chosen.end());
  return chosen;
}

std::string field_time_name(const Run& run, double seconds) {
  const DisplayUnit unit = unit::of_times({seconds}, run.input.is_ground);
  return format_number(seconds / unit.size, 3) + " " + std::string(unit.name);
}

std::vector<Figure> section_figures(const Run& run) {
  if (run.input.problem.engine == Engine::column) return {};
  const Sections sections(run);
  const auto of_points = [](double PointValues::*quantity, double scale) {
    return [=](const Field& field, std::size_t point) { return scale * (field.points[point].*quantity); };
  };
  std::vector<Figure> figures{
      sections.contours("Excess pressure in the section", with_unit("u", unit::kPa),
                        of_points(&PointValues::excess_pressure, 1)),
      sections.contours("Effective stress in the section", with_unit("σ′", unit::kPa),
                        of_points(&PointValues::effective_stress, 1)),
      sections.contours("Strain in the section", "Strain (%)", of_points(&PointValues::strain, 100))};
  if (run.input.problem.engine != Engine::coupled) return figures;
  const auto radial = [](const Field& field, std::size_t point) { return field.sides[point].radial_stress; };
  figures.insert(figures.begin(), {sections.movement(), sections.lateral_profile(), sections.lateral_ratio()});
  figures.push_back(
      sections.contours("Radial effective stress in the section", with_unit("σ′_{r}", unit::kPa), radial));
  return figures;
}

}  // namespace oedo::report
