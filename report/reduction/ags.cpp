#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/results/ags_text.hpp"
#include "lab/reduce.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using ags::ascii;
using ags::Group;
using ags::Heading;
using Fields = std::vector<ags::Field>;
using lab::Reduction;

constexpr const char* not_stated = "Not stated";  ///< For a field that may not be empty.
constexpr std::size_t keys_of_sample = 5;

/// Sentences, each once.
class Remarks {
 public:
  void add(std::string text) {
    if (!text.ends_with('.')) text += '.';
    if (text_.find(text) == std::string::npos) text_ += (text_.empty() ? "" : " ") + text;
  }

  /// A remedy is not for the file's reader.
  void note(const Note& note, std::string_view prefix) { add(reword((prefix + word_without_remedy(note)).text)); }

  /// The value, with any doubt of it noted under its heading.
  double take(std::string_view heading, const lab::Found& found) {
    if (found && found.doubt) note(found.doubt, fmt::format("{} is in doubt: ", heading));
    return found.value;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// A plus sign joins two codes.
std::string plain_code(const std::string& type) {
  std::string code;
  for (const std::string& part : split(ascii(type), '+')) {
    const std::string_view one =
        trim(std::string_view(part).substr(std::min(part.find_first_not_of("=-@ "), part.size())));
    if (!one.empty()) code += fmt::format("{}{}", code.empty() ? "" : "+", one);
  }
  return code;
}

/// Gives each specimen key fields of its own, and lists the locations and samples that they name.
class Keys {
 public:
  Fields of(const Reduction& test, Remarks& remarks) {
    const lab::Identity& own = test.identity;
    std::string location = ascii(own.location);
    if (location.empty()) {
      location = ascii(test.name).empty() ? not_stated : ascii(test.name);
      remarks.add("The location is not known, so LOCA_ID is the name of the test");
    }
    const double top = to_millimetre(own.sample_top ? own.sample_top : own.specimen_depth);
    if (!own.sample_top && own.specimen_depth) remarks.add("SAMP_TOP is taken as the depth of the specimen");
    Fields key{location, top, ascii(own.sample), plain_code(own.sample_type)};
    std::string id = ascii(own.sample_id);
    if (!id.empty() && owners_.emplace(id, text_of(key)).first->second != text_of(key)) {
      remarks.add("SAMP_ID is left empty, as " + std::exchange(id, "") + " is also that of another sample");
    }
    key.emplace_back(id);
    if (is_new({location})) locations.rows.push_back({location});
    if (is_new(key)) samples.rows.push_back(key);

    const std::string reference = ascii(own.specimen);
    key.insert(key.end(), {reference, to_millimetre(own.specimen_depth)});
    for (int copy = 2; !is_new(key); ++copy) {
      key[keys_of_sample] = reference.empty() ? std::to_string(copy) : fmt::format("{}/{}", reference, copy);
      remarks.add("SPEC_REF is numbered to tell this specimen from another with the same keys");
    }
    return key;
  }

  const std::vector<Heading> headings{{"LOCA_ID", "ID"},           {"SAMP_TOP", "2DP", "m", 3}, {"SAMP_REF"},
                                      {"SAMP_TYPE", "PA"},         {"SAMP_ID", "ID"},           {"SPEC_REF"},
                                      {"SPEC_DPTH", "2DP", "m", 3}};
  Group locations{"LOCA", {headings.front()}};
  Group samples{"SAMP", {headings.begin(), headings.begin() + keys_of_sample}};

 private:
  static double to_millimetre(std::optional<double> depth) { return std::round(1000 * depth.value_or(NAN)) / 1000; }

  static std::string text_of(const Fields& key) {
    std::string text;
    for (const ags::Field& field : key) text += fmt::format("{}\n{}\n", field.text, field.number);
    return text;
  }

  bool is_new(const Fields& key) { return seen_.insert(text_of(key)).second; }

  std::set<std::string> seen_;
  std::map<std::string, std::string> owners_;  ///< Of each SAMP_ID.
};

std::vector<Heading> specimen_headings() {
  return {{"SPEC_DESC"},
          {"CONG_TYPE", "PA"},
          {"CONG_COND", "PA"},
          {"CONG_SDIA", "2DP", "mm"},
          {"CONG_HIGT", "2DP", "mm", 3},
          {"CONG_SPRS", "2SF", "kPa"},
          {"CONG_IVR", "3DP", "", 4},
          {"CONG_REM"},
          {"CONG_LAB"},
          {"CONG_DATE", "X", "", 0, "Date of the test, as its source gives it"},
          {"CONG_ISTR", "0DP", "kPa", 3, "Stress before the first increment"},
          {"CONG_CC", "3SF", "", 0, "Compression index Cc"},
          {"CONG_CR", "2SF", "", 0, "Recompression index Cr"},
          {"CONG_PCP", "2SF", "kPa", 0, "Preconsolidation pressure by Casagrande's construction"}};
}

Fields specimen_row(const Reduction& test, Remarks remarks) {
  const lab::Specimen& specimen = test.specimen;
  const bool is_crs = test.kind == lab::Kind::crs;
  if (is_crs) remarks.add("A constant rate of strain test has no increments, and so no rows in CONS");
  if (test.kind == lab::Kind::incremental) {
    remarks.add("CONS_INSC is the strain, on the initial height, for a tenfold time");
    if (specimen.drainage == lab::Drainage::radial)
      remarks.add("The flow is radial, so the coefficients of consolidation are ch, not cv");
  }
  const Fields indices{remarks.take("CONG_CC", test.curve.cc), remarks.take("CONG_CR", test.curve.cr),
                       remarks.take("CONG_PCP", test.curve.yields.front().stress)};
  if (const Range spread = lab::yield_spread(test.curve); spread.low < spread.high) {
    remarks.add(fmt::format("The methods give a preconsolidation pressure of {} to {} kPa",
                            format_number(spread.low, 3), format_number(spread.high, 3)));
  }
  for (const Note& assumption : test.assumptions) remarks.note(assumption, report::prefix_of(assumption));
  const std::string type = plain_code(test.identity.test_type);
  return concatenated<ags::Field>(
      {test.identity.description, type.empty() ? (is_crs ? "CRS" : "OEDOMETER") : type,
       plain_code(test.identity.condition), 1000 * specimen.diameter.value_or(NAN),
       1000 * specimen.height.value_or(NAN), specimen.swelling_pressure.value_or(NAN),
       specimen.void_ratio.value_or(NAN), remarks.text(), test.identity.laboratory, test.identity.date,
       test.steps.empty() ? NAN : test.steps.front().previous_stress.value},
      indices);
}

std::vector<Heading> increment_headings() {
  return {{"CONS_INCN"},
          {"CONS_IVR", "3DP", "", 4},
          {"CONS_INCF", "0DP", "kPa", 3},
          {"CONS_INCE", "3DP", "", 4},
          {"CONS_INMV", "2SF", "m2/MN"},
          {"CONS_INSC", "2SF"},
          {"CONS_CVRT", "2SF", "m2/yr"},
          {"CONS_CVLG", "2SF", "m2/yr"},
          {"CONS_REM"},
          {"CONS_INCV", "2SF", "m2/yr", 0, "Coefficient of consolidation, by a method that the source does not name"},
          {"CONS_STRN", "3DP", "%", 0, "Strain at the end of the increment, on the initial height"}};
}

double void_ratio_before(const Reduction& test, std::size_t n) {
  if (n > 0) return test.steps[n - 1].void_ratio.value;
  // A seating load may have come first. mv is on the height at the start of the step.
  const lab::Step& step = test.steps.front();
  const double strain = step.mv.value * (step.stress.value - step.previous_stress.value);
  return step.mv ? (1 + step.void_ratio.value) / (1 - strain) - 1 : test.specimen.void_ratio.value_or(NAN);
}

/// The source's own labels are keys in its database. They are kept if they tell the steps apart.
std::vector<std::string> increment_labels(const Reduction& test) {
  std::vector<std::string> own =
      transformed(test.steps, [](const lab::Step& step) { return ascii(step.reported.label); });
  if (const std::set<std::string> all(own.begin(), own.end()); all.size() == own.size() && !all.contains(""))
    return own;
  return transformed(indices_below(own.size()), [](std::size_t n) { return std::to_string(n + 1); });
}

Fields increment_row(const Reduction& test, std::size_t n, const std::string& label) {
  const lab::Step& step = test.steps[n];
  Remarks remarks;
  if (step.flooding) remarks.add("The specimen is taken to have been flooded");
  const auto cv = [&](std::string_view heading, const lab::Found& found, double reported) {
    if (found || !std::isfinite(reported)) return year * remarks.take(heading, found);
    remarks.add("cv is as the source file reports it");
    return year * reported;
  };
  Fields row{label,
             void_ratio_before(test, n),
             remarks.take("CONS_INCF", step.stress),
             remarks.take("CONS_INCE", step.void_ratio),
             1000 * remarks.take("CONS_INMV", step.mv),
             step.calpha_strain ? remarks.take("CONS_INSC", step.calpha_strain) : step.reported.creep,
             cv("CONS_CVRT", step.root_time.cv, step.reported.root_time),
             cv("CONS_CVLG", step.log_time.cv, step.reported.log_time)};
  const double strain = step.void_ratio ? NAN : 100 * remarks.take("CONS_STRN", step.strain);
  return concatenated(std::move(row), {remarks.text(), year * step.reported.cv, strain});
}

/// What the tests say of their project; the first that does.
std::string shared(const Reductions& tests, std::string lab::Identity::*member, const std::string& otherwise = "") {
  const Reduction* test =
      first_where(tests, [&](const Reduction& one) { return !ascii(one.identity.*member).empty(); });
  return test != nullptr ? test->identity.*member : otherwise;
}

Group project_group(const Reductions& tests) {
  return {"PROJ",
          {{"PROJ_ID", "ID"}, {"PROJ_NAME"}, {"PROJ_CLNT"}},
          {{shared(tests, &lab::Identity::project_id, not_stated), shared(tests, &lab::Identity::project),
            shared(tests, &lab::Identity::client)}}};
}

Group transfer_group(const std::string& source, const Reductions& tests, std::time_t now) {
  std::tm today{};
  localtime_r(&now, &today);
  return {"TRAN",
          {{"TRAN_ISNO"},
           {"TRAN_DATE", "DT", "yyyy-mm-dd"},
           {"TRAN_PROD"},
           {"TRAN_STAT"},
           {"TRAN_DESC"},
           {"TRAN_AGS"},
           {"TRAN_RECV"},
           {"TRAN_DLIM"},
           {"TRAN_RCON"}},
          {{"1", fmt::format("{}-{:02}-{:02}", today.tm_year + 1900, today.tm_mon + 1, today.tm_mday),
            std::string("oedo ") + OEDO_VERSION, "Draft", "Oedometer tests reduced from " + source, "4.1.1",
            shared(tests, &lab::Identity::client, not_stated), "|", "+"}}};
}

}  // namespace

std::string results_ags(const std::string& source, const Reductions& tests, std::time_t now) {
  Keys keys;
  ags::Meanings meanings;
  Group specimens{"CONG", concatenated(keys.headings, specimen_headings())};
  Group increments{"CONS", concatenated(keys.headings, increment_headings())};
  for (const Reduction& test : tests) {
    if (test.error) continue;
    Remarks remarks;
    const Fields key = keys.of(test, remarks);
    specimens.rows.push_back(concatenated(key, specimen_row(test, remarks)));
    const std::vector<std::string> labels = increment_labels(test);
    for (std::size_t n = 0; n < test.steps.size(); ++n)
      increments.rows.push_back(concatenated(key, increment_row(test, n, labels[n])));
    meanings.insert(test.identity.meanings.begin(), test.identity.meanings.end());
  }
  return ags::write_groups(
      {project_group(tests), transfer_group(source, tests, now), keys.locations, keys.samples, specimens, increments},
      meanings);
}

Notes ags_warnings(const Reductions& tests) {
  Notes warnings;
  for (const Reduction& test : tests) {
    const auto warn_if = [&](bool holds, std::string_view code) {
      if (holds && !test.error && !has_code(warnings, code)) warnings.push_back(Note::warning(code));
    };
    const lab::Identity& own = test.identity;
    warn_if(test.kind == lab::Kind::crs, "ags-without-increments");
    warn_if(!test.specimen.void_ratio, "ags-without-void-ratio");
    warn_if(own.location.empty() || !(own.sample_top || own.specimen_depth), "ags-without-location");
  }
  return warnings;
}

}  // namespace oedo
