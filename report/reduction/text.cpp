#include <fmt/format.h>

#include <algorithm>

#include "lab/reduce.hpp"
#include "report/reduction/reduction.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

std::string show(double value, double scale = 1) {
  return std::isfinite(value) ? format_number(value * scale, 3) : "-";
}

/// A value in doubt has a question mark.
std::string show(const lab::Found& found, double scale = 1) {
  return show(found.value, scale) + (found.doubt.empty() ? "" : "?");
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
  const bool reported = std::any_of(test.steps.begin(), test.steps.end(),
                                    [](const lab::Step& step) { return !std::isnan(step.reported[0]); });
  if (reported) table[0].insert(table[0].end(), {"± by rounding", "Reported mv"});
  if (timed)
    table[0].insert(table[0].end(), {"cv m²/yr: root", "log", "hyperbola", "Zeevaert", "k m/s", "from", "Cα strain %"});
  for (const lab::Step& step : test.steps) {
    auto& row = table.emplace_back(std::vector{std::to_string(table.size()), show(step.stress), show(step.strain, 100),
                                               step.void_ratio ? fmt::format("{:.3f}", step.void_ratio.value) : "-",
                                               show(step.mv, 1000)});
    if (step.flooding) row.back() = step.flooding.value > 0 ? "collapse" : "swell";
    if (reported) row.insert(row.end(), {show(step.mv_rounding, 1000), show(step.reported[0], 1000)});
    if (!timed) continue;
    for (const lab::Method* method : {&step.root_time, &step.log_time, &step.hyperbola, &step.zeevaert})
      row.push_back(show(method->cv, year));
    const std::string_view method = step.permeability_method;
    row.insert(row.end(), {show(step.permeability),
                           method == "zeevaert" ? "Zeevaert" : std::string(method.substr(0, method.find('_'))),
                           show(step.calpha_strain, 100)});
  }
  return table;
}

std::vector<std::string> step_doubts(const lab::Reduction& test) {
  // The steps that share a cause are named together. How far each value is off is left to the files.
  std::vector<std::pair<std::string, std::vector<std::size_t>>> causes;
  for (std::size_t n = 1; n <= test.steps.size(); ++n) {
    const lab::Step& step = test.steps[n - 1];
    for (const lab::Found* found : {&step.stress, &step.mv, &step.root_time.cv, &step.log_time.cv, &step.hyperbola.cv,
                                    &step.zeevaert.cv, &step.permeability, &step.calpha_strain}) {
      if (found->doubt.empty()) continue;
      const std::string cause = found->doubt.substr(0, found->doubt.find("; a replay"));
      auto same = std::find_if(causes.begin(), causes.end(), [&](const auto& known) { return known.first == cause; });
      if (same == causes.end()) same = causes.insert(same, {cause, {}});
      if (same->second.empty() || same->second.back() != n) same->second.push_back(n);
    }
  }
  std::vector<std::string> sentences;
  sentences.reserve(causes.size());
  for (const auto& [cause, steps] : causes)
    sentences.push_back(fmt::format("? in step{} {}: {}{}", steps.size() > 1 ? "s" : "", fmt::join(steps, ", "), cause,
                                    cause.ends_with('.') ? "" : "."));
  return sentences;
}

TextTable property_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  TextTable table{{"Property", "Value", "Basis, doubt, or why there is none"}};
  const auto add = [&](std::string name, const lab::Found& found, const std::string& basis = "") {
    table.push_back(
        {std::move(name), show(found), found.is_sure() ? basis : (found ? "In doubt: " + found.doubt : found.reason)});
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
  if (!std::isnan(curve.yield_bracket.low))
    table.push_back({"σ'p kPa, bracket", show(curve.yield_bracket.low) + " to " + show(curve.yield_bracket.high),
                     "the loads on either side of yield"});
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
    for (const std::string& doubt : step_doubts(test)) screen.line("  " + doubt);
    if (test.steps.size() != 1) screen.table(property_table(test), 3);
    if (!test.check.empty()) screen.line("  " + test.check);
    for (const std::string& need : test.needs) screen.line(fmt::format("  Needs {}.", need));
  }
}

}  // namespace oedo
