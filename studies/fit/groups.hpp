#pragma once

#include "studies/fit/fit.hpp"

// Tests that share a soil are fitted together, and the others one by one.
namespace oedo::studies {

/// One soil, the tests that it is fitted to, and how that came out.
struct Fitted {
  Calibration calibration{};
  std::vector<std::string> names{};  ///< Of the tests.
  std::vector<Notes> notes{};        ///< For each test.
  KeyedNumbers held{};               ///< The numbers of the soil that are not fitted.
  bool has_case = false;
  std::string hypothesis{};  ///< "A" or "B", in a comparison.
  Note no_yield_reason{};    ///< Why a reduction of the tests gives no yield stress, if it gives none.
  /// A test's specimen and stages as a case file, with these values of the parameters.
  std::function<std::string(const Calibration& calibration, std::size_t test, const Series& values)> case_text{};
  Fit fit{};

  // In a ranking of laws.
  std::string law{};
  std::optional<Calibration> trial{};  ///< The same with steps left out, if `calibration` leaves none out.
  double prediction = NAN;             ///< The relative_rms of the steps left out, over all the tests.

  /// The relative_rms of the fitted steps, over all the tests.
  [[nodiscard]] double misfit() const;
};

/// Tests that were fitted together: once, or under each hypothesis or law with the best first.
struct FitGroup {
  std::size_t first_test = 0;  ///< Its place among all the tests, counted from 1.
  std::string name{};
  std::vector<Fitted> fits{};
  Note error{};  ///< Why there is no fit.
};

/// A law with fewer parameters ranks first if it misses by no more than this factor times the least.
inline constexpr double as_near = 1.1;

struct DataFile {
  std::string name{};
  std::vector<lab::Test> tests{};
};

using Tests = std::vector<lab::Test>;

/// The tests of one file are fitted one by one, and those of several files together. Throws Unsuitable.
std::vector<Tests> group_tests(std::vector<DataFile> files);

/// `set_up` gives the rival fits of a group. A fault in one group of many is reported beside the others' fits; if none
/// can be fitted, this throws Unsuitable. Progress is counted in hundredths of a group.
std::vector<FitGroup> fit_groups(const std::vector<Tests>& groups,
                                 const std::function<std::vector<Fitted>(const Tests&)>& set_up,
                                 const Workers& workers);

}  // namespace oedo::studies
