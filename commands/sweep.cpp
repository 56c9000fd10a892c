#include <fmt/format.h>

#include "commands/command.hpp"
#include "commands/lab_options.hpp"
#include "commands/team.hpp"
#include "formats/sweep/journal.hpp"
#include "formats/sweep/plan.hpp"
#include "report/studies/sweep.hpp"
#include "solver/hypothesis.hpp"
#include "studies/find.hpp"

namespace oedo::commands {
namespace {

using studies::SweepPlan;
using studies::SweepRow;

constexpr Option vary_option{"vary", "KEY=VALUES",
                             "a list a,b,c; n even values a..b:n; or a..b:n:log. May be repeated, for a grid", true};
constexpr Option cases_option{"cases", "FILE", "a table with keys in its first row and a case in each other"};
constexpr Option samples_option{"samples", "N", "a Latin hypercube of N cases, over ranges a..b or a..b:log"};
constexpr Option hypercube_seed_option{"seed", "N", "of the hypercube (default: 1)"};
constexpr Option find_option{
    "find", "KEY[=A..B]", "solve for the value of this key that meets the target, in a range or near the case's own"};
constexpr Option target_option{"target", "RESULT<VALUE",
                               "a column of sweep.csv, then =, <, <=, > or >=, then a value with its unit"};

struct SweepRequest {
  Text text{};
  Settings settings{};
  studies::SweepPlan plan{};
  std::optional<std::size_t> jobs{};
  /// A folder in which to keep the finished rows, so that the sweep can be resumed, or shared among MPI processes.
  std::optional<std::filesystem::path> journal{};
  std::optional<studies::Search> search{};  ///< Made for each case of the plan.
  std::string target{};                     ///< Of the search, in the user's words.
};

struct SweepResult final : StudyResult {
  void tidy_up() const override {
    std::error_code ignored;
    for (const std::filesystem::path& path : spent_journals) std::filesystem::remove(path, ignored);
  }

