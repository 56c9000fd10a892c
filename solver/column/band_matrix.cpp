#include "solver/column/band_matrix.hpp"

#include <algorithm>
#include <cmath>

namespace oedo::column {

void BandMatrix::clear() {
  for (Array* array : {&entries_, &first, &second}) std::fill(array->begin(), array->end(), 0);
}

void BandMatrix::solve() {
  BandMatrix& a = *this;
  const std::size_t size = first.size();
  for (std::size_t row = 0; row < size; ++row) {
    const Values entries(&entries_[row * width_], width_);
    double largest = 0;
    for (const double entry : entries) largest = std::max(largest, std::abs(entry));
    const double scale = 1 / largest;
    for (double& entry : entries) entry *= scale;
    first[row] *= scale;
    second[row] *= scale;
  }

  for (std::size_t k = 0; k < size; ++k) {
    const std::size_t rows = std::min(k + reach_ + 1, size);
    const std::size_t columns = std::min(k + 2 * reach_ + 1, size);
    std::size_t pivot = k;
    for (std::size_t row = k + 1; row < rows; ++row) {
      if (std::abs(a(row, k)) > std::abs(a(pivot, k))) pivot = row;
    }
    if (pivot != k) {
      std::swap_ranges(&a(k, k), &a(k, k) + (columns - k), &a(pivot, k));
      std::swap(first[k], first[pivot]);
      std::swap(second[k], second[pivot]);
    }
    for (std::size_t row = k + 1; row < rows; ++row) {
      if (a(row, k) == 0) continue;
      const double factor = a(row, k) / a(k, k);
      for (std::size_t column = k + 1; column < columns; ++column) a(row, column) -= factor * a(k, column);
      first[row] -= factor * first[k];
      second[row] -= factor * second[k];
    }
  }

  for (std::size_t k = size; k-- > 0;) {
    for (std::size_t column = k + 1; column < std::min(k + 2 * reach_ + 1, size); ++column) {
      first[k] -= a(k, column) * first[column];
      second[k] -= a(k, column) * second[column];
    }
    first[k] /= a(k, k);
    second[k] /= a(k, k);
  }
}

}  // namespace oedo::column
