#include "studies/forecast/sampler.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>
#include <utility>

#include "models/lists.hpp"

namespace oedo::studies {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// At each degree, the effective sample size must keep this share of what it was.
constexpr double least_effective_share = 0.62;
constexpr int most_degrees = 60;
constexpr int most_draws = 40;

/// Of the Student's distribution that moves are drawn from. Its tails keep a member from sticking far out.
constexpr int freedom = 8;

Eigen::Map<const VectorXd> vector_of(const Member& member) {
  return {member.coordinates.data(), static_cast<Index>(member.coordinates.size())};
}

/// The mean and the spread of the members. A direction that is as wide as the prior, but for chance, is the prior's.
struct Cloud {
  explicit Cloud(const std::vector<Member>& members) {
    MatrixXd points(vector_of(members.front()).size(), static_cast<Index>(members.size()));
    for (Index i = 0; i < points.cols(); ++i) points.col(i) = vector_of(members[static_cast<std::size_t>(i)]);
    mean = points.rowwise().mean();
    points.colwise() -= mean;
    const auto count = static_cast<double>(points.cols());
    const Eigen::SelfAdjointEigenSolver<MatrixXd> axes(points * points.transpose() / count);
    const double by_chance = square(1 - std::sqrt(std::min(2 * static_cast<double>(points.rows()) / count, 0.6)));
    const VectorXd widths = axes.eigenvalues().unaryExpr(
        [&](double variance) { return std::sqrt(variance > by_chance ? (variance + 1) / 2 : variance + 1e-8); });
    from_unit = axes.eigenvectors() * widths.asDiagonal();
    to_unit = widths.cwiseInverse().asDiagonal() * axes.eigenvectors().transpose();
  }

  [[nodiscard]] double log_density(const VectorXd& unit) const {
    return -static_cast<double>(freedom + unit.size()) / 2 * std::log1p(unit.squaredNorm() / freedom);
  }

  /// A Crank-Nicolson step, which leaves that density as it is.
  [[nodiscard]] VectorXd step_from(const VectorXd& unit, double stride, Random& random) const {
    double chi_square = 0;
    for (Index i = 0; i < freedom + unit.size(); ++i) chi_square += square(random.normal());
    const double size = stride * std::sqrt((freedom + unit.squaredNorm()) / chi_square);
    VectorXd next = std::sqrt(1 - stride * stride) * unit;
    for (double& part : next) part += size * random.normal();
    return next;
  }

  VectorXd mean;
  MatrixXd from_unit;
  MatrixXd to_unit;
};

double effective_size(const std::vector<double>& weights) {
  return square(std::accumulate(weights.begin(), weights.end(), 0.0)) /
         std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
}

}  // namespace

Sampler::Sampler(std::size_t members, std::size_t dimensions, const std::vector<Track>& tracks, Simulate simulate,
                 const std::function<bool(const std::vector<double>&)>& is_possible, std::uint64_t seed,
                 Workers workers)
    : tracks_(tracks),
      simulate_(std::move(simulate)),
      workers_(std::move(workers)),
      random_(seed),
      members_(members + members % 2) {
  const std::uint64_t base = random_.next_seed();
  std::vector<int> failures(members_.size());
  workers_.each(members_.size(), [&](std::size_t i) {
    Random random(base + i);
    Member& member = members_[i];
    for (double& size : member.sizes) size = random.normal();
    member.coordinates.resize(dimensions);
    for (; failures[i] < most_draws; ++failures[i]) {
      for (double& coordinate : member.coordinates) coordinate = random.normal();
      if (is_possible(member.coordinates)) return;
    }
    throw Unsuitable(Note::error("prior-not-solved"));
  });
  const double failed = std::accumulate(failures.begin(), failures.end(), 0.0);
  impossible_share_ = failed / (failed + static_cast<double>(members_.size()));
}

LogLikelihood Sampler::likelihood_of(const Curves& curves, const ErrorSizes& sizes) const {
  LogLikelihood sum;
  for (std::size_t g = 0; g < curves.size(); ++g) {
    const LogLikelihood own = log_likelihood(tracks_[g], curves[g], sizes, taken_, count_);
    sum = {sum.of_fewer + own.of_fewer, sum.of_all + own.of_all};
  }
  return sum;
}

double Sampler::tempered(const LogLikelihood& likelihood) const {
  return std::lerp(likelihood.of_fewer, likelihood.of_all, degree_);
}

