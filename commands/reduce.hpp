#pragma once

#include "commands/command.hpp"
#include "lab/choices.hpp"
#include "lab/reduction.hpp"

namespace oedo::commands {

struct ReduceRequest {
  std::string source{};  ///< The file's path, or what else to call the readings.
  std::vector<lab::Test> tests{};
  lab::Choices choices{};
  Notes notes{};  ///< About the options.
  bool ags = false;
};

class ReduceResult final : public Result {
 public:
  [[nodiscard]] Notes notes() const override;
  [[nodiscard]] Json summary() const override;
  [[nodiscard]] std::vector<Table> tables() const override;
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override;
  [[nodiscard]] std::vector<OutputFile> other_pages(Units units, const Wording& wording) const override;
  [[nodiscard]] std::vector<OutputFile> exports() const override;
  void tell(const std::string& folder, report::Screen& screen) const override;
  [[nodiscard]] bool writes_empty_tables() const override { return false; }

  std::string source{};
  std::vector<lab::Reduction> tests{};
  Notes option_notes{};  ///< Those that belong to no one test.
  bool ags = false;
};

/// A test that cannot be reduced has its `error` set. Throws a Refusal if none can be.
std::unique_ptr<ReduceResult> reduce(ReduceRequest request, const Monitor& monitor = {});

}  // namespace oedo::commands
