#include "formats/sweep/plan.hpp"

#include <fmt/core.h>

#include <charconv>

#include "formats/units.hpp"
#include "studies/sampling.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using studies::most_sweep_cases;
using studies::SweepPlan;

struct Variation {
  std::string key{};
  std::vector<std::string> list{};  ///< Empty for a range.
  Range range{};
  std::string unit{};
  std::size_t count = 0;
  bool logarithmic = false;

  [[nodiscard]] std::string at(double fraction) const {
    if (!list.empty())
      return list[std::min(static_cast<std::size_t>(fraction * static_cast<double>(list.size())), list.size() - 1)];
    const double value = logarithmic ? range.low * std::pow(range.high / range.low, fraction)
                                     : std::lerp(range.low, range.high, fraction);
    return fmt::format("{:.10g}{}{}", value, unit.empty() ? "" : " ", unit);
  }
};

/// The number that begins the text, and the rest.
std::pair<double, std::string> number_and_unit(std::string_view text) {
  text = trim(text);
  double number = NAN;
  const char* rest = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  return {number, std::string(trim(text.substr(static_cast<std::size_t>(rest - text.data()))))};
}

Variation read_variation(const std::string& text, std::string_view option = "vary") {
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("⟦--{} {}⟧: {}", option, text, reason));
  };
  const std::size_t equals = text.find('=');
  if (equals == npos || !is_utf8(text)) throw refusal("write it as soil.Cc=0.8,1.0 or soil.Cc=0.8..1.2:5.");
  Variation variation{std::string(trim(text.substr(0, equals)))};
  const std::string values = text.substr(equals + 1);
  const std::size_t dots = values.find("..");
  if (dots == npos) {
    for (const std::string& value : split(values, ',')) variation.list.emplace_back(trim(value));
    if (std::ranges::count(variation.list, "") > 0) throw refusal("a value is empty. List them as in 0.8,1.0,1.2.");
    return variation;
  }
  std::vector<std::string> parts = split(values.substr(dots + 2), ':');
  variation.logarithmic = parts.size() > 1 && trim(parts.back()) == "log";
  if (variation.logarithmic) parts.pop_back();
  const auto from = number_and_unit(values.substr(0, dots));
  const auto to = number_and_unit(parts[0]);
  const std::optional<Unit> from_unit = parse_unit(from.second);
  const std::optional<Unit> to_unit = parse_unit(to.second);
  if (!std::isfinite(from.first + to.first) || !from_unit || !to_unit || from_unit->powers != to_unit->powers ||
      from.second.empty() != to.second.empty() || parts.size() > 2)
    throw refusal("write a range as a..b:n or a..b:n:log, with a decimal point, and any unit on both ends.");
  variation.range = {from.first, to.first * to_unit->size / from_unit->size};
  variation.unit = from.second;
  if (variation.range.low == variation.range.high) throw refusal("the range is empty. Give two different ends.");
  if (variation.logarithmic && !(variation.range.low * variation.range.high > 0))
    throw refusal("a range in logarithms cannot reach or cross zero.");
  if (parts.size() == 2) {
    const auto count = number_and_unit(parts[1]);
    if (!Range{2, most_sweep_cases}.contains(count.first) || count.first != std::floor(count.first) ||
        !count.second.empty())
      throw refusal(fmt::format("the number of values must be a whole number from 2 to {}.", most_sweep_cases));
    variation.count = static_cast<std::size_t>(count.first);
  }
  return variation;
}

}  // namespace

void add_key(SweepPlan& plan, const std::string& key) {
  if (key == "title" || key.starts_with("output"))
    throw InputError(fmt::format("{} cannot be varied, since it changes no result. Use ⟦--set⟧ for it.", key));
  if (std::count(plan.keys.begin(), plan.keys.end(), key) > 0)
    throw InputError(fmt::format("{} is varied twice. Give all its values at once.", key));
  plan.keys.push_back(key);
  plan.values.emplace_back();
}

Settings variant_settings(Settings base, const SweepPlan& plan, std::size_t index) {
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    if (!plan.value(key, index).empty()) base.push_back(plan.keys[key] + "=" + plan.value(key, index));
  }
  return base;
}

