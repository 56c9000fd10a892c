#include <fmt/format.h>

#include "report/fit/findings.hpp"
#include "report/fit/parameters.hpp"
#include "report/identity.hpp"

namespace oedo {
namespace {

using namespace report;
using studies::FitGroup;
using studies::Fitted;

/// A row for each test, and a column for each main parameter that any has.
TextTable overview_table(const std::vector<FitGroup>& groups, const std::vector<lab::Identity>& identities) {
  TextTable table{overview_header()};
  const auto put = [&](const Phrase& header, Phrase value) {
    const auto column = static_cast<std::size_t>(std::ranges::find(table[0], header) - table[0].begin());
    if (column == table[0].size()) table[0].push_back(header);
    for (auto& row : table) row.resize(table[0].size(), "-");
    table.back()[column] = std::move(value);
  };
  for (const FitGroup& group : groups) {
    table.push_back(overview_row(group.first_test, group.name, identities.at(group.first_test - 1)));
    if (group.fits.empty()) {
      put("Remark", "Not fitted");
      continue;
    }
    const Fitted& fitted = group.fits.front();
    put("Law", fitted.law);
    put("Hypothesis", fitted.hypothesis);
    for (const ShownParameter& shown : shown_parameters(fitted)) {
      if (!shown.symbol.empty())
        put(with_unit(shown.symbol, shown.unit), shown.value + (shown.remark.empty() ? "" : "?"));
    }
    put("Misfit (%)", in_per_cent(fitted.misfit()));
  }
  return without_empty_columns(std::move(table));
}

void show_table(Page& page, const Findings::Table& table) {
  page.caption(table.title);
  page.table(without_empty_columns(table.rows));
}

void show_parameters(Page& page, const Fitted& fitted) {
  if (fitted.calibration.parameters.empty()) return;
  std::string title = "Fitted parameters";
  if (!fitted.hypothesis.empty()) title += " under Hypothesis " + fitted.hypothesis;
  if (!fitted.law.empty()) title += " of the " + fitted.law + " law";
  TextTable table{{"Parameter", "Value", "95 % interval", "Remark", "Key in the case"}};
  for (const ShownParameter& shown : shown_parameters(fitted)) {
    table.push_back({with_unit(shown.name, shown.unit), shown.value, shown.interval, shown.remark,
                     fitted.calibration.parameters[table.size() - 1].name});
  }
  show_table(page, {title, table});
}

/// The main values in a sentence; nothing if none was fitted.
Phrase soil_sentence(const Fitted& fitted) {
  Phrases parts;
  for (const ShownParameter& shown : shown_parameters(fitted)) {
    if (shown.symbol.empty()) continue;
    parts.push_back(say("{} = {}{}{}{}", shown.symbol, shown.value, shown.unit.si.name.empty() ? "" : " ",
                        shown.unit.name(), shown.remark.empty() ? "" : " (" + shown.remark + ")"));
  }
  if (parts.empty() || !fitted.fit.converged) return "";
  return say("{} fitted soil has {}.",
             fitted.hypothesis.empty() ? "The" : "Under Hypothesis " + fitted.hypothesis + ", the", join(parts, ", "));
}

/// The account of one group, under a heading that has named it.
void show_group(Page& page, const FitGroup& group, const Findings& part) {
  if (group.fits.empty()) return page.alarm("Not fitted: " + word(group.error));
  if (part.failed) page.alarm("A fit did not converge, or did not replay its test. See the warnings below.");
  page.paragraph(part.answer + " " + soil_sentence(group.fits.front()));
  page.figures(part.leading_figures);
  for (const Phrase& warning : word(part.notes, Severity::warning)) page.warning(warning);
  // Of ranked laws, the first table is the ranking, and only the best is told in full.
  const bool is_ranking = !group.fits.front().law.empty();
  if (is_ranking) show_table(page, part.tables.front());
  for (std::size_t n = 0; n < (is_ranking ? 1 : group.fits.size()); ++n) show_parameters(page, group.fits[n]);
  for (const Phrase& remark : part.remarks) page.paragraph(remark);
  const Phrases assumed = word(part.notes, Severity::note);
  if (!assumed.empty()) page.caption("Assumptions and notes");
  for (const Phrase& note : assumed) page.paragraph(note);
  page.figures(part.figures);
  page.begin_fold("For the checker: misfits, starting values, errors and correlations");
  for (std::size_t n = is_ranking ? 1 : 0; n < part.tables.size(); ++n) show_table(page, part.tables[n]);
  page.end_fold();
}

}  // namespace

Page fit_page(const std::vector<FitGroup>& groups, const std::vector<lab::Identity>& identities, const Findings& whole,
              const std::vector<Findings>& parts, const Wording& wording) {
  Page page(whole.title, wording);
  const bool shares_project = show_shared_project(page, identities);
  if (groups.size() > 1) {
    page.caption(fmt::format("The {} tests, each fitted alone", groups.size()));
    page.table(overview_table(groups, identities));
    page.paragraph(
        "The misfit is a root mean square, over the largest reading. A value with a question mark is not determined "
        "by its test.");
  }
  for (std::size_t n = 0; n < groups.size(); ++n) {
    const FitGroup& group = groups[n];
    const std::vector<std::string> names = group.fits.empty() ? std::vector{group.name} : group.fits.front().names;
    page.divider(groups.size() > 1 ? fmt::format("{}. {}", group.first_test, group.name)
                                   : fmt::format("{}", fmt::join(names, " and ")));
    for (std::size_t test = 0; test < names.size(); ++test)
      show_identity(page, identities.at(group.first_test - 1 + test), !shares_project);
    show_group(page, group, parts[n]);
  }
  page.listing(groups.size() > 1 ? "The case of the first fit" : "The case", whole.case_text);
  return page;
}

}  // namespace oedo
