#include "io/studies/findings.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/format.hpp"
#include "io/results/summary.hpp"

namespace oedo {

void Findings::finish(std::string_view command, const Case& input, const nlohmann::ordered_json& results) {
  warnings.insert(warnings.begin(), input.warnings.begin(), input.warnings.end());
  report::Page page(input.title);
  page.heading("Answer");
  page.paragraph(answer);
  for (const std::string& warning : warnings) page.warning(warning);
  for (const std::string& remark : remarks) page.paragraph(remark);
  for (const Table& table : tables) {
    page.heading(table.title);
    page.table(table.rows);
  }
  page.figures(figures);
  page.listing("The case", input.resolved);
  files.push_back({"report.html", page.html()});

  nlohmann::ordered_json summary = summary_head(command);
  summary.update({{"title", input.title}, {"answer", answer}, {"warnings", warnings}});
  summary.update(results);
  files.push_back({"summary.json", summary.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n"});
}

std::string number_or_dash(double value, int digits) {
  return std::isfinite(value) ? format_number(value, digits) : "-";
}

std::string csv_number(double value) {
  return std::isfinite(value) ? fmt::format("{:.8g}", value + 0.0) : "";
}

}  // namespace oedo
