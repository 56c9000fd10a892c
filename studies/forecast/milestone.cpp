#include "studies/forecast/milestone.hpp"

#include "models/lists.hpp"
#include "studies/forecast/posterior.hpp"

namespace oedo::studies {
namespace {

using Series = std::vector<double>;

constexpr double longest_wait = 100 * year;
/// Between the errors of the plates' residual settlements. It is assumed.
constexpr double between_plates = 0.5;

/// The standard normal deviate of a value, in the shifted log-normal distribution that has these bounds.
double deviate_of(double value, const Bounds& bounds) {
  constexpr double certain = 6;
  const double above = std::max(bounds.high - bounds.middle, 1e-9);
  const double skew = std::clamp(above / std::max(bounds.middle - bounds.low, 1e-9), 1.001, 10.0);
  const double power = 1 + (skew - 1) * (value - bounds.middle) / above;
  return power > 0 ? std::clamp(upper_point * std::log(power) / std::log(skew), -certain, certain) : -certain;
}

/// Waits are interpolated in this measure of time.
double log_wait(double time, double soonest) {
  return std::log(time - soonest + 20 * day);
}

/// The time at which values that fall first come to the limit.
double crossing(const Series& times, const Series& values, double limit) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!(values[i] <= limit)) continue;
    if (i == 0 || std::isnan(values[i - 1])) return times[i];
    const double share = (values[i - 1] - limit) / (values[i - 1] - values[i]);
    return times[0] - 20 * day +
           std::exp(std::lerp(log_wait(times[i - 1], times[0]), log_wait(times[i], times[0]), share));
  }
  return infinity;
}

/// The residual settlement of the members' draws, if the removal and all that follows it were at this time.
Series residuals_if_removed(double time, const Groundwork& ground, const Sampling& sampling,
                            const std::vector<Member>& members, const Workers& workers) {
  std::vector<LoadChange> changes = ground.site.changes();
  const LoadChange planned = changes[*ground.removal];
  const double shift = time - planned.begin;
  for (std::size_t i = *ground.removal; i < changes.size(); ++i) changes[i].begin += shift;
  const double from =
      (ground.forecast.residual_after >= planned.begin ? ground.forecast.residual_after : planned.end) + shift;
  const double to = std::max(ground.forecast.dates.back() + shift, from);
  Series times = ground.calendar.used;
  for (int i = 0; i <= 4; ++i) times.push_back(std::lerp(ground.forecast.until, time, i / 4.0));
  for (int i = 0; i <= 24; ++i) times.push_back(std::lerp(from, to, i == 0 ? 0 : std::pow(1.5, i - 24)));
  sort_unique(times);
  const Track track = ground.calendar.tracks(times, ground.calendar.used.size(), &changes).front();

  Series all(members.size() * draws_each, NAN);
  workers.each(members.size(), [&](std::size_t i) {
    const Member& member = members[i];
    const std::optional<Curves> model = ground.site.curves(
        sampling.shared.soil(member.coordinates), sampling.hypothesis, times, [&](std::vector<Stage>& stages) {
          const std::vector<Stage> later(stages.begin() + static_cast<long>(planned.stage), stages.end());
          stages.resize(planned.stage);
          end_at(stages, time);
          stages.insert(stages.end(), later.begin(), later.end());
        });
    Random random = sampling.random_for(i);
    for (std::size_t k = 0; model && k < draws_each; ++k) {
      const Series truth = draw_truth(track, model->front(), member.sizes, random, unforeseen_of(i, k));
      all[i * draws_each + k] = truth.back() - truth[place_of(times, from)];
    }
  });
  return all;
}

}  // namespace

