#include "commands/lab_options.hpp"

#include <fmt/core.h>

#include "formats/case/keys.hpp"
#include "formats/units.hpp"
#include "models/lists.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo::commands {
namespace {

/// An option that gives a quantity of the specimen, with the unit and the range of the matching key of a case.
struct Quantity {
  Option option;
  const Key* key;
  std::optional<double> lab::Specimen::*member;
};

constexpr Key dry_mass_key{.dimension = dimension::force, .allowed = positive};

constexpr std::array<Quantity, 10> quantities{{
    {{"height", "LENGTH", R"(initial height, such as "20 mm")"}, &key::height, &lab::Specimen::height},
    {{"diameter", "LENGTH", "diameter of the specimen"}, &key::diameter, &lab::Specimen::diameter},
    {{"void-ratio", "E", "initial void ratio"}, &key::void_ratio, &lab::Specimen::void_ratio},
    {{"drain-diameter", "LENGTH", "of a central drain, which makes the flow radial"},
     &key::drain_diameter,
     &lab::Specimen::drain_diameter},
    {{"compliance", "X", R"(what the frame gives, such as "0.05 mm/kN")"},
     &key::compliance,
     &lab::Specimen::compliance},
    {{"initial-stress", "STRESS", "the stress before the first step"},
     &key::initial_stress,
     &lab::Specimen::initial_stress},
    {{"swelling-pressure", "STRESS", "that kept the flooded specimen at its height; the first step starts from it"},
     &key::initial_stress,
     &lab::Specimen::swelling_pressure},
    {{"dry-mass", "MASS", R"(such as "105.6 g"; with the specific gravity it gives the void ratio)"},
     &dry_mass_key,
     &lab::Specimen::dry_weight},
    {{"specific-gravity", "GS", "of the grains"}, &key::specific_gravity, &lab::Specimen::specific_gravity},
    {{"temperature", "T", R"(of the test, such as "20 degC")"}, &key::temperature, &lab::Specimen::temperature},
}};
constexpr Option drainage_option{"drainage", "FACES", "top, bottom, both or rim; none or radial with a central drain"};
constexpr Option lever_option{"lever", "RATIO", "by which the load on the hanger is multiplied, such as 10"};
constexpr Option compression_option{"compression", "SIGN",
                                    "positive if the gauge reads more as the specimen compresses, or else negative"};
constexpr Option zero_option{"gauge-zero", "X", R"(what the gauge read at the initial height, as "2.5 mm" or "0 %")"};
constexpr Option back_pressure_option{"back-pressure", "STRESS", "the pore pressure at which there is no excess"};
constexpr Option frame_option{"frame-deflection", "TABLE",
                              R"(the calibration of the frame, as "100 kPa=0.06 mm, 800 kPa=0.18 mm")"};
constexpr Option column_option{
    "column", "ROLE=NAME:UNIT",
    "say what a column is, by its name or number; may be repeated. Roles: time, stress, force, hanger, displacement, "
    "change, frame, strain, void_ratio, pore_pressure, back_pressure, port_pressure, height, step, step_time, test, "
    "date, "
    "day, month, year, hour, minute, second, unused",
    true};
constexpr Option decimal_option{"decimal", "MARK", "point or comma, if the file does not show which"};

constexpr Option site_column_option{
    "column", "ROLE=NAME[:UNIT]",
    "say what a column is, by its name or number; may be repeated. Roles: time, displacement, level, change, fill, "
    "fill_level, rod_length, rod_extension, vacuum, water_level, water_depth, plate, easting, northing, soft_ground, "
    "displacement@DEPTH, pressure@DEPTH, total_pressure@DEPTH, head@DEPTH, offset@DISTANCE, date, day, month, year, "
    "hour, minute, second, unused",
    true};
constexpr Option start_option{
    "start", "DATE",
    "when the works began, as a date or on the readings' clock (default: the first date, or time zero)"};

void check_size(const Input& data) {
  if (data.content->size() > largest_lab_file)
    throw InputError(fmt::format("{}: is larger than the limit of {} MiB.", data.word, largest_lab_file >> 20));
}

void read_drainage(const std::string& faces, lab::Specimen& specimen) {
  specimen.drains_at_rim = faces == "rim";
  if (faces == "top" || faces == "bottom") specimen.drainage = lab::Drainage::one_way;
  if (faces == "both") specimen.drainage = lab::Drainage::two_way;
  if (faces == "none" || faces == "radial" || faces == "rim") specimen.drainage = lab::Drainage::radial;
  if (!specimen.drainage)
    throw InputError(fmt::format("⟦--drainage {}⟧ must be top, bottom, both, rim, none or radial.", faces));
  if (specimen.drain_diameter && specimen.drains_at_rim)
    throw InputError("⟦--drain-diameter⟧ is for a central drain. Remove it, or ⟦--drainage rim⟧.");
  if (specimen.drain_diameter && specimen.drainage != lab::Drainage::radial)
    throw InputError("⟦--drain-diameter⟧ is for radial flow alone. Remove ⟦--drainage⟧, or make it none.");
}

std::vector<std::array<double, 2>> read_frame_table(const std::string& table) {
  std::vector<std::array<double, 2>> points;
  for (const std::string& point : split(table, ',')) {
    const std::vector<std::string> halves = split(point, '=');
    if (halves.size() != 2)
      throw InputError(
          R"(⟦--frame-deflection⟧ must be written as "100 kPa=0.06 mm, 800 kPa=0.18 mm", with decimal points.)");
    points.push_back({read_quantity(frame_option, halves[0], dimension::stress, not_negative),
                      read_quantity(frame_option, halves[1], dimension::short_length, {0, 0.01})});
  }
  std::erase(points, std::array<double, 2>{});
  const auto is_out_of_order = [](const auto& one, const auto& next) { return next[0] <= one[0] || next[1] < one[1]; };
  if (points.empty() || points.front()[0] == 0 || std::ranges::adjacent_find(points, is_out_of_order) != points.end())
    throw InputError(
        "⟦--frame-deflection⟧ must rise in stress and in deflection from no load. Leave out any unloading.");
  return points;
}

lab::Instruments read_instruments(const Arguments& arguments) {
  lab::Instruments instruments;
  if (const auto sign = arguments.one(compression_option)) {
    if (sign != "positive" && sign != "negative")
      throw InputError(fmt::format("⟦--compression {}⟧ must be positive or negative.", *sign));
    instruments.compression_rises = sign == "positive";
  }
  if (const auto zero = arguments.one(zero_option)) {
    instruments.zero_is_strain = zero->ends_with('%');
    const Dimension measure = instruments.zero_is_strain ? Dimension{} : dimension::short_length;
    instruments.gauge_zero = zero == "0" ? 0 : read_quantity(zero_option, *zero, measure, {-1, 1});
  }
  if (const auto back = arguments.one(back_pressure_option))
    instruments.back_pressure =
        back == "0" ? 0 : read_quantity(back_pressure_option, *back, dimension::stress, {-1e3, 1e5});
  if (const auto table = arguments.one(frame_option)) instruments.frame_deflection = read_frame_table(*table);
  return instruments;
}

std::vector<lab::Test> read_tests(const Input& data, LabOptions options,
                                  std::vector<std::filesystem::path>& files_read) {
  if (!data.content) return read_lab_file(data.word, options, files_read);
  check_size(data);
  if (data.form == Input::Form::columns) {
    options.decimal_mark = '.';
    options.first_row = 0;  // So that the readings count from 1.
  }
  return data.run_summary.empty() ? read_lab_bytes(data.word, *data.content, options)
                                  : read_history(data.word, *data.content, data.run_summary, options);
}

}  // namespace

