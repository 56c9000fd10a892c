#pragma once

#include "studies/forecast/works.hpp"

namespace oedo::studies {

/// A quantity that is linear in time between some points, and constant beyond them.
struct History {
  std::vector<double> times{};
  std::vector<double> values{};

  [[nodiscard]] bool empty() const { return times.empty(); }
  [[nodiscard]] double at(double time) const;
  /// A point that is no later than the last is put a minute after it.
  void add(double time, double value);
};

History vacuum_history(const Problem& problem);

/// Puts what was measured of the fill, the vacuum and the water level in place of what a case plans for them. After the
/// last measurement the planned changes follow: as increments of fill and water, and in proportion for the vacuum.
class MeasuredLoading {
 public:
  /// `planned` has a duration for each stage. With `is_own`, the works at this plate are its own: they have its fill,
  /// and begin at `start`, or else as much later than planned as its loading does.
  MeasuredLoading(const lab::FieldRecord& record, Problem planned, bool is_own, std::optional<double> start);

  void apply(Problem& problem) const;
  /// If a measured vacuum is still on at the end of the stages, stops it after the last change of load.
  void stop_pumps(std::vector<Stage>& stages) const;

  /// By how much the stages that are still to come are later than planned.
  [[nodiscard]] double delay() const { return delay_ + overdue_; }
  [[nodiscard]] bool follows_fill() const { return !histories_[fill].empty(); }
  [[nodiscard]] const Notes& notes() const { return notes_; }

 private:
  enum : std::size_t { fill, vacuum, water };

  void postpone(Problem& problem) const;
  void find_overdue(const Problem& planned, std::size_t which);
  void follow_plan(const History& plan, std::size_t which);

  std::array<History, 3> histories_;  ///< Each is empty unless it was measured.
  double now_ = 0;                    ///< The time of the last measurement.
  double delay_ = 0;                  ///< Of the start.
  /// An unloading that should have come, and has not, comes now. So this stage lasts this much longer.
  std::size_t held_stage_ = 0;
  double overdue_ = 0;
  Notes notes_;
};

}  // namespace oedo::studies
