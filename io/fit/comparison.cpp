#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/errors.hpp"
#include "io/fit/findings.hpp"
#include "io/format.hpp"

namespace oedo {
namespace {

/// Whether the fit would have had less creep than it was allowed.
bool wants_no_creep(const Fitted& fitted) {
  const std::vector<studies::Parameter>& parameters = fitted.setup.calibration.parameters;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    if (parameters[j].name.starts_with("soil.Calpha")) return fitted.fit.values[j] < 1.01 * parameters[j].bounds.low;
  }
  return false;
}

}  // namespace

std::vector<Fitted> set_up_hypotheses(FitRequest request, const std::vector<lab::Test>& tests) {
  const FitSetup given = set_up_fit(request, tests);
  const Case input = read_case(given.text, given.settings.front());
  if (!input.numbers.contains("soil.Calpha") && !input.numbers.contains("soil.Calpha_strain"))
    throw InputError(
        R"(--compare needs a soil whose model is "isotache" or "end-of-primary", which share their keys.)");
  request.must_creep = true;
  request.settings.emplace_back("soil.model=isotache");
  Fitted under_b{set_up_fit(request, tests), {}, "B"};
  // A key can be removed only if it is there.
  request.settings.insert(request.settings.end(),
                          {"soil.model=end-of-primary", "soil.reference_time=1 d", "soil.reference_time="});
  return {std::move(under_b), {set_up_fit(request, tests), {}, "A"}};
}

void rank_hypotheses(std::vector<Fitted>& fits) {
  if (fits[1].fit.converged && !(studies::evidence(fits[0].fit, fits[1].fit) >= 0)) std::swap(fits[0], fits[1]);
}

std::string compare_hypotheses(const std::vector<Fitted>& fits, nlohmann::ordered_json& json) {
  const Fitted& better = fits[0];
  const double evidence = studies::evidence(better.fit, fits[1].fit);
  json = {{"preferred", nullptr}, {"evidence", evidence}};
  if (std::isnan(evidence)) return "A fit did not converge, so the hypotheses cannot be ranked.";
  const std::string undecided = "These data cannot tell Hypotheses A and B apart";
  if (wants_no_creep(fits[0]) && wants_no_creep(fits[1])) return undecided + ", because they show no creep.";
  const bool telling = evidence >= studies::telling_evidence;
  if (telling) json["preferred"] = better.hypothesis;
  return fmt::format("{}. The evidence for {} is {}, where {} or more tells.",
                     telling ? "Hypothesis " + better.hypothesis + " fits these data better" : undecided,
                     better.hypothesis, format_number(evidence, 2), studies::telling_evidence);
}

}  // namespace oedo
