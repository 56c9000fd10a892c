#include <algorithm>

#include "lab/reduce.hpp"
#include "report/identity.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;

/// Of flow to the faces or to a drain: "cv root (m²/yr)".
Phrase cv_header(const lab::Reduction& test, std::string_view method) {
  return with_unit(say("{} {}", is_radial(test) ? "ch" : "cv", method), unit::m2_per_year);
}

Phrases row_of(const Phrase& name, const lab::Found& found, const Phrase& basis = {}, const UnitPair& unit = unit::none,
               int digits = 3) {
  return {name, cell(found, unit, digits),
          found.is_sure() ? basis : (found ? "In doubt: " + word(found.doubt) : word(found.reason))};
}

Phrase why_left_out(const lab::Crs& crs) {
  using enum lab::Crs::Flag;
  Phrases parts;
  for (const auto& [flag, why] : {std::pair{transient, "before the flow is steady"},
                                  {hold, "in a hold"},
                                  {unresolved, "whose pore pressure is within its noise"},
                                  {no_pressure, "with no pore pressure"}}) {
    if (const auto count = std::ranges::count(crs.flags, flag); count > 0) parts.push_back(say("{} {}", count, why));
  }
  return parts.empty() ? Phrase() : say("Left out are {}.", join(parts, ", ", " and "));
}

}  // namespace

std::string_view name_of(lab::Kind kind) {
  return std::array<std::string_view, 3>{"crs", "incremental", "curve"}.at(static_cast<std::size_t>(kind));
}

Phrase describe_test(const lab::Reduction& test) {
  constexpr std::array<std::string_view, 3> kinds{"A CRS test", "An incremental test", "An end-of-step curve"};
  const lab::Specimen& specimen = test.specimen;
  Phrase text = say("{} of {} readings", kinds.at(static_cast<std::size_t>(test.kind)), test.readings);
  if (test.left_out > 0) text += fmt::format(", with {} left out", test.left_out);
  if (specimen.height) text += "; height " + length_text(*specimen.height);
  if (specimen.diameter) text += "; diameter " + length_text(*specimen.diameter);
  if (specimen.void_ratio) text += "; void ratio " + format_number(*specimen.void_ratio);
  if (specimen.saturation) text += say("; saturation {} %", fixed(*specimen.saturation, unit::percent, 0));
  if (is_radial(test)) text += "; radial flow, so k and cv are kh and ch";
  return text + ".";
}

TextTable step_table(const lab::Reduction& test) {
  const bool has_voids = test.specimen.void_ratio.has_value();
  TextTable table{{"Step", with_unit("Stress", unit::kPa), "Strain (%)", "Void ratio", with_unit("mv", unit::m2_per_MN),
                   with_unit("Lab mv", unit::m2_per_MN), with_unit("Lab cv root", unit::m2_per_year),
                   with_unit("Lab cv log", unit::m2_per_year), with_unit("Lab cv", unit::m2_per_year), "Lab Cαε (%)",
                   cv_header(test, "root"), cv_header(test, "log"),
                   with_unit(is_radial(test) ? "kh" : "k", unit::m_per_s), has_voids ? "Cα" : "Cαε (%)"}};
  for (const lab::Step& step : test.steps) {
    table.push_back(
        {std::to_string(table.size()), number_in(step.stress.value, unit::kPa) + (step.stress.doubt ? "?" : ""),
         fixed(step.strain.value, unit::percent, 2), fixed(step.void_ratio.value, unit::none, 3),
         step.flooding ? (step.flooding.value > 0 ? "collapse" : "swell") : cell(step.mv, unit::m2_per_MN),
         number_in(step.reported.mv, unit::m2_per_MN, 3), number_in(step.reported.root_time, unit::m2_per_year, 3),
         number_in(step.reported.log_time, unit::m2_per_year, 3), number_in(step.reported.cv, unit::m2_per_year, 3),
         number_in(step.reported.creep, unit::percent, 2), cell(step.root_time.cv, unit::m2_per_year, 2),
         cell(step.log_time.cv, unit::m2_per_year, 2), cell(step.permeability, unit::m_per_s, 2),
         cell(visible_creep(has_voids ? step.calpha : step.calpha_strain), has_voids ? unit::none : unit::percent, 2)});
  }
  return without_empty_columns(std::move(table));
}

