#include <gmock/gmock.h>

#include "commands/run.hpp"
#include "formats/case/reference.hpp"
#include "formats/embedded.hpp"
#include "support/cases.hpp"
#include "text/errors.hpp"

namespace oedo::test {
namespace {

oedo::Run run_case(Case input) {
  return commands::run({std::move(input)})->run;
}

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string one_step = specimen + clay + load("200 kPa", "1 d");

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string refusal(const std::string& text, const Settings& settings = {}) {
  try {
    run_case(parse(text, settings));
  } catch (const Refusal& error) {
    return word(error.note).text;
  } catch (const InputError& error) {
    return reword(error.what());
  }
  return "accepted";
}

TEST(BadCase, MessagesGivePlaceValueRuleAndRemedy) {
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"Cr = 0.09", "Cr = 1.5", "clay.toml:11: soil.Cr = 1.5 must be below soil.Cc = 0.9."},
           {"\"20 mm\"", "20", "clay.toml:2: specimen.height = 20 has no unit. Write \"20 mm\"."},
           {"Calpha", "Calfa", "clay.toml:12: unknown key soil.Calfa. Did you mean Calpha?"},
           {"Calpha", "Ck", "clay.toml:12: unknown key soil.Ck. It belongs in permeability = { ... }."},
           {"stress = '200 kPa'", "strain_rate = '0.01 mm/min'", "is a speed, not a strain rate."},
           {"void_ratio = 2.0\n", "",
            "clay.toml:9: soil.Cc = 0.9 needs the soil's void_ratio, which is missing. Add it, or give CR"},
           {"Cc = 0.9\n", "", "clay.toml:6: soil.Cc is missing. Add it, as in Cc = 0.9."},
           {"OCR = 1.0\n", "", "clay.toml:6: soil.preconsolidation is missing."},
           {"20 mm", "20 mn", "clay.toml:2: specimen.height = \"20 mn\" has the unknown unit \"mn\". Use mm, m,"},
           {"20 mm", "20 kPa", "clay.toml:2: specimen.height = \"20 kPa\" is not a length."},
           {"\"20 mm\"", "20 mm", "clay.toml:2: `height = 20 mm` is not valid TOML"},
           {"200 kPa", "1,000 kPa", "clay.toml:15: stage.1.stress = \"1,000 kPa\" is ambiguous"},
           {"= 2.0", "= 0", "clay.toml:8: soil.void_ratio = 0 must be above 0."},
           {"= 2.0", "= nan", "clay.toml:8: soil.void_ratio = nan is not a finite number."},
           {"= 2.0", "= true", "clay.toml:8: soil.void_ratio = true must be one number"},
           {"OCR = 1.0", "OCR = 0.8", "clay.toml:9: soil.OCR = 0.8 must be at least 1."},
           {"OCR = 1.0", "preconsolidation = '50 kPa'",
            "clay.toml:9: soil.preconsolidation = \"50 kPa\" is below the initial effective stress of 100 kPa"},
           {"OCR = 1.0", "OCR = 1.0\npreconsolidation = '150 kPa'",
            "clay.toml:9: soil.OCR = 1 cannot stand with soil.preconsolidation"},
           {"isotache", "log-linear",
            "clay.toml:12: soil.Calpha = 0.036 is not used by the model \"log-linear\". Remove it"},
           {"isotache", "isotach", "Did you mean isotache?"},
           {"\"log\"", "\"constant\"", "clay.toml:13: soil.permeability.Ck = 1 is not used by the law \"constant\"."},
           {"\"top\"", "\"none\"", "clay.toml:4: specimen.drainage = \"none\" leaves the water no way out."},
           {"100 kPa", "0 kPa", "clay.toml:5: specimen.initial_stress = \"0 kPa\" must be above 0"},
           {"200 kPa", "0 kPa", "clay.toml:15: stage.1.stress = \"0 kPa\" goes to zero stress"},
           {"duration = '1 d'", "", "clay.toml:14: stage.1 has no end."},
           {"stress = '200 kPa'", "", "clay.toml:14: stage.1 has no loading."},
           {"duration", "strain_rate = '1 %/h'\nduration",
            "clay.toml:16: stage.1.strain_rate = \"1 %/h\" cannot stand with stage.1.stress"},
           {"duration", "ramp = '2 d'\nduration",
            "clay.toml:16: stage.1.ramp = \"2 d\" is longer than stage.1.duration"},
           {"stress = '200 kPa'", "stress_rate = '0 kPa/h'", "must not be zero"},
           {"stress = '200 kPa'", "strain_rate = '1 %/h'\nramp = '1 h'",
            "clay.toml:16: stage.1.ramp = \"1 h\" is not used"},
           {"[[stage]]", "[stage]", "must be a list of tables, each headed [[stage]]."},
           {"[[stage]]", "[drain]\ndiameter = '70 mm'\n[[stage]]",
            "clay.toml:15: drain.diameter = \"70 mm\" must be below specimen.diameter"},
           {"[[stage]]", "[output]\ntimes = ['2 h', '1 h']\n[[stage]]", "must rise, but 60 min follows 2 h."},
           {"[[stage]]", "[output]\ntimes = ['2 d']\n[[stage]]",
            "goes on to 48 h, but the last stage ends at 24 h."}}) {
    EXPECT_THAT(refusal(changed(one_step, from, to)), HasSubstr(message));
  }
}

