#pragma once

#include <memory>

#include "solver/discretisation.hpp"

namespace oedo {

/// Two meshes of finite elements that take the same steps, with their states end to end. The fine one gives the results
/// and sets the steps. Their difference from the coarse one's, over `divisor`, is the estimate of their error.
class MeshPair final : public Discretisation {
 public:
  MeshPair(const Problem& problem, std::unique_ptr<Discretisation> fine, std::unique_ptr<Discretisation> coarse,
           double divisor)
      : fine_(std::move(fine)),
        coarse_(std::move(coarse)),
        fine_size_(fine_->initial_state().size()),
        places_(problem),
        divisor_(divisor) {}

  [[nodiscard]] Array initial_state() const override {
    Array state = fine_->initial_state();
    const Array rest = coarse_->initial_state();
    state.insert(state.end(), rest.begin(), rest.end());
    return state;
  }
  void begin_stage(ConstValues state, const Stage& stage) override {
    fine_->begin_stage(fine(state), stage);
    coarse_->begin_stage(state.subspan(fine_size_), stage);
  }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    ImplicitStep coarse = step;
    coarse.base = step.base.subspan(fine_size_);
    coarse.previous = step.previous.subspan(fine_size_);
    Effort uncounted;
    return coarse_->solve(coarse, state.subspan(fine_size_), uncounted) &&
           fine_->solve(fine(step), state.first(fine_size_), effort);
  }

  void read(ConstValues state, Values readings) const override {
    std::vector<double> coarse(readings.size());
    fine_->read(fine(state), readings);
    coarse_->read(state.subspan(fine_size_), coarse);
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

  StageEffect predict_stage(const ImplicitStep& step, double duration) override {
    return fine_->predict_stage(fine(step), duration);
  }
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    return fine_->norm(fine(change), accuracy);
  }
  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override {
    return fine_->missed_peak(fine(step), fine(state));
  }
  [[nodiscard]] double response_time() const override { return fine_->response_time(); }
  double drained_strain(ConstValues state, double total_stress, double duration) override {
    return fine_->drained_strain(fine(state), total_stress, duration);
  }
  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    return fine_->critical_layer(fine(state), margin);
  }
  [[nodiscard]] double water_imbalance(ConstValues state) const override { return fine_->water_imbalance(fine(state)); }
  [[nodiscard]] Grid grid() const override { return fine_->grid(); }
  [[nodiscard]] GridValues field(ConstValues state) override { return fine_->field(fine(state)); }
  [[nodiscard]] std::vector<SideValues> sides(ConstValues state) const override { return fine_->sides(fine(state)); }
  [[nodiscard]] MeshSize size() const override { return fine_->size(); }
  [[nodiscard]] bool on_any_process(bool here) const override { return fine_->on_any_process(here); }

 private:
  [[nodiscard]] ConstValues fine(ConstValues state) const { return state.first(fine_size_); }
  [[nodiscard]] ImplicitStep fine(ImplicitStep step) const {
    step.base = fine(step.base);
    step.previous = fine(step.previous);
    return step;
  }

  std::unique_ptr<Discretisation> fine_;
  std::unique_ptr<Discretisation> coarse_;
  std::size_t fine_size_;
  ReadingPlaces places_;
  double divisor_;
};

}  // namespace oedo
