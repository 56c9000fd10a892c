#pragma once

#include "studies/sweep.hpp"

// The value of one key at which a result meets a target.
namespace oedo::studies {

struct Target {
  enum class Relation { at_most, at_least, equal, below, above };
  SweepColumn column{};
  Relation relation = Relation::equal;
  double value = 0;
  std::string unit{};  ///< That in which the user gave it.
  double unit_size = 1;

  [[nodiscard]] bool wants_more() const { return relation == Relation::at_least || relation == Relation::above; }
  /// Whether a result is on the safe side, which for an equality is at or below it.
  [[nodiscard]] bool is_safe(double result) const;
};

/// In the order of Target::Relation.
inline constexpr std::array<std::string_view, 5> target_relations{"<=", ">=", "=", "<", ">"};

struct Search {
  std::string key{};
  std::string unit{};          ///< Of every value of the key here.
  std::vector<double> scan{};  ///< The first values to try, rising.
  double preferred = 0;        ///< Of several crossings, the nearest to this is the answer.
  bool widens = false;         ///< The scan is around the case's own value, and may go further.
  Target target{};

  /// As a case file has it.
  [[nodiscard]] std::string text(double value) const;
};

/// The scan around a value that is not zero.
std::vector<double> scan_around(double value);

/// Two neighbouring trials, one on each side of the target.
struct Crossing {
  Trial safe{};
  Trial unsafe{};
};

/// What the trials of one search show.
struct Verdict {
  enum class Outcome { found, several, everywhere, nowhere, unknown };
  Outcome outcome = Outcome::unknown;
  std::vector<Crossing> crossings{};
  std::optional<Crossing> answer{};
  std::vector<Trial> solved{};
  std::vector<Range> safe{};  ///< Each run of trials on the safe side.
};

/// In the order of Verdict::Outcome.
inline constexpr std::array<std::string_view, 5> search_outcomes{"found", "several", "everywhere", "nowhere",
                                                                 "unknown"};

Verdict judge(const Search& search, const std::vector<Trial>& trials);

/// Solves one case of a sweep, with this value of the key. Any thread may call it.
using TrialSolver = std::function<SweepRow(double value)>;

/// The row has the trials, and the results at the answer if there is one. Throws Interrupted.
SweepRow find(const Search& search, const TrialSolver& solve, const Workers& workers);

}  // namespace oedo::studies
