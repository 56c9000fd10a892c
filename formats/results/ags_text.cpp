#include "formats/results/ags_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo::ags {
namespace {

std::string spelling(char32_t code) {
  static const std::map<char32_t, std::string> symbols{
      {U'\u00a0', " "}, {U'°', "deg"},   {U'²', "2"},     {U'³', "3"},  {U'µ', "u"},    {U'μ', "u"},
      {U'±', "+/-"},    {U'ß', "ss"},    {U'Æ', "AE"},    {U'æ', "ae"}, {U'–', "-"},    {U'—', "-"},
      {U'−', "-"},      {U'‘', "'"},     {U'’', "'"},     {U'′', "'"},  {U'“', "\""},   {U'”', "\""},
      {U'…', "..."},    {U'α', "alpha"}, {U'σ', "sigma"}, {U'ξ', "xi"}, {U'√', "root "}};
  constexpr std::string_view from_c0 = "AAAAAA CEEEEIIII NOOOOOxOUUUUY  aaaaaa ceeeeiiii nooooo ouuuuy y";
  if (symbols.contains(code)) return symbols.at(code);
  if (code >= 0xc0 && code <= 0xff && from_c0[code - 0xc0] != ' ') return {from_c0[code - 0xc0]};
  return fmt::format("U+{:04X}", static_cast<unsigned>(code));
}

/// In quotes, and such that a spreadsheet will not take it for a formula.
std::string quoted(const std::string& text) {
  const std::string cell = text == "+" ? text : escape_cell(ascii(text));
  return cell.starts_with('"') ? cell : '"' + cell + '"';
}

/// The type is such as 2DP or 2SF.
std::string number_text(double value, const std::string& type) {
  if (!std::isfinite(value)) return "";
  int decimals = type[0] - '0';
  if (type.ends_with("SF") && value != 0) {
    value = round_to_digits(value, decimals);
    decimals = std::max(0, decimals - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9)));
  }
  const std::string text = fmt::format("{:.{}f}", value, decimals);
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1) : text;
}

void widen(Heading& heading, const Group& group, std::size_t column) {
  const auto loses_digits = [&](const std::vector<Field>& row) {
    const double scaled = row[column].number * std::pow(10, heading.type[0] - '0');
    return std::abs(scaled - std::round(scaled)) > 1e-5;
  };
  while (heading.type.ends_with("DP") && heading.type[0] - '0' < heading.most_decimals &&
         std::any_of(group.rows.begin(), group.rows.end(), loses_digits))
    ++heading.type[0];
}

