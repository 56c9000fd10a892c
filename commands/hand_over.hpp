#pragma once

#include "commands/arguments.hpp"
#include "formats/output_folder.hpp"
#include "report/page/page.hpp"

// The options of every command that has a report.
namespace oedo::commands {

struct HandOver {
  Units units = Units::si;
  bool svg = false;
  bool xlsx = false;
};

inline constexpr const char* workbook_name = "results.xlsx";

std::vector<Option> hand_over_options();
/// Throws InputError.
HandOver read_hand_over(const Arguments& arguments);

/// An SVG file for each plot, such as figure-03-void-ratio.svg.
std::vector<OutputFile> figure_files(const report::Page& page);

}  // namespace oedo::commands
