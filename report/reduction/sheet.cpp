#include <fmt/format.h>

#include "report/reduction/figures.hpp"
#include "report/reduction/sheet_layout.hpp"

namespace oedo {
namespace {

using namespace report;
using Plots = std::vector<Page::NamedPlot>;

constexpr Sheets::Row large_figures{2, 235, 0.78};
constexpr Sheets::Row low_figures{2, 170, 0.78};
constexpr Sheets::Row small_figures{4, 130, 0.62};
constexpr std::size_t most_constructed_steps = 12;

std::string listed(std::vector<std::string> parts) {
  std::erase(parts, "");
  return fmt::format("{}", fmt::join(parts, ", "));
}

/// One specimen's pages.
class Certificate {
 public:
  Certificate(const lab::Reduction& test, Sheets& sheets, Units units, const Wording& wording)
      : test_(test), sheets_(sheets), units_(units), wording_(wording) {}

  void write() {
    identify();
    sheets_.heading("Results");
    if (test_.error) return sheets_.doubt(said("Not reduced: " + word_without_remedy(test_.error)));
    sheets_.answer(said(answer_of(test_)));
    if (test_.steps.size() != 1) table(property_table(test_));
    const Plots others = draw_main_figures();
    tabulate();
    remark();
    // These never add a page, but for a second one that has constructions.
    const std::size_t last_page = std::max<std::size_t>(sheets_.pages(), test_.kind == lab::Kind::curve ? 1 : 2);
    construct(last_page);
    sheets_.figures(others, low_figures, last_page);
  }

 private:
  [[nodiscard]] std::string said(const Phrase& text) const { return reword(text.in(units_), wording_); }
  [[nodiscard]] bool is_crs() const { return test_.kind == lab::Kind::crs; }

  void table(TextTable rows) {
    for (auto& row : rows) {
      for (Phrase& cell : row) cell = said(cell);
    }
    sheets_.table(rows);
  }

  void identify() {
    const lab::Identity& own = test_.identity;
    const auto length = [&](std::optional<double> metres) { return metres ? said(length_text(*metres)) : ""; };
    const auto e0 = test_.specimen.void_ratio;
    const auto depth = own.specimen_depth ? own.specimen_depth : own.sample_top;
    sheets_.fields({{"Project", listed({own.project, own.project_id})},
                    {"Client", own.client},
                    {"Laboratory", own.laboratory},
                    {"Location", own.location},
                    {"Sample", listed({own.sample, own.sample_type, own.sample_id == own.sample ? "" : own.sample_id})},
                    {"Specimen", own.specimen},
                    {"Depth", depth ? said(say("{} {}", fixed(*depth, unit::m, 2), unit::m.name())) : ""},
                    {"Date of test", own.date},
                    {"Drainage", marked(drainage(), {"drains-at-one-face", "drains-at-both-faces"})},
                    {"Height", marked(length(test_.specimen.height), {"first-height-is-initial", "bro-height"})},
                    {"Diameter", length(test_.specimen.diameter)},
                    {"Initial void ratio",
                     e0 ? marked(fmt::format("{:.3f}", *e0), {"first-void-ratio-is-initial", "void-ratio-from-summary",
                                                              "ags-void-ratio-from-densities"})
                        : ""}});
    const lab::Specimen& s = test_.specimen;
    const auto shown = [&](std::optional<double> value, const UnitPair& unit, int decimals) {
      return value ? said(say("{} {}", fixed(*value, unit, decimals), unit.name())) : "";
    };
    if (s.water_content || s.unit_weight || s.specific_gravity || s.temperature) {
      sheets_.fields({{"Water content", shown(s.water_content, unit::percent, 1)},
                      {"Unit weight", shown(s.unit_weight, unit::of(dimension::unit_weight), 1)},
                      {"Specific gravity", shown(s.specific_gravity, unit::none, 2)},
                      {"Saturation", shown(s.saturation, unit::percent, 0)},
                      {"Temperature", s.temperature ? fmt::format("{:.3g} °C", *s.temperature) : ""}});
    }
    sheets_.fields({{"Description", own.description}});
  }

  /// `codes` are those of the assumptions that give this value.
  [[nodiscard]] std::string marked(const std::string& value, std::initializer_list<std::string_view> codes) const {
    const bool is_assumed = std::ranges::any_of(codes, [&](auto code) { return has_code(test_.assumptions, code); });
    return is_assumed && !value.empty() ? value + " (assumed)" : value;
  }

  [[nodiscard]] std::string drainage() const {
    constexpr std::array<const char*, 3> ways{"At one face", "At both faces", "Radial"};
    if (test_.kind == lab::Kind::curve) return "";  // It has only a default, on which nothing rests.
    return test_.specimen.drainage ? ways.at(static_cast<std::size_t>(*test_.specimen.drainage)) : "";
  }

