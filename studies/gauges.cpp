#include "studies/gauges.hpp"

#include <cmath>

namespace oedo::studies {
namespace {

using Kind = lab::Gauge::Kind;

bool is_on_centre_line(const lab::Gauge& gauge) {
  return gauge.kind == Kind::plate || (gauge.kind == Kind::offset_plate && gauge.place == 0);
}

}  // namespace

Note lack_of_place(const lab::Gauge& gauge, const Problem& site) {
  if (is_on_centre_line(gauge)) return {};
  const Fact name{"gauge", gauge.name};
  if (gauge.kind == Kind::offset_plate)
    return site.has_finite_fill() ? Note() : Note::error("gauge-off-wide-fill", {name});
  return gauge.place > site.height()
             ? Note::error("gauge-below-ground", {name, {"depth", site.height(), Measure::length}})
             : Note();
}

GaugeReader place_gauge(const lab::Gauge& gauge, Problem& site) {
  if (is_on_centre_line(gauge)) return &Row::settlement;
  if (gauge.kind == Kind::offset_plate) {
    site.offsets.push_back(std::abs(gauge.place));
    return [i = site.offsets.size() - 1](const Row& row) { return row.verticals.at(i); };
  }
  const bool pressure = gauge.kind == Kind::piezometer;
  site.probes.push_back({gauge.place, pressure ? site.transducer().radius : std::nullopt});
  const auto member = pressure ? &PointValues::excess_pressure : &PointValues::settlement;
  return [i = site.probes.size() - 1, member](const Row& row) { return row.probes.at(i).*member; };
}

bool starts_at_zero(const lab::Gauge& gauge, double first_reading) {
  return gauge.kind != Kind::piezometer && std::abs(first_reading) <= 0.002;
}

}  // namespace oedo::studies
