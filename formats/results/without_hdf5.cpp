#include "formats/results/results_h5.hpp"

namespace oedo {

std::vector<OutputFile> field_files(const Run& /*run*/, const std::string& /*failure*/) {
  return {};
}

std::string stored_case(const std::filesystem::path& /*path*/) {
  return "";
}

}  // namespace oedo
