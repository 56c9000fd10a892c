#include "report/forecast/forecast.hpp"

#include <nlohmann/json.hpp>

#include "report/creep.hpp"
#include "solver/hypothesis.hpp"

namespace oedo {
namespace report::forecast {

std::array<Construction, 2> constructions(const Forecast& forecast) {
  std::array<Construction, 2> both{
      {{"asaoka", "Asaoka", &forecast.asaoka, ""}, {"hyperbola", "Hyperbola", &forecast.hyperbola, ""}}};
  for (Construction& one : both) {
    Phrases doubts;
    for (const Note& doubt : one.trend->doubts) doubts.push_back(word(doubt));
    if (one.trend == &forecast.asaoka && one.trend->at && forecast.outlooks.front().hypothesis)
      doubts.emplace_back("It leaves out the creep still to come.");
    one.doubt = doubts.empty() && !one.trend->at ? "There are no readings." : join(doubts, " ");
  }
  return both;
}

double read_at(const Forecast& forecast, const std::vector<double>& values, double time) {
  const std::vector<double>& times = forecast.record.times;
  const auto i = static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), time) - times.begin());
  return i < values.size() && times[i] == time ? values[i] : NAN;
}

std::optional<Hypothesis> favoured(const Forecast& forecast) {
  if (forecast.outlooks.size() < 2 || forecast.readings_used == 0) return std::nullopt;
  const Outlook& first = forecast.outlooks[0];
  const Outlook& second = forecast.outlooks[1];
  const double lead = first.log_evidence - second.log_evidence;
  if (!first.converged || !second.converged || !(std::abs(lead) > studies::telling_log_evidence)) return std::nullopt;
  return lead > 0 ? first.hypothesis : second.hypothesis;
}

std::string source_of(const studies::Belief& belief) {
  constexpr std::array<const char*, 3> names{"usual", "stated", "fitted"};
  return names.at(static_cast<std::size_t>(belief.source));
}

void add_creep(const Case& input, const Forecast& forecast, Findings& findings, Json& summary) {
  if (!forecast.has_case) return;  // An equivalent ground has no laboratory curve.
  Problem leading = input.problem;
  apply_hypothesis(leading, forecast.outlooks.front().hypothesis);
  append(findings.notes, forecast.outlooks.size() > 1 ? comparison_notes(leading) : creep_notes(leading));
  summary["creep"] = creep_summary(leading)["creep"];
}

}  // namespace report::forecast

Findings forecast_findings(const Case& input, const studies::Forecast& forecast) {
  namespace part = report::forecast;
  Findings findings{
      .notes = forecast.notes, .data = {part::data(forecast)}, .failed = !forecast.outlooks.front().converged};
  part::add_text(forecast, findings);
  part::add_figures(forecast, findings);
  Json json = part::summary(forecast);
  part::add_creep(input, forecast, findings, json);
  findings.finish("forecast", input, json);
  return findings;
}

}  // namespace oedo
