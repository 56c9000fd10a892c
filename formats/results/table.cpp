#include "formats/results/table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <future>
#include <utility>

#include "text/digits.hpp"
#include "text/escape.hpp"

namespace oedo {
namespace {

/// A column's words mostly repeat, and so do the readings of a gauge in a long log.
struct LastCell {
  std::string words;
  std::string escaped;
  double number = NAN;
  std::array<char, longest_digits> digits{};
  std::ptrdiff_t length = 0;
};

/// `text` is only room to write in, and the lines are a view of it.
std::string_view write_rows(const Table& table, const Wording& wording, std::size_t first, std::size_t end_row,
                            std::string& text) {
  std::vector<LastCell> above(table.columns.size());
  std::size_t used = 0;
  const auto room_for = [&](std::size_t size) {
    if (text.size() <= used + size) text.resize(2 * (used + size) + 1);
    return text.data() + used;
  };
  for (std::size_t row = first; row < end_row; ++row) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      const Table::Column& column = table.columns[i];
      char* end = room_for(longest_digits);
      LastCell& last = above[i];
      if (column.text) {
        if (std::string own = column.text(row); own != last.words)
          last.escaped = escape_cell(reword(last.words = std::move(own), wording));
        end = std::copy(last.escaped.begin(), last.escaped.end(), room_for(last.escaped.size()));
      } else if (const double value = column.number(row) + 0.0; std::isfinite(value)) {
        if (std::exchange(last.number, value) != value)
          last.length = write_digits(last.digits.data(), value, column.digits) - last.digits.data();
        std::copy(last.digits.begin(), last.digits.end(), end);  // A fixed length is the quickest.
        end += last.length;
      }
      *end++ = ',';
      used = static_cast<std::size_t>(end - text.data());
    }
    text[used - 1] = '\n';
  }
  return {text.data(), used};
}

}  // namespace

void write_csv(const Table& table, const Wording& wording, const std::function<void(std::string_view)>& take) {
  std::string heading;
  for (const Table::Column& column : table.columns) heading += escape_cell(column.name) + ',';
  heading.back() = '\n';
  take(heading);

  constexpr std::size_t cells_in_piece = 250'000;
  const std::size_t rows = 1 + cells_in_piece / table.columns.size();
  std::array<std::string, 2> rooms;
  const auto write_piece = [&](std::size_t piece) {
    return write_rows(table, wording, piece * rows, std::min((piece + 1) * rows, table.rows), rooms[piece % 2]);
  };
  // Every other piece is written meanwhile, if there are threads.
  for (std::size_t piece = 0; piece * rows < table.rows; piece += 2) {
    std::future<std::string_view> next;
    if ((piece + 1) * rows < table.rows)
      next = std::async(OEDO_THREADS ? std::launch::async : std::launch::deferred, write_piece, piece + 1);
    take(write_piece(piece));
    if (next.valid()) take(next.get());
  }
}

std::string write_csv(const Table& table, const Wording& wording) {
  std::string text;
  write_csv(table, wording, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace oedo
