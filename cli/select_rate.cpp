#include "cli/study.hpp"
#include "io/errors.hpp"

namespace oedo::cli {
namespace {

constexpr Option to_option{"to", "STRESS",
                           "the total stress at the end of loading (default: the greatest that the stages name)"};
constexpr Option resolution_option{"resolution", "STRESS", "of the pore-pressure transducer (default: 0.1 kPa)"};

double end_stress(const Arguments& arguments, const Problem& problem) {
  if (const auto given = arguments.one(to_option))
    return read_quantity(to_option, *given, dimension::stress, {1e-3, 1e6});
  double greatest = 0;
  for (const Stage& stage : problem.stages)
    greatest = std::max({greatest, stage.until.stress.value_or(0), stage.control == Control::stress ? stage.value : 0});
  if (greatest == 0) throw InputError(R"(the case names no end stress. Add one, as in --to "800 kPa".)");
  return greatest;
}

}  // namespace

int select_rate(const Words& words) {
  const auto arguments =
      parse_arguments({"select-rate",
                       "CASE",
                       1,
                       1,
                       "Simulates CRS tests of the case's specimen and soil, reduces each as a laboratory would, and "
                       "recommends a rate.\nWrites summary.json and report.html.",
                       {output_option, set_option, to_option, resolution_option, jobs_option},
                       R"(  oedo example crs > crs.toml && oedo select-rate crs.toml --to "800 kPa" -o rate)"},
                      words);
  if (!arguments) return exit_done;

  const Case input = read_case(read_case_text(arguments->operands.front()), arguments->all(set_option));
  if (input.is_ground)
    throw InputError("a CRS test needs a [specimen] and its [soil], not a [ground]. See oedo example crs.");
  const double resolution = read_quantity(resolution_option, arguments->one(resolution_option).value_or("0.1 kPa"),
                                          dimension::stress, {1e-4, 1e3});
  const OutputFolder folder = study_folder(*arguments, {});
  const studies::CrsBench bench(input.problem, end_stress(*arguments, input.problem));
  ProgressBar bar;
  const studies::RateChoice choice =
      studies::choose_rate(bench, resolution, make_workers(*arguments, input.problem.engine, bar));
  bar.clear();
  return deliver(rate_findings(input, bench, resolution, choice), folder);
}

}  // namespace oedo::cli
