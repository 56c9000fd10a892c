#pragma once

#include "commands/command.hpp"
#include "formats/results/run.hpp"

namespace oedo::commands {

struct RunRequest {
  Case input{};
  bool details = true;                         ///< Keep the fields, and the curves for plots.
  std::optional<lab::FieldRecord> readings{};  ///< To lay over the curves of a site.
};

class RunResult final : public Result {
 public:
  RunResult(Run made, bool has_details) : run(std::move(made)), has_details_(has_details) {}

  [[nodiscard]] Status status() const override { return run.solution.failure ? Status::incomplete : Status::complete; }
  [[nodiscard]] std::string failure() const override { return run.failure; }
  [[nodiscard]] Words warnings() const override { return run.warnings; }
  [[nodiscard]] std::string case_text() const override { return run.input.resolved; }
  [[nodiscard]] std::vector<Column> fields() const override;
  [[nodiscard]] Json summary() const override;
  [[nodiscard]] std::vector<Table> tables() const override;
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override;
  [[nodiscard]] std::vector<OutputFile> other_files() const override;
  void tell(const std::string& folder, report::Screen& screen) const override;
  void add_details(const Monitor& monitor) override;
  /// A build without HDF5 must not leave the fields of another run beside this one.
  [[nodiscard]] bool outdates(const std::string& name) const override {
    return name == "results.h5" || name == "results.xdmf";
  }

  Run run;

 private:
  [[nodiscard]] const Run& detailed() const;

  bool has_details_;
};

/// A run that is stopped returns what it has. Throws InputError if an end condition proves impossible to meet.
std::unique_ptr<RunResult> run(RunRequest request, const Monitor& monitor = {});

}  // namespace oedo::commands
