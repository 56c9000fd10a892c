#include "formats/lab/picks_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/case/document.hpp"
#include "text/errors.hpp"

namespace oedo {

OptionsOfTests read_picks_file(const Text& text) {
  OptionsOfTests all;
  const toml::table document = parse_document(text, {});
  for (const auto& [test, table] : document) {
    if (!table.is_table()) {
      throw InputError(fmt::format(R"({}:{}: each option must stand under the name of its test, as ["BH1 at 4.50 m"].)",
                                   text.name, table.source().begin.line));
    }
    auto& options = all[std::string(test.str())];
    for (const auto& [key, value] : *table.as_table()) {
      std::string name(key.str());
      std::ranges::replace(name, '_', '-');
      const auto add = [&](const toml::node& one) {
        options.emplace_back(name, one.is_string() ? one.as_string()->get() : write_value(one));
      };
      if (value.is_array()) std::ranges::for_each(*value.as_array(), add);
      if (!value.is_array()) add(value);
    }
  }
  return all;
}

}  // namespace oedo
