#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "models/key.hpp"

namespace oedo {

/// What is wrong with a quantity, as the end of a sentence that begins with the quantity: "has no unit. Write ...".
struct QuantityError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Unit {
  double size = 1;  ///< In internal units.
  Powers powers{};
};

/// Reads such as "kN/m³", "m2/yr", "1/MPa", "%/h" or "s^-1". Everything after a '/' divides.
std::optional<Unit> parse_unit(std::string_view text);

/// Reads a number and its unit, such as "63,5 mm", into internal units. Throws QuantityError.
double parse_quantity(std::string_view text, const Dimension& dimension);

/// An internal value in the dimension's own unit, such as "20 mm".
std::string format_quantity(double value, const Dimension& dimension, int digits = 4);

/// The rule that a range sets, such as "above 0" or "from 1e-8 to 0.1". Empty if it sets none.
std::string describe(const Range& range, const Dimension& dimension);

/// The names of the units, separated by spaces.
std::string unit_names();

}  // namespace oedo
