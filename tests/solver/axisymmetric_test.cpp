#include <gmock/gmock.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "solver/engine.hpp"
#include "support/cases.hpp"
#include "support/program.hpp"
#include "verification/reference_case.hpp"

namespace oedo::test {
namespace {

using ::testing::HasSubstr;
using verification::history_error;

/// scripts/test always builds the engine. Only a build by hand may lack it.
class Axisymmetric : public Program {
 protected:
  void SetUp() override {
    if (!OEDO_HAS_AXISYMMETRIC) GTEST_SKIP() << "configured with OEDO_AXISYMMETRIC off";
  }
};

const Settings elements{"solver.engine=axisymmetric"};
const std::string free_drain = "[drain]\ndiameter = '10 mm'\nstrain = 'free'\n";
const std::string some_times = "[output]\ntimes = ['20 s', '5 min', '1 h', '3 h']\n";

/// The error of the finite elements, taking the column engine's solution as exact.
double against_column(const std::string& text, const Settings& both, const Settings& only_elements = {}) {
  const Solution found = simulate(text, both + elements + only_elements);
  EXPECT_FALSE(found.failure);
  EXPECT_LT(found.water_balance_error, 1e-6);
  return history_error(found.history, simulate(text, both).history);
}

TEST_F(Axisymmetric, MeetsTheReferenceCasesWithBothDegrees) {
  for (const char* name : {"terzaghi", "creep-step", "incremental", "crs-vertical"}) {
    const verification::ReferenceCase reference = verification::reference_case(name);
    for (const char* degree : {"solver.degree=1", "solver.degree=2"}) {
      const Solution solution = simulate(reference.case_text, elements + Settings{degree});
      EXPECT_LT(reference.error(solution.history), 2e-4) << name << degree;
      EXPECT_LT(solution.water_balance_error, 1e-6) << name << degree;
    }
  }
}

TEST_F(Axisymmetric, AgreesWithTheColumnOnCreepingRadialFlow) {
  const std::string stages = load("250 kPa", "2 h") + stage("strain_rate = '1 %/h'; duration = '1 h'") + some_times;
  const Settings sealed{"specimen.drainage=none"};
  EXPECT_LT(against_column(specimen + clay + free_drain + stages, sealed), 2e-4);
  EXPECT_LT(against_column(specimen + clay + free_drain +
                               "smear_diameter = '25 mm'\nsmear_ratio = 3\nsmear_compressibility = 1.3\n" + stages,
                           sealed),
            2e-4);
  EXPECT_LT(against_column(specimen + clay + "[drain]\nposition = 'rim'\nstrain = 'free'\n" + stages, sealed), 2e-4);
}

TEST_F(Axisymmetric, ASofterSmearZoneSettlesMoreByItsShareOfTheArea) {
  const std::string text = specimen + linear_soil + free_drain +
                           "smear_diameter = '30 mm'\nsmear_compressibility = 1.5\n" + load("200 kPa", "10 d");
  const double share = (900.0 - 100) / (square(63.5) - 100);
  EXPECT_NEAR(last(simulate(text, {"solver.tolerance=1e-2"})).strain, 0.1 * (1 + 0.5 * share), 1e-5);
}

TEST_F(Axisymmetric, AgreesWithTheColumnOnLayersOfEveryLaw) {
  const std::string text = R"(
ground = { drainage = "both", initial_stress = "20 kPa", water_table = "0.5 m" }
stage = [{ stress = "90 kPa", vacuum = "0 kPa", ramp = "20 d", duration = "30 yr" }, { stress = "60 kPa", duration = "10 yr" }]
output = { times = ["10 d", "1 yr", "30 yr", "30.1 yr", "40 yr"], depths = "2.5 m" }
solver.tolerance = 5e-4
layer = [
  { thickness = "1 m", unit_weight = "18 kN/m3", model = "linear", mv = "0.3 1/MPa", permeability = { law = "constant", kv = "1e-8 m/s" } },
  { thickness = "1 m", unit_weight = "15 kN/m3", model = "end-of-primary", void_ratio = 2, OCR = 1.2, Cc = 0.8, Cr = 0.1, Calpha = 0.03, permeability = { law = "log", kv = "2e-9 m/s", Ck = 1 } },
  { thickness = "1 m", unit_weight = "11 kN/m3", model = "abc", void_ratio = 6, POP = "25 kPa", a = 0.03, b = 0.2, c = 0.008, permeability = { law = "power", kv = "1e-8 m/s", exponent = 5 } },
  { thickness = "1 m", specific_gravity = 2.7, model = "table", curve = [["20 kPa", 2], ["60 kPa", 1.9], ["300 kPa", 1.3]], Cr = 0.1, permeability = { law = "table", curve = [[1, "1e-9 m/s"], [2.1, "8e-9 m/s"]] } },
  { thickness = "1 m", unit_weight = "14 kN/m3", model = "gradual", void_ratio = 3, OCR = 1.5, a = 0.03, b = 0.15, c = 0.006, permeability = { law = "log", kv = "4e-9 m/s", Ck = 1.5 } },
  { thickness = "1 m", unit_weight = "16 kN/m3", model = "lower-limit", void_ratio = 1.5, OCR = 1.5, Cc = 0.5, Cr = 0.05, permeability = { law = "kozeny-carman", kv = "2e-9 m/s" } },
]
)";
  EXPECT_LT(against_column(text, {}), 1e-3);
  const PointValues found = last(simulate(text, elements)).probes[0];
  const PointValues column = last(simulate(text)).probes[0];
  EXPECT_NEAR(found.settlement, column.settlement, 1e-3 * column.settlement);
  EXPECT_NEAR(found.void_ratio, column.void_ratio, 2e-3);
}

TEST_F(Axisymmetric, AgreesWithTheColumnUnderEveryControl) {
  const std::string stages = stage("pressure_ratio = '10 %'; duration = '30 min'") +
                             stage("base_pressure = '20 kPa'; duration = '30 min'") +
                             stage("stress_rate = '30 kPa/h'; duration = '30 min'") +
                             stage("stress = 'hold'; vacuum = '40 kPa'; duration = '30 min'") +
                             stage("strain_rate = '-0.2 %/h'; duration = '1 h'");
  EXPECT_LT(against_column(specimen + clay + "[apparatus]\ncompliance = '0.2 mm/kN'\n" + stages + some_times, {}),
            2e-4);
}

// In steady CRS with no vertical flow, every depth gives the drain the same water, as under equal strain.
TEST_F(Axisymmetric, WellResistanceAndAPortMatchTheClosedForm) {
  const std::string text = specimen + linear_soil + free_drain + "discharge_capacity = '1e-12 m3/s'\n" +
                           stage("strain_rate = '1e-7 1/s'; duration = '1e6 s'");
  const Solution solution = simulate(
      text, {"specimen.drainage=none", "soil.permeability={ law = 'constant', kv = '1e-18 m/s', kh = '9.81e-10 m/s' }",
             "output={ times = '1e6 s', depths = '10 mm', radii = ['5 mm', '13 mm'] }"});
  const double in_drain = 1e-7 * pi * (square(0.03175) - square(0.005)) * 9.81 / 1e-12 * 0.01 * (0.02 - 0.005);
  EXPECT_NEAR(last(solution).probes[0].excess_pressure, in_drain, 1e-3);
  EXPECT_NEAR(last(solution).probes[1].excess_pressure, in_drain + 0.64966 * 0.68043 * 1e-7 * square(0.03175) / 1e-10,
              1e-3);
}

// With kh far above kv the pressure is level across the cell, zero beside the drain, and a parabola below its tip.
TEST_F(Axisymmetric, BelowAShortDrainTheSoilDrainsUpward) {
  const std::string text = specimen + linear_soil + free_drain + "length = '12 mm'\n" +
                           stage("strain_rate = '1e-6 1/s'; duration = '1e5 s'");
  const Solution solution = simulate(
      text, {"specimen.drainage=none", "soil.permeability.kh=1e-1 m/s", "output.times=1e5 s", "solver.tolerance=1e-3"});
  EXPECT_NEAR(last(solution).base_excess_pressure, 1e-3 * square(0.008) / (2 * 1e-7), 1e-3);
}

TEST_F(Axisymmetric, ALoadStepCausesNoOvershootAndNoFalseYield) {
  const std::string times = "[output]\ntimes = ['1e-5 s', '1e-3 s', '0.01 s', '0.1 s', '1 s', '10 s']\n";
  const std::string body = specimen + clay + free_drain + times;
  for (const char* degree : {"solver.degree=1", "solver.degree=2"}) {
    for (const double stress : {200.0, 50.0}) {
      // A coarse mesh of a normally consolidated soil, which would yield at the least rise of effective stress.
      const Problem problem =
          parse(body + load(std::to_string(stress) + " kPa", "10 s"), log_linear + Settings{degree}).problem;
      const Solution solution = solve(problem, {.fields = true, .fixed_cells = 4});
      ASSERT_GE(solution.fields.size(), 6);
      for (const Field& field : solution.fields) {
        for (const PointValues& point : field.points.all()) {
          ASSERT_THAT(point.excess_pressure / (stress - 100),
                      ::testing::AllOf(::testing::Ge(-1e-4), ::testing::Le(1 + 1e-4)))
              << degree;
          const double slope = stress > 100 ? 0.9 : 0.09;
          ASSERT_NEAR(point.void_ratio, 2 - slope * std::log10(point.effective_stress / 100), 2e-5) << degree;
        }
      }
    }
  }
}

TEST_F(Axisymmetric, StopsWhenTheVoidsAreGone) {
  const Solution solution =
      simulate(specimen + linear_soil + stage("strain_rate = '1e-7 1/s'; duration = '1 yr'"), elements);
  EXPECT_EQ(solution.failure.value().cause, Failure::Cause::void_ratio_zero);
  EXPECT_NEAR(solution.failure->time, 2.0 / 3 / 1e-7 - 4000.0 / 3, 5);
}

const std::string both_ways = specimen + clay + free_drain + load("200 kPa", "2 h") +
                              stage("strain_rate = '2 %/h'; duration = '1 h'") + some_times +
                              "radii = '13 mm'\n[solver]\ntolerance = 2e-3\n";

TEST_F(Axisymmetric, TwoRanksAndMultigridGiveTheHistoryOfOneRank) {
  write("cell.toml", both_ways);
  ASSERT_EQ(shell("oedo run cell.toml -o one").status, 0);
  EXPECT_EQ(nlohmann::json::parse(read("one/summary.json"))["solver"]["engine"], "axisymmetric");
  const Result shared = shell(two_ranks + "oedo run cell.toml -o two");
  ASSERT_EQ(shared.status, 0) << shared.err;
  EXPECT_EQ(shared.out.find("Results in"), shared.out.rfind("Results in"));
  EXPECT_EQ(snapshot("two").size(), 6);  // With the record of the files that oedo wrote.
  const Result multigrid =
      shell(two_ranks +
            "oedo run cell.toml -o hypre --set 'solver.petsc=-ksp_type gmres -pc_type hypre -ksp_converged_reason'");
  EXPECT_THAT(multigrid.out, HasSubstr("CONVERGED_RTOL"));

  for (const char* other : {"two", "hypre"}) {
    auto found = read_csv(std::string(other) + "/history.csv");
    for (const auto& [name, values] : read_csv("one/history.csv")) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        EXPECT_NEAR(found[name].at(i), values[i], 2e-5 * (name.ends_with("kPa") ? 200 : std::abs(values.back())))
            << other << name;
      }
    }
  }
}

