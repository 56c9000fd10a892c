#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/lab/ags_groups.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"
#include "lab/fitting.hpp"
#include "text/format.hpp"

// AGS 3 and AGS4: the group CONG has a row for each specimen, and CONS one for each of its increments. ESCG and ESCT
// are the same for a hydraulic cell.
namespace oedo {
namespace {

using Rows = std::vector<const AgsGroup::Row*>;

struct Specimen {
  const AgsGroup::Row* any = nullptr;      ///< That gives its name.
  const AgsGroup::Row* general = nullptr;  ///< In CONG.
  Rows increments{};
  std::size_t remarks = 0;
  bool is_joined = false;
  std::string fault{};  ///< Of one of its rows.
  std::size_t rows = 0;
};

std::vector<std::string> key_of(const AgsGroup::Row& row, bool with_reference = true) {
  std::vector<std::string> key = sample_key(row);
  key.push_back(depth_key(row["SPEC_DPTH"]));
  key.emplace_back(with_reference ? row["SPEC_REF"] : "");
  return key;
}

/// By how much the void ratio at the start of one increment misses that at the end of another; NaN if either is blank.
double gap_between(const AgsGroup& group, const AgsGroup::Row& before, const AgsGroup::Row& after) {
  return std::abs(group.number_if_any(after, "CONS_IVR") - group.number_if_any(before, "CONS_INCE"));
}

double largest_gap(const AgsGroup& group, const Rows& rows) {
  double gap = NAN;
  for (std::size_t i = 1; i < rows.size(); ++i) gap = std::fmax(gap, gap_between(group, *rows[i - 1], *rows[i]));
  return gap;
}

/// The most that rounding to two decimals can part two void ratios.
constexpr double rounded_gap = 0.0101;

std::vector<Specimen> gather(const AgsFile& file) {
  std::vector<Specimen> all;
  std::map<std::vector<std::string>, std::size_t> places;
  const auto specimen_of = [&](const AgsGroup::Row& row) -> Specimen& {
    const auto [place, is_new] = places.emplace(key_of(row), all.size());
    if (is_new) all.push_back({&row});
    Specimen& specimen = all[place->second];
    ++specimen.rows;
    if (specimen.fault.empty()) specimen.fault = row.fault;
    return specimen;
  };
  for (const AgsGroup::Row& row : file.specimens.rows) {
    if (Specimen& specimen = specimen_of(row); specimen.general == nullptr) specimen.general = &row;
  }
  for (const AgsGroup::Row& row : file.increments.rows) {
    Specimen& specimen = specimen_of(row);
    if (is_missing(row["CONS_INCF"]) && is_missing(row["CONS_INCE"]) && is_missing(row["CONS_IVR"])) {
      ++specimen.remarks;
    } else {
      specimen.increments.push_back(&row);
    }
  }

  // If a faulty row is alone under its keys, they may be spoilt too, and any specimen may lack that row.
  for (const Specimen& specimen : all) {
    if (!specimen.fault.empty() && specimen.rows == 1) throw InputError(specimen.fault);
  }

  // Some laboratories give each increment a specimen reference of its own.
  const auto number = [&](const AgsGroup::Row* row) { return file.increments.number_if_any(*row, "CONS_INCN"); };
  std::map<std::vector<std::string>, std::vector<Specimen*>> samples;
  for (Specimen& specimen : all) {
    if (specimen.increments.size() == 1 && !std::isnan(number(specimen.increments[0])))
      samples[key_of(*specimen.any, false)].push_back(&specimen);
  }
  for (auto& [key, parts] : samples) {
    std::ranges::stable_sort(parts, {}, [&](const Specimen* part) { return number(part->increments[0]); });
    Specimen* head = parts.front();
    for (Specimen* part : std::span(parts).subspan(1)) {
      const AgsGroup::Row* last = head->increments.back();
      const AgsGroup::Row* next = part->increments[0];
      if (number(next) != number(last) + 1 || gap_between(file.increments, *last, *next) > rounded_gap) {
        head = part;
        continue;
      }
      head->increments.push_back(next);
      head->is_joined = true;
      if (head->fault.empty()) head->fault = part->fault;
      part->any = nullptr;
    }
  }
  std::erase_if(all, [](const Specimen& specimen) { return specimen.any == nullptr; });
  return all;
}

/// CONS_INCN is text. Plain numbers give the order; for anything else the void ratios must bear it out.
Rows in_order(const AgsGroup& group, const Rows& rows, lab::Test& test) {
  const auto number = [&](const AgsGroup::Row* row) { return group.number_if_any(*row, "CONS_INCN"); };
  std::set<double> numbers;
  for (const AgsGroup::Row* row : rows) {
    if (!std::isnan(number(row))) numbers.insert(number(row));
  }
  const bool numbered = numbers.size() == rows.size();
  const auto rank = [&](const AgsGroup::Row* row) {
    const std::string_view label = (*row)["CONS_INCN"];
    const std::string_view rest = label.substr(std::min(label.find_first_of("0123456789"), label.size()));
    const double within = number_in(rest.substr(0, rest.find_first_not_of("0123456789")), '.');
    return std::pair(numbered ? number(row) : (std::isnan(within) ? 0 : within), label);
  };
  Rows sorted = rows;
  std::ranges::stable_sort(sorted, {}, rank);
  if (numbered) return sorted;
  const double as_filed = largest_gap(group, rows);
  if (as_filed > rounded_gap && largest_gap(group, sorted) <= rounded_gap) return sorted;
  const auto is_same = [](const auto& a, const auto& b) { return a == b && !a.second.empty(); };
  const bool repeats = std::ranges::adjacent_find(sorted, is_same, rank) != sorted.end();
  if (as_filed > rounded_gap || (repeats && std::isnan(as_filed))) {
    throw InputError(
        fmt::format("row {}: neither CONS_INCN nor the void ratios show the order of the increments. Number "
                    "them in order.",
                    rows.front()->number));
  }
  test.assume("ags-order-of-file");
  return rows;
}

void add_point(lab::Readings& r, const AgsGroup::Row& row, double stress, double void_ratio, double rounding) {
  r.row.push_back(row.number);
  r.stress.push_back(stress);
  r.void_ratio.push_back(void_ratio);
  r.rounding.push_back(rounding);
  r.reported.emplace_back();
}

void add_reported(const AgsGroup& steps, const AgsGroup::Row& row, lab::Readings& r) {
  const auto cv = [&](std::string_view heading) { return steps.number_if_any(row, heading, dimension::diffusivity); };
  r.reported.back() = {.label = std::string(row["CONS_INCN"]),
                       .mv = steps.number_if_any(row, "CONS_INMV", dimension::compressibility),
                       .root_time = cv("CONS_CVRT"),
                       .log_time = cv("CONS_CVLG"),
                       .cv = cv("CONS_INCV"),
                       .creep = steps.number_if_any(row, "CONS_INSC") / (steps.units["CONS_INSC"] == "%" ? 100 : 1)};
}

/// The stress that the user or the file gives; else the swelling pressure, if the first increment can have begun from
/// it; else none.
double starting_stress(double first_stress, double compression, const LabOptions& options, lab::Test& test) {
  if (options.specimen.initial_stress) return *options.specimen.initial_stress;
  if (test.specimen.initial_stress) return *test.specimen.initial_stress;
  const double swelling = options.specimen.swelling_pressure.value_or(test.specimen.swelling_pressure.value_or(0));
  if (swelling > 0 && (first_stress > swelling || (first_stress < swelling && compression < 0))) {
    test.specimen.initial_stress = swelling;
    test.assume("ags-starts-from-swelling", {{"stress", swelling, Measure::stress}});
    return swelling;
  }
  test.assume("ags-starts-from-zero");
  return 0;
}

/// Adds the point before the first increment, if the file tells its void ratio.
void add_start(const AgsFile& file, const Specimen& specimen, const AgsGroup::Row& first, const LabOptions& options,
               lab::Test& test) {
  const AgsGroup& steps = file.increments;
  double start = steps.number(first, "CONS_IVR");
  double rounding = first.rounding("CONS_IVR");
  const AgsGroup::Row general = specimen.general != nullptr ? *specimen.general : AgsGroup::Row{};
  if (!(start > 0)) {
    start = file.specimens.number(general, "CONG_IVR");
    rounding = general.rounding("CONG_IVR");
  }
  if (!(start > 0) && options.specimen.void_ratio) {
    start = *options.specimen.void_ratio;
    rounding = 0;
  }
  const double dry = file.specimens.number_if_any(general, "CONG_DDEN");
  if (const double volume = file.specimens.number_if_any(general, "CONG_PDEN") / dry;
      !(start > 0) && volume > 1 && std::abs(volume / (1 + steps.number(first, "CONS_INCE")) - 1) < 0.2) {
    start = volume - 1;
    rounding = volume * general.rounding("CONG_DDEN") / dry;
    test.assume("ags-void-ratio-from-densities", {{"void_ratio", start}});
  }
  if (!(start > 0)) return test.assume("ags-no-initial-void-ratio");
  test.specimen.void_ratio = start;
  const double stress = steps.number(first, "CONS_INCF", dimension::stress);
  const double before = starting_stress(stress, start - steps.number(first, "CONS_INCE"), options, test);
  if (before != stress) add_point(test.readings, first, before, start, rounding);
}

/// Some databases write a zero for a void ratio that is not known.
double void_ratio_in(const AgsGroup& steps, const AgsGroup::Row& row, std::string_view heading) {
  const double value = steps.number(row, heading);
  return value == 0 ? NAN : value;
}

void read_increments(const AgsGroup& steps, const Rows& rows, lab::Test& test) {
  lab::Readings& r = test.readings;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const AgsGroup::Row& row = *rows[i];
    const double stress = steps.number(row, "CONS_INCF", dimension::stress);
    // The start of the next increment is the same void ratio, and often has a decimal more.
    double end = void_ratio_in(steps, row, "CONS_INCE");
    double rounding = row.rounding("CONS_INCE");
    const double next = i + 1 == rows.size() ? NAN : void_ratio_in(steps, *rows[i + 1], "CONS_IVR");
    const double next_rounding = std::isnan(next) ? infinity : rows[i + 1]->rounding("CONS_IVR");
    if (std::isnan(end) || (next_rounding < rounding && std::abs(next - end) <= 1.001 * (rounding + next_rounding))) {
      end = next;
      rounding = next_rounding;
    }
    if (std::isnan(stress) || std::isnan(end)) {
      ++test.left_out;
      continue;
    }
    add_point(r, row, stress, end, rounding);
    add_reported(steps, row, r);
  }
}

/// For increments with no void ratios. oedo gives their strains under a heading of its own; else they follow from mv.
bool read_strains(const AgsGroup& steps, const Rows& rows, const LabOptions& options, lab::Test& test) {
  const auto all_have = [&](std::string_view heading, const Dimension& dimension) {
    return std::ranges::all_of(rows, [&](const AgsGroup::Row* row) {
      return lab::is_known(steps.number_if_any(*row, heading, dimension)) && !(*row)["CONS_INCF"].empty() &&
             !(steps.number_if_any(*row, "CONS_INCE") > 0);
    });
  };
  const bool has_strains = steps.units["CONS_STRN"] == "%" && all_have("CONS_STRN", {});
  const bool has_starts = std::ranges::any_of(
      std::span(rows).subspan(1), [&](const AgsGroup::Row* row) { return steps.number_if_any(*row, "CONS_IVR") > 0; });
  if (!has_strains && (has_starts || !all_have("CONS_INMV", dimension::compressibility))) return false;
  lab::Readings& r = test.readings;
  const AgsGroup::Row& first = *rows.front();
  const double start = starting_stress(steps.number(first, "CONS_INCF", dimension::stress),
                                       has_strains ? steps.number(first, "CONS_STRN") : 0, options, test);
  add_point(r, first, start, NAN, NAN);
  r.strain.push_back(0);
  for (const AgsGroup::Row* row : rows) {
    const double before = r.stress.back();
    add_point(r, *row, steps.number(*row, "CONS_INCF", dimension::stress), NAN, NAN);
    add_reported(steps, *row, r);
    // The sign of mv in an unloading differs between laboratories. The soil swells.
    const double mv = r.stress.back() < before ? std::abs(r.reported.back().mv) : r.reported.back().mv;
    r.strain.push_back(has_strains ? steps.number(*row, "CONS_STRN") / 100
                                   : std::lerp(r.strain.back(), 1, mv * (r.stress.back() - before)));
  }
  if (!has_strains) test.assume("ags-strains-from-mv");
  if (const double e0 = steps.number_if_any(first, "CONS_IVR"); e0 > 0) test.specimen.void_ratio = e0;
  r.void_ratio = r.rounding = {};
  test.as_simulated = true;
  return true;
}

lab::Specimen described_by(const AgsGroup& group, const AgsGroup::Row& row) {
  const auto given = [](double value) { return value > 0 ? std::optional(value) : std::nullopt; };
  const auto share = [&](std::string_view heading) {
    const double value = group.number_if_any(row, heading) / 100;
    return lab::is_known(value) && value != 0 ? std::optional(value) : std::nullopt;
  };
  lab::Specimen specimen{.height = given(group.number(row, "CONG_HIGT", dimension::length)),
                         .diameter = given(group.number(row, "CONG_SDIA", dimension::length)),
                         .void_ratio = given(group.number_if_any(row, "CONG_IVR")),
                         .swelling_pressure = given(group.number_if_any(row, "CONG_SPRS", dimension::stress)),
                         .specific_gravity = given(group.unit_weight(row, "CONG_PDEN") / standard_gravity),
                         .water_content = share("CONG_MCI"),
                         .unit_weight = given(group.unit_weight(row, "CONG_BDEN")),
                         .dry_unit_weight = given(group.unit_weight(row, "CONG_DDEN")),
                         .saturation = share("CONG_SATR")};
  if (const double stress = group.number_if_any(row, "CONG_ISTR", dimension::stress); stress >= 0)
    specimen.initial_stress = stress;
  return specimen;
}

void read_specimen(const AgsFile& file, const Specimen& specimen, const LabOptions& options, lab::Test& test) {
  if (!specimen.fault.empty()) throw InputError(specimen.fault);
  if (specimen.increments.empty()) {
    throw InputError(fmt::format("row {}: this specimen has no increments in {}.", specimen.any->number,
                                 file.is_hydraulic ? "ESCT" : "CONS"));
  }
  if (specimen.general != nullptr) test.specimen = described_by(file.specimens, *specimen.general);
  const double temperature = lab::median(transformed(
      specimen.increments, [&](const AgsGroup::Row* row) { return file.increments.number_if_any(*row, "CONS_TEMP"); }));
  if (Range{0, 100, true}.contains(temperature)) test.specimen.temperature = temperature;
  test.assumptions = file.assumptions;
  test.left_out = specimen.remarks;
  if (specimen.is_joined) test.assume("ags-specimens-joined");
  for (const std::string_view heading : {"CONS_INCF", "CONS_INMV"}) {
    if (!is_ton_per_square_foot(file.increments.units[heading])) continue;
    test.assume("ags-short-ton", {{"unit", file.increments.units[heading]}});
    break;
  }
  const Rows rows = in_order(file.increments, specimen.increments, test);
  if (!read_strains(file.increments, rows, options, test)) {
    add_start(file, specimen, *rows.front(), options, test);
    read_increments(file.increments, rows, test);
  }
  if (specimen.general == nullptr || lower_case((*specimen.general)["CONG_DRAG"]).find("radial") == npos) return;
  for (lab::Reported& reported : test.readings.reported) reported.is_radial = true;
  test.assume("ags-radial-drainage");
}

/// In full, it has all that can tell two specimens apart.
std::string name_of(const AgsGroup::Row& row, bool in_full) {
  const std::string_view depth = row[row["SPEC_DPTH"].empty() ? "SAMP_TOP" : "SPEC_DPTH"];
  std::string name = depth.empty() ? std::string(row["LOCA_ID"]) : fmt::format("{} at {} m", row["LOCA_ID"], depth);
  const std::string sample =
      tidy_label(in_full ? fmt::format("{} {} {}", row["SAMP_TYPE"], row["SAMP_REF"], row["SAMP_ID"])
                         : std::string(row["SAMP_REF"]));
  if (!sample.empty()) name += ", sample " + sample;
  if (!row["SPEC_REF"].empty()) name += fmt::format(", specimen {}", row["SPEC_REF"]);
  return name;
}

void add_tests(const AgsFile& file, const LabOptions& options, std::vector<lab::Test>& tests) {
  const std::vector<Specimen> specimens = gather(file);
  check_test_count(tests.size() + specimens.size());
  std::map<std::string, int> names;
  for (const Specimen& specimen : specimens) ++names[name_of(*specimen.any, false)];
  for (const Specimen& specimen : specimens) {
    lab::Test& test = tests.emplace_back();
    test.name = name_of(*specimen.any, names[name_of(*specimen.any, false)] > 1);
    test.identity = ags_identity(file, specimen.general != nullptr ? file.specimens : file.increments, *specimen.any);
    try {
      read_specimen(file, specimen, options, test);
    } catch (const InputError& error) {
      test.error = unreadable(error);
    }
  }
}

}  // namespace

std::vector<lab::Test> read_ags(std::string_view text, const LabOptions& options) {
  AgsFile file = read_ags_groups(text, AgsPart::oedometer);
  const AgsFile hydraulic =
      std::erase(file.other_tests, "ESCT") > 0 ? read_ags_groups(text, AgsPart::hydraulic) : AgsFile();
  if (!hydraulic.increments.rows.empty()) std::erase(file.other_tests, "ESCG");
  if (file.increments.rows.empty() && hydraulic.increments.rows.empty()) {
    throw InputError(
        fmt::format("is an {} file with no oedometer test: it has no data in a CONS or an ESCT group.{}",
                    file.version == 3 ? "AGS 3" : "AGS4",
                    file.other_tests.empty() ? "" : fmt::format(" oedo does not read {}.", either(file.other_tests))));
  }
  std::vector<lab::Test> tests;
  add_tests(file, options, tests);
  if (!hydraulic.increments.rows.empty()) add_tests(hydraulic, options, tests);
  lab::Test* first = first_where(tests, [](const lab::Test& test) { return !test.error; });
  if (first != nullptr && !file.other_tests.empty()) first->assume("ags-groups-unread", {{"groups", file.other_tests}});
  return tests;
}

}  // namespace oedo
