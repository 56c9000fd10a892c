#include <fmt/format.h>

#include "report/studies/sweep.hpp"
#include "text/escape.hpp"

// The cases and the results of a sweep, as people name them.
namespace oedo {
namespace {

using studies::SweepPlan;

/// A sample's values have ten digits, so that sweep.csv can repeat them.
std::string short_value(const SweepPlan& plan, std::size_t key, std::size_t index) {
  const std::string& text = plan.value(key, index);
  if (plan.kind == SweepPlan::Kind::table) return text.empty() ? "as in the case" : printable(text);
  char* rest = nullptr;
  const double number = std::strtod(text.c_str(), &rest);
  return printable(rest - text.c_str() > 9 ? format_number(number) + rest : text);
}

}  // namespace

std::string result_name(std::string_view column) {
  for (const std::string_view unit : {"_m", "_s", "_kPa"}) {
    if (column.ends_with(unit)) column.remove_suffix(unit.size());
  }
  if (column == "settlement") return "final settlement";
  if (column == "time") return "duration";
  if (column == "end_of_primary") return "time to the end of primary";
  std::string words(column);
  std::replace(words.begin(), words.end(), '_', ' ');
  // Such as "layer2 settlement".
  const std::size_t digit = words.find_first_of("0123456789");
  if (digit == std::string::npos) return words;
  const std::size_t space = words.find(' ');
  const std::string thing = words.substr(0, digit);
  const std::string what = words.substr(space + 1);
  const char* link = thing == "layer" || what == "end" ? "of" : (thing == "stage" ? "after" : "at");
  return fmt::format("{} {} {} {}", what, link, thing, words.substr(digit, space - digit));
}

std::vector<studies::SweepColumn> main_results(const studies::SweepLayout& layout) {
  std::vector<studies::SweepColumn> chosen;
  const std::vector<studies::SweepColumn> all = layout.columns();
  for (const std::string_view name :
       {"residual_settlement_m", "greatest_residual_settlement_m", "settlement_m", "greatest_settlement_m",
        "angular_distortion", "fill_needed_m", "steepest_slope", "end_of_primary_s"}) {
    std::ranges::copy_if(all, std::back_inserter(chosen), [&](const auto& one) { return one.name == name; });
  }
  return chosen;
}

Findings::Table case_table(const SweepPlan& plan) {
  const std::size_t count = std::min(plan.count, most_shown_cases);
  Findings::Table table{plan.count > count ? "The first cases" : "Cases", {{"Case"}}};
  for (std::size_t i = 0; i < count; ++i) table.rows.emplace_back(1, std::to_string(i + 1));
  for (std::size_t key = 0; key < plan.keys.size(); ++key) {
    const auto [axis, value] = key_axis(plan, key);
    bool numbers = true;
    for (std::size_t i = 0; i < count; ++i) numbers = numbers && std::isfinite(value(i));
    table.rows[0].push_back(numbers ? axis.label : Label(plan.keys[key]));
    for (std::size_t i = 0; i < count; ++i) {
      table.rows[i + 1].push_back(
          numbers ? number_under(axis.label, value(i), plan.kind == SweepPlan::Kind::samples ? 4 : 6)
                  : short_value(plan, key, i));
    }
  }
  return table;
}

std::string case_name(const SweepPlan& plan, std::size_t index) {
  std::string name;
  for (std::size_t key = 0; key < plan.keys.size(); ++key)
    name += (key > 0 ? "; " : "") + short_value(plan, key, index);
  return name;
}

std::string legend_caption(const SweepPlan& plan) {
  return plan.keys.empty() ? "" : fmt::format("The legend gives {}.", fmt::join(plan.keys, "; "));
}

}  // namespace oedo
