#include <fmt/core.h>

#include <cmath>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// A diameter, with the words that say where it came from.
struct Diameter {
  double value;
  std::string origin;
};

/// The circle with the area that one drain serves.
Diameter read_cell(Section& body, Section& drain, bool central) {
  if (!central || !drain.has(key::spacing)) return {body.number(key::diameter), body.quote(key::diameter)};
  if (body.has(key::diameter))
    drain.refuse(key::spacing, fmt::format("cannot stand with {}. Remove one of them.", body.quote(key::diameter)));
  const double area = square(drain.number(key::spacing)) * (drain.choice(key::pattern) == 0 ? 1 : std::sqrt(3) / 2);
  const double value = 2 * std::sqrt(area / pi);
  return {value, fmt::format("the cell's diameter of {} (from {})", format_length(value), drain.quote(key::spacing))};
}

void read_central_drain(Section& section, const Diameter& outer, const Problem& problem, Drain& drain) {
  // A band acts as the circle with its perimeter.
  const bool band = section.one_of({&key::drain_diameter, &key::band_width}) == &key::band_width;
  const double inner = band ? 2 * (section.number(key::band_width) + section.number(key::band_thickness)) / pi
                            : section.number(key::drain_diameter);
  if (inner * 1.01 > outer.value) {
    section.refuse(band ? key::band_width : key::drain_diameter,
                   fmt::format("must {}be below {}, by at least 1 %.", band ? "make the drain " : "", outer.origin));
  }
  drain.cell = {inner / 2, outer.value / 2};

  if (section.has(key::smear_diameter) || section.has(key::smear_ratio) || section.has(key::smear_softness)) {
    const double smear = section.number(key::smear_diameter);
    if (smear > outer.value * (1 + 1e-9))
      section.refuse(key::smear_diameter, fmt::format("must not be above {}.", outer.origin));
    if (smear < inner * (1 - 1e-9))
      section.refuse(
          key::smear_diameter,
          fmt::format("must not be below the drain's diameter of {}, which it includes.", format_length(inner)));
    // A zone that differs from the drain or the cell only by rounding is exactly that.
    drain.cell.smear_radius =
        smear > outer.value * (1 - 1e-9) ? outer.value / 2 : (smear < inner * (1 + 1e-9) ? inner : smear) / 2;
    drain.cell.smear_softness = section.optional_number(key::smear_softness).value_or(1);
    if (section.has(key::smear_softness)) section.default_to(key::smear_ratio, "1");
    if (drain.cell.smear_softness != 1 && drain.strain == RadialStrain::equal) {
      section.refuse(key::smear_softness,
                     R"(cannot act under equal strain, where every radius compresses alike. Set strain = "free".)");
    }
    drain.cell.smear_ratio = section.number(key::smear_ratio);
  }
  drain.discharge_capacity = section.optional_number(key::discharge_capacity).value_or(infinity);
  const double height = heights_of(problem).high;
  const double length = section.optional_number(key::drain_length).value_or(height);
  if (length > height * (1 + 1e-9)) {
    section.refuse(key::drain_length,
                   fmt::format("is more than the {} of soil. Remove it for a drain that reaches the base.",
                               format_length(height)));
  }
  if (length < height * (1 - 1e-9)) drain.length = length;
}

void read_drain_on_site(Section& section, Problem& problem, Drain& drain) {
  drain.installed = section.optional_number(key::installed).value_or(0);
  drain.vacuum_at_tip = section.optional_number(key::vacuum_at_tip).value_or(1);
  drain.top = section.optional_number(key::drain_top).value_or(0);
  if (const double tip = std::min(drain.length, heights_of(problem).low); drain.top >= tip * (1 - 1e-6))
    section.refuse(key::drain_top,
                   fmt::format("must be above the drain's tip, at {}. Both are depths.", format_length(tip)));
  if (!section.has(key::drain_zone)) return;
  Section zone = section.section(key::drain_zone, key::of_outline);
  const Key* shape = zone.one_of({&key::size, &key::radius, &key::corners, &key::between});
  if (shape == nullptr) zone.refuse_section("has no shape. Add a size, a radius, corners or between.");
  problem.plan.drain_zones = {read_shape(zone, *shape)};
}

void warn_of_drained_layers(Section& section, const Drain& drain, const Problem& problem) {
  double top = 0;
  std::vector<std::size_t> pierced;
  for (std::size_t i = 0; i < problem.layers.size(); top += problem.layers[i++].thickness) {
    if (problem.layers[i].head != 0 && top < drain.length) pierced.push_back(i + 1);
  }
  if (!pierced.empty() && drain.discharge_capacity == infinity)
    section.note(key::discharge_capacity, Note::warning("drain-ignores-head", {{"layers", pierced}}));
}

}  // namespace

void read_drain(Section& root, Section& body, Problem& problem) {
  if (!root.has(key::drain)) {
    if (problem.drainage != Drainage::none || problem.has_drained_layer()) return;
    body.refuse(key::drainage,
                R"(leaves the water no way out. Open a face ("top", "bottom" or "both"), or add a [drain].)");
  }
  Section section = root.section(key::drain, key::of_drain);
  section.choice(key::position);
  const bool central = !section.is_word(key::position, "rim");
  const Diameter outer = read_cell(body, section, central);
  problem.diameter = outer.value;
  if (problem.engine == Engine::axisymmetric) section.default_to(key::radial_strain, "free");
  Drain drain{.cell = {0, outer.value / 2}, .strain = section.choice_as<RadialStrain>(key::radial_strain)};
  if (central) read_central_drain(section, outer, problem, drain);
  for (const Key* key : {&key::installed, &key::drain_top, &key::vacuum_at_tip, &key::drain_zone}) {
    if (section.has(*key) && !root.has(key::ground))
      section.refuse(*key, "is for a [ground]. A specimen's drain works from the start, and over its whole length.");
  }
  read_drain_on_site(section, problem, drain);
  warn_of_drained_layers(section, drain, problem);
  section.finish(central ? "without the key that it goes with" : R"(with position = "rim")");
  problem.drain = drain;
}

}  // namespace oedo
