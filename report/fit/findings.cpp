#include "report/fit/findings.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/units.hpp"
#include "report/reduction/reduction.hpp"
#include "report/run/run.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::FitGroup;
using studies::Fitted;
using Standing = studies::Estimate::Standing;
using studies::Parameter;

/// The best laws miss real tests by a little less.
constexpr double notable_misfit = 0.005;

constexpr std::array<std::string_view, 4> standings{"determined", "undetermined", "at_bound", "at_edge"};
constexpr std::array<const char*, channel::count> channel_names{"strain", "stress", "pore_pressure"};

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

std::string percent(double share) {
  return number_or_dash(100 * share, 2);
}

/// What is said of one fit.
class Teller {
 public:
  Teller(const Fitted& fitted, std::string label, Findings& findings)
      : fitted_(fitted),
        fit_(fitted.fit),
        parameters_(fitted_.calibration.parameters),
        label_(std::move(label)),
        findings_(findings) {}

  /// Adds its tables and warnings, and returns its part of the summary.
  Json tell() {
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

  [[nodiscard]] double misfit(std::size_t test, std::size_t which, bool fitted) const {
    return studies::relative_rms(fitted_.calibration.tests[test], fit_.tests[test], which,
                                 [&](std::size_t step) { return fitted_.calibration.fits_step(step) == fitted; });
  }

  Json tell_test(std::size_t test) {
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

 private:
  void warn(std::string text) {
    if (label_.empty() && !text.starts_with("soil.")) text[0] = static_cast<char>(std::toupper(text[0]));
    findings_.warnings.push_back(label_ + text);
  }

  std::string_view judge(const Parameter& parameter, const studies::Estimate& estimate) {
    if (!fit_.converged) return "";
    const std::string value = show(estimate.value, parameter);
    // Most loads go on too fast for the readings to time them, and most pistons have no slack. Neither is a fault.
    if (parameter.handles != nullptr && parameter.bounds.low == 0 && estimate.standing != Standing::determined &&
        estimate.value < parameter.bounds.high)
      return estimate.value == 0 ? "none is seen" : "not determined";
    switch (estimate.standing) {
      case Standing::determined:
        return "";
      case Standing::undetermined:
        warn(fmt::format("these data do not determine {}, so do not rely on its value.", parameter.name));
        return "not determined";
      case Standing::at_bound:
        warn(fmt::format("the value of {} sits at its bound of {}, so it has no error.", parameter.name, value));
        return "at a bound";
      case Standing::at_edge:
        warn(fmt::format("the model has no solution just beyond {} = {}, so it may not suit this test.", parameter.name,
                         value));
        return "at the model's edge";
    }
    return "";
  }

  void tell_values(Json& json) {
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
                            show(estimate.interval.high, parameter, digits), std::string(judge(parameter, estimate))});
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

  void tell_correlations(Json& json) {
    Findings::Table table{label_ + "Correlations of the errors", {{"Key"}}};
    for (std::size_t j = 0; j < parameters_.size(); ++j) {
      const std::string& name = parameters_[j].name;
      if (j + 1 < parameters_.size()) table.rows[0].push_back(std::to_string(j + 1));
      std::vector<std::string> row(parameters_.size());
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

  const Fitted& fitted_;
  const studies::Fit& fit_;
  const std::vector<Parameter>& parameters_;
  std::string label_;
  Findings& findings_;
};

std::string case_text(const Fitted& fitted, std::size_t test) {
  const double seating = fitted.calibration.handling(test, fitted.fit.values).seating;
  std::string text = fitted.fit.converged ? "# The soil is as oedo fit left it, and the stages replay the test.\n"
                                          : "# The fit did not converge: this is its best point.\n";
  if (seating != 0) text += fmt::format("# The gauge also holds a seating strain of {:.4g} %.\n", 100 * seating);
  return text + fitted.case_text(fitted.calibration, test, fitted.fit.values);
}

/// The file for a test's case under one of the fits. The very first is fitted.toml.
std::string case_file(const FitGroup& group, std::size_t fit, std::size_t test, bool leads) {
  const std::string number = leads && test == 0 ? "" : fmt::format("-{}", group.first_test + test);
  return fmt::format("fitted{}{}.toml", number, fit == 0 ? "" : "-" + group.fits[fit].hypothesis);
}

bool is_systematic(const studies::Fit& fit) {
  return std::any_of(fit.scatters.begin(), fit.scatters.end(),
                     [](const studies::Scatter& one) { return one.is_systematic; });
}

class Reporter {
 public:
  explicit Reporter(bool several) : several_(several) {}

  void add(const FitGroup& group) {
    const std::string label = several_ ? fmt::format("Test {}: ", group.first_test) : "";
    if (group.fits.empty()) {
      findings.warnings.push_back(label + group.error);
      json["tests"].push_back({{"name", group.name}, {"relative_rms", nullptr}, {"error", group.error}});
      return;
    }
    const bool leads = !json.contains("parameters");
    Json comparison;
    Json ranking;
    // Of ranked laws, only the best is told in full.
    const bool is_ranking = !group.fits.front().law.empty();
    const std::size_t told = is_ranking ? 1 : group.fits.size();
    if (is_ranking) verdicts.push_back(label + tell_ranking(group.fits, label, ranking, findings));
    if (told > 1) verdicts.push_back(label + compare_hypotheses(group.fits, comparison));
    const std::size_t first = json["tests"].size();
    for (std::size_t n = 0; n < told; ++n) {
      const Fitted& fitted = group.fits[n];
      Teller teller(fitted,
                    fitted.hypothesis.empty() ? label : fmt::format("{}Hypothesis {}: ", label, fitted.hypothesis),
                    findings);
      Json whole = teller.tell();
      if (is_ranking) whole["ranking"] = ranking;
      if (leads && n == 0) json.update(whole);
      Json tests;
      for (std::size_t test = 0; test < fitted.names.size(); ++test) {
        Json own = teller.tell_test(test);
        own["case_file"] = case_file(group, n, test, leads);
        findings.cases.push_back({own["case_file"], case_text(fitted, test)});
        add_misfit(group, fitted, test, teller);
        tests.push_back(own);
        own.update(whole);
        if (n == 0) json["tests"].push_back(own);
      }
      whole["tests"] = tests;
      if (told > 1) comparison[fitted.hypothesis] = whole;
    }
    if (!comparison.is_null() && leads) json["comparison"] = comparison;
    if (!comparison.is_null() && several_) json["tests"][first]["comparison"] = comparison;
    add_context(group, label);
  }

  Findings findings{};
  Json json{{"tests", Json::array()}};
  std::vector<std::string> verdicts{};
  Findings::Table misfits{"Misfit: root mean square, as % of the largest reading",
                          {{"Test", "Of", "Fitted steps", "Other steps", "Pore pressure"}},
                          2};
  Range fitted_misfit{NAN, NAN};
  Range predicted_misfit{NAN, NAN};
  std::string advice{};

 private:
  void add_misfit(const FitGroup& group, const Fitted& fitted, std::size_t test, const Teller& teller) {
    const std::size_t which = fitted.calibration.tests[test].leading();
    const double own = teller.misfit(test, which, true);
    const double other = teller.misfit(test, which, false);
    misfits.rows.push_back({fmt::format("{} {}{}{}", group.first_test + test, fitted.names[test],
                                        fitted.hypothesis.empty() ? "" : ", under ", fitted.hypothesis),
                            channel_names[which], percent(own), percent(other),
                            percent(teller.misfit(test, channel::pressure, true))});
    if (&fitted != &group.fits.front()) return;
    add_steps(fitted, test,
              several_ || fitted.names.size() > 1 ? fmt::format("Test {}: ", group.first_test + test) : "");
    if (group.fits.size() == 1 && fitted.law.empty() && own > notable_misfit && is_systematic(fitted.fit)) {
      advice =
          fmt::format("The residuals are systematic, so another law may suit this soil better: try ⟦--model best⟧{}.",
                      fitted.has_case ? ", with no case" : "");
    }
    fitted_misfit = {std::fmin(fitted_misfit.low, own), std::fmax(fitted_misfit.high, own)};
    predicted_misfit = {std::fmin(predicted_misfit.low, other), std::fmax(predicted_misfit.high, other)};
  }

  void add_steps(const Fitted& fitted, std::size_t test, const std::string& label) {
    const studies::Replay& replay = fitted.calibration.tests[test];
    if (replay.kind != lab::Kind::incremental || replay.step_count < 2) return;
    Findings::Table table{label + "Each step: root mean square misfit, as % of its own range",
                          {{"Step", "Stress (kPa)", "Range of strain (%)", "Misfit", ""}}};
    for (std::size_t step = 0; step < replay.step_count; ++step) {
      table.rows.push_back({std::to_string(step + 1), format_number(replay.stages[step].value, 4),
                            percent(replay.step_range(channel::strain, step)),
                            percent(studies::step_misfit(replay, fitted.fit.tests[test], step)),
                            fitted.calibration.fits_step(step) ? "" : "predicted"});
    }
    findings.tables.push_back(std::move(table));
  }

  void add_context(const FitGroup& group, const std::string& label) {
    const Fitted& setup = group.fits.front();
    findings.warnings.insert(findings.warnings.end(), setup.warnings.begin(), setup.warnings.end());
    std::vector<std::string> held;
    for (const auto& [name, number] : setup.held)
      held.push_back(fmt::format("{} = {}", name, format_quantity(number.value, number.key->dimension)));
    if (!held.empty())
      findings.remarks.push_back(fmt::format(
          "{}{}: {}.", label, setup.has_case ? "Not fitted" : "Not fitted, and only assumed", fmt::join(held, "; ")));
    for (std::size_t test = 0; test < setup.names.size(); ++test) {
      const std::string own =
          several_ || setup.names.size() > 1 ? fmt::format("Test {}: ", group.first_test + test) : "";
      for (const std::string& assumption : setup.assumptions[test])
        findings.remarks.push_back(fmt::format("{}Assumed: {}", own, assumption));
      for (report::Figure& figure : fit_figures(group, test, own)) findings.figures.push_back(std::move(figure));
    }
  }

  bool several_;
};

std::string span(const Range& shares) {
  const std::string low = percent(shares.low);
  const std::string high = percent(shares.high);
  return low == high ? low : fmt::format("{} to {}", low, high);
}

}  // namespace

Findings fit_findings(const std::string& title, const std::vector<FitGroup>& groups) {
  Reporter reporter(groups.size() > 1);
  for (const FitGroup& group : groups) reporter.add(group);
  Findings& findings = reporter.findings;
  std::vector<std::string> sentences = reporter.verdicts;
  if (findings.failed) sentences.emplace_back("Not every fit converged and replayed its test; see the warnings.");
  if (!std::isnan(reporter.fitted_misfit.low)) {
    sentences.push_back(fmt::format("The model misses the readings by {} % of the largest, as a root mean square.",
                                    span(reporter.fitted_misfit)));
  }
  if (!std::isnan(reporter.predicted_misfit.low))
    sentences.push_back(fmt::format("It predicts the other steps to {} %.", span(reporter.predicted_misfit)));
  findings.answer = fmt::format("{}", fmt::join(sentences, " "));
  if (!reporter.advice.empty()) findings.remarks.insert(findings.remarks.begin(), reporter.advice);
  findings.tables.insert(findings.tables.begin(), reporter.misfits);
  findings.data.push_back(fit_readings(groups));

  const Fitted& leading = std::find_if(groups.begin(), groups.end(), [](const FitGroup& group) {
                            return !group.fits.empty();
                          })->fits.front();
  Case shown = read_case({"fitted.toml", leading.case_text(leading.calibration, 0, leading.fit.values)});
  shown.title = title;
  findings.finish("fit", shown, reporter.json);
  return std::move(findings);
}

}  // namespace oedo
