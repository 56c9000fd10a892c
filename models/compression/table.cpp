#include <algorithm>

#include "models/delayed_recovery.hpp"
#include "models/hypothesis_a.hpp"
#include "models/monotone_curve.hpp"
#include "models/note.hpp"

namespace oedo::compression {
namespace {

constexpr Key stress_column{.name = "stress", .dimension = dimension::stress, .allowed = positive};
constexpr Key void_ratio_column{.name = "void ratio", .allowed = positive, .usual = {0.1, 30}};
constexpr Key curve_key{
    .name = "curve",
    .kind = KeyKind::pairs,
    .columns = {&stress_column, &void_ratio_column},
    .example = R"([["50 kPa", 2.4], ["100 kPa", 2.1], ["400 kPa", 1.5]])",
    .meaning = "The curve of first loading, with no unloading loop. Stress rises and void ratio falls"};
constexpr Key compression_factor_key{
    .name = "compression_factor",
    .allowed = positive,
    .usual = {0.2, 5},
    .fallback = "1",
    .meaning = "Multiplies every slope of the curve, but leaves the initial void ratio as it is. A forecast varies it",
    .role = KeyRole::compressibility,
    .basis = Basis::measured_curve};
constexpr Key creep_ratio_key{
    .name = "Calpha_over_Cc",
    .allowed = {1e-3, 0.5},
    .usual = {0.005, 0.1},
    .example = "0.04",
    .meaning = "If given, the soil creeps, and the curve is the one reached after `reference_time`",
    .role = KeyRole::creep,
    .basis = Basis::ratio};
constexpr Key delayed_key{.name = delayed_share_key.name,
                          .allowed = {0, 0.95},
                          .meaning = "If given, this share of swelling and recompression comes with time",
                          .role = KeyRole::delayed_share};

struct TableCurve;

/// The two parts of the compression from the first point, against ln(stress).
struct Parts {
  MonotoneCurve elastic;
  MonotoneCurve plastic;
  double virgin_slope;  ///< The mean slope of their sum, weighted by the plastic compression.
};

/// Where the curve is flatter than `swelling` it is wholly elastic.
Parts split_curve(const Pairs& points, double swelling, double factor) {
  std::vector<double> x{std::log(points[0][0])};
  std::vector<double> elastic{0};
  std::vector<double> plastic{0};
  double weighted_slopes = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double width = std::log(points[i][0] / points[i - 1][0]);
    const double slope = factor * (points[i - 1][1] - points[i][1]) / width;
    x.push_back(std::log(points[i][0]));
    elastic.push_back(elastic.back() + width * std::min(slope, swelling));
    plastic.push_back(plastic.back() + width * std::max(slope - swelling, 0.0));
    weighted_slopes += slope * (plastic[i] - plastic[i - 1]);
  }
  // A curve that is almost elastic would have isotaches infinitely far apart.
  return {{x, elastic}, {x, plastic}, std::fmax(weighted_slopes / plastic.back(), 2 * swelling)};
}

/// A bound on |d ln(slope) / d ln(stress)|.
double sharpest_bend_of(const Pairs& points) {
  const auto width = [&](std::size_t i) { return std::log(points[i][0]) - std::log(points[i - 1][0]); };
  const auto slope = [&](std::size_t i) { return (points[i - 1][1] - points[i][1]) / width(i); };
  double sharpest = 1;
  for (std::size_t i = 2; i < points.size(); ++i)
    sharpest = std::max(sharpest, 6 * std::abs(std::log(slope(i) / slope(i - 1))) / std::min(width(i), width(i - 1)));
  return sharpest;
}

/// The table is a curve of compression T against x = ln(stress), and the sum of an elastic and a plastic part.
/// With creep, every isotache is the curve shifted along x, so that Calpha / Cc is `creep_ratio` everywhere:
///     de_c/dt = creep_ratio T'(x) / t_ref * exp((x - s) / creep_ratio),   where T(s) is the present compression.
struct Table : Parts {
  Parts measured;  ///< Without the factor on compression.
  double first_void_ratio;
  Range stresses;
  double sharpest_bend;

  double swelling;
  double creep_ratio = 0;
  double log_reference_time = 0;

  [[nodiscard]] MonotoneCurve::Value total(double x) const {
    const auto e = elastic(x);
    const auto p = plastic(x);
    return {e.value + p.value, e.slope + p.slope, e.curvature + p.curvature};
  }

  [[nodiscard]] Traits traits() const {
    const bool creeps = creep_ratio > 0;
    // A load may reach the last point, so the soil leaves the table only when it is 1 % of stress beyond.
    const double last = std::log(1.01 * stresses.high);
    const double most = std::max(total(last).value, measured.elastic(last).value + measured.plastic(last).value);
    return {.logarithmic = true,
            .kinked = !creeps,
            .curvature = sharpest_bend + (creeps ? 1 / creep_ratio : 0),
            .creeps = creeps,
            .void_ratios = {first_void_ratio - most, infinity},
            .preconsolidations = stresses};
  }

  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    return first_void_ratio - measured.elastic(std::log(stress)).value -
           measured.plastic(std::log(preconsolidation)).value;
  }

  [[nodiscard]] double initial_plastic(const Point& point) const {
    return plastic(std::log(point.initial_stress) + point.log_ocr).value;
  }

  [[nodiscard]] Response with_plastic(const Point& point, const Sloped& part) const {
    const auto e = elastic(std::log(point.stress));
    return {e.value - elastic(std::log(point.initial_stress)).value + part.value, (e.slope + part.slope) / point.stress,
            part.value, part.slope / point.stress};
  }

