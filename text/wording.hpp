#pragma once

#include <functional>
#include <string>
#include <string_view>

// A message names an option or a command as the command line does, in these brackets: "Add ⟦--height⟧", "see ⟦oedo
// keys⟧", "add ⟦--set soil.OCR=1⟧". Whoever shows the message puts that in the words of its own front end.
namespace oedo {

/// From what stands in the brackets to what the user is to read. An empty one keeps the command line's words.
using Wording = std::function<std::string(std::string_view words)>;

std::string reword(std::string_view message, const Wording& wording = {});

}  // namespace oedo
