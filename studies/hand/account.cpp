#include "studies/hand/account.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/given_numbers.hpp"
#include "solver/sensitivity.hpp"

namespace oedo::studies {
namespace {

using StepKind = AccountStep::Kind;

constexpr std::size_t most_sheet_dates = 12;
constexpr std::size_t most_stage_dates = 6;
/// In all, though no layer has fewer than the user's number.
constexpr std::size_t many_sublayers = 2000;

/// The first and the last are among them.
std::vector<Row> evenly_chosen(const std::vector<Row>& rows, std::size_t most) {
  if (rows.size() <= most) return rows;
  return transformed(indices_below(most), [&](std::size_t i) { return rows[i * (rows.size() - 1) / (most - 1)]; });
}

std::vector<Row> sheet_rows(const Problem& problem, const Solution& solution) {
  std::vector<Row> rows;
  if (problem.output_times.empty() || solution.history.empty() || solution.history.back().time == 0) {
    rows = evenly_chosen(transformed(solution.stages, &StageResult::end), most_stage_dates);
    const double last = rows.back().settlement;
    for (const double share : {0.5, 0.9}) {
      const Row* row = first_where(solution.history, [&](const Row& one) { return one.settlement / last >= share; });
      const auto is_near = [&](const Row& other) { return std::abs(other.time - row->time) <= 0.4 * row->time; };
      if (row != nullptr && std::ranges::none_of(rows, is_near)) rows.push_back(*row);
    }
    std::ranges::stable_sort(rows, {}, &Row::time);
  } else {
    rows = solution.history;
  }
  std::erase_if(rows, [](const Row& row) { return row.time == 0; });
  const auto is_repeated = [](const Row& one, const Row& next) { return one.time == next.time; };
  rows.erase(std::unique(rows.begin(), rows.end(), is_repeated), rows.end());
  return evenly_chosen(rows, most_sheet_dates);
}

DatedResults results_of(const std::vector<Row>& rows) {
  return {transformed(rows, &Row::settlement),
          transformed(rows, [](const Row& row) { return simulated_degree(row, &Degrees::by_pressure); })};
}

DatedResults results_of(const std::vector<HandAtDate>& dates) {
  return {transformed(dates, &HandAtDate::settlement), transformed(dates, &HandAtDate::degree)};
}

template <class Entry>
const Entry& law_named(const std::vector<Entry>& laws, std::string_view name) {
  return *std::ranges::find(laws, name, &Entry::name);
}

/// Alters each layer as its zones say.
template <class Alter>
void change_by_zone(Problem& problem, const std::vector<Zone>& zones, const Alter& alter) {
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    Layer& layer = problem.layers[i];
    std::vector<Zone> own;
    std::ranges::copy_if(zones, std::back_inserter(own), [&](const Zone& zone) { return zone.layer == i; });
    if (own.size() == 1) {
      layer.change([alter, zone = own.front()](Layer& soil) { alter(zone, soil); });
      continue;
    }
    layer.varying = [alter, before = layer, own](double share) {
      const double depth = own.front().top + share * before.thickness;
      Layer soil = before.at(share);
      alter(std::ranges::upper_bound(own.begin() + 1, own.end(), depth, {}, &Zone::top)[-1], soil);
      return soil;
    };
    alter(own.front(), layer);
  }
}

struct AccountTrial {
  StepKind kind;
  Problem problem;
};

/// From the simulation's own problem back to the classical one, and then in the other order.
std::vector<AccountTrial> trials_of(Problem problem, const HandCalculation& hand) {
  std::vector<AccountTrial> trials;
  if (problem.any_law(&compression::Traits::creeps)) trials.push_back({StepKind::creep, problem});
  for (Layer& layer : problem.layers) {
    layer.change([](Layer& soil) {
      if (!soil.creep) return;
      soil.past_creep = soil.creep->given->creep();
      soil.compression = soil.past_creep->without_creep();
      soil.creep.reset();
    });
  }
  if (problem.submerging) {
    trials.push_back({StepKind::submerging, problem});
    problem.submerging = false;
  }
  if (problem.kinematics == Kinematics::finite) trials.push_back({StepKind::finite_strain, problem});
  problem.kinematics = Kinematics::small;
  const auto has_own_cv = [](const Layer& layer) {
    const auto constant = layer.vertical_permeability->coefficients();
    const auto radial = layer.horizontal_permeability->coefficients();
    return !layer.drained && (!constant || !radial || layer.varying || constant->virgin != constant->recompression ||
                              radial->virgin != radial->recompression);
  };
  if (std::ranges::any_of(problem.layers, has_own_cv)) trials.push_back({StepKind::varying_cv, problem});
  change_by_zone(problem, hand.zones, [](const Zone& zone, Layer& soil) {
    if (zone.is_drained) return;
    GivenNumbers keys({{"cv", zone.cv[0]}, {"ch", zone.cv[1]}});
    const permeability::Entry& law = law_named(permeability::laws(), "constant-cv");
    soil.vertical_permeability = law.make(keys, {permeability::Direction::vertical});
    soil.horizontal_permeability = law.make(keys, {permeability::Direction::horizontal});
  });
  trials.push_back({StepKind::curve, problem});
  // The classical calculation leaves out the swelling that follows the removal of a load.
  const bool leaves_out_swelling = std::isfinite(hand.removal) && hand.primary_settlement(0) > 0;
  const InitialState initial(problem);
  const std::vector<double> void_ratios =
      transformed(indices_below(problem.layers.size()), [&](std::size_t i) { return initial.middle(i).void_ratio; });
  change_by_zone(problem, hand.zones, [leaves_out_swelling, void_ratios](const Zone& zone, Layer& soil) {
    constexpr double slight_swelling = 0.01;
    std::map<std::string_view, double> numbers{{"mv", zone.mv}};
    if (leaves_out_swelling) numbers["mv_unloading"] = slight_swelling * zone.mv;
    GivenNumbers keys(numbers);
    soil.compression = law_named(compression::laws(), "linear").make(keys, {});
    soil.preconsolidation = {};
    if (!soil.void_ratio_varies()) return;
    soil.void_ratio_source = VoidRatioSource::uniform;
    soil.void_ratio = void_ratios[zone.layer];
  });
  trials.push_back({StepKind::flow, problem});
  std::ranges::reverse(trials);
  return trials;
}

}  // namespace

