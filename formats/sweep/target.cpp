#include <fmt/format.h>

#include "formats/sweep/plan.hpp"
#include "formats/text_file.hpp"
#include "formats/units.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using studies::SweepColumn;
using studies::Target;

/// A column's name ends in its unit.
Dimension dimension_of(const std::string& name) {
  for (const Dimension& known : {dimension::length, dimension::time, dimension::stress}) {
    if (name.ends_with(fmt::format("_{}", known.unit))) return known;
  }
  return {};
}

std::string without_unit(const std::string& name) {
  return dimension_of(name).unit.empty() ? name : name.substr(0, name.rfind('_'));
}

std::string remedy_for(const std::string& name, const std::vector<SweepColumn>& columns) {
  if (name.starts_with("greatest_residual"))
    return "It needs output.residual_after, and offsets, points, a grid or a [[line]].";
  if (name.starts_with("residual_settlement"))
    return R"(Say from when it counts, as in ⟦--set "output.residual_after=1 yr"⟧.)";
  if (name.starts_with("fill_needed")) return "It needs a [fill].";
  if (name.starts_with("steepest_slope")) return "It needs output.offsets or a [[line]].";
  if (name.starts_with("differential") || name.starts_with("angular")) return "It needs two or more output.points.";
  if (name.find("gradient_change") != npos)
    return "It needs a [[line]], and for the residual one output.residual_after.";
  if (name.starts_with("time") &&
      std::ranges::none_of(columns, [](const SweepColumn& one) { return one.name.starts_with("time1_"); }))
    return R"(Give the dates, as in ⟦--set "output.times=180 d"⟧.)";
  std::vector<std::string> names;
  for (const SweepColumn& column : columns) {
    if (!column.in_long_table) names.push_back(column.name);
  }
  return fmt::format("Use {:.900}.", either(names));
}

}  // namespace

Target read_target(const std::string& text, const std::vector<SweepColumn>& columns) {
  if (!is_utf8(text)) throw InputError("⟦--target⟧: the text is not UTF-8. Write units in plain letters.");
  const auto refusal = [&](std::string_view reason) {
    return InputError(fmt::format("⟦--target {}⟧: {}", text, reason));
  };
  const std::size_t sign = std::min(text.find_first_of("<=>"), text.size());
  const std::size_t end = std::min(text.find_first_not_of("<=>", sign), text.size());
  const auto& relations = studies::target_relations;
  const auto* relation = std::find(relations.begin(), relations.end(), text.substr(sign, end - sign));
  const std::string name(trim(text.substr(0, sign)));
  const std::string value(trim(text.substr(end)));
  if (relation == relations.end() || name.empty() || value.empty())
    throw refusal(R"(write a result, then =, <, <=, > or >=, then a value, all in quotes: "settlement<10 cm".)");
  const auto column = std::find_if(columns.begin(), columns.end(), [&](const SweepColumn& one) {
    return one.name == name || without_unit(one.name) == name;
  });
  if (column == columns.end())
    throw refusal(fmt::format("this case has no result {}. {}", name, remedy_for(name, columns)));

  const Dimension dimension = dimension_of(column->name);
  Target target{*column, static_cast<Target::Relation>(relation - relations.begin()), 0, std::string(dimension.unit)};
  char* rest = nullptr;
  target.value = std::strtod(value.c_str(), &rest);
  // A slope may be written as 1/500, or as 1 in 500.
  for (const std::string_view over : {"/", "in "}) {
    if (!dimension.unit.empty() || !trim(rest).starts_with(over)) continue;
    char* end_of_divisor = nullptr;
    const double divisor = std::strtod(trim(rest).data() + over.size(), &end_of_divisor);
    if (*end_of_divisor != '\0' || !(divisor > 0)) continue;
    target.value /= divisor;
    return target;
  }
  // A bare number is in the unit that the name gives.
  if (*rest == '\0' && name == column->name && std::isfinite(target.value)) return target;
  try {
    target.value = parse_quantity(value, dimension);
  } catch (const QuantityError& error) {
    throw refusal(fmt::format("{} {}", value, error.what()));
  }
  if (const std::optional<Unit> unit = parse_unit(trim(rest))) {
    target.unit = trim(rest);
    target.unit_size = unit->size;
  }
  return target;
}

}  // namespace oedo
