#include "report/page/figure.hpp"

#include <utility>

namespace oedo::report {
namespace {

void show_us(Phrase& phrase) {
  phrase.text = phrase.us;
}

/// Gives the factor for the values that go with the label.
double show_us(Label& label) {
  label.text = label.us;
  return label.unit.si.size / label.unit.us.size;
}

double show_us(Axis& axis) {
  const double factor = show_us(axis.label);
  if (axis.limit) *axis.limit *= factor;
  return factor;
}

void scale(std::vector<double>& values, double factor) {
  for (double& value : values) value *= factor;
}

template <class Line>
void show_us(Line& line, double across, double up) {
  show_us(line.name);
  scale(line.x, across);
  scale(line.y, up);
}

}  // namespace

Plot in_units(Plot plot, Units units) {
  if (units == Units::si) return plot;
  const double across = show_us(plot.x);
  const double up = show_us(plot.y);
  show_us(plot.name);
  show_us(plot.key);
  for (Series& series : plot.series) show_us(series, across, up);
  for (Shape& shape : plot.shapes) show_us(shape, across, up);
  for (Annotation& note : plot.notes) {
    show_us(note.text);
    note.x *= across;
    note.y *= up;
  }
  if (plot.band) plot.band = {plot.band->low * up, plot.band->high * up, plot.band->label.us};
  if (plot.mark) plot.mark = {plot.mark->x * across, plot.mark->label.us};
  if (plot.above) show_us(plot.above->series, across, show_us(plot.above->y));
  if (plot.surface) {
    scale(plot.surface->x, across);
    scale(plot.surface->y, up);
    scale(plot.surface->values, show_us(plot.surface->label));
  }
  for (Handle& handle : plot.handles) {
    scale(handle.x, across);
    if (across != 1) handle.unit = plot.x.label.unit.us.name;
  }
  return plot;
}

std::string verbatim(std::string text) {
  for (std::size_t at = text.find("_{"); at != npos; at = text.find("_{", at)) text.insert(++at, "\u2060");
  return text;
}

}  // namespace oedo::report