std::vector<double> Sampler::weights(double rise, double& log_mean) const {
  std::vector<double> all = transformed(members_, [&](const Member& member) {
    return member.curves.empty() ? -infinity : rise * (member.likelihood.of_all - member.likelihood.of_fewer);
  });
  const double greatest = std::ranges::max(all);
  for (double& weight : all) weight = std::exp(weight - greatest);
  log_mean = greatest + std::log(std::accumulate(all.begin(), all.end(), 0.0) / static_cast<double>(all.size()));
  return all;
}

/// Systematically, within each half.
void Sampler::resample(const std::vector<double>& weights) {
  const std::size_t half = members_.size() / 2;
  std::vector<Member> chosen;
  for (const std::size_t first : {std::size_t{0}, half}) {
    std::vector<double> sums(half);
    std::partial_sum(&weights[first], &weights[first] + half, sums.begin());
    if (!(sums.back() > 0)) throw Unsuitable(Note::error("readings-not-reached"));
    const double shift = random_.uniform(0, 1);
    for (std::size_t i = 0; i < half; ++i) {
      const double point = (static_cast<double>(i) + shift) / static_cast<double>(half) * sums.back();
      const auto place = std::upper_bound(sums.begin(), sums.end() - 1, point) - sums.begin();
      chosen.push_back(members_[first + static_cast<std::size_t>(place)]);
    }
  }
  members_ = std::move(chosen);
}

void Sampler::take_in(std::size_t count, const std::function<void(double)>& progress) {
  taken_ = std::exchange(count_, count);
  degree_ = 0;
  workers_.each(members_.size(), [&](std::size_t i) {
    Member& member = members_[i];
    member.curves = simulate_(member.coordinates, count_).value_or(Curves{});
    member.likelihood = likelihood_of(member.curves, member.sizes);
  });
  for (int step = 1; degree_ < 1; ++step) {
    double log_mean = 0;
    const double enough = least_effective_share * effective_size(weights(0, log_mean));
    double rise = 1 - degree_;
    while (step < most_degrees && rise > 1e-9 && effective_size(weights(rise, log_mean)) < enough) rise *= 0.85;
    resample(weights(rise, log_mean));
    log_evidence_ += log_mean;
    degree_ = rise == 1 - degree_ ? 1 : degree_ + rise;
    // Until most of the copies that resampling made have parted.
    double unmoved = 1;
    for (int sweep = 0; sweep < 5 && unmoved > 0.25; ++sweep) {
      move();
      unmoved *= 1 - accepted_;
    }
    progress(std::max(degree_, 1 - std::pow(0.8, step)));
  }
}

/// These need no solve.
void Sampler::move_sizes(Member& member, Random& random) const {
  for (int round = 0; round < 2; ++round) {
    for (std::size_t k = 0; k < member.sizes.size(); ++k) {
      ErrorSizes sizes = member.sizes;
      sizes[k] += (round == 0 ? 1 : 0.3) * random.normal();
      const LogLikelihood likelihood = likelihood_of(member.curves, sizes);
      const double gain =
          tempered(likelihood) - tempered(member.likelihood) + (square(member.sizes[k]) - square(sizes[k])) / 2;
      if (!(std::log(random.uniform(0, 1)) < gain)) continue;
      member.sizes = sizes;
      member.likelihood = likelihood;
    }
  }
}

void Sampler::move() {
  const bool has_soil = !members_.front().coordinates.empty();
  const std::optional<Cloud> cloud = has_soil ? std::optional<Cloud>(members_) : std::nullopt;
  const std::uint64_t base = random_.next_seed();
  std::vector<double> moved(members_.size());
  workers_.each(members_.size(), [&](std::size_t i) {
    Random random(base + i);
    Member& member = members_[i];
    move_sizes(member, random);
    if (!cloud) return;
    const VectorXd here = cloud->to_unit * (vector_of(member) - cloud->mean);
    const VectorXd there = cloud->step_from(here, stride_, random);
    const VectorXd point = cloud->mean + cloud->from_unit * there;
    Member trial{{point.begin(), point.end()}, member.sizes};
    trial.curves = simulate_(trial.coordinates, count_).value_or(Curves{});
    if (trial.curves.empty()) return;
    trial.likelihood = likelihood_of(trial.curves, trial.sizes);
    const double gain = tempered(trial.likelihood) - tempered(member.likelihood) +
                        (vector_of(member).squaredNorm() - point.squaredNorm()) / 2 + cloud->log_density(here) -
                        cloud->log_density(there);
    if (!(std::log(random.uniform(0, 1)) < gain)) return;
    member = std::move(trial);
    moved[i] = 1;
  });
  accepted_ = std::accumulate(moved.begin(), moved.end(), 0.0) / static_cast<double>(moved.size());
  stride_ = std::clamp(stride_ * std::exp(1.5 * (accepted_ - 0.35)), 0.02, 1.0);
}

}  // namespace oedo::studies
