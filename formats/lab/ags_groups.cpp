#include "formats/lab/ags_groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "formats/lab/formats.hpp"
#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

constexpr std::size_t most_rows = 100 * most_lab_tests;

constexpr std::string_view headings_of_use =
    "LOCA_ID|SAMP_TOP|SAMP_REF|SAMP_TYPE|SAMP_ID|SPEC_REF|SPEC_DPTH|CONG_HIGT|CONG_SDIA|CONG_IVR|CONG_SPRS|CONG_DDEN|"
    "CONG_PDEN|CONG_BDEN|CONG_MCI|CONG_SATR|CONG_TYPE|CONG_COND|CONG_DRAG|CONG_LAB|CONG_DATE|CONG_ISTR|"
    "CONS_INCN|CONS_IVR|CONS_INCF|CONS_INCE|CONS_INMV|CONS_CVRT|CONS_CVLG|CONS_INCV|CONS_INSC|CONS_TEMP|CONS_STRN|"
    "PROJ_ID|PROJ_NAME|PROJ_CLNT|PROJ_DATE|TRAN_DATE|SAMP_DESC|SPEC_DESC|ABBR_HDNG|ABBR_CODE|ABBR_DESC|"
    "LOCA_GL|GEOL_TOP|GEOL_BASE|GEOL_DESC|LLPL_LL|LNMC_MC|LDEN_BDEN|WSTG_DPTH|WSTD_POST|MOND_TYPE|MOND_RDNG|MOND_UNIT|"
    "MOND_DTIM|MONG_ID|MONG_DIS|MONG_TYPE|MONG_INCA|MONG_INCB|MONG_INCC|LOCA_NATE|LOCA_NATN|LOCA_LOCX|LOCA_LOCY";
constexpr std::string_view headings_of_prose = "PROJ_NAME|PROJ_CLNT|CONG_LAB|SAMP_DESC|SPEC_DESC|GEOL_DESC";

/// Its name in AGS4, or nothing if it is of no use. AGS 3 puts * before each, and ? before one of the user's own.
std::string_view known_heading(std::string_view given) {
  static const std::map<std::string, std::string> others{
      {"HOLE_ID", "LOCA_ID"},     {"CONG_DIA", "CONG_SDIA"}, {"CONS_VR0", "CONS_IVR"},  {"CONS_VRE", "CONS_INCE"},
      {"HOLE_GL", "LOCA_GL"},     {"CLSS_LL", "LLPL_LL"},    {"CLSS_NMC", "LNMC_MC"},   {"LDEN_MC", "LNMC_MC"},
      {"CLSS_BDEN", "LDEN_BDEN"}, {"WSTK_DEP", "WSTG_DPTH"}, {"WSTK_POST", "WSTD_POST"}};
  std::string name(given.substr(std::min(given.find_first_not_of("*? "), given.size())));
  if (name.starts_with("ESCG_")) name.replace(0, 4, "CONG");
  if (name.starts_with("ESCT_")) name.replace(0, 4, "CONS");
  if (others.contains(name)) name = others.at(name);
  return is_one_of(name, headings_of_use) ? headings_of_use.substr(headings_of_use.find(name), name.size()) : "";
}

struct Syntax {
  int version = 0;  ///< Zero if it is not AGS.
  char separator = ',';
};

/// AGS shows by a line that opens a group, and its headings on the next.
Syntax syntax_of(std::string_view text) {
  std::string_view previous;
  text = text.substr(0, 1 << 16);
  for (std::size_t at = 0; at < text.size();) {
    std::string_view line = text.substr(at, text.find('\n', at) - at);
    at += line.size() + 1;
    line.remove_prefix(std::min(line.find_first_not_of(" \t,;\""), line.size()));
    if (line.empty()) continue;
    const std::size_t mark = line.find_first_of(",;\t|");
    const char separator = mark == npos ? ',' : line[mark];
    const auto first_is = [](std::string_view row, std::string_view word) {
      return trim(row.substr(0, row.find_first_of("\",;\t|"))) == word;
    };
    if (first_is(previous, "GROUP") && first_is(line, "HEADING")) return {4, separator};
    const auto capital = [](std::string_view row, std::size_t i) {
      return i < row.size() && (row[i] == '?' || std::isupper(static_cast<unsigned char>(row[i])) != 0);
    };
    if (previous.starts_with("**") && capital(previous, 2) && line.starts_with('*') && capital(line, 1) &&
        line.substr(0, 8).find('_') != npos)
      return {3, separator};
    previous = line;
  }
  return {};
}