TEST_F(Axisymmetric, CtrlCKeepsWhatWasComputed) {
  write("long.toml", both_ways);
  // It is interrupted once it has shown its progress, however fast the machine is.
  const Result result = shell(
      "oedo run long.toml --set solver.tolerance=1e-7 2>log & until grep -q unknowns log; do sleep 0.1; done; kill "
      "-INT $!; wait $!");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(read("log"), HasSubstr("interrupted"));
  EXPECT_EQ(nlohmann::json::parse(read("long/summary.json"))["status"], "incomplete");
  EXPECT_EQ(snapshot("long").size(), 6);  // With the record of the files that oedo wrote.
}

TEST_F(Axisymmetric, ABadPetscOptionIsBadInput) {
  write("cell.toml", both_ways);
  const Result result = shell("oedo run cell.toml --set 'solver.petsc=-pc_type nonsense'");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("nonsense"));
}

TEST_F(Program, ABuildWithoutTheModuleSaysHowToGetIt) {
  write("cell.toml", both_ways);
  const Result result = shell("cp '" OEDO_PROGRAM "' alone && ./alone run cell.toml");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("scripts/build --axisymmetric"));
  EXPECT_THAT(shell("./alone verify wissa").out, HasSubstr("1 of 1 checks passed"));
}

}  // namespace
}  // namespace oedo::test
