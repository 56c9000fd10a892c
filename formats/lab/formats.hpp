#pragma once

#include "formats/lab/lab_file.hpp"

// One reader for each kind of file. Each throws InputError, whose message does not yet name the file.
namespace oedo {

/// Delimited text, with any number of tables. None if no header is found.
std::vector<lab::Test> read_tables(std::string_view text, const LabOptions& options);
std::vector<lab::Test> read_ags4(std::string_view text);
std::vector<lab::Test> read_bro(std::string_view text);

/// The name of each sheet, and its cells as tab-separated text with one line for each row.
std::vector<std::pair<std::string, std::string>> read_sheets(std::string_view bytes);

/// For the history of a run, the specimen that another of its files in this folder describes. Adds that to `inputs`.
std::optional<lab::Specimen> simulated_specimen(const std::filesystem::path& folder, const lab::Test& test,
                                                std::vector<std::filesystem::path>& inputs);

/// The same from the text of the run's summary.
std::optional<lab::Specimen> simulated_specimen(std::string_view summary, const lab::Test& test);

}  // namespace oedo
