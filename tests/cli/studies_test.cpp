#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/program.hpp"

namespace oedo::test {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

const std::string no_creep = " --set soil.model=log-linear --set soil.Calpha=";

class Studies : public Program {
 protected:
  Studies() { shell("for name in crs crs-radial creep terzaghi embankment; do oedo example $name > $name.toml; done"); }

  json summary_of(const std::string& arguments) const {
    const Result result = shell("oedo " + arguments + " -o out");
    EXPECT_EQ(result.status, 0) << arguments << result.err;
    return json::parse(read("out/summary.json"));
  }
  static double ratio(const json& value, double expected) { return value.get<double>() / expected; }
};

// These rates, and the table of thickness below, are from the independent solver of benchmarks/verification/reference.
TEST_F(Studies, TheWindowOfRatesIsThatOfAnotherSolver) {
  const std::string references = "select-rate " OEDO_SOURCE "/benchmarks/verification/reference/";
  const json vertical = summary_of(references + "crs-vertical.toml --to '800 kPa'");
  EXPECT_NEAR(ratio(vertical["criteria"]["astm_d4186"]["min_per_s"], 1.539e-6), 1, 0.01);
  EXPECT_NEAR(ratio(vertical["criteria"]["astm_d4186"]["max_per_s"], 8.477e-6), 1, 0.01);
  const json radial = summary_of(references + "crs-radial.toml --to '500 kPa'");
  EXPECT_NEAR(ratio(radial["criteria"]["astm_d4186"]["min_per_s"], 3.433e-7), 1, 0.01);
  EXPECT_NEAR(ratio(radial["criteria"]["astm_d4186"]["max_per_s"], 2.128e-6), 1, 0.01);
}

TEST_F(Studies, WithoutCreepTheErrorsVanishWithTheRate) {
  const json rates = summary_of("select-rate crs.toml" + no_creep)["rates"];
  for (const char* theory : {"linear", "nonlinear"}) {
    for (const auto& error : rates[0]["errors"][theory].items())
      EXPECT_NEAR(error.value().get<double>(), 0, 1e-3) << error.key();
  }
  EXPECT_LT(rates[5]["errors"]["linear"]["k"].get<double>(), -0.02);
  for (const json& rate : rates) EXPECT_NEAR(rate["rate_effect"].get<double>(), 0, 1e-3);
}

TEST_F(Studies, WithCreepTheYieldStressFollowsTheIsotaches) {
  const json summary = summary_of("select-rate crs.toml");
  const json& rates = summary["rates"];
  // Along the recompression line, stress goes as rate^(Calpha / (Cc - Cr)).
  EXPECT_NEAR(rates[6]["true_preconsolidation_kPa"].get<double>() / rates[0]["true_preconsolidation_kPa"].get<double>(),
              std::pow(1000, 0.048 / 1.08), 0.03);
  // A day into a step the creep rate is Calpha / (ln 10 day), and in a CRS test creep is (Cc - Cr) / Cc of the whole.
  EXPECT_NEAR(ratio(summary["matches_24_hour_per_s"], 0.048 / (std::log(10) * 86400 * 3.5) * 1.2 / 1.08), 1, 0.25);
}

TEST_F(Studies, ACoarseTransducerConflictsWithTheStandard) {
  const json summary = summary_of("select-rate crs.toml --resolution '2 kPa'");
  EXPECT_TRUE(summary["recommended_per_s"].is_null());
  EXPECT_THAT(summary["answer"].get<std::string>(), HasSubstr("conflict"));
}

TEST_F(Studies, OnlyUnderBDoesTheStrainGrowWithThickness) {
  summary_of("hypotheses creep.toml --heights '20 mm,200 mm,2 m,10 m'");
  auto rows = read_csv("out/hypotheses.csv");
  const std::array times{2236.0, 2.711e5, 3.234e7, 9.097e8};
  const std::array strains{0.07338, 0.09815, 0.12291, 0.14020};
  ASSERT_EQ(rows["eop_strain"].size(), 8);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_NEAR(rows["eop_strain"][2 * i] / strains[0], 1, 0.005);
    EXPECT_NEAR(rows["eop_strain"][2 * i + 1] / strains[i], 1, 0.005);
    EXPECT_NEAR(rows["eop_time_s"][2 * i + 1] / times[i], 1, 0.02);
  }
}

TEST_F(Studies, HypothesisAIsTheEndOfPrimaryModelWithItsLineMoved) {
  const json summary = summary_of("hypotheses creep.toml --heights '20 mm' --at '1 yr'");
  const std::string year = " --set 'stage.1.duration=1 yr'";
  const std::string ocr = std::to_string(1.5 * summary["virgin_line_shifts"][0].get<double>());
  summary_of("run creep.toml --set soil.model=end-of-primary --set soil.OCR=" + ocr + year);
  EXPECT_NEAR(ratio(summary["forecasts"][0]["settlement_A_m"], read_csv("out/history.csv")["settlement_m"].back()), 1,
              3e-4);
  summary_of("run creep.toml" + year);
  EXPECT_NEAR(ratio(summary["forecasts"][0]["settlement_B_m"], read_csv("out/history.csv")["settlement_m"].back()), 1,
              3e-4);
}

