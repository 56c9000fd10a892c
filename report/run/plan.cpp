#include "report/run/plan.hpp"

#include <nlohmann/json.hpp>

#include "solver/plan/vertical.hpp"
#include "studies/plan_measures.hpp"

namespace oedo::report {
namespace {

/// A slope that is flatter than this, or a movement that is smaller [m], is not worth a sentence.
constexpr double flat = 1e-7;
constexpr double slight_movement = 5e-4;

struct PointResult {
  NamedPoint point;
  double settlement;
  double residual;
};

std::vector<PointResult> point_results(const Run& run) {
  const Survey& survey = run.input.problem.survey;
  const Solution& solution = run.solution;
  return transformed(indices_below(survey.points.size()), [&](std::size_t i) {
    const std::size_t which = survey.offsets.size() + i;
    return PointResult{survey.points[i], solution.stages.back().end.verticals[which],
                       solution.residual_verticals.empty() ? NAN : solution.residual_verticals[which]};
  });
}

void add_offset_answers(const Run& run, Phrases& answers) {
  const Problem& problem = run.input.problem;
  const SurveyLine& line = problem.survey.lines.front();
  const auto [slope, distance] = run.solution.survey.lines.front().slope;
  if (!(slope > flat)) return;
  const double base = problem.survey.slope_length;
  const double x = line.at(distance).x;
  answers.push_back(
      say("Over a base length of {}, the trough is steepest from {}{} to {}{}, at {}.", amount(base, unit::m),
          has_symmetrical_trough(problem) ? "" : "x = ", number_in(x - base / 2, unit::m),
          amount(x + base / 2, unit::m), has_symmetrical_trough(problem) ? " off the middle" : "", one_in(slope)));
}

void add_line_answers(const Run& run, std::size_t which, Phrases& answers) {
  const Survey& survey = run.input.problem.survey;
  const LineResult& result = run.solution.survey.lines[which];
  const auto measures = [&](const Peak& slope, const Peak& change) {
    const auto where = [&](const Peak& peak) { return place_text(survey.lines[which].at(peak.distance)); };
    Phrase text = say("the steepest slope is {} (at {})", one_in(slope.size), where(slope));
    if (change.size > flat)
      text += say(", and the greatest change of gradient is {} (at {})", amount(change.size, unit::percent, 3),
                  where(change));
    return text;
  };
  if (!(result.slope.size > flat)) return;
  answers.push_back(say(R"(Along "{}", over a base length of {}, {}.)", survey.lines[which].name,
                        amount(survey.slope_length, unit::m), measures(result.slope, result.gradient_change)));
  if (result.residual_slope.size > flat)
    answers.back() +=
        say(" For the residual settlement, {}.", measures(result.residual_slope, result.residual_gradient_change));
}

void add_pair_answers(const Run& run, Phrases& answers) {
  const Problem& problem = run.input.problem;
  const auto add = [&](const char* kind, auto difference, auto distortion) {
    const PointPair most = studies::greatest_pair(problem, run.solution, difference);
    const PointPair steepest = studies::greatest_pair(problem, run.solution, distortion);
    const auto names = [&](const PointPair& pair) {
      return say(R"(between "{}" and "{}")", problem.survey.points[pair.first].name,
                 problem.survey.points[pair.second].name);
    };
    if (!(distortion(steepest) > flat)) return;
    answers.push_back(
        say("The greatest {}differential settlement is {}, {}, and the greatest {}angular distortion is {}, {}.", kind,
            site_settlement_text(difference(most)), names(most), kind, one_in(distortion(steepest)), names(steepest)));
  };
  add(
      "", [](const PointPair& pair) { return std::abs(pair.differential); },
      [](const PointPair& pair) { return pair.distortion(); });
  add(
      "residual ", [](const PointPair& pair) { return std::abs(pair.residual_differential); },
      [](const PointPair& pair) { return pair.residual_distortion(); });
}

Json line_summary(const SurveyLine& line, const LineResult& result, bool has_residual) {
  constexpr std::array causes{"drains-end", "drained-layer-ends", "pit-wall"};
  Json entry{{"name", line.is_of_offsets ? "offsets" : line.name},
             {"from_m", {line.from.x, line.from.y}},
             {"to_m", {line.to.x, line.to.y}},
             {"verticals", result.stations.size()},
             {"steps", Json::array()}};
  const auto add = [&](const std::string& name, const Peak& peak) {
    entry[name] = peak.size;
    entry[name + "_distance_m"] = peak.distance;
    if (std::isnan(peak.size))
      entry[name + "_reason"] =
          "a vertical broke down, the run ended too soon, or the line has no stretch that is long enough";
  };
  add("steepest_slope", result.slope);
  if (!line.is_of_offsets) add("gradient_change", result.gradient_change);
  if (!line.is_of_offsets && has_residual) {
    add("residual_slope", result.residual_slope);
    add("residual_gradient_change", result.residual_gradient_change);
  }
  for (const auto& [cause, distance, size] : result.steps)
    entry["steps"].push_back(
        {{"cause", causes.at(static_cast<std::size_t>(cause))}, {"distance_m", distance}, {"size_m", size}});
  return entry;
}

/// The place, the last settlement and any residual one, of items that `station_of` turns into stations.
template <class Item, class StationOf>
void add_station_columns(const Run& run, TableOf<Item>& add, const StationOf& station_of) {
  add.numbers(
      "x_m", [=](const Item& item) { return station_of(item).position.x; }, 12);
  add.numbers(
      "y_m", [=](const Item& item) { return station_of(item).position.y; }, 12);
  add.numbers("settlement_m", [=](const Item& item) { return station_of(item).settlement(); });
  if (run.input.problem.residual_after)
    add.numbers("residual_settlement_m", [=](const Item& item) { return station_of(item).residual; });
  for (std::size_t i = 0; i < run.solution.survey.times.size(); ++i)
    add.numbers(fmt::format("date{}_settlement_m", i + 1),
                [=](const Item& item) { return station_of(item).settlements[i]; });
}

}  // namespace

Phrase place_text(PlanPoint place) {
  const auto coordinate = [](double metres) {
    return amount(std::round(100 * metres) / 100, unit::m, metres * metres < 1e6 ? 5 : 10);
  };
  return say("x = {}, y = {}", coordinate(place.x), coordinate(place.y));
}

std::string one_in(double slope) {
  return "1 in " + format_number(1 / slope, 3);
}

bool is_plan_site(const Problem& problem) {
  return !problem.loads.empty() || !problem.plan.boreholes.empty() || problem.position != PlanPoint{};
}

Phrases plan_answers(const Run& run) {
  const Problem& problem = run.input.problem;
  const Solution& solution = run.solution;
  const bool by_place = is_plan_site(problem) || problem.survey.is_in_plan();
  Phrases answers;
  if (const auto [most, place] = greatest_settlement(problem, solution);
      place != problem.position && most > slight_movement)
    answers.push_back(
        say("Of the verticals, that at {} settles most, by {}.", place_text(place), site_settlement_text(most)));
  if (const auto [least, place] = greatest_settlement(problem, solution, -1);
      place != problem.position && least < -slight_movement)
    answers.push_back(say("That at {} heaves most, by {}.", place_text(place), site_settlement_text(-least)));
  if (const auto [most, place] = greatest_residual(problem, solution); most > 0 && place != problem.position) {
    answers.push_back(
        by_place ? say("The greatest residual settlement is {}, at {}.", site_settlement_text(most), place_text(place))
                 : say("Off the middle it is greater, and reaches {} at {}.", site_settlement_text(most),
                       amount(place.x, unit::m)));
  }
  add_pair_answers(run, answers);
  for (std::size_t i = 0; i < solution.survey.lines.size(); ++i)
    problem.survey.lines[i].is_of_offsets ? add_offset_answers(run, answers) : add_line_answers(run, i, answers);
  return answers;
}

void add_plan_summary(const Run& run, Json& summary) {
  const Problem& problem = run.input.problem;
  const Survey& survey = problem.survey;
  const Solution& solution = run.solution;
  if (is_plan_site(problem)) summary["centre_m"] = {problem.position.x, problem.position.y};
  if (problem.influence_depth < infinity) summary["influence_depth_m"] = problem.influence_depth;
  if (survey.is_empty()) return;
  summary["solver"]["further_verticals"] = solution.survey.verticals;
  for (std::size_t i = 0; i < survey.offsets.size(); ++i) {
    summary["offsets"].push_back(
        {{"offset_m", survey.offsets[i]}, {"settlement_m", solution.stages.back().end.verticals[i]}});
    if (solution.residual_settlement) summary["offsets"][i]["residual_settlement_m"] = solution.residual_verticals[i];
  }
  for (const auto& [point, settlement, residual] : point_results(run)) {
    summary["points"].push_back(
        {{"name", point.name}, {"x_m", point.position.x}, {"y_m", point.position.y}, {"settlement_m", settlement}});
    if (solution.residual_settlement) summary["points"].back()["residual_settlement_m"] = residual;
  }
  if (solution.residual_settlement)
    summary["greatest_residual_settlement_m"] = greatest_residual(problem, solution).settlement;
  for (const auto& [name, value] : studies::plan_measures(problem))
    summary[name] = solution.failure ? NAN : value(problem, solution);
  if (!survey.lines.empty()) {
    summary["steepest_slope"] = greatest_on_lines(solution, &LineResult::slope).peak.size;
    summary["slope_length_m"] = survey.slope_length;
  }
  for (std::size_t i = 0; i < solution.survey.lines.size(); ++i)
    summary["lines"].push_back(
        line_summary(survey.lines[i], solution.survey.lines[i], problem.residual_after.has_value()));
  if (!solution.survey.lines.empty() || !solution.survey.grid.empty()) summary["dates_s"] = solution.survey.times;
}

std::vector<Table> plan_tables(const Run& run) {
  constexpr int digits = 7;
  const Problem& problem = run.input.problem;
  const SurveyResults& survey = run.solution.survey;
  if (run.solution.failure || !problem.survey.is_in_plan()) return {};
  const bool residual = problem.residual_after.has_value();

  TableOf<PointResult> points("points", point_results(run), digits);
  points.text("point", [](const PointResult& one) { return one.point.name; });
  points.numbers(
      "x_m", [](const PointResult& one) { return one.point.position.x; }, 12);
  points.numbers(
      "y_m", [](const PointResult& one) { return one.point.position.y; }, 12);
  points.numbers("settlement_m", &PointResult::settlement);
  if (residual) points.numbers("residual_settlement_m", &PointResult::residual);

  TableOf<PointPair> pairs("differential", point_pairs(problem, run.solution), digits);
  pairs.text("from", [&](const PointPair& pair) { return problem.survey.points[pair.first].name; });
  pairs.text("to", [&](const PointPair& pair) { return problem.survey.points[pair.second].name; });
  pairs.numbers("distance_m", &PointPair::distance);
  pairs.numbers("differential_settlement_m", &PointPair::differential);
  pairs.numbers("angular_distortion", &PointPair::distortion);
  if (residual) {
    pairs.numbers("residual_differential_settlement_m", &PointPair::residual_differential);
    pairs.numbers("residual_angular_distortion", &PointPair::residual_distortion);
  }

  using OnLine = std::pair<const SurveyLine*, const Station*>;
  std::vector<OnLine> stations;
  for (std::size_t i = 0; i < survey.lines.size(); ++i) {
    if (problem.survey.lines[i].is_of_offsets) continue;
    append(stations, transformed(survey.lines[i].stations, [&](const Station& one) {
             return OnLine{&problem.survey.lines[i], &one};
           }));
  }
  TableOf<OnLine> lines("lines", std::move(stations), digits);
  lines.text("line", [](const OnLine& one) { return one.first->name; });
  lines.numbers("distance_m", [](const OnLine& one) { return one.second->distance; });
  add_station_columns(run, lines, [](const OnLine& one) -> const Station& { return *one.second; });

  TableOf<const Station*> grid("grid", transformed(survey.grid, [](const Station& one) { return &one; }), digits);
  add_station_columns(run, grid, [](const Station* one) -> const Station& { return *one; });

  std::vector<Table> all{points.table, pairs.table, lines.table, grid.table};
  std::erase_if(all, [](const Table& table) { return table.rows == 0; });
  return all;
}

TextTable point_table(const Run& run) {
  const bool residual = run.solution.residual_settlement.has_value();
  TextTable table{
      {"Point", with_unit("x", unit::m), with_unit("y", unit::m), with_unit("Settlement", unit::m_of_settlement)}};
  if (residual) table[0].push_back(with_unit("Residual", unit::m_of_settlement));
  for (const PointResult& one : point_results(run)) {
    table.push_back({one.point.name, fixed(one.point.position.x, unit::m, 2), fixed(one.point.position.y, unit::m, 2),
                     fixed(one.settlement, unit::m_of_settlement, 3)});
    if (residual) table.back().push_back(fixed(one.residual, unit::m_of_settlement, 3));
  }
  return table;
}

}  // namespace oedo::report
