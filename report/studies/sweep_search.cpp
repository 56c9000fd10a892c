#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/studies/sweep.hpp"

namespace oedo {
namespace {

using studies::Crossing;
using studies::SweepPlan;
using studies::SweepRow;
using studies::Target;
using studies::Trial;
using studies::Verdict;
using Outcome = Verdict::Outcome;

/// The side of the answer on which the target is met.
std::string side_of(const Verdict& verdict) {
  if (!verdict.answer) return "";
  return verdict.answer->safe.value < verdict.answer->unsafe.value ? "below" : "above";
}

std::string outcome_of(const Verdict& verdict) {
  return std::string(studies::search_outcomes.at(static_cast<std::size_t>(verdict.outcome)));
}

class SearchReport {
 public:
  SearchReport(const SweepResults& results, const studies::Search& search)
      : plan_(results.plan), rows_(results.rows), search_(search), target_(search.target) {
    for (const SweepRow& row : rows_) verdicts_.push_back(judge(search, row.trials));
  }

  [[nodiscard]] bool any_meets() const { return count(Outcome::nowhere) + count(Outcome::unknown) < rows_.size(); }

  [[nodiscard]] std::string answer() const {
    if (rows_.size() == 1) return sentence(0);
    Range range{NAN, NAN};
    for (std::size_t i = 0; i < rows_.size(); ++i) range = joined(range, {found(i), found(i)});
    const std::size_t answers = count(Outcome::found) + count(Outcome::several);
    std::string text = answers == 0 ? fmt::format("No limit on {} was found for {}.", search_.key, goal())
                                    : fmt::format("{} is {} for {}, in {} of {} cases.", search_.key, span(range),
                                                  goal(), answers, rows_.size());
    for (const auto& [outcome, words] : {std::pair{Outcome::several, "is crossed more than once"},
                                         {Outcome::everywhere, "is met by every trial"},
                                         {Outcome::nowhere, "is met by no trial"},
                                         {Outcome::unknown, "could not be placed"}}) {
      if (count(outcome) > 0) text += fmt::format(" In {} the target {}.", count(outcome), words);
    }
    return text;
  }

  void warn(Notes& notes) const {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (const Note& doubt : doubts(i)) {
        if (notes.size() == most_shown_cases) return notes.push_back(Note::warning("more-warnings"));
        notes.push_back(doubt.about(rows_.size() == 1 ? "" : fmt::format("Case {}", i + 1)));
      }
    }
  }

  [[nodiscard]] Findings::Table table() const {
    if (rows_.size() == 1) {
      Findings::Table table{"Trials", {{key_header(), result_label(target_), "Target"}}, 0};
      for (const Trial& trial : rows_[0].trials) {
        table.rows.push_back({number_under(key_header(), trial.value, 10), result_cell(trial.result),
                              trial.solved() ? (target_.is_safe(trial.result) ? "met" : "not met")
                                             : (trial.refused ? "refused" : "failed")});
      }
      return table;
    }
    Findings::Table table = case_table(plan_);
    table.rows[0].insert(table.rows[0].end(), {key_header(), "Safe side", result_label(target_), "Outcome"});
    for (std::size_t i = 0; i + 1 < table.rows.size(); ++i) {
      const Verdict& verdict = verdicts_[i];
      auto& row = table.rows[i + 1];
      row.insert(row.end(), {number_under(key_header(), found(i), 10), side_of(verdict),
                             verdict.answer ? result_cell(verdict.answer->safe.result) : "-", outcome_of(verdict)});
    }
    return table;
  }

  [[nodiscard]] std::vector<Table::Column> columns() const {
    TableOf add("", verdicts_, study_digits);
    add.text(search_.key,
             [search = search_](const Verdict& one) { return one.answer ? search.text(one.answer->safe.value) : ""; });
    add.text("safe_side", side_of);
    add.text("outcome", outcome_of);
    return std::move(add.table.columns);
  }

  [[nodiscard]] Json summary() const {
    Json json{{"key", search_.key},
              {"unit", search_.unit},
              {"target", {{"column", target_.column.name}, {"relation", relation()}, {"value", target_.value}}}};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Verdict& verdict = verdicts_[i];
      Json own{{"outcome", outcome_of(verdict)},
               {"value", found(i)},
               {"result", verdict.answer ? verdict.answer->safe.result : NAN},
               {"safe_side", verdict.answer ? Json(side_of(verdict)) : Json()},
               {"crossings", Json::array()},
               {"safe_ranges", Json::array()},
               {"trials", rows_[i].trials.size()},
               {"trials_without_result", rows_[i].trials.size() - verdict.solved.size()}};
      for (const Crossing& crossing : verdict.crossings) own["crossings"].push_back(crossing.safe.value);
      for (const Range& range : verdict.safe) own["safe_ranges"].push_back({range.low, range.high});
      if (rows_.size() == 1) json.update(own);
      json["cases"].push_back(std::move(own));
    }
    return json;
  }

  [[nodiscard]] std::vector<report::Figure> figures() const {
    const auto any = [&](const std::string& side) { return std::ranges::count(verdicts_, side, side_of) > 0; };
    const std::string side = any("below") == any("above") || count(Outcome::several) > 0
                                 ? "See the table for the safe side of each case."
                                 : fmt::format("The safe side is {} the line.", any("below") ? "below" : "above");
    std::vector<report::Figure> figures{
        {"Design chart", fmt::format("The limit on {} for {}. {}", search_.key, goal(), side),
         design_charts(plan_, search_, verdicts_)},
        {"The result of each trial", legend_caption(plan_), {trial_plot(plan_, search_, rows_)}}};
    std::erase_if(figures, [](const report::Figure& figure) { return figure.plots.empty(); });
    return figures;
  }

