#include "report/identity.hpp"

namespace oedo::report {
namespace {

std::string with_aside(const std::string& text, const std::string& aside) {
  if (aside.empty() || aside == text) return text;
  return text.empty() ? aside : fmt::format("{} ({})", text, aside);
}

std::string sample_of(const lab::Identity& identity) {
  return with_aside(identity.sample.empty() ? identity.sample_id : identity.sample, identity.sample_type);
}

Phrase depth_of(const lab::Identity& identity) {
  const std::optional<double> depth = identity.specimen_depth ? identity.specimen_depth : identity.sample_top;
  return depth ? fixed(*depth, unit::m, 2) : Phrase();
}

TextTable project_table(const lab::Identity& identity) {
  return {{"Project", "Client", "Laboratory"},
          {with_aside(identity.project, identity.project_id), identity.client, identity.laboratory}};
}

void show_known(Page& page, const TextTable& table) {
  const TextTable known = without_empty_columns(table);
  if (!known.front().empty()) page.table(known);
}

}  // namespace

TextTable without_empty_columns(TextTable table) {
  for (std::size_t column = table.front().size(); column-- > 0;) {
    const auto is_blank = [&](const auto& row) { return row[column].empty() || row[column] == "-"; };
    if (!std::all_of(table.begin() + 1, table.end(), is_blank)) continue;
    for (auto& row : table) row.erase(row.begin() + static_cast<long>(column));
  }
  return table;
}

Phrases overview_header() {
  return {"No.", "Test", "Location", "Sample", with_unit("Depth", unit::m)};
}

Phrases overview_row(std::size_t number, const std::string& name, const lab::Identity& identity) {
  // A name that was made of the location and the depth would only repeat them.
  const bool repeats = !identity.location.empty() && name.starts_with(identity.location) && !depth_of(identity).empty();
  return {std::to_string(number), repeats ? "" : name, identity.location, sample_of(identity), depth_of(identity)};
}

bool show_shared_project(Page& page, const std::vector<lab::Identity>& identities) {
  if (identities.size() < 2) return false;
  const TextTable first = project_table(identities.front());
  const bool is_shared =
      std::ranges::all_of(identities, [&](const lab::Identity& other) { return project_table(other) == first; });
  if (is_shared) show_known(page, first);
  return is_shared;
}

void show_identity(Page& page, const lab::Identity& identity, bool with_project) {
  if (with_project) show_known(page, project_table(identity));
  show_known(page, {{"Location", "Sample", "Specimen", with_unit("Depth", unit::m), "Date", "Description"},
                    {identity.location, sample_of(identity), identity.specimen, depth_of(identity), identity.date,
                     identity.description}});
}

}  // namespace oedo::report
