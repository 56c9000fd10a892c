#pragma once

#include <atomic>

#include "studies/forecast/measured_loading.hpp"
#include "studies/forecast/prior.hpp"
#include "studies/forecast/sampler.hpp"

namespace oedo::studies {

/// Makes the site with some of its numbers changed; nothing if they are not allowed. Any thread may call it.
using SiteMaker = std::function<std::optional<Problem>(const std::map<std::string, double>& values)>;

/// What changes the stages of a case.
struct Works {
  std::vector<DatedLift> lifts{};  ///< Still to come, rising in time.
  bool are_own = false;            ///< As for MeasuredLoading, and so is the start.
  std::optional<double> start{};
};

/// A site on its calendar, ready to be solved roughly some thousands of times.
class SiteModel {
 public:
  /// Solves the site as it is given, which dates its stages and chooses the mesh. Throws Unsuitable if that fails.
  SiteModel(SiteMaker make, const Prior& prior, const Works& works, const lab::FieldRecord& record,
            const Workers& workers);

  /// Changes the stages before they are solved.
  using Replan = std::function<void(std::vector<Stage>&)>;

  /// Nothing if there is no such ground, or it breaks down before the last time.
  [[nodiscard]] std::optional<Curves> curves(const std::vector<double>& coordinates, Hypothesis hypothesis,
                                             std::span<const double> times, const Replan& replan = {}) const;
  /// By pressure, on the first gauge's vertical. NaN if it is not known.
  [[nodiscard]] double consolidation(const std::vector<double>& coordinates, Hypothesis hypothesis, double time) const;
  /// The site as it is given, with a row for each time. Throws Unsuitable if it breaks down.
  [[nodiscard]] Solution solve_given(std::span<const double> times) const;

  /// Those of the prior. A last one says whether piezometers include the sinking of their tips, if that is not known.
  [[nodiscard]] std::size_t dimensions() const { return prior_.beliefs().size() + (doubts_sinking_ ? 1 : 0); }
  [[nodiscard]] std::optional<bool> includes_sinking(const std::vector<double>& coordinates) const {
    return doubts_sinking_ ? std::optional(coordinates.back() > 0) : std::nullopt;
  }
  [[nodiscard]] const MeasuredLoading& measured() const { return *measured_; }
  [[nodiscard]] const Problem& given() const { return given_; }
  [[nodiscard]] const std::vector<LoadChange>& changes() const { return changes_; }
  [[nodiscard]] bool has_fixed_dates() const { return fixed_dates_; }  ///< A stage's `until` has become a date.
  [[nodiscard]] std::size_t solves() const { return solves_; }

 private:
  [[nodiscard]] std::optional<Problem> make(const std::vector<double>& coordinates, Hypothesis hypothesis) const;
  [[nodiscard]] Solution solve_at(Problem problem, std::span<const double> times) const;
  void choose_mesh();

  SiteMaker make_;
  const Prior& prior_;
  std::vector<DatedLift> lifts_;
  const std::vector<lab::Gauge>& gauges_;
  Workers workers_;
  std::vector<double> durations_;
  bool fixed_dates_ = false;
  bool doubts_sinking_;
  std::optional<MeasuredLoading> measured_;
  Problem given_;
  std::vector<LoadChange> changes_;
  std::size_t cells_ = 0;
  mutable std::atomic<std::size_t> solves_ = 0;
};

}  // namespace oedo::studies
