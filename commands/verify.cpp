#include "commands/verify.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "formats/case/keys.hpp"
#include "solver/engine.hpp"

namespace oedo::commands {
namespace {

constexpr Option tolerance_option{"tolerance", "X",
                                  "solve with this tolerance in place of the default; the limits stay as they are"};

Task read_verify_task(Arguments& arguments) {
  VerifyRequest request{.tolerance = arguments.one(tolerance_option).value_or(std::string(key::tolerance.fallback))};
  for (const Input& name : arguments.operands) request.names.push_back(name.word);
  return {.perform = [request](const Circumstances& now) { return verify(request, now.monitor); }};
}

std::string order_text(verification::Order kind, double order) {
  if (kind == verification::Order::none) return "-";
  return fmt::format("{:.2f} in {}", order, kind == verification::Order::time ? "time " : "space");
}

}  // namespace

std::unique_ptr<VerifyResult> verify(const VerifyRequest& request, const Monitor& monitor) {
  auto result = std::make_unique<VerifyResult>();
  for (verification::Check& check : verification::select_checks(request.names))
    result->entries.push_back({std::move(check)});
  const studies::Workers workers = make_workers(1, Engine::column, monitor);
  workers.each(result->entries.size(), [&](std::size_t i) {
    VerifyResult::Entry& entry = result->entries[i];
    entry.outcome = verification::run_check(entry.check, request.tolerance, workers);
  });
  return result;
}

std::size_t VerifyResult::missed() const {
  return static_cast<std::size_t>(
      std::count_if(entries.begin(), entries.end(), [](const Entry& entry) { return !entry.outcome.passed; }));
}

Phrase VerifyResult::failure() const {
  return missed() == 0 ? "" : fmt::format("{} of {} checks missed.", missed(), entries.size());
}

Json VerifyResult::summary() const {
  Json json = summary_head("verify");
  json["notes"] = Json::array();
  json.update({{"checks", entries.size()}, {"missed", missed()}, {"axisymmetric", axisymmetric_is_installed()}});
  return json;
}

std::vector<Table> VerifyResult::tables() const {
  TableOf add("checks", entries, study_digits);
  add.text("name", [](const Entry& entry) { return entry.check.name; });
  add.text("compares", [](const Entry& entry) { return entry.check.compares; });
  add.numbers("error", [](const Entry& entry) { return entry.outcome.error; });
  add.numbers("limit", [](const Entry& entry) { return entry.check.limit; });
  add.numbers("order", [](const Entry& entry) { return entry.outcome.order; });
  add.numbers("passed", [](const Entry& entry) { return entry.outcome.passed; });
  return {std::move(add.table)};
}

void VerifyResult::tell(const std::string& /*folder*/, report::Screen& screen) const {
  TextTable table{{"Check", "Compares", "Error", "Limit", "Order", "Result"}};
  for (const auto& [check, outcome] : entries) {
    table.push_back({check.name, check.compares, fmt::format("{:.1e}", outcome.error),
                     fmt::format("{:.0e}", check.limit), order_text(check.order_in, outcome.order),
                     outcome.passed ? "pass" : "MISS"});
  }
  screen.table(table, 2);
  screen.line(fmt::format("{} of {} checks passed.", entries.size() - missed(), entries.size()));
  if (!axisymmetric_is_installed()) screen.line("The axisymmetric engine is not in this build, so it was not checked.");
}

Command verify_command() {
  return {{"verify", "check the solver against exact solutions", "[NAME...]", 0, SIZE_MAX, {tolerance_option}, false},
          read_verify_task};
}

}  // namespace oedo::commands
