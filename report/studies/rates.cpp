#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <tuple>

#include "report/series.hpp"
#include "report/studies/studies.hpp"

namespace oedo {
namespace {

using Style = report::Series::Style;
using Limit = studies::RateChoice::Limit;
using studies::Errors;
using studies::RateChoice;
using studies::RateTrial;

constexpr double percent_per_hour = 100 * hour;

struct Quantity {
  const char* key;
  const char* label;
  const char* symbol;  ///< In a plot.
  double Errors::*member;
};
constexpr std::array<Quantity, 4> measures{{{"preconsolidation", "σ'p", "σ′_{p}", &Errors::preconsolidation},
                                            {"Cc", "Cc", "C_{c}", &Errors::cc},
                                            {"k", "k", "k", &Errors::permeability},
                                            {"cv", "cv", "c_{v}", &Errors::cv}}};

Json errors_json(const Errors& errors) {
  Json json;
  for (const Quantity& measure : measures) json[measure.key] = errors.*measure.member;
  return json;
}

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

Phrase answer_of(const RateChoice& choice, double height, double resolution) {
  const double slowest = choice.criteria[choice.floor].slowest;
  const std::string fastest = per_hour(choice.criteria.front().fastest);
  const std::string conflict = "No rate suits, because two criteria conflict: ";
  const std::string window = fmt::format(
      "the window from {} to {} that meets ASTM D4186's pore-pressure ratio and that the transducer can resolve",
      per_hour(slowest), fastest);
  const auto load = [&](const std::string& why) {
    const RateTrial& trial = choice.trials[choice.central];
    return say("Load at {} ({} 1/s, {}): it is {}. Loading takes {}, and ends with ub / σ at {:.1f} %.",
               per_hour(trial.rate), format_number(trial.rate, 3), amount(trial.rate * height, unit::mm_per_minute, 3),
               why, format_time(trial.duration), 100 * trial.pressure_ratio);
  };
  switch (choice.limit) {
    case Limit::window:
      return load("the middle of " + window);
    case Limit::practice:
      return load("the nearest that a laboratory can run to the middle of " + window);
    case Limit::too_pervious:
      return load("the fastest that a laboratory can run");
    case Limit::transducer:
      return say(
          "{}ASTM D4186 allows at most {}, but a transducer that resolves {} needs {}. Use a finer transducer, or "
          "lower the end stress.",
          conflict, fastest, amount(resolution, unit::kPa),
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
    findings.notes.push_back(Note::warning("crs-base-sealed"));
  } else if (problem.drainage == Drainage::both && !problem.drain) {
    findings.notes.push_back(Note::warning("crs-drains-at-both-faces"));
  }
  if (choice.limit == Limit::too_pervious) {
    findings.notes.push_back(Note::warning(
        "crs-drains-too-fast",
        {{"rate", std::fmax(choice.criteria[0].slowest, choice.criteria[1].slowest), Measure::strain_rate}}));
  }
  findings.notes.push_back(
      Note::info("crs-limits-assumed",
                 {{"speeds", std::vector{laboratory.speeds.low, laboratory.speeds.high}, Measure::speed},
                  {"durations", std::vector{laboratory.durations.low, laboratory.durations.high}, Measure::time}}));
}

void add_criteria(const RateChoice& choice, const studies::Laboratory& laboratory, Findings& findings, Json& json) {
  const auto& [resolution, speeds, durations] = laboratory;
  // The key, the name and the rule, in the order of Criterion::Kind.
  const std::array<std::tuple<std::string, std::string, Phrase>, 8> words{
      {{"astm_d4186", "After ASTM D4186", "ub / σ from 3 to 15 % at the end"},
       {"transducer", "The transducer", "ub past yield at least 20 times its resolution"},
       {"frame", "The frame",
        number_in(speeds.low, unit::mm_per_minute) + " to " + amount(speeds.high, unit::mm_per_minute)},
       {"duration", "The time available",
        say("loading takes {} to {}", format_time(durations.low), format_time(durations.high))},
       {"wissa", "Wissa et al. (unconfirmed)", "ub / σ from 2 to 5 % at the end"},
       {"gorman", "Gorman et al. (unconfirmed)",
        say("ub at least {}, and ub / σ up to 30 %, at the end", amount(7, unit::kPa, 2))},
       {"smith_wahls", "Smith and Wahls (unconfirmed)", "ub / σ up to 50 % at the end"},
       {"lee", "Lee et al. (unconfirmed)", "r d² / cv up to 0.1"}}};
  Findings::Table table{"Criteria", {{"Criterion", "Rule", "From (%/h)", "To (%/h)", "Met"}}, 2};
  for (const studies::Criterion& criterion : choice.criteria) {
    const auto& [key, name, rule] = words.at(static_cast<std::size_t>(criterion.kind));
    const bool unknown = std::isnan(choice.recommended + criterion.slowest + criterion.fastest);
    const auto limit = [](double rate) {
      return std::isnan(rate) ? "not reached" : (rate > 0 ? number_or_dash(rate * percent_per_hour) : "-");
    };
    table.rows.push_back(
        {name, rule, limit(criterion.slowest), limit(criterion.fastest),
         unknown ? "-" : (Range{criterion.slowest, criterion.fastest}.contains(choice.recommended) ? "yes" : "no")});
    Json& entry = json["criteria"][key] = {{"min_per_s", criterion.slowest},
                                           {"max_per_s", criterion.fastest},
                                           {"rule", rule.text},
                                           {"binds", criterion.binds}};
    if (std::isnan(criterion.slowest)) entry["min_per_s_reason"] = "no rate reaches it";
    if (!std::isfinite(criterion.fastest))
      entry["max_per_s_reason"] = std::isnan(criterion.fastest) ? "no rate reaches it" : "the rule sets none";
  }
  findings.tables.push_back(std::move(table));
}

void add_trials(const RateChoice& choice, bool radial, Findings& findings, Json& json) {
  const DisplayUnit time = unit::of_times(transformed(choice.trials, &RateTrial::duration));
  TextTable effects{
      {"Rate (%/h)", with_unit("Lasts", time), "ub / σ (%)", with_unit("True σ'p", unit::kPa), "Rate effect (%)", ""}};
  for (const RateTrial& trial : choice.trials) {
    const char* remark = trial.rate == choice.recommended ? "recommended" : "";
    effects.push_back({number_or_dash(trial.rate * percent_per_hour), number_or_dash(trial.duration / time.size),
                       fixed(trial.pressure_ratio, unit::percent, 1),
                       number_in(trial.true_preconsolidation, unit::kPa, 3), signed_percent(trial.rate_effect),
                       std::isnan(trial.duration) ? "breaks down" : remark});
    Json entry{{"rate_per_s", trial.rate},
               {"duration_s", trial.duration},
               {"pore_pressure_ratio", trial.pressure_ratio},
               {"true_preconsolidation_kPa", trial.true_preconsolidation},
               {"rate_effect", trial.rate_effect},
               {"errors", {{"linear", errors_json(trial.linear)}, {"nonlinear", errors_json(trial.nonlinear)}}}};
    if (std::isnan(trial.duration)) entry["reason"] = "the test breaks down before the end stress";
    json["rates"].push_back(std::move(entry));
  }
  findings.tables.push_back({"The soil's rate effect", std::move(effects), 0});
  for (const auto theory : {&RateTrial::linear, &RateTrial::nonlinear}) {
    if (radial && theory == &RateTrial::nonlinear) continue;
    TextTable errors{{"Rate (%/h)"}};
    for (const Quantity& measure : measures) errors[0].emplace_back(fmt::format("{} (%)", measure.label));
    for (const RateTrial& trial : choice.trials) {
      auto& row = errors.emplace_back(1, number_or_dash(trial.rate * percent_per_hour));
      for (const Quantity& measure : measures) row.emplace_back(signed_percent(trial.*theory.*measure.member));
    }
    findings.tables.push_back(
        {fmt::format("The reduction's errors, by {} theory", theory == &RateTrial::linear ? "linear" : "nonlinear"),
         std::move(errors), 0});
  }
}

void add_rate_figures(const RateChoice& choice, bool radial, Findings& findings) {
  report::Plot frame{.x = {"Strain rate (%/h)", true}};
  if (!std::isnan(choice.recommended))
    frame.mark = {choice.recommended * percent_per_hour, "Recommended, " + per_hour(choice.recommended)};
  const auto against_rate = [&](Phrase name, const auto& value) {
    const auto rate = [](const RateTrial& trial) { return trial.rate * percent_per_hour; };
    return report::series(std::move(name), choice.trials, rate, value, Style::line_and_points);
  };
  report::Figure errors{"The reduction's own error",
                        "Against the soil's true response at the same rate. For k and cv it is the median past yield."};
  for (const auto theory : {&RateTrial::linear, &RateTrial::nonlinear}) {
    if (radial && theory == &RateTrial::nonlinear) continue;
    report::Plot& plot = errors.plots.emplace_back(
        report::Plot{.name = theory == &RateTrial::linear ? "Linear theory" : "Nonlinear theory",
                     .x = frame.x,
                     .y = {"Error (%)"},
                     .mark = frame.mark});
    for (const Quantity& measure : measures)
      plot.series.push_back(
          against_rate(measure.symbol, [&](const RateTrial& trial) { return 100 * (trial.*theory.*measure.member); }));
  }
  report::Plot curves{
      .x = {with_unit("Effective stress", unit::kPa), true}, .y = {"Strain (%)", false, true}, .ordered = true};
  for (const RateTrial& trial : choice.trials)
    curves.series.push_back({per_hour(trial.rate) + (trial.rate == choice.recommended ? ", recommended" : ""),
                             trial.stress, transformed(trial.strain, [](double strain) { return 100 * strain; })});
  const report::Plot ratios{
      .x = frame.x,
      .y = {.label = "u_{b} / σ_{v} (%)", .from_zero = true},
      .series = {against_rate("Simulated", [](const RateTrial& trial) { return 100 * trial.pressure_ratio; })},
      .band = report::Band{3, 15, "3 to 15 %"},
      .mark = frame.mark};
  findings.add_figure(
      {"Pore-pressure ratio at the end of loading", "After ASTM D4186, it should lie in the band.", {ratios}});
  findings.add_figure(std::move(errors));
  findings.add_figure({"Compression curves", "As linear theory reduces them.", {curves}});
  if (std::isnan(choice.reference_preconsolidation)) return;
  const auto reduced = [](const RateTrial& trial) {
    return trial.true_preconsolidation * (1 + trial.linear.preconsolidation);
  };
  const auto reference = [&](const RateTrial& /*trial*/) { return choice.reference_preconsolidation; };
  report::Plot yields{.x = frame.x,
                      .y = {with_unit("σ′_{p}", unit::kPa)},
                      .series = {against_rate("True at this rate", &RateTrial::true_preconsolidation),
                                 against_rate("Reduced", reduced), against_rate("Reference curve", reference)},
                      .mark = frame.mark};
  findings.add_figure({"Preconsolidation pressure", "All by Butterfield's construction.", {std::move(yields)}});
}

void add_coupled(const RateChoice& choice, Findings& findings, Json& json) {
  const studies::RateTrial& own = choice.trials[choice.central];
  const studies::RateTrial& coupled = choice.coupled.value();
  json["coupled"] = {{"pore_pressure_ratio", coupled.pressure_ratio}, {"errors", errors_json(coupled.linear)}};
  if (std::isnan(coupled.pressure_ratio))
    json["coupled_reason"] = word(findings.notes.emplace_back(Note::warning("coupled-crs-fails"))).text;
  TextTable rows{{"Engine", "Last pressure ratio (%)", "Error in σ′p (%)", "In Cc (%)", "In k (%)", "In cv (%)"}};
  for (const studies::RateTrial* trial : {&own, &coupled}) {
    rows.push_back({trial == &own ? "As the case has it" : "Coupled", number_or_dash(100 * trial->pressure_ratio, 2)});
    for (const Quantity& measure : measures)
      rows.back().emplace_back(number_or_dash(100 * (trial->linear.*measure.member), 2));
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
  add_rate_figures(choice, radial, findings);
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
  if (std::isnan(choice.recommended)) json["recommended_per_s_reason"] = findings.answer.text;
  add_conditions(input.problem, laboratory, choice, base_was_sealed, findings, json);
  Phrases& remarks = findings.remarks;
  const auto explain = [&](const char* key, const char* reason) { json[key] = remarks.emplace_back(reason).text; };
  if (!std::isnan(choice.unloading)) {
    remarks.push_back(
        say("After a hold, unload to {} at {} or slower, so that the suction is no greater a share of the stress.",
            amount(choice.unloading_stress, unit::kPa), per_hour(choice.unloading)));
    if (choice.unloading * height < laboratory.speeds.low)
      remarks.back() += " The frame cannot drive so slowly, so unload in steps.";
  }
  if (input.problem.any_law(&compression::Traits::creeps)) {
    const auto matching = [](double rate) { return std::isnan(rate) ? "no rate that was tried" : per_hour(rate); };
    remarks.push_back(
        say("At {} the curve matches that of a 24-hour oedometer test at {}, and the end-of-primary curve at {}.",
            amount(end_stress, unit::kPa), matching(choice.matches_day), matching(choice.matches_end_of_primary)));
  } else {
    explain("matches_reason",
            "This soil has no rate effect, so no one rate matches an incremental test better than another.");
  }
  findings.notes.push_back(Note::info("crs-resolution-assumed", {{"resolution", resolution, Measure::stress}}));
  if (std::isnan(choice.reference_preconsolidation))
    explain("preconsolidation_reason", "The curve shows no yield before the end stress, so there is no σ'p.");
  if (radial)
    explain("nonlinear_reason", "The flow is radial, so k and cv are kh and ch, and there is no nonlinear theory.");
  if (choice.coupled) add_coupled(choice, findings, json);
  add_criteria(choice, laboratory, findings, json);
  add_trials(choice, radial, findings, json);
  findings.add_creep(input.problem, json);
  findings.finish("select-rate", input, json);
  return findings;
}

}  // namespace oedo
