#include "studies/forecast/errors.hpp"

#include <Eigen/Core>
#include <utility>

#include "models/constants.hpp"

namespace oedo::studies {
namespace {

using Eigen::Matrix2d;
using Eigen::Vector2d;

struct LogNormal {
  double median;
  double spread;
  [[nodiscard]] double operator()(double coordinate) const { return median * std::exp(spread * coordinate); }
};

constexpr LogNormal plate_noise{0.005, 1};   // [m]
constexpr LogNormal piezometer_noise{1, 1};  // [kPa]
constexpr LogNormal wander{0.012, 0.8};      // As a share of the range, over the whole of it.
constexpr LogNormal rate_error{1, 0.45};     // Over Track::model_spread.

/// m is forgotten over this share of the range, or as the load becomes e times as old.
constexpr double memory_share = 0.3;
/// Where the model is at rest the ground may not be: m also acts on this share of the range for each e-fold of age.
constexpr double idle_rate = 0.01;

// After the last reading.
/// The spread of the unforeseen error grows by this share for each e-fold of time beyond the record.
constexpr double growth_with_case = 0.12;
constexpr double growth_with_none = 0.45;
/// Creep that the model lacks, for each e-fold of age, as a share of the range times Track::model_spread. It is
/// log-normal, or after an unloading normal.
constexpr double idle_creep = 0.008;
constexpr double idle_swelling = 0.01;
/// The error x in the logarithm of the rate decays as (model's rate)^k. With k |x| < 1, a plate that is slower than the
/// model does not speed up while the model slows.
constexpr double fastest_forgetting = 3;
constexpr double greatest_recovery = 0.4;  ///< k |x|

constexpr double level_readings = 20;
constexpr double least_level_error = 0.007;
constexpr double youngest = 20 * day;

bool is_pressure(const Track& track) {
  return track.kind == lab::Gauge::Kind::piezometer;
}

/// From one time to the next: (r, m) becomes `map` times that, plus `shocks` times two standard normal numbers.
struct Move {
  Matrix2d map;
  Matrix2d shocks;
};

/// The state of the errors at the track's first place, and how it moves.
class Process {
 public:
  Process(const Track& track, std::span<const double> model, const ErrorSizes& sizes)
      : track_(track),
        model_(model),
        wander_(wander(sizes[2])),
        rate_error_(track.model_spread * rate_error(sizes[3])) {}

  [[nodiscard]] Vector2d first_mean() const { return {track_.starts_at_zero ? -model_[track_.first] : 0, 0}; }

  /// Nobody knows quite what a gauge missed before its first reading.
  [[nodiscard]] Vector2d first_spread() const {
    const double reading = track_.readings[track_.first];
    if (std::isnan(reading)) return {0, rate_error_};
    const double missed = track_.starts_at_zero ? 0 : std::max(std::abs(reading), std::abs(model_[track_.first])) / 2;
    return {std::hypot(missed, is_pressure(track_) ? 3 : 0.01), rate_error_};
  }

  [[nodiscard]] Move move_to(std::size_t i) const {
    const auto [change, range, ageing, kept] = interval(i);
    const double fresh = rate_error_ * std::sqrt(1 - kept * kept);
    const double lever = change + std::copysign(idle_rate * range * ageing, change);
    const double walk = square(wander_ * range) * (std::abs(change) / range + 0.05 * ageing) + square(track_.leaps[i]);
    Move move;
    move.map << 1, lever * (1 + kept) / 2, 0, kept;
    move.shocks << std::sqrt(walk), lever * fresh / 2, 0, fresh;
    return move;
  }

