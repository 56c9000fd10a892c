#pragma once

#include <atomic>

#include "studies/forecast/prior.hpp"
#include "studies/forecast/sampler.hpp"
#include "studies/forecast/works.hpp"

namespace oedo::studies {

/// Makes the site with some of its numbers changed; nothing if they are not allowed. Any thread may call it.
using SiteMaker = std::function<std::optional<Problem>(const std::map<std::string, double>& values)>;

/// A site on its calendar, ready to be solved roughly some thousands of times.
class SiteModel {
 public:
  /// Solves the site as it is given, which dates its stages and chooses the mesh. Throws Unsuitable if that fails.
  SiteModel(SiteMaker make, const Prior& prior, std::vector<DatedLift> lifts, const std::vector<lab::Gauge>& gauges,
            const Workers& workers);

  /// Changes the stages before they are solved.
  using Replan = std::function<void(std::vector<Stage>&)>;

  /// Nothing if there is no such ground, or it breaks down before the last time.
  [[nodiscard]] std::optional<Curves> curves(const std::vector<double>& coordinates, Hypothesis hypothesis,
                                             std::span<const double> times, const Replan& replan = {}) const;
  /// The site as it is given, with a row for each time. Throws Unsuitable if it breaks down.
  [[nodiscard]] Solution solve_given(std::span<const double> times) const;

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
  Problem given_;
  std::vector<LoadChange> changes_;
  std::size_t cells_ = 0;
  mutable std::atomic<std::size_t> solves_ = 0;
};

}  // namespace oedo::studies
