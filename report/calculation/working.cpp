#include <algorithm>
#include <cmath>

#include "report/calculation/sheet.hpp"
#include "report/run/plan.hpp"
#include "report/run/site_figures.hpp"

// Each step of the classical calculation, with its formula and every number that enters it.
namespace oedo::report {
namespace {

using studies::HandCalculation;
using studies::Zone;

/// A longer table is left out, and its sums are given.
constexpr std::size_t most_sheet_rows = 400;

Phrase in_each_system(std::string_view metric, std::string_view customary) {
  return Phrase::each([&](Units units) { return units == Units::us ? customary : metric; });
}

class Working {
 public:
  explicit Working(const Run& run)
      : run_(run), problem_(run.input.problem), sheet_(run.sheet.value()), hand_(sheet_.hand) {}

  [[nodiscard]] std::vector<SheetSection> sections() const {
    std::vector<SheetSection> all{inputs(), loads(), primary(), rate()};
    if (any_zone([](const Zone& zone) { return zone.creep_per_decade > 0; })) all.push_back(secondary());
    all.push_back(dates());
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].heading = fmt::format("Calculation {}. {}", i + 1, all[i].heading);
      for (SheetTable& table : all[i].tables) table = table.trimmed();
      if (std::erase_if(all[i].tables, [](const SheetTable& table) { return table.rows.size() > most_sheet_rows; }) > 0)
        all[i].text.push_back(
            say("A table of over {} rows is left out. Fewer sublayers, layers, stages or dates would bring it back.",
                most_sheet_rows));
    }
    return all;
  }

 private:
  template <class Test>
  [[nodiscard]] bool any_zone(const Test& test) const {
    return std::ranges::any_of(hand_.zones, test);
  }

  [[nodiscard]] std::string name(const Zone& zone) const {
    const auto count = [&](bool has_drain) {
      return std::ranges::count_if(
          hand_.zones, [&](const Zone& one) { return one.layer == zone.layer && one.has_drain == has_drain; });
    };
    const char* drains = count(!zone.has_drain) == 0 ? "" : (zone.has_drain ? ", with drains" : ", below the drains");
    const auto part = &zone - first_where(hand_.zones, [&](const Zone& one) { return one.layer == zone.layer; });
    return layer_name(problem_, zone.layer) + (count(zone.has_drain) > 1 ? fmt::format(", part {}", part + 1) : "") +
           drains;
  }

  [[nodiscard]] SheetSection inputs() const {
    const std::array<std::string_view, 4> faces{
        "The top drains and the base is sealed", "The base drains and the top is sealed",
        "Water leaves through both the top and the base", "The top and the base are sealed"};
    SheetSection section{
        "Inputs and assumptions",
        {say("{}. The water table is at a depth of {}, water weighs γw = {}, and the surface bears {} at the start.",
             faces.at(static_cast<std::size_t>(problem_.drainage)), amount(problem_.water_table, unit::m, 5),
             amount(problem_.water_unit_weight, unit::kN_per_m3, 5), amount(problem_.initial_stress, unit::kPa, 5)),
         "The calculation is for " +
             (is_plan_site(problem_) ? "the vertical at " + place_text(problem_.position) : "the centre line") +
             ". It assumes small strain, a constant cv, no buoyancy from "
             "settlement, and no creep until primary consolidation ends. A value given as “a to b” varies linearly "
             "from "
             "the top of its layer to the bottom.",
         "log is to base 10, and angles are in radians. " +
             in_each_system("1 yr = 365.25 d = 3.15576e7 s, and 1 m²/MN = 0.001/kPa.",
                            "1 yr = 365.25 d, 1 ksf = 1000 psf, 1 ft = 12 in, and 1 ft²/kip = 1/ksf.")}};
    const TextTable soils = soil_table(run_);
    SheetTable& table = section.tables.emplace_back();
    constexpr std::size_t simulated_column = 2;
    for (const Phrases& row : soils) {
      if (&row != &soils.front()) table.rows.emplace_back();
      for (std::size_t i = 0; i < row.size(); ++i) {
        if (i == simulated_column) continue;
        if (&row == &soils.front()) table.columns.push_back({row[i]});
        if (&row != &soils.front()) table.rows.back().emplace_back(row[i]);
      }
    }
    return section;
  }

