#include "solver/column/linear_system.hpp"

#include "solver/column/both_ends.hpp"

namespace oedo::column {
namespace {

OEDO_VECTORISED void assemble_rows(LinearSystem& system, const Mesh& mesh, const SoilPoints& soil, const Flow& flow,
                                   double rate_factor, ConstValues base_strain) {
  const double radial_finite = flow.radial_finite;
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < base_strain.size(); ++i) {
    const double height = 1 - radial_finite * soil.strain[i];
    const double net = flow.flux[i + 1] - flow.flux[i] + flow.sink[i];
    const double storage = mesh.volume[i] * rate_factor;
    // The derivatives of the residual by the effective stress of the cell before, this cell and the cell after.
    // Effective stress rises with the load and falls with the pressure.
    const double before = height * flow.flux_by_stress_before[i];
    const double after = -height * flow.flux_by_stress_after[i + 1];
    const double own =
        (storage + radial_finite * net) * soil.compressibility[i] -
        height * (flow.flux_by_stress_before[i + 1] - flow.flux_by_stress_after[i] + flow.sink_by_stress[i]);
    system.lower[i] = before - height * flow.conductance[i];
    system.upper[i] = after - height * flow.conductance[i + 1];
    system.diagonal[i] = own + height * (flow.conductance[i] + flow.conductance[i + 1] + flow.sink_conductance[i]);
    system.correction.pressure[i] = storage * (soil.strain[i] - base_strain[i]) - height * net;
    system.per_load.pressure[i] = before + own + after;
  }
}

/// Each row's coupling takes the place of its diagonal.
template <bool WithLoad>
OEDO_VECTORISED void eliminate(LinearSystem& system) {
  const double* __restrict lower = system.lower.data();
  const double* __restrict upper = system.upper.data();
  double* __restrict diagonal = system.diagonal.data();
  double* __restrict x = system.correction.pressure.data();
  double* __restrict y = system.per_load.pressure.data();

  // What a front carries to the next row: that row's neighbour is x - coupling * (the row's own unknown).
  struct Front {
    double coupling = 0;
    double x = 0;
    double y = 0;
  };
  const auto pass = [&](Front& front, std::size_t i, double behind, double ahead) {
    const double inverse = 1 / (diagonal[i] - behind * front.coupling);
    diagonal[i] = front.coupling = ahead * inverse;
    x[i] = front.x = (x[i] - behind * front.x) * inverse;
    if constexpr (WithLoad) y[i] = front.y = (y[i] - behind * front.y) * inverse;
  };
  const auto meet = [&](Front& down, Front& up, std::size_t i) {
    const double inverse = 1 / (diagonal[i] - lower[i] * down.coupling - upper[i] * up.coupling);
    x[i] = (x[i] - lower[i] * down.x - upper[i] * up.x) * inverse;
    if constexpr (WithLoad) y[i] = (y[i] - lower[i] * down.y - upper[i] * up.y) * inverse;
    down = up = {0, x[i], y[i]};
  };
  const auto substitute = [&](Front& front, std::size_t i) {
    x[i] = front.x = x[i] - diagonal[i] * front.x;
    if constexpr (WithLoad) y[i] = front.y = y[i] - diagonal[i] * front.y;
  };
  eliminate_from_both_ends<Front>(
      system.split, system.diagonal.size(), [&](Front& front, std::size_t i) { pass(front, i, lower[i], upper[i]); },
      [&](Front& front, std::size_t i) { pass(front, i, upper[i], lower[i]); }, meet, substitute);
}

}  // namespace

LinearSystem::LinearSystem(std::size_t size, std::size_t finest_first)
    : split(finest_first),
      lower(size),
      diagonal(lower),
      upper(lower),
      correction{lower, lower, lower, lower},
      per_load(correction) {}

void LinearSystem::assemble(const Mesh& mesh, const SoilPoints& soil, const Flow& flow, double rate_factor,
                            ConstValues base_strain) {
  assemble_rows(*this, mesh, soil, flow, rate_factor, base_strain);
}

void LinearSystem::load_unevenly(const Flow& flow, ConstValues changes) {
  for (std::size_t i = 0; i < changes.size(); ++i) {
    per_load.pressure[i] *= changes[i];
    if (i > 0) per_load.pressure[i] += flow.flux_by_stress_before[i] * (changes[i - 1] - changes[i]);
    if (i + 1 < changes.size())
      per_load.pressure[i] -= flow.flux_by_stress_after[i + 1] * (changes[i + 1] - changes[i]);
  }
}

void LinearSystem::solve(bool with_load) {
  if (with_load) {
    eliminate<true>(*this);
  } else {
    eliminate<false>(*this);
  }
}

}  // namespace oedo::column
