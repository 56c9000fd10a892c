#include <gmock/gmock.h>

#include "models/closed_forms/vertical.hpp"
#include "support/cases.hpp"
#include "support/program.hpp"

namespace oedo::test {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

const fs::path build = fs::path(OEDO_PROGRAM).parent_path();

/// The contents of a page's code blocks in one language.
std::vector<std::string> blocks(const std::string& page, const std::string& language) {
  std::vector<std::string> found;
  const std::string opening = "```" + language + "\n";
  for (std::size_t at = page.find(opening); at != std::string::npos; at = page.find(opening, at)) {
    at += opening.size();
    found.push_back(page.substr(at, page.find("```", at) - at));
  }
  return found;
}

std::vector<std::string> pages() {
  std::vector<std::string> all{"README.md"};
  for (const auto& entry : fs::directory_iterator(OEDO_SOURCE "/docs")) {
    std::ostringstream text;
    text << std::ifstream(entry.path()).rdbuf();
    if (entry.path().extension() == ".md" && !blocks(text.str(), "sh").empty())
      all.push_back("docs/" + entry.path().filename().string());
  }
  std::sort(all.begin(), all.end());
  return all;
}

class Page : public Program, public ::testing::WithParamInterface<std::string> {};

// The scripts build this very test or change the system, so here they need only exist. Python's tests try pip.
TEST_P(Page, ItsCommandsRun) {
  if (!OEDO_HAS_AXISYMMETRIC && (GetParam() == "docs/axisymmetric.md" || GetParam() == "docs/coupled.md"))
    GTEST_SKIP() << "That engine is not built.";
  fs::create_directory_symlink(build, folder / "build");
  for (const char* part : {"benchmarks", "docs"})
    fs::create_directory_symlink(fs::path(OEDO_SOURCE) / part, folder / part);
  std::string script =
      "set -e; export HOME=$PWD OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1\n"
      "export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none\n";
  for (const std::string& block : blocks(read(fs::path(OEDO_SOURCE) / GetParam()), "sh")) {
    for (const std::string& line : split(block, '\n')) {
      if (line.starts_with("scripts/")) {
        EXPECT_EQ(access((fs::path(OEDO_SOURCE) / split(line, ' ').front()).c_str(), X_OK), 0) << line;
      } else if (!line.starts_with("sudo ") && !line.starts_with("pip ")) {
        script.append(line).append("\n");
      }
    }
  }
  const Result result = shell(script);
  EXPECT_EQ(result.status, 0) << result.err;
  if (GetParam() == "docs/tutorial.md") {
    EXPECT_THAT(result.err, ::testing::Not(HasSubstr("warning")));
  }
}

INSTANTIATE_TEST_SUITE_P(Docs, Page, ::testing::ValuesIn(pages()), [](const auto& page) {
  return fs::path(page.param).stem().string().substr(0, fs::path(page.param).stem().string().find('-'));
});

TEST_F(Program, ThePythonExampleReadsTerzaghisSolution) {
  write("step.toml", specimen + linear_soil + load("200 kPa", "2000 s"));
  const Result result = shell("oedo run step.toml && /usr/bin/python3 " OEDO_SOURCE "/docs/read_results.py step");
  ASSERT_EQ(result.status, 0) << result.err;
  const auto after = [&](const std::string& words) {
    return std::stod(result.out.substr(result.out.rfind(words) + words.size()));
  };
  EXPECT_NEAR(after("history.csv: "), 2 * closed_form::terzaghi_degree(0.5), 1e-3);
  EXPECT_NEAR(after("results.h5: "), 2 * closed_form::terzaghi_degree(0.5), 1e-3);
  EXPECT_NEAR(after("at 2000 s: up to "), 100 * closed_form::terzaghi_pressure(1, 0.5), 0.02);
}

TEST_F(Program, AnInstalledTreeWorksWhereverItIsMoved) {
  ASSERT_EQ(shell("cmake --install '" + build.string() + "' --prefix first && mv first moved").status, 0);
  const std::string installed = "PATH=$PWD/moved/bin:/usr/bin:/bin; ";
  const std::string engine = OEDO_HAS_AXISYMMETRIC ? "axisymmetric" : "column";
  const Result result =
      shell(installed + "oedo example terzaghi > step.toml && oedo run step.toml --set solver.engine=" + engine +
            " && oedo reduce step/history.csv -o soil && oedo verify wissa");
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(read("moved/share/man/man1/oedo.1"),
              ::testing::AllOf(HasSubstr(".SH OEDO FIT"), HasSubstr("\\-\\-vary")));

  write("complete", R"(source moved/share/bash-completion/completions/oedo
COMP_WORDS=(oedo "$@") COMP_CWORD=$#
_oedo oedo "${*: -1}"
echo "${COMPREPLY[*]}")");
  EXPECT_EQ(
      shell(installed + "bash complete r; bash complete fit --f; bash complete run --o; bash complete example ter").out,
      "run reduce\n--free --fit-steps --frame-deflection\n--output\nterzaghi\n");
}

}  // namespace
}  // namespace oedo::test
