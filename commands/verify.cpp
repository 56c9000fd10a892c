#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "formats/case/keys.hpp"
#include "verification/check.hpp"

namespace oedo::commands {
namespace {

constexpr Option tolerance_option{"tolerance", "X",
                                  "solve with this tolerance in place of the default; the limits stay as they are"};

std::string order_text(verification::Order kind, double order) {
  if (kind == verification::Order::none) return "-";
  return fmt::format("{:.2f} in {}", order, kind == verification::Order::time ? "time " : "space");
}

class VerifyResult final : public Result {
 public:
  /// Runs the checks that begin with one of the names, or all of them.
  VerifyResult(const Words& names, const std::string& tolerance, const Monitor& monitor) {
    for (verification::Check& check : verification::select_checks(names)) entries_.push_back({std::move(check)});
    const studies::Workers workers = make_workers(1, Engine::column, monitor);
    workers.each(entries_.size(), [&](std::size_t i) {
      entries_[i].outcome = verification::run_check(entries_[i].check, tolerance, workers);
    });
    for (const Entry& entry : entries_) missed_ += entry.outcome.passed ? 0 : 1;
  }

  [[nodiscard]] Status status() const override { return missed_ == 0 ? Status::complete : Status::incomplete; }

  [[nodiscard]] Phrase failure() const override {
    return missed_ == 0 ? "" : fmt::format("{} of {} checks missed.", missed_, entries_.size());
  }

  [[nodiscard]] Json summary() const override {
    Json json = summary_head("verify");
    json["notes"] = Json::array();
    json.update({{"checks", entries_.size()}, {"missed", missed_}, {"axisymmetric", axisymmetric_is_installed()}});
    return json;
  }

  [[nodiscard]] std::vector<Table> tables() const override {
    TableOf add("checks", entries_, study_digits);
    add.text("name", [](const Entry& entry) { return entry.check.name; });
    add.text("compares", [](const Entry& entry) { return entry.check.compares; });
    add.numbers("error", [](const Entry& entry) { return entry.outcome.error; });
    add.numbers("limit", [](const Entry& entry) { return entry.check.limit; });
    add.numbers("order", [](const Entry& entry) { return entry.outcome.order; });
    add.numbers("passed", [](const Entry& entry) { return entry.outcome.passed; });
    return {std::move(add.table)};
  }

  void tell(const std::string& /*folder*/, report::Screen& screen) const override {
    TextTable table{{"Check", "Compares", "Error", "Limit", "Order", "Result"}};
    for (const auto& [check, outcome] : entries_) {
      table.push_back({check.name, check.compares, fmt::format("{:.1e}", outcome.error),
                       fmt::format("{:.0e}", check.limit), order_text(check.order_in, outcome.order),
                       outcome.passed ? "pass" : "MISS"});
    }
    screen.table(table, 2);
    screen.line(fmt::format("{} of {} checks passed.", entries_.size() - missed_, entries_.size()));
    if (!axisymmetric_is_installed())
      screen.line("The axisymmetric engine is not in this build, so it was not checked.");
  }

 private:
  struct Entry {
    verification::Check check;
    verification::Outcome outcome{};
  };
  std::vector<Entry> entries_;
  std::size_t missed_ = 0;
};

Task read_verify_task(Arguments& arguments) {
  const std::string tolerance = arguments.one(tolerance_option).value_or(std::string(key::tolerance.fallback));
  const Words names = transformed(arguments.operands, &Input::word);
  return {.perform = [=](const Circumstances& now) {
    return std::make_unique<VerifyResult>(names, tolerance, now.monitor);
  }};
}

}  // namespace

Command verify_command() {
  return {{"verify", "check the solver against exact solutions", "[NAME...]", 0, SIZE_MAX, {tolerance_option}, false},
          read_verify_task};
}

}  // namespace oedo::commands
