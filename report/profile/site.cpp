#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "report/profile/profile.hpp"
#include "text/escape.hpp"

namespace oedo::report {
namespace {

namespace property = studies::property;
using studies::ProfileLayer;

std::string as_comment(const std::string& text) {
  std::string line = printable(text);
  std::ranges::replace(line, '\n', ' ');
  return line;
}

std::string value_line(const ProfileLayer& layer, std::size_t which) {
  const auto [name, unit] = key_of(layer, which);
  const std::string number = format_number(layer.values[which].value, 3);
  return fmt::format("{}{} = {}  # {}\n", which < property::permeability ? "" : "permeability.", name,
                     unit.empty() ? number : fmt::format(R"("{} {}")", number, unit),
                     source_of(layer, which) + (layer.values[which].in_doubt ? " In doubt." : ""));
}

std::string layer_text(const ProfileLayer& layer, const std::string& name) {
  std::string text = fmt::format("\n[[layer]]  # From {:g} to {:g} m. {}\nname = \"{}\"\nthickness = \"{:.6g} m\"\n",
                                 layer.top, layer.base, as_comment(layer.description), name, layer.base - layer.top);
  text += fmt::format("unit_weight = \"{:g} kN/m3\"  # {}\n", layer.unit_weight, source_of_weight(layer));
  std::vector<std::string_view> assumed;
  if (layer.weight_from == ProfileLayer::WeightFrom::assumption) assumed.emplace_back("unit_weight");
  if (layer.is_drained()) {
    assumed.emplace_back("mv");
    text +=
        "drained = true  # Remove this, and give a permeability, if it is a closed lens.\nmodel = \"linear\"\nmv = "
        "\"0.03 1/MPa\"\n";
    return text + fmt::format("assumed = \"{}\"\n", fmt::join(assumed, ", "));
  }
  text += "model = \"isotache\"\n";
  std::vector<std::string> spreads;
  for (std::size_t which = 0; which < property::count; ++which) {
    if (which == property::permeability)
      text += "permeability.law = \"log\"\npermeability.at_temperature = \"20 degC\"\n";
    text += value_line(layer, which);
    spreads.push_back(fmt::format("{} = {:.2f}", key_of(layer, which).name, layer.values[which].spread));
    if (layer.values[which].is_assumed()) assumed.push_back(key_of(layer, which).name);
  }
  text += fmt::format("spread = {{ {} }}\n", fmt::join(spreads, ", "));
  return assumed.empty() ? text : text + fmt::format("assumed = \"{}\"\n", fmt::join(assumed, ", "));
}

}  // namespace

SiteKey key_of(const ProfileLayer& layer, std::size_t property) {
  constexpr std::array<SiteKey, property::count> keys{
      {{"CR", ""}, {"RR", ""}, {"Calpha_strain", ""}, {"OCR", ""}, {"kv", "m/s"}, {"Ck_strain", ""}}};
  return property == property::yield && layer.yield_is_margin ? SiteKey{"POP", "kPa"} : keys.at(property);
}

std::string name_of_layer(const studies::Profile& profile, std::size_t layer) {
  return fmt::format("{} {}", studies::usual_soil(profile.ground.layers[layer].kind).name, layer + 1);
}

std::string source_of(const ProfileLayer& layer, std::size_t property) {
  const studies::LayerValue& value = layer.values[property];
  if (!value.is_assumed()) {
    const auto numbers = transformed(value.specimens, [](std::size_t test) { return test + 1; });
    if (numbers.size() == 1) return fmt::format("Specimen {}.", numbers.front());
    return fmt::format("Specimens {}, with a scatter of {:.2f} of its size.", fmt::join(numbers, ", "), value.scatter);
  }
  if (value.like)
    return fmt::format("Assumed: as in layer {}, the nearest of this kind of soil that was tested.", *value.like + 1);
  const studies::UsualSoil& soil = studies::usual_soil(layer.kind);
  const auto index = [](double measured, double usual) {
    return fmt::format("{:.0f} %{}", 100 * (lab::is_known(measured) ? measured : usual),
                       lab::is_known(measured) ? "" : ", also assumed");
  };
  const std::array<std::string, property::count> rules{
      "Cc = 0.306 e0^1.53, at a water content of " + index(layer.water_content, soil.water_content),
      "CR / 10",
      fmt::format("{} CR", soil.creep_ratio),
      fmt::format("an OCR of {}{}", soil.ocr, layer.yield_is_margin ? " at the middle, and at least 10 kPa" : ""),
      "the usual cv at a liquid limit of " + index(layer.liquid_limit, soil.liquid_limit),
      "Ck = e0 / 2"};
  return fmt::format("Assumed: {}.", rules.at(property));
}

std::string_view source_of_weight(const ProfileLayer& layer) {
  constexpr std::array sources{"The median of its measured densities.",
                               "From its water contents, as if it were saturated.",
                               "That of the same kind of soil elsewhere on the site.", "Assumed."};
  return sources.at(static_cast<std::size_t>(layer.weight_from));
}

std::string site_text(const studies::Profile& profile, const std::string& title) {
  const studies::ProfileRequest& request = profile.request;
  std::string text = fmt::format(
      "# The strata are those of {}. Specimens are numbered as in profile.csv.\n# Each kv is from the steps between "
      "σ'v0 and σ'v0 + "
      "{:g} kPa.\ntitle = {}\n\n[ground]\ndrainage = \"top\"  # Make it \"both\" if the base drains.\nwater_table = "
      "\"{:g} m\"\n",
      as_comment(request.locations[profile.location].name), request.load, Json(title).dump(),
      profile.ground.water_depth);
  if (request.ground_temperature) text += fmt::format("temperature = \"{:g} degC\"\n", *request.ground_temperature);
  for (std::size_t i = 0; i < profile.ground.layers.size(); ++i)
    text += layer_text(profile.ground.layers[i], name_of_layer(profile, i));
  constexpr double fill_weight = 20;
  return text + fmt::format(
                    "\n[fill]  # A wide fill. Put your own loads in its place.\nunit_weight = \"{:g} "
                    "kN/m3\"\n\n[[stage]]\nfill = \"{:g} m\"\nramp = \"30 d\"\nduration = \"30 yr\"\n",
                    fill_weight, request.load / fill_weight);
}

}  // namespace oedo::report
