#pragma once

#include <string>
#include <vector>

#include "formats/results/json.hpp"
#include "formats/results/run.hpp"
#include "report/page/page.hpp"
#include "report/screen.hpp"

// A run in words, as the terminal, the summary and the report all tell it.
namespace oedo {

Json run_summary(const Run& run);
/// The solution must have its fields and curves.
report::Page run_page(const Run& run, const Wording& wording);
void tell_run(const Run& run, const std::string& folder, report::Screen& screen);

/// `unloaded_creep` is the settlement that there would be with no load added.
std::vector<std::string> solution_warnings(const Problem& problem, const Solution& solution, double unloaded_creep);

/// For a [ground]. `skin_effect` is as the solver's function of that name gives it.
std::vector<std::string> ground_warnings(const Problem& problem, const Solution& solution, double skin_effect);
/// What an engineer asks of a [ground], and what was taken for granted, in sentences.
std::vector<std::string> site_answers(const Run& run);
std::vector<std::string> site_assumptions(const Run& run);
void add_site_summary(const Run& run, Json& summary);
TextTable site_stage_table(const Run& run);
/// describe_loading(), with the changes of water.
std::string describe_site_loading(const Problem& problem, const Stage& stage);
/// In days or years.
std::string format_field_time(double seconds);

/// Why the end condition of the last stage that was run is the user's fault.
std::string describe_unmet_end(const Run& run);

/// The cause, and its remedy.
std::string_view describe(Failure::Cause cause);

/// Names the stage, the time and the cause. Empty if the run is complete.
std::string describe_failure(const Problem& problem, const Solution& solution);

/// Such as "200 kPa" or "1 %/h".
std::string describe_loading(const Stage& stage);

std::string_view name_of(StageEnd reason);

/// A header and then a row for each stage.
TextTable stage_table(const Run& run);

/// What the keys of a layer come to at its middle, at t = 0. What it does not have is NaN.
struct LayerState {
  double depth;
  double stress;
  double preconsolidation;
  double void_ratio;
  double kv;
  double kh;
};
std::vector<LayerState> layer_states(const Problem& problem);

/// The accuracy and the effort.
std::string describe_solve(const Run& run);

}  // namespace oedo