SweepPlan plan_grid(const std::vector<std::string>& variations) {
  SweepPlan plan{.count = 1};
  for (const std::string& text : variations) {
    const Variation variation = read_variation(text);
    if (variation.list.empty() && variation.count == 0)
      throw InputError(fmt::format("⟦--vary {}⟧: say how many values, as in a..b:10, or add ⟦--samples⟧.", text));
    add_key(plan, variation.key);
    std::vector<std::string>& values = plan.values.back() = variation.list;
    for (std::size_t i = 0; i < variation.count; ++i)
      values.push_back(variation.at(static_cast<double>(i) / static_cast<double>(variation.count - 1)));
    plan.count *= values.size();
    if (plan.count > most_sweep_cases)
      throw InputError(
          fmt::format("the grid has more than {} cases. Use fewer values, or ⟦--samples⟧.", most_sweep_cases));
  }
  return plan;
}

studies::Search plan_search(const std::string& text) {
  if (!is_utf8(text)) throw InputError("⟦--find⟧: the text is not UTF-8. Write units in plain letters, as in m2.");
  const std::size_t equals = text.find('=');
  studies::Search search{std::string(trim(text.substr(0, equals)))};
  if (search.key.empty() || (equals != npos && text.find("..", equals) == npos))
    throw InputError(
        fmt::format(R"(⟦--find {}⟧: give a key, or a key and a range, as in "drain.spacing=1 m..3 m".)", text));
  SweepPlan unused;
  add_key(unused, search.key);
  if (equals == npos) return search;
  Variation range = read_variation(text, "find");
  if (range.count > 1000) throw InputError(fmt::format("⟦--find {}⟧: scan at most 1000 values.", text));
  const double ratio = range.range.high / range.range.low;
  range.logarithmic = range.logarithmic || (std::isfinite(ratio) && ratio > 0 && std::abs(std::log10(ratio)) >= 2);
  const std::size_t count = range.count > 0 ? range.count : 9;
  for (std::size_t i = 0; i < count; ++i) {
    const double value = number_and_unit(range.at(static_cast<double>(i) / static_cast<double>(count - 1))).first;
    search.scan.push_back(range.logarithmic && i > 0 && i + 1 < count && std::abs(std::log10(ratio)) > 0.3
                              ? round_to_digits(value, 4)
                              : value);
  }
  search.unit = range.unit;
  search.preferred = search.scan.front();
  std::sort(search.scan.begin(), search.scan.end());
  return search;
}

void start_search(studies::Search& search, const Case& input) {
  const auto [value, unit] = number_and_unit(look_up({"case", input.resolved}, search.key).value);
  if (!std::isfinite(value) || value == 0 || !parse_unit(unit)) {
    throw InputError(fmt::format(
        "⟦--find {0}⟧: the case gives this key no number, other than zero, to start from. Check its name, or give a "
        "range, as in {0}=a..b.",
        search.key));
  }
  search.unit = unit;
  search.scan = studies::scan_around(value);
  search.preferred = value;
  search.widens = true;
}

void refuse_repeated_keys(const std::vector<std::string>& keys, const Case& input) {
  SweepPlan numbered;
  for (const std::string& key : keys)
    add_key(numbered, key.starts_with("layer.") ? look_up({"case", input.resolved}, key).numbered : key);
}

SweepPlan plan_samples(const std::vector<std::string>& variations, std::size_t count, std::uint64_t seed) {
  SweepPlan plan{SweepPlan::Kind::samples, count};
  studies::Random random(seed);
  for (const std::string& text : variations) {
    const Variation variation = read_variation(text);
    if (variation.count > 0)
      throw InputError(
          fmt::format("⟦--vary {}⟧: ⟦--samples⟧ sets the number of values. Write a..b or a..b:log.", text));
    add_key(plan, variation.key);
    for (const double fraction : studies::stratified(count, random))
      plan.values.back().push_back(variation.at(fraction));
  }
  return plan;
}

}  // namespace oedo
