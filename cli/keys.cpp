#include <fmt/core.h>

#include "cli/arguments.hpp"
#include "io/case/reference.hpp"

namespace oedo::cli {

int keys(const Words& words) {
  if (parse_arguments({"keys",
                       "",
                       0,
                       0,
                       "Prints every key of a case file, with its unit, range and meaning, as Markdown.",
                       {},
                       "  oedo keys | grep Calpha"},
                      words)) {
    fmt::print("{}", case_reference());
  }
  return exit_done;
}

}  // namespace oedo::cli
