#include <fmt/core.h>

#include "report/reduction/figures.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;

// These keep the page small, whatever the size of the file.
constexpr std::size_t most_drawn_tests = 30;
constexpr std::size_t most_drawn_steps = 60;
constexpr std::size_t most_drawn_logs = 4;
constexpr std::size_t most_listed = 200;

TextTable first_rows(TextTable table) {
  table.resize(std::min(table.size(), most_listed + 1));
  return table;
}

}  // namespace

Page reduction_page(const std::string& source, const Reductions& tests, const Wording& wording) {
  Page page("Reduction of " + source, wording);
  std::size_t steps_left = most_drawn_steps;
  std::size_t logs = 0;
  for (std::size_t n = 0; n < std::min(tests.size(), most_listed); ++n) {
    const lab::Reduction& test = tests[n];
    page.heading(fmt::format("{}. {}", n + 1, test.name));
    if (!test.error.empty()) {
      page.alarm("Not reduced: " + test.error);
      continue;
    }
    page.paragraph(describe_test(test));
    for (const std::string& assumption : test.assumptions) page.warning("Assumed: " + assumption);
    for (const std::string& need : test.needs) page.paragraph("Needs " + need + ".");
    page.table(property_table(test));
    page.table(first_rows(test.kind == lab::Kind::crs ? phase_table(test) : step_table(test)));
    for (const std::string& doubt : step_doubts(test)) page.warning(doubt);
    if (!test.check.empty()) page.paragraph(test.check);
    if (n >= most_drawn_tests) continue;
    std::vector<Figure> figures = curve_figures(test);
    for (Figure& figure : property_figures(test)) figures.push_back(std::move(figure));
    const bool draws_log = test.kind == lab::Kind::crs && logs++ < most_drawn_logs;
    for (Figure& figure : draws_log ? crs_figures(test) : step_figures(test, steps_left))
      figures.push_back(std::move(figure));
    page.figures(std::move(figures));
  }
  if (tests.size() > most_drawn_tests || steps_left == 0 || logs > most_drawn_logs) {
    page.paragraph("Not everything is shown here. summary.json has it all, and ⟦--test N⟧ draws any one test.");
  }
  return page;
}

}  // namespace oedo
