#pragma once

#include "commands/arguments.hpp"
#include "commands/job.hpp"
#include "formats/results/workbook.hpp"
#include "models/lists.hpp"
#include "report/findings.hpp"
#include "solver/engine.hpp"
#include "studies/workers.hpp"
#include "text/errors.hpp"
#include "text/escape.hpp"

// What a command gives the front door.
namespace oedo::commands {

/// A command's result, in each form that a front end may ask for. Its text still has the brackets of text/wording.hpp.
class Result {
 public:
  virtual ~Result() = default;
  [[nodiscard]] virtual Status status() const { return Status::complete; }
  [[nodiscard]] virtual Phrase failure() const { return {}; }
  [[nodiscard]] virtual Notes notes() const { return {}; }
  [[nodiscard]] virtual std::string case_text() const { return ""; }
  [[nodiscard]] virtual std::vector<Column> fields() const { return {}; }
  [[nodiscard]] virtual Json summary() const = 0;
  [[nodiscard]] virtual std::vector<Table> tables() const { return {}; }
  [[nodiscard]] virtual std::optional<report::Page> page(const Wording& /*wording*/) const { return std::nullopt; }
  [[nodiscard]] virtual std::vector<OutputFile> other_files() const { return {}; }
  /// Pages to read, besides the report.
  [[nodiscard]] virtual std::vector<OutputFile> other_pages(Units /*units*/, const Wording& /*wording*/) const {
    return {};
  }
  /// Sheets of the workbook, besides the summary and the tables.
  [[nodiscard]] virtual std::vector<Worksheet> worksheets(Units /*units*/, const Wording& /*wording*/) const {
    return {};
  }
  /// Files that an option of its own has asked for.
  [[nodiscard]] virtual std::vector<OutputFile> exports() const { return {}; }
  virtual void tell(const std::string& folder, report::Screen& screen) const = 0;

  virtual void add_details(const Monitor& /*monitor*/) {}
  /// Whether a table with no rows is worth a file.
  [[nodiscard]] virtual bool writes_empty_tables() const { return true; }
  /// Removes what it kept on disk while it worked. It is called once its files are written.
  virtual void tidy_up() const {}
};

/// The result of a command that makes many solves. Its findings refer to it, so it stays where it is made.
class StudyResult : public Result {
 public:
  StudyResult() = default;
  StudyResult(const StudyResult&) = delete;
  StudyResult& operator=(const StudyResult&) = delete;

  [[nodiscard]] Status status() const override { return findings.failed ? Status::incomplete : Status::complete; }
  [[nodiscard]] Phrase failure() const override;
  [[nodiscard]] Notes notes() const override { return findings.notes; }
  [[nodiscard]] std::string case_text() const override { return findings.case_text; }
  [[nodiscard]] Json summary() const override;
  [[nodiscard]] std::vector<Table> tables() const override { return findings.data; }
  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override {
    return findings.page(wording);
  }
  [[nodiscard]] std::vector<OutputFile> other_files() const override { return findings.cases; }
  void tell(const std::string& folder, report::Screen& screen) const override { findings.tell(folder, screen); }

  Findings findings{};
};

/// The findings, with the results that they refer to.
template <class Outcome>
struct StudyOf final : StudyResult {
  Outcome outcome{};
};

/// What is settled only after a request has been read.
struct Circumstances {
  const Monitor& monitor;
  bool details = true;
  std::optional<std::filesystem::path> folder{};
};

/// A request that has been read, and waits to be carried out once.
struct Task {
  std::function<std::unique_ptr<Result>(const Circumstances&)> perform{};
  std::vector<std::string> file_names{};  ///< Besides the report and the summary, as far as they can be foreseen.
  std::filesystem::path default_folder{};
  bool survives_a_stop = false;
};

struct Command {
  Syntax syntax;
  Task (*read)(Arguments& arguments);
};

// Each is in the file of its name; the examples and the keys are in manual.cpp.
Command run_command();
Command reduce_command();
Command select_rate_command();
Command hypotheses_command();
Command sweep_command();
Command fit_command();
Command forecast_command();
Command profile_command();
Command example_command();
Command keys_command();
Command verify_command();

/// Does the work, and turns what the layers below throw into an Error.
template <class Work>
auto guarded(const Wording& wording, Work work) try {
  return work();
} catch (const InputError& error) {
  throw Error(Error::Kind::bad_input, printable(reword(error.what(), wording)));
} catch (const EngineUnavailable& error) {
  throw Error(Error::Kind::engine_unavailable, printable(word(error.note).text));
} catch (const Refusal& error) {
  throw Error(Error::Kind::bad_input, printable(reword(word(error.note).text, wording)));
} catch (const OutputError& error) {
  throw Error(Error::Kind::cannot_write, printable(reword(error.what(), wording)));
} catch (const studies::Interrupted& error) {
  throw Error(Error::Kind::interrupted, error.what());
}

/// With no `jobs`, one for each core. The finite-element libraries take one solve at a time, so that engine gets one.
studies::Workers make_workers(std::optional<std::size_t> jobs, Engine engine, const Monitor& monitor);

}  // namespace oedo::commands
