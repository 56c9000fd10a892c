#pragma once

#include "cli/arguments.hpp"
#include "io/lab/lab_file.hpp"

// The options of a command that reads laboratory files.
namespace oedo::cli {

std::vector<Option> lab_options();

/// The tests of a file, or the one that --test picks. Adds the files it read to `inputs`. Throws InputError.
std::vector<lab::Test> read_chosen_tests(const Arguments& arguments, const std::filesystem::path& path,
                                         std::vector<std::filesystem::path>& inputs);

}  // namespace oedo::cli
