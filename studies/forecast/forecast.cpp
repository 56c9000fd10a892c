#include "studies/forecast/forecast.hpp"

#include "lab/field/jumps.hpp"
#include "models/lists.hpp"
#include "studies/forecast/posterior.hpp"

namespace oedo::studies {
namespace {

using Series = std::vector<double>;

constexpr double usual_life = 30 * year;
constexpr std::size_t fewest_without_case = 4;
constexpr std::size_t usual_members = 128;
constexpr std::size_t most_usual_members = 512;
constexpr std::size_t members_for_sharing = 96;

/// The first change that lowers the load after the last that raises it, if it is still to come. Pumps are mostly
/// stopped before the last load is placed, so that counts too.
std::optional<std::size_t> find_removal(const std::vector<LoadChange>& changes, double until) {
  std::size_t first = changes.size();
  const auto stop = std::find_if(changes.rbegin(), changes.rend(), std::mem_fn(&LoadChange::stops_pumps));
  if (stop != changes.rend() && stop->begin >= until && !changes.back().lowers)
    first = static_cast<std::size_t>(changes.rend() - stop) - 1;
  while (first > 0 && changes[first - 1].lowers && changes[first - 1].begin >= until) --first;
  return first > 0 && first < changes.size() ? std::optional(first) : std::nullopt;
}

void count_readings(double until, Forecast& result) {
  const lab::FieldRecord& record = result.record;
  if (record.gauges.empty()) return;
  const lab::Gauge& leading = record.leading_gauge();
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= until; ++i) {
    const auto has_one = [&](const lab::Gauge& gauge) { return !std::isnan(gauge.values[i]); };
    if (std::ranges::any_of(record.gauges, has_one)) result.until = record.times[i];
    if (has_one(leading)) ++result.readings_used;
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
    const bool goes_on = plan.has_case && plan.works.lifts.empty() && own_end > std::max(settled, last_reading) + year;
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
  const double own = plan.case_residual_after.value_or(infinity) + site.measured().delay();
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
  result.rate = lab::recent_rate(result.record, result.until);
  result.asaoka = lab::asaoka(result.record, result.last_lift, result.until, changes_later);
  result.hyperbola = lab::hyperbola(result.record, result.last_lift, result.until, changes_later);
}

/// A forecast as far as it goes before any soil is sampled.
class Preparation {
 public:
  Preparation(ForecastPlan& plan, const SiteMaker& make, const Prior& prior, const Workers& workers)
      : result{.record = std::move(plan.record),
               .has_case = plan.has_case,
               .limit = plan.limit,
               .model_spread = plan.model_spread},
        site(make, prior, plan.works, result.record, workers) {
    check_gauges(result.record, site.given(), plan.has_case);
    const Series load_times = transformed(site.changes(), &LoadChange::begin);
    if (!result.record.gauges.empty()) lab::repair_jumps(result.record, load_times, plan.until);
    result.notes = concatenated(concatenated(result.record.notes, prior.notes()), site.measured().notes());
    result.has_measured_loading = !site.measured().notes().empty();
    if (!creeps()) plan.hypotheses = {Hypothesis::b};
    count_readings(plan.until, result);
    choose_dates(plan, site, result);
    calendar_.emplace(result, site.changes());
    groundwork_.emplace(Groundwork{result, *calendar_, site, prior, find_removal(site.changes(), result.until)});
  }

  [[nodiscard]] const Groundwork& groundwork() const { return *groundwork_; }
  [[nodiscard]] bool creeps() const { return site.given().any_law(&compression::Traits::creeps); }

  Forecast result;
  const SiteModel site;

 private:
  std::optional<Calendar> calendar_;
  std::optional<Groundwork> groundwork_;
};

void describe_loading(const Groundwork& ground, Forecast& result) {
  result.times = concatenated(ground.calendar.grid, result.record.times);
  sort_unique(result.times);
  for (const Row& row : ground.site.solve_given(result.times).history) {
    if (ground.site.given().fill) result.fill.push_back(row.fill);
    result.load.push_back(row.total_stress);
  }
  if (const Problem& site = ground.site.given(); site.has_vacuum())
    result.vacuum = transformed(result.times, [vacuum = vacuum_history(site)](double time) { return vacuum.at(time); });
  if (!ground.removal) return;
  result.milestone = Forecast::Milestone::removal;
  const auto removals = std::span(ground.site.changes()).subspan(*ground.removal);
  result.planned_removal = removals.front().begin;
  result.stops_pumps = std::ranges::any_of(removals, &LoadChange::stops_pumps);
  result.takes_load_off = std::ranges::any_of(removals, &LoadChange::takes_load_off);
}

}  // namespace

std::vector<SoilSample> fitting_soils(ForecastPlan plan, const SiteMaker& make, const Prior& prior,
                                      const Workers& workers) {
  const Preparation prepared(plan, make, prior, workers);
  return transformed(plan.hypotheses, [&](Hypothesis hypothesis) {
    return prepared.result.readings_used == 0
               ? SoilSample()
               : sample_soils(prepared.groundwork(), {hypothesis, false, members_for_sharing, plan.seed + 1}, workers);
  });
}

Forecast forecast(ForecastPlan plan, const SiteMaker& make, const Prior& prior, const Workers& workers) {
  Preparation prepared(plan, make, prior, workers);
  Forecast& result = prepared.result;
  const Groundwork& groundwork = prepared.groundwork();
  extrapolate(prepared.site.changes(), result);
  describe_loading(groundwork, result);
  for (std::size_t n = 0; n < plan.hypotheses.size(); ++n) {
    Sampling sampling{plan.hypotheses[n], plan.looks_back && n == 0, plan.members.value_or(usual_members), plan.seed};
    if (n < plan.shared.size()) sampling.shared = plan.shared[n];
    sampling.progress = [&, done = 0.0](double share) mutable {
      done = std::max(done, share);
      if (workers.progress)
        workers.progress(static_cast<std::size_t>(100 * (static_cast<double>(n) + done)) / plan.hypotheses.size(), 100);
    };
    Notes notes;
    Outlook outlook = find_outlook(groundwork, sampling, workers, notes);
    while (!outlook.converged && !plan.members && sampling.members < most_usual_members) {
      sampling.members *= 2;
      notes.clear();
      outlook = find_outlook(groundwork, sampling, workers, notes);
    }
    if (n == 0) append(result.notes, notes);
    if (prepared.creeps()) outlook.hypothesis = plan.hypotheses[n];
    spread_over(groundwork.calendar.grid, result.times, outlook);
    result.outlooks.push_back(std::move(outlook));
  }
  add_doubts(prepared.site, groundwork.calendar.used.size(), result);
  return std::move(result);
}

}  // namespace oedo::studies
