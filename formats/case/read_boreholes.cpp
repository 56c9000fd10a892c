#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::vector<double> read_thicknesses(Section& section, const Problem& problem) {
  std::vector<double> bottoms(problem.layers.size(), NAN);
  for (const Section::Named& given : section.named_numbers(key::bottoms)) {
    double& bottom = bottoms[layer_named(section, key::bottoms, given.name, problem)];
    if (!std::isnan(bottom))
      section.refuse(key::bottoms, "gives one layer twice, by its name and by its number. Remove one.");
    bottom = given.value;
  }
  std::vector<double> thicknesses;
  double top = 0;
  for (std::size_t i = 0; i < bottoms.size(); top = bottoms[i++]) {
    const std::string layer = quoted_layer(problem, i);
    if (std::isnan(bottoms[i])) {
      section.refuse(key::bottoms,
                     fmt::format(R"(lacks the layer {0}. Every borehole lists every layer. If it is absent here, )"
                                 R"(add {0} = "{1}", which gives it no thickness.)",
                                 layer, format_length(top)));
    }
    if (bottoms[i] < top - 1e-9) {
      section.refuse(
          key::bottoms,
          fmt::format(
              "puts the bottom of {} above its top, at {}. Give depths, not thicknesses. "
              "The layers lie in the same order everywhere, so a soil that occurs at two levels needs two layers.",
              layer, format_length(top)));
    }
    thicknesses.push_back(bottoms[i] > top + 1e-9 ? bottoms[i] - top : 0);
  }
  if (top <= 0) section.refuse(key::bottoms, "gives the ground no thickness.");
  return thicknesses;
}

}  // namespace

Range heights_of(const Problem& problem) {
  if (problem.plan.boreholes.empty()) return {problem.height(), problem.height()};
  Range depths{infinity, 0};
  for (const Borehole& borehole : problem.plan.boreholes) {
    const double height = std::accumulate(borehole.thicknesses.begin(), borehole.thicknesses.end(), 0.0);
    depths = joined(depths, {height, height});
  }
  return depths;
}

void read_boreholes(Section& root, std::vector<Section>& layers, Problem& problem) {
  root.limit(key::borehole, most_boreholes);
  std::vector<Borehole>& boreholes = problem.plan.boreholes;
  for (Section& section : root.sections(key::borehole, key::of_borehole)) {
    Borehole borehole{fmt::format("BH{}", boreholes.size() + 1), read_place(section, key::borehole_position),
                      read_thicknesses(section, problem)};
    if (section.has(key::borehole_name))
      borehole.name = read_name(section, key::borehole_name, transformed(boreholes, &Borehole::name), key::borehole);
    for (const Borehole& other : boreholes) {
      if ((other.position - borehole.position).length() < key::any_width.low)
        section.refuse(key::borehole_position, fmt::format("is that of {} too. Move one, or remove it.", other.name));
    }
    boreholes.push_back(std::move(borehole));
  }
  problem.plan.drained = transformed(problem.layers, &Layer::drained);
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (layers[i].has(key::thickness)) layers[i].refuse(key::thickness, "is given by the boreholes. Remove it.");
    double mean = 0;
    for (const Borehole& borehole : boreholes) mean += borehole.thicknesses[i] / static_cast<double>(boreholes.size());
    if (mean == 0) layers[i].refuse_section("has no thickness in any borehole. Remove it, or correct their bottoms.");
    problem.layers[i].change([mean](Layer& layer) { layer.thickness = mean; });
  }
}

}  // namespace oedo
