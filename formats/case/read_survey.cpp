#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "solver/plan/vertical.hpp"
#include "text/format.hpp"

// Which verticals of a site are wanted.
namespace oedo {
namespace {

/// Places that are further apart are more likely to be in two systems of coordinates than on one site [m].
constexpr double far_away = 1000;

/// How far beyond the loads the ground is shown.
double margin_of(const Problem& problem) {
  return std::max(problem.survey.slope_length, problem.height() / 2);
}

/// Under [fill] alone the trough is the same on both sides, so its line covers one.
void read_offsets(Section& output, Problem& problem) {
  output.limit(key::offsets, most_offsets);
  const std::vector<double>& offsets = problem.survey.offsets = output.numbers(key::offsets);
  if (std::adjacent_find(offsets.begin(), offsets.end(), std::greater_equal<>()) != offsets.end())
    output.refuse(key::offsets, "must rise. Sort them, and give each once.");
  if (problem.engine != Engine::column && offsets.front() < 0)
    output.refuse(key::offsets, "are radii on this engine. Give none below zero.");
  const auto [low, high] = plan_bounds(problem);
  const double y = problem.position.y;
  const double margin = margin_of(problem);
  problem.survey.lines.push_back(
      {{has_symmetrical_trough(problem) ? 0 : low.x - margin, y}, {high.x + margin, y}, "", true});
}

void read_points(Section& output, Survey& survey) {
  output.limit(key::points, most_points);
  for (const auto& [place, name] : output.rows(key::points, true)) {
    NamedPoint point{{place[0], place[1]}, name.empty() ? fmt::format("point{}", survey.points.size() + 1) : name};
    if (!is_name(point.name) || std::ranges::count(survey.points, point.name, &NamedPoint::name) > 0) {
      output.refuse(key::points, fmt::format("must give point {} a name of its own, of one line and 1 to 100 letters.",
                                             survey.points.size() + 1));
    }
    survey.points.push_back(std::move(point));
  }
}

/// Returns about how many verticals they need.
double read_lines(Section& root, Survey& survey) {
  constexpr double around_peaks = 30;
  root.limit(key::line, most_lines);
  double verticals = 0;
  std::vector<std::string> names;
  for (Section& section : root.sections(key::line, key::of_line)) {
    names.push_back(section.has(key::line_name) ? read_name(section, key::line_name, names, key::line)
                                                : fmt::format("line{}", names.size() + 1));
    survey.lines.push_back({read_place(section, key::line_from), read_place(section, key::line_to), names.back()});
    const double length = survey.lines.back().length();
    if (length < survey.slope_length * (1 - 1e-9)) {
      section.refuse_section(
          fmt::format("is {} long, and slopes are measured over {}. Lengthen it, or give a shorter "
                      "output.slope_length.",
                      format_length(length), format_length(survey.slope_length)));
    }
    verticals += 2 * length / survey.slope_length + around_peaks;
  }
  return verticals;
}

/// The ends of each axis, and its intervals.
std::array<std::array<double, 3>, 2> read_grid(Section grid, const Problem& problem) {
  const double spacing = grid.number(key::grid_spacing);
  auto [from, to] = plan_bounds(problem);
  const auto outward = [&](double place, double way) {
    return way * spacing * std::ceil((way * place + margin_of(problem)) / spacing);
  };
  from = {outward(from.x, -1), outward(from.y, -1)};
  to = {outward(to.x, 1), outward(to.y, 1)};
  if (grid.has(key::grid_from) || grid.has(key::grid_to)) {
    from = read_place(grid, key::grid_from);
    to = read_place(grid, key::grid_to);
  }
  if (std::min(std::abs(to.x - from.x), std::abs(to.y - from.y)) < key::any_width.low)
    grid.refuse(key::grid_to,
                "must differ from the other corner in both x and y. For one row of verticals, use a [[line]].");
  const auto axis = [&](double one, double other) {
    return std::array{std::min(one, other), std::max(one, other),
                      std::ceil(std::abs(other - one) / spacing * (1 - 1e-9))};
  };
  return {axis(from.x, to.x), axis(from.y, to.y)};
}

/// A place on one of the new loads.
PlanPoint loaded_place(const Problem& problem) {
  if (problem.plan.heaviest_load > 0) return problem.plan.heaviest_place;
  return problem.loads.front().footprint.inner_places().front();
}

/// The origin, unless the site is on a national grid.
PlanPoint usual_main_vertical(const Problem& problem) {
  const auto is_far = [](const Load& load) {
    const auto far = [](PlanPoint place) { return place.length() > far_away; };
    return !load.footprint.covers({}) && std::ranges::all_of(load.footprint.inner_places(), far);
  };
  return !problem.loads.empty() && !problem.has_finite_fill() && std::ranges::all_of(problem.loads, is_far)
             ? loaded_place(problem)
             : PlanPoint{};
}

void doubt_boreholes(Section& output, const Problem& problem) {
  const std::vector<Borehole>& boreholes = problem.plan.boreholes;
  if (boreholes.size() < 2) return;
  const double distance = std::ranges::min(
      transformed(boreholes, [&](const Borehole& one) { return (one.position - problem.position).length(); }));
  if (distance > far_away)
    output.note(key::main_vertical, Note::warning("boreholes-far-away", {{"distance", distance, Measure::length}}));
}

void read_main_vertical(Section& output, Problem& problem) {
  const PlanPoint position =
      output.has(key::main_vertical) ? read_place(output, key::main_vertical) : usual_main_vertical(problem);
  if (problem.has_vacuum() && !is_in_drain_zone(problem, position)) {
    output.refuse_section(fmt::format(
        R"(has its main vertical at x = {:g} m, y = {:g} m, which the vacuum does not reach. Put it among the drains, )"
        R"(as in centre = ["10 m", "5 m"].)",
        position.x, position.y));
  }
  move_to(problem, position);
}

void doubt_main_vertical(Section& output, const Problem& problem) {
  const auto is_over_it = [&](const Load& load) { return load.footprint.covers(problem.position); };
  const auto is_new = [&](const Load& load) { return load.existing == 0 && is_over_it(load); };
  if (problem.loads.empty() || std::ranges::any_of(problem.loads, is_new) ||
      (problem.fill && problem.fill->footprint.covers(problem.position)))
    return;
  const bool ends_stages = std::ranges::any_of(problem.stages, [](const Stage& stage) { return stage.until.any(); });
  const bool misleads = ends_stages || (problem.survey.is_empty() && std::ranges::none_of(problem.loads, is_over_it));
  output.note(key::main_vertical,
              (misleads ? Note::warning : Note::info)("main-vertical-beside-loads",
                                                      {{"x", problem.position.x, Measure::length},
                                                       {"y", problem.position.y, Measure::length},
                                                       {"loaded_x", loaded_place(problem).x, Measure::length},
                                                       {"loaded_y", loaded_place(problem).y, Measure::length}}));
}

}  // namespace

void read_survey(Section& root, Section& output, Problem& problem) {
  Survey& survey = problem.survey;
  if (!problem.varies_in_plan()) {
    const char* remedy =
        "needs a [fill] with a base_width or a base_radius, a [[load]] or boreholes. Under a wide load every vertical "
        "is alike.";
    for (const Key* key : {&key::offsets, &key::points, &key::grid, &key::main_vertical}) {
      if (output.has(*key)) output.refuse(*key, remedy);
    }
    if (root.has(key::line)) root.sections(key::line, key::of_line).front().refuse_section(remedy);
    return;
  }
  read_main_vertical(output, problem);
  survey.slope_length = output.optional_number(key::slope_length).value_or(survey.slope_length);
  if (output.has(key::offsets)) read_offsets(output, problem);
  if (output.has(key::points)) read_points(output, survey);
  double verticals = static_cast<double>(survey.named()) + (root.has(key::line) ? read_lines(root, survey) : 0);
  std::array<std::array<double, 3>, 2> axes{};
  if (output.has(key::grid)) {
    axes = read_grid(output.section(key::grid, key::of_grid), problem);
    verticals += (axes[0][2] + 1) * (axes[1][2] + 1);
  }
  const auto loads = static_cast<double>(problem.loads.size() + (problem.fill ? 1 : 0));
  if (verticals > most_verticals || verticals * loads > most_load_verticals) {
    output.refuse_section(
        fmt::format("asks for {:.0f} verticals under {:.0f} loads. There may be at most {} verticals, and loads times "
                    "verticals may be at "
                    "most {}. Widen the grid's spacing, lengthen slope_length, or join some loads.",
                    verticals, loads, most_verticals, most_load_verticals));
  }
  for (std::size_t way = 0; way < 2 && output.has(key::grid); ++way) {
    const auto [low, high, intervals] = axes.at(way);
    for (double i = 0; i <= intervals; ++i)
      (way == 0 ? survey.grid_x : survey.grid_y).push_back(low + (high - low) * i / intervals);
  }
  doubt_main_vertical(output, problem);
  doubt_boreholes(output, problem);
}

}  // namespace oedo
