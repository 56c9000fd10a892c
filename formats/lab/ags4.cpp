#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/lab/cells.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/headers.hpp"
#include "text/errors.hpp"

// AGS4: the group CONG has a row for each specimen, and CONS one for each of its increments.
namespace oedo {
namespace {

struct Group {
  Fields headings;
  Fields units;
  std::vector<std::pair<std::size_t, Fields>> rows;  ///< With their numbers.

  [[nodiscard]] std::string_view field(const Fields& row, std::string_view heading) const {
    const auto index =
        static_cast<std::size_t>(std::find(headings.begin(), headings.end(), heading) - headings.begin());
    return index < std::min(row.size(), headings.size()) ? row[index] : std::string_view();
  }

  /// In internal units, or NaN if it is blank.
  [[nodiscard]] double number(std::size_t row, std::string_view heading, const Dimension& dimension = {}) const {
    const TextColumn column{std::string(heading), {field(rows[row].second, heading)}};
    const double value = read_numbers(column, {&rows[row].first, 1}, decimal_mark_in(column.cells)).front();
    if (dimension.unit.empty() || std::isnan(value)) return value;
    const std::optional<Unit> unit = read_unit(field(units, heading));
    if (!unit || unit->powers != dimension.powers) {
      throw InputError(fmt::format(R"(row {}: {} has the unit "{}", which is not one of {}. Correct the UNIT row.)",
                                   rows[row].first, heading, field_text(field(units, heading)), dimension.name));
    }
    return value * unit->size;
  }

  [[nodiscard]] double rounding(std::size_t row, std::string_view heading) const {
    const std::string_view text = field(rows[row].second, heading);
    return 0.5 * std::pow(0.1, text.size() - std::min(text.find_first_of(".,"), text.size() - 1) - 1);
  }

  /// The same as number(), for a figure that is only passed on, and may be a remark such as "rapid".
  [[nodiscard]] double reported(std::size_t row, std::string_view heading, const Dimension& dimension) const {
    try {
      return number(row, heading, dimension);
    } catch (const InputError&) {
      return NAN;
    }
  }

