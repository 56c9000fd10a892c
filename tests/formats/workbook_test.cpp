#include "formats/results/workbook.hpp"

#include <gtest/gtest.h>

#include "formats/lab/sheet.hpp"

namespace oedo {
namespace {

Worksheet one_cell(std::string name, const std::string& text) {
  return {std::move(name), {{"head"}}, {10}, 1, [text](std::size_t) { return SheetRow{{text}}; }};
}

TEST(Workbook, SheetNamesAreLegalAndUnlike) {
  std::deque<std::string> store;
  const std::vector<Sheet> sheets = read_workbook(
      write_workbook({one_cell("a/b", "x"), one_cell("A:B", "x"), one_cell(std::string(40, 'n'), "x")}), store);
  ASSERT_EQ(sheets.size(), 3U);
  EXPECT_EQ(sheets[0].name, "a b");
  EXPECT_EQ(sheets[1].name, "A B (2)");
  EXPECT_EQ(sheets[2].name, std::string(30, 'n') + "…");
}

TEST(Workbook, RowsPastExcelsLimitGoOnInAnotherSheet) {
  constexpr std::size_t below_header = 1'048'575;
  const auto row = [](std::size_t i) {
    return i + 1 < below_header ? SheetRow{} : SheetRow{{.number = static_cast<double>(i)}};
  };
  std::deque<std::string> store;
  const std::vector<Sheet> sheets =
      read_workbook(write_workbook({{"log", {{"head"}}, {10}, below_header + 1, row}}), store);
  ASSERT_EQ(sheets.size(), 2U);
  EXPECT_EQ(sheets[0].cells(sheets[0].size() - 1)[0].text(), "1048574");
  EXPECT_EQ(sheets[1].cells(0)[0].text(), "head");
  EXPECT_EQ(sheets[1].cells(1)[0].text(), "1048575");
}

}  // namespace
}  // namespace oedo
