#pragma once

#include "lab/reduction.hpp"
#include "report/page/figure.hpp"

// What the figures of a reduction share.
namespace oedo::report {

inline const Axis log_stress{.label = "Effective stress σ′ (kPa)", .logarithmic = true};
inline const Axis strain_axis{.label = "Strain (%)", .downward = true};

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

std::vector<Figure> crs_figures(const lab::Reduction& test);

}  // namespace oedo::report
