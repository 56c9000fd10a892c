#pragma once

#include "report/findings.hpp"
#include "report/series.hpp"
#include "studies/find.hpp"

namespace oedo {

/// All of it must outlive what is made from it.
struct SweepResults {
  const studies::SweepPlan& plan;
  const studies::SweepLayout& layout;
  const std::vector<studies::SweepRow>& rows;
};

inline constexpr std::size_t most_shown_cases = 12;

Findings sweep_findings(const Case& input, const SweepResults& results);
Findings search_findings(const Case& input, const SweepResults& results, const studies::Search& search);

/// sweep.csv, and the long table if there are many stages or times. `own` are further columns, after the keys.
std::vector<Table> sweep_tables(const SweepResults& results, const std::vector<Table::Column>& own = {});

/// What the summary of every sweep has. Adds the warnings that go with it.
Json sweep_summary(const Case& input, const SweepResults& results, Findings& findings);

/// A column of sweep.csv in words, without its unit, such as "settlement of layer 2".
std::string result_name(std::string_view column);

/// Those that a designer asks for first, of those that the case has.
std::vector<studies::SweepColumn> main_results(const studies::SweepLayout& layout);

/// The first cases: their numbers, and a column for each key.
Findings::Table case_table(const studies::SweepPlan& plan);

/// For a legend: the values of a case's keys.
std::string case_name(const studies::SweepPlan& plan, std::size_t index);
/// For its caption: which keys those are. Empty if there are none.
std::string legend_caption(const studies::SweepPlan& plan);

/// Ranks the keys of a sample, in the answer, a figure, tables and the summary.
void add_influence(const SweepResults& results, Findings& findings, Json& json);

/// A result of a case; NaN if it has none.
using CaseValue = std::function<double(std::size_t index)>;

/// A key's values are in the unit of its first one, as the user gave it.
struct KeyAxis {
  report::Axis axis;
  CaseValue value;  ///< NaN for a word.
};
KeyAxis key_axis(const studies::SweepPlan& plan, std::size_t key);

/// A number that is in the unit of a label, for a table.
inline Phrase number_under(const Label& label, double value, int digits) {
  return number_in(value * label.unit.si.size, label.unit, digits);
}

/// For a grid of two keys: its main results as lines, and as contours.
void add_grid_figures(const SweepResults& results, const UnitPair& length, Findings& findings);

/// In the unit that the target was given in.
Label result_label(const studies::Target& target);

/// The key that was found, against each key of a grid.
std::vector<report::Plot> design_charts(const studies::SweepPlan& plan, const studies::Search& search,
                                        const std::vector<studies::Verdict>& verdicts);

report::Plot trial_plot(const studies::SweepPlan& plan, const studies::Search& search,
                        const std::vector<studies::SweepRow>& rows);

}  // namespace oedo