char read_decimal_mark(const Arguments& arguments) {
  const auto mark = arguments.one(decimal_option);
  if (!mark) return 0;
  if (mark != "point" && mark != "comma")
    throw InputError(fmt::format("⟦--decimal {}⟧ must be point or comma.", *mark));
  return mark == "point" ? '.' : ',';
}

std::string name_of(const Input& data, const char* if_not_utf8) {
  return is_utf8(data.word) ? data.word : if_not_utf8;
}

std::string bytes_of(Arguments& arguments, const Input& data) {
  if (!data.content) return read_bytes(arguments.files_read.emplace_back(data.word), largest_lab_file);
  check_size(data);
  return *data.content;
}

std::vector<Option> lab_options() {
  return concatenated(transformed(quantities, &Quantity::option),
                      {drainage_option, lever_option, compression_option, zero_option, back_pressure_option,
                       frame_option, column_option, decimal_option, test_option});
}

std::vector<lab::Test> read_chosen_tests(Arguments& arguments, const Input& data) {
  LabOptions options{.columns = arguments.all(column_option)};
  for (const auto& [option, key, member] : quantities) {
    if (const auto text = arguments.one(option))
      options.specimen.*member = read_quantity(option, *text, key->dimension, key->allowed);
  }
  if (const auto faces = arguments.one(drainage_option)) read_drainage(*faces, options.specimen);
  if (const auto ratio = arguments.one(lever_option)) {
    const std::string times = ratio->substr(0, ratio->size() - (ratio->ends_with(":1") ? 2 : 0));
    options.specimen.lever = read_quantity(lever_option, times, {}, {1, 1000});
  }
  const lab::Instruments instruments = read_instruments(arguments);
  if (options.specimen.compliance && !instruments.frame_deflection.empty())
    throw InputError("⟦--compliance⟧ and ⟦--frame-deflection⟧ both describe the frame. Give one of them.");
  options.decimal_mark = read_decimal_mark(arguments);
  std::vector<lab::Test> tests = read_tests(data, options, arguments.files_read);
  for (lab::Test& test : tests) test.instruments = instruments;
  const auto chosen = arguments.count(test_option, {1, static_cast<double>(tests.size())});
  if (!chosen) return tests;
  return {std::move(tests[*chosen - 1])};
}

std::vector<Option> site_reading_options() {
  return {site_column_option, decimal_option, start_option};
}

namespace {

FieldOptions field_options(const Arguments& arguments, const Input& data, bool has_case) {
  FieldOptions options{arguments.all(site_column_option), read_decimal_mark(arguments),
                       arguments.one(start_option).value_or(""), has_case};
  if (data.form == Input::Form::columns) {
    options.decimal_mark = '.';
    options.first_row = 0;
  }
  return options;
}

}  // namespace

lab::FieldRecord read_site_readings(Arguments& arguments, const Input& data, bool has_case) {
  const FieldOptions options = field_options(arguments, data, has_case);
  return read_field_record(name_of(data, "readings"), bytes_of(arguments, data), options);
}

std::vector<lab::Station> read_site_stations(Arguments& arguments, std::span<const Input> files, bool has_case,
                                             Notes& notes) {
  const FieldOptions options = field_options(arguments, files.front(), has_case);
  return read_stations(
      transformed(files,
                  [&](const Input& data) { return std::pair(name_of(data, "readings"), bytes_of(arguments, data)); }),
      options, notes);
}

}  // namespace oedo::commands
