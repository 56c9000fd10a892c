#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace oedo {

/// The standard errors of a fitted soil's logarithms, from the summary.json beside its file, by what follows "soil" in
/// each key. Empty if there is no such summary.
std::map<std::string, double> read_fit_errors(const std::filesystem::path& fitted);

}  // namespace oedo
