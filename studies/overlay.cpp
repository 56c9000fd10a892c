#include "studies/overlay.hpp"

#include <algorithm>
#include <cmath>

#include "lab/field/jumps.hpp"
#include "studies/gauges.hpp"

namespace oedo::studies {
namespace {

using lab::Gauge;

/// Null past the end of the run.
const Row* row_at(const Solution& solution, double time) {
  if (time == 0) return &solution.initial;
  const auto found = std::partition_point(solution.history.begin(), solution.history.end(),
                                          [&](const Row& row) { return row.time < time * (1 - 1e-9); });
  return found != solution.history.end() && found->time <= time * (1 + 1e-9) ? &*found : nullptr;
}

GaugeOverlay compare(const Gauge& gauge, const GaugeReader& read, const Solution& solution, lab::FieldRecord& record) {
  GaugeOverlay result{gauge};
  for (std::size_t i = 0; i < record.times.size(); ++i) {
    const Row* row = row_at(solution, record.times[i]);
    if (row == nullptr || std::isnan(gauge.values[i])) continue;
    result.times.push_back(record.times[i]);
    result.measured.push_back(gauge.values[i]);
    result.computed.push_back(read(*row));
  }
  for (const Row& row : solution.curves) {
    result.curve_times.push_back(row.time);
    result.curve.push_back(read(row));
  }
  if (!result.times.empty() && result.times[0] > 0 && starts_at_zero(gauge, result.measured[0])) {
    result.zero = result.computed[0];
    for (double& value : result.measured) value += result.zero;
    record.notes.push_back(Note::info("gauge-set-late", {{"gauge", gauge.name},
                                                         {"date", result.times[0], Measure::date},
                                                         {"settlement", result.zero, Measure::settlement}}));
  }
  return result;
}

/// A lift is often booked a reading late, so a few may differ.
void check_fill(const Solution& solution, lab::FieldRecord& record) {
  std::size_t count = 0;
  std::vector<std::pair<double, const Row*>> apart;
  for (std::size_t i = 0; i < record.fill.size(); ++i) {
    const Row* row = row_at(solution, record.times[i]);
    if (row == nullptr || std::isnan(record.fill[i])) continue;
    ++count;
    if (std::abs(record.fill[i] - row->fill) > std::max(0.25, 0.1 * row->fill)) apart.emplace_back(record.fill[i], row);
  }
  if (5 * apart.size() <= count) return;
  const auto [measured, row] = apart[apart.size() / 2];
  record.notes.push_back(Note::warning("fill-disagrees", {{"count", apart.size()},
                                                          {"times", count},
                                                          {"date", row->time, Measure::date},
                                                          {"measured", measured, Measure::length},
                                                          {"computed", row->fill, Measure::length}}));
}

}  // namespace

double GaugeOverlay::root_mean_square() const {
  double sum = 0;
  for (std::size_t i = 0; i < times.size(); ++i) sum += square(computed[i] - measured[i]);
  return std::sqrt(sum / static_cast<double>(times.size()));
}

double GaugeOverlay::mean_difference() const {
  double sum = 0;
  for (std::size_t i = 0; i < times.size(); ++i) sum += computed[i] - measured[i];
  return sum / static_cast<double>(times.size());
}

Overlay overlay(const Problem& problem, const Solution& solution, lab::FieldRecord record,
                const SolveOptions& options) {
  std::vector<double> load_changes{0};
  for (const StageResult& stage : solution.stages) load_changes.push_back(stage.end.time);
  const double end = load_changes.back();
  load_changes.pop_back();
  lab::repair_jumps(record, load_changes, infinity);

  Problem gauged = problem;
  gauged.probes.clear();
  gauged.survey = {};
  locate_gauges(problem, record);
  gauged.output_times = record.times;
  const std::size_t late = std::erase_if(gauged.output_times, [&](double time) { return time > end * (1 + 1e-9); });
  std::erase(gauged.output_times, 0);
  if (late > 0)
    record.notes.push_back(Note::warning("readings-after-run", {{"end", end, Measure::date}, {"count", late}}));
  if (gauged.output_times.empty()) {
    record.notes.push_back(Note::warning("no-reading-in-run"));
    return {std::move(record)};
  }
  std::vector<GaugeReader> readers;
  readers.reserve(record.gauges.size());
  for (const Gauge& gauge : record.gauges) {
    const Note lack = lack_of_place(gauge, gauged);
    if (lack) record.notes.push_back(Note::warning("gauge-not-compared").because(lack));
    readers.push_back(lack ? nullptr : place_gauge(gauge, gauged));
  }

  const Solution again = solve(gauged, {.curves = true, .monitor = options.monitor, .distribute = options.distribute});
  if (again.failure) {
    record.notes.push_back(Note::warning("gauges-not-solved"));
    return {std::move(record)};
  }
  std::vector<GaugeOverlay> gauges;
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (!readers[i]) continue;
    if (GaugeOverlay one = compare(record.gauges[i], readers[i], again, record); !one.times.empty())
      gauges.push_back(std::move(one));
  }
  if (problem.fill) check_fill(again, record);
  if (!record.vacuum.empty() || !record.water_level.empty()) record.notes.push_back(Note::info("loading-not-used"));
  return {std::move(record), std::move(gauges)};
}

}  // namespace oedo::studies
