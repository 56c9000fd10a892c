#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "cli/terminal.hpp"
#include "io/embedded.hpp"
#include "io/errors.hpp"
#include "io/format.hpp"

namespace oedo::cli {

int example(const Words& words) {
  const auto arguments = parse_arguments({"example",
                                          "[NAME]",
                                          0,
                                          1,
                                          "Lists the built-in case files, or prints one.",
                                          {},
                                          "  oedo example\n  oedo example incremental > my-test.toml"},
                                         words);
  if (!arguments) return exit_done;

  std::vector<std::string> names;
  std::vector<std::vector<std::string>> list;
  for (const EmbeddedFile& file : example_files()) {
    const std::string& name = names.emplace_back(file.name.substr(0, file.name.rfind('.')));
    if (!arguments->operands.empty() && (arguments->operands[0] == name || arguments->operands[0] == file.name)) {
      fmt::print("{}", file.content);
      return exit_done;
    }
    // An example opens with a comment that says what it is.
    list.push_back({name, std::string(file.content.substr(2, file.content.find('\n') - 2))});
  }
  if (!arguments->operands.empty()) {
    throw InputError(fmt::format(R"(there is no example "{}". Choose {}.)", arguments->operands[0], either(names)));
  }
  print_table(list, 2);
  return exit_done;
}

}  // namespace oedo::cli
