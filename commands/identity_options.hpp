#pragma once

#include "commands/arguments.hpp"
#include "lab/test.hpp"

// The options that say whose test it is.
namespace oedo::commands {

std::vector<Option> identity_options();

/// Puts what the options say in place of what the file says, and returns any warning. Throws InputError.
Notes overrule_identities(const Arguments& arguments, std::vector<lab::Test>& tests);

}  // namespace oedo::commands
