#pragma once

#include <string>
#include <string_view>

// Excel's number formats, as far as they change what a number means.
namespace oedo {

enum class Shown { number, percent, time };

/// For a code such as "0.00", "[h]:mm" or "dd\-mm\-yyyy".
Shown shown_by(std::string_view code);
/// For a format that a workbook names only by its number.
Shown shown_by_built_in(int id);

/// A spreadsheet keeps a time as days since the end of 1899, or the start of 1904. Under three years is a duration.
std::string time_text(double days, bool from_1904);

}  // namespace oedo
