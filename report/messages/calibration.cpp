#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About fit.
Messages calibration_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // The tests of a fit, and its case.
      {"several-tests-in-joint-fit", "holds {tests} tests, but a joint fit takes one from each file.",
       "Pick it with ⟦--test⟧."},
      {"size-disagrees", "the data and the case disagree: {key} is {data:4} in the data and {case:4} in the case.",
       "Correct one, as with ⟦--set \"{key}={value:7}{is_length|| mm}\"⟧."},
      {"drainage-disagrees",
       "the data and the case disagree: the specimen drains {data|at one face|at both faces|radially|to its rim} in "
       "the data and {case|at one face|at both faces|radially|to its rim} in the case.",
       "Correct ⟦--drainage⟧, or the case's specimen.drainage and [drain]."},
      {"compliance-counted-twice",
       "the frame's compliance is taken off the readings and is in the case too, so it would count twice.",
       "Remove ⟦--compliance⟧ or apparatus.compliance."},
      {"drainage-from-case",
       "The specimen is taken to drain {case|at one face|at both faces|radially|to its rim}, as the case says."},
      {"initial-stress-from-test", "The test starts from its own {test:4}, and not from the case's {case:4}."},
      {"one-step-needs-initial-stress", "is one load step, and the stress before it is not known.",
       "Add ⟦--initial-stress⟧."},
      {"test-has-no-load", "has no reading under a load."},
      {"fit-initial-stress-assumed",
       "The initial stress is not known, and is assumed to be {stress:4} unless it is fitted.",
       "If you know it, give ⟦--initial-stress⟧."},
      {"fit-starts-from-no-stress", "The specimen is assumed to start from no stress.",
       "If not, give ⟦--initial-stress⟧."},
      {"steps-without-stress", "has {steps} load {steps?step|steps} but no stress.",
       "{has_case|Name its column with ⟦--column⟧, or give a case with those stages|Give the case as many stages, each "
       "with a stress}."},
      {"loads-from-case", "The file has no stress, so the loads are assumed to be those of the case's stages."},
      {"fit-needs-height", "the time of consolidation depends on the specimen's size.", "Add ⟦--height⟧."},
      {"fit-height-assumed", "The specimen is assumed to be {height} high.", "If not, give ⟦--height⟧."},
      {"pressure-at-mid-height",
       "The case drains at both faces, so the pore pressure is taken to be that at mid-height. If it was read at a "
       "sealed base, k is four times too low.",
       "For that, add ⟦--set specimen.drainage=top⟧."},
      {"fit-step-beyond-test", "⟦--fit-steps⟧ names step {step}, but there are only {steps}."},
      {"step-without-load", "Step {step} has no load. It is replayed at the initial stress, and is not compared."},
      {"pressure-not-compared", "The pore pressure hardly responds to the loads, and is not compared."},
      {"values-as-reported",
       "With no time readings, {keys} {keys?is|are} taken from what the laboratory reports for the steps."},
      {"laws-disagree-on-yield",
       "The laws {laws} fit about equally well, but give σ′p from {least} to {greatest}. The interval of one law does "
       "not include that difference."},
      {"yield-depends-on-law",
       "This law gives σ′p = {fitted}, but the graphical constructions give about {graphical}. The interval holds only "
       "for this law, and another may fit as well.",
       "Compare them with ⟦--model best⟧."},
      {"step-duration-assumed", "The file has no times, so each step is assumed to last 24 h."},
      {"fewer-readings-than-parameters",
       "there are fewer readings than parameters: {readings}, counting those close in time as one, for {parameters}.",
       "Name fewer with ⟦--free⟧, or fit more steps."},
      {"fewer-readings-than-any-law", "there are fewer readings than any law has parameters.", "Fit more steps."},

      // A finished fit.
      {"not-fitted", "{cause}", "{remedy}"},
      {"fit-not-solved", "The model could not be solved from any start. These are the starting values."},
      {"fit-stuck",
       "The fit did not converge: the model has no solution where the readings lead it, so it may not suit this test. "
       "These are the values at its best point."},
      {"fit-not-converged", "The fit did not converge. These are the values at its best point.",
       "Continue from its case file, or raise ⟦--iterations⟧."},
      {"one-start-agrees", "Only one of {starts} starts came to this fit, so a better one may exist.",
       "Raise ⟦--starts⟧."},
      {"replay-stops", "The replay of {test} stops after {time:4}: {cause}", "{remedy}"},
      {"not-determined", "These data do not determine {keys}, so do not rely on {keys?its value|their values}."},
      {"value-at-bound", "The value of {key} sits at its bound of {value}, so it has no error."},
      {"value-at-edge", "The model has no solution just beyond {key} = {value}, so it may not suit this test."},
      {"values-trade-off",
       "The values of {keys} trade off (correlation {correlation}): a change in one is offset by the other."},
      {"residuals-systematic", "The residuals are systematic, so another law may suit this soil better.",
       "Try ⟦--model best⟧{has_case||, with no case}."},
      {"drawn-to-usual-values",
       "Drawn weakly to what soils usually have, unless the keys are named with ⟦--free⟧: {keys}."},
  });
  return messages;
}

}  // namespace oedo
