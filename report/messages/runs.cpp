#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About one solve, and its files.
Messages run_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // Why a solve stops.
      {"stopped", "Stopped in stage {stage} at t = {time:4} ({stage_time:4} into the stage): {cause}", "{remedy}"},
      {"stopped-in-layer",
       "Stopped in stage {stage} at t = {time:4} ({stage_time:4} into the stage): in layer.{layer} {cause}",
       "{remedy}"},
      {"vertical-stopped", "The vertical at x = {x:9}, y = {y:9} stopped in stage {stage} at t = {time:4}: {cause}",
       "{remedy}"},
      {"verticals-lost",
       "{count} of the verticals of the lines and the grid {count?has|have} no result from some date on. {cause}",
       "{remedy}"},
      {"void-ratio-zero",
       "the void ratio reached zero, or the height did. The soil's law cannot give this much compression.",
       "Check its compressibility, or end the loading sooner."},
      {"effective-stress-zero", "the effective stress reached zero, so the soil would lift or part.",
       "Unload less or more slowly. If creep drives water against a sealed face, check the OCR."},
      {"ground-lifts", "the effective stress reached zero, so the ground would lift.",
       "If the water in a drained layer lifts it, lower the head or leave more fill on. Another cause is "
       "water that is trapped under a layer of low permeability or a sealed top."},
      {"fill-floated",
       "the fill floats on {date}. Its factor of safety against uplift is {factor_of_safety} once this stage is "
       "complete: "
       "the weight of the fill and of any added wide stress, over the water pressure beneath it.",
       "Cover the light fill with more weight, keep it above the water, or check its saturated_unit_weight."},
      {"accuracy-at-front",
       "With a constant cv, k jumps where the soil yields, and the mesh does not meet the tolerance there. The "
       "estimated error is {settlement_error:1} of the "
       "settlement, and up to {error:1} of the load in a pore pressure.",
       "A smaller solver.tolerance allows a finer mesh."},
      {"cv-not-constant",
       R"(With law = "constant" it is k that stays constant, and not the coefficient of consolidation. In {layers?layer|layers} {layers} )"
       "that was given as {given}. In this run it is {mean} on average, and ends at {last}.",
       R"(To keep it constant, as the classical theory does, set law = "constant-cv". If constant k is meant, give kv and kh.)"},
      {"cv-of-specimen-not-constant",
       R"(With law = "constant" it is k that stays constant, and not the coefficient of consolidation. )"
       "That was given as {given}. In this run it is {mean} on average, and ends at {last}.",
       R"(To keep it constant, as the classical theory does, set law = "constant-cv". If constant k is meant, give kv and kh.)"},
      {"lift-exceeds-bearing",
       "The {stages?lift of stage|lifts of stages} {stages} {stages?is|are} more than the ground can bear{is_wide|| at "
       "an edge with "
       "a slope of 1 in 2}. On {date}, a slip {depth} deep has {load} more load on one side than on the other, and "
       "Prandtl's bound for it is {bound}{is_assumed||, with an assumed strength_ratio}. The settlements leave out any "
       "slip.",
       "Place the fill more slowly or flatten its slopes, and have its stability analysed. The report has the "
       "strengths that were used."},
      {"strength-unknown",
       "The strength of layer {layer} is not known, so no lift is checked against a slip that reaches it.",
       "Give its undrained_strength or its strength_ratio."},
      {"consolidation-of-last-increment",
       "until.consolidation counts against the last change of load alone. Against all the load, {stages?stage|stages} "
       "{stages} "
       "ended at {overall:4}.",
       "To end on a share of all the load, use overall_consolidation."},
      // The classical calculation
      {"no-hand-method-for-slurry",
       "The classical calculation does not apply to a slurry or a growing deposit, whose strains are large and which "
       "starts with no effective stress."},
      {"no-hand-method-for-leaking-vacuum",
       "The classical calculation does not apply to a vacuum that leaks to an open base or to a drained layer, since "
       "the ground does not come to one pressure."},
      {"no-hand-method-for-seepage",
       "The classical calculation does not apply where the head in a drained layer changes against the water table, "
       "since water goes on flowing."},
      {"no-hand-method-for-excavation",
       "The classical calculation is not made for an excavation, which changes the layers and their drainage."},
      {"no-hand-method-for-uneven-drain",
       "The classical calculation does not apply to a drain with a sealed top, or to a vacuum that changes along the "
       "drain."},
      {"no-hand-method-for-control",
       "The classical calculation needs loads that are placed at once or over a whole ramp, and stage {stage} is not "
       "such a load."},
      {"no-hand-method-for-cycles",
       "The classical calculation does not apply to a load that is taken off and put on again, since it adds up load "
       "steps on one compression curve."},
      {"no-hand-method-for-no-load", "There is no classical calculation, because no load is placed."},
      {"no-hand-method-for-lost-stress",
       "The classical calculation gives no settlement, since its load would take layer {layer} beyond its compression "
       "curve."},
      {"no-hand-method-for-incomplete-run", "There is no classical calculation, because the run is incomplete."},
      {"table-left", "the soil left the range of its curves.",
       "Extend the curves, also for what creep adds, or end the loading sooner."},
      {"curve-ends",
       "the soil left the range of its curves. The {of_compression|permeability|compression} curve ends at a void "
       "ratio of about {least_void_ratio}.",
       "Extend the curves, also for what creep adds, or end the loading sooner."},
      {"curves-end",
       "the soil left the range of its curves. The {of_compression|permeability|compression} curve ends at a void "
       "ratio of about {least_void_ratio}, and the permeability curve starts at {greatest_void_ratio}.",
       "Extend the curves, also for what creep adds, or end the loading sooner."},
      {"stress-unbounded",
       "the stress grew without limit, because the permeability at the drain became too low to pass the water.",
       "Load more slowly, or check how fast the permeability falls."},
      {"near-failure",
       "much of the soil under the load is shearing at its critical state, so the ground is near failure. This is not "
       "a stability program, and it gives no factor of safety.",
       "Load less or more slowly, and check the stability by other means."},
      {"level-not-held",
       "topping up cannot hold a level of {level:4}: with {fill} of fill the ground was still sinking.",
       "Lower the level, or use a lighter fill."},
      {"no-convergence", "the solver did not converge.", "Check the soil's values, or load more gently."},
      {"end-never-met", "its end condition was never met."},
      {"end-cannot-be-met",
       "{condition} can never be met: after {time:4}, stage {stage} is at {stress:4} and a strain of {strain:4}.",
       "Change it, or give the stage a duration."},
      {"interrupted", "the run was interrupted."},
      {"interrupted-refinement",
       "the run was interrupted while it was being repeated on a finer mesh, so these results are from the coarser "
       "one."},

      // Warnings.
      {"above-tolerance", "The estimated error is {error:2}, above the tolerance of {tolerance}, with {cells} cells."},
      {"no-voids-at-face",
       "At a drained face, the soil's law leaves it no voids under the greatest load, so these results cannot be "
       "trusted.",
       "Check its compressibility, or end the loading sooner."},
      {"lifts-at-top", "The pore pressure at the sealed top passes the total stress, so the soil would lift there.",
       "If creep drives the water to it, check the OCR."},
      {"hangs-in-ring",
       "A sudden unloading leaves less load than the wall's friction holds, so for an instant the specimen would hang "
       "in the ring and part from its base.",
       "Give that stage a ramp."},
      {"stage-took-no-time", "{stages?Stage|Stages} {stages} took no time: the end condition was met at the start."},
      {"output-times-not-reached", "The run ended at {end:4}, so the last {count} of the output times have no row."},
      {"residual-not-reached",
       "The run ended at {end:4}, before output.residual_after, so there is no residual settlement."},
      {"creep-without-load",
       "With no load added, this soil would creep {settlement} in the same time, which is {share:2} of the largest "
       "settlement.",
       "If the real soil creeps less, raise its OCR: natural clay that has aged has a higher one."},
      {"coupled-without-buoyancy",
       "The ground sinks {settlement}, but on the coupled engine what passes below the water table keeps its full "
       "weight, so this settlement is too great.",
       "The column engine allows for buoyancy, with a [fill]."},
      {"ground-without-buoyancy",
       "The ground sinks {settlement}, but soil that passes below the water table keeps its full weight, so this "
       "settlement is too great.",
       "Add submerging = true to [ground]."},
      {"load-without-buoyancy",
       "The ground sinks {settlement}, but a stress keeps its full weight. If the load is fill, buoyancy below the "
       "water table would take off about {buoyancy:2} of the {load}, so this settlement is too great.",
       "Add a [fill], and give each stage a fill in place of its stress. That needs the column engine."},
      {"depends-on-surface-layer",
       "The result depends on the top {thickness}, where the effective stress is so low that the soil's law would "
       "leave no voids. With twice the stress in that surface layer, the settlement differs by up to {difference}.",
       "Real ground has a crust. Give the top layer a POP, or a model with a stress_offset."},

      // Assumptions.
      {"fill-is-a-load",
       "The fill is a load with no stiffness, and gets no lighter as it sinks. Stability is not analysed."},
      {"no-lateral-movement",
       "Lateral movement is left out, and so is the immediate settlement that it causes. Stability is not analysed."},
      {"loads-are-flexible",
       "The loads are flexible: each keeps its pressure however the ground settles. A stiff raft or structure would "
       "settle more evenly."},
      {"loads-without-bearing-check",
       "The fills that are given as a [[load]] are not checked against the strength of the ground."},
      {"excavation-is-unloading",
       "From the start of the stage that digs a vertical, its settlement is that of the floor, and the floor drains. "
       "An excavation "
       "only unloads the ground: the stability of its walls and its base is not analysed."},
      {"false-step",
       "No water passes between the verticals, so the settlement has a false step where {at_drains|a drained layer "
       "ends|the drains "
       "end}: up to {steps:2}, at {distances:4} {of_offsets|along the line|from the main vertical}. Real ground "
       "spreads that over "
       "some metres. Each "
       "slope counts the whole step within its base length."},
      {"false-step-in-plan",
       "No water passes between the verticals, so the settlement has a false step where {at_drains|a drained layer "
       "ends|the drains "
       "end}. Real ground spreads that over some metres.",
       "A [[line]] across it gives its size."},
      {"surface-layer",
       "The top {thickness:2} has almost no effective stress, and is taken to compress as the soil just below it "
       "does."},
      {"creep-hypothesis",
       "Creep follows Hypothesis {hypothesis|A|B}. The curve and σ'p that are given are read as those "
       "{is_end_of_primary|at the reference time|at the end of primary consolidation}."},
      {"creep-counted-twice", "A 24-hour curve already includes creep, which Hypothesis A would count twice.",
       "For such a curve, give the soil's test_height."},
      {"hypothesis-derived",
       "The curve and σ'p that are given are read as those {is_end_of_primary|at the reference time|at the end of "
       "primary consolidation}, so Hypothesis {is_end_of_primary|A|B} is derived."},
      {"curve-shift",
       "A specimen {test_height~} high, drained at both faces, ends primary consolidation after about {primary_time~}. "
       "The creep between then and the reference time of {reference_time~} separates the two curves: at equal strain, "
       "the end-of-primary curve lies at {ratio~} times the stress. A uses that curve and B the other, so the two "
       "agree in that test."},

      // A run beside the readings of a site.
      {"readings-of-incomplete-run", "The readings are not compared with a run that is incomplete."},
      {"readings-after-run", "The case ends on {end}, and later readings ({count}) are not compared.",
       "Lengthen its last stage."},
      {"no-reading-in-run", "No reading falls after the start of the run and before its end, so none is compared."},
      {"gauges-not-solved", "The solve at the places of the gauges did not finish, so no reading is compared."},
      {"gauge-set-late",
       "\"{gauge}\" reads about zero on {date}, and is taken to have been set then. The {settlement:4} computed by "
       "then is added to its readings."},
      {"gauge-below-ground", "\"{gauge}\" is below the case's ground, which is {depth:4} deep.",
       R"(Check both, or leave it out with ⟦--column "unused={gauge}"⟧.)"},
      {"gauge-off-wide-fill", "\"{gauge}\" is off the centre line, but all the loads of the case are wide.",
       R"(Check both, or leave it out with ⟦--column "unused={gauge}"⟧.)"},
      {"buried-gauge-at-point",
       "\"{gauge}\" is named after a point, but buried gauges are solved only on the main vertical.",
       R"(Move that there with output.centre, or leave the gauge out with ⟦--column "unused={gauge}"⟧.)"},
      {"governing-plate",
       "The settlements, the residual and the chance are those of \"{gauge}\", which has the most settlement still to "
       "come by the case as given.",
       R"(To forecast another, leave this one out with ⟦--column "unused={gauge}"⟧.)"},
      {"gauges-at-points", "{gauges} {gauges?is|are} taken to stand at the {gauges?point|points} of the same name."},
      {"plates-at-main-vertical",
       "{gauges} {gauges?is|are} taken to stand on the main vertical, at x = {x:9}, y = {y:9}.",
       R"(To put a plate elsewhere, add a point with its name to output.points, as in ["20 m", "5 m", "SP1"].)"},
      {"gauge-not-compared", "{cause} It is not compared."},
      {"fill-disagrees",
       "The fill in the readings disagrees with the case at {count} of {times} times. On {date} it is {measured}, "
       "where the case has {computed}. The case's is used.",
       "Correct its stages, or the date of ⟦--start⟧."},

      // The files of results.
      {"identity-given-to-all", "⟦--{option}⟧ is given to all {tests} tests, though the file tells them apart by it.",
       "Choose one with ⟦--test⟧."},
      {"files-kept",
       "{names} {names?was|were} in the way of the results, and {names?is|are} kept as {kept}. {names?It is|They are} "
       "yours, or edited, or from an earlier release."},
  });
  return messages;
}

}  // namespace oedo
