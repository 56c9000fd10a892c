#pragma once

#include "formats/output_folder.hpp"
#include "formats/results/json.hpp"
#include "formats/results/table.hpp"
#include "report/messages/messages.hpp"
#include "report/page/page.hpp"
#include "report/screen.hpp"

namespace oedo {

/// What a study says: its answer, then its evidence. It is valid only while the study's results are.
struct Findings {
  struct Table {
    std::string title;
    TextTable rows;
    std::size_t left_columns = 1;
  };
  Phrase answer{};
  Phrases remarks{};  ///< Further results.
  Notes notes{};
  std::vector<report::Figure> leading_figures{};  ///< These come before the remarks and the tables.
  std::vector<Table> tables{};
  std::vector<report::Figure> figures{};
  std::vector<oedo::Table> data{};  ///< Each is a CSV file.
  std::vector<OutputFile> cases{};
  bool failed = false;

  // Set by finish().
  std::string title{};
  std::string case_text{};
  std::shared_ptr<const Json> summary{};

  /// The first two lead, and the rest follow the tables.
  void add_figure(report::Figure figure);
  /// Says which hypothesis of creep the results are of.
  void add_creep(const Problem& problem, Json& json);
  void finish(std::string_view command, const Case& input, const Json& results);
  [[nodiscard]] report::Page page(const Wording& wording) const;
  void tell(const std::string& folder, report::Screen& screen) const;
};

/// Of the numbers in a study's CSV file.
inline constexpr int study_digits = 8;

}  // namespace oedo
