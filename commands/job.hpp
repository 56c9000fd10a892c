#pragma once

#include <filesystem>
#include <memory>
#include <variant>

#include "commands/call.hpp"

// The front door. A Job prints nothing, and writes nothing until it is given a folder. Everything here throws Error.
namespace oedo::commands {

enum class Status {
  complete,
  incomplete  ///< A solve, a fit or a check failed or was stopped. The result holds what there is.
};

struct Column {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::string>> values;
};

struct Line {
  enum class Kind { plain, warning, error };
  Kind kind;
  std::string text;

  [[nodiscard]] std::string shown() const {
    return (kind == Kind::plain ? "" : (kind == Kind::warning ? "warning: " : "error: ")) + text;
  }
};

struct File {
  std::string name;
  std::string content;
};

/// One call of a command: its request, and then its result. The result is kept in memory, and each form of it is made
/// only when it is asked for.
class Job {
 public:
  /// Checks the call and reads its inputs.
  explicit Job(Call call);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  /// Named after the input, in the current folder.
  [[nodiscard]] std::filesystem::path default_folder() const;
  /// Refuses a folder that could not take the results, before any work is spent. A sweep keeps its journal there.
  void aim_at(const std::filesystem::path& folder);
  /// If so, a stop leaves an incomplete result, and is no Error.
  [[nodiscard]] bool survives_a_stop() const;

  /// Without `details`, a run keeps no fields and no curves for plots.
  void perform(const Monitor& monitor, bool details);
  /// Solves again for them if they were not kept. The report, the figures, the fields and the files need them.
  void add_details(const Monitor& monitor);

  [[nodiscard]] Status status() const;
  /// Why it is incomplete.
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// With its defaults filled in; empty if the command has none.
  [[nodiscard]] std::string case_text() const;
  [[nodiscard]] std::string summary() const;  ///< As JSON.
  [[nodiscard]] std::vector<std::string> table_names() const;
  [[nodiscard]] std::vector<Column> table(const std::string& name) const;
  [[nodiscard]] std::string report() const;  ///< As HTML; empty if the command has none.
  /// The report's parts, for a page that has its style sheet and scripts already.
  [[nodiscard]] std::string report_body() const;
  /// The report's plots, as a JSON list of Plotly's `data` and `layout`, each with a `name`.
  [[nodiscard]] std::string figures() const;
  /// Of a run: the axes time_s, depth_m and radius_m, and each quantity over them, with the last running fastest.
  [[nodiscard]] std::vector<Column> fields() const;
  /// As a terminal tells it. `folder` is where it was written, if it was.
  [[nodiscard]] std::vector<Line> lines(const std::string& folder = "") const;
  /// Those that are not tables, nor the report or the summary.
  [[nodiscard]] std::vector<File> other_files() const;

  /// Writes every file whole, or none. Says which of the user's files were in the way and were renamed, if any were.
  [[nodiscard]] std::string write(const std::filesystem::path& folder) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// False on all but one of the processes of an MPI launcher. Only that one should print or write.
bool leads_processes();
/// Call when this process must stop alone, so that no other waits for it for ever.
void abandon_processes();

}  // namespace oedo::commands
