#include <fmt/format.h>

#include <algorithm>

#include "lab/reduce.hpp"
#include "report/identity.hpp"
#include "report/reduction/reduction.hpp"
#include "report/reduction/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using report::cell;
using report::significant;

std::string with_decimals(double value, int decimals) {
  // What rounds to zero has no sign.
  const double unit = std::pow(10, -decimals);
  return std::isfinite(value) ? fmt::format("{:.{}f}", std::abs(value) < unit / 2 ? 0 : value, decimals) : "-";
}

/// Of flow to the faces or to a drain: "cv root (m²/yr)".
std::string cv_header(const lab::Reduction& test, std::string_view method) {
  return fmt::format("{} {} (m²/yr)", test.specimen.drainage == lab::Drainage::radial ? "ch" : "cv", method);
}

Phrases row_of(std::string name, const lab::Found& found, const std::string& basis = "", int digits = 3) {
  return {std::move(name), cell(found, 1, digits),
          found.is_sure() ? basis : (found ? "In doubt: " + found.doubt : std::string(found.reason))};
}

}  // namespace

std::string_view name_of(lab::Kind kind) {
  return std::array<std::string_view, 3>{"crs", "incremental", "curve"}.at(static_cast<std::size_t>(kind));
}

std::string describe_test(const lab::Reduction& test) {
  constexpr std::array<std::string_view, 3> kinds{"A CRS test", "An incremental test", "An end-of-step curve"};
  const lab::Specimen& specimen = test.specimen;
  std::string text = fmt::format("{} of {} readings", kinds.at(static_cast<std::size_t>(test.kind)), test.readings);
  if (test.left_out > 0) text += fmt::format(", with {} left out", test.left_out);
  if (specimen.height) text += "; height " + format_length(*specimen.height);
  if (specimen.diameter) text += "; diameter " + format_length(*specimen.diameter);
  if (specimen.void_ratio) text += "; void ratio " + format_number(*specimen.void_ratio);
  if (specimen.drainage == lab::Drainage::radial) text += "; radial flow, so k and cv are kh and ch";
  return text + ".";
}

TextTable step_table(const lab::Reduction& test) {
  const bool has_voids = test.specimen.void_ratio.has_value();
  TextTable table{{"Step", "Stress (kPa)", "Strain (%)", "Void ratio", "mv (m²/MN)", "Lab mv (m²/MN)",
                   "Lab cv root (m²/yr)", "Lab cv log (m²/yr)", cv_header(test, "root"), cv_header(test, "log"),
                   test.specimen.drainage == lab::Drainage::radial ? "kh (m/s)" : "k (m/s)",
                   has_voids ? "Cα" : "Cαε (%)"}};
  for (const lab::Step& step : test.steps) {
    table.push_back({std::to_string(table.size()),
                     number_or_dash(step.stress.value, 4) + (step.stress.doubt.empty() ? "" : "?"),
                     with_decimals(100 * step.strain.value, 2), with_decimals(step.void_ratio.value, 3),
                     step.flooding ? (step.flooding.value > 0 ? "collapse" : "swell") : cell(step.mv, 1000),
                     number_or_dash(1000 * step.reported[0]), number_or_dash(year * step.reported[1]),
                     number_or_dash(year * step.reported[2]), cell(step.root_time.cv, year, 2),
                     cell(step.log_time.cv, year, 2), cell(step.permeability, 1, 2),
                     has_voids ? cell(report::visible_creep(step.calpha), 1, 2)
                               : cell(report::visible_creep(step.calpha_strain), 100, 2)});
  }
  return report::without_empty_columns(std::move(table));
}

