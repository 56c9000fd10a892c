#pragma once

#include "report/findings.hpp"
#include "studies/fit/groups.hpp"

namespace oedo {

inline constexpr std::array<const char*, studies::channel::count> channel_names{"strain", "stress", "pore_pressure"};

/// The tables, notes and remarks of one fit. `json` is given its part of the summary.
Findings tell_fit(const studies::Fitted& fitted, Json& json);
Json fitted_test_summary(const studies::Fitted& fitted, std::size_t test);
/// In one channel of a test, over the steps that were fitted or over the others.
double misfit_of(const studies::Fitted& fitted, std::size_t test, std::size_t which, bool of_fitted_steps);

/// The verdict on two ranked fits, in words and in `json`.
std::string compare_hypotheses(const std::vector<studies::Fitted>& fits, Json& json);

/// The verdict on ranked laws, in words and in `json`, with its table.
std::string tell_ranking(const std::vector<studies::Fitted>& fits, Json& json, Findings& findings);

/// What widens the intervals of a fit that converged, and why it has a yield stress that a reduction has not: in
/// sentences, and in the fit's `json`.
Phrases explain_intervals(const studies::Fitted& fitted, Json& json);

/// `parts` is given what is said of each group alone, with its figures.
Findings fit_findings(const std::string& title, const std::vector<studies::FitGroup>& groups,
                      std::vector<Findings>& parts);

/// `identities` has one for each test of all the groups.
report::Page fit_page(const std::vector<studies::FitGroup>& groups, const std::vector<lab::Identity>& identities,
                      const Findings& whole, const std::vector<Findings>& parts, const Wording& wording);

/// The model over the readings of a test, and the residuals. Each has a plot, and the main ones come first.
std::vector<report::Figure> fit_figures(const studies::FitGroup& group, std::size_t test, const std::string& label);

/// fit.csv: a row for each reading, under the leading fit.
Table fit_readings(const std::vector<studies::FitGroup>& groups);

/// A share in per cent, to two digits and with no sign.
inline std::string in_per_cent(double share) {
  return number_or_dash(100 * share, 2);
}

}  // namespace oedo
