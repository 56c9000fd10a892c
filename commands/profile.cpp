#include "report/profile/profile.hpp"

#include <fmt/format.h>

#include <set>

#include "commands/command.hpp"
#include "commands/lab_options.hpp"
#include "commands/saved_picks.hpp"
#include "formats/case/keys.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/investigation.hpp"
#include "formats/units.hpp"
#include "studies/check/check.hpp"

namespace oedo::commands {
namespace {

constexpr Option water_option{"water-table", "DEPTH", "at every location (default: what the files say of each)"};
constexpr Option borehole_option{
    "location", "NAME", "whose strata the site takes (default: that which can use the most compressible specimens)"};
constexpr Option load_option{
    "load", "STRESS", "cv and k are taken between σ'v0 and σ'v0 plus this, and the site bears it (default: 50 kPa)"};
constexpr Option exclude_option{"exclude", "NUMBERS", "specimens that no layer is to use, separated by commas"};
constexpr Option boundary_option{"boundary", "DEPTH[=DEPTH]",
                                 "add a boundary between layers, or move one; may be repeated", true};
constexpr Option ground_temperature_option{"ground-temperature", "T", R"(such as "10 degC", to which k is corrected)"};
constexpr Range any_depth{0, 1e4, true};

struct Investigation {
  std::vector<lab::Location> locations{};
  std::vector<lab::Test> tests{};
  std::vector<lab::Choices> choices{};  ///< For each test.
  Notes notes{};
};

std::string heading_of(const Option& option) {
  std::string heading(option.name);
  std::ranges::replace(heading, '-', ' ');
  return heading;
}

/// A column may give any option that describes a file.
Arguments options_for_row(const ListedRow& listed) {
  Arguments own;
  for (const Option& option : lab_options()) {
    if (const auto cell = listed.cells.find(heading_of(option)); cell != listed.cells.end())
      own.options.emplace_back(option.name, Input{cell->second});
  }
  return own;
}

/// A file that cannot be read is a test with an error, and loses no other.
void read_listed(Arguments& arguments, const Input& list, const ListedRow& listed, SavedPicks& saved,
                 Investigation& all) {
  const auto cell = [&](const char* heading) { return listed.cells.contains(heading) ? listed.cells.at(heading) : ""; };
  Arguments own = options_for_row(listed);
  const Input data{(std::filesystem::path(list.word).parent_path() / cell("file")).string()};
  std::vector<lab::Test> tests;
  try {
    if (cell("file").empty() || cell("depth").empty()) throw InputError("needs a file and a depth.");
    std::optional<double> depth;
    try {
      depth = parse_quantity(cell("depth"), dimension::length);
    } catch (const QuantityError& error) {
      throw InputError(fmt::format(R"(the depth "{}" {})", cell("depth"), error.what()));
    }
    tests = read_chosen_tests(own, data);
    if (tests.size() > 1)
      throw InputError(cell("file") + " has several tests. Give each a row, with its number in a column Test.");
    lab::Identity& identity = tests.front().identity;
    identity.specimen_depth = depth;
    if (!cell("location").empty()) identity.location = cell("location");
    if (!cell("soil").empty()) identity.description = cell("soil");
  } catch (const InputError& error) {
    tests = {
        {.name = fmt::format("{}, row {}", shown_name(name_of(list, "list")), listed.row), .error = unreadable(error)}};
  }
  append(arguments.files_read, own.files_read);
  append(all.choices, saved.apply(own, data, tests));
  all.tests.push_back(std::move(tests.front()));
}

void note_unused_columns(const std::vector<ListedRow>& list, Notes& notes) {
  std::set<std::string> unused;
  for (const ListedRow& listed : list) {
    for (const auto& cell : listed.cells) unused.insert(cell.first);
  }
  for (const Option& option : lab_options()) unused.erase(heading_of(option));
  for (const char* used : {"file", "depth", "location", "soil"}) unused.erase(used);
  if (!unused.empty())
    notes.push_back(Note::info("list-columns-unused", {{"columns", Words(unused.begin(), unused.end())}}));
}

/// What several files say of one location is put together.
void add_locations(const std::vector<lab::Location>& more, std::vector<lab::Location>& all) {
  for (const lab::Location& location : more) {
    const auto same = std::ranges::find(all, location.name, &lab::Location::name);
    if (same == all.end()) {
      all.push_back(location);
      continue;
    }
    if (!same->level) same->level = location.level;
    if (!same->water_depth) same->water_depth = location.water_depth;
    append(same->strata, location.strata);
    append(same->index_tests, location.index_tests);
  }
}

void read_operand(Arguments& arguments, Input data, SavedPicks& saved, Investigation& all) {
  const std::string name = name_of(data, "data");
  data.content = bytes_of(arguments, data);
  const std::vector<ListedRow> list = read_list(name, *data.content, {"file", "depth"});
  for (const ListedRow& listed : list) read_listed(arguments, data, listed, saved, all);
  if (!list.empty()) return note_unused_columns(list, all.notes);
  const std::vector<lab::Location> locations = read_locations(name, *data.content);
  add_locations(locations, all.locations);
  data.word = name;
  std::vector<lab::Test> tests;
  try {
    tests = read_chosen_tests(arguments, data);
  } catch (const InputError& error) {
    // The logs and the tests are often in separate files.
    if (locations.empty() || arguments.operands.size() == 1) throw;
    all.notes.push_back(Note::info("only-logs-read").because(unreadable(error)));
  }
  append(all.choices, saved.apply(arguments, data, tests));
  std::ranges::move(tests, std::back_inserter(all.tests));
  check_test_count(all.tests.size());
}

studies::ProfileRequest read_choices(const Arguments& arguments, std::size_t tests) {
  studies::ProfileRequest request{.location = arguments.one(borehole_option).value_or(""),
                                  .water_depth = arguments.quantity(water_option, dimension::length, {-1e3, 1e3}),
                                  .load = arguments.quantity(load_option, dimension::stress, {1, 1e4}).value_or(50),
                                  .ground_temperature = arguments.quantity(
                                      ground_temperature_option, dimension::temperature, key::temperature.allowed)};
  if (const auto numbers = arguments.one(exclude_option)) {
    for (const std::string& number : split(*numbers, ','))
      request.excluded.push_back(
          read_count(exclude_option, std::string(trim(number)), {1, static_cast<double>(tests)}) - 1);
  }
  for (const std::string& boundary : arguments.all(boundary_option)) {
    const std::size_t equals = boundary.find('=');
    request.boundaries.push_back(
        {read_quantity(boundary_option, boundary.substr(0, equals), dimension::length, any_depth),
         read_quantity(boundary_option, boundary.substr(equals + 1), dimension::length, any_depth)});
  }
  return request;
}

std::unique_ptr<Result> profile(Investigation all, studies::ProfileRequest request, const std::string& title,
                                const Monitor& monitor) {
  request.locations = std::move(all.locations);
  request.described_kinds =
      transformed(all.tests, [](const lab::Test& test) { return soil_kind_of(test.identity.description); });
  request.tests.resize(all.tests.size());
  const studies::Workers workers = make_workers(std::nullopt, Engine::column, monitor);
  workers.each(all.tests.size(), [&](std::size_t i) {
    request.tests[i] = studies::reduce_and_check(std::move(all.tests[i]), all.choices[i], workers.alone());
  });
  auto result = std::make_unique<StudyOf<studies::Profile>>();
  result->outcome = studies::make_profile(std::move(request));
  append(result->outcome.notes, all.notes);
  const std::string text = report::site_text(result->outcome, title);
  result->findings = report::profile_findings(result->outcome, read_case({"site.toml", text}), text);
  return result;
}

Task read_profile_task(Arguments& arguments) {
  Investigation all;
  SavedPicks saved(arguments);
  for (const Input& data : arguments.operands) read_operand(arguments, data, saved, all);
  saved.finish();
  studies::ProfileRequest request = read_choices(arguments, all.tests.size());
  const std::string title = "Ground model from " + shown_name(name_of(arguments.operands.front(), "data"));
  return {.perform =
              [all = std::move(all), request = std::move(request), title](const Circumstances& now) mutable {
                return profile(std::move(all), std::move(request), title, now.monitor);
              },
          .file_names = {"profile.csv", "site.toml"},
          .default_folder = default_output_folder(arguments.operands.front().word).string() + "-profile"};
}

}  // namespace

Command profile_command() {
  const std::vector<Option> options{water_option,    borehole_option,           load_option, exclude_option,
                                    boundary_option, ground_temperature_option, picks_option};
  return {{"profile", "make a ground model from the tests of a site investigation", "FILE...", 1, 1000, options},
          read_profile_task};
}

}  // namespace oedo::commands
