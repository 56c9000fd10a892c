#include "report/fit/findings.hpp"
#include "report/creep.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/units.hpp"
#include "report/fit/teller.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

namespace channel = studies::channel;
using studies::FitGroup;
using studies::Fitted;

/// The best laws miss real tests by a little less.
constexpr double notable_misfit = 0.005;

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

Range joined(const Range& a, const Range& b) {
  return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
}

bool is_systematic(const studies::Fit& fit) {
  return std::any_of(fit.scatters.begin(), fit.scatters.end(),
                     [](const studies::Scatter& one) { return one.is_systematic; });
}

/// What is said of one group. It adds its part to the summary in `json`.
class Reporter {
 public:
  Reporter(bool several, Json& summary) : json(summary), several_(several) {}

  void add(const FitGroup& group) {
    const std::string label = several_ ? fmt::format("Test {}: ", group.first_test) : "";
    if (group.fits.empty()) {
      findings.warnings.push_back(label + word(group.error).text);
      json["tests"].push_back({{"name", group.name}, {"relative_rms", nullptr}, {"error", word(group.error).text}});
      return;
    }
    const bool leads = !json.contains("parameters");
    Json comparison;
    Json ranking;
    // Of ranked laws, only the best is told in full.
    const bool is_ranking = !group.fits.front().law.empty();
    const std::size_t told = is_ranking ? 1 : group.fits.size();
    if (is_ranking) verdict = tell_ranking(group.fits, label, ranking, findings);
    if (told > 1) verdict = compare_hypotheses(group.fits, comparison);
    const std::size_t first = json["tests"].size();
    for (std::size_t n = 0; n < told; ++n) {
      const Fitted& fitted = group.fits[n];
      Teller teller(fitted,
                    fitted.hypothesis.empty() ? label : fmt::format("{}Hypothesis {}: ", label, fitted.hypothesis),
                    findings);
      Json whole = teller.tell();
      const Problem problem = fitted.calibration.model(0, fitted.fit.values).value();
      whole.update(creep_summary(problem));
      for (const std::string& remark :
           creep_remarks(problem, fitted.calibration.find(studies::Role::yield).has_value()))
        findings.remarks.push_back(label + remark);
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
  Json& json;
  std::string verdict{};
  Findings::Table misfits{"Misfit: root mean square, as % of the largest reading",
                          {{"Test", "Of", "Fitted steps (%)", "Other steps (%)", "Pore pressure (%)"}},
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
                            channel_names[which], in_per_cent(own), in_per_cent(other),
                            in_per_cent(teller.misfit(test, channel::pressure, true))});
    if (&fitted != &group.fits.front()) return;
    add_steps(fitted, test,
              several_ || fitted.names.size() > 1 ? fmt::format("Test {}: ", group.first_test + test) : "");
    if (group.fits.size() == 1 && fitted.law.empty() && own > notable_misfit && is_systematic(fitted.fit)) {
      advice =
          fmt::format("The residuals are systematic, so another law may suit this soil better: try ⟦--model best⟧{}.",
                      fitted.has_case ? ", with no case" : "");
    }
    fitted_misfit = joined(fitted_misfit, {own, own});
    predicted_misfit = joined(predicted_misfit, {other, other});
  }

