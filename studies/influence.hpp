#pragma once

#include <optional>
#include <vector>

// Which inputs of a sample move its result, by standardised rank regression.
namespace oedo::studies {

struct KeyRanking {
  struct Input {
    std::size_t index = 0;
    double coefficient = 0;  ///< Deviations of the result's rank for each of the input's; 0 if that does not vary.
    double standard_error = 0;

    /// It is more than twice its error.
    [[nodiscard]] bool is_clear() const;
  };
  std::vector<Input> inputs{};  ///< The strongest first.
  double explained = 0;         ///< R² of the ranks. It is low if the result does not rise or fall steadily.
};

/// The least number of cases that can rank so many inputs.
std::size_t cases_to_rank(std::size_t inputs);

/// `inputs` has a value for each result. Nothing if the cases are too few, a value is NaN, the result is constant, or
/// the inputs cannot be told apart.
std::optional<KeyRanking> rank_inputs(const std::vector<std::vector<double>>& inputs,
                                      const std::vector<double>& result);

}  // namespace oedo::studies
