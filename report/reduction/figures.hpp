#pragma once

#include "report/reduction/reduction.hpp"
#include "report/series.hpp"

// What the figures of a reduction share.
namespace oedo::report {

inline const Axis log_stress{.label = with_unit("Effective stress σ′", unit::kPa), .logarithmic = true};
inline const Axis strain_axis{.label = with_unit("Strain", unit::percent), .downward = true};
inline const Label pressure_ratio_label = with_unit("u_{b} / σ_{v}", unit::percent);
inline const Axis void_ratio_axis{.label = "Void ratio e"};
inline const Axis mv_axis{.label = with_unit("m_{v}", unit::m2_per_MN), .logarithmic = true};
Axis permeability_axis(const lab::Reduction& test);
Axis cv_axis(const lab::Reduction& test);
/// Of Cα, or without a void ratio of its counterpart in strain.
Axis creep_axis(const lab::Reduction& test);

/// A value in m, s and kPa, in the unit of an axis.
inline double on(const Axis& axis, double value) {
  return value / axis.label.unit.si.size;
}

inline void lift_pen(Series& series) {
  if (!series.x.empty()) add_point(series, NAN, NAN);
}

/// The void ratio at this strain; or, if that is not known, the strain in per cent.
inline double state_at(const lab::Reduction& test, double strain) {
  return test.specimen.void_ratio ? test.specimen.void_ratio_at(strain) : 100 * strain;
}

/// The readings as points, under the lines of a construction. `step`, counted from 1, is that of a time curve.
Plot draw_sketch(Plot plot, const lab::Sketch& sketch, std::size_t step = 0);
/// Writes these lines in the corner of the plot that has the least in it.
void write_in_corner(Plot& plot, const Phrases& lines);
/// Turns the plots of k against state_at() on their side, and writes Ck on them.
Figure against_permeability(const lab::Reduction& test, Figure figure);
/// Adds a plot whose last series has the values in doubt, without its empty series; or nothing if all are empty.
void add_plot(Figure& figure, Plot plot);

// A figure that the test cannot give has no plots.
/// The compression curve, and the constructions for the preconsolidation pressure.
std::vector<Figure> curve_figures(const lab::Reduction& test);
/// A figure for each construction on a time curve, with a plot for each step while `steps_left` lasts.
std::vector<Figure> step_figures(const lab::Reduction& test, std::size_t& steps_left);
/// These two begin with mv and cv. Of load steps: mv, cv and Cα against stress, and the void ratio against k.
std::vector<Figure> property_figures(const lab::Reduction& test);
std::vector<Figure> crs_figures(const lab::Reduction& test);

}  // namespace oedo::report
