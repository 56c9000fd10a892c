#include "report/identity.hpp"
#include "report/reduction/figures.hpp"

namespace oedo {
namespace {

using namespace report;

// These keep the page small, whatever the size of the file.
constexpr std::size_t most_drawn_tests = 30;
constexpr std::size_t most_drawn_steps = 60;
constexpr std::size_t most_drawn_logs = 4;
constexpr std::size_t most_listed = 200;

/// How much more the page may draw.
struct Room {
  std::size_t steps_left = most_drawn_steps;
  std::size_t logs = 0;
};

/// Those that have plots, with the main ones first.
std::vector<Figure> figures_of(const lab::Reduction& test, Room& room) {
  const bool draws_log = test.kind == lab::Kind::crs && room.logs++ < most_drawn_logs;
  std::array groups{curve_figures(test), property_figures(test),
                    draws_log ? crs_figures(test) : step_figures(test, room.steps_left)};
  if (test.steps.size() == 1) std::swap(groups.front(), groups.back());
  std::vector<Figure> figures = concatenated(concatenated(std::move(groups[0]), groups[1]), groups[2]);
  std::erase_if(figures, [](const Figure& figure) { return figure.plots.empty(); });
  return figures;
}

void show_table(Page& page, const std::string& caption, TextTable table) {
  if (table.size() < 2 || table.front().size() < 2) return;
  table.resize(std::min(table.size(), most_listed + 1));
  page.caption(caption);
  page.table(table);
}

void show_checks(Page& page, const lab::Reduction& test) {
  const TextTable constructions = construction_table(test);
  if (!test.check && constructions.front().size() < 2) return;
  page.begin_fold("For the checker");
  if (test.check) page.paragraph(word(test.check));
  show_table(page, "More of each step", constructions);
  page.end_fold();
}

void show_test(Page& page, const lab::Reduction& test, std::vector<Figure> figures) {
  page.paragraph(answer_of(test));
  const auto rest = figures.begin() + std::min<long>(2, figures.end() - figures.begin());
  if (!figures.empty()) page.figures({figures.begin(), rest});
  page.paragraph(describe_test(test));
  for (const Note& note : test.assumptions) page.warning(prefix_of(note) + word(note));
  for (const Note& need : test.needs) page.paragraph(word(need));
  if (test.steps.size() != 1) {
    show_table(page, "Indices", index_table(test));
    if (test.curve.moduli.initial) show_table(page, "Janbu's and the Swedish modulus parameters", modulus_table(test));
    show_table(page, "Preconsolidation pressure", yield_table(test));
  }
  const bool is_crs = test.kind == lab::Kind::crs;
  show_table(page, is_crs ? "Phases" : "Load steps", is_crs ? phase_table(test) : step_table(test));
  for (const Phrase& doubt : step_doubts(test)) page.warning(doubt);
  if (rest != figures.end()) page.figures({rest, figures.end()});
  show_checks(page, test);
}

}  // namespace

Page reduction_page(const std::string& source, const Reductions& tests, const Wording& wording) {
  Page page("Reduction of " + source, wording);
  const auto drawn = std::ranges::count_if(std::span(tests).first(std::min(tests.size(), most_drawn_tests)),
                                           [](const lab::Reduction& test) { return !test.error; });
  const bool shares_project = show_shared_project(page, transformed(tests, &lab::Reduction::identity));
  if (tests.size() > 1) {
    show_table(page, fmt::format("The {} tests", tests.size()), overview_table(tests));
    page.paragraph("A value with a question mark is in doubt, for the reason given under its test.");
  }
  Room room;
  for (std::size_t n = 0; n < std::min(tests.size(), most_listed); ++n) {
    const lab::Reduction& test = tests[n];
    // A heading enters the names of the plots, which only the plots of several tests need.
    const std::string title = tests.size() > 1 ? fmt::format("{}. {}", n + 1, test.name) : test.name;
    drawn > 1 ? page.heading(title) : page.divider(title);
    show_identity(page, test.identity, !shares_project);
    if (!test.error) {
      show_test(page, test, n < most_drawn_tests ? figures_of(test, room) : std::vector<Figure>());
    } else {
      page.alarm("Not reduced: " + word(test.error));
    }
  }
  if (tests.size() > most_drawn_tests || room.steps_left == 0 || room.logs > most_drawn_logs) {
    page.paragraph("Not everything is shown here. summary.json has it all, and ⟦--test N⟧ draws any one test.");
  }
  return page;
}

}  // namespace oedo
