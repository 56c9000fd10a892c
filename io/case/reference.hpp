#pragma once

#include <string>

namespace oedo {

/// The reference page of the case file, in Markdown, made from the declarations of the keys.
std::string case_reference();

}  // namespace oedo
