#pragma once

#include "solver/composite.hpp"

namespace oedo {

/// A mesh and one half as fine, stepped together. The results are the fine one's, and their difference from the coarse
/// one's, over `divisor`, is the estimate of their error.
/// The fine mesh is the first, and sets the steps. The coarse one follows the same solution, and needs them less.
class MeshPair final : public Composite {
 public:
  MeshPair(const Problem& problem, std::unique_ptr<Discretisation> fine, std::unique_ptr<Discretisation> coarse,
           double divisor)
      : places_(problem), divisor_(divisor) {
    add(std::move(fine));
    add(std::move(coarse));
  }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    Effort uncounted;
    return member(1).solve(part(step, 1), part(state, 1), uncounted) &&
           first().solve(part(step, 0), part(state, 0), effort);
  }

  void read(ConstValues state, Values readings) const override {
    std::vector<double> coarse(readings.size());
    first().read(part(state, 0), readings);
    member(1).read(part(state, 1), coarse);
    const auto estimate = [&](std::size_t error, std::size_t value) {
      readings[error] = (coarse[value] - readings[value]) / divisor_;
    };
    estimate(reading::strain_error, reading::strain);
    estimate(reading::total_stress_error, reading::total_stress);
    estimate(reading::mean_pressure_error, reading::mean_pressure);
    estimate(reading::base_pressure_error, reading::base_pressure);
    for (std::size_t at = reading::first_probe; at < places_.layers; at += reading::probe::count) {
      estimate(at + reading::probe::pressure_error, at + reading::probe::pressure);
      estimate(at + reading::probe::settlement_error, at + reading::probe::settlement);
    }
    for (std::size_t at = places_.verticals; at < places_.end; at += 2) estimate(at + 1, at);
  }

 private:
  ReadingPlaces places_;
  double divisor_;
};

}  // namespace oedo
