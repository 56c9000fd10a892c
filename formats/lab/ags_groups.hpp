#pragma once

#include <map>

#include "formats/lab/sheet.hpp"
#include "formats/units.hpp"

// The syntax of AGS 3 and AGS4, for the groups CONG and CONS, and the identity of the specimen that a row is about.
namespace oedo {

struct AgsGroup {
  struct Row {
    std::size_t number = 0;
    std::map<std::string_view, std::string> fields{};  ///< By their AGS4 headings; only those of use, and not blank.

    [[nodiscard]] std::string_view operator[](std::string_view heading) const;
    /// Half of its last digit.
    [[nodiscard]] double rounding(std::string_view heading) const;
  };

  /// In internal units, or NaN if it is blank. Throws InputError.
  [[nodiscard]] double number(const Row& row, std::string_view heading, const Dimension& dimension = {}) const;
  /// The same for a figure that can be done without, and may be a remark such as "rapid".
  [[nodiscard]] double number_if_any(const Row& row, std::string_view heading, const Dimension& dimension = {}) const;

  Row units;
  std::vector<Row> rows;
};

struct AgsFile {
  AgsGroup specimens;   ///< CONG
  AgsGroup increments;  ///< CONS
  AgsGroup project;     ///< PROJ
  AgsGroup transfer;    ///< TRAN
  AgsGroup samples;     ///< SAMP
  int version = 4;
  Notes assumptions;
  std::map<std::vector<std::string>, std::string> descriptions;  ///< Of the samples, by sample_key().
};

/// Throws InputError.
AgsFile read_ags_groups(std::string_view text);

/// A depth is the same however many decimals it is written with.
std::string depth_key(std::string_view field);
std::vector<std::string> sample_key(const AgsGroup::Row& row);

/// From a row of CONG, or failing that of CONS.
lab::Identity ags_identity(const AgsFile& file, const AgsGroup& group, const AgsGroup::Row& row);

}  // namespace oedo
