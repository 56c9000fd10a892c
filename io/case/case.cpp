#include "io/case/case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/case/keys.hpp"
#include "io/case/readers.hpp"
#include "io/format.hpp"

namespace oedo {
namespace {

constexpr std::size_t largest_case_file = std::size_t{16} << 20;

void read_drain(Section& root, Section& body, Case& result) {
  Problem& problem = result.problem;
  if (!root.has(key::drain)) {
    if (problem.drainage != Drainage::none) return;
    body.refuse(key::drainage,
                R"(leaves the water no way out. Open a face ("top", "bottom" or "both"), or add a [drain].)");
  }
  Section section = root.section(key::drain, key::of_drain);
  section.choice<int>(key::position);
  const double outer = body.number(key::diameter);
  const double inner = section.number(key::drain_diameter);
  if (inner * 1.01 > outer) {
    section.refuse(key::drain_diameter, fmt::format("must be below {}, by at least 1 %.", body.quote(key::diameter)));
  }
  problem.drain = {.cell = {inner / 2, outer / 2}, .strain = section.choice<RadialStrain>(key::radial_strain)};
  if (problem.free_strain() && problem.drainage != Drainage::none) {
    section.refuse(key::radial_strain,
                   fmt::format(R"(cannot be solved with {}: the column engine has free strain for radial flow alone. )"
                               R"(Set strain = "equal", or drainage = "none".)",
                               body.quote(key::drainage)));
  }
}

void read_solver(Section solver, Problem& problem) {
  solver.choice<int>(key::engine);
  problem.kinematics = solver.choice<Kinematics>(key::kinematics);
  problem.tolerance = solver.number(key::tolerance);
}

void read_output_times(Section& output, Problem& problem) {
  problem.output_times = output.numbers(key::times);
  const std::vector<double>& times = problem.output_times;
  if (const auto at = std::adjacent_find(times.begin(), times.end(), std::greater_equal<>()); at != times.end()) {
    output.refuse(key::times,
                  fmt::format("must rise, but {} follows {}. Times count from the start of the run, not of a stage.",
                              format_time(at[1]), format_time(at[0])));
  }
  double longest = 0;
  for (const Stage& stage : problem.stages) longest += stage.duration;
  if (times.back() > longest * (1 + same_time)) {
    output.refuse(key::times,
                  fmt::format("goes on to {}, but the last stage ends at {}. Remove the later times (or all of them, "
                              "with --set output.times=), or lengthen a stage.",
                              format_time(times.back()), format_time(longest)));
  }
}

void read_output(Section output, Case& result) {
  Problem& problem = result.problem;
  if (output.has(key::times)) read_output_times(output, problem);
  if (problem.drain && output.has(key::radii)) {
    const UnitCell& cell = problem.drain->cell;
    for (const double radius : output.numbers(key::radii)) {
      if (!Range{cell.drain_radius * (1 - 1e-9), cell.outer_radius * (1 + 1e-9)}.contains(radius)) {
        output.refuse(key::radii, fmt::format("must lie in the soil, from {} to {} from the axis.",
                                              format_length(cell.drain_radius), format_length(cell.outer_radius)));
      }
      problem.probes.push_back({problem.transducer().depth, std::clamp(radius, cell.drain_radius, cell.outer_radius)});
      result.probe_names.push_back("r = " + format_length(radius));
    }
  }
  output.finish("without a [drain]");
}

}  // namespace

Case read_case(const Text& text, const std::vector<std::string>& settings) {
  toml::table document = parse_document(text, settings);
  Section::Source source{text.name};
  if (!text.assumption.empty()) source.warnings.push_back(text.assumption);
  Section root(source, document, "", key::of_case);

  Case result;
  Problem& problem = result.problem;
  result.title = root.has(key::title) ? root.text(key::title) : std::filesystem::path(text.name).stem().string();
  Section specimen = root.section(key::specimen, key::of_specimen);
  const double height = specimen.number(key::height);
  result.diameter = specimen.optional_number(key::diameter);
  problem.drainage = specimen.choice<Drainage>(key::drainage);
  problem.initial_stress = specimen.number(key::initial_stress);
  problem.water_unit_weight = specimen.number(key::water_unit_weight);

  Section soil = root.section(key::soil, soil_keys(key::of_soil));
  problem.layers.push_back(read_soil(soil, problem));
  problem.layers.back().thickness = height;
  if (problem.initial_stress == 0 && problem.layers.front().compression->traits().logarithmic) {
    specimen.refuse(key::initial_stress, fmt::format(R"(must be above 0 for {}, which is logarithmic in stress. )"
                                                     R"(Give the seating load, such as "5 kPa".)",
                                                     soil.quote(key::model)));
  }

  read_drain(root, specimen, result);
  read_stages(root, result);
  read_solver(root.optional_section(key::solver, key::of_solver), problem);
  read_output(root.optional_section(key::output, key::of_output), result);
  result.resolved = write_document(document);
  result.warnings = std::move(source.warnings);
  return result;
}

Text read_case_text(const std::filesystem::path& path) {
  const std::string name = path.string();
  // A file's name need not be UTF-8, but everything that it is written into must be.
  return decode_text(is_utf8(name) ? name : "case file", read_bytes(path, largest_case_file));
}

}  // namespace oedo
