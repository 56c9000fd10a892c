#include "formats/results/table.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

namespace oedo {
namespace {

Table counting(std::size_t rows) {
  return {.rows = rows,
          .columns = {{"row", [](std::size_t row) { return static_cast<double>(row); }, 7},
                      {.name = "kind", .text = [](std::size_t row) { return row % 3 == 0 ? "a, b" : "c"; }}}};
}

TEST(Csv, HasEveryRowInOrderWhereverItsPiecesEnd) {
  for (const std::size_t rows : {0, 1, 125'001, 125'002, 300'000}) {
    std::string expected = "row,kind\n";
    for (std::size_t row = 0; row < rows; ++row)
      expected += std::to_string(row) + (row % 3 == 0 ? ",\"a, b\"\n" : ",c\n");
    EXPECT_TRUE(write_csv(counting(rows)) == expected) << rows;
  }
}

TEST(Csv, EndsWhenAPieceCannotBeTaken) {
  int pieces = 0;
  const auto take = [&](std::string_view /*piece*/) {
    if (++pieces == 3) throw std::runtime_error("The disk is full.");
  };
  EXPECT_THROW(write_csv(counting(500'000), {}, take), std::runtime_error);
  EXPECT_EQ(pieces, 3);
}

}  // namespace
}  // namespace oedo
