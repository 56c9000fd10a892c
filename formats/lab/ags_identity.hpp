#pragma once

#include "formats/lab/ags_groups.hpp"

// Whose specimen a row of an AGS file is about.
namespace oedo {

/// A depth is the same however many decimals it is written with.
std::string depth_key(std::string_view field);
std::vector<std::string> sample_key(const AgsGroup::Row& row);

/// The file must outlive this.
class AgsIdentities {
 public:
  explicit AgsIdentities(const AgsFile& file);

  /// From a row of CONG, or failing that of CONS.
  [[nodiscard]] lab::Identity of(const AgsGroup& group, const AgsGroup::Row& row) const;

 private:
  lab::Identity shared_;
  std::map<std::vector<std::string>, std::string_view> descriptions_;  ///< Of the samples.
};

}  // namespace oedo
