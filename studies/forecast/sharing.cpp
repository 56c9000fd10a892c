#include "studies/forecast/sharing.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "models/constants.hpp"
#include "models/lists.hpp"

namespace oedo::studies {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr std::array correlations{0.3, 0.5, 0.7, 0.8, 0.9, 0.95};
constexpr double thickness_correlation = 0.5;
/// The plate that governs is the one least like the others. So a plate's prior has more variance of its own than the
/// site suggests, up to a limit.
constexpr double own_widening = 2.5;
constexpr double widest_own = 0.5;
/// Added to the variance of every direction, since a posterior is not truly Gaussian.
constexpr double least_variance = 0.03;

/// The readings of a plate, as if they had measured `directions` times z as `values`, with these variances.
struct Evidence {
  MatrixXd directions;
  VectorXd values;
  VectorXd variances;
};

/// A direction in which the sample is as wide as the prior, but for chance, says nothing.
Evidence evidence_of(const SoilSample& sample, Index size) {
  if (sample.empty()) return {MatrixXd(0, size), {}, {}};
  MatrixXd points(size, static_cast<Index>(sample.size()));
  for (Index i = 0; i < points.cols(); ++i)
    points.col(i) = Eigen::Map<const VectorXd>(sample[static_cast<std::size_t>(i)].data(), size);
  const VectorXd mean = points.rowwise().mean();
  points.colwise() -= mean;
  const auto count = static_cast<double>(points.cols());
  const Eigen::SelfAdjointEigenSolver<MatrixXd> axes(points * points.transpose() / count);
  const double by_chance = square(1 - std::sqrt(std::min(static_cast<double>(size) / count, 0.5)));
  const Index kept = (axes.eigenvalues().array() < by_chance).count();
  const MatrixXd directions = axes.eigenvectors().leftCols(kept).transpose();
  const Eigen::ArrayXd left = axes.eigenvalues().head(kept).array();
  return {directions, (directions * mean).array() / (1 - left), left / (1 - left) + least_variance};
}

/// What some plates say of m: its precision and that times its mean, and the logarithm of their probability at m = 0.
struct Message {
  MatrixXd precision;
  VectorXd pull;
  double log_density = 0;
};

/// `common` has the root of r for each coordinate.
Message message_of(const Evidence& evidence, const VectorXd& common) {
  const MatrixXd own =
      evidence.directions * (1 - common.array().square()).matrix().asDiagonal() * evidence.directions.transpose();
  const Eigen::LLT<MatrixXd> scatter(own + MatrixXd(evidence.variances.asDiagonal()));
  const MatrixXd slopes = scatter.matrixL().solve(evidence.directions * common.asDiagonal());
  const VectorXd values = scatter.matrixL().solve(evidence.values);
  return {slopes.transpose() * slopes, slopes.transpose() * values,
          -values.squaredNorm() / 2 - scatter.matrixLLT().diagonal().array().log().sum()};
}

SharedPrior prior_from(const MatrixXd& precision, const VectorXd& pull, const VectorXd& common) {
  const MatrixXd covariance = precision.llt().solve(MatrixXd::Identity(common.size(), common.size()));
  const VectorXd mean = common.cwiseProduct(covariance * pull);
  const Eigen::ArrayXd found = 1 - common.array().square();
  const MatrixXd own = found.max((own_widening * found).min(widest_own)).matrix().asDiagonal();
  const MatrixXd root = (common.asDiagonal() * covariance * common.asDiagonal() + own).llt().matrixL();
  SharedPrior prior{{mean.begin(), mean.end()}};
  for (Index i = 0; i < root.rows(); ++i) prior.root.emplace_back(root.row(i).begin(), root.row(i).end());
  return prior;
}

}  // namespace

std::vector<double> SharedPrior::soil(std::vector<double> u) const {
  // L is lower triangular, so each row needs only the coordinates up to its own.
  for (std::size_t i = mean.size(); i-- > 0;)
    u[i] = std::inner_product(root[i].begin(), root[i].begin() + static_cast<long>(i) + 1, u.begin(), mean[i]);
  return u;
}

Sharing share_soils(const std::vector<SoilSample>& samples, std::size_t dimensions, std::size_t thickness) {
  const auto size = static_cast<Index>(dimensions);
  Sharing best{std::vector<SharedPrior>(samples.size())};
  if (size == 0) return best;
  const auto all = transformed(samples, [&](const SoilSample& sample) { return evidence_of(sample, size); });
  double likeliest = -infinity;
  for (const double correlation : correlations) {
    VectorXd common = VectorXd::Constant(size, std::sqrt(correlation));
    if (thickness < dimensions) common[static_cast<Index>(thickness)] = std::sqrt(thickness_correlation);
    const auto messages = transformed(all, [&](const Evidence& evidence) { return message_of(evidence, common); });
    Message sum{MatrixXd::Identity(size, size), VectorXd::Zero(size)};
    for (const Message& one : messages)
      sum = {sum.precision + one.precision, sum.pull + one.pull, sum.log_density + one.log_density};
    const Eigen::LLT<MatrixXd> whole(sum.precision);
    // With ln(1 - r), as a prior that keeps a few plates which agree by chance from being taken as one.
    const double likelihood = sum.log_density + sum.pull.dot(whole.solve(sum.pull)) / 2 -
                              whole.matrixLLT().diagonal().array().log().sum() + std::log(1 - correlation);
    if (!(likelihood > likeliest)) continue;
    likeliest = likelihood;
    best = {transformed(messages,
                        [&](const Message& own) {
                          return prior_from(sum.precision - own.precision, sum.pull - own.pull, common);
                        }),
            correlation};
  }
  return best;
}

}  // namespace oedo::studies
