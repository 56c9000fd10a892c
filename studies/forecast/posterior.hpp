#pragma once

#include "studies/forecast/calendar.hpp"
#include "studies/forecast/sharing.hpp"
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
  bool looks_back = false;
  std::size_t members = 0;
  std::uint64_t seed = 0;
  SharedPrior shared{};
  std::function<void(double share)> progress = [](double /*share*/) {};

  /// The same for a member each time, so that its draws differ only by what they are given.
  [[nodiscard]] Random random_for(std::size_t member) const { return Random(seed * 7919 + member); }
};

/// Its traces are on the calendar's grid.
Outlook find_outlook(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers, Notes& notes);

/// The soils that fit the readings, with nothing forecast.
SoilSample sample_soils(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers);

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

/// The standard normal number for the unforeseen error of a member's draw. Those of all the draws are evenly spread.
double unforeseen_of(std::size_t member, std::size_t draw);

/// A NaN is left out.
Bounds bounds_of(std::vector<double> values);

/// Sets `waits`, `earliest` and its error. The outlook has its effective sample size.
void find_earliest(const Groundwork& ground, const Sampling& sampling, const std::vector<Member>& members,
                   const std::vector<Future>& futures, const Workers& workers, Outlook& outlook);

}  // namespace oedo::studies
