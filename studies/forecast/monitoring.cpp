#include "studies/forecast/monitoring.hpp"

#include "studies/forecast/milestone.hpp"

namespace oedo::studies {
namespace {

/// Does some work for each plate that has no error yet, as one of two halves of the progress.
void each_plate(std::vector<PlateRequest>& requests, std::size_t half, const Workers& workers,
                const std::function<void(std::size_t, const Workers&)>& work) {
  Workers outer = workers;
  if (workers.progress)
    outer.progress = [&](std::size_t done, std::size_t count) { workers.progress(half * count + done, 2 * count); };
  const bool has_enough = requests.size() >= workers.jobs;
  if (!has_enough) outer.jobs = 1;
  outer.each(requests.size(), [&](std::size_t i) {
    try {
      if (!requests[i].station.error) work(i, has_enough ? workers.alone() : workers.quiet());
    } catch (const Refusal& refusal) {
      requests[i].station.error = refusal.note;
    }
  });
}

/// Returns the correlation between the plates.
double share_between(std::vector<PlateRequest>& requests, const Workers& workers) {
  std::vector<std::vector<SoilSample>> samples(requests.size());
  each_plate(requests, 0, workers, [&](std::size_t i, const Workers& own) {
    samples[i] = fitting_soils(requests[i].plan, requests[i].make, *requests[i].prior, own);
  });
  const auto first =
      static_cast<std::size_t>(std::ranges::max_element(samples, {}, &std::vector<SoilSample>::size) - samples.begin());
  double correlation = NAN;
  for (std::size_t n = 0; n < samples[first].size(); ++n) {
    const std::vector<Belief>& beliefs = requests[first].prior->beliefs();
    const Sharing sharing = share_soils(
        transformed(samples, [&](const std::vector<SoilSample>& own) { return own.empty() ? SoilSample() : own[n]; }),
        beliefs.size(),
        static_cast<std::size_t>(std::ranges::find(beliefs, Prior::soft_ground, &Belief::key) - beliefs.begin()));
    for (std::size_t i = 0; i < requests.size(); ++i) requests[i].plan.shared.push_back(sharing.priors[i]);
    if (n == 0) correlation = sharing.correlation;
  }
  return correlation;
}

Monitoring::Release release_of(const std::vector<PlateForecast>& plates, const std::vector<std::size_t>& places,
                               std::size_t n) {
  const auto outlook = [&](std::size_t i) { return &plates[i].forecast->outlooks[n]; };
  // Of the plates whose dates are the latest, within their sampling errors, that which settles fastest.
  const Outlook& latest =
      *outlook(std::ranges::max(places, {}, [&](std::size_t i) { return outlook(i)->earliest.high; }));
  const double late = latest.earliest.high - (std::isfinite(latest.earliest.high)
                                                  ? std::fmin(2 * latest.earliest_error.high,
                                                              (latest.earliest.high - latest.waits.front().time) / 4)
                                                  : 0);
  const std::size_t governing = std::ranges::max(places, {}, [&](std::size_t i) {
    return std::pair(!(outlook(i)->earliest.high < late), std::fmax(plates[i].forecast->rate.rate, 0));
  });
  const Bounds all = earliest_for_all(transformed(places, outlook), plates[governing].forecast->limit);
  // The errors of the governing plate's dates, grown with the distance from its median.
  const Outlook& own = *outlook(governing);
  const double growth = (all.high - own.earliest.middle) / (own.earliest.high - own.earliest.middle);
  Bounds error = own.earliest_error;
  if (std::isfinite(growth)) error.high *= growth;
  return {all, error, governing};
}

}  // namespace

Monitoring monitor_plates(std::vector<PlateRequest> requests, const Workers& workers) {
  Monitoring result{std::vector<PlateForecast>(requests.size())};
  if (std::ranges::count_if(requests, [](const PlateRequest& one) { return !one.station.error; }) > 1)
    result.correlation = share_between(requests, workers);
  each_plate(requests, 1, workers, [&](std::size_t i, const Workers& own) {
    result.plates[i].forecast = forecast(std::move(requests[i].plan), requests[i].make, *requests[i].prior, own);
  });
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < requests.size(); ++i) {
    const lab::Station& station = result.plates[i].station = std::move(requests[i].station);
    if (station.error)
      result.notes.push_back(Note::warning("plate-left-out").because(station.error).about(station.name));
    if (!station.error && result.plates[i].is_plate()) places.push_back(i);
  }
  if (places.empty())
    throw Unsuitable(result.notes.empty() ? Note::error("no-plate-to-forecast") : result.notes.front());
  const auto last_read = [&](std::size_t i) { return result.plates[i].forecast->until; };
  const double latest = std::ranges::max(transformed(places, last_read));
  for (const std::size_t i : places) {
    if (last_read(i) < latest - 30 * day)
      result.plates[i].forecast->notes.push_back(Note::warning(
          "plate-not-read-lately", {{"date", last_read(i), Measure::date}, {"latest", latest, Measure::date}}));
  }
  for (std::size_t n = 0; n < result.plates[places.front()].forecast->outlooks.size(); ++n)
    result.releases.push_back(release_of(result.plates, places, n));
  return result;
}

}  // namespace oedo::studies
