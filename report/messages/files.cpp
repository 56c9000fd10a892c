#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About tables and other files of readings.
Messages file_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // Any table.
      {"encoding", "The file is not UTF-8, and is read as {encoding}.", "If letters look wrong, save it as UTF-8."},
      {"columns-unused", "{columns?This column is|These columns are} not used: {columns}.",
       "To use one, give its role with ⟦--column⟧."},
      {"unit-assumed", R"(The column "{column}" states no unit, so its unit is assumed to be {unit}.)",
       R"(If it is not, give ⟦--column "{option}:UNIT"⟧.)"},
      {"strain-unit-assumed",
       R"(The column "{column}" has no unit. From its size, its unit is assumed to be "{unit}".)",
       R"(If that is wrong, give ⟦--column "{option}:%"⟧ or ⟦--column "{option}:fraction"⟧.)"},
      {"unit-from-title", R"(The column "{column}" has the unit {unit}, as the file says outside its heading.)",
       R"(If that is wrong, give ⟦--column "{option}:UNIT"⟧.)"},
      {"changes-added-up", R"(The column "{column}" holds the change since the reading before, and is added up.)"},
      {"date-order", R"(The dates have a year of two digits, and "{cell}" is read as {date}.)",
       R"(If that is wrong, give ⟦--column "{option}:dmy"⟧, or :mdy or :ymd.)"},
      {"dates-as-numbers",
       R"(The column "{column}" is taken to hold dates, as )"
       "{count|the days of a spreadsheet|seconds since 1970|milliseconds since 1970|decimal years}."},
      {"clock-times", "The times are those of a clock, and less than a day is assumed to pass between two readings."},
      {"rows-of-remarks",
       "{count?Row|Rows} {rows}{more||, among others,} {count?is|are} left out, as {count?a remark|remarks}.",
       "Correct any that is a reading."},
      {"rows-of-totals",
       "{count?Row|Rows} {rows}{more||, among others,} {count?is|are} left out, as totals or averages."},
      {"table-ends", "The table ends at row {last}, before the file does: the numbers from row {next} on are not read.",
       "If they are readings, remove the words above or among them, or give them a header like the first."},
      {"one-sheet-read", R"(Only the sheet "{sheet}" is read, and not {others}.)"},

      // Laboratory logs.
      {"unreadable", "{reason}"},
      {"unreadable-across", "its readings run across, so a row here is a column of the file: {cause}"},
      {"cells-with-errors",
       R"(The column "{column}" has an error, such as {cell}, in {count?row|rows} {rows}{more||, among others}. )"
       "{count?That reading is|Those readings are} left out."},
      {"short-ton", "The ton in {unit} is taken as the short ton of 2000 lb, so that 1 ton/ft2 is 95.76 kPa.",
       R"(For the long ton, give ⟦--column "{option}:107.25 kPa"⟧.)"},
      {"target-stress",
       R"(No stress was measured, so the frame is assumed to have reached that of the column "{column}".)"},
      {"load-carried-down", R"(Where the column "{column}" is blank, the load is that of the row above.)"},
      {"readings-across", "The readings run across the rows, so a row in a message is a column of the file."},
      {"grid", "The readings are a grid of loads and times, so a row in a message counts them load by load."},
      {"grid-unit-assumed", "The grid is assumed to hold settlements in mm.",
       R"m(If it does not, put a title such as "Dial (0.01 mm)" above it.)m"},
      {"grid-ends", "The grid ends before row {row}, and the rest is not read."},
      {"sheets-without-readings", "No table of readings was found on the {sheets?sheet|sheets} {sheets}."},
      {"hidden-sheets-skipped", "Hidden sheets are skipped: {sheets}.", "Unhide one to have it read."},
      {"hidden-sheets-read", "No visible sheet has readings, so the hidden ones are read: {sheets}."},
      {"sheets-joined",
       R"(The {count} sheets from "{first}" to "{last}" are taken as the load steps of one test, in that order.)",
       R"(If they are separate specimens, name them so, as in "Specimen 1".)"},
      {"tables-joined",
       "{count} sets of readings are taken as the load steps of one test, in the order in which they stand.",
       R"(If they are separate specimens, name them in a column "Sample".)"},
      {"steps-not-joined", "The step before these could not be read, so they stand apart from the earlier steps.",
       "Correct it to join them."},
      {"stresses-from-titles",
       "The stresses of the steps are taken from their titles: {first:4} for the first, and {last:4} for the last."},
      {"stresses-from-summary",
       "The stresses of the steps are taken, in order, from the table at row {row}, which has a row for each step."},
      {"void-ratio-from-summary",
       "The initial void ratio, {void_ratio:4}, is calculated from the void ratios of that table.",
       "If it is known, give ⟦--void-ratio⟧."},
      {"simulated-readings", "These readings are simulated. The specimen is taken from {source}."},

      // AGS and BRO.
      {"ags-3-units", "CONS has no <UNITS> row, so the units are taken to be those of AGS 3: kN/m2 and mm."},
      {"ags-short-ton", "The ton in {unit} is taken as the short ton of 2000 lb, so that 1 ton/ft2 is 95.76 kPa.",
       R"(For the long ton, write "107.25 kPa" as the unit of CONS_INCF.)"},
      {"ags-order-of-file",
       "CONS_INCN does not simply count the increments, so they are taken in the order of the file."},
      {"ags-specimens-joined",
       "Each increment has its own SPEC_REF, but each continues the one before, so they are taken as one test."},
      {"ags-starts-from-swelling", "The first increment starts from the swelling pressure, {stress:4}.",
       "If it does not, give ⟦--initial-stress⟧."},
      {"ags-starts-from-zero", "The first increment starts from no stress.",
       "If it does not, give ⟦--initial-stress⟧."},
      {"ags-void-ratio-from-densities",
       "There is no initial void ratio, so it is taken as {void_ratio} from CONG_PDEN and CONG_DDEN.",
       "If it is known, give ⟦--void-ratio⟧."},
      {"ags-no-initial-void-ratio",
       "There is no initial void ratio, so the curve starts at the end of the first increment.",
       "If it is known, give ⟦--void-ratio⟧."},
      {"ags-strains-from-mv", "The increments have no void ratios, so their strains are added up from CONS_INMV."},
      {"ags-radial-drainage", "ESCG_DRAG says that the drainage was radial, so the laboratory's cv is taken to be ch."},
      {"ags-groups-unread", "The file's other laboratory tests, in {groups}, are not read."},
      {"bro-irregular-result", "The laboratory marks this result as irregular.", "Look at the curve of each step."},
      {"bro-irregular-performance", "The laboratory reports that the test did not run as it should: {codes}."},
      {"bro-frame-not-subtracted",
       "The laboratory did not subtract the deflection of the apparatus, so Cr and mv may be too high.",
       "If it is known, give ⟦--frame-deflection⟧."},
      {"bro-height", "The specimen is assumed to be 20 mm high, as BRO prescribes for load steps.",
       "If it is not, give ⟦--height⟧."},
      {"bro-empty-step",
       "The file's step {step}, at {stress:4}, has no readings{swelled|| because the specimen swelled}, and is not "
       "counted. "
       "{is_first|Any next step is taken to start from the one before it|The next step starts from its stress}."},
      {"bro-crs-untried",
       "The reader of BRO's CRS tests follows the register's catalogue, and is untried on a real test.",
       "Check the results."},
      {"bro-mean-pressure",
       "BRO's stress is effective, and its pore pressure is taken as the mean in the specimen. The pressure at the "
       "base "
       "is 1.5 times the mean, and the total stress is the effective stress plus the mean."},
      {"bro-no-pressure", "Steps that give no pore pressure, as in relaxation, are taken to have none."},
      {"bro-strain-falls", "The strain falls under load, against the rule of BRO, and a fall is taken as compression."},

      // The readings of a site.
      {"columns-by-order", "No heading says what they hold, so columns are given roles by their order: {columns}.",
       "If that is wrong, give ⟦--column⟧."},
      {"rows-of-titles",
       "The numbers above the header, in {count?row|rows} {rows}{more||, among others}, are not read."},
      {"other-table", "The numbers from row {row} on are under another header, and are not read.",
       "If they are readings, put them into the table that begins at row {main}."},
      {"start-at-first-date", "The works are assumed to have begun at the first date, {date}.",
       "If they did not, give ⟦--start DATE⟧."},
      {"blank-readings", "A reading is blank in {count?row|rows} {rows}{more||, among others}."},
      {"words-for-readings",
       R"(Words such as "{cell}" are taken as no reading, in {count?row|rows} {rows}{more||, among others}.)"},
      {"zeros-left-out", R"(In "{column}", {count} zeros in a row follow a settlement, and are taken as no reading.)"},
      {"rows-without-time", "Readings with no time are left out, in {count?row|rows} {rows}{more||, among others}."},
      {"rows-before-start",
       "Readings from before the start of the works are left out, in {count?row|rows} {rows}{more||, among others}.",
       "Check ⟦--start⟧."},
      {"newest-first", "The newest reading stands first, so the readings are put in order of time."},
      {"rows-out-of-order",
       "The time is earlier than that of the row above in {count?row|rows} {rows}{more||, among others}. The readings "
       "are put in order of time.",
       "Check those times."},
      {"times-repeated",
       "A time is repeated in {count?row|rows} {rows}{more||, among others}. The last row for each time is used."},
      {"read-as-levels",
       "{columns} {columns?is taken to be a level|are taken to be levels}, and settlement is the fall from the first "
       "reading."},
      {"settlement-is-negative", "{columns} {columns?is|are} taken to give settlement as negative."},
      {"may-be-a-level", R"("{column}" begins at {first}, which is taken as settlement before the first reading.)",
       R"(If it is a level, give ⟦--column "level={key}"⟧.)"},
      {"gauges-without-readings", "{columns} {columns?has no readings, and is|have no readings, and are} left out."},
      {"plates-on-centre-line", "All {count} plates are assumed to stand on the centre line.",
       "For one that does not, give ⟦--column offset@DISTANCE=NAME⟧."},
      {"gauges-at-depth",
       "{columns} {columns?is|are} assumed to be on the centre line, at that depth below the original ground."},
      {"pressure-is-excess",
       "{columns} {columns?is|are} taken to be excess pore pressure, over that before the works."},

      // The cases of a sweep.
      {"columns-not-keys",
       "{columns?This column is no key of a case, and is|These columns are no keys of a case, and are} only copied to "
       "sweep.csv: {columns}."},
      {"cases-short-ton", "The ton in {unit} is taken as the short ton of 2000 lb, so that 1 ton/ft2 is 95.76 kPa."},
  });
  return messages;
}

}  // namespace oedo
