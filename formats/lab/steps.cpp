#include <algorithm>

#include "formats/lab/tables.hpp"

namespace oedo {
namespace {

using lab::Readings;
using lab::Series;

/// How far a step opens from where the last one ended, and from where the gauge began.
struct Opening {
  double carried = 0;
  double zeroed = 0;
  double movement = 0;
};

/// A zero at time zero may be only a placeholder, and so tells nothing.
bool opens_with_zero(const Readings& step, const Series& values) {
  return values.size() > 1 && values[0] == 0 && step.time[0] == 0;
}

/// Returns whether any step had begun again. All steps are taken to be written alike, since one that follows a small
/// movement cannot tell by itself; but not where that would make a jump greater than the step's own movement.
bool add_up(std::vector<Readings>& steps, Series Readings::*column, std::vector<bool>& false_zero) {
  const double origin = steps[0].time[0] == 0 || column == &Readings::height || column == &Readings::void_ratio
                            ? (steps[0].*column).front()
                            : 0;
  std::vector<Opening> openings(steps.size());
  Opening all;
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const Series& values = steps[n].*column;
    const double first = values[opens_with_zero(steps[n], values) ? 1 : 0];
    openings[n] = {std::abs(first - (steps[n - 1].*column).back()), std::abs(first - origin),
                   std::abs(values.back() - first)};
    all.carried += openings[n].carried;
    all.zeroed += openings[n].zeroed;
  }
  bool any = false;
  double added = 0;
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const auto [carried, zeroed, movement] = openings[n];
    const bool plain = std::max(carried, zeroed) > std::max(3 * std::min(carried, zeroed), movement);
    Series& values = steps[n].*column;
    if (plain ? zeroed < carried : all.zeroed < all.carried) {
      added = (steps[n - 1].*column).back() - origin;
      any = true;
    } else if (opens_with_zero(steps[n], values) && (steps[n - 1].*column).back() != added) {
      false_zero[n] = true;
    }
    for (double& value : values) value += added;
  }
  return any;
}

}  // namespace

void join_steps(std::vector<Readings> steps, lab::Test& test) {
  std::vector<bool> false_zero(steps.size());
  bool zeroed = false;
  for (const Role& role : roles()) {
    if (role.moves() && role.column != nullptr && !(steps[0].*role.column).empty())
      zeroed = add_up(steps, role.column, false_zero) || zeroed;
  }
  if (zeroed) test.assume("steps-added-up");

  Readings& r = test.readings = {};
  std::vector<bool> dropped;
  double last = 0;  // As the step before wrote it.
  for (std::size_t n = 0; n < steps.size(); ++n) {
    Readings& step = steps[n];
    const double start = n > 0 && step.time.front() >= last ? last : 0;
    const double before = n > 0 ? r.time.back() : 0;
    last = step.time.back();
    step.step_time.clear();
    for (double& time : step.time) {
      step.step_time.push_back(time - start);
      time = before + (time - start);
    }
    step.step.assign(step.size(), static_cast<double>(n + 1));
    for (const Role& role : roles()) {
      if (role.column != nullptr) append(r.*role.column, step.*role.column);
    }
    dropped.push_back(false_zero[n]);
    append(r.row, step.row);
    dropped.resize(r.size());
  }
  if (std::find(dropped.begin(), dropped.end(), true) == dropped.end()) return;
  test.assume("false-zeros");
  test.leave_out(dropped);
}

}  // namespace oedo
