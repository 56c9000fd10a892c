#include <algorithm>
#include <utility>

#include "lab/douglas_peucker.hpp"
#include "lab/parts.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t most_corners = 400;
constexpr Range one_rate{1 / 1.4, 1.4};  ///< The ratio of two rates that is no change of rate.
constexpr double short_travel = 0.03;    ///< Of the range of strain.

std::size_t reading_at(const Readings& r, double time) {
  return count_below(Numbers(r.time).first(r.time.size() - 1), time);
}

/// The readings between which both strain and stress are straight in time, to within their noise or a small part of
/// their range.
std::vector<std::size_t> find_corners(const Readings& r) {
  constexpr double strain_share = 0.002;
  constexpr double stress_share = 0.005;
  const double strain_allowance =
      std::max({far_above_noise * noise(r.time, r.strain), strain_share * extent(r.strain), 1e-12});
  const double stress_allowance =
      std::max({far_above_noise * noise(r.time, r.stress), stress_share * extent(r.stress), 1e-12});
  const auto distance = [&](std::size_t first, std::size_t i, std::size_t last) {
    const double share = (r.time[i] - r.time[first]) / (r.time[last] - r.time[first]);
    const auto from_chord = [&](const Series& y) { return std::abs(y[i] - y[first] - share * (y[last] - y[first])); };
    return std::max(from_chord(r.strain) / strain_allowance, from_chord(r.stress) / stress_allowance);
  };
  return douglas_peucker({0, r.size() - 1}, 1, distance, most_corners);
}

/// How strain and stress go between two readings, by least squares.
struct Piece {
  std::size_t first = 0;
  std::size_t last = 0;
  double duration = 0;
  double rate = 0;
  double stress_rate = 0;
  double stress = 0;  ///< At its end.

  [[nodiscard]] double travel() const { return std::abs(rate) * duration; }
  [[nodiscard]] Phase::Kind direction() const { return rate > 0 ? Phase::Kind::loading : Phase::Kind::unloading; }
};

/// A piston that is driven takes the stress its own way, at a rate that lasts. The stress may go the other way for a
/// while after the piston slows, and the specimen goes on moving after it stops, if the frame gives or the load is
/// held. So the pieces in which stress and strain move together are found first, and the others are judged from them.
class PhaseFinder {
 public:
  explicit PhaseFinder(const Readings& r)
      : r_(r),
        strains_(r.time, r.strain),
        stresses_(r.time, r.stress),
        range_(extent(r.strain)),
        strain_noise_(std::max(noise(r.time, r.strain), finest_gauge * range_)),
        stress_noise_(noise(r.time, r.stress)) {}

  [[nodiscard]] Phase phase(std::size_t first, std::size_t last) const {
    const Piece whole = piece(first, last);
    const bool moves = is_driven(whole) || keeps_pace(whole) || is_driven(part(whole, 0.5, 1));
    return {moves ? whole.direction() : Phase::Kind::hold, first, last};
  }

  [[nodiscard]] std::vector<Phase> phases(const std::vector<std::size_t>& corners) const {
    std::vector<Phase> found;
    std::optional<Piece> before;  // The last that was driven.
    std::vector<Piece> unclear;
    for (std::size_t n = 1; n < corners.size(); ++n) {
      const Piece next = piece(corners[n - 1], corners[n]);
      if (!is_driven(next)) {
        if (unclear.empty() && before && carries_on(*before, next)) {
          found.back().last = next.last;
        } else {
          unclear.push_back(next);
        }
        continue;
      }
      while (!unclear.empty() && has_pace_of(next, unclear.back())) unclear.pop_back();
      if (!unclear.empty() && !slows_into(piece(unclear.front().first, unclear.back().last), next))
        found.push_back(phase(unclear.front().first, unclear.back().last));
      const std::size_t start = found.empty() ? 0 : found.back().last;
      const bool goes_on = before && unclear.empty() && has_pace_of(*before, next);
      if (goes_on) {
        found.back().last = next.last;
      } else {
        found.push_back({next.direction(), start, next.last});
      }
      unclear.clear();
      // A short piece may have a change of rate within it, and be like both.
      if (!goes_on || next.travel() > std::min(before->travel(), short_travel * range_)) before = next;
    }
    if (!unclear.empty()) found.push_back(phase(unclear.front().first, unclear.back().last));
    tidy(found);
    return found;
  }

