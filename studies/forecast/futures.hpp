#pragma once

#include "studies/forecast/outlook.hpp"
#include "studies/forecast/sampler.hpp"

namespace oedo::studies {

/// Of the errors, for each member.
inline constexpr std::size_t draws_each = 12;

/// A member, taken on to the end of the forecast.
struct Future {
  Curves model{};                ///< Empty if it breaks down on the way.
  std::vector<Curves> truths{};  ///< Draws, for each gauge.
};

/// A quantity of each draw.
template <class Quantity>
std::vector<double> over_draws(const std::vector<Future>& futures, Quantity quantity) {
  std::vector<double> all;
  for (const Future& future : futures) {
    for (const Curves& truth : future.truths) all.push_back(quantity(truth));
  }
  return all;
}

/// What a gauge would truly show, given its readings and a member's curve.
std::vector<double> draw(const Track& track, const std::vector<double>& model, const ErrorSizes& sizes, Random& random);

/// A NaN is left out.
Bounds bounds_of(std::vector<double> values);

}  // namespace oedo::studies
