#pragma once

#include <string>
#include <string_view>

namespace oedo::python {

/// From the command line's words to Python's: `--set soil.OCR=1` becomes `set={"soil.OCR": 1}`.
std::string python_words(std::string_view words);

}  // namespace oedo::python
