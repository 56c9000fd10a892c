#pragma once

#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "commands/team.hpp"
#include "formats/results/columns.hpp"
#include "formats/results/results_h5.hpp"
#include "report/run/run.hpp"

namespace oedo::commands {

struct RunRequest {
  Case input{};
  bool details = true;                         ///< Keep the fields, and the curves for plots.
  std::optional<lab::FieldRecord> readings{};  ///< To lay over the curves of a site.
  bool sheet = false;  ///< Account for the difference from the classical calculation, and write that as pages.
  std::optional<std::size_t> jobs{};
  Team team{};  ///< Shares the further verticals.
};

class RunResult final : public Result {
 public:
  RunResult(Run made, bool has_details, bool prints_sheet)
      : run(std::move(made)), has_details_(has_details), prints_sheet_(prints_sheet) {}

  [[nodiscard]] Status status() const override { return run.solution.failure ? Status::incomplete : Status::complete; }
  [[nodiscard]] Phrase failure() const override { return word(run.failure); }
  [[nodiscard]] Notes notes() const override { return run.notes; }
  [[nodiscard]] std::string case_text() const override { return run.input.resolved; }
  [[nodiscard]] std::vector<Column> fields() const override;
  [[nodiscard]] Json summary() const override { return run_summary(run); }
  [[nodiscard]] std::vector<Table> tables() const override;
  [[nodiscard]] std::vector<Worksheet> worksheets(Units units, const Wording& wording) const override;
  [[nodiscard]] std::vector<OutputFile> other_pages(Units units, const Wording& wording) const override;
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override {
    return run_page(detailed(), wording);
  }
  [[nodiscard]] std::vector<OutputFile> other_files() const override { return field_files(detailed(), failure().text); }
  void tell(const std::string& folder, report::Screen& screen) const override { tell_run(run, folder, screen); }
  void add_details(const Monitor& monitor) override;

  Run run;

 private:
  [[nodiscard]] const Run& detailed() const;

  bool has_details_;
  bool prints_sheet_;
};

/// A run that is stopped returns what it has. Throws Refusal if an end condition proves impossible to meet.
std::unique_ptr<RunResult> run(RunRequest request, const Monitor& monitor = {});

}  // namespace oedo::commands
