#include "solver/axisymmetric/finite_elements.hpp"

#include <algorithm>
#include <cmath>

#include "solver/axisymmetric/newton.hpp"
#include "solver/axisymmetric/parallel.hpp"
#include "solver/column/primary_time.hpp"

namespace oedo::axisymmetric {
namespace {

class FiniteElements final : public Discretisation {
 public:
  FiniteElements(const Problem& problem, const SolveOptions& options, std::size_t cells, std::size_t refinement)
      : problem_(problem),
        initial_(problem),
        mesh_(problem, initial_, cells, refinement),
        soil_(problem, initial_, mesh_.places(),
              column::primary_times_at(problem, initial_, mesh_.places(), 8 * cells * refinement)),
        limits_(problem, initial_),
        base_(problem, initial_, mesh_, problem.transducer()),
        equations_(problem, options, mesh_, soil_),
        newton_(problem, mesh_, soil_, equations_, base_) {
    for (const Probe& probe : problem.probes) probes_.emplace_back(problem, initial_, mesh_, probe);
  }

  [[nodiscard]] Array initial_state() const override { return Array(ConstState::size(mesh_)); }
  void begin_stage(ConstValues state, const Stage& /*stage*/) override { start_load_ = parts(state).load; }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    const State<double> now(mesh_, state);
    const ConstState previous = parts(step.previous);
    const double guess = now.load;
    now.load =
        agreed(step.constraint.fixes_load() ? step.constraint.load(start_load_, problem_.initial_stress) : guess);
    now.vacuum = step.vacuum;
    // An unknown load is guessed no lower than the stress at an open face can bear.
    const compression::Traits traits = problem_.layers.front().compression->traits();
    if (!step.constraint.fixes_load() && traits.logarithmic) {
      const double at_start = problem_.initial_stress + traits.stress_offset;
      now.load = std::max(now.load, deepest_fall * (at_start + agreed(previous.load)) - at_start);
    }
    for (std::size_t p = 0; p < mesh_.size(); ++p) {
      const double previous_stress = soil_.initial_stress[p] + previous.load - previous.pressure[p];
      now.pressure[p] = soil_.guard_pressure(p, now.pressure[p] + (now.load - guess), now.load, previous_stress);
      if (mesh_.boundary[p] != Mesh::Boundary::none)
        now.pressure[p] = mesh_.boundary[p] == Mesh::Boundary::vacuum ? -step.vacuum : 0;
    }
    equations_.begin_step();
    return newton_.solve(step, now, effort);
  }

  /// The root mean square over the volume, or the change in a reported pressure or the load if that is larger.
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    const ConstState changed = parts(change);
    std::vector<double> sums{sum_of_squares(mesh_.volume, changed.points(), accuracy), changed.load / process_count(),
                             base_.value(changed.pressure)};
    for (const Site& probe : probes_) sums.push_back(probe.value(changed.pressure));
    combine(sums);
    double largest = std::sqrt(sums[0]);
    for (std::size_t i = 1; i < sums.size(); ++i) largest = std::max(largest, std::abs(sums[i]) / accuracy.stress);
    return largest;
  }

  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override {
    if (!soil_.kinked()) return 0;
    const double sum = missed_peak_squares(mesh_.volume, soil_, parts(state).points(), parts(step.previous).points(),
                                           parts(step.base).points());
    return std::sqrt(combined(sum)) / step.accuracy.strain;
  }

  [[nodiscard]] double response_time() const override { return combined(equations_.response_time(), MPI_MIN); }

  double drained_strain(ConstValues state, double total_stress, double duration) override {
    return std::min(combined(drained_strain_sum(mesh_.volume, soil_, all(), parts(state).plastic,
                                                total_stress - problem_.initial_stress, duration)),
                    1.0);
  }

  void read(ConstValues state, Values readings) const override {
    const ConstState now = parts(state);
    const Totals totals = add_up(mesh_.volume, soil_, all(), now.points());
    std::fill(readings.begin(), readings.end(), 0);
    readings[reading::strain] = totals.strain;
    readings[reading::void_ratio] = problem_.has_void_ratio() ? totals.void_ratio : NAN;
    readings[reading::effective_stress] = totals.unloaded_stress - totals.pressure;
    readings[reading::mean_pressure] = totals.pressure;
    readings[reading::remaining_pressure] = totals.remaining_pressure;
    readings[reading::base_pressure] = base_.value(now.pressure);
    namespace probe = reading::probe;
    const auto of_probe = [&](std::size_t i) { return readings.subspan(reading::first_probe + i * probe::count); };
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      put_probe({probes_[i].value(now.pressure), 0, probes_[i].value(now.strain), 0, probes_[i].below(now.strain)},
                of_probe(i));
    }
    combine(readings);

    const double load = agreed(now.load);
    readings[reading::total_stress] = readings[reading::base_stress] = problem_.initial_stress + load;
    readings[reading::effective_stress] += load;
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      const Values sums = of_probe(i);
      put_probe(probes_[i].initial.values(probes_[i].has_void_ratio, load, sums[probe::pressure], sums[probe::strain],
                                          sums[probe::settlement]),
                sums);
    }
    margins(now).put(readings);
    combine(readings.subspan(reading::void_ratio_margin, 3), MPI_MIN);
  }

  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    return layer_of_least(margins(parts(state)).of(margin));
  }

  [[nodiscard]] double water_imbalance(ConstValues state) const override {
    return combined(add_up(mesh_.volume, soil_, all(), parts(state).points()).strain) - agreed(parts(state).expelled);
  }

  [[nodiscard]] Grid grid() const override { return field_grid(mesh_); }
  [[nodiscard]] GridValues field(ConstValues state) override {
    return {gather_field(problem_, initial_, mesh_, parts(state))};
  }
  [[nodiscard]] MeshSize size() const override {
    return {mesh_.radii.cells() * mesh_.depths.cells(), mesh_.partition.total};
  }
  [[nodiscard]] bool on_any_process(bool here) const override { return combined(here ? 1 : 0) > 0; }

 private:
  [[nodiscard]] ConstState parts(ConstValues state) const { return {mesh_, state}; }
  [[nodiscard]] Cells all() const { return {0, mesh_.size()}; }

  [[nodiscard]] Margins margins(const ConstState& state) const {
    Margins found = limits_.at_top_face(state.load + state.vacuum);
    for (const auto& [layer, points] : mesh_.layers)
      limits_.check(layer, find_extremes(soil_, points, state.points(), state.load), found);
    return found;
  }

  const Problem& problem_;
  InitialState initial_;
  Mesh mesh_;
  SoilPoints soil_;
  Limits limits_;
  Site base_;
  Equations equations_;
  Newton newton_;
  std::vector<Site> probes_;
  double start_load_ = 0;
};

}  // namespace

std::unique_ptr<Discretisation> make_finite_elements(const Problem& problem, const SolveOptions& options,
                                                     std::size_t cells, std::size_t refinement) {
  return std::make_unique<FiniteElements>(problem, options, cells, refinement);
}

}  // namespace oedo::axisymmetric
