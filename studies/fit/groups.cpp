#include "studies/fit/groups.hpp"

namespace oedo::studies {
namespace {

/// Over the steps that were fitted, or the others. A test that has none of them does not count.
double overall_rms(const Calibration& calibration, const Fit& fit, bool of_fitted) {
  const Selection selected = [&](std::size_t step) { return calibration.fits_step(step) == of_fitted; };
  double sum = 0;
  double count = 0;
  for (std::size_t test = 0; test < fit.tests.size(); ++test) {
    const Replay& replay = calibration.tests[test];
    if (std::ranges::none_of(replay.step, selected)) continue;
    sum += square(relative_rms(replay, fit.tests[test], replay.leading(), selected));
    ++count;
  }
  return std::sqrt(sum / count);
}

/// A law that has more parameters than there are readings is left unfitted, or with no prediction.
void fit_and_predict(Fitted& fitted, const Workers& workers) {
  try {
    fitted.fit = fit(fitted.calibration, workers);
    fitted.prediction = fitted.trial ? overall_rms(*fitted.trial, fit(*fitted.trial, workers.quiet()), false)
                                     : overall_rms(fitted.calibration, fitted.fit, false);
  } catch (const Unsuitable&) {
    if (fitted.law.empty()) throw;
  }
}

void rank_laws(std::vector<Fitted>& fits) {
  std::erase_if(fits, [](const Fitted& one) { return one.fit.tests.empty(); });
  if (fits.empty()) throw Unsuitable(Note::error("fewer-readings-than-any-law"));
  const bool predicts = std::ranges::any_of(fits, [](const Fitted& one) { return !std::isnan(one.prediction); });
  const auto miss = [&](const Fitted& one) { return std::fmin(predicts ? one.prediction : one.misfit(), infinity); };
  std::ranges::stable_sort(fits, {}, [&](const Fitted& one) { return std::pair(!one.fit.converged, miss(one)); });
  auto lead = fits.begin();
  for (auto other = fits.begin(); other != fits.end(); ++other) {
    if (other->fit.converged && miss(*other) <= as_near * miss(fits.front()) &&
        other->misfit() <= as_near * fits.front().misfit() &&
        other->calibration.parameters.size() < lead->calibration.parameters.size())
      lead = other;
  }
  std::rotate(fits.begin(), lead, lead + 1);
}

void fit_group(FitGroup& group, std::size_t group_count, const Workers& workers) {
  std::vector<Fitted>& fits = group.fits;
  for (std::size_t n = 0; n < fits.size(); ++n) {
    Fitted& fitted = fits[n];
    const Calibration& calibration = fitted.calibration;
    const std::optional<Problem> start =
        calibration.model(0, calibration.values(Series(calibration.parameters.size())));
    Workers own = start && start->engine != Engine::column ? workers.alone() : workers.quiet();
    own.progress = [&](std::size_t done, std::size_t count) {
      if (workers.progress)
        workers.progress(100 * (group.first_test - 1) + (100 * n + 100 * done / (count + 1)) / fits.size(),
                         100 * group_count);
    };
    fit_and_predict(fitted, own);
  }
  if (!fits.front().law.empty()) {
    rank_laws(fits);
  } else if (fits.size() > 1 && fits[1].fit.converged && !(evidence(fits[0].fit, fits[1].fit) >= 0)) {
    std::swap(fits[0], fits[1]);
  }
}

}  // namespace

double Fitted::misfit() const {
  return overall_rms(calibration, fit, true);
}

std::vector<Tests> group_tests(std::vector<DataFile> files) {
  std::vector<Tests> groups;
  for (DataFile& file : files) {
    if (files.size() > 1 && file.tests.size() > 1)
      throw Unsuitable(Note::error("several-tests-in-joint-fit", {{"tests", file.tests.size()}}).about(file.name));
    for (lab::Test& test : file.tests) {
      if (files.size() > 1) test.name = file.name;
      if (files.size() == 1 || groups.empty()) groups.emplace_back();
      groups.back().push_back(std::move(test));
    }
  }
  return groups;
}

std::vector<FitGroup> fit_groups(const std::vector<Tests>& groups,
                                 const std::function<std::vector<Fitted>(const Tests&)>& set_up,
                                 const Workers& workers) {
  std::vector<FitGroup> results;
  for (const Tests& tests : groups) {
    FitGroup& group = results.emplace_back(FitGroup{results.size() + 1, tests.front().name});
    try {
      group.fits = set_up(tests);
      fit_group(group, groups.size(), workers);
    } catch (const lab::BadReadings& error) {
      group.error = error.note;
    } catch (const Unsuitable& error) {
      group.error = error.note.about(group.name);
    }
    if (group.error) group.fits.clear();
  }
  if (std::ranges::all_of(results, [](const FitGroup& group) { return group.fits.empty(); }))
    throw Unsuitable(results.front().error);
  return results;
}

}  // namespace oedo::studies
