#pragma once

#include <stdexcept>

namespace oedo {

/// Bad usage or input. The message gives the place, the value, the rule and the remedy.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Results could not be written.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace oedo
