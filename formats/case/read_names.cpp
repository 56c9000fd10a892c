#include <fmt/core.h>

#include "formats/case/readers.hpp"
#include "text/format.hpp"

// The names that a user gives to layers, loads and places.
namespace oedo {

bool is_name(const std::string& text) {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; };
  return !trim(text).empty() && text.size() <= 100 && std::ranges::none_of(text, is_control);
}

std::string read_name(Section& section, const Key& key, const std::vector<std::string>& earlier, const Key& list) {
  std::string name = section.text(key);
  if (!is_name(name)) section.refuse(key, "must be one line of 1 to 100 letters.");
  if (const auto same = std::ranges::find(earlier, name); same != earlier.end())
    section.refuse(
        key, fmt::format("is that of {0}.{1} too. Give each {0} its own.", list.name, same - earlier.begin() + 1));
  return name;
}

std::string quoted_layer(const Problem& problem, std::size_t layer) {
  const std::string& name = problem.layers[layer].name;
  return name.empty() ? std::to_string(layer + 1) : '"' + name + '"';
}

std::size_t layer_named(const Section& section, const Key& key, const std::string& name, const Problem& problem) {
  const std::vector<std::size_t> all = indices_below(problem.layers.size());
  const auto* found = first_where(all, [&](std::size_t i) { return problem.layers[i].name == name && !name.empty(); });
  if (found == nullptr) found = first_where(all, [&](std::size_t i) { return std::to_string(i + 1) == name; });
  if (found != nullptr) return *found;
  const std::string lead = key.kind == KeyKind::table ? fmt::format(R"(names "{:.100}", which )", name) : "";
  section.refuse(key, fmt::format("{}is no layer of this ground. Use {:.300}.", lead,
                                  either(transformed(all, [&](std::size_t i) { return quoted_layer(problem, i); }))));
}

}  // namespace oedo
