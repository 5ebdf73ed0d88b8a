#include "fit/linear_algebra.hpp"

// Without vector instructions, and with lazy products, sums are taken in one order on every processor.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "base/index.hpp"

namespace pfsddp::fit {
namespace {

constexpr double negligible_eigenvalue = 1e-11;  // As a share of the largest.

Eigen::MatrixXd to_eigen(const Matrix& rows) {
  Eigen::MatrixXd matrix(count(rows), count(rows.front()));
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < matrix.cols(); ++column) matrix(row, column) = rows[row][column];
  }
  return matrix;
}

Matrix from_eigen(const Eigen::MatrixXd& matrix) {
  Matrix rows(matrix.rows(), Vector(matrix.cols()));
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < matrix.cols(); ++column) rows[row][column] = matrix(row, column);
  }
  return rows;
}

Matrix eigen_product(const Eigen::MatrixXd& left, const Eigen::MatrixXd& right) {
  return from_eigen(left.lazyProduct(right));
}

}  // namespace

Matrix product(const Matrix& left, const Matrix& right) {
  return eigen_product(to_eigen(left), to_eigen(right));
}

Vector product(const Matrix& matrix, const Vector& vector) {
  return eigen_product(to_eigen({vector}), to_eigen(matrix).transpose()).front();
}

Matrix mean_products(const Matrix& rows) {
  const Eigen::MatrixXd matrix = to_eigen(rows);
  return eigen_product(matrix.transpose(), matrix / count(rows));
}

int Spectrum::rank() const {
  const double least = std::max(0.0, negligible_eigenvalue * values.back());
  return static_cast<int>(std::ranges::count_if(values, [&](double value) { return value > least; }));
}

Matrix Spectrum::power(double exponent) const {
  const Eigen::MatrixXd basis = to_eigen(vectors);
  Eigen::MatrixXd scaled = basis;
  const int first = count(values) - rank();
  for (int k = 0; k < count(values); ++k) scaled.col(k) *= k < first ? 0 : std::pow(values[k], exponent);
  return eigen_product(scaled, basis.transpose());
}

Spectrum spectrum_of(const Matrix& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(to_eigen(symmetric));
  const double* values = solver.eigenvalues().data();
  return {{values, values + symmetric.size()}, from_eigen(solver.eigenvectors())};
}

}  // namespace pfsddp::fit
