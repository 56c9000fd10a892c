#include "studies/fit/misfit.hpp"

#include "lab/fitting.hpp"

namespace oedo::studies {
namespace {

constexpr double groups_per_decade = 10;
/// Under a driven piston the soil changes evenly in time, so there no group lasts longer than the test over this.
constexpr double even_groups = 150;
constexpr std::size_t most_in_group = 24;

/// A trial keeps to the mesh it has once it has spent this many unknowns times steps.
constexpr std::size_t trial_work = 1'000'000;

/// The last reading of the group that begins with this one.
std::size_t group_end(const Replay& test, std::size_t first) {
  double end = test.step_time[first] * std::pow(10, 1 / groups_per_decade);
  if (test.driven[first]) end = std::min(end, test.step_time[first] + test.time.back() / even_groups);
  std::size_t last = first;
  while (last + 1 < test.time.size() && test.step[last + 1] == test.step[first] && test.step_time[last + 1] < end)
    ++last;
  return last;
}

/// The least change from one reading to the next within a step.
double gauge_division(const Replay& test, const Series& measured) {
  const double round_off = 1e-9 * largest(measured);
  double least = infinity;
  for (std::size_t i = 1; i < measured.size(); ++i) {
    const double change = std::abs(measured[i] - measured[i - 1]);
    if (test.step[i] == test.step[i - 1] && change > round_off) least = std::min(least, change);
  }
  return std::isfinite(least) ? least : 0;
}

/// In standard deviations of the logarithm, which is eased so that a value of zero is not infinitely far.
double distance_from_usual(const Calibration& calibration, std::size_t j, const Series& values) {
  constexpr double ease = 0.02;
  const Usual& usual = calibration.parameters[j].usual.value();
  const double scale = usual.is_of_virgin ? values[calibration.find(Role::virgin).value()] : 1;
  return std::log((values[j] / (scale * usual.value) + ease) / (1 + ease)) / std::log(usual.factor);
}

/// The residuals a little to one side of a point; or those at the point, with no offset.
struct Side {
  double offset = 0;
  Series residuals{};
  bool blocked = false;
};

}  // namespace

Misfit::Misfit(const Calibration& calibration, const Workers& workers)
    : calibration_(calibration), solver_(workers.alone()) {
  for (const Replay& test : calibration.tests) {
    std::vector<std::size_t>& sampled = sampled_.emplace_back();
    std::vector<Group> groups;
    for (std::size_t first = 0; first < test.time.size();) {
      const std::size_t size = group_end(test, first) + 1 - first;
      if (calibration.fits_step(test.step[first])) {
        const std::size_t count = std::min(size, most_in_group);
        groups.push_back({sampled.size(), count});
        for (std::size_t i = 0; i < count; ++i) sampled.push_back(first + (2 * i + 1) * size / (2 * count));
      }
      first += size;
    }
    for (std::size_t which = 0; which < channel::count; ++which) add_stream(sampled_.size() - 1, which, groups);
  }
  for (std::size_t j = 0; j < calibration.parameters.size(); ++j) {
    if (calibration.parameters[j].usual) drawn_.push_back(j);
  }
}

void Misfit::add_stream(std::size_t test, std::size_t which, const std::vector<Group>& groups) {
  const Replay& replay = calibration_.tests[test];
  const Series& measured = replay.measured[which];
  const std::vector<std::size_t>& sampled = sampled_[test];
  const std::size_t first = groups_.size();
  double largest = 1e-9;
  for (Group group : groups) {
    if (!replay.compares(which, sampled[group.first])) continue;
    for (std::size_t i = 0; i < group.count; ++i) group.measured += measured[sampled[group.first + i]];
    group.measured /= static_cast<double>(group.count);
    largest = std::max(largest, std::abs(group.measured));
    groups_.push_back(group);
  }
  if (groups_.size() == first) return;
  streams_.push_back({test, which, first, groups_.size() - first});

  // Strain goes as the logarithm of stress, so stresses and pressures count by their ratios until they are small.
  const double noise = lab::noise(replay.time, measured);
  const double small = std::max((which == channel::stress ? 0.05 : 0.3) * largest, 20 * noise);
  for (std::size_t i = first; i < groups_.size(); ++i)
    groups_[i].scale = which == channel::strain ? largest : std::hypot(groups_[i].measured, small);
  double variance = 0;
  for (std::size_t i = first; i < groups_.size(); ++i) variance += white_variance(i);
  streams_.back().noise = noise * std::sqrt(variance / static_cast<double>(streams_.back().count));

  const double division = gauge_division(replay, measured);
  const auto step_of = [&](std::size_t i) { return replay.step[sampled[groups_[i].first]]; };
  for (std::size_t i = first; i < groups_.size(); ++i) {
    if (i == first || step_of(i) != step_of(i - 1)) steps_.push_back({i, 0, division});
    ++steps_.back().count;
  }
  if (which != channel::strain || replay.kind != lab::Kind::incremental) return;
  Series ranges(replay.step_count);
  for (std::size_t step = 0; step < ranges.size(); ++step)
    ranges[step] = calibration_.fits_step(step) ? replay.step_range(which, step) : 0;
  const double greatest = studies::largest(ranges);
  for (std::size_t i = first; i < groups_.size() && greatest > 0; ++i)
    groups_[i].step_share = ranges[step_of(i)] / greatest;
}

std::vector<Misfit::Run> Misfit::plateaus() const {
  std::vector<Run> runs;
  for (const Run& step : steps_) {
    for (std::size_t i = step.first; i < step.first + step.count; ++i) {
      if (i == step.first || std::abs(groups_[i].measured - groups_[runs.back().first].measured) >= step.division / 4)
        runs.push_back({i, 0, step.division / groups_[i].scale});
      ++runs.back().count;
    }
  }
  std::erase_if(runs, [](const Run& run) { return run.count < 2; });
  return runs;
}

double Misfit::white_variance(std::size_t residual) const {
  return 1 / (static_cast<double>(groups_[residual].count) * square(groups_[residual].scale));
}

std::optional<Series> Misfit::residuals(const Series& coordinates, Accuracy accuracy) const {
  const Series values = calibration_.values(coordinates);
  std::vector<Channels> computed;
  for (std::size_t test = 0; test < sampled_.size(); ++test) {
    std::optional<Problem> problem = calibration_.model(test, values);
    if (!problem) return std::nullopt;
    if (accuracy == Accuracy::rough) problem->tolerance = std::max(problem->tolerance, 2e-3);
    if (accuracy == Accuracy::fine) problem->tolerance /= 5;
    const auto within_budget = [work = std::size_t{0}, first_mesh = std::size_t{0}](const Progress& now) mutable {
      if (work == 0) first_mesh = now.unknowns;
      work += now.unknowns;
      return now.unknowns == first_mesh || work < trial_work;
    };
    Replayed replayed = run_replay(*problem, calibration_.tests[test], calibration_.handling(test, values),
                                   sampled_[test], solver_, {.monitor = within_budget});
    if (replayed.failure && replayed.failure->cause != Failure::Cause::interrupted_refinement) return std::nullopt;
    computed.push_back(std::move(replayed.values));
  }
  Series result(size());
  for (const Stream& stream : streams_) {
    for (std::size_t i = stream.first; i < stream.first + stream.count; ++i) {
      const Group& group = groups_[i];
      double sum = 0;
      for (std::size_t k = 0; k < group.count; ++k) sum += computed[stream.test][stream.channel].at(group.first + k);
      result[i] = (sum / static_cast<double>(group.count) - group.measured) / group.scale;
    }
  }
  for (std::size_t k = 0; k < drawn_.size(); ++k)
    result[groups_.size() + k] = distance_from_usual(calibration_, drawn_[k], values);
  return result;
}

Misfit::Slopes Misfit::slopes(const Series& coordinates, const Series& here, Accuracy accuracy, double step,
                              const Workers& workers, std::optional<std::size_t> held) const {
  std::vector<Side> sides(2 * coordinates.size(), {.residuals = here});
  const auto probe = [&](std::size_t side) {
    const std::size_t j = side / 2;
    if (j == held) return;
    Series moved = coordinates;
    // Where the yield stress passes a load, the misfit may have a valley that is only half a per cent wide.
    const bool is_sharp = calibration_.parameters[j].role == Role::yield && accuracy != Accuracy::rough;
    const double own = is_sharp ? step / 20 : step;
    moved[j] += side % 2 == 0 ? own : -own;
    const Range limits = calibration_.parameters[j].limits();
    moved[j] = std::clamp(moved[j], limits.low, limits.high);
    if (std::abs(moved[j] - coordinates[j]) < 0.2 * std::min(own, limits.high - limits.low)) return;
    std::optional<Series> found = residuals(moved, accuracy);
    sides[side].blocked = !found;
    if (found) sides[side] = {moved[j] - coordinates[j], std::move(*found)};
  };
  if (accuracy != Accuracy::rough) {
    workers.each(sides.size(), probe);
  } else {
    workers.each(coordinates.size(), [&](std::size_t j) {
      probe(2 * j);
      if (sides[2 * j].offset == 0) probe(2 * j + 1);
    });
  }

  Slopes result;
  for (std::size_t j = 0; j < coordinates.size(); ++j) {
    const Side& up = sides[2 * j];
    const Side& down = sides[2 * j + 1];
    Series& column = result.columns.emplace_back(size());
    for (std::size_t i = 0; i < size() && up.offset > down.offset; ++i)
      column[i] = (up.residuals[i] - down.residuals[i]) / (up.offset - down.offset);
    result.blocked.push_back(up.blocked || down.blocked);
    result.is_hemmed_in = result.is_hemmed_in || (result.blocked.back() && up.offset == down.offset);
  }
  return result;
}

double Weighting::cost(const Series& residuals) const {
  double sum = 0;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    const double part = share(residuals, i);
    sum += square(residuals[i] / spread[i]) * part * (2 - part) / 2;
  }
  return sum;
}

}  // namespace oedo::studies
