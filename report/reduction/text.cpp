#include <fmt/core.h>

#include <algorithm>

#include "lab/reduce.hpp"
#include "report/reduction/reduction.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::string show(double value, double scale = 1) {
  return std::isfinite(value) ? format_number(value * scale, 3) : "-";
}

}  // namespace

std::string_view name_of(lab::Kind kind) {
  return std::array<std::string_view, 3>{"crs", "incremental", "curve"}.at(static_cast<std::size_t>(kind));
}

std::string describe_test(const lab::Reduction& test) {
  constexpr std::array<std::string_view, 3> kinds{"A CRS test", "An incremental test", "An end-of-step curve"};
  const lab::Specimen& specimen = test.specimen;
  std::string text = fmt::format("{} of {} readings, with {} left out", kinds.at(static_cast<std::size_t>(test.kind)),
                                 test.readings, test.left_out);
  if (specimen.height) text += "; height " + format_length(*specimen.height);
  if (specimen.diameter) text += "; diameter " + format_length(*specimen.diameter);
  if (specimen.void_ratio) text += "; void ratio " + format_number(*specimen.void_ratio);
  if (specimen.drainage == lab::Drainage::radial) text += "; radial flow, so k and cv are kh and ch";
  return text + ".";
}

TextTable step_table(const lab::Reduction& test) {
  const bool timed = test.kind == lab::Kind::incremental;
  TextTable table{{"Step", "Stress kPa", "Strain %", "Void ratio", "mv m²/MN"}};
  if (timed)
    table[0].insert(table[0].end(),
                    {"cv m²/yr: root", "log", "hyperbola", "Zeevaert", "Rajasekhar", "k m/s", "Cα strain %"});
  const bool reported = std::any_of(test.steps.begin(), test.steps.end(),
                                    [](const lab::Step& step) { return !std::isnan(step.reported[0]); });
  if (reported) table[0].insert(table[0].end(), {"± by rounding", "Reported mv"});
  for (const lab::Step& step : test.steps) {
    auto& row = table.emplace_back(
        std::vector{std::to_string(table.size()), show(step.stress.value), show(step.strain.value, 100),
                    step.void_ratio ? fmt::format("{:.3f}", step.void_ratio.value) : "-", show(step.mv.value, 1000)});
    if (reported) row.insert(row.end(), {show(step.mv_rounding, 1000), show(step.reported[0], 1000)});
    if (!timed) continue;
    for (const lab::Method* method : step.methods()) row.push_back(show(method->cv.value, year));
    row.insert(row.end(), {show(step.permeability.value), show(step.calpha_strain.value, 100)});
  }
  return table;
}

TextTable property_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  TextTable table{{"Property", "Value", "Basis, or why there is none"}};
  const auto add = [&](std::string name, const lab::Found& found, const std::string& basis = "") {
    table.push_back({std::move(name), show(found.value), found ? basis : found.reason});
  };
  const bool per_strain = !test.specimen.void_ratio;
  add(per_strain ? "CR = Cc / (1 + e0)" : "Cc", per_strain ? curve.cc_strain : curve.cc, curve.cc_basis);
  add(per_strain ? "RR = Cr / (1 + e0)" : "Cr", per_strain ? curve.cr_strain : curve.cr, curve.cr_basis);
  if (test.kind != lab::Kind::curve) {
    add(test.specimen.drainage == lab::Drainage::radial ? "Ckh" : "Ck", curve.ck);
    add("Cα / Cc", curve.calpha_over_cc);
  }
  if (test.kind == lab::Kind::crs)
    add("ub / σ %", test.crs.ratio_at_end_of_loading.times({100}),
        "at the end of loading, where it should be 3 to 15 %");
  if (test.crs.mean_port_ratio) add("ua / ub", test.crs.mean_port_ratio, "the median of the valid readings");
  const Range spread = lab::yield_spread(curve);
  if (std::isnan(spread.low)) {
    add("σ'p kPa", curve.yields.front().stress);
    return table;
  }
  for (std::size_t i = 0; i < lab::yield_methods.size() - (test.kind == lab::Kind::crs ? 0 : 1); ++i) {
    add(fmt::format("σ'p kPa, {}", lab::yield_methods[i]), curve.yields[i].stress,
        lab::yield_methods[i] == "onitsuka" ? "the same construction as Butterfield's" : "");
  }
  table.push_back({"σ'p kPa, spread", show(spread.low) + " to " + show(spread.high), ""});
  return table;
}

std::string describe_fault(const std::string& place, const Reductions& tests, std::size_t test) {
  return fmt::format("{}: {}{}", place, tests.size() > 1 ? tests[test].name + ": " : "", tests[test].error);
}

void tell_reductions(const std::string& place, const Reductions& tests, report::Screen& screen) {
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const lab::Reduction& test = tests[i];
    if (!test.error.empty()) {
      screen.warning(describe_fault(place, tests, i));
      continue;
    }
    screen.line(fmt::format("{}. {}", i + 1, test.name));
    screen.line("  " + describe_test(test));
    for (const std::string& assumption : test.assumptions) screen.line("  Assumed: " + assumption);
    TextTable rows = test.kind == lab::Kind::crs ? phase_table(test) : step_table(test);
    rows.resize(std::min<std::size_t>(rows.size(), 41));
    screen.table(rows, 1);
    if (test.steps.size() != 1) screen.table(property_table(test), 3);
    for (const std::string& need : test.needs) screen.line(fmt::format("  Needs {}.", need));
  }
}

}  // namespace oedo
