#include "solver/capabilities.hpp"

#include <gmock/gmock.h>

#include <map>
#include <regex>

#include "support/cases.hpp"
#include "text/errors.hpp"

namespace oedo::test {
namespace {

const std::string in_cell = specimen + clay + load("120 kPa", "1 h");
const std::string in_field = R"(ground = { drainage = "top", initial_stress = "20 kPa" }
stage = [{ stress = "hold", ramp = "1 d", duration = "2 d" }]
[[layer]]
thickness = "2 m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "0.1 1/MPa"
permeability = { law = "constant", kv = "1e-8 m/s" }
[[layer]]
thickness = "2 m"
unit_weight = "16 kN/m3"
model = "linear"
mv = "0.1 1/MPa"
permeability = { law = "constant", kv = "1e-8 m/s" }
)";

const Settings central{"drain.diameter=10 mm"};
const Settings free_strain = central + Settings{"drain.strain=free"};
const Settings field_drains{"ground.diameter=1 m", "drain.diameter=60 mm"};
const Settings wide_fill{"fill.unit_weight=19 kN/m3", "stage.1.stress=", "stage.1.fill=1 m"};
const Settings round_fill = wide_fill + Settings{"fill.base_radius=5 m", "fill.side_slope=2"};

/// For each capability, a case that needs it and as little else as it can.
const std::map<std::string_view, std::pair<std::string, Settings>> samples{
    {"a model other than linear, isotache or abc", {in_cell, log_linear}},
    {"Hypothesis A", {in_cell, {"soil.hypothesis=A"}}},
    {"a curve that is derived from the other one (curve_at)", {in_cell, {"soil.curve_at=end-of-primary"}}},
    {"the law constant-cv", {in_cell, {"soil.permeability={ law = 'constant-cv', cv = '1 m2/yr' }"}}},
    {"a number that varies within a layer",
     {in_field, {"layer.1.mv=['0.1 1/MPa', '0.2 1/MPa']", "stage.1.stress=30 kPa"}}},
    {"until.overall_consolidation or until.consolidation_by_settlement",
     {in_field, {"stage.1.stress=30 kPa", "stage.1.until.overall_consolidation=50 %"}}},
    {"apparatus.cap, apparatus.platens or ground.base", {in_cell, {"apparatus.platens=rough"}}},
    {"apparatus.wall_friction", {in_cell, {"apparatus.wall_friction=0.1"}}},
    {"apparatus.wall_friction in free strain", {in_cell, free_strain + Settings{"apparatus.wall_friction=0.1"}}},
    {"a floating ring", {in_cell, {"apparatus.wall_friction=0.1", "apparatus.ring=floating"}}},
    {"a drain in equal strain", {in_cell, central + Settings{"drain.strain=equal"}}},
    {"free strain and an open face", {in_cell, free_strain}},
    {"free strain and soil or a drain that varies with depth",
     {in_field, field_drains + Settings{"drain.strain=free", "ground.drainage=none", "stage.1.stress=30 kPa"}}},
    {"drain.discharge_capacity", {in_cell, central + Settings{"drain.discharge_capacity=1 m3/yr"}}},
    {"drain.installed", {in_field, field_drains + Settings{"drain.installed=1 d"}}},
    {"a vacuum in a drain that reaches an open base and has no discharge_capacity",
     {in_cell, central + Settings{"specimen.drainage=both", "stage.1.vacuum=20 kPa"}}},
    {"stage.base_pressure or stage.pressure_ratio", {in_cell, {"stage.1.stress=", "stage.1.base_pressure=5 kPa"}}},
    {"[[load]]", {in_field, {"load=[{ name = 'a', radius = '3 m' }]", "stage.1.loads.a=10 kPa"}}},
    {"[[borehole]]",
     {in_field,
      {"layer.1.thickness=", "layer.2.thickness=",
       "borehole=[{ position = ['1 m', '0 m'], bottoms = { 1 = '2 m', 2 = '3 m' } }]"}}},
    {"stage.excavation", {in_field, {"stage.1.excavation=1 m", "stage.1.flooded=true"}}},
    {"ground.influence_depth or ground.influence_ratio",
     {in_field, round_fill + Settings{"ground.influence_depth=3 m"}}},
    {"drain.top or drain.vacuum_at_tip", {in_field, field_drains + Settings{"drain.top=1 m"}}},
    {"drain.zone", {in_field, field_drains + Settings{"drain.zone.radius=5 m"}}},
    {"output.centre, output.points, output.grid or [[line]]",
     {in_field, round_fill + Settings{"output.points=[['1 m', '1 m']]"}}},
    {"[fill] or submerging", {in_field, wide_fill}},
    {"a drained layer", {in_field, {"layer.2.drained=true", "stage.1.stress=30 kPa"}}},
    {"stage.level", {in_field, wide_fill + Settings{"stage.1.fill=", "stage.1.level=1 m"}}},
    {"stage.water_table", {in_field, {"stage.1.water_table=1 m"}}},
    {"a layer's head, or stage.heads", {in_field, {"layer.2.drained=true", "layer.2.head=1 m"}}},
    {"stage.deposit",
     {in_field, {"ground.initial_stress=0 kPa", "layer.1.slurry=true", "stage.1.stress=", "stage.1.deposit=2 m"}}},
    {"ground that is not at rest (slurry, excess_pressure or an OCR below 1)",
     {in_field, {"layer.2.excess_pressure=5 kPa"}}},
    {"submerging", {in_field, wide_fill + Settings{"fill.submerging=true"}}},
    {"a long fill (fill.base_width)", {in_field, wide_fill + Settings{"fill.base_width=10 m", "fill.side_slope=2"}}},
    {"a fill.spread other than boussinesq", {in_field, round_fill + Settings{"fill.spread=buisman"}}},
    {"a [drain] under a fill of finite size",
     {in_field, round_fill + Settings{"drain.diameter=60 mm", "drain.spacing=1 m", "drain.pattern=square"}}},
    {"ground.diameter under a fill of finite size", {in_field, round_fill + Settings{"ground.diameter=50 m"}}},
    {"stage.vacuum under a fill of finite size", {in_field, round_fill + Settings{"stage.1.vacuum=20 kPa"}}}};

Settings on_engine(const Settings& settings, Engine engine) {
  return settings + Settings{"solver.tolerance=5e-2", "solver.engine=" + std::string(name_of(engine))};
}

TEST(Capabilities, EachThatIsOfferedRuns) {
  EXPECT_EQ(samples.size(), capabilities().size());
  for (const Capability& capability : capabilities()) {
    const auto& [text, settings] = samples.at(capability.name);
    for (const Engine engine : engines) {
      if (!capability.offered.at(static_cast<std::size_t>(engine))) continue;
      SCOPED_TRACE(std::string(capability.name) + " on " + std::string(name_of(engine)));
      const Problem problem = parse(text, on_engine(settings, engine)).problem;
      EXPECT_TRUE(capability.is_needed(problem));
      if (engine != Engine::column && OEDO_HAS_AXISYMMETRIC == 0) continue;
      const Solution solution = solve(problem);
      EXPECT_FALSE(solution.failure);
      EXPECT_TRUE(std::isfinite(last(solution).settlement));
    }
  }
}

TEST(Capabilities, EachThatIsNotOfferedIsRefusedWithAdviceThatWorks) {
  const std::regex advice(R"((\w+\.\w+) = ("\w+"))");
  for (const Capability& capability : capabilities()) {
    const auto& [text, settings] = samples.at(capability.name);
    for (const Engine engine : engines) {
      if (capability.offered.at(static_cast<std::size_t>(engine))) continue;
      SCOPED_TRACE(std::string(capability.name) + " on " + std::string(name_of(engine)));
      Settings advised = on_engine(settings, engine);
      std::string said;
      try {
        parse(text, advised);
      } catch (const InputError& error) {
        said = error.what();
      }
      ASSERT_THAT(said, ::testing::HasSubstr("cannot solve a case with"));
      for (std::sregex_iterator one(said.begin(), said.end(), advice); one != std::sregex_iterator(); ++one)
        advised.push_back(one->str(1) + "=" + one->str(2));
      EXPECT_NO_THROW(parse(text, advised)) << said;
    }
  }
}

TEST(Capabilities, ACaseThatNoEngineCanSolveGetsNoneAdvised) {
  Problem problem = parse(in_cell, log_linear).problem;
  problem.faces.are_stated = true;
  EXPECT_FALSE(able_engine(problem));
}

}  // namespace
}  // namespace oedo::test
