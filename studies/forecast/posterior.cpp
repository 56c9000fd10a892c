#include "studies/forecast/posterior.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/statistics/bivariate_statistics.hpp>
#include <boost/math/statistics/univariate_statistics.hpp>

#include "lab/percentile.hpp"
#include "models/lists.hpp"

namespace oedo::studies {
namespace {

namespace statistics = boost::math::statistics;
using Series = std::vector<double>;

constexpr std::size_t hindsights = 5;

// The members are moved on until the forecasts of the two halves agree and have forgotten where they stood.
constexpr double good_r_hat = 1.05;
constexpr double passable_r_hat = 1.12;
constexpr double good_effective_share = 0.3;
constexpr double passable_effective_share = 0.12;
constexpr int sweeps_between_checks = 5;
constexpr int most_checks = 8;

/// The worst of some quantities, each known for every member before and after some moves.
struct Mixing {
  double r_hat = 1;
  double effective_share = 1;  ///< The effective sample size, as a share of the members.

  void judge(const Series& before, const Series& now, double added_variance) {
    const auto middle = now.begin() + static_cast<long>(now.size() / 2);
    const double within = (statistics::variance(now.begin(), middle) + statistics::variance(middle, now.end())) / 2;
    if (!(within > 1e-10)) return;
    const double apart = statistics::mean(now.begin(), middle) - statistics::mean(middle, now.end());
    const double memory =
        std::fmax(statistics::correlation_coefficient(before, now), 0.0) * within / (within + added_variance);
    r_hat = std::max(r_hat, std::sqrt(1 + square(apart) / 2 / (within + added_variance)));
    effective_share = std::min(effective_share, (1 - memory) / (1 + memory));
  }

  [[nodiscard]] bool is_good() const { return r_hat <= good_r_hat && effective_share >= good_effective_share; }
};

class Posterior {
 public:
  Posterior(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers)
      : ground_(groundwork),
        forecast_(groundwork.forecast),
        grid_(groundwork.calendar.grid),
        used_(groundwork.calendar.used),
        sampling_(sampling),
        workers_(workers.quiet()),
        tracks_(groundwork.calendar.tracks(used_, used_.size())),
        sampler_(
            sampling.members, groundwork.site.dimensions(), tracks_,
            [this](const Series& coordinates, std::size_t count) {
              return solve(coordinates, std::span(used_).first(count));
            },
            [this](const Series& coordinates) { return solve(coordinates, std::span(grid_).last(1)).has_value(); },
            sampling.seed, workers_) {}

  Outlook find(Notes& notes) {
    Outlook outlook{.members = sampler_.members().size()};
    if (!used_.empty()) sampler_.take_in(used_.size(), [&](double share) { sampling_.progress(0.6 * share); });
    outlook.log_evidence = sampler_.log_evidence();
    const std::vector<Future> futures = settle(outlook);
    describe(futures, outlook);
    judge_readings(outlook, notes);
    find_earliest(ground_, sampling_, sampler_.members(), futures, workers_, outlook);
    const auto broken = std::ranges::count_if(futures, &Future::is_broken);
    const double lost = std::max(static_cast<double>(broken) / static_cast<double>(futures.size()),
                                 used_.empty() ? sampler_.impossible_share() : 0);
    if (lost > 0.03) notes.push_back(Note::warning("soils-left-out", {{"share", lost, Measure::fraction}}));
    return outlook;
  }

  SoilSample soils() {
    sampler_.take_in(used_.size(), sampling_.progress);
    for (int sweep = 0; sweep < sweeps_between_checks; ++sweep) sampler_.move();
    return transformed(sampler_.members(), &Member::coordinates);
  }

