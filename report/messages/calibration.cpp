#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About fit and forecast.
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

      // forecast
      {"gauge-needs-case", "the column \"{gauge}\" has a place in the ground, which only a case can give it.",
       R"(Give one, or leave the column out with ⟦--column "unused={gauge}"⟧.)"},
      {"too-few-readings-for-no-case", "with no case, a forecast needs at least {needed} readings, but has {readings}.",
       "Give a case, or more readings."},
      {"date-before-first-reading",
       "⟦--at⟧ has a date before the first reading. Times count from the start of the works."},
      {"residual-after-last-date", "the residual settlement would count from after the last date.",
       "Give ⟦--at⟧ a later one."},
      {"case-stops", "the case itself stops in stage {stage}, on {date}.", "See why with ⟦oedo run⟧."},
      {"prior-not-solved", "hardly any soil within these spreads can be solved.",
       "Narrow them with ⟦--spread⟧, or check the case."},
      {"readings-not-reached", "no soil that is tried can be solved up to the last reading.", "Check the case."},
      {"last-date-not-reached", "every soil that fits the readings breaks down before the last date.",
       "End the forecast sooner."},
      {"one-load-assumed", "The readings give no fill, so one load at the start is assumed.",
       "If there were lifts, add a column of fill, or give each by ⟦--lift⟧."},
      {"lifts-replace-stages", "From the first ⟦--lift⟧ on, the lifts take the place of the case's stages."},
      {"no-fit-beside-soil", "No fit's summary.json lies beside {file}, so {layer} has the usual spreads."},
      {"residual-from-first-reading",
       "The residual settlement counts only from the first reading, on {first}. It leaves out what came from {wanted} "
       "to then."},
      {"fill-not-compared", "The readings give a fill, but the case loads by stress, so the two are not compared."},
      {"fill-may-be-level",
       "Between lifts the fill falls as the plate does, so it may be the level of the crest. It is taken as a "
       "thickness.",
       "Add the settlement to it."},
      {"fill-beyond-readings",
       "The fill is to reach {greatest}, but the readings have seen only {seen}. Soft ground may yield under more, so "
       "with no case the forecast may be too low."},
      {"first-fill-on-day-zero", "The {fill} of fill at the first reading is taken to have been placed on day 0."},
      {"far-beyond-readings",
       "Beyond about {date}, the forecast depends more on what soils usually do than on the readings.",
       "A case would do better."},
      {"no-reading-used", "No reading of the plate comes before ⟦--until⟧, so these bounds are the case's own."},
      {"few-readings-since-lift",
       "There are too few readings since the last lift, on {lift}: {readings} up to {until}. The forecast depends on "
       "{has_case|earlier lifts and on what soils usually do|the case and on earlier lifts}."},
      {"model-misses-gauge",
       "No soil within the prior spreads fits \"{gauge}\": the soil model misses its readings by {misfit:2} as a root "
       "mean square.",
       "Check its unit and the loading, and trust the far future less than the bounds say."},
      {"gauge-has-offset",
       "\"{gauge}\" lies {offset:2} {is_above|below|above} the model throughout, so only its changes count.",
       "{is_piezometer|Does it count from the start of the works|Is it the excess pressure}?"},
      {"far-from-prior", "The readings take {keys} more than three spreads from the case.",
       "Check the case, or widen ⟦--spread⟧."},
      {"last-reading-jumps",
       "The reading on {date} is {difference:2} {is_more|less|more} than the earlier ones predict, and the forecast "
       "depends on it.",
       "If the plate was knocked, correct it, or end ⟦--until⟧ before it."},
      {"soils-left-out",
       "{share:2} of the soils that were drawn are not allowed or break down before the end, and the bounds leave them "
       "out.",
       "Narrow their spreads, or end the forecast sooner."},
      {"sampler-not-converged",
       "The sampler has not converged (R-hat {r_hat}, effective sample size {effective} of {members}), so its bounds "
       "cannot be relied on.",
       "Raise ⟦--members⟧ from {members}."},
      {"stage-dates-fixed", "Each stage with an `until` ends on the date that it has with the case's own soil."},
      {"readings-thinned",
       "The sampler takes {used} of the {readings} readings, evenly spread, since close ones share their errors."},
      {"removal-moves-later-stages",
       "The earliest removal moves all that follows it, and so too the date from which the residual settlement "
       "counts."},
      {"equivalent-ground",
       "There is no case, so the ground is an equivalent one that settles as the plate does. Its parameters are not "
       "those of the real soil."},
      {"settlement-before-plate-unknown",
       "Settlements are as the plate reads them. What came before it was set cannot be told without a case."},
  });
  return messages;
}

}  // namespace oedo
