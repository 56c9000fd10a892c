#include "studies/forecast/doubts.hpp"

#include <fmt/format.h>

#include "studies/forecast/calendar.hpp"
#include "studies/gauges.hpp"
#include "text/format.hpp"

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

std::string days(double time) {
  return "day " + format_number(std::round(time / day), 6);
}

void doubt_fill(Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  if (record.fill.empty() || !forecast.has_case) return;
  if (forecast.fill.empty()) {
    forecast.warnings.emplace_back(
        "The readings give a fill, but the case loads by stress, so the two are not compared.");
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
  forecast.warnings.push_back(
      fmt::format("The fill in the readings disagrees with the case at {} of {} times. On {} it is {} m, where the "
                  "case has {} m. The "
                  "case's is used: correct its stages, or the date of ⟦--start⟧.",
                  count, record.times.size(), days(record.times[worst]), format_number(record.fill[worst], 3),
                  format_number(forecast.fill[place_of(forecast.times, record.times[worst])], 3)));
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
  if (sunk > 0.15 && fallen > 0.7 * sunk) {
    forecast.warnings.emplace_back(
        "Between lifts the fill falls as the plate does, so it may be the level of the crest. It is taken as a "
        "thickness: "
        "add the settlement to it.");
  }
}

void doubt_equivalent(Forecast& forecast) {
  const std::size_t now = std::min(place_of(forecast.times, forecast.until) + 1, forecast.fill.size());
  const double seen = *std::max_element(forecast.fill.begin(), forecast.fill.begin() + static_cast<long>(now));
  const double greatest = *std::max_element(forecast.fill.begin(), forecast.fill.end());
  if (greatest > 1.3 * seen) {
    forecast.warnings.push_back(fmt::format(
        "The fill is to reach {} m, but the readings have seen only {} m. Soft ground may yield under more, so with no "
        "case the forecast may be too low.",
        format_number(greatest, 3), format_number(seen, 3)));
  }
  if (forecast.record.times.front() > 0 && forecast.fill.front() > 0) {
    forecast.assumptions.push_back(
        fmt::format("The {} m of fill at the first reading is taken to have been placed on day 0.",
                    format_number(forecast.fill.front(), 3)));
  }
  if (forecast.dates.back() > 3 * forecast.until) {
    forecast.warnings.push_back(
        fmt::format("Beyond about {}, the forecast rests more on what soils usually do than on the readings. A case "
                    "would do better.",
                    days(3 * forecast.until)));
  }
}

void doubt_count(Forecast& forecast) {
  const lab::FieldRecord& record = forecast.record;
  if (record.gauges.empty()) return;
  std::size_t since = 0;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= forecast.until; ++i) {
    if (record.times[i] > forecast.last_lift && !std::isnan(record.gauges.front().values[i])) ++since;
  }
  if (forecast.readings_used == 0) {
    forecast.warnings.emplace_back(
        "No reading of the plate comes before ⟦--until⟧, so these bounds are the case's own.");
  } else if (since < fewest_since_lift || forecast.until - forecast.last_lift < shortest_since_lift) {
    forecast.warnings.push_back(fmt::format(
        "There are too few readings since the last lift, on {}: {} in {:.0f} d. The forecast rests on {}.",
        days(forecast.last_lift), since, (forecast.until - forecast.last_lift) / day,
        forecast.has_case ? "the case and on earlier lifts" : "earlier lifts and on what soils usually do"));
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
    const auto shown = [&](double value) { return format_number(value, 2) + (pressure ? " kPa" : " m"); };
    if (trace.misfit > notable) {
      forecast.warnings.push_back(fmt::format(
          R"(No soil within the spreads follows "{}": the model alone misses it by {} as a root mean square. Check its unit )"
          "and the loading, and trust the far future less than the bounds say.",
          gauge.name, shown(trace.misfit)));
    }
    if (forecast.has_case && std::abs(trace.zero) > 2 * notable) {
      forecast.warnings.push_back(
          fmt::format(R"("{}" lies {} {} the model throughout, so only its changes count. {})", gauge.name,
                      shown(std::abs(trace.zero)), trace.zero > 0 ? "above" : "below",
                      pressure ? "Is it the excess pressure?" : "Does it count from the start of the works?"));
    }
  }
  std::vector<std::string> far;
  for (const Belief& belief : outlook.beliefs) {
    if (std::abs(std::log(belief.posterior.middle / belief.prior.middle)) > notable_move * belief.spread)
      far.push_back(belief.key);
  }
  if (!far.empty() && forecast.has_case) {
    forecast.warnings.push_back(
        fmt::format("The readings take {} more than three spreads from the case. Check the case, or widen ⟦--spread⟧.",
                    fmt::join(far, ", ")));
  }
}

}  // namespace

void check_gauges(const lab::FieldRecord& record, const Problem& site, bool has_case) {
  for (const lab::Gauge& gauge : record.gauges) {
    const auto refuse = [&](std::string_view why) {
      throw Unsuitable(fmt::format(R"(the column "{}" {})", gauge.name, why));
    };
    if (gauge.kind == Kind::plate) continue;
    if (!has_case)
      refuse(
          "has a place in the ground, which only a case can give it. Give one, or choose the columns with ⟦--column⟧.");
    if (const std::string lack = lack_of_place(gauge, site); !lack.empty())
      refuse(lack + ". Check both, or leave it out.");
  }
}

void add_doubts(const SiteModel& site, std::size_t times_used, Forecast& forecast) {
  if (site.has_fixed_dates())
    forecast.assumptions.emplace_back(
        "Each stage with an `until` ends on the date that it has with the case's own soil.");
  if (times_used < forecast.readings_used) {
    forecast.assumptions.push_back(
        fmt::format("The sampler takes {} of the {} readings, evenly spread, since close ones share their errors.",
                    times_used, forecast.readings_used));
  }
  if (forecast.milestone == Forecast::Milestone::removal) {
    forecast.assumptions.emplace_back(
        "The earliest removal moves all that follows it, and so too the date from which the residual settlement "
        "counts.");
  }
  if (!forecast.has_case) doubt_equivalent(forecast);
  doubt_fill(forecast);
  doubt_levels(forecast);
  doubt_count(forecast);
  doubt_fit(forecast);
}

}  // namespace oedo::studies
