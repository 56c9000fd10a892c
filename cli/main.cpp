#include <fmt/core.h>

#include <array>
#include <cstdio>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "io/errors.hpp"
#include "io/format.hpp"
#include "solver/engine.hpp"
#include "studies/workers.hpp"

namespace oedo::cli {
namespace {

struct Command {
  std::string_view name;
  std::string_view summary;
  int (*function)(const Words&);
};

constexpr std::array commands = std::to_array<Command>({
    {"run", "simulate the test in a case file", run},
    {"reduce", "find soil properties from laboratory readings", reduce},
    {"select-rate", "choose the strain rate of a CRS test", select_rate},
    {"hypotheses", "compare creep Hypotheses A and B against thickness", hypotheses},
    {"sweep", "run a case over many values of its keys", sweep},
    {"fit", "calibrate a soil against measured tests", fit},
    {"example", "list or print the built-in case files", example},
    {"keys", "print the reference of the case file", keys},
    {"verify", "check the solver against exact solutions", verify},
});

void print_help(std::FILE* stream) {
  fmt::print(stream,
             "oedo simulates the consolidation of soil.\n\nUsage: oedo COMMAND [--help]\n       oedo "
             "--version\n\nCommands:\n");
  for (const Command& command : commands) fmt::print(stream, "  {:<13}{}\n", command.name, command.summary);
  fmt::print(stream,
             "\nExample:\n  oedo example crs > crs.toml && oedo run crs.toml\n\nExit status: 0 done; 1 a solve or "
             "check failed; 2 bad usage or input.\n");
}

int dispatch(const Words& words) {
  if (words.empty()) {
    print_help(stderr);
    return exit_bad_input;
  }
  const std::string& first = words.front();
  if (first == "--version") {
    fmt::print("oedo {}\n", OEDO_VERSION);
    return exit_done;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    if (words.size() > 1 && first == "help" && words[1] != first) return dispatch({words[1], "--help"});
    print_help(stdout);
    return exit_done;
  }
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == first) return command.function({words.begin() + 1, words.end()});
    names.emplace_back(command.name);
  }
  throw InputError(fmt::format(R"(unknown command "{}". Use {}.)", first, either(names)));
}

}  // namespace
}  // namespace oedo::cli

int main(int count, char** arguments) {
  using namespace oedo::cli;
  try {
    const int status = dispatch({arguments + 1, arguments + count});
    if (std::fflush(stdout) != 0) throw oedo::OutputError("standard output cannot be written.");
    return status;
  } catch (const oedo::InputError& error) {
    if (oedo::is_lead_process()) print_error(error.what());
    return exit_bad_input;
  } catch (const oedo::studies::Unsuitable& error) {
    if (oedo::is_lead_process()) print_error(error.what());
    return exit_bad_input;
  } catch (const oedo::EngineUnavailable& error) {
    print_error(error.what());
    oedo::abandon_other_processes();
    return exit_bad_input;
  } catch (const oedo::OutputError& error) {
    print_error(error.what());
    return exit_failed;
  } catch (const std::bad_alloc&) {
    print_error("out of memory.");
  } catch (const std::exception& error) {
    print_error(std::string("internal fault: ") + error.what());
  }
  oedo::abandon_other_processes();
  return exit_failed;
}
