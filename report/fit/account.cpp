#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/units.hpp"
#include "report/fit/findings.hpp"
#include "report/fit/parameters.hpp"
#include "report/reduction/reduction.hpp"

// What is said of one fit.
namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::Fitted;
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

void judge_values(const Fitted& fitted, Notes& notes) {
  const std::vector<Parameter>& parameters = fitted.calibration.parameters;
  std::vector<std::string> undetermined;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    if (is_unseen_handling(fitted, j)) continue;
    const studies::Estimate& estimate = fitted.fit.estimates[j];
    const Facts facts{{"key", parameters[j].name}, {"value", format_quantity(estimate.value, parameters[j].dimension)}};
    if (estimate.status == Status::undetermined) undetermined.push_back(parameters[j].name);
    if (estimate.status == Status::at_bound) notes.push_back(Note::warning("value-at-bound", facts));
    if (estimate.status == Status::at_edge) notes.push_back(Note::warning("value-at-edge", facts));
  }
  if (!undetermined.empty()) notes.push_back(Note::warning("not-determined", {{"keys", undetermined}}));
}

void tell_values(const Fitted& fitted, Findings& findings, Json& json) {
  const std::vector<Parameter>& parameters = fitted.calibration.parameters;
  Findings::Table table{"Parameters", {{"Key", "Start", "Value", "Standard error", "95 % from", "to", ""}}};
  std::vector<std::string> drawn;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const Parameter& parameter = parameters[j];
    const studies::Estimate& estimate = fitted.fit.estimates[j];
    const double error = estimate.standard_error;
    const int digits = error < 3e-4 * estimate.value ? 6 : 4;
    table.rows.push_back({fmt::format("{} {}", j + 1, parameter.name), show_value(parameter.start, parameter),
                          show_value(estimate.value, parameter, digits), show_value(error, parameter, 2),
                          show_value(estimate.interval.low, parameter, digits),
                          show_value(estimate.interval.high, parameter, digits), std::string(status_words(fitted, j))});
    json[parameter.name] = {{"value", estimate.value},
                            {"standard_error", error},
                            {"unit", internal_unit(parameter.dimension)},
                            {"interval_95", {estimate.interval.low, estimate.interval.high}},
                            {"standing", statuses.at(static_cast<std::size_t>(estimate.status))},
                            {"start", parameter.start},
                            {"bounds", {parameter.bounds.low, parameter.bounds.high}}};
    if (parameter.usual) drawn.push_back(parameter.name);
  }
  findings.tables.push_back(std::move(table));
  if (!drawn.empty()) findings.notes.push_back(Note::info("drawn-to-usual-values", {{"keys", drawn}}));
}

void tell_correlations(const Fitted& fitted, Findings& findings, Json& json) {
  const std::vector<Parameter>& parameters = fitted.calibration.parameters;
  Findings::Table table{"Correlations of the errors", {{"Key"}}};
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const std::string& name = parameters[j].name;
    if (j + 1 < parameters.size()) table.rows[0].emplace_back(std::to_string(j + 1));
    Phrases row(parameters.size());
    row[0] = fmt::format("{} {}", j + 1, name);
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      const double correlation = fitted.fit.correlations[j][k];
      json["correlations"][name][parameters[k].name] = correlation;
      if (k >= j) continue;
      row[k + 1] = std::isnan(correlation) ? "-" : fmt::format("{:.2f}", correlation);
      if (!studies::trade_off(fitted.fit, j, k)) continue;
      json["trade_offs"].push_back({parameters[k].name, name});
      findings.notes.push_back(Note::warning(
          "values-trade-off", {{"keys", std::vector{parameters[k].name, name}}, {"correlation", correlation}}));
    }
    if (j > 0) table.rows.push_back(std::move(row));
  }
  findings.tables.push_back(std::move(table));
}

}  // namespace

Findings tell_fit(const Fitted& fitted, Json& json) {
  const studies::Fit& fit = fitted.fit;
  json = {{"converged", fit.converged},   {"iterations", fit.iterations},
          {"starts", fit.starts},         {"agreeing_starts", fit.agreeing_starts},
          {"parameters", Json::object()}, {"correlations", Json::object()},
          {"trade_offs", Json::array()}};
  Findings findings{.failed = !fit.converged};
  if (!fit.converged)
    findings.notes.push_back(
        Note::warning(!fit.solved ? "fit-not-solved" : (fit.is_stuck ? "fit-stuck" : "fit-not-converged")));
  if (fit.converged && fit.starts > 2 && fit.agreeing_starts == 1)
    findings.notes.push_back(Note::warning("one-start-agrees", {{"starts", fit.starts}}));
  if (fitted.calibration.parameters.empty()) return findings;
  tell_values(fitted, findings, json["parameters"]);
  if (!fit.converged) return findings;
  judge_values(fitted, findings.notes);
  findings.remarks = explain_intervals(fitted, json);
  if (fitted.calibration.parameters.size() > 1) tell_correlations(fitted, findings, json);
  return findings;
}

double misfit_of(const Fitted& fitted, std::size_t test, std::size_t which, bool of_fitted_steps) {
  return studies::relative_rms(fitted.calibration.tests[test], fitted.fit.tests[test], which,
                               [&](std::size_t step) { return fitted.calibration.fits_step(step) == of_fitted_steps; });
}

Json fitted_test_summary(const Fitted& fitted, std::size_t test) {
  const studies::Replay& replay = fitted.calibration.tests[test];
  Json json{{"name", fitted.names[test]},
            {"kind", name_of(replay.kind)},
            {"readings", replay.time.size()},
            {"relative_rms", misfit_of(fitted, test, replay.leading(), true)},
            {"prediction_relative_rms", misfit_of(fitted, test, replay.leading(), false)},
            {"assumptions", texts_json(fitted.notes[test], Severity::note)}};
  for (std::size_t which = 0; which < channel::count; ++which)
    json["channels"][channel_names[which]] = misfit_of(fitted, test, which, true);
  for (std::size_t step = 0; step < replay.step_count; ++step) {
    json["steps"].push_back({{"fitted", fitted.calibration.fits_step(step)},
                             {"relative_rms", studies::relative_rms(replay, fitted.fit.tests[test], replay.leading(),
                                                                    [&](std::size_t own) { return own == step; })},
                             {"rms_over_range", studies::step_misfit(replay, fitted.fit.tests[test], step)}});
  }
  return json;
}

}  // namespace oedo