  /// Fills `truth` after the last reading, at which the error in the rate is `m`.
  void continue_from(std::size_t last, double m, double unforeseen, Random& random, std::vector<double>& truth) const {
    // ln(1 + m), continued along its tangent where the ground has all but stopped.
    const double seen = std::log(std::max(1 + m, 0.25)) + 4 * std::min(m + 0.75, 0.0);
    const double forgetting = seen < 0 ? std::min(fastest_forgetting, -greatest_recovery / seen) : fastest_forgetting;
    const double idle = random.normal();
    const double growth =
        std::isnan(track_.readings[last]) ? 0 : (track_.has_case ? growth_with_case : growth_with_none);
    double first_rate = NAN;
    double lasting = 1;  // The share of `seen` that is left.
    double fresh = 0;    // The error that has come since, and its variance.
    double variance = 0;
    for (std::size_t i = last + 1; i < truth.size(); ++i) {
      const auto [change, range, ageing, kept] = interval(i);
      const double rate = std::abs(change) / (track_.times[i] - track_.times[i - 1]) + 1e-30;
      if (i == last + 1) first_rate = rate;
      lasting = std::min(lasting, std::exp(-forgetting * std::abs(std::log(rate / first_rate))));
      fresh = kept * fresh + rate_error_ * std::sqrt(1 - kept * kept) * random.normal();
      variance = std::lerp(square(rate_error_), variance, kept * kept);
      const double beyond = std::log((track_.times[i] + youngest) / (track_.times[last] + youngest));
      const double spread = track_.model_spread * (1 + growth * beyond);
      const bool may_reverse = is_pressure(track_) || track_.times[i] > track_.first_unloading;
      const double creep = may_reverse ? idle_swelling * idle : idle_creep * std::exp(idle);
      truth[i] = truth[i - 1] + change * std::exp(seen * lasting + fresh - variance / 2 + spread * unforeseen) +
                 creep * track_.model_spread * range * ageing;
    }
  }

 private:
  struct Interval {
    double change;  ///< Of the model.
    double range;
    double ageing;  ///< The growth in the logarithm of the load's age.
    double kept;    ///< The correlation of m across it.
  };

  [[nodiscard]] Interval interval(std::size_t i) const {
    const double change = model_[i] - model_[i - 1];
    const double range = std::max({track_.range, std::abs(model_[i]), is_pressure(track_) ? 10 : 0.02});
    const double span = track_.times[i] - track_.times[i - 1];
    const double ageing = std::log1p(span / (std::max(track_.ages[i] - span, 0.0) + youngest));
    return {change, range, ageing, std::exp(-std::abs(change) / (memory_share * range) - ageing)};
  }

  const Track& track_;
  std::span<const double> model_;
  double wander_;
  double rate_error_;
};

struct Filter {
  Vector2d mean;
  Matrix2d covariance;

  void advance(const Move& move) {
    mean = move.map * mean;
    covariance = move.map * covariance * move.map.transpose() + move.shocks * move.shocks.transpose();
  }

  struct Surprise {
    double size = 0;
    double variance = infinity;
  };

  Surprise observe(double error, double noise) {
    const Surprise surprise{error - mean[0], covariance(0, 0) + noise * noise};
    const Vector2d gain = covariance.col(0) / surprise.variance;
    mean += gain * surprise.size;
    covariance -= gain * gain.transpose() * surprise.variance;
    return surprise;
  }
};

/// A random walk may stray anywhere, so by itself it would ask the model to follow only the rate of the readings. Their
/// level counts too, as a few independent readings whose scatter is unknown.
struct Level {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double miss) {
    ++count;
    sum += miss;
    squares += miss * miss;
  }

  [[nodiscard]] double log_weight(const Track& track) const {
    if (count == 0) return 0;
    const double scatter = squares / count - (track.starts_at_zero ? 0 : square(sum / count));
    const double slight = square(least_level_error * track.range) + square(is_pressure(track) ? 2 : 0.01);
    return -std::min(level_readings, count / 2) / 2 * std::log1p(std::max(scatter, 0.0) / slight);
  }
};

/// Calls `take` with each reading's place, its miss from the model and its surprise.
template <class Take>
void filter_readings(const Track& track, std::span<const double> model, const ErrorSizes& sizes, Take take) {
  if (track.first >= model.size()) return;
  const Process process(track, model, sizes);
  const double noise = noise_of(track, sizes);
  Filter filter{process.first_mean(), process.first_spread().cwiseAbs2().asDiagonal()};
  for (std::size_t i = track.first; i < model.size(); ++i) {
    if (i > track.first) filter.advance(process.move_to(i));
    const double error = track.readings[i] - model[i];
    if (!std::isnan(error)) take(i, error - process.first_mean()[0], filter.observe(error, noise));
  }
}

}  // namespace