  /// The forecasts before the last part of the readings, as they came in.
  std::vector<Hindsight> look_back() {
    std::vector<Hindsight> all;
    const Series& readings = tracks_.front().readings;
    const std::size_t parts = std::min(hindsights, used_.size());
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t count = used_.size() * part / parts;
      if (count > 0) sampler_.take_in(count, [](double /*share*/) {});
      const auto read = std::count_if(readings.begin(), readings.begin() + static_cast<long>(count),
                                      [](double one) { return !std::isnan(one); });
      all.push_back({count > 0 ? used_[count - 1] : 0, static_cast<std::size_t>(read),
                     settlement_at(futures(count), forecast_.dates.back())});
      sampling_.progress(0.8 + 0.2 * static_cast<double>(part + 1) / static_cast<double>(parts));
    }
    return all;
  }

 private:
  [[nodiscard]] std::optional<Curves> solve(const Series& coordinates, std::span<const double> times) const {
    return ground_.site.curves(sampling_.shared.soil(coordinates), sampling_.hypothesis, times);
  }

  /// With the first `count` readings.
  [[nodiscard]] std::vector<Future> futures(std::size_t count) const {
    const std::vector<Track> tracks = ground_.calendar.tracks(grid_, count);
    std::vector<Future> all(sampler_.members().size());
    workers_.each(all.size(), [&](std::size_t i) {
      const Member& member = sampler_.members()[i];
      Future& future = all[i] = {solve(member.coordinates, grid_).value_or(Curves{})};
      Random random = sampling_.random_for(i);
      future.truths.resize(future.is_broken() ? 0 : draws_each);
      for (std::size_t k = 0; k < future.truths.size(); ++k) {
        for (std::size_t g = 0; g < tracks.size(); ++g)
          future.truths[k].push_back(draw_truth(tracks[g], future.model[g], member.sizes, random, unforeseen_of(i, k)));
      }
    });
    if (std::ranges::all_of(all, &Future::is_broken)) throw Unsuitable(Note::error("last-date-not-reached"));
    return all;
  }

  [[nodiscard]] Bounds settlement_at(const std::vector<Future>& futures, double time) const {
    const std::size_t place = place_of(grid_, time);
    return bounds_of(over_draws(futures, [&](const Curves& truth) { return truth[0][place]; }));
  }

  /// From now to a place of the grid: what each member's soil alone has still to settle, and the variance that the
  /// errors add to that.
  struct ToCome {
    Series soil{};
    double added_variance = 0;
  };

  [[nodiscard]] ToCome still_to_come(const std::vector<Future>& futures, std::size_t place) const {
    const std::size_t now = std::min(place_of(grid_, forecast_.until), place);
    ToCome all;
    for (const Future& future : futures) {
      all.soil.push_back(future.is_broken() ? NAN : future.model[0][place] - future.model[0][now]);
      Series draws;
      for (const Curves& truth : future.truths) draws.push_back(truth[0][place] - truth[0][now]);
      if (!draws.empty()) all.added_variance += statistics::variance(draws) / static_cast<double>(futures.size());
    }
    const double middle = bounds_of(all.soil).middle;
    std::ranges::replace_if(
        all.soil, [](double value) { return std::isnan(value); }, middle);
    return all;
  }

  /// The members are moved on until their soils alone are well mixed, if they can be. The verdict is on the forecast,
  /// errors and all.
  std::vector<Future> settle(Outlook& outlook) {
    const std::vector<Future> first = futures(used_.size());
    std::vector<Future> latest = first;
    const auto members = static_cast<double>(latest.size());
    outlook.effective = members;
    if (used_.empty() || ground_.site.dimensions() == 0) return latest;
    for (int check = 1; check <= most_checks; ++check) {
      for (int sweep = 0; sweep < sweeps_between_checks; ++sweep) sampler_.move();
      sampling_.progress(0.6 + 0.2 * check / most_checks);
      latest = futures(used_.size());
      Mixing of_soil;
      Mixing of_forecast;
      for (const std::size_t place : {(place_of(grid_, forecast_.until) + grid_.size() - 1) / 2, grid_.size() - 1}) {
        const Series before = still_to_come(first, place).soil;
        const ToCome now = still_to_come(latest, place);
        of_soil.judge(before, now.soil, 0);
        of_forecast.judge(before, now.soil, now.added_variance);
      }
      outlook.r_hat = of_forecast.r_hat;
      outlook.effective = of_forecast.effective_share * members;
      if (of_soil.is_good() || (2 * check >= most_checks && of_forecast.is_good())) break;
    }
    outlook.converged = outlook.r_hat <= passable_r_hat && outlook.effective >= passable_effective_share * members;
    return latest;
  }

