#pragma once

#include <array>
#include <cmath>

#include "studies/plan_measures.hpp"
#include "studies/workers.hpp"

// Many variants of one case.
namespace oedo::studies {

inline constexpr std::size_t most_sweep_cases = 1'000'000;
inline constexpr std::size_t most_sweep_times = 200;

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
  Notes notes{};  ///< What had to be assumed in reading the table.

  [[nodiscard]] const std::string& value(std::size_t key, std::size_t index) const;
  /// Whether a key has this name, in any table.
  [[nodiscard]] bool varies(std::string_view name) const;
  /// Whether a key can change a soil's hypothesis of creep, or how its curve is read.
  [[nodiscard]] bool varies_creep() const;
};

inline constexpr std::array<std::string_view, 8> sweep_columns{
    "settlement_m",        "strain",           "time_s",    "total_stress_kPa", "base_excess_pressure_kPa",
    "pore_pressure_ratio", "end_of_primary_s", "mesh_error"};

/// One solve of a search.
struct Trial {
  double value = 0;      ///< Of the key.
  double result = NAN;   ///< NaN if there is none.
  bool refused = false;  ///< The case is invalid with this value.

  [[nodiscard]] bool solved() const { return !std::isnan(result); }
};

struct SweepRow {
  enum class Status { failed, invalid, not_run, ok };
  Status status = Status::not_run;
  Notes reasons{};  ///< Why it has no result, or its warnings.
  /// If it is ok: the sweep_columns, the settlement at each of the common times, and the rest of the SweepLayout.
  std::vector<double> values{};
  std::vector<Trial> trials{};  ///< Of a search, in order of their values.

  /// Of a site: its degrees of consolidation at the end, and then at each of the case's own times.
  std::vector<double> degrees{};

  /// The place of the first degree.
  static constexpr std::size_t degrees_start = 1U << 30U;

  [[nodiscard]] double value(std::size_t place) const {
    const std::vector<double>& all = place < degrees_start ? values : degrees;
    return place % degrees_start < all.size() ? all[place % degrees_start] : NAN;
  }
};

/// In the order of SweepRow::Status.
inline constexpr std::array<std::string_view, 4> sweep_statuses{"failed", "invalid", "not run", "ok"};
inline std::string_view name_of(SweepRow::Status status) {
  return sweep_statuses.at(static_cast<std::size_t>(status));
}

std::size_t count_of(const std::vector<SweepRow>& rows, SweepRow::Status status);

struct SweepColumn {
  std::string name{};
  std::size_t place = 0;       ///< Among a row's values.
  bool in_long_table = false;  ///< There are too many of its kind for each to have a column.
};

/// A case at one of its output times, or at the end of a stage.
struct Moment {
  double stage = NAN;  ///< That ends here, counted from 1.
  double time = 0;
  double settlement = 0;
  double fill = 0;
};

/// Which results the rows of a sweep hold.
struct SweepLayout {
  SweepLayout() = default;
  explicit SweepLayout(const Problem& problem);
  /// If the case has no times of its own, takes some that are spread over its durations.
  void spread_times(const Problem& problem, const Workers& workers);

  [[nodiscard]] std::vector<SweepColumn> columns() const;
  [[nodiscard]] bool has_long_table() const;
  [[nodiscard]] std::size_t moments(const SweepRow& row) const;
  [[nodiscard]] Moment moment(const SweepRow& row, std::size_t index) const;

  std::vector<double> times{};  ///< At which settlements are compared.
  bool own_times = false;       ///< They are the case's output times.
  bool residual = false;
  bool fill = false;
  std::size_t layers = 0;
  std::size_t offsets = 0;
  std::size_t points = 0;
  bool lines = false;
  std::vector<PlanMeasure> plan{};
  bool further_verticals = false;
  std::size_t stages = 0;
  std::size_t degrees = 0;  ///< How many of Row::consolidation are kept.
};

/// The columns of one of Row::consolidation, by pressure and by settlement.
std::array<std::string, 2> degree_names(std::size_t which);

struct Variant {
  Problem problem{};
  Notes notes{};
};

/// Any thread may call these functions.
struct Sweep {
  SweepLayout layout{};
  std::function<Variant(std::size_t index)> variant{};  ///< Throws InputError for one that is invalid.
  std::function<void(std::size_t index, const SweepRow& row)> finished{};
};

SweepRow invalid_row(const std::exception& error);
SweepRow solve_variant(const Sweep& sweep, Variant variant, const Workers& workers);

/// Fills in these rows. If it is asked to stop, it returns and leaves the rest of them as they were.
void run_sweep(const Sweep& sweep, std::vector<std::size_t> indices, Workers workers, std::vector<SweepRow>& rows);

}  // namespace oedo::studies
