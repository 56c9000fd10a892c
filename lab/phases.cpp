#include <algorithm>

#include "lab/fitting.hpp"
#include "lab/parts.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t most_corners = 400;

/// The readings between which both strain and stress are straight in time, to within their noise or a small part of
/// their range. Each piece is split at the reading furthest from its chord.
std::vector<std::size_t> find_corners(const Readings& r) {
  const auto allowance = [&](const Series& values, double share) {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return std::max({8 * noise(r.time, values), share * (*high - *low), 1e-12});
  };
  const double strain_allowance = allowance(r.strain, 0.002);
  const double stress_allowance = allowance(r.stress, 0.005);
  std::vector<std::size_t> corners{0, r.size() - 1};
  std::vector<Stretch> pieces{{0, r.size() - 1}};
  for (std::size_t next = 0; next < pieces.size() && corners.size() < most_corners; ++next) {
    const auto [first, last] = pieces[next];
    double furthest = 1;
    std::size_t corner = first;
    for (std::size_t i = first + 1; i < last; ++i) {
      const double share = (r.time[i] - r.time[first]) / (r.time[last] - r.time[first]);
      const double miss = std::max(
          std::abs(r.strain[i] - r.strain[first] - share * (r.strain[last] - r.strain[first])) / strain_allowance,
          std::abs(r.stress[i] - r.stress[first] - share * (r.stress[last] - r.stress[first])) / stress_allowance);
      if (miss > furthest) corner = i;
      furthest = std::max(furthest, miss);
    }
    if (corner == first) continue;
    corners.push_back(corner);
    pieces.insert(pieces.end(), {{first, corner}, {corner, last}});
  }
  std::sort(corners.begin(), corners.end());
  return corners;
}

double mean_rate(const Readings& r, std::size_t first, std::size_t last) {
  return (r.strain[last] - r.strain[first]) / (r.time[last] - r.time[first]);
}

/// Moves the border between two phases to the reading at which two straight lines fit its neighbourhood best.
void sharpen(const Readings& r, Phase& before, Phase& after) {
  const std::size_t shorter = std::min(before.last - before.first, after.last - after.first);
  const std::size_t reach = std::min(shorter / 2, std::max<std::size_t>(shorter / 10, 12));
  if (reach < 4) return;
  const std::size_t first = before.last - reach;
  const RunningFit fits(Numbers(r.time).subspan(first, 2 * reach + 1), Numbers(r.strain).subspan(first, 2 * reach + 1));
  double least = infinity;
  for (std::size_t corner = 2; corner + 2 <= 2 * reach; ++corner) {
    const double squares = fits.over(0, corner, 0).variance * static_cast<double>(corner + 1) +
                           fits.over(corner, 2 * reach, 0).variance * static_cast<double>(2 * reach + 1 - corner);
    if (squares < least) before.last = after.first = first + corner;
    least = std::min(least, squares);
  }
}

/// The readings of the middle half of its time, which are its own even if its borders are not yet right.
Stretch middle_half(const Readings& r, const Phase& phase) {
  const auto at = [&](double share) {
    const double time = std::lerp(r.time[phase.first], r.time[phase.last], share);
    return static_cast<std::size_t>(std::lower_bound(r.time.begin(), r.time.end() - 1, time) - r.time.begin());
  };
  return {at(0.25), at(0.75)};
}

/// The piston slows smoothly into a hold of the load, so the corners are in the stress: where it leaves its level.
Stretch level_stretch(const Readings& r, const Phase& hold, Stretch within) {
  Stretch level = middle_half(r, hold);
  const auto [low, high] = std::ranges::minmax(Numbers(r.stress).subspan(level.first, level.last + 1 - level.first));
  const double slack = (high - low) / 2 + 1e-6 * high;
  const Range steady{low - slack, high + slack};
  while (level.first > within.first && steady.contains(r.stress[level.first - 1])) --level.first;
  while (level.last < within.last && steady.contains(r.stress[level.last + 1])) ++level.last;
  return level;
}

void place_border(const Readings& r, Phase& before, Phase& after) {
  const Stretch within{before.first + 1, after.last - 1};
  const bool begins = holds_load(r, after);
  if (!begins && !holds_load(r, before)) return sharpen(r, before, after);
  const std::size_t border = begins ? level_stretch(r, after, within).first : level_stretch(r, before, within).last;
  before.last = after.first = std::clamp(border, within.first, within.last);
}

}  // namespace

bool holds_load(const Readings& r, const Phase& phase) {
  if (phase.kind != Phase::Kind::hold) return false;
  const auto [first, last] = middle_half(r, phase);
  const auto change = [&, from = first, count = last + 1 - first](const Series& values) {
    const Numbers time = Numbers(r.time).subspan(from, count);
    return std::abs(fit_line(time, Numbers(values).subspan(from, count)).slope) * (time.back() - time.front());
  };
  // In a relaxation the stress changes by far more than the strain; no soil is so soft as to turn that about.
  return change(r.stress) < r.stress[last] * std::min(0.02, 3 * change(r.strain));
}

std::vector<Phase> find_phases(const Readings& r, const Series& chosen_times) {
  std::vector<std::size_t> corners{0, r.size() - 1};
  for (const double time : chosen_times) {
    corners.insert(corners.end() - 1,
                   static_cast<std::size_t>(std::lower_bound(r.time.begin(), r.time.end() - 1, time) - r.time.begin()));
  }
  if (chosen_times.empty()) corners = find_corners(r);
  const double strain_noise = noise(r.time, r.strain);
  const double stress_noise = noise(r.time, r.stress);

  std::vector<Phase> phases;
  double driven = 0;  // The last rate at which the piston was driven.
  for (std::size_t n = 1; n < corners.size(); ++n) {
    const std::size_t first = corners[n - 1];
    const std::size_t last = corners[n];
    if (last <= first) continue;
    const double rate = mean_rate(r, first, last);
    const double stress_change = r.stress[last] - r.stress[first];
    const bool stress_steady = std::abs(stress_change) <= std::max(0.01 * r.stress[last], 4 * stress_noise);
    // A hold keeps the height, so that the stress relaxes; or keeps the load, so that the strain slows.
    const bool still = std::abs(rate) < 0.02 * std::abs(driven) && (stress_change * driven < 0 || stress_steady);
    const bool was_held = !phases.empty() && phases.back().kind == Phase::Kind::hold;
    const bool held = still || rate == 0 || (stress_steady && (std::abs(rate) < 0.9 * std::abs(driven) || was_held));
    const Phase piece{held ? Phase::Kind::hold : (rate > 0 ? Phase::Kind::loading : Phase::Kind::unloading), first,
                      last, rate};

    // A piece too short to tell its rate from the noise goes with the phase before it.
    const bool telling = std::abs(r.strain[last] - r.strain[first]) > 10 * strain_noise || (held && last - first >= 8);
    const bool same =
        !phases.empty() && phases.back().kind == piece.kind && (held || Range{0.55, 1.8}.contains(rate / driven));
    if (!phases.empty() && chosen_times.empty() && (same || !telling)) {
      phases.back().last = last;
      phases.back().strain_rate = mean_rate(r, phases.back().first, last);
    } else {
      phases.push_back(piece);
    }
    if (!held && (telling || driven == 0)) driven = rate;
  }
  for (std::size_t n = 1; n < phases.size() && chosen_times.empty(); ++n) place_border(r, phases[n - 1], phases[n]);
  for (Phase& phase : phases) phase.strain_rate = mean_rate(r, phase.first, phase.last);
  return phases;
}

}  // namespace oedo::lab
