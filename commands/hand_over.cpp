#include "commands/hand_over.hpp"

#include <fmt/core.h>

#include "formats/lab/words.hpp"
#include "report/page/svg.hpp"
#include "text/errors.hpp"

namespace oedo::commands {
namespace {

constexpr Option units_option{"units", "SYSTEM", "si or us, for reports and figures; data files stay in SI"};
constexpr Option svg_option{"svg", "", "also write each plot as an SVG file"};
constexpr Option xlsx_option{"xlsx", "", "also write the summary and the tables as results.xlsx"};

/// Small letters, digits and hyphens, which every file system takes.
std::string file_words(std::string_view title) {
  constexpr std::size_t longest = 80;
  std::string words;
  for (const char c : words_of(title)) {
    const bool plain = is_digit(c) || (c >= 'a' && c <= 'z');
    if (plain || !words.ends_with('-')) words += plain ? c : '-';
  }
  words = words.substr(words.starts_with('-') ? 1 : 0, longest);
  return words.substr(0, words.find_last_not_of('-') + 1);
}

}  // namespace

std::vector<Option> hand_over_options() {
  return {units_option, svg_option, xlsx_option};
}

HandOver read_hand_over(const Arguments& arguments) {
  const std::string given = arguments.one(units_option).value_or("si");
  const std::string units = lower_case(given);
  if (units != "si" && units != "us") throw InputError(fmt::format("⟦--units {}⟧ must be si or us.", given));
  return {units == "us" ? Units::us : Units::si, arguments.has(svg_option), arguments.has(xlsx_option)};
}

std::vector<OutputFile> figure_files(const report::Page& page) {
  const std::vector<report::Page::NamedPlot> plots = page.named_plots();
  const std::size_t digits = std::max<std::size_t>(2, std::to_string(plots.size()).size());
  std::vector<OutputFile> files;
  for (const auto& [name, plot] : plots) {
    const std::string words = file_words(name);
    files.push_back({fmt::format("figure-{:0{}}{}{}.svg", files.size() + 1, digits, words.empty() ? "" : "-", words),
                     report::to_svg(plot, name)});
  }
  return files;
}

}  // namespace oedo::commands
