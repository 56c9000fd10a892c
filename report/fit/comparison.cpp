#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "report/fit/findings.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using studies::Fitted;

/// Whether the fit would have had less creep than it was allowed.
bool wants_no_creep(const Fitted& fitted) {
  const auto creep = fitted.calibration.find(KeyRole::creep);
  return creep && fitted.fit.values[*creep] < 1.01 * fitted.calibration.parameters[*creep].bounds.low;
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

}  // namespace oedo