  /// The closed forms of models/spread.hpp, on the centre line.
  [[nodiscard]] Phrase spread_formula() const {
    if (!problem_.has_finite_fill()) return "The fill is wide, so a height h of it adds γ h at every depth.";
    const Footprint& shape = problem_.fill->footprint;
    if (!(problem_.position.x == 0 && (shape.is_long() || problem_.position.y == 0)))
      return say("The fill is a stack of thin uniform loads, whose stress is found at {}.",
                 place_text(problem_.position));
    constexpr std::array spreads{"Boussinesq's solution", "Buisman's solution", "Westergaard's solution",
                                 "the 2:1 rule"};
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
      return say("{} a stress γ h I(b0) from a height h, where I(b) = {} for any half-width or radius b{}.", lead,
                 share, distance(share));
    Phrase formula =
        say("{} a stress γ [F(b0) − F(b0 − N h)]/N from a height h of fill. F(b) = {} for any half-width or radius "
            "b{}. The side slope is N = {}.",
            lead, integral, distance(integral), format_number(shape.side_slope, 5));
    if (std::ranges::any_of(hand_.loads,
                            [&](const studies::LoadState& load) { return load.burden.fill > shape.height; }))
      formula +=
          say(" Fill above {} has the half-width b of that level, and each height h of it adds γ h I(b), where I(b) = "
              "{}{}.",
              amount(shape.height, unit::m, 5), share, distance(share));
    return formula;
  }

  [[nodiscard]] Phrase loads_text(const studies::LoadState& state) const {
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

  [[nodiscard]] Phrase fill_text(const studies::LoadState& load) const {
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

  [[nodiscard]] SheetSection loads() const {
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

  [[nodiscard]] SheetTable sublayer_table(std::size_t which) const {
    const bool is_last = which == 1 || std::isinf(hand_.removal);
    const InitialState initial(problem_);
    SheetTable table{
        fmt::format("Under step {}{}", which == 0 ? hand_.greatest + 1 : hand_.loads.size(),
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

  [[nodiscard]] SheetSection primary() const {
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

  void add_drain(SheetSection& section) const {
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

  [[nodiscard]] SheetSection rate() const {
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
      table.rows.push_back({name(zone), zone.thickness, zone.mv, zone.initial_k[0], zone.k[0],
                            radial(zone.initial_k[1]), radial(zone.k[1]), zone.cv[0], radial(zone.cv[1]),
                            zone.equivalent_cv,
                            std::isinf(zone.drainage_path) ? SheetValue("sealed") : SheetValue(zone.drainage_path),
                            zone.well_length, zone.well_mu > 0 ? zone.well_mu : NAN});
    }
    if (hand_.drain) add_drain(section);
    return section;
  }

  [[nodiscard]] SheetSection secondary() const {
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
  [[nodiscard]] std::vector<double> worked_dates() const {
    std::vector<double> dates = transformed(sheet_.simulated, &Row::time);
    const auto is_it = [&](double date) { return std::abs(date - hand_.removal) <= 1e-9 * date; };
    if (!dates.empty() && hand_.removal < dates.back() && std::ranges::none_of(dates, is_it))
      dates.push_back(hand_.removal);
    std::ranges::sort(dates);
    return dates;
  }

  [[nodiscard]] SheetSection dates() const {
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
      if (hand_.zones.size() > 1)
        layers.rows.push_back({date, "All", NAN, NAN, all.degree, all.primary, all.secondary});
    }
    section.tables = {steps, layers};
    return section;
  }

  const Run& run_;
  const Problem& problem_;
  const studies::CalculationSheet& sheet_;
  const HandCalculation& hand_;
};

}  // namespace

std::vector<SheetSection> sheet_working(const Run& run) {
  std::vector<SheetSection> sections =
      run.sheet.value().hand.obstacle ? std::vector<SheetSection>() : Working(run).sections();
  for (SheetSection& section : sections)
    std::erase_if(section.tables, [](const SheetTable& table) { return table.rows.empty(); });
  return sections;
}

}  // namespace oedo::report