TEST(BadCase, AnEndThatCanNeverBeMetIsRefused) {
  for (const char* keys :
       {"stress = '200 kPa'; until = { stress = '300 kPa' }",
        "stress = '200 kPa'; until = { stress = '300 kPa' }; ramp = '1 h'",
        "stress = '100 kPa'; until = { consolidation = 0.9 }", "stress = '200 kPa'; until = { strain = 0.5 }",
        "stress = '200 kPa'; until = { strain = -0.01 }", "strain_rate = '1 %/h'; until = { stress = '50 kPa' }",
        "strain_rate = '-1 %/h'; until = { stress = '150 kPa' }",
        "strain_rate = '0 %/h'; until = { stress = '150 kPa' }", "strain_rate = '0 %/h'; until = { stress = '1 kPa' }",
        "strain_rate = '0 %/h'; until = { strain = 0.1 }", "strain_rate = '-1 %/h'; until = { strain = 0.1 }",
        "strain_rate = '1 %/h'; until = { strain = 0.7 }", "strain_rate = '1 %/h'; until = { consolidation = 0.9 }"}) {
    EXPECT_THAT(refusal(specimen + clay + stage(keys)),
                ::testing::ContainsRegex("^clay.toml:16: stage.1.until.* can never be met: "))
        << keys;
  }
}

TEST(BadCase, AnEndBehindAStageIsRefusedEvenIfOnlyTheRunShowsIt) {
  const std::string start = specimen + clay + stage("strain_rate = '1 %/h'; duration = '10 h'");
  EXPECT_THAT(refusal(start + stage("strain_rate = '1 %/h'; until = { stress = '150 kPa' }")),
              HasSubstr("can never be met"));
  EXPECT_EQ(refusal(specimen + clay + stage("strain_rate = '5 %/h'; until = { stress = '400 kPa' }") +
                    stage("strain_rate = '0.05 %/h'; until = { stress = '380 kPa' }")),
            "accepted");
  EXPECT_THAT(refusal(one_step + stage("strain_rate = '1 %/h'; until = { strain = '2 %' }")),
              HasSubstr("can never be met"));
}

TEST(Warnings, UnusualValuesWarnOnceAndRun) {
  EXPECT_THAT(parse(one_step).notes, IsEmpty());
  const Notes notes = parse(changed(one_step, "1e-9 m/s", "1e-2 m/s")).notes;
  ASSERT_THAT(codes(notes), ElementsAre("unusual-value"));
  EXPECT_EQ(notes.front().subject, "clay.toml:13");
  EXPECT_EQ(notes.front().facts.at(1), Fact("high", 1e-3, Measure::permeability));
  EXPECT_THAT(codes(parse(one_step, {"soil.Calpha=0.3"}).notes), ElementsAre("unusual-creep-ratio"));
}

