#pragma once

#include "studies/hand/hand.hpp"
#include "studies/workers.hpp"

// Why a simulation differs from the classical calculation: its assumptions are given up, one at a time.
namespace oedo::studies {

/// Of the whole ground; NaN from an engine that gives none.
inline double simulated_degree(const Row& row, double Degrees::*kind) {
  return row.consolidation.empty() ? NAN : row.consolidation.front().*kind;
}

/// A site's result on the dates of its sheet.
struct DatedResults {
  std::vector<double> settlement{};
  std::vector<double> degree{};  ///< By pressure.
};

struct AccountStep {
  enum class Kind {
    sublayers,   ///< The classical calculation with very many.
    flow,        ///< Its linear soil, with the equation of flow solved in place of the rules of thumb.
    curve,       ///< The soil's own compression curve, with the same constant cv.
    varying_cv,  ///< The soil's own permeability.
    finite_strain,
    submerging,
    creep,     ///< The soil's own creep, in place of the classical secondary compression.
    remainder  ///< What then still differs from the simulation.
  };
  Kind kind = Kind::remainder;
  DatedResults change{};  ///< NaN from a trial that breaks down. The next step then includes this one.
};

struct CalculationSheet {
  HandCalculation hand;
  std::vector<Row> simulated{};  ///< On each date of the sheet.
  std::vector<HandAtDate> by_hand{};
  std::vector<AccountStep> account{};  ///< Only if it was asked for. A step that cannot apply is left out.
};

/// Its dates are the problem's output times. If it has none, they are where the stages end and the settlement passes
/// round shares.
CalculationSheet calculation_sheet(const Problem& problem, const Solution& solution);

/// Makes up to six solves. Throws Interrupted.
void add_account(const Problem& problem, const Solution& solution, const Workers& workers, CalculationSheet& sheet);

}  // namespace oedo::studies
