#pragma once

#include "formats/results/workbook.hpp"
#include "report/run/run.hpp"

// The calculation sheet of a site. It is made once, and shown in the report, as pages of its own and in the workbook.
namespace oedo::report {

/// Words, or a value in the unit of its column.
struct SheetValue {
  SheetValue(double number) : value(number) {}  // NOLINT(google-explicit-constructor)
  template <class Words>
  requires std::is_convertible_v<const Words&, Phrase> SheetValue(const Words& text)
      : words(text) {}  // NOLINT(google-explicit-constructor)

  double value = NAN;
  Phrase words{};
};

struct SheetTable {
  struct Column {
    Phrase name;
    UnitPair unit{};
    std::optional<int> decimals{};  ///< Of the SI unit. If there are none, a value has five significant digits.
  };
  std::string title{};
  std::vector<Column> columns{};
  std::vector<std::vector<SheetValue>> rows{};

  /// Leaves out each column that has nothing in any row.
  [[nodiscard]] SheetTable trimmed() const;
  [[nodiscard]] TextTable text() const;
};

struct SheetSection {
  std::string heading{};
  Phrases text{};  ///< Its assumptions and formulas.
  std::vector<SheetTable> tables{};
};

/// The classical result beside the simulation, and the account of their difference if the run has one.
std::vector<SheetSection> sheet_results(const Run& run);
/// The inputs, and each step of the calculation. There are none if it does not apply.
std::vector<SheetSection> sheet_working(const Run& run);
/// The shape, the place and the spread of each of Problem::loads.
SheetTable load_table(const Problem& problem);
/// The primary settlement by hand, in a sentence; or why there is none.
Phrase hand_answer(const Run& run);
Json hand_summary(const Run& run);

void add_sections(const std::vector<SheetSection>& sections, Page& page);
/// The whole sheet, to be printed and signed.
Page calculation_page(const Run& run, const Wording& wording);
Worksheet calculation_worksheet(const Run& run, Units units, const Wording& wording);

}  // namespace oedo::report
