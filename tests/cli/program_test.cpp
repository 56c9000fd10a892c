#include "support/program.hpp"

#include <gmock/gmock.h>
#include <hdf5.h>

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "models/closed_forms/vertical.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

using ::testing::HasSubstr;

const std::string terzaghi = specimen + linear_soil + load("200 kPa", "2 h");

/// A dataset's shape and values.
std::pair<std::string, std::vector<double>> read_dataset(const std::filesystem::path& path, const std::string& name) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t set = H5Dopen2(file, name.c_str(), H5P_DEFAULT);
  const hid_t space = H5Dget_space(set);
  std::array<hsize_t, 2> sizes{0, 1};
  const int rank = H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
  std::vector<double> values(sizes[0] * sizes[1]);
  H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
  H5Sclose(space);
  H5Dclose(set);
  H5Fclose(file);
  return {std::to_string(sizes[0]) + (rank == 2 ? " " + std::to_string(sizes[1]) : ""), values};
}

TEST_F(Program, HistoryFileFollowsTerzaghiInEveryRowAndColumn) {
  write("step.toml", terzaghi);
  const Result result = shell("oedo run step.toml");
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(result.err, "");
  EXPECT_THAT(result.out, ::testing::ContainsRegex("steps.*solve time.*water-balance error"));
  auto history = read_csv("step/history.csv");
  ASSERT_GT(history["time_s"].size(), 50);
  for (std::size_t i = 1; i < history["time_s"].size(); ++i) {
    const double factor = history["time_s"][i] / 4000;
    const double degree = closed_form::terzaghi_degree(factor);
    EXPECT_EQ(history["stage"][i], 1);
    EXPECT_EQ(history["total_stress_kPa"][i], 200);
    EXPECT_NEAR(history["settlement_m"][i], 0.002 * degree, 2e-7);
    EXPECT_NEAR(history["strain"][i], 0.1 * degree, 1e-5);
    EXPECT_NEAR(history["void_ratio"][i], 2 - 0.3 * degree, 3e-5);
    EXPECT_NEAR(history["effective_stress_kPa"][i], 100 + 100 * degree, 0.01);
    EXPECT_NEAR(history["mean_excess_pressure_kPa"][i], 100 - 100 * degree, 0.01);
    EXPECT_NEAR(history["base_excess_pressure_kPa"][i], 100 * closed_form::terzaghi_pressure(1, factor), 0.01);
  }
  const auto summary = nlohmann::json::parse(read("step/summary.json"));
  EXPECT_EQ(summary["format_version"], 1);
  EXPECT_EQ(summary["status"], "complete");
  EXPECT_NEAR(summary["stages"][0]["end_of_primary_s"].get<double>() / 4000, 1.781, 0.003);
  EXPECT_LT(summary["solver"]["water_balance_error"].get<double>(), 1e-9);
  EXPECT_NEAR(read_dataset(folder / "step/results.h5", "/history/settlement_m").second.back(),
              0.002 * closed_form::terzaghi_degree(1.8), 2e-7);
}

TEST_F(Program, XdmfDescribesTheFieldsThatTheHdf5FileHolds) {
  write("step.toml", "title = \"<a> & \\\"b\\\" ]]> \\u0007\"\n" + terzaghi);
  ASSERT_EQ(shell("oedo run step.toml").status, 0);
  pugi::xml_document xdmf;
  ASSERT_TRUE(xdmf.load_string(read("step/results.xdmf").c_str()));
  EXPECT_STREQ(xdmf.select_node("//Information[@Name='title']/@Value").attribute().value(), "<a> & \"b\" ]]>  ");
  const auto dataset = [&](const pugi::xml_node& item) {
    const auto [shape, values] = read_dataset(folder / "step/results.h5", split(item.text().get(), ':').at(1));
    EXPECT_EQ(shape, item.attribute("Dimensions").value());
    return values;
  };
  for (const pugi::xpath_node& item : xdmf.select_nodes("//DataItem")) dataset(item.node());

  const pugi::xpath_node_set grids = xdmf.select_nodes("//Grid[Time/@Value > 100]");
  ASSERT_GE(grids.size(), 5);
  for (const pugi::xpath_node& grid : grids) {
    const double factor = grid.node().child("Time").attribute("Value").as_double() / 4000;
    const std::vector<double> points = dataset(grid.node().child("Geometry").first_child());
    const std::vector<double> pressure =
        dataset(grid.node().find_child_by_attribute("Name", "excess_pressure_kPa").first_child());
    for (std::size_t i = 0; i < pressure.size(); ++i) {
      EXPECT_NEAR(pressure[i], 100 * closed_form::terzaghi_pressure(1 - points[3 * i + 1] / 0.02, factor), 0.01);
    }
  }
}

