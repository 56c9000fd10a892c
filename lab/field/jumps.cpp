#include "lab/field/jumps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lab/percentile.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

namespace oedo::lab {
namespace {

constexpr std::size_t near = 3;      ///< Changes on each side that show the rate.
constexpr std::size_t around = 12;   ///< Changes on each side that show the scatter.
constexpr std::size_t fewest = 6;    ///< Readings, below which none can be judged.
constexpr double scatters = 6;       ///< By which a jump must stand out.
constexpr double least_jump = 0.02;  ///< m
constexpr double least_stray = 5;    ///< kPa

double quantile(std::vector<double> values, double share) {
  return values.empty() ? 0 : percentile(std::move(values), 100 * share);
}

/// Judges the readings of one gauge. Change k is that from reading k - 1 to reading k, of those that it has.
class Mender {
 public:
  /// It sees the readings up to `until`, and may alter only those after `from`.
  Mender(FieldRecord& record, Gauge& gauge, const std::vector<double>& load_changes, double from, double until)
      : record_(record), gauge_(gauge), load_changes_(load_changes), from_(from) {
    for (std::size_t i = 0; i < record.times.size() && record.times[i] <= until; ++i) {
      if (!std::isnan(gauge.values[i])) rows_.push_back(i);
    }
  }

  /// The worst first, since it hides lesser ones.
  void mend() {
    for (std::size_t left = std::min<std::size_t>(rows_.size() / 4, 200); left > 0 && rows_.size() >= fewest; --left) {
      misses_.assign(rows_.size(), 0);
      for (std::size_t k = 1; k < rows_.size(); ++k) misses_[k] = change(k) - usual_rate(k) * span(k);
      double worst = 1;
      std::size_t at = 0;
      for (std::size_t k = 1; k < rows_.size(); ++k) {
        if (time(k) <= from_ || std::abs(misses_[k]) < least() || (!is_plate() && stray_at(k) == 0)) continue;
        if (const double one = oddness(k); one > worst) {
          worst = one;
          at = k;
        }
      }
      if (at == 0) return;
      if (gauge_.as_read.empty()) gauge_.as_read = gauge_.values;
      if (const std::size_t stray = stray_at(at); stray > 0 || at + 1 == rows_.size()) {
        set_aside(stray > 0 ? stray : at);
      } else {
        take_out(at);
      }
    }
  }

 private:
  [[nodiscard]] bool is_plate() const { return gauge_.kind != Gauge::Kind::piezometer; }
  [[nodiscard]] double least() const { return is_plate() ? least_jump : least_stray; }
  [[nodiscard]] double time(std::size_t k) const { return record_.times[rows_[k]]; }
  [[nodiscard]] double value(std::size_t k) const { return gauge_.values[rows_[k]]; }
  [[nodiscard]] double span(std::size_t k) const { return time(k) - time(k - 1); }
  [[nodiscard]] double change(std::size_t k) const { return value(k) - value(k - 1); }

  template <class Measure>
  [[nodiscard]] std::vector<double> beside(std::size_t k, std::size_t reach, Measure measure) const {
    std::vector<double> values;
    for (std::size_t j = k > reach ? k - reach : 1; j <= k + reach && j < rows_.size(); ++j) {
      if (j != k) values.push_back(measure(j));
    }
    return values;
  }
  [[nodiscard]] std::vector<double> rates(std::size_t k) const {
    return beside(k, near, [&](std::size_t j) { return change(j) / span(j); });
  }
  [[nodiscard]] double usual_rate(std::size_t k) const { return quantile(rates(k), 0.5); }

  /// The standard deviation of a change, were it normal.
  [[nodiscard]] double scatter(std::size_t k) const {
    return quantile(beside(k, around, [&](std::size_t j) { return std::abs(misses_[j]); }), 0.8) / 1.28;
  }

  /// Whether the load changed about then, or may have done so unseen.
  [[nodiscard]] bool is_unsettled(std::size_t k) const {
    const double since = time(k > 1 ? k - 2 : 0);
    return k <= 2 || span(k) > 4 * quantile(beside(k, near, [&](std::size_t j) { return span(j); }), 0.5) ||
           std::any_of(load_changes_.begin(), load_changes_.end(),
                       [&](double at) { return at >= since && at <= time(k); });
  }

