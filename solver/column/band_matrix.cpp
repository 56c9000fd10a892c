#include "solver/column/band_matrix.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "models/vectorise.hpp"

namespace oedo::column {
namespace {

template <std::size_t Reach>
OEDO_VECTORISED void eliminate(std::size_t size, double* __restrict entries, double* __restrict first,
                               double* __restrict second) {
  const auto from = [entries](std::size_t row, std::size_t column) {
    return entries + row * 3 * Reach + Reach + column;
  };
  for (std::size_t row = 0; row < size; ++row) {
    double* own = from(row, row) - Reach;
    double largest = 0;
    for (std::size_t j = 0; j <= 2 * Reach; ++j) largest = larger(largest, std::abs(own[j]));
    const double scale = 1 / largest;
    for (std::size_t j = 0; j <= 2 * Reach; ++j) own[j] *= scale;
    first[row] *= scale;
    second[row] *= scale;
  }

  for (std::size_t k = 0; k < size; ++k) {
    double* top = from(k, k);
    // A pivot need not be the very largest, and most rows then stay where they are.
    std::size_t pivot = k;
    double largest = 8 * std::abs(*top);
    for (std::size_t row = k + 1; row <= k + Reach; ++row) {
      if (std::abs(*from(row, k)) <= largest) continue;
      largest = std::abs(*from(row, k));
      pivot = row;
    }
    if (pivot != k) {
      std::swap_ranges(top, top + 2 * Reach + 1, from(pivot, k));
      std::swap(first[k], first[pivot]);
      std::swap(second[k], second[pivot]);
    }
    const double inverse = 1 / *top;
    std::array<double, 2 * Reach> rest{};
    for (std::size_t j = 0; j < rest.size(); ++j) rest[j] = top[j + 1] *= inverse;
    first[k] *= inverse;
    second[k] *= inverse;
    OEDO_UNROLLED
    for (std::size_t below = 1; below <= Reach; ++below) {
      double* own = from(k + below, k);
      const double factor = *own;
      for (std::size_t j = 0; j < rest.size(); ++j) own[j + 1] -= factor * rest[j];
      first[k + below] -= factor * first[k];
      second[k + below] -= factor * second[k];
    }
  }

  for (std::size_t k = size; k-- > 0;) {
    const double* own = from(k, k);
    for (std::size_t j = 2 * Reach; j > 0; --j) {
      first[k] -= own[j] * first[k + j];
      second[k] -= own[j] * second[k + j];
    }
  }
}

}  // namespace

void BandMatrix::clear() {
  for (Array* array : {&entries_, &first, &second}) std::fill(array->begin(), array->end(), 0);
}

void BandMatrix::solve() {
  switch (reach_) {
    case 2:
      return eliminate<2>(size_, entries_.data(), first.data(), second.data());
    case 4:
      return eliminate<4>(size_, entries_.data(), first.data(), second.data());
    case 6:
      return eliminate<6>(size_, entries_.data(), first.data(), second.data());
    default:
      throw std::logic_error("a band of this reach is not provided for");
  }
}

}  // namespace oedo::column
