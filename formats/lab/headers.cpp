#include "formats/lab/headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::Readings;
constexpr std::size_t npos = std::string_view::npos;

/// Words that mark a channel or a derived quantity of no use here.
constexpr std::string_view always_vetoed =
    "radial|lateral|horizontal|cell "
    "pressure|rate|local|lower|chamber|air|atmospheric|deviator|shear|volume|volumetric|log|sqrt|root|√|√t|√time|mean|"
    "target|differential|increment|incremental|initial|final|natural";

constexpr std::array all_roles = std::to_array<Role>({
    {"time", &Readings::time, dimension::time,
     "time since start of test|elapsed time|total time|test time|time|t|elapsed|timestamp|time stamp|date "
     "time|datetime|date and time|zeit|tijd|temps|tiempo",
     "stage|step"},
    {"step_time", &Readings::step_time, dimension::time, "time since start of stage|stage time|step time", ""},
    {"date", nullptr, {}, "date|datum", "time"},
    {"stress", &Readings::stress, dimension::stress,
     "total stress|total vertical stress|vertical stress|axial stress|applied stress|applied "
     "pressure|stress|pressure|load|σ|σv|σ v|sigma|sigma v|p|spannung|spanning|belasting|contrainte|effective "
     "stress|effective vertical stress|vertical effective stress|σ′|σ′v",
     "pore|back|base|excess|ratio|probe1|probe2|probe3|water|cell|c|backpressure"},
    {"force", &Readings::force, dimension::force,
     "load cell|axial force|axial load|force|load|f|p|kraft|last|kracht|carga|fuerza", ""},
    {"displacement", &Readings::displacement, dimension::short_length,
     "settlement|axial displacement|displacement|deformation|compression|dial reading|dial gauge|dial|lvdt|change in "
     "height|height change|δ|δh|Δh|dh|reading|stauchung|setzung|weg|zetting|tassement|asentamiento",
     "probe1|probe2|probe3"},
    {"height", &Readings::height, dimension::short_length, "specimen height|sample height|height|höhe",
     "change|solids|voids"},
    {"strain",
     &Readings::strain,
     {},
     "axial strain|vertical strain|strain|ε|εv|εa|epsilon|settlement|compression|deformation|dehnung|rek",
     "probe1|probe2|probe3"},
    {"void_ratio",
     &Readings::void_ratio,
     {},
     "void ratio|voids ratio|e|porenzahl|poriëngetal",
     "probe1|probe2|probe3|change"},
    {"pore_pressure", &Readings::pore_pressure, dimension::stress,
     "base pore pressure|pore pressure|pore water pressure|base excess pressure|excess pore pressure|excess pore water "
     "pressure|pwp|excess pwp|base pressure|excess pressure|ub|u b|u|Δu|porenwasserdruck|porendruck|waterspanning",
     "ratio|mid|port|probe1|probe2|probe3|2|ua|back"},
    {"back_pressure", &Readings::back_pressure, dimension::stress, "back pressure|backpressure|gegendruck", ""},
    {"port_pressure", &Readings::port_pressure, dimension::stress,
     "probe1 excess pressure|port pressure|second port|pore pressure 2|ua|u a", "ratio"},
    {"step", &Readings::step, {}, "stage number|step number|stage|step|load step|stage no|step no|laststufe", ""},
    {"test", nullptr, {}, "test|test id|test name|test no|specimen|specimen id|sample|sample id|sample name|probe", ""},
});

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), [](unsigned char c) { return std::tolower(c); });
  return lower;
}

std::string words_of(std::string_view text) {
  std::string words;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto c = static_cast<unsigned char>(text[i]);
    const bool hard_space = text.substr(i).starts_with("\u00a0");
    i += hard_space ? 1 : 0;
    const bool letter = !hard_space && (c >= 0x80 || std::isalnum(c) != 0);
    // A capital inside a word, as in PorePressure, starts a new one; but not in ΔH.
    const bool hump =
        i > 0 && std::isupper(c) != 0 && std::islower(static_cast<unsigned char>(text[i - 1])) != 0 && i > 1;
    if ((!letter || hump) && !words.empty() && words.back() != ' ') words += ' ';
    if (c == '\'' && words.ends_with("σ ")) words.replace(words.size() - 1, 1, "′");
    if (letter) words += static_cast<char>(std::tolower(c));
  }
  return std::string(trim(words));
}

bool holds(const std::string& words, std::string_view phrase) {
  return (" " + words + " ").find(fmt::format(" {} ", phrase)) != npos;
}