TextTable construction_table(const lab::Reduction& test) {
  TextTable table{{"Step", "t50 (min)", "t90 (min)", "End of primary (min)", cv_header(test, "hyperbola"),
                   cv_header(test, "Zeevaert"), "k is from", with_unit("mv ± by rounding", unit::m2_per_MN)}};
  for (const lab::Step& step : test.steps) {
    table.push_back({std::to_string(table.size()), cell(step.t50, in_minutes), cell(step.t90, in_minutes),
                     cell(step.end_of_primary, in_minutes), cell(step.hyperbola.cv, unit::m2_per_year, 2),
                     cell(step.zeevaert.cv, unit::m2_per_year, 2),
                     step.permeability ? cv_methods[step.permeability_method].words : "-",
                     cell({step.mv_rounding}, unit::m2_per_MN, 2)});
  }
  return without_empty_columns(std::move(table));
}

Phrases step_doubts(const lab::Reduction& test) {
  // The steps that share a cause are named together. How far each value is off is left to the files.
  using Cause = std::pair<Note, Phrases>;
  std::vector<Cause> causes;
  for (std::size_t n = 1; n <= test.steps.size(); ++n) {
    const lab::Step& step = test.steps[n - 1];
    for (const lab::Found* found : {&step.stress, &step.mv, &step.root_time.cv, &step.log_time.cv, &step.hyperbola.cv,
                                    &step.zeevaert.cv, &step.permeability, &step.calpha_strain}) {
      if (!found->doubt) continue;
      const Note& cause = found->doubt.code == lab::replay_bias ? found->doubt.causes.front() : found->doubt;
      auto same = std::ranges::find(causes, cause, &Cause::first);
      if (same == causes.end()) same = causes.insert(same, {cause, {}});
      if (same->second.empty() || same->second.back() != say("{}", n)) same->second.push_back(say("{}", n));
    }
  }
  Phrases sentences;
  for (const auto& [cause, steps] : causes)
    sentences.push_back(say("? in step{} {}: {}", steps.size() > 1 ? "s" : "", join(steps, ", "), word(cause)));
  return sentences;
}

TextTable index_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  const auto basis = [](const Notes& notes) { return join(word(notes, Severity::note), " "); };
  const bool per_strain = !test.specimen.void_ratio;
  TextTable table{
      {"Property", "Value", "Basis, doubt, or why there is none"},
      row_of(per_strain ? "CR = Cc / (1 + e0)" : "Cc", per_strain ? curve.cc_strain : curve.cc, basis(curve.cc_basis)),
      row_of(per_strain ? "RR = Cr / (1 + e0)" : "Cr", per_strain ? curve.cr_strain : curve.cr, basis(curve.cr_basis))};
  if (test.kind != lab::Kind::curve) {
    table.push_back(row_of(is_radial(test) ? "Ckh" : "Ck", curve.ck));
    table.push_back(row_of("Cα / Cc", visible_creep(curve.calpha_over_cc), "", unit::none, 2));
  }
  if (test.kind == lab::Kind::crs) {
    table.push_back(row_of("ub / σv (%)", test.crs.ratio_at_end_of_loading,
                           "At the end of loading, where it should be 3 to 15 %.", unit::percent, 2));
  }
  if (const lab::InSitu& ground = test.in_situ; lab::is_known(ground.stress)) {
    table.push_back(row_of("OCR", ground.ocr, say("The median σ′p over σ′v0 = {}.", amount(ground.stress, unit::kPa))));
    if (ground.quality != lab::Quality::unknown)
      table.push_back(row_of("Δe / e0", {ground.void_ratio_change},
                             say("The quality of the sample is {}.", name_of_quality(ground.quality)), unit::none, 2));
  }
  if (const Phrase why = why_left_out(test.crs); !why.empty()) {
    const auto valid = std::ranges::count(test.crs.flags, lab::Crs::Flag::valid);
    table.push_back({"Readings that give k and cv", say("{} of {}", valid, test.crs.flags.size()), why});
  }
  if (test.crs.mean_port_ratio)
    table.push_back(row_of("ua / ub", test.crs.mean_port_ratio, "The median of the valid readings."));
  return table;
}

