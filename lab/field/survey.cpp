#include "lab/field/survey.hpp"

namespace oedo::lab {

double first_known(Numbers values) {
  const auto found = std::ranges::find_if(values, is_known);
  return found == values.end() ? NAN : *found;
}

Series rod_lengths(Numbers booked, bool are_extensions) {
  const auto first = std::ranges::find_if(booked, [](double value) { return value > 0; });
  const bool is_sum =
      std::adjacent_find(first, booked.end(), [](double a, double b) { return !(b >= a); }) == booked.end();
  Series lengths;
  double length = are_extensions ? 0 : first_known(booked);
  for (const double value : booked) {
    if (is_known(value)) length = are_extensions && !is_sum ? length + value : value;
    lengths.push_back(length);
  }
  return lengths;
}

std::optional<bool> rises_with_rod(Numbers levels, Numbers lengths) {
  double together = 0;
  double squares = 0;
  std::optional<std::size_t> before;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (!is_known(levels[i])) continue;
    const double added = lengths[i] - lengths[before.value_or(i)];
    together += added * (levels[i] - levels[before.value_or(i)]);
    squares += added * added;
    before = i;
  }
  return squares > 0 ? std::optional(together > squares / 3) : std::nullopt;
}

Series fill_thicknesses(Numbers times, Numbers fill_levels, Numbers settlements, double plate_level) {
  Series known_times;
  Series known;
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!is_known(settlements[i])) continue;
    known_times.push_back(times[i]);
    known.push_back(settlements[i]);
  }
  Series thicknesses;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const std::size_t nearest = std::min(count_below(known_times, times[i]), known.size() - 1);
    thicknesses.push_back(fill_levels[i] - plate_level + known[nearest]);
  }
  return thicknesses;
}

}  // namespace oedo::lab
