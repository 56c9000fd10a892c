#include "studies/forecast/calendar.hpp"
#include "studies/forecast/forecast.hpp"
#include "studies/gauges.hpp"

namespace oedo::studies {
namespace {

using Kind = lab::Gauge::Kind;

constexpr std::size_t fewest_since_lift = 5;
constexpr double shortest_since_lift = 14 * day;

/// A survey may differ from the case by this much [m], or this share, and be this many days early or late.
constexpr double fill_slack = 0.3;
constexpr double fill_share = 0.1;
constexpr double date_slack = 7 * day;

/// The soil model alone should follow a gauge to this share of its range.
constexpr double notable_misfit = 0.08;
/// In standard deviations of the prior.
constexpr double notable_move = 3;

void doubt_fill(bool follows_fill, Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  if (record.fill.empty() || !forecast.has_case || follows_fill) return;
  if (forecast.fill.empty()) {
    forecast.notes.push_back(Note::info("fill-not-compared"));
    return;
  }
  std::size_t count = 0;
  std::size_t worst = 0;
  double greatest = 0;
  for (std::size_t i = 0; i < record.times.size(); ++i) {
    const std::size_t here = place_of(forecast.times, record.times[i]);
    // The nearest rows on each side stand for what lies between.
    const std::size_t from = std::max<std::size_t>(place_of(forecast.times, record.times[i] - date_slack), 1) - 1;
    const std::size_t to = std::min(place_of(forecast.times, record.times[i] + date_slack) + 1, forecast.times.size());
    const auto [low, high] = std::minmax_element(forecast.fill.begin() + static_cast<long>(from),
                                                 forecast.fill.begin() + static_cast<long>(to));
    const double miss = std::max(*low - record.fill[i], record.fill[i] - *high);
    if (!(miss > std::max(fill_slack, fill_share * forecast.fill[here]))) continue;
    ++count;
    if (miss > greatest) worst = i;
    greatest = std::max(greatest, miss);
  }
  if (count == 0) return;
  forecast.notes.push_back(Note::warning(
      "fill-disagrees", {{"count", count},
                         {"times", record.times.size()},
                         {"date", record.times[worst], Measure::date},
                         {"measured", record.fill[worst], Measure::length},
                         {"computed", forecast.fill[place_of(forecast.times, record.times[worst])], Measure::length}}));
}

/// A column of crest levels falls by as much as the plate does, in each pause.
void doubt_levels(Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  double sunk = 0;
  double fallen = 0;
  for (std::size_t i = 1; i < record.fill.size(); ++i) {
    const double settlement = record.gauges.front().values[i] - record.gauges.front().values[i - 1];
    const double fall = record.fill[i - 1] - record.fill[i];
    if (!(std::abs(fall) < 0.05 + 1.5 * std::abs(settlement))) continue;
    sunk += settlement;
    fallen += fall;
  }
  if (sunk > 0.15 && fallen > 0.7 * sunk) forecast.notes.push_back(Note::warning("fill-may-be-level"));
}

void doubt_equivalent(Forecast& forecast) {
  forecast.notes.push_back(Note::info("equivalent-ground"));
  const std::size_t now = std::min(place_of(forecast.times, forecast.until) + 1, forecast.fill.size());
  const double seen = *std::max_element(forecast.fill.begin(), forecast.fill.begin() + static_cast<long>(now));
  const double greatest = std::ranges::max(forecast.fill);
  if (greatest > 1.3 * seen)
    forecast.notes.push_back(Note::warning("fill-beyond-readings",
                                           {{"greatest", greatest, Measure::length}, {"seen", seen, Measure::length}}));
  if (forecast.record.times.front() > 0 && forecast.fill.front() > 0)
    forecast.notes.push_back(Note::info("first-fill-on-day-zero", {{"fill", forecast.fill.front(), Measure::length}}));
  if (forecast.dates.back() > 3 * forecast.until)
    forecast.notes.push_back(Note::warning("far-beyond-readings", {{"date", 3 * forecast.until, Measure::date}}));
}

void doubt_count(Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  if (record.gauges.empty()) return;
  const std::vector<double>& values = record.leading_gauge().values;
  std::size_t since = 0;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= forecast.until; ++i) {
    if (record.times[i] > forecast.last_lift && !std::isnan(values[i])) ++since;
  }
  if (forecast.readings_used == 0) {
    forecast.notes.push_back(Note::warning("no-reading-used"));
  } else if (since < fewest_since_lift || forecast.until - forecast.last_lift < shortest_since_lift) {
    forecast.notes.push_back(Note::warning("few-readings-since-lift", {{"lift", forecast.last_lift, Measure::date},
                                                                       {"readings", since},
                                                                       {"until", forecast.until, Measure::date},
                                                                       {"has_case", forecast.has_case}}));
  }
}

void doubt_fit(Forecast& forecast) {
  const Outlook& outlook = forecast.outlooks.front();
  for (std::size_t g = 0; g < forecast.record.gauges.size(); ++g) {
    const lab::Gauge& gauge = forecast.record.gauges[g];
    const bool pressure = gauge.kind == Kind::piezometer;
    double range = 0;
    for (std::size_t i = 0; i < gauge.values.size() && forecast.record.times[i] <= forecast.until; ++i)
      range = std::fmax(range, std::abs(gauge.values[i]));
    const double notable = std::max(notable_misfit * range, pressure ? 5 : 0.03);
    const Trace& trace = outlook.traces[g];
    const Measure measure = pressure ? Measure::stress : Measure::settlement;
    if (trace.misfit > notable)
      forecast.notes.push_back(
          Note::warning("model-misses-gauge", {{"gauge", gauge.name}, {"misfit", trace.misfit, measure}}));
    if (forecast.has_case && std::abs(trace.zero) > 2 * notable) {
      forecast.notes.push_back(Note::warning("gauge-has-offset", {{"gauge", gauge.name},
                                                                  {"offset", std::abs(trace.zero), measure},
                                                                  {"is_above", trace.zero > 0},
                                                                  {"is_piezometer", pressure}}));
    }
  }
  std::vector<std::string> far;
  for (const Belief& belief : outlook.beliefs) {
    if (std::abs(std::log(belief.posterior.middle / belief.prior.middle)) > notable_move * belief.spread)
      far.push_back(belief.key);
  }
  if (!far.empty() && forecast.has_case) forecast.notes.push_back(Note::warning("far-from-prior", {{"keys", far}}));
}

/// The forecast leaves at the plate's own rate, but its later course is the model's.
void doubt_rate(Forecast& forecast) {
  const auto [from, rate, error] = forecast.rate;
  if (std::isnan(error) || from < forecast.last_lift) return;
  const std::vector<double>& model = forecast.outlooks.front().traces.front().model;
  const double span = forecast.until - from;
  const double own = (model[place_of(forecast.times, forecast.until)] - model[place_of(forecast.times, from)]) / span;
  const double miss = std::abs(rate - own);
  if (miss > 4 * error && miss * span > 0.015 && !Range{0.5, 2}.contains(rate / own))
    forecast.notes.push_back(Note::warning("model-misses-rate", {{"measured", rate * span, Measure::settlement},
                                                                 {"computed", own * span, Measure::settlement},
                                                                 {"date", from, Measure::date}}));
}

/// A load that falls at the last readings may be a slip or a pump that has failed, and they cannot yet show its effect.
void doubt_unloading(Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  for (const bool is_vacuum : {false, true}) {
    std::vector<double> last = is_vacuum ? record.vacuum : record.fill;
    std::erase_if(last, [](double value) { return std::isnan(value); });
    if (last.size() > fewest_since_lift) last.erase(last.begin(), last.end() - fewest_since_lift);
    if (last.empty() || has_code(forecast.notes, "vacuum-taken-to-return")) continue;
    const double before = std::ranges::max(last);
    const Measure measure = is_vacuum ? Measure::stress : Measure::length;
    if (before - last.back() > (is_vacuum ? std::max(before / 2, 10.0) : 2 * fill_slack))
      forecast.notes.push_back(Note::warning(
          "load-has-just-fallen", {{"is_vacuum", is_vacuum}, {"from", before, measure}, {"to", last.back(), measure}}));
  }
  if (!forecast.has_case && forecast.stops_pumps) forecast.notes.push_back(Note::warning("no-load-after-vacuum"));
}

void doubt_pooling(Forecast& forecast) {
  constexpr double notable_share = 0.03;
  std::size_t plates = 0;
  double worst = 0;
  for (std::size_t g = 0; g < forecast.record.gauges.size(); ++g) {
    const lab::Gauge& gauge = forecast.record.gauges[g];
    if (gauge.kind != Kind::plate) continue;
    ++plates;
    double range = 0;
    for (const double value : gauge.values) range = std::fmax(range, value);
    const double misfit = forecast.outlooks.front().traces[g].misfit;
    if (misfit > std::max(notable_share * range, 0.02)) worst = std::max(worst, misfit);
  }
  if (plates > 1 && worst > 0)
    forecast.notes.push_back(
        Note::warning("plates-pooled", {{"count", plates}, {"misfit", worst, Measure::settlement}}));
}

void doubt_convergence(Forecast& forecast) {
  for (const Outlook& outlook : forecast.outlooks) {
    if (outlook.converged) continue;
    forecast.notes.push_back(Note::warning("sampler-not-converged", {{"r_hat", outlook.r_hat},
                                                                     {"effective", std::lround(outlook.effective)},
                                                                     {"members", outlook.members}})
                                 .about(outlook.hypothesis ? letter_of(*outlook.hypothesis) : ""));
  }
}

}  // namespace

