#pragma once

#include "studies/forecast/calendar.hpp"
#include "studies/forecast/site_model.hpp"

namespace oedo::studies {

/// What is settled before any soil is sampled.
struct Groundwork {
  const Forecast& forecast;
  const Calendar& calendar;
  const SiteModel& site;
  const Prior& prior;
  std::optional<std::size_t> removal{};  ///< Among the site's changes, the first that takes a surcharge off.
};

struct Sampling {
  Hypothesis hypothesis = Hypothesis::b;
  bool leads = false;
  std::size_t members = 0;
  std::uint64_t seed = 0;
  std::function<void(double share)> progress{};

  /// The same for a member each time, so that its draws differ only by what they are given.
  [[nodiscard]] Random random_for(std::size_t member) const { return Random(seed * 7919 + member); }
};

/// Its traces are on the calendar's grid.
Outlook find_outlook(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers, Notes& notes);

/// Of the errors, for each member.
inline constexpr std::size_t draws_each = 12;

/// A member, taken on to the end of the forecast.
struct Future {
  Curves model{};                ///< Empty if it breaks down on the way.
  std::vector<Curves> truths{};  ///< Draws, for each gauge.

  [[nodiscard]] bool is_broken() const { return model.empty(); }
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

// The earliest times that keep the residual settlement within the limit; see Outlook::earliest.
Bounds earliest_handover(const Groundwork& ground, const std::vector<Future>& futures);
Bounds earliest_removal(const Groundwork& ground, const Sampling& sampling, const std::vector<Member>& members,
                        const Workers& workers);

}  // namespace oedo::studies