TEST(Warnings, CreepUnderNoLoadIsPointedOutWhenItMatters) {
  EXPECT_THAT(warning_codes(run_case(parse(one_step)).notes), IsEmpty());
  const Settings deposit{"specimen.height=10 m", "stage.1.duration=100 yr"};
  EXPECT_THAT(warning_codes(run_case(parse(one_step, deposit)).notes), ElementsAre("creep-without-load"));
  EXPECT_THAT(warning_codes(run_case(parse(one_step, deposit + Settings{"soil.OCR=1.7"})).notes), IsEmpty());
}

TEST(Settings, ChangeAddAndRemoveKeysCountingListsFromOne) {
  const Problem problem = parse(specimen + clay + stage("stress = ['200 kPa', '400 kPa']; duration = '1 d'"),
                                {"stage.1.stress.2=300 kPa", "stage.1.until.consolidation=95 %",
                                 "solver.tolerance = 1e-5", "soil.OCR=", "soil.preconsolidation=\"1,5 bar\""})
                              .problem;
  ASSERT_EQ(problem.stages.size(), 2);
  EXPECT_EQ(problem.stages[1].value, 300);
  EXPECT_DOUBLE_EQ(problem.stages[1].until.consolidation.value(), 0.95);
  EXPECT_EQ(problem.tolerance, 1e-5);
  EXPECT_EQ(problem.layers[0].preconsolidation.value, 150);
}

TEST(Settings, BadOnesAreNamed) {
  for (const auto& [setting, message] : std::vector<std::array<std::string, 2>>{
           {"soil.Cc", "key=value"},
           {"stage.0.stress=1 kPa", "counted from 1"},
           {"stage.2.stress=1 kPa", "stage is a list of 1"},
           {"soil.Cc.x=1", "soil.Cc is a single value"},
           {"soil.cc=1", "clay.toml with --set: unknown key soil.cc. Did you mean Cc?"},
           {"soil.mv=", "no such key"},
           {"soil.Cc=-1", "clay.toml with --set: soil.Cc = -1 must be above 0."}}) {
    EXPECT_THAT(refusal(one_step, {setting}), HasSubstr(message));
  }
}

TEST(Examples, RunCleanlyAndTheirResolvedCasesGiveTheSameResult) {
  for (const EmbeddedFile& file : example_files()) {
    if (!OEDO_HAS_AXISYMMETRIC && parse(std::string(file.content)).problem.engine != Engine::column) continue;
    const oedo::Run run = run_case(parse(std::string(file.content), {"title=a \"quoted\" \\ title"}));
    EXPECT_FALSE(run.solution.failure) << file.name;
    if (run.input.is_ground && !run.input.problem.fill && run.input.problem.loads.empty()) {
      EXPECT_THAT(warning_codes(run.notes), ::testing::ElementsAre("load-without-buoyancy")) << file.name;
    } else if (run.input.is_ground && run.input.problem.engine == Engine::coupled) {
      EXPECT_THAT(warning_codes(run.notes), ::testing::ElementsAre("coupled-without-buoyancy")) << file.name;
    } else {
      EXPECT_THAT(warning_codes(run.notes), IsEmpty()) << file.name;
    }
    EXPECT_THAT(run.input.resolved, HasSubstr("tolerance = "));
    EXPECT_EQ(parse(run.input.resolved).title, "a \"quoted\" \\ title");
    EXPECT_EQ(last(simulate(run.input.resolved)).settlement, last(run.solution).settlement) << file.name;
  }
}

TEST(Reference, ThePageInTheDocsIsUpToDate) {
  EXPECT_EQ(read_bytes(OEDO_SOURCE "/docs/case-file.md", 1 << 20), case_reference())
      << "Run: oedo keys > docs/case-file.md";
}

}  // namespace
}  // namespace oedo::test
