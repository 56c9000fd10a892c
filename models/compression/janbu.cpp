#include "models/hypothesis_a.hpp"
#include "models/note.hpp"

// Janbu's law of the tangent modulus M = d(stress)/d(strain), with the strain on the initial height.
namespace oedo::compression {
namespace {

constexpr double atmosphere = 100;  // [kPa]

/// The elastic part of the virgin compressibility is no more than this, so that plastic strain always grows.
constexpr double greatest_elastic_share = 0.9;

/// The limit on Calpha / Cc. Toward a bare surface, stress / M at the preconsolidation pressure may go to zero. The
/// isotaches that give r_s there would be so far apart that the creep under a load would have no bound.
constexpr double greatest_creep_ratio = 0.2;

constexpr Key number_key{.name = "m",
                         .allowed = positive,
                         .usual = {1, 2000},
                         .example = "15",
                         .meaning = "The modulus number beyond σ'p. It is M' in the Swedish form",
                         .role = KeyRole::compressibility,
                         .basis = Basis::stiffness};
constexpr Key exponent_key{
    .name = "beta",
    .allowed = {-5, 1},
    .usual = {-2, 1},
    .fallback = "0",
    .example = "0.5",
    .meaning = "The stress exponent beyond σ'p. With 0, M is linear in σ'; with 1, it is constant",
    .role = KeyRole::shape};
constexpr Key reference_stress_key{.name = "reference_stress",
                                   .dimension = dimension::stress,
                                   .usual = {-2000, 2000},
                                   .fallback = "0 kPa",
                                   .example = "20 kPa",
                                   .meaning = "σ'r, of the Norwegian form. It must be below σ'p, unless `ML` is given",
                                   .role = KeyRole::shape};
constexpr Key least_modulus_key{.name = "ML",
                                .dimension = dimension::stress,
                                .allowed = positive,
                                .usual = {20, 1e5},
                                .example = "800 kPa",
                                .meaning = "If given, the least modulus beyond σ'p",
                                .role = KeyRole::compressibility,
                                .basis = Basis::stiffness};
constexpr Key limit_stress_key{
    .name = "limit_stress",
    .dimension = dimension::stress,
    .allowed = positive,
    .usual = {1, 5e4},
    .example = "120 kPa",
    .meaning = "σ'L, of the Swedish form, in place of `reference_stress` and `beta`. Beyond it M = ML + m (σ' − σ'L)",
    .role = KeyRole::shape,
    .in_place_of = reference_stress_key.name};
constexpr Key recompression_number_key{.name = "m_recompression",
                                       .allowed = positive,
                                       .usual = {5, 2e4},
                                       .example = "100",
                                       .meaning = "The modulus number below σ'p, of the Finnish form",
                                       .role = KeyRole::swelling,
                                       .basis = Basis::stiffness};
constexpr Key recompression_exponent_key{.name = "beta_recompression",
                                         .allowed = exponent_key.allowed,
                                         .usual = {-1, 1},
                                         .fallback = "0",
                                         .example = "0.5",
                                         .meaning = "The stress exponent that goes with `m_recompression`",
                                         .role = KeyRole::shape};
constexpr Key recompression_modulus_key{.name = "M0",
                                        .dimension = dimension::stress,
                                        .allowed = positive,
                                        .usual = {100, 1e6},
                                        .example = "5 MPa",
                                        .meaning = "A constant modulus below σ'p, in place of `m_recompression`",
                                        .role = KeyRole::swelling,
                                        .basis = Basis::stiffness,
                                        .in_place_of = recompression_number_key.name};
constexpr Key resistance_key{
    .name = "r_s",
    .allowed = positive,
    .usual = {10, 1e5},
    .example = "400",
    .meaning = "The time resistance number. If it is given the soil creeps, by a strain of ln(t) / r_s at σ'p",
    .role = KeyRole::creep,
    .basis = Basis::stiffness,
    .in_place_of = calpha_key.name};
constexpr Key creep_strain_key{.name = calpha_strain_key.name,
                               .allowed = positive,
                               .example = "0.006",
                               .meaning = "The strain per tenfold time at σ'p, α_s = ln10 / r_s, in place of `r_s`",
                               .role = KeyRole::creep,
                               .basis = Basis::strain,
                               .in_place_of = calpha_key.name};

double power_of(double base, double exponent) {
  return std::exp(exponent * std::log(base));
}

/// (exp(exponent * x) - 1) / exponent, which is x if the exponent is zero.
double integral_of_exp(double exponent, double x) {
  const double z = exponent * x;
  const bool is_small = std::abs(z) < 1e-3;
  return is_small ? x * (1 + z / 2 * (1 + z / 3 * (1 + z / 4))) : (std::exp(z) - 1) / (is_small ? 1 : exponent);
}

/// M = number * atmosphere * (stress / atmosphere)^(1 - exponent). A constant modulus has an exponent of 1.
struct RecompressionModulus {
  double number = 0;
  double exponent = 0;

