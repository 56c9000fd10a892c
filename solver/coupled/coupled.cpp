#include "solver/coupled/coupled.hpp"

#include <algorithm>

#include "solver/coupled/newton.hpp"
#include "solver/coupled/sampler.hpp"
#include "solver/limits.hpp"
#include "solver/loading/load_stress.hpp"
#include "solver/loading/loading.hpp"

namespace oedo::coupled {
namespace {

using axisymmetric::agreed;
using axisymmetric::combine;
using axisymmetric::combined;
namespace local = solid::local;

/// The ground is near failure when this share of a layer under the load flows at the critical state. The layer counts
/// to a depth of the load's radius.
constexpr double failing_limit = 0.25;

class Coupled final : public Discretisation {
 public:
  Coupled(const Problem& problem, const SolveOptions& options, std::size_t cells, std::size_t refinement)
      : problem_(problem),
        options_(options),
        body_(problem, options, cells, refinement),
        points_(body_.elements->points),
        newton_(problem, options, body_),
        limits_(problem, body_.initial),
        mean_(problem, body_, {}, {}),
        top_(problem, body_, {}, 0.0),
        base_(problem, body_, problem.transducer().radius, problem.transducer().depth) {
    for (const Probe& probe : problem.probes) probes_.emplace_back(problem, body_, probe.radius, probe.depth);
    for (const double offset : problem.survey.offsets) offsets_.emplace_back(problem, body_, offset, 0.0);
  }

  [[nodiscard]] Array initial_state() const override {
    Array all(ConstState::size(*body_.elements));
    const State<double> state(*body_.elements, all);
    for (std::size_t i = 0; i < points_.size(); ++i) state.particles[i].soil = body_.places[i].material.initial();
    return all;
  }

  void begin_stage(ConstValues state, const Stage& stage) override {
    start_load_ = agreed(parts(state).load);
    start_fill_ = end_fill_ = parts(state).fill;
    loading_.begin_stage(stage, 1, start_fill_, 0);
    if (stage.lift) end_fill_ = stage.lift->height;
  }

  StageEffect predict_stage(const ImplicitStep& step, double /*duration*/) override {
    Array after(step.base.begin(), step.base.end());
    Effort uncounted;
    const bool solved = solve(step, after, uncounted);
    const ConstState before = parts(step.base);
    const double load = parts(after).load + step.vacuum;
    StageEffect effect{.stress = std::abs(load - agreed(before.load) - before.vacuum + fill_stress(end_fill_, 0) -
                                          fill_stress(start_fill_, 0)),
                       .strain = drained(load, end_fill_)};
    effect.pressure = effect.stress;
    if (!solved) return effect;
    double raised = 0;
    for (const auto& [i, weight] : mean_.weights) {
      raised += weight * std::abs(parts(after).particles[i].local[local::pressure] + step.vacuum -
                                  before.particles[i].local[local::pressure] - before.vacuum);
    }
    effect.pressure = combined(raised);
    if (problem_.has_finite_fill() && end_fill_ != start_fill_)
      effect.immediate_settlement = top_.read(parts(after))[sampled::downward] - top_.read(before)[sampled::downward];
    return effect;
  }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    const State<double> now(*body_.elements, state);
    now.load =
        agreed(step.constraint.fixes_load() ? step.constraint.load(start_load_, problem_.initial_stress) : now.load);
    now.vacuum = step.vacuum;
    now.fill = std::lerp(start_fill_, end_fill_, step.ramp_fraction);
    return newton_.solve(
        step, now, [&](double radius) { return fill_stress(now.fill, radius); }, effort);
  }

