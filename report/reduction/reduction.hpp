#pragma once

#include <ctime>

#include "formats/results/table.hpp"
#include "report/page/page.hpp"
#include "report/reduction/words.hpp"
#include "report/screen.hpp"

// What oedo reduce writes and says.
namespace oedo {

using Reductions = std::vector<lab::Reduction>;

/// `notes` are those that belong to no one test.
Json reduction_summary(const std::string& source, const Reductions& tests, const Notes& notes);
/// Lists a note on the value `key` among the `notes` of the object, once for all its values, and returns its text.
std::string explain(Json& object, const std::string& key, const Note& note);
/// A value under `key`, with its reason or its doubt beside it. With a `method`, each is one entry of an object.
void put(Json& object, const std::string& key, const lab::Found& found, std::string_view method = "");
/// What only a CRS test has.
void add_crs(const lab::Reduction& test, Json& json);
/// reduced.csv: a row for each reading of each CRS test.
Table crs_readings(const Reductions& tests);
/// steps.csv: a row for each load step.
Table load_steps(const Reductions& tests);
report::Page reduction_page(const std::string& source, const Reductions& tests, const Wording& wording);
/// print.html: A4 pages for each specimen, with no script.
std::string print_sheets(const std::string& source, const Reductions& tests, Units units, const Wording& wording);
/// AGS 4.1.1, with a row of CONG for each test that was reduced, and a row of CONS for each of its load steps.
std::string results_ags(const std::string& source, const Reductions& tests, std::time_t now);
/// What that file lacks.
Notes ags_warnings(const Reductions& tests);
/// `place` begins the message about a test that could not be reduced.
void tell_reductions(const std::string& place, const Reductions& tests, report::Screen& screen);
Note fault_of(const std::string& place, const Reductions& tests, std::size_t test);

/// The numbers of a step that both its table and the summary give.
struct StepValue {
  std::string_view name;
  lab::Found lab::Step::*member;
};
inline constexpr std::array step_values = std::to_array<StepValue>({
    {"stress_kPa", &lab::Step::stress},
    {"previous_stress_kPa", &lab::Step::previous_stress},
    {"strain", &lab::Step::strain},
    {"void_ratio", &lab::Step::void_ratio},
    {"mv_per_kPa", &lab::Step::mv},
    {"k_m_per_s", &lab::Step::permeability},
    {"Calpha", &lab::Step::calpha},
    {"Calpha_strain", &lab::Step::calpha_strain},
    {"t50_s", &lab::Step::t50},
    {"t90_s", &lab::Step::t90},
    {"end_of_primary_s", &lab::Step::end_of_primary},
    {"end_of_primary_strain_rate_per_s", &lab::Step::end_of_primary_rate},
});

std::string_view name_of(lab::Kind kind);
std::string_view name_of(lab::Phase::Kind kind);

// Each has a header. What is missing is a dash.
Phrase describe_test(const lab::Reduction& test);
/// The main results, in a sentence or two.
Phrase answer_of(const lab::Reduction& test);
/// A row for each test.
TextTable overview_table(const Reductions& tests);
TextTable step_table(const lab::Reduction& test);
/// What that table leaves out of each timed step: its times, and the other constructions.
TextTable construction_table(const lab::Reduction& test);
/// A sentence for each cause of the question marks in those tables.
Phrases step_doubts(const lab::Reduction& test);
TextTable phase_table(const lab::Reduction& test);
/// What a CRS test shows where it first reaches each effective stress that is round in these units.
TextTable round_stress_table(const lab::Reduction& test, Units units);
/// A row for each property: its name, its value, and its basis or the reason why it has none.
TextTable property_table(const lab::Reduction& test);
/// The two parts of that table. The second has no rows if there is no preconsolidation pressure.
TextTable index_table(const lab::Reduction& test);
/// Only a header if the modulus does not drop.
TextTable modulus_table(const lab::Reduction& test);
TextTable yield_table(const lab::Reduction& test);

}  // namespace oedo
