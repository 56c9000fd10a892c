#pragma once

#include <cstddef>
#include <vector>

// Round times at which to report a stage when the user names none.
namespace oedo {

/// The next time that is round on a clock: 1, 2, 5, 10, ... of seconds, minutes, hours, days or years; or, if `close`,
/// the next multiple of a round time that is about a fifth as long.
double next_round_time(double time, bool close);

/// Times after about `first` and before `duration`. They are evenly spread in log time, 20 a decade, until that is
/// coarser than `even_rows` to the stage, and then evenly spread in time.
std::vector<double> row_times(double first, double duration, std::size_t even_rows);

}  // namespace oedo