bool is_one_of(const std::string& words, std::string_view phrases) {
  return fmt::format("|{}|", phrases).find("|" + words + "|") != npos;
}

/// A value in a title row, whose unit may follow it, stand in the next cell or stand with its name.
std::optional<double> title_value(std::string_view value, std::string_view next, const Heading& name,
                                  const Dimension& dimension) {
  for (const std::string& text :
       {std::string(value), fmt::format("{} {}", value, name.unit_text), fmt::format("{} {}", value, next)}) {
    try {
      if (const double number = parse_quantity(text, dimension); number > 0) return number;
    } catch (const QuantityError&) {
      // Then its unit is elsewhere, or it is left for the user to give.
    }
  }
  return std::nullopt;
}

}  // namespace

std::span<const Role> roles() {
  return all_roles;
}

std::optional<Unit> read_unit(std::string_view text) {
  text = trim(text);
  if (text.size() >= 2 && std::string_view("([").find(text.front()) != npos)
    text = trim(text.substr(1, text.size() - 2));
  if (text == "-" || text == "1" || text == "–" || text == "fraction") return Unit{};
  if (text.starts_with("×")) text.remove_prefix(2);
  if (text.starts_with('x')) text.remove_prefix(1);
  if (text.empty() || text.size() > 24) return std::nullopt;
  const std::size_t end = text.starts_with("1/") ? 0 : std::min(text.find_first_not_of("0123456789.,e- "), text.size());
  Unit scale;
  try {
    if (end > 0) scale.size = parse_quantity(text.substr(0, end), {});
  } catch (const QuantityError&) {
    return std::nullopt;
  }
  // People also write units all in one case. None of these is another unit of use here.
  std::string name(text.substr(end));
  const std::string lower = lower_case(name);
  for (const std::string_view proper :
       {"kPa", "MPa", "Pa",    "kN",   "kN/m2",   "kN/m²",   "N",   "mm",  "cm",  "s",  "sec", "min",
        "h",   "hr",  "hours", "days", "minutes", "seconds", "psi", "psf", "tsf", "in", "lbf"}) {
    if (lower == lower_case(proper) && name != "mPa") name = proper;
  }
  std::optional<Unit> unit = name.empty() ? std::nullopt : parse_unit(name);
  if (!unit || !(scale.size > 0)) return std::nullopt;
  unit->size *= scale.size;
  return unit;
}

Heading read_heading(std::string_view name, std::string_view unit) {
  Heading heading{.text = field_text(name)};
  std::string rest = heading.text;
  const auto try_unit = [&](std::size_t from, std::size_t to, std::size_t cut_from, std::size_t cut_to) {
    const std::string candidate(trim(std::string_view(rest).substr(from, to - from)));
    heading.unit = read_unit(candidate);
    if (heading.unit) heading.unit_text = candidate;
    if (heading.unit) rest.erase(cut_from, cut_to - cut_from);
    return heading.unit.has_value();
  };
  const std::size_t open = rest.find_last_of("([");
  const std::size_t close = open == npos ? npos : rest.find_first_of(")]", open);
  if (close != npos && !try_unit(open + 1, close, open, close + 1)) {
    heading.unit_text = rest.substr(open + 1, close - open - 1);
    rest.erase(open, close + 1 - open);
  }
  // Such as time_s, t/min, "Time in min" and Strain%. A lone letter after a space, as in "Void ratio e", is no unit.
  for (std::size_t at = 1; close == npos && at < rest.size() && !heading.unit; ++at) {
    const bool symbol =
        rest[at] == ' ' && rest.size() - at <= 2 && rest.back() != 's' && rest.back() != '%' && rest.back() != 'N';
    const bool numbered = at + 1 < rest.size() &&
                          (rest.substr(at + 1) == "1" || rest.substr(at + 1) == "t" || rest.substr(at + 1) == "a");
    if (rest[at] == '%') try_unit(at, rest.size(), at, rest.size());
    if (heading.unit || symbol || numbered || std::string_view("_ /,\n").find(rest[at]) == npos) continue;
    const bool with_in = rest.substr(at).starts_with(" in ");
    try_unit(at + (with_in ? 4 : 1), rest.size(), at, rest.size());
  }
  if (!heading.unit && !unit.empty()) {
    heading.unit = read_unit(unit);
    heading.unit_text = field_text(unit);
  }
  heading.words = words_of(rest);
  return heading;
}

