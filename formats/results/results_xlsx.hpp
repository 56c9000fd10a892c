#pragma once

#include "formats/results/json.hpp"
#include "formats/results/table.hpp"

namespace oedo {

/// A workbook with the summary on its first sheet, and a sheet for each table that has rows. Throws OutputError.
std::string results_xlsx(const Json& summary, const std::vector<Table>& tables, const Wording& wording);

}  // namespace oedo
