#include <fmt/core.h>

#include "commands/lab_options.hpp"
#include "formats/lab/words.hpp"
#include "models/lists.hpp"
#include "text/errors.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo::commands {
namespace {

using lab::Identity;

struct Naming {
  Option option;
  std::string Identity::*member;
  bool is_of_one_sample = false;
};

constexpr std::array<Naming, 6> namings{{
    {{"project", "TEXT", "name of the project, in place of what the file says"}, &Identity::project},
    {{"client", "TEXT", "for whom the test was made"}, &Identity::client},
    {{"laboratory", "TEXT", "that made the test"}, &Identity::laboratory},
    {{"date", "TEXT", "of the test"}, &Identity::date},
    {{"location", "TEXT", "the borehole or pit"}, &Identity::location, true},
    {{"sample", "TEXT", "reference of the sample"}, &Identity::sample, true},
}};
constexpr Option depth_option{"depth", "LENGTH", R"(of the sample below the ground, such as "4.5 m")"};

constexpr std::size_t longest_name = 400;

}  // namespace

std::vector<Option> identity_options() {
  return concatenated(transformed(namings, &Naming::option), {depth_option});
}

Notes overrule_identities(const Arguments& arguments, std::vector<lab::Test>& tests) {
  Notes warnings;
  const auto warn_if_unlike = [&](const Option& option, auto member) {
    const auto unlike = [&](const lab::Test& test) { return test.identity.*member != tests.front().identity.*member; };
    if (std::none_of(tests.begin(), tests.end(), unlike)) return;
    warnings.push_back(Note::warning("identity-given-to-all", {{"option", option.name}, {"tests", tests.size()}}));
  };
  for (const Naming& naming : namings) {
    const auto text = arguments.one(naming.option);
    if (!text) continue;
    if (!is_utf8(*text) || text->size() > longest_name) {
      throw InputError(
          fmt::format("⟦--{}⟧ must be text in UTF-8, of at most {} bytes.", naming.option.name, longest_name));
    }
    if (naming.is_of_one_sample) warn_if_unlike(naming.option, naming.member);
    for (lab::Test& test : tests) test.identity.*naming.member = tidy_label(printable(*text));
  }
  if (const auto depth = arguments.quantity(depth_option, dimension::length, {0, 1e4})) {
    warn_if_unlike(depth_option, &Identity::specimen_depth);
    for (lab::Test& test : tests) test.identity.sample_top = test.identity.specimen_depth = depth;
  }
  return warnings;
}

}  // namespace oedo::commands
