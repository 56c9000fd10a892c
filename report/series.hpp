#pragma once

#include "models/lists.hpp"
#include "report/page/figure.hpp"

namespace oedo::report {

/// More rows than this are thinned evenly.
inline constexpr std::size_t most_rows = 4000;

/// `Line` is a Series or a Shape.
template <class Line>
void add_point(Line& line, double x, double y) {
  line.x.push_back(x);
  line.y.push_back(y);
}

/// A straight line that is not joined to the next.
template <class Line>
void add_segment(Line& line, double from_x, double from_y, double to_x, double to_y) {
  line.x.insert(line.x.end(), {from_x, to_x, NAN});
  line.y.insert(line.y.end(), {from_y, to_y, NAN});
}

/// `x` and `y` are functions, or members, of a row.
template <class Rows, class X, class Y>
Series series(Phrase name, const Rows& rows, const X& x, const Y& y, Series::Style style = Series::Style::line) {
  Series line{.name = std::move(name), .style = style};
  for (const std::size_t i : spread(rows.size(), most_rows))
    add_point(line, std::invoke(x, rows[i]), std::invoke(y, rows[i]));
  return line;
}

}  // namespace oedo::report
