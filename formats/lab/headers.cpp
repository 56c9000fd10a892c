#include "formats/lab/headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/lab/words.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// People also write units all in one case, and in their own language. None of these is another unit of use here.
constexpr std::array spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"kPa", "kpa|千帕"},
    {"MPa", "mpa|兆帕"},
    {"Pa", "pa"},
    {"kN", "kn|千牛"},
    {"kN/m2", "kn/m2|kn/m²"},
    {"N", "n|牛"},
    {"kg", "kg|kgs|千克|公斤"},
    {"kgf", "kgf|kp"},
    {"kgf/cm2", "kg/cm2|kg/cm²|kgf/cm2|kgf/cm²|kp/cm2|kp/cm²|ksc"},
    {"mm", "mm|毫米|㎜|millimetres|millimeters"},
    {"m", "m|metre|metres|meter|meters|米"},
    {"cm", "cm|厘米|centimetres|centimeters"},
    {"ft", "ft|ft.|feet|foot|us ft|usft|ftus"},
    {"in", "in|in.|inch|inches"},
    {"%", "％"},
    {"s", "s|sec|sec.|seconds|sek|sek.|sekunden|seconden|secondes|seg|segundos|秒"},
    {"min", "min|min.|minutes|minuten|minutos|分|分钟|分鐘"},
    {"h", "h|hr|hours|std|std.|stunden|uur|uren|heures|horas|小时|小時"},
    {"d", "days|tage|dag|dagen|jours|días|dias|天"},
    {"psi", "psi"},
    {"psf", "psf"},
    {"ksf", "ksf"},
    {"tsf", "tsf"},
    {"lbf", "lbf"},
    {"lb", "lb|lbs"},
    {"t/ft2", "t/ft2|t/ft²|ton/ft2|tons/ft2|t/sq ft|t/sq.ft|ton/sq ft|tons/sq ft|tons/sq.ft|tons/sq.ft."},
});

/// The length that a level's unit, such as "m AOD", "mRL" or "NAP m", is in. Empty if it is no such unit.
std::string unit_above_datum(std::string_view text) {
  constexpr std::string_view datums =
      "nap|aod|od|odn|rl|navd|ngvd|asl|amsl|msl|nn|nhn|unn|unhn|um|ahd|pd|cd|acd|ngf|taw|snm|moh|tovnap|above|el|datum";
  std::string letters = without_digits(words_of(text));
  std::erase(letters, ' ');
  for (const std::string_view unit : {"mm", "cm", "m", "ft", "feet"}) {
    const std::string_view all = letters;
    if (all.size() <= unit.size()) continue;
    const std::string_view after = all.starts_with(unit) ? all.substr(unit.size()) : "";
    const std::string_view before = all.ends_with(unit) ? all.substr(0, all.size() - unit.size()) : "";
    if (is_one_of(after, datums) || after.starts_with("above") || (before.size() > 2 && is_one_of(before, datums)))
      return std::string(unit);
  }
  return "";
}

/// The role that a heading fits best, or null.
const Role* likeliest_role(const Heading& heading) {
  const Role* best = nullptr;
  int most = 0;
  for (const Role& role : roles()) {
    const int score = role.is_date_field() ? 0 : fit(heading, role);
    if (score > most) best = &role;
    most = std::max(most, score);
  }
  return best;
}

}  // namespace

std::optional<Unit> read_unit(std::string_view text) {
  const std::string plain = with_plain_marks(std::string(text.substr(0, 64)));
  text = trim(plain);
  if (text.size() >= 2 && std::string_view("([").find(text.front()) != npos)
    text = trim(text.substr(1, text.size() - 2));
  if (text == "-" || text == "1" || text == "–" || text == "fraction") return Unit{};
  for (const std::string_view each : {"/div", "/division", " per division"}) {
    if (text.ends_with(each)) text.remove_suffix(each.size());
  }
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
  std::string name(text.substr(end));
  const std::string lower = lower_case(name);
  for (const auto& [proper, others] : spellings) {
    if (is_one_of(lower, others) && name != "mPa") name = proper;
  }
  std::optional<Unit> unit = name.empty() ? std::nullopt : parse_unit(name);
  if (const std::string length = unit || name.size() < 3 ? "" : unit_above_datum(name); !length.empty())
    unit = parse_unit(length);
  if (!unit || !(scale.size > 0)) return std::nullopt;
  unit->size *= scale.size;
  return unit;
}

