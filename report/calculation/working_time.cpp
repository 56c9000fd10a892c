#include "report/calculation/working.hpp"

// The working of the rate of consolidation and of creep.
namespace oedo::report {

void Working::add_drain(SheetSection& section) const {
  const Drain& drain = hand_.drain.value();
  const UnitCell& cell = drain.cell;
  const auto number = [&](const char* key, const UnitPair& unit) {
    const auto found = run_.input.numbers.find(std::string("drain.") + key);
    return found == run_.input.numbers.end() ? Phrase() : say("{} {}", key, amount(found->second.value, unit, 5));
  };
  Phrases given{number("spacing", unit::m), number("width", unit::m), number("thickness", unit::m)};
  std::erase(given, Phrase());
  std::string grid;
  if (const auto spacing = run_.input.numbers.find("drain.spacing"); spacing != run_.input.numbers.end()) {
    const double factor = 2 * cell.outer_radius / spacing->second.value;
    grid = fmt::format("The grid is {}, so De is {:.6f} times the spacing. ", factor < 1.1 ? "triangular" : "square",
                       factor);
  }
  if (!given.empty()) {
    section.text.push_back(
        say("The drains have {}. {}For a band, dw = 2 (width + thickness)/π.", join(given, ", ", " and "), grid));
  }
  const double mu = studies::classical_mu(cell);
  if (cell.drains_at_rim()) {
    section.text.emplace_back("The soil drains outward to its rim, for which μ = 1/4.");
  } else {
    section.text.push_back(
        say("De is the diameter of the soil that one drain serves, dw that of the drain, and ds that of its smear "
            "zone. n = De/dw, S = ds/dw, and κ is kh over the permeability of the smear zone. {}",
            mu != cell.mu() ? "Hansbo's factor is μ = ln(n/S) + κ ln S − 3/4."
                            : "The drains are too close for Hansbo's short formula. In full, μ = {κ [G(S) − G(1)] + "
                              "G(n) − G(S)}/(1 − 1/n²), with G(x) = ln x − (x/n)² + (x/n)⁴/4."));
  }
  if (problem_.well_resistance()) {
    section.text.push_back(
        say("Well resistance adds μw = 2π Lw² kh/(3 qw), with kh = ch mv γw and the discharge capacity qw = {}. Lw "
            "is the length "
            "of drain between two "
            "drainage boundaries, or half of that if both are open.",
            amount(drain.discharge_capacity, unit::m3_per_year, 5)));
  }
  section.tables.push_back({"Drains",
                            {{"De", unit::m},
                             {"dw", unit::m},
                             {"ds", unit::m},
                             {"n"},
                             {"S"},
                             {"κ"},
                             {"μ"},
                             {"Length", unit::m},
                             {"Installed", unit::days}},
                            {{2 * cell.outer_radius, 2 * cell.drain_radius, 2 * cell.smear_radius,
                              cell.outer_radius / cell.drain_radius, cell.smear_radius / cell.drain_radius,
                              cell.smear_ratio, mu, std::min(drain.length, problem_.height()), drain.installed}}});
}

SheetSection Working::rate() const {
  SheetSection section{
      "Rate of consolidation",
      {"cv and ch are as given, at the middle of the layer; those of recompression are used where the middle of the "
       "layer stays below σ′p. Where "
       "k is given, cv = kv/(mv γw) and ch = kh/(mv γw). Here mv = s∞/Σ(ΔH Δσ) under the greatest load, and "
       "k is that of the layer's permeability law at half of its mean strain εavg = s∞/H, where H is its thickness. "
       "For "
       "the law log, kv = kv0 10^(−εavg/(2 Ck_strain)), with Ck_strain = Ck/(1 + e0), and likewise kh. kv0 and kh0 "
       "are "
       "the initial values.",
       "Layers between two drainage boundaries consolidate as one, with the equivalent cv′ = [ΣH/Σ(H/√cv)]². The "
       "drainage path Hdr is ΣH, or half of that if both "
       "boundaries drain. A drained layer consolidates at once."}};
  if (hand_.drain && std::isfinite(hand_.drain->length))
    section.text.emplace_back(
        "The level of the drains' tips is taken as open to the soil below it, and as sealed to the soil above.");
  SheetTable& table = section.tables.emplace_back(SheetTable{"",
                                                             {{"Layer"},
                                                              {"H", unit::m},
                                                              {"mv", unit::m2_per_MN},
                                                              {"kv0", unit::m_per_s},
                                                              {"kv", unit::m_per_s},
                                                              {"kh0", unit::m_per_s},
                                                              {"kh", unit::m_per_s},
                                                              {"cv", unit::m2_per_year},
                                                              {"ch", unit::m2_per_year},
                                                              {"cv′", unit::m2_per_year},
                                                              {"Hdr", unit::m},
                                                              {"Lw", unit::m},
                                                              {"μw"}}});
  for (const Zone& zone : hand_.zones) {
    const auto radial = [&](double value) { return zone.has_drain ? value : NAN; };
    if (zone.is_drained) continue;
    table.rows.push_back({name(zone), zone.thickness, zone.mv, zone.initial_k[0], zone.k[0], radial(zone.initial_k[1]),
                          radial(zone.k[1]), zone.cv[0], radial(zone.cv[1]), zone.equivalent_cv,
                          std::isinf(zone.drainage_path) ? SheetValue("sealed") : SheetValue(zone.drainage_path),
                          zone.well_length, zone.well_mu > 0 ? zone.well_mu : NAN});
  }
  if (hand_.drain) add_drain(section);
  return section;
}

SheetSection Working::secondary() const {
  SheetSection section{
      "Secondary compression",
      {"Cαε is the strain per tenfold time under the last load. By the keys that the layer has, it is Calpha/(1 + "
       "e0), or Calpha_strain, or 2.3026 c (1 − "
       "s/ΔH) "
       "for the model abc. Where σ′f is below σ′p it is multiplied by RR over the CR of the "
       "virgin line. No allowance is made for a surcharge.",
       say("The secondary settlement is Σ(ΔH Cαε) log((date − t0)/tp), once that is above zero. The loading begins "
           "at "
           "t0 "
           "= {}. Primary consolidation ends at U = 95 %, so "
           "tp = t1 + 2.7857/λ − t0, but at least 1 d. t1 is the middle of the ramp of step {}, or the date of the "
           "drains if that is later and the layer has them. "
           "λ = π² cv′/(4 Hdr²){}, and is infinite in a drained layer.",
           amount(hand_.loads.front().start, unit::days, 5), hand_.greatest + 1,
           hand_.drain ? " + 8 ch/(De² (μ + μw))" : "")},
      {{"",
        {{"Layer"}, {"Σ(ΔH Cαε)", unit::m_of_settlement}, {"λ", DisplayUnit{"1/d", 1 / day}}, {"tp", unit::days}}}}};
  for (const Zone& zone : hand_.zones) {
    if (zone.creep_per_decade > 0)
      section.tables[0].rows.push_back({name(zone), zone.creep_per_decade, zone.decay_rate, zone.primary_time});
  }
  return section;
}

/// The dates of the sheet, and the moment before the load is reduced, on which later ones depend.
std::vector<double> Working::worked_dates() const {
  std::vector<double> dates = transformed(sheet_.simulated, &Row::time);
  const auto is_it = [&](double date) { return std::abs(date - hand_.removal) <= 1e-9 * date; };
  if (!dates.empty() && hand_.removal < dates.back() && std::ranges::none_of(dates, is_it))
    dates.push_back(hand_.removal);
  std::ranges::sort(dates);
  return dates;
}

SheetSection Working::dates() const {
  SheetSection section{"Consolidation at each date",
                       {"Each step changes Δσ at the middle of a layer by q. It acts for a time t, counted from the "
                        "middle of its ramp (Terzaghi's rule). During the ramp, q is the part that has been placed, "
                        "and t is half of the time since the ramp began.",
                        "Tv = cv′ t/Hdr². Terzaghi's Uv is √(4 Tv/π) up to Tv = 0.1, and beyond that 1 − (8/π²) "
                        "[exp(−π² Tv/4) + exp(−9π² Tv/4)/9]. Both are within 0.01 % of his series. Without drains, "
                        "the step's degree of consolidation U is Uv."}};
  if (hand_.drain)
    section.text.emplace_back(
        "Th = ch t′/De², where t′ is t, or the time since the drains were installed if that is less. Uh = 1 − exp(−8 "
        "Th/(μ + μw)). By Carrillo's rule, U = 1 − (1 − Uv)(1 − Uh).");
  section.text.emplace_back(
      "A layer then bears Q = Σq, of which the water carries u = Σ q (1 − U). Its degree of consolidation is 1 − "
      "|u/Q|. That of the whole is 1 − Σ(H |u|)/Σ(H |Q|), "
      "without the drained layers. Its primary settlement is s∞ (Q − u)/Δσ, with s∞ and Δσ under the greatest load, "
      "and (Q − u)/Δσ kept between 0 and 1. The times to 50 and 90 % are the dates at which Σ(H (Q − u)) is that "
      "share of Σ(H Δσ), again without the drained layers.");
  if (std::isfinite(hand_.removal)) {
    section.text.push_back(
        say("After {}, when the load is reduced, s∞ and Δσ are those of the last load. Swelling is left out, so a "
            "layer keeps at least the primary settlement that it had then.",
            amount(hand_.removal, unit::days, 5)));
  }
  SheetTable steps{"Each step",
                   {{"Date", unit::days},
                    {"Layer"},
                    {"Step"},
                    {"q", unit::kPa},
                    {"t", unit::days},
                    {"Tv"},
                    {"Uv", unit::percent, 2},
                    {"t′", unit::days},
                    {"Th"},
                    {"Uh", unit::percent, 2},
                    {"U of the step", unit::percent, 2}}};
  SheetTable layers{"Each layer",
                    {{"Date", unit::days},
                     {"Layer"},
                     {"Q", unit::kPa},
                     {"u", unit::kPa, 3},
                     {"U", unit::percent, 2},
                     {"Primary", unit::m_of_settlement, 4},
                     {"Secondary", unit::m_of_settlement, 4}}};
  for (const double date : worked_dates()) {
    const studies::HandAtDate all = hand_.at(date);
    for (std::size_t i = 0; i < hand_.zones.size(); ++i) {
      const Zone& zone = hand_.zones[i];
      const studies::ZoneAtDate& one = all.zones[i];
      for (const studies::StepDegree& step : one.steps) {
        if (zone.is_drained) continue;
        steps.rows.push_back({date, name(zone), static_cast<double>(step.step + 1), step.load, step.time,
                              step.vertical_time_factor, step.vertical, step.radial_time, step.radial_time_factor,
                              step.radial, step.degree});
      }
      layers.rows.push_back({date, name(zone), one.load, one.pressure, one.degree, one.primary, one.secondary});
    }
    if (hand_.zones.size() > 1) layers.rows.push_back({date, "All", NAN, NAN, all.degree, all.primary, all.secondary});
  }
  section.tables = {steps, layers};
  return section;
}

}  // namespace oedo::report
