#pragma once

#include "formats/results/json.hpp"
#include "formats/results/table.hpp"
#include "formats/results/workbook.hpp"

namespace oedo {

/// A workbook with the summary on its first sheet, a sheet for each table that has rows, and then the further ones.
/// Throws OutputError.
std::string results_xlsx(const Json& summary, const std::vector<Table>& tables, std::vector<Worksheet> further,
                         const Wording& wording);

}  // namespace oedo