int fit(const Heading& heading, const Role& role) {
  if (heading.words.empty() ||
      (heading.unit && role.column != nullptr && heading.unit->powers != role.dimension.powers))
    return 0;
  const std::vector<std::string> phrases = split(role.phrases, '|');
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    // With no unit to tell, a word that several roles share goes to the first of them.
    const bool shared =
        !heading.unit && (role.name == "strain" ? is_one_of(phrases[i], "settlement|compression|deformation")
                                                : role.name == "force" && is_one_of(phrases[i], "load|p"));
    if (heading.words == phrases[i]) return shared ? 0 : 2000 - static_cast<int>(i);
  }
  if (role.column == nullptr || role.name == "step") return 0;
  for (const std::string& veto : split(fmt::format("{}|{}", always_vetoed, role.vetoes), '|')) {
    if (!veto.empty() && holds(heading.words, veto)) return 0;
  }
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    const bool shared = !heading.unit && role.name == "strain" && !holds(heading.words, "strain");
    if (phrases[i].size() > 2 && holds(heading.words, phrases[i]) && !shared)
      return 1000 - static_cast<int>(i) - (holds(heading.words, "effective") || holds(heading.words, "eff") ? 500 : 0);
  }
  return 0;
}

bool ColumnChoice::names(const Heading& heading, std::size_t index) const {
  return name == heading.text || (!heading.words.empty() && words_of(name) == heading.words) ||
         name == std::to_string(index + 1) || (!heading.text.empty() && lower_case(name) == lower_case(heading.text));
}

std::vector<ColumnChoice> read_column_choices(const std::vector<std::string>& texts) {
  std::vector<ColumnChoice> choices;
  for (const std::string_view text : texts) {
    const std::size_t equals = text.find('=');
    const auto* role = std::find_if(all_roles.begin(), all_roles.end(),
                                    [&](const Role& one) { return one.name == trim(text.substr(0, equals)); });
    if (equals == npos || role == all_roles.end()) {
      std::vector<std::string> names;
      names.reserve(all_roles.size());
      for (const Role& one : all_roles) names.emplace_back(one.name);
      throw InputError(
          fmt::format("⟦--column {}⟧: write it as role=NAME:unit, where the role is {}.", text, either(names)));
    }
    const std::string_view value = text.substr(equals + 1);
    const std::size_t colon = value.ends_with(')') || value.ends_with(']') ? npos : value.rfind(':');
    ColumnChoice choice{role, std::string(trim(value.substr(0, colon))),
                        colon == npos ? "" : std::string(trim(value.substr(colon + 1)))};
    const std::optional<Unit> unit = read_unit(choice.unit);
    if (!choice.unit.empty() && !(role->name == "time" && is_one_of(choice.unit, "dmy|mdy")) &&
        (!unit || unit->powers != role->dimension.powers)) {
      throw InputError(fmt::format(R"(⟦--column {}⟧: "{}" is not a unit of {}. Use one such as {}.)", text, choice.unit,
                                   role->name, role->dimension.unit.empty() ? "% or 1" : role->dimension.unit));
    }
    choices.push_back(std::move(choice));
  }
  return choices;
}

void read_title_row(const Fields& fields, lab::Test& test) {
  using lab::Specimen;
  struct Entry {
    std::string_view names;
    std::optional<double> Specimen::*member;
    Dimension dimension;
  };
  constexpr std::array<Entry, 3> entries{
      {{"height|initial height|specimen height|sample height|initial specimen height|initial sample "
        "height|h0|höhe|anfangshöhe|hoogte",
        &Specimen::height, dimension::length},
       {"diameter|initial diameter|specimen diameter|sample diameter|ring diameter|durchmesser", &Specimen::diameter,
        dimension::length},
       {"void ratio|initial void ratio|initial voids ratio|e0|anfangsporenzahl", &Specimen::void_ratio, {}}}};
  const auto field = [&](std::size_t i) { return i < fields.size() ? fields[i] : std::string_view(); };
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::size_t mark = fields[i].find_first_of(":=");
    const std::string_view inline_value = mark == npos ? "" : trim(fields[i].substr(mark + 1));
    const Heading name = read_heading(fields[i].substr(0, mark));
    const std::size_t next = i + (inline_value.empty() ? 2 : 1);
    // A decimal comma may have been taken for a separator.
    if (looks_numeric(field(next).substr(0, 1))) continue;
    for (const Entry& entry : entries) {
      if (!is_one_of(name.words, entry.names)) continue;
      if (const auto value =
              title_value(inline_value.empty() ? field(i + 1) : inline_value, field(next), name, entry.dimension))
        test.specimen.*entry.member = value;
    }
  }
}

}  // namespace oedo
