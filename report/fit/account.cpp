#include "report/fit/account.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/units.hpp"
#include "report/fit/parameters.hpp"
#include "report/reduction/reduction.hpp"
#include "studies/run_notes.hpp"

namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::Parameter;
using Status = studies::Estimate::Status;

constexpr std::array<std::string_view, 4> statuses{"determined", "undetermined", "at_bound", "at_edge"};

/// The unit of a value in summary.json, which is the internal one.
std::string_view internal_unit(const Dimension& dimension) {
  for (const std::string_view unit : {"", "kPa", "m/s", "1/kPa", "m2/s", "m", "s", "1/s", "m3/s", "m/kN"}) {
    if (parse_unit(unit)->powers == dimension.powers) return unit;
  }
  throw std::logic_error("a fitted key has no internal unit");
}

}  // namespace

Json FitReport::tell() {
  Json json{{"converged", fit_.converged},  {"iterations", fit_.iterations},
            {"starts", fit_.starts},        {"agreeing_starts", fit_.agreeing_starts},
            {"parameters", Json::object()}, {"correlations", Json::object()},
            {"trade_offs", Json::array()}};
  findings_.failed = findings_.failed || !fit_.converged;
  if (!fit_.converged)
    add(Note::warning(!fit_.solved ? "fit-not-solved" : (fit_.is_stuck ? "fit-stuck" : "fit-not-converged")));
  if (fit_.converged && fit_.starts > 2 && fit_.agreeing_starts == 1)
    add(Note::warning("one-start-agrees", {{"starts", fit_.starts}}));
  if (parameters_.empty()) return json;
  tell_values(json["parameters"]);
  if (!fit_.converged) return json;
  judge_values();
  for (const Phrase& remark : explain_intervals(fitted_, json)) findings_.remarks.push_back(labelled() + remark);
  if (parameters_.size() > 1) tell_correlations(json);
  return json;
}

double FitReport::misfit(std::size_t test, std::size_t which, bool fitted) const {
  return studies::relative_rms(fitted_.calibration.tests[test], fit_.tests[test], which,
                               [&](std::size_t step) { return fitted_.calibration.fits_step(step) == fitted; });
}

Json FitReport::tell_test(std::size_t test) {
  const studies::Replay& replay = fitted_.calibration.tests[test];
  Json json{{"name", fitted_.names[test]},
            {"kind", name_of(replay.kind)},
            {"readings", replay.time.size()},
            {"relative_rms", misfit(test, replay.leading(), true)},
            {"prediction_relative_rms", misfit(test, replay.leading(), false)},
            {"assumptions", texts_json(fitted_.notes[test], Severity::note)}};
  for (std::size_t which = 0; which < channel::count; ++which)
    json["channels"][channel_names[which]] = misfit(test, which, true);
  for (std::size_t step = 0; step < replay.step_count; ++step) {
    json["steps"].push_back({{"fitted", fitted_.calibration.fits_step(step)},
                             {"relative_rms", studies::relative_rms(replay, fit_.tests[test], replay.leading(),
                                                                    [&](std::size_t own) { return own == step; })},
                             {"rms_over_range", studies::step_misfit(replay, fit_.tests[test], step)}});
  }
  if (const std::optional<Failure>& failure = fit_.tests[test].failure) {
    add(Note::warning("replay-stops", {{"test", fitted_.names[test]}, {"time", failure->time, Measure::time}})
            .because(studies::cause_of(*failure)));
    findings_.failed = true;
  }
  return json;
}

void FitReport::judge_values() {
  std::vector<std::string> undetermined;
  for (std::size_t j = 0; j < parameters_.size(); ++j) {
    if (is_unseen_handling(fitted_, j)) continue;
    const studies::Estimate& estimate = fit_.estimates[j];
    const Facts facts{{"key", parameters_[j].name},
                      {"value", format_quantity(estimate.value, parameters_[j].dimension)}};
    if (estimate.status == Status::undetermined) undetermined.push_back(parameters_[j].name);
    if (estimate.status == Status::at_bound) add(Note::warning("value-at-bound", facts));
    if (estimate.status == Status::at_edge) add(Note::warning("value-at-edge", facts));
  }
  if (!undetermined.empty()) add(Note::warning("not-determined", {{"keys", undetermined}}));
}

void FitReport::tell_values(Json& json) {
  Findings::Table table{labelled() + "Parameters",
                        {{"Key", "Start", "Value", "Standard error", "95 % from", "to", ""}}};
  std::vector<std::string> drawn;
  for (std::size_t j = 0; j < parameters_.size(); ++j) {
    const Parameter& parameter = parameters_[j];
    const studies::Estimate& estimate = fit_.estimates[j];
    const double error = estimate.standard_error;
    const int digits = error < 3e-4 * estimate.value ? 6 : 4;
    table.rows.push_back({fmt::format("{} {}", j + 1, parameter.name), show_value(parameter.start, parameter),
                          show_value(estimate.value, parameter, digits), show_value(error, parameter, 2),
                          show_value(estimate.interval.low, parameter, digits),
                          show_value(estimate.interval.high, parameter, digits),
                          std::string(status_words(fitted_, j))});
    json[parameter.name] = {{"value", estimate.value},
                            {"standard_error", error},
                            {"unit", internal_unit(parameter.dimension)},
                            {"interval_95", {estimate.interval.low, estimate.interval.high}},
                            {"standing", statuses.at(static_cast<std::size_t>(estimate.status))},
                            {"start", parameter.start},
                            {"bounds", {parameter.bounds.low, parameter.bounds.high}}};
    if (parameter.usual) drawn.push_back(parameter.name);
  }
  findings_.tables.push_back(std::move(table));
  if (!drawn.empty()) add(Note::info("drawn-to-usual-values", {{"keys", drawn}}));
}

void FitReport::tell_correlations(Json& json) {
  Findings::Table table{labelled() + "Correlations of the errors", {{"Key"}}};
  for (std::size_t j = 0; j < parameters_.size(); ++j) {
    const std::string& name = parameters_[j].name;
    if (j + 1 < parameters_.size()) table.rows[0].push_back(std::to_string(j + 1));
    Phrases row(parameters_.size());
    row[0] = fmt::format("{} {}", j + 1, name);
    for (std::size_t k = 0; k < parameters_.size(); ++k) {
      const double correlation = fit_.correlations[j][k];
      json["correlations"][name][parameters_[k].name] = correlation;
      if (k >= j) continue;
      row[k + 1] = std::isnan(correlation) ? "-" : fmt::format("{:.2f}", correlation);
      if (!studies::trade_off(fit_, j, k)) continue;
      json["trade_offs"].push_back({parameters_[k].name, name});
      add(Note::warning("values-trade-off",
                        {{"keys", std::vector{parameters_[k].name, name}}, {"correlation", correlation}}));
    }
    if (j > 0) table.rows.push_back(std::move(row));
  }
  findings_.tables.push_back(std::move(table));
}

}  // namespace oedo
