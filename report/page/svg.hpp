#pragma once

#include <string>
#include <string_view>

#include "report/page/figure.hpp"

namespace oedo::report {

/// In CSS pixels, of which the letters are 12 high. A long legend makes a drawing higher than this.
struct SvgSize {
  double width = 640;
  double height = 440;
};

/// One `svg` element, which is a whole SVG 1.1 file and may also stand in a page. The title names it, and is not drawn.
std::string to_svg(const Plot& plot, std::string_view title, SvgSize size = {});
/// How high that will be.
double svg_height(const Plot& plot, SvgSize size);

}  // namespace oedo::report
