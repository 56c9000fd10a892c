#include "studies/crs_bench.hpp"

#include "lab/reduce.hpp"
#include "solver/column/primary_time.hpp"
#include "solver/limits.hpp"
#include "studies/roots.hpp"
#include "studies/run_notes.hpp"

namespace oedo::studies {
namespace {

constexpr int logged_readings = 600;

struct FreeDraining {
  double permeability;
  [[nodiscard]] permeability::Response respond(double /*initial_void_ratio*/, double /*void_ratio*/) const {
    return {permeability, 0};
  }
};

}  // namespace

CrsBench::CrsBench(Problem specimen, double end_stress, Workers workers)
    : specimen_(std::move(specimen)), end_stress_(end_stress), workers_(std::move(workers)) {
  specimen_.output_times.clear();
  specimen_.probes.clear();
  const std::optional<Drain>& drain = specimen_.drain;
  if (drain && specimen_.drainage != Drainage::none) throw Unsuitable(Note::error("radial-crs-needs-sealed-faces"));
  if (!(end_stress > 1.5 * specimen_.initial_stress)) throw Unsuitable(Note::error("end-stress-too-low"));
  const Layer& layer = specimen_.layers.front();
  const InitialPoint start = InitialState(specimen_).at(0, 0);
  const double compression = layer.compression->first_loading(start.loaded_to(end_stress)).compression;
  start_ = start;
  const double e = start_.void_ratio - compression;
  if (!(e > (layer.has_void_ratio() ? 0 : -1)) || !known_void_ratios(specimen_, layer).contains(e))
    throw Unsuitable(Note::error("end-stress-not-reached"));
  end_strain_ = compression / (1 + start_.void_ratio);
  const double path = drain ? drain->cell.outer_radius : specimen_.height();
  likely_rate_ = 0.2 * end_stress * permeability(end_strain_) / (specimen_.water_unit_weight * square(path));
}

double CrsBench::permeability(double strain) const {
  const Layer& layer = specimen_.layers.front();
  const auto way = specimen_.drain ? permeability::Direction::horizontal : permeability::Direction::vertical;
  const double compression = (1 + start_.void_ratio) * strain;
  // Only a constant cv makes k depend on the stress.
  Range stress{start_.stress, 10 * end_stress_};
  while (layer.has_constant_cv() && stress.high - stress.low > 1e-9 * stress.high) {
    const double middle = (stress.low + stress.high) / 2;
    (layer.given_law().first_loading(start_.loaded_to(middle)).compression < compression ? stress.low : stress.high) =
        middle;
  }
  return permeability_at(specimen_, layer, way, start_, stress.low, start_.void_ratio - compression);
}

Stage CrsBench::loading(double rate) const {
  return {.control = Control::strain_rate, .value = rate, .until = {.stress = end_stress_}};
}

CrsBench CrsBench::drained() const {
  CrsBench ideal = *this;
  ideal.drained_ = true;
  return ideal;
}

double CrsBench::travel() const {
  return end_strain_ + (drained_ ? 0 : specimen_.compliance * end_stress_ / specimen_.height());
}

Solution CrsBench::run(double rate, bool logged) const {
  Problem problem = specimen_;
  problem.stages = {loading(rate)};
  if (drained_) {
    problem.primary_time = [this](double load) { return column::mean_primary_times(specimen_, load).front(); };
    // The pressure is then about a millionth of the stress at the start.
    const double pressure = 1e-6 * std::max(problem.initial_stress, 1e-3 * end_stress_);
    Layer& layer = problem.layers.front();
    layer.vertical_permeability = layer.horizontal_permeability =
        permeability::make_law(FreeDraining{rate * problem.water_unit_weight * square(problem.height()) / pressure});
    problem.drain.reset();
    problem.friction.reset();
    problem.compliance = 0;
    problem.drainage = Drainage::top;
    // The coupled engine has a law of its own, whose true response this is to be.
    if (problem.engine != Engine::coupled) problem.engine = Engine::column;
  }
  for (int i = 1; logged && i <= 3 * logged_readings; ++i)
    problem.output_times.push_back(travel() / rate * i / logged_readings);
  return workers_.solve(problem);
}

Row CrsBench::end(double rate) const {
  const Solution solution = run(rate);
  if (!solution.failure) return solution.stages.back().end;
  return {.time = NAN, .total_stress = NAN, .strain = NAN, .base_excess_pressure = NAN};
}

double CrsBench::rate_for(double ratio) const {
  return rising_root([&](double rate) { return end(rate).base_excess_pressure / (ratio * end_stress_) - 1; },
                     likely_rate_ * 10 * ratio, 2.5);
}

double CrsBench::rate_lasting(double duration) const {
  const double guess = travel() / duration;
  const double rate = rising_root([&](double trial) { return duration / end(trial).time - 1; }, guess, 1.5);
  return std::isnan(rate) ? guess : rate;
}

lab::Reduction CrsBench::reduce(const Solution& run, bool nonlinear) const {
  if (run.failure) return {.error = cause_of(*run.failure)};
  lab::Test test{
      .specimen = {.height = specimen_.height(),
                   .void_ratio = start_.void_ratio,
                   .drainage = specimen_.drainage == Drainage::both ? lab::Drainage::two_way : lab::Drainage::one_way,
                   .keeps_its_height = specimen_.kinematics == Kinematics::small},
      .pressure_is_excess = true,
      .as_simulated = true};
  if (!specimen_.has_void_ratio()) test.specimen.void_ratio.reset();
  if (specimen_.drain && !drained_) {
    test.specimen.diameter = 2 * specimen_.drain->cell.outer_radius;
    test.specimen.drainage = lab::Drainage::radial;
    test.specimen.drains_at_rim = specimen_.drain->cell.drains_at_rim();
    if (!test.specimen.drains_at_rim) test.specimen.drain_diameter = 2 * specimen_.drain->cell.drain_radius;
  }
  lab::Readings& r = test.readings;
  for (std::size_t i = 0; i <= run.history.size(); ++i) {
    const Row& row = i == 0 ? run.initial : run.history[i - 1];
    r.row.push_back(i + 1);
    r.time.push_back(row.time);
    r.stress.push_back(row.total_stress);
    r.strain.push_back(row.strain);
    if (!drained_) r.pore_pressure.push_back(row.base_excess_pressure);
  }
  return lab::reduce(std::move(test), {.kind = lab::Kind::crs, .nonlinear = nonlinear, .window = 1});
}

double yield_stress(const Problem& specimen) {
  return oedo::yield_stress(specimen.layers.front(), InitialState(specimen).at(0, 0));
}

std::vector<Stage> doubling_loads(double initial_stress, double stress, double duration) {
  std::vector<Stage> stages;
  for (int halvings = 0; halvings == 0 || (halvings < 10 && std::ldexp(stress, -halvings) > 1.2 * initial_stress);
       ++halvings) {
    Stage stage{.value = std::ldexp(stress, -halvings), .duration = duration};
    if (std::isinf(duration)) stage.until.consolidation = end_of_primary_degree;
    stages.insert(stages.begin(), stage);
  }
  return stages;
}

}  // namespace oedo::studies
