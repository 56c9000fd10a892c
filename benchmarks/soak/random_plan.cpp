#include "soak/random_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "models/constants.hpp"
#include "models/plan_point.hpp"

// No expression draws twice, because compilers differ in the order of their arguments.
namespace oedo::soak {
namespace {

std::string pair_of(double first, double second) {
  return fmt::format("['{:.4g} m', '{:.4g} m']", first, second);
}

}  // namespace

std::string RandomPlan::place(double reach) {
  const double x = uniform(-reach, reach);
  return pair_of(x, uniform(-reach, reach));
}

std::string RandomPlan::ground_keys() {
  constexpr std::array spreads{"boussinesq", "boussinesq", "buisman", "westergaard", "2:1"};
  const std::size_t spread = below(spreads.size());
  by_rule_ = spread + 1 == spreads.size();
  std::string keys = fmt::format("spread = '{}'\n", spreads.at(spread));
  if (chance(0.1)) return keys + fmt::format("influence_depth = '{:.3g} m'\n", log_uniform(2, 20));
  return chance(0.1) ? keys + fmt::format("influence_ratio = {:.3g}\n", uniform(0.1, 0.3)) : keys;
}

std::string RandomPlan::layer_keys(double thickness) {
  thicknesses_.push_back(thickness);
  depth_ += thickness;
  return has_boreholes_ ? "" : fmt::format("thickness = '{:.4g} m'\n", thickness);
}

std::string RandomPlan::drain_keys() {
  std::string keys = chance(0.3) ? fmt::format("top = '{:.3g} m'\n", depth_ * uniform(0.02, 0.2)) : "";
  if (chance(0.4)) keys += fmt::format("vacuum_at_tip = {:.3g}\n", uniform(0.2, 1));
  return chance(0.5) ? keys + fmt::format("zone = {{ radius = '{:.3g} m' }}\n", log_uniform(3, 30)) : keys;
}

/// It is at least `width` across, and near the origin.
std::string RandomPlan::shape(double width, bool takes_polygon) {
  std::string keys = "centre = " + place(0.7 * width) + "\n";
  keys += fmt::format("angle = {:.3g}\n", chance(0.5) ? 0 : uniform(-180, 180));
  const std::size_t kind = below(takes_polygon && !by_rule_ ? 4 : 3);
  if (kind == 0) return keys + "size = " + pair_of(width, width * uniform(1, 4)) + "\n";
  if (kind == 1) return keys + fmt::format("radius = '{:.4g} m'\n", width / 2);
  if (kind == 2) return keys + "between = " + pair_of(-width / 2, width / 2) + "\n";
  const std::size_t count = 4 + below(5);
  std::vector<std::string> corners;
  for (std::size_t i = 0; i < count; ++i) {
    const PlanPoint corner =
        PlanPoint{width * uniform(0.8, 2)}.turned(2 * pi * static_cast<double>(i) / static_cast<double>(count));
    corners.push_back(pair_of(corner.x, corner.y));
  }
  return keys + fmt::format("corners = [{}]\n", fmt::join(corners, ", "));
}

std::string RandomPlan::section(double height) {
  double x = uniform(-25, 0);
  std::vector<std::string> nodes{pair_of(x, 0)};
  for (std::size_t left = 2 + below(4); left > 0; --left) {
    x += nodes.size() == 2 || chance(0.85) ? uniform(2, 12) : 0;
    nodes.push_back(pair_of(x, nodes.size() < 3 ? height : height * uniform(0, 1)));
  }
  return fmt::format("section = [{}]\n", fmt::join(nodes, ", "));
}

std::string RandomPlan::load() {
  Item& item = loads_.emplace_back(Item{fmt::format("load{}", loads_.size() + 1), chance(0.55)});
  std::string keys = fmt::format("[[load]]\nname = '{}'\n", item.name);
  if (item.is_fill) {
    const double height = log_uniform(0.5, 4);
    const double slope = chance(0.2) ? 0 : uniform(1, 3);
    keys += fmt::format("unit_weight = '{:.3g} kN/m3'\n", uniform(15, 20));
    keys += chance(0.4) ? section(height)
                        : fmt::format("height = '{:.4g} m'\nside_slope = {:.3g}\n", height, slope) +
                              shape(2 * slope * height + log_uniform(3, 30), true);
  } else {
    keys += shape(log_uniform(1, 40), true);
    if (chance(0.3)) keys += fmt::format("depth = '{:.3g} m'\n", depth_ * uniform(0.02, 0.3));
  }
  item.is_placed = loads_.size() > 1 && chance(0.25);
  if (!item.is_placed) return keys;
  return keys + "existing = true\n" +
         (item.is_fill ? "" : fmt::format("pressure = '{:.3g} kPa'\n", log_uniform(5, 60)));
}

/// A layer may be absent from any borehole but the first.
std::string RandomPlan::boreholes() {
  std::string tables;
  for (std::size_t count = 1 + below(4), i = 0; i < count; ++i) {
    tables += "[[borehole]]\nposition = " + place(30) + "\n";
    double depth = 0;
    for (std::size_t layer = 0; layer < thicknesses_.size(); ++layer) {
      const bool is_absent = i > 0 && layer + 1 < thicknesses_.size() && chance(0.2);
      depth += is_absent ? 0 : thicknesses_[layer] * uniform(0.7, 1.6);
      tables += fmt::format("bottoms.{} = '{:.5g} m'\n", layer + 1, depth);
    }
  }
  return tables;
}

std::string RandomPlan::digging() {
  const bool has_existing = std::ranges::any_of(loads_, &Item::is_placed);
  const double floor = std::min(depth_ * uniform(0.03, 0.25), 3.0);
  const bool is_wide = !has_existing && chance(0.5);
  std::string text;
  if (!is_wide) {
    text = fmt::format("[[load]]\nname = 'pit'\nexcavation = '{:.3g} m'\n", floor) + shape(log_uniform(3, 30), true);
    if (chance(0.5)) {
      text += "[[load]]\nname = 'backfill'\non = 'pit'\nunit_weight = '19 kN/m3'\n";
      loads_.push_back({"backfill", true});
    }
  }
  text += "[[stage]]\n" + (is_wide ? fmt::format("excavation = '{:.3g} m'\n", floor) : "loads.pit = 1\n");
  text += chance(0.5) ? "flooded = true\n" : fmt::format("water_table = '{:.3g} m'\n", floor + uniform(0.01, 1));
  const double duration = log_uniform(5, 2000);
  return text + fmt::format("duration = '{:.4g} d'\nramp = '{:.4g} d'\n", duration,
                            chance(0.3) ? 0 : duration * uniform(0.01, 0.9));
}

std::string RandomPlan::tables() {
  std::string text = has_boreholes_ ? boreholes() : "";
  for (std::size_t left = 1 + below(4); left > 0; --left) text += load();
  return chance(0.3) ? text + digging() : text;
}

std::string RandomPlan::stage_keys(bool is_last) {
  std::string keys;
  for (Item& item : loads_) {
    if (!(item.is_placed ? chance(0.15) : is_last || chance(0.5))) continue;
    const double share = item.is_placed && chance(0.4) ? 0 : (chance(0.6) ? 1 : uniform(0.2, 1));
    keys += item.is_fill ? fmt::format("loads.{} = {:.3g}\n", item.name, share)
                         : fmt::format("loads.{} = '{:.3g} kPa'\n", item.name, share * log_uniform(5, 100));
    item.is_placed = true;
  }
  return keys;
}

std::string RandomPlan::output_keys() {
  std::string keys = "points = [" + place(10);
  keys += ", " + place(30) + "]\n";
  return chance(0.2) ? keys + "grid = { spacing = '20 m', from = ['-20 m', '-10 m'], to = ['20 m', '10 m'] }\n" : keys;
}

std::string RandomPlan::lines() {
  if (!chance(0.15)) return "";
  const std::string from = pair_of(-10, uniform(-5, 5));
  return fmt::format("[[line]]\nfrom = {}\nto = {}\n", from, pair_of(10, uniform(-5, 5)));
}

}  // namespace oedo::soak
