#pragma once

#include <map>

#include "models/note.hpp"
#include "studies/workers.hpp"

// Whether the answer depends on a number that nobody has measured.
namespace oedo::studies {

/// The problem with these numbers in place of its own, if they are valid.
using WithValues = std::function<std::optional<Problem>(const std::map<std::string, double>& values)>;

/// Changes each number in turn by twice its usual spread. A warning that names those which move the settlement of the
/// main vertical by over a tenth at some time; or else an empty note.
Note weigh_assumed_values(const KeyedNumbers& assumed, const WithValues& variant, const Workers& workers);

}  // namespace oedo::studies
