#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "report/calculation/sheet.hpp"

namespace oedo::report {
namespace {

using studies::AccountStep;
using studies::simulated_degree;

struct StepWords {
  std::string_view key;
  std::string_view name;
  std::string_view meaning;
};

/// In the order of AccountStep::Kind.
constexpr auto step_words = std::to_array<StepWords>({
    {"sublayers", "More sublayers", "the same calculation, with so many sublayers that more would change nothing."},
    {"flow", "Flow solved exactly",
     "the same linear soil, simulated. This replaces the rules for ramps, for layered ground and for the drains."},
    {"curve", "U by settlement against U by pressure",
     "the classical calculation takes the two degrees to be the same, as they are in a linear soil. This step uses the "
     "soil's own compression curve at each depth, with the same constant cv. On the virgin line the settlement runs "
     "ahead of the pressure, and below σ′p it lags behind. The soil also swells when a load comes off."},
    {"varying_cv", "Varying cv",
     "the soil's own permeability law, with any cv of recompression or variation with depth, in place of one cv for "
     "each layer."},
    {"finite_strain", "Finite strain",
     "the layers become thinner. That shortens the vertical drainage path, and also the length of drain beside them."},
    {"submerging", "Submerging", "fill and soil that sink below the water table become buoyant."},
    {"creep", "Creep during primary consolidation",
     "the soil's own creep at all times, less the classical secondary compression. The classical value starts after "
     "primary consolidation and makes no allowance for a surcharge, so this step may have either sign."},
    {"remainder", "Remainder",
     "the difference between the last trial and the simulation. It is numerical error, unless fill is topped up to a "
     "level, "
     "which the trials do evenly in time, or the run is on finite elements."},
});

const StepWords& words_of_step(const AccountStep& step) {
  return step_words.at(static_cast<std::size_t>(step.kind));
}

/// Between the rows on each side, in the logarithm of time.
double simulated_time_to(const Solution& solution, double degree) {
  const std::vector<Row>& rows = solution.dense_rows();
  const auto of = [](const Row& row) { return simulated_degree(row, &Degrees::by_settlement); };
  const auto after = std::ranges::find_if(rows, [&](const Row& row) { return of(row) >= degree; });
  if (after == rows.end() || after == rows.begin() || after[-1].time == 0) return NAN;
  return after[-1].time *
         std::pow(after->time / after[-1].time, (degree - of(after[-1])) / (of(*after) - of(after[-1])));
}

SheetTable comparison_table(const studies::CalculationSheet& sheet) {
  SheetTable table{"",
                   {{"Date", unit::days},
                    {"U by hand", unit::percent, 1},
                    {"Simulated U by pressure", unit::percent, 1},
                    {"Simulated U by settlement", unit::percent, 1},
                    {"Primary by hand", unit::m_of_settlement, 4},
                    {"Secondary by hand", unit::m_of_settlement, 4},
                    {"Settlement by hand", unit::m_of_settlement, 4},
                    {"Simulated settlement", unit::m_of_settlement, 4}}};
  for (std::size_t i = 0; i < sheet.simulated.size(); ++i) {
    const Row& row = sheet.simulated[i];
    const studies::HandAtDate& hand = sheet.by_hand[i];
    table.rows.push_back({row.time, hand.degree, simulated_degree(row, &Degrees::by_pressure),
                          simulated_degree(row, &Degrees::by_settlement), hand.primary, hand.secondary,
                          hand.settlement(), row.settlement});
  }
  return table.trimmed();
}

SheetTable account_table(const studies::CalculationSheet& sheet, bool of_degree) {
  SheetTable table{
      of_degree ? "Degree of consolidation, by pressure" : "Settlement", {{"Part"}}, {{"Classical calculation"}}};
  std::vector<SheetValue> last{"Simulation"};
  for (std::size_t i = 0; i < sheet.simulated.size(); ++i) {
    const Row& row = sheet.simulated[i];
    table.columns.push_back(
        {amount(row.time, unit::days, 5), of_degree ? unit::percent : unit::m_of_settlement, of_degree ? 1 : 4});
    table.rows.front().emplace_back(of_degree ? sheet.by_hand[i].degree : sheet.by_hand[i].settlement());
    last.emplace_back(of_degree ? simulated_degree(row, &Degrees::by_pressure) : row.settlement);
  }
  for (const AccountStep& step : sheet.account) {
    std::vector<SheetValue>& row =
        table.rows.emplace_back(std::vector<SheetValue>{fmt::format("+ {}", words_of_step(step).name)});
    for (const double change : of_degree ? step.change.degree : step.change.settlement) row.emplace_back(change);
  }
  table.rows.push_back(std::move(last));
  return table;
}

SheetSection account_section(const studies::CalculationSheet& sheet) {
  SheetSection section{
      "Why the simulation differs",
      {"The assumptions of the classical calculation are given up one at a time, and each line is what that "
       "adds. They add up to the simulation. In another order the shares would differ a little."},
      {account_table(sheet, false), account_table(sheet, true)}};
  bool has_gap = false;
  for (const AccountStep& step : sheet.account) {
    section.text.push_back(say("{}: {}", words_of_step(step).name, words_of_step(step).meaning));
    has_gap = has_gap || std::ranges::any_of(step.change.settlement, [](double change) { return std::isnan(change); });
  }
  if (has_gap) section.text.emplace_back("A dash marks a trial that broke down. The next line then includes its step.");
  return section;
}

}  // namespace

Phrase hand_answer(const Run& run) {
  const studies::HandCalculation& hand = run.sheet.value().hand;
  if (hand.obstacle) return word(hand.obstacle);
  const Problem& problem = run.input.problem;
  Phrase answer =
      say("The classical calculation, with {} {} to a layer, gives a primary settlement of {}", problem.sublayers,
          problem.sublayers == 1 ? "sublayer" : "sublayers", settlement_text(hand.primary_settlement(0)));
  if (std::isfinite(hand.removal))
    answer += say(
        " under the greatest load. The last load alone would give {}, but a layer keeps any more that it has settled",
        settlement_text(hand.primary_settlement(1)));
  if (const double late = hand.time_to(0.9); std::isfinite(late))
    answer += say(". Half of the greatest load has become effective stress after {}, and 90 % after {}",
                  format_field_time(hand.time_to(0.5)), format_field_time(late));
  return answer + ".";
}

std::vector<SheetSection> sheet_results(const Run& run) {
  const studies::CalculationSheet& sheet = run.sheet.value();
  std::vector<SheetSection> sections{{"Beside the classical calculation", {hand_answer(run)}}};
  if (sheet.simulated.empty()) return sections;
  SheetSection& first = sections.front();
  if (std::isfinite(run.solution.final_settlement)) {
    Phrase sentence = say("In the simulation, the last load alone would give a final settlement of {} with no creep",
                          settlement_text(run.solution.final_settlement));
    if (const double late = simulated_time_to(run.solution, 0.9), early = simulated_time_to(run.solution, 0.5);
        std::isfinite(early + late))
      sentence += say(". The ground settles 50 % of that by {} and 90 % by {}", format_rough_time(early, 3),
                      format_rough_time(late, 3));
    first.text.push_back(
        sentence +
        ". U by settlement is the share of it that has been reached. Creep or a surcharge takes that past 100 %. U by "
        "pressure and U by hand are 1 less the excess pressure over the load placed so far. They fall when a load goes "
        "on. They also fall when one comes off, since the negative pressure has then to dissipate.");
  }
  first.tables.push_back(comparison_table(sheet));
  if (sheet.account.empty()) {
    first.text.emplace_back(
        "⟦--sheet⟧ accounts for the difference step by step, and writes this sheet as pages to print.");
  } else {
    sections.push_back(account_section(sheet));
  }
  return sections;
}

Json hand_summary(const Run& run) {
  const studies::CalculationSheet& sheet = run.sheet.value();
  const studies::HandCalculation& hand = sheet.hand;
  if (hand.obstacle) return {{"applies", false}, {"code", hand.obstacle.code}, {"reason", word(hand.obstacle).text}};
  Json summary{{"applies", true},
               {"sublayers", run.input.problem.sublayers},
               {"greatest_primary_settlement_m", hand.primary_settlement(0)},
               {"primary_settlement_m", hand.primary_settlement(1)},
               {"t50_s", hand.time_to(0.5)},
               {"t90_s", hand.time_to(0.9)},
               {"dates", Json::array()}};
  if (hand.drain) summary["mu"] = studies::classical_mu(hand.drain->cell);
  for (std::size_t i = 0; i < sheet.simulated.size(); ++i) {
    const Row& row = sheet.simulated[i];
    Json date{{"time_s", row.time},
              {"hand_consolidation", sheet.by_hand[i].degree},
              {"hand_settlement_m", sheet.by_hand[i].settlement()},
              {"hand_secondary_m", sheet.by_hand[i].secondary},
              {"overall_consolidation", simulated_degree(row, &Degrees::by_pressure)},
              {"settlement_m", row.settlement}};
    for (const AccountStep& step : sheet.account) {
      date["account"].push_back({{"step", words_of_step(step).key},
                                 {"settlement_m", step.change.settlement[i]},
                                 {"consolidation", step.change.degree[i]}});
    }
    summary["dates"].push_back(std::move(date));
  }
  return summary;
}

}  // namespace oedo::report
