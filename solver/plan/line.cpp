#include "solver/plan/line.hpp"

#include <algorithm>
#include <utility>

#include "models/lists.hpp"
#include "solver/plan/vertical.hpp"

namespace oedo {
namespace {

/// The verticals on each side of a step are this far from it [m].
constexpr double step_margin = 5e-3;
/// The line of the offsets starts with no more intervals than this.
constexpr double first_intervals = 12;
constexpr int most_rounds = 12;
/// A slope or a change of gradient that is too slight to look for.
constexpr double negligible_slope = 1e-6;

/// A weighted sum of settlements that are one base length apart, divided by that length.
struct Difference {
  Peak LineResult::*peak;
  std::vector<double> weights;
  bool of_residual = false;
};

class LineSurvey {
 public:
  LineSurvey(const Problem& problem, const SurveyLine& line, const SettleAlong& settle)
      : problem_(problem), line_(line), settle_(settle), base_(problem.survey.slope_length), length_(line.length()) {
    differences_ = {{&LineResult::slope, {-1, 1}}};
    if (line.is_of_offsets) return;
    differences_.push_back({&LineResult::gradient_change, {1, -2, 1}});
    if (!problem.residual_after) return;
    append(differences_,
           {{&LineResult::residual_slope, {-1, 1}, true}, {&LineResult::residual_gradient_change, {1, -2, 1}, true}});
  }

  LineResult run() {
    find_steps();
    const double spacing = base_ / 2 * (line_.is_of_offsets ? std::ceil(2 * length_ / base_ / first_intervals) : 1);
    for (double i = 0; i * spacing < length_ + spacing; ++i) want(i * spacing);
    for (const SettlementStep& step : result_.steps) {
      want(step.distance - step_margin);
      want(step.distance + step_margin);
    }
    for (int round = 0; round < most_rounds && !wanted_.empty(); ++round) {
      append(result_.stations, settle_(std::exchange(wanted_, {})));
      std::ranges::sort(result_.stations, {}, &Station::distance);
      for (const Difference& difference : differences_) measure(difference);
      halve_steep_intervals();
    }
    for (SettlementStep& step : result_.steps) measure(step);
    return std::move(result_);
  }

 private:
  void find_steps() {
    const double count = std::min(std::ceil(20 * length_ / base_), 1e5);
    const auto cause_between = [&](double one, double other) {
      return step_between(problem_, line_.at(one), line_.at(other));
    };
    for (double i = 0; i < count; ++i) {
      double before = length_ * i / count;
      double after = length_ * (i + 1) / count;
      const std::optional<SettlementStep::Cause> cause = cause_between(before, after);
      if (!cause) continue;
      while (after - before > same_place)
        (cause_between(before, (before + after) / 2) ? after : before) = (before + after) / 2;
      result_.steps.push_back({*cause, std::round(before * 1e4) / 1e4});
    }
  }

  void want(double distance) {
    distance = std::clamp(distance, 0.0, length_);
    const auto is_same = [&](double other) { return std::abs(other - distance) <= same_place; };
    const auto next = std::ranges::lower_bound(result_.stations, distance - same_place, {}, &Station::distance);
    if ((next == result_.stations.end() || !is_same(next->distance)) && std::ranges::none_of(wanted_, is_same))
      wanted_.push_back(distance);
  }

  /// Linear between the stations.
  template <class Value>
  [[nodiscard]] double at(double distance, const Value& value) const {
    const std::vector<Station>& all = result_.stations;
    const auto after = std::ranges::lower_bound(all.begin() + 1, all.end() - 1, distance, {}, &Station::distance);
    const Station& before = after[-1];
    return std::lerp(value(before), value(*after), (distance - before.distance) / (after->distance - before.distance));
  }

  /// The ground and the floor of a pit are different surfaces, so nothing is measured across its wall.
  [[nodiscard]] bool crosses_wall(double from, double to) const {
    return std::ranges::any_of(result_.steps, [&](const SettlementStep& step) {
      const double margin = step_margin - same_place;
      return step.cause == SettlementStep::Cause::pit_wall && from < step.distance + margin &&
             to > step.distance - margin;
    });
  }

  /// Between the stations the difference is linear, so it is greatest where one of its terms is on a station.
  void measure(const Difference& difference) {
    const auto value = [&](const Station& one) { return difference.of_residual ? one.residual : one.settlement(); };
    const std::size_t terms = difference.weights.size();
    const auto place = [&](double start, std::size_t term) { return start + static_cast<double>(term) * base_; };
    const double span = place(0, terms - 1);
    Peak& peak = result_.*difference.peak = {};
    if (std::ranges::any_of(result_.stations, [&](const Station& one) { return std::isnan(value(one)); })) return;
    const auto fits = [&](double start) {
      return start > -same_place && start + span < length_ + same_place && !crosses_wall(start, start + span);
    };
    for (const Station& station : result_.stations) {
      for (std::size_t on_it = 0; on_it < terms; ++on_it) {
        const double start = station.distance - place(0, on_it);
        double sum = 0;
        for (std::size_t i = 0; i < terms; ++i) sum += difference.weights[i] * at(place(start, i), value);
        if (fits(start) && !(std::abs(sum) / base_ <= peak.size)) peak = {std::abs(sum) / base_, start + span / 2};
      }
    }
    // Its neighbours are tried, and then nearer ones.
    const std::size_t wanted_before = wanted_.size();
    for (const double spacing : {base_ / 4, base_ / 8}) {
      for (const double shift : {-spacing, 0.0, spacing}) {
        const double start = peak.distance - span / 2 + shift;
        for (std::size_t i = 0; peak.size > negligible_slope && fits(start) && i < terms; ++i) want(place(start, i));
      }
      if (wanted_.size() > wanted_before) return;
    }
  }

  /// A long interval may hide a steeper slope than any found, if the settlement changes enough across it.
  void halve_steep_intervals() {
    const std::vector<Station>& all = result_.stations;
    for (std::size_t i = 1; i < all.size(); ++i) {
      const double halves = std::floor((all[i].distance - all[i - 1].distance) / (base_ / 2) + 1e-6);
      const double change = std::abs(all[i].settlement() - all[i - 1].settlement());
      if (halves >= 2 && change > std::max(result_.slope.size / 2, negligible_slope) * base_)
        want(all[i - 1].distance + std::floor(halves / 2) * base_ / 2);
    }
  }

  void measure(SettlementStep& step) const {
    for (std::size_t time = 0; time < result_.stations.front().settlements.size(); ++time) {
      const auto side = [&](double way) {
        return at(std::clamp(step.distance + way * step_margin, 0.0, length_),
                  [&](const Station& one) { return one.settlements[time]; });
      };
      step.size = std::fmax(step.size, std::abs(side(1) - side(-1)));
    }
  }

  const Problem& problem_;
  const SurveyLine& line_;
  const SettleAlong& settle_;
  double base_;
  double length_;
  std::vector<Difference> differences_;
  std::vector<double> wanted_;
  LineResult result_;
};

}  // namespace

LineResult survey_line(const Problem& problem, const SurveyLine& line, const SettleAlong& settle) {
  return LineSurvey(problem, line, settle).run();
}

}  // namespace oedo
