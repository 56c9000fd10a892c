#include "studies/overlay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lab/field/jumps.hpp"
#include "studies/gauges.hpp"
#include "text/format.hpp"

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
    record.notes.push_back(fmt::format(
        R"("{}" reads about zero on day {:g}, and is taken to have been set then. The {} computed by then is added to its readings.)",
        gauge.name, result.times[0] / day, format_length(result.zero)));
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
  record.warn(
      fmt::format("The fill in the readings is not the case's at {} of {} times: on day {:g} it is {:.2f} m, against "
                  "{:.2f} m. The curves are for the case's. Check its stages, and ⟦--start⟧.",
                  apart.size(), count, row->time / day, measured, row->fill));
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
  gauged.offsets.clear();
  gauged.output_times = record.times;
  const std::size_t late = std::erase_if(gauged.output_times, [&](double time) { return time > end * (1 + 1e-9); });
  std::erase(gauged.output_times, 0);
  if (late > 0) {
    record.warn(
        fmt::format("The case ends on day {:g}, and later readings ({}) are not compared. Lengthen its last stage.",
                    end / day, late));
  }
  if (gauged.output_times.empty()) {
    record.warn("No reading falls after the start of the run and before its end, so none is compared.");
    return {std::move(record)};
  }
  std::vector<GaugeReader> readers;
  readers.reserve(record.gauges.size());
  for (const Gauge& gauge : record.gauges) {
    const std::string lack = lack_of_place(gauge, gauged);
    if (!lack.empty()) record.warn(fmt::format(R"("{}" {}, and is not compared.)", gauge.name, lack));
    readers.push_back(lack.empty() ? place_gauge(gauge, gauged) : nullptr);
  }

  const Solution again = solve(gauged, {.curves = true, .monitor = options.monitor});
  if (again.failure) {
    record.warn("The solve at the places of the gauges did not finish, so no reading is compared.");
    return {std::move(record)};
  }
  std::vector<GaugeOverlay> gauges;
  for (std::size_t i = 0; i < readers.size(); ++i) {
    if (!readers[i]) continue;
    if (GaugeOverlay one = compare(record.gauges[i], readers[i], again, record); !one.times.empty())
      gauges.push_back(std::move(one));
  }
  if (problem.fill) check_fill(again, record);
  return {std::move(record), std::move(gauges)};
}

}  // namespace oedo::studies