  /// Once the borders are right, a phase that was judged with a reading of its neighbour's may prove to be a hold.
  void review(std::vector<Phase>& all) const {
    for (std::size_t n = 1; n < all.size(); ++n) {
      Phase& own = all[n];
      if (own.last >= own.first + 4 && phase(own.first + 1, own.last - 1).kind == Phase::Kind::hold)
        own.kind = Phase::Kind::hold;
    }
    tidy(all);
  }

 private:
  [[nodiscard]] Piece piece(std::size_t first, std::size_t last) const {
    const RunningFit::Fit stress = stresses_.over(first, last, last);
    return {first,        last,        r_.time[last] - r_.time[first], strains_.over(first, last, last).slope,
            stress.slope, stress.value};
  }
  /// From this share of its time to that.
  [[nodiscard]] Piece part(const Piece& whole, double from, double to) const {
    const auto at = [&](double share) { return reading_at(r_, r_.time[whole.first] + share * whole.duration); };
    const std::size_t last = std::clamp(at(to), whole.first + 1, whole.last);
    return piece(std::min(at(from), last - 1), last);
  }

  [[nodiscard]] bool moves_stress(const Piece& p) const {
    constexpr double least_share = 0.01;
    return std::abs(p.stress_rate) * p.duration > std::max(above_noise * stress_noise_, least_share * p.stress);
  }
  [[nodiscard]] bool is_driven(const Piece& p) const {
    constexpr double deviations = 12;
    constexpr double stiffest = 1e-4;  // No soil has a modulus of ten thousand times its stress.
    const bool moves =
        p.travel() > deviations * strain_noise_ && std::abs(p.rate * p.stress) > stiffest * std::abs(p.stress_rate);
    return moves && p.rate * p.stress_rate > 0 && moves_stress(p);
  }
  /// Creep and relaxation slow down as 1 / t. A load that is held may do so later, but keeps its stress.
  [[nodiscard]] bool keeps_pace(const Piece& p) const {
    constexpr double least_strain = 2e-4;
    constexpr Range steady{0.7, 1.35};  // Of the rates in the two halves of the last three quarters.
    const Piece late = part(p, 0.625, 1);
    const bool load_held = p.first > 0 && !moves_stress(part(p, 0, 0.75)) && !moves_stress(part(p, 0, 0.25));
    return !load_held && late.travel() > std::max(well_above_noise * strain_noise_, least_strain) &&
           steady.contains(part(p, 0.25, 0.625).rate / late.rate);
  }
  [[nodiscard]] bool differs_by_noise(const Piece& a, const Piece& b) const {
    return std::abs(a.rate - b.rate) * std::min(a.duration, b.duration) < above_noise * strain_noise_;
  }
  [[nodiscard]] bool carries_on(const Piece& moving, const Piece& next) const {
    constexpr double level = 0.2;  // Of the rate of stress before.
    // The piston may slow by more while the stress still changes, but not where a hold of the load may begin.
    const double slowest = std::abs(next.stress_rate) < level * std::abs(moving.stress_rate) ? 0.97 : 0.85;
    return differs_by_noise(moving, next) || Range{slowest, one_rate.high}.contains(next.rate / moving.rate);
  }
  /// A frame that gives takes more of the piston's travel where the stress changes faster, and leaves the soil less.
  [[nodiscard]] bool has_pace_of(const Piece& moving, const Piece& other) const {
    if (differs_by_noise(moving, other) || one_rate.contains(other.rate / moving.rate)) return true;
    constexpr Range of_a_frame{0, 0.05};
    const double frame_strain = (other.rate - moving.rate) / (moving.stress_rate - other.stress_rate) * moving.stress;
    return other.rate * moving.rate > 0 && of_a_frame.contains(frame_strain);
  }
  /// Whether it is only the passage from a faster rate to that of `next`.
  [[nodiscard]] bool slows_into(const Piece& p, const Piece& next) const {
    constexpr Range similar{0.5, 2};
    constexpr double most_of = 0.7;
    const Piece late = part(p, 0.5, 1);
    // Creep may outrun a piston that draws back. The stress then falls steadily, and does not die away as in a hold.
    const bool draws_back = next.rate < 0 && late.stress_rate < most_of * next.stress_rate &&
                            similar.contains(part(p, 0, 0.5).stress_rate / late.stress_rate);
    return moves_stress(p) && (draws_back || similar.contains(late.rate / next.rate));
  }

