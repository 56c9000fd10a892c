#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <boost/program_options.hpp>
#include <sstream>

#include "io/errors.hpp"
#include "io/units.hpp"

namespace oedo::cli {
namespace {

namespace po = boost::program_options;

std::string long_name(const Option& option) {
  return std::string(option.name.substr(0, option.name.find(',')));
}

po::options_description describe(const Usage& usage) {
  po::options_description description("Options", 100);
  for (const Option& option : usage.options) {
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

Words Arguments::all(const Option& option) const {
  Words values;
  for (const auto& [name, value] : options) {
    if (name == long_name(option)) values.push_back(value);
  }
  return values;
}

std::optional<std::string> Arguments::one(const Option& option) const {
  const Words values = all(option);
  return values.empty() ? std::nullopt : std::optional(values.front());
}

std::optional<Arguments> parse_arguments(const Usage& usage, const Words& words) {
  const auto misuse = [&](std::string_view what) {
    return InputError(fmt::format("{}. See oedo {} --help.", what, usage.command));
  };
  const po::options_description description = describe(usage);
  Arguments arguments;
  try {
    // An abbreviation that works today could break when an option is added, so none is accepted.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    for (const po::option& given : po::command_line_parser(words).options(description).style(style).run().options) {
      const std::string value = given.value.empty() ? "" : given.value.front();
      if (given.string_key.empty()) {
        arguments.operands.push_back(value);
      } else {
        arguments.options.emplace_back(given.string_key, value);
      }
    }
  } catch (const po::error& error) {
    throw misuse(error.what());
  }

  if (arguments.one({"help", "", ""})) {
    std::ostringstream options;
    options << description;
    fmt::print("Usage: oedo {} {}\n\n{}\n\n{}\nExamples:\n{}\n", usage.command, usage.operands, usage.description,
               options.str(), usage.examples);
    return std::nullopt;
  }
  for (const Option& option : usage.options) {
    if (!option.repeats && arguments.all(option).size() > 1)
      throw misuse(fmt::format("--{} is given twice", long_name(option)));
  }
  if (arguments.operands.size() < usage.fewest_operands)
    throw misuse(fmt::format("{} needs {}", usage.command, usage.operands));
  if (arguments.operands.size() > usage.most_operands) {
    throw misuse(fmt::format(R"("{}" was not expected. A value with a space in it goes in quotes)",
                             arguments.operands[usage.most_operands]));
  }
  return arguments;
}

double read_quantity(const Option& option, const std::string& text, const Dimension& dimension, const Range& allowed) {
  try {
    const double value = parse_quantity(text, dimension);
    if (!allowed.contains(value)) throw QuantityError("must be " + describe(allowed, dimension) + ".");
    return value;
  } catch (const QuantityError& error) {
    throw InputError(fmt::format(R"(--{} "{}" {})", option.name, text, error.what()));
  }
}

}  // namespace oedo::cli
