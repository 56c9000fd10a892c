#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "models/key.hpp"

namespace oedo {

/// A function, or a member, of each item.
template <class Items, class Function>
auto transformed(const Items& items, const Function& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

template <class Item>
void append(std::vector<Item>& items, std::vector<Item> more) {
  items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

template <class Item>
std::vector<Item> concatenated(std::vector<Item> first, std::vector<Item> second) {
  append(first, std::move(second));
  return first;
}

/// The first item that passes the test, or null.
template <class Items, class Test>
auto* first_where(Items& items, const Test& test) {
  const auto found = std::find_if(items.begin(), items.end(), test);
  return found == items.end() ? nullptr : &*found;
}

/// 0 to count - 1.
inline std::vector<std::size_t> indices_below(std::size_t count) {
  std::vector<std::size_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// The least range that holds both. A NaN is ignored.
inline Range joined(const Range& a, const Range& b) {
  return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
}

}  // namespace oedo
