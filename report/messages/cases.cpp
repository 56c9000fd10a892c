#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About case files and their keys. A note on a key has the fact `settings`, which quotes each key that it is about.
Messages case_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // Soils
      {"unusual-value", "{settings} {settings?is|are} unusual: most values are from {low} to {high}.",
       "Check the number, and its unit if it has one."},
      {"unusual-creep-ratio",
       "{settings} {settings?is|are} unusual for the compression index: Calpha / Cc is mostly 0.01 to 0.07.",
       "Check both."},
      {"wholly-elastic",
       "{settings} {settings?is|are} steeper than every part of the curve, so the soil is wholly elastic.",
       "Check Cr."},
      {"cv-of-recompression",
       "{settings} {settings?is|are} below the preconsolidation pressure, so the coefficient of consolidation is taken "
       "as that of recompression.",
       "If it was measured on the virgin line, remove at_stress."},
      {"curve-extrapolated",
       "The curve of {settings} begins at {first_stress}. Near the ground surface the stress is lower, and the curve "
       "is extended by its first slope.",
       "Add a point at a lower stress."},
      {"recompression-counted-twice",
       "With {settings}, the soil starts below a curve that already has a flat part, so recompression is counted "
       "twice.",
       "To follow a measured curve, remove that key."},
      {"bend-of-specimen",
       "{settings} {settings?is|are} wide. In a specimen, part of that width is due to sample disturbance, which the "
       "ground does not have.",
       "Also try a narrower bend."},
      {"age-of-specimen",
       "{settings} {settings?is|are} the age of a specimen. Ground that is so young creeps under its own weight.",
       "Remove the age."},
      {"temperature-unknown", "Nothing is corrected for temperature, because the case gives none.",
       R"(Add such as temperature = "10 degC" to [ground] or [specimen].)"},
      {"temperature-corrected", "For the temperature of the case, k and cv are {factor} times those that are given."},
      {"values-assumed", "{keys} {keys?is|are} assumed, and not measured."},
      {"depends-on-assumed",
       "The settlement depends on {keys}, which {keys?is|are} assumed: a likely error in {keys?it|one of them} can "
       "change the settlement at some time by over 10 % of its greatest value.",
       "Measure {keys?it|them}, or see the bounds with ⟦oedo forecast⟧."},
      {"horizontal-permeability-unused", "The horizontal permeability has no effect, because the case has no [drain]."},
      {"lateral-properties-assumed", "The soil is taken to have poisson_ratio = {poisson_ratio} and K0 = {K0}.",
       "Give both, if they are known."},
      // Sites
      {"sand-not-drained",
       "{settings} {settings?is|are} as permeable as a sand, but water can leave only through the less permeable soil "
       "above and below.",
       "If the sand drains sideways, as most beds do, add drained = true."},
      {"ground-never-loaded",
       "No stage changes the load, and the ground starts at rest under its own weight, so only creep can make it "
       "settle.",
       "For a layer that has yet to consolidate, add slurry = true, an excess_pressure, or an OCR below 1."},
      {"fill-floats", "With {settings}, the fill is lighter than water, so it is pushed up where it is submerged.",
       "Check its saturated_unit_weight."},
      {"moist-above-saturated",
       "{settings} {settings?is|are} above the saturated unit_weight, which no moist soil exceeds.",
       "Check whether the two are exchanged."},
      {"fill-not-replaced",
       "{settings} {settings?applies|apply} only to fill that the stage adds, and no fill is replaced.",
       "Remove the old fill in one stage, and place the new fill in the next."},
      {"stress-beside-fill",
       "{settings} {settings?is|are} the whole wide load, including any initial_stress. The fill stays in place, and "
       "its weight is added.",
       R"(To remove the fill, write fill = "0 m".)"},
      {"residual-includes-fill",
       "{settings} comes before stage {stage} has changed the fill, so the residual settlement includes the effect of "
       "that change."},
      // Drains
      {"age-assumed",
       "An existing load is assumed to have stood for {age}. Soil that creeps has aged under it, which raises its σ'p.",
       "Give the load's age if it is known."},
      {"drains-under-loads",
       "The drains are taken to lie under the new fills or, if there is none, under the new loads.",
       "Give drain.zone to put them elsewhere."},
      {"depth-of-influence", "The loads change no stress below a depth of {depth}."},
      {"main-vertical-beside-loads",
       "The main vertical, at x = {x:9}, y = {y:9}, is under no new load. It gives settlement_m and the degrees of "
       "consolidation.",
       R"(To move it under a load, give [output] centre = ["{loaded_x:9}", "{loaded_y:9}"], say.)"},
      {"boreholes-far-away", "The nearest borehole is {distance} from the main vertical.",
       "Check that the boreholes and the loads have the same coordinates."},
      {"drains-beside-loads", "The zone of the drains lies under none of the loads.", "Check its coordinates."},
      {"load-over-open-pit",
       R"(A load acts at a depth of {depth}, though it lies over the open pit "{pit}". It is taken to bridge that pit, and to spread from above its floor.)",
       "Fit it within the pit, give it a depth, refill the pit, or take the load off before digging."},
      {"drain-never-installed", "The run ends before drain.installed, so the drains never work.",
       "Check that date, or lengthen a stage."},
      {"drain-ignores-head",
       "The drains keep the head of the water table even in {layers?layer|layers} {layers}, where the head is "
       "different.",
       "Give the drains a discharge_capacity, or a length that ends higher."},
      {"vacuum-stops", "{settings} {settings?is|are} not given, so the vacuum stops there.",
       R"(Repeat it to keep it, or write "0 kPa".)"},
      {"vacuum-leaks", "The vacuum leaks away, because the drains reach the open base.",
       "To keep it, give a drain.length that ends above the base."},
      {"vacuum-at-open-base",
       "The full vacuum is taken to act down to the open base. In real drains it would leak there, so the settlement "
       "may be too great.",
       "Give a drain.length that ends above the base."},
      {"vacuum-in-drained-layer",
       "The full vacuum is taken to act in drains that pass through a drained layer. In real drains it would leak "
       "there, so the settlement may be too great.",
       "Give a drain.length that ends above that layer, or a discharge_capacity."},
      // Engines
      {"no-layer-settlements",
       "The names of the layers are only labels: the {engine} engine does not give the settlement of each layer."},
      {"engine-not-in-browser", "this case needs the axisymmetric engine, which this build does not have.",
       "Finite elements need the installed program."},
      {"engine-not-installed", "this case needs the axisymmetric engine, which this build does not have.",
       "Install the package oedo-axisymmetric, or run scripts/build --axisymmetric, which installs deal.II (about 2 "
       "GB) and builds it. For Python, then install oedo again with OEDO_AXISYMMETRIC=ON in the environment."},
      {"engine-not-loaded", "this case needs the axisymmetric engine, which cannot be loaded: {error}.",
       "Install the package oedo-axisymmetric again, or run scripts/build --axisymmetric."},
      {"engine-of-other-version",
       "this case needs the axisymmetric engine, which was built for another version of oedo.",
       "Install this version's package oedo-axisymmetric, or run scripts/build --axisymmetric."},
      {"too-many-unknowns", "this case needs more than {most} unknowns for each process.",
       "Raise solver.tolerance, or use degree 2, fewer layers or more MPI ranks."},
      {"petsc-stopped", "PETSc stopped: {error}.", "Check solver.petsc and PETSC_OPTIONS."},
      {"petsc-not-newton",
       "-snes_type must be newtonls, and -snes_linesearch_type basic, or the load would not be found.",
       "Check solver.petsc and PETSC_OPTIONS."},
      // The keys that a fit or a forecast varies
      {"key-not-fitted",
       "⟦--free {key}⟧: {is_of_test|the model has no such number|that belongs to the test, and cannot be fitted}.",
       "The keys that can be fitted are {known}."},
      {"key-misspelt", "⟦--free {key}⟧: the model has no such number. Did you mean {guess}?",
       "The keys that can be fitted are {known}."},
      {"key-freed-twice", "⟦--free⟧ names {key} twice."},
      {"too-many-free-keys", "⟦--free⟧ takes at most {most} keys."},
      {"no-load-time-to-fit", "⟦--free load_time⟧: no test has timed load steps."},
      {"initial-stresses-differ",
       "⟦--free specimen.initial_stress⟧: the tests start from different stresses, and this would give them one."},
      {"bound-not-fitted", "⟦--bound {bound}⟧: that key is not being fitted.", "Add it to ⟦--free⟧."},
      {"bound-reversed", "⟦--bound {bound}⟧: the first end must be below the second."},
      {"bound-not-positive", "⟦--bound {bound}⟧: this key is fitted by its logarithm, so both ends must be above 0."},
      {"bound-below-initial-stress", "⟦--bound {key}⟧: it cannot be below the initial stress."},
      {"no-spread-in-compression",
       "The compressibility of {layers?layer|layers} {layers} is taken as known exactly, because no key of the law has "
       "that role. The bounds are therefore too narrow.",
       "Give a key a spread with ⟦--spread⟧."},
  });
  return messages;
}

}  // namespace oedo