bool is_mass(std::string_view unit) {
  return is_one_of(words_of(unit), "g|kg|kgs|千克|公斤|lb|lbs");
}

bool is_ton_per_square_foot(std::string_view unit) {
  const std::string words = words_of(unit);
  return words == "tsf" || (holds_any(words, "t|tf|ton|tons") && words.find("ft") != npos);
}

bool Heading::has_datum() const {
  return unit && !unit_above_datum(unit_text).empty();
}

std::optional<double> quantity_in(std::string_view text, const Dimension& dimension) {
  std::optional<double> quantity;
  text = text.substr(0, 200);
  for (std::size_t at = text.find_first_of("0123456789"); at != npos; at = text.find_first_of("0123456789", at)) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789.,", at), text.size());
    const std::size_t from = std::min(text.find_first_not_of(" _", end), text.size());
    std::string name(text.substr(from, text.find_first_of(" ,;:()[]", from) - from));
    const std::string number(text.substr(at, end - at));
    // The number in "SP-1 m" or "Plate 2 mm" is part of a name.
    const bool is_name = dimension.powers == dimension::length.powers &&
                         (at == 0 || std::string_view(" _@=").find(text[at - 1]) == npos ||
                          !is_one_of(name.substr(0, name.find('_')), "m|ft"));
    at = end;
    if (name.find('/') == npos && name.size() > 3) name.resize(std::min(name.find_first_of("_-"), name.size()));
    const std::optional<Unit> unit = name.empty() || is_digit(name[0]) ? std::nullopt : read_unit(name);
    if (!unit || unit->powers != dimension.powers || is_name) continue;
    try {
      quantity = parse_quantity(number, {}) * unit->size;
    } catch (const QuantityError&) {
      return std::nullopt;
    }
  }
  return quantity;
}

Heading read_heading(Cell name, std::string_view unit) {
  Heading heading{.text = field_text(name)};
  heading.step_stress = quantity_in(heading.text);
  std::string rest = with_plain_marks(heading.text);
  const auto try_unit = [&](std::size_t from, std::size_t to, std::size_t cut_from, std::size_t cut_to) {
    const std::string candidate(trim(std::string_view(rest).substr(from, to - from)));
    heading.unit = read_unit(candidate);
    if (heading.step_stress && heading.unit && heading.unit->powers == dimension::stress.powers) {
      // A stress beside a name is the unit of a column of stress, as in "p (100 kPa)", and else that of its step.
      if (fit_words(words_of(rest.substr(0, cut_from)), role_named("stress"), true) > 0) heading.step_stress.reset();
      if (heading.step_stress) heading.unit.reset();
    }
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
  // In "Settlement x 0.1 (mm)", the numbers may have been multiplied or may be yet to be, so the unit is asked for.
  const std::string_view last_words = trim(rest);
  for (const std::string_view times : {" x", "×"}) {
    const std::size_t at = last_words.rfind(times);
    const std::string_view factor = at == npos ? "" : trim(last_words.substr(at + times.size()));
    if (factor.starts_with("0") || factor.starts_with("10")) {
      if (factor.find_first_not_of("0123456789.,^-") == npos) heading.unit.reset();
    }
  }
  heading.words = words_of(rest);
  return heading;
}

Heading read_heading(const CellList& tiers, std::size_t own) {
  const std::vector<std::string_view> cells = transformed(tiers, &Cell::text);
  std::string_view unit;
  std::string all;
  std::optional<double> step_stress;
  const bool complete = cells[own].ends_with(')') || cells[own].ends_with(']');  // Words below its unit are remarks.
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::string_view cell = cells[i];
    if (cell.empty() || (i > 0 && cell == cells[i - 1])) continue;
    const bool bracketed = cell.starts_with('(') || cell.starts_with('[');
    if (const std::optional<double> stress = bracketed ? std::nullopt : quantity_in(cell);
        stress && is_digit(cell[0])) {
      step_stress = stress;
    } else if ((i > own || (i == own && bracketed)) && (bracketed || read_unit(cell))) {
      // A symbol such as t may stand above the unit, and so the lowest one counts.
      if (unit.empty() || (read_unit(cell) && (cell != "-" || !read_unit(unit)))) unit = cell;
    } else if (i <= own || !complete) {
      all += fmt::format("{}{:.120}", all.empty() ? "" : " ", cell);
    }
  }
  if (unit.empty() && own + 1 < cells.size() && cells[own + 1].size() <= 4) unit = cells[own + 1];
  Heading alone = read_heading(tiers[own], unit);
  Heading whole = read_heading(all, unit);
  if (!step_stress) step_stress = whole.step_stress;
  if (step_stress && whole.words.empty()) whole.words = "settlement";
  if (!alone.unit && whole.unit) alone = {alone.text, alone.words, whole.unit_text, whole.unit};
  if (!whole.unit && alone.unit) whole = {whole.text, whole.words, alone.unit_text, alone.unit};
  // The other rows count where they complete the name or change its meaning, as "Pore" does above "pressure".
  const Role* role = likeliest_role(alone);
  const Role* other = likeliest_role(whole);
  const bool changes =
      role == nullptr ? other != nullptr || alone.text.empty()
                      : other != role && whole.words != alone.words &&
                            (is_vetoed(whole.words, *role) || (other != nullptr && fit(whole, *other) > exact_fit / 2));
  Heading heading = changes ? whole : alone;
  if (role != nullptr && other == role) heading.qualified = whole.words;
  heading.step_stress = step_stress;
  if (own > 0) heading.above = field_text(tiers[own - 1]);
  return heading;
}

