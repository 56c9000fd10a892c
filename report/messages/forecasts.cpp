#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

Messages forecast_messages() {
  static constexpr auto messages = std::to_array<Message>({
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
       "There are too few readings since the last lift or other change of load, on {lift}: {readings} up to {until}. "
       "The forecast depends on "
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
      {"fill-is-zero", "the fill is zero throughout.", "Choose its column with ⟦--column⟧, or give a case."},
      {"lifts-from-readings",
       "The readings give no fill. Lifts are assumed at the start and where the plate speeds up: {dates}.",
       "If you know them, add a column of fill, or give ⟦--last-lift⟧."},
      {"vacuum-alone", "The readings give a vacuum and no fill, so the vacuum is taken as the only load.",
       "If there is fill too, add its column."},
      {"model-misses-rate",
       "Since {date} the plate has settled {measured:2}, and the soil model {computed:2}. The forecast begins with the "
       "measured rate, and later follows the model.",
       "Check the loading, and trust the far future less than the bounds say."},
      {"plates-pooled",
       "One column of ground cannot fit these {count} plates: it misses one by {misfit:2} as a root mean square. The "
       "answer is for the first, and others may settle more.",
       "Add ⟦--each-plate⟧."},
      {"piezometers-sink",
       "A piezometer sinks with the soil, which raises its reading. {verdict|The readings fit best as already "
       "corrected for that|The readings fit best as not corrected for that, so the model includes it|The readings do "
       "not show whether they are corrected for that, so both are allowed}.",
       R"(If you know which, put "corrected" or "uncorrected" in the heading.)"},
      {"pressure-unsaid", R"("{gauge}" may be the total pore pressure or the excess, and is not used.)",
       R"(Give ⟦--column "total_pressure@{depth} m=NAME"⟧ or ⟦--column "pressure@{depth} m=NAME"⟧.)"},
      {"hydrostatic-taken-off",
       R"("{gauge}" is taken as the total pore pressure. The hydrostatic {pressure} at its first depth is taken off, and the model allows for the sinking of its tip.)"},
      {"loading-not-used", "The measured vacuum or water level is not used: the case's own stages are.",
       "⟦oedo forecast⟧ uses it."},
      {"loading-as-measured",
       "The {what|fill|vacuum|water table} is as measured up to the last reading. It then keeps that value, apart from "
       "the changes that are still planned."},
      {"fill-off-plan",
       "The fill is {measured} thick at the last reading, where the case has {planned}. The difference is taken to "
       "stay.",
       "If more is to come, give ⟦--lift⟧."},
      {"vacuum-taken-to-return",
       "The last vacuum is only {measured}, but the case has the pumps running. They are assumed to give {usual} again "
       "from the next day.",
       "If they have been stopped for good, end the vacuum in the case."},
      {"load-has-just-fallen",
       "The {is_vacuum|fill|vacuum} falls from {from} to {to} within the last readings, and is assumed to stay so. The "
       "readings do not yet show the effect.",
       "{is_vacuum|Check those cells|If a pump has failed and will run again, give a case with the planned vacuum}."},
      {"no-load-after-vacuum", "No load is assumed to follow the vacuum. A road or a building would settle more.",
       "Give a case that has the later load."},
      {"plate-not-read-lately", "It was last read on {date}, and other plates on {latest}."},
      {"works-delayed", "The works at this plate are {delay} later than in the case, and so are its later stages."},
      {"unloading-overdue",
       "The unloading that was planned for {date} has not been measured, so it is taken to come now."},
      {"plate-at-coordinates", "The plate stands at its coordinates in the plan of the case."},
      {"soft-ground-not-allowed", "the case does not allow this depth of soft ground.", "Check it, and its unit."},
      {"plate-left-out", "There is no forecast: {cause}", "{remedy}"},
      {"no-plate-to-forecast", "the readings have no plate.", "Leave out ⟦--each-plate⟧."},
  });
  return messages;
}

}  // namespace oedo