TextTable construction_table(const lab::Reduction& test) {
  TextTable table{{"Step", "t50 (min)", "t90 (min)", "End of primary (min)", cv_header(test, "hyperbola"),
                   cv_header(test, "Zeevaert"), "k is from", "mv ± by rounding (m²/MN)"}};
  for (const lab::Step& step : test.steps) {
    const auto method = static_cast<std::size_t>(
        std::find(lab::cv_methods.begin(), lab::cv_methods.end(), step.permeability_method) - lab::cv_methods.begin());
    table.push_back({std::to_string(table.size()), cell(step.t50, 1 / minute), cell(step.t90, 1 / minute),
                     cell(step.end_of_primary, 1 / minute), cell(step.hyperbola.cv, year, 2),
                     cell(step.zeevaert.cv, year, 2),
                     std::string(method < lab::cv_methods.size() ? report::cv_method_names[method] : "-"),
                     significant(1000 * step.mv_rounding, 2)});
  }
  return report::without_empty_columns(std::move(table));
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

TextTable index_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  const bool per_strain = !test.specimen.void_ratio;
  TextTable table{
      {"Property", "Value", "Basis, doubt, or why there is none"},
      row_of(per_strain ? "CR = Cc / (1 + e0)" : "Cc", per_strain ? curve.cc_strain : curve.cc, curve.cc_basis),
      row_of(per_strain ? "RR = Cr / (1 + e0)" : "Cr", per_strain ? curve.cr_strain : curve.cr, curve.cr_basis)};
  if (test.kind != lab::Kind::curve) {
    table.push_back(row_of(test.specimen.drainage == lab::Drainage::radial ? "Ckh" : "Ck", curve.ck));
    table.push_back(row_of("Cα / Cc", report::visible_creep(curve.calpha_over_cc), "", 2));
  }
  if (test.kind == lab::Kind::crs) {
    table.push_back(row_of("ub / σv (%)", test.crs.ratio_at_end_of_loading.times({100}),
                           "at the end of loading, where it should be 3 to 15 %", 2));
  }
  if (test.crs.mean_port_ratio)
    table.push_back(row_of("ua / ub", test.crs.mean_port_ratio, "the median of the valid readings"));
  return table;
}

TextTable yield_table(const lab::Reduction& test) {
  const lab::Curve& curve = test.curve;
  TextTable table{{"Method", "σ′p (kPa)", "Remark"}};
  const Range spread = lab::yield_spread(curve);
  if (std::isnan(spread.low)) return table;
  for (std::size_t i = 0; i < lab::yield_methods.size() - (test.kind == lab::Kind::crs ? 0 : 1); ++i) {
    const lab::Found& stress = curve.yields[i].stress;
    table.push_back(row_of(std::string(report::yield_method_names[i]), stress,
                           lab::yield_methods[i] == "onitsuka" ? "the same construction as Butterfield's" : ""));
    if (i > 0 && !stress.doubt.empty() && stress.doubt == curve.yields[i - 1].stress.doubt)
      table.back().back() = "In doubt, as above";
  }
  table.push_back({"All methods", significant(spread.low) + " to " + significant(spread.high), ""});
  if (!std::isnan(curve.yield_bracket.low)) {
    table.push_back({"Bracket",
                     format_number(curve.yield_bracket.low) + " to " + format_number(curve.yield_bracket.high),
                     "the loads on either side of yield"});
  }
  return table;
}

TextTable property_table(const lab::Reduction& test) {
  TextTable table = index_table(test);
  const TextTable yields = yield_table(test);
  if (yields.size() == 1) table.push_back(row_of("σ′p (kPa)", test.curve.yields.front().stress));
  for (auto row = yields.begin() + 1; row != yields.end(); ++row)
    table.emplace_back(*row).front() = say("σ′p, {} (kPa)", row->front());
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
    screen.table(rows, test.kind == lab::Kind::crs ? 2 : 1);
    rows = construction_table(test);
    rows.resize(std::min<std::size_t>(rows.size(), 41));
    if (rows.size() > 1 && rows.front().size() > 1) screen.table(rows, 1);
    for (const std::string& doubt : step_doubts(test)) screen.line("  " + doubt);
    if (test.steps.size() != 1) screen.table(property_table(test), 3);
    if (!test.check.empty()) screen.line("  " + test.check);
    for (const std::string& need : test.needs) screen.line(fmt::format("  Needs {}.", need));
  }
}

}  // namespace oedo
