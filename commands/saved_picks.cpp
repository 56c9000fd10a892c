#include "commands/saved_picks.hpp"

#include <fmt/core.h>

#include "commands/lab_options.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo::commands {

SavedPicks::SavedPicks(Arguments& arguments) {
  const Input* file = arguments.find(picks_option);
  if (file == nullptr) return;
  const Text text = arguments.read_text(*file);
  file_ = text.name;
  saved_ = read_picks_file(text);
}

lab::Choices SavedPicks::apply_to(Arguments own, const Input& data, std::size_t number, lab::Test& test) const {
  std::vector<Option> known = concatenated(lab_options(), {pick_option});
  std::erase_if(known, [](const Option& option) { return option.name == test_option.name; });
  bool reads_again = false;
  for (const auto& entry : saved_.at(test.name)) {
    const auto option = std::ranges::find(known, entry.first, &Option::name);
    if (option == known.end()) {
      throw InputError(
          fmt::format("there is no option {:.40}. Use {}.", entry.first,
                      either(transformed(known, [](const Option& one) { return std::string(one.name); }))));
    }
    if (!option->repeats) std::erase_if(own.options, [&](const auto& given) { return given.first == entry.first; });
    own.options.emplace_back(entry.first, Input{entry.second});
    reads_again = reads_again || entry.first != pick_option.name;
  }
  if (reads_again) {
    lab::Test fresh = std::move(read_chosen_tests(own, data).at(number));
    fresh.identity = test.identity;
    test = std::move(fresh);
  }
  return read_picks(own.all(pick_option));
}

std::vector<lab::Choices> SavedPicks::apply(const Arguments& common, const Input& data, std::vector<lab::Test>& tests) {
  std::vector<lab::Choices> choices(tests.size(), read_picks(common.all(pick_option)));
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const std::string name = seen_.emplace_back(tests[i].name);
    try {
      if (saved_.contains(name)) choices[i] = apply_to({.options = common.options}, data, i, tests[i]);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, for {}: {}", file_, name, error.what()));
    }
  }
  return choices;
}

void SavedPicks::finish() const {
  for (const auto& entry : saved_) {
    if (std::ranges::count(seen_, entry.first) > 0) continue;
    const std::string guess = closest(entry.first, seen_);
    throw InputError(
        fmt::format(R"({}: there is no test "{:.200}". Write its name as the report has it, such as "{}".)", file_,
                    entry.first, guess.empty() && !seen_.empty() ? seen_.front() : guess));
  }
}

}  // namespace oedo::commands
