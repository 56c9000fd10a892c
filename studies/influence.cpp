#include "studies/influence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/lists.hpp"

namespace oedo::studies {
namespace {

using Values = std::vector<double>;

/// A result that varies by less than this share of itself shows only the solver's error.
constexpr double least_variation = 1e-4;

double dot(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Centred, and of length 1 unless all are equal. Ties share their mean rank.
Values ranks_of(const Values& values) {
  std::vector<std::size_t> order = indices_below(values.size());
  std::ranges::sort(order, {}, [&](std::size_t i) { return values[i]; });
  Values ranks(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (std::size_t i = first; i < end; ++i)
      ranks[order[i]] = static_cast<double>(first + end) - static_cast<double>(order.size());
  }
  const double length = std::sqrt(dot(ranks, ranks));
  for (double& rank : ranks) rank /= length > 0 ? length : 1;
  return ranks;
}

/// Regresses the last variable of a matrix of correlations on one more of the others (the sweep operator). After all of
/// them, the last column holds the coefficients and 1 - R², and the rest is the inverse.
void sweep_out(std::vector<Values>& matrix, std::size_t pivot) {
  const double size = matrix[pivot][pivot];
  matrix[pivot][pivot] = 1;
  for (double& entry : matrix[pivot]) entry /= size;
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    if (row == pivot) continue;
    const double factor = matrix[row][pivot];
    matrix[row][pivot] = 0;
    for (std::size_t i = 0; i < matrix.size(); ++i) matrix[row][i] -= factor * matrix[pivot][i];
  }
}

}  // namespace

bool KeyRanking::Input::is_clear() const {
  return std::abs(coefficient) > std::max(2 * standard_error, 1e-9);
}

std::size_t cases_to_rank(std::size_t inputs) {
  return std::max<std::size_t>(10, 3 * inputs);
}

std::optional<KeyRanking> rank_inputs(const std::vector<Values>& inputs, const Values& result) {
  const auto has_gap = [](const Values& values) { return std::isnan(dot(values, values)); };
  const std::size_t count = inputs.size();
  if (result.size() < cases_to_rank(count) || has_gap(result) || std::ranges::any_of(inputs, has_gap))
    return std::nullopt;
  const auto [least, greatest] = std::minmax_element(result.begin(), result.end());
  if (*greatest - *least <= least_variation * std::abs(*greatest)) return std::nullopt;

  std::vector<Values> ranks = transformed(inputs, ranks_of);
  ranks.push_back(ranks_of(result));
  std::vector<Values> matrix(count + 1, Values(count + 1));
  for (std::size_t i = 0; i <= count; ++i) {
    for (std::size_t j = 0; j <= count; ++j) matrix[i][j] = i == j ? 1 : dot(ranks[i], ranks[j]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    if (matrix[i][i] < 1e-9) return std::nullopt;
    sweep_out(matrix, i);
  }
  const double unexplained = std::max(matrix[count][count], 0.0);
  const auto freedom = static_cast<double>(result.size() - count - 1);
  KeyRanking influence{.explained = 1 - unexplained};
  for (std::size_t i = 0; i < count; ++i)
    influence.inputs.push_back({i, matrix[i][count], std::sqrt(unexplained * matrix[i][i] / freedom)});
  std::ranges::stable_sort(influence.inputs, std::greater(), [](const auto& one) { return std::abs(one.coefficient); });
  return influence;
}

}  // namespace oedo::studies