TEST_F(Studies, AMeasuredCurveIsTestedPastItsOwnYield) {
  const json rates = summary_of(
      R"(hypotheses creep.toml --heights '20 mm' --set 'specimen.initial_stress=10 kPa' --set 'soil={model="table",Cr=0.1,)"
      R"(Calpha_over_Cc=0.04,curve=[["10 kPa",2.5],["80 kPa",2.41],["100 kPa",2.4],["125 kPa",2.3],["2000 kPa",1.1]],)"
      R"(permeability={law="constant",kv="1e-9 m/s"}}')")["crs"];
  EXPECT_NEAR(ratio(rates[1]["preconsolidation_B_kPa"], 100), 1, 0.15);
  EXPECT_GT(rates[2]["preconsolidation_B_kPa"], rates[1]["preconsolidation_B_kPa"]);
}

const std::string linear_sweep =
    "sweep terzaghi.toml --set solver.kinematics=small --set 'specimen.height=20 mm' --set "
    "'specimen.initial_stress=100 kPa' --set 'soil.mv=1 1/MPa' --set 'stage=[{stress=\"200 kPa\",duration=\"1 yr\"}]'";

TEST_F(Studies, AGridGivesEachCaseItsRowAndAFailureItsReason) {
  summary_of(linear_sweep + " --vary 'stage.1.stress=200 kPa..0.4 MPa:2' --vary 'soil.mv=1e-4 1/kPa,-1 1/kPa,1 1/kPa'");
  const std::vector<std::string> lines = split(read("out/sweep.csv"), '\n');
  EXPECT_THAT(lines.at(2), HasSubstr(",'-1 1/kPa,invalid,"));
  EXPECT_THAT(lines.at(3), HasSubstr("void ratio reached zero"));
  auto rows = read_csv("out/sweep.csv");
  EXPECT_NEAR(rows["settlement_m"][0], 1e-4 * 100 * 0.02, 1e-7);
  EXPECT_NEAR(rows["settlement_m"][3], 1e-4 * 300 * 0.02, 1e-7);

  write("cases.csv", "soil.mv (1/MPa);stage.1.stress\n0,1;300 kPa\n");
  summary_of(linear_sweep + " --cases cases.csv");
  EXPECT_NEAR(read_csv("out/sweep.csv")["settlement_m"].at(0), 1e-4 * 200 * 0.02, 1e-7);
}

TEST_F(Studies, AHypercubeGivesThePercentilesOfItsRangeOnAnyNumberOfThreads) {
  const std::string command = linear_sweep + " --samples 200 --vary 'stage.1.stress=100 kPa..200 kPa'";
  const json settlement = summary_of(command + " --jobs 1")["percentiles"]["settlement_m"];
  for (const int percent : {5, 50, 95})
    EXPECT_NEAR(settlement["p" + std::to_string(percent)].get<double>(), 2e-5 * percent, 2e-5);
  const auto alone = snapshot("out");
  summary_of(command + " --jobs 3");
  EXPECT_TRUE(snapshot("out") == alone);
}

TEST_F(Studies, AStoppedSweepResumes) {
  const std::string command = "oedo sweep creep.toml --jobs 1 --vary soil.Cc=0.8..1.2:1000 -o ";
  ASSERT_EQ(shell(command + "whole").status, 0);
  for (const std::string signal : {"TERM", "KILL"}) {
    shell(fmt::format("{0}{1} & until grep -qs end {1}/sweep-journal*; do sleep 0.01; done; kill -{1} $!; wait",
                      command, signal));
    if (signal == "TERM") {
      EXPECT_THAT(read("TERM/sweep.csv"), ::testing::AllOf(HasSubstr(",ok,"), HasSubstr(",not run,")));
    }
    EXPECT_THAT(shell("oedo sweep creep.toml --vary soil.Cc=1,2 -o " + signal).err, HasSubstr("unfinished sweep"));
    EXPECT_THAT(shell(command + signal).err, HasSubstr("Resuming"));
    EXPECT_TRUE(snapshot(signal) == snapshot("whole"));
  }
}

TEST_F(Studies, RanksShareASweepOnEitherEngine) {
  if (OEDO_HAS_AXISYMMETRIC == 0) GTEST_SKIP() << "MPI comes with the axisymmetric engine, which is not built.";
  const std::string command =
      "oedo sweep creep.toml --vary solver.engine=column,axisymmetric --vary soil.Cc=0.8,1,1.2 -o ";
  ASSERT_EQ(shell(command + "one").status, 0);
  const Result result = shell(two_ranks + command + "two");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, HasSubstr("6 of 6 cases ran"));
  EXPECT_EQ(read("two/sweep.csv"), read("one/sweep.csv"));
}

TEST_F(Studies, BadRequestsAreRefusedBeforeAnythingIsWritten) {
  for (const auto& [arguments, remedy] : std::vector<std::pair<std::string, std::string>>{
           {"sweep creep.toml --vary soil.Cx=1,2", "unknown key"},
           {"sweep creep.toml --vary title=a,b", "cannot be varied"},
           {"sweep creep.toml --vary soil.Cc=1..1:5", "empty"},
           {"sweep creep.toml --vary soil.Cc=1..2:1e12", "whole number"},
           {"sweep creep.toml --vary soil.Cc=1..2:9999 --vary soil.OCR=1..2:9999", "more than"},
           {"sweep creep.toml --vary 'stage.1.stress=1 kPa..2 mm:3'", "unit on both ends"},
           {"select-rate crs.toml --to '900 MPa'", "cannot be reached"},
           {"select-rate crs.toml --to '5 kPa'", "Raise --to"},
           {"select-rate embankment.toml", "[specimen]"},
           {"hypotheses terzaghi.toml", "does not creep"},
           {"hypotheses crs.toml", "last stage"},
           {"hypotheses creep.toml --heights 2", "no unit"}}) {
    const Result result = shell("oedo " + arguments + " -o out");
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(remedy));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  }
}

}  // namespace
}  // namespace oedo::test
