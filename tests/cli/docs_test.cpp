#include "support/program.hpp"

namespace oedo::test {
namespace {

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

TEST_F(Program, EveryCommandOfTheTutorialRunsWithoutAWarning) {
  const std::vector<std::string> commands = blocks(read(OEDO_SOURCE "/docs/tutorial.md"), "sh");
  ASSERT_GE(commands.size(), 5);
  for (const std::string& block : commands) {
    const Result result = shell("set -e\n" + block);
    EXPECT_EQ(result.status, 0) << block;
    EXPECT_EQ(result.err, "") << block;
  }
}

TEST_F(Program, TheCommandsOfTheGuidesRun) {
  for (const char* page : {OEDO_SOURCE "/docs/reduce.md", OEDO_SOURCE "/docs/studies.md", OEDO_SOURCE "/docs/fit.md"}) {
    const std::vector<std::string> commands = blocks(read(page), "sh");
    EXPECT_FALSE(commands.empty()) << page;
    for (const std::string& block : commands) EXPECT_EQ(shell("set -e\n" + block).status, 0) << block;
  }
}

TEST_F(Program, TheLawInTheGuideCompiles) {
  write("janbu.cpp", blocks(read(OEDO_SOURCE "/docs/adding-a-law.md"), "cpp").at(0));
  const Result result = shell("c++ -std=c++20 -fsyntax-only -I '" OEDO_SOURCE "' janbu.cpp");
  EXPECT_EQ(result.status, 0) << result.err;
}

}  // namespace
}  // namespace oedo::test
