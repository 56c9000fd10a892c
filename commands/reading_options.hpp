#pragma once

#include "commands/arguments.hpp"
#include "lab/field/record.hpp"

// The options of a command that reads the plates and piezometers of a site.
namespace oedo::commands {

/// --column, --decimal and --start.
std::vector<Option> reading_options();

/// From a file, or from what is in memory. Throws InputError.
lab::FieldRecord read_site_readings(Arguments& arguments, const Input& data);

}  // namespace oedo::commands
