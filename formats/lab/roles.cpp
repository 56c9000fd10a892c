#include "formats/lab/roles.hpp"

#include <algorithm>
#include <array>

#include "formats/lab/words.hpp"

namespace oedo {
namespace {

using lab::FieldRecord;
using lab::Readings;
using RoleKind = Role::Kind;
constexpr Dimension no_unit{};

/// Words that mark a channel or a derived quantity of no use here.
constexpr std::string_view always_vetoed =
    "radial|lateral|horizontal|cell pressure|rate|local|lower|chamber|air|atmospheric|deviator|shear|volume|volumetric|"
    "log|sqrt|root|√|√t|√time|mean|differential|increment|incremental|initial|final|natural|"
    "horizontale|radiale|laterale|wortel|snelheid|toename|gemiddelde|initiele|natuurlijke|wurzel|geschwindigkeit|"
    "mittlere|zuwachs|racine|vitesse|moyenne|initiale|finale|raiz|velocidad|media|incremento|inicial|volumen|"
    "初始|速率|体积|體積|径向|徑向|侧向|側向|水平|增量|平均|平方根|对数|對數|围压|圍壓|系数|係數|模量|指数|指數";

// A new role is one entry. Those of a site come first, then those that both have, from "time" to "displacement", and
// then those of a laboratory.
constexpr std::array all_roles = std::to_array<Role>({
    {"pressure", RoleKind::other, dimension::stress,
     "u|Δu|piezometer|excess|pore|pwp|porenwasseruberdruck|wateroverspanning|surpression|sobrepresion|孔隙水压|"
     "孔压",
     "ratio"},
    {"fill", RoleKind::load, dimension::length,
     "fill|surcharge|embankment|preload|ophoging|ophoogdikte|voorbelasting|schuttung|schutthohe|dammhohe|auflast|"
     "remblai|relleno|terraplen|填土|填筑|堆载",
     "level|elevation|elev|rl|nap|aod|niveau|cota|高程|标高|settlement|settlements|settle|zetting|zakking|setzung|"
     "tassement|asiento|asentamiento|沉降",
     nullptr, &FieldRecord::fill},
    {"level", RoleKind::movement, dimension::length, "level|elevation|elev|rl|nap|aod|niveau|cota|高程|标高",
     "settlement|change"},
    {"offset", RoleKind::movement, dimension::length, ""},
    {"total_pressure", RoleKind::other, dimension::stress, ""},
    {"head", RoleKind::other, dimension::length, "head|piezometric|stijghoogte"},
    {"vacuum", RoleKind::load, dimension::stress, "vacuum|vakuum|unterdruck|onderdruk|vide|vacio|真空", "pump|pumps",
     nullptr, &FieldRecord::vacuum},
    {"water_level", RoleKind::load, dimension::length,
     "water level|water table|groundwater|ground water|gwl|grondwaterstand|grundwasserstand|nappe|nivel freatico|水位",
     "", nullptr, &FieldRecord::water_level},
    {"water_depth", RoleKind::load, dimension::length, "depth to water|water depth", "", nullptr,
     &FieldRecord::water_level},
    {"fill_level", RoleKind::other, dimension::length, "fill|surcharge|embankment|preload|crest|maaiveld|填土"},
    {"rod_length", RoleKind::other, dimension::length, "length|lengte|lange|longueur|longitud|杆长|管长", "drain|pvd"},
    {"rod_extension", RoleKind::other, dimension::length, "extension|extensions|verlenging|rallonge|接管"},
    {"soft_ground", RoleKind::other, dimension::length,
     "soft ground|soft soil|soft layer|soft clay|clay thickness|mud thickness|peat thickness|软土", "settlement"},
    {"easting", RoleKind::other, dimension::length, "easting|eastings|east|x|x coordinate|rechtswert"},
    {"northing", RoleKind::other, dimension::length, "northing|northings|north|y|y coordinate|hochwert"},
    {"plate", RoleKind::label, no_unit, ""},
    {"time", RoleKind::time, dimension::time,
     "time since start of test|elapsed time|total time|test time|time|t|elapsed|timestamp|time stamp|date time|"
     "datetime|date and time|versuchszeit|versuchsdauer|zeit|messzeit|dauer|uhrzeit|zeitstempel|datum zeit|"
     "datum uhrzeit|verstreken tijd|tijd|tijdsduur|tijdstip|datum tijd|temps ecoule|temps|duree|heure|date heure|"
     "date et heure|horodatage|tiempo transcurrido|tiempo|hora|fecha hora|fecha y hora|经过时间|經過時間|历时|歷時|"
     "时间|時間|日期时间|日期時間",
     "stage|step|stufe|laststufe|stap|trap|palier|escalon|etapa|本级|本級", &Readings::time},
    {"date", RoleKind::date_part, no_unit, "date|datum|fecha|日期", "time"},
    {"day", RoleKind::date_part, no_unit, "day|d|dd|tag|dag|jour|dia|日"},
    {"month", RoleKind::date_part, no_unit, "month|m|mon|mm|monat|maand|mois|mes|月"},
    {"year", RoleKind::date_part, no_unit, "year|y|yr|yy|yyyy|jahr|jaar|annee|ano|年"},
    {"hour", RoleKind::date_part, no_unit, "hour|hours|hr|hh|stunde|uur|时"},
    {"minute", RoleKind::date_part, no_unit, "minute|minutes|min|minuut|minuto|分"},
    {"second", RoleKind::date_part, no_unit, "second|seconds|sec|ss|sekunde|seconde|segundo|秒"},
    {"unused", RoleKind::label, no_unit, ""},
    {"change", RoleKind::movement, dimension::short_length,
     "since last|since previous|since prior|since the last|since the previous|from last|from previous|seit letzter|"
     "this period|this week|this month|sinds vorige|本次|本期",
     "time|days"},
    {"displacement", RoleKind::movement, dimension::short_length,
     "settlement|axial displacement|displacement|deformation|compression|dial reading|dial gauge|dial|lvdt|"
     "change in height|height change|δ|δh|Δh|dh|reading|stauchung|setzung|weg|zusammendruckung|verformung|"
     "verschiebung|hohenanderung|messuhr|ablesung|zetting|zakking|samendrukking|verplaatsing|vervorming|"
     "hoogteverandering|meetklok|tassement|deplacement|variation de hauteur|comparateur|lecture|asentamiento|"
     "asiento|desplazamiento|deformacion|variacion de altura|deformimetro|lectura|沉降|沉陷|变形|變形|位移|压缩量|"
     "壓縮量|百分表|量表|读数|讀數|settle|settlements|settlment|sett|subsidence",
     "probe1|probe2|probe3|unitaria|relative|bezogene|单位|單位|仪器|儀器", &Readings::displacement},
    {"step_time", RoleKind::time, dimension::time,
     "time since start of stage|stage time|step time|stufenzeit|staptijd|temps du palier|temps palier|"
     "tiempo del escalon|tiempo de etapa|本级时间|本級時間",
     "", &Readings::step_time},
    {"stress", RoleKind::load, dimension::stress,
     "total stress|total vertical stress|vertical stress|axial stress|applied stress|applied pressure|stress|"
     "pressure|load|σ|σv|σ v|sigma|sigma v|p|spannung|normalspannung|vertikalspannung|axialspannung|auflast|"
     "belastung|druck|last|spanning|belasting|druk|contrainte|pression|charge|esfuerzo|tension|presion|carga|应力|"
     "應力|压力|壓力|荷载|荷載|荷重|载荷|載重|effective stress|effective vertical stress|vertical effective stress|"
     "σ′|σ′v|korrelspanning",
     "pore|back|base|excess|ratio|probe1|probe2|probe3|water|cell|c|backpressure|swelling|preconsolidation|"
     "interstitielle|interstitielles|contre|eau|poro|poros|intersticial|agua|contra|cola|孔隙|孔压|孔壓|反压|反壓|"
     "水压|水壓|背压|背壓",
     &Readings::stress},
    {"force", RoleKind::load, dimension::force,
     "load cell|axial force|axial load|force|load|f|p|kraft|axialkraft|normalkraft|vertikalkraft|last|auflast|"
     "belastung|kracht|belasting|charge|effort|carga|fuerza|轴向力|軸向力|轴力|軸力|荷载|荷載|荷重|载荷|載重|力",
     "hanger|lever|应力|應力|压力|壓力", &Readings::force},
    {"hanger", RoleKind::load, dimension::force,
     "hanger|hanger load|hanger mass|mass|masses|weight|weights|applied mass|applied weight|lever load|gewicht|"
     "gewichte|gewichten|massa|masse|poids|masa|peso|pesas|砝码|砝碼",
     "dry|wet|soil|sample|specimen|ring|water|tare|unit|seche|humide|seca|seco|humedo|humeda|droge|natte|droog|nat",
     &Readings::hanger},
    {"height", RoleKind::movement, dimension::short_length,
     "specimen height|sample height|height|hohe|hoehe|probenhohe|hoogte|monsterhoogte|hauteur|altura|高度",
     "change|solids|voids|variation|solides|vides|variacion|cambio|solidos|vacios|变化|變化", &Readings::height},
    {"frame", RoleKind::other, dimension::short_length,
     "apparatus correction|apparatus deflection|apparatus deformation|apparatus compression|machine correction|"
     "machine deflection|machine deformation|frame correction|frame deflection|frame deformation|system deflection|"
     "compliance correction|deflection correction|eigenverformung|gerateverformung|apparaatvervorming|"
     "apparaatcorrectie|deformation de l appareil|deformacion del aparato|仪器变形|仪器变形量|儀器變形",
     "corrected|uncorrected|net|less|minus|including|incl", &Readings::frame},
    {"strain", RoleKind::movement, no_unit,
     "axial strain|vertical strain|strain|ε|εv|εa|epsilon|settlement|compression|deformation|dehnung|"
     "bezogene setzung|stauchung|setzung|zusammendruckung|verformung|rek|zetting|samendrukking|vervorming|"
     "deformation axiale|deformation verticale|tassement relatif|tassement|deformacion unitaria|deformacion|"
     "asentamiento|应变|應變",
     "probe1|probe2|probe3", &Readings::strain},
    {"void_ratio", RoleKind::movement, no_unit,
     "void ratio|voids ratio|e|porenzahl|porenziffer|poriengetal|indice des vides|indice de vides|"
     "relacion de vacios|indice de vacios|indice de poros|indice de huecos|孔隙比",
     "probe1|probe2|probe3|change|fall|variation|variacion|变化|變化", &Readings::void_ratio},
    {"pore_pressure", RoleKind::other, dimension::stress,
     "base pore pressure|pore pressure|pore water pressure|base excess pressure|excess pore pressure|"
     "excess pore water pressure|pwp|excess pwp|base pressure|excess pressure|ub|u b|u|Δu|porenwasserdruck|"
     "porendruck|porenwasseruberdruck|porenwasserueberdruck|waterspanning|wateroverspanning|poriendruk|"
     "porienwaterdruk|porienwaterspanning|waterdruk|pression interstitielle|surpression interstitielle|surpression|"
     "presion de poros|presion de poro|presion intersticial|sobrepresion|孔隙水压|孔隙水壓|孔隙压力|孔隙壓力|孔压|"
     "孔壓",
     "ratio|mid|port|probe1|probe2|probe3|2|ua|back|比", &Readings::pore_pressure},
    {"back_pressure", RoleKind::other, dimension::stress,
     "back pressure|backpressure|gegendruck|sattigungsdruck|tegendruk|contre pression|contrepression|contrapresion|"
     "contra presion|presion de cola|反压|反壓|背压|背壓|反水壓",
     "", &Readings::back_pressure},
    {"port_pressure", RoleKind::other, dimension::stress,
     "probe1 excess pressure|port pressure|second port|pore pressure 2|ua|u a", "ratio", &Readings::port_pressure},
    {"step", RoleKind::label, no_unit,
     "stage number|step number|stage|step|load step|stage no|step no|increment|increment no|increment number|"
     "load increment|laststufe|stufe|stap|trap|belastingstap|belastingtrap|palier|etape|escalon|etapa|级数|級數|"
     "加荷级数|荷载级|阶段|階段",
     "", &Readings::step},
    {"test", RoleKind::label, no_unit,
     "test|test id|test name|test no|specimen|specimen id|sample|sample id|sample name|probe|versuch|monster|proef|"
     "proefstuk|essai|echantillon|eprouvette|ensayo|muestra|probeta|试样|試樣|试样编号|試樣編號|土样编号"},
});

constexpr std::string_view loads = "load|p|last|auflast|belastung|belasting|charge|carga|荷载|荷載|荷重|载荷|載重";

/// With no unit to tell, a word that several roles share goes to the first of them.
bool belongs_to_another(std::string_view phrase, const Role& role) {
  return (role.name == "strain" && is_one_of(phrase, role_named("displacement").phrases)) ||
         (role.name == "force" && is_one_of(phrase, loads));
}

bool contains_any(std::string_view words, std::string_view parts) {
  return any_phrase(parts, [&](std::string_view part) { return words.find(part) != std::string_view::npos; });
}

}  // namespace

std::span<const Role> roles(Origin origin) {
  static const std::span<const Role> of_site(all_roles.data(), &role_named("displacement") + 1);
  static const std::span<const Role> of_laboratory(&role_named("time"), all_roles.data() + all_roles.size());
  return origin == Origin::site ? of_site : of_laboratory;
}

const Role& role_named(std::string_view name) {
  return *std::ranges::find(all_roles, name, &Role::name);
}

bool is_vetoed(std::string_view words, const Role& role) {
  return holds_any(words, always_vetoed) || holds_any(words, role.vetoes) ||
         (is_target(words) && role.name != "stress");
}

int fit_words(std::string_view words, const Role& role, bool has_unit) {
  const bool exact = is_one_of(words, role.phrases);
  if (!exact && (role.kind == RoleKind::date_part || role.kind == RoleKind::label)) return 0;
  if (role.name == "displacement" && fit_words(words, role_named("change"), has_unit) > 0) return 0;
  if (role.moves() && fit_words(words, role_named("frame"), has_unit) > 0) return 0;
  if (role.name == "displacement" && has_unit && is_running_total(words)) return 1;
  // The names on a site are freer than a logger's, and often hold the number of a gauge.
  if (&role < roles().data() || role.name == "change")
    return holds_any(without_digits(words), role.phrases) && !holds_any(words, role.vetoes) ? exact_fit / 2 : 0;
  int rank = -1;
  const bool found = any_phrase(role.phrases, [&](std::string_view phrase) {
    ++rank;
    return (exact ? words == phrase : phrase.size() > 2 && holds(words, phrase)) &&
           (has_unit || !belongs_to_another(phrase, role));
  });
  if (!found || exact) return found ? exact_fit - rank : 0;
  if (is_vetoed(words, role)) return 0;
  // What the frame was told to reach serves only where nothing was measured.
  return exact_fit / 2 - rank - (is_target(words) ? 800 : (is_effective(words) ? 500 : 0));
}

bool is_effective(std::string_view words) {
  return contains_any(words, "effect|effekt|efectiv|wirksam|korrel|有效") || holds(words, "eff");
}

bool is_corrected(std::string_view words) {
  return holds_any(words,
                   "corrected|corr|net|netto|korrigiert|korrigierte|gecorrigeerd|gecorrigeerde|corrige|corrigee|"
                   "corregido|corregida|校正|修正") &&
         !holds_any(words, "not|non|no|niet|nicht|未");
}

bool is_excess(std::string_view words) {
  return contains_any(words, "exces|Δ|uberdruck|ueberdruck|overspanning|surpression|sobrepresion|超");
}

bool is_target(std::string_view words) {
  return holds_any(words, "target|setpoint|set point|soll|sollwert|doel|consigne|cible|objetivo|目标|目標");
}

bool names_a_date(std::string_view words) {
  return contains_any(words, "date|datum|stamp|stempel|horodatage|fecha|日期");
}

bool is_load(std::string_view words) {
  return words != "p" && holds_any(words, loads);
}

bool is_measured_force(std::string_view words) {
  return contains_any(words, "force|cell|kraft|kracht|fuerza|力");
}

bool is_summary(std::string_view words) {
  constexpr std::string_view sums =
      "total|totals|subtotal|sum|average|avg|mean|median|summe|gesamt|mittelwert|totaal|som|gemiddelde|somme|moyenne|"
      "suma|promedio|media|合计|合計|总计|總計|平均|平均值";
  return is_one_of(words.substr(0, words.find(' ')), sums) ||
         is_one_of(words,
                   "grand total|min|max|minimum|maximum|minimo|maximo|count|stdev|std|std dev|standard deviation|"
                   "最大值|最小值");
}

bool is_running_total(std::string_view words) {
  return is_one_of(
      words,
      "total|cumulative|cum|accumulated|to date|total to date|gesamt|totaal|cumulatief|cumul|acumulado|累计|累計");
}

std::string without_digits(std::string_view words) {
  std::string bare(words);
  std::replace_if(bare.begin(), bare.end(), is_digit, ' ');
  return bare;
}

bool names_a_step(std::string_view words) {
  const std::string bare = without_digits(words);
  return holds_any(bare,
                   "step|stage|increment|inc|load|loading|unload|unloading|reload|reloading|laststufe|stufe|"
                   "belastung|entlastung|stap|trap|belastingstap|palier|etape|escalon|etapa|carga|descarga|级|級|"
                   "阶段|階段");
}

bool names_a_specimen(std::string_view words) {
  const std::string bare = without_digits(words);
  return holds_any(bare, role_named("test").phrases) || holds_any(bare, "bh|borehole|ring|cell");
}

}  // namespace oedo
