#include <fmt/core.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>
#include <zip.h>

#include <nlohmann/json.hpp>
#include <random>

#include "formats/lab/lab_file.hpp"
#include "lab/reduce.hpp"
#include "report/messages/messages.hpp"
#include "report/reduction/reduction.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

using ::testing::HasSubstr;

// One synthetic load step, as each kind of file holds it.
const std::vector<int> seconds{0, 6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14400, 28800};
const std::vector<int> microns{0, 62, 98, 138, 195, 276, 391, 552, 733, 912, 990, 1010, 1021, 1032};

/// The pattern may use {0} seconds, {1} whole mm, {2} thousandths, {3} a clock time and {4} the row.
std::string rows(std::string_view pattern) {
  std::string text;
  for (std::size_t i = 0; i < seconds.size(); ++i) {
    const int s = seconds[i];
    text += fmt::format(fmt::runtime(pattern), s, microns[i] / 1000, fmt::format("{:03}", microns[i] % 1000),
                        fmt::format("{:02}:{:02}:{:02}", 9 + s / 3600, s / 60 % 60, s % 60), i + 2);
  }
  return text;
}

using Parts = std::vector<std::pair<std::string, std::string>>;

std::string zipped(const Parts& parts) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(buffer);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts)
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
  zip_close(archive);
  std::string bytes(1 << 16, 0);
  zip_source_open(buffer);
  bytes.resize(static_cast<std::size_t>(zip_source_read(buffer, bytes.data(), bytes.size())));
  zip_source_close(buffer);
  zip_source_free(buffer);
  return bytes;
}

const Parts workbook{
    {"xl/workbook.xml", R"(<workbook xmlns:r="r"><sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets></workbook>)"},
    {"xl/_rels/workbook.xml.rels",
     R"(<Relationships><Relationship Id="r1" Target="worksheets/sheet1.xml"/></Relationships>)"},
    {"xl/sharedStrings.xml", "<sst><si><t>Time (s)</t></si><si><r><t>Settlement</t></r><r><t> (mm)</t></r></si></sst>"},
    {"xl/styles.xml", R"(<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>)"},
    {"xl/worksheets/sheet1.xml",
     R"(<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" t="s"><v>1</v></c></row>)" +
         rows(R"(<row r="{4}"><c r="A{4}" s="0"><v>{0}</v></c><c r="C{4}"><v>{1}.{2}</v></c></row>)") +
         "</sheetData></worksheet>"}};

const std::string plain = "Time (s),Settlement (mm)\n" + rows("{0},{1}.{2}\n");

const std::vector<std::string> tables{
    plain, "\xef\xbb\xbfRing 4\r\n\r\nTime;Settlement\r\ns;mm\r\n" + rows("{0};-{1},{2}\r\n\r\n"),
    "# A comment\nTime [s]\tDial reading [mm]\tStress [psf]\n" + rows("{0}\t1{1}.{2}\t2000\n"),
    "Timestamp,Settlement (mm)\n" + rows("2026-03-14 {3},{1}.{2}\n"),
    "\"Operator\",\"\xc5sa\"\n\"Stage Number\",\"Time since start of test (s)\",\"Axial Displacement (mm)\"\n" +
        rows("\"1\",\"{0}\",\"{1},{2}\"\n")};

const std::string bro =
    R"(<a xmlns:b="b"><b:SettlementCharacteristicsDetermination><b:determinationStep><b:stepNumber>1</b:stepNumber>)"
    R"(<b:verticalStress uom="kPa">50</b:verticalStress><b:heightChangeDuringSettlement><b:values>)" +
    rows("{0},{1}.{2} ") +
    "</b:values></b:heightChangeDuringSettlement></b:determinationStep></b:SettlementCharacteristicsDetermination></a>";

