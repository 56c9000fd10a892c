#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "lab/fitting.hpp"
#include "report/studies/studies.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using Style = report::Series::Style;
using studies::Errors;
using studies::RateChoice;
using studies::RateTrial;

constexpr double percent_per_hour = 100 * hour;

struct Measure {
  const char* key;
  const char* label;
  double Errors::*member;
};
constexpr std::array<Measure, 4> measures{{{"preconsolidation", "σ'p", &Errors::preconsolidation},
                                           {"Cc", "Cc", &Errors::cc},
                                           {"k", "k", &Errors::permeability},
                                           {"cv", "cv", &Errors::cv}}};

std::string per_hour(double rate) {
  return number_or_dash(rate * percent_per_hour) + " %/h";
}

std::string signed_percent(double fraction) {
  return std::isfinite(fraction) ? fmt::format("{:+.1f}", std::round(1000 * fraction) / 10 + 0.0) : "-";
}

std::string answer_of(const RateChoice& choice, double height, double resolution) {
  const studies::Criterion& astm = choice.criteria.front();
  const double slowest = choice.criteria[choice.floor].slowest;
  if (std::isnan(choice.recommended)) {
    return fmt::format(
        "No rate suits, because two criteria conflict: ASTM D4186 allows at most {}, but a transducer that resolves {} "
        "kPa needs {}. Use a finer transducer, or lower the end stress.",
        per_hour(astm.fastest), format_number(resolution),
        std::isnan(slowest) ? "more than any rate gives" : per_hour(slowest));
  }
  const RateTrial& trial = choice.trials[choice.central];
  return fmt::format(
      "Load at {} ({} 1/s, {} mm/min): it is the middle of the window from {} to {} that meets ASTM D4186's "
      "pore-pressure ratio and that the transducer can resolve. Loading takes {}, and ends with ub / σ at {:.1f} %.",
      per_hour(trial.rate), format_number(trial.rate, 3), format_number(trial.rate * height * 1000 * minute, 3),
      per_hour(slowest), per_hour(astm.fastest), format_time(trial.duration), 100 * trial.pressure_ratio);
}

void add_criteria(const RateChoice& choice, Findings& findings, Json& json) {
  Findings::Table table{"Criteria", {{"Criterion", "Rule", "From %/h", "To %/h", "Met"}}, 2};
  for (const studies::Criterion& criterion : choice.criteria) {
    const bool unknown = std::isnan(choice.recommended + criterion.slowest + criterion.fastest);
    const auto limit = [](double rate) {
      return std::isnan(rate) ? "not reached" : (rate > 0 ? number_or_dash(rate * percent_per_hour) : "-");
    };
    table.rows.push_back(
        {std::string(criterion.name), criterion.rule, limit(criterion.slowest), limit(criterion.fastest),
         unknown ? "-" : (Range{criterion.slowest, criterion.fastest}.contains(choice.recommended) ? "yes" : "no")});
    Json& entry = json["criteria"][std::string(criterion.key)] = {{"min_per_s", criterion.slowest},
                                                                  {"max_per_s", criterion.fastest},
                                                                  {"rule", criterion.rule},
                                                                  {"binds", criterion.binds}};
    if (std::isnan(criterion.slowest)) entry["min_per_s_reason"] = "no rate reaches it";
    if (!std::isfinite(criterion.fastest))
      entry["max_per_s_reason"] = std::isnan(criterion.fastest) ? "no rate reaches it" : "the rule sets none";
  }
  findings.tables.push_back(std::move(table));
}

void add_trials(const RateChoice& choice, bool radial, Findings& findings, Json& json) {
  Findings::Table table{radial ? "The soil's rate effect, and the reduction's errors in %"
                               : "The soil's rate effect, and the reduction's errors in %: linear | nonlinear theory",
                        {{"Rate %/h", "Lasts", "ub/σ %", "True σ'p kPa", "Rate effect %"}},
                        0};
  for (const Measure& measure : measures) table.rows[0].emplace_back(measure.label);
  for (const RateTrial& trial : choice.trials) {
    auto& row = table.rows.emplace_back(
        std::vector{number_or_dash(trial.rate * percent_per_hour),
                    std::isnan(trial.duration) ? "breaks down" : format_time(trial.duration),
                    number_or_dash(100 * trial.pressure_ratio), number_or_dash(trial.true_preconsolidation),
                    signed_percent(trial.rate_effect)});
    Json entry{{"rate_per_s", trial.rate},
               {"duration_s", trial.duration},
               {"pore_pressure_ratio", trial.pressure_ratio},
               {"true_preconsolidation_kPa", trial.true_preconsolidation},
               {"rate_effect", trial.rate_effect}};
    for (const Measure& measure : measures) {
      row.push_back(signed_percent(trial.linear.*measure.member) +
                    (radial ? "" : " | " + signed_percent(trial.nonlinear.*measure.member)));
      entry["errors"]["linear"][measure.key] = trial.linear.*measure.member;
      entry["errors"]["nonlinear"][measure.key] = trial.nonlinear.*measure.member;
    }
    if (std::isnan(trial.duration)) entry["reason"] = "the test breaks down before the end stress";
    json["rates"].push_back(std::move(entry));
  }
  findings.tables.push_back(std::move(table));
}

