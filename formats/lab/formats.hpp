#pragma once

#include "formats/lab/lab_file.hpp"

// One reader for each kind of file. Each throws InputError, whose message does not yet name the file.
namespace oedo {

/// Each throws if the file is in a format that oedo knows of but does not read.
void refuse_unread_bytes(std::string_view bytes);
void refuse_unread_text(std::string_view text, std::size_t columns_chosen);

/// The `error` of one test, where the others of its file may still be read.
inline Note unreadable(const std::exception& error) {
  return Note::error("unreadable", {{"reason", error.what()}});
}

bool is_ags(std::string_view text);
std::vector<lab::Test> read_ags(std::string_view text, const LabOptions& options);
std::vector<lab::Test> read_bro(std::string_view text, const LabOptions& options);

/// For the history of a run, the specimen that another of its files in this folder describes. Adds that to `inputs`.
std::optional<lab::Specimen> simulated_specimen(const std::filesystem::path& folder, const lab::Test& test,
                                                std::vector<std::filesystem::path>& inputs);

/// The same from the text of the run's summary.
std::optional<lab::Specimen> simulated_specimen(std::string_view summary, const lab::Test& test);

}  // namespace oedo
