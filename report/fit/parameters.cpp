#include "report/fit/parameters.hpp"

#include <fmt/format.h>

#include "report/reduction/words.hpp"

namespace oedo {
namespace {

using studies::Fitted;
using Status = studies::Estimate::Status;

struct Name {
  std::string_view key;  ///< Its last part.
  std::string_view words;
  std::string_view symbol{};
  bool is_main = true;
};

constexpr auto known_names = std::to_array<Name>({
    {"Cc", "Compression index", "Cc"},
    {"Cr", "Recompression index", "Cr"},
    {"Calpha", "Secondary compression index", "Cα"},
    {"CR", "Compression ratio", "CR"},
    {"RR", "Recompression ratio", "RR"},
    {"Calpha_strain", "Secondary compression ratio", "Cαε"},
    {"a", "Direct compression", "a"},
    {"b", "Virgin compression", "b"},
    {"c", "Creep", "c"},
    {"mv", "Compressibility", "mv"},
    {"preconsolidation", "Preconsolidation pressure", "σ′p"},
    {"OCR", "Overconsolidation ratio", "OCR"},
    {"POP", "Pre-overburden pressure", "POP"},
    {"kv", "Vertical permeability", "kv"},
    {"kh", "Horizontal permeability", "kh"},
    {"cv", "Coefficient of consolidation", "cv"},
    {"ch", "Coefficient of radial consolidation", "ch"},
    {"Ck", "Permeability change index", "Ck", false},
    {"Ckh", "Horizontal permeability change index", "Ckh", false},
    {"Ck_strain", "Permeability change index, in strain"},
    {"Ckh_strain", "Horizontal permeability change index, in strain"},
    {"bend", "Width of the bend at yield"},
    {"structure", "Structure"},
    {"delayed_share", "Delayed share of swelling"},
    {"stress_offset", "Stress offset"},
    {"initial_stress", "Initial stress"},
});

Name name_of(const studies::Parameter& parameter) {
  if (parameter.handles != nullptr)
    return {"", parameter.handles == &studies::Handling::seating ? "Seating strain" : "Time to apply a load"};
  const std::string_view key = std::string_view(parameter.name).substr(parameter.name.rfind('.') + 1);
  const auto* const known = std::ranges::find(known_names, key, &Name::key);
  return known == known_names.end() ? Name{key, parameter.name} : *known;
}

UnitPair unit_of(const studies::Parameter& parameter, double value) {
  if (parameter.handles == &studies::Handling::seating) return unit::percent;
  const Dimension& dimension = parameter.dimension;
  if (dimension.powers == dimension::time.powers) return time_unit(value);
  if (dimension.powers == dimension::length.powers) return unit::of_length(value);
  return dimension.unit == "m2/yr" ? unit::m2_per_year : unit::of(dimension);
}

}  // namespace

Phrase show_value(double value, const studies::Parameter& parameter, int digits) {
  return std::isfinite(value) ? amount(value, unit_of(parameter, value), digits) : "-";
}

bool is_unseen_handling(const Fitted& fitted, std::size_t parameter) {
  const studies::Parameter& own = fitted.calibration.parameters[parameter];
  const studies::Estimate& estimate = fitted.fit.estimates[parameter];
  return own.handles != nullptr && own.bounds.low == 0 && estimate.status != Status::determined &&
         estimate.value < own.bounds.high;
}

std::string_view status_words(const Fitted& fitted, std::size_t parameter) {
  constexpr std::array<std::string_view, 4> words{"", "not determined", "at a bound", "at the model's edge"};
  if (!fitted.fit.converged) return "did not converge";
  const studies::Estimate& estimate = fitted.fit.estimates[parameter];
  if (is_unseen_handling(fitted, parameter)) return estimate.value == 0 ? "none is seen" : "not determined";
  return words.at(static_cast<std::size_t>(estimate.status));
}

std::vector<ShownParameter> shown_parameters(const Fitted& fitted) {
  std::vector<ShownParameter> all;
  for (const studies::Parameter& parameter : fitted.calibration.parameters) {
    const studies::Estimate& estimate = fitted.fit.estimates[all.size()];
    const Name name = name_of(parameter);
    const UnitPair own = unit_of(parameter, estimate.value);
    // A narrow interval needs more digits to show its ends apart.
    const double width = (estimate.interval.high - estimate.interval.low) / std::abs(estimate.value);
    const int digits = width < 0.002 ? 5 : (width < 0.02 ? 4 : (width > 0.5 ? 2 : 3));
    const auto show = [&](double value) {
      return Phrase::each([&](Units units) { return report::significant(value / own.in(units).size, digits); });
    };
    const bool of_one_test = parameter.handles != nullptr && fitted.names.size() > 1;
    all.push_back({.name = fmt::format("{}{}{}{}", name.words, name.symbol.empty() ? "" : " ", name.symbol,
                                       of_one_test ? fmt::format(", test {}", parameter.test + 1) : ""),
                   .symbol = std::string(name.is_main ? name.symbol : ""),
                   .unit = own,
                   .value = show(estimate.value),
                   .interval = std::isfinite(estimate.interval.high - estimate.interval.low)
                                   ? show(estimate.interval.low) + " to " + show(estimate.interval.high)
                                   : "-",
                   .remark = std::string(status_words(fitted, all.size()))});
  }
  return all;
}

}  // namespace oedo
