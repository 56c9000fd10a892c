#include "studies/check/twin.hpp"

#include "lab/fitting.hpp"
#include "lab/reduce.hpp"
#include "models/given_numbers.hpp"
#include "models/plasticity.hpp"
#include "studies/fit/descent.hpp"
#include "studies/fit/specimen.hpp"

namespace oedo::studies {
namespace {

constexpr std::size_t most_steps = 60;
constexpr std::size_t most_readings = 1500;  ///< Of a CRS log.
constexpr std::size_t iterations = 20;
constexpr double least_misfit = 0.0025;  ///< No measured soil has been seen to follow the isotache law so closely.

/// The places of the parameters. Swelling and creep are shares of the virgin slope, so that any values make a soil.
namespace place {
enum : std::size_t { virgin, swelling, ocr, permeability, permeability_slope, seating };
}

/// A long log is thinned, since its length adds nothing to a rough fit but time.
lab::Prepared shortened(const lab::Prepared& whole) {
  const lab::Readings& all = whole.test.readings;
  if (whole.kind != lab::Kind::crs || all.size() <= most_readings) return whole;
  lab::Prepared prepared{.test = {.specimen = whole.test.specimen}, .kind = whole.kind};
  lab::Readings& r = prepared.test.readings;
  for (std::size_t n = 0; n < most_readings; ++n) {
    const std::size_t i = n * (all.size() - 1) / (most_readings - 1);
    r.row.push_back(all.row[i]);
    for (const auto column :
         {&lab::Readings::time, &lab::Readings::stress, &lab::Readings::strain, &lab::Readings::pore_pressure})
      (r.*column).push_back((all.*column)[i]);
  }
  return prepared;
}

using LawPointer = std::shared_ptr<const compression::Law>;

LawPointer isotache_law(const SoilEstimate& soil) {
  return compression::make_law(
      compression::Isotaches<false>{{soil.swelling / ln10, soil.virgin / ln10}, soil.creep / ln10, std::log(day)});
}

/// The slopes are taken as those of natural strain. The keys that are not fitted have their defaults.
LawPointer gradual_law(const SoilEstimate& soil, double bend, double delayed_share) {
  GivenNumbers numbers({{"a", soil.swelling / ln10},
                        {"b", soil.virgin / ln10},
                        {"c", soil.creep / ln10},
                        {"bend", bend},
                        {"delayed_share", delayed_share},
                        {"delay_time", 20 * day},
                        {"delay_spread", 0.07},
                        {"stress_offset", 1},
                        {"age", day},
                        {"reference_time", day}});
  return first_where(compression::laws(), [](const auto& law) { return law.name == "gradual"; })->make(numbers, {});
}

Problem problem_of(const lab::Specimen& specimen, const SoilEstimate& soil, const LawPointer& compression,
                   double initial_stress) {
  GivenNumbers numbers({{"kv", soil.vertical_permeability}, {"Ck_strain", soil.permeability_slope.value()}});
  const auto permeability =
      first_where(permeability::laws(), [](const auto& law) { return law.name == "log"; })->make(numbers, {});
  Problem problem{.layers = {{.thickness = specimen.height.value(),
                              .void_ratio_source = VoidRatioSource::absent,
                              .preconsolidation = {Preconsolidation::Kind::pressure, soil.preconsolidation},
                              .compression = compression,
                              .vertical_permeability = permeability,
                              .horizontal_permeability = permeability}},
                  .drainage = specimen.drainage == lab::Drainage::two_way ? Drainage::both : Drainage::top,
                  .initial_stress = initial_stress,
                  .kinematics = specimen.keeps_its_height ? Kinematics::small : Kinematics::finite,
                  .tolerance = 1e-3};
  if (specimen.drainage != lab::Drainage::radial) return problem;
  problem.drainage = Drainage::none;
  problem.diameter = specimen.diameter;
  problem.drain = Drain{.cell = {specimen.drain_diameter.value_or(0) / 2, specimen.diameter.value() / 2}};
  return problem;
}

class Search {
 public:
  Search(const lab::Prepared& prepared, const SoilEstimate& start, Replay replay, bool stress_is_known, bool is_gradual)
      : initial_stress_(prepared.test.specimen.initial_stress.value()) {
    const auto add = [&](double value, Range bounds) {
      calibration.parameters.push_back({.start = std::clamp(value, bounds.low, bounds.high), .bounds = bounds});
      return calibration.parameters.size() - 1;
    };
    const double most_strain = largest(replay.measured[channel::strain]);
    beyond_ = 1.5 * largest(replay.measured[channel::stress]) / initial_stress_;
    add(start.virgin, {1e-3, 3});
    add(start.swelling / start.virgin, {0.005, 0.6});
    add(start.preconsolidation / initial_stress_, {1, 100 * beyond_});
    add(start.vertical_permeability, {1e-15, 1e-3});
    add(start.permeability_slope.value_or(0.3), {0.02, 5});
    calibration.parameters.push_back({.bounds = {replay.kind == lab::Kind::crs ? 0 : -most_strain / 2, most_strain / 2},
                                      .step = most_strain / 10,
                                      .handles = &Handling::seating});
    if (replay.shows_creep) creep_ = add(start.creep / start.virgin, {0.002, 0.15});
    if (!stress_is_known) stress_ = add(initial_stress_, {initial_stress_ / 100, 8 * initial_stress_});
    if (is_gradual) {
      bend_ = add(0.25, {0.02, 1.5});
      at_once_ = add(0.4, {0.05, 1});
    }
    if (shows_load_time(replay))
      calibration.parameters.push_back({.start = 1, .bounds = {0, minute}, .step = 3, .handles = &Handling::load_time});
    calibration.tests.push_back(std::move(replay));
    calibration.model = [this, specimen = prepared.test.specimen](std::size_t /*test*/, const Series& values) {
      const SoilEstimate own = soil(values);
      const LawPointer law = bend_ ? gradual_law(own, values[*bend_], 1 - values[*at_once_]) : isotache_law(own);
      return std::optional(problem_of(specimen, own, law, initial_stress(values)));
    };
  }
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  [[nodiscard]] double initial_stress(const Series& values) const {
    return stress_ ? values[*stress_] : initial_stress_;
  }
  [[nodiscard]] SoilEstimate soil(const Series& values) const {
    const double virgin = values[place::virgin];
    return {.virgin = virgin,
            .swelling = virgin * values[place::swelling],
            .creep = virgin * (creep_ ? values[*creep_] : 0.04),
            .preconsolidation = std::max(initial_stress_ * values[place::ocr], initial_stress(values)),
            .vertical_permeability = values[place::permeability],
            .permeability_slope = values[place::permeability_slope]};
  }

