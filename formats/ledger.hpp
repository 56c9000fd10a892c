#pragma once

#include <set>

#include "formats/output_folder.hpp"

// Some files are written only when they are asked for, and a later run must not leave them beside its own. A hidden
// ledger in the folder has the name and a checksum of each, which tells them from files that the user made or changed.
namespace oedo {

inline constexpr std::string_view ledger_name = ".oedo-files";

OutputFile ledger_of(const std::vector<OutputFile>& files);

/// The files in the folder that are still as its ledger has them.
std::set<std::string> unchanged_files(const std::filesystem::path& folder);

}  // namespace oedo
