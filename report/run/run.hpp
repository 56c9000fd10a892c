#pragma once

#include <string>
#include <vector>

#include "formats/results/json.hpp"
#include "formats/results/run.hpp"
#include "formats/results/table.hpp"
#include "report/messages/messages.hpp"
#include "report/page/page.hpp"
#include "report/screen.hpp"

// A run in words, as the terminal, the summary and the report all tell it.
namespace oedo {

Json run_summary(const Run& run);
/// The solution must have its fields and curves.
report::Page run_page(const Run& run, const Wording& wording);
void tell_run(const Run& run, const std::string& folder, report::Screen& screen);

/// What an engineer asks of a [ground], in sentences.
Phrases site_answers(const Run& run);
void add_site_summary(const Run& run, Json& summary);
TextTable site_stage_table(const Run& run);
/// In days or years.
std::string format_field_time(double seconds);

/// Such as "200 kPa" or "1 %/h", with any changes of water.
Phrase describe_loading(const Case& input, std::size_t stage);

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

namespace report {
/// The coefficients of consolidation of each layer, and the bearing of each lift.
void add_soil_summary(const Run& run, Json& summary);
/// The undrained strength against depth, at the start and after each stage. It has no rows if none is known.
Table strength_table(const Run& run);
}  // namespace report

/// The accuracy and the effort.
std::string describe_solve(const Run& run);

}  // namespace oedo
