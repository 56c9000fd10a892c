#include "formats/lab/roles.hpp"

#include <algorithm>
#include <array>

#include "formats/lab/words.hpp"

namespace oedo {
namespace {

using lab::Readings;

/// Words that mark a channel or a derived quantity of no use here.
constexpr std::string_view always_vetoed =
    "radial|lateral|horizontal|cell pressure|rate|local|lower|chamber|air|atmospheric|deviator|shear|volume|volumetric|"
    "log|sqrt|root|√|√t|√time|mean|differential|increment|incremental|initial|final|natural|"
    "horizontale|radiale|laterale|wortel|snelheid|toename|gemiddelde|initiele|natuurlijke|wurzel|geschwindigkeit|"
    "mittlere|zuwachs|racine|vitesse|moyenne|initiale|finale|raiz|velocidad|media|incremento|inicial|volumen|"
    "初始|速率|体积|體積|径向|徑向|侧向|側向|水平|增量|平均|平方根|对数|對數|围压|圍壓|系数|係數|模量|指数|指數";

constexpr std::array all_roles = std::to_array<Role>({
    {"time", &Readings::time, dimension::time,
     "time since start of test|elapsed time|total time|test time|time|t|elapsed|timestamp|time stamp|date "
     "time|datetime|"
     "date and time|versuchszeit|versuchsdauer|zeit|messzeit|dauer|uhrzeit|zeitstempel|datum zeit|datum uhrzeit|"
     "verstreken tijd|tijd|tijdsduur|tijdstip|datum tijd|temps ecoule|temps|duree|heure|date heure|date et heure|"
     "horodatage|tiempo transcurrido|tiempo|hora|fecha hora|fecha y "
     "hora|经过时间|經過時間|历时|歷時|时间|時間|日期时间|日期時間",
     "stage|step|stufe|laststufe|stap|trap|palier|escalon|etapa|本级|本級"},
    {"step_time", &Readings::step_time, dimension::time,
     "time since start of stage|stage time|step time|stufenzeit|staptijd|temps du palier|temps palier|tiempo del "
     "escalon|"
     "tiempo de etapa|本级时间|本級時間",
     ""},
    {"date", nullptr, {}, "date|datum|fecha|日期", "time"},
    {"stress", &Readings::stress, dimension::stress,
     "total stress|total vertical stress|vertical stress|axial stress|applied stress|applied pressure|stress|pressure|"
     "load|σ|σv|σ v|sigma|sigma "
     "v|p|spannung|normalspannung|vertikalspannung|axialspannung|auflast|belastung|druck|last|"
     "spanning|belasting|druk|contrainte|pression|charge|esfuerzo|tension|presion|carga|应力|應力|压力|壓力|荷载|荷載|"
     "荷重|载荷|載重|"
     "effective stress|effective vertical stress|vertical effective stress|σ′|σ′v|korrelspanning",
     "pore|back|base|excess|ratio|probe1|probe2|probe3|water|cell|c|backpressure|swelling|preconsolidation|"
     "interstitielle|interstitielles|contre|eau|poro|poros|intersticial|agua|contra|cola|孔隙|孔压|孔壓|反压|反壓|水压|"
     "水壓|背压|背壓"},
    {"force", &Readings::force, dimension::force,
     "load cell|axial force|axial "
     "load|force|load|f|p|kraft|axialkraft|normalkraft|vertikalkraft|last|auflast|belastung|"
     "kracht|belasting|charge|effort|carga|fuerza|轴向力|軸向力|轴力|軸力|荷载|荷載|荷重|载荷|載重|力",
     "hanger|lever|应力|應力|压力|壓力"},
    {"hanger", &Readings::hanger, dimension::force,
     "hanger|hanger load|hanger mass|mass|masses|weight|weights|applied mass|applied weight|lever "
     "load|gewicht|gewichte|"
     "gewichten|massa|masse|poids|masa|peso|pesas|砝码|砝碼",
     "dry|wet|soil|sample|specimen|ring|water|tare|unit|seche|humide|seca|seco|humedo|humeda|droge|natte|droog|nat"},
    {"displacement", &Readings::displacement, dimension::short_length,
     "settlement|axial displacement|displacement|deformation|compression|dial reading|dial gauge|dial|lvdt|change in "
     "height|height change|δ|δh|Δh|dh|reading|stauchung|setzung|weg|zusammendruckung|verformung|verschiebung|"
     "hohenanderung|messuhr|ablesung|zetting|zakking|samendrukking|verplaatsing|vervorming|hoogteverandering|meetklok|"
     "tassement|deplacement|variation de hauteur|comparateur|lecture|asentamiento|asiento|desplazamiento|deformacion|"
     "variacion de altura|deformimetro|lectura|沉降|沉陷|变形|變形|位移|压缩量|壓縮量|百分表|量表|读数|讀數",
     "probe1|probe2|probe3|unitaria|relative|bezogene|单位|單位|仪器|儀器"},
    {"height", &Readings::height, dimension::short_length,
     "specimen height|sample height|height|hohe|hoehe|probenhohe|hoogte|monsterhoogte|hauteur|altura|高度",
     "change|solids|voids|variation|solides|vides|variacion|cambio|solidos|vacios|变化|變化"},
    {"strain",
     &Readings::strain,
     {},
     "axial strain|vertical strain|strain|ε|εv|εa|epsilon|settlement|compression|deformation|dehnung|bezogene setzung|"
     "stauchung|setzung|zusammendruckung|verformung|rek|zetting|samendrukking|vervorming|deformation "
     "axiale|deformation "
     "verticale|tassement relatif|tassement|deformacion unitaria|deformacion|asentamiento|应变|應變",
     "probe1|probe2|probe3"},
    {"void_ratio",
     &Readings::void_ratio,
     {},
     "void ratio|voids ratio|e|porenzahl|porenziffer|poriengetal|indice des vides|indice de vides|relacion de vacios|"
     "indice de vacios|indice de poros|indice de huecos|孔隙比",
     "probe1|probe2|probe3|change|fall|variation|variacion|变化|變化"},
    {"pore_pressure", &Readings::pore_pressure, dimension::stress,
     "base pore pressure|pore pressure|pore water pressure|base excess pressure|excess pore pressure|excess pore water "
     "pressure|pwp|excess pwp|base pressure|excess pressure|ub|u b|u|Δu|porenwasserdruck|porendruck|"
     "porenwasseruberdruck|porenwasserueberdruck|waterspanning|wateroverspanning|poriendruk|porienwaterdruk|"
     "porienwaterspanning|waterdruk|pression interstitielle|surpression interstitielle|surpression|presion de poros|"
     "presion de poro|presion intersticial|sobrepresion|孔隙水压|孔隙水壓|孔隙压力|孔隙壓力|孔压|孔壓",
     "ratio|mid|port|probe1|probe2|probe3|2|ua|back|比"},
    {"back_pressure", &Readings::back_pressure, dimension::stress,
     "back pressure|backpressure|gegendruck|sattigungsdruck|tegendruk|contre pression|contrepression|contrapresion|"
     "contra presion|presion de cola|反压|反壓|背压|背壓|反水壓",
     ""},
    {"port_pressure", &Readings::port_pressure, dimension::stress,
     "probe1 excess pressure|port pressure|second port|pore pressure 2|ua|u a", "ratio"},
    {"step",
     &Readings::step,
     {},
     "stage number|step number|stage|step|load step|stage no|step no|increment|increment no|increment number|load "
     "increment|laststufe|stufe|stap|trap|belastingstap|belastingtrap|palier|etape|escalon|etapa|级数|級數|加荷级数|"
     "荷载级|阶段|階段",
     ""},
    {"test",
     nullptr,
     {},
     "test|test id|test name|test no|specimen|specimen id|sample|sample id|sample name|probe|versuch|monster|proef|"
     "proefstuk|essai|echantillon|eprouvette|ensayo|muestra|probeta|试样|試樣|试样编号|試樣編號|土样编号",
     ""},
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

bool Role::moves() const {
  return is_one_of(name, "displacement|height|strain|void_ratio");
}

bool Role::drives() const {
  return is_one_of(name, "time|step_time|date|stress|force|hanger");
}

std::span<const Role> roles() {
  return all_roles;
}

const Role& role_named(std::string_view name) {
  const auto* found =
      std::find_if(all_roles.begin(), all_roles.end(), [&](const Role& role) { return role.name == name; });
  return all_roles.at(static_cast<std::size_t>(found - all_roles.begin()));
}

bool is_vetoed(std::string_view words, const Role& role) {
  return holds_any(words, always_vetoed) || holds_any(words, role.vetoes) ||
         (is_target(words) && role.name != "stress");
}

int fit_words(std::string_view words, const Role& role, bool has_unit) {
  const bool exact = is_one_of(words, role.phrases);
  if (!exact && (role.column == nullptr || role.name == "step")) return 0;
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

bool is_excess(std::string_view words) {
  return contains_any(words, "exces|Δ|uberdruck|ueberdruck|overspanning|surpression|sobrepresion|超");
}

bool is_target(std::string_view words) {
  return holds_any(words, "target|setpoint|set point|soll|sollwert|doel|consigne|cible|objetivo|目标|目標");
}

bool is_date(std::string_view words) {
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

bool names_a_step(std::string_view words) {
  std::string bare(words);
  std::replace_if(bare.begin(), bare.end(), is_digit, ' ');
  return holds_any(bare,
                   "step|stage|increment|inc|load|loading|unload|unloading|reload|reloading|laststufe|stufe|"
                   "belastung|entlastung|stap|trap|belastingstap|palier|etape|escalon|etapa|carga|descarga|级|級|"
                   "阶段|階段");
}

bool names_a_specimen(std::string_view words) {
  std::string bare(words);
  std::replace_if(bare.begin(), bare.end(), is_digit, ' ');
  return holds_any(bare, role_named("test").phrases) || holds_any(bare, "bh|borehole|ring|cell");
}

}  // namespace oedo
