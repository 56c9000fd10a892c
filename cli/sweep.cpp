#include "io/studies/sweep.hpp"

#include <fmt/format.h>

#include "cli/study.hpp"
#include "io/errors.hpp"
#include "solver/engine.hpp"

namespace oedo::cli {
namespace {

constexpr Option vary_option{"vary", "KEY=VALUES",
                             "a list a,b,c; n even values a..b:n; or a..b:n:log. May be repeated, for a grid", true};
constexpr Option cases_option{"cases", "FILE", "a CSV with keys in its first row and a case in each other"};
constexpr Option samples_option{"samples", "N", "a Latin hypercube of N cases, over ranges a..b or a..b:log"};
constexpr Option seed_option{"seed", "N", "of the hypercube (default: 1)"};

SweepPlan read_plan(const Arguments& arguments) {
  const Words variations = arguments.all(vary_option);
  const auto file = arguments.one(cases_option);
  const auto samples = arguments.one(samples_option);
  if (variations.empty() == !file || (file && samples))
    throw InputError("give either --vary, as in --vary soil.Cc=0.8,1.0,1.2, or --cases alone.");
  if (arguments.one(seed_option) && !samples) throw InputError("--seed is for a hypercube. Add --samples.");
  if (file) return plan_table(read_case_text(*file));
  if (!samples) return plan_grid(variations);
  return plan_samples(variations, read_count(samples_option, *samples, {2, most_sweep_cases}),
                      read_count(seed_option, arguments.one(seed_option).value_or("1"), {0, 1e15}));
}

/// Some cases may be invalid. If none of a thousand spread over the plan is valid, the fault is the plan's.
Case first_valid_case(const Text& text, const Words& settings, const SweepPlan& plan) {
  std::string fault;
  for (std::size_t attempt = 0; attempt < std::min<std::size_t>(plan.count, 1000); ++attempt) {
    try {
      return read_case(text, plan.settings(settings, plan.count <= 1000 ? attempt : attempt * 1'000'003 % plan.count));
    } catch (const InputError& error) {
      if (fault.empty()) fault = error.what();
    }
  }
  throw InputError("no case of the sweep is valid. In the first: " + fault);
}

/// The processes of an MPI launcher, each of which takes its own cases.
class Team {
 public:
  explicit Team(Engine engine) {
    const auto several = [](const char* name) {
      return std::getenv(name) != nullptr && std::atoi(std::getenv(name)) > 1;
    };
    if (engine == Engine::column && !several("OMPI_COMM_WORLD_SIZE") && !several("PMI_SIZE") &&
        !several("SLURM_STEP_NUM_TASKS"))
      return;
    module_ = &axisymmetric_module();
    module_->solve_alone();
    rank = static_cast<std::size_t>(module_->rank());
    size = static_cast<std::size_t>(module_->ranks());
  }
  void wait() const {
    if (size > 1) module_->wait_for_all();
  }

  std::size_t rank = 0;
  std::size_t size = 1;

 private:
  Module* module_ = nullptr;
};

}  // namespace

int sweep(const Words& words) {
  const auto arguments = parse_arguments(
      {"sweep",
       "CASE",
       1,
       1,
       "Runs a grid, a table or a Latin hypercube of variants of a case, on all cores, or on all ranks under mpirun.\n"
       "Writes sweep.csv, summary.json and report.html. Repeat an interrupted sweep to resume it.",
       {output_option, set_option, vary_option, cases_option, samples_option, seed_option, jobs_option},
       R"(  oedo example creep > creep.toml && oedo sweep creep.toml --vary soil.Cc=0.8,1.0,1.2 --vary soil.OCR=1..2:5)"
       "\n"
       R"(  oedo sweep creep.toml --samples 200 --vary soil.Cc=0.7..1.1 --vary "soil.permeability.kv=3e-10 m/s..3e-9 m/s:log")"},
      words);
  if (!arguments) return exit_done;

  const Text text = read_case_text(arguments->operands.front());
  const Words settings = arguments->all(set_option);
  const SweepPlan plan = read_plan(*arguments);
  Case input = first_valid_case(text, settings, plan);
  input.warnings.clear();  // Each row has its own.
  const Words tables = arguments->all(cases_option);
  const OutputFolder folder = study_folder(*arguments, {"sweep.csv"}, {tables.begin(), tables.end()});
  const Team team(input.problem.engine);
  ProgressBar bar;
  studies::Workers workers = make_workers(*arguments, Engine::column, bar);
  if (team.size > 1 && !arguments->one(jobs_option)) workers.jobs = 1;

  std::string identity = fmt::format("{}\n{}\n{}\n{}\n{}", OEDO_VERSION, text.content, fmt::join(settings, "\n"),
                                     fmt::join(plan.keys, "\n"), plan.count);
  for (const Words& values : plan.values) identity += fmt::format("\n{}", fmt::join(values, "\t"));
  SweepJournal journal(folder.path(), identity, team.rank);
  std::vector<SweepRow> rows(plan.count);
  journal.read(rows);
  team.wait();
  std::vector<std::size_t> own;
  for (std::size_t i = team.rank; i < plan.count; i += team.size) {
    if (rows[i].status == "not run") own.push_back(i);
  }
  const auto kept =
      std::count_if(rows.begin(), rows.end(), [](const SweepRow& row) { return row.status != "not run"; });
  if (kept > 0 && team.rank == 0) fmt::print(stderr, "Resuming: {} of {} cases were finished.\n", kept, plan.count);

  const std::vector<double> times = sweep_times(input.problem);
  catch_stop_signals();
  // The threads take the column engine's cases. The rest follow on this one.
  for (const Engine engine : {Engine::column, Engine::axisymmetric}) {
    workers.each(own.size(), [&](std::size_t task) {
      if (stop_was_asked()) return;
      const std::size_t index = own[task];
      try {
        Case variant = read_case(text, plan.settings(settings, index));
        if (variant.problem.engine != engine) return;
        rows[index] =
            sweep_row(std::move(variant), times, [](const Progress& /*progress*/) { return !stop_was_asked(); });
      } catch (const InputError& error) {
        rows[index] = {"invalid", error.what()};
      }
      if (rows[index].status != "not run") journal.add(index, rows[index]);
    });
    std::erase_if(own, [&](std::size_t index) { return rows[index].status != "not run"; });
    workers.jobs = 1;
  }
  bar.clear();
  team.wait();
  if (team.rank > 0) return exit_done;
  if (team.size > 1) journal.read(rows);
  const int status = deliver(sweep_findings(input, plan, times, rows), folder);
  if (std::none_of(rows.begin(), rows.end(), [](const SweepRow& row) { return row.status == "not run"; }))
    journal.remove();
  return status;
}

}  // namespace oedo::cli
