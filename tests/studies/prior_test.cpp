#include "studies/forecast/prior.hpp"

#include <gmock/gmock.h>

#include "report/messages/messages.hpp"
#include "support/cases.hpp"

namespace oedo::test {
namespace {

TEST(KeyRoles, EveryCompressionLawHasAKeyThatScalesItsCompression) {
  for (const compression::Entry& law : compression::laws()) {
    EXPECT_TRUE(std::ranges::any_of(law.keys, [](const Key* key) {
      return (key->role == KeyRole::virgin || key->role == KeyRole::compressibility) && key->spread > 0;
    })) << law.name;
  }
}

TEST(KeyRoles, ALawWithNoneDrawsAWarningUnlessOneOfItsKeysIsGivenASpread) {
  constexpr Key nameless{.name = "x"};
  const Problem problem{.layers = {{}, {.drained = true}}};
  const KeyedNumbers numbers{{"layer.1.x", {&nameless, 2}}, {"layer.2.x", {&nameless, 2}}};
  const Notes notes = studies::Prior(problem, numbers, {}).notes();
  ASSERT_THAT(codes(notes), ::testing::ElementsAre("no-spread-in-compression"));
  EXPECT_EQ(notes.front().facts.front(), Fact("layers", std::vector<std::size_t>{1}));
  EXPECT_FALSE(word(notes.front()).empty());
  EXPECT_THAT(studies::Prior(problem, numbers, {.stated = {{"layer.1.x", 0.3}}}).notes(), ::testing::IsEmpty());
}

TEST(KeyRoles, TheFactorOnATableScalesTheSettlementAndKeepsTheInitialVoidRatio) {
  const Settings table{"soil.model=table",
                       "soil.void_ratio=",
                       "soil.Cc=",
                       "soil.Calpha=",
                       "soil.compression_factor=1.5",
                       "soil.curve=[['10 kPa', 2.6], ['100 kPa', 2], ['1000 kPa', 1.4]]"};
  const Solution solution = simulate(specimen + clay + load("1000 kPa", "100 d"), table);
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(solution.initial.void_ratio, 2, 1e-9);
  EXPECT_NEAR(last(solution).void_ratio, 2 - 1.5 * 0.6, 1e-3);
}

}  // namespace
}  // namespace oedo::test
