#include "lab/reduce.hpp"
#include "report/identity.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;

Phrase answer_of_step(const lab::Step& step, bool radial) {
  Phrases parts;
  const std::string_view cv = radial ? "ch" : "cv";
  if (step.root_time.cv) parts.push_back(stated(cv, step.root_time.cv, unit::m2_per_year, 2) + " by root time");
  if (step.log_time.cv) parts.push_back(stated(cv, step.log_time.cv, unit::m2_per_year, 2) + " by log time");
  if (step.mv) parts.push_back(stated("mv", step.mv, unit::m2_per_MN));
  if (step.permeability) parts.push_back(stated(radial ? "kh" : "k", step.permeability, unit::m_per_s, 2));
  if (step.calpha) parts.push_back(stated("Cα", visible_creep(step.calpha), unit::none, 2));
  if (!step.calpha && step.calpha_strain)
    parts.push_back(stated("Cαε", visible_creep(step.calpha_strain), unit::percent, 2));
  if (parts.empty()) return "This step gives no coefficient of consolidation. " + word(step.log_time.cv.reason);
  return say("This step gives {}.", join(parts, ", "));
}

Phrase yield_sentence(const lab::Curve& curve) {
  const Range spread = lab::yield_spread(curve);
  for (std::size_t i = 0; i < curve.yields.size(); ++i) {
    if (!curve.yields[i].stress || (curve.yields[i].stress.doubt && lab::leaves_out_a_yield(curve))) continue;
    return say("The preconsolidation pressure is {} by the {} method{}.",
               stated("σ′p", curve.yields[i].stress, unit::kPa), yield_methods[i].words,
               spread.high > 1.005 * spread.low
                   ? say(", and {} {} over all methods{}", stress_range(spread), unit::kPa.name(),
                         lab::leaves_out_a_yield(curve) ? " that are not in doubt" : "")
                   : "");
  }
  return "No preconsolidation pressure is found. " + word(curve.yields.front().stress.reason);
}

}  // namespace

Phrase answer_of(const lab::Reduction& test) {
  if (test.steps.size() == 1) return answer_of_step(test.steps[0], is_radial(test));
  const lab::Curve& curve = test.curve;
  const bool has_voids = test.specimen.void_ratio.has_value();
  Phrases parts;
  if (curve.cc_strain) parts.push_back(has_voids ? stated("Cc", curve.cc) : stated("CR", curve.cc_strain));
  if (curve.cr_strain) parts.push_back(has_voids ? stated("Cr", curve.cr) : stated("RR", curve.cr_strain));
  if (curve.calpha_over_cc) parts.push_back(stated("Cα / Cc", visible_creep(curve.calpha_over_cc), unit::none, 2));
  return (parts.empty() ? "" : say("The test gives {}. ", join(parts, ", "))) + yield_sentence(curve);
}

TextTable overview_table(const Reductions& tests) {
  TextTable table{overview_header()};
  table[0].insert(table[0].end(), {"e0", "Cc", "Cr", "CR", "RR", "Cα / Cc", with_unit("σ′p, Casagrande", unit::kPa),
                                   with_unit("σ′p, all methods", unit::kPa), "Remark"});
  for (const lab::Reduction& test : tests) {
    auto& row = table.emplace_back(overview_row(table.size(), test.name, test.identity));
    const lab::Curve& curve = test.curve;
    const std::optional<double> e0 = test.specimen.void_ratio;
    const Range spread = lab::yield_spread(curve);
    row.insert(row.end(),
               {fixed(e0.value_or(NAN), unit::none, 3), cell(curve.cc), cell(curve.cr),
                e0 ? "-" : cell(curve.cc_strain), e0 ? "-" : cell(curve.cr_strain),
                cell(visible_creep(curve.calpha_over_cc), unit::none, 2), cell(curve.yields.front().stress, unit::kPa),
                std::isnan(spread.low) ? "-" : stress_range(spread), test.error ? "Not reduced" : ""});
  }
  return without_empty_columns(std::move(table));
}

}  // namespace oedo