  /// Families of starts, each of which is tried if those before it have not explained the readings. If creep may have
  /// been taken for primary consolidation, the first is of a soil that drains in seconds.
  [[nodiscard]] std::vector<std::vector<Series>> starts(bool yield_is_seen, bool may_hide_primary) const {
    const std::vector<Parameter>& parameters = calibration.parameters;
    const auto family = [&](const Series& ocrs, double virgin, double swelling,
                            const Series& speeds = {1, 0.2, 5, 25}) {
      std::vector<Series> points;
      for (const double ocr : ocrs) {
        for (const double faster : speeds) {
          Series& point = points.emplace_back(parameters.size());
          for (const auto& [j, value] : {std::pair{place::ocr, ocr},
                                         {place::virgin, virgin},
                                         {place::swelling, swelling},
                                         {place::permeability, faster * parameters[place::permeability].start}})
            point[j] = parameters[j].coordinate(std::clamp(value, parameters[j].bounds.low, parameters[j].bounds.high));
        }
      }
      return points;
    };
    const double ocr = parameters[place::ocr].start;
    const double virgin = parameters[place::virgin].start;
    const double swelling = parameters[place::swelling].start;
    if (bend_) return {family({ocr}, virgin, 1.3 * swelling, {1, 2, 4})};
    // A straight curve is all virgin or all recompression.
    std::vector families =
        yield_is_seen
            ? std::vector{family({ocr, ocr / 1.5}, virgin, swelling), family({1, std::sqrt(ocr)}, 1.3 * virgin, 0.1)}
            : std::vector{family({1}, virgin, 0.1), family({beyond_}, 8 * virgin, 1.0 / 8)};
    if (may_hide_primary)
      families.insert(families.begin(), family({yield_is_seen ? ocr : 1}, virgin, swelling, {300, 3000}));
    return families;
  }