 private:
  [[nodiscard]] std::string result() const { return result_name(target_.column.name); }
  [[nodiscard]] Label key_header() const { return with_typed_unit(search_.key, search_.unit); }
  [[nodiscard]] Phrase result_cell(double result) const { return number_in(result, result_label(target_).unit, 5); }
  [[nodiscard]] std::size_t count(Outcome outcome) const {
    return static_cast<std::size_t>(std::ranges::count(verdicts_, outcome, &Verdict::outcome));
  }
  [[nodiscard]] double found(std::size_t i) const {
    return verdicts_[i].answer ? verdicts_[i].answer->safe.value : NAN;
  }
  [[nodiscard]] std::string_view relation() const {
    return studies::target_relations.at(static_cast<std::size_t>(target_.relation));
  }
  [[nodiscard]] std::string show(double result, int digits = 5) const {
    return std::string(trim(fmt::format("{:.{}g} {}", result / target_.unit_size, digits, target_.unit)));
  }
  [[nodiscard]] std::string goal() const {
    return fmt::format("{} {} {}", result(), relation(), show(target_.value, 10));
  }
  [[nodiscard]] std::string span(const Range& range) const {
    if (range.low == range.high) return "at " + search_.text(range.low);
    return fmt::format("from {} to {}", search_.text(range.low), search_.text(range.high));
  }
  [[nodiscard]] std::string safe_spans(const Verdict& verdict) const {
    const auto spans = transformed(verdict.safe, [&](const Range& range) { return span(range); });
    return fmt::format("the {} is {} {} {}", result(), target_.wants_more() ? "over" : "under", show(target_.value, 10),
                       fmt::join(spans, " and "));
  }

  [[nodiscard]] std::string sentence(std::size_t i) const {
    const Verdict& verdict = verdicts_[i];
    if (rows_[i].trials.empty()) return "The search was not finished.";
    if (verdict.solved.empty()) return fmt::format("No value of {} could be solved.", search_.key);
    if (verdict.answer) {
      return fmt::format("{} = {} gives {} as the {}. {}In the trials, {}.", search_.key, search_.text(found(i)),
                         show(verdict.answer->safe.result), result(),
                         verdict.outcome == Outcome::several ? "The target is crossed more than once. " : "",
                         safe_spans(verdict));
    }
    if (verdict.outcome == Outcome::unknown) {
      return fmt::format("The limit on {} lies among values that have no result. In the trials, {}.", search_.key,
                         safe_spans(verdict));
    }
    const auto [least, most] = std::ranges::minmax_element(verdict.solved, {}, &Trial::result);
    return fmt::format(
        "The target {} is met {} {} {}: the result runs from {} (at {}) to {} (at {}).", goal(),
        verdict.outcome == Outcome::everywhere ? "everywhere in the trials of" : "nowhere in the trials of",
        search_.key, span({verdict.solved.front().value, verdict.solved.back().value}), show(least->result),
        search_.text(least->value), show(most->result), search_.text(most->value));
  }

  [[nodiscard]] Notes doubts(std::size_t i) const {
    const Verdict& verdict = verdicts_[i];
    const std::vector<Trial>& trials = rows_[i].trials;
    Notes doubts;
    if (rows_.size() > 1 && !trials.empty() && verdict.outcome != Outcome::found)
      doubts.push_back(Note::warning("no-single-limit", {{"outcome", outcome_of(verdict)}, {"text", sentence(i)}}));
    const auto refused = std::ranges::count_if(trials, &Trial::refused);
    const auto failed = std::ssize(trials) - std::ssize(verdict.solved) - refused;
    if (refused + failed > 0 || !rows_[i].reasons.empty()) {
      doubts.push_back(refused + failed == 0
                           ? Note::warning("warning-at-answer")
                           : Note::warning("trials-without-result",
                                           {{"trials", trials.size()}, {"refused", refused}, {"failed", failed}}));
      doubts.back().causes = rows_[i].reasons;
    }
    if (const std::optional<Crossing>& at = verdict.answer;
        at && target_.value != 0 && std::abs(at->safe.result - at->unsafe.result) > 0.05 * std::abs(target_.value)) {
      doubts.push_back(Note::warning("result-jumps",
                                     {{"result", show(at->unsafe.result)}, {"value", search_.text(at->unsafe.value)}}));
    }
    const auto heave =
        std::ranges::find_if(verdict.solved, [&](const Trial& trial) { return trial.result < -target_.value; });
    if (heave != verdict.solved.end() && !target_.wants_more() && target_.value > 0) {
      doubts.push_back(
          Note::warning("negative-result", {{"result", show(heave->result)}, {"value", search_.text(heave->value)}}));
    }
    return doubts;
  }

  const SweepPlan& plan_;
  const std::vector<SweepRow>& rows_;
  const studies::Search& search_;
  const Target& target_;
  std::vector<Verdict> verdicts_;
};

}  // namespace

Findings search_findings(const Case& input, const SweepResults& results, const studies::Search& search) {
  const SearchReport told(results, search);
  Findings findings{.answer = told.answer(),
                    .leading_figures = told.figures(),
                    .tables = {told.table()},
                    .data = sweep_tables(results, told.columns()),
                    .failed = !told.any_meets() || count_of(results.rows, SweepRow::Status::not_run) > 0};
  told.warn(findings.notes);
  Json json = sweep_summary(input, results, findings);
  json["find"] = told.summary();
  findings.finish("sweep", input, json);
  return findings;
}

}  // namespace oedo
