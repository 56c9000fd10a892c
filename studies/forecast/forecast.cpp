#include "studies/forecast/forecast.hpp"

#include "lab/field/jumps.hpp"
#include "models/lists.hpp"
#include "studies/forecast/posterior.hpp"

namespace oedo::studies {
namespace {

using Series = std::vector<double>;

constexpr double usual_life = 30 * year;
constexpr std::size_t fewest_without_case = 4;

/// The first change that lowers the load after the last that raises it, if it is still to come.
std::optional<std::size_t> find_removal(const std::vector<LoadChange>& changes, double until) {
  std::size_t first = changes.size();
  while (first > 0 && changes[first - 1].lowers && changes[first - 1].begin >= until) --first;
  return first > 0 && first < changes.size() ? std::optional(first) : std::nullopt;
}

void count_readings(double until, Forecast& result) {
  const lab::FieldRecord& record = result.record;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= until; ++i) {
    const auto has_one = [&](const lab::Gauge& gauge) { return !std::isnan(gauge.values[i]); };
    if (std::ranges::any_of(record.gauges, has_one)) result.until = record.times[i];
    if (has_one(record.gauges.front())) ++result.readings_used;
  }
  if (!result.has_case && result.readings_used < fewest_without_case) {
    throw Unsuitable(Note::error("too-few-readings-for-no-case",
                                 {{"needed", fewest_without_case}, {"readings", result.readings_used}}));
  }
}

void choose_dates(const ForecastPlan& plan, const SiteModel& site, Forecast& result) {
  const double settled = std::max(result.until, site.changes().empty() ? 0 : site.changes().back().end);
  const double last_reading = result.record.times.empty() ? 0 : result.record.times.back();
  const double first_reading = result.readings_used > 0 ? result.record.times.front() : 0;
  result.dates = plan.dates;
  if (result.dates.empty()) {
    const double own_end = site.given().longest_run();
    const bool goes_on = plan.has_case && plan.lifts.empty() && own_end > std::max(settled, last_reading) + year;
    const double end = goes_on ? own_end : std::max(settled + usual_life, last_reading);
    for (const double date : {last_reading, year * std::ceil(settled / year + 0.5), 10 * year}) {
      if (date > result.until && date < end) result.dates.push_back(date);
    }
    result.dates.push_back(end);
    sort_unique(result.dates);
  }
  if (result.dates.front() < first_reading) throw Unsuitable(Note::error("date-before-first-reading"));
  const double end = result.dates.back();
  if (plan.residual_after && *plan.residual_after >= end) throw Unsuitable(Note::error("residual-after-last-date"));
  const double own = plan.case_residual_after.value_or(infinity);
  const double wanted = plan.residual_after.value_or(own < end ? own : (settled < end ? settled : result.until));
  result.residual_after = std::clamp(wanted, first_reading, end);
  if (wanted < first_reading) {
    result.notes.push_back(Note::warning("residual-from-first-reading",
                                         {{"first", first_reading, Measure::date}, {"wanted", wanted, Measure::date}}));
  }
}

/// The grid leaves out some readings of a long log.
template <class Value, class Blend>
std::vector<Value> at_times(const std::vector<Value>& values, const Series& grid, const Series& times, Blend blend) {
  std::vector<Value> all;
  for (const double time : times) {
    const std::size_t after = std::min(place_of(grid, time), grid.size() - 1);
    all.push_back(
        grid[after] <= time || after == 0
            ? values[after]
            : blend(values[after - 1], values[after], (time - grid[after - 1]) / (grid[after] - grid[after - 1])));
  }
  return all;
}

void spread_over(const Series& grid, const Series& times, Outlook& outlook) {
  for (Trace& trace : outlook.traces) {
    trace.model = at_times(trace.model, grid, times, [](double a, double b, double t) { return std::lerp(a, b, t); });
    trace.readings = at_times(trace.readings, grid, times, [](const Bounds& a, const Bounds& b, double t) {
      return Bounds{std::lerp(a.low, b.low, t), std::lerp(a.middle, b.middle, t), std::lerp(a.high, b.high, t)};
    });
  }
}

void extrapolate(const std::vector<LoadChange>& changes, Forecast& result) {
  bool changes_later = false;
  for (const LoadChange& change : changes) {
    if (change.begin < result.until) result.last_lift = std::min(change.end, result.until);
    changes_later = changes_later || change.end > result.until;
  }
  if (result.readings_used == 0) return;
  result.asaoka = lab::asaoka(result.record, result.last_lift, result.until, changes_later);
  result.hyperbola = lab::hyperbola(result.record, result.last_lift, result.until, changes_later);
}

}  // namespace

Forecast forecast(ForecastPlan plan, const SiteMaker& make, const Prior& prior, const Workers& workers) {
  Forecast result{.record = std::move(plan.record),
                  .has_case = plan.has_case,
                  .limit = plan.limit,
                  .model_spread = plan.model_spread};
  check_gauges(result.record, make({}).value(), plan.has_case);
  const SiteModel site(make, prior, plan.lifts, result.record.gauges, workers);
  const Series load_times = transformed(site.changes(), &LoadChange::begin);
  if (!result.record.gauges.empty()) lab::repair_jumps(result.record, load_times, plan.until);
  result.notes = result.record.notes;
  append(result.notes, prior.notes());
  count_readings(plan.until, result);
  choose_dates(plan, site, result);
  extrapolate(site.changes(), result);

  const Calendar calendar(result, site.changes());
  result.times = calendar.grid;
  result.times.insert(result.times.end(), result.record.times.begin(), result.record.times.end());
  sort_unique(result.times);
  for (const Row& row : site.solve_given(result.times).history) {
    if (site.given().fill) result.fill.push_back(row.fill);
    result.load.push_back(row.total_stress);
  }

  const Groundwork groundwork{result, calendar, site, prior, find_removal(site.changes(), result.until)};
  if (groundwork.removal) result.milestone = Forecast::Milestone::removal;
  const bool creeps = site.given().any_law(&compression::Traits::creeps);
  const std::vector<Hypothesis> hypotheses = creeps ? plan.hypotheses : std::vector{Hypothesis::b};
  std::vector<Outlook> outlooks;
  for (const Hypothesis hypothesis : hypotheses) {
    // The other hypothesis is only compared, and so makes do with fewer members.
    const bool leads = outlooks.empty();
    const double own_share = hypotheses.size() == 1 ? 1 : (leads ? 0.65 : 0.35);
    const auto progress = [&](double share) {
      if (workers.progress)
        workers.progress(static_cast<std::size_t>(100 * (leads ? own_share * share : 1 - own_share * (1 - share))),
                         100);
    };
    outlooks.push_back(
        find_outlook(groundwork,
                     {hypothesis, leads, leads ? plan.members : std::max<std::size_t>(3 * plan.members / 8, 32),
                      plan.seed, progress},
                     workers, result.notes));
    if (creeps) outlooks.back().hypothesis = hypothesis;
    spread_over(calendar.grid, result.times, outlooks.back());
  }
  result.outlooks = std::move(outlooks);
  add_doubts(site, calendar.used.size(), result);
  return result;
}

}  // namespace oedo::studies