  /// Above one if the change is more than ground and surveyor can make. Ground may always stand still.
  [[nodiscard]] double oddness(std::size_t k) const {
    const double sign = misses_[k] > 0 ? 1 : -1;
    const double fastest = std::max(sign * quantile(rates(k), sign > 0 ? 0.8 : 0.2) * span(k), 0.0);
    const double so_far = std::abs(value(k - 1) - value(0));
    double allowed = std::max(least(), 0.01 * so_far) + scatters * scatter(k) + 2 * fastest;
    if (is_unsettled(k) && stray_at(k) == 0) {
      if (k == 1 && sign > 0) return 0;
      // Peat may sink half a metre at once, and rods come in lengths of a metre or more.
      allowed += sign > 0 ? 0.6 + 8 * fastest : 0.05 + 0.1 * so_far;
    }
    return std::min(sign * misses_[k], sign * change(k)) / allowed;
  }

  /// The reading at either end of a change that the next change undoes, or zero.
  [[nodiscard]] std::size_t stray_at(std::size_t k) const {
    for (const std::size_t j : {k, k - 1}) {
      if (j == 0 || j + 1 >= rows_.size() || time(j) <= from_) continue;
      // Pore pressure does peak at a lift.
      if (!is_plate() && (is_unsettled(j) || is_unsettled(j + 1))) continue;
      if (std::abs(misses_[j] + misses_[j + 1]) < 0.35 * std::abs(misses_[k]) && change(j) * change(j + 1) < 0)
        return j;
    }
    return 0;
  }

  [[nodiscard]] std::string amount(double size) const {
    return is_plate() ? format_length(std::abs(size)) : format_number(std::abs(size), 3) + " kPa";
  }

  void set_aside(std::size_t k) {
    record_.warnings.push_back(fmt::format(
        R"(The reading of "{}" on day {:g} is {} off the line of {}, and is set aside. Check it.)", gauge_.name,
        time(k) / day, amount(misses_[k]), k + 1 == rows_.size() ? "those before it" : "its neighbours"));
    gauge_.values[rows_[k]] = NAN;
    rows_.erase(rows_.begin() + static_cast<std::ptrdiff_t>(k));
  }

  void take_out(std::size_t k) {
    const double jump = misses_[k];
    const double doubt = (quantile(rates(k), 0.8) - quantile(rates(k), 0.2)) * span(k) / 2;
    gauge_.leaps.resize(gauge_.values.size());
    gauge_.leaps[rows_[k]] = std::max(std::hypot(scatter(k), doubt), 0.001);
    for (std::size_t i = rows_[k]; i < gauge_.values.size(); ++i) gauge_.values[i] -= jump;
    record_.warnings.push_back(fmt::format(
        R"("{}" jumps {} by {} between days {:g} and {:g}, as when a rod is extended or knocked. The jump is taken out )"
        "of all later readings. Check the survey book: if the load changed then, give that in the fill.",
        gauge_.name, jump > 0 ? "down" : "up", amount(jump), time(k - 1) / day, time(k) / day));
  }

  FieldRecord& record_;
  Gauge& gauge_;
  const std::vector<double>& load_changes_;
  double from_;
  std::vector<std::size_t> rows_;
  std::vector<double> misses_;  ///< Of each change from the usual.
};

}  // namespace

void mend_jumps(FieldRecord& record, const std::vector<double>& load_changes, double until) {
  // A measured thickness of fill wanders by a few centimetres.
  std::vector<double> changes = load_changes;
  double fill = NAN;
  for (std::size_t i = 0; i < record.fill.size(); ++i) {
    if (std::abs(record.fill[i] - fill) > 0.15) changes.push_back(record.times[i]);
    if (!std::isnan(record.fill[i])) fill = record.fill[i];
  }
  for (Gauge& gauge : record.gauges) {
    Mender(record, gauge, changes, -infinity, until).mend();
    Mender(record, gauge, changes, until, infinity).mend();
  }
}

}  // namespace oedo::lab
