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

  /// `stated` overrules the usual spreads, and a zero holds a number. `fitted` are the errors of a laboratory's fit,
  /// which are widened for the step to the ground. An `equivalent` ground is known only to be soil.
  Prior(const Problem& problem, const KeyedNumbers& numbers, const Spreads& stated, const Spreads& fitted,
        bool equivalent);

  /// The numbers at standard normal coordinates.
  [[nodiscard]] std::map<std::string, double> values(const std::vector<double>& coordinates) const;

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
  Notes notes_;
};

}  // namespace oedo::studies
