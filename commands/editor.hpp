#pragma once

#include "commands/job.hpp"

// The front door for a front end that has an editor of cases. Everything here throws Error.
namespace oedo::commands {

/// A case file in any encoding, as UTF-8.
std::string text_of_case(const std::filesystem::path& path);

/// The case as a form, in JSON.
std::string form_of_case(const File& file);

// Each gives the new text, with its comments kept. See formats/case/edit.hpp.
std::string set_in_case(const File& file, const std::string& setting);
std::string repeat_in_case(const File& file, const std::string& table);
std::string inherit_in_case(const File& file, const std::string& table, const std::string& source);

/// The first lines of a file of readings, for someone who must name its columns. Empty if it is not text.
std::string opening_lines(const std::filesystem::path& path);

/// What --column may say that a column of a laboratory file is.
std::vector<std::string> column_roles();

/// The bytes of a zip file.
std::string archive_of(const std::vector<File>& files);

}  // namespace oedo::commands
