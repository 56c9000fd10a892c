#pragma once

#include "report/page/svg_frame.hpp"

// What tells the reader of a plot what is what.
namespace oedo::report::svg {

Pen pen_of(const Plot& plot, std::size_t index);
Pen pen_of(const Shape& shape);

struct Legend {
  std::string markup;  ///< With its top left corner at 0, 0.
  double height = 0;
};
/// In rows, to stand below the plot, where it can hide nothing.
Legend legend_of(const Plot& plot, double width);

std::string band_of(const Band& band, const Frame& frame);
/// Its line rises to `top`, which may be that of a panel.
std::string mark_of(const Mark& mark, const Frame& frame, double top);
/// Each is moved as far as it must be to stay in the frame, and up or down to clear those before it.
std::string notes_of(const std::vector<Annotation>& notes, const Frame& frame);

}  // namespace oedo::report::svg
