#pragma once

#include <cstdint>
#include <fstream>
#include <mutex>

#include "io/studies/findings.hpp"

// Many variants of one case.
namespace oedo {

inline constexpr std::size_t most_sweep_cases = 1'000'000;

struct SweepPlan {
  enum class Kind { grid, table, samples };
  Kind kind = Kind::grid;
  std::size_t count = 0;
  std::vector<std::string> keys{};
  /// For each key, its values as a case file has them: those of a grid's axis, or else one for each case.
  std::vector<std::vector<std::string>> values{};

  [[nodiscard]] const std::string& value(std::size_t key, std::size_t index) const;
  /// `base`, and then those of this case.
  [[nodiscard]] std::vector<std::string> settings(std::vector<std::string> base, std::size_t index) const;
};

// Each variation is "KEY=a,b,c" or "KEY=a..b[:n][:log]". These throw InputError.
SweepPlan plan_grid(const std::vector<std::string>& variations);
SweepPlan plan_samples(const std::vector<std::string>& variations, std::size_t count, std::uint64_t seed);
/// A CSV whose header holds keys, perhaps each with a unit in brackets.
SweepPlan plan_table(const Text& text);

inline constexpr std::array<std::string_view, 8> sweep_columns{
    "settlement_m",        "strain",           "time_s",    "total_stress_kPa", "base_excess_pressure_kPa",
    "pore_pressure_ratio", "end_of_primary_s", "mesh_error"};

struct SweepRow {
  std::string status = "not run";  ///< Or "ok", "failed" or "invalid".
  std::string reason{};
  std::vector<double> values{};  ///< If it is ok: the sweep_columns, then the settlement at each of the common times.
};

/// The times at which settlements are compared: the case's output times, or some spread over its durations.
std::vector<double> sweep_times(const Problem& problem);
SweepRow sweep_row(Case input, const std::vector<double>& times, const std::function<bool(const Progress&)>& monitor);

/// The finished rows of a sweep that is under way, in one file for each process, so that it can be resumed.
class SweepJournal {
 public:
  /// `identity` is all that the results depend on.
  SweepJournal(std::filesystem::path folder, std::string_view identity, std::size_t rank);
  /// Fills in what any process has written. Throws InputError if the folder holds another sweep's journal.
  void read(std::vector<SweepRow>& rows) const;
  /// Safe from many threads. Throws OutputError.
  void add(std::size_t index, const SweepRow& row);
  void remove() const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  std::filesystem::path folder_;
  std::string stamp_;
  std::size_t rank_;
  std::ofstream file_;
  std::mutex mutex_;
};

Findings sweep_findings(const Case& input, const SweepPlan& plan, const std::vector<double>& times,
                        const std::vector<SweepRow>& rows);

}  // namespace oedo
