#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace oedo::cli {

/// Aligns the columns: the first `left_columns` to the left, and the rest to the right.
void print_table(const std::vector<std::vector<std::string>>& rows, std::size_t left_columns);

// To standard error.
void print_warning(std::string_view text);
void print_error(std::string_view text);

}  // namespace oedo::cli