  /// The root mean square over the loaded volume, or the change in a reported pressure or the load if that is larger.
  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    const ConstState changed = parts(change);
    double sum = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const solid::Particle& particle = changed.particles[i];
      double squares = square(particle.local[local::pressure] / accuracy.stress);
      for (const double strain : particle.soil.strain) squares += square(strain / accuracy.strain);
      sum += points_[i].volume * (squares + square(particle.soil.creep / accuracy.strain));
    }
    double stress = std::max(std::abs(agreed(changed.load)), std::abs(base_.read(changed)[sampled::pressure]));
    for (const Gauge& probe : probes_) stress = std::max(stress, std::abs(probe.read(changed)[sampled::pressure]));
    return std::max(std::sqrt(combined(sum) / body_.volume), stress / accuracy.stress);
  }

  [[nodiscard]] double missed_peak(const ImplicitStep& /*step*/, ConstValues /*state*/) const override { return 0; }

  [[nodiscard]] double response_time() const override {
    double least = infinity;
    for (const solid::Place& place : body_.places) {
      const auto conductance = [&](const permeability::Law* law, double size) {
        return size > 0 ? law->respond(place.void_ratio, place.void_ratio).permeability / square(size) : 0;
      };
      least = std::min(least, place.material.compressibility(place.material.initial()) * problem_.water_unit_weight /
                                  (conductance(place.horizontal, place.cell_size[0]) +
                                   conductance(place.vertical, place.cell_size[1])));
    }
    return combined(least, MPI_MIN);
  }

  double drained_strain(ConstValues /*state*/, double total_stress, double /*duration*/) override {
    return drained(total_stress - problem_.initial_stress, end_fill_);
  }

  void read(ConstValues state, Values readings) const override {
    const ConstState now = parts(state);
    const Sample mean = mean_.read(now);
    std::fill(readings.begin(), readings.end(), 0);
    readings[reading::strain] =
        options_.loads_rim ? mean[sampled::compression] : top_.read(now)[sampled::downward] / body_.height;
    readings[reading::void_ratio] = problem_.has_void_ratio() ? mean[sampled::void_ratio] : NAN;
    readings[reading::effective_stress] = mean[sampled::vertical];
    readings[reading::horizontal_stress] = mean[sampled::radial];
    readings[reading::mean_pressure] = mean[sampled::pressure];
    readings[reading::base_pressure] = base_.read(now)[sampled::pressure];
    readings[reading::fill] = now.fill;
    readings[reading::fill_weight] = fill_stress(now.fill, 0);
    readings[reading::total_stress] = problem_.initial_stress + agreed(now.load) + readings[reading::fill_weight];
    read_whole_body(now, readings);
    const ReadingPlaces places(problem_);
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      put_probe(point_values(probes_[i].read(now), has_void_ratio_at(problem_.probes[i].depth)),
                readings.subspan(reading::first_probe + i * reading::probe::count));
    }
    for (std::size_t i = 0; i < offsets_.size(); ++i)
      readings[places.verticals + 2 * i] = offsets_[i].read(now)[sampled::downward] / body_.height;
    margins(now).put(readings);
    combine(readings.subspan(reading::void_ratio_margin, 3), MPI_MIN);
  }

  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    return axisymmetric::layer_of_least(margins(parts(state)).of(margin));
  }

  [[nodiscard]] double water_imbalance(ConstValues state) const override {
    double lost = 0;
    for (std::size_t i = 0; i < points_.size(); ++i) lost += points_[i].volume * parts(state).particles[i].compression;
    return combined(lost) / body_.volume - agreed(parts(state).expelled);
  }

  [[nodiscard]] Grid grid() const override { return {body_.layout.depths.edges, body_.layout.radii.edges}; }

  [[nodiscard]] GridValues field(ConstValues state) override {
    std::vector<PointValues> values;
    for (const Sample& corner : sample_corners(body_, parts(state))) {
      const double depth = body_.layout.depths.edges[values.size() / body_.layout.radii.edges.size()];
      const double sliver = 1e-9 * body_.height;
      values.push_back(
          point_values(corner, has_void_ratio_at(depth) && has_void_ratio_at(std::min(depth + sliver, body_.height))));
    }
    return {std::move(values)};
  }

  [[nodiscard]] std::vector<SideValues> sides(ConstValues state) const override {
    std::vector<SideValues> values;
    for (const Sample& at : sample_corners(body_, parts(state)))
      values.push_back({at[sampled::outward], at[sampled::radial], at[sampled::hoop], at[sampled::shear]});
    return values;
  }

  [[nodiscard]] MeshSize size() const override {
    return {body_.layout.radii.cells() * body_.layout.depths.cells(), body_.elements->total};
  }
  [[nodiscard]] bool on_any_process(bool here) const override { return combined(here ? 1 : 0) > 0; }

 private:
  [[nodiscard]] ConstState parts(ConstValues state) const { return {*body_.elements, state}; }
  [[nodiscard]] bool has_void_ratio_at(double depth) const {
    return problem_.layers[body_.initial.layer_at(depth)].has_void_ratio();
  }

  /// On the surface, where the fill is this thick on its axis.
  [[nodiscard]] double fill_stress(double thickness, double radius) const {
    if (!problem_.fill) return 0;
    const Footprint& plan = problem_.fill->footprint;
    if (radius >= plan.half_width) return 0;
    const bool on_slope = plan.side_slope > 0 && radius > plan.half_width_at(plan.height);
    double stress = 0;
    for (const Burden::Part& part : loading_.at({.fill = thickness}).parts)
      stress += part.weight * std::min(part.height, on_slope ? (plan.half_width - radius) / plan.side_slope : infinity);
    return stress;
  }

  /// Roughly the strain of the middle vertical, by the one-dimensional law on first loading.
  [[nodiscard]] double drained(double load, double fill) const {
    const Burden burden = loading_.at({.fill = fill});
    double strain = 0;
    for (const auto& [i, weight] : mean_.weights) {
      const InitialPoint start = body_.initial.at(body_.layer_of(i), points_[i].depth);
      const double stress = start.stress + load + load_stress_at(problem_, burden, points_[i].depth);
      const compression::Law& law = *problem_.layers[body_.layer_of(i)].compression;
      strain += weight * law.first_loading(start.loaded_to(std::max(stress, start.stress / 100))).compression /
                (1 + start.void_ratio);
    }
    return std::min(combined(strain), 1.0);
  }

  void read_whole_body(const ConstState& now, Values readings) const {
    std::vector<double> failing(problem_.layers.size());
    std::array<double, 2> sums{};
    std::array<double, 2> reach{};  // Outward and inward.
    // A bare surface may rest at the critical state, so ground that no slip under the fill would reach is left out.
    const double loaded_reach = problem_.has_finite_fill() ? 2 * problem_.fill->footprint.half_width : 0;
    for (const auto& [i, weight] : mean_.weights)
      sums[0] += weight * std::abs(now.particles[i].local[local::pressure] + now.vacuum);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const solid::Particle& particle = now.particles[i];
      const double outward = particle.local[local::outward_over_r] * points_[i].radius;
      reach = {std::max(reach[0], outward), std::max(reach[1], -outward)};
      sums[1] += points_[i].volume * particle.drag;
      if (points_[i].radius < loaded_reach) failing[body_.layer_of(i)] += points_[i].volume * particle.soil.failing;
    }
    combine(sums);
    combine(reach, MPI_MAX);
    combine(failing);
    readings[reading::remaining_pressure] = sums[0];
    readings[reading::base_stress] = readings[reading::total_stress] - sums[1] / body_.area;
    readings[reading::lateral_movement] = reach[0] >= reach[1] ? reach[0] : -reach[1];
    for (std::size_t i = 0; i < failing.size() && problem_.has_finite_fill(); ++i) {
      const double loaded = body_.area * std::min(problem_.layers[i].thickness, problem_.fill->footprint.half_width);
      readings[reading::failure_share] =
          std::max(readings[reading::failure_share], failing[i] / (failing_limit * loaded));
    }
  }

  [[nodiscard]] Margins margins(const ConstState& now) const {
    Margins found = limits_.at_top_face(now.load + now.vacuum);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double initial = body_.places[i].void_ratio;
      const double void_ratio = initial - (1 + initial) * now.particles[i].compression;
      limits_.check(body_.layer_of(i), {void_ratio, void_ratio}, found);
    }
    return found;
  }

  const Problem& problem_;
  const SolveOptions& options_;
  Body body_;
  const std::vector<GaussPoint>& points_;
  Newton newton_;
  Limits limits_;
  Gauge mean_;
  Gauge top_;
  Gauge base_;
  std::vector<Gauge> probes_;
  std::vector<Gauge> offsets_;
  mutable Loading loading_{problem_};
  double start_load_ = 0;
  double start_fill_ = 0;
  double end_fill_ = 0;
};

}  // namespace

std::unique_ptr<Discretisation> make_coupled(const Problem& problem, const SolveOptions& options, std::size_t cells,
                                             std::size_t refinement) {
  return std::make_unique<Coupled>(problem, options, cells, refinement);
}

}  // namespace oedo::coupled
