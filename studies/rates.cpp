#include "studies/rates.hpp"

#include "lab/fitting.hpp"
#include "studies/roots.hpp"

namespace oedo::studies {
namespace {

/// Readings count as past yield from this many times the preconsolidation pressure.
constexpr double past_yield_ratio = 1.25;

/// The true cv at a strain, with mv on the initial height, as the reduction has it.
double true_cv(const CrsBench& bench, const lab::Crs& truth, double strain) {
  const auto after = std::upper_bound(truth.strain.begin(), truth.strain.end(), strain);
  if (after == truth.strain.begin() || after == truth.strain.end()) return NAN;
  const auto i = static_cast<std::size_t>(after - truth.strain.begin());
  const double mv = std::lerp(truth.linear.mv[i - 1], truth.linear.mv[i], (strain - after[-1]) / (*after - after[-1]));
  return bench.permeability(strain) / (mv * bench.specimen().water_unit_weight);
}

Errors errors_of(const CrsBench& bench, const lab::Reduction& found, const lab::Reduction& truth) {
  const lab::Theory& theory = found.crs.leading();
  const double yield = apparent_preconsolidation(truth);
  lab::Series k;
  lab::Series cv;
  for (std::size_t i = 0; i < found.crs.strain.size(); ++i) {
    if (found.crs.flags[i] != lab::Crs::Flag::valid || theory.effective_stress[i] < past_yield_ratio * yield) continue;
    k.push_back(theory.permeability[i] / bench.permeability(found.crs.strain[i]));
    cv.push_back(theory.cv[i] / true_cv(bench, truth.crs, found.crs.strain[i]));
  }
  // The reduction takes water to weigh 9.81 kN/m3, and the case may not.
  return {apparent_preconsolidation(found) / yield - 1, found.curve.cc_strain.value / truth.curve.cc_strain.value - 1,
          lab::median(k) * bench.specimen().water_unit_weight / lab::water_unit_weight - 1, lab::median(cv) - 1};
}

lab::Reduction true_response(const CrsBench& bench, double rate) {
  const CrsBench ideal = bench.drained();
  return ideal.reduce(ideal.run(rate, true));
}

/// The least base pressure past yield, or the last if the soil does not yield.
double least_pressure(const CrsBench& bench, double rate) {
  const Solution run = bench.run(rate, true);
  if (run.failure) return NAN;
  const bool yields = bench.specimen().any_law(&compression::Traits::logarithmic);
  const double from = yields ? past_yield_ratio * yield_stress(bench.specimen()) : infinity;
  double least = run.stages.back().end.base_excess_pressure;
  for (const Row& row : run.history) {
    if (row.effective_stress > from && row.strain > 0.1 * run.stages.back().end.strain)
      least = std::min(least, row.base_excess_pressure);
  }
  return least;
}

/// r d^2 / cv, with the least true cv of the test.
double normalised_rate(const CrsBench& bench, double rate) {
  const lab::Crs truth = true_response(bench, rate).crs;
  double least = NAN;
  for (const double strain : truth.strain) least = std::fmin(least, true_cv(bench, truth, strain));
  return rate * square(bench.specimen().height() / (bench.specimen().drainage == Drainage::both ? 2 : 1)) / least;
}

/// The rate at which the drained soil has the strain of an incremental test at the end stress.
double matching_rate(const CrsBench& bench, double step_duration) {
  Problem problem = bench.specimen();
  if (!problem.any_law(&compression::Traits::creeps)) return NAN;
  problem.friction.reset();
  problem.stages = doubling_loads(problem.initial_stress, bench.end_stress(), step_duration);
  const Solution steps = bench.workers().solve(problem);
  if (steps.failure) return NAN;
  const CrsBench ideal = bench.drained();
  return rising_root([&](double rate) { return steps.stages.back().end.strain - ideal.end(rate).strain; }, 1e-7, 10);
}

/// After a hold, unloading is to end with a suction that is the same share of the stress as the pressure of loading.
double unloading_rate(const CrsBench& bench, const RateChoice& choice) {
  const auto excess = [&](double rate) -> double {
    Problem problem = bench.specimen();
    problem.stages = {bench.loading(choice.recommended),
                      {.control = Control::hold, .until = {.consolidation = end_of_primary_degree}},
                      {.control = Control::strain_rate, .value = -rate, .until = {.stress = choice.unloading_stress}}};
    const Solution run = bench.workers().solve(problem);
    if (run.failure) return NAN;
    return -run.stages.back().end.base_excess_pressure / choice.unloading_stress -
           choice.trials[choice.central].pressure_ratio;
  };
  return excess(choice.recommended) <= 0 ? choice.recommended : rising_root(excess, choice.recommended / 3, 3);
}

void find_windows(const CrsBench& bench, double resolution, RateChoice& choice) {
  using enum Criterion::Kind;
  std::vector<Criterion>& all =
      choice.criteria = {{astm_d4186, true}, {transducer, true}, {wissa}, {gorman}, {smith_wahls}};
  if (!bench.specimen().drain) all.push_back({lee});
  const std::vector<std::pair<double*, double>> ratios{{&all[4].fastest, 0.5},
                                                       {&all[3].fastest, 0.3},
                                                       {&all[0].slowest, 0.03},
                                                       {&all[0].fastest, 0.15},
                                                       {&all[2].slowest, 0.02},
                                                       {&all[2].fastest, 0.05},
                                                       {&all[3].slowest, 7 / bench.end_stress()}};
  const auto limit = [&](const std::function<double(double)>& measure, double target) {
    return rising_root([&](double rate) { return measure(rate) / target - 1; }, bench.likely_rate(), 4);
  };
  std::vector<std::function<void()>> tasks{
      [&] { all[1].slowest = limit([&](double rate) { return least_pressure(bench, rate); }, 20 * resolution); },
      [&] { choice.matches_day = matching_rate(bench, day); },
      [&] { choice.matches_end_of_primary = matching_rate(bench, infinity); }};
  if (!bench.specimen().drain)
    tasks.emplace_back([&] { all[5].fastest = limit([&](double rate) { return normalised_rate(bench, rate); }, 0.1); });
  for (const auto& entry : ratios) tasks.emplace_back([&] { *entry.first = bench.rate_for(entry.second); });
  bench.workers().each(tasks.size(), [&](std::size_t i) { tasks[i](); });
}

void add_practice(const CrsBench& bench, const Laboratory& laboratory, RateChoice& choice) {
  const auto& [resolution, speeds, durations] = laboratory;
  const double height = bench.specimen().height();
  const Criterion frame{Criterion::Kind::frame, true, speeds.low / height, speeds.high / height};
  const Criterion time{Criterion::Kind::duration, true, bench.rate_lasting(durations.high),
                       bench.rate_lasting(durations.low)};
  choice.practical = {std::max(frame.slowest, time.slowest), std::min(frame.fastest, time.fastest)};
  choice.criteria.insert(choice.criteria.begin() + 2, {frame, time});
}

/// The rate in the range that is nearest to this one, to two figures in %/h if the range has such a rate.
double rounded_within(double rate, const Range& range) {
  rate = std::clamp(rate, range.low, range.high);
  const double digit = std::pow(10, std::floor(std::log10(rate * hour)) - 1) / hour;
  for (const double count : {std::round(rate / digit), std::floor(rate / digit), std::ceil(rate / digit)}) {
    if (range.contains(digit * count)) return digit * count;
  }
  return rate;
}

/// Too fast a test spoils every result, but too slow a one only those that need the pore pressure.
void recommend(RateChoice& choice) {
  using Limit = RateChoice::Limit;
  choice.floor = choice.criteria[1].slowest <= choice.criteria[0].slowest ? 0 : 1;
  const Range window{choice.criteria[choice.floor].slowest, choice.criteria[0].fastest};
  const Range& practical = choice.practical;
  if (practical.low > practical.high) {
    choice.limit = Limit::frame;
  } else if (practical.low > window.high) {
    choice.limit = Limit::too_tight;
  } else if (practical.high < std::fmin(window.low, window.high)) {
    choice.limit = Limit::too_pervious;
    choice.recommended = rounded_within(practical.high, practical);
  } else if (!(window.low <= window.high)) {
    choice.limit = Limit::transducer;
  } else {
    const double middle = std::sqrt(window.low * window.high);
    choice.limit = practical.contains(middle) ? Limit::window : Limit::practice;
    choice.recommended =
        rounded_within(middle, {std::max(window.low, practical.low), std::min(window.high, practical.high)});
  }
}

}  // namespace

RateTrial try_rate(const CrsBench& bench, double rate) {
  const lab::Reduction truth = true_response(bench, rate);
  RateTrial trial{.rate = rate, .true_preconsolidation = apparent_preconsolidation(truth)};
  const Solution run = bench.run(rate, true);
  if (run.failure) return trial;
  trial.duration = run.stages.back().end.time;
  trial.pressure_ratio = run.stages.back().end.base_excess_pressure / bench.end_stress();
  const lab::Reduction linear = bench.reduce(run);
  trial.linear = errors_of(bench, linear, truth);
  if (!bench.specimen().drain) trial.nonlinear = errors_of(bench, bench.reduce(run, true), truth);
  trial.stress = linear.crs.linear.effective_stress;
  trial.strain.assign(linear.crs.strain.begin(), linear.crs.strain.end());
  return trial;
}

double apparent_preconsolidation(const lab::Reduction& reduction) {
  return reduction.curve.yields[lab::yield_method::butterfield].stress.value;
}

RateChoice choose_rate(const CrsBench& bench, const Laboratory& laboratory) {
  RateChoice choice;
  find_windows(bench, laboratory.resolution, choice);
  const double middle = std::sqrt(choice.criteria[0].slowest * choice.criteria[0].fastest);
  if (std::isnan(middle)) throw Unsuitable(Note::error("no-rate-in-window"));
  add_practice(bench, laboratory, choice);
  recommend(choice);
  const double centre = std::isnan(choice.recommended) ? middle : choice.recommended;

  Problem timeless = bench.specimen();
  if (Layer& soil = timeless.layers.front(); soil.creep) soil.compression = soil.creep->given->creep()->without_creep();
  choice.reference_preconsolidation =
      apparent_preconsolidation(true_response({timeless, bench.end_stress(), bench.workers()}, centre));
  constexpr std::array factors{0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0};
  choice.central = 4;
  choice.trials.resize(factors.size());
  bench.workers().each(factors.size(), [&](std::size_t i) {
    RateTrial& trial = choice.trials[i] = try_rate(bench, centre * factors[i]);
    trial.rate_effect = trial.true_preconsolidation / choice.reference_preconsolidation - 1;
  });
  choice.unloading_stress = std::max(bench.end_stress() / 4, bench.specimen().initial_stress);
  if (!std::isnan(choice.recommended)) choice.unloading = unloading_rate(bench, choice);
  return choice;
}

}  // namespace oedo::studies
