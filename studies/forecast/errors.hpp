#pragma once

#include <array>
#include <span>

#include "lab/field/record.hpp"
#include "models/constants.hpp"
#include "studies/sampling.hpp"

// What lies between a soil model's curve f and a gauge's readings:
//     reading = f + r + noise,      dr = m df + wander.
// m is an error in the model's rate. It persists, and is forgotten as the ground settles or as the last load ages.
// The wander is a random walk. So errors are correlated in time, a forecast leaves from the last readings at their own
// slope, and its band widens with what is still to come. (r, m) is a Gaussian Markov process, so Kalman's filter gives
// the likelihood in one pass. After the last reading the error is a positive factor on df, so that a draw moves only
// the way that the model does.
namespace oedo::studies {

/// The sizes of the errors are unknown too. Each is log-normal, and these are its standard normal coordinates: the
/// noise of plates, that of piezometers, the wander, and m.
using ErrorSizes = std::array<double, 4>;

/// One gauge on a grid of times.
struct Track {
  lab::Gauge::Kind kind = lab::Gauge::Kind::plate;
  std::vector<double> times{};
  std::vector<double> ages{};      ///< Since the load last began to change.
  std::vector<double> readings{};  ///< NaN where none is to be used.
  std::vector<double> leaps{};     ///< The standard error of any jump that was taken out before each.
  std::size_t first = 0;           ///< The place of its first reading, before which it is not there.
  double range = 0;                ///< Of the readings that are used.
  bool starts_at_zero = false;     ///< Its first reading is its zero, whatever had happened by then.
  bool has_case = true;            ///< If not, nothing but the readings tells what lies below.
  double first_unloading = infinity;
  double model_spread = 0;  ///< As Forecast::model_spread.
};

/// Of the first `count` places, and of the first `fewer`.
struct LogLikelihood {
  double of_fewer = 0;
  double of_all = 0;
};
LogLikelihood log_likelihood(const Track& track, std::span<const double> model, const ErrorSizes& sizes,
                             std::size_t fewer, std::size_t count);

/// How far each reading is from what the earlier ones foretold, and the standard deviation of that. NaN where there is
/// no reading.
std::vector<std::array<double, 2>> surprises(const Track& track, std::span<const double> model,
                                             const ErrorSizes& sizes);

/// A draw of f + r at every time, given the readings. It is NaN before the gauge is there. `unforeseen` is a standard
/// normal number, for the error that no reading can show.
std::vector<double> draw_truth(const Track& track, std::span<const double> model, const ErrorSizes& sizes,
                               Random& random, double unforeseen);

/// The standard deviation of the noise.
double noise_of(const Track& track, const ErrorSizes& sizes);

}  // namespace oedo::studies
