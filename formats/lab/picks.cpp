#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/lab/lab_file.hpp"
#include "formats/units.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

double above_zero(std::string_view text, const Dimension& dimension) {
  const double value = parse_quantity(text, dimension);
  if (!(value > 0)) throw QuantityError("must be above 0.");
  return value;
}

Range read_range(std::string_view text, const Dimension& dimension) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos)
    throw QuantityError(fmt::format("must be a range, as in 10 {0}..100 {0}.", dimension.unit));
  const Range range{parse_quantity(text.substr(0, dots), dimension), parse_quantity(text.substr(dots + 2), dimension)};
  if (!(range.low >= 0 && range.low < range.high))
    throw QuantityError("must run from the smaller value to the larger.");
  return range;
}

bool read_step_pick(const std::vector<std::string>& path, std::string_view value, lab::Choices& choices) {
  std::size_t number = 0;
  if (path.size() != 3 || path[0] != "step") return false;
  const char* end = path[1].data() + path[1].size();
  if (std::from_chars(path[1].data(), end, number).ptr != end || number < 1) return false;
  lab::StepChoices& step = choices.steps[number];
  if (path[2] == "zero" || path[2] == "tangent") {
    (path[2] == "zero" ? step.zero : step.tangent) = above_zero(value, dimension::time);
    return true;
  }
  for (const auto& [name, range] :
       {std::pair{"root_time", &step.root_time}, {"secondary", &step.secondary}, {"hyperbola", &step.hyperbola}}) {
    if (path[2] != name) continue;
    *range = read_range(value, dimension::time);
    return true;
  }
  return false;
}

bool read_pick(std::string_view name, std::string_view value, lab::Choices& choices) {
  if (name == "kind") {
    if (value != "crs" && value != "incremental" && value != "curve")
      throw QuantityError("must be crs, incremental or curve.");
    choices.kind = value == "crs" ? lab::Kind::crs : (value == "curve" ? lab::Kind::curve : lab::Kind::incremental);
  } else if (name == "theory") {
    if (value != "linear" && value != "nonlinear") throw QuantityError("must be linear or nonlinear.");
    choices.nonlinear = value == "nonlinear";
  } else if (name == "virgin" || name == "recompression") {
    (name == "virgin" ? choices.virgin : choices.recompression) = read_range(value, dimension::stress);
  } else if (name == "casagrande") {
    choices.casagrande = above_zero(value, dimension::stress);
  } else if (name == "rate") {
    choices.reference_rate = above_zero(value, dimension::strain_rate);
  } else if (name == "flooding" || name == "replay" || name == "mend") {
    if (value != "auto" && value != "none") throw QuantityError("must be auto or none.");
    (name == "flooding" ? choices.flooding : (name == "mend" ? choices.mend : choices.replay)) = value == "auto";
  } else if (name == "xi") {
    choices.xi = value == "fit" ? std::nullopt : std::optional(above_zero(value, {}));
  } else if (name == "window") {
    choices.window = static_cast<std::size_t>(std::ceil(std::min(above_zero(value, {}), 1e7)));
  } else if (name == "phases") {
    for (const std::string& time : split(value, ';')) {
      choices.phases.push_back(above_zero(time, dimension::time));
      if (!std::ranges::is_sorted(choices.phases)) throw QuantityError("must be times that rise.");
    }
  } else {
    return read_step_pick(split(name, '.'), value, choices);
  }
  return true;
}

}  // namespace

lab::Choices read_picks(const std::vector<std::string>& picks) {
  lab::Choices choices;
  for (const std::string_view pick : picks) {
    const std::size_t equals = pick.find('=');
    try {
      if (equals != std::string_view::npos &&
          read_pick(trim(pick.substr(0, equals)), trim(pick.substr(equals + 1)), choices))
        continue;
    } catch (const QuantityError& error) {
      throw InputError(fmt::format("⟦--pick {}⟧: the value {}", pick, error.what()));
    }
    throw InputError(fmt::format("⟦--pick {}⟧: there is no such choice. See ⟦oedo reduce --help⟧.", pick));
  }
  return choices;
}

}  // namespace oedo
