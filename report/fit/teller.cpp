#include "report/fit/teller.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/units.hpp"
#include "report/fit/parameters.hpp"
#include "report/reduction/reduction.hpp"
#include "report/run/run.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::Parameter;
using Standing = studies::Estimate::Standing;

constexpr std::array<std::string_view, 4> standings{"determined", "undetermined", "at_bound", "at_edge"};

/// The unit of a value in summary.json, which is the internal one.
std::string_view internal_unit(const Dimension& dimension) {
  for (const std::string_view unit : {"", "kPa", "m/s", "1/kPa", "m2/s", "m", "s", "1/s", "m3/s", "m/kN"}) {
    if (parse_unit(unit)->powers == dimension.powers) return unit;
  }
  throw std::logic_error("a fitted key has no internal unit");
}

std::string show(double value, const Parameter& parameter, int digits = 4) {
  if (!std::isfinite(value)) return "-";
  return parameter.handles == &studies::Handling::seating ? format_number(100 * value, std::min(digits, 3)) + " %"
                                                          : format_quantity(value, parameter.dimension, digits);
}

}  // namespace

Json Teller::tell() {
  Json json{{"converged", fit_.converged},  {"iterations", fit_.iterations},
            {"starts", fit_.starts},        {"agreeing_starts", fit_.agreeing_starts},
            {"parameters", Json::object()}, {"correlations", Json::object()},
            {"trade_offs", Json::array()}};
  findings_.failed = findings_.failed || !fit_.converged;
  if (!fit_.solved) warn("the model could not be solved from any start. These are the starting values.");
  if (fit_.is_stuck)
    warn(
        "the fit did not converge: the model has no solution where the readings lead it, so it may not suit this "
        "test. These are the values at its best point.");
  if (fit_.solved && !fit_.converged && !fit_.is_stuck)
    warn(
        "the fit did not converge. These are the values at its best point; go on from its case file, or raise "
        "⟦--iterations⟧.");
  if (fit_.converged && fit_.starts > 2 && fit_.agreeing_starts == 1)
    warn(fmt::format("only one of {} starts came to this fit, so a better one may exist. Raise ⟦--starts⟧.",
                     fit_.starts));
  if (parameters_.empty()) return json;
  tell_values(json["parameters"]);
  if (!fit_.converged) return json;
  for (std::string& remark : explain_intervals(fitted_, json)) findings_.remarks.push_back(label_ + remark);
  if (parameters_.size() > 1) tell_correlations(json);
  return json;
}

double Teller::misfit(std::size_t test, std::size_t which, bool fitted) const {
  return studies::relative_rms(fitted_.calibration.tests[test], fit_.tests[test], which,
                               [&](std::size_t step) { return fitted_.calibration.fits_step(step) == fitted; });
}

Json Teller::tell_test(std::size_t test) {
  const studies::Replay& replay = fitted_.calibration.tests[test];
  Json json{{"name", fitted_.names[test]},
            {"kind", name_of(replay.kind)},
            {"readings", replay.time.size()},
            {"relative_rms", misfit(test, replay.leading(), true)},
            {"prediction_relative_rms", misfit(test, replay.leading(), false)},
            {"assumptions", fitted_.assumptions[test]}};
  for (std::size_t which = 0; which < channel::count; ++which)
    json["channels"][channel_names[which]] = misfit(test, which, true);
  for (std::size_t step = 0; step < replay.step_count; ++step) {
    json["steps"].push_back({{"fitted", fitted_.calibration.fits_step(step)},
                             {"relative_rms", studies::relative_rms(replay, fit_.tests[test], replay.leading(),
                                                                    [&](std::size_t own) { return own == step; })},
                             {"rms_over_range", studies::step_misfit(replay, fit_.tests[test], step)}});
  }
  if (const std::optional<Failure>& failure = fit_.tests[test].failure) {
    warn(fmt::format("the replay of {} stops after {}: {}.", fitted_.names[test], format_time(failure->time),
                     describe(failure->cause)));
    findings_.failed = true;
  }
  return json;
}

void Teller::warn(std::string text) {
  if (label_.empty() && !text.starts_with("soil.")) text[0] = static_cast<char>(std::toupper(text[0]));
  findings_.warnings.push_back(label_ + text);
}

void Teller::judge(std::size_t j) {
  if (!fit_.converged || is_unseen_handling(fitted_, j)) return;
  const std::string& name = parameters_[j].name;
  const std::string value = show(fit_.estimates[j].value, parameters_[j]);
  const Standing standing = fit_.estimates[j].standing;
  if (standing == Standing::undetermined)
    warn(fmt::format("these {} {}, so do not rely on its value.", undetermined_words, name));
  if (standing == Standing::at_bound)
    warn(fmt::format("the value of {} sits at its bound of {}, so it has no error.", name, value));
  if (standing == Standing::at_edge)
    warn(fmt::format("the model has no solution just beyond {} = {}, so it may not suit this test.", name, value));
}

void Teller::tell_values(Json& json) {
  Findings::Table table{label_ + "Parameters", {{"Key", "Start", "Value", "Standard error", "95 % from", "to", ""}}};
  std::vector<std::string> drawn;
  for (std::size_t j = 0; j < parameters_.size(); ++j) {
    const Parameter& parameter = parameters_[j];
    const studies::Estimate& estimate = fit_.estimates[j];
    const double error = estimate.standard_error;
    const int digits = error < 3e-4 * estimate.value ? 6 : 4;
    table.rows.push_back({fmt::format("{} {}", j + 1, parameter.name), show(parameter.start, parameter),
                          show(estimate.value, parameter, digits), show(error, parameter, 2),
                          show(estimate.interval.low, parameter, digits),
                          show(estimate.interval.high, parameter, digits), std::string(standing_words(fitted_, j))});
    judge(j);
    json[parameter.name] = {{"value", estimate.value},
                            {"standard_error", error},
                            {"unit", internal_unit(parameter.dimension)},
                            {"interval_95", {estimate.interval.low, estimate.interval.high}},
                            {"standing", standings.at(static_cast<std::size_t>(estimate.standing))},
                            {"start", parameter.start},
                            {"bounds", {parameter.bounds.low, parameter.bounds.high}}};
    if (parameter.usual) drawn.push_back(parameter.name);
  }
  findings_.tables.push_back(std::move(table));
  if (drawn.empty()) return;
  findings_.remarks.push_back(
      fmt::format("{}Drawn weakly to what soils usually have, unless the keys are named with ⟦--free⟧: {}.", label_,
                  fmt::join(drawn, ", ")));
}

void Teller::tell_correlations(Json& json) {
  Findings::Table table{label_ + "Correlations of the errors", {{"Key"}}};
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
      warn(fmt::format(
          "the values of {} and {} trade off (correlation {:.3f}): a change in one is made up by the other.",
          parameters_[k].name, name, correlation));
    }
    if (j > 0) table.rows.push_back(std::move(row));
  }
  findings_.tables.push_back(std::move(table));
}

}  // namespace oedo
