#include "models/lists.hpp"
#include "studies/forecast/posterior.hpp"

namespace oedo::studies {
namespace {

using Series = std::vector<double>;

constexpr double longest_wait = 100 * year;

/// The time at which values that fall first come to the limit.
double crossing(std::span<const double> times, std::span<const double> values, double limit) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (!(values[i] <= limit)) continue;
    if (i == 0 || std::isnan(values[i - 1])) return times[i];
    return std::lerp(times[i - 1], times[i], (values[i - 1] - limit) / (values[i - 1] - values[i]));
  }
  return infinity;
}

/// The residual settlement of some members' draws, if the removal and all that follows it were at this time.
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

  const std::size_t count = members.size() / 2;
  Series all(count * draws_each, NAN);
  workers.each(count, [&](std::size_t i) {
    const Member& member = members[2 * i];
    const std::optional<Curves> model =
        ground.site.curves(member.coordinates, sampling.hypothesis, times, [&](std::vector<Stage>& stages) {
          const std::vector<Stage> later(stages.begin() + static_cast<long>(planned.stage), stages.end());
          stages.resize(planned.stage);
          end_at(stages, time);
          stages.insert(stages.end(), later.begin(), later.end());
        });
    Random random = sampling.random_for(i);
    for (std::size_t k = 0; model && k < draws_each; ++k) {
      const Series truth = draw(track, model->front(), member.sizes, random);
      all[i * draws_each + k] = truth.back() - truth[place_of(times, from)];
    }
  });
  return all;
}

}  // namespace

Bounds earliest_handover(const Groundwork& ground, const std::vector<Future>& futures) {
  const std::vector<LoadChange>& changes = ground.site.changes();
  const std::size_t to = place_of(ground.calendar.grid, ground.forecast.dates.back());
  const std::size_t from = std::min(
      place_of(ground.calendar.grid, std::max(ground.forecast.until, changes.empty() ? 0 : changes.back().end)), to);
  return bounds_of(over_draws(futures, [&](const Curves& truth) {
    Series left;
    for (std::size_t i = from; i <= to; ++i) left.push_back(truth[0][to] - truth[0][i]);
    return crossing(std::span(ground.calendar.grid).subspan(from, left.size()), left, ground.forecast.limit);
  }));
}

/// The share of the draws that meet the limit rises with the date, and the bounds are where it passes 5, 50 and 95 %.
Bounds earliest_removal(const Groundwork& ground, const Sampling& sampling, const std::vector<Member>& members,
                        const Workers& workers) {
  const std::vector<LoadChange>& changes = ground.site.changes();
  const double soonest = std::max({ground.forecast.until, changes[*ground.removal - 1].end, day}) + 1;
  Series waits;
  std::vector<Bounds> residuals;
  for (double wait = 0; wait < longest_wait && (waits.empty() || residuals.back().high > ground.forecast.limit);
       wait = std::max(1.7 * wait, 20 * day)) {
    waits.push_back(std::log(wait + 20 * day));
    residuals.push_back(bounds_of(residuals_if_removed(soonest + wait, ground, sampling, members, workers)));
  }
  const auto date = [&](double Bounds::*which) {
    const Series values = transformed(residuals, which);
    return soonest + std::max(std::exp(crossing(waits, values, ground.forecast.limit)) - 20 * day, 0.0);
  };
  return {date(&Bounds::low), date(&Bounds::middle), date(&Bounds::high)};
}

}  // namespace oedo::studies
