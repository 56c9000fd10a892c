#include "studies/fit/groups.hpp"

#include <fmt/core.h>

#include "text/errors.hpp"

namespace oedo::studies {
namespace {

void fit_group(FitGroup& group, std::size_t group_count, const Workers& workers) {
  for (Fitted& fitted : group.fits) {
    const Calibration& calibration = fitted.calibration;
    const std::optional<Problem> start =
        calibration.model(0, calibration.values(Series(calibration.parameters.size())));
    Workers own = start && start->engine != Engine::column ? workers.alone() : workers.quiet();
    own.progress = [&](std::size_t done, std::size_t count) {
      if (workers.progress)
        workers.progress(100 * (group.first_test - 1) + 100 * done / (count + 1), 100 * group_count);
    };
    fitted.fit = fit(calibration, own);
  }
  std::vector<Fitted>& fits = group.fits;
  if (fits.size() > 1 && fits[1].fit.converged && !(evidence(fits[0].fit, fits[1].fit) >= 0))
    std::swap(fits[0], fits[1]);
}

}  // namespace

std::vector<Tests> group_tests(std::vector<DataFile> files) {
  std::vector<Tests> groups;
  for (DataFile& file : files) {
    if (files.size() > 1 && file.tests.size() > 1) {
      throw InputError(
          fmt::format("{}: holds {} tests, but a joint fit takes one from each file. Pick it with ⟦--test⟧.", file.name,
                      file.tests.size()));
    }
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
      group.error = error.what();
    } catch (const Unsuitable& error) {
      group.error = fmt::format("{}: {}", group.name, error.what());
    }
    if (!group.error.empty()) group.fits.clear();
  }
  if (std::all_of(results.begin(), results.end(), [](const FitGroup& group) { return group.fits.empty(); }))
    throw InputError(results.front().error);
  return results;
}

}  // namespace oedo::studies