TextTable yield_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  TextTable table{{"Method", with_unit("σ′p", unit::kPa), "Remark"}};
  const Range spread = lab::yield_spread(curve);
  if (std::isnan(spread.low)) return table;
  for (std::size_t i = 0; i < yield_methods.size() - (test.kind == lab::Kind::crs ? 0 : 1); ++i) {
    const lab::Found& stress = curve.yields[i].stress;
    const char* basis = i == lab::yield_method::onitsuka ? "The same construction as Butterfield's." : "";
    table.push_back(row_of(yield_methods[i].words, stress, basis, unit::kPa));
    if (i > 0 && stress.doubt && stress.doubt == curve.yields[i - 1].stress.doubt)
      table.back().back() = "In doubt, as above.";
  }
  table.push_back({"All methods", stress_range(spread),
                   lab::leaves_out_a_yield(curve) ? "Those in doubt are left out."
                                                  : (curve.ends_at_its_steepest && spread.low == curve.yield_bracket.low
                                                         ? "Raised to the bracket, where they are below it."
                                                         : "")});
  if (const Range& loads = curve.yield_bracket; !std::isnan(loads.low))
    table.push_back({"Bracket", say("{} to {}", number_in(loads.low, unit::kPa), number_in(loads.high, unit::kPa)),
                     "The loads on either side of yield."});
  return table;
}

TextTable modulus_table(const lab::Reduction& test) {
  const lab::Moduli& own = test.curve.moduli;
  TextTable table{{"Parameter", "Value", "Basis, doubt, or why there is none"}};
  if (!own.initial) return table;
  const auto add = [&](const char* name, const lab::Found& found, const char* basis) {
    table.push_back(row_of(with_unit(name, unit::kPa), found, basis, unit::kPa));
  };
  add("M0", own.initial, "The greatest modulus before yield.");
  add("σ′c", own.sallfors, "After Sällfors.");
  add("ML", own.least, "The least modulus after yield.");
  add("σ′L", own.limit_stress, "Where the modulus begins to rise.");
  table.push_back(row_of("m, or M′", own.number, "Beyond σ′L, M = m (σ′ − σ′r)."));
  add("σ′r", own.reference_stress, "");
  return table;
}

TextTable property_table(const lab::Reduction& test) {
  TextTable table = index_table(test);
  const TextTable yields = yield_table(test);
  if (yields.size() == 1) table.push_back(row_of(with_unit("σ′p", unit::kPa), test.curve.yields.front().stress));
  for (auto row = yields.begin() + 1; row != yields.end(); ++row)
    table.emplace_back(*row).front() = with_unit("σ′p, " + row->front(), unit::kPa);
  return table;
}

Note fault_of(const std::string& place, const Reductions& tests, std::size_t test) {
  return tests[test].error.about(tests.size() > 1 ? tests[test].name : "").about(place);
}

void tell_reductions(const std::string& place, const Reductions& tests, report::Screen& screen) {
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const lab::Reduction& test = tests[i];
    if (test.error) {
      screen.warning(word(fault_of(place, tests, i)));
      continue;
    }
    screen.line(fmt::format("{}. {}", i + 1, test.name));
    screen.line("  " + describe_test(test));
    for (const Note& note : test.assumptions) screen.line(say("  {}{}", prefix_of(note), word(note)));
    TextTable rows = test.kind == lab::Kind::crs ? phase_table(test) : step_table(test);
    rows.resize(std::min<std::size_t>(rows.size(), 41));
    screen.table(rows, test.kind == lab::Kind::crs ? 2 : 1);
    rows = construction_table(test);
    rows.resize(std::min<std::size_t>(rows.size(), 41));
    if (rows.size() > 1 && rows.front().size() > 1) screen.table(rows, 1);
    for (const Phrase& doubt : step_doubts(test)) screen.line("  " + doubt);
    if (test.steps.size() != 1) screen.table(property_table(test), 3);
    if (test.check) screen.line("  " + word(test.check));
    for (const Note& need : test.needs) screen.line("  " + word(need));
  }
}

}  // namespace oedo
