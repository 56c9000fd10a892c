#pragma once

#include <memory>
#include <vector>

#include "solver/discretisation.hpp"

namespace oedo {

/// Several discretisations that take the same steps, with their states end to end. The first gives the results, unless
/// a subclass overrides that.
class Composite : public Discretisation {
 public:
  [[nodiscard]] Array initial_state() const override {
    Array state;
    for (const auto& one : members_) {
      const Array own = one->initial_state();
      state.insert(state.end(), own.begin(), own.end());
    }
    return state;
  }
  void begin_stage(ConstValues state, const Stage& stage) override {
    for (std::size_t i = 0; i < count(); ++i) member(i).begin_stage(part(state, i), stage);
  }

  StageEffect predict_stage(const ImplicitStep& step, double duration) override {
    return first().predict_stage(part(step, 0), duration);
  }
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    return first().norm(part(change, 0), accuracy);
  }
  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override {
    return first().missed_peak(part(step, 0), part(state, 0));
  }
  [[nodiscard]] double response_time() const override { return first().response_time(); }
  double drained_strain(ConstValues state, double total_stress, double duration) override {
    return first().drained_strain(part(state, 0), total_stress, duration);
  }
  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    return first().critical_layer(part(state, 0), margin);
  }
  [[nodiscard]] double water_imbalance(ConstValues state) const override {
    return first().water_imbalance(part(state, 0));
  }
  [[nodiscard]] Grid grid() const override { return first().grid(); }
  [[nodiscard]] GridValues field(ConstValues state) override { return first().field(part(state, 0)); }
  [[nodiscard]] std::vector<SideValues> sides(ConstValues state) const override {
    return first().sides(part(state, 0));
  }
  [[nodiscard]] MeshSize size() const override { return first().size(); }
  std::vector<double> final_settlements(const ImplicitStep& step) override {
    return first().final_settlements(part(step, 0));
  }
  [[nodiscard]] std::vector<Slice> slices() const override { return first().slices(); }
  [[nodiscard]] std::vector<double> stress_gains(ConstValues state) const override {
    return first().stress_gains(part(state, 0));
  }
  [[nodiscard]] bool on_any_process(bool here) const override { return first().on_any_process(here); }

 protected:
  void add(std::unique_ptr<Discretisation> one) {
    starts_.push_back(starts_.back() + one->initial_state().size());
    members_.push_back(std::move(one));
  }

  [[nodiscard]] std::size_t count() const { return members_.size(); }
  [[nodiscard]] Discretisation& member(std::size_t which) const { return *members_[which]; }
  [[nodiscard]] Discretisation& first() const { return member(0); }

  template <class Number>
  [[nodiscard]] std::span<Number> part(std::span<Number> state, std::size_t which) const {
    return state.subspan(starts_[which], starts_[which + 1] - starts_[which]);
  }
  [[nodiscard]] ImplicitStep part(ImplicitStep step, std::size_t which) const {
    step.base = part(step.base, which);
    step.previous = part(step.previous, which);
    return step;
  }

 private:
  std::vector<std::unique_ptr<Discretisation>> members_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace oedo
