#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <boost/program_options.hpp>
#include <sstream>

#include "cli/help.hpp"

namespace oedo::cli {
namespace {

namespace po = boost::program_options;
using commands::Option;

constexpr Option output_option{"output,o", "DIR",
                               "folder for the results (default: named after the input, in the current folder)"};

po::options_description describe(const commands::Syntax& syntax) {
  std::vector<Option> options = syntax.options;
  if (syntax.has_files) options.insert(options.begin(), output_option);
  po::options_description description("Options", 100);
  for (const Option& option : options) {
    const std::string name(option.name);
    const std::string help(option.help);
    if (option.value_name.empty()) {
      description.add_options()(name.c_str(), help.c_str());
    } else {
      description.add_options()(name.c_str(), po::value<std::string>()->value_name(std::string(option.value_name)),
                                help.c_str());
    }
  }
  description.add_options()("help,h", "show this help");
  return description;
}

}  // namespace

std::optional<CommandLine> parse_arguments(const commands::Syntax& syntax, const Words& words) {
  const auto misuse = [&](std::string_view what) {
    return commands::Error(commands::Error::Kind::bad_input, fmt::format("{}. See oedo {} --help.", what, syntax.name));
  };
  const po::options_description description = describe(syntax);
  std::vector<po::option> options;
  try {
    // An abbreviation that works today could break when an option is added, so none is accepted.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    options = po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::error& error) {
    throw misuse(error.what());
  }
  if (std::ranges::count(options, "help", &po::option::string_key) > 0) {
    std::ostringstream list;
    list << description;
    const Help& help = help_for(syntax.name);
    fmt::print("Usage: oedo {} {}\n\n{}\n\n{}\nExamples:\n{}\n", syntax.name, syntax.operands, help.description,
               list.str(), help.examples);
    return std::nullopt;
  }

  CommandLine line{{std::string(syntax.name)}};
  for (const po::option& given : options) {
    commands::Input value{given.value.empty() ? "" : given.value.front()};
    if (given.string_key.empty()) {
      line.call.operands.push_back(std::move(value));
    } else if (given.string_key != "output") {
      line.call.options.emplace_back(given.string_key, std::move(value));
    } else if (std::exchange(line.folder, value.word)) {
      throw misuse("--output is given twice");
    }
  }
  return line;
}

}  // namespace oedo::cli
