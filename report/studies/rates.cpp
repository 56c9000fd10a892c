#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "lab/fitting.hpp"
#include "report/columns.hpp"
#include "report/studies/studies.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using Style = report::Series::Style;
using Limit = studies::RateChoice::Limit;
using studies::Errors;
using studies::RateChoice;
using studies::RateTrial;

constexpr double percent_per_hour = 100 * hour;
constexpr const char* rate_label = "Strain rate (%/h)";

struct Measure {
  const char* key;
  const char* label;
  const char* symbol;  ///< In a plot.
  double Errors::*member;
};
constexpr std::array<Measure, 4> measures{{{"preconsolidation", "σ'p", "σ′_{p}", &Errors::preconsolidation},
                                           {"Cc", "Cc", "C_{c}", &Errors::cc},
                                           {"k", "k", "k", &Errors::permeability},
                                           {"cv", "cv", "c_{v}", &Errors::cv}}};

std::string per_hour(double rate) {
  return number_or_dash(rate * percent_per_hour) + " %/h";
}

std::string signed_percent(double fraction) {
  return std::isfinite(fraction) ? fmt::format("{:+.1f}", std::round(1000 * fraction) / 10 + 0.0) : "-";
}

/// In summary.json, and in words.
std::pair<std::string_view, std::string_view> drainage_of(const Problem& problem) {
  if (problem.drain && problem.drain->cell.drains_at_rim())
    return {"rim", "to its rim, and the pore pressure is read on its axis"};
  if (problem.drain) return {"radial", "to a central drain, and the pore pressure is read at its rim"};
  if (problem.drainage == Drainage::both) return {"both", "at both faces, and the pore pressure is read at mid-height"};
  if (problem.drainage == Drainage::bottom)
    return {"bottom", "at its base, and the pore pressure is read at its sealed top"};
  return {"top", "at its top, and the pore pressure is read at its sealed base"};
}

std::string answer_of(const RateChoice& choice, double height, double resolution) {
  const double slowest = choice.criteria[choice.floor].slowest;
  const std::string fastest = per_hour(choice.criteria.front().fastest);
  const std::string conflict = "No rate suits, because two criteria conflict: ";
  const std::string window = fmt::format(
      "the window from {} to {} that meets ASTM D4186's pore-pressure ratio and that the transducer can resolve",
      per_hour(slowest), fastest);
  const auto load = [&](const std::string& why) {
    const RateTrial& trial = choice.trials[choice.central];
    return fmt::format("Load at {} ({} 1/s, {} mm/min): it is {}. Loading takes {}, and ends with ub / σ at {:.1f} %.",
                       per_hour(trial.rate), format_number(trial.rate, 3),
                       format_number(trial.rate * height * 1000 * minute, 3), why, format_time(trial.duration),
                       100 * trial.pressure_ratio);
  };
  switch (choice.limit) {
    case Limit::window:
      return load("the middle of " + window);
    case Limit::practice:
      return load("the nearest that a laboratory can run to the middle of " + window);
    case Limit::too_pervious:
      return load("the fastest that a laboratory can run");
    case Limit::transducer:
      return fmt::format(
          "{}ASTM D4186 allows at most {}, but a transducer that resolves {} kPa needs {}. Use a finer transducer, or "
          "lower the end stress.",
          conflict, fastest, format_number(resolution),
          std::isnan(slowest) ? "more than any rate gives" : per_hour(slowest));
    case Limit::too_tight:
      return fmt::format(
          "{}ASTM D4186 allows at most {}, but the slowest that a laboratory can run is {}. Use a thinner specimen, or "
          "change ⟦--max-duration⟧ or ⟦--min-speed⟧.",
          conflict, fastest, per_hour(choice.practical.low));
    case Limit::frame:
      return conflict +
             "no speed of the frame loads this specimen in a time that is allowed. Change ⟦--min-speed⟧, "
             "⟦--max-speed⟧, ⟦--min-duration⟧ or ⟦--max-duration⟧.";
  }
  return "";
}