  /// Finds the readings that the earlier ones did not foretell. A knock among the last few has too few after it to show
  /// as a step, and would pass for a change of rate.
  void judge_readings(Outlook& outlook, Notes& notes) const {
    constexpr std::size_t last_few = 4;
    constexpr double edge_of_band = 2.576;
    constexpr double least_stray = 0.01;  // [m]
    if (used_.empty()) return;
    std::vector<Series> sizes(used_.size());
    std::vector<Series> scores(used_.size());
    for (const Member& member : sampler_.members()) {
      const auto own = surprises(tracks_.front(), member.curves.front(), member.sizes);
      for (std::size_t i = 0; i < own.size(); ++i) {
        sizes[i].push_back(own[i][0]);
        scores[i].push_back(own[i][0] / own[i][1]);
      }
    }
    const Series all = transformed(scores, [](const Series& score) { return std::abs(bounds_of(score).middle); });
    for (std::size_t i = 0; i < used_.size(); ++i) {
      const double size = bounds_of(sizes[i]).middle;
      if (all[i] > edge_of_band && std::abs(size) > least_stray) outlook.strays.push_back({used_[i], size});
    }
    if (forecast_.readings_used < 2 * last_few) return;
    const double usual = bounds_of(all).middle / 0.6745;
    for (std::size_t i = used_.size() - last_few; i < used_.size(); ++i) {
      const double size = bounds_of(sizes[i]).middle;
      if (!(all[i] > std::max(4.5 * usual, 2.0) && std::abs(size) > 0.02)) continue;
      notes.push_back(Note::warning("last-reading-jumps", {{"date", used_[i], Measure::date},
                                                           {"difference", std::abs(size), Measure::settlement},
                                                           {"is_more", size > 0}}));
      return;
    }
  }

  [[nodiscard]] Trace trace_of(const std::vector<Future>& futures, std::size_t gauge, const Track& track) const {
    Trace trace;
    Random random = sampling_.random_for(futures.size() + gauge);
    std::vector<Series> noises(futures.size());
    for (std::size_t i = 0; i < futures.size(); ++i) {
      for (std::size_t k = 0; k < draws_each; ++k)
        noises[i].push_back(noise_of(track, sampler_.members()[i].sizes) * random.normal());
    }
    for (std::size_t place = 0; place < grid_.size(); ++place) {
      Series readings;
      Series models;
      for (std::size_t i = 0; i < futures.size(); ++i) {
        const Future& future = futures[i];
        for (std::size_t k = 0; k < future.truths.size(); ++k)
          readings.push_back(future.truths[k][gauge][place] + noises[i][k]);
        if (future.is_broken() || place < track.first) continue;
        models.push_back(future.model[gauge][place] - (track.starts_at_zero ? future.model[gauge][track.first] : 0));
      }
      trace.readings.push_back(bounds_of(std::move(readings)));
      trace.model.push_back(lab::percentile(std::move(models), 50));
    }

    // A gauge that was not zeroed at its first reading has a zero of its own, which is the one that fits best.
    Series misses;
    for (std::size_t place = 0; place < grid_.size(); ++place) {
      if (!std::isnan(track.readings[place])) misses.push_back(track.readings[place] - trace.model[place]);
    }
    if (misses.empty()) return trace;
    trace.zero = track.starts_at_zero ? 0 : statistics::mean(misses);
    for (double& value : trace.model) value += trace.zero;
    for (double& miss : misses) miss = square(miss - trace.zero);
    trace.misfit = std::sqrt(statistics::mean(misses));
    return trace;
  }

