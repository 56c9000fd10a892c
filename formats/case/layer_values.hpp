#pragma once

#include <algorithm>
#include <cmath>

#include "models/key.hpp"
#include "text/errors.hpp"

namespace oedo {

/// What was read from a layer's table, kept so that its laws can be made again at any depth, on any thread.
struct LayerValues {
  std::map<std::string_view, std::array<double, 2>> numbers{};  ///< At the top and the bottom.
  std::map<std::string_view, std::size_t> choices{};
  std::map<std::string_view, Pairs> pairs{};

  [[nodiscard]] bool vary() const {
    return std::ranges::any_of(numbers, [](const auto& entry) { return entry.second[0] != entry.second[1]; });
  }
};

/// Those values at a share of the way down. They have been checked at the top, the middle and the bottom.
class ValuesAtDepth final : public Parameters {
 public:
  ValuesAtDepth(const LayerValues& values, double share) : values_(values), share_(share) {}

  [[nodiscard]] bool has(const Key& key) const override {
    return values_.numbers.contains(key.name) || values_.choices.contains(key.name) || values_.pairs.contains(key.name);
  }
  double number(const Key& key) override {
    const auto [top, bottom] = values_.numbers.at(key.name);
    return std::lerp(top, bottom, share_);
  }
  std::size_t choice(const Key& key) override { return values_.choices.at(key.name); }
  Pairs pairs(const Key& key, Trend /*trend*/) override { return values_.pairs.at(key.name); }
  [[nodiscard]] std::string quote(const Key& key) const override { return std::string(key.name); }
  [[noreturn]] void refuse(const Key& key, const std::string& rule) const override {
    throw InputError("within a layer that varies with depth, " + quote(key) + " " + rule);
  }
  void note(const Key& /*key*/, const Note& /*remark*/) override {}

 private:
  const LayerValues& values_;
  double share_;
};

}  // namespace oedo
