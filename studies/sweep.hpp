#pragma once

#include <array>

#include "studies/workers.hpp"

// Many variants of one case.
namespace oedo::studies {

inline constexpr std::size_t most_sweep_cases = 1'000'000;

struct SweepPlan {
  enum class Kind { grid, table, samples };
  Kind kind = Kind::grid;
  std::size_t count = 0;
  std::vector<std::string> keys{};
  /// For each key, its values as a case file has them: those of a grid's axis, or else one for each case.
  std::vector<std::vector<std::string>> values{};

  /// A column of the user's table that is no key, and is only passed on.
  struct Remarks {
    std::string name{};
    std::vector<std::string> cells{};
  };
  std::vector<Remarks> remarks{};
  std::vector<std::string> notes{};  ///< What had to be assumed in reading the table.

  [[nodiscard]] const std::string& value(std::size_t key, std::size_t index) const;
};

inline constexpr std::array<std::string_view, 8> sweep_columns{
    "settlement_m",        "strain",           "time_s",    "total_stress_kPa", "base_excess_pressure_kPa",
    "pore_pressure_ratio", "end_of_primary_s", "mesh_error"};

struct SweepRow {
  enum class Status { failed, invalid, not_run, ok };
  Status status = Status::not_run;
  std::string reason{};
  std::vector<double> values{};  ///< If it is ok: the sweep_columns, then the settlement at each of the common times.
};

/// In the order of SweepRow::Status.
inline constexpr std::array<std::string_view, 4> sweep_statuses{"failed", "invalid", "not run", "ok"};
inline std::string_view name_of(SweepRow::Status status) {
  return sweep_statuses.at(static_cast<std::size_t>(status));
}

std::size_t count_of(const std::vector<SweepRow>& rows, SweepRow::Status status);

/// The times at which settlements are compared: the case's output times, or some spread over its durations.
std::vector<double> sweep_times(const Problem& problem, const Workers& workers);

struct Variant {
  Problem problem{};
  std::vector<std::string> warnings{};
};

/// Any thread may call these functions.
struct Sweep {
  std::vector<double> times{};
  std::function<Variant(std::size_t index)> variant{};  ///< Throws InputError for one that is invalid.
  std::function<std::string(const Problem&, const Solution&)> describe_failure{};
  std::function<void(std::size_t index, const SweepRow& row)> finished{};
};

/// Fills in these rows. If it is asked to stop, it returns and leaves the rest of them as they were.
void run_sweep(const Sweep& sweep, std::vector<std::size_t> indices, Workers workers, std::vector<SweepRow>& rows);

}  // namespace oedo::studies
