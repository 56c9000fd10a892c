#pragma once

#include <cstddef>

namespace oedo {

inline constexpr std::size_t longest_digits = 48;

/// Writes a finite number just as "%.*g" does, and returns its end. There must be room for `longest_digits`.
/// A long log has tens of millions of cells, and with std::to_chars they would take most of its time.
char* write_digits(char* out, double value, int digits);

}  // namespace oedo
