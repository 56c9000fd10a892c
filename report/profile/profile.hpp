#pragma once

#include "report/findings.hpp"
#include "studies/profile/profile.hpp"

// How a ground model is told.
namespace oedo::report {

/// A property of a layer, as the case file has it.
struct SiteKey {
  std::string_view name;
  std::string_view unit;
};
SiteKey key_of(const studies::ProfileLayer& layer, std::size_t property);

/// Such as "clay 3", by its kind and its place.
std::string name_of_layer(const studies::Profile& profile, std::size_t layer);

/// From which specimens or which correlation it comes.
std::string source_of(const studies::ProfileLayer& layer, std::size_t property);
std::string_view source_of_weight(const studies::ProfileLayer& layer);

/// A case file, with the source of each value in a comment.
std::string site_text(const studies::Profile& profile, const std::string& title);

std::vector<Figure> profile_figures(const studies::Profile& profile);

/// `site` has been read from `text`.
Findings profile_findings(const studies::Profile& profile, const Case& site, const std::string& text);

}  // namespace oedo::report
