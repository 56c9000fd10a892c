#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "report/calculation/sheet.hpp"
#include "report/run/overlay.hpp"
#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"

namespace oedo {
namespace {

using namespace report;

class SpecimenFigures {
 public:
  explicit SpecimenFigures(const Run& run)
      : run_(run),
        problem_(run.input.problem),
        solution_(run.solution),
        rows_(run.solution.dense_rows()),
        length_(settlement_unit(run)),
        time_(time_unit(solution_.stages.back().end.time)) {
    for (const std::size_t i : spread(solution_.stages.size(), most_stages)) {
      if (of_stage(rows_, i + 1).empty()) continue;
      const bool is_step = problem_.stages[i].is_load_step();
      (is_step ? load_steps_ : continuous_).push_back(i + 1);
      const double before = start_of(i + 1).total_stress;
      if (!is_step || std::abs(solution_.stages[i].end.total_stress - before) <= 0.01 * before)
        smooth_.push_back(i + 1);
    }
  }

  [[nodiscard]] std::vector<Figure> all() const {
    std::vector<Figure> figures{compression_curve(), base_pressure(), pressure_ratio(), step_settlement(false),
                                step_settlement(true)};
    for (Figure& figure : profile_figures(run_)) figures.push_back(std::move(figure));
    figures.insert(figures.end(), {settlement_history(), stress_history()});
    for (Figure& figure : figures) std::ranges::for_each(figure.plots, thin_lines);
    return figures;
  }

 private:
  [[nodiscard]] const Row& start_of(std::size_t stage) const {
    return stage == 1 ? solution_.initial : solution_.stages[stage - 2].end;
  }
  [[nodiscard]] auto time() const {
    return [size = time_.size](const Row& row) { return row.time / size; };
  }
  [[nodiscard]] Axis time_axis() const { return {.label = with_unit("Time", time_), .from_zero = true}; }

  [[nodiscard]] Figure compression_curve() const {
    std::vector<Row> ends{solution_.initial};
    for (const StageResult& stage : solution_.stages) ends.push_back(stage.end);
    const auto plot = [&](Phrase name, Axis axis, auto y) {
      const auto style = continuous_.empty() ? Series::Style::line_and_points : Series::Style::points;
      Series path = series("Mean state", rows_, &Row::effective_stress, y);
      Series points = series("End of stage", ends, &Row::effective_stress, y, style);
      if (continuous_.empty()) {
        path.style = Series::Style::dashed;
        std::swap(path, points);
      }
      return Plot{.name = std::move(name),
                  .x = {.label = with_unit("Effective stress σ′", unit::kPa), .logarithmic = true},
                  .y = std::move(axis),
                  .series = {std::move(path), std::move(points)}};
    };
    Figure figure{"Compression curve", "Means over the initial volume."};
    if (problem_.friction) figure.caption += " Wall friction makes the mean stress differ from the applied one.";
    if (problem_.has_void_ratio())
      figure.plots.push_back(plot("Void ratio", {.label = "Void ratio e"}, &Row::void_ratio));
    figure.plots.push_back(
        plot("Strain", {.label = "Strain (%)", .downward = true}, [](const Row& row) { return 100 * row.strain; }));
    return figure;
  }

  /// The root-time plot opens on the primary consolidation, which creep would otherwise squeeze against the axis.
  [[nodiscard]] double primary_time(std::size_t stage) const {
    const StageResult& result = solution_.stages[stage - 1];
    return std::min(result.end.stage_time, 1.5 * result.end_of_primary.value_or(infinity));
  }

  [[nodiscard]] Plot step_plot(Phrase name, const std::vector<std::size_t>& stages, bool root) const {
    const DisplayUnit unit = problem_.height() < 0.5 ? DisplayUnit{"min", minute} : DisplayUnit{"d", day};
    Plot plot{
        .name = std::move(name),
        .x = {.label = root ? Label(fmt::format("√time (√{})", unit.name)) : with_unit("Time into the step", unit),
              .logarithmic = !root},
        .y = {.label = with_unit("Settlement in the step", length_), .downward = true, .from_zero = true},
        .ordered = true};
    for (const std::size_t stage : stages) {
      Series& line = plot.series.emplace_back(series(
          stage_name(run_, stage), of_stage(rows_, stage),
          [&](const Row& row) { return root ? std::sqrt(row.stage_time / unit.size) : row.stage_time / unit.size; },
          [&](const Row& row) { return (row.settlement - start_of(stage).settlement) / length_.si.size; }));
      if (!root) continue;
      line.x.insert(line.x.begin(), 0);
      line.y.insert(line.y.begin(), 0);
      plot.x.limit = std::max(plot.x.limit.value_or(0), std::sqrt(primary_time(stage) / unit.size));
    }
    return plot;
  }