  Calibration calibration;

 private:
  double initial_stress_;
  double beyond_ = 0;  ///< An OCR at which the soil never yields.
  std::optional<std::size_t> creep_;
  std::optional<std::size_t> stress_;
  std::optional<std::size_t> bend_;
  std::optional<std::size_t> at_once_;  ///< The share of swelling that is not delayed.
};

/// The worst of the channels' misfits, each over what its noise would allow.
double excess_misfit(const Misfit& misfit, const Series& residuals, double& leading) {
  const Replay& replay = misfit.calibration().tests.front();
  double worst = 0;
  for (const Misfit::Stream& stream : misfit.streams()) {
    double squares = 0;
    double noise = 0;
    for (std::size_t i = stream.first; i < stream.first + stream.count; ++i) {
      squares += square(residuals[i]) / static_cast<double>(stream.count);
      noise += misfit.white_variance(i) / static_cast<double>(stream.count);
    }
    const double allowed =
        (stream.channel == channel::pressure ? 6 : (stream.channel == channel::stress ? 2 : 1)) * least_misfit;
    noise *= square(2 * lab::noise(replay.time, replay.measured[stream.channel]));
    worst = std::max(worst, std::sqrt(squares / (square(allowed) + noise)));
    if (stream.channel == replay.leading()) leading = std::sqrt(squares);
  }
  return worst;
}

lab::Test readings_of(const lab::Prepared& prepared, const Replay& replay, const std::vector<std::size_t>& chosen,
                      const Channels& computed, Twin& twin) {
  lab::Test test{.specimen = prepared.test.specimen, .pressure_is_excess = true, .as_simulated = true};
  test.specimen.compliance.reset();
  test.specimen.initial_stress = twin.initial_stress;
  lab::Readings& r = test.readings;
  const bool driven = replay.kind == lab::Kind::crs;
  if (driven) r = {.row = {0}, .time = {0}, .stress = {twin.initial_stress}, .strain = {0}, .pore_pressure = {0}};
  for (std::size_t n = 0; n < chosen.size(); ++n) {
    const std::size_t i = chosen[n];
    r.row.push_back(replay.row[i]);
    r.time.push_back(replay.time[i]);
    r.strain.push_back(replay.driven[i] ? replay.measured[channel::strain][i] : computed[channel::strain][n]);
    r.stress.push_back(driven ? computed[channel::stress][n] : replay.stages[replay.step[i]].value);
    if (driven) {
      r.pore_pressure.push_back(computed[channel::pressure][n]);
      continue;
    }
    r.step.push_back(static_cast<double>(replay.step[i]));
    r.step_time.push_back(replay.step_time[i]);
    if (twin.steps.empty() || twin.steps.back() != replay.step[i]) twin.steps.push_back(replay.step[i]);
  }
  return test;
}

/// All but those of a load step that come within a hundredth of a decade of the one before.
std::vector<std::size_t> distinct_readings(const Replay& replay) {
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < replay.time.size(); ++i) {
    const bool is_last = i + 1 == replay.time.size() || replay.step[i + 1] != replay.step[i];
    if (chosen.empty() || (replay.time[i] > replay.time[chosen.back()] &&
                           (replay.kind == lab::Kind::crs || is_last || replay.step[i] != replay.step[chosen.back()] ||
                            replay.step_time[i] > 1.023 * replay.step_time[chosen.back()])))
      chosen.push_back(i);
  }
  return chosen;
}

bool can_be_replayed(const lab::Prepared& prepared, const lab::Reduction& found) {
  const lab::Readings& r = prepared.test.readings;
  const bool shows_flow = prepared.kind == lab::Kind::incremental
                              ? found.steps.size() <= most_steps
                              : prepared.kind == lab::Kind::crs && found.crs.ratio_at_end_of_loading;
  return shows_flow && found.specimen.height && !r.stress.empty() && !r.strain.empty() && prepared.start_strain == 0 &&
         found.curve.cc_strain && (found.steps.size() != 1 || found.steps.front().previous_stress.value > 0) &&
         std::ranges::none_of(found.steps, [](const lab::Step& step) { return static_cast<bool>(step.flooding); });
}

}  // namespace

