#pragma once

#include "lab/reduction.hpp"
#include "report/page/figure.hpp"

// What the figures of a reduction share.
namespace oedo::report {

inline const Axis log_stress{.label = "Effective stress σ′ (kPa)", .logarithmic = true};
inline const Axis strain_axis{.label = "Strain (%)", .downward = true};
inline const Axis void_ratio_axis{.label = "Void ratio e"};
inline const Axis mv_axis{.label = "m_{v} (m²/MN)", .logarithmic = true};
Axis permeability_axis(const lab::Reduction& test);
Axis cv_axis(const lab::Reduction& test);
/// Of Cα, or without a void ratio of its counterpart in strain.
Axis creep_axis(const lab::Reduction& test);

/// At most 500 points, which keeps the page small whatever the size of the file.
inline Series thinned(std::string name, const lab::Series& x, const lab::Series& y, double x_scale, double y_scale,
                      Series::Style style) {
  Series line{.name = std::move(name), .style = style};
  for (const std::size_t i : spread(x.size(), 500)) {
    line.x.push_back(x[i] * x_scale);
    line.y.push_back(y[i] * y_scale);
  }
  return line;
}

/// The readings as points, under the lines of a construction. `step`, counted from 1, is that of a time curve.
Plot draw_sketch(Plot axes, const lab::Sketch& sketch, double x_scale, double y_scale, std::size_t step = 0);
/// Writes these lines in the corner of the plot that has the least in it.
void write_in_corner(Plot& plot, const std::vector<std::string>& lines);
void write_ck(const lab::Reduction& test, Plot& plot);
/// Adds a plot whose last series has the values in doubt, without its empty series; or nothing if all are empty.
void add_plot(Figure& figure, Plot plot);

// A figure that the test cannot give has no plots.
/// The compression curve, and the constructions for the preconsolidation pressure.
std::vector<Figure> curve_figures(const lab::Reduction& test);
/// A figure for each construction on a time curve, with a plot for each step while `steps_left` lasts.
std::vector<Figure> step_figures(const lab::Reduction& test, std::size_t& steps_left);
/// Of load steps: mv, cv and Cα against stress, and the void ratio against k.
std::vector<Figure> property_figures(const lab::Reduction& test);
std::vector<Figure> crs_figures(const lab::Reduction& test);

}  // namespace oedo::report
