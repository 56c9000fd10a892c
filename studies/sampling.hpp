#pragma once

#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace oedo::studies {

/// Random numbers that are the same with every standard library, as those of its distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  std::size_t below(std::size_t count) { return engine_() % count; }
  std::uint64_t next_seed() { return engine_() % (std::uint64_t{1} << 60); }
  /// Of mean 0 and variance 1.
  double normal();

 private:
  std::mt19937_64 engine_;
};

/// One coordinate of a Latin hypercube: a fraction in each of `count` equal parts of 0 to 1, in shuffled order.
std::vector<double> stratified(std::size_t count, Random& random);

}  // namespace oedo::studies