  /// d(strain) / d ln(stress), which is stress / M.
  [[nodiscard]] double slope(double stress) const { return power_of(stress / atmosphere, exponent) / number; }
  [[nodiscard]] double strain(double from, double log_ratio) const {
    return slope(from) * integral_of_exp(exponent, log_ratio);
  }
};

/// M = max(ML, number * atmosphere * x^(1 - exponent)), with x = (stress - reference_stress) / atmosphere.
struct VirginModulus {
  double number = 0;
  double exponent = 0;
  double reference_stress = 0;   ///< [kPa]
  double per_least_modulus = 0;  ///< 1 / ML [1/kPa], or zero if there is no ML.
  double limit = 0;              ///< The x up to which M is ML.

  [[nodiscard]] double x_at(double stress) const { return (stress - reference_stress) * (1 / atmosphere); }

  /// d(strain) / d ln(stress), which is stress / M.
  [[nodiscard]] double slope(double stress) const {
    const double x = x_at(stress);
    const double by_power = power_of(larger(x, limit), exponent - 1) / (number * atmosphere);
    return stress * (x < limit ? per_least_modulus : by_power);
  }

  /// The integral of 1 / M.
  [[nodiscard]] double strain(double from, double to) const {
    const double start = larger(x_at(from), limit);
    const double log_ratio = std::log(larger(x_at(to), limit) / start);
    return (smaller(x_at(to), limit) - smaller(x_at(from), limit)) * atmosphere * per_least_modulus +
           power_of(start, exponent) / number * integral_of_exp(exponent, log_ratio);
  }

  /// The greatest |d ln(M) / d ln(stress)|, for a stress at least a tenth above the reference stress.
  [[nodiscard]] double curvature() const {
    return (1 - exponent) * (reference_stress > 0 ? 1 + smaller(reference_stress / (limit * atmosphere), 10) : 1);
  }
};

/// The law with no rate effect, which is also the Curve of hypothesis_a.hpp. Its strains are on the initial height.
struct JanbuCurve {
  static constexpr double offset = 0;
  RecompressionModulus recompression;
  VirginModulus virgin;
  double creep_slope = 0;  ///< 1 / r_s

  [[nodiscard]] Traits traits() const {
    return {.logarithmic = true, .curvature = larger(1, larger(virgin.curvature(), 1 - recompression.exponent))};
  }

  [[nodiscard]] static double preconsolidation(const Point& point) {
    return point.initial_stress * std::exp(point.log_ocr);
  }

  /// The virgin modulus over the elastic one, from a point's initial preconsolidation pressure on.
  [[nodiscard]] double elastic_share(double yield_stress) const {
    return smaller(recompression.slope(yield_stress) / virgin.slope(yield_stress), greatest_elastic_share);
  }