/// The cell and the laboratory that the answer holds for.
void add_conditions(const Problem& problem, const studies::Laboratory& laboratory, const RateChoice& choice,
                    bool base_was_sealed, Findings& findings, Json& json) {
  const auto [key, words] = drainage_of(problem);
  json["drainage"] = key;
  json["limits"] = {{"min_speed_m_per_s", laboratory.speeds.low},
                    {"max_speed_m_per_s", laboratory.speeds.high},
                    {"min_duration_s", laboratory.durations.low},
                    {"max_duration_s", laboratory.durations.high}};
  findings.answer += fmt::format(" The specimen drains {}.", words);
  if (base_was_sealed) {
    findings.warnings.emplace_back(
        "The case is of load steps that drain at both faces, but a CRS cell's base is sealed, so only the top drains "
        "here. If your cell drains at both, add ⟦--drainage both⟧.");
  } else if (key == "both") {
    findings.warnings.emplace_back(
        "Both faces drain, which allows four times the rate of a usual CRS cell, whose base is sealed. For that, add "
        "⟦--drainage top⟧.");
  }
  if (choice.limit == Limit::too_pervious) {
    findings.warnings.push_back(fmt::format(
        "This soil drains too fast for the test to measure k and cv well: that needs {} or more. σ'p and Cc do not "
        "suffer. A taller specimen would raise the pore pressure.",
        per_hour(std::fmax(choice.criteria[0].slowest, choice.criteria[1].slowest))));
  }
  findings.remarks.push_back(
      fmt::format("It is assumed that the frame drives at {}, and that {}. Give your own limits with ⟦--min-speed⟧, "
                  "⟦--max-speed⟧, ⟦--min-duration⟧ and ⟦--max-duration⟧.",
                  choice.criteria[2].rule, choice.criteria[3].rule));
}

