#include "report/calculation/working.hpp"
#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"

namespace oedo::report {
namespace {

/// A longer table is left out, and its sums are given.
constexpr std::size_t most_sheet_rows = 400;

Phrase in_each_system(std::string_view metric, std::string_view customary) {
  return Phrase::each([&](Units units) { return units == Units::us ? customary : metric; });
}

}  // namespace

std::vector<SheetSection> Working::sections() const {
  std::vector<SheetSection> all{inputs(), loads(), primary(), rate()};
  if (any_zone([](const Zone& zone) { return zone.creep_per_decade > 0; })) all.push_back(secondary());
  all.push_back(dates());
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].heading = fmt::format("Calculation {}. {}", i + 1, all[i].heading);
    for (SheetTable& table : all[i].tables) table = table.trimmed();
    if (std::erase_if(all[i].tables, [](const SheetTable& table) { return table.rows.size() > most_sheet_rows; }) > 0)
      all[i].text.push_back(
          say("A table of over {} rows is left out. Fewer sublayers, layers, stages or dates would bring it back.",
              most_sheet_rows));
  }
  return all;
}

std::string Working::name(const Zone& zone) const {
  const auto count = [&](bool has_drain) {
    return std::ranges::count_if(
        hand_.zones, [&](const Zone& one) { return one.layer == zone.layer && one.has_drain == has_drain; });
  };
  const char* drains = count(!zone.has_drain) == 0 ? "" : (zone.has_drain ? ", with drains" : ", below the drains");
  const auto part = &zone - first_where(hand_.zones, [&](const Zone& one) { return one.layer == zone.layer; });
  return layer_name(problem_, zone.layer) + (count(zone.has_drain) > 1 ? fmt::format(", part {}", part + 1) : "") +
         drains;
}

SheetSection Working::inputs() const {
  const std::array<std::string_view, 4> faces{
      "The top drains and the base is sealed", "The base drains and the top is sealed",
      "Water leaves through both the top and the base", "The top and the base are sealed"};
  SheetSection section{
      "Inputs and assumptions",
      {say("{}. The water table is at a depth of {}, water weighs γw = {}, and the surface bears {} at the start.",
           faces.at(static_cast<std::size_t>(problem_.drainage)), amount(problem_.water_table, unit::m, 5),
           amount(problem_.water_unit_weight, unit::kN_per_m3, 5), amount(problem_.initial_stress, unit::kPa, 5)),
       "The calculation is for " +
           (is_plan_site(problem_) ? "the vertical at " + place_text(problem_.position) : "the centre line") +
           ". It assumes small strain, a constant cv, no buoyancy from "
           "settlement, and no creep until primary consolidation ends. A value given as “a to b” varies linearly "
           "from "
           "the top of its layer to the bottom.",
       "log is to base 10, and angles are in radians. " +
           in_each_system("1 yr = 365.25 d = 3.15576e7 s, and 1 m²/MN = 0.001/kPa.",
                          "1 yr = 365.25 d, 1 ksf = 1000 psf, 1 ft = 12 in, and 1 ft²/kip = 1/ksf.")}};
  const TextTable soils = soil_table(run_);
  SheetTable& table = section.tables.emplace_back();
  constexpr std::size_t simulated_column = 2;
  for (const Phrases& row : soils) {
    if (&row != &soils.front()) table.rows.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i == simulated_column) continue;
      if (&row == &soils.front()) table.columns.push_back({row[i]});
      if (&row != &soils.front()) table.rows.back().emplace_back(row[i]);
    }
  }
  return section;
}

std::vector<SheetSection> sheet_working(const Run& run) {
  std::vector<SheetSection> sections =
      run.sheet.value().hand.obstacle ? std::vector<SheetSection>() : Working(run).sections();
  for (SheetSection& section : sections)
    std::erase_if(section.tables, [](const SheetTable& table) { return table.rows.empty(); });
  return sections;
}

}  // namespace oedo::report