  /// The Calpha / Cc that gives r_s at this preconsolidation pressure.
  [[nodiscard]] double stated_creep_ratio(double yield_stress) const {
    return creep_slope / virgin.slope(yield_stress);
  }
  [[nodiscard]] double creep_ratio(double yield_stress) const {
    return smaller(stated_creep_ratio(yield_stress), greatest_creep_ratio);
  }
  [[nodiscard]] double spacing_for(double yield_stress) const {
    return creep_ratio(yield_stress) / (1 - elastic_share(yield_stress));
  }

  /// The preconsolidation pressure that stands for every point where one number is needed for the whole soil.
  [[nodiscard]] double typical_yield_stress() const { return atmosphere + larger(virgin.reference_stress, 0); }
  [[nodiscard]] double spacing() const { return spacing_for(typical_yield_stress()); }
  [[nodiscard]] double spacing_at(const Point& point) const { return spacing_for(preconsolidation(point)); }

  [[nodiscard]] double recompression_creep_at(const Point& point) const {
    const double yield_stress = preconsolidation(point);
    return creep_ratio(yield_stress) * elastic_share(yield_stress) * virgin.slope(yield_stress);
  }

  [[nodiscard]] static double initial_log_yield(const Point& point) { return point.log_ocr; }

  /// The virgin strain from the initial preconsolidation pressure to exp(past) times that, if `past` is positive.
  [[nodiscard]] Sloped beyond_yield(double past, const Point& point) const {
    const double yield_stress = preconsolidation(point);
    const double stress = yield_stress * std::exp(larger(past, 0));
    return {virgin.strain(yield_stress, stress), virgin.slope(stress)};
  }

  [[nodiscard]] Sloped elastic(double log_ratio, const Point& point) const {
    const double share = elastic_share(preconsolidation(point));
    const double below = smaller(log_ratio, point.log_ocr);
    const double slope_below = recompression.slope(point.initial_stress) * std::exp(recompression.exponent * below);
    const Sloped beyond = beyond_yield(log_ratio - point.log_ocr, point);
    return {recompression.strain(point.initial_stress, below) + share * beyond.value,
            log_ratio < point.log_ocr ? slope_below : share * beyond.slope};
  }

  /// Below the preconsolidation pressure, where M may not exist, this is extended as a straight line in ln(stress).
  [[nodiscard]] Sloped plastic(double record, const Point& point) const {
    const double share = 1 - elastic_share(preconsolidation(point));
    const double past = record - point.log_ocr;
    const Sloped beyond = beyond_yield(past, point);
    return {share * (beyond.value + beyond.slope * smaller(past, 0)), share * beyond.slope};
  }

  [[nodiscard]] static Response in_void_ratio(Response response, const Point& point) {
    response.compression *= 1 + point.initial_void_ratio;
    response.tangent *= 1 + point.initial_void_ratio;
    return response;
  }

