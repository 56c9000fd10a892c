#pragma once

#include <map>

#include "formats/lab/sheet.hpp"
#include "formats/units.hpp"

// The syntax of AGS 3 and AGS4, for the groups that oedo reads, and the identity of the specimen that a row is about.
namespace oedo {

struct AgsGroup {
  struct Row {
    std::size_t number = 0;
    std::map<std::string_view, std::string> fields{};  ///< By their AGS4 headings; only those of use, and not blank.
    std::string fault{};                               ///< Why its fields cannot be trusted, if they cannot.

    [[nodiscard]] std::string_view operator[](std::string_view heading) const;
    /// Half of its last digit.
    [[nodiscard]] double rounding(std::string_view heading) const;
  };

  /// In internal units, or NaN if it is blank. Throws InputError.
  [[nodiscard]] double number(const Row& row, std::string_view heading, const Dimension& dimension = {}) const;
  /// The same for a figure that can be done without, and may be a remark such as "rapid".
  [[nodiscard]] double number_if_any(const Row& row, std::string_view heading, const Dimension& dimension = {}) const;
  /// These two are in the units of the dictionary, m and Mg/m3, if the file gives none.
  [[nodiscard]] std::optional<double> length(const Row& row, std::string_view heading) const;
  [[nodiscard]] double unit_weight(const Row& row, std::string_view heading) const;

  Row units;
  std::vector<Row> rows;
};

struct AgsFile {
  AgsGroup specimens;                    ///< CONG
  AgsGroup increments;                   ///< CONS
  AgsGroup project;                      ///< PROJ
  AgsGroup transfer;                     ///< TRAN
  AgsGroup samples;                      ///< SAMP
  AgsGroup codes;                        ///< ABBR
  std::map<std::string, AgsGroup> site;  ///< The logs, index tests and water levels, by the names of their groups.
  int version = 4;
  bool is_hydraulic = false;                    ///< The specimens and the increments are those of ESCG and ESCT.
  std::vector<std::string> other_tests;         ///< The names of the groups of laboratory tests that were not read.
  std::map<std::string, std::string> meanings;  ///< Of the codes, by such as "SAMP_TYPE U".
  Notes assumptions;
  std::map<std::vector<std::string>, std::string> descriptions;  ///< Of the samples, by sample_key().
};

/// For `hydraulic`, ESCG and ESCT stand for CONG and CONS, under the headings of those.
enum class AgsPart { oedometer, hydraulic, site };
/// Throws InputError.
AgsFile read_ags_groups(std::string_view text, AgsPart part);

/// A depth is the same however many decimals it is written with.
std::string depth_key(std::string_view field);
std::vector<std::string> sample_key(const AgsGroup::Row& row);

/// From a row of CONG, or failing that of CONS.
lab::Identity ags_identity(const AgsFile& file, const AgsGroup& group, const AgsGroup::Row& row);

}  // namespace oedo
