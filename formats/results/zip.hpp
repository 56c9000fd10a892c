#pragma once

#include "formats/output_folder.hpp"

namespace oedo {

/// The bytes of a zip file. Its dates are fixed, so the same files give the same bytes. Throws OutputError.
std::string zip_of(const std::vector<OutputFile>& files);

}  // namespace oedo
