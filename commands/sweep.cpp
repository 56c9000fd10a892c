#include "commands/sweep.hpp"

#include <fmt/format.h>

#include "formats/sweep/journal.hpp"
#include "formats/sweep/plan.hpp"
#include "report/run/run.hpp"
#include "report/studies/studies.hpp"
#include "solver/engine.hpp"
#include "text/errors.hpp"

namespace oedo::commands {
namespace {

using studies::SweepPlan;
using studies::SweepRow;

constexpr Option vary_option{"vary", "KEY=VALUES",
                             "a list a,b,c; n even values a..b:n; or a..b:n:log. May be repeated, for a grid", true};
constexpr Option cases_option{"cases", "FILE", "a CSV with keys in its first row and a case in each other"};
constexpr Option samples_option{"samples", "N", "a Latin hypercube of N cases, over ranges a..b or a..b:log"};
constexpr Option seed_option{"seed", "N", "of the hypercube (default: 1)"};

SweepPlan read_plan(Arguments& arguments) {
  const Words variations = arguments.all(vary_option);
  const Input* file = arguments.find(cases_option);
  const auto samples = arguments.one(samples_option);
  if (variations.empty() == (file == nullptr) || (file != nullptr && samples))
    throw InputError("give either ⟦--vary⟧, as in ⟦--vary soil.Cc=0.8,1.0,1.2⟧, or ⟦--cases⟧ alone.");
  if (arguments.one(seed_option) && !samples) throw InputError("⟦--seed⟧ is for a hypercube. Add ⟦--samples⟧.");
  if (file != nullptr) return plan_table(arguments.read_text(*file));
  if (!samples) return plan_grid(variations);
  return plan_samples(variations, read_count(samples_option, *samples, {2, studies::most_sweep_cases}),
                      read_count(seed_option, arguments.one(seed_option).value_or("1"), {0, 1e15}));
}

/// Some cases may be invalid. If none of a thousand spread over the plan is valid, the fault is the plan's.
Case first_valid_case(const Text& text, const Words& settings, const SweepPlan& plan) {
  std::string fault;
  for (std::size_t attempt = 0; attempt < std::min<std::size_t>(plan.count, 1000); ++attempt) {
    try {
      return read_case(
          text, variant_settings(settings, plan, plan.count <= 1000 ? attempt : attempt * 1'000'003 % plan.count));
    } catch (const InputError& error) {
      if (fault.empty()) fault = error.what();
    }
  }
  throw InputError("no case of the sweep is valid. In the first: " + fault);
}

/// The processes of an MPI launcher, each of which takes its own cases.
class Team {
 public:
  Team() = default;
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

/// All that the results depend on.
std::string identity_of(const SweepRequest& request) {
  const SweepPlan& plan = request.plan;
  std::string identity = fmt::format("{}\n{}\n{}\n{}\n{}", OEDO_VERSION, request.text.content,
                                     fmt::join(request.settings, "\n"), fmt::join(plan.keys, "\n"), plan.count);
  for (const Words& values : plan.values) identity += fmt::format("\n{}", fmt::join(values, "\t"));
  return identity;
}

Task read(Arguments& arguments) {
  SweepRequest request{arguments.read_text(arguments.operands.front()), arguments.all(set_option), read_plan(arguments),
                       arguments.jobs()};
  return {.perform =
              [request = std::move(request)](const Circumstances& now) mutable {
                request.journal = now.folder;
                return sweep(std::move(request), now.monitor);
              },
          .file_names = {"sweep.csv"},
          .default_folder = default_output_folder(arguments.operands.front().word),
          .survives_a_stop = true};
}

}  // namespace

std::unique_ptr<SweepResult> sweep(SweepRequest request, const Monitor& monitor) {
  Case input = first_valid_case(request.text, request.settings, request.plan);
  input.warnings.clear();  // Each row has its own.
  const Team team = request.journal ? Team(input.problem.engine) : Team();
  if (team.size > 1 && !request.jobs) request.jobs = 1;
  const studies::Workers workers = make_workers(request.jobs, Engine::column, monitor);
  std::optional<SweepJournal> journal;
  // The resolved case has the values that a soil takes from another file.
  if (request.journal) journal.emplace(*request.journal, identity_of(request) + input.resolved, team.rank);

  auto result = std::make_unique<SweepResult>();
  const SweepPlan& plan = result->plan = std::move(request.plan);
  std::vector<SweepRow>& rows = result->rows = std::vector<SweepRow>(plan.count);
  result->has_journal = journal.has_value();
  if (journal) journal->read(rows);
  team.wait();
  std::vector<std::size_t> own;
  for (std::size_t i = team.rank; i < plan.count; i += team.size) {
    if (rows[i].status == SweepRow::Status::not_run) own.push_back(i);
  }
  const std::size_t kept = plan.count - count_of(rows, SweepRow::Status::not_run);
  if (kept > 0 && team.rank == 0 && monitor.notice)
    monitor.notice(fmt::format("Resuming: {} of {} cases were finished.", kept, plan.count));

  result->times = studies::sweep_times(input.problem, workers);
  studies::run_sweep({.times = result->times,
                      .variant =
                          [&](std::size_t index) {
                            Case variant = read_case(request.text, variant_settings(request.settings, plan, index));
                            return studies::Variant{std::move(variant.problem), std::move(variant.warnings)};
                          },
                      .describe_failure = describe_failure,
                      .finished =
                          [&](std::size_t index, const SweepRow& row) {
                            if (journal) journal->add(index, row);
                          }},
                     std::move(own), workers, rows);
  team.wait();
  if (journal && team.size > 1 && team.rank == 0) journal->read(rows);
  result->findings = sweep_findings(input, plan, result->times, rows);
  return result;
}

bool SweepResult::outdates(const std::string& name) const {
  return has_journal && name.starts_with(SweepJournal::prefix) && count_of(rows, SweepRow::Status::not_run) == 0;
}

Command sweep_command() {
  return {{"sweep",
           "run a case over many values of its keys",
           "CASE",
           1,
           1,
           {set_option, vary_option, cases_option, samples_option, seed_option, jobs_option}},
          read};
}

}  // namespace oedo::commands
