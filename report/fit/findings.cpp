#include "report/fit/findings.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/lists.hpp"
#include "report/creep.hpp"
#include "report/fit/parameters.hpp"
#include "studies/run_notes.hpp"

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

/// Adds what is said of a group or of a hypothesis to the whole, under its name if it has one.
void add_part(const std::string& name, Findings& part, Findings& whole) {
  const std::string label = name.empty() ? "" : name + ": ";
  for (const Findings::Table& table : part.tables) whole.tables.emplace_back(table).title.insert(0, label);
  for (const Note& note : part.notes) whole.notes.push_back(note.about(name));
  for (const Phrase& remark : part.remarks) whole.remarks.push_back(label + remark);
  for (OutputFile& file : std::exchange(part.cases, {})) whole.cases.push_back(std::move(file));
  whole.failed = whole.failed || part.failed;
}

/// What is said of one group, without its name. It adds its part to the summary in `json`.
class Reporter {
 public:
  Reporter(bool several, Json& summary) : json(summary), several_(several) {}

  void add(const FitGroup& group) {
    if (group.fits.empty()) {
      findings.notes.push_back(Note::warning("not-fitted").because(group.error));
      json["tests"].push_back({{"name", group.name}, {"relative_rms", nullptr}, {"error", word(group.error).text}});
      return;
    }
    const bool leads = !json.contains("parameters");
    Json comparison;
    Json ranking;
    // Of ranked laws, only the best is told in full.
    const bool is_ranking = !group.fits.front().law.empty();
    const std::size_t told = is_ranking ? 1 : group.fits.size();
    if (is_ranking) verdict = tell_ranking(group.fits, ranking, findings);
    if (told > 1) verdict = compare_hypotheses(group.fits, comparison);
    const std::size_t first = json["tests"].size();
    for (std::size_t n = 0; n < told; ++n) {
      const Fitted& fitted = group.fits[n];
      const std::string label = fitted.hypothesis.empty() ? "" : "Hypothesis " + fitted.hypothesis;
      Json whole;
      Findings account = tell_fit(fitted, whole);
      add_part(label, account, findings);
      const Problem problem = fitted.calibration.model(0, fitted.fit.values).value();
      whole.update(creep_summary(problem));
      append(findings.notes, creep_notes(problem, fitted.calibration.find(studies::Role::yield).has_value()));
      if (is_ranking) whole["ranking"] = ranking;
      if (leads && n == 0) json.update(whole);
      Json tests;
      for (std::size_t test = 0; test < fitted.names.size(); ++test) {
        if (const std::optional<Failure>& failure = fitted.fit.tests[test].failure) {
          const Facts facts{{"test", fitted.names[test]}, {"time", failure->time, Measure::time}};
          findings.notes.push_back(
              Note::warning("replay-stops", facts).because(studies::cause_of(*failure)).about(label));
          findings.failed = true;
        }
        Json own = fitted_test_summary(fitted, test);
        own["case_file"] = case_file(group, n, test, leads);
        findings.cases.push_back({own["case_file"], case_text(fitted, test)});
        add_misfit(group, fitted, test);
        tests.push_back(own);
        own.update(whole);
        if (n == 0) json["tests"].push_back(own);
      }
      whole["tests"] = tests;
      if (told > 1) comparison[fitted.hypothesis] = whole;
    }
    if (!comparison.is_null() && leads) json["comparison"] = comparison;
    if (!comparison.is_null() && several_) json["tests"][first]["comparison"] = comparison;
    add_context(group);
  }

  Findings findings{};
  Json& json;
  std::string verdict{};
  TextTable misfits{};  ///< Without a header.
  Range fitted_misfit{NAN, NAN};
  Range predicted_misfit{NAN, NAN};
  Note advice{};

 private:
  void add_misfit(const FitGroup& group, const Fitted& fitted, std::size_t test) {
    const std::size_t which = fitted.calibration.tests[test].leading();
    const double own = misfit_of(fitted, test, which, true);
    const double other = misfit_of(fitted, test, which, false);
    misfits.push_back({fmt::format("{} {}{}{}", group.first_test + test, fitted.names[test],
                                   fitted.hypothesis.empty() ? "" : ", under ", fitted.hypothesis),
                       channel_names[which], in_per_cent(own), in_per_cent(other),
                       in_per_cent(misfit_of(fitted, test, channel::pressure, true))});
    if (&fitted != &group.fits.front()) return;
    add_steps(fitted, test, fitted.names.size() > 1 ? fmt::format("Test {}: ", group.first_test + test) : "");
    const bool is_systematic = std::ranges::any_of(fitted.fit.scatters, &studies::Scatter::is_systematic);
    if (group.fits.size() == 1 && fitted.law.empty() && own > notable_misfit && is_systematic) {
      advice = Note::info("residuals-systematic", {{"has_case", fitted.has_case}});
      if (test == 0) compare_with_constructions(fitted, group.name);
    }
    fitted_misfit = joined(fitted_misfit, {own, own});
    predicted_misfit = joined(predicted_misfit, {other, other});
  }

