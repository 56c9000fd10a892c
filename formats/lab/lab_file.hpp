#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "lab/choices.hpp"

namespace oedo {

/// What the user says of a file. It overrules what the file says.
struct LabOptions {
  lab::Specimen specimen{};
  std::vector<std::string> columns{};  ///< Each "role=NAME" or "role=NAME:unit".
  char decimal_mark = 0;               ///< '.' or ',', or zero to find out.
  std::size_t first_row = 1;           ///< What messages call the first row of text.
};

// Limits, far above any real file.
inline constexpr std::size_t largest_lab_file = std::size_t{512} << 20;
inline constexpr std::size_t most_lab_rows = 5'000'000;
inline constexpr std::size_t most_lab_columns = 2000;
inline constexpr std::size_t most_lab_tests = 10'000;
inline constexpr std::size_t largest_xml = std::size_t{256} << 20;
inline constexpr std::size_t largest_workbook = std::size_t{2047} << 20;  ///< Unzipped. It is never whole in memory.
inline constexpr int deepest_xml = 100;

/// Throws InputError above the limit.
void check_test_count(std::size_t count);

/// Every oedometer test in a file of any kind that oedo reads. One that cannot be read has its `error` set.
/// Throws InputError if there is none at all.
std::vector<lab::Test> read_lab_bytes(const std::string& name, std::string_view bytes, const LabOptions& options);

/// The same from a path. For the history.csv of a run, the specimen comes from the summary.json or results.h5 beside
/// it, which is then added to `inputs`.
std::vector<lab::Test> read_lab_file(const std::filesystem::path& path, const LabOptions& options,
                                     std::vector<std::filesystem::path>& inputs);

/// The same for the history of a run that is still in memory, with its summary.
std::vector<lab::Test> read_history(const std::string& name, std::string_view csv, std::string_view summary,
                                    const LabOptions& options);

/// Each is "NAME=VALUE". Throws InputError.
lab::Choices read_picks(const std::vector<std::string>& picks);

}  // namespace oedo
