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

}  // namespace

void locate_gauges(const Problem& site, lab::FieldRecord& record) {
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
    if (found == nullptr && is_on_centre_line(gauge)) at_main_vertical.push_back(gauge.name);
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

GaugeReader place_gauge(const lab::Gauge& gauge, Problem& site) {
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
  const auto member = pressure ? &PointValues::excess_pressure : &PointValues::settlement;
  return [i = site.probes.size() - 1, member](const Row& row) { return row.probes.at(i).*member; };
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