CalculationSheet calculation_sheet(const Problem& problem, const Solution& solution) {
  CalculationSheet sheet{{problem, solution, problem.sublayers}};
  if (sheet.hand.obstacle) return sheet;
  sheet.simulated = sheet_rows(problem, solution);
  sheet.by_hand = transformed(sheet.simulated, [&](const Row& row) { return sheet.hand.at(row.time); });
  return sheet;
}

void add_account(const Problem& problem, const Solution& solution, const Workers& workers, CalculationSheet& sheet) {
  if (sheet.simulated.empty()) return;
  const std::vector<double> dates = transformed(sheet.simulated, &Row::time);
  DatedResults reached = results_of(sheet.by_hand);
  const auto step_to = [&](StepKind kind, DatedResults next) {
    for (const auto quantity : {&DatedResults::settlement, &DatedResults::degree}) {
      (next.*quantity).resize(dates.size(), NAN);
      for (std::size_t i = 0; i < dates.size(); ++i) {
        double& value = (next.*quantity)[i];
        if (!std::isnan(value)) value -= std::exchange((reached.*quantity)[i], value);
      }
    }
    sheet.account.push_back({kind, std::move(next)});
  };

  const HandCalculation finer(problem, solution, std::max(problem.sublayers, many_sublayers / sheet.hand.zones.size()));
  // The thinnest sublayer of a bare surface may lose all its voids.
  const HandCalculation& hand = finer.obstacle ? sheet.hand : finer;
  const std::vector<HandAtDate> by_hand = transformed(dates, [&](double date) { return hand.at(date); });
  step_to(StepKind::sublayers, finer.obstacle ? DatedResults() : results_of(by_hand));

  Problem column = centre_line(as_built(problem, solution));
  column.output_times = dates;
  column.tolerance = std::max(column.tolerance, 1e-4);
  const std::vector<AccountTrial> trials = trials_of(std::move(column), hand);
  std::vector<DatedResults> results(trials.size());
  workers.each(trials.size(),
               [&](std::size_t i) { results[i] = results_of(workers.solve(trials[i].problem).history); });
  for (std::size_t i = 0; i < trials.size(); ++i) {
    for (std::size_t j = 0; j < results[i].settlement.size() && trials[i].kind != StepKind::creep; ++j)
      results[i].settlement[j] += by_hand[j].secondary;
    step_to(trials[i].kind, std::move(results[i]));
  }
  step_to(StepKind::remainder, results_of(sheet.simulated));
}

}  // namespace oedo::studies
