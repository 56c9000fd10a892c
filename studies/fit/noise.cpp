#include "studies/fit/uncertainty.hpp"

namespace oedo::studies {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Over how many residuals the wander's correlation falls to 1 / e, and its variance over the mean independent one.
constexpr std::array<double, 8> memories{0.5, 1, 2, 4, 8, 16, 32, 64};
constexpr std::array<double, 11> noise_sizes{0.1, 0.3, 1, 3, 10, 30, 100, 300, 1e3, 1e4, 1e5};

struct Noise {
  double correlation = 0;  ///< The correlation of neighbours in the wander.
  double size = 0;
  double log_weight = 0;
  double variance = 0;  ///< That multiplies both parts.
};

/// Kalman's filter turns each column into independent errors of variance 1. Gram and Schmidt then take the absorbed
/// directions out of the last column, which is the residuals.
void find_likelihood(Noise& noise, MatrixXd columns, const VectorXd& white) {
  double log_determinant = 0;
  double wander_variance = noise.size;
  Eigen::RowVectorXd wander = Eigen::RowVectorXd::Zero(columns.cols());
  for (Index i = 0; i < columns.rows(); ++i) {
    const double variance = wander_variance + white[i];
    columns.row(i) -= wander;
    wander = noise.correlation * (wander + wander_variance / variance * columns.row(i));
    columns.row(i) /= std::sqrt(variance);
    wander_variance =
        noise.size + noise.correlation * noise.correlation * (wander_variance * white[i] / variance - noise.size);
    log_determinant += std::log(variance);
  }
  const Index last = columns.cols() - 1;
  for (Index j = 0; j < last; ++j) {
    const double square = columns.col(j).squaredNorm();
    log_determinant += std::log(square);
    for (Index k = j + 1; k <= last; ++k)
      columns.col(k) -= columns.col(j).dot(columns.col(k)) / square * columns.col(j);
  }
  const auto freedom = static_cast<double>(columns.rows() - last);
  noise.variance = (columns.col(last).squaredNorm() + 1e-200) / freedom;
  noise.log_weight -= (log_determinant + freedom * std::log(noise.variance)) / 2;
}

/// slopes' C slopes, where C(i, j) = correlation^|i - j|.
MatrixXd wander_product(const MatrixXd& slopes, double correlation) {
  MatrixXd past = slopes / 2;
  for (Index i = 1; i < slopes.rows(); ++i) past.row(i) += correlation * (past.row(i - 1) + slopes.row(i - 1) / 2);
  const MatrixXd half = slopes.transpose().lazyProduct(past);
  return half + half.transpose();
}

}  // namespace

MatrixXd pull_covariance(const MatrixXd& slopes, const VectorXd& residuals, const VectorXd& white,
                         const MatrixXd& absorbed) {
  if (residuals.size() <= absorbed.cols()) return MatrixXd::Constant(slopes.cols(), slopes.cols(), NAN);
  MatrixXd columns(residuals.size(), absorbed.cols() + 1);
  columns << absorbed, residuals;
  const VectorXd independent = white / white.mean();

  // Beforehand, no wander at all is as likely as some.
  std::vector<Noise> noises{{.log_weight = std::log(memories.size() * noise_sizes.size())}};
  for (const double memory : memories) {
    for (const double size : noise_sizes) noises.push_back({std::exp(-1 / memory), size});
  }
  double likeliest = -infinity;
  for (Noise& noise : noises) {
    find_likelihood(noise, columns, independent);
    likeliest = std::max(likeliest, noise.log_weight);
  }

  const MatrixXd weighted = independent.asDiagonal() * slopes;
  const MatrixXd from_white = slopes.transpose().lazyProduct(weighted);
  MatrixXd sum = MatrixXd::Zero(slopes.cols(), slopes.cols());
  double total = 0;
  for (const Noise& noise : noises) {
    const double weight = std::exp(noise.log_weight - likeliest);
    sum += weight * noise.variance * (from_white + noise.size * wander_product(slopes, noise.correlation));
    total += weight;
  }
  return sum / total;
}

}  // namespace oedo::studies
