#include "commands/select_rate.hpp"

#include "report/studies/studies.hpp"
#include "text/errors.hpp"

namespace oedo::commands {
namespace {

constexpr Option to_option{"to", "STRESS",
                           "the total stress at the end of loading (default: the greatest that the stages name)"};
constexpr Option resolution_option{"resolution", "STRESS", "of the pore-pressure transducer (default: 0.1 kPa)"};

double greatest_stress(const Problem& problem) {
  double greatest = 0;
  for (const Stage& stage : problem.stages)
    greatest = std::max({greatest, stage.until.stress.value_or(0), stage.control == Control::stress ? stage.value : 0});
  if (greatest == 0) throw InputError(R"(the case names no end stress. Add one, as in ⟦--to "800 kPa"⟧.)");
  return greatest;
}

Task read(Arguments& arguments) {
  RateRequest request{.input = arguments.read_case(), .jobs = arguments.jobs()};
  if (const auto given = arguments.one(to_option))
    request.end_stress = read_quantity(to_option, *given, dimension::stress, {1e-3, 1e6});
  if (const auto given = arguments.one(resolution_option))
    request.resolution = read_quantity(resolution_option, *given, dimension::stress, {1e-4, 1e3});
  return {.perform = [request](const Circumstances& now) { return select_rate(request, now.monitor); },
          .default_folder = default_output_folder(arguments.operands.front().word)};
}

}  // namespace

std::unique_ptr<RateResult> select_rate(const RateRequest& request, const Monitor& monitor) {
  const Case& input = request.input;
  if (input.is_ground)
    throw InputError("a CRS test needs a [specimen] and its [soil], not a [ground]. See ⟦oedo example crs⟧.");
  const studies::CrsBench bench(input.problem,
                                request.end_stress ? *request.end_stress : greatest_stress(input.problem),
                                make_workers(request.jobs, input.problem.engine, monitor));
  auto result = std::make_unique<RateResult>();
  result->choice = studies::choose_rate(bench, request.resolution);
  result->findings = rate_findings(input, bench.end_stress(), request.resolution, result->choice);
  return result;
}

Command select_rate_command() {
  return {{"select-rate",
           "choose the strain rate of a CRS test",
           "CASE",
           1,
           1,
           {set_option, to_option, resolution_option, jobs_option}},
          read};
}

}  // namespace oedo::commands
