#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About select-rate, hypotheses and sweep.
Messages study_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // select-rate
      {"radial-crs-needs-sealed-faces", "a radial CRS test can be reduced only with sealed faces.",
       "Set specimen.drainage = \"none\", or remove the [drain]."},
      {"end-stress-too-low", "the end stress must be more than 1.5 times the initial stress.", "Raise ⟦--to⟧."},
      {"end-stress-not-reached",
       "the end stress cannot be reached: the soil runs out of voids, or leaves its curves, before it.",
       "Lower ⟦--to⟧."},
      {"no-rate-in-window", "no rate reaches the end stress with a pore-pressure ratio of 3 to 15 %.",
       "Lower ⟦--to⟧, or check the soil."},
      {"crs-base-sealed",
       "The case is of load steps that drain at both faces, but a CRS cell's base is sealed, so only the top drains "
       "here.",
       "If your cell drains at both, add ⟦--drainage both⟧."},
      {"crs-drains-at-both-faces",
       "Both faces drain, which allows four times the rate of a usual CRS cell, whose base is sealed.",
       "For that, add ⟦--drainage top⟧."},
      {"crs-drains-too-fast",
       "This soil drains too fast for the test to measure k and cv well: that needs {rate} or more. σ'p and Cc are not "
       "affected.",
       "A taller specimen would raise the pore pressure."},
      {"crs-limits-assumed", "It is assumed that the frame drives at {speeds~}, and that loading takes {durations~}.",
       "Give your own limits with ⟦--min-speed⟧, ⟦--max-speed⟧, ⟦--min-duration⟧ and ⟦--max-duration⟧."},
      {"crs-resolution-assumed",
       "The transducer is taken to resolve {resolution:4}. The simulated readings have no noise."},
      {"coupled-crs-fails", "On the coupled engine the test breaks down at this rate."},

      // hypotheses
      {"soil-does-not-creep", "the soil does not creep, so both hypotheses are the same.",
       "Use a model that does, such as \"isotache\" or \"gradual\"."},
      {"coupled-has-no-hypothesis-a", "the coupled engine has no Hypothesis A.", "Set solver.engine = \"column\"."},
      {"last-stage-not-a-load", "the last stage must be a load that can be held.",
       "End with a stage such as stress = \"200 kPa\"."},
      {"last-stage-adds-no-load", "the last stage adds no load, so it has no primary consolidation.",
       "Change its stress, or give ⟦--at⟧."},
      {"too-heavy-at-height",
       "at a height of {height}, layer.{layer} weighs more than its preconsolidation pressure or its voids allow.",
       "Give an OCR or a POP, or lesser ⟦--heights⟧."},
      {"hypotheses-not-matched", "no shift of the curve gives both hypotheses the same strain in this specimen.",
       "Check that ⟦oedo run⟧ can load the soil well past yield, and give the soil a test_height."},
      {"matched-in-thick-specimen",
       "A and B are made to agree in this specimen of {height:4}, which is far thicker than a laboratory's.",
       "If the soil's curve comes from a laboratory test, give the soil its test_height, such as \"20 mm\"."},
      {"matched-in-specimen",
       "The test height is chosen so that the two have the same strain at the end of primary consolidation in the "
       "case's own specimen, under {own_loading|loads that double up to three times σ'p|its own loading}."},
      {"no-crs-comparison",
       "There is no CRS comparison: this specimen cannot be loaded to six times its preconsolidation pressure and "
       "reduced."},
      {"stages-end-before-primary",
       "At a height of {heights:4}, stages before the last end long before primary consolidation does, since they keep "
       "their durations. Those loads do not become effective stress in full, so the strain is not that of the case's "
       "loading.",
       "Give {is_ground|⟦--one-step⟧ for one load step to the greatest stress|the ground's own height}, or hold each "
       "load with until = {{ consolidation = \"99 %\" }}."},
      {"height-fails", "At {height:4}, {hypothesis|A|B}: {cause}", "{remedy}"},
      {"one-load-step", "One load step to {stress:4} takes the place of the case's stages."},
      {"primary-from-last-load", "The end of primary consolidation counts from the last load."},
      {"own-end-dates",
       "Each hypothesis meets an `until` at its own date, so some of the difference is one of loading."},
      {"shared-end-dates", "A load with an `until` is held as long under A as under B.",
       "With ⟦--own-until⟧ each has its own date."},
      {"apparatus-left-out", "The [apparatus] is left out."},
      {"drain-scales-with-height", "The specimen and its drain widen with the height."},

      // sweep
      {"invalid-case", "{text}"},
      {"resumed-reason", "{text}"},
      {"result-missing", "the run gives no {column}."},
      {"trial-without-result", "At {value}: {cause}", "{remedy}"},
      {"cases-failed",
       "{failed} failed and {invalid} are invalid, and are left out of the figures. The first is case {case}: {cause}",
       "{remedy}"},
      {"cases-warned",
       "{count} of {cases} finished with a warning, which is the reason in sweep.csv. The first is case {case}: "
       "{cause}",
       "{remedy}"},
      {"sweep-interrupted", "The sweep was interrupted.", "Repeat the command to resume it."},
      {"too-many-output-times", "The case has more than {most} output.times, so results at them are not given."},
      {"creep-follows-keys", "The hypothesis of creep, and how the curve is read, follow from each row's keys."},
      {"rows-read-curve-differently",
       "The rows under A and those under B read the soil's curve differently, so they are not of one soil, and A may "
       "count creep twice.",
       "Give the soil curve_at = \"reference-time\" for a 24-hour curve, or \"end-of-primary\"."},
      {"ranking-unreliable",
       "Monotonic trends explain only {explained:2} of the ranks of {result}, so do not rely on the order of its keys.",
       "Look at the plots against each key."},
      {"ranking-biased", "The cases that did not run may bias the order of the keys for {result}."},
      {"keys-not-ranked",
       "The keys are not ranked by influence: that needs {cases} cases that run, and a result that varies among them."},
      {"no-single-limit", "{text}"},
      {"trials-without-result", "Of {trials} trials, the case refused {refused} and {failed} failed. {cause}",
       "{remedy}"},
      {"warning-at-answer", "At the answer: {cause}", "{remedy}"},
      {"result-jumps", "The result jumps past the target: it is {result} at {value}."},
      {"negative-result", "A negative result counts as under the target, but at {value} it is {result}."},
      {"more-warnings", "There are more warnings.", "See the outcome and the reason in sweep.csv."},
  });
  return messages;
}

}  // namespace oedo
