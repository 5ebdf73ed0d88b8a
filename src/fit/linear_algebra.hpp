// The few matrix operations that a fit needs, on plain vectors. Only its source file includes Eigen.
#pragma once

#include <vector>

namespace pfsddp::fit {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;  // Row by row. Those given below must not be empty.

Matrix product(const Matrix& left, const Matrix& right);
Vector product(const Matrix& matrix, const Vector& vector);

// X'X / n, for the n rows of X.
Matrix mean_products(const Matrix& rows);

// The eigenvalues and eigenvectors of a symmetric matrix.
struct Spectrum {
  Vector values{};   // Rising.
  Matrix vectors{};  // One in each column.

  // The number of eigenvalues that are positive by more than rounding.
  [[nodiscard]] int rank() const;

  // The matrix to that power, with all other eigenvalues taken for 0. So -1 gives the pseudo-inverse.
  [[nodiscard]] Matrix power(double exponent) const;
};

Spectrum spectrum_of(const Matrix& symmetric);

}  // namespace pfsddp::fit
