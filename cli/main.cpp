#include <fmt/core.h>

#include <cstdio>

#include "cli/arguments.hpp"
#include "cli/help.hpp"
#include "cli/progress.hpp"
#include "commands/job.hpp"

namespace oedo::cli {
namespace {

using commands::Error;
using commands::Line;

constexpr int exit_done = 0;
constexpr int exit_failed = 1;
constexpr int exit_bad_input = 2;

void print(const Line& line) {
  if (line.kind == Line::Kind::plain) return fmt::print("{}\n", line.text);
  std::fflush(stdout);
  std::fputs((line.shown() + "\n").c_str(), stderr);
}

int carry_out(CommandLine line, bool has_files) {
  commands::Job job(std::move(line.call));
  const std::string folder = has_files ? line.folder.value_or(job.default_folder()) : "";
  if (has_files) job.aim_at(folder);
  if (job.survives_a_stop()) catch_stop_signals();
  job.perform(terminal_monitor(), true);
  // Only one of the processes that shared the work reports, and its exit status stands for all.
  if (!commands::leads_processes()) return exit_done;
  const std::string kept = has_files ? job.write(folder) : "";
  for (const Line& told : job.lines(folder)) print(told);
  if (!kept.empty()) print({Line::Kind::warning, kept});
  return job.status() == commands::Status::complete ? exit_done : exit_failed;
}

int dispatch(const Words& words) {
  if (words.empty()) {
    print_commands(stderr);
    return exit_bad_input;
  }
  const std::string& first = words.front();
  if (first == "--version") {
    fmt::print("oedo {}\n", commands::version());
    return exit_done;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    if (words.size() > 1 && first == "help" && words[1] != first) return dispatch({words[1], "--help"});
    print_commands(stdout);
    return exit_done;
  }
  const commands::Syntax& syntax = commands::syntax_of(first);
  std::optional<CommandLine> line = parse_arguments(syntax, {words.begin() + 1, words.end()});
  return line ? carry_out(std::move(*line), syntax.has_files) : exit_done;
}

}  // namespace
}  // namespace oedo::cli

int main(int count, char** arguments) {
  using namespace oedo::cli;
  try {
    const int status = dispatch({arguments + 1, arguments + count});
    if (std::fflush(stdout) != 0) throw Error(Error::Kind::cannot_write, "standard output cannot be written.");
    return status;
  } catch (const Error& error) {
    // Every process meets the same bad input.
    if (error.kind != Error::Kind::bad_input || oedo::commands::leads_processes())
      print({Line::Kind::error, error.what()});
    if (error.kind == Error::Kind::engine_unavailable) oedo::commands::abandon_processes();
    return error.kind == Error::Kind::bad_input || error.kind == Error::Kind::engine_unavailable ? exit_bad_input
                                                                                                 : exit_failed;
  } catch (const std::bad_alloc&) {
    print({Line::Kind::error, "out of memory."});
  } catch (const std::exception& error) {
    print({Line::Kind::error, std::string("internal fault: ") + error.what()});
  }
  oedo::commands::abandon_processes();
  return exit_failed;
}
