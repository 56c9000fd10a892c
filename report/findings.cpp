#include "report/findings.hpp"

#include <nlohmann/json.hpp>

#include "report/creep.hpp"

namespace oedo {

void Findings::add_creep(const Problem& problem, Json& json) {
  for (std::string& remark : creep_remarks(problem)) remarks.push_back(std::move(remark));
  json.update(creep_summary(problem));
}

void Findings::finish(std::string_view command, const Case& input, const Json& results) {
  for (const Phrase& warning : word(input.notes, Severity::warning)) warnings.push_back(warning.text);
  title = input.title;
  case_text = input.resolved;
  Json json = summary_head(command);
  json.update({{"title", title}, {"answer", answer}, {"warnings", warnings}});
  json.update(results);
  summary = std::make_shared<const Json>(std::move(json));
}

report::Page Findings::page(const Wording& wording) const {
  report::Page page(title, wording);
  page.divider("Answer");
  page.paragraph(answer);
  for (const std::string& warning : warnings) page.warning(warning);
  if (!leading_figures.empty()) page.figures(leading_figures);
  for (const std::string& remark : remarks) page.paragraph(remark);
  for (const Table& table : tables) {
    page.divider(table.title);
    page.table(table.rows);
  }
  if (!leading_figures.empty() && !figures.empty()) page.divider("Further plots");
  page.figures(figures);
  page.listing("The case", case_text);
  return page;
}

void Findings::tell(const std::string& folder, report::Screen& screen) const {
  screen.line(answer);
  for (const std::string& remark : remarks) screen.line(remark);
  for (const Table& table : tables) {
    screen.line("");
    screen.line(table.title);
    screen.table(table.rows, table.left_columns);
  }
  screen.files_in(folder);
  for (const std::string& warning : warnings) screen.warning(warning);
}

}  // namespace oedo
