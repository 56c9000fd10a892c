#include <fmt/format.h>

#include "lab/reduce.hpp"
#include "report/identity.hpp"
#include "report/reduction/reduction.hpp"
#include "report/reduction/words.hpp"

namespace oedo {
namespace {

using namespace report;

std::string answer_of_step(const lab::Step& step, bool is_radial) {
  std::vector<std::string> parts;
  constexpr std::array<std::string_view, 2> ways{" by root time", " by log time"};
  for (std::size_t i = 0; i < ways.size(); ++i) {
    if (const lab::Found& cv = step.methods()[i]->cv)
      parts.push_back(stated(is_radial ? "ch" : "cv", cv, "m²/yr", year, 2).append(ways[i]));
  }
  if (step.mv) parts.push_back(stated("mv", step.mv, "m²/MN", 1000));
  if (step.permeability) parts.push_back(stated(is_radial ? "kh" : "k", step.permeability, "m/s", 1, 2));
  if (step.calpha) parts.push_back(stated("Cα", visible_creep(step.calpha), "", 1, 2));
  if (!step.calpha && step.calpha_strain)
    parts.push_back(stated("Cαε", visible_creep(step.calpha_strain), "%", 100, 2));
  if (parts.empty()) return "This step gives no coefficient of consolidation: " + step.log_time.cv.reason + ".";
  return fmt::format("This step gives {}.", fmt::join(parts, ", "));
}

std::string yield_sentence(const lab::Curve& curve) {
  for (std::size_t i = 0; i < curve.yields.size(); ++i) {
    const lab::Found& stress = curve.yields[i].stress;
    if (!stress) continue;
    const Range spread = lab::yield_spread(curve);
    return fmt::format(
        "The preconsolidation pressure is {} by the {} method{}.", stated("σ′p", stress, "kPa"), yield_method_names[i],
        spread.low < spread.high
            ? fmt::format(", and {} to {} kPa over all methods", significant(spread.low), significant(spread.high))
            : "");
  }
  return "No preconsolidation pressure is found: " + curve.yields.front().stress.reason + ".";
}

}  // namespace

std::string answer_of(const lab::Reduction& test) {
  if (test.steps.size() == 1) return answer_of_step(test.steps[0], test.specimen.drainage == lab::Drainage::radial);
  const lab::Curve& curve = test.curve;
  const bool has_voids = test.specimen.void_ratio.has_value();
  std::vector<std::string> parts;
  if (curve.cc_strain) parts.push_back(has_voids ? stated("Cc", curve.cc) : stated("CR", curve.cc_strain));
  if (curve.cr_strain) parts.push_back(has_voids ? stated("Cr", curve.cr) : stated("RR", curve.cr_strain));
  if (curve.calpha_over_cc) parts.push_back(stated("Cα / Cc", visible_creep(curve.calpha_over_cc), "", 1, 2));
  return (parts.empty() ? "" : fmt::format("The test gives {}. ", fmt::join(parts, ", "))) + yield_sentence(curve);
}

TextTable overview_table(const Reductions& tests) {
  TextTable table{overview_header()};
  table[0].insert(table[0].end(), {"e0", "Cc", "Cr", "CR", "RR", "Cα / Cc", "σ′p, Casagrande (kPa)",
                                   "σ′p, all methods (kPa)", "Remark"});
  for (const lab::Reduction& test : tests) {
    auto& row = table.emplace_back(overview_row(table.size(), test.name, test.identity));
    const lab::Curve& curve = test.curve;
    const std::optional<double> e0 = test.specimen.void_ratio;
    const Range spread = lab::yield_spread(curve);
    row.insert(row.end(), {e0 ? fmt::format("{:.3f}", *e0) : "-", cell(curve.cc), cell(curve.cr),
                           e0 ? "-" : cell(curve.cc_strain), e0 ? "-" : cell(curve.cr_strain),
                           cell(visible_creep(curve.calpha_over_cc), 1, 2), cell(curve.yields.front().stress),
                           std::isnan(spread.low) ? "-" : significant(spread.low) + " to " + significant(spread.high),
                           test.error.empty() ? "" : "Not reduced"});
  }
  return without_empty_columns(std::move(table));
}

}  // namespace oedo