std::vector<report::Figure> figures_of(const RateChoice& choice, bool radial) {
  const report::Axis rate_axis{"Strain rate (%/h)", true};
  const auto against_rate = [&](std::string name, const auto& value) {
    report::Series series{.name = std::move(name), .style = Style::line_and_points};
    for (const RateTrial& trial : choice.trials) {
      series.x.push_back(trial.rate * percent_per_hour);
      series.y.push_back(value(trial));
    }
    return series;
  };
  report::Figure errors{"The reduction's own error",
                        "Against the soil's true response at the same rate. For k and cv it is the median past yield."};
  for (const auto theory : {&RateTrial::linear, &RateTrial::nonlinear}) {
    if (radial && theory == &RateTrial::nonlinear) continue;
    report::Plot& plot = errors.plots.emplace_back(
        report::Plot{theory == &RateTrial::linear ? "Linear theory" : "Nonlinear theory", rate_axis, {"Error (%)"}});
    for (const Measure& measure : measures)
      plot.series.push_back(
          against_rate(measure.label, [&](const RateTrial& trial) { return 100 * (trial.*theory.*measure.member); }));
  }
  report::Plot curves{.x = {"Effective stress (kPa)", true}, .y = {"Strain (%)", false, true}, .ordered = true};
  for (const RateTrial& trial : choice.trials)
    curves.series.push_back(
        {per_hour(trial.rate), trial.stress, lab::mapped(trial.strain, [](double strain) { return 100 * strain; })});
  std::vector<report::Figure> figures{
      {"Pore-pressure ratio at the end of loading",
       "",
       {{.x = rate_axis,
         .y = {.label = "u_{b} / σ_{v} (%)", .from_zero = true},
         .series = {against_rate("Simulated", [](const RateTrial& trial) { return 100 * trial.pressure_ratio; })},
         .band = report::Band{3, 15, "3 to 15 %"}}}},
      errors,
      {"Compression curves", "As linear theory reduces them.", {curves}}};
  if (std::isnan(choice.reference_preconsolidation)) return figures;
  figures.push_back(
      {"Preconsolidation pressure",
       "All by Butterfield's construction.",
       {{.x = rate_axis,
         .y = {"σ'_{p} (kPa)"},
         .series = {
             against_rate("True at this rate", [](const RateTrial& trial) { return trial.true_preconsolidation; }),
             against_rate("Reduced",
                          [](const RateTrial& trial) {
                            return trial.true_preconsolidation * (1 + trial.linear.preconsolidation);
                          }),
             against_rate("Reference curve",
                          [&](const RateTrial& /*trial*/) { return choice.reference_preconsolidation; })}}}});
  return figures;
}

}  // namespace

Findings rate_findings(const Case& input, double end_stress, double resolution, const RateChoice& choice) {
  const double height = input.problem.height();
  const bool radial = input.problem.drain.has_value();
  Findings findings{.answer = answer_of(choice, height, resolution), .figures = figures_of(choice, radial)};
  Json json{{"end_stress_kPa", end_stress},
            {"resolution_kPa", resolution},
            {"recommended_per_s", choice.recommended},
            {"recommended_percent_per_h", choice.recommended * percent_per_hour},
            {"recommended_mm_per_min", choice.recommended * height * 1000 * minute},
            {"duration_s", std::isnan(choice.recommended) ? NAN : choice.trials[choice.central].duration},
            {"unloading_per_s", choice.unloading},
            {"matches_24_hour_per_s", choice.matches_day},
            {"matches_end_of_primary_per_s", choice.matches_end_of_primary},
            {"reference_preconsolidation_kPa", choice.reference_preconsolidation}};
  if (std::isnan(choice.recommended)) json["recommended_per_s_reason"] = findings.answer;
  std::vector<std::string>& remarks = findings.remarks;
  if (!std::isnan(choice.unloading)) {
    remarks.push_back(fmt::format(
        "After a hold, unload to {} kPa at {} or slower, so that the suction is no greater a share of the stress.",
        format_number(choice.unloading_stress), per_hour(choice.unloading)));
  }
  if (input.problem.any_law(&compression::Traits::creeps)) {
    const auto matching = [](double rate) { return std::isnan(rate) ? "no rate that was tried" : per_hour(rate); };
    remarks.push_back(fmt::format(
        "At {} kPa the curve matches that of a 24-hour oedometer test at {}, and the end-of-primary curve at {}.",
        format_number(end_stress), matching(choice.matches_day), matching(choice.matches_end_of_primary)));
  } else {
    json["matches_reason"] = remarks.emplace_back(
        "This soil has no rate effect, so no one rate matches an incremental test better than another.");
  }
  remarks.push_back(fmt::format("The transducer is taken to resolve {} kPa. The simulated readings have no noise.",
                                format_number(resolution)));
  if (std::isnan(choice.reference_preconsolidation))
    json["preconsolidation_reason"] =
        remarks.emplace_back("The curve shows no yield before the end stress, so there is no σ'p.");
  if (radial)
    json["nonlinear_reason"] =
        remarks.emplace_back("The flow is radial, so k and cv are kh and ch, and there is no nonlinear theory.");
  add_criteria(choice, findings, json);
  add_trials(choice, radial, findings, json);
  findings.finish("select-rate", input, json);
  return findings;
}

}  // namespace oedo