  /// An interval that has a change within it, an outlier and a slip of the gauge are no phases.
  [[nodiscard]] bool is_slight(const std::vector<Phase>& all, std::size_t n) const {
    constexpr double deviations = 20;
    constexpr double least_hold = 0.002;  // Of the range of strain: the travel that the piston misses in it.
    constexpr double least_travel = 0.01;
    constexpr Range similar{1.0 / 3, 3};
    const auto of = [&](std::size_t i) { return piece(all[i].first, all[i].last); };
    const Piece own = of(n);
    const double before = of(n > 0 ? n - 1 : n + 1).rate;
    const double after = of(n + 1 < all.size() ? n + 1 : n - 1).rate;
    const std::size_t intervals = own.last - own.first;
    if (all[n].kind == Phase::Kind::hold) {
      const double lost = std::max(std::abs(before - own.rate), std::abs(after - own.rate)) * own.duration;
      return intervals < 2 || lost < std::max(deviations * strain_noise_, least_hold * range_);
    }
    const bool between = (own.rate - before) * (own.rate - after) < 0;
    if (intervals <= 2) return between || own.travel() < short_travel * range_;
    const auto near = [&](double rate) { return similar.contains(own.rate / rate); };
    return own.travel() < least_travel * range_ && (near(before) || near(after) || (between && intervals <= 4));
  }

  void tidy(std::vector<Phase>& all) const {
    const auto rate = [&](std::size_t n) { return piece(all[n].first, all[n].last).rate; };
    for (std::size_t n = 0; n < all.size() && all.size() > 1;) {
      const bool repeats = n > 0 && all[n].kind == all[n - 1].kind &&
                           (all[n].kind == Phase::Kind::hold || one_rate.contains(rate(n) / rate(n - 1)));
      if (!repeats && !is_slight(all, n)) {
        ++n;
        continue;
      }
      const bool backward = repeats || n + 1 == all.size() ||
                            (n > 0 && std::abs(rate(n) - rate(n - 1)) < std::abs(rate(n) - rate(n + 1)));
      Phase& neighbour = all[backward ? n - 1 : n + 1];
      neighbour.first = std::min(neighbour.first, all[n].first);
      neighbour.last = std::max(neighbour.last, all[n].last);
      all.erase(all.begin() + static_cast<long>(n));
    }
  }

  static constexpr double finest_gauge = 5e-5;  ///< Its noise, over the range of strain.
  const Readings& r_;
  RunningFit strains_;
  RunningFit stresses_;
  double range_;
  double strain_noise_;
  double stress_noise_;
};

struct Border {
  std::size_t reading = 0;
  double change_of_rate = 0;
};

/// Where two straight lines fit the strain best, within `reach` readings of the middle one. If they meet between two
/// readings it is the earlier, so that each phase has only readings of its own after its first.
Border border_near(const Readings& r, std::size_t middle, std::size_t reach) {
  constexpr double margin = 0.1;  // Of an interval: lines that meet so near a reading meet at it.
  const std::size_t first = middle - reach;
  const Numbers time = Numbers(r.time).subspan(first, 2 * reach + 1);
  const RunningFit fits(time, Numbers(r.strain).subspan(first, 2 * reach + 1));
  const auto squares = [&](std::size_t corner) {
    return fits.squares(0, corner) + fits.squares(corner + 1, 2 * reach);
  };
  std::size_t best = 1;
  for (std::size_t corner = 2; corner + 2 <= 2 * reach; ++corner) best = std::ranges::min(best, corner, {}, squares);
  const RunningFit::Fit early = fits.over(0, best, best);
  const RunningFit::Fit late = fits.over(best + 1, 2 * reach, best);
  const double meeting = early.line().meets(late.line()) / (time[best + 1] - time[best]);
  if (meeting > 1 - margin) ++best;
  if (meeting < -margin) --best;
  return {first + best, late.slope - early.slope};
}

double mean_rate(const Readings& r, const Phase& phase) {
  return (r.strain[phase.last] - r.strain[phase.first]) / (r.time[phase.last] - r.time[phase.first]);
}

