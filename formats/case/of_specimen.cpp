#include "formats/case/of_specimen.hpp"

#include <fmt/format.h>

#include "text/format.hpp"

namespace oedo {
namespace {

using studies::StartingSoil;

std::string_view open_faces(lab::Drainage drainage) {
  constexpr std::array<std::string_view, 3> faces{"top", "both", "none"};
  return faces.at(static_cast<std::size_t>(drainage));
}

std::string specimen_text(const lab::Specimen& specimen) {
  std::string text = fmt::format("[specimen]\nheight = \"{:.7g} mm\"\n", 1000 * specimen.height.value());
  if (specimen.diameter) text += fmt::format("diameter = \"{:.7g} mm\"\n", 1000 * *specimen.diameter);
  text += fmt::format("drainage = \"{}\"\ninitial_stress = \"{:.7g} kPa\"\n", open_faces(specimen.drainage.value()),
                      specimen.initial_stress.value());
  if (specimen.drain_diameter)
    text += fmt::format("[drain]\ndiameter = \"{:.7g} mm\"\n", 1000 * *specimen.drain_diameter);
  if (specimen.drains_at_rim) text += "[drain]\nposition = \"rim\"\n";
  return specimen.keeps_its_height ? text + "[solver]\nkinematics = \"small\"\n" : text;
}

std::string indices(const std::string& model, const StartingSoil& soil, std::optional<double> void_ratio) {
  std::string natural =
      fmt::format("a = {:.3g}\nb = {:.3g}\nc = {:.3g}\n", soil.swelling / ln10, soil.virgin / ln10, soil.creep / ln10);
  if (model == "abc") return natural;
  if (yields_gradually(model)) return natural + "age = \"1 d\"\n" + (model == "structured" ? "structure = 0.05\n" : "");
  const double volume = 1 + void_ratio.value_or(0);
  std::string text = fmt::format("{} = {:.3g}\n{} = {:.3g}\n", void_ratio ? "Cc" : "CR", soil.virgin * volume,
                                 void_ratio ? "Cr" : "RR", soil.swelling * volume);
  if (model == "log-linear") return text;
  return text + fmt::format("{} = {:.3g}\n", void_ratio ? "Calpha" : "Calpha_strain", soil.creep * volume);
}

std::string permeability_keys(const StartingSoil& soil, std::optional<double> void_ratio) {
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
  return model == "gradual" || model == "structured";
}

std::string starting_case(const lab::Specimen& specimen, const StartingSoil& soil, const std::string& model) {
  const std::optional<double> void_ratio = specimen.void_ratio;
  std::string text = specimen_text(specimen) + fmt::format("[soil]\nmodel = \"{}\"\n", model);
  if (void_ratio) text += fmt::format("void_ratio = {:.7g}\n", *void_ratio);
  text += fmt::format("preconsolidation = \"{:.7g} kPa\"\n", soil.preconsolidation);
  return text + indices(model, soil, void_ratio) + "permeability = { " + permeability_keys(soil, void_ratio) + " }\n";
}

Settings specimen_settings(const lab::Specimen& specimen, const studies::GivenCase& input) {
  const lab::Specimen given = specimen_of(input);
  Settings settings{setting_of("specimen.initial_stress", specimen.initial_stress.value(), dimension::stress)};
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
  std::vector<std::string> tables;
  tables.reserve(stages.size());
  for (const Stage& stage : stages) tables.push_back(stage_text(stage));
  return fmt::format("stage=[{}]", fmt::join(tables, ", "));
}

}  // namespace oedo