  [[nodiscard]] Figure step_settlement(bool root) const {
    Figure figure{
        root ? "Settlement against root time" : "Settlement against log time",
        root ? "The view ends soon after primary consolidation does." : "Both count from the start of the step."};
    if (load_steps_.size() == 1)
      figure.caption = "Stage " + stage_name(run_, load_steps_.front()) + ". " + figure.caption;
    if (load_steps_.size() > 1) figure.plots.push_back(step_plot("All steps", load_steps_, root));
    for (const std::size_t stage : load_steps_)
      figure.plots.push_back(step_plot("Stage " + stage_name(run_, stage), {stage}, root));
    return figure;
  }

  /// A figure of the stages under continuous loading and the holds, against strain, time or stress as the reader
  /// chooses.
  template <class Y>
  [[nodiscard]] Figure continuous_figure(std::string title, Phrase caption, const Axis& axis, Y y) const {
    Figure figure{std::move(title), std::move(caption)};
    const auto add = [&](Phrase name, Axis x_axis, auto x) {
      Plot& plot = figure.plots.emplace_back(Plot{.name = std::move(name), .x = std::move(x_axis), .y = axis});
      plot.ordered = smooth_.size() > 7;
      for (const std::size_t stage : smooth_)
        plot.series.push_back(series("Stage " + stage_name(run_, stage), of_stage(rows_, stage), x, y));
    };
    if (continuous_.empty()) return figure;
    add("Against strain", {.label = "Strain (%)"}, [](const Row& row) { return 100 * row.strain; });
    add("Against time", time_axis(), time());
    add("Against stress", {.label = with_unit("Effective stress σ′", unit::kPa), .logarithmic = true},
        &Row::effective_stress);
    return figure;
  }

  [[nodiscard]] Figure base_pressure() const {
    const char* place = problem_.drainage == Drainage::both ? "At mid-height" : "At the sealed face";
    return continuous_figure("Base excess pressure",
                             fmt::format("{}{}.", place, problem_.drain ? ", furthest from the drain" : ""),
                             {.label = with_unit("u_{b}", unit::kPa), .from_zero = true}, &Row::base_excess_pressure);
  }

  [[nodiscard]] Figure pressure_ratio() const {
    Figure figure = continuous_figure("Pore-pressure ratio",
                                      "After ASTM D4186, the ratio should lie in the band at the end of loading.",
                                      {.label = "u_{b} / σ_{v} (%)", .from_zero = true},
                                      [](const Row& row) { return 100 * row.base_excess_pressure / row.total_stress; });
    for (Plot& plot : figure.plots) plot.band = {3, 15, "3 to 15 %"};
    return figure;
  }

  /// Against time and against log time, for the whole run.
  [[nodiscard]] Figure history(std::string title, const Axis& axis, std::vector<Series> lines) const {
    Plot linear{.name = "Time", .x = time_axis(), .y = axis, .series = std::move(lines)};
    Plot logarithmic = linear;
    logarithmic.name = "Log time";
    logarithmic.x.logarithmic = true;
    return {std::move(title), "The whole run.", {std::move(linear), std::move(logarithmic)}};
  }

  [[nodiscard]] Figure settlement_history() const {
    std::vector<Series> lines;
    const auto add = [&](Phrase name, auto metres) {
      lines.push_back(series(std::move(name), rows_, time(),
                             [&](const Row& row) { return std::invoke(metres, row) / length_.si.size; }));
    };
    add("Specimen", &Row::settlement);
    if (problem_.compliance > 0) add("Piston", &Row::piston_displacement);
    for (const std::size_t i : spread(problem_.probes.size(), most_probes)) {
      if (problem_.probes[i].depth < problem_.height())
        add(verbatim(run_.input.probe_names[i]), [i](const Row& row) { return row.probes[i].settlement; });
    }
    return history("Settlement history",
                   {.label = with_unit("Settlement", length_), .downward = true, .from_zero = true}, std::move(lines));
  }

