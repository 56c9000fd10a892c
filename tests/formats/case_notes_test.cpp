#include <gmock/gmock.h>

#include "report/messages/messages.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

const std::string one_clay = R"([[layer]]
thickness = "3 m"
unit_weight = "15 kN/m3"
model = "log-linear"
void_ratio = 2.0
OCR = 1.5
Cc = 0.9
Cr = 0.09
permeability = { law = "constant", kv = "1e-9 m/s" }
)";
const std::string three_clays = "ground = { drainage = 'top', initial_stress = '10 kPa' }\n" + one_clay + one_clay +
                                one_clay + load("35 kPa", "1 yr") + load("40 kPa", "1 yr");

const Settings drains{"ground.diameter=1 m", "drain.diameter=60 mm"};
const Settings vacuum = drains + Settings{"stage.1.vacuum=50 kPa", "stage.2.vacuum=50 kPa"};
const Settings filled{"fill.unit_weight=19 kN/m3", "stage.1.stress=", "stage.1.fill=2 m"};
const Settings two_lifts = filled + Settings{"stage.2.stress=", "stage.2.fill=3 m"};
const Settings table{"layer.2.model=table", "layer.2.void_ratio=", "layer.2.Cc=",
                     "layer.2.curve=[['10 kPa', 2], ['30 kPa', 1.97], ['400 kPa', 1]]"};

TEST(CaseNotes, EachHasItsCauseItsSeverityAndItsWords) {
  struct Cause {
    std::string_view code;
    Severity severity;
    Settings settings;
  };
  using enum Severity;
  EXPECT_THAT(parse(three_clays).notes, IsEmpty());
  EXPECT_THAT(parse(three_clays, table + Settings{"layer.2.OCR="}).notes, IsEmpty());
  for (const auto& [code, severity, settings] : std::vector<Cause>{
           {"unusual-value", warning, {"layer.1.unit_weight=30 kN/m3"}},
           {"unusual-creep-ratio", warning, {"layer.1.model=isotache", "layer.1.Calpha=0.2"}},
           {"wholly-elastic", warning, table + Settings{"layer.2.OCR=", "layer.2.Cr=1"}},
           {"recompression-counted-twice", warning, table},
           {"curve-extrapolated",
            warning,
            {"ground.initial_stress=0 kPa", "layer.1.model=table",
             "layer.1.void_ratio=", "layer.1.Cc=", "layer.1.OCR=", "layer.1.curve=[['10 kPa', 2], ['400 kPa', 1.5]]"}},
           {"cv-of-recompression",
            warning,
            {"layer.2.permeability={ law = 'constant', cv = '1 m2/yr', at_stress = '40 kPa' }"}},
           {"horizontal-permeability-unused", note, {"layer.2.permeability.kh=2e-9 m/s"}},
           {"sand-not-drained", warning, {"layer.2.permeability.kv=1e-5 m/s"}},
           {"ground-never-loaded", warning, {"stage.1.stress=hold", "stage.2.stress=hold"}},
           {"fill-floats", warning, two_lifts + Settings{"fill.unit_weight=5 kN/m3"}},
           {"fill-floats", note,
            two_lifts + Settings{"fill.unit_weight=5 kN/m3", "fill.saturated_unit_weight=8 kN/m3"}},
           {"fill-not-replaced", warning, two_lifts + Settings{"stage.2.fill=2 m", "stage.2.unit_weight=12 kN/m3"}},
           {"stress-beside-fill", note, filled},
           {"stress-beside-fill", warning, filled + Settings{"stage.2.stress=10 kPa"}},
           {"residual-includes-fill", warning, two_lifts + Settings{"output.residual_after=100 d"}},
           {"drain-never-installed", warning, drains + Settings{"drain.installed=3 yr"}},
           {"drain-ignores-head", warning, drains + Settings{"layer.2.drained=true", "layer.2.head=1 m"}},
           {"vacuum-stops", warning, two_lifts + vacuum + Settings{"stage.2.vacuum="}},
           {"vacuum-stops", note, two_lifts + vacuum + Settings{"stage.2.vacuum=", "stage.2.fill=1 m"}},
           {"vacuum-stops", note, two_lifts + vacuum + Settings{"stage.2.vacuum=", "stage.2.duration=30 yr"}},
           {"vacuum-at-open-base", warning, vacuum + Settings{"ground.drainage=both"}},
           {"vacuum-leaks", warning, vacuum + Settings{"ground.drainage=both", "drain.discharge_capacity=100 m3/yr"}},
           {"vacuum-in-drained-layer", warning, vacuum + Settings{"layer.2.drained=true"}},
           {"no-layer-settlements", note, {"solver.engine=axisymmetric", "layer.1.name=clay"}}}) {
    SCOPED_TRACE(code);
    const Notes notes = parse(three_clays, settings).notes;
    ASSERT_THAT(codes(notes), ElementsAre(code));
    EXPECT_EQ(notes.front().severity, severity);
    EXPECT_FALSE(word(notes.front()).empty());
  }
}

TEST(CaseNotes, ARemarkOnSeveralLayersIsOneNoteThatListsThem) {
  const Notes notes = parse(three_clays, {"layer.1.permeability.kh=2e-9 m/s", "layer.3.permeability.ch=2 m2/yr",
                                          "layer.1.Cc=16", "layer.3.Cc=17", "layer.2.unit_weight=30 kN/m3"})
                          .notes;
  ASSERT_THAT(codes(notes), ElementsAre("unusual-value", "unusual-value", "horizontal-permeability-unused"));
  EXPECT_EQ(notes[0].facts.back(), Fact("settings", std::vector<std::string>{"layer.1.Cc = 16", "layer.3.Cc = 17"}));
}

}  // namespace
}  // namespace oedo::test
