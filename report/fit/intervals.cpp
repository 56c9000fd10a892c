#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/lists.hpp"
#include "report/fit/findings.hpp"
#include "report/fit/parameters.hpp"

namespace oedo {
namespace {

using studies::Fitted;
using studies::Parameter;

struct RivalWords {
  const char* key;
  const char* soil;
};
constexpr std::array<RivalWords, 3> rival_words{
    {{"other_minimum", "another soil"},
     {"never_yields", "a soil that never yields in this test"},
     {"normally_consolidated", "a soil that is normally consolidated from the start"}}};

void add_assumed(const Fitted& fitted, Json& json, Phrases& sentences) {
  const studies::Calibration& calibration = fitted.calibration;
  json["assumed"] = Json::object();
  for (std::size_t k = 0; k < calibration.assumed.size(); ++k) {
    const Parameter& assumed = calibration.assumed[k];
    const Range& range = fitted.fit.assumed_ranges[k];
    std::vector<std::string> widened;
    for (std::size_t j = 0; j < calibration.parameters.size(); ++j) {
      if (std::ranges::count(fitted.fit.estimates[j].rests_on, k) > 0)
        widened.push_back(calibration.parameters[j].name);
    }
    json["assumed"][assumed.name] = {{"value", assumed.start}, {"range", {range.low, range.high}}, {"widens", widened}};
    if (widened.empty()) continue;
    const bool of_soil = assumed.name.starts_with("soil.");
    sentences.push_back(say(
        "The value of {} is assumed, so the intervals allow it from {} to {}. That widens those of {}. If you know it, "
        "give it with {}.",
        assumed.name, show_value(range.low, assumed, 3), show_value(range.high, assumed, 3),
        join({widened.begin(), widened.end()}, ", "), of_soil ? "⟦--set⟧" : "⟦--initial-stress⟧"));
  }
}

void add_rivals(const Fitted& fitted, Json& json, Phrases& sentences) {
  const std::vector<Parameter>& parameters = fitted.calibration.parameters;
  json["alternatives"] = Json::array();
  for (const studies::Rival& rival : fitted.fit.rivals) {
    const RivalWords& words = rival_words.at(static_cast<std::size_t>(rival.kind));
    Json entry{{"kind", words.key}};
    for (std::size_t j = 0; j < parameters.size(); ++j) entry["values"][parameters[j].name] = rival.values[j];
    const auto names = transformed(rival.widens, [&](std::size_t j) { return parameters[j].name; });
    entry["widens"] = names;
    json["alternatives"].push_back(std::move(entry));
    sentences.emplace_back(fmt::format("The readings are met as well by {}, which widens the interval{} of {}.",
                                       words.soil, names.size() > 1 ? "s" : "", fmt::join(names, ", ")));
  }
}

void add_yield(const Fitted& fitted, Json& json, Phrases& sentences) {
  const std::optional<std::size_t> yield = fitted.calibration.find(studies::Role::yield);
  if (!yield || !fitted.no_yield_reason) return;
  const bool is_determined = fitted.fit.estimates[*yield].status == studies::Estimate::Status::determined;
  const std::string& name = fitted.calibration.parameters[*yield].name;
  const std::string reason =
      is_determined ? "Its constructions need a bend between two straight parts of the curve. The fit infers " + name +
                          " from the law, by how the stiffness and the creep change with stress, so it is only as good "
                          "as the law."
                    : "The fit has a " + name + " only because its law needs one: it is no measurement.";
  sentences.push_back(say("⟦oedo reduce⟧ gives no σ'p for these readings. {} {}",
                          as_sentence(word_without_remedy(fitted.no_yield_reason)), reason));
  json["parameters"][name]["differs_from_reduce"] = sentences.back().text;
}

}  // namespace

Phrases explain_intervals(const Fitted& fitted, Json& json) {
  Phrases sentences;
  add_assumed(fitted, json, sentences);
  add_rivals(fitted, json, sentences);
  add_yield(fitted, json, sentences);
  return sentences;
}

}  // namespace oedo
