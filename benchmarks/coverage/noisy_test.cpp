#include "coverage/noisy_test.hpp"

#include <fmt/core.h>

#include "commands/fit.hpp"
#include "studies/sampling.hpp"

namespace oedo::coverage {
namespace {

using lab::Series;
using studies::Random;

const std::vector<std::string> names{
    "soil.Cc", "soil.Cr", "soil.Calpha", "soil.preconsolidation", "soil.permeability.kv", "soil.permeability.Ck"};

std::string case_text(const Series& soil, bool crs) {
  return fmt::format(
      "specimen = {{ height = '20 mm', drainage = '{}', initial_stress = '10 kPa' }}\n"
      "stage = [{}]\n[soil]\nmodel = 'isotache'\nvoid_ratio = 2.5\nCc = {}\nCr = {}\nCalpha = {}\n"
      "preconsolidation = '{} kPa'\npermeability = {{ law = 'log', kv = '{} m/s', Ck = {} }}\n",
      crs ? "top" : "both",
      crs ? "{ strain_rate = '1 %/h', duration = '25 h' }, { strain_rate = '0 %/h', duration = '5 h' }"
          : "{ stress = ['25 kPa', '50 kPa', '100 kPa', '200 kPa', '400 kPa', '100 kPa'], duration = '24 h' }",
      soil[0], soil[1], soil[2], soil[3], soil[4], soil[5]);
}

/// Every three minutes; or in each load step, 40 times from 5 s to 24 h.
Series reading_times(bool crs) {
  Series times{0};
  for (int i = 1; crs && i <= 600; ++i) times.push_back(180.0 * i);
  for (int step = 0; !crs && step < 6; ++step) {
    for (int i = 0; i < 40; ++i) times.push_back(step * day + (i == 39 ? day : 5 * std::pow(day / 5, i / 39.0)));
  }
  return times;
}

/// A drift has twice the size of the independent noise, and a correlation of 0.9 from one reading to the next.
void add_noise(Series& values, double size, bool drifts, Random& random) {
  double drift = random.normal();
  for (std::size_t i = 1; i < values.size(); ++i) {
    drift = 0.9 * drift + std::sqrt(1 - square(0.9)) * random.normal();
    values[i] += size * (random.normal() + (drifts ? 2 * drift : 0));
  }
}

lab::Test simulate(const Series& soil, bool crs, bool drifts, Random& random) {
  Problem problem = read_case({"truth", case_text(soil, crs)}, {"solver.tolerance=1e-5"}).problem;
  problem.output_times = reading_times(crs);
  lab::Test test{.name = "synthetic", .pressure_is_excess = true, .as_simulated = true};
  lab::Readings& r = test.readings;
  for (const Row& row : solve(problem).history) {
    r.row.push_back(r.size() + 1);
    r.time.push_back(row.time);
    r.stress.push_back(row.total_stress);
    r.displacement.push_back(row.settlement);
    if (crs) r.pore_pressure.push_back(row.base_excess_pressure);
    if (!crs) r.step_time.push_back(row.stage_time);
  }
  add_noise(r.displacement, crs ? 1e-6 : 1e-5, drifts && !crs, random);
  if (crs) add_noise(r.stress, 0.5, drifts, random);
  add_noise(r.pore_pressure, 0.2, drifts, random);
  return test;
}

}  // namespace

Trial run_trial(std::uint64_t seed) {
  Random random(seed);
  const bool crs = seed % 2 == 1;
  const bool drifts = seed / 2 % 2 == 1;
  const double cc = random.uniform(0.7, 1.3);
  const Series truth{cc,
                     cc * random.uniform(0.06, 0.15),
                     cc * random.uniform(0.02, 0.06),
                     random.uniform(40, 90),
                     random.log_uniform(5e-10, 3e-9),
                     random.uniform(0.8, 1.5)};
  const lab::Test test = simulate(truth, crs, drifts, random);
  Series start = truth;
  for (double& value : start) value *= random.log_uniform(0.5, 2);

  const studies::Fitted setup =
      commands::set_up_fits({.text = Text{"start", case_text(start, crs)}, .free = names}, {test}).front();
  const studies::Fit fit = studies::fit(setup.calibration, {});
  Trial trial{fmt::format("{}, {} noise", crs ? "CRS" : "incremental", drifts ? "drifting" : "independent"),
              fit.converged, names};
  for (std::size_t j = 0; j < truth.size(); ++j) trial.held.push_back(fit.estimates[j].interval.contains(truth[j]));
  return trial;
}

}  // namespace oedo::coverage