class GroupReader {
 public:
  GroupReader(std::string_view text, AgsPart part) : reads_site_(part == AgsPart::site) {
    file.is_hydraulic = part == AgsPart::hydraulic;
    const Syntax syntax = syntax_of(text);
    file.version = syntax.version;
    const Sheet sheet(text, 1, syntax.separator);
    for (std::size_t row = 0; row < sheet.size(); ++row) {
      fields_ = transformed(sheet.cells(row), &Cell::text);
      number_ = sheet.number(row);
      if (syntax.version == 3) {
        read_ags3();
      } else {
        read_ags4();
      }
    }
    if (syntax.version == 3) assume_units();
    for (const AgsGroup::Row& row : file.samples.rows) file.descriptions.emplace(sample_key(row), row["SAMP_DESC"]);
    for (const AgsGroup::Row& row : file.codes.rows)
      file.meanings.emplace(fmt::format("{} {}", known_heading(row["ABBR_HDNG"]), row["ABBR_CODE"]), row["ABBR_DESC"]);
  }

  AgsFile file;

 private:
  void open(std::string_view name) {
    const std::map<std::string_view, AgsGroup*> groups{{file.is_hydraulic ? "ESCG" : "CONG", &file.specimens},
                                                       {file.is_hydraulic ? "ESCT" : "CONS", &file.increments},
                                                       {"ABBR", &file.codes},
                                                       {"PROJ", &file.project},
                                                       {"TRAN", &file.transfer},
                                                       {"SAMP", &file.samples}};
    group_ = groups.contains(name) ? groups.at(name) : nullptr;
    if (reads_site_)
      group_ = is_one_of(name, "LOCA|HOLE|GEOL|LLPL|LNMC|LDEN|CLSS|WSTG|WSTD|WSTK|MONG|MOND")
                   ? &file.site[std::string(name)]
                   : nullptr;
    name_ = field_text(name.substr(name.starts_with('?') ? 1 : 0), 8);
    headings_.clear();
    units_read_ = 0;
  }

  /// A group of laboratory tests is one that has specimens.
  void pass_over_row() {
    constexpr std::size_t most_named = 60;
    const auto is_of_specimen = [](std::string_view field) { return known_heading(field) == "SPEC_REF"; };
    const bool is_heading = fields_[0] == "HEADING" || fields_[0].starts_with('*');
    if (is_heading && std::ranges::any_of(fields_, is_of_specimen) &&
        std::ranges::count(file.other_tests, name_) == 0 && (file.other_tests.size() < most_named || name_ == "ESCT"))
      file.other_tests.push_back(name_);
  }

  void add_headings() {
    while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    if (headings_.size() + fields_.size() > most_lab_columns)
      throw InputError(fmt::format("row {}: there are more than {} headings.", number_, most_lab_columns));
    for (const std::string_view name : fields_) headings_.push_back(known_heading(name));
  }

  /// Adds the fields from `first` to those that the row has. They belong to the headings from `offset + first`.
  void add_fields(AgsGroup::Row& row, std::size_t first, std::size_t offset = 0) const {
    for (std::size_t i = first; i < fields_.size() && offset + i < headings_.size(); ++i) {
      if (headings_[offset + i].empty() || fields_[i].empty()) continue;
      std::string& field = row.fields[headings_[offset + i]];
      const std::size_t longest = is_one_of(headings_[offset + i], headings_of_prose) ? 400 : 120;
      field = fmt::format("{:.{}}", field.append(field_text(fields_[i], longest)), longest);
    }
  }

  void add_row() {
    const bool is_too_wide = fields_.size() > headings_.size() && !fields_[headings_.size()].empty();
    if (group_ != &file.specimens && group_ != &file.increments && (is_too_wide || group_->rows.size() >= most_rows)) {
      group_ = nullptr;  // The readings can do without the rest of it.
      return;
    }
    if (group_->rows.size() >= most_rows)
      throw InputError(fmt::format("has a group of more than {} rows. Split it.", most_rows));
    add_fields(group_->rows.emplace_back(AgsGroup::Row{number_}), 0);
    if (!is_too_wide) return;
    group_->rows.back().fault =
        fmt::format("row {}: has {} fields, but its group has {} headings. Put each field in quotes.", number_,
                    fields_.size(), headings_.size());
  }

  void read_ags4() {
    if (fields_[0] == "GROUP") open(fields_.size() > 1 ? fields_[1] : "");
    if (group_ == nullptr) return pass_over_row();
    if (fields_[0] == "HEADING") {
      headings_.clear();
      add_headings();
    } else if (fields_[0] == "UNIT") {
      add_fields(group_->units = {}, 1);
    } else if (fields_[0] == "DATA") {
      add_row();
    }
  }