  [[nodiscard]] Figure stress_history() const {
    std::vector<Series> lines;
    const auto add = [&](Phrase name, auto y) { lines.push_back(series(std::move(name), rows_, time(), y)); };
    add("Total stress", &Row::total_stress);
    if (problem_.friction) add("At the base", &Row::base_stress);
    add("Mean σ′", &Row::effective_stress);
    add("Base u", &Row::base_excess_pressure);
    for (const std::size_t i : spread(problem_.probes.size(), most_probes)) {
      add("u at " + verbatim(run_.input.probe_names[i]), [i](const Row& row) { return row.probes[i].excess_pressure; });
    }
    return history("Stress history", {.label = with_unit("Stress or pressure", unit::kPa), .from_zero = true},
                   std::move(lines));
  }

  const Run& run_;
  const Problem& problem_;
  const Solution& solution_;
  const std::vector<Row>& rows_;
  UnitPair length_;
  DisplayUnit time_;
  // The stages that are drawn, counted from 1.
  std::vector<std::size_t> load_steps_;
  std::vector<std::size_t> continuous_;
  std::vector<std::size_t> smooth_;  ///< Those, and the holds.
};

void add_specimen(const Run& run, Page& page) {
  const Row& end = run.solution.stages.back().end;
  page.paragraph(say("Simulated settlement: {}, a strain of {} %, after {}.", settlement_text(end.settlement),
                     format_number(100 * end.strain, 3), format_time(end.time)));
  for (const Phrase& warning : word(run.notes, Severity::warning)) page.warning(warning);
  page.figures(SpecimenFigures(run).all());
}

/// The answers, then the site that gives them, then what goes on within the ground.
void add_site(const Run& run, Page& page) {
  const Phrases sentences = site_answers(run);
  for (const Phrase& answer : run.input.problem.survey.is_in_plan() ? sentences : Phrases{join(sentences, " ")}) {
    if (!run.failure) page.paragraph(answer);
  }
  for (const Phrase& warning : word(run.notes, Severity::warning)) page.warning(warning);
  for (const Phrase& sentence : overlay_sentences(run)) page.paragraph(sentence);
  if (run.overlay) page.figures(overlay_figures(run));
  if (const TextTable points = point_table(run); points.size() > 1) page.table(points);
  std::vector<Figure> answers{plan_of_loads(run),     settlement_contours(run), residual_contours(run),
                              growing_deposit(run),   site_settlement(run),     point_settlements(run),
                              site_consolidation(run)};
  append(answers, line_figures(run));
  append(answers, {layer_settlements(run), site_stresses(run)});
  for (Figure& figure : answers) figure.tall = true;
  page.figures(std::move(answers));
  add_sections(sheet_results(run), page);
  page.divider("The site and its soils");
  page.figures({site_section(run), site_stress_profile(run)});
  page.table(soil_table(run));
  add_coefficients(run, page);
  add_strength(run, page);
  page.divider("Within the ground");
  page.figures(profile_figures(run));
}

TextTable initial_state_table(const Run& run) {
  const UnitPair length = depth_unit(run);
  TextTable table{{with_unit("Depth", length), with_unit("Effective stress", unit::kPa),
                   with_unit("Preconsolidation", unit::kPa), "Void ratio", with_unit("Vertical k", unit::m_per_s),
                   with_unit("Horizontal k", unit::m_per_s)}};
  for (const LayerState& layer : layer_states(run.input.problem)) {
    table.push_back({number_in(layer.depth, length), number_in(layer.stress, unit::kPa, 3),
                     number_in(layer.preconsolidation, unit::kPa, 3), fixed(layer.void_ratio, unit::none, 3),
                     number_in(layer.kv, unit::m_per_s, 3), number_in(layer.kh, unit::m_per_s, 3)});
  }
  return table;
}

}  // namespace

Page run_page(const Run& run, const Wording& wording) {
  Page page(run.input.title, wording);
  if (run.solution.failure) page.alarm("This run is incomplete. " + word(run.failure));
  (run.input.is_ground ? add_site : add_specimen)(run, page);
  if (run.solution.stages.size() > most_stages) {
    page.paragraph(fmt::format("The plots of single stages show {} of them, evenly spread.", most_stages));
  }
  page.heading("At the end of each stage");
  page.table(stage_table(run));
  page.heading("At the start, in the middle of each soil");
  page.table(initial_state_table(run));
  if (run.sheet) add_sections(sheet_working(run), page);
  page.heading("Assumptions, and how it was solved");
  for (const Phrase& note : word(run.notes, Severity::note)) page.paragraph(note);
  page.paragraph(describe_solve(run));
  page.listing("The case, with its defaults", run.input.resolved);
  return page;
}

}  // namespace oedo
