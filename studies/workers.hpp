#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>

namespace oedo::studies {

/// The case cannot be studied as asked. The message gives the remedy.
struct Unsuitable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Workers {
  std::size_t jobs = 1;
  /// Called by one thread at a time.
  std::function<void(std::size_t done, std::size_t count)> progress{};

  /// Calls `task` with each index, in any order. One job uses only the calling thread. An exception stops the rest,
  /// and is thrown again here.
  void each(std::size_t count, const std::function<void(std::size_t)>& task) const;
};

}  // namespace oedo::studies
