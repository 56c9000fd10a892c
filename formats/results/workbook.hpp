#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

// The xlsx format, as far as results need it. It has no formulas.
namespace oedo {

struct SheetCell {
  enum class Style { plain, header, wrapped, doubtful };
  std::string text{};
  double number = NAN;  ///< If it is finite, it stands in place of the text.
  Style style = Style::plain;
  int digits = 8;
};

using SheetRow = std::vector<SheetCell>;

struct Worksheet {
  std::string name{};          ///< It is made legal, and unlike the others.
  SheetRow header{};           ///< It stays in view.
  std::vector<double> widths;  ///< In letters.
  std::size_t rows = 0;
  std::function<SheetRow(std::size_t row)> row{};
};

/// Rows past Excel's limit go on in a further sheet, and text past its limit is cut. Throws OutputError.
std::string write_workbook(const std::vector<Worksheet>& sheets);

}  // namespace oedo