  void describe(const std::vector<Future>& futures, Outlook& outlook) const {
    const std::vector<Track> tracks = ground_.calendar.tracks(grid_, used_.size());
    for (std::size_t g = 0; g < tracks.size(); ++g) outlook.traces.push_back(trace_of(futures, g, tracks[g]));
    for (const double date : forecast_.dates) outlook.settlements.push_back(settlement_at(futures, date));

    Series unseen;
    for (const Future& future : futures) unseen.push_back(future.is_broken() ? NAN : future.model[0][tracks[0].first]);
    if (tracks[0].starts_at_zero) outlook.unseen = bounds_of(unseen);
    // An equivalent ground is fitted to what the plate saw, and knows nothing of what came before.
    if (!forecast_.has_case && outlook.unseen.high > 0) outlook.unseen = {};

    const std::size_t from = place_of(grid_, forecast_.residual_after);
    const std::size_t to = place_of(grid_, forecast_.dates.back());
    const Series residuals = over_draws(futures, [&](const Curves& truth) { return truth[0][to] - truth[0][from]; });
    outlook.residual = bounds_of(residuals);
    const auto above = std::ranges::count_if(residuals, [&](double one) { return one > forecast_.limit; });
    outlook.chance_of_excess = static_cast<double>(above) / static_cast<double>(residuals.size());

    std::map<std::string, Series> values;
    Series sinking;
    const std::vector<Series> soils = transformed(
        sampler_.members(), [&](const Member& member) { return sampling_.shared.soil(member.coordinates); });
    for (const Series& soil : soils) {
      for (const auto& [key, value] : ground_.prior.values(soil)) values[key].push_back(value);
      if (const auto sinks = ground_.site.includes_sinking(soil)) sinking.push_back(*sinks ? 1 : 0);
    }
    if (!sinking.empty()) outlook.sinking = statistics::mean(sinking);
    Series degrees(32);
    workers_.each(degrees.size(), [&](std::size_t i) {
      degrees[i] =
          ground_.site.consolidation(soils[i * soils.size() / degrees.size()], sampling_.hypothesis, forecast_.until);
    });
    // After an unloading the pressure may be a suction that is greater than the load.
    if (const double degree = bounds_of(degrees).middle; degree >= 0) outlook.consolidation = degree;
    outlook.beliefs = ground_.prior.beliefs();
    for (Belief& belief : outlook.beliefs)
      belief.posterior = used_.empty() ? belief.prior : bounds_of(values[belief.key]);
  }

  const Groundwork& ground_;
  const Forecast& forecast_;
  const Series& grid_;
  const Series& used_;
  const Sampling& sampling_;
  Workers workers_;
  std::vector<Track> tracks_;
  Sampler sampler_;
};

}  // namespace

Bounds bounds_of(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  const auto at = [&](double percent) {
    const double value = lab::percentile(values, percent);
    return std::isnan(value) && !values.empty() ? infinity : value;
  };
  return {at(5), at(50), at(95)};
}

double unforeseen_of(std::size_t member, std::size_t draw) {
  // Each member has one draw in each of equal parts of the distribution, at a place that the golden ratio gives.
  const double place = std::fmod(0.5 + std::numbers::phi * static_cast<double>(member), 1);
  return std::numbers::sqrt2 * boost::math::erf_inv(2 * (static_cast<double>(draw) + place) / draws_each - 1);
}

SoilSample sample_soils(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers) {
  return Posterior(groundwork, sampling, workers).soils();
}

Outlook find_outlook(const Groundwork& groundwork, const Sampling& sampling, const Workers& workers, Notes& notes) {
  const std::size_t before = groundwork.site.solves();
  Outlook outlook = Posterior(groundwork, sampling, workers).find(notes);
  if (sampling.looks_back) {
    // Early readings may lead the members far from where later ones would, so the forecast takes them all together,
    // and a smaller sample of its own takes them in turn.
    Sampling fewer = sampling;
    fewer.members = std::max<std::size_t>(sampling.members / 3, 32);
    outlook.hindsight = Posterior(groundwork, fewer, workers).look_back();
    outlook.hindsight.push_back(
        {groundwork.forecast.until, groundwork.forecast.readings_used, outlook.settlements.back()});
  }
  outlook.solves = groundwork.site.solves() - before;
  return outlook;
}

}  // namespace oedo::studies
