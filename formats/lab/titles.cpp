#include <algorithm>
#include <array>
#include <utility>

#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"
#include "text/format.hpp"

// What the rows above a header say of the specimen, as "name: value" in one cell or in two.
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

struct SizeEntry {
  std::string_view names;
  std::optional<double> lab::Specimen::*member;
  Dimension dimension;
  double scale = 1;
};

/// A bare number could be a fraction or a percentage.
constexpr Dimension percentage{"percentage", "%"};

constexpr auto size_entries = std::to_array<SizeEntry>(
    {{"height|initial height|specimen height|sample height|initial specimen height|initial sample height|h0|hohe|"
      "anfangshohe|probenhohe|einbauhohe|hoogte|beginhoogte|monsterhoogte|initiele hoogte|hauteur|hauteur initiale|"
      "altura|altura inicial|高度|初始高度|试样高度|試樣高度|试样初始高度|试样起始高度|起始高度|試體高度",
      &lab::Specimen::height, dimension::length},
     {"diameter|initial diameter|specimen diameter|sample diameter|ring diameter|durchmesser|probendurchmesser|"
      "ringdurchmesser|ringdiameter|diametre|diametro|直径|直徑|试样直径|試樣直徑|試體直徑",
      &lab::Specimen::diameter, dimension::length},
     {"void ratio|initial void ratio|initial voids ratio|e0|anfangsporenzahl|initieel poriengetal|indice des vides "
      "initial|relacion de vacios inicial|indice de poros inicial|indice de huecos inicial|初始孔隙比|天然孔隙比",
      &lab::Specimen::void_ratio, Dimension()},
     {"swelling pressure|swell pressure|quelldruck|zweldruk|pression de gonflement|presion de "
      "hinchamiento|膨胀力|膨胀压力",
      &lab::Specimen::swelling_pressure, dimension::stress},
     {"temperature|test temperature|laboratory temperature|temperatur|temperatuur|temperatura|温度|试验温度",
      &lab::Specimen::temperature, dimension::temperature},
     {"specific gravity|specific gravity of solids|gs|densite relative|gravedad especifica|比重|土粒比重",
      &lab::Specimen::specific_gravity, Dimension()},
     {"particle density|grain density|density of solids|korndichte|korreldichtheid|masse volumique des grains|"
      "densidad de particulas",
      &lab::Specimen::specific_gravity, dimension::unit_weight, 1 / standard_gravity},
     {"dry mass|dry weight|mass of solids|mass of dry soil|dry mass of specimen|trockenmasse|droge massa|masse seche|"
      "masa seca|干土质量",
      &lab::Specimen::dry_weight, dimension::force},
     {"wet mass|wet weight|initial mass|initial wet mass|mass of wet soil|feuchtmasse|natte massa|masse humide|"
      "masa humeda|湿土质量",
      &lab::Specimen::wet_weight, dimension::force},
     {"water content|moisture content|initial water content|initial moisture content|w0|wassergehalt|watergehalte|"
      "teneur en eau|humedad|含水率|含水量",
      &lab::Specimen::water_content, percentage},
     {"bulk density|wet density|initial bulk density|density|unit weight|bulk unit weight|dichte|feuchtdichte|"
      "volumieke massa|masse volumique|densidad|密度|湿密度",
      &lab::Specimen::unit_weight, dimension::unit_weight},
     {"dry density|initial dry density|dry unit weight|trockendichte|droge volumieke massa|masse volumique seche|"
      "densidad seca|干密度",
      &lab::Specimen::dry_unit_weight, dimension::unit_weight}});

/// A cell up to any colon or equals sign, and what follows that.
struct Title {
  explicit Title(Cell cell) {
    const std::string text = tidy_label(field_text(cell));
    const std::size_t mark = std::min(text.find_first_of(":="), text.find("："));
    name = read_heading(text.substr(0, mark));
    has_mark = mark != npos;
    if (has_mark) value = trim(std::string_view(text).substr(mark + (text[mark] == ':' || text[mark] == '=' ? 1 : 3)));
  }
  Heading name;
  std::string value;
  bool has_mark;
};

bool begins_with_digit(Cell cell) {
  return !cell.empty() && is_digit(cell.text()[0]);
}

/// A value in a title row, whose unit may follow it, stand in the next cell or stand with its name.
std::optional<double> title_value(Cell value, Cell next, const Heading& name, const Dimension& dimension) {
  for (const std::string& text :
       {field_text(value), field_text(value) + " " + name.unit_text, field_text(value) + " " + field_text(next)}) {
    try {
      if (const double number = parse_quantity(text, dimension); number > 0) return number;
    } catch (const QuantityError&) {
      // Then its unit is elsewhere, or it is left for the user to give.
    }
  }
  return std::nullopt;
}

const Entry* entry_named(std::string_view words) {
  return first_where(entries, [&](const Entry& entry) { return is_one_of(words, entry.names); });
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

void read_identity(const CellList& cells, Identity& identity) {
  const auto text = [&](std::size_t i) { return tidy_label(field_text(cell_at(cells, i))); };
  const auto is_known = [](const Title& title) {
    return entry_named(title.name.words) != nullptr || is_one_of(title.name.words, depth_names);
  };
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty() || begins_with_digit(cells[i])) continue;
    Title title(cells[i]);
    if (!is_known(title)) continue;
    if (title.value.empty()) {
      // Names side by side head the columns of a table, whose values stand below.
      const Title next(cell_at(cells, i + 1));
      const bool is_name = is_known(next) || text(i + 1).ends_with(':');
      if (!title.has_mark && (is_name || next.name.unit)) return;
      if (!is_name) title.value = text(++i);
    }
    const Entry* entry = entry_named(title.name.words);
    if (is_missing(title.value)) continue;
    if (entry == nullptr) {
      identity.specimen_depth = depth_in(title.value, text(i + 1), title.name);
    } else if (!entry->yields || (identity.*entry->member).empty()) {
      identity.*entry->member = title.value;
    }
  }
}

}  // namespace

std::optional<double> read_title_row(const CellList& cells, lab::Test& test) {
  read_identity(cells, test.identity);
  std::optional<double> stress;
  bool is_first = true;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    const Title title(cells[i]);
    const Cell value = title.value.empty() ? cell_at(cells, i + 1) : Cell(title.value);
    const Cell next = cell_at(cells, i + (title.value.empty() ? 2 : 1));
    // A decimal comma may have been taken for a separator.
    const bool is_cut = next.is_text() && begins_with_digit(next) && next != value;
    for (const auto& [names, member, dimension, scale] : size_entries) {
      if (is_cut || !is_one_of(title.name.words, names)) continue;
      if (const auto size = title_value(value, next, title.name, dimension)) test.specimen.*member = scale * *size;
    }
    const bool is_alone = std::exchange(is_first, false) && begins_with_digit(cells[i]);
    const bool names_stress = fit(title.name, role_named("stress")) > exact_fit / 2 || names_a_step(title.name.words);
    if (!stress && (is_alone || names_stress)) stress = quantity_in(cells[i].text());
    if (!stress && !is_alone && names_stress && !begins_with_digit(cell_at(cells, i + 2)))
      stress = title_value(cell_at(cells, i + 1), cell_at(cells, i + 2), title.name, dimension::stress);
  }
  return stress;
}

}  // namespace oedo
