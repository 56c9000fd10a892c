#pragma once

#include "report/findings.hpp"
#include "studies/hypotheses.hpp"

// The part of the report of `hypotheses` that shows where the two part.
namespace oedo::report {

/// Of one of a pair.
inline std::string_view letter_at(std::size_t which) {
  return letter_of(studies::both_hypotheses.at(which));
}

/// A is dashed, and shares its colour with B.
Series hypothesis_series(std::size_t which, const Phrase& label, std::size_t colour);

/// Settlement and pore pressure against time, and strain against effective stress.
void add_history_figures(const studies::Histories& histories, Findings& findings);
oedo::Table history_data(const studies::Histories& histories);

void add_separations(const studies::Comparison& comparison, Findings& findings, Json& json);
void add_surcharges(const studies::Comparison& comparison, Findings& findings, Json& json);

}  // namespace oedo::report
