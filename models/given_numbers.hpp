#pragma once

#include <stdexcept>

#include "models/key.hpp"

namespace oedo {

/// Values for a law's keys that the program has worked out itself, in internal units. To be refused is its own fault.
class GivenNumbers final : public Parameters {
 public:
  explicit GivenNumbers(std::map<std::string_view, double> values) : values_(std::move(values)) {}

  [[nodiscard]] bool has(const Key& key) const override { return values_.contains(key.name); }
  double number(const Key& key) override { return values_.at(key.name); }
  std::size_t choice(const Key& key) override { refuse(key, "is no number"); }
  Pairs pairs(const Key& key, Trend /*trend*/) override { refuse(key, "is no number"); }
  [[nodiscard]] std::string quote(const Key& key) const override { return std::string(key.name); }
  [[noreturn]] void refuse(const Key& key, const std::string& rule) const override {
    throw std::logic_error(quote(key) + " " + rule);
  }
  void note(const Key& /*key*/, const Note& /*remark*/) override {}

 private:
  std::map<std::string_view, double> values_;
};

}  // namespace oedo
