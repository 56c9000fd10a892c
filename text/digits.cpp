#include "text/digits.hpp"

#include <array>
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

/// Each number below 10,000, as four characters.
constexpr auto fours = [] {
  std::array<std::array<char, 4>, 10'000> all{};
  for (std::size_t n = 0; n < all.size(); ++n) {
    for (std::size_t place = 4, rest = n; place-- > 0; rest /= 10) all[n][place] = static_cast<char>('0' + rest % 10);
  }
  return all;
}();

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
  return {below + (rest > 0.5 ? 1 : 0), exponent};
}

}  // namespace

char* write_digits(char* out, double value, int digits) {
  if (value >= 0 && value <= 9 && value == static_cast<int>(value) && !std::signbit(value)) {
    *out = static_cast<char>('0' + static_cast<int>(value));
    return out + 1;
  }
  const auto [whole, exponent] = round_to(std::abs(value), digits);
  if (whole == 0) return std::to_chars(out, out + longest_digits, value, std::chars_format::general, digits).ptr;
  std::array<char, longest_digits> all{};
  std::memcpy(all.data(), fours[whole / 100'000'000].data(), 4);
  std::memcpy(all.data() + 4, fours[whole / 10'000 % 10'000].data(), 4);
  std::memcpy(all.data() + 8, fours[whole % 10'000].data(), 4);
  const char* first = all.data() + most_digits - digits;
  int count = digits;
  while (first[count - 1] == '0') --count;

  // Copies of a fixed length are the quickest. What they write past the end is of no account.
  if (value < 0) *out++ = '-';
  const bool plain = exponent >= -4 && exponent < digits;
  if (plain && exponent < 0) {
    std::memset(out, '0', 8);
    out[1] = '.';
    std::memcpy(out + 1 - exponent, first, most_digits);
    return out + 1 - exponent + count;
  }
  const int before_point = plain ? exponent + 1 : 1;
  std::memcpy(out, first, most_digits);
  out[before_point] = '.';
  std::memcpy(out + before_point + 1, first + before_point, most_digits);
  out += count > before_point ? count + 1 : before_point;
  if (plain) return out;
  out[0] = 'e';
  out[1] = exponent < 0 ? '-' : '+';
  std::memcpy(out + 2, fours[std::abs(exponent)].data() + 2, 2);
  return out + 4;
}

}  // namespace oedo
