#include "studies/find.hpp"

#include <array>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdio>
#include <map>

namespace oedo::studies {
namespace {

using Status = SweepRow::Status;

constexpr int widenings = 4;
constexpr double widening_factor = 4;
constexpr int edge_halvings = 4;

/// The nearest number of four digits, or of more if the gap that is being searched is narrow.
double rounded(double value, double gap) {
  const double step = std::pow(10, std::floor(std::log10(std::clamp(std::abs(value) / 1e3, gap / 1e5, gap / 100))));
  return std::round(value / step) * step + 0.0;
}

class Finder {
 public:
  Finder(const Search& search, const TrialSolver& solve) : search_(search), solve_(solve) {}

  void scan(const std::vector<double>& values, const Workers& workers) {
    std::vector<SweepRow> rows(values.size());
    workers.each(values.size(), [&](std::size_t i) { rows[i] = solve_(as_written(values[i])); });
    for (std::size_t i = 0; i < values.size(); ++i) keep(as_written(values[i]), std::move(rows[i]));
  }

  /// Goes outward at each end that still has a result.
  void widen() {
    for (int step = 0; step < widenings && !has_both_sides(); ++step) {
      const std::vector<Trial> known = trials();
      const double outward = known.back().value > 0 ? widening_factor : 1 / widening_factor;
      if (known.front().solved()) miss(known.front().value / outward);
      if (known.back().solved()) miss(known.back().value * outward);
    }
  }

  /// The target may be crossed between the last value that has a result and the first that has none.
  void approach_edges() {
    const std::vector<Trial> known = trials();
    for (std::size_t i = 1; i < known.size(); ++i) {
      if (known[i - 1].solved() == known[i].solved()) continue;
      double good = known[known[i].solved() ? i : i - 1].value;
      double bad = known[known[i].solved() ? i - 1 : i].value;
      for (int halving = 0; halving < edge_halvings; ++halving) {
        const double middle = rounded((good + bad) / 2, known[i].value - known[i - 1].value);
        (std::isnan(miss(middle)) ? bad : good) = middle;
      }
    }
  }

  /// Where the result turns back near the target, it may cross twice between two trials.
  void probe_turns() {
    const std::vector<Trial> known = trials();
    for (std::size_t i = 1; i + 1 < known.size(); ++i) {
      const double sign = known[i].result > search_.target.value ? 1 : -1;
      const auto distance = [&](std::size_t j) { return sign * (known[j].result - search_.target.value); };
      const double rise = distance(i - 1) + distance(i + 1) - 2 * distance(i);
      if (!(distance(i - 1) > distance(i) && distance(i + 1) > distance(i) && distance(i) < rise)) continue;
      const double low = known[i - 1].value;
      const double gap = known[i + 1].value - low;
      std::uintmax_t calls = 8;
      boost::math::tools::brent_find_minima(
          [&](double share) { return std::fmin(sign * miss(rounded(low + share * gap, gap)), distance(i) + rise); },
          0.0, 1.0, 8, calls);
    }
  }

  /// Until its two sides are neighbours among round values, so that the answer is one that was tried.
  void narrow(const Crossing& crossing) {
    const double low = std::min(crossing.safe.value, crossing.unsafe.value);
    const double high = std::max(crossing.safe.value, crossing.unsafe.value);
    const auto inside = [&](double value) { return as_written(std::clamp(rounded(value, high - low), low, high)); };
    std::uintmax_t calls = 12;
    boost::math::tools::toms748_solve(
        [&](double value) {
          const double off = miss(inside(value));
          return std::isnan(off) ? 0 : off;
        },
        low, high, miss(low), miss(high), [&](double a, double b) { return inside(a) == inside(b); }, calls);
    for (std::size_t before = 0; before < rows_.size();) {
      before = rows_.size();
      for (const Crossing& left : judge(search_, trials()).crossings) {
        const double middle = (left.safe.value + left.unsafe.value) / 2;
        if (low < middle && middle < high) miss(inside(middle));
      }
    }
  }

  [[nodiscard]] std::vector<Trial> trials() const {
    std::vector<Trial> all;
    all.reserve(rows_.size());
    for (const auto& [value, row] : rows_)
      all.push_back({value, row.value(search_.target.column.place), row.status == Status::invalid});
    return all;
  }

