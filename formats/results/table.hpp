#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "text/wording.hpp"

namespace oedo {

/// A table of results, as a CSV file or an array will have it. It works out each cell when asked, and so is valid only
/// while the results that it was made from are. Two threads may ask at once.
struct Table {
  struct Column {
    std::string name{};
    std::function<double(std::size_t row)> number{};
    int digits = 0;
    std::function<std::string(std::size_t row)> text{};  ///< In place of a number.
  };
  std::string name{};  ///< That of its file, without the extension.
  std::size_t rows = 0;
  std::vector<Column> columns{};
};

/// Makes a Table with a row for each item.
template <class Item>
class TableOf {
 public:
  TableOf(std::string name, std::vector<Item> items, int digits)
      : table{std::move(name), items.size()},
        items_(std::make_shared<const std::vector<Item>>(std::move(items))),
        digits_(digits) {}

  template <class Cell>
  void numbers(std::string name, const Cell& cell, int digits = 0) {
    table.columns.push_back(
        {std::move(name),
         [items = items_, cell](std::size_t row) { return static_cast<double>(std::invoke(cell, (*items)[row])); },
         digits > 0 ? digits : digits_});
  }
  template <class Cell>
  void text(const std::string& name, const Cell& cell) {
    table.columns.push_back({.name = name, .text = [items = items_, cell](std::size_t row) {
                               return std::string(std::invoke(cell, (*items)[row]));
                             }});
  }

  Table table;

 private:
  std::shared_ptr<const std::vector<Item>> items_;
  int digits_;
};

/// A number that is not finite is an empty cell, and text stays text in a spreadsheet.
std::string write_csv(const Table& table, const Wording& wording = {});
/// The same in pieces, so that a long table is never whole in memory.
void write_csv(const Table& table, const Wording& wording, const std::function<void(std::string_view)>& take);

}  // namespace oedo