void check_gauges(const lab::FieldRecord& record, const Problem& site, bool has_case) {
  for (const lab::Gauge& gauge : record.gauges) {
    if (gauge.kind == Kind::plate) continue;
    if (!has_case) throw Unsuitable(Note::error("gauge-needs-case", {{"gauge", gauge.name}}));
    if (const Note lack = lack_of_place(gauge, site)) throw Unsuitable(lack);
  }
}

void add_doubts(const SiteModel& site, std::size_t times_used, Forecast& forecast) {
  if (site.has_fixed_dates()) forecast.notes.push_back(Note::info("stage-dates-fixed"));
  if (times_used < forecast.readings_used)
    forecast.notes.push_back(
        Note::info("readings-thinned", {{"used", times_used}, {"readings", forecast.readings_used}}));
  if (forecast.milestone == Forecast::Milestone::removal)
    forecast.notes.push_back(Note::info("removal-moves-later-stages"));
  if (!forecast.has_case) doubt_equivalent(forecast);
  doubt_fill(site.measured().follows_fill(), forecast);
  doubt_levels(forecast);
  doubt_count(forecast);
  doubt_unloading(forecast);
  doubt_pooling(forecast);
  doubt_fit(forecast);
  doubt_rate(forecast);
  if (const double chance = forecast.outlooks.front().sinking; !std::isnan(chance))
    forecast.notes.push_back(Note::info("piezometers-sink", {{"verdict", chance < 0.1 ? 0 : (chance > 0.9 ? 1 : 2)}}));
  doubt_convergence(forecast);
  if (std::isnan(forecast.outlooks.front().unseen.high))
    forecast.notes.push_back(Note::info("settlement-before-plate-unknown"));
}

}  // namespace oedo::studies
