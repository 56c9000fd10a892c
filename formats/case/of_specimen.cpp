#include "formats/case/of_specimen.hpp"

#include <fmt/format.h>

#include "models/lists.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using studies::SoilEstimate;

std::string_view open_faces(lab::Drainage drainage) {
  constexpr std::array<std::string_view, 3> faces{"top", "both", "none"};
  return faces.at(static_cast<std::size_t>(drainage));
}

std::string specimen_text(const lab::Specimen& specimen) {
  std::string text = fmt::format("[specimen]\nheight = \"{:.7g} mm\"\n", 1000 * specimen.height.value());
  if (specimen.diameter) text += fmt::format("diameter = \"{:.7g} mm\"\n", 1000 * *specimen.diameter);
  text += fmt::format("drainage = \"{}\"\ninitial_stress = \"{:.7g} kPa\"\n", open_faces(specimen.drainage.value()),
                      specimen.initial_stress.value());
  if (specimen.temperature) text += fmt::format("temperature = \"{:.7g} degC\"\n", *specimen.temperature);
  if (specimen.drain_diameter)
    text += fmt::format("[drain]\ndiameter = \"{:.7g} mm\"\n", 1000 * *specimen.drain_diameter);
  if (specimen.drains_at_rim) text += "[drain]\nposition = \"rim\"\n";
  return specimen.keeps_its_height ? text + "[solver]\nkinematics = \"small\"\n" : text;
}

const compression::Entry& law_named(std::string_view model) {
  return *std::ranges::find(compression::laws(), model, &compression::Entry::name);
}

/// The value from which a fit starts; empty if the key is left out.
std::string starting_value(const Key& key, const SoilEstimate& soil, std::optional<double> void_ratio) {
  const bool is_stiffness = key.basis == Basis::stiffness;
  if (void_ratio ? !key.in_place_of.empty() && !is_stiffness : key.basis == Basis::void_ratio) return "";
  const auto in_basis = [&](double per_strain) {
    if (is_stiffness) per_strain = ln10 / per_strain;
    if (key.basis == Basis::natural_strain) per_strain /= ln10;
    if (key.basis == Basis::ratio) per_strain /= soil.virgin;
    return fmt::format("{:.3g}", per_strain * (key.basis == Basis::void_ratio ? 1 + *void_ratio : 1));
  };
  if (key.role == KeyRole::virgin || (key.role == KeyRole::compressibility && is_stiffness))
    return in_basis(soil.virgin);
  if (key.role == KeyRole::swelling) return in_basis(soil.swelling);
  if (key.role == KeyRole::creep) return in_basis(soil.creep);
  if (key.role == KeyRole::structure) return "0.05";
  if (key.role == KeyRole::age) return R"("1 d")";
  if (!key.fallback.empty() || key.example.empty()) return "";
  return key.dimension.unit.empty() ? std::string(key.example) : fmt::format(R"("{}")", key.example);
}

std::string starting_permeability(const SoilEstimate& soil, std::optional<double> void_ratio) {
  const std::string vertical = fmt::format(R"(kv = "{} m/s")", format_number(soil.vertical_permeability, 3));
  if (!soil.permeability_slope) return R"(law = "constant", )" + vertical;
  const std::string slope =
      fmt::format("{} = {:.3g}", void_ratio ? "" : "_strain", *soil.permeability_slope * (1 + void_ratio.value_or(0)));
  std::string keys = fmt::format(R"(law = "log", {}, Ck{})", vertical, slope);
  if (soil.horizontal_permeability)
    keys += fmt::format(R"(, kh = "{:.3g} m/s", Ckh{})", *soil.horizontal_permeability, slope);
  return keys;
}

std::string stage_text(const Stage& stage) {
  const std::string duration = fmt::format(R"(duration = "{:.10g} s")", stage.duration);
  if (stage.control == Control::hold) return fmt::format(R"({{ stress = "hold", {} }})", duration);
  const std::string ramp = stage.ramp > 0 ? fmt::format(R"(, ramp = "{:.7g} s")", stage.ramp) : "";
  if (stage.control == Control::stress)
    return fmt::format(R"({{ stress = "{:.7g} kPa", {}{} }})", stage.value, duration, ramp);
  return fmt::format(R"({{ strain_rate = "{:.7g} 1/s", {} }})", stage.value, duration);
}

}  // namespace

bool yields_gradually(std::string_view model) {
  return std::ranges::count(law_named(model).keys, KeyRole::yield_width, &Key::role) > 0;
}

std::vector<std::string> starting_models() {
  std::vector<std::string> names;
  for (const compression::Entry& law : compression::laws()) {
    if (!law.has_own_void_ratio) names.emplace_back(law.name);
  }
  return names;
}

std::string starting_case(const lab::Specimen& specimen, const SoilEstimate& soil, const std::string& model) {
  const std::optional<double> void_ratio = specimen.void_ratio;
  std::string text = specimen_text(specimen) + fmt::format("[soil]\nmodel = \"{}\"\n", model);
  if (void_ratio) text += fmt::format("void_ratio = {:.7g}\n", *void_ratio);
  const compression::Entry& law = law_named(model);
  if (law.has_preconsolidation) text += fmt::format("preconsolidation = \"{:.7g} kPa\"\n", soil.preconsolidation);
  for (const Key* key : law.starting_keys.empty() ? law.keys : law.starting_keys) {
    if (const std::string value = starting_value(*key, soil, void_ratio); !value.empty())
      text += fmt::format("{} = {}\n", key->name, value);
  }
  return text + "permeability = { " + starting_permeability(soil, void_ratio) + " }\n";
}

Settings specimen_settings(const lab::Specimen& specimen, const studies::GivenCase& input) {
  const lab::Specimen given = specimen_of(input);
  Settings settings{setting_of("specimen.initial_stress", specimen.initial_stress.value(), dimension::stress)};
  if (specimen.temperature)
    settings.push_back(setting_of("specimen.temperature", *specimen.temperature, dimension::temperature));
  if (specimen.drainage != given.drainage || specimen.drains_at_rim != given.drains_at_rim) {
    settings.push_back(fmt::format("specimen.drainage={}", open_faces(specimen.drainage.value())));
    if (input.problem.drain) settings.emplace_back("drain=");
    if (specimen.drains_at_rim) settings.emplace_back("drain.position=rim");
  }
  for (const studies::Size& size : studies::sizes) {
    const std::optional<double> own = specimen.*size.member;
    const std::optional<double> other = given.*size.member;
    // A soil that is described in strain, or by a curve, takes no void ratio.
    if (!own || (other ? std::abs(*own / *other - 1) < studies::same_size : size.member == &lab::Specimen::void_ratio))
      continue;
    settings.push_back(setting_of(size.key, *own, size.dimension));
  }
  return settings;
}

std::string stages_setting(const std::vector<Stage>& stages) {
  return fmt::format("stage=[{}]", fmt::join(transformed(stages, stage_text), ", "));
}

}  // namespace oedo
