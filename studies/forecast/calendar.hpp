#pragma once

#include "studies/forecast/errors.hpp"
#include "studies/forecast/outlook.hpp"
#include "studies/forecast/works.hpp"

namespace oedo::studies {

/// The times of a forecast, and the gauges on them.
class Calendar {
 public:
  /// `forecast` has its record, its `until`, its dates and its `residual_after`.
  Calendar(const Forecast& forecast, std::vector<LoadChange> changes);

  /// The times of the readings that are used. A long log is thinned evenly.
  std::vector<double> used{};
  /// Those, with later readings and enough other times to draw the curves.
  std::vector<double> grid{};

  /// The gauges at some times, with their readings at the first `count` of `used`. With no gauge, there is one that has
  /// no reading. `changes` are the calendar's own unless they are given.
  [[nodiscard]] std::vector<Track> tracks(const std::vector<double>& times, std::size_t count,
                                          const std::vector<LoadChange>* changes = nullptr) const;

 private:
  const Forecast& forecast_;
  const lab::FieldRecord& record_;
  std::vector<LoadChange> changes_;
};

/// The place of a time among rising ones, or of the next.
std::size_t place_of(const std::vector<double>& times, double time);

/// Sorts times, and leaves each once.
void sort_unique(std::vector<double>& times);

}  // namespace oedo::studies
