#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "models/key.hpp"
#include "support/program.hpp"

namespace oedo::test {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

class Reduce : public Program {
 protected:
  json tests_of(const std::string& arguments) const {
    const Result result = shell("oedo reduce -o out " + arguments);
    EXPECT_EQ(result.status, 0) << arguments << result.err;
    return json::parse(read("out/summary.json"))["tests"];
  }

  /// The logs are computed, with sensor noise added. k = k0 10^((e - e0) / Ck).
  json check_synthetic(const std::string& arguments, double cc, double yield, double k0, double e0, double ck) const {
    json test = tests_of(OEDO_SOURCE "/tests/lab/data/" + arguments + " --diameter '63.5 mm'")[0];
    EXPECT_EQ(test["kind"], "crs");
    EXPECT_NEAR(test["Cc"].get<double>() / cc, 1, 0.03);
    for (const char* method : {"butterfield", "becker"})
      EXPECT_NEAR(test["preconsolidation_kPa"][method].get<double>() / yield, 1, 0.07) << method;
    auto rows = read_csv("out/reduced.csv");
    double worst = 0;
    int count = 0;
    for (std::size_t i = 0; rows["time_s"][i] < test["phases"][0]["end_s"].get<double>(); ++i) {
      if (rows["effective_stress_kPa"][i] < 1.25 * yield) continue;
      const double error = rows["k_m_per_s"][i] / (k0 * std::pow(10, (rows["void_ratio"][i] - e0) / ck)) - 1;
      EXPECT_NEAR(error, 0, 0.05) << rows["time_s"][i];
      worst = std::max(worst, std::abs(error));
      ++count;
    }
    EXPECT_GT(count, 500);
    RecordProperty("worst_k_error", std::to_string(worst));
    return test;
  }
};

TEST_F(Reduce, TheSyntheticVerticalLogGivesItsSoil) {
  const json test =
      check_synthetic("synthetic-crs-vertical.csv --height '25 mm' --void-ratio 2.5", 1.2, 82, 1.5e-9, 2.5, 1.2);
  ASSERT_EQ(test["phases"].size(), 3);
  EXPECT_EQ(test["phases"][1]["kind"], "hold");
  EXPECT_NEAR(test["phases"][1]["start_s"].get<double>(), 36 * hour, 120);
  EXPECT_NEAR(test["phases"][2]["start_s"].get<double>(), 40 * hour, 300);
}

TEST_F(Reduce, TheSyntheticRadialLogGivesItsSoil) {
  const json test =
      check_synthetic("synthetic-crs-radial.csv --height '20 mm' --void-ratio 2.45 --drain-diameter '10 mm'", 1.3, 73,
                      1.74e-9, 2.45, 1.4);
  EXPECT_NEAR(test["preconsolidation_kPa"]["pore_pressure_ratio"].get<double>() / 73, 1, 0.15);
}

TEST_F(Reduce, TheHistoryOfARunGivesBackItsSoil) {
  write("run.toml", R"([specimen]
height = "20 mm"
drainage = "both"
initial_stress = "100 kPa"
[soil]
model = "linear"
void_ratio = 1.0
mv = "1e-4 1/kPa"
permeability = { law = "constant", kv = "4.905e-11 m/s" }
[solver]
kinematics = "small"
[[stage]]
stress = "200 kPa"
duration = "1 d"
[[stage]]
stress = "100 kPa"
duration = "1 d"
)");
  const Result run = shell("oedo run run.toml");
  ASSERT_EQ(run.status, 0) << run.err;
  const json steps = tests_of("run/history.csv")[0]["steps"];
  ASSERT_EQ(steps.size(), 2);
  for (const json& step : steps) {
    for (const char* method : {"root_time", "log_time", "hyperbola", "zeevaert"})
      EXPECT_NEAR(step["cv_m2_per_s"][method].get<double>() / 5e-8, 1, 0.03) << method;
    EXPECT_NEAR(step["k_m_per_s"].get<double>() / 4.905e-11, 1, 0.03);
  }
}

TEST_F(Reduce, OneBadTestDoesNotLoseTheOthersAndNamesStayText) {
  write("two.csv",
        "Specimen,Stress (kPa),Void ratio\n=A1,10,2\n=A1,100,1.5\n=A1,1000,1\nB,10,2\nB,100,1.x\nB,1000,1\n");
  EXPECT_THAT(shell("oedo reduce two.csv").err, HasSubstr("row 6"));
  const json tests = json::parse(read("two/summary.json"))["tests"];
  EXPECT_NEAR(tests[0]["Cc"].get<double>(), 0.5, 1e-9);
  EXPECT_TRUE(tests[0]["preconsolidation_kPa"]["casagrande"].is_null());
  EXPECT_THAT(tests[1]["error"].get<std::string>(), HasSubstr("row 6"));
  EXPECT_THAT(read("two/steps.csv"), HasSubstr("'=A1"));
}

/// Other people's files, which are not part of the project.
TEST_F(Reduce, TheSmallestOfASeriesOfLoadsIsNotTakenForRounding) {
  std::string text = "Time (h),Stress (kPa),Settlement (mm)\n0,5,0\n";
  for (int step = 0; step < 7; ++step) {
    for (const double hours : {0.01, 0.1, 1.0, 4.0, 24.0})
      text += std::to_string(24 * step + hours) + "," + std::to_string(10 << step) + "," +
              std::to_string(step + hours / (hours + 1)) + "\n";
  }
  write("steps.csv", text);
  const json steps = tests_of("steps.csv --height 20mm")[0]["steps"];
  ASSERT_EQ(steps.size(), 7);
  EXPECT_EQ(steps[0]["stress_kPa"], 10);
}

class LaboratoryFiles : public Reduce {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(data)) GTEST_SKIP() << "No laboratory files: set OEDO_LAB_DATA.";
  }
  json tests_in(const std::filesystem::path& name, const std::string& options = "") const {
    return tests_of("'" + (data / name).string() + "' " + options);
  }
  const std::filesystem::path data = lab_data();
};

