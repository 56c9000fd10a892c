#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "coverage/noisy_test.hpp"
#include "models/closed_forms/vertical.hpp"
#include "support/cases.hpp"
#include "support/program.hpp"

namespace oedo::test {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

const std::string vertical_log = OEDO_SOURCE "/benchmarks/verification/reference/crs-vertical.toml " OEDO_SOURCE
                                             "/tests/lab/data/synthetic-crs-vertical.csv";
const std::string radial_log = OEDO_SOURCE "/benchmarks/verification/reference/crs-radial.toml " OEDO_SOURCE
                                           "/tests/lab/data/synthetic-crs-radial.csv";
const std::string steps = stage("stress = ['200 kPa', '400 kPa', '800 kPa', '200 kPa']; duration = '24 h'");

class Fit : public Program {
 protected:
  json fit(const std::string& arguments, int status = 0) {
    said = shell("oedo fit -o out " + arguments);
    EXPECT_EQ(said.status, status) << arguments << said.err;
    return json::parse(read("out/summary.json"));
  }

  static double value(const json& summary, const std::string& key) { return summary["parameters"][key]["value"]; }

  void run(const std::string& name, const std::string& text, const std::string& settings = "") const {
    write(name + ".toml", text);
    ASSERT_EQ(shell("oedo run " + name + ".toml " + settings).status, 0);
  }

  /// Terzaghi's series for `linear_soil` under 100 kPa more, with a seating of 1 % and one wild reading.
  void write_terzaghi_step(double interval) const {
    std::string text = "Time (s),Settlement (mm)\n0,0\n";
    for (int i = 1; i * interval <= 8000; ++i) {
      const double settlement = 0.2 + 2 * closed_form::terzaghi_degree(i * interval / 4000) + (i == 5 ? 0.5 : 0);
      text += std::to_string(i * interval) + "," + std::to_string(settlement) + "\n";
    }
    write("step.csv", text);
    write("step.toml", specimen + linear_soil + load("200 kPa", "1 h"));
  }

