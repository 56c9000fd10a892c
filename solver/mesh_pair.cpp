#include "solver/mesh_pair.hpp"

#include <algorithm>

namespace oedo {
namespace {

class MeshPair final : public Discretisation {
 public:
  MeshPair(std::unique_ptr<Discretisation> fine, std::unique_ptr<Discretisation> coarse, double divisor)
      : meshes_{std::move(fine), std::move(coarse)}, split_(meshes_[0]->initial_state().size()), divisor_(divisor) {}

  [[nodiscard]] Array initial_state() const override {
    Array state = meshes_[0]->initial_state();
    const Array coarse = meshes_[1]->initial_state();
    state.insert(state.end(), coarse.begin(), coarse.end());
    return state;
  }

  void begin_stage(ConstValues state) override {
    for (const std::size_t i : both) meshes_[i]->begin_stage(part(state, i));
  }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    Effort uncounted;
    return meshes_[1]->solve(part(step, 1), part(state, 1), uncounted) &&
           meshes_[0]->solve(part(step, 0), part(state, 0), effort);
  }

  // The fine mesh sets the steps. The coarse one follows the same solution, and needs them less.
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    return meshes_[0]->norm(part(change, 0), accuracy);
  }
  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override {
    return meshes_[0]->missed_peak(part(step, 0), part(state, 0));
  }
  [[nodiscard]] double response_time() const override { return meshes_[0]->response_time(); }
  double drained_strain(ConstValues state, double total_stress, double duration) override {
    return meshes_[0]->drained_strain(part(state, 0), total_stress, duration);
  }

  std::vector<SoilState> soils(Values state) override {
    return {meshes_[0]->soils(part(state, 0)).front(), meshes_[1]->soils(part(state, 1)).front()};
  }

  void read(ConstValues state, Values readings) const override {
    std::vector<double> coarse(readings.size());
    meshes_[0]->read(part(state, 0), readings);
    meshes_[1]->read(part(state, 1), coarse);
    const auto estimate = [&](std::size_t error, std::size_t value) {
      readings[error] = (coarse[value] - readings[value]) / divisor_;
    };
    estimate(reading::strain_error, reading::strain);
    estimate(reading::total_stress_error, reading::total_stress);
    estimate(reading::mean_pressure_error, reading::mean_pressure);
    estimate(reading::base_pressure_error, reading::base_pressure);
    for (std::size_t at = reading::first_probe; at < readings.size(); at += reading::probe::count) {
      estimate(at + reading::probe::pressure_error, at + reading::probe::pressure);
      estimate(at + reading::probe::settlement_error, at + reading::probe::settlement);
    }
  }

  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    return meshes_[0]->critical_layer(part(state, 0), margin);
  }
  [[nodiscard]] double water_imbalance(ConstValues state) const override {
    return meshes_[0]->water_imbalance(part(state, 0));
  }
  [[nodiscard]] Grid grid() const override { return meshes_[0]->grid(); }
  [[nodiscard]] std::vector<PointValues> field(ConstValues state) override { return meshes_[0]->field(part(state, 0)); }
  [[nodiscard]] MeshSize size() const override { return meshes_[0]->size(); }
  [[nodiscard]] bool on_any_process(bool here) const override { return meshes_[0]->on_any_process(here); }

 private:
  static constexpr std::array<std::size_t, 2> both{0, 1};

  template <class Number>
  [[nodiscard]] std::span<Number> part(std::span<Number> state, std::size_t mesh) const {
    return mesh == 0 ? state.first(split_) : state.subspan(split_);
  }
  [[nodiscard]] ImplicitStep part(ImplicitStep step, std::size_t mesh) const {
    step.base = part(step.base, mesh);
    step.previous = part(step.previous, mesh);
    return step;
  }

  std::array<std::unique_ptr<Discretisation>, 2> meshes_;
  std::size_t split_;
  double divisor_;
};

}  // namespace

std::unique_ptr<Discretisation> pair_meshes(std::unique_ptr<Discretisation> fine,
                                            std::unique_ptr<Discretisation> coarse, double divisor) {
  return std::make_unique<MeshPair>(std::move(fine), std::move(coarse), divisor);
}

}  // namespace oedo
