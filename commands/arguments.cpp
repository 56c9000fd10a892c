#include "commands/arguments.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/case/limits.hpp"
#include "formats/units.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo::commands {

const Input* Arguments::find(const Option& option) const {
  const auto found = std::ranges::find(options, option.name, &std::pair<std::string, Input>::first);
  return found == options.end() ? nullptr : &found->second;
}

Words Arguments::all(const Option& option) const {
  Words values;
  for (const auto& [name, value] : options) {
    if (name == option.name) values.push_back(value.word);
  }
  return values;
}

std::optional<std::string> Arguments::one(const Option& option) const {
  return has(option) ? std::optional(find(option)->word) : std::nullopt;
}

std::optional<double> Arguments::quantity(const Option& option, const Dimension& dimension,
                                          const Range& allowed) const {
  return has(option) ? std::optional(read_quantity(option, find(option)->word, dimension, allowed)) : std::nullopt;
}

std::optional<std::size_t> Arguments::count(const Option& option, const Range& allowed) const {
  return has(option) ? std::optional(read_count(option, find(option)->word, allowed)) : std::nullopt;
}

Text Arguments::read_text(const Input& input) {
  if (input.content && input.content->size() > largest_case_file)
    throw InputError(fmt::format("{}: is larger than the limit of {} MiB.", input.word, largest_case_file >> 20));
  Text text =
      input.content ? decode_text(input.word, *input.content) : read_case_text(files_read.emplace_back(input.word));
  text.has_lines = !input.content || input.form == Input::Form::file;
  for (std::filesystem::path& file : soil_files(text, all(set_option))) files_read.push_back(std::move(file));
  return text;
}

Case Arguments::read_case() {
  return oedo::read_case(read_text(operands.front()), all(set_option));
}

bool is_case(const Input& input) {
  if (input.form != Input::Form::file) return input.form == Input::Form::keys;
  if (input.word.ends_with(".toml") || input.word.ends_with(".TOML")) return true;
  try {
    const std::string lines = "\n" + Arguments().read_text(input).content;
    return lines.find("\n[soil]") != std::string::npos || lines.find("\n[ground]") != std::string::npos;
  } catch (const InputError&) {
    return false;  // It is too large for one, or no text.
  }
}

double read_quantity(const Option& option, const std::string& text, const Dimension& dimension,
                     const Range& allowed) try {
  const double value = parse_quantity(text, dimension);
  if (!allowed.contains(value)) throw QuantityError("must be " + describe(allowed, dimension) + ".");
  return value;
} catch (const QuantityError& error) {
  throw InputError(fmt::format(R"(⟦--{} "{}"⟧ {})", option.name, text, error.what()));
}

std::size_t read_count(const Option& option, const std::string& text, const Range& allowed) {
  // In a browser a size has 32 bits.
  const Range sized{allowed.low, std::min(allowed.high, static_cast<double>(SIZE_MAX)), allowed.open};
  const double value = read_quantity(option, text, {}, sized);
  if (value != std::floor(value))
    throw InputError(fmt::format(R"(⟦--{} "{}"⟧ must be a whole number.)", option.name, text));
  return static_cast<std::size_t>(value);
}

std::vector<double> read_quantities(const Option& option, const std::string& text, const Dimension& dimension,
                                    const Range& allowed) {
  std::vector<double> values;
  for (const std::string& item : split(text, ',')) values.push_back(read_quantity(option, item, dimension, allowed));
  if (values.size() > 100) throw InputError(fmt::format("⟦--{}⟧ takes from 1 to 100 values.", option.name));
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end(), [](double a, double b) { return b <= a * (1 + 1e-9); }),
               values.end());
  return values;
}

}  // namespace oedo::commands
