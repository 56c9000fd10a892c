#include "lab/field/jumps.hpp"

#include <algorithm>
#include <cmath>

#include "lab/percentile.hpp"
#include "lab/thresholds.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t rate_reach = 3;      ///< Changes on each side that show the rate.
constexpr std::size_t scatter_reach = 12;  ///< Changes on each side that show the scatter.
constexpr std::size_t fewest_to_judge = 6;
constexpr std::size_t most_repairs = 200;     ///< And never more than a quarter of the readings.
constexpr double least_jump = 0.02;           ///< A survey may be out by this much [m].
constexpr double least_pressure_outlier = 5;  ///< [kPa]
constexpr double upper_percentile = 80;       ///< Of the neighbours, so that one or two other jumps do not count.
constexpr double upper_deviate = 1.28;        ///< That percentile of |z|, for a normal z.

/// Judges the readings of one gauge. Change k is that from reading k - 1 to reading k, of those that it has.
class JumpFinder {
 public:
  /// It sees the readings up to `until`, and may alter only those after `from`.
  JumpFinder(FieldRecord& record, Gauge& gauge, const std::vector<double>& load_changes, double from, double until)
      : record_(record), gauge_(gauge), load_changes_(load_changes), from_(from) {
    for (std::size_t i = 0; i < record.times.size() && record.times[i] <= until; ++i) {
      if (!std::isnan(gauge.values[i])) rows_.push_back(i);
    }
  }

  /// The worst first, since it hides lesser ones.
  void repair() {
    for (std::size_t left = std::min<std::size_t>(rows_.size() / 4, most_repairs);
         left > 0 && rows_.size() >= fewest_to_judge; --left) {
      residuals_.assign(rows_.size(), 0);
      for (std::size_t k = 1; k < rows_.size(); ++k) residuals_[k] = change(k) - usual_rate(k) * span(k);
      double worst = 1;
      std::size_t at = 0;
      for (std::size_t k = 1; k < rows_.size(); ++k) {
        if (time(k) <= from_ || std::abs(residuals_[k]) < least() || (!is_plate() && outlier_at(k) == 0)) continue;
        if (const double one = excess(k); one > worst) {
          worst = one;
          at = k;
        }
      }
      if (at == 0) return;
      if (gauge_.as_read.empty()) gauge_.as_read = gauge_.values;
      if (const std::size_t outlier = outlier_at(at); outlier > 0 || at + 1 == rows_.size()) {
        leave_out(outlier > 0 ? outlier : at);
      } else {
        remove_jump(at);
      }
    }
  }

 private:
  [[nodiscard]] bool is_plate() const { return gauge_.kind != Gauge::Kind::piezometer; }
  [[nodiscard]] double least() const { return is_plate() ? least_jump : least_pressure_outlier; }
  [[nodiscard]] double time(std::size_t k) const { return record_.times[rows_[k]]; }
  [[nodiscard]] double value(std::size_t k) const { return gauge_.values[rows_[k]]; }
  [[nodiscard]] double span(std::size_t k) const { return time(k) - time(k - 1); }
  [[nodiscard]] double change(std::size_t k) const { return value(k) - value(k - 1); }

  template <class Quantity>
  [[nodiscard]] std::vector<double> neighbours(std::size_t k, std::size_t reach, Quantity measure) const {
    std::vector<double> values;
    for (std::size_t j = k > reach ? k - reach : 1; j <= k + reach && j < rows_.size(); ++j) {
      if (j != k) values.push_back(measure(j));
    }
    return values;
  }
  [[nodiscard]] std::vector<double> rates(std::size_t k) const {
    return neighbours(k, rate_reach, [&](std::size_t j) { return change(j) / span(j); });
  }
  [[nodiscard]] double usual_rate(std::size_t k) const { return percentile(rates(k), 50); }
  [[nodiscard]] double extreme_rate(std::size_t k, double sign) const {
    return percentile(rates(k), sign > 0 ? upper_percentile : 100 - upper_percentile);
  }

  /// The standard deviation of a change, were it normal.
  [[nodiscard]] double scatter(std::size_t k) const {
    const auto sizes = neighbours(k, scatter_reach, [&](std::size_t j) { return std::abs(residuals_[j]); });
    return percentile(sizes, upper_percentile) / upper_deviate;
  }