  Result said{};
};

TEST_F(Fit, TheSyntheticVerticalLogGivesItsSoilFromFarOff) {
  for (const char* start : {" --set soil.Cc=2.4 --set soil.Calpha=0.024 --set soil.preconsolidation=35kPa --set "
                            "soil.permeability.kv=3e-9m/s",
                            " --set soil.Cc=0.6 --set soil.Calpha=0.096 --set soil.preconsolidation=140kPa --set "
                            "soil.Cr=0.24 --set soil.permeability.kv=7.5e-10m/s --set soil.permeability.Ck=0.6"}) {
    const json summary = fit(vertical_log + start);
    EXPECT_NEAR(value(summary, "soil.Cc") / 1.2, 1, 0.02);
    EXPECT_NEAR(value(summary, "soil.preconsolidation") / 70, 1, 0.05);
    EXPECT_NEAR(value(summary, "soil.permeability.kv") / 1.5e-9, 1, 0.05);
    EXPECT_NEAR(value(summary, "soil.Calpha") / 0.048, 1, 0.1);
    EXPECT_LT(summary["tests"][0]["relative_rms"].get<double>(), 1e-3);
  }
  // The fitted case repeats the test: 36 h at 1 %/h, a hold, and 10 h at -0.25 %/h.
  ASSERT_EQ(shell("oedo run out/fitted.toml -o again").status, 0);
  auto history = read_csv("again/history.csv");
  EXPECT_NEAR(history["strain"].back(), 0.335, 1e-4);
  EXPECT_NEAR(history["total_stress_kPa"].back(), read_csv("out/fit.csv")["measured_stress_kPa"].back(), 1);
}

TEST_F(Fit, OneRateTradesCreepOffAgainstPreconsolidation) {
  const std::string arguments =
      radial_log +
      " --set soil.Cc=2.6 --set soil.preconsolidation=130kPa --set soil.permeability.kh=8.7e-10m/s --free "
      "soil.Cc,soil.Cr,soil.preconsolidation,soil.permeability.kh,soil.permeability.Ckh";
  const json held = fit(arguments);
  EXPECT_NEAR(value(held, "soil.Cc") / 1.3, 1, 0.02);
  EXPECT_NEAR(value(held, "soil.preconsolidation") / 65, 1, 0.05);
  EXPECT_NEAR(value(held, "soil.permeability.kh") / 1.74e-9, 1, 0.05);
  fit(arguments + ",soil.Calpha");
  EXPECT_THAT(said.err, HasSubstr("soil.preconsolidation and soil.Calpha trade off"));
}

TEST_F(Fit, ATerzaghiStepGivesItsSoilAndSeatingHoweverDenselyItIsLogged) {
  for (const double interval : {100.0, 1.0}) {
    write_terzaghi_step(interval);
    const json summary =
        fit("step.toml step.csv --pick mend=none --set 'soil.mv=3 1/MPa' --set soil.permeability.kv=2e-10m/s");
    EXPECT_NEAR(value(summary, "soil.mv") / 1e-3, 1, 0.005);
    EXPECT_NEAR(value(summary, "soil.permeability.kv") / 9.81e-10, 1, 0.01);
    EXPECT_NEAR(value(summary, "seating"), 0.01, 3e-4);
  }
}

TEST_F(Fit, ACaseThatDrainsWhereACrsLogHasItsTransducerDrawsAWarning) {
  fit(vertical_log + " --set specimen.drainage=both --free none");
  EXPECT_THAT(said.err, HasSubstr("four times too low"));
}

TEST_F(Fit, FreeingNothingGivesTheMisfitOfEveryReading) {
  write_terzaghi_step(100);
  const json summary = fit("step.toml step.csv --free none --pick mend=none");
  const double rms = std::sqrt((79 * 0.2 * 0.2 + 0.7 * 0.7) / 80);
  EXPECT_NEAR(summary["tests"][0]["relative_rms"].get<double>(), rms / (0.2 + 2 * closed_form::terzaghi_degree(2)),
              1e-4);
  EXPECT_TRUE(summary["parameters"].empty());
}

TEST_F(Fit, SaysWhatIsUndeterminedOrAtABound) {
  run("il", specimen + clay + steps, "--set soil.OCR=1.5");
  // The age of the isotache and its preconsolidation pressure are one number, and with no drain kh is none.
  json parameters =
      fit("il.toml il/history.csv --set soil.OCR=2 --set soil.permeability.kh=1e-9m/s --free "
          "soil.Cc,soil.OCR,soil.reference_time,soil.permeability.kh")["parameters"];
  for (const char* key : {"soil.OCR", "soil.reference_time", "soil.permeability.kh"}) {
    EXPECT_EQ(parameters[key]["standing"], "undetermined") << key;
    EXPECT_TRUE(parameters[key]["standard_error"].is_null()) << key;
  }
  EXPECT_THAT(said.err, HasSubstr("do not determine soil.OCR, soil.reference_time and soil.permeability.kh"));
  EXPECT_EQ(parameters["soil.Cc"]["standing"], "determined");

  parameters = fit("il.toml il/history.csv --free soil.Cc,soil.OCR --bound soil.Cc=0.5..0.8")["parameters"];
  EXPECT_EQ(parameters["soil.Cc"]["standing"], "at_bound");
  EXPECT_NEAR(parameters["soil.Cc"]["value"].get<double>(), 0.8, 1e-9);
  EXPECT_THAT(said.err, HasSubstr("sits at its bound of 0.8"));
}

TEST_F(Fit, StepsThatAreLeftOutHaveNoSayAndArePredicted) {
  run("il", specimen + clay + steps, "--set soil.OCR=1.5");
  // The gauge slips by 0.2 mm, which is 1 % of strain, in the last two steps.
  ASSERT_EQ(shell("awk -F, 'NR == 1 { print \"Time (s),Step,Stress (kPa),Settlement (m)\" } NR > 1 { printf "
                  "\"%s,%s,%s,%.9f\\n\", $1, $2, $3, $4 + ($2 > 2) * 0.0002 }' il/history.csv > slipped.csv")
                .status,
            0);
  const json summary = fit("slipped.csv --height 20mm --drainage top --void-ratio 2 --fit-steps 1-2");
  EXPECT_NEAR(value(summary, "soil.Cc") / 0.9, 1, 0.01);
  const std::vector<double> strains = read_csv("out/fit.csv")["measured_strain"];
  const json& test = summary["tests"][0];
  EXPECT_LT(test["relative_rms"].get<double>(), 1e-3);
  EXPECT_NEAR(test["prediction_relative_rms"].get<double>() * std::ranges::max(strains), 0.01, 1e-3);
}

TEST_F(Fit, SeveralSpecimensShareOneSoilAndCompareFindsTheHypothesisThatMadeThem) {
  const auto crs = [](const std::string& rate) {
    return specimen + clay + stage("strain_rate = '" + rate + "'; until = { strain = 0.2 }");
  };
  for (const auto& [letter, model] : {std::pair("B", "isotache"), std::pair("A", "end-of-primary")}) {
    const std::string truth = std::string("--set soil.OCR=1.5 --set soil.model=") + model;
    run("slow", crs("0.2 %/h"), truth);
    run("fast", crs("2 %/h"), truth + " --set specimen.height=30mm");
    const json summary =
        fit("slow.toml slow/history.csv fast/history.csv --compare --set soil.Cc=1.3 --set soil.OCR=2 --free "
            "soil.Cc,soil.Calpha,soil.OCR,soil.permeability.kv --starts 2");
    EXPECT_EQ(summary["comparison"]["preferred"], letter);
    EXPECT_NEAR(value(summary, "soil.OCR") / 1.5, 1, 0.01);
    EXPECT_THAT(read("out/fitted.toml"), HasSubstr(model));
    EXPECT_THAT(read("out/fitted-2.toml"), HasSubstr("30 mm"));
  }
}

TEST_F(Fit, ACurveWithoutTimesCannotTellTheHypothesesApart) {
  write("curve.csv",
        "Stress (kPa),Void ratio\n10,2\n20,1.974\n40,1.936\n80,1.83\n160,1.52\n320,1.232\n640,0.925\n160,0.99\n");
  const json summary = fit("curve.csv --compare");
  EXPECT_TRUE(summary["comparison"]["preferred"].is_null());
  EXPECT_THAT(said.out, HasSubstr("cannot tell Hypotheses A and B apart"));
  EXPECT_NEAR(value(summary, "soil.Cc"), 1, 0.03);
}

TEST_F(Fit, AHeldLoadAndAnIdlePistonAreReplayed) {
  const std::string drive =
      stage("strain_rate = '2 %/h'; duration = '10 h'") + stage("stress = 'hold'; duration = '10 h'");
  run("crs", specimen + clay + drive, "--set soil.OCR=1.5");
  // The piston first travels for half an hour, or 1 %, with nothing under it.
  ASSERT_EQ(shell("awk -F, 'NR == 1 { print \"Time (s),Stress (kPa),Settlement (m),Pore pressure (kPa)\"; for (t = 0; "
                  "t < 1800; t += 60) print t \",100,\" t / 9e6 \",0\" } NR > 1 { printf \"%.6f,%s,%.9f,%s\\n\", $1 + "
                  "1800, $3, $4 + 0.0002, $9 }' crs/history.csv > idle.csv")
                .status,
            0);
  const json summary =
      fit("crs.toml idle.csv --set soil.OCR=2 --set soil.Calpha=0.02 --free soil.OCR,soil.Calpha,seating");
  EXPECT_NEAR(value(summary, "seating"), 0.01, 2e-4);
  EXPECT_NEAR(value(summary, "soil.Calpha") / 0.036, 1, 0.02);
  EXPECT_THAT(read("out/fitted.toml"), HasSubstr(R"(stress = "hold")"));
}

TEST_F(Fit, ASoilMatchesItsOwnTestThroughAHoldOfTheLoad) {
  ASSERT_EQ(shell("oedo example crs > crs.toml && oedo run crs.toml").status, 0);
  const json channels = fit("crs.toml crs/history.csv --free none")["tests"][0]["channels"];
  for (const char* channel : {"strain", "stress", "pore_pressure"}) EXPECT_LT(channels[channel].get<double>(), 1e-3);
  EXPECT_THAT(read("out/fitted.toml"), HasSubstr("stress = \"hold\"\nduration = \"14400 s\""));
}

TEST_F(Fit, AHistoryKeepsItsSpecimenWhenAStudyTakesItsFolder) {
  run("il", specimen + clay + steps);
  ASSERT_EQ(shell("oedo sweep il.toml --vary soil.Cc=0.8,0.9").status, 0);
  EXPECT_NEAR(value(fit("il/history.csv --starts 1"), "soil.permeability.kv") / 1e-9, 1, 0.01);
}

TEST_F(Fit, OneStepIsNormallyConsolidatedAndWithNoCreepRanksNoHypothesis) {
  run("one", specimen + clay + load("200 kPa", "1 d"), "--set soil.model=log-linear --set soil.Calpha=");
  EXPECT_NEAR(value(fit("one/history.csv --model log-linear --set soil.permeability.Ck=1"), "soil.Cc") / 0.9, 1, 1e-3);
  EXPECT_TRUE(
      fit("one/history.csv --compare --set soil.permeability.Ck=1 --starts 1")["comparison"]["preferred"].is_null());
  EXPECT_THAT(said.out, HasSubstr("show no creep"));
}

TEST_F(Fit, AStartThatCannotBeSolvedIsPassedOverAndAFitCutShortKeepsItsBest) {
  run("il", specimen + clay + steps);
  // With Cc = 2.5 the last load leaves no voids.
  EXPECT_NEAR(value(fit("il.toml il/history.csv --set soil.Cc=2.5 --free soil.Cc"), "soil.Cc"), 0.9, 1e-3);
  const json cut = fit("il.toml il/history.csv --set soil.Cc=0.3 --free soil.Cc,soil.Cr --iterations 1 --starts 1", 1);
  EXPECT_THAT(said.err, HasSubstr("did not converge"));
  EXPECT_EQ(cut["converged"], false);
  EXPECT_GT(value(cut, "soil.Cc"), 0.4);
  EXPECT_EQ(shell("oedo run out/fitted.toml -o again").status, 0);
  fit("il.toml il/history.csv --set soil.Cc=2.5 --free soil.Cr", 1);
  EXPECT_THAT(said.err, HasSubstr("could not be solved from any start"));
}

TEST_F(Fit, BadInputIsRefusedAndWritesNothing) {
  run("il", specimen + clay + steps);
  write("three.csv", "Stress (kPa),Void ratio\n100,2\n200,1.73\n400,1.46\n");
  for (const auto& [arguments, message] : std::vector<std::pair<std::string, std::string>>{
           {"il.toml il/history.csv --height 25mm", "specimen.height is 25 mm in the data and 20 mm in the case"},
           {"il.toml il/history.csv --set specimen.drainage=both",
            "at one face in the data and at both faces in the case"},
           {"il.toml il/history.csv --set soil.void_ratio=2.2", "soil.void_ratio is 2 in the data"},
           {"il.toml il/history.csv --free soil.mv", "the model has no such number"},
           {"il.toml il/history.csv --free soil.kv", "Did you mean soil.permeability.kv?"},
           {"il.toml il/history.csv --free specimen.height", "cannot be fitted"},
           {"il.toml il/history.csv --free soil.Cc,soil.Cc", "twice"},
           {"il.toml il/history.csv --bound soil.Cc=2..1", "below the second"},
           {"il.toml il/history.csv --fit-steps 2-9", "there are only 4"},
           {"il.toml il/history.csv --height 20mm --height 20mm", "once for each"},
           {"il.toml three.csv --free soil.Cc,soil.Cr,soil.OCR", "fewer readings than parameters"},
           {"il/history.csv --model log-linear --compare", "--compare needs"},
           {"il/history.csv --set specimen.drainage=both", "Use --height"},
           {"il.toml", "needs DATA"}}) {
    const Result result = shell("oedo fit -o out " + arguments);
    EXPECT_EQ(result.status, 2) << arguments;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
  }
}

TEST_F(Fit, EachTestOfABroFileIsFittedWithNoCase) {
  const std::filesystem::path path = lab_data() / "bro/BHR000000380390.xml";
  if (!exists(path)) GTEST_SKIP() << path << " is not there";
  const json tests = fit(path.string() + " --height '20 mm'")["tests"];
  ASSERT_EQ(tests.size(), 3);
  for (const json& test : tests) {
    EXPECT_LT(test["relative_rms"].get<double>(), 0.015);
    EXPECT_EQ(shell("oedo run -o again out/" + test["case_file"].get<std::string>()).status, 0);
  }
}

TEST_F(Fit, ACrsWorkbookWithNoPorePressureIsFitted) {
  const std::filesystem::path path = lab_data() / "tables/Oedo-CRS-Visko_01.xlsx";
  if (!exists(path)) GTEST_SKIP() << path << " is not there";
  const json summary = fit(
      path.string() + " --column time=Zeit:s --column force=Kraft:kN --column displacement=Stauchung:mm --starts 1");
  EXPECT_EQ(summary["tests"][0]["kind"], "crs");
  EXPECT_FALSE(summary["parameters"].contains("soil.permeability.kv"));
}

TEST(Coverage, MostIntervalsHoldTheTruth) {
  std::vector<bool> held;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const coverage::Trial trial = coverage::run_trial(seed);
    EXPECT_TRUE(trial.converged) << seed;
    held.insert(held.end(), trial.held.begin(), trial.held.end());
  }
  EXPECT_GE(std::count(held.begin(), held.end(), true), 20) << "of " << held.size();
}

}  // namespace
}  // namespace oedo::test
