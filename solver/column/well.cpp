#include "solver/column/well.hpp"

#include <array>

#include "solver/column/both_ends.hpp"

namespace oedo::column {
namespace {

OEDO_VECTORISED void assemble_rows(Well& well, const Flow& flow, const ConstState& state, LinearSystem& system) {
  const std::size_t size = well.own.size();
  const double vacuum = state.vacuum[0];
  Array& balance = system.correction.well;
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < size; ++i) {
    well.lower[i] = -well.across[i];
    well.upper[i] = -well.across[i + 1];
    well.diagonal[i] = well.own[i] + flow.drain_conductance[i];
    well.by_pressure[i] = flow.drain_by_stress[i] - flow.drain_conductance[i];
    well.by_stress_reduction[i] = system.per_load.well[i] = flow.drain_by_stress[i];
    balance[i] = flow.drain_conductance[i] * (state.pressure[i] - flow.drain_pressure[i]) -
                 well.to_top[i] * (state.well[i] + vacuum) - well.to_base[i] * state.well[i];
  }
  OEDO_INDEPENDENT
  for (std::size_t i = 1; i < size; ++i) balance[i] += well.across[i] * (state.well[i - 1] - state.well[i]);
  OEDO_INDEPENDENT
  for (std::size_t i = 1; i < size; ++i) balance[i - 1] -= well.across[i] * (state.well[i - 1] - state.well[i]);
}

using Pair = Well::Pair;
using Square = Well::Square;

Pair operator*(const Square& m, Pair x) {
  return {m.by_soil.soil * x.soil + m.by_drain.soil * x.drain, m.by_soil.drain * x.soil + m.by_drain.drain * x.drain};
}
Pair operator*(Pair a, Pair b) {
  return {a.soil * b.soil, a.drain * b.drain};
}
Pair operator*(Pair a, double factor) {
  return {a.soil * factor, a.drain * factor};
}
Pair operator-(Pair a, Pair b) {
  return {a.soil - b.soil, a.drain - b.drain};
}

Square inverse(const Square& m) {
  const double scale = 1 / (m.by_soil.soil * m.by_drain.drain - m.by_drain.soil * m.by_soil.drain);
  return {Pair{m.by_drain.drain, -m.by_soil.drain} * scale, Pair{-m.by_drain.soil, m.by_soil.soil} * scale};
}

template <std::size_t Sides>
OEDO_VECTORISED void eliminate(Well& well, const Flow& flow, LinearSystem& system) {
  const std::array changes{&system.correction, &system.per_load};
  const auto get = [&](std::size_t side, std::size_t i) {
    return Pair{changes[side]->pressure[i], changes[side]->well[i]};
  };
  const auto put = [&](std::size_t side, std::size_t i, Pair x) {
    changes[side]->pressure[i] = x.soil;
    changes[side]->well[i] = x.drain;
  };
  const auto lower = [&](std::size_t i) { return Pair{system.lower[i], well.lower[i]}; };
  const auto upper = [&](std::size_t i) { return Pair{system.upper[i], well.upper[i]}; };

  // What a front carries to the next cell: that cell's neighbour is x - coupling * (the cell's own unknowns).
  struct Front {
    Square coupling{};
    std::array<Pair, Sides> x{};
  };
  const auto reduced = [&](const Square& block, Pair behind, const Front& front) {
    return Square{block.by_soil - behind * front.coupling.by_soil, block.by_drain - behind * front.coupling.by_drain};
  };
  const auto block = [&](std::size_t i) {
    return Square{{system.diagonal[i], well.by_pressure[i]}, {-flow.drain_conductance[i], well.diagonal[i]}};
  };
  const auto pass = [&](Front& front, std::size_t i, Pair behind, Pair ahead) {
    const Square inverted = inverse(reduced(block(i), behind, front));
    well.couplings[i] = front.coupling = {inverted.by_soil * ahead.soil, inverted.by_drain * ahead.drain};
    for (std::size_t side = 0; side < Sides; ++side)
      put(side, i, front.x[side] = inverted * (get(side, i) - behind * front.x[side]));
  };
  const auto substitute = [&](Front& front, std::size_t i) {
    for (std::size_t side = 0; side < Sides; ++side)
      put(side, i, front.x[side] = get(side, i) - well.couplings[i] * front.x[side]);
  };
  const auto meet = [&](Front& down, Front& up, std::size_t i) {
    const Square inverted = inverse(reduced(reduced(block(i), lower(i), down), upper(i), up));
    for (std::size_t side = 0; side < Sides; ++side)
      put(side, i,
          down.x[side] = up.x[side] = inverted * (get(side, i) - lower(i) * down.x[side] - upper(i) * up.x[side]));
  };
  eliminate_from_both_ends<Front>(
      system.split, system.diagonal.size(), [&](Front& front, std::size_t i) { pass(front, i, lower(i), upper(i)); },
      [&](Front& front, std::size_t i) { pass(front, i, upper(i), lower(i)); }, meet, substitute);
}

}  // namespace

Well::Well(const Problem& problem, const Mesh& mesh) : across(mesh.size() + 1), couplings(mesh.size()) {
  for (Array* array : {&to_top, &to_base, &own, &lower, &diagonal, &upper, &by_pressure, &by_stress_reduction})
    array->resize(mesh.size());
  const double conductivity = problem.drain->discharge_capacity /
                              (problem.water_unit_weight * problem.drain->cell.soil_area() * problem.height());
  for (const Level& level : mesh.levels) {
    const Cells cells = level.cells;
    std::size_t first = cells.first;
    while (first < cells.end() && mesh.drain[first] == 0) ++first;  // Past a sealed top, which the water flows through.
    for (std::size_t i = first; i < cells.end() && mesh.drain[i] > 0; ++i) {
      if (i == first) to_top[i] = conductivity / mesh.places[i].depth;
      if (i > first) across[i] = conductivity / (mesh.below_centre[i - 1] + mesh.above_centre[i]);
      if (i + 1 == cells.end() && problem.bottom_drains()) to_base[i] = conductivity / mesh.below_centre[i];
    }
  }
  for (std::size_t i = 0; i < mesh.size(); ++i)
    own[i] = mesh.drain[i] > 0 ? across[i] + across[i + 1] + to_top[i] + to_base[i] : 1;
}

void Well::assemble(const Flow& flow, const Site* site, const ConstState& state, LinearSystem& system) {
  assemble_rows(*this, flow, state, system);
  for (std::size_t i = 0; site != nullptr && i < own.size(); ++i) {
    system.per_load.well[i] *= site->by_settlement()[i];
    if (!site->is_held(i) || across[i] + to_top[i] == 0) continue;
    // In a drained layer the drain has the layer's pressure.
    lower[i] = upper[i] = by_stress_reduction[i] = system.per_load.well[i] = 0;
    diagonal[i] = 1;
    by_pressure[i] = -1;
    system.correction.well[i] = state.pressure[i] - flow.drain_pressure[i];
  }
}

void Well::solve(LinearSystem& system, const Flow& flow, bool with_load) {
  if (with_load) {
    eliminate<2>(*this, flow, system);
  } else {
    eliminate<1>(*this, flow, system);
  }
}

}  // namespace oedo::column
