#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/fit/findings.hpp"

// Which of several fits to the same tests is the best: of two hypotheses, or of several laws.
namespace oedo {
namespace {

using studies::Fitted;

/// Whether the fit would have had less creep than it was allowed.
bool wants_no_creep(const Fitted& fitted) {
  const auto creep = fitted.calibration.find(KeyRole::creep);
  return creep && fitted.fit.values[*creep] < 1.01 * fitted.calibration.parameters[*creep].bounds.low;
}

/// Counted from 1.
std::vector<std::size_t> steps_left_out(const Fitted& fitted) {
  const studies::Calibration& calibration = fitted.trial ? *fitted.trial : fitted.calibration;
  std::size_t count = 0;
  for (const studies::Replay& test : calibration.tests) count = std::max(count, test.step_count);
  std::vector<std::size_t> steps;
  for (std::size_t step = 0; step < count; ++step) {
    if (!calibration.fits_step(step)) steps.push_back(step + 1);
  }
  return steps;
}

std::string name_steps(const std::vector<std::size_t>& steps) {
  if (steps.size() > 1 && steps.back() - steps.front() + 1 == steps.size())
    return fmt::format("steps {} to {}", steps.front(), steps.back());
  return fmt::format("step{} {}", steps.size() == 1 ? "" : "s", fmt::join(steps, ", "));
}

void compare_yields(const std::vector<Fitted>& fits, Notes& notes) {
  constexpr double as_well = 1.25;  // Over the misfit of the first.
  constexpr double agree = 1.2;
  std::vector<std::string> laws;
  Range yields{NAN, NAN};
  for (const Fitted& fitted : fits) {
    const auto yield = fitted.calibration.find(KeyRole::yield);
    if (!yield || !fitted.fit.converged || !(fitted.misfit() < as_well * fits.front().misfit())) continue;
    laws.push_back(fitted.law);
    yields = joined(yields, {fitted.fit.values[*yield], fitted.fit.values[*yield]});
  }
  if (!(yields.high > agree * yields.low)) return;
  notes.push_back(Note::warning(
      "laws-disagree-on-yield",
      {{"laws", laws}, {"least", yields.low, Measure::stress}, {"greatest", yields.high, Measure::stress}}));
}

std::string verdict(const std::vector<Fitted>& fits) {
  const Fitted& best = fits.front();
  if (std::isnan(best.prediction))
    return fmt::format("No step could be left out and predicted, so {} leads by its misfit alone.", best.law);
  std::string text = fmt::format("The best law is {}: fitted without {}, it predicts what was left out to {} %",
                                 best.law, name_steps(steps_left_out(best)), in_per_cent(best.prediction));
  if (fits.size() == 1 || std::isnan(fits[1].prediction)) return text + ".";
  const bool is_simpler = fits[1].fit.converged && fits[1].prediction < best.prediction;
  return fmt::format("{}, and {} to {} %{}.", text, fits[1].law, in_per_cent(fits[1].prediction),
                     is_simpler ? " with more parameters" : "");
}

}  // namespace

std::string compare_hypotheses(const std::vector<Fitted>& fits, Json& json) {
  const Fitted& better = fits[0];
  const double evidence = studies::evidence(better.fit, fits[1].fit);
  json = {{"preferred", nullptr}, {"evidence", evidence}};
  if (std::isnan(evidence)) return "A fit did not converge, so the hypotheses cannot be ranked.";
  const std::string undecided = "These data cannot tell Hypotheses A and B apart";
  if (wants_no_creep(fits[0]) && wants_no_creep(fits[1])) return undecided + ", because they show no creep.";
  const bool telling = evidence >= studies::telling_evidence;
  if (telling) json["preferred"] = better.hypothesis;
  return fmt::format("{}. The evidence for {} is {}, and {} or more is decisive.",
                     telling ? "Hypothesis " + better.hypothesis + " fits these data better" : undecided,
                     better.hypothesis, format_number(evidence, 2), studies::telling_evidence);
}

std::string tell_ranking(const std::vector<Fitted>& fits, Json& json, Findings& findings) {
  Findings::Table table{"Laws, best first: root mean square, as % of the largest reading",
                        {{"Law", "Parameters", "Steps left out (%)", "Fitted steps (%)", ""}}};
  json = {{"best", fits.front().law}, {"steps_left_out", steps_left_out(fits.front())}};
  for (const Fitted& fitted : fits) {
    const std::vector<studies::Parameter>& parameters = fitted.calibration.parameters;
    table.rows.push_back({fitted.law, std::to_string(parameters.size()), in_per_cent(fitted.prediction),
                          in_per_cent(fitted.misfit()), fitted.fit.converged ? "" : "did not converge"});
    Json values = Json::object();
    for (std::size_t j = 0; j < parameters.size(); ++j) values[parameters[j].name] = fitted.fit.values[j];
    json["laws"].push_back({{"model", fitted.law},
                            {"converged", fitted.fit.converged},
                            {"prediction_relative_rms", fitted.prediction},
                            {"relative_rms", fitted.misfit()},
                            {"values", values}});
  }
  findings.tables.push_back(std::move(table));
  compare_yields(fits, findings.notes);
  return verdict(fits);
}

}  // namespace oedo
