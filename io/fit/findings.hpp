#pragma once

#include "io/fit/setup.hpp"
#include "io/studies/findings.hpp"

namespace oedo {

struct Fitted {
  FitSetup setup;
  studies::Fit fit{};
  std::string hypothesis{};  ///< "A" or "B", in a comparison.
};

/// Tests that were fitted together: once, or under each hypothesis with the better first.
struct FitGroup {
  std::size_t first_test = 0;  ///< Its place among all the tests, counted from 1.
  std::string name{};
  std::vector<Fitted> fits{};
  std::string error{};  ///< Why there is no fit.

  /// The file for a test's case under one of the fits. The very first is fitted.toml.
  [[nodiscard]] std::string case_file(std::size_t fit, std::size_t test, bool leads) const;
};

/// The same tests and keys under Hypothesis B, and under A. Throws as set_up_fit() does.
std::vector<Fitted> set_up_hypotheses(FitRequest request, const std::vector<lab::Test>& tests);
/// Puts the better of the two fits first.
void rank_hypotheses(std::vector<Fitted>& fits);
/// The verdict on two ranked fits, in words and in `json`.
std::string compare_hypotheses(const std::vector<Fitted>& fits, nlohmann::ordered_json& json);

Findings fit_findings(const std::string& title, const std::vector<FitGroup>& groups);

/// The model over the readings of a test, and the residuals.
std::vector<report::Figure> fit_figures(const FitGroup& group, std::size_t test, const std::string& label);

/// fit.csv: a row for each reading, under the leading fit.
std::string write_fit_csv(const std::vector<FitGroup>& groups);

}  // namespace oedo
