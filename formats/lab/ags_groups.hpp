#pragma once

#include <map>

#include "formats/lab/sheet.hpp"
#include "formats/units.hpp"

// The syntax of AGS 3 and AGS4, for the groups CONG and CONS and those that say whose they are.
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
};

/// Throws InputError.
AgsFile read_ags_groups(std::string_view text);

}  // namespace oedo