TEST_F(Program, ARunThatCannotGoOnKeepsItsHistoryMarkedIncomplete) {
  write("crush.toml", terzaghi + stage("strain_rate = '1 %/h'; duration = '100 h'"));
  const Result result = shell("oedo run crush.toml");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, ::testing::ContainsRegex("stage 2 at t = .* the void ratio reached zero"));
  EXPECT_GT(read_csv("crush/history.csv")["strain"].back(), 0.6);
  EXPECT_EQ(nlohmann::json::parse(read("crush/summary.json"))["status"], "incomplete");
  EXPECT_THAT(read("crush/report.html"), HasSubstr("This run is incomplete."));
  EXPECT_THAT(read("crush/results.h5"), HasSubstr("incomplete"));
}

TEST_F(Program, BadInputLeavesEarlierResultsWhole) {
  write("step.toml", terzaghi);
  ASSERT_EQ(shell("oedo run step.toml").status, 0);
  const auto before = snapshot("step");
  EXPECT_EQ(before.size(), 6);
  EXPECT_EQ(shell("oedo run step.toml --set soil.mv=3").status, 2);
  EXPECT_TRUE(snapshot("step") == before);
}

TEST_F(Program, AKillAtAnyMomentLeavesNoHalfFile) {
  write("step.toml", terzaghi);
  ASSERT_EQ(shell("oedo run step.toml").status, 0);
  const auto before = snapshot("step");
  for (int delay = 6; delay <= 90; delay += 4) {
    shell("timeout -s KILL " + std::to_string(delay / 1000.0) + " oedo run step.toml");
    EXPECT_TRUE(read("step/history.csv") == before.at("history.csv"));
    EXPECT_TRUE(read("step/report.html").ends_with("</html>\n"));
    EXPECT_EQ(read("step/results.h5").size(), before.at("results.h5").size());
    EXPECT_TRUE(nlohmann::json::accept(read("step/summary.json")));
  }
  ASSERT_EQ(shell("oedo run step.toml").status, 0);
  EXPECT_EQ(snapshot("step").size(), 6);
}

TEST_F(Program, AnInputIsNeverOverwritten) {
  write("summary.json", terzaghi);
  const Result result = shell("oedo run summary.json -o .");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("is an input"));
  EXPECT_EQ(shell("oedo run summary.json -o summary.json").status, 2);
  EXPECT_EQ(read("summary.json"), terzaghi);
  write("bare", terzaghi);
  EXPECT_EQ(shell("oedo run bare && test -f bare-results/history.csv").status, 0);
}

TEST_F(Program, ReadsACaseSavedByNotepad) {
  ASSERT_EQ(shell("oedo example terzaghi > plain.toml && oedo run plain.toml").status, 0);
  ASSERT_EQ(shell("sed 's/$/\\r/; s/63.5 mm/63,5 mm/' plain.toml | iconv -f UTF-8 -t UTF-16 > notepad.toml && oedo run "
                  "notepad.toml")
                .status,
            0);
  EXPECT_EQ(read("notepad/history.csv"), read("plain/history.csv"));
}

TEST_F(Program, BadUsageExitsWithTwoAndSaysWhy) {
  write("step.toml", terzaghi);
  for (const char* words :
       {"", "simulate", "run", "run absent.toml", "run .", "run step.toml extra", "run step.toml --out x",
        "run step.toml -o", "run step.toml -o a -o b", "example absent", "verify absent", "verify --tolerance 7"}) {
    const Result result = shell(std::string("oedo ") + words);
    EXPECT_EQ(result.status, 2) << words;
    EXPECT_NE(result.err, "") << words;
  }
}

TEST_F(Program, TheExamplesInEveryHelpTextRun) {
  EXPECT_EQ(shell("oedo --version").out, "oedo " OEDO_VERSION "\n");
  for (const char* command :
       {"", "run", "reduce", "select-rate", "hypotheses", "sweep", "fit", "example", "keys", "verify"}) {
    const std::string help = shell(std::string("oedo ") + command + " --help").out;
    const std::size_t examples = help.find(":\n", help.find("\nExample"));
    ASSERT_NE(examples, std::string::npos) << command;
    for (const std::string& line : split(help.substr(examples), '\n')) {
      if (!line.starts_with("  oedo") || line == "  oedo verify") continue;  // That has a test of its own.
      EXPECT_EQ(shell(line).status, 0) << line;
    }
  }
}

TEST_F(Program, VerifyPassesAndExitsWithOneOnAMiss) {
  const Result result = shell("oedo verify");
  EXPECT_EQ(result.status, 0) << result.out;
  const Result coarse = shell("oedo verify terzaghi --tolerance 0.05");
  EXPECT_EQ(coarse.status, 1);
  EXPECT_THAT(coarse.out, HasSubstr("MISS"));
}

}  // namespace
}  // namespace oedo::test
