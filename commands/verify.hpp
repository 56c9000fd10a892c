#pragma once

#include "commands/command.hpp"
#include "verification/check.hpp"

namespace oedo::commands {

struct VerifyRequest {
  Words names{};  ///< The checks that begin with one of these; or all.
  std::string tolerance = "1e-4";
};

class VerifyResult final : public Result {
 public:
  [[nodiscard]] Status status() const override { return missed() == 0 ? Status::complete : Status::incomplete; }
  [[nodiscard]] Phrase failure() const override;
  [[nodiscard]] Json summary() const override;
  [[nodiscard]] std::vector<Table> tables() const override;
  void tell(const std::string& folder, report::Screen& screen) const override;

  struct Entry {
    verification::Check check;
    verification::Outcome outcome{};
  };
  std::vector<Entry> entries{};

 private:
  [[nodiscard]] std::size_t missed() const;
};

/// Throws InputError.
std::unique_ptr<VerifyResult> verify(const VerifyRequest& request, const Monitor& monitor = {});

}  // namespace oedo::commands
