#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "models/constants.hpp"
#include "studies/workers.hpp"

namespace oedo::verification {

/// How a check's order of convergence is observed.
enum class Order {
  space,
  time,            ///< For a case that has no error in space.
  between_meshes,  ///< In space, without the reference, because that is a table of too few digits.
  none             ///< Only the error is judged.
};

/// A case file, and the measure of how far its solution lies from an exact one.
struct Check {
  std::string name{};
  std::string compares{};
  std::string case_text{};  ///< TOML; empty if the check is of a formula, and needs no solution.
  std::function<double(const Solution&)> error{};
  double limit = 2e-4;
  Order order_in = Order::space;
  std::size_t cells = 32;  ///< The coarser of the two meshes that give the order in space.
  double least_order = 1.8;
  std::vector<std::string> settings{};
  SolveOptions options{};  ///< What only a benchmark has, such as the sources of a manufactured solution.
  std::function<void(Problem&)> amend{};  ///< For a benchmark with a value that no case file may have.
};

struct Outcome {
  double error = 0;
  double order = 0;     ///< NaN if the check has none.
  bool passed = false;  ///< The error is within the limit and the order is high enough.
};

std::vector<Check> vertical_checks();
std::vector<Check> radial_checks();
std::vector<Check> field_checks();
std::vector<Check> stress_checks();
std::vector<Check> ground_checks();
std::vector<Check> law_checks();
std::vector<Check> constant_cv_checks();
/// Their names begin with "rz-".
std::vector<Check> axisymmetric_checks();
/// Their names begin with "rz-coupled-".
std::vector<Check> coupled_checks();
Check carrillo_in_free_strain();

/// The checks whose names begin with one of these, or all that this build can run. Throws InputError if a name picks
/// none.
std::vector<Check> select_checks(const std::vector<std::string>& names);

Outcome run_check(const Check& check, const std::string& tolerance, const studies::Workers& workers = {});

/// An [output] table with these times [s].
std::string output_times(const std::vector<double>& times);

/// The largest magnitude of `miss(item)`; infinite if there are no items or a miss is not a number.
template <class Items, class Miss>
double worst(const Items& items, Miss miss) {
  double largest = std::empty(items) ? infinity : 0;
  for (const auto& item : items) {
    const double size = std::abs(miss(item));
    largest = std::isnan(size) ? infinity : std::max(largest, size);
  }
  return largest;
}

}  // namespace oedo::verification