double noise_of(const Track& track, const ErrorSizes& sizes) {
  // Readings are rounded, and the rough solves have a scatter of their own.
  return std::hypot(is_pressure(track) ? piezometer_noise(sizes[1]) : plate_noise(sizes[0]), 5e-4 * track.range);
}

LogLikelihood log_likelihood(const Track& track, std::span<const double> model, const ErrorSizes& sizes,
                             std::size_t fewer, std::size_t count) {
  LogLikelihood sum;
  Level level;
  Level level_of_fewer;
  filter_readings(track, model.first(count), sizes, [&](std::size_t i, double miss, const Filter::Surprise& surprise) {
    sum.of_all -= (square(surprise.size) / surprise.variance + std::log(2 * pi * surprise.variance)) / 2;
    level.add(miss);
    if (i >= fewer) return;
    level_of_fewer = level;
    sum.of_fewer = sum.of_all;
  });
  return {sum.of_fewer + level_of_fewer.log_weight(track), sum.of_all + level.log_weight(track)};
}

std::vector<std::array<double, 2>> surprises(const Track& track, std::span<const double> model,
                                             const ErrorSizes& sizes) {
  std::vector<std::array<double, 2>> all(model.size(), {NAN, NAN});
  filter_readings(track, model, sizes, [&](std::size_t i, double /*miss*/, const Filter::Surprise& surprise) {
    all[i] = {surprise.size, std::sqrt(surprise.variance)};
  });
  return all;
}

/// Durbin and Koopman's way: a free draw, plus the smoothed mean of what the readings differ from it by.
std::vector<double> draw_truth(const Track& track, std::span<const double> model, const ErrorSizes& sizes,
                               Random& random, double unforeseen) {
  const Process process(track, model, sizes);
  const double noise = noise_of(track, sizes);
  const auto normals = [&] {
    const double first = random.normal();
    return Vector2d(first, random.normal());
  };
  struct Place {
    Filter before;
    Filter::Surprise surprise{};
    Matrix2d onward = Matrix2d::Zero();
  };
  std::size_t last = model.size() - 1;
  while (last > track.first && std::isnan(track.readings[last])) --last;
  std::vector<Place> places;
  std::vector<double> truth(model.size(), NAN);
  Vector2d free = process.first_mean() + process.first_spread().cwiseProduct(normals());
  Filter filter{Vector2d::Zero(), process.first_spread().cwiseAbs2().asDiagonal()};
  for (std::size_t i = track.first; i <= last; ++i) {
    if (i > track.first) {
      const Move move = process.move_to(i);
      places.back().onward = move.map;
      free = move.map * free + move.shocks * normals();
      filter.advance(move);
    }
    truth[i] = model[i] + free[0];
    places.push_back({filter});
    if (!std::isnan(track.readings[i]))
      places.back().surprise = filter.observe(track.readings[i] - truth[i] - noise * random.normal(), noise);
  }
  Vector2d pull = Vector2d::Zero();
  for (std::size_t i = last + 1; i-- > track.first;) {
    const auto& [before, surprise, onward] = places[i - track.first];
    pull = onward.transpose() * pull;
    pull[0] += (surprise.size - before.covariance.col(0).dot(pull)) / surprise.variance;
    truth[i] += before.mean[0] + before.covariance.col(0).dot(pull);
  }
  process.continue_from(last, free[1] + filter.mean[1], unforeseen, random, truth);
  return truth;
}

}  // namespace oedo::studies
