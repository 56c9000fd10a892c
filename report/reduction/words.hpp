#pragma once

#include <array>
#include <string>

#include "lab/found.hpp"

// How a reduction's methods and values are written for people.
namespace oedo::report {

/// In the order of lab::cv_methods.
inline constexpr std::array<std::string_view, 5> cv_method_names{"Root time", "Log time", "Hyperbola", "Zeevaert",
                                                                 "Rajasekhar"};
/// In the order of lab::yield_methods.
inline constexpr std::array<std::string_view, 7> yield_method_names{
    "Casagrande", "Pacheco Silva", "Butterfield", "Onitsuka", "Becker", "Janbu", "Pore-pressure ratio"};

/// With its last zeros, as in 0.250, so that a column is even. A dash if it is not finite.
std::string significant(double value, int digits = 3);
/// For a table, in which a value in doubt has a question mark.
std::string cell(const lab::Found& found, double scale = 1, int digits = 3);
/// A Cα in which what no gauge could show is zero.
lab::Found visible_creep(lab::Found calpha);
/// Such as "t90 = 12.0 min (in doubt)".
std::string stated(std::string_view name, const lab::Found& found, std::string_view unit = "", double scale = 1,
                   int digits = 3);

}  // namespace oedo::report
