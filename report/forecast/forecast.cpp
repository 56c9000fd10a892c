#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "report/creep.hpp"
#include "report/forecast/parts.hpp"
#include "report/messages/messages.hpp"
#include "solver/hypothesis.hpp"

namespace oedo {
namespace report::forecast {

std::array<Construction, 2> constructions(const Forecast& forecast) {
  std::array<Construction, 2> both{
      {{"asaoka", "Asaoka", &forecast.asaoka, ""}, {"hyperbola", "Hyperbola", &forecast.hyperbola, ""}}};
  for (Construction& one : both) {
    for (const Note& doubt : one.trend->doubts) one.doubt += (one.doubt.empty() ? "" : " ") + word(doubt).text;
  }
  if (forecast.asaoka.at && forecast.outlooks.front().hypothesis != 0)
    both[0].doubt += std::string(both[0].doubt.empty() ? "" : " ") + "It leaves out the creep still to come.";
  for (Construction& one : both) {
    if (!one.trend->at && one.doubt.empty()) one.doubt = "There are no readings.";
  }
  return both;
}

double read_at(const Forecast& forecast, const std::vector<double>& values, double time) {
  const std::vector<double>& times = forecast.record.times;
  const auto i = static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), time) - times.begin());
  return i < values.size() && times[i] == time ? values[i] : NAN;
}

char favoured(const Forecast& forecast) {
  if (forecast.outlooks.size() < 2 || forecast.readings_used == 0) return 0;
  const Outlook& first = forecast.outlooks[0];
  const Outlook& second = forecast.outlooks[1];
  const double lead = first.log_evidence - second.log_evidence;
  if (!first.converged || !second.converged || !(std::abs(lead) > studies::telling_log_evidence)) return 0;
  return lead > 0 ? first.hypothesis : second.hypothesis;
}

std::string source_of(const studies::Belief& belief) {
  constexpr std::array<const char*, 3> names{"usual", "stated", "fitted"};
  return names.at(static_cast<std::size_t>(belief.source));
}

}  // namespace report::forecast

Findings forecast_findings(const Case& input, const studies::Forecast& forecast) {
  namespace part = report::forecast;
  Findings findings{.answer = part::answer(forecast),
                    .remarks = part::remarks(forecast),
                    .warnings = forecast.warnings,
                    .leading_figures = part::leading_figures(forecast),
                    .tables = part::tables(forecast),
                    .figures = part::further_figures(forecast),
                    .data = {part::data(forecast)},
                    .failed = !forecast.outlooks.front().converged};
  for (const studies::Outlook& outlook : forecast.outlooks) {
    if (outlook.converged) continue;
    findings.warnings.push_back(fmt::format(
        "The sampler has not converged{} (R-hat {:.2f}, {:.0f} effective members), so its bounds cannot be relied "
        "on. Raise ⟦--members⟧ from {}.",
        outlook.hypothesis != 0 ? fmt::format(" under Hypothesis {}", outlook.hypothesis) : "", outlook.r_hat,
        outlook.effective, outlook.members));
  }
  Json json = part::summary(forecast);
  // An equivalent ground has no laboratory curve.
  if (forecast.has_case) {
    Problem leading = input.problem;
    apply_hypothesis(leading, forecast.outlooks.front().hypothesis == 'A' ? Hypothesis::a : Hypothesis::b);
    const bool has_both = forecast.outlooks.size() > 1;
    for (std::string& remark : has_both ? comparison_remarks(leading) : creep_remarks(leading))
      findings.remarks.push_back(std::move(remark));
    json["creep"] = creep_summary(leading)["creep"];
  }
  findings.finish("forecast", input, json);
  return findings;
}

}  // namespace oedo