/// Moves the border between two phases to the change of rate. Where the readings crowd, all those near it may be of
/// one rate, and it looks further.
void sharpen(const Readings& r, Phase& before, Phase& after) {
  constexpr std::size_t least_reach = 12;
  constexpr double least_change = 0.1;  // Of the difference of the mean rates.
  const std::size_t furthest = std::min(before.last - before.first, after.last - after.first) / 2;
  std::size_t reach = std::min(furthest, std::max<std::size_t>(furthest / 5, least_reach));
  if (reach < 2) return;
  const double change = std::abs(mean_rate(r, after) - mean_rate(r, before));
  Border border = border_near(r, before.last, reach);
  while (reach < furthest && std::abs(border.change_of_rate) < least_change * change) {
    reach = std::min(2 * reach, furthest);
    border = border_near(r, before.last, reach);
  }
  before.last = after.first = border.reading;
}

/// The readings of the middle half of its time, which are its own even if its borders are not yet right.
Stretch middle_half(const Readings& r, const Phase& phase) {
  const auto at = [&](double share) {
    return reading_at(r, std::lerp(r.time[phase.first], r.time[phase.last], share));
  };
  return {at(0.25), at(0.75)};
}

/// The piston slows smoothly into a hold of the load, so the corners are in the stress: where it leaves its level.
Stretch level_stretch(const Readings& r, const Phase& hold, Stretch within) {
  Stretch level = middle_half(r, hold);
  const Numbers middle = slice(r.stress, level);
  const double held = median(r.stress, level);
  const double slack =
      well_above_noise * median(transformed(middle, [&](double stress) { return std::abs(stress - held); })) +
      2 * noise(slice(r.time, level), middle) + 1e-6 * held;
  const auto steady = [&](std::size_t i) { return std::abs(r.stress[i] - held) <= slack; };
  // One outlier does not end it.
  while (level.first > within.first && (steady(level.first - 1) || steady(level.first - 2))) --level.first;
  while (level.last < within.last && (steady(level.last + 1) || steady(level.last + 2))) ++level.last;
  return level;
}

void place_border(const Readings& r, Phase& before, Phase& after) {
  const Stretch within{before.first + 1, after.last - 1};
  const bool begins = holds_load(r, after);
  if (!begins && !holds_load(r, before)) {
    // One look may have only the edge of the change in it.
    for (std::size_t looks = 0, last = r.size(); looks < 30 && std::exchange(last, before.last) != before.last; ++looks)
      sharpen(r, before, after);
    return;
  }
  const std::size_t border = begins ? level_stretch(r, after, within).first : level_stretch(r, before, within).last;
  before.last = after.first = std::clamp(border, within.first, within.last);
}

}  // namespace

bool holds_load(const Readings& r, const Phase& phase) {
  if (phase.kind != Phase::Kind::hold) return false;
  constexpr double drift = 0.02;  // Of a load that is held.
  constexpr double softest = 3;   // No soil has a modulus below this times its stress, so a relaxation shows more.
  const Stretch middle = middle_half(r, phase);
  const auto change = [&](const Series& values) {
    return std::abs(fit_line(r.time, values, middle).slope) * (r.time[middle.last] - r.time[middle.first]);
  };
  return change(r.stress) < r.stress[middle.last] * std::min(drift, softest * change(r.strain));
}

std::vector<Phase> find_phases(const Readings& r, const Series& chosen_times) {
  const PhaseFinder finder(r);
  std::vector<Phase> phases;
  if (chosen_times.empty()) {
    phases = finder.phases(find_corners(r));
    const auto place_borders = [&] {
      for (std::size_t n = 1; n < phases.size(); ++n) place_border(r, phases[n - 1], phases[n]);
    };
    place_borders();
    finder.review(phases);
    place_borders();
  } else {
    for (std::size_t n = 0, first = 0; n <= chosen_times.size(); ++n) {
      const std::size_t last = n < chosen_times.size() ? reading_at(r, chosen_times[n]) : r.size() - 1;
      if (last > first) phases.push_back(finder.phase(first, last));
      first = std::max(first, last);
    }
  }
  for (Phase& phase : phases) {
    phase.strain_rate = mean_rate(r, phase);
    phase.relaxes = phase.kind == Phase::Kind::hold && !holds_load(r, phase);
  }
  return phases;
}

}  // namespace oedo::lab