std::optional<Twin> make_twin(const lab::Prepared& whole, const lab::Reduction& found, const lab::Choices& choices,
                              const Workers& workers, const Twin* first) {
  if (!can_be_replayed(whole, found)) return std::nullopt;
  lab::Prepared prepared = shortened(whole);
  std::optional<double>& initial_stress = prepared.test.specimen.initial_stress;
  initial_stress = initial_stress_of(prepared, std::nullopt);
  const bool stress_is_known = initial_stress.has_value();
  if (!stress_is_known) initial_stress = assume_initial_stress(prepared);
  const Search search(prepared, first != nullptr ? first->soil : starting_soil({prepared}, {&found, 1}),
                      make_replay(prepared, choices, *initial_stress), stress_is_known, first != nullptr);
  const Calibration& calibration = search.calibration;
  const Replay& replay = calibration.tests.front();
  if (replay.time.empty()) return std::nullopt;
  const Misfit misfit(calibration, workers);
  if (misfit.size() <= calibration.parameters.size()) return std::nullopt;

  const Weighting weighting{Series(misfit.size(), 1), 0.05};
  const auto is_better = [&](const Point& point, const std::optional<Point>& than) {
    return !than || weighting.cost(point.residuals) < weighting.cost(than->residuals);
  };
  Twin twin{.shows_creep = replay.shows_creep};
  const bool yield_is_seen = !std::isnan(lab::yield_spread(found.curve).low);
  std::optional<Point> best;
  constexpr double small_increment = 1.6;  // The ratio of the stresses.
  const bool may_hide_primary = lab::median(transformed(found.steps, [](const lab::Step& step) {
                                  return step.swells ? NAN : step.stress.value / step.previous_stress.value;
                                })) < small_increment;
  const std::vector<std::vector<Series>> families = search.starts(yield_is_seen, may_hide_primary);
  // A soil that drains in seconds may explain the readings, and an ordinary one still do better.
  const std::size_t least_tried = !yield_is_seen ? families.size() : (may_hide_primary ? 2 : 1);
  for (std::size_t tried = 0; tried < families.size() && (tried < least_tried || !twin.explains); ++tried) {
    std::optional<Point> from;
    for (const Series& coordinates : families[tried]) {
      const Point point{coordinates, misfit.residuals(coordinates, Misfit::Accuracy::rough).value_or(Series{})};
      if (!point.residuals.empty() && is_better(point, from)) from = point;
    }
    if (!from) continue;
    const Point end = descend(misfit, weighting, *from, Misfit::Accuracy::rough, iterations, workers);
    if (is_better(end, best)) best = end;
    twin.explains = excess_misfit(misfit, best->residuals, twin.misfit) < 1;
  }
  if (!best) return std::nullopt;

  const Series values = calibration.values(best->coordinates);
  twin.soil = search.soil(values);
  twin.initial_stress = search.initial_stress(values);
  const Handling handling = calibration.handling(0, values);
  Problem problem = calibration.model(0, values).value();
  const std::vector<std::size_t> chosen = distinct_readings(replay);
  const Replayed replayed = run_replay(problem, replay, handling, chosen, workers);
  problem.stages = handled_stages(replay, handling);
  twin.solution = workers.solve(problem);
  if (replayed.failure || twin.solution.failure) return std::nullopt;
  twin.test = readings_of(prepared, replay, chosen, replayed.values, twin);
  // Its reduction must know no more than that of the measured test, whose curve then leaves the first step out.
  if (!stress_is_known && replay.kind != lab::Kind::crs) twin.test.specimen.initial_stress.reset();
  return twin;
}

}  // namespace oedo::studies
