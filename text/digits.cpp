#include "text/digits.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace oedo {
namespace {

/// All that a double holds exactly.
constexpr std::array<double, 23> powers{1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr int most_digits = 12;

// Characters are handled eight at a time as a number, whose lowest byte is the first.
static_assert(std::endian::native == std::endian::little);
using Eight = std::uint64_t;
constexpr Eight zeros = 0x3030'3030'3030'3030;

/// The four digits of each number below 10,000, as bytes from 0 to 9.
constexpr auto fours = [] {
  std::array<std::uint32_t, 10'000> all{};
  for (std::uint32_t n = 0; n < all.size(); ++n) {
    for (std::uint32_t place = 0, rest = n; place < 4; ++place, rest /= 10) all[n] = all[n] << 8U | rest % 10;
  }
  return all;
}();

void put(char* out, Eight digits) {
  digits |= zeros;
  std::memcpy(out, &digits, sizeof digits);
}

struct Decimal {
  std::int64_t digits = 0;  ///< Zero if one rounded product cannot tell them.
  int exponent = 0;         ///< Of the first.
};

Decimal round_to(double size, int digits) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &size, sizeof bits);
  int exponent = ((static_cast<int>(bits >> 52U) - 1023) * 78913) >> 18;  // Times log10(2): right, or one too low.
  if (digits < 1 || digits > most_digits || std::abs(digits - exponent) > 20) return {};
  const auto scaled = [&] {
    const int shift = digits - 1 - exponent;
    return shift < 0 ? size / powers[-shift] : size * powers[shift];
  };
  double whole = scaled();
  if (whole >= powers[digits]) {
    ++exponent;
    whole = scaled();
  }
  const auto below = static_cast<std::int64_t>(whole);
  const double rest = whole - static_cast<double>(below);
  if (std::abs(rest - 0.5) < 1e-3 || whole > powers[digits] - 1) return {};
  return {below + static_cast<std::int64_t>(rest > 0.5), exponent};
}

}  // namespace

char* write_digits(char* out, double value, int digits) {
  if (value >= 0 && value <= 9 && value == static_cast<int>(value) && !std::signbit(value)) {
    *out = static_cast<char>('0' + static_cast<int>(value));
    return out + 1;
  }
  const auto [whole, exponent] = round_to(std::abs(value), digits);
  if (whole == 0) return std::to_chars(out, out + longest_digits, value, std::chars_format::general, digits).ptr;
  const auto padded = static_cast<std::uint64_t>(whole) * static_cast<std::uint64_t>(powers[most_digits - digits]);
  const Eight head = fours[padded / 100'000'000] | Eight{fours[padded / 10'000 % 10'000]} << 32U;
  const Eight tail = fours[padded % 10'000];
  const int count = tail != 0 ? 16 - std::countl_zero(tail) / 8 : 8 - std::countl_zero(head) / 8;

  // Copies of a fixed length are the quickest. What they write past the end is of no account.
  const auto put_all = [&](char* at) {
    put(at, head);
    put(at + 8, tail);
  };
  if (value < 0) *out++ = '-';
  const bool plain = exponent >= -4 && exponent < digits;
  if (plain && exponent < 0) {
    put(out, 0);
    out[1] = '.';
    put_all(out + 1 - exponent);
    return out + 1 - exponent + count;
  }
  const int before_point = plain ? exponent + 1 : 1;
  put_all(out);
  out[before_point] = '.';
  put(out + before_point + 1, (before_point < 8 ? head : tail) >> static_cast<unsigned>(before_point % 8 * 8));
  if (before_point < 8) put(out + 9, tail);
  out += count > before_point ? count + 1 : before_point;
  if (plain) return out;
  out[0] = 'e';
  out[1] = exponent < 0 ? '-' : '+';
  put(out + 2, fours[std::abs(exponent)] >> 16U);
  return out + 4;
}

}  // namespace oedo