/// The share of the draws that meet the limit rises with the date, and the bounds are where it passes 5, 50 and 95 %.
void find_earliest(const Groundwork& ground, const Sampling& sampling, const std::vector<Member>& members,
                   const std::vector<Future>& futures, const Workers& workers, Outlook& outlook) {
  const Forecast& forecast = ground.forecast;
  const std::vector<LoadChange>& changes = ground.site.changes();
  std::array<std::vector<Bounds>, 2> of_halves;
  const auto add = [&](double time, const Series& residuals) {
    const auto middle = residuals.begin() + std::ssize(residuals) / 2;
    outlook.waits.push_back({time, bounds_of(residuals)});
    of_halves[0].push_back(bounds_of({residuals.begin(), middle}));
    of_halves[1].push_back(bounds_of({middle, residuals.end()}));
  };
  if (ground.removal) {
    // It goes on past the 95 % point, since many plates together need more.
    const double soonest = std::max({forecast.until, changes[*ground.removal - 1].end, day}) + 1;
    for (double wait = 0;
         wait < longest_wait && (wait == 0 || deviate_of(forecast.limit, outlook.waits.back().residual) < 3.2);
         wait = std::max(1.7 * wait, 20 * day))
      add(soonest + wait, residuals_if_removed(soonest + wait, ground, sampling, members, workers));
  } else {
    const Series& grid = ground.calendar.grid;
    const std::size_t to = place_of(grid, forecast.dates.back());
    for (std::size_t i =
             std::min(place_of(grid, std::max(forecast.until, changes.empty() ? 0 : changes.back().end)), to);
         i <= to; ++i)
      add(grid[i], over_draws(futures, [&](const Curves& truth) { return truth[0][to] - truth[0][i]; }));
  }

  const Series times = transformed(outlook.waits, &Wait::time);
  const std::vector<Bounds> whole = transformed(outlook.waits, &Wait::residual);
  for (const auto which : {&Bounds::low, &Bounds::middle, &Bounds::high})
    outlook.earliest.*which = crossing(times, transformed(whole, which), forecast.limit);
  // The error of a quantile of so many independent members, or half the difference between the halves if that is more.
  for (const auto which : {&Bounds::low, &Bounds::middle, &Bounds::high}) {
    const auto of_half = [&](std::size_t half) {
      return crossing(times, transformed(of_halves.at(half), which), forecast.limit);
    };
    const Bounds& date = outlook.earliest;
    const double width = which == &Bounds::high ? 1.3 * (date.high - date.middle) : date.middle - date.low;
    outlook.earliest_error.*which =
        std::fmax(width / std::sqrt(outlook.effective), std::abs(of_half(0) - of_half(1)) / 2);
  }
}

Bounds earliest_for_all(const std::vector<const Outlook*>& plates, double limit) {
  const auto deviate_at = [&](const Outlook* plate, double time) {
    const std::vector<Wait>& waits = plate->waits;
    const auto after = std::ranges::lower_bound(waits, time, {}, &Wait::time);
    if (after == waits.begin() || after == waits.end())
      return deviate_of(limit, (after == waits.end() ? waits.back() : *after).residual);
    const auto place = [&](double own) { return log_wait(own, waits.front().time); };
    return std::lerp(deviate_of(limit, after[-1].residual), deviate_of(limit, after->residual),
                     (place(time) - place(after[-1].time)) / (place(after->time) - place(after[-1].time)));
  };
  // The plates are independent, given the error that they share.
  const auto chance_at = [&](double time) {
    const Series deviates = transformed(plates, [&](const Outlook* plate) { return deviate_at(plate, time); });
    double sum = 0;
    for (int i = -20; i <= 20; ++i) {
      const double common = i / 4.0;
      double all = std::exp(-square(common) / 2) / std::sqrt(2 * pi) / 4;
      for (const double own : deviates)
        all *= std::erfc((std::sqrt(between_plates) * common - own) / std::sqrt(2 * (1 - between_plates))) / 2;
      sum += all;
    }
    return sum;
  };
  const auto date = [&](double Bounds::*which, double chance) {
    double soonest = 0;
    for (const Outlook* plate : plates) soonest = std::max(soonest, plate->earliest.*which);
    if (std::isinf(soonest) || plates.size() == 1) return soonest;
    for (double wait = 0; wait < longest_wait; wait = std::max(1.01 * wait, wait + day)) {
      if (chance_at(soonest + wait) >= chance) return soonest + wait;
    }
    return infinity;
  };
  return {date(&Bounds::low, 0.05), date(&Bounds::middle, 0.5), date(&Bounds::high, 0.95)};
}

}  // namespace oedo::studies
