#include "solver/column/linear_system.hpp"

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

/// Gaussian elimination from both ends toward the middle. Each half is a chain of dependent divisions, and the
/// processor overlaps the two.
template <bool WithLoad>
OEDO_VECTORISED void eliminate(LinearSystem& system) {
  double* __restrict lower = system.lower.data();
  double* __restrict upper = system.upper.data();
  const double* __restrict diagonal = system.diagonal.data();
  double* __restrict x = system.correction.pressure.data();
  double* __restrict y = system.per_load.pressure.data();

  // What a front carries to the next row: that row's neighbour is x - coupling * (the row's own unknown).
  struct Front {
    double coupling = 0;
    double x = 0;
    double y = 0;
  };
  const auto pass = [&](Front& front, std::size_t i, double behind, double& ahead) {
    const double inverse = 1 / (diagonal[i] - behind * front.coupling);
    ahead = front.coupling = ahead * inverse;
    x[i] = front.x = (x[i] - behind * front.x) * inverse;
    if constexpr (WithLoad) y[i] = front.y = (y[i] - behind * front.y) * inverse;
  };
  const auto substitute = [&](Front& front, std::size_t i, double coupling) {
    x[i] = front.x = x[i] - coupling * front.x;
    if constexpr (WithLoad) y[i] = front.y = y[i] - coupling * front.y;
  };

  const std::size_t last = system.diagonal.size() - 1;
  const std::size_t pairs = last / 2;
  const std::size_t middle = last - pairs;
  Front down;
  Front up;
  for (std::size_t i = 0; i < pairs; ++i) {
    pass(down, i, lower[i], upper[i]);
    pass(up, last - i, upper[last - i], lower[last - i]);
  }
  if (middle > pairs) pass(down, pairs, lower[pairs], upper[pairs]);

  const double inverse = 1 / (diagonal[middle] - lower[middle] * down.coupling - upper[middle] * up.coupling);
  x[middle] = (x[middle] - lower[middle] * down.x - upper[middle] * up.x) * inverse;
  if constexpr (WithLoad) y[middle] = (y[middle] - lower[middle] * down.y - upper[middle] * up.y) * inverse;

  down = up = {0, x[middle], y[middle]};
  if (middle > pairs) substitute(down, pairs, upper[pairs]);
  for (std::size_t i = pairs; i-- > 0;) {
    substitute(down, i, upper[i]);
    substitute(up, last - i, lower[last - i]);
  }
}

}  // namespace

LinearSystem::LinearSystem(std::size_t size)
    : lower(size), diagonal(size), upper(size), correction{lower, lower, lower, lower}, per_load(correction) {}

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