  /// Whether the load changed about then, or may have done so unseen.
  [[nodiscard]] bool load_may_change(std::size_t k) const {
    constexpr double long_gap = 4;  // Over the usual time between readings.
    const double since = time(k > 1 ? k - 2 : 0);
    return k <= 2 ||
           span(k) > long_gap * percentile(neighbours(k, rate_reach, [&](std::size_t j) { return span(j); }), 50) ||
           std::any_of(load_changes_.begin(), load_changes_.end(),
                       [&](double at) { return at >= since && at <= time(k); });
  }

  /// Above one if the change is more than ground and surveyor can make. Ground may always stand still.
  [[nodiscard]] double excess(std::size_t k) const {
    constexpr double drift = 0.01;              // Of the settlement so far.
    constexpr double instant_settlement = 0.6;  // Peat may sink half a metre at once, and rods are a metre long [m].
    constexpr double speeding_up = 8;           // Under a new load, over the fastest rate nearby.
    constexpr double instant_heave = 0.05;      // [m]
    constexpr double rebound = 0.1;             // Of the settlement so far.
    const double sign = residuals_[k] > 0 ? 1 : -1;
    const double fastest = std::max(sign * extreme_rate(k, sign) * span(k), 0.0);
    const double so_far = std::abs(value(k - 1) - value(0));
    double allowed = std::max(least(), drift * so_far) + well_above_noise * scatter(k) + 2 * fastest;
    if (load_may_change(k) && outlier_at(k) == 0) {
      if (k == 1 && sign > 0) return 0;
      allowed += sign > 0 ? instant_settlement + speeding_up * fastest : instant_heave + rebound * so_far;
    }
    return std::min(sign * residuals_[k], sign * change(k)) / allowed;
  }

  /// The reading at either end of a change that the next change undoes, or zero.
  [[nodiscard]] std::size_t outlier_at(std::size_t k) const {
    constexpr double not_undone = 0.35;  // Of the change, at most.
    for (const std::size_t j : {k, k - 1}) {
      if (j == 0 || j + 1 >= rows_.size() || time(j) <= from_) continue;
      // Pore pressure does peak at a lift.
      if (!is_plate() && (load_may_change(j) || load_may_change(j + 1))) continue;
      if (std::abs(residuals_[j] + residuals_[j + 1]) < not_undone * std::abs(residuals_[k]) &&
          change(j) * change(j + 1) < 0)
        return j;
    }
    return 0;
  }

  void leave_out(std::size_t k) {
    record_.notes.push_back(Note::warning(
        "gauge-outlier", {{"gauge", gauge_.name},
                          {"time", time(k), Measure::date},
                          {"departure", std::abs(residuals_[k]), is_plate() ? Measure::settlement : Measure::stress},
                          {"is_last", k + 1 == rows_.size()}}));
    gauge_.values[rows_[k]] = NAN;
    rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(k));
  }

  void remove_jump(std::size_t k) {
    const double jump = residuals_[k];
    constexpr double survey_error = 0.001;  // [m]
    const double rate_error = (extreme_rate(k, 1) - extreme_rate(k, -1)) * span(k) / 2;
    gauge_.jump_errors.resize(gauge_.values.size());
    gauge_.jump_errors[rows_[k]] = std::max(std::hypot(scatter(k), rate_error), survey_error);
    for (std::size_t i = rows_[k]; i < gauge_.values.size(); ++i) gauge_.values[i] -= jump;
    record_.notes.push_back(Note::warning("plate-jump", {{"gauge", gauge_.name},
                                                         {"is_down", jump > 0},
                                                         {"jump", std::abs(jump), Measure::settlement},
                                                         {"from", time(k - 1), Measure::date},
                                                         {"to", time(k), Measure::date}}));
  }

  FieldRecord& record_;
  Gauge& gauge_;
  const std::vector<double>& load_changes_;
  double from_;
  std::vector<std::size_t> rows_;
  std::vector<double> residuals_;  ///< Of each change from the usual.
};

}  // namespace

void repair_jumps(FieldRecord& record, const std::vector<double>& load_changes, double until) {
  constexpr double least_lift = 0.15;  // A measured thickness of fill wanders by a few centimetres [m].
  std::vector<double> changes = load_changes;
  double fill = NAN;
  for (std::size_t i = 0; i < record.fill.size(); ++i) {
    if (std::abs(record.fill[i] - fill) > least_lift) changes.push_back(record.times[i]);
    if (!std::isnan(record.fill[i])) fill = record.fill[i];
  }
  for (Gauge& gauge : record.gauges) {
    JumpFinder(record, gauge, changes, -infinity, until).repair();
    JumpFinder(record, gauge, changes, until, infinity).repair();
  }
}

}  // namespace oedo::lab