  /// `state` is what the law remembers, and `strain` the plastic strain that follows from it.
  [[nodiscard]] Response response_with(const Sloped& state, const Sloped& strain, const Point& point) const {
    const Sloped recoverable = elastic(log_stress_ratio(point), point);
    const double per_stress = 1 / point.stress;
    return in_void_ratio({.compression = recoverable.value + strain.value,
                          .tangent = (recoverable.slope + strain.slope) * per_stress,
                          .plastic = state.value,
                          .plastic_tangent = state.slope * per_stress},
                         point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const {
    const Sloped strain = yield_at_once(plastic(log_stress_ratio(point), point), point);
    return response_with(strain, strain, point);
  }
};

/// With no creep. Its state is the plastic strain.
struct Janbu {
  JanbuCurve curve;

  [[nodiscard]] Traits traits() const { return ShiftedCurve<JanbuCurve>{curve}.traits(); }
  [[nodiscard]] Response respond(const Point& point, const Step& /*step*/) const { return curve.first_loading(point); }
};

/// Its state is y = ln(p / p0), where p is the stress on the reference isotache at the present plastic strain:
///     dy/dt = spacing / t_ref * (stress / p)^(1 / spacing)
struct CreepingJanbu {
  JanbuCurve at_rest;
  double log_reference_time;

  [[nodiscard]] Traits traits() const {
    Traits own = at_rest.traits();
    own.curvature += 1 / at_rest.creep_ratio(at_rest.typical_yield_stress()) - 1;
    own.creeps = true;
    return own;
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const Sloped growth = yield_by_creep({log_stress_ratio(point) - point.log_ocr, 1}, at_rest.spacing_at(point),
                                         log_reference_time, point, step);
    const Sloped strain = at_rest.plastic(point.log_ocr + growth.value, point);
    return at_rest.response_with(growth, {strain.value, strain.slope * growth.slope}, point);
  }

  [[nodiscard]] Response first_loading(const Point& point) const { return at_rest.first_loading(point); }

  [[nodiscard]] JanbuCurve curve() const { return at_rest; }
  [[nodiscard]] double reference_time(double /*initial_void_ratio*/) const { return std::exp(log_reference_time); }
  void scale_creep_rate(double log_factor) { log_reference_time -= log_factor; }
};

RecompressionModulus read_recompression(Parameters& parameters) {
  if (&given_of(parameters, recompression_modulus_key, recompression_number_key) == &recompression_number_key)
    return {parameters.number(recompression_number_key), parameters.number(recompression_exponent_key)};
  if (!parameters.has(recompression_modulus_key))
    parameters.refuse(recompression_modulus_key, R"(is missing. Add M0 = "5 MPa", say, or m_recompression.)");
  if (parameters.has(recompression_exponent_key)) {
    parameters.refuse(recompression_exponent_key, "cannot stand with " + parameters.quote(recompression_modulus_key) +
                                                      ", which is constant. Remove it, or give m_recompression.");
  }
  return {parameters.number(recompression_modulus_key) / atmosphere, 1};
}

VirginModulus read_virgin(Parameters& parameters) {
  VirginModulus virgin{.number = parameters.number(number_key)};
  if (parameters.has(limit_stress_key)) {
    for (const Key* other : {&reference_stress_key, &exponent_key}) given_of(parameters, limit_stress_key, *other);
    if (!parameters.has(least_modulus_key))
      parameters.refuse(limit_stress_key, R"(needs ML, the modulus up to that stress. Add ML = "800 kPa", say.)");
    virgin.reference_stress =
        parameters.number(limit_stress_key) - parameters.number(least_modulus_key) / virgin.number;
  } else if (parameters.has(reference_stress_key)) {
    // A fit frees every shape that is read, and readings can seldom tell these two apart.
    virgin.reference_stress = parameters.number(reference_stress_key);
    if (parameters.has(exponent_key)) virgin.exponent = parameters.number(exponent_key);
  } else {
    virgin.exponent = parameters.number(exponent_key);
  }
  if (parameters.has(least_modulus_key)) {
    const double least = parameters.number(least_modulus_key);
    // As the exponent nears 1, one of the two moduli becomes the greater at every stress.
    const double log_limit = std::log(least / (virgin.number * atmosphere)) / larger(1 - virgin.exponent, 1e-12);
    virgin.per_least_modulus = 1 / least;
    virgin.limit = std::exp(larger(smaller(log_limit, 100), -100));
  }
  return virgin;
}

JanbuCurve read_curve(Parameters& parameters) {
  JanbuCurve curve{read_recompression(parameters), read_virgin(parameters)};
  const auto refuse_stiffer = [&](const Key& key, const Key& other) {
    parameters.refuse(key, "must not be above " + parameters.quote(other) +
                               ", or the soil would be stiffer beyond the preconsolidation pressure than below it.");
  };
  if (parameters.has(least_modulus_key) && parameters.has(recompression_modulus_key) &&
      parameters.number(least_modulus_key) > parameters.number(recompression_modulus_key))
    refuse_stiffer(least_modulus_key, recompression_modulus_key);
  if (parameters.has(recompression_number_key) && curve.virgin.reference_stress == 0 &&
      curve.virgin.exponent == curve.recompression.exponent && curve.virgin.number > curve.recompression.number)
    refuse_stiffer(number_key, recompression_number_key);

  const Key& creep = given_of(parameters, resistance_key, creep_strain_key);
  if (parameters.has(creep))
    curve.creep_slope = &creep == &resistance_key ? 1 / parameters.number(creep) : parameters.number(creep) / ln10;
  return curve;
}

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& /*void_ratio*/) {
  const JanbuCurve curve = read_curve(parameters);
  if (curve.creep_slope == 0) return make_law(Janbu{curve});
  return make_creeping_law(CreepingJanbu{curve, std::log(parameters.number(reference_time_key))});
}

void check(Parameters& parameters, const Range& preconsolidations, const std::string& least) {
  const JanbuCurve curve = read_curve(parameters);
  if (parameters.has(reference_stress_key) && !parameters.has(least_modulus_key) &&
      !(preconsolidations.low > curve.virgin.reference_stress * (1 + 1e-9))) {
    parameters.refuse(reference_stress_key, "must be below the preconsolidation pressure of " + least +
                                                ", or the modulus there is not above 0. Lower it, or add ML.");
  }
  if (curve.creep_slope == 0) return;
  const Key& key = given_of(parameters, resistance_key, creep_strain_key);
  const double at_middle = curve.stated_creep_ratio((preconsolidations.low + preconsolidations.high) / 2);
  const double at_ends =
      smaller(curve.stated_creep_ratio(preconsolidations.low), curve.stated_creep_ratio(preconsolidations.high));
  if (smaller(at_middle, at_ends) > greatest_creep_ratio) {
    const std::string rule =
        "makes Calpha / Cc more than 0.2 at the preconsolidation pressure. For clays it is about 0.04. ";
    parameters.refuse(key, rule + (&key == &resistance_key ? "Raise" : "Lower") + " it, or check the modulus.");
  }
  if (!usual_creep_ratios.contains(at_middle)) parameters.note(key, Note::warning("unusual-creep-ratio"));
}

}  // namespace

Entry janbu() {
  return {
      .name = "janbu",
      .description =
          "Janbu's tangent modulus M = dσ'/dε, in its Norwegian, Swedish and Finnish forms. With σa = 100 kPa, M is "
          "`M0` or `m_recompression` σa (σ'/σa)^(1 − `beta_recompression`) below σ'p, and the greater of `ML` and "
          "`m` σa ((σ' − σ'r)/σa)^(1 − `beta`) beyond it. It needs no void ratio, and creeps only with `r_s` or "
          "`Calpha_strain`.",
      .keys = {&number_key, &exponent_key, &reference_stress_key, &least_modulus_key, &limit_stress_key,
               &recompression_modulus_key, &recompression_number_key, &recompression_exponent_key, &resistance_key,
               &creep_strain_key, &reference_time_key},
      .starting_keys = {&number_key, &recompression_number_key, &resistance_key},
      .has_preconsolidation = true,
      .make = make,
      .check = check,
      .strain_formula =
          "ε is the integral of dσ′ / M from σ′0 to σ′f, where M is M0 or m_recompression σa (σ′ / σa)^(1 − "
          "beta_recompression) up to σ′p, and beyond it the greater of ML and m σa x^(1 − beta), with σa = 100 kPa, "
          "x = (σ′ − σ′r) / σa, and σ′r = reference_stress, or limit_stress − ML / m, or else 0. From σ′1 to σ′2 a "
          "constant M gives (σ′2 − σ′1) / M, and the power gives (x2^beta − x1^beta) / (m beta), or ln(x2 / x1) / m "
          "if beta is 0 or left out; below σ′p use m_recompression, beta_recompression and σ′r = 0 in these."};
}

}  // namespace oedo::compression
