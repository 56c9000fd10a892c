#include "studies/gauges.hpp"

#include <cctype>
#include <cmath>

#include "solver/solve.hpp"

namespace oedo::studies {
namespace {

using Kind = lab::Gauge::Kind;

bool is_on_centre_line(const lab::Gauge& gauge) {
  return !gauge.position && (gauge.kind == Kind::plate || (gauge.kind == Kind::offset_plate && gauge.place == 0));
}

bool is_at_surface(const lab::Gauge& gauge) {
  return gauge.kind == Kind::plate || gauge.kind == Kind::offset_plate;
}

/// Whether the name is in the heading, with no letter or digit beside it.
bool is_named_in(const std::string& name, const std::string& heading) {
  const auto is_apart = [&](std::size_t at) {
    return at >= heading.size() || std::isalnum(static_cast<unsigned char>(heading[at])) == 0;
  };
  for (std::size_t at = heading.find(name); at != std::string::npos; at = heading.find(name, at + 1)) {
    if (is_apart(at - 1) && is_apart(at + name.size())) return true;
  }
  return false;
}

/// A reading from before the works shows whether a pressure is the total one. With none, the gauge is left out.
void take_off_hydrostatic(const Problem& site, lab::FieldRecord& record) {
  using enum lab::Gauge::Holds;
  for (lab::Gauge& gauge : record.gauges) {
    if (gauge.kind != Kind::piezometer || (gauge.holds != hydrostatic && gauge.holds != perhaps_hydrostatic)) continue;
    const double still = site.water_unit_weight * std::max(gauge.place - site.water_table, 0.0);
    const bool starts_still = record.times.front() == 0 && std::abs(gauge.values.front() - still) < 3 + 0.2 * still;
    if (gauge.holds == perhaps_hydrostatic && !(starts_still && still > 5)) {
      record.notes.push_back(Note::warning("pressure-unsaid", {{"gauge", gauge.name}, {"depth", gauge.place}}));
      continue;
    }
    for (double& value : gauge.values) value -= still;
    gauge.holds = sinking;
    record.notes.push_back(
        Note::info("hydrostatic-taken-off", {{"gauge", gauge.name}, {"pressure", still, Measure::stress}}));
  }
  std::erase_if(record.gauges, [](const lab::Gauge& gauge) { return gauge.holds == perhaps_hydrostatic; });
  if (!record.gauges.empty() && std::ranges::none_of(record.gauges, &lab::Gauge::has_readings))
    throw Refusal(record.notes.back());
}

}  // namespace

void locate_gauges(const Problem& site, lab::FieldRecord& record) {
  take_off_hydrostatic(site, record);
  std::vector<std::string> located;
  std::vector<std::string> at_main_vertical;
  for (lab::Gauge& gauge : record.gauges) {
    const NamedPoint* found = nullptr;
    for (const NamedPoint& point : site.survey.points) {
      if (is_named_in(point.name, gauge.name) && (found == nullptr || point.name.size() > found->name.size()))
        found = &point;
    }
    if (found != nullptr) located.push_back(gauge.name);
    if (found != nullptr && found->position != site.position) gauge.position = found->position;
    if (found == nullptr && !gauge.position && is_on_centre_line(gauge) && gauge.has_readings())
      at_main_vertical.push_back(gauge.name);
  }
  if (!located.empty() || !site.loads.empty())
    std::erase_if(record.notes, [](const Note& note) { return note.code == "plates-on-centre-line"; });
  if (!located.empty()) record.notes.push_back(Note::info("gauges-at-points", {{"gauges", located}}));
  if (!at_main_vertical.empty() &&
      (!site.loads.empty() || !site.plan.boreholes.empty() || !site.survey.points.empty())) {
    record.notes.push_back((at_main_vertical.size() > 1 ? Note::warning : Note::info)(
        "plates-at-main-vertical", {{"gauges", at_main_vertical},
                                    {"x", site.position.x, Measure::length},
                                    {"y", site.position.y, Measure::length}}));
  }
}

Note lack_of_place(const lab::Gauge& gauge, const Problem& site) {
  if (is_on_centre_line(gauge)) return {};
  const Fact name{"gauge", gauge.name};
  if (is_at_surface(gauge)) return site.varies_in_plan() ? Note() : Note::error("gauge-off-wide-fill", {name});
  if (gauge.position) return Note::error("buried-gauge-at-point", {name});
  return gauge.place > site.height()
             ? Note::error("gauge-below-ground", {name, {"depth", site.height(), Measure::length}})
             : Note();
}

GaugeReader place_gauge(const lab::Gauge& gauge, Problem& site, bool if_unsure) {
  if (is_on_centre_line(gauge)) return &Row::settlement;
  if (is_at_surface(gauge)) {
    if (site.engine == Engine::column) {
      site.survey.points.push_back({gauge.position.value_or(site.position + PlanPoint{gauge.place})});
    } else {
      site.survey.offsets.push_back(std::abs(gauge.place));
    }
    return [i = site.survey.named() - 1](const Row& row) { return row.verticals.at(i); };
  }
  const bool pressure = gauge.kind == Kind::piezometer;
  site.probes.push_back({gauge.place, pressure ? site.transducer().radius : std::nullopt});
  const bool sinks =
      gauge.holds == lab::Gauge::Holds::perhaps_sinking ? if_unsure : gauge.holds == lab::Gauge::Holds::sinking;
  return [i = site.probes.size() - 1, pressure, water = sinks ? site.water_unit_weight : 0](const Row& row) {
    const PointValues& point = row.probes.at(i);
    return pressure ? point.excess_pressure + water * point.settlement : point.settlement;
  };
}

void lead_with_governing_plate(Problem site, lab::FieldRecord& record) {
  if (std::ranges::none_of(record.gauges, [](const lab::Gauge& gauge) { return gauge.position.has_value(); })) return;
  site.survey = {};
  site.tolerance = 1e-3;
  site.output_times = {record.times.back()};
  std::vector<std::pair<std::size_t, GaugeReader>> plates;
  for (std::size_t i = 0; i < record.gauges.size(); ++i) {
    if (record.gauges[i].kind == Kind::plate) plates.emplace_back(i, place_gauge(record.gauges[i], site));
  }
  if (plates.size() < 2) return;
  const Solution solution = solve(site);
  const Row& now = solution.history.empty() ? solution.initial : solution.history.front();
  const auto to_come = [&](const auto& plate) { return plate.second(solution.stages.back().end) - plate.second(now); };
  const auto first = record.gauges.begin() + static_cast<long>(std::ranges::max_element(plates, {}, to_come)->first);
  std::rotate(record.gauges.begin(), first, first + 1);
  record.notes.push_back(Note::info("governing-plate", {{"gauge", record.gauges.front().name}}));
}

bool starts_at_zero(const lab::Gauge& gauge, double first_reading) {
  return gauge.kind != Kind::piezometer && std::abs(first_reading) <= 0.002;
}

}  // namespace oedo::studies