  /// A line of headings or units that is too long ends in a comma, and runs on. One of data goes on under <CONT>.
  void read_ags3() {
    if (fields_[0].starts_with("**")) return open(fields_[0].substr(2));
    if (group_ == nullptr) return pass_over_row();
    const bool units_run_on = units_read_ > 0 && units_read_ < headings_.size() &&
                              units_read_ + fields_.size() <= headings_.size() + 1 && fields_.size() < headings_.size();
    if (fields_[0].starts_with('*')) {
      add_headings();
    } else if (fields_[0] == "<UNITS>" || units_run_on) {
      if (!units_run_on) group_->units = {};
      const std::size_t before = units_run_on ? units_read_ : 0;
      add_fields(group_->units, units_run_on ? 0 : 1, before);
      const bool runs_on = fields_.back().empty() && before + fields_.size() <= headings_.size();
      units_read_ = runs_on ? before + fields_.size() - 1 : 0;
    } else if (fields_[0] == "<CONT>") {
      if (!group_->rows.empty()) add_fields(group_->rows.back(), 1);
    } else {
      units_read_ = 0;
      add_row();
    }
  }

  /// The early editions of AGS 3 had no <UNITS>, and fixed them in the dictionary.
  void assume_units() {
    if (!file.increments.units.fields.empty()) return;
    file.increments.units.fields = {{"CONS_INCF", "kN/m2"},
                                    {"CONS_INMV", "m2/MN"},
                                    {"CONS_CVRT", "m2/yr"},
                                    {"CONS_CVLG", "m2/yr"},
                                    {"CONS_INCV", "m2/yr"}};
    if (file.specimens.units.fields.empty())
      file.specimens.units.fields = {{"CONG_HIGT", "mm"}, {"CONG_SDIA", "mm"}, {"CONG_SPRS", "kN/m2"}};
    file.assumptions.push_back(Note::info("ags-3-units"));
  }

  bool reads_site_;
  AgsGroup* group_ = nullptr;
  std::string name_;  ///< Of the group.
  std::vector<std::string_view> headings_;
  std::vector<std::string_view> fields_;
  std::size_t number_ = 0;
  std::size_t units_read_ = 0;  ///< By a row of units that is to run on.
};

}  // namespace

std::string_view AgsGroup::Row::operator[](std::string_view heading) const {
  const auto found = fields.find(heading);
  return found == fields.end() ? std::string_view() : found->second;
}

double AgsGroup::Row::rounding(std::string_view heading) const {
  const std::string_view text = (*this)[heading];
  const std::string_view decimals = text.substr(std::min(text.find_first_of(".,"), text.size()));
  return 0.5 * std::pow(0.1, std::count_if(decimals.begin(), decimals.end(), is_digit));
}

double AgsGroup::number(const Row& row, std::string_view heading, const Dimension& dimension) const {
  std::string_view text = row[heading];
  // A # marks a value that was assumed.
  if (text.starts_with('#') && !is_error(text)) text.remove_prefix(1);
  if (text.ends_with('#')) text.remove_suffix(1);
  const NamedCells column{std::string(heading), {text}};
  // A void ratio or a density is never in thousands.
  const char mark = dimension.unit.empty() && text.find(',') != npos ? ',' : decimal_mark_in(column.cells);
  const double value = read_numbers(column, {&row.number, 1}, mark).front();
  if (dimension.unit.empty() || std::isnan(value)) return value;
  const std::optional<Unit> unit = read_unit(units[heading]);
  if (!unit || unit->powers != dimension.powers) {
    throw InputError(fmt::format(R"(row {}: {} has the unit "{}", which is not one of {}. Correct the UNIT row.)",
                                 row.number, heading, units[heading], dimension.name));
  }
  return value * unit->size;
}

double AgsGroup::number_if_any(const Row& row, std::string_view heading, const Dimension& dimension) const {
  try {
    return number(row, heading, dimension);
  } catch (const InputError&) {
    return NAN;
  }
}

std::optional<double> AgsGroup::length(const Row& row, std::string_view heading) const {
  const double value = number_if_any(row, heading, units[heading].empty() ? Dimension{} : dimension::length);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

double AgsGroup::unit_weight(const Row& row, std::string_view heading) const {
  return units[heading].empty() ? standard_gravity * number_if_any(row, heading)
                                : number_if_any(row, heading, dimension::unit_weight);
}

bool is_ags(std::string_view text) {
  return syntax_of(text).version != 0;
}

AgsFile read_ags_groups(std::string_view text, AgsPart part) {
  return GroupReader(text, part).file;
}

}  // namespace oedo
