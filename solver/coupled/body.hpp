#pragma once

#include "solver/coupled/elements.hpp"
#include "solver/discretisation.hpp"

namespace oedo::coupled {

/// The parts of one process's state. A load is the total stress on the top less the initial one, and less the fill.
template <class Number>
struct State {
  using Particle = std::conditional_t<std::is_const_v<Number>, const solid::Particle, solid::Particle>;
  static constexpr std::size_t width = sizeof(Particle) / sizeof(double);
  static std::size_t size(const Elements& elements) {
    return 4 + elements.unknowns.size() + width * elements.points.size();
  }

  State(const Elements& elements, std::span<Number> all)
      : load(all[0]),
        vacuum(all[1]),
        fill(all[2]),
        expelled(all[3]),
        nodes(all.subspan(4, elements.unknowns.size())),
        particles(reinterpret_cast<Particle*>(all.data() + 4 + nodes.size()), elements.points.size()) {}

  Number& load;
  Number& vacuum;
  Number& fill;
  Number& expelled;  ///< Over Body::volume.
  std::span<Number> nodes;
  std::span<Particle> particles;
};
using ConstState = State<const double>;

/// The soil on its mesh.
struct Body {
  Body(const Problem& problem, const SolveOptions& options, std::size_t cells, std::size_t refinement);

  [[nodiscard]] std::size_t layer_of(std::size_t point) const {
    return layout.depths.of_cell[elements->points[point].row].layer;
  }

  InitialState initial;
  Layout layout;
  double height;
  double area;    ///< Of the top, or of the base of a round fill; per radian.
  double volume;  ///< Under that.
  double pressure_scale;
  std::unique_ptr<Elements> elements;
  std::vector<solid::Place> places;
};

}  // namespace oedo::coupled
