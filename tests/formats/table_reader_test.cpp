#include <fmt/core.h>
#include <gmock/gmock.h>

#include <chrono>
#include <random>

#include "formats/lab/field_record.hpp"
#include "models/constants.hpp"

namespace oedo {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;

std::vector<std::string_view> codes_of(const Notes& notes, Severity severity) {
  std::vector<std::string_view> codes;
  for (const Note& note : notes) {
    if (note.severity == severity) codes.push_back(note.code);
  }
  return codes;
}

lab::FieldRecord plate_file(const std::string& text, std::vector<std::string> columns = {}) {
  return read_field_record("file", text, {.columns = std::move(columns)});
}

// The patterns may use {0} the day, {1} the month, {2} the year, {3} its last two digits and {4} the month's name.
TEST(TableReader, DatesAreReadRightOrAskedFor) {
  constexpr auto patterns =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"{2}-{1:02}-{0:02}", "ymd"},
                                                                    {"{0}/{1}/{2}", "dmy"},
                                                                    {"{1}/{0}/{2}", "mdy"},
                                                                    {"{0:02}.{1:02}.{3:02}", "dmy"},
                                                                    {"{0:02}/{1:02}/{3:02}", "dmy"},
                                                                    {"{1}/{0}/{3:02}", "mdy"},
                                                                    {"{3:02}-{1:02}-{0:02}", "ymd"},
                                                                    {"{0:02}-{1:02}-{3:02}", "dmy"},
                                                                    {"{0}-{4}-{3:02}", "dmy"},
                                                                    {"{4} {0} {2}", "mdy"},
                                                                    {"{2}{1:02}{0:02}", "ymd"}});
  constexpr std::string_view months = "JanFebMarAprMayJunJulAugSepOctNovDec";
  std::mt19937 random(1);
  int asked = 0;
  for (std::size_t round = 0; round < 660; ++round) {
    const auto [pattern, order] = patterns[round % patterns.size()];
    const auto first = static_cast<int>(random() % 22'000);
    const unsigned longest = round % 3 == 0 ? 7 : 60;
    lab::Series times;
    std::string text = "Date,Settlement (mm)\n";
    for (int days = 0; times.size() < 8; days += 1 + static_cast<int>(random() % longest)) {
      const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(first + days))};
      const auto month = static_cast<unsigned>(date.month());
      const auto full_year = static_cast<int>(date.year());
      text += fmt::format(fmt::runtime(pattern), static_cast<unsigned>(date.day()), month, full_year, full_year % 100,
                          months.substr(3 * static_cast<std::size_t>(month - 1), 3));
      text += fmt::format(",{}\n", days);
      times.push_back(days * day);
    }
    lab::FieldRecord record;
    try {
      record = plate_file(text);
    } catch (const InputError&) {
      ++asked;
      record = plate_file(text, {fmt::format("time=Date:{}", order)});
    }
    ASSERT_EQ(record.times, times) << text;
    ASSERT_EQ(record.epoch, first * day) << text;
  }
  EXPECT_LT(asked, 33);
}

TEST(TableReader, AClockTimeThatDoesNotExistIsRefused) {
  for (const char* clock : {"09:75", "09:10:75", "09:10:10x", "9:", "9:10:", "09:10:00-0.2941"})
    EXPECT_THROW(plate_file(fmt::format("Date,Settlement (mm)\n2024-03-14 08:00,0\n2024-03-15 {},1\n", clock)),
                 InputError)
        << clock;
}

TEST(TableReader, ACleanPlateFileDrawsNoWarning) {
  const lab::FieldRecord record =
      plate_file("Plate 7\nDate,Settlement (mm),Rain (mm)\n2024-03-21,9,0\n2024-03-14,5,2\n2024-03-07,0,1\n");
  EXPECT_THAT(codes_of(record.notes, Severity::warning), ElementsAre());
  EXPECT_THAT(codes_of(record.notes, Severity::note),
              ElementsAre("columns-unused", "start-at-first-date", "newest-first"));
}

TEST(TableReader, ALostGaugeDoesNotEndTheOthers) {
  const lab::FieldRecord record =
      plate_file("Day,SP1 (mm),SP2 (mm)\n0,0,0\n7,5,6\n\nStage,two\n14,lost,9\n21,lost,11\n");
  EXPECT_THAT(record.gauges.at(1).values, ElementsAre(0, 6 * 1e-3, 9 * 1e-3, 11 * 1e-3));
  EXPECT_THAT(codes_of(record.notes, Severity::warning), ElementsAre("words-for-readings"));
}

TEST(TableReader, ASiteTableMayHaveMoreWordsThanNumbers) {
  const std::string words = "a,b,c,d,e,f,g,";
  const lab::FieldRecord record =
      plate_file(words + "Date,Time,Settlement (mm)\n" + words + "2024-03-14,9:00,0\n" + words + "2024-03-21,pm,4\n");
  EXPECT_THAT(record.times, ElementsAre(0, 7 * day));
}

TEST(TableReader, PlatesThatAreTimedInDifferentWaysAreAskedFor) {
  const std::string text = "Date,SP1 (mm),Days,SP2 (mm)\n2024-03-14,0,0,0\n2024-03-21,4,14,7\n";
  EXPECT_THROW(plate_file(text), InputError);
  EXPECT_EQ(plate_file(text, {"unused=Days"}).gauges.size(), 2U);
}

TEST(TableReader, ACountOfRowsIsNoRunningTotal) {
  std::string text = "No,Day,Settlement (m)\n";
  for (int row = 0; row < 30; ++row) text += fmt::format("{},{},{}\n", row, row, 1 - std::pow(0.1, row));
  EXPECT_EQ(plate_file(text).gauges.at(0).name, "Settlement (m)");
}

TEST(TableReader, ALogMayGiveItsDateOnlyOnceADay) {
  const lab::Test test =
      read_lab_bytes("file", "Date,Time,Dial (mm)\n2024-03-14,9:00,0\n,9:30,1\n2024-03-16,9:00,2\n", {}).at(0);
  EXPECT_THAT(test.readings.time, ElementsAre(0, 30 * minute, 2 * day));
}

TEST(TableReader, ALevelIsKnownByTheDatumInATitle) {
  const lab::FieldRecord record = plate_file("Levels in m AOD\nDay,SP1\n0,-0.5\n7,-0.75\n14,-1\n");
  EXPECT_THAT(record.gauges.at(0).values, ElementsAre(0, 0.25, 0.5));
  EXPECT_THAT(codes_of(record.notes, Severity::note), Contains("read-as-levels"));
}

}  // namespace
}  // namespace oedo
