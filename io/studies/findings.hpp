#pragma once

#include <nlohmann/json_fwd.hpp>

#include "io/case/case.hpp"
#include "io/output_folder.hpp"
#include "io/report/page.hpp"
#include "studies/hypotheses.hpp"
#include "studies/rates.hpp"

// What a study says: its answer, then its evidence.
namespace oedo {

struct Findings {
  struct Table {
    std::string title;
    std::vector<std::vector<std::string>> rows;  ///< The first is the header.
    std::size_t left_columns = 1;
  };
  std::string answer{};
  std::vector<std::string> remarks{};
  std::vector<std::string> warnings{};
  std::vector<Table> tables{};
  std::vector<report::Figure> figures{};
  std::vector<OutputFile> files{};
  bool failed = false;

  /// Adds report.html, and summary.json with these results, to the files.
  void finish(std::string_view command, const Case& input, const nlohmann::ordered_json& results);
};

/// A dash if it is not finite.
std::string number_or_dash(double value, int digits = 3);
/// Empty if it is not finite.
std::string csv_number(double value);

Findings rate_findings(const Case& input, const studies::CrsBench& bench, double resolution,
                       const studies::RateChoice& choice);
Findings hypothesis_findings(const Case& input, const studies::Comparison& comparison);

}  // namespace oedo
