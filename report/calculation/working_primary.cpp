#include "report/calculation/working.hpp"

// The working of the primary settlement.
namespace oedo::report {

SheetTable Working::sublayer_table(std::size_t which) const {
  const bool is_last = which == 1 || std::isinf(hand_.removal);
  const InitialState initial(problem_);
  SheetTable table{fmt::format("Under step {}{}", which == 0 ? hand_.greatest + 1 : hand_.loads.size(),
                               hand_.loads.size() == 1 ? "" : (which == 0 ? ", the greatest load" : ", the last load")),
                   {{"Layer"},
                    {"z", unit::m},
                    {"ΔH", unit::m},
                    {"u0", unit::kPa},
                    {"e0"},
                    {"σ′0", unit::kPa},
                    {"Δσ", unit::kPa},
                    {"σ′p", unit::kPa},
                    {"RR"},
                    {"CR"},
                    {"mv", unit::m2_per_MN},
                    {"s", unit::m_of_settlement},
                    {"Cαε"}}};
  for (const Zone& zone : hand_.zones) {
    const Layer& layer = problem_.layers[zone.layer];
    for (const studies::Sublayer& one : zone.sublayers[which]) {
      const InitialPoint start = initial.at(zone.layer, one.depth);
      const bool has_own_e = layer.void_ratio_varies() || (layer.has_void_ratio() && layer.varying);
      table.rows.push_back({name(zone), one.depth, one.thickness, start.pressure != 0 ? start.pressure : NAN,
                            has_own_e ? start.void_ratio : NAN, one.initial_stress, one.added_stress,
                            one.preconsolidation, one.recompression_ratio, one.compression_ratio, one.mv,
                            one.settlement, is_last && one.creep_ratio > 0 ? one.creep_ratio : NAN});
    }
  }
  return table;
}

SheetSection Working::primary() const {
  SheetSection section{
      "Primary settlement",
      {"Each sublayer, of thickness ΔH, is judged at its middle depth z. σ′0 is the initial stress on the surface, "
       "plus the weight of the soil above z, less the "
       "pressure of still water and any initial excess pressure u0. Soil above the water table is saturated, unless "
       "it has a moist unit weight. The preconsolidation pressure σ′p is as given, or OCR σ′0, or σ′0 + POP. The "
       "final stress is σ′f = σ′0 + Δσ. e0 is the initial void_ratio. The settlement of a sublayer is s, and the sum "
       "for a layer is s∞."}};
  if (std::ranges::any_of(problem_.layers,
                          [](const Layer& layer) { return layer.weight.kind == Weight::Kind::specific_gravity; }))
    section.text.emplace_back("A soil that is given by its specific gravity weighs (Gs + e0) γw/(1 + e0).");
  if (std::ranges::any_of(problem_.loads, [](const Load& load) { return load.existing > 0; }))
    section.text.emplace_back(
        "σ′0 includes the stress of the existing loads, but OCR and POP apply to the stress without them. σ′p is "
        "then raised to at "
        "least R σ′0. R is 1 for a soil that does not creep, and else (age/reference time)^(Cα/(Cc − Cr)), but at "
        "most the "
        "overconsolidation ratio without those loads.");
  if (problem_.any_law(&compression::Traits::logarithmic))
    section.text.emplace_back(
        "s = ΔH [RR log(σ′p/σ′0) + CR log(σ′f/σ′p)], or s = ΔH RR log(σ′f/σ′0) where σ′f is below σ′p. RR = Cr/(1 + "
        "e0) and CR = Cc/(1 + e0). "
        "For a law whose lines are not straight, they are the slopes of its chords between these stresses.");
  if (any_zone([](const Zone& zone) { return std::isnan(zone.sublayers[0].front().preconsolidation); }))
    section.text.emplace_back("Where a row has mv, s = ΔH mv Δσ.");
  for (const compression::Entry& law : compression::laws()) {
    if (!law.strain_formula.empty() && std::ranges::count(problem_.layers, law.name, &Layer::model) > 0)
      section.text.push_back(
          say("Model {} has s = ΔH ε, with this strain. A key that the inputs do not list is absent. {}", law.name,
              law.strain_formula));
  }
  const bool has_last = std::isfinite(hand_.removal);
  section.tables = {sublayer_table(0)};
  if (has_last) section.tables.push_back(sublayer_table(1));
  SheetTable& sums =
      section.tables.emplace_back(SheetTable{"Sums",
                                             {{"Layer"},
                                              {has_last ? "Greatest load, s∞" : "s∞", unit::m_of_settlement},
                                              {"Last load, s∞", unit::m_of_settlement}}});
  for (const Zone& zone : hand_.zones)
    sums.rows.push_back({name(zone), zone.settlement[0], has_last ? zone.settlement[1] : NAN});
  sums.rows.push_back({"All", hand_.primary_settlement(0), has_last ? hand_.primary_settlement(1) : NAN});
  return section;
}

}  // namespace oedo::report
