#include "solver/initial_state.hpp"
#include "studies/fit/uncertainty.hpp"

namespace oedo::studies {
namespace {

using Accuracy = Misfit::Accuracy;
using Kind = Rival::Kind;

constexpr std::size_t trial_iterations = 12;
constexpr std::size_t full_iterations = 20;

/// The key that sets the yield stress, in its own measure.
double yield_value(const Parameter& yield, double stress, double initial_stress) {
  if (yield.basis == Basis::ratio) return stress / initial_stress;
  return yield.basis == Basis::margin ? stress - initial_stress : stress;
}

void set_value(const Calibration& calibration, std::optional<std::size_t> j, double value, Series& coordinates) {
  if (!j) return;
  const Parameter& parameter = calibration.parameters[*j];
  coordinates[*j] = parameter.coordinate(std::clamp(value, parameter.bounds.low, parameter.bounds.high));
}

/// Without creep a step either yields or does not, and its speed jumps as the
/// yield stress passes its load. A descent stops against that ridge, so these starts lie a little to each side.
std::vector<Series> across_a_load(const Calibration& calibration, const Series& coordinates) {
  const std::optional<std::size_t> yield = calibration.find(Role::yield);
  const Problem problem = calibration.model(0, calibration.values(coordinates)).value();
  if (!yield || problem.any_law(&compression::Traits::creeps)) return {};
  const double yields_at = InitialState(problem).at(0, 0).preconsolidation;
  const Range near{0.95 * yields_at, 1.2 * yields_at};
  const auto is_near_load = [&](const Stage& stage) {
    return stage.control == Control::stress && near.contains(stage.value);
  };
  const auto has_near_load = [&](const Replay& test) { return std::ranges::any_of(test.stages, is_near_load); };
  if (std::ranges::none_of(calibration.tests, has_near_load)) return {};
  std::vector<Series> starts;
  for (const double factor : {0.97, 1.03}) {
    const double value = yield_value(calibration.parameters[*yield], factor * yields_at, problem.initial_stress);
    set_value(calibration, yield, value, starts.emplace_back(coordinates));
  }
  return starts;
}

/// The best soil, redrawn as one straight line through the same first and greatest strains.
std::optional<Series> straightened(const Calibration& calibration, Series coordinates, Kind kind) {
  const std::optional<std::size_t> yield = calibration.find(Role::yield);
  const std::optional<std::size_t> virgin = calibration.find(Role::virgin);
  const std::optional<std::size_t> swelling = calibration.find(Role::swelling);
  if (!yield || !virgin) return std::nullopt;
  const Series values = calibration.values(coordinates);
  const auto set = [&](std::optional<std::size_t> j, double value) { set_value(calibration, j, value, coordinates); };
  const Problem problem = calibration.model(0, values).value();
  const double first = problem.initial_stress;
  double greatest = first;
  for (const Replay& test : calibration.tests) {
    for (std::size_t i = 0; i < test.step.size(); ++i) {
      if (calibration.fits_step(test.step[i])) greatest = std::max(greatest, test.measured[channel::stress][i]);
    }
  }
  if (!(first > 0 && greatest > first)) return std::nullopt;
  const double yields_at = InitialState(problem).at(0, 0).preconsolidation;
  const double past_yield = std::clamp(std::log(greatest / yields_at) / std::log(greatest / first), 0.0, 1.0);
  const double cr = swelling ? values[*swelling] : values[*virgin] / 10;
  const double chord = std::lerp(cr, values[*virgin], past_yield);

  const bool never = kind == Kind::never_yields;
  const double cc = never ? 8 * chord : 1.02 * chord;
  set(yield, yield_value(calibration.parameters[*yield], never ? 4 * greatest : first, first));
  set(virgin, cc);
  set(swelling, never ? chord : std::min(cr, 0.98 * chord));
  if (const std::optional<std::size_t> creep = calibration.find(Role::creep)) {
    const bool is_ratio = calibration.parameters[*creep].basis == Basis::ratio;
    const double ratio = never ? 0.04 : 0.001 + 0.03 * past_yield;
    set(creep, is_ratio ? ratio : ratio * cc);
  }
  return coordinates;
}

bool is_near(const Point& a, const Point& b, double distance) {
  return std::equal(a.coordinates.begin(), a.coordinates.end(), b.coordinates.begin(),
                    [&](double x, double y) { return std::abs(x - y) < distance; });
}

}  // namespace

std::vector<Alternative> find_alternatives(const Misfit& misfit, const Weighting& weighting, const Point& best,
                                           const std::vector<Point>& other_ends, const Workers& workers) {
  const Calibration& calibration = misfit.calibration();
  std::vector<Alternative> found;
  for (const Kind kind : {Kind::never_yields, Kind::normally_consolidated}) {
    if (std::optional<Series> start = straightened(calibration, best.coordinates, kind))
      found.push_back({kind, {std::move(*start)}});
  }
  for (Series& start : across_a_load(calibration, best.coordinates)) found.push_back({.point = {std::move(start)}});
  for (const Point& end : other_ends) {
    const auto repeats = [&](const Alternative& other) { return is_near(end, other.point, 0.2); };
    if (!is_near(end, best, 0.2) && std::ranges::none_of(found, repeats)) found.push_back({.point = end});
  }

  // What a rough solve makes of the best soil shows how much of a misfit may be its own.
  const double rough_cost =
      weighting.cost(misfit.residuals(best.coordinates, Accuracy::rough).value_or(best.residuals));
  const double hopeless = 3 * std::max(rough_cost, weighting.cost(best.residuals)) + 10;
  const std::size_t iterations = std::min(full_iterations, calibration.iterations);
  workers.each(found.size(), [&](std::size_t i) {
    Point& point = found[i].point;
    const auto go_down = [&](Accuracy accuracy, std::size_t most, std::optional<std::size_t> held) {
      point.residuals = misfit.residuals(point.coordinates, accuracy).value_or(Series{});
      if (!point.residuals.empty()) point = descend(misfit, weighting, point, accuracy, most, workers.alone(), held);
    };
    // The yield stress is held until the rest has settled about it, or it would slide straight back.
    const std::optional<std::size_t> yield = calibration.find(Role::yield);
    const bool is_minimum = found[i].kind == Kind::other_minimum;
    if (point.residuals.empty()) go_down(Accuracy::rough, std::min(trial_iterations, iterations), yield);
    if (point.residuals.empty() || weighting.cost(point.residuals) > hopeless) {
      point.residuals.clear();
    } else {
      go_down(Accuracy::full, iterations, is_minimum ? std::nullopt : yield);
    }
  });
  std::erase_if(found, [&](const Alternative& other) {
    return other.point.residuals.empty() || is_near(other.point, best, 0.01);
  });
  return found;
}

}  // namespace oedo::studies
