#pragma once

#include "studies/fit/calibration.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {

struct Estimate {
  enum class Status {
    determined,
    undetermined,  ///< Its interval is too wide to be of use, or the readings do not depend on it.
    at_bound,
    at_edge  ///< The model has no solution just beyond it.
  };
  double value = NAN;
  double standard_error = NAN;
  Range interval{NAN, NAN};  ///< Of 95 %.
  Status status = Status::undetermined;
  std::vector<std::size_t> rests_on{};  ///< Those of Calibration::assumed that widen its interval notably.
};

/// Another soil, which meets the readings as well as the fitted one.
struct Rival {
  enum class Kind { other_minimum, never_yields, normally_consolidated };
  Kind kind = Kind::other_minimum;
  Series values{};
  std::vector<std::size_t> widens{};  ///< The parameters whose intervals it widens notably.
};

/// The residuals of one channel of one test, in sum.
struct Scatter {
  double spread = 0;           ///< No less than the solver's own error.
  double independent = 0;      ///< How many independent residuals they are worth, as evidence on how the soil creeps.
  bool is_systematic = false;  ///< They are smooth curves, well beyond the noise: the law is not quite the soil.
};

struct Fit {
  bool solved = false;  ///< Some start had a solution. If not, the values are those of the start.
  bool converged = false;
  bool is_stuck = false;  ///< It did not converge because its trials could not be solved.
  std::size_t iterations = 0;
  std::size_t starts = 0;
  std::size_t agreeing_starts = 0;  ///< Those that came within 10 % of the least misfit.
  Series values{};
  std::vector<Estimate> estimates{};
  std::vector<Series> correlations{};  ///< NaN for a parameter that has none.
  std::vector<Rival> rivals{};
  std::vector<Range> assumed_ranges{};  ///< That the intervals allow for each of Calibration::assumed.
  std::vector<Scatter> scatters{};
  std::vector<Replayed> tests{};  ///< At every reading, fitted or not.
};

/// Throws Unsuitable if there are fewer readings than parameters.
Fit fit(const Calibration& calibration, const Workers& workers);

/// Whether two parameters' errors are correlated beyond 0.95, and either is unsure by more than 1 %.
bool trade_off(const Fit& fit, std::size_t first, std::size_t second);

/// Which readings a misfit is taken over.
using Selection = std::function<bool(std::size_t step)>;

/// The root mean square of computed less measured, over the channel's largest reading in the whole test. NaN if no
/// reading is selected, or the solve did not reach them all.
double relative_rms(const Replay& test, const Replayed& computed, std::size_t which, const Selection& selected);

/// The same for one step of the leading channel, over the range that the step covers from the reading before it.
double step_misfit(const Replay& test, const Replayed& computed, std::size_t step);

/// Twice the logarithm of the ratio of the likelihoods of two fits to the same readings; positive if the first is the
/// better. Only as many residuals count as are independent.
double evidence(const Fit& first, const Fit& second);
/// Evidence of less than this tells nothing.
inline constexpr double telling_evidence = 10;

}  // namespace oedo::studies
