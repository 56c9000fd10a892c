#include "report/calculation/working.hpp"
#include "report/run/plan.hpp"

// The working of the stress that each load step adds.
namespace oedo::report {

/// The closed forms of models/spread.hpp, on the centre line.
Phrase Working::spread_formula() const {
  if (!problem_.has_finite_fill()) return "The fill is wide, so a height h of it adds γ h at every depth.";
  const Footprint& shape = problem_.fill->footprint;
  if (!(problem_.position.x == 0 && (shape.is_long() || problem_.position.y == 0)))
    return say("The fill is a stack of thin uniform loads, whose stress is found at {}.",
               place_text(problem_.position));
  constexpr std::array spreads{"Boussinesq's solution", "Buisman's solution", "Westergaard's solution", "the 2:1 rule"};
  constexpr std::array<std::array<std::string_view, 2>, 2 * spreads.size()> forms{
      {{"(2/π) [atan(b/z) + b z/R²]", "(2/π) b atan(b/z)"},
       {"1.5 b/R − 0.5 (b/R)³", "R − z²/(2R)"},
       {"(2/π) atan(√2 b/z)", "(2/π) [b atan(√2 b/z) − (z/√8) ln(2 b² + z²)]"},
       {"2 b/(2 b + z)", "b − (z/2) ln(2 b + z)"},
       {"1 − (z/R)³", "b − z b/R"},
       {"1 − (z/R)⁴", "b − (z/2) [atan(b/z) + b z/R²]"},
       {"1 − z/√(2 b² + z²)", "b − (z/√2) asinh(√2 b/z)"},
       {"[2 b/(2 b + z)]²", "b − z ln(2 b + z) − z²/(4 b + 2 z)"}}};
  const auto distance = [](std::string_view form) { return form.find('R') == npos ? "" : ", with R = √(b² + z²)"; };
  const bool is_round = shape.shape == Footprint::Shape::circle;
  const auto& [share, integral] = forms.at((is_round ? spreads.size() : 0) + static_cast<std::size_t>(shape.spread));
  const Phrase lead =
      say("The fill's base has a {} b0 = {}. At a depth z, {} gives", is_round ? "radius" : "half-width",
          amount(shape.half_width, unit::m, 5), spreads.at(static_cast<std::size_t>(shape.spread)));
  if (shape.side_slope == 0)
    return say("{} a stress γ h I(b0) from a height h, where I(b) = {} for any half-width or radius b{}.", lead, share,
               distance(share));
  Phrase formula =
      say("{} a stress γ [F(b0) − F(b0 − N h)]/N from a height h of fill. F(b) = {} for any half-width or radius "
          "b{}. The side slope is N = {}.",
          lead, integral, distance(integral), format_number(shape.side_slope, 5));
  if (std::ranges::any_of(hand_.loads, [&](const studies::LoadState& load) { return load.burden.fill > shape.height; }))
    formula +=
        say(" Fill above {} has the half-width b of that level, and each height h of it adds γ h I(b), where I(b) = "
            "{}{}.",
            amount(shape.height, unit::m, 5), share, distance(share));
  return formula;
}

Phrase Working::loads_text(const studies::LoadState& state) const {
  Phrases parts;
  for (std::size_t i = 0; i < state.amounts.size(); ++i) {
    const Load& load = problem_.loads[i];
    if (state.amounts[i] == 0) continue;
    parts.push_back(load.kind == Load::Kind::fill
                        ? say("{}: {} up to {}", load.name, amount(load.material.unit_weight, unit::kN_per_m3, 5),
                              amount(state.amounts[i], unit::m, 5))
                        : say("{}: {}", load.name, amount(state.amounts[i], unit::kPa, 5)));
  }
  return join(parts, "; ");
}

Phrase Working::fill_text(const studies::LoadState& load) const {
  std::vector<Burden::Part> borders = load.burden.parts;
  std::erase_if(borders, [&](const Burden::Part& part) { return part.load != fill_index(problem_); });
  Phrases parts(borders.size());
  double weight = 0;
  for (std::size_t i = parts.size(); i-- > 0;) {
    weight += borders[i].weight;
    parts[i] = say("{} up to {}", amount(weight, unit::kN_per_m3, 5), amount(borders[i].height, unit::m, 5));
  }
  return join(parts, ", ");
}

SheetSection Working::loads() const {
  SheetSection section{
      "Loads",
      {"Each row is the whole loading once that step is complete. The added stress Δσ is the sum of its parts."}};
  if (std::ranges::any_of(hand_.loads, [](const studies::LoadState& load) { return load.burden.fill > 0; }))
    section.text.push_back(spread_formula() +
                           " γ is the unit weight of the fill, less γw where it lies in standing water. Fill between "
                           "two heights adds the difference between their stresses.");
  if (!problem_.loads.empty())
    section.text.push_back(say(
        "Each other load adds the integral of its point loads over its plan, or the stress of the 2:1 rule, at {}. A "
        "fill is "
        "a stack of thin uniform loads. The stress of an existing load is part of the initial stress, and not of Δσ.",
        place_text(problem_.position)));
  if (problem_.influence_depth < infinity)
    section.text.push_back(
        say("Fill and loads add nothing below a depth of {}.", amount(problem_.influence_depth, unit::m, 5)));
  const auto any_stage = [&](auto test) { return std::ranges::any_of(problem_.stages, test); };
  const bool moves_water = any_stage([](const Stage& stage) { return stage.water_table.has_value(); });
  if (moves_water)
    section.text.emplace_back(
        "If the water table falls through a thickness Δz of the soil above z, that adds (γw − γsat + γmoist) Δz, "
        "where γsat and γmoist are the soil's unit weights. A rise subtracts the same.");
  if (!problem_.starts_at_rest())
    section.text.emplace_back("The initial excess pressure is part of Δσ, and is a load step at day 0.");
  if (any_stage([](const Stage& stage) { return stage.until.any() || (stage.lift && stage.lift->to_level); }))
    section.text.emplace_back(
        "The length of a stage that ends on a condition, and the height of a fill that is brought to a level, are "
        "taken from the simulation.");
  SheetTable steps{"",
                   {{"Step"},
                    {"Starts", unit::days},
                    {"Ramp", unit::days},
                    {"Wide stress", unit::kPa},
                    {"Vacuum", unit::kPa},
                    {"Water table", unit::m},
                    {"Fill, γ and height"},
                    {"Other loads"}}};
  const auto unless_zero = [](double value) { return value != 0 ? value : NAN; };
  for (const studies::LoadState& load : hand_.loads) {
    steps.rows.push_back({static_cast<double>(steps.rows.size() + 1), load.start, load.ramp, unless_zero(load.stress),
                          unless_zero(load.vacuum), moves_water ? load.water_table : NAN, fill_text(load),
                          loads_text(load)});
  }
  if (!problem_.loads.empty()) section.tables.push_back(load_table(problem_));
  section.tables.push_back(steps);
  constexpr std::size_t side_by_side = 6;
  for (std::size_t i = 0; i < hand_.zones.size(); ++i) {
    const Zone& zone = hand_.zones[i];
    if (i % side_by_side == 0) {
      section.tables.push_back({"Δσ at the middle of each layer, after each step",
                                {{"Step"}},
                                transformed(steps.rows, [](const auto& row) { return std::vector{row.front()}; })});
    }
    SheetTable& table = section.tables.back();
    table.columns.push_back(
        {say("{}, z = {}", name(zone), amount(zone.top + zone.thickness / 2, unit::m, 5)), unit::kPa});
    for (std::size_t step = 0; step < zone.loads.size(); ++step) table.rows[step].emplace_back(zone.loads[step]);
  }
  return section;
}

}  // namespace oedo::report