void add_criteria(const RateChoice& choice, Findings& findings, Json& json) {
  Findings::Table table{"Criteria", {{"Criterion", "Rule", "From (%/h)", "To (%/h)", "Met"}}, 2};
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

void add_trial_tables(const RateChoice& choice, bool radial, Findings& findings) {
  std::vector<double> durations;
  durations.reserve(choice.trials.size());
  for (const RateTrial& trial : choice.trials) durations.push_back(trial.duration);
  const DisplayUnit unit = report::common_time_unit(durations);
  TextTable effects{{"Rate (%/h)", with_unit("Lasts", unit), "ub / σ (%)", "True σ'p (kPa)", "Rate effect (%)", ""}};
  for (const RateTrial& trial : choice.trials) {
    const char* remark = trial.rate == choice.recommended ? "recommended" : "";
    effects.push_back({number_or_dash(trial.rate * percent_per_hour), number_or_dash(trial.duration / unit.size),
                       report::fixed(100 * trial.pressure_ratio, 1), number_or_dash(trial.true_preconsolidation),
                       signed_percent(trial.rate_effect), std::isnan(trial.duration) ? "breaks down" : remark});
  }
  findings.tables.push_back({"The soil's rate effect", std::move(effects), 0});
  for (const auto theory : {&RateTrial::linear, &RateTrial::nonlinear}) {
    if (radial && theory == &RateTrial::nonlinear) continue;
    TextTable errors{{"Rate (%/h)"}};
    for (const Measure& measure : measures) errors[0].push_back(fmt::format("{} (%)", measure.label));
    for (const RateTrial& trial : choice.trials) {
      auto& row = errors.emplace_back(1, number_or_dash(trial.rate * percent_per_hour));
      for (const Measure& measure : measures) row.push_back(signed_percent(trial.*theory.*measure.member));
    }
    findings.tables.push_back(
        {fmt::format("The reduction's errors, by {} theory", theory == &RateTrial::linear ? "linear" : "nonlinear"),
         std::move(errors), 0});
  }
}

void add_trials(const RateChoice& choice, bool radial, Findings& findings, Json& json) {
  add_trial_tables(choice, radial, findings);
  for (const RateTrial& trial : choice.trials) {
    Json entry{{"rate_per_s", trial.rate},
               {"duration_s", trial.duration},
               {"pore_pressure_ratio", trial.pressure_ratio},
               {"true_preconsolidation_kPa", trial.true_preconsolidation},
               {"rate_effect", trial.rate_effect}};
    for (const Measure& measure : measures) {
      entry["errors"]["linear"][measure.key] = trial.linear.*measure.member;
      entry["errors"]["nonlinear"][measure.key] = trial.nonlinear.*measure.member;
    }
    if (std::isnan(trial.duration)) entry["reason"] = "the test breaks down before the end stress";
    json["rates"].push_back(std::move(entry));
  }
}

std::vector<report::Figure> figures_of(const RateChoice& choice, bool radial) {
  const report::Axis rate_axis{rate_label, true};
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
          against_rate(measure.symbol, [&](const RateTrial& trial) { return 100 * (trial.*theory.*measure.member); }));
  }
  report::Plot curves{.x = {"Effective stress (kPa)", true}, .y = {"Strain (%)", false, true}, .ordered = true};
  for (const RateTrial& trial : choice.trials)
    curves.series.push_back({per_hour(trial.rate) + (trial.rate == choice.recommended ? ", recommended" : ""),
                             trial.stress, lab::mapped(trial.strain, [](double strain) { return 100 * strain; })});
  std::vector<report::Figure> figures{
      {"Pore-pressure ratio at the end of loading",
       "After ASTM D4186, it should lie in the band.",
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
         .y = {"σ′_{p} (kPa)"},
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

void add_figures(const RateChoice& choice, bool radial, Findings& findings) {
  for (report::Figure& figure : figures_of(choice, radial)) {
    for (report::Plot& plot : figure.plots) {
      if (plot.x.label.text == rate_label && !std::isnan(choice.recommended))
        plot.mark = {choice.recommended * percent_per_hour, "Recommended, " + per_hour(choice.recommended)};
    }
    (findings.leading_figures.size() < 2 ? findings.leading_figures : findings.figures).push_back(std::move(figure));
  }
}

void add_coupled(const RateChoice& choice, Findings& findings, Json& json) {
  const studies::RateTrial& own = choice.trials[choice.central];
  const studies::RateTrial& coupled = choice.coupled.value();
  json["coupled"] = {{"pore_pressure_ratio", coupled.pressure_ratio},
                     {"errors",
                      {{"preconsolidation", coupled.linear.preconsolidation},
                       {"Cc", coupled.linear.cc},
                       {"k", coupled.linear.permeability},
                       {"cv", coupled.linear.cv}}}};
  if (std::isnan(coupled.pressure_ratio))
    json["coupled_reason"] = findings.warnings.emplace_back("On the coupled engine the test breaks down at this rate.");
  TextTable rows{{"Engine", "Last pressure ratio (%)", "Error in σ′p (%)", "In Cc (%)", "In k (%)", "In cv (%)"}};
  for (const studies::RateTrial* trial : {&own, &coupled}) {
    const studies::Errors& errors = trial->linear;
    rows.push_back({trial == &own ? "As the case has it" : "Coupled"});
    for (const double share :
         {trial->pressure_ratio, errors.preconsolidation, errors.cc, errors.permeability, errors.cv})
      rows.back().push_back(number_or_dash(100 * share, 2));
  }
  findings.tables.push_back({"The recommended rate, if the soil can move sideways", std::move(rows)});
}

}  // namespace

Findings rate_findings(const Case& input, double end_stress, const studies::Laboratory& laboratory,
                       const RateChoice& choice, bool base_was_sealed) {
  const double resolution = laboratory.resolution;
  const double height = input.problem.height();
  const bool radial = input.problem.drain.has_value();
  Findings findings{.answer = answer_of(choice, height, resolution)};
  add_figures(choice, radial, findings);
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
  add_conditions(input.problem, laboratory, choice, base_was_sealed, findings, json);
  std::vector<std::string>& remarks = findings.remarks;
  if (!std::isnan(choice.unloading)) {
    remarks.push_back(fmt::format(
        "After a hold, unload to {} kPa at {} or slower, so that the suction is no greater a share of the stress.",
        format_number(choice.unloading_stress), per_hour(choice.unloading)));
    if (choice.unloading * height < laboratory.speeds.low)
      remarks.back() += " The frame cannot drive so slowly, so unload in steps.";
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
  if (choice.coupled) add_coupled(choice, findings, json);
  add_criteria(choice, findings, json);
  add_trials(choice, radial, findings, json);
  findings.add_creep(input.problem, json);
  findings.finish("select-rate", input, json);
  return findings;
}

}  // namespace oedo