  studies::SweepPlan plan{};
  studies::SweepLayout layout{};
  std::vector<studies::SweepRow> rows{};
  std::vector<std::filesystem::path> spent_journals{};  ///< Of a sweep that is complete.
};

SweepPlan read_plan(Arguments& arguments) {
  const Words variations = arguments.all(vary_option);
  const Input* file = arguments.find(cases_option);
  const auto samples = arguments.one(samples_option);
  if (arguments.has(find_option) && variations.empty() && file == nullptr && !samples &&
      !arguments.has(hypercube_seed_option))
    return {.count = 1};
  if (variations.empty() == (file == nullptr) || (file != nullptr && samples))
    throw InputError("give either ⟦--vary⟧, as in ⟦--vary soil.Cc=0.8,1.0,1.2⟧, or ⟦--cases⟧ alone, or ⟦--find⟧.");
  if (arguments.has(hypercube_seed_option) && !samples)
    throw InputError("⟦--seed⟧ is for a hypercube. Add ⟦--samples⟧.");
  if (file != nullptr) return plan_table(name_of(*file, "cases"), bytes_of(arguments, *file));
  if (!samples) return plan_grid(variations);
  return plan_samples(variations, read_count(samples_option, *samples, {2, studies::most_sweep_cases}),
                      arguments.count(hypercube_seed_option, {0, 1e15}).value_or(1));
}

Settings with_value(Settings settings, const studies::Search& search, double value) {
  settings.push_back(search.key + "=" + search.text(value));
  return settings;
}

/// Some cases may be invalid. If none of a thousand spread over the plan is valid, the fault is the plan's.
Case first_valid_case(const SweepRequest& request) {
  const SweepPlan& plan = request.plan;
  const std::size_t values = request.search ? request.search->scan.size() : 0;
  std::string fault;
  for (std::size_t attempt = 0; attempt < std::min<std::size_t>(plan.count, 1000); ++attempt) {
    const Settings settings =
        variant_settings(request.settings, plan, plan.count <= 1000 ? attempt : attempt * 1'000'003 % plan.count);
    for (std::size_t i = 0; i < std::max<std::size_t>(values, 1); ++i) {
      try {
        return read_case(request.text,
                         values > 0 ? with_value(settings, *request.search, request.search->scan[i]) : settings);
      } catch (const InputError& error) {
        if (fault.empty()) fault = error.what();
      }
    }
  }
  throw InputError("no case of the sweep is valid. In the first: " + fault);
}

studies::Variant read_variant(const Text& text, const Settings& settings) {
  Case variant = read_case_to_solve(text, settings);
  return {std::move(variant.problem), std::move(variant.notes)};
}

/// As run_sweep(), with a search for each row. The threads share the rows, or the first trials if there is one row.
void run_searches(const SweepRequest& request, const studies::Sweep& sweep, const std::vector<std::size_t>& indices,
                  const studies::Workers& workers, std::vector<SweepRow>& rows) try {
  const studies::Workers inner = indices.size() == 1 ? workers : workers.alone();
  workers.each(indices.size(), [&](std::size_t task) {
    const Settings settings = variant_settings(request.settings, request.plan, indices[task]);
    const auto solve = [&](double value) -> SweepRow {
      try {
        return solve_variant(sweep, read_variant(request.text, with_value(settings, *request.search, value)), workers);
      } catch (const InputError& error) {
        return studies::invalid_row(error);
      }
    };
    rows[indices[task]] = studies::find(*request.search, solve, inner);
    sweep.finished(indices[task], rows[indices[task]]);
  });
} catch (const studies::Interrupted&) {
  // What is finished is worth having.
}

/// The finite elements take one solve at a time, so a search that might use them has one thread.
Engine slowest_engine(const SweepRequest& request, const Case& input) {
  if (!request.search) return Engine::column;
  const Words& keys = request.plan.keys;
  const bool varies = std::ranges::count(keys, "solver") + std::ranges::count(keys, "solver.engine") > 0;
  return varies ? Engine::axisymmetric : input.problem.engine;
}

/// A single search shows the case with its answer in it.
Findings findings_of(const SweepRequest& request, Case input, const SweepResult& result) {
  const SweepResults results{result.plan, result.layout, result.rows};
  if (!request.search) return sweep_findings(input, results);
  const studies::Search& search = *request.search;
  if (const auto answer = judge(search, result.rows.front().trials).answer) {
    input.resolved = read_case(request.text, with_value(variant_settings(request.settings, result.plan, 0), search,
                                                        answer->safe.value))
                         .resolved;
  }
  return search_findings(input, results, search);
}

/// All that the results depend on.
std::string identity_of(const SweepRequest& request) {
  const SweepPlan& plan = request.plan;
  std::string identity = fmt::format("{}\n{}\n{}\n{}\n{}", OEDO_VERSION, request.text.content,
                                     fmt::join(request.settings, "\n"), fmt::join(plan.keys, "\n"), plan.count);
  for (const Words& values : plan.values) identity += fmt::format("\n{}", fmt::join(values, "\t"));
  if (const std::optional<studies::Search>& search = request.search) {
    identity += fmt::format("\n{} {} {} {} {}", search->key, fmt::join(search->scan, " "), search->unit,
                            search->preferred, request.target);
  }
  return identity;
}

/// A sweep that is stopped returns what it has. Throws InputError if no case of it is valid.
std::unique_ptr<SweepResult> sweep(SweepRequest request, const Monitor& monitor) {
  Case input = first_valid_case(request);
  input.notes.clear();  // Each row has its own.
  auto result = std::make_unique<SweepResult>();
  result->layout = studies::SweepLayout(input.problem);
  Words keys = request.plan.keys;
  if (request.search) {
    keys.push_back(request.search->key);
    if (request.search->scan.empty()) start_search(*request.search, input);
    request.search->target = read_target(request.target, result->layout.columns());
  }
  refuse_repeated_keys(keys, input);
  const Team team = request.journal ? Team(input.problem.engine) : Team();
  if (team.size > 1 && !request.jobs) request.jobs = 1;
  const studies::Workers workers = make_workers(request.jobs, slowest_engine(request, input), monitor);
  std::optional<SweepJournal> journal;
  // The resolved case has the values that a soil takes from another file.
  std::string identity = identity_of(request) + input.resolved;
  // Rows of the former Hypothesis A must not be resumed beside those of the present one.
  if (uses_hypothesis(input.problem, Hypothesis::a) || request.plan.varies_creep()) identity += "A as a law";
  if (request.journal) journal.emplace(*request.journal, identity, team.rank);

  const SweepPlan& plan = request.plan;
  std::vector<SweepRow>& rows = result->rows = std::vector<SweepRow>(plan.count);
  if (journal) journal->read(rows);
  team.wait();
  std::vector<std::size_t> own;
  for (std::size_t i = team.rank; i < plan.count; i += team.size) {
    // An earlier release kept no degrees of consolidation in its journal.
    const bool is_partial = result->layout.degrees > 0 && !rows[i].values.empty() && rows[i].degrees.empty();
    if (rows[i].status == SweepRow::Status::not_run || is_partial) own.push_back(i);
  }
  const std::size_t kept = plan.count - count_of(rows, SweepRow::Status::not_run);
  if (kept > 0 && team.rank == 0 && monitor.notice)
    monitor.notice(fmt::format("Resuming: {} of {} cases were finished.", kept, plan.count));

  // A search solves the case just as `run` does, so that a run of its answer meets the target too.
  if (!request.search) result->layout.spread_times(input.problem, workers);
  const auto variant = [&](std::size_t i) {
    return read_variant(request.text, variant_settings(request.settings, plan, i));
  };
  const auto record = [&](std::size_t index, const SweepRow& row) {
    if (journal) journal->add(index, row);
  };
  const studies::Sweep sweep{.layout = result->layout, .variant = variant, .finished = record};
  if (request.search) {
    run_searches(request, sweep, own, workers, rows);
  } else {
    studies::run_sweep(sweep, std::move(own), workers, rows);
  }
  team.wait();
  if (journal && team.size > 1 && team.rank == 0) journal->read(rows);
  if (journal && count_of(rows, SweepRow::Status::not_run) == 0) result->spent_journals = journal->own_files();
  result->plan = std::move(request.plan);
  result->findings = findings_of(request, std::move(input), *result);
  return result;
}

Task read_sweep_task(Arguments& arguments) {
  const std::optional<std::string> key = arguments.one(find_option);
  const std::optional<std::string> target = arguments.one(target_option);
  if (key.has_value() != target.has_value()) {
    throw InputError(R"(give both a key and its target, as in ⟦--find drain.spacing⟧ ⟦--target "settlement>1 m"⟧.)");
  }
  SweepRequest request{arguments.read_text(arguments.operands.front()), arguments.all(set_option), read_plan(arguments),
                       arguments.jobs()};
  if (key) request.search = plan_search(*key);
  request.target = target.value_or("");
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

Command sweep_command() {
  const std::vector<Option> options{set_option,  vary_option,   cases_option, samples_option, hypercube_seed_option,
                                    find_option, target_option, jobs_option};
  return {{"sweep", "run a case over many values of its keys", "CASE", 1, 1, options}, read_sweep_task};
}

}  // namespace oedo::commands
