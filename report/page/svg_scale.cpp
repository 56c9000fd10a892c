#include "report/page/svg_scale.hpp"

#include <fmt/core.h>

#include "report/page/style.hpp"
#include "text/format.hpp"

namespace oedo::report::svg {
namespace {

int exponent_of(double value) {
  return static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-12));
}

std::string with_minus(std::string number) {
  return number.starts_with('-') ? number.replace(0, 1, "−") : number;
}

/// Down to the digit of `step`; as a multiple of ten to the power, unless that is 0.
Words number_label(double value, double step, int power) {
  if (value == 0 && power != 0) return letters_of("0");
  const std::string digits =
      with_minus(fmt::format("{:.{}f}", value / std::pow(10.0, power) + 0.0, std::max(0, power - exponent_of(step))));
  if (power == 0) return letters_of(digits);
  return concatenated(letters_of(digits == "1" ? "10" : digits + "×10"),
                      letters_of(with_minus(std::to_string(power)), Letter::Level::superscript));
}

/// Labels the given multiples of every so many powers of ten.
std::vector<Tick> decade_ticks(const Scale& scale, std::string_view multiples, int every) {
  const bool in_full = scale.low > 2e-5 && scale.high < 9e5;
  const double decade = std::abs(scale.place(10) - scale.place(1));
  std::vector<Tick> ticks;
  for (int power = exponent_of(scale.low); power <= exponent_of(scale.high); ++power) {
    for (int multiple = 1; multiple <= 9; ++multiple) {
      const double value = multiple * std::pow(10.0, power);
      if (value < scale.low || value > scale.high) continue;
      if (power % every == 0 && multiples.find(static_cast<char>('0' + multiple)) != std::string_view::npos) {
        ticks.push_back({value, number_label(value, value, in_full ? 0 : power)});
      } else if (decade > (multiple == 1 ? 4 : 48)) {
        ticks.push_back({value});
      }
    }
  }
  return ticks;
}

bool have_room(const Scale& scale, const std::vector<Tick>& ticks, bool side_by_side) {
  const Tick* last = nullptr;
  for (const Tick& tick : ticks) {
    if (tick.label.empty()) continue;
    if (last != nullptr) {
      const double needed = side_by_side ? (width_of(last->label) + width_of(tick.label)) / 2 + 9 : line_height;
      if (std::abs(scale.place(tick.value) - scale.place(last->value)) < needed) return false;
    }
    last = &tick;
  }
  return true;
}

}  // namespace

double round_step(double least) {
  const double power = std::pow(10.0, exponent_of(least));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * power >= least * (1 - 1e-9)) return multiple * power;
  }
  return 10 * power;
}

std::vector<Tick> even_ticks(double low, double high, double step) {
  const int largest = exponent_of(std::max(std::abs(low), std::abs(high)));
  const int power = largest < -4 || largest > 5 ? largest : 0;
  std::vector<Tick> ticks;
  for (long long n = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(n) <= high / step + 1e-9; ++n) {
    const double value = static_cast<double>(n) * step;
    ticks.push_back({value, number_label(value, step, power)});
  }
  return ticks;
}

double Scale::place(double value) const {
  if (!has_place(logarithmic, value)) return NAN;
  const double part =
      logarithmic ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low)) : (value - low) / (high - low);
  return low_place + part * (high_place - low_place);
}

std::vector<Tick> Scale::ticks(bool side_by_side) const {
  const double decades = logarithmic ? std::log10(high) - std::log10(low) : 0;
  std::vector<Tick> ticks = logarithmic ? decade_ticks(*this, "125", 1) : std::vector<Tick>();
  if (std::count_if(ticks.begin(), ticks.end(), [](const Tick& tick) { return !tick.label.empty(); }) > 2) {
    if (decades < 2.6 && have_room(*this, ticks, side_by_side)) return ticks;
    ticks = decade_ticks(*this, "13", 1);
    if (decades < 2 && have_room(*this, ticks, side_by_side)) return ticks;
    for (int every = 1;; ++every) {
      ticks = decade_ticks(*this, "1", every);
      if (have_room(*this, ticks, side_by_side)) return ticks;
    }
  }
  const double most = std::clamp(std::abs(high_place - low_place) / (side_by_side ? 45 : 28), 5.0, 10.0);
  for (double step = round_step((high - low) / most);; step = round_step(1.5 * step)) {
    ticks = even_ticks(low, high, step);
    if (have_room(*this, ticks, side_by_side)) return ticks;
  }
}

Scale scale_for(const Axis& axis, const std::vector<double>& values, double beyond) {
  const bool logarithmic = axis.logarithmic;
  const auto along = [&](double value) { return logarithmic ? std::log10(value) : value; };
  double low = NAN;
  double high = NAN;
  for (const double value : values) {
    if (!has_place(logarithmic, value)) continue;
    low = std::fmin(low, along(value));
    high = std::fmax(high, along(value));
  }
  if (std::isnan(low)) low = 0, high = 1;
  const bool has_zero = axis.from_zero && !logarithmic;
  if (has_zero) low = std::min(low, 0.0), high = std::max(high, 0.0);

  // Values that differ only by rounding are one value.
  const double size = std::max(std::abs(low), std::abs(high));
  const bool constant = high - low <= (logarithmic ? 1e-9 : std::max(1e-9 * size, 1e-140));
  const double about_one = logarithmic ? 0.5 : (size > 1e-130 ? 0.1 * size : 1);
  const double margin = constant ? about_one : beyond * (high - low);
  double from = has_zero && low == 0 ? 0 : low - margin;
  double to = has_zero && high == 0 && !constant ? 0 : high + margin;
  if (axis.limit && has_place(logarithmic, *axis.limit)) {
    const double start = logarithmic ? from : start_before(*axis.limit, low);
    if (along(*axis.limit) - start > (logarithmic ? 1e-9 : 1e-140)) from = start, to = along(*axis.limit);
  }
  if (logarithmic) return {true, std::pow(10.0, from), std::pow(10.0, to)};
  return {false, from, to};
}

}  // namespace oedo::report::svg
