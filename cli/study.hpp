#pragma once

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "io/studies/findings.hpp"

// What the commands that make many solves share.
namespace oedo::cli {

inline constexpr Option jobs_option{"jobs", "N", "threads to use (default: one for each core)"};

/// Throws InputError.
std::size_t read_count(const Option& option, const std::string& text, const Range& allowed);
/// Values separated by commas, sorted, each once. Throws InputError.
std::vector<double> read_quantities(const Option& option, const std::string& text, const Dimension& dimension,
                                    const Range& allowed);

/// The finite-element libraries take one solve at a time, so that engine gets one job.
studies::Workers make_workers(const Arguments& arguments, Engine engine, ProgressBar& bar);

/// For the case named by the first operand: these files, with the report and the summary.
OutputFolder study_folder(const Arguments& arguments, std::vector<std::string> names,
                          std::vector<std::filesystem::path> inputs = {});

/// Writes the files, prints the answer and the tables, and returns the exit status.
int deliver(const Findings& findings, const OutputFolder& folder);

}  // namespace oedo::cli
