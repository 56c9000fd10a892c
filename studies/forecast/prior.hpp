#pragma once

#include <map>

#include "models/note.hpp"
#include "solver/problem.hpp"
#include "studies/forecast/outlook.hpp"

namespace oedo::studies {

/// What is believed of a site before any reading. Each uncertain number is log-normal about the case's own.
class Prior {
 public:
  /// Standard deviations of logarithms, by key.
  using Spreads = std::map<std::string, double>;

  using Values = std::map<std::string, double>;

  /// The key of the thickness of all the layers that are not drained, which is no key of a case.
  static constexpr const char* soft_ground = "soft_ground";

  struct Choices {
    Spreads stated{};            ///< These overrule the others, and a zero holds a number.
    Spreads fitted{};            ///< The errors of a laboratory's fit, which are widened for the step to the ground.
    Spreads usual{};             ///< These stand in for those of the keys.
    bool is_equivalent = false;  ///< The ground is known only to be soil, and has only the `usual` spreads.
    std::optional<double> soft_ground{};  ///< In place of the case's. It counts only if it has a usual spread.
  };
  Prior(const Problem& problem, const KeyedNumbers& numbers, const Choices& choices);

  /// What is believed, by its keys, at standard normal coordinates.
  [[nodiscard]] Values values(const std::vector<double>& coordinates) const;
  /// The same as numbers of the case.
  [[nodiscard]] Values numbers_of(Values values) const;

  /// One for each coordinate, with no posterior yet.
  [[nodiscard]] const std::vector<Belief>& beliefs() const { return beliefs_; }

  [[nodiscard]] const Notes& notes() const { return notes_; }

 private:
  struct Term {
    std::size_t coordinate;
    double weight;
  };
  std::vector<Belief> beliefs_;
  std::vector<std::vector<Term>> terms_;  ///< For each number, of its logarithm.
  std::vector<Range> allowed_;
  Values thicknesses_;        ///< The numbers that go with the soft ground, as shares of its thickness.
  double drain_in_sand_ = 0;  ///< The length of the drains in drained layers.
  Notes notes_;
};

}  // namespace oedo::studies
