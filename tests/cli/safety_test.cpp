#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/cases.hpp"
#include "support/program.hpp"

// What a full disk, a kill or an enormous case may not do.
namespace oedo::test {
namespace {

using ::testing::HasSubstr;

/// Each command writes into `out`, once as given and then with a change.
struct Writer {
  const char* name;
  std::string command;
  std::string change;
};

std::ostream& operator<<(std::ostream& stream, const Writer& writer) {
  return stream << writer.name;
}

class EarlierResults : public Program, public ::testing::WithParamInterface<Writer> {
 protected:
  void SetUp() override {
    write("step.toml", specimen + clay + load("200 kPa", "1 d"));
    ASSERT_EQ(shell("oedo run step.toml && oedo " + GetParam().command + " -o out").status, 0);
    before = snapshot("out");
  }
  const std::string changed = "oedo " + GetParam().command + " -o out " + GetParam().change;
  std::map<std::string, std::string> before;
};

// The limit on file size lets the smaller files through, and stops the report.
TEST_P(EarlierResults, OutliveAFullDisk) {
  const Result result = shell("ulimit -f 2000; " + changed);
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("report.html: cannot be written"));
  auto after = snapshot("out");
  std::erase_if(after, [](const auto& file) { return file.first.starts_with("sweep-journal"); });
  EXPECT_TRUE(after == before);
}

// Root may write anywhere, so it becomes nobody.
TEST_P(EarlierResults, OutliveAnUnwritableFolder) {
  const std::string as_user = geteuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups ./" : "./";
  const Result result = shell("cp '" OEDO_PROGRAM "' . && chmod -R a+rX . && chmod a-w out && " + as_user + changed);
  shell("chmod u+w out");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("cannot be written to"));
  EXPECT_TRUE(snapshot("out") == before);
}

// Each kill falls as one of the temporary files appears. It may come between two renames, but never within a file.
TEST_P(EarlierResults, OutliveAKill) {
  for (const char* file : {"out/.report.html.partial", "out/.summary.json.partial"}) {
    const std::string report = read("out/report.html");
    shell("rm -f out/.*.partial; turns=$(seq 300000); " + changed + " & for turn in $turns; do [ ! -e " + file +
          " ] && kill -0 $! || break; done; kill -KILL $!; wait");
    EXPECT_TRUE(nlohmann::json::accept(read("out/summary.json")));
    EXPECT_TRUE(read("out/report.html").ends_with("</html>\n"));
    for (const auto& [name, content] : before) EXPECT_FALSE(read("out/" + name).empty()) << name;
    if (!std::filesystem::exists(folder / "out/.report.html.partial")) continue;
    EXPECT_TRUE(read("out/report.html") == report);
  }
  ASSERT_EQ(shell(changed).status, 0);
  EXPECT_EQ(snapshot("out").size(), before.size());
}

INSTANTIATE_TEST_SUITE_P(Of, EarlierResults,
                         ::testing::Values(Writer{"run", "run step.toml", "--set soil.Cc=1"},
                                           Writer{"reduce", "reduce step/history.csv", "--height 30mm"},
                                           Writer{"sweep", "sweep step.toml --vary soil.OCR=1,2", "--set soil.Cc=1"},
                                           Writer{"fit", "fit step.toml step/history.csv --free none",
                                                  "--set soil.Cc=1"}),
                         [](const auto& writer) { return writer.param.name; });

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += text;
  return all;
}

std::string ground(std::size_t layers) {
  return "[ground]\ndrainage = 'top'\ninitial_stress = '10 kPa'\n" +
         repeated(
             "[[layer]]\nthickness = '1 cm'\nunit_weight = '16 kN/m3'\nmodel = 'linear'\nmv = '1 1/MPa'\npermeability "
             "= { law = 'constant', kv = '1e-9 m/s' }\n",
             layers);
}

std::string loads(std::size_t count) {
  return stage("duration = '1 h'; stress = [" + repeated("'150 kPa', ", count) + "]");
}

class Limits : public Program {
 protected:
  /// Within 20 s of processor time and, unless a sanitizer has reserved far more, 1.5 GB of memory.
  Result run_capped(const std::string& text) const {
    write("big.toml", text);
#ifdef __SANITIZE_ADDRESS__
    return shell("oedo run big.toml");
#else
    return shell("ulimit -t 20; ulimit -v 1500000; oedo run big.toml");
#endif
  }
};

TEST_F(Limits, ACaseBeyondOneIsRefusedUnderACap) {
  const std::string soil = specimen + linear_soil;
  std::vector<std::pair<std::string, std::string>> cases{
      {repeated("# a comment\n", 1'500'000), "larger than"},
      {"title" + repeated(".a", 1'000'000) + " = 1\n", "nested"},
      {"title = " + repeated("[", 1'000'000), "not valid TOML"},
      {ground(10'001) + loads(1), "at most 10000"},
      {soil + loads(100'001), "at most 100000"},
      {ground(1000) + loads(10'001), "layers times stages"},
      {soil + loads(1) + "[output]\ntimes = [" + repeated("'1 s',", 1'000'001) + "]", "at most 1000000"},
      {soil + loads(1) + "[output]\ndepths = [" + repeated("'1 mm',", 1001) + "]", "at most 1000"},
      {soil + loads(100) + "[output]\ndepths = [" + repeated("'1 mm',", 1000) + "]", "probes times rows"}};
  if (OEDO_HAS_AXISYMMETRIC) {
    cases.emplace_back(
        specimen + clay + loads(1) +
            "[drain]\ndiameter = '5 mm'\n[solver]\nengine = 'axisymmetric'\ndegree = 1\ntolerance = 1e-8",
        "unknowns");
  }
  for (const auto& [text, message] : cases) {
    const Result result = run_capped(text);
    EXPECT_EQ(result.status, 2) << message;
    EXPECT_THAT(result.err, HasSubstr(message));
    EXPECT_LT(result.err.size(), 600);
    EXPECT_FALSE(std::filesystem::exists(folder / "big"));
  }
}

TEST_F(Limits, ManyStagesKeepFewerFieldsButTheFirstAndTheLast) {
  const Solution solution = simulate(specimen + linear_soil + loads(5001));
  EXPECT_LE(solution.fields.size(), 2001);
  EXPECT_GT(solution.fields.size(), 1000);
  EXPECT_EQ(solution.fields.front().time, 0);
  EXPECT_EQ(solution.fields.back().time, 5001 * hour);
}

}  // namespace
}  // namespace oedo::test
