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

/// Beside a drain, an open face takes all of a new rate of flow for an instant, which may be a microsecond.
inline bool face_precedes_drain(const Problem& problem, const Stage& stage) {
  return !stage.is_load_step() && problem.drain && problem.drainage != Drainage::none;
}
/// The rows of such a stage begin no sooner than this share of its duration.
inline constexpr double first_share_beside_drain = 1e-4;

}  // namespace oedo