  [[nodiscard]] Fields specimen_key(std::size_t row) const {
    Fields key;
    for (const std::string_view heading :
         {"LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH"})
      key.push_back(field(rows[row].second, heading));
    return key;
  }
};

std::map<std::string_view, Group> read_groups(const Delimited& text) {
  std::map<std::string_view, Group> groups;
  Group* group = nullptr;
  Fields fields;
  for (const Delimited::Row& row : text.rows) {
    text.split(row.text, fields);
    if (fields[0] == "GROUP")
      group = fields.size() > 1 && (fields[1] == "CONG" || fields[1] == "CONS") ? &groups[fields[1]] : nullptr;
    if (group == nullptr) continue;
    if (fields[0] == "HEADING") group->headings = fields;
    if (fields[0] == "UNIT") group->units = fields;
    if (fields[0] == "DATA") group->rows.emplace_back(row.number, fields);
  }
  return groups;
}

void read_increments(const Group& steps, const std::vector<std::size_t>& rows, lab::Test& test) {
  std::map<double, std::size_t> in_order;
  for (const std::size_t row : rows) {
    const double number = steps.number(row, "CONS_INCN");
    if (std::isnan(number) || !in_order.emplace(number, row).second) {
      throw InputError(
          fmt::format("row {}: CONS_INCN is blank, or repeats that of another increment. Number them in order.",
                      steps.rows[row].first));
    }
  }
  const std::size_t first = in_order.begin()->second;
  const double start = steps.number(first, "CONS_IVR");
  if (!std::isnan(start)) test.specimen.void_ratio = start;
  if (!(test.specimen.void_ratio.value_or(0) > 0))
    throw InputError(
        fmt::format("row {}: there is no initial void ratio, in CONS_IVR or CONG_IVR.", steps.rows[first].first));
  lab::Readings& r = test.readings;
  r = {.row = {steps.rows[first].first},
       .stress = {0},
       .void_ratio = {*test.specimen.void_ratio},
       .rounding = {std::isnan(start) ? 0.0005 : steps.rounding(first, "CONS_IVR")},
       .reported_mv = {NAN},
       .reported_root_time = {NAN},
       .reported_log_time = {NAN}};
  test.assumptions.emplace_back("The first increment starts from no stress.");

  for (auto at = in_order.begin(); at != in_order.end(); ++at) {
    const std::size_t row = at->second;
    const double stress = steps.number(row, "CONS_INCF", dimension::stress);
    // The start of the next increment is the same void ratio, and often has a decimal more.
    double end = steps.number(row, "CONS_INCE");
    const double next = std::next(at) == in_order.end() ? NAN : steps.number(std::next(at)->second, "CONS_IVR");
    double rounding = steps.rounding(row, "CONS_INCE");
    const double next_rounding = std::isnan(next) ? infinity : steps.rounding(std::next(at)->second, "CONS_IVR");
    if (std::isnan(end) || (next_rounding < rounding && std::abs(next - end) <= 1.001 * (rounding + next_rounding))) {
      end = next;
      rounding = next_rounding;
    }
    if (std::isnan(stress) || std::isnan(end)) {
      ++test.left_out;
      continue;
    }
    r.row.push_back(steps.rows[row].first);
    r.stress.push_back(stress);
    r.void_ratio.push_back(end);
    r.rounding.push_back(rounding);
    r.reported_mv.push_back(steps.reported(row, "CONS_INMV", dimension::compressibility));
    r.reported_root_time.push_back(steps.reported(row, "CONS_CVRT", dimension::diffusivity));
    r.reported_log_time.push_back(steps.reported(row, "CONS_CVLG", dimension::diffusivity));
  }
}

}  // namespace

std::vector<lab::Test> read_ags4(std::string_view text) {
  const Delimited delimited(text);
  auto groups = read_groups(delimited);
  const Group& specimens = groups["CONG"];
  const Group& steps = groups["CONS"];
  if (steps.rows.empty()) throw InputError("is an AGS4 file with no oedometer test: it has no DATA in a CONS group.");

  std::map<Fields, std::size_t> specimen_rows;
  for (std::size_t row = 0; row < specimens.rows.size(); ++row) specimen_rows.emplace(specimens.specimen_key(row), row);
  std::map<Fields, std::vector<std::size_t>> increments;
  std::vector<Fields> keys;
  for (std::size_t row = 0; row < specimens.rows.size(); ++row) {
    if (increments.emplace(specimens.specimen_key(row), std::vector<std::size_t>{}).second)
      keys.push_back(specimens.specimen_key(row));
  }
  for (std::size_t row = 0; row < steps.rows.size(); ++row) {
    if (!increments.contains(steps.specimen_key(row))) keys.push_back(steps.specimen_key(row));
    increments[steps.specimen_key(row)].push_back(row);
  }

  std::vector<lab::Test> tests;
  for (const Fields& key : keys) {
    lab::Test& test = tests.emplace_back();
    test.name = fmt::format("{} at {} m, sample {}, specimen {}", field_text(key[0]),
                            field_text(key[6].empty() ? key[1] : key[6]), field_text(key[2]), field_text(key[5]));
    try {
      if (const auto found = specimen_rows.find(key); found != specimen_rows.end()) {
        const auto given = [&](std::string_view heading, const Dimension& dimension) {
          const double value = specimens.number(found->second, heading, dimension);
          return value > 0 ? std::optional(value) : std::nullopt;
        };
        test.specimen = {given("CONG_HIGT", dimension::length), given("CONG_SDIA", dimension::length),
                         given("CONG_IVR", {})};
        if (increments[key].empty())
          throw InputError(
              fmt::format("row {}: this specimen has no increments in CONS.", specimens.rows[found->second].first));
      }
      read_increments(steps, increments[key], test);
    } catch (const InputError& error) {
      test.error = error.what();
    }
  }
  return tests;
}

}  // namespace oedo
