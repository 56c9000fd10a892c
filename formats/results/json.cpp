#include "formats/results/json.hpp"

#include <nlohmann/json.hpp>

#include "formats/results/columns.hpp"

namespace oedo {

Json summary_head(std::string_view command) {
  return {{"format_version", format_version}, {"program", "oedo"}, {"version", OEDO_VERSION}, {"command", command}};
}

Json specimen_entry(const Case& input) {
  const Problem& problem = input.problem;
  constexpr std::array<std::string_view, 4> faces{"top", "bottom", "both", "none"};
  return {{"height_m", problem.height()},
          {"diameter_m", problem.diameter.value_or(NAN)},
          {"drainage", faces.at(static_cast<std::size_t>(problem.drainage))},
          {"drain_diameter_m", problem.drain ? Json(2 * problem.drain->cell.drain_radius) : Json()},
          {"initial_stress_kPa", problem.initial_stress},
          {"kinematics", problem.kinematics == Kinematics::small ? "small" : "finite"}};
}

void reword_all(Json& json, const Wording& wording) {
  if (auto* text = json.get_ptr<std::string*>()) *text = reword(*text, wording);
  if (!json.is_structured()) return;
  for (Json& member : json) reword_all(member, wording);
}

std::string write_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace oedo