TEST_F(LaboratoryFiles, BroTestsEndAtTheirLastStrains) {
  std::vector<double> percents;
  for (const char* name : {"bro/BHR000000380390.xml", "bro/BHR000000377186.xml"}) {
    for (const json& test : tests_in(name, "--height '20 mm'")) {
      percents.push_back(100 * test["steps"].back()["strain"].get<double>());
      EXPECT_EQ(test["steps"].size(), percents.size() <= 3 ? 7 : 5);
    }
  }
  EXPECT_THAT(percents, ::testing::Pointwise(::testing::DoubleNear(0.006), {50.04, 34.18, 53.28, 17.55, 35.27}));
}

TEST_F(LaboratoryFiles, Ags4CompressibilityIsTheLaboratorys) {
  int specimens = 0;
  int steps = 0;
  int apart = 0;
  for (const auto& file : std::filesystem::directory_iterator(data / "ags4")) {
    for (const json& test : tests_in("ags4" / file.path().filename())) {
      ++specimens;
      for (const json& step : test["steps"]) {
        ++steps;
        if (!step.contains("reported") || step["reported"]["mv_per_kPa"].is_null()) continue;
        // The laboratories print two figures, and no sign for swelling.
        const double theirs = std::abs(step["reported"]["mv_per_kPa"].get<double>());
        const double allowed =
            step["mv_rounding_per_kPa"].get<double>() + 0.05 * std::pow(10, std::floor(std::log10(theirs)));
        if (std::abs(std::abs(step["mv_per_kPa"].get<double>()) - theirs) <= allowed) continue;
        ++apart;
        EXPECT_LE(step["stress_kPa"].get<double>(), 50) << test["name"];
      }
    }
  }
  EXPECT_EQ(specimens, 28);
  EXPECT_EQ(steps, 164);
  EXPECT_LE(apart, 3);  // Where the file's own void ratios contradict its mv: see docs/verification.md.
}

TEST_F(LaboratoryFiles, TablesAgreeWithTheirAuthors) {
  const json cv = tests_in("tables/oedometerdata.csv", "--height '18 mm'")[0]["steps"][0]["cv_m2_per_s"];
  EXPECT_NEAR(cv["root_time"].get<double>() * year / 6.45, 1, 0.25);
  EXPECT_NEAR(cv["log_time"].get<double>() * year / 4.85, 1, 0.25);
  EXPECT_NEAR(tests_in("tables/testData.csv")[0]["Cc"].get<double>(), 0.2285, 0.0095);

  const json book = tests_in("tables/Oedo-CRS-Visko_01.xlsx",
                             "--column time=Zeit:s --column force=Kraft:kN --column displacement=Stauchung:mm")[0];
  EXPECT_EQ(book["kind"], "crs");
  auto rows = read_csv("out/reduced.csv");
  EXPECT_NEAR(rows["strain"].back(), 4.463 / 20, 1e-6);
  EXPECT_NEAR(rows["total_stress_kPa"].back(), 5.001 / (pi * 0.035 * 0.035), 0.01);
}

}  // namespace
}  // namespace oedo::test
