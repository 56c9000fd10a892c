#include "studies/forecast/site_model.hpp"

#include "models/lists.hpp"
#include "solver/hypothesis.hpp"
#include "solver/plan/vertical.hpp"
#include "studies/gauges.hpp"

namespace oedo::studies {
namespace {

/// The steps that this allows are far better than it promises, since every stage starts with short ones.
constexpr double rough_tolerance = 0.02;

/// The mesh is the coarsest that comes this close, as a share of the greatest settlement.
constexpr double mesh_share = 0.005;
constexpr std::size_t most_cells = 64;

void refuse_failure(const Solution& solution) {
  if (!solution.failure) return;
  throw Unsuitable(
      Note::error("case-stops", {{"stage", solution.failure->stage}, {"date", solution.failure->time, Measure::date}}));
}

}  // namespace

SiteModel::SiteModel(SiteMaker make, const Prior& prior, const Works& works, const lab::FieldRecord& record,
                     const Workers& workers)
    : make_(std::move(make)),
      prior_(prior),
      lifts_(works.lifts),
      gauges_(record.gauges),
      workers_(workers.alone()),
      doubts_sinking_(std::ranges::any_of(gauges_, [](const lab::Gauge& gauge) {
        return gauge.kind == lab::Gauge::Kind::piezometer && gauge.holds == lab::Gauge::Holds::perhaps_sinking;
      })) {
  const auto run = [&](Problem problem) {
    problem.tolerance = 1e-3;
    problem.output_times.clear();
    problem.survey = {};
    Solution solution = workers_.solve(problem);
    refuse_failure(solution);
    return std::move(solution.stages);
  };
  const std::vector<double> medians(dimensions());
  const std::optional<Problem> usual = make_(prior.numbers_of(prior.values(medians)));
  if (!usual) throw Unsuitable(Note::error("soft-ground-not-allowed"));
  Problem own = *usual;
  fixed_dates_ = std::ranges::any_of(own.stages, [](const Stage& one) { return one.until.any(); });
  for (const Stage& stage : own.stages) durations_.push_back(stage.duration);
  for (const StageResult& stage : fixed_dates_ ? run(own) : std::vector<StageResult>{})
    durations_[stage.end.stage - 1] = std::max(stage.end.stage_time, 1e-6);
  for (std::size_t i = 0; i < durations_.size(); ++i) own.stages[i].duration = durations_[i];
  measured_.emplace(record, own, works.are_own, works.start);

  given_ = this->make(medians, Hypothesis::b).value();
  changes_ = load_changes(given_, transformed(run(given_), [](const StageResult& stage) { return stage.end.fill; }));
  choose_mesh();
}

void SiteModel::choose_mesh() {
  std::vector<double> times;
  const double end = given_.longest_run();
  for (int i = 30; i >= 0; --i) times.push_back(end * std::pow(10, -i / 10.0));
  const Solution fine = solve_given(times);
  for (cells_ = 2; cells_ < most_cells; cells_ *= 2) {
    const Solution rough = solve_at(given_, times);
    double miss = rough.failure ? infinity : 0;
    for (std::size_t i = 0; i < rough.history.size(); ++i)
      miss = std::max(miss, std::abs(rough.history[i].settlement - fine.history[i].settlement));
    if (miss <= mesh_share * fine.largest_settlement) return;
  }
}

std::optional<Problem> SiteModel::make(const std::vector<double>& coordinates, Hypothesis hypothesis) const {
  std::optional<Problem> problem = make_(prior_.numbers_of(prior_.values(coordinates)));
  if (!problem) return problem;
  for (std::size_t i = 0; i < durations_.size(); ++i) {
    problem->stages[i].duration = durations_[i];
    problem->stages[i].until = {};
  }
  measured_->apply(*problem);
  for (const DatedLift& lift : lifts_) add_lift(problem->stages, lift);
  measured_->stop_pumps(problem->stages);
  for (Layer& layer : problem->layers) layer.name.clear();
  problem->reports_consolidation = false;
  apply_hypothesis(*problem, hypothesis);
  problem->output_times.clear();
  problem->residual_after.reset();
  problem->probes.clear();
  problem->survey = {};
  return problem;
}

Solution SiteModel::solve_at(Problem problem, std::span<const double> times) const {
  ++solves_;
  end_at(problem.stages, times.back() * (1 + 1e-12));
  problem.output_times.assign(times.begin(), times.end());
  problem.tolerance = cells_ > 0 ? rough_tolerance : 1e-3;
  // A soil far out in the prior may crawl, and is then given up.
  std::size_t steps_left = (5000 + 500 * problem.stages.size()) * (1 + problem.survey.named());
  if (cells_ == 0) return workers_.solve(problem);

  return solve(problem, {.fixed_cells = cells_,
                         .shortest_interest = problem.is_ground() ? day : 0,
                         .monitor = [&](const Progress&) { return --steps_left > 0; }});
}

std::optional<Curves> SiteModel::curves(const std::vector<double>& coordinates, Hypothesis hypothesis,
                                        std::span<const double> times, const Replan& replan) const {
  std::optional<Problem> problem = make(coordinates, hypothesis);
  if (!problem) return std::nullopt;
  if (replan) replan(problem->stages);
  if (std::ranges::any_of(gauges_, [&](const lab::Gauge& gauge) { return !!lack_of_place(gauge, *problem); }))
    return std::nullopt;
  auto readers = transformed(gauges_, [&](const lab::Gauge& gauge) {
    return place_gauge(gauge, *problem, includes_sinking(coordinates).value_or(false));
  });
  if (readers.empty()) readers.emplace_back(&Row::settlement);
  const Solution solution = solve_at(std::move(*problem), times);
  if (solution.failure || solution.history.size() < times.size()) return std::nullopt;

  return transformed(readers, [&](const GaugeReader& read) { return transformed(solution.history, read); });
}

double SiteModel::consolidation(const std::vector<double>& coordinates, Hypothesis hypothesis, double time) const {
  std::optional<Problem> problem = make(coordinates, hypothesis);
  if (!problem || !(time > 0)) return NAN;
  if (!gauges_.empty() && gauges_.front().position) move_to(*problem, *gauges_.front().position);
  problem->reports_consolidation = true;
  const Solution solution = solve_at(std::move(*problem), {&time, 1});
  const bool is_known = !solution.failure && !solution.history.empty() && !solution.history[0].consolidation.empty();
  return is_known ? solution.history[0].consolidation[0].by_pressure : NAN;
}

Solution SiteModel::solve_given(std::span<const double> times) const {
  Solution solution = solve_at(given_, times);
  refuse_failure(solution);
  return solution;
}

}  // namespace oedo::studies
