#pragma once

#include <cstddef>
#include <vector>

#include "solver/problem.hpp"

// Round times at which to report a stage when the user names none.
namespace oedo {

/// The next time that is round on a clock: 1, 2, 5, 10, ... of seconds, minutes, hours, days or years; or, if `close`,
/// the next multiple of a round time that is about a fifth as long.
double next_round_time(double time, bool close);

/// Times after about `first` and before `duration`. They are evenly spread in log time, 20 a decade, until that is
/// coarser than `even_rows` to the stage, and then evenly spread in time.
std::vector<double> row_times(double first, double duration, std::size_t even_rows);

/// Beside a drain, an open face takes all of a new rate of flow for an instant, which may be a microsecond. The rows of
/// such a stage begin no sooner than this, and the first mesh resolves the thin layer that has drained by then.
inline std::optional<double> earliest_row(const Problem& problem, const Stage& stage, double duration) {
  if (stage.is_load_step() || !problem.drain || problem.drainage == Drainage::none) return std::nullopt;
  return 1e-4 * duration;
}

}  // namespace oedo
