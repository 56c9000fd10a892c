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

}  // namespace oedo::studies