  /// With no case, the search for σ'p starts from the graphical constructions.
  void compare_with_constructions(const Fitted& fitted, const std::string& name) {
    constexpr Range agree{1 / 1.4, 1.4};
    const auto yield = fitted.calibration.find(studies::Role::yield);
    if (!yield || fitted.has_case || fitted.no_yield_reason || fitted.calibration.tests.front().kind == lab::Kind::crs)
      return;
    const double graphical = fitted.calibration.parameters[*yield].start;
    if (agree.contains(fitted.fit.values[*yield] / graphical)) return;
    findings.notes.push_back(
        Note::warning("yield-depends-on-law", {{"fitted", fitted.fit.values[*yield], Measure::stress},
                                               {"graphical", graphical, Measure::stress}})
            .about(several_ ? name : ""));
  }

  void add_steps(const Fitted& fitted, std::size_t test, const std::string& label) {
    const studies::Replay& replay = fitted.calibration.tests[test];
    if (replay.kind != lab::Kind::incremental || replay.step_count < 2) return;
    Findings::Table table{label + "Each step: root mean square misfit, as % of its own range",
                          {{"Step", with_unit("Stress", unit::kPa), "Range of strain (%)", "Misfit (%)", ""}}};
    for (std::size_t step = 0; step < replay.step_count; ++step) {
      table.rows.push_back({std::to_string(step + 1), number_in(replay.stages[step].value, unit::kPa),
                            in_per_cent(replay.step_range(channel::strain, step)),
                            in_per_cent(studies::step_misfit(replay, fitted.fit.tests[test], step)),
                            fitted.calibration.fits_step(step) ? "" : "predicted"});
    }
    findings.tables.push_back(std::move(table));
  }

  void add_context(const FitGroup& group) {
    const Fitted& setup = group.fits.front();
    Phrases held;
    for (const auto& [name, number] : setup.held)
      held.push_back(say("{} = {}", name, show_value(number.value, {.dimension = number.key->dimension})));
    if (!held.empty())
      findings.remarks.push_back(say(
          "{}: {}.", setup.has_case ? "Not fitted" : "Not fitted, and assumed unless you gave it", join(held, "; ")));
    for (std::size_t test = 0; test < setup.names.size(); ++test) {
      const std::string name = fmt::format("Test {}", group.first_test + test);
      for (const Note& note : setup.notes[test])
        findings.notes.push_back(note.about(setup.names.size() > 1 ? name : ""));
      const std::string own = several_ || setup.names.size() > 1 ? name + ": " : "";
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

}  // namespace

Findings fit_findings(const std::string& title, const std::vector<FitGroup>& groups, std::vector<Findings>& parts) {
  const Findings::Table misfits{"Misfit: root mean square, as % of the largest reading",
                                {{"Test", "Of", "Fitted steps (%)", "Other steps (%)", "Pore pressure (%)"}},
                                2};
  Findings findings{.tables = {misfits}};
  Json json{{"tests", Json::array()}};
  std::vector<std::string> verdicts;
  Range fitted{NAN, NAN};
  Range predicted{NAN, NAN};
  Note advice;
  for (const FitGroup& group : groups) {
    Reporter reporter(groups.size() > 1, json);
    reporter.add(group);
    Findings& part = parts.emplace_back(std::move(reporter.findings));
    append(findings.tables.front().rows, reporter.misfits);
    const std::string name = groups.size() > 1 ? fmt::format("Test {}", group.first_test) : "";
    add_part(name, part, findings);
    if (!reporter.verdict.empty()) verdicts.push_back(name + (name.empty() ? "" : ": ") + reporter.verdict);
    fitted = joined(fitted, reporter.fitted_misfit);
    predicted = joined(predicted, reporter.predicted_misfit);

    part.answer = answer_of({reporter.verdict}, reporter.fitted_misfit, reporter.predicted_misfit);
    append(part.tables.emplace_back(misfits).rows, reporter.misfits);
    if (reporter.advice) part.notes.insert(part.notes.begin(), advice = reporter.advice);
  }
  if (findings.failed) verdicts.emplace_back("Not every fit converged and replayed its test; see the warnings.");
  findings.answer = answer_of(verdicts, fitted, predicted);
  if (advice) findings.notes.insert(findings.notes.begin(), advice);
  findings.data.push_back(fit_readings(groups));

  const auto is_fitted = [](const FitGroup& group) { return !group.fits.empty(); };
  const Fitted& leading = std::ranges::find_if(groups, is_fitted)->fits.front();
  Case shown = read_case({"fitted.toml", leading.case_text(leading.calibration, 0, leading.fit.values)});
  shown.title = title;
  findings.finish("fit", shown, json);
  return findings;
}

}  // namespace oedo
