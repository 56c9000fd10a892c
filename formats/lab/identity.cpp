#include <algorithm>
#include <array>

#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::Identity;

struct Entry {
  std::string_view names;
  std::string Identity::*member;
  bool yields = false;  ///< It is vague, and does not replace what a plainer name has given.
};

constexpr auto entries = std::to_array<Entry>({
    {"project|project name|project title|job name|job "
     "title|projekt|bauvorhaben|projectnaam|projet|proyecto|工程名称|项目名称",
     &Identity::project},
    {"project id|project no|project number|project ref|project reference|job|job no|job number|job ref|job reference|"
     "projektnummer|projekt nr|projectnummer|工程编号",
     &Identity::project_id},
    {"client|client name|customer|auftraggeber|opdrachtgever|cliente|委托单位", &Identity::client},
    {"laboratory|lab|testing laboratory|labor|laboratorium|laboratoire|laboratorio", &Identity::laboratory},
    {"borehole|borehole id|borehole no|borehole number|bore hole|boring|boring no|hole|hole id|location id|trial pit|"
     "test pit|bohrung|sondage|sondeo|钻孔编号|孔号",
     &Identity::location},
    {"location", &Identity::location, true},
    {"sample|sample name|sample no|sample number|sample ref|sample reference|sample id|probe|probe nr|probennummer|"
     "monster|monsternummer|echantillon|muestra|土样编号|试样编号",
     &Identity::sample},
    {"sample type", &Identity::sample_type},
    {"specimen|specimen name|specimen no|specimen number|specimen ref|specimen reference|specimen id",
     &Identity::specimen},
    {"description|description of sample|sample description|specimen description|soil description|soil|soil type|"
     "bodenart|grondsoort|土样描述",
     &Identity::description},
    {"date of test|test date|date tested|date test started|prufdatum|versuchsdatum|试验日期", &Identity::date},
    {"date|datum|fecha|日期", &Identity::date, true},
});
constexpr std::string_view depth_names =
    "depth|sample depth|specimen depth|tiefe|entnahmetiefe|diepte|profondeur|profundidad|深度|取样深度|取土深度";

const Entry* entry_named(std::string_view words) {
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) { return is_one_of(words, entry.names); });
  return found == entries.end() ? nullptr : &*found;
}

/// Of one depth, or of the top of a range. With no unit it could be in metres or in feet, and is not taken.
std::optional<double> depth_in(std::string_view value, std::string_view next, const Heading& name) {
  const std::size_t end = std::min(value.find_first_not_of("0123456789.,"), value.size());
  const std::string_view own = value.substr(std::min(value.find_first_not_of("0123456789.,- "), value.size()));
  std::optional<Unit> unit = own.empty() ? name.unit : read_unit(own);
  if (!unit && own.empty() && !looks_numeric(next.substr(0, 1))) unit = read_unit(next);
  // A decimal comma may have been taken for a separator.
  const bool is_cut = looks_numeric(next.substr(0, 1)) && value.find_first_not_of("0123456789") == std::string::npos;
  if (!unit || unit->powers != dimension::length.powers || is_cut) return std::nullopt;
  const std::string_view number = value.substr(0, end);
  if (unit->size < 0.1 && is_ambiguous(number, 0)) return std::nullopt;
  const double depth = unit->size * number_in(number, number.find(',') == std::string::npos ? '.' : ',');
  return depth >= 0 && depth < 1e4 ? std::optional(depth) : std::nullopt;
}

}  // namespace

void read_identity_row(const CellList& fields, Identity& identity) {
  const auto field = [&](std::size_t i) { return i < fields.size() ? tidy_label(field_text(fields[i])) : ""; };
  const auto is_name = [](const std::string& text) {
    const std::string words = read_heading(text.substr(0, text.find_first_of(":="))).words;
    return text.ends_with(':') || is_one_of(words, depth_names) || entry_named(words) != nullptr;
  };
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].empty() || is_digit(fields[i].text()[0])) continue;
    std::string text = field(i);
    if (const std::size_t wide = text.find("："); wide != std::string::npos) text.replace(wide, 3, ":");
    const std::size_t mark = text.find_first_of(":=");
    const Heading name = read_heading(text.substr(0, mark));
    const Entry* entry = entry_named(name.words);
    if (entry == nullptr && !is_one_of(name.words, depth_names)) continue;
    std::string value(mark == std::string::npos ? "" : trim(std::string_view(text).substr(mark + 1)));
    if (value.empty()) {
      // Names side by side head the columns of a table, whose values stand below.
      if (is_name(field(i + 1)) || (mark == std::string::npos && read_heading(field(i + 1)).unit)) {
        if (mark == std::string::npos) return;
        continue;
      }
      value = field(++i);
    }
    if (is_missing(value)) continue;
    if (entry == nullptr) {
      identity.specimen_depth = depth_in(value, field(i + 1), name);
    } else if (!entry->yields || (identity.*entry->member).empty()) {
      identity.*entry->member = value;
    }
  }
}

}  // namespace oedo