  [[nodiscard]] Response first_loading(const Point& point) const {
    const auto p = plastic(std::log(point.stress));
    return with_plastic(point, yield_at_once({p.value - initial_plastic(point), p.slope}, point));
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    if (creep_ratio == 0) return first_loading(point);
    const double x = std::log(point.stress);
    const auto at_stress = total(x);
    const auto e = elastic(x);
    const double without_growth = e.value + initial_plastic(point) + point.base_plastic;
    const double log_speed = std::log(at_stress.slope) - log_reference_time - step.log_rate_factor;

    // Each pass solves the step exactly for the tangent to T at s. A pass that leaves the bracket is a bisection.
    Range bracket{x - 60, x + 60, true};
    double s = x;
    double growth = 0;
    double slope = 0;
    for (int pass = 0; pass < 80; ++pass) {
      const auto line = total(s);
      const double start = s + (without_growth - line.value) / line.slope;
      slope = line.slope;
      growth = wright_omega(log_speed - std::log(slope) + (x - start) / creep_ratio);
      const double next = start + creep_ratio * growth;
      if (!(std::abs(next - s) > 1e-10)) break;
      (next > s ? bracket.low : bracket.high) = s;
      s = bracket.contains(next) && pass % 8 != 7 ? next : (bracket.low + bracket.high) / 2;
    }
    const double pull = slope * (1 + creep_ratio * at_stress.curvature / at_stress.slope) - e.slope;
    return with_plastic(point, {point.base_plastic + creep_ratio * slope * growth, pull * growth / (1 + growth)});
  }

  [[nodiscard]] TableCurve curve() const;
  [[nodiscard]] double reference_time(double /*initial_void_ratio*/) const { return std::exp(log_reference_time); }
  void scale_creep_rate(double log_factor) { log_reference_time -= log_factor; }
};

/// The table as the Curve of hypothesis_a.hpp.
struct TableCurve {
  static constexpr double offset = 0;
  Table table;

  [[nodiscard]] Traits traits() const {
    Traits own = table.traits();
    own.curvature = table.sharpest_bend;
    own.creeps = false;
    return own;
  }
  [[nodiscard]] double recompression_creep() const { return table.creep_ratio * table.swelling; }
  [[nodiscard]] double spacing() const { return table.creep_ratio / (1 - table.swelling / table.virgin_slope); }
  [[nodiscard]] static double initial_log_yield(const Point& point) { return point.log_ocr; }
  [[nodiscard]] Sloped elastic(double log_ratio, const Point& point) const {
    const double start = std::log(point.initial_stress);
    const auto now = table.elastic(start + log_ratio);
    return {now.value - table.elastic(start).value, now.slope};
  }
  [[nodiscard]] Sloped plastic(double record, const Point& point) const {
    const auto now = table.plastic(std::log(point.initial_stress) + record);
    return {now.value, now.slope};
  }
  [[nodiscard]] static Response in_void_ratio(const Response& response, const Point& /*point*/) { return response; }
  [[nodiscard]] double own_void_ratio(double stress, double preconsolidation) const {
    return table.own_void_ratio(stress, preconsolidation);
  }
};

TableCurve Table::curve() const {
  return {*this};
}

struct DelayedTable : Table {
  static constexpr std::size_t states = 2;
  DelayedRecovery delay;

  [[nodiscard]] Traits traits() const {
    Traits own = Table::traits();
    own.curvature += delay.curvature();
    return own;
  }

  [[nodiscard]] Response respond(const Point& point, const Step& step) const {
    const auto e = elastic(std::log(point.stress));
    const Sloped at_rest{e.value - elastic(std::log(point.initial_stress)).value, e.slope};
    const Sloped delayed = delay.follow(at_rest, swelling, point.base_further[0], step);
    Response response = Table::respond(point, step);
    response.compression += delayed.value - delay.share * at_rest.value;
    response.tangent += (delayed.slope - delay.share * at_rest.slope) / point.stress;
    response.further = {delayed.value};
    response.further_tangent = {delayed.slope / point.stress};
    return response;
  }
};

std::shared_ptr<const Law> make(Parameters& parameters, const VoidRatio& /*void_ratio*/) {
  const Pairs points = parameters.pairs(curve_key, Trend::falling);
  const double swelling = parameters.number(cr_key) / ln10;
  Table table{split_curve(points, swelling, parameters.number(compression_factor_key)),
              split_curve(points, swelling, 1),
              points[0][1],
              {points.front()[0], points.back()[0]},
              sharpest_bend_of(points),
              swelling};
  if (table.plastic(std::log(table.stresses.high)).value == 0) parameters.note(cr_key, Note::warning("wholly-elastic"));
  if (parameters.has(creep_ratio_key)) {
    table.creep_ratio = parameters.number(creep_ratio_key);
    table.log_reference_time = std::log(parameters.number(reference_time_key));
  }
  const auto law_of = [&](const auto& law) { return table.creep_ratio > 0 ? make_creeping_law(law) : make_law(law); };
  if (!parameters.has(delayed_key)) return law_of(table);
  return law_of(DelayedTable{table, read_delayed_recovery(parameters, delayed_key)});
}

}  // namespace

Entry table() {
  return {.name = "table",
          .description =
              "A measured curve of e against σ', interpolated smoothly and monotonically in log σ'. It gives the "
              "initial void ratio too. The soil starts on the curve, as a measured one needs, unless a "
              "preconsolidation pressure says that it has swollen back from it.",
          .keys = {&curve_key, &cr_key, &compression_factor_key, &creep_ratio_key, &reference_time_key, &delayed_key,
                   &delay_time_key, &delay_spread_key},
          .has_preconsolidation = true,
          .has_own_void_ratio = true,
          .make = make};
}

}  // namespace oedo::compression