int fit(const Heading& heading, const Role& role) {
  const bool takes_any_unit = role.kind == Role::Kind::date_part || is_one_of(role.name, "test|pressure");
  if (heading.words.empty() || (heading.unit && !takes_any_unit && heading.unit->powers != role.dimension.powers))
    return 0;
  if (role.name == "step" && heading.unit && heading.unit->size != 1) return 0;
  return fit_words(heading.words, role, heading.unit.has_value());
}

bool ColumnChoice::names(const Heading& heading) const {
  return (!heading.words.empty() && words_of(name) == heading.words) ||
         (!heading.text.empty() && label_key(name) == label_key(heading.text));
}

ColumnChoices read_column_choices(const std::vector<std::string>& texts, Origin origin) {
  ColumnChoices choices;
  for (const std::string_view text : texts) {
    const auto refusal = [&](std::string_view what) {
      return InputError(fmt::format("⟦--column {}⟧: {}", text, what));
    };
    const std::size_t equals = std::min(text.find('='), text.size());
    const std::size_t at = std::min(text.find('@'), equals);
    const std::string_view name = trim(text.substr(0, at));
    const std::span<const Role> all = roles(origin);
    const auto role = std::ranges::find(all, name == "settlement" ? "displacement" : name, &Role::name);
    if (equals == text.size() || role == all.end() ||
        (at == equals ? name == "offset" || role->is_piezometer() : origin != Origin::site || !role->is_gauge())) {
      const auto names = transformed(all, [](const Role& one) { return std::string(one.name); });
      throw refusal(fmt::format(
          "write it as role=NAME:unit, where the role is {}.{}", either(names),
          origin == Origin::site
              ? R"( Give the place of a gauge as displacement@DEPTH, pressure@DEPTH or offset@DISTANCE, as in "pressure@4 m=P1:kPa".)"
              : ""));
    }
    const std::string_view value = text.substr(equals + 1);
    const std::size_t colon = value.ends_with(')') || value.ends_with(']') ? npos : value.rfind(':');
    ColumnChoice& choice =
        choices.emplace_back(ColumnChoice{&*role, std::string(trim(value.substr(0, colon))),
                                          colon == npos ? "" : std::string(trim(value.substr(colon + 1)))});
    if (!choice.unit.empty() && !read_unit(choice.unit) &&
        !(role->tells_time() && is_one_of(choice.unit, "dmy|mdy|ymd")))
      throw refusal(fmt::format(R"("{}" is not a unit. Use one such as {}.)", choice.unit,
                                role->dimension.unit.empty() ? "% or 1" : role->dimension.unit));
    try {
      if (at < equals) choice.place = parse_quantity(text.substr(at + 1, equals - at - 1), dimension::length);
    } catch (const QuantityError& error) {
      throw refusal(fmt::format("the place {}", error.what()));
    }
    if (choice.place < 0 && name != "offset")
      throw refusal("give the depth below the original ground, as a positive length.");
  }
  return choices;
}

}  // namespace oedo
