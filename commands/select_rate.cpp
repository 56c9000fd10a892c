#include <fmt/core.h>

#include "commands/command.hpp"
#include "formats/units.hpp"
#include "report/studies/studies.hpp"
#include "studies/rates.hpp"

namespace oedo::commands {
namespace {

constexpr Option to_option{"to", "STRESS",
                           "the total stress at the end of loading (default: the greatest that the stages name)"};
constexpr Option resolution_option{"resolution", "STRESS", "of the pore-pressure transducer (default: 0.1 kPa)"};
constexpr Option test_drainage_option{
    "drainage", "FACES", "top, bottom or both (default: the case's; but top for a case of load steps that has both)"};
constexpr Option min_speed_option{"min-speed", "SPEED",
                                  "the slowest that the frame can drive (assumed: 0.0001 mm/min)"};
constexpr Option max_speed_option{"max-speed", "SPEED", "the fastest that it can drive (assumed: 1 mm/min)"};
constexpr Option min_duration_option{"min-duration", "TIME", "the least that loading may take (assumed: 1 h)"};
constexpr Option max_duration_option{"max-duration", "TIME", "the most that it may take (assumed: 14 d)"};
constexpr Option coupled_option{"coupled", "",
                                "check the recommended rate on the coupled engine, where the soil can move sideways"};

struct RateRequest {
  Case input{};
  std::optional<double> end_stress{};  ///< By default, the greatest that the stages name.
  studies::Laboratory laboratory{};
  bool base_was_sealed = false;  ///< The case as it was given drained at both faces.
  std::optional<std::size_t> jobs{};
  std::optional<Case> coupled{};  ///< The case on that engine, if the recommendation is to be checked there.
};

constexpr Dimension speed{"speed", "mm/min", {.length = 1, .time = -1}};

double greatest_stress(const Problem& problem) {
  double greatest = 0;
  for (const Stage& stage : problem.stages)
    greatest = std::max({greatest, stage.until.stress.value_or(0), stage.control == Control::stress ? stage.value : 0});
  if (greatest == 0) throw InputError(R"(the case names no end stress. Add one, as in ⟦--to "800 kPa"⟧.)");
  return greatest;
}

void read_limits(const Arguments& arguments, const Option& least, const Option& most, const Dimension& dimension,
                 const Range& allowed, Range& limits) {
  limits.low = arguments.quantity(least, dimension, allowed).value_or(limits.low);
  limits.high = arguments.quantity(most, dimension, allowed).value_or(limits.high);
  if (limits.low >= limits.high) {
    throw InputError(fmt::format("⟦--{}⟧ is {}, and must be below ⟦--{}⟧, which is {}.", least.name,
                                 format_quantity(limits.low, dimension), most.name,
                                 format_quantity(limits.high, dimension)));
  }
}

/// An oedometer drains at both faces, but a CRS cell reads the pore pressure at a sealed base. So a case keeps both
/// open only if it is a CRS test itself, or if that is asked for.
void read_specimen(Arguments& arguments, RateRequest& request) {
  const Text text = arguments.read_text(arguments.operands.front());
  Settings settings = arguments.all(set_option);
  if (const auto faces = arguments.one(test_drainage_option)) {
    if (faces != "top" && faces != "bottom" && faces != "both")
      throw InputError(
          fmt::format("⟦--drainage {}⟧ must be top, bottom or both. Radial flow needs a [drain].", *faces));
    settings.push_back("specimen.drainage=" + *faces);
  }
  request.input = read_case(text, settings);
  const Problem& problem = request.input.problem;
  const auto names_drainage = [](const std::string& setting) { return trim(setting).starts_with("specimen.drainage"); };
  request.base_was_sealed = !request.input.is_ground && problem.drainage == Drainage::both && !problem.drain &&
                            std::ranges::all_of(problem.stages, &Stage::is_load_step) &&
                            std::ranges::none_of(settings, names_drainage);
  if (request.base_was_sealed) {
    settings.emplace_back("specimen.drainage=top");
    request.input = read_case(text, settings);
  }
  if (arguments.has(coupled_option))
    request.coupled = read_case(text, concatenated(settings, {"solver.engine=coupled", "solver.tolerance=1e-3"}));
}

std::unique_ptr<Result> select_rate(const RateRequest& request, const Monitor& monitor) {
  const Case& input = request.input;
  if (input.is_ground)
    throw InputError("a CRS test needs a [specimen] and its [soil], not a [ground]. See ⟦oedo example crs⟧.");
  const studies::CrsBench bench(input.problem,
                                request.end_stress ? *request.end_stress : greatest_stress(input.problem),
                                make_workers(request.jobs, input.problem.engine, monitor));
  auto result = std::make_unique<StudyOf<studies::RateChoice>>();
  result->outcome = studies::choose_rate(bench, request.laboratory);
  Case described = input;
  if (request.coupled && !std::isnan(result->outcome.recommended)) {
    const studies::CrsBench sideways(request.coupled->problem, bench.end_stress(),
                                     make_workers(1, Engine::coupled, monitor));
    result->outcome.coupled = studies::try_rate(sideways, result->outcome.recommended);
    described.notes = request.coupled->notes;
  }
  result->findings =
      rate_findings(described, bench.end_stress(), request.laboratory, result->outcome, request.base_was_sealed);
  return result;
}

Task read_select_rate_task(Arguments& arguments) {
  RateRequest request{.jobs = arguments.jobs()};
  read_specimen(arguments, request);
  studies::Laboratory& laboratory = request.laboratory;
  read_limits(arguments, min_speed_option, max_speed_option, speed, {1e-15, 1}, laboratory.speeds);
  read_limits(arguments, min_duration_option, max_duration_option, dimension::time, {1e-3, 1e10}, laboratory.durations);
  request.end_stress = arguments.quantity(to_option, dimension::stress, {1e-3, 1e6});
  laboratory.resolution =
      arguments.quantity(resolution_option, dimension::stress, {1e-4, 1e3}).value_or(laboratory.resolution);
  return {.perform = [request](const Circumstances& now) { return select_rate(request, now.monitor); },
          .default_folder = default_output_folder(arguments.operands.front().word)};
}

}  // namespace

Command select_rate_command() {
  const std::vector<Option> options{set_option,       to_option,        resolution_option,   test_drainage_option,
                                    min_speed_option, max_speed_option, min_duration_option, max_duration_option,
                                    coupled_option,   jobs_option};
  return {{"select-rate", "choose the strain rate of a CRS test", "CASE", 1, 1, options}, read_select_rate_task};
}

}  // namespace oedo::commands
