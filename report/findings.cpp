#include "report/findings.hpp"

#include <nlohmann/json.hpp>

#include "report/creep.hpp"

namespace oedo {

void Findings::add_figure(report::Figure figure) {
  (leading_figures.size() < 2 ? leading_figures : figures).push_back(std::move(figure));
}

void Findings::add_creep(const Problem& problem, Json& json) {
  append(notes, creep_notes(problem));
  json.update(creep_summary(problem));
}

void Findings::finish(std::string_view command, const Case& input, const Json& results) {
  notes.insert(notes.begin(), input.notes.begin(), input.notes.end());
  title = input.title;
  case_text = input.resolved;
  Json json = summary_head(command);
  json.update({{"title", title}, {"answer", answer.text}});
  add_notes(notes, json);
  json.update(results);
  summary = std::make_shared<const Json>(std::move(json));
}

report::Page Findings::page(const Wording& wording) const {
  report::Page page(title, wording);
  page.divider("Answer");
  page.paragraph(answer);
  for (const Phrase& warning : word(notes, Severity::warning)) page.warning(warning);
  if (!leading_figures.empty()) page.figures(leading_figures);
  for (const Phrase& remark : remarks) page.paragraph(remark);
  for (const Table& table : tables) {
    page.divider(table.title);
    page.table(table.rows);
  }
  const Phrases assumed = word(notes, Severity::note);
  if (!assumed.empty()) page.divider("Assumptions and notes");
  for (const Phrase& note : assumed) page.paragraph(note);
  if (!leading_figures.empty() && !figures.empty()) page.divider("Further plots");
  page.figures(figures);
  page.listing("The case", case_text);
  return page;
}

void Findings::tell(const std::string& folder, report::Screen& screen) const {
  screen.line(answer);
  for (const Phrase& remark : remarks) screen.line(remark);
  for (const Table& table : tables) {
    screen.line("");
    screen.line(table.title);
    screen.table(table.rows, table.left_columns);
  }
  const Phrases assumed = word(notes, Severity::note);
  if (!assumed.empty()) screen.line("");
  if (!assumed.empty()) screen.line("Assumptions and notes");
  for (const Phrase& note : assumed) screen.line("  " + note);
  screen.files_in(folder);
  for (const Phrase& warning : word(notes, Severity::warning)) screen.warning(warning);
}

}  // namespace oedo
