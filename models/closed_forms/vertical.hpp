#pragma once

// Exact solutions for vertical flow. With H the drainage path, `depth` is the distance from the drained face over H,
// and the time factor is cv t / H^2.
namespace oedo::closed_form {

/// Terzaghi's mean degree of consolidation after an instant load.
double terzaghi_degree(double time_factor);

/// Terzaghi's excess pressure, as a fraction of the load.
double terzaghi_pressure(double depth, double time_factor);

/// Davis and Raymond's excess pressure as a fraction of the load, for a normally consolidated soil in small strain
/// whose permeability falls in inverse proportion to stress. Its settlement follows terzaghi_degree.
double davis_raymond_pressure(double depth, double time_factor, double final_over_initial_stress);

/// Strain in a linear soil from the start of a CRS test, in units of rate * H^2 / cv (Wissa et al. 1971).
double wissa_strain(double depth, double time_factor);

}  // namespace oedo::closed_form