  /// Its reasons are the warnings at the answer, and then why the nearest trials with no result have none.
  [[nodiscard]] SweepRow row() const {
    const Verdict verdict = judge(search_, trials());
    SweepRow row = verdict.answer ? rows_.at(verdict.answer->safe.value) : SweepRow{Status::ok};
    row.trials = trials();
    const double centre = verdict.solved.empty() ? search_.preferred : verdict.solved[verdict.solved.size() / 2].value;
    for (const Status status : {Status::invalid, Status::failed}) {
      std::optional<double> nearest;
      for (const auto& [value, tried] : rows_) {
        if (tried.status == status && (!nearest || std::abs(value - centre) < std::abs(*nearest - centre)))
          nearest = value;
      }
      if (!nearest) continue;
      if (verdict.solved.empty()) row.status = status;
      row.reasons.push_back(Note::warning("trial-without-result", {{"value", search_.text(*nearest)}})
                                .because(rows_.at(*nearest).reasons.front()));
    }
    return row;
  }

 private:
  [[nodiscard]] double as_written(double value) const { return std::strtod(search_.text(value).c_str(), nullptr); }

  [[nodiscard]] bool has_both_sides() const {
    const Verdict verdict = judge(search_, trials());
    return verdict.answer || (verdict.outcome == Verdict::Outcome::unknown && !verdict.safe.empty());
  }

  void keep(double value, SweepRow row) {
    if (row.status == Status::ok && std::isnan(row.value(search_.target.column.place)))
      row = {Status::failed, {Note::error("result-missing", {{"column", search_.target.column.name}})}};
    rows_[value] = std::move(row);
  }

  /// The result less the target; NaN if there is none.
  double miss(double value) {
    value = as_written(value);
    if (!rows_.contains(value)) keep(value, solve_(value));
    return rows_[value].value(search_.target.column.place) - search_.target.value;
  }

  const Search& search_;
  const TrialSolver& solve_;
  std::map<double, SweepRow> rows_;
};

}  // namespace

bool Target::is_safe(double result) const {
  if (result == value) return relation != Relation::below && relation != Relation::above;
  return wants_more() ? result > value : result < value;
}

std::string Search::text(double value) const {
  std::array<char, 32> number{};
  std::snprintf(number.data(), number.size(), "%.10g", value);
  return number.data() + (unit.empty() ? "" : " " + unit);
}

std::vector<double> scan_around(double value) {
  std::vector<double> scan;
  for (const double factor : {0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 4.0}) scan.push_back(factor * value);
  std::sort(scan.begin(), scan.end());
  return scan;
}

Verdict judge(const Search& search, const std::vector<Trial>& trials) {
  using Outcome = Verdict::Outcome;
  Verdict verdict;
  const auto safe = [&](const Trial& trial) { return search.target.is_safe(trial.result); };
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const Trial& trial = trials[i];
    if (!trial.solved()) continue;
    verdict.solved.push_back(trial);
    if (safe(trial) && (i == 0 || !safe(trials[i - 1]))) verdict.safe.push_back({trial.value, trial.value});
    if (safe(trial)) verdict.safe.back().high = trial.value;
    if (i == 0 || !trials[i - 1].solved() || safe(trial) == safe(trials[i - 1])) continue;
    verdict.crossings.push_back(safe(trial) ? Crossing{trial, trials[i - 1]} : Crossing{trials[i - 1], trial});
  }
  const auto distance = [&](const Crossing& crossing) { return std::abs(crossing.safe.value - search.preferred); };
  for (const Crossing& crossing : verdict.crossings) {
    if (!verdict.answer || distance(crossing) < distance(*verdict.answer)) verdict.answer = crossing;
  }
  if (verdict.answer) {
    verdict.outcome = verdict.crossings.size() == 1 ? Outcome::found : Outcome::several;
  } else if (verdict.safe.empty()) {
    verdict.outcome = verdict.solved.empty() ? Outcome::unknown : Outcome::nowhere;
  } else if (std::ranges::all_of(verdict.solved, safe)) {
    verdict.outcome = search.target.relation == Target::Relation::equal ? Outcome::nowhere : Outcome::everywhere;
  }
  return verdict;
}

SweepRow find(const Search& search, const TrialSolver& solve, const Workers& workers) {
  Finder finder(search, solve);
  finder.scan(search.scan, workers);
  if (search.widens) finder.widen();
  if (!judge(search, finder.trials()).answer) finder.approach_edges();
  finder.probe_turns();
  for (const Crossing& crossing : judge(search, finder.trials()).crossings) finder.narrow(crossing);
  return finder.row();
}

}  // namespace oedo::studies
