#pragma once

#include "report/page/figure.hpp"
#include "text/format.hpp"

// What is made in SI, as it is to be shown. Whatever is not converted keeps its SI unit beside it.
namespace oedo::report {

/// By the "(unit)" that ends each axis's label. Its names and notes are sentences.
Plot in_units(Plot plot, Units units);

/// By the unit that ends a column's header, or else stands in brackets in a row's first cell. Other cells are
/// sentences, but for those under or beside such a label as "Name" or "Project", which are the user's own.
TextTable in_units(TextTable table, Units units);

/// A number with its own unit is replaced. Numbers that share one are kept, and the US values follow in brackets.
/// What is in quotes, in an option's brackets or verbatim() is left alone.
std::string in_units(std::string_view sentence, Units units);

}  // namespace oedo::report