const std::string ags4 = R"("GROUP","CONS"
"HEADING","LOCA_ID","SAMP_TOP","CONS_INCN","CONS_IVR","CONS_INCF","CONS_INCE"
"UNIT","","m","","","MPa",""
"DATA","BH1","2.00","2","0.900","0.2","0.710"
"DATA","BH1","2.00","1","1.000","0.1","0.900"
)";

lab::Reduction reduced(const std::string& bytes) {
  return lab::reduce(read_lab_bytes("file", bytes, {.specimen = {.height = 0.02}}).at(0));
}

std::string refusal(const std::string& bytes) {
  try {
    return word(reduced(bytes).error).text;
  } catch (const InputError& error) {
    return reword(error.what());
  }
}

auto names_row(std::string_view code, std::size_t row) {
  using namespace ::testing;
  return Contains(AllOf(Field(&Note::code, code), Field(&Note::facts, Contains(Fact("rows", std::vector{row})))));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

TEST(LabFiles, EveryFormOfAStepGivesTheSameResult) {
  std::vector<std::string> forms = tables;
  forms.push_back(zipped(workbook));
  for (const std::string& form : forms) {
    const lab::Reduction result = reduced(form);
    ASSERT_EQ(result.steps.size(), 1) << form << result.error.code;
    EXPECT_NEAR(result.steps[0].strain.value, 1.032 / 20, 1e-12) << form;
    EXPECT_NEAR(result.steps[0].root_time.rate.value, 1 / 2000.0, 0.03 / 2000) << form;  // It was made with that.
  }
  EXPECT_NEAR(reduced(bro).steps.at(0).strain.value, 0.01032, 1e-12);
  EXPECT_NEAR(reduced(ags4).steps.at(1).mv.value, 0.19 / 1.9 / 100, 1e-12);
}

TEST(LabFiles, NumbersSurviveAnySeparatorMarkUnitAndOrderOfColumns) {
  EXPECT_TRUE(rc::check([] {
    const char separator = *rc::gen::element(',', ';', '\t');
    const char mark = separator == ',' ? '.' : *rc::gen::element('.', ',');
    const auto unit = *rc::gen::element(std::pair{"mm", 1e-3}, std::pair{"cm", 1e-2}, std::pair{"in", 0.0254});
    const std::string end = *rc::gen::element<std::string>("\n", "\r\n", "\r", "\n\n");
    const bool swapped = *rc::gen::arbitrary<bool>();
    const auto line = [&](const std::string& a, const std::string& b) {
      return (swapped ? b + separator + a : a + separator + b) + end;
    };
    const auto values = *rc::gen::container<std::vector<int>>(8, rc::gen::inRange(1, 100000));
    std::string text = line("Time (min)", fmt::format("Settlement ({})", unit.first));
    for (std::size_t i = 0; i < values.size(); ++i)
      text += line(std::to_string(i), fmt::format("{}{}{:04}", values[i] / 10000, mark, values[i] % 10000));
    const lab::Readings readings = read_lab_bytes("file", text, {}).at(0).readings;
    RC_ASSERT(readings.size() == values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      RC_ASSERT(readings.time[i] == 60.0 * static_cast<double>(i));
      RC_ASSERT(std::abs(readings.displacement[i] - values[i] * 1e-4 * unit.second) < 1e-14);
    }
  }));
}

TEST(LabFiles, FaultsAreNamedWithTheirRow) {
  EXPECT_THAT(refusal(replaced(plain, "0.276", "0.2x6")), HasSubstr("row 7"));
  EXPECT_EQ(reduced(replaced(plain, "120,0.276\n240,0.391", "240,0.391\n120,0.276")).error,
            Note::error("time-runs-backward", {{"row", 8}}));
  EXPECT_THAT(reduced(replaced(plain, "120,", "#DIV/0!,")).assumptions, names_row("cells-with-errors", 7));
  EXPECT_EQ(reduced(replaced(plain, "120,", "#N/A,")).left_out, 1);
  EXPECT_THAT(refusal(replaced(plain, " (mm)", "")), HasSubstr("no unit"));
  EXPECT_EQ(reduced("Time (s),Settlement (mm)\n0,0\n1,0.1\n").error.code, "too-few-readings");
  EXPECT_THAT(refusal("Name,Age\nA,3\nB,4\n"), HasSubstr("no oedometer test"));
  EXPECT_THAT(refusal("<!DOCTYPE a [<!ENTITY x \"y\">]>" + bro), HasSubstr("DOCTYPE"));
  std::string deep = bro;
  for (int i = 0; i < deepest_xml; ++i) deep.insert(0, "<a>").append("</a>");
  EXPECT_THAT(refusal(deep), HasSubstr(std::to_string(deepest_xml)));
}

TEST(LabFiles, AReadingFiledJustOutOfTurnIsLeftOutAndCounted) {
  const lab::Reduction result = reduced(replaced(plain, "7200,", "7300,1.010\n7200,"));
  EXPECT_EQ(result.left_out, 1) << result.error.code;
  EXPECT_THAT(result.assumptions, names_row("overlaps-left-out", 14));
}

void mutate(std::string& text, std::mt19937& random) {
  static const std::vector<std::string> pieces{
      "\"",   ",",   ";", "\n", "\t", "-", "0", "1e308", "1e-320", "nan",
      "(",    ")",   "<", ">",  ":",  "/", ".", " ",     "%",      "99999999999999999999",
      "\xff", "\"\""};
  for (auto edits = 1 + random() % 4; edits > 0; --edits) {
    const std::size_t at = random() % (text.size() + 1);
    const auto kind = random() % 8;
    if (kind < 3) text.insert(at, pieces[random() % pieces.size()]);
    if (kind == 3) text.replace(at, 1, 1, static_cast<char>(random()));
    if (kind == 4) text.replace(at, 1, 1, static_cast<char>('0' + random() % 10));
    if (kind == 5) text.erase(at, random() % 4);
    if (kind == 6) text.erase(at, random() % 200);
    if (kind == 7) text.insert(at, text.substr(random() % (text.size() + 1), random() % 100));
  }
}

// This is also the fuzzer: build it with the sanitizers and raise OEDO_FUZZ_ROUNDS.
TEST(LabFiles, MutatedFilesAreReducedOrRefused) {
  const char* given = std::getenv("OEDO_FUZZ_ROUNDS");
  std::vector<std::string> seeds = tables;
  std::string crs = "Height (mm),20\nDiameter (mm),50\nTime (min),Force (N),Displacement (mm),Pore pressure (kPa)\n";
  for (int i = 0; i < 40; ++i) crs += fmt::format("{},{:.1f},{:.2f},{}\n", i, 20 * std::pow(1.1, i), 0.05 * i, 200 + i);
  seeds.insert(seeds.end(), {bro, ags4, crs, zipped(workbook),
                             "Stress (kPa),e\n10,2\n20,1.98\n40,1.96\n80,1.85\n160,1.6\n40,1.65\n320,1.35\n"});
  std::mt19937 random(1);
  int accepted = 0;
  int refused = 0;
  for (int round = given != nullptr ? std::stoi(given) : 3000; round > 0; --round) {
    std::string bytes = seeds[random() % seeds.size()];
    mutate(bytes, random);
    if (round % 10 == 0) {
      Parts parts = workbook;
      mutate(parts[random() % parts.size()].second, random);
      bytes = zipped(parts);
    }
    try {
      const Reductions results{reduced(bytes)};
      EXPECT_THAT(write_json(reduction_summary("file", results, {})), HasSubstr("\"kind\""));
      EXPECT_THAT(write_csv(load_steps(results)) + write_csv(crs_readings(results)),
                  ::testing::Not(HasSubstr(",inf,")));
      ++(!results[0].error ? accepted : refused);
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(accepted, refused / 10);
  EXPECT_GT(refused, accepted / 10);
}

}  // namespace
}  // namespace oedo