void settle_headings(Group& group) {
  for (std::size_t i = group.headings.size(); i-- > 0;) {
    widen(group.headings[i], group, i);
    const auto is_given = [&](const std::vector<Field>& row) {
      return !row[i].text.empty() || std::isfinite(row[i].number);
    };
    if (group.headings[i].meaning.empty() || std::any_of(group.rows.begin(), group.rows.end(), is_given)) continue;
    group.headings.erase(group.headings.begin() + static_cast<std::ptrdiff_t>(i));
    for (std::vector<Field>& row : group.rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

Group dictionary(const std::vector<Group>& groups) {
  Group own{"DICT",
            {{"DICT_TYPE", "PA"},
             {"DICT_GRP"},
             {"DICT_HDNG"},
             {"DICT_STAT", "PA"},
             {"DICT_DTYP", "PT"},
             {"DICT_DESC"},
             {"DICT_UNIT", "PU"}}};
  for (const Group& group : groups) {
    for (const Heading& heading : group.headings) {
      if (!heading.meaning.empty())
        own.rows.push_back({"HEADING", group.name, heading.name, "OTHER", heading.type, heading.meaning, heading.unit});
    }
  }
  return own;
}

Group abbreviations(const std::vector<Group>& groups, Meanings known) {
  known.insert({{"DICT_TYPE HEADING", "Flag to indicate definition is a HEADING"},
                {"DICT_STAT OTHER", "Other field"},
                {"CONG_TYPE OEDOMETER", "Oedometer"},
                {"CONG_TYPE CRS", "Constant rate of strain"},
                {"CONG_TYPE ESCG", "Effective stress consolidation test"},
                {"SAMP_TYPE P", "Piston sample"},
                {"SAMP_TYPE B", "Bulk disturbed sample"},
                {"SAMP_TYPE C", "Core sample"},
                {"SAMP_TYPE D", "Small disturbed sample"},
                {"SAMP_TYPE U", "Undisturbed sample - open drive"},
                {"SAMP_TYPE UT", "Thin wall open drive tube sampler"}});
  std::set<std::pair<std::string, std::string>> used;
  for (const Group& group : groups) {
    for (std::size_t i = 0; i < group.headings.size(); ++i) {
      if (group.headings[i].type != "PA") continue;
      for (const std::vector<Field>& row : group.rows) {
        for (const std::string& code : split(row[i].text, '+')) used.emplace(group.headings[i].name, code);
      }
    }
  }
  Group list{"ABBR", {{"ABBR_HDNG"}, {"ABBR_CODE"}, {"ABBR_DESC"}}};
  for (const auto& [heading, code] : used) {
    const auto found = known.find(fmt::format("{} {}", heading, code));
    if (!code.empty())
      list.rows.push_back(
          {heading, code, found != known.end() ? found->second : "Code " + code + " of the source file"});
  }
  return list;
}

Group types(const std::vector<Group>& groups) {
  static const Meanings known{{"X", "Text"},
                              {"ID", "Unique identifier"},
                              {"DT", "Date and time in international format"},
                              {"PA", "Text listed in ABBR group"},
                              {"PT", "Text listed in TYPE group"},
                              {"PU", "Text listed in UNIT group"},
                              {"DP", "Value; required number of decimal places, "},
                              {"SF", "Value; required number of significant figures, "}};
  std::set<std::string> used;
  for (const Group& group : groups) {
    for (const Heading& heading : group.headings) used.insert(heading.type);
  }
  Group list{"TYPE", {{"TYPE_TYPE"}, {"TYPE_DESC"}}};
  for (const std::string& type : used)
    list.rows.push_back({type, type.size() == 3 ? known.at(type.substr(1)) + type[0] : known.at(type)});
  return list;
}

Group units(const std::vector<Group>& groups) {
  static const Meanings known{{"%", "percentage"},
                              {"kPa", "kilopascal"},
                              {"m", "metre"},
                              {"mm", "millimetre"},
                              {"m2/MN", "square metres per meganewton"},
                              {"m2/yr", "square metres per year"},
                              {"yyyy-mm-dd", "year month day"}};
  std::set<std::string> used;
  for (const Group& group : groups) {
    for (const Heading& heading : group.headings) used.insert(heading.unit);
  }
  used.erase("");
  Group list{"UNIT", {{"UNIT_UNIT"}, {"UNIT_DESC"}}};
  for (const std::string& unit : used) list.rows.push_back({unit, known.at(unit)});
  return list;
}

std::string text_of(const Group& group) {
  std::string text = fmt::format("\"GROUP\",\"{}\"\r\n", group.name);
  for (const auto& [descriptor, member] :
       {std::pair{"HEADING", &Heading::name}, {"UNIT", &Heading::unit}, {"TYPE", &Heading::type}}) {
    text += quoted(descriptor);
    for (const Heading& heading : group.headings) text += ',' + quoted(heading.*member);
    text += "\r\n";
  }
  for (const std::vector<Field>& row : group.rows) {
    text += quoted("DATA");
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string& type = group.headings[i].type;
      text += ',' + (type.size() == 3 ? '"' + number_text(row[i].number, type) + '"' : quoted(row[i].text));
    }
    text += "\r\n";
  }
  return text;
}

}  // namespace

std::string ascii(std::string_view text) {
  const std::string given = printable(text);
  std::string plain;
  for (std::size_t at = 0; at < given.size();) {
    const auto lead = static_cast<unsigned char>(given[at++]);
    char32_t code = lead & (lead < 0xe0 ? 0x1f : (lead < 0xf0 ? 0x0f : 0x07));
    for (; lead >= 0xc0 && at < given.size() && (given[at] & 0xc0) == 0x80; ++at) code = code << 6 | (given[at] & 0x3f);
    plain += lead < 0x80 ? std::string(1, static_cast<char>(lead)) : spelling(code);
  }
  return std::string(trim(plain));
}

std::string write_groups(std::vector<Group> groups, Meanings codes) {
  std::erase_if(groups, [](const Group& group) { return group.rows.empty(); });
  for (Group& group : groups) settle_headings(group);
  auto place = groups.begin() + 2;
  const auto define = [&](Group made) {
    if (!made.rows.empty()) place = groups.insert(place, std::move(made)) + 1;
  };
  define(dictionary(groups));
  define(abbreviations(groups, std::move(codes)));
  define(types(groups));
  define(units(groups));
  std::string text;
  for (const Group& group : groups) text += (text.empty() ? "" : "\r\n") + text_of(group);
  return text;
}

}  // namespace oedo::ags
