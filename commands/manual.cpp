#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "formats/case/reference.hpp"
#include "formats/embedded.hpp"

namespace oedo::commands {
namespace {

class Document final : public Result {
 public:
  explicit Document(std::string text) : text_(std::move(text)) {}

  [[nodiscard]] Json summary() const override { return {{"text", text_}}; }
  void tell(const std::string& /*folder*/, report::Screen& screen) const override {
    for (const std::string& line : split(trim(text_), '\n')) screen.line(line);
  }

 private:
  std::string text_;
};

std::string name_of(const EmbeddedFile& example) {
  return std::string(example.name.substr(0, example.name.rfind('.')));
}

/// An example opens with a comment that says what it is.
std::string purpose_of(const EmbeddedFile& example) {
  return std::string(example.content.substr(2, example.content.find('\n') - 2));
}

class ExampleList final : public Result {
 public:
  [[nodiscard]] Json summary() const override {
    Json json;
    for (const EmbeddedFile& file : example_files()) json[name_of(file)] = purpose_of(file);
    return json;
  }
  void tell(const std::string& /*folder*/, report::Screen& screen) const override {
    TextTable list;
    for (const EmbeddedFile& file : example_files()) list.push_back({name_of(file), purpose_of(file)});
    screen.table(list, 2);
  }
};

std::unique_ptr<Result> example(const std::optional<std::string>& name) {
  if (!name) return std::make_unique<ExampleList>();
  Words names;
  for (const EmbeddedFile& file : example_files()) {
    if (names.emplace_back(name_of(file)) == *name || file.name == *name)
      return std::make_unique<Document>(std::string(file.content));
  }
  throw InputError(fmt::format(R"(there is no example "{}". Choose {}.)", *name, either(names)));
}

Task read_example(Arguments& arguments) {
  const auto name = arguments.operands.empty() ? std::nullopt : std::optional(arguments.operands.front().word);
  return {.perform = [name](const Circumstances& /*now*/) { return example(name); }};
}

Task read_keys(Arguments& /*arguments*/) {
  return {.perform = [](const Circumstances& /*now*/) { return std::make_unique<Document>(case_reference()); }};
}

}  // namespace

Command example_command() {
  return {{"example", "list or print the built-in case files", "[NAME]", 0, 1, {}, false}, read_example};
}

Command keys_command() {
  return {{"keys", "print the reference of the case file", "", 0, 0, {}, false}, read_keys};
}

}  // namespace oedo::commands