  void add_steps(const Fitted& fitted, std::size_t test, const std::string& label) {
    const studies::Replay& replay = fitted.calibration.tests[test];
    if (replay.kind != lab::Kind::incremental || replay.step_count < 2) return;
    Findings::Table table{label + "Each step: root mean square misfit, as % of its own range",
                          {{"Step", "Stress (kPa)", "Range of strain (%)", "Misfit (%)", ""}}};
    for (std::size_t step = 0; step < replay.step_count; ++step) {
      table.rows.push_back({std::to_string(step + 1), format_number(replay.stages[step].value, 4),
                            in_per_cent(replay.step_range(channel::strain, step)),
                            in_per_cent(studies::step_misfit(replay, fitted.fit.tests[test], step)),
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
      findings.remarks.push_back(
          fmt::format("{}{}: {}.", label, setup.has_case ? "Not fitted" : "Not fitted, and assumed unless you gave it",
                      fmt::join(held, "; ")));
    for (std::size_t test = 0; test < setup.names.size(); ++test) {
      const std::string own =
          several_ || setup.names.size() > 1 ? fmt::format("Test {}: ", group.first_test + test) : "";
      for (const std::string& assumption : setup.assumptions[test])
        findings.remarks.push_back(fmt::format("{}Assumed: {}", own, assumption));
      std::size_t place = 0;
      for (report::Figure& figure : fit_figures(group, test, own))
        (place++ < 2 ? findings.leading_figures : findings.figures).push_back(std::move(figure));
    }
  }

  bool several_;
};

std::string span(const Range& shares) {
  const std::string low = in_per_cent(shares.low);
  const std::string high = in_per_cent(shares.high);
  return low == high ? low : fmt::format("{} to {}", low, high);
}

/// Adds how well the model meets the readings to the verdicts.
std::string answer_of(std::vector<std::string> sentences, const Range& fitted, const Range& predicted) {
  std::erase(sentences, "");
  if (!std::isnan(fitted.low)) {
    sentences.push_back(
        fmt::format("The model misses the readings by {} % of the largest, as a root mean square.", span(fitted)));
  }
  if (!std::isnan(predicted.low))
    sentences.push_back(fmt::format("It predicts the other steps to {} %.", span(predicted)));
  return fmt::format("{}", fmt::join(sentences, " "));
}

template <class Item>
void append(std::vector<Item>& all, const std::vector<Item>& more, long from = 0) {
  all.insert(all.end(), more.begin() + from, more.end());
}

}  // namespace

Findings fit_findings(const std::string& title, const std::vector<FitGroup>& groups, std::vector<Findings>& parts) {
  Findings findings;
  Json json{{"tests", Json::array()}};
  std::vector<std::string> verdicts;
  Range fitted{NAN, NAN};
  Range predicted{NAN, NAN};
  std::string advice;
  for (const FitGroup& group : groups) {
    Reporter reporter(groups.size() > 1, json);
    reporter.add(group);
    Findings& part = parts.emplace_back(std::move(reporter.findings));
    if (findings.tables.empty()) {
      findings.tables.push_back(reporter.misfits);
    } else {
      append(findings.tables.front().rows, reporter.misfits.rows, 1);
    }
    append(findings.tables, part.tables);
    append(findings.warnings, part.warnings);
    append(findings.remarks, part.remarks);
    append(findings.cases, std::exchange(part.cases, {}));
    findings.failed = findings.failed || part.failed;
    if (!reporter.verdict.empty())
      verdicts.push_back((groups.size() > 1 ? fmt::format("Test {}: ", group.first_test) : "") + reporter.verdict);
    fitted = joined(fitted, reporter.fitted_misfit);
    predicted = joined(predicted, reporter.predicted_misfit);

    part.answer = answer_of({reporter.verdict}, reporter.fitted_misfit, reporter.predicted_misfit);
    part.tables.push_back(reporter.misfits);
    if (!reporter.advice.empty()) part.remarks.insert(part.remarks.begin(), advice = reporter.advice);
  }
  if (findings.failed) verdicts.emplace_back("Not every fit converged and replayed its test; see the warnings.");
  findings.answer = answer_of(verdicts, fitted, predicted);
  if (!advice.empty()) findings.remarks.insert(findings.remarks.begin(), advice);
  findings.data.push_back(fit_readings(groups));

  const Fitted& leading = std::find_if(groups.begin(), groups.end(), [](const FitGroup& group) {
                            return !group.fits.empty();
                          })->fits.front();
  Case shown = read_case({"fitted.toml", leading.case_text(leading.calibration, 0, leading.fit.values)});
  shown.title = title;
  findings.finish("fit", shown, json);
  return findings;
}

}  // namespace oedo