  [[nodiscard]] Page::NamedPlot named(const Figure& figure, const Plot& metric, bool with_name) const {
    Plot plot = in_units(metric, units_);
    return {figure.title + (with_name && !plot.name.empty() ? " – " + plot.name.text : ""), std::move(plot)};
  }

  /// Returns those that may be left out.
  Plots draw_main_figures() {
    Plots curves;
    for (const Figure& figure : curve_figures(test_)) {
      if (figure.plots.empty()) continue;
      // A construction that has a result has it written on it.
      const auto found = std::ranges::find_if(figure.plots, [](const Plot& plot) { return !plot.notes.empty(); });
      curves.push_back(named(figure, found == figure.plots.end() ? figure.plots.front() : *found, !curves.empty()));
    }
    sheets_.heading("");
    sheets_.figures(curves,
                    {curves.size() == 1 ? 1 : large_figures.columns, large_figures.height, large_figures.scale});
    Plots properties;
    Plots others;
    const std::vector<Figure> figures = is_crs() ? crs_figures(test_) : property_figures(test_);
    for (std::size_t n = 0; n < figures.size(); ++n) {
      const std::vector<Plot>& plots = figures[n].plots;
      if (!plots.empty())
        (n < 2 ? properties : others).push_back(named(figures[n], plots[0], n > 0 || plots.size() > 1));
    }
    sheets_.figures(properties, low_figures);
    return others;
  }

  void tabulate() {
    sheets_.heading(is_crs() ? "Phases" : "Load steps");
    table(is_crs() ? phase_table(test_) : step_table(test_));
    if (!is_crs()) return;
    const TextTable values = round_stress_table(test_, units_);
    if (values.size() < 2) return;
    sheets_.heading("First loading");
    table(values);
    sheets_.paragraph(fmt::format(
        "By {} theory. After the void ratio, each value is the median of the valid readings within 5 % of the stress.",
        test_.crs.nonlinear_leads ? "nonlinear" : "linear"));
  }

  void remark() {
    sheets_.heading("Remarks");
    for (const Note& note : test_.assumptions) sheets_.doubt(said(prefix_of(note) + word_without_remedy(note)));
    for (const Phrase& doubt : step_doubts(test_)) sheets_.doubt(said(doubt));
    if (test_.crs.pressure_doubt) sheets_.doubt(said("? Pore pressure: " + word(test_.crs.pressure_doubt)));
    if (test_.check) sheets_.paragraph(said(word(test_.check)));
    if (test_.left_out > 0)
      sheets_.paragraph(fmt::format("Readings used: {}. Left out: {}.", test_.readings, test_.left_out));
  }

  /// Root time and then log time, as far as there is room.
  void construct(std::size_t last_page) {
    std::size_t steps_left = most_constructed_steps;
    const std::vector<Figure> figures = step_figures(test_, steps_left);
    bool is_whole = steps_left > 0 || test_.steps.size() == most_constructed_steps;
    for (std::size_t i = 0; i < 2; ++i) {
      Plots plots;
      for (const Plot& metric : figures.at(i).plots) {
        Plot plot = in_units(metric, units_);
        for (Series& series : plot.series) series.name = {};  // There is no room for a legend.
        plots.push_back({plot.name.text, plot});
      }
      sheets_.heading(i == 0 ? "Root time, by Taylor's construction" : "Log time, by Casagrande's construction");
      is_whole = sheets_.figures(plots, small_figures, last_page) == plots.size() && is_whole;
    }
    sheets_.heading("");
    if (!is_whole) sheets_.close_with("There is no room here for the other constructions.");
  }

  const lab::Reduction& test_;
  Sheets& sheets_;
  Units units_;
  const Wording& wording_;
};

}  // namespace

std::string print_sheets(const std::string& source, const Reductions& tests, Units units, const Wording& wording) {
  std::string markup;
  for (std::size_t n = 0; n < tests.size(); ++n) {
    const lab::Reduction& test = tests[n];
    const std::string place = tests.size() > 1 ? fmt::format("test {} of {} in ", n + 1, tests.size()) : "";
    Sheets sheets;
    Certificate(test, sheets, units, wording).write();
    markup += sheets.markup(test.kind == lab::Kind::crs ? "CRS consolidation test" : "Oedometer test", test.name,
                            fmt::format("Reduced by oedo {} from {}{}", OEDO_VERSION, place, source));
  }
  return printable_page("Test sheets of " + source, markup);
}

}  // namespace oedo
