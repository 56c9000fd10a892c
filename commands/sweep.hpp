#pragma once

#include "commands/command.hpp"
#include "studies/find.hpp"

namespace oedo::commands {

struct SweepRequest {
  Text text{};
  Settings settings{};
  studies::SweepPlan plan{};
  std::optional<std::size_t> jobs{};
  /// A folder in which to keep the finished rows, so that the sweep can be resumed, or shared among MPI processes.
  std::optional<std::filesystem::path> journal{};
  std::optional<studies::Search> search{};  ///< Made for each case of the plan.
  std::string target{};                     ///< Of the search, in the user's words.
};

struct SweepResult final : StudyResult {
  void tidy_up() const override;

  studies::SweepPlan plan{};
  studies::SweepLayout layout{};
  std::vector<studies::SweepRow> rows{};
  std::vector<std::filesystem::path> spent_journals{};  ///< Of a sweep that is complete.
};

/// A sweep that is stopped returns what it has. Throws InputError if no case of it is valid.
std::unique_ptr<SweepResult> sweep(SweepRequest request, const Monitor& monitor = {});

}  // namespace oedo::commands
